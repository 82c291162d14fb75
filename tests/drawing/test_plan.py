import pytest

from genkai import House, check
from genkai.building.grid import Grid
from genkai.building.plan import Plan
from genkai.common.findings import Finding
from genkai.drawing.overlay import Mark, Overlay
from genkai.drawing.plan import plan_sheet
from genkai.drawing.run import sheets_of
from genkai.drawing.shapes import Circle, middle
from tests.drawing.buildings import bays, building, every_kind, example, hut, temple
from tests.drawing.looking import box_mm, laid_out, points_mm, shapes, sheets, texts
from tests.houses import wall


@pytest.fixture(scope="module")
def plan():
    return laid_out(every_kind())


def test_columns_are_to_scale_and_through_columns_are_ringed(plan):
    sheet = plan_sheet(plan, 1, "en")
    assert box_mm(sheet, "column", "1F/へ-一") == pytest.approx([-75, -105, 75, 105])
    assert box_mm(sheet, "column", "1F/い-三") == pytest.approx([9040, 3580, 9160, 3700])
    assert {ring.part for ring in shapes(sheet, "ring")} == {"1F/へ-一", "1F/ろ-三", None}  # and the legend's
    assert (texts(sheet, part="1F/へ-一"), texts(sheet, part="1F/い-三")) == (["150×210"], [])


def test_a_wall_runs_between_the_faces_of_its_columns(plan):
    left, low, right, high = box_mm(plan_sheet(plan, 1, "en"), "mud", "1F/一/い-ろ")
    assert (left, right, low + high) == pytest.approx((7340, 9040, 0))


def test_each_kind_of_bay_has_a_symbol_of_its_own(plan):
    sheet = plan_sheet(plan, 1, "en")
    names = ["一/い-ろ", "一/ろ-は", "一/は-に", "一/に-ほ", "一/ほ-へ", "三/ろ-は", "三/は-に", "三/ほ-へ"]
    names += ["三/に-ほ+910", "五/に-ほ", "に/一-二", "に/二-三"]
    symbols = [
        tuple(sorted(it.style for it in shapes(sheet, part=f"1F/{name}") if it.style != "tag")) for name in names
    ]
    assert all(symbols) and len(set(symbols)) == len(names)
    assert texts(sheet, part="1F/一/は-に") == ["h900 L270 T180"]
    assert texts(sheet, part="1F/三/い-ろ") == ["▲ t40"]


def test_the_legend_lists_only_what_is_there():
    assert texts(plan_sheet(laid_out(hut()), 1, "en"), "note")[:-1] == [
        "column (□120 unless noted)",
        "mud wall (t60 unless noted)",
        "roof outline (arrow: its fall)",
        "ridge and hips",
    ]


def test_a_unit_frame_is_named_in_the_readers_language():
    assert "W1 落とし込み板壁" in texts(sheets(every_kind(), "ja")["plan_2"])


def test_dimensions_include_stops_off_the_grid(plan):
    figures = texts(plan_sheet(plan, 1, "en"), "figure")
    assert sorted(figures) == sorted(["1,365", "455", "910", "910", "300", "1,520", "9,100", "7,280", *["1,820"] * 9])
    assert "19@1,820" in texts(plan_sheet(laid_out(temple()), 1, "en"), "figure")


def test_names_that_descend_stand_at_their_own_lines(plan):
    sheet = plan_sheet(plan, 1, "ja")
    places = {text.text: text.at[0] * sheet.scale for text in shapes(sheet, "name")}
    assert [places[name] for name in "いろへ"] == pytest.approx([9100, 7280, 0])


def test_a_void_is_crossed(plan):
    sheet = plan_sheet(plan, 2, "ja")
    assert box_mm(sheet, "void", None) == pytest.approx([0, 1820, 1820, 3640])
    assert "吹抜け" in texts(sheet)
    assert not shapes(plan_sheet(plan, 3, "ja"), "void")


@pytest.mark.parametrize(
    ("shape", "creases"),
    [
        ("gable", [[(-600, 1820), (7880, 1820)]]),
        ("hip", [[(1820, 1820), (5460, 1820)], [(-600, -600), (1820, 1820)], [(5460, 1820), (7880, 4240)]]),
        ("hip_gable", [[(910, 1820), (6370, 1820)], [(-600, -600), (910, 910)], [(910, 910), (910, 2730)]]),
    ],
)
def test_ridges_and_hips(shape, creases):
    sheet, roof = plan_sheet(laid_out(hut(shape)), 1, "en"), "1F/roof/X1-Y1~X3-Y3"
    drawn = [sorted(points_mm(sheet, line)) for line in shapes(sheet, "ridge", roof)]
    assert [line for line in creases if line not in drawn] == []
    assert box_mm(sheet, "eaves", roof) == pytest.approx([-600, -600, 7880, 4240])


