"""Bad input is refused with its place, and all of it at once."""

from contextlib import suppress

import pytest
import tomli

from genkai import InputError, check_foundation, load_foundation
from genkai.common.resources import TEMPLATES_DIR

SPAN = {"length_mm": 2000, "width_mm": 150, "depth_mm": 500, "load_kn_m": 5}
BARE = {key: SPAN[key] for key in ("length_mm", "width_mm", "depth_mm")}
HOLE = {"span": "AB", "centre_mm": 1000, "width_mm": 600, "height_mm": 300}
LOAD = {"span": 1, "type": "uniform", "load_kn_m": 5}
TWO = [SPAN | {"line": "P"}, SPAN | {"line": "Q"}]
CROSSING = {"line_a": "P", "span_a": 1, "position_a_mm": 900, "line_b": "Q", "span_b": 1, "position_b_mm": 900}
MATERIALS = {"concrete_n_mm2": 21, "steel": "SD295"}
SILL = [{"id": "C1", "x_mm": 0, "y_mm": 0, "dead_kn": 5}]
PLACED = [{"id": "P", "start_mm": [0, 0], "end_mm": [2000, 0]}]


@pytest.fixture
def problems(toml_file):
    def find(content):
        with pytest.raises(InputError) as caught:
            check_foundation(load_foundation(toml_file(content)))
        assert caught.value.text("ja") != caught.value.text("en")
        return [(item.code, item.where.key) for item in caught.value.problems]

    return find


@pytest.mark.parametrize(
    ("content", "code", "key"),
    [
        ({"spans": []}, "no_spans", "spans"),
        ({"nodes": [{"node": "B", "support": "free"}]}, "too_few_supports", "nodes[1].support"),
        ({"openings": [HOLE | {"centre_mm": 1800}]}, "opening_outside", "openings[1].centre_mm"),
        ({"openings": [HOLE | {"centre_mm": 200}]}, "opening_outside", "openings[1].centre_mm"),
        ({"openings": [HOLE | {"height_mm": 500}]}, "opening_too_deep", "openings[1].height_mm"),
        ({"openings": [HOLE, HOLE | {"centre_mm": 1500}]}, "openings_overlap", "openings[2].centre_mm"),
        ({"openings": [HOLE | {"span": "BC"}]}, "unknown_reference", "openings[1].span"),
        (
            {"openings": [HOLE | {"height_mm": 450, "top_bars": "D13"}], "materials": MATERIALS},
            "no_effective_depth",
            "openings[1].height_mm",
        ),
        ({"spans": [SPAN, BARE]}, "no_pressure", "spans[2].load_kn_m"),
        ({"spans": [SPAN | {"load_kn_m": "many"}]}, "not_a_number", "spans[1].load_kn_m"),
        ({"spans": [SPAN | {"length_mm": 1.82}]}, "out_of_range", "spans[1].length_mm"),
        ({"spans": [SPAN | {"top_bars": "1 2-D13"}]}, "not_bars", "spans[1].top_bars"),
        ({"spans": [SPAN | {"stirrups": "D10"}]}, "not_stirrups", "spans[1].stirrups"),
        ({"spans": [SPAN | {"top_bars": "D14"}], "materials": MATERIALS}, "unknown_choice", "spans[1].top_bars"),
        (
            {"spans": [SPAN | {"top_bars": "D13"}], "materials": {"steel": "SD295"}},
            "required",
            "materials.concrete_n_mm2",
        ),
        ({"materials": {"steel": "SD300"}}, "unknown_choice", "materials.steel"),
        ({"spans": [BARE | {"midspan_load_kn_m": 5}], "loads": [LOAD]}, "equivalents_need_w", "spans[1].load_kn_m"),
        ({"spans": [*TWO, SPAN]}, "line_needed", "spans[3].line"),
        ({"spans": [SPAN | {"line": "P"}, SPAN]}, "line_needed", "spans[2].line"),
        ({"spans": [SPAN | {"id": "S"}] * 2}, "duplicate", "spans[1](S).id"),
        ({"spans": [SPAN] * 201}, "too_many", "spans[201].line"),
        ({"spans": TWO, "lines": [{"id": "P"}]}, "unknown_reference", "spans[2].line"),
        ({"spans": TWO[:1], "lines": [{"id": "P"}, {"id": "Q"}]}, "line_without_spans", "lines[2](Q).id"),
        ({"lines": [{"id": "P", "nodes": ["a", "A"]}]}, "node_count", "lines[1](P).nodes"),
        ({"lines": [PLACED[0] | {"end_mm": [2730, 0]}]}, "length_differs", "lines[1](P).end_mm"),
        ({"lines": PLACED, "spans": [BARE]}, "no_pressure", "spans[1].load_kn_m"),
        ({"lines": PLACED, "spans": [BARE], "csv": {"sill_forces": "absent.csv"}}, "no_file", ""),
        ({"sill_forces": SILL}, "no_place", "spans[1].line"),
        (
            {"sill_forces": SILL, "lines": PLACED, "nodes": [{"node": "A", "axial_kn": 1}]},
            "axial_twice",
            "nodes[1].axial_kn",
        ),
        (
            {"sill_forces": SILL, "lines": PLACED, "spans": [BARE | {"snow_kn_m": 1}]},
            "snow_needs_pressure",
            "spans[1].snow_kn_m",
        ),
        ({"spans": [SPAN] * 2, "nodes": [{"node": "B", "support": "fixed"}]}, "fixed_inside", "nodes[1].support"),
        ({"nodes": [{"node": "A"}, {"node": "a"}]}, "duplicate", "nodes[2].node"),
        ({"loads": [LOAD | {"to_mm": 2500}]}, "outside_span", "loads[1].to_mm"),
        ({"loads": [LOAD | {"from_mm": 900, "to_mm": 900}]}, "empty_stretch", "loads[1].to_mm"),
        ({"loads": [LOAD | {"pressure_kn_m2": 3}]}, "one_intensity", "loads[1].load_kn_m"),
        ({"loads": [LOAD | {"type": "trapezoid", "ramp_mm": 1200}]}, "ramp_too_long", "loads[1].ramp_mm"),
        ({"loads": [LOAD | {"type": "triangle", "apex_mm": 100, "from_mm": 500}]}, "apex_outside", "loads[1].apex_mm"),
        (
            {"walls": [{"start": "A", "end": "A", "shear_kn": 1, "height_mm": 2800}]},
            "wall_without_length",
            "walls[1].end",
        ),
        ({"spans": TWO, "crossings": [CROSSING] * 2}, "crosses_once", "crossings[2].line_b"),
        (
            {"spans": TWO, "crossings": [CROSSING | {"position_a_mm": 0}]},
            "crossing_on_support",
            "crossings[1].position_a_mm",
        ),
        ({"spans": TWO, "crossings": [CROSSING | {"force_kn": 3}]}, "required", "crossings[1].sense"),
    ],
)
def test_one_problem(problems, content, code, key):
    assert problems({"spans": [SPAN]} | content) == [(code, key)]


