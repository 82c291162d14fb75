"""The retrofitted house, and what is said of its measures."""

import pytest

import genkai
from genkai.common.resources import TEMPLATES_DIR
from genkai.house.candidates import CANDIDATES
from genkai.studies.retrofit.applying import retrofitted
from genkai.studies.retrofit.effects import linearise
from genkai.studies.retrofit.judge import Judge
from genkai.studies.retrofit.measures import read_brief
from genkai.studies.retrofit.review import measure_findings
from tests.houses import box, element, hanging_wall, wall

ROOF = {"id": "R", "storey": 1, "part": "roof", "unit_weight_n_m2": 1000, "area_m2": 50, "centre_mm": [2000, 3000]}
ITEMISED = {"storeys": [{"level": 1, "height_mm": 2870}], "loads": [ROOF]}
LIGHT = {"id": "L", "type": "load", "storey": 1, "part": "roof", "weight_kn": 20, "replaces": "R", "cost": 1}


@pytest.fixture
def apply(tmp_path):
    """Takes every candidate in full, and reads the house back from its file."""

    def run(house):
        house = genkai.House(**house) if isinstance(house, dict) else house
        brief = read_brief(house, genkai.load_tables())
        effects = linearise(brief)
        chosen = list(zip(brief.measures, effects.options.most.tolist(), strict=True))
        genkai.save_house(retrofitted(brief, chosen), tmp_path / "after.toml", overwrite=True)
        written = genkai.load_house(tmp_path / "after.toml")
        after = genkai.check(written)
        judge, row = Judge(effects, brief.prepared, 1), effects.options.most[None]
        assert judge(row).margins[0] == pytest.approx(after.margin, rel=1e-7)
        if twist := after.twist(1, "X").elastic:
            total, first, _ = judge.elastic_moments(row, "X")[:, 0, 0]
            assert abs(first / total) == pytest.approx(twist.eccentricity_mm, abs=1e-4)
        return written, after, [item.code for item in measure_findings(brief, chosen, genkai.check(house), after)]

    return run


def test_typed_weights_and_centres_move_with_the_measures(apply):
    new = wall("N", position_mm=6000, count=2, added_weight_kn=6, cost=1)
    house, after, _ = apply(box(count=3, candidates=[new], zones=[{"id": "A", "weights_kn": [60]}]))
    assert (house.storeys[0].weight_kn, house.zones[0].weights_kn) == (66, (66,))
    assert house.storeys[0].centre_mm == pytest.approx((2000, (60 * 3000 + 6 * 6000) / 66))
    assert (house.loads, house.candidates) == ((), ())
    assert after.margin > 1


def test_a_wall_between_a_typed_and_an_itemised_storey_is_split(apply):
    storeys = [{"level": 1, "height_mm": 2800, "weight_kn": 40}, {"level": 2, "height_mm": 2800}]
    new = wall("N", storey=2, added_weight_kn=6, cost=1)
    content = box(wall("U", "Y", storey=2), storeys=storeys, loads=[ROOF | {"storey": 2}], candidates=[new])
    _, after, _ = apply(content)
    assert after.weights.lumped_kn == pytest.approx((43, 53))
    assert "loads_not_used" not in [item.code for item in after.findings]


def test_a_lighter_roof_keeps_the_place_of_the_old_one(apply):
    house, after, codes = apply(box(candidates=[LIGHT], **ITEMISED))
    assert [(load.id, load.centre_mm) for load in house.loads] == [("L", (2000, 3000))]
    assert (after.weights.lumped_kn, codes) == ((20,), [])


def test_a_replaced_load_is_deducted_from_a_typed_weight(apply):
    _, after, codes = apply(box(candidates=[LIGHT], loads=[ROOF]))
    assert (after.weights.lumped_kn, codes) == ((30,), ["typed_weight_changed"])


def test_an_element_is_replaced_one_for_one_and_its_id_is_not_reused(apply):
    repairs = [wall("X0", position_mm=0, thickness_mm=90, count=2, replaces="X0", cost=1)]
    repairs += [wall("all", "Y", position_mm=0, count=9, replaces="Y-1000", cost=1)]
    house, _, _ = apply(box(candidates=repairs))
    assert {item.id: item.count for item in house.elements} == {"X0": 1, "X6000": 3, "Y5000": 3, "X0+": 2, "all": 3}


def test_a_thicker_column_is_the_plan_where_only_a_column_breaks():
    sizes = {"length_mm": 2730, "wall_height_mm": 900, "position_mm": 3000, "axial_kn": 110}
    thick = hanging_wall("T", column_width_mm=180, replaces="S", cost=7, **sizes)
    result = genkai.plan_retrofit(genkai.House(**box(hanging_wall(column_width_mm=90, **sizes), candidates=[thick])))
    assert result.before.directions["X"].safety.margin_without_columns > 1
    assert (result.before.verdict, [plan.picks for plan in result.plans]) == ("fail", [{"T": 1}])