def test_the_centres_of_a_symmetric_house_are_in_its_middle():
    sheet = sheets(hut())["plan_1"]
    weight, rigidity = shapes(sheet, "weight")[0], shapes(sheet, "rigidity")[0]
    assert [at * sheet.scale for at in weight.centre] == pytest.approx([3640, 1820])
    assert middle((*rigidity.points[2], *rigidity.points[0])) == pytest.approx(weight.centre)


def test_trouble_is_framed_and_numbered_on_its_part(plan):
    findings = (
        Finding("column_breaks", "failure", subject="1F/は-一"),
        Finding("brittle_element", "warning", subject="1F/一/ほ-へ/wall"),
        Finding("no_live_load", "warning", subject="2F/floor/へ-一~ろ-三", answer="A store"),
        Finding("flat_roof", "warning", subject="1F/roof/ろ-一~い-三/inside"),
        Finding("left_out", "note", subject="1F/一/い-ろ/wall"),
    )
    lower, upper = (plan_sheet(plan, storey, "en", Overlay(findings=findings)) for storey in (1, 2))
    signs = {text.part: text.text for text in shapes(lower, "trouble_tag") if text.part}
    assert signs == {"1F/は-一": "NG1", "1F/一/ほ-へ": "!2", "1F/roof/ろ-一~い-三": "!3"}
    assert {frame.part for frame in shapes(lower, "trouble")} == set(signs)
    assert "column breaks (failure)" in texts(lower) and "column breaks (failure)" not in texts(upper)
    assert [frame.part for frame in shapes(upper, "answered")] == ["2F/floor/へ-一~ろ-三"]
    assert "no live load (answered)" in texts(upper)


def test_every_failure_of_the_townhouse_shows():
    house = example("townhouse")  # without two cross walls, it twists too
    result = check(house.model_copy(update={"bays": tuple(row for row in house.bays if row.line not in ("Y2", "Y4"))}))
    found = sheets_of(result, "en")
    broken = {item.subject for item in result.findings if item.code == "column_breaks"}
    assert broken and broken <= {frame.part for sheet in found.values() for frame in shapes(sheet, "trouble")}
    assert "Direction X: past the safety limit (failure)" in " ".join(texts(found["plan_1"], "alarm"))
    assert "weak side in twist (warning)" in texts(found["plan_1"])


def test_what_cannot_be_drawn_is_said():
    words = " ".join(texts(sheets(hut(roofs=[], elements=[wall("askew", position_mm=900)]))["plan_1"]))
    assert "1 element(s) entered as rows (askew)" in words
    assert "1F/X1-Y1~X3-Y3: no roof or floor above it" in words


def test_marks_show_on_the_plan_and_on_their_own_elevations():
    marks = [Mark("1F/Y1/X1-X2", "①", "panel"), Mark("1F/Y1/X2-X3/wall", "①", "panel"), Mark("1F/X1-Y3", "②", "sister")]
    found = sheets(hut(), marks=[*marks, Mark("1F/roof/X1-Y1~X3-Y3", "③", "light roof")])
    labels = {name: "".join(sorted(it.text for it in shapes(found[name], "measure_tag") if it.part)) for name in found}
    assert labels == {
        "plan_1": "①①②③",
        **{f"elevation_{line}": "②③" for line in ("X1", "Y3")},
        **{f"elevation_{line}": "③" for line in ("X2", "X3")},
        "elevation_Y1": "①①③",
    }
    assert [texts(found["plan_1"]).count(words) for words in ("panel", "sister", "light roof")] == [1, 1, 1]
    with pytest.raises(ValueError, match="1F/Y2/X1-X2"):
        sheets(hut(), marks=[Mark("1F/Y2/X1-X2", "①")])


def test_the_storey_below_is_faint_and_is_no_part(plan):
    assert not shapes(plan_sheet(plan, 2, "en"), "below_wall")
    faint = shapes(sheet := plan_sheet(plan, 2, "en", below=True), "below_wall")
    assert {shape.part for shape in faint} == {None}
    assert [(9040, -60), (9160, -60), (9160, 60), (9040, 60)] in [points_mm(sheet, shape) for shape in faint]


@pytest.mark.parametrize("heights", [(), (2900.0, 2400.0)])
def test_a_bare_grid_can_be_drawn(heights):
    house = House(**building([0, 1820], [0, 910, 1820], bays=[bays(1, "Y1", "X1 X2")]))
    sheet = plan_sheet(Plan(Grid(house.building, 910), heights, {}, (), (), (), {}), 2, "ja", below=True)
    assert {"X1", "X2", "Y1", "Y2", "Y3", "910", "1,820"} <= set(texts(sheet))
    assert sum(isinstance(shape, Circle) for shape in shapes(sheet, "bubble")) == 5
