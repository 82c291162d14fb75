"""Section checks by hand. With Fc 21 and SD295: fc 7, fs 0.7 and ft 195 long-term, and 14, 1.05 and 295 short-term."""

import numpy as np
import pytest
from pytest import approx

from genkai.companions.foundation.bars import MAIN_BARS, STIRRUPS

BJ = 150 * 385 / 1000
HOLE = {"id": "H", "span": 1, "centre_mm": 1000, "width_mm": 600, "height_mm": 300, "top_bars": "1-D13"}


def check_of(place, term, kind):
    return next(item for item in place["checks"] if (item["term"], item["kind"]) == (term, kind))


def test_bending_of_the_full_section(make):
    span = make.line(spans=[make.reinforced(load_kn_m=10, snow_kn_m=10)], heavy_snow=False)["spans"][0]
    assert check_of(span, "long", "top")["ratio"] == approx(5 / (126.7 * 195 * 385 / 1e6))
    assert check_of(span, "short", "top")["ratio"] == approx(10 / (126.7 * 295 * 385 / 1e6))
    assert check_of(span, "long", "bottom")["ratio"] == 0


@pytest.mark.parametrize(("strength", "long", "short"), [(18, 0.6, 0.9), (24, 0.73, 1.095), (30, 0.79, 1.185)])
def test_allowable_shear_stress_matches_the_published_table(make, strength, long, short):
    materials = {"concrete_n_mm2": strength, "steel": "SD345"}
    found = make.json(spans=[make.reinforced(load_kn_m=1)], materials=materials)["allowable_stresses"]
    assert [found[term]["fs_n_mm2"] for term in ("long", "short")] == approx([long, short])
    assert (found["short"]["ft_n_mm2"], found["short"]["wft_n_mm2"]) == (345, 295)


def test_above_the_balanced_ratio_the_concrete_governs(make):
    span = make.line(spans=[make.reinforced(load_kn_m=10, top_bars="4-D19")])["spans"][0]
    area = 4 * 286.5
    axis = max(np.roots([150 / 2, 15 * area, -15 * area * 440]))
    inertia = 150 * axis**3 / 3 + 15 * area * (440 - axis) ** 2
    assert check_of(span, "long", "top")["allowable_knm"] == approx(7 * inertia / axis / 1e6)


@pytest.mark.parametrize(
    ("length", "stirrups", "hooked", "stress"),
    [
        (1000, "D10@200", True, 2 * 0.7 + 97.5 * (71.3 / 30_000 - 0.002)),  # M/Q = L/4, so α is capped
        (3000, "D10@200", True, 4 / (750 / 440 + 1) * 0.7 + 97.5 * (71.3 / 30_000 - 0.002)),
        (8000, "2-D13@100", True, 0.7 + 97.5 * 0.004),  # α at its floor, pw at its cap
        (1000, "D10@200", False, 0.7),
        (1000, "D10@300", True, 0.7),  # under 0.2 %
        (1000, "2-D13@400", True, 0.7),  # wider than 3/4 of the depth
        (1000, None, True, 0.7),
    ],
)
def test_shear_and_its_conditions(make, length, stirrups, hooked, stress):
    found = make.json(spans=[make.reinforced(length, load_kn_m=1, stirrups=stirrups, hooked=hooked)])
    assert check_of(found["lines"][0]["spans"][0], "long", "shear")["allowable_kn"] == approx(BJ * stress)
    is_noted = any(item["code"] == "stirrups_not_counted" for item in found["findings"])
    assert is_noted == (stirrups is not None and stress == 0.7)


def test_short_term_shear_counts_more_stirrups(make):
    span = make.reinforced(8000, load_kn_m=1, snow_kn_m=1, stirrups="2-D13@100", hooked=True)
    assert check_of(make.line(spans=[span])["spans"][0], "short", "shear")["allowable_kn"] == approx(
        BJ * (1.05 + 1.475)
    )


def test_an_opening_has_its_own_forces_and_section(make):
    opening = make.line(spans=[make.reinforced(4000, load_kn_m=2)], openings=[HOLE])["openings"][0]
    assert check_of(opening, "long", "top")["moment_knm"] == approx(1.3 * 2.7)
    assert check_of(opening, "long", "top")["allowable_knm"] == approx(126.7 * 195 * 122.5 / 1e6)
    assert check_of(opening, "long", "shear")["ratio"] == approx(2 * 1.3 / (150 * 122.5 * 0.7 / 1000))
    assert opening["verdict"] == "fail"


def test_the_worst_may_lie_inside_the_opening(make):
    opening = make.line(spans=[make.reinforced(load_kn_m=2)], openings=[HOLE | {"centre_mm": 900}])["openings"][0]
    assert opening["forces"][0]["top_knm"] == approx(1)