@pytest.mark.parametrize(
    ("replaces", "source", "codes"), [(False, "both", []), (True, "loads", ["framing_written_out"])]
)
def test_framing_is_counted_once(apply, replaces, source, codes):
    minka = genkai.load_house(TEMPLATES_DIR / "minka.toml")
    before = genkai.check(minka)
    zone = minka.zones[0].id
    old = next(item for item in before.weights.items if item.load not in minka.loads and item.load.part == "roof")
    column = next(member for member in minka.members if member.kind == "column")
    candidates = [hanging_wall("new", position_mm=0, zone=zone, member=column.id, added_weight_kn=4, cost=1)]
    candidates += [LIGHT | {"replaces": [old.load.id], "weight_kn": 1, "zone": dict(old.load.zone)}] * replaces
    rows = tuple(CANDIDATES.model_for(row)(**row) for row in candidates)
    house, after, found = apply(minka.model_copy(update={"candidates": rows}))
    assert after.weights.total_kn == pytest.approx(before.weights.total_kn + 4 + (1 - old.weight_kn) * replaces)
    assert (house.analysis.weights_from, house.members) == (source, minka.members)
    assert house.elements[-1].member == column.id
    assert [code for code in found if not code.startswith("axial")] == codes


SNOWY = {"zone_factor": 1, "soil_class": 2, "heavy_snow": True, "snow_depth_cm": 100, "snow_unit_weight_n_m2_cm": 30}
ROCKING = element("rocking_column", position_mm=0, column_width_mm=300, axial_kn=9)


def panel(curve, **keys):
    return element("curve", "N", curve=curve, length_mm=910, cost=1, **{"position_mm": 0, "added_weight_kn": 0} | keys)


@pytest.mark.parametrize(
    ("content", "codes"),
    [
        (box(candidates=[panel("gypsum")], criteria={"safety_drift": "1/20"}), ["measure_brittle"]),
        (box(candidates=[panel("mud_panel")], criteria={"safety_drift": "1/20"}), []),
        (box(candidates=[panel("mud_panel", position_mm=None)]), ["measure_unplaced"]),
        (box(candidates=[panel("mud_panel", added_weight_kn=None)]), ["no_added_weight"]),
        (box(candidates=[panel("mud_panel", position_mm=5.46)]), ["position_in_metres"]),
        (box(candidates=[LIGHT], site=SNOWY, **ITEMISED), ["snow_dropped"]),
        (box(ROCKING, candidates=[LIGHT], **ITEMISED), ["axial_now_less"]),
        (box(hanging_wall(position_mm=0), candidates=[LIGHT | {"weight_kn": 70}], **ITEMISED), ["axial_now_more"]),
    ],
)
def test_cautions(apply, content, codes):
    assert apply(content)[2] == codes


def test_the_retrofitted_house_does_not_keep_the_hash_of_the_old_file(toml_file):
    house = genkai.load_house(toml_file(box(count=1, candidates=[wall("N", cost=1)])))
    brief = read_brief(house, genkai.load_tables())
    assert house.origin.sha256
    assert retrofitted(brief, [(brief.measures[0], 1)]).origin.sha256 == ""


@pytest.mark.parametrize(
    ("axial", "new_roof", "expected"),
    [(9, 20, 9 * 20 / 50), (9, 70, 9), (60, 20, 60 - 30), (9, 0, 0)],
    ids=["as the roof", "no credit", "no more than the roof sheds", "all"],
)
def test_a_rocking_column_loses_load_with_the_roof(apply, axial, new_roof, expected):
    column = ROCKING | {"id": "K", "axial_kn": axial}
    added = column | {"id": "N", "direction": "Y", "cost": 1}
    loads = [ROOF, ROOF | {"id": "C", "part": "ceiling"}]
    content = box(column, candidates=[LIGHT | {"weight_kn": new_roof}, added], **ITEMISED | {"loads": loads})
    house, _, _ = apply(content)
    assert [item.axial_kn for item in house.elements if item.id in "KN"] == pytest.approx([expected] * 2)


def test_a_lighter_roof_does_not_pass_on_the_rocking_strength_of_the_heavy_one():
    def hut(roof_kn, axial_kn, **more):
        columns = [
            element("rocking_column", name, name, column_width_mm=300, axial_kn=axial_kn, count=4) for name in "XY"
        ]
        loads = [{"id": "R", "storey": 1, "part": "roof", "weight_kn": roof_kn}]
        return genkai.House(**box(**ITEMISED | {"loads": loads}, **more) | {"elements": columns})

    assert genkai.check(hut(8, 50)).margin > 1 > genkai.check(hut(8, 2)).margin
    assert genkai.plan_retrofit(hut(200, 50, candidates=[LIGHT | {"weight_kn": 8}])).status == "none_exists"


def test_a_column_that_names_a_member_is_relieved_too(cli, tmp_path):
    minka = genkai.load_house(TEMPLATES_DIR / "minka.toml")
    before = genkai.check(minka)
    old = max((item for item in before.weights.items if item.load.part == "roof"), key=lambda item: item.weight_kn)
    row = LIGHT | {"replaces": [old.load.id], "weight_kn": old.weight_kn * 0.6, "zone": dict(old.load.zone)}
    row["storey"] = old.load.storey
    source, target, report = (tmp_path / name for name in ("minka.toml", "after.xlsx", "report.xlsx"))
    genkai.save_house(minka.model_copy(update={"candidates": (CANDIDATES.model_for(row)(**row),)}), source)
    run = cli("retrofit", source, "--json", "--margin", before.margin + 0.001, "--apply", target, "--report", report)
    assert (run.status, run.json["plans"][0]["picks"], report.exists()) == (0, {"L": 1}, True)
    was, now = (
        [item.axial_kn for item in result.house.elements if item.type == "rocking_column"]
        for result in (before, genkai.check(genkai.load_house(target)))
    )
    share = min(0.4, 0.4 * old.weight_kn / min(was))
    assert now == pytest.approx([force * (1 - share) for force in was])