def test_all_problems_at_once(problems):
    content = {"spans": [SPAN, SPAN | {"width_mm": "wide"}], "openings": [HOLE | {"centre_mm": 100, "height_mm": 600}]}
    assert [code for code, _ in problems(content)] == ["not_a_number", "opening_too_deep", "opening_outside"]


def test_any_one_cell_may_be_spoilt_or_missing_without_a_crash(toml_file):
    content = tomli.loads((TEMPLATES_DIR / "foundation.toml").read_text(encoding="utf-8"))
    content["lines"] = [
        {"id": "Y0", "nodes": list("ABCDE"), "start_mm": [0, 0], "end_mm": [6370, 0]},
        {"id": "X3"},
        {"id": "Y3"},
    ]
    tables = [rows for rows in content.values() if isinstance(rows, list)]
    for row in (row for rows in tables for row in {0: rows[0], len(rows) - 1: rows[-1]}.values()):
        for key, value in list(row.items()):
            row[key] = [{"a": 1}]
            with pytest.raises(InputError):
                load_foundation(toml_file(content))
            del row[key]
            with suppress(InputError):
                load_foundation(toml_file(content))
            row[key] = value


def test_spans_and_nodes_answer_to_each_of_their_names(make):
    spans = [make.span(load_kn_m=1), make.span(load_kn_m=1, id="hall")]
    for name in ("hall", "x2-x3", "Ｘ２-X3", 2):
        line = make.line(lines=[{"id": "Y1", "nodes": "x1; x2; x3"}], spans=spans, openings=[HOLE | {"span": name}])
        assert line["openings"][0]["span"] == "hall"
