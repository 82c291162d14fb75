"""What holds for every sheet, and for both ways of showing one."""

import io
import subprocess
import sys
from itertools import combinations

import pytest
import shapely
from defusedxml import ElementTree
from matplotlib.image import imread

import genkai
from genkai.common.output.pictures import png_bytes, save_pictures
from genkai.common.resources import TEMPLATES_DIR
from genkai.drawing.figure import Picture
from genkai.drawing.forces import forces_sheet, levels_of
from genkai.drawing.plan import plan_sheet
from genkai.drawing.shapes import Text, bounds_of, text_box
from genkai.drawing.svg import svg_text
from tests.drawing.buildings import every_kind, example, floor, hut, long_names, temple
from tests.drawing.looking import as_house, laid_out, shapes, sheets, texts

SVG = "{http://www.w3.org/2000/svg}"
HOUSES = {
    **{name: lambda name=name: example(name) for name in ("townhouse", "farmhouse", "machiya", "minka")},
    **{build.__name__: build for build in (every_kind, long_names, temple)},
}
SOLID = ("column", "ring", "mud", "waist", "post", "through_post", "joint_beam", "rigidity")


@pytest.mark.parametrize("lang", ["ja", "en"])
@pytest.mark.parametrize("name", HOUSES)
def test_nothing_is_overprinted_and_all_goes_on_a4(name, lang):
    house = as_house(HOUSES[name]())
    found = list(sheets(house, lang).values())
    assert all(min(sheet.size_mm) <= 200 and max(sheet.size_mm) <= 287 for sheet in found)
    if name != "machiya":
        result = genkai.take_down(house)
        found += [forces_sheet(result, level, lang) for level in levels_of(result)]
    for sheet in found:
        words = [shape for shape in sheet.shapes if isinstance(shape, Text)]
        solids = [shape for shape in sheet.shapes if shape.style in SOLID]
        boxes = [shapely.box(*text_box(text)) for text in words]
        tree = shapely.STRtree([*boxes, *(shapely.box(*bounds_of([shape])) for shape in solids)])
        assert [
            (sheet.title, words[one].text) for one, other in tree.query(boxes, "intersects").T if one != other
        ] == []
        assert shapely.box(*sheet.bounds).contains(shapely.box(*bounds_of(sheet.shapes)))


@pytest.mark.parametrize("name", ["townhouse", "farmhouse"])
def test_the_examples_lose_no_label(name):
    assert [key for key, sheet in sheets(example(name)).items() if "no room" in " ".join(texts(sheet))] == []


def test_of_too_many_lines_some_are_named_and_none_collide():
    sheet = plan_sheet(laid_out(temple(60, 303)), 1, "en")
    bubbles = [shapely.Point(it.centre).buffer(it.radius) for it in shapes(sheet, "bubble")]
    assert 20 < len(bubbles) < 120
    assert not any(one.intersects(other) for one, other in combinations(bubbles, 2))


def test_svg_groups_each_part_where_the_transform_says():
    root = ElementTree.fromstring(svg_text(sheets(hut())["plan_1"]))
    groups = {group.get("data-id") for group in root.iter(f"{SVG}g")}
    assert {"1F/Y1/X1-X2", "1F/X3-Y3", "1F/roof/X1-Y1~X3-Y3"} <= groups
    path = root.find(f"{SVG}g[@data-id='1F/X3-Y3']/{SVG}path[@class='column']").get("d")
    corner = [float(number) * float(root.get("data-scale")) for number in path[1:].split("L")[0].split()]
    assert corner == pytest.approx([7280 - 60, -(3640 - 60)], abs=0.5)
    assert root.get("width") == root.get("viewBox").split()[2] + "mm"


def test_users_words_stay_text_in_svg():
    root = ElementTree.fromstring(svg_text(sheets(long_names())["elevation_南縁側"]))
    assert {item.tag.removeprefix(SVG) for item in root.iter()} == {"svg", "title", "rect", "g", "path", "text"}
    root = ElementTree.fromstring(svg_text(sheets(long_names())["plan_1"]))
    assert "<b>&" in [text.text for text in root.iter(f"{SVG}text")]
    assert any("<b>&" in group.get("data-id") for group in root.iter(f"{SVG}g"))


def test_the_png_is_at_true_size_with_a_column_where_it_stands():
    sheet = sheets(hut())["plan_1"]
    pixels = imread(io.BytesIO(png_bytes(Picture(sheet), 254)))
    assert pixels.shape[1::-1] == pytest.approx([10 * side for side in sheet.size_mm], abs=1)

    def grey(x, y):
        return pixels[int(10 * (sheet.bounds[3] - y / sheet.scale)), int(10 * (x / sheet.scale - sheet.bounds[0])), 0]

    assert (grey(7280, 3640), grey(6000, 900)) == (0, 1)


def test_svg_needs_no_matplotlib():
    script = "import sys, genkai.drawing.run, genkai.drawing.svg, genkai.drawing.forces; print(*sys.modules)"
    assert "matplotlib" not in subprocess.check_output([sys.executable, "-c", script], text=True).split()


def test_plot_writes_the_drawings(cli, tmp_path):
    assert cli("check", TEMPLATES_DIR / "farmhouse.toml", "--plot", tmp_path).status == 0
    names = {"plan_1", *(f"elevation_{line}" for line in "いろはほと一三五")}
    for kind in ("png", "svg"):
        assert {path.stem for path in tmp_path.glob(f"*.{kind}") if path.stem[:4] in ("plan", "elev")} == names
    assert 'data-id="1F/は-三"' in (tmp_path / "plan_1.svg").read_text(encoding="utf-8")


def test_names_that_differ_only_in_signs_get_files_of_their_own(tmp_path):
    picture = Picture(sheets(hut())["elevation_X1"])
    assert len(set(save_pictures(tmp_path, {"a+1": picture, "a.1": picture}))) == 4


def test_the_take_down_of_a_building_is_on_its_plan():
    result = genkai.take_down(as_house(hut(floors=[floor(1, "X1-Y1 X3-Y3")])))
    sheet = forces_sheet(result, 2, "en")
    assert levels_of(result) == [2, 1]
    assert shapes(sheet, "mud", "1F/Y1/X1-X2")
    # The middle column takes 3.64 × 1.82 m, and a corner (1.82 + 0.6) × (0.91 + 0.6) m.
    for column, area in (("1F/X2-Y2", "(6.62)"), ("1F/X1-Y1", "(3.65)")):
        assert texts(sheet, part=column) == [f"{result[column].axial_kn:.1f}", area]


def test_the_take_down_of_members_names_every_column():
    result = genkai.take_down(example("minka"))
    sheet = forces_sheet(result, 2, "en")
    columns = [one for one in result.members if one.member.kind == "column"]
    assert columns and all(texts(sheet, part=one.id) == [one.id, f"{one.axial_kn:.1f}"] for one in columns)
