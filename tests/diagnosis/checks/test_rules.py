"""Decay, the 2019 panel, Gs, p, and the other inputs of each kind that cannot be true."""

import pytest

from tests.houses import AT, box, codes, curve_of, diagnose, element, hanging_wall, house, wall

BOOK = {"mud_model": "2019"}
LOW, UP = ({"level": level, "height_mm": 2870, "weight_kn": 60} for level in (1, 2))


@pytest.mark.parametrize(
    ("item", "top", "lower"),
    [
        (wall(), (0.6, 0.25), (0.8, 0.7)),  # 98 × 0.06 = 5.9 kN/m
        (wall(thickness_mm=75), (0.6, 0.2), (0.8, 0.6)),
        (wall(length_mm=910, thickness_mm=50), (0.7, 0.35), (0.9, 0.8)),  # 3.5 kN/m
        (element("curve", curve="mud_panel", faces=1), (0.7, 0.35), (0.9, 0.8)),
        (element("curve", curve="knee_braces"), (0.5, 0), (0.5, 0)),
        (hanging_wall(), (0.5, 0), (0.5, 0)),
        (element("long_tenon"), (0.5, 0), (0.5, 0)),
    ],
)
def test_decay_factors(item, top, lower):
    for storeys, factors in (([LOW], top), ([LOW, UP], lower)):
        sound, *decayed = (curve_of(item | {"decay": name}, storeys=storeys) for name in ("none", "partial", "severe"))
        assert [one.shear_kn.max() / sound.shear_kn.max() for one in decayed] == pytest.approx(factors)


def test_a_severely_decayed_column_is_a_warning_and_not_a_stress():
    result = diagnose(box(hanging_wall(length_mm=910, position_mm=3000, decay="severe")))
    assert (result.columns, codes(result)) == ((), ["severe_decay"])


@pytest.mark.parametrize(("height", "shears"), [(2730, (2.31, 3.13)), (3500, (1.79, 2.42))])
def test_the_2019_panel(height, shears):
    curve = curve_of(wall(length_mm=910, frame_height_mm=height), analysis=BOOK).shear_kn
    assert (curve[AT[120]], curve[AT[30]]) == pytest.approx(shears, abs=0.005)


@pytest.mark.parametrize(
    ("length", "height", "shears"), [(910, 340, (1.70, 3.33)), (910, 900, (4.15, 4.06)), (1820, 900, (6.75, 8.64))]
)
def test_a_small_wall_takes_the_lesser_of_the_two_models(length, height, shears):
    small = hanging_wall(length_mm=length, wall_height_mm=height, column_width_mm=105)
    found = curve_of(small, analysis=BOOK).unit.working.wall_shear_kn
    assert (found[AT[120]], found[AT[30]]) == pytest.approx(shears, abs=0.005)


@pytest.mark.parametrize("spelling", [2019, 2019.0, "２０１９", "2019年版"])
def test_the_model_may_be_typed_as_a_number(spelling):
    assert diagnose(box(analysis={"mud_model": spelling})).settings.mud_model == "2019"


@pytest.mark.parametrize(("site", "like"), [({"soil_class": 3}, {"soil_class": 3}), ({}, {"gs": 1.5})])
def test_a_given_gs_does_not_ease_the_damage_level(site, like):
    given, plain = (diagnose(box(weight_kn=150, site={"zone_factor": 1, **one})) for one in (site | {"gs": 1.3}, like))
    assert given.directions["X"].damage.margin == pytest.approx(plain.directions["X"].damage.margin)
    assert given.directions["X"].safety.at_margin.gs == 1.3


def test_needing_p_is_a_warning_for_one_storey_and_a_note_for_more():
    one = diagnose(box(weight_kn=88))
    safety = one.directions["X"].safety
    assert safety.margin_without_p == pytest.approx(0.8 * safety.margin)
    assert codes(one, "warning") == ["rests_on_p"] * 2
    upper = [item | {"id": f"2{item['id']}", "storey": 2} for item in box()["elements"]]
    two = diagnose(
        box(*upper, storeys=[row | {"weight_kn": kn, "centre_mm": [2000, 3000]} for row, kn in ((LOW, 52), (UP, 33))])
    )
    assert (two.verdict, codes(two)) == ("pass", ["rests_on_p"] * 2)


