import pytest

from genkai.drawing.elevation import elevation_sheet, lines_with_bays
from tests.drawing.buildings import every_kind, example, hut
from tests.drawing.looking import box_mm, laid_out, points_mm, shapes, sheets, texts


@pytest.fixture(scope="module")
def plan():
    return laid_out(every_kind())


def test_only_lines_with_bays_have_one(plan):
    assert lines_with_bays(plan) == ["い", "ろ", "に", "ほ+910", "へ", "一", "三", "五"]
    with pytest.raises(ValueError, match="は"):
        elevation_sheet(plan, "は", "en")


def test_small_walls_and_joints_stand_at_their_heights(plan):
    sheet = elevation_sheet(plan, "一", "en")
    assert box_mm(sheet, "mud_face", "1F/一/ろ-は") == pytest.approx([5520, 2100, 7220, 3000])
    assert box_mm(sheet, "mud_face", "1F/一/に-ほ") == pytest.approx([1880, 0, 3580, 800])
    window = [points_mm(sheet, face)[1:3] for face in shapes(sheet, "mud_face", "2F/一/は-に")]
    assert [[z for _, z in ends] for ends in window] == [[5100, 5700], [3000, 3800]]
    lintel = shapes(sheet, "joint_beam", "1F/一/は-に")[0]
    assert [z for _, z in points_mm(sheet, lintel)[1:3]] == [2100 - 135, 2100 + 135]


def test_rails_and_a_low_frame(plan):
    assert len(shapes(elevation_sheet(plan, "三", "en"), "timber", "1F/三/に-ほ+910")) == 3
    assert box_mm(elevation_sheet(plan, "い", "en"), "mud_face", "1F/い/一-二")[3] == pytest.approx(2300)


def test_levels_are_dimensioned_from_the_ground_where_that_is_given():
    words = set(texts(sheets(every_kind())["elevation_へ"]))
    assert {"▽GL", "450", "3,000", "2,700", "2,400", "+8,100", "910", "+9,010", "9,460"} <= words
    assert "▽GL" not in texts(sheets(hut())["elevation_X1"])


def test_a_column_stands_on_a_sill_or_a_stone():
    on_sill, on_stones = (elevation_sheet(laid_out(hut(base=base)), "Y1", "en") for base in ("sill", "stone"))
    assert {shape.part for shape in shapes(on_stones, "footing")} == {"1F/X1-Y1", "1F/X2-Y1", "1F/X3-Y1", None}
    assert ["base stone" in texts(it) for it in (on_sill, on_stones)] == [False, True]
    assert ["sill and footing" in texts(it) for it in (on_sill, on_stones)] == [True, False]


@pytest.mark.parametrize(
    ("shape", "line", "profile"),
    [
        ("gable", "X1", [(-600, -300), (1820, 910), (4240, -300)]),
        ("gable", "Y1", [(-600, 0), (7880, 0)]),
        ("hip", "X1", [(-600, -300), (0, 0), (3640, 0), (4240, -300)]),
        ("hip", "X2", [(-600, -300), (1820, 910), (4240, -300)]),
    ],
)
def test_the_roofs_section_at_a_slope_of_one_in_two(shape, line, profile):
    sheet = elevation_sheet(laid_out(hut(shape)), line, "en")
    (band,) = shapes(sheet, "roof", "1F/roof/X1-Y1~X3-Y3")
    beam_top = 2900 + 90
    assert points_mm(sheet, band)[: len(band.points) // 2] == [(at, beam_top + z) for at, z in profile]
    assert ("gable wall" in texts(sheet)) == ((shape, line) == ("gable", "X1"))


def test_a_lean_to_rises_to_the_wall_and_does_not_cover_it():
    plan, lean_to = laid_out(example("townhouse")), "1F/roof/X1-Y7~X4-Y8"
    sheet = elevation_sheet(plan, "X1", "en")
    (band,) = shapes(sheet, "roof", lean_to)
    assert points_mm(sheet, band)[:2] == [(11820, 2990 + 591), (14390, 2990 - 180)]
    assert not shapes(elevation_sheet(plan, "Y7", "en"), part=lean_to)
