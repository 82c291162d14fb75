"""Column forces from a take-down. The beams weigh 1.8 kN/m."""

import csv
from itertools import pairwise

import pytest
from pytest import approx

from genkai.common.resources import TEMPLATES_DIR


def column(name, x, y, dead, **more):
    return {"id": name, "kind": "column", "x_mm": x, "y_mm": y, "dead_kn": dead, **more}


@pytest.fixture
def corner(make):
    """Two lines that meet at the origin."""
    return {
        "lines": [
            {"id": "Y0", "start_mm": (0, 0), "end_mm": (4000, 0)},
            {"id": "X0", "start_mm": (0, 0), "end_mm": (0, 6000)},
        ],
        "spans": [make.span(line="Y0"), make.span(line="Y0"), make.span(6000, line="X0")],
        "sill_forces": [
            column("C1", 3, -4, 6, live_kn=2, seismic_live_kn=1),
            column("C2", 2000, 0, 10),
            column("C3", 4000, 0, 4),
            column("C4", 0, 6000, 9),
        ],
    }


def loads_of(found):
    return [line["long_term"]["load_kn"] for line in found["lines"]]


def test_lines_share_a_column_by_the_length_it_serves(make, corner):
    found = make.json(**corner)
    assert loads_of(found) == approx([2 + 10 + 4 + 7.2, 6 + 9 + 10.8])
    assert found["lines"][0]["spans"][0]["load_kn_m"] == approx((2 + 5) / 2 + 1.8)
    assert [node["members"] for node in found["lines"][1]["nodes"]] == [["C1"], ["C4"]]
    assert [item["code"] for item in found["findings"]] == ["forces_only"]


def test_a_whole_column_offsets_but_only_the_lines_part_leaves_its_pressure(make, corner):
    line = make.line(**corner, nodes=[{"line": "Y0", "node": "A", "uplift_forward_kn": 10}])
    assert line["forward"]["horizontal"]["load_kn"] == approx(10 - (6 + 1) - 1.8)
    assert line["forward"]["vertical"]["load_kn"] == approx(23.2 - 7 / 4 - 1.8)


def test_a_wall_goes_to_the_line_that_it_runs_along(make, corner):
    corner["sill_forces"].append(column("W1", 2000, 5, 8, end_x_mm=0, end_y_mm=5, kind="wall"))
    found = make.json(**corner)
    assert loads_of(found) == approx([23.2 + 8, 25.8])
    assert [node["members"] for node in found["lines"][0]["nodes"]] == [["C1", "W1"], ["C2", "W1"], ["C3"]]


def test_a_column_between_supports_presses_down(make, corner):
    corner["sill_forces"].append(column("C5", 0, 3000, 6))
    line = make.check(**corner).lines[1]
    assert line.long_term.diagram.forces(3)[0] == approx(-(31.8 / 6) * 36 / 8 + 6 * 6 / 4)
    assert "between_supports" in make.codes(**corner)


def test_nothing_is_dropped_unseen(make, corner):
    corner["sill_forces"] += [column("P1", 2000, 2000, 3), column("W1", 3000, 0, 8, end_x_mm=7000, end_y_mm=0)]
    result = make.check(**corner)
    stray = result.findings[0]
    assert (stray.code, stray.severity, stray.values["names"]) == ("not_on_a_beam", "warning", ["P1", "W1"])
    assert stray.values["total"] == approx(3 + 6)
    assert loads_of(result.to_dict())[0] == approx(23.2 + 2)
    assert make.check(**corner, members_elsewhere=True).findings[0].severity == "note"


def test_a_support_without_a_column_is_questioned(make, corner):
    del corner["sill_forces"][1]
    assert [item.subject for item in make.check(**corner).findings if item.code == "no_column"] == ["Y0 B"]


def test_snow_is_spread_too_but_never_onto_a_given_pressure(make, corner):
    corner["sill_forces"][3]["snow_kn"] = 10
    assert make.json(**corner, heavy_snow=False)["lines"][1]["snow"]["load_kn"] == approx(35.8)
    corner["spans"][2]["load_kn_m"] = 5
    assert "snow_not_applied" in make.codes(**corner)


