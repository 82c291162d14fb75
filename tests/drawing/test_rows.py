import pytest

from genkai import check
from genkai.common.output.pictures import png_bytes, save_pictures
from genkai.drawing.dimensions import spread
from genkai.drawing.lines import line_plan
from genkai.drawing.overlay import Mark
from genkai.drawing.run import sheets_of
from genkai.drawing.shapes import Text
from genkai.report.pictures import drawings
from tests.drawing.buildings import example
from tests.houses import box, diagnose, hanging_wall, wall
from tests.report.made_up import no_positions, no_strength, typed_zones


def lopsided():
    return diagnose(box(wall("extra", position_mm=6000, count=9), wall("lost", "Y", count=0)))


def test_the_weak_side_and_the_centres():
    plan = line_plan(lopsided(), 1, "en")
    weak, strong = plan.labelled("X")
    assert (weak.shear_kn, strong.shear_kn) == pytest.approx((3 * 86 * 1.82 * 0.06, 12 * 86 * 1.82 * 0.06))
    assert plan.width_pt(weak) < plan.width_pt(strong)
    assert ("▲ weak side" in weak.troubles, strong.troubles) == (True, ())
    assert plan.weight_centre_mm == (2000, 3000)
    assert plan.rigidity_centre_mm == pytest.approx((2000, 6000 * 12 / 15))
    assert "lost" in plan.notes[-1]


def test_a_breaking_column_marks_its_line():
    result = diagnose(box(hanging_wall("thin", position_mm=1000, column_width_mm=90, axial_kn=200)))
    assert {line.position_mm: line.troubles for line in line_plan(result, 1, "en").lines if line.troubles} == {
        1000: ("× column breaks: thin",)
    }


def test_a_buildings_breaking_column_marks_its_line():
    result = check(example("townhouse"))
    broken = {item.subject.partition("-")[2] for item in result.findings if item.code == "column_breaks"}
    marked = {line.name for line in line_plan(result, 1, "en").lines if "column breaks" in "".join(line.troubles)}
    assert marked == broken != set()


def test_new_elements_are_named_beside_their_line():
    sheet = sheets_of(lopsided(), "en", [Mark("extra", "①")])["plan_1"]
    texts = [shape for shape in sheet.shapes if isinstance(shape, Text) and shape.text == "+ extra"]
    assert [text.at[1] * sheet.scale for text in texts] == pytest.approx([6000])


def test_labels_are_moved_apart_only_where_they_crowd():
    assert spread([0, 100, 102, 300], 10) == pytest.approx([0, 96, 106, 300])


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("build", [no_positions, no_strength])
def test_what_is_lacking_does_not_stop_the_pictures(build):
    found = drawings(diagnose(build()), "ja")
    assert all(png_bytes(found[name], 20).startswith(b"\x89PNG") for name in ("plan_1", "curves_X", "response_X"))


def test_each_zone_has_its_own_pictures(tmp_path):
    found = drawings(diagnose(typed_zones()), "en")
    parts = ("", "zone1_", "zone2_")
    assert set(found) == {
        "plan_1",
        *(f"{part}{kind}_{axis}" for part in parts for kind in ("curves", "response") for axis in "XY"),
    }
    _, svg = save_pictures(tmp_path, {"one": found["zone2_response_Y"]})
    assert "Zone B · Direction Y" in svg.read_text(encoding="utf-8")
