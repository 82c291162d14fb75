"""Reading and analysing a survey."""

import json
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from genkai import InputError, analyse_survey
from genkai.companions.garden.model import Survey, load_survey

FROZEN = Path(__file__).parents[2] / "frozen" / "format1"
PEOPLE = 4 * 650 / 3.66**2


def box(x0=0, y0=0, x1=3660, y1=3660, **more):
    return {"roof": "R", "start_mm": [x0, y0], "end_mm": [x1, y1], **more}


def item(x, y, weight=1000, **more):
    return {"roof": "R", "position_mm": [x, y], "weight_n": weight, **more}


def content(width=3660, depth=3660, **tables):
    roofs = [{"id": "R", "start_mm": [0, 0], "end_mm": [width, depth]}]
    return {"roofs": roofs, "grids": [box(0, 0, width, depth, direction="X")], **tables}


def analyse(*size, **tables):
    return analyse_survey(Survey(**content(*size, **tables)))


def codes(result):
    return {found.code for found in result.findings}


@given(st.integers(1000, 5490), st.integers(1000, 5490), st.sampled_from("XY"), st.sampled_from("XY"))
def test_a_uniform_load_is_its_own_equivalent_load(width, depth, first, second):
    size = (width + 2000, depth)
    result = analyse(
        *size,
        grids=[box(0, 0, width, depth, direction=first), box(width, 0, *size, direction=second)],
        areas=[box(0, 0, *size, spec="lawn")],
        items=[item(size[0] / 2, depth / 2, 200 * size[0] * depth / 1e6, width_mm=size[0], depth_mm=depth)],
    )
    effects = [loads for grid in result.roofs[0].grids for each in grid.effects.values() for loads in each.values()]
    assert np.array(effects) == pytest.approx(np.tile([200, 1050, 1050 + PEOPLE], (18, 1)))


@pytest.mark.parametrize(
    ("spec", "expected"), [("菜園", 1800), ("shrubs", 1250), ("deck", 300 + PEOPLE), ("人工芝", 55 + PEOPLE)]
)
def test_people_stand_everywhere_but_on_beds(spec, expected):
    result = analyse(areas=[box(spec=spec)])
    assert result.equivalent("slab", "column", "movable_fixed_people").samples_n_m2 == pytest.approx([expected])


def test_units_slide_both_ways_round():
    a, b, c = (unit.statistics for unit in analyse(items=[item(1700, 1700)]).units)
    assert (a.count, b.count, c.count) == (2 * 7 * 11, 7 * 7, 1)
    load, share = 1000 / (1.83 * 0.61), 24 / 154
    assert (a.count - a.zero_count, b.count - b.zero_count) == (24, 36)
    deviation = load * (share * (1 - share) * 154 / 153) ** 0.5
    assert (a.mean_n_m2, a.deviation_n_m2, a.percentile_99_n_m2) == pytest.approx((load * share, deviation, load))
    assert a.variation == pytest.approx(deviation / (load * share))
    assert (c.mean_n_m2, c.deviation_n_m2) == (pytest.approx(1000 / 3.66**2), None)


@given(st.floats(0, 3700), st.floats(0, 3700))
def test_no_weight_is_lost_at_an_edge_or_on_a_line(x, y):
    places = [(x, y), (0, 0), (3700, 3700), (3700.4, y), (610, 915)]
    result = analyse(3700, 3700, items=[item(*place) for place in places])
    mesh = result.roofs[0].mesh
    assert mesh.loads_n[0][mesh.inside].sum() == pytest.approx(5000)
    assert "load_off_grids" not in codes(result)


def test_units_stay_on_an_l_shaped_roof_and_outlines_keep_their_area():
    result = analyse_survey(FROZEN / "survey.toml")
    assert result.units[1].statistics.count == 49 + 49 + 12
    assert result.roofs[1].mesh.loads_n[1].sum() == pytest.approx(350 * 3.66**2 / 2)
    assert result.roof_frame()["planted_ratio"].tolist() == [0.5, 0]
    assert result.roofs[0].summary["fixed_n_m2"] == pytest.approx((850 + (80 - 42) * 9.80665) / 2)
    pots = result.items[0]
    assert (pots.name, pots.count, pots.mean_per_roof_n, pots.max_per_roof_n) == ("植木鉢", 3, 93.75, 187.5)


def test_too_few_samples_are_said_and_give_no_value():
    result = analyse(items=[item(1000, 1000)])
    assert codes(result) == {"too_few_samples"}
    assert result.equivalent_frame()["p99_n_m2"].isna().all()
    assert result.unit_frame()["name"].tolist() == ["a", "b", "c"]


def test_each_kind_of_unfit_series_is_named():
    grids = [box(2000 * n, 0, 2000 * n + 1830, 1830, direction="X") for n in range(40)]
    areas = [box(2000 * n, 0, 2000 * n + 1830, 1830, spec="shrubs") for n in range(40)]
    assert codes(analyse(80_000, 3660, grids=grids, areas=areas)) == {"too_few_loaded", "no_scatter"}