def test_a_given_pressure_that_falls_short_of_the_columns_is_noted(make, corner):
    for load, is_noted in ((2, True), (3, False)):  # X0 carries 15 kN on 6 m
        corner["spans"][2]["load_kn_m"] = load
        assert ("pressure_below_columns" in make.codes(**corner)) == is_noted


def test_typed_axial_forces_give_the_pressure(make):
    nodes = [{"node": "A", "axial_kn": 4}, {"node": "B", "axial_kn": 4}]
    assert make.line(spans=[make.span()], nodes=nodes)["spans"][0]["load_kn_m"] == approx(5.8)


def test_the_export_is_read_as_it_is(cli, toml_file, tmp_path, corner):
    rows = ["id,kind,x_mm,y_mm,end_x_mm,end_y_mm,dead_kn,live_kn,seismic_live_kn,snow_kn"]
    rows += ["C1,column,0,0,,,6,2,1,0", "W1,wall,0,0,4000,0,8,0,0,0"]
    (tmp_path / "sill.csv").write_text("\r\n".join(rows), encoding="utf-8-sig")
    del corner["sill_forces"]
    found = cli("foundation", toml_file(corner | {"csv": {"sill_forces": "sill.csv"}}), "--json").json
    assert loads_of(found) == approx([2 + 8 + 7.2, 6 + 10.8])


def test_the_minkas_whole_weight_reaches_its_foundation(cli, toml_file, tmp_path, make):
    """A beam runs under every row of columns in both directions. The floor posts stand between supports."""
    house = cli("takedown", TEMPLATES_DIR / "minka.toml", "--export", tmp_path / "sill.csv", "--json").json
    rows = list(csv.DictReader((tmp_path / "sill.csv").read_text(encoding="utf-8-sig").splitlines()))
    places = [(float(row["x_mm"]), float(row["y_mm"])) for row in rows if row["kind"] == "column"]
    lines, spans = [], []
    for axis in (0, 1):
        for level in sorted({place[axis] for place in places}):
            name, nodes = f"{'XY'[axis]}{level:g}", sorted(place for place in places if place[axis] == level)
            lines.append({"id": name, "start_mm": nodes[0], "end_mm": nodes[-1]})
            spans += [make.span(end[1 - axis] - start[1 - axis], line=name) for start, end in pairwise(nodes)]
    found = cli("foundation", toml_file({"lines": lines, "spans": spans, "csv": {"sill_forces": "sill.csv"}}), "--json")
    weight = 1.8 * sum(span["length_mm"] for span in spans) / 1000
    on_posts = sum(float(row["dead_kn"]) + float(row["live_kn"]) for row in rows if row["kind"] != "column")
    codes = {item["code"] for item in found.json["findings"]}
    assert {"forces_only", "between_supports", "loads_left_out"} <= codes and "not_on_a_beam" not in codes
    assert sum(found.json["long_term"]["reactions_kn"]) == approx(house["total_kn"] + weight - on_posts)


def test_the_ground_also_carries_a_post_between_the_columns(make):
    """It presses up with (10 + 10 + 20) / 2 + 1.8 kN/m, which leaves each column its own force and half the beam."""
    nodes = [{"node": name, "axial_kn": 10} for name in "AB"]
    post = {"span": "AB", "type": "point", "force_kn": 20, "sense": "down", "position_mm": 1000}
    line = make.line(spans=[make.span()], nodes=nodes, loads=[post])
    assert line["long_term"]["reactions_kn"] == approx([11.8, 11.8])
    assert line["spans"][0]["forces"][0]["top_knm"] == approx(11.8**2 / (2 * 21.8))


def test_the_ground_also_carries_a_post_on_a_crossing(make):
    nodes = [{"line": line, "node": name, "axial_kn": 10} for line in "XY" for name in "AB"]
    crossing = {"line_a": "X", "line_b": "Y", "span_a": "AB", "span_b": "AB", "force_kn": 20, "sense": "down"}
    crossing |= {"position_a_mm": 1000, "position_b_mm": 1000}
    content = make.json(spans=[make.span(line="X"), make.span(line="Y")], nodes=nodes, crossings=[crossing])
    assert content["long_term"]["reactions_kn"] == approx([11.8] * 4)