def test_a_species_with_no_fc(tmp_path):
    (tmp_path / "timber.csv").write_text("id,fb_n_mm2,e_kn_mm2\nmine,30,9\n")
    result = diagnose(box(hanging_wall(species="mine", axial_kn=10, position_mm=3000)), tmp_path)
    assert (result.columns[0].column.section.fc_n_mm2, "fc_assumed" in codes(result, "note")) == (21, True)


def test_the_share_of_secondary_values():
    curves = [{"name": "own", "drifts": ["1/120", "1/10"], "shears_kn": [30, 30]}]
    result = diagnose(box(element("curve", curve="own", position_mm=3000), curves=curves, weight_kn=125))
    safety = result.to_dict()["directions"]["X"]["safety"]
    gross = safety["response"]["base_shear_kn"] + 125 * safety["response"]["drifts"][0]
    assert safety["secondary_shares"] == [pytest.approx(1 - 30 / gross)]


MIDDLE = {"position_mm": 3000}
SMALL = hanging_wall(length_mm=1820, column_width_mm=150, axial_kn=5, **MIDDLE)


@pytest.mark.parametrize(
    ("rows", "code"),
    [
        ([element("curve", curve="plywood", length_mm=1820, count=6, **MIDDLE)], None),  # on both faces
        ([element("curve", curve="plywood", length_mm=1820, count=8, **MIDDLE)], "line_overfilled"),
        ([element("curve", curve="mud_panel", position_mm=0)], "line_overfilled"),
        ([wall(position_mm=0, line="another name")], "line_overfilled"),
        ([SMALL | {"count": 3}, SMALL | {"id": "K", "count": 3}], None),
        ([SMALL | {"count": 4}], "line_overfilled"),
        ([SMALL | {"count": 2, "bay": "a"}, SMALL | {"id": "K", "count": 2, "bay": "b"}], "line_overfilled"),
        ([SMALL | {"id": name, "bay": "a"} for name in "ABC"], "bay_inconsistent"),
        ([SMALL | {"id": name, "bay": "a", "effective_columns": 2} for name in "AB"], "bay_inconsistent"),
        ([SMALL | {"id": name, "bay": "a", "wall_height_mm": 1500} for name in "AB"], "bay_inconsistent"),
        ([SMALL | {"column_depth_mm": 50}], "mud_thicker_than_columns"),
        ([SMALL | {"frame_height_mm": 5800}], "frame_height_doubtful"),
        ([element("nuki", thickness_mm=24, column_width_mm=120, count=200, **MIDDLE)], "too_many_columns"),
        ([wall(name, **MIDDLE) for name in "AB"], None),
        ([wall(name, memo="hall", **MIDDLE) for name in "AB"], "row_repeated"),
        ([SMALL | {"factor": 0, "position_mm": None}], "positions_missing"),
    ],
)
def test_rows_that_cannot_all_be_true(rows, code):
    stated = [{key: value for key, value in row.items() if value is not None} for row in rows]
    assert set(codes(diagnose(box(*stated)), "warning")) == {code} - {None}


def test_a_cross_of_walls_in_the_middle_is_no_sound_plan():
    rows = [wall(f"{axis}{at}", axis, position_mm=3000 + at, count=3) for axis in "XY" for at in (-50, 50)]
    result = diagnose(house(*rows, storeys=[LOW | {"centre_mm": [3000, 3000]}]))
    assert codes(result, "warning") == ["little_torsional_stiffness"] * 2


def test_narrow_braces_count_no_more_than_narrow_walls():
    assert not curve_of(element("curve", curve="crossed_braces", length_mm=182)).shear_kn.any()


def test_an_eased_assumption_is_told():
    assert codes(diagnose(box(analysis={"section_factor": 1, "friction": 0.3}))) == ["settings_eased"]
