import hashlib
import random

import pytest

from genkai import House, InputError, check, load_house
from genkai.common.resources import TEMPLATES_DIR
from tests.houses import box, codes, diagnose, element, house, wall

GYPSUM = element("curve", "G", curve="gypsum", length_mm=910, position_mm=3000)
WIDE = {"safety_drift": "1/15", "justification": "a ductile frame"}


def test_pass_review_and_fail():
    assert diagnose(box()).verdict == "pass"
    assert diagnose(box(criteria={"safety_drift": "1/20"})).verdict == "review"
    assert diagnose(box(criteria=WIDE)).verdict == "pass"
    assert codes(diagnose(box(criteria=WIDE | {"safety_drift": "1/10"}))) == ["limit_beyond_practice"]
    assert diagnose(box(weight_kn=200)).verdict == "fail"


def test_the_margin_is_how_much_the_earthquake_could_grow():
    margin = diagnose(box(weight_kn=80)).directions["X"].safety.margin
    below, above = (
        diagnose(box(weight_kn=80, site={"zone_factor": margin * step, "soil_class": 2})) for step in (0.9999, 1.0001)
    )
    assert below.directions["X"].safety.response.drifts[0] <= 1 / 30
    assert (below.verdict, above.verdict) == ("review", "fail")  # so near its limit it needs p


def test_without_p_and_q_one_storey_loses_a_fifth():
    level = diagnose(box()).directions["X"].safety
    switched_off = diagnose(box(analysis={"use_pq": False})).directions["X"].safety
    assert level.margin_without_pq == pytest.approx(0.8 * level.margin)
    assert switched_off.margin == pytest.approx(0.8 * level.margin)


@pytest.mark.parametrize("site", [{"gs": 1.35}, {"gs": [1.5, 1.35], "gs_periods_s": [0.576, 0.64]}])
def test_a_given_gs_takes_the_place_of_the_soil_class(site):
    given = diagnose(box(site={"zone_factor": 1, "soil_class": 3, **site})).directions["X"].safety
    assert given.at_margin.period_s > 0.64
    assert given.margin == pytest.approx(
        diagnose(box(site={"zone_factor": 1, "soil_class": 1})).directions["X"].safety.margin
    )


def test_a_storey_with_no_strength_fails_with_that_reason():
    result = diagnose(house(wall(count=9)))
    level = result.to_dict()["directions"]["Y"]["safety"]
    assert (level["verdict"], level["margin"], level["response"]) == ("fail", 0, None)
    assert codes(result, "failure") == ["no_strength"]
    assert result.directions["X"].safety.verdict == "pass"


def test_a_house_that_p_delta_alone_brings_down():
    assert "no_stiffness" in codes(diagnose(house(element("long_tenon"), weight_kn=100)), "failure")


def test_an_upper_storey_that_governs_is_a_warning():
    storeys = [{"level": n, "height_mm": 2800, "weight_kn": 30} for n in (1, 2)]
    result = diagnose(house(wall("low", count=9), wall("high", storey=2, count=3), storeys=storeys))
    assert result.directions["X"].safety.governing_storey == 2
    assert "upper_storey_governs" in codes(result, "warning")


def test_a_pass_that_rests_on_estimates_is_a_warning():
    tenons = [
        element("long_tenon", f"T{axis}", axis, count=25, position_mm=at) for axis, at in (("X", 3000), ("Y", 2000))
    ]
    result = diagnose(box(*tenons, count=1, weight_kn=64))
    lowered = diagnose(box(*(item | {"factor": 0.75} for item in tenons), count=1, weight_kn=64))
    safety = result.directions["X"].safety
    assert (result.verdict, lowered.verdict, codes(result).count("rests_on_estimates")) == ("review", "fail", 2)
    assert safety.margin_with_lower_estimates == pytest.approx(lowered.directions["X"].safety.margin)
    assert 0.45 < safety.estimated_shares[0] < 0.55  # about 20 kN of tenons beside 20 kN of walls
    assert diagnose(box()).directions["X"].safety.estimated_shares == (0,)