def test_two_clusters_fit_no_family():
    corners = [(2000 * (n % 16), 2000 * (n // 16)) for n in range(160)]
    grids = [box(x, y, x + 1830, y + 1830, direction="X") for x, y in corners]
    items = [item(x + 900, y + 900, 5000 if n < 80 else 10) for n, (x, y) in enumerate(corners)]
    assert codes(analyse(32_000, 20_000, grids=grids, items=items)) == {"poor_fit"}


@pytest.mark.parametrize(
    ("size", "tables", "code"),
    [
        ((), {"grids": []}, "no_grids"),
        ((6000, 3660), {}, "long_grid"),
        ((2000, 2000), {}, "unit_too_large"),
        ((), {"grids": [box(x1=1830, direction="X")], "items": [item(3000, 900)]}, "load_off_grids"),
        ((), {"items": [item(1.2, 2.5)]}, "position_in_metres"),
        ((), {"roofs": [{"id": "R", "outline_mm": [[0, 0], [3660, 0], [0, 3660]]}]}, "grid_off_roof"),
    ],
)
def test_cautions(size, tables, code):
    result = analyse(*size, **tables)
    assert code in codes(result)
    for lang in ("ja", "en"):
        json.dumps(result.to_dict(lang), allow_nan=False)


@pytest.mark.parametrize(
    ("tables", "expected"),
    [
        ({"roofs": []}, ["no_roofs"]),
        ({"roofs": [{"id": "R"}]}, ["one_shape"]),
        ({"roofs": [{"id": "R", "outline_mm": [[0, 0], [4000, 4000], [4000, 0], [0, 4000]]}]}, ["bad_outline"]),
        ({"roofs": [{"id": "R", "outline_mm": [[0, 0], [4000, 4000]]}]}, ["bad_outline"]),
        ({"roofs": [{"id": "R", "start_mm": [0, 0], "end_mm": [7.3, 9.1]}]}, ["bad_size"]),
        ({"items": [item(3661, 100)]}, ["item_outside"]),
        ({"items": [item(100, 100, width_mm=600, depth_mm=100)]}, ["item_overhangs"]),
        ({"items": [item(100, 100, width_mm=100)]}, ["both_sizes"]),
        ({"items": [item(100, 100, roof="Q")]}, ["unknown_reference"]),
        ({"grids": [box(direction="X"), box(1000, direction="Y")]}, ["overlap"]),
        ({"grids": [box(x1=4000, direction="X")]}, ["shape_outside"]),
        ({"areas": [box(spec="lawn"), box(1000, spec="deck")]}, ["overlap"]),
        ({"areas": [box(spec="deck", thickness_mm=100)]}, ["no_soil"]),
        ({"areas": [box(spec="lawn", thickness_mm=100, unit_weight_n_m2=900)]}, ["weight_or_soil"]),
        (
            {"areas": [box(spec="moss")], "items": [item("x", 0), item(9000, 0, -5)]},
            ["not_a_number", "negative", "item_outside", "unknown_choice"],
        ),
    ],
)
def test_bad_input(toml_file, tables, expected):
    with pytest.raises(InputError) as caught:
        analyse_survey(toml_file(content(**tables)))
    assert [found.code for found in caught.value.problems] == expected
    assert caught.value.text("ja") != caught.value.text("en")


@pytest.mark.parametrize("suffix", ["toml", "xlsx", "csv"])
def test_format_1_opens_whole(suffix):
    survey = load_survey(FROZEN / f"survey.{suffix}")
    assert survey.name == (None if suffix == "csv" else "架空の調査")
    assert survey.roofs[0].memo == "長方形"
    assert survey.roofs[1].outline_mm[3] == (3660, 1830)
    assert [grid.direction for grid in survey.grids] == ["X", "Y", "Y"]
    assert (survey.areas[0].thickness_mm, survey.areas[0].soil_specific_gravity) == (100, 0.8)
    assert [(each.weight_n, each.count, each.depth_mm) for each in survey.items] == [(62.5, 3, None), (1200, 1, 600)]
    for table in Survey.sheets():
        assert getattr(survey, table) == getattr(load_survey(FROZEN / "survey.toml"), table)


def test_a_csv_names_the_cell_of_each_problem(tmp_path):
    path = tmp_path / "survey.csv"
    header = "type,roof,start_x_mm,start_y_mm,end_x_mm,end_y_mm,position_x_mm,position_y_mm,weight (kg)\n"
    path.write_text(header + "roof,R,0,0,4000,4000,,,\nitem,R,,,,,100,100,10\n")
    assert load_survey(path).items[0].weight_n == pytest.approx(98.0665)
    path.write_text(header + "roof,R,0,0,4000,4000,,,5\npot,R,,,,,1,1,1\nitem,R,,,,,5000,100,10\n")
    with pytest.raises(InputError) as caught:
        load_survey(path)
    found = [(each.code, each.where.cell) for each in caught.value.problems]
    assert found == [("not_for_type", "I2"), ("unknown_choice", "A3"), ("item_outside", "G4")]
    path.write_text("roof,weight_n\nR,10\n")
    with pytest.raises(InputError, match="種別"):
        load_survey(path)
