"""The way from a house to its checked foundation."""

import csv

import pytest
import tomli
from pytest import approx

from genkai.common.resources import TEMPLATES_DIR
from tests.gravity.takedown.plans import box, columns, content, member, region

MATERIALS = {"concrete_n_mm2": 21, "steel": "SD295"}
SECTION = {"width_mm": 150, "depth_mm": 640, "top_bars": "2-D16", "bottom_bars": "2-D16"}
MUD = {"type": "mud_wall", "storey": 1, "direction": "X", "position_mm": 0, "length_mm": 1820, "thickness_mm": 60}
SHEAR = 86 * 1.82 * 0.06  # τ at 1/120


@pytest.fixture
def hut(cli, toml_file, tmp_path):
    """The rows of the export that are no members, and the foundation's result."""

    def run(*walls, **more):
        posts = columns(**{f"C{x}-{y}": (x, y) for x in (0, 1820, 3640) for y in (0, 3640)})
        beams = [member(f"G{y}", "beam", 2, (0, y), (3640, y)) for y in (0, 3640)]
        roof = region("R", "roof", 2, box(0, 0, 3640, 3640), "Y", None, unit_weight_n_m2=3000)
        house = toml_file(content([*posts, *beams, *walls], [roof], 1, **more))
        assert cli("takedown", house, "--export", tmp_path / "sill.csv", "--force").status == 0
        rows = list(csv.DictReader((tmp_path / "sill.csv").read_text("utf-8-sig").splitlines()))
        lines = [{"id": f"Y{y}", "start_mm": [0, y], "end_mm": [3640, y]} for y in (0, 3640)]
        spans = [{"line": line["id"], "length_mm": 1820} for line in lines for _ in range(2)]
        file = {"materials": MATERIALS, "section": SECTION, "lines": lines, "spans": spans}
        result = cli("foundation", toml_file(file | {"csv": {"sill_forces": "sill.csv"}}, "beams.toml"), "--json").json
        return [row for row in rows if row["kind"] != "column"], result

    return run


def warnings(result):
    return {item["code"]: item["message"] for item in result["findings"] if item["severity"] == "warning"}


def test_a_wall_that_the_framing_shows_reaches_its_nodes(hut):
    (row,), result = hut(member("W", "outer_wall", 1, (1820, 0), (3640, 0)), elements=[MUD | {"id": "C0-0"}])
    assert [float(row[key]) for key in ("x_mm", "end_x_mm", "shear_kn")] == approx([1820, 3640, SHEAR])
    ends = {end["node"]: end["force_kn"] for end in result["lines"][0]["wall_ends"]}
    assert ends == approx({"B": 0.5 * SHEAR * 2.8 / 1.82, "C": 0.8 * SHEAR * 2.8 / 1.82})
    assert result["verdict"] == "pass"


def test_walls_that_fill_their_line_need_no_guess(hut):
    rows, _ = hut(elements=[MUD | {"id": "W", "count": 2}])
    assert [(row["x_mm"], float(row["shear_kn"]), row.get("doubt")) for row in rows] == [
        (x, approx(SHEAR), None) for x in ("0", "1820")
    ]


def test_what_the_export_could_not_place_is_a_warning_of_the_foundation(hut):
    joint = {"id": "lintel", "type": "beam_joint", "storey": 1, "direction": "X", "beam_depth_mm": 150}
    elements = [MUD | {"id": "front"}, MUD | {"id": "side", "direction": "Y"}, joint | {"joint": "小根ほぞ込み栓打ち"}]
    _, result = hut(elements=elements, loads=[{"id": "tank", "storey": 1, "part": "roof", "weight_kn": 30}])
    told = warnings(result)
    assert "front" in told["bracing_assumed"] and "tank" in told["loads_left_out"]
    assert "side" in told["bracing_left_out"] and "lintel" in told["bracing_left_out"]
    assert result["verdict"] == "review" and result["lines"][0]["forward"]


def test_a_house_without_an_earthquake_case_is_no_pass(hut):
    rows, result = hut()
    assert (rows, result["verdict"], list(warnings(result))) == ([], "review", ["house_without_earthquake"])


@pytest.mark.parametrize("name", ["townhouse", "farmhouse"])
def test_the_proposed_lines_carry_the_whole_building_and_ask_only_for_a_section(cli, toml_file, tmp_path, name):
    house, path = TEMPLATES_DIR / f"{name}.toml", tmp_path / "proposed.toml"
    total = cli("takedown", house, "--foundation", path, "--json").json["total_kn"]
    assert cli("takedown", house, "--foundation", path).status == 2
    assert cli("takedown", house, "--foundation", tmp_path / "proposed.xlsx").status == 0
    for blank in (path, tmp_path / "proposed.xlsx"):
        asked = cli("foundation", blank, "--lang", "en").err
        assert asked.count("\n- ") == 2 and "Usual width" in asked
    file = tomli.loads(path.read_text("utf-8")) | {"materials": MATERIALS, "section": SECTION}
    result = cli("foundation", toml_file(file), "--json").json
    assert not {"not_on_a_beam", "bracing_on_no_beam", "no_column", "house_without_earthquake"} & set(warnings(result))
    assert sum(sum(line["springs"]["columns_kn"]["long_term"]) for line in result["lines"]) == approx(total)


def test_lines_are_proposed_only_for_a_building(cli, tmp_path):
    done = cli("takedown", TEMPLATES_DIR / "minka.toml", "--foundation", tmp_path / "beams.toml", "--lang", "en")
    assert done.status == 2 and "only for a building" in done.err


def test_a_spans_own_values_come_before_the_usual_section(make):
    spans = [
        {"length_mm": 2000, "load_kn_m": 5},
        {"length_mm": 2000, "load_kn_m": 5, "depth_mm": 500, "top_bars": "D13"},
    ]
    sections = [span["section"] for span in make.line(spans=spans, section=SECTION)["spans"]]
    assert [(one["depth_mm"], one["top"]["bars"], one["bottom"]["bars"]) for one in sections] == [
        (640, "2-D16", "2-D16"),
        (500, "1-D13", "2-D16"),
    ]