def test_where_an_opening_is_safe(make):
    """M = x(4 − x) reaches Ma = 3.027 at x = 1.013 m, and the inner edge is 0.3 m from the centre."""
    spans = [make.reinforced(4000, load_kn_m=2)]
    assert make.line(spans=spans, openings=[HOLE])["openings"][0]["safe_centres_mm"] == [[300, 710], [3290, 3700]]
    for centre, verdict in ((710, "pass"), (720, "fail"), (3280, "fail"), (3290, "pass")):
        assert make.json(spans=spans, openings=[HOLE | {"centre_mm": centre}])["verdict"] == verdict


def test_the_bars_that_an_opening_cuts_do_not_count(make):
    found = make.json(spans=[make.reinforced(load_kn_m=2)], openings=[HOLE | {"top_bars": None}])
    opening = found["lines"][0]["openings"][0]
    assert (found["verdict"], found["findings"][0]["code"]) == ("fail", "no_bars")
    assert (opening["ratio"], opening["safe_centres_mm"], opening["needed"]["top"]["steel"]) == (None, [], "1-D13")
    assert opening["section"]["bottom"]["bars"] == "1-D13"


def test_a_deepened_section_needs_its_own_bottom_bars(make):
    hole = HOLE | {"extra_depth_mm": 150, "beam_width_mm": 200}
    section = make.line(spans=[make.reinforced(load_kn_m=2)], openings=[hole])["openings"][0]["section"]
    assert (section["width_mm"], section["depth_mm"], section["bottom"]["bars"]) == (200, 350, None)


@pytest.mark.parametrize("load", [25, 45, 70, 80])
def test_the_bars_needed_pass_and_one_fewer_fail(make, load):
    def span(count):
        return make.line(spans=[make.reinforced(load_kn_m=load, top_bars=f"{count}-D13")])["spans"][0]

    count = int(span(1)["needed"]["top"]["steel"].split("-")[0])
    assert check_of(span(count), "long", "top")["ratio"] <= 1 < check_of(span(count - 1), "long", "top")["ratio"]


@pytest.mark.parametrize("load", [100, 170, 190])
def test_the_pitch_needed_passes_and_a_wider_one_fails(make, load):
    def span(pitch):
        return make.line(spans=[make.reinforced(1000, load_kn_m=load, stirrups=f"D10@{pitch}", hooked=True)])["spans"][
            0
        ]

    pitch = span(300)["needed"]["shear"]["pitch_mm"]
    assert check_of(span(pitch), "long", "shear")["ratio"] <= 1 < check_of(span(pitch + 10), "long", "shear")["ratio"]


def test_no_steel_mends_a_section_that_is_too_small(make):
    needed = make.line(spans=[make.reinforced(load_kn_m=300)])["spans"][0]["needed"]
    assert [needed[kind]["possible"] for kind in ("top", "bottom", "shear")] == [False, True, False]


def test_bars_under_the_least_amount_are_noted(make):
    assert "below_least_bars" in make.codes(spans=[make.reinforced(load_kn_m=17)])
    assert "below_least_bars" not in make.codes(spans=[make.reinforced(load_kn_m=13)])


def test_what_is_not_checked_does_not_pass(make):
    bare, reinforced = make.span(load_kn_m=1), make.reinforced(load_kn_m=1)
    verdicts = [make.json(spans=spans)["verdict"] for spans in ([bare], [bare, reinforced], [reinforced])]
    assert verdicts == ["review", "review", "pass"]


def test_too_few_cycles_cannot_pass_a_failing_beam(make):
    """After one cycle M at B is wL²/12 = 7.3, against Ma = 9.5; it converges to 11."""
    spans = [make.reinforced(load_kn_m=22, top_bars="2-D13")] * 2
    found = make.json(spans=spans, method="distribution", cycles=1)
    assert found["ratio"] < 1
    assert (found["verdict"], found["findings"][-1]["code"]) == ("review", "fails_when_exact")


def test_the_users_tables_count_and_are_listed(make, tmp_path):
    (tmp_path / "bar_steels.csv").write_text("id,long_n_mm2\nSD295,180\n", encoding="utf-8")
    result = make.check(tmp_path, spans=[make.reinforced(load_kn_m=10)])
    assert result.checks_frame().query("kind == 'top'").allowable_knm.item() == approx(126.7 * 180 * 385 / 1e6)
    assert [(item.row, item.value) for item in result.design_values if item.grade == "user"] == [("SD295", 180)]


@pytest.mark.parametrize("text", ["2-D13", "２－Ｄ１３", "2D13", "2本-d13", "2 × D13", "2ーD-13"])
def test_spellings_of_bars(text):
    assert MAIN_BARS.to_toml(MAIN_BARS.read(text)) == "2-D13"


@pytest.mark.parametrize("text", ["D10@200", "1-D10 @200", "Ｄ１０＠２００", "D10-@200mm"])
def test_spellings_of_stirrups(text):
    assert str(STIRRUPS.read(text)) == "1-D10@200"