def test_sliding_counts_the_weight_at_the_base():
    floor = [{"id": "F", "storey": 1, "part": "floor", "weight_kn": 110}]
    result = diagnose(box(base="stone"))
    assert result.sliding[0].resistance_kn == pytest.approx(0.4 * 60)
    assert result.sliding[0].base_shear_kn == result.directions["X"].safety.response.base_shear_kn
    assert codes(result) == ["sliding"] * 2
    assert diagnose(box(base="stone", loads=floor)).verdict == "pass"
    assert diagnose(box(base="sill")).sliding == ()


def test_a_brittle_element():
    # Gypsum board holds 3.05 kN at 1/30 and 0.96 at 1/20, against its peak of 3.56 at the standard drifts.
    assert codes(diagnose(box(GYPSUM, weight_kn=80, criteria=WIDE))) == []
    result = diagnose(box(GYPSUM, weight_kn=135, criteria=WIDE))
    assert result.directions["X"].safety.reached_drifts[0] > 1 / 20
    assert [item.subject for item in result.findings if item.code == "brittle_element"] == ["G"]


def test_answers():
    thin = [wall(name, thickness_mm=40, factor=0.5, position_mm=3000) for name in ("A", "B")]
    answer = {"code": "thin_wall", "reason": "tested"}
    both = diagnose(box(*thin, answers=[answer | {"element": ["A", "B"]}]))
    assert (both.verdict, [item.answer for item in both.findings]) == ("pass", ["tested"] * 2)
    assert diagnose(box(*thin, answers=[answer | {"element": "A"}])).verdict == "review"
    unnamed = diagnose(box(*thin, answers=[answer]))
    assert (unnamed.verdict, codes(unnamed, "note")) == ("review", ["answer_unmatched"])
    one_way = diagnose(box(base="stone", answers=[{"code": "sliding", "direction": "X", "reason": "wide stones"}]))
    assert [item.is_open for item in one_way.findings] == [False, True]


def test_a_failure_cannot_be_answered():
    result = diagnose(box(weight_kn=200, answers=[{"code": "safety_limit_exceeded", "reason": "please"}]))
    assert (result.verdict, codes(result, "note")) == ("fail", ["answer_to_failure"])


def test_element_order_changes_nothing():
    machiya = load_house(TEMPLATES_DIR / "machiya.toml")
    shuffled = machiya.model_copy(
        update={"elements": tuple(random.Random(1).sample(machiya.elements, len(machiya.elements)))}
    )
    before, after = check(machiya), check(shuffled)
    numbers = ["drift", "margin", "estimated_share"]
    assert after.summary_frame()[numbers].to_numpy() == pytest.approx(
        before.summary_frame()[numbers].to_numpy(), nan_ok=True
    )
    assert sorted(item.text("en") for item in after.findings) == sorted(item.text("en") for item in before.findings)


def test_the_step_table_follows_the_leading_storey():
    steps = check(load_house(TEMPLATES_DIR / "machiya.toml")).directions["Y"].steps
    assert [1 / max(step.drifts) for step in steps] == pytest.approx([480, 240, 120, 90, 60, 45, 30, 20, 15, 10])


def test_data_frames():
    result = diagnose(box(criteria={"safety_drift": "1/20"}))
    assert result.elements_frame()["1/90"].tolist() == pytest.approx([3 * 96 * 1.82 * 0.06] * 4)
    assert result.curves_frame().query("direction == 'Y'")["shear_kn"].max() == pytest.approx(6 * 98 * 1.82 * 0.06)
    assert result.findings_frame("en")["code"].tolist() == ["limit_not_justified"]


def test_all_that_a_diagnosis_lacks_is_told_at_once():
    with pytest.raises(InputError) as raised:
        check(House())
    assert [item.where.key for item in raised.value.problems] == [
        "site.zone_factor",
        "site.soil_class",
        "elements",
        "storeys",
    ]


def test_only_the_file_as_it_was_read_has_its_hash():
    path = TEMPLATES_DIR / "minka.toml"
    minka = load_house(path)
    assert check(minka).house.origin.sha256 == hashlib.sha256(path.read_bytes()).hexdigest()
    assert check(minka.model_copy(update={"base": "sill"})).house.origin.sha256 == ""
