"""A building's measures: where they go, what they cost, and the file that they leave."""

import json
import math

import openpyxl
import pytest

from genkai import House, InputError, check, load_house, load_tables, plan_retrofit, save_house
from genkai.building.plan import plan_of
from genkai.common.resources import TEMPLATES_DIR
from genkai.studies.retrofit import pictures, wording, workbook
from genkai.studies.retrofit.applying import retrofitted
from genkai.studies.retrofit.measures import read_brief
from tests.buildings import ROOF, bay, building, column, floor, ring
from tests.studies.retrofit.test_building_search import METAL, MUD, PANEL, SISTER, hut, tangled

FRONT = bay("Y1", "X1 X2 X3 X4", hanging_mm=1500)


def open_fronted(*measures, front=(FRONT,), **tables):
    return building(*front, *ring()[1:], measures=list(measures), **tables)


def offered(content):
    return {item.candidate.id: item for item in read_brief(House(**content), load_tables()).measures}


def applied(content, *picks):
    brief = read_brief(House(**content), load_tables())
    chosen = [(item, 1) for item in brief.measures if item.candidate.id in picks]
    assert len(chosen) == len(picks)
    return retrofitted(brief, chosen)


def test_a_wall_goes_into_each_bay_without_strength_that_is_not_kept():
    fills = [{"id": "door", "keep": True}, {"id": "boards", "wall": "light", "unit_weight_n_m2": 100}]
    front = [bay("Y1", "X1 X2 X3 X4", fills=["door", "boards", "mud"]), bay("X2", "Y1 Y2 Y3", fills=["open", "-"])]
    found = offered(open_fronted(PANEL, MUD | {"lines": ["X2"], "cost": 7}, front=front, fills=fills))
    costs = {name: item.candidate.cost for name, item in found.items()}
    assert costs == {"panel@1F/Y1/X2-X3": 236_600, "panel@1F/X2/Y1-Y2": 236_600, "mud@1F/X2/Y1-Y2": 218_407}
    assert found["mud@1F/X2/Y1-Y2"].candidate.excludes == ("panel@1F/X2/Y1-Y2",)
    assert found["panel@1F/Y1/X2-X3"].weight_change_kn == pytest.approx(1.82 * 3 * (0.3 - 0.1))


def test_a_roof_is_priced_by_its_slope_and_not_offered_its_own_roofing():
    same = {"id": "same", "roof_specs": ["tile"], "cost": 1}
    content = open_fronted(METAL, same, roofs=[ROOF | {"eaves_mm": 500}])
    (roof,) = offered(content).values()
    assert roof.candidate.id == "metal@1F/roof/X1-Y1~X4-Y3"
    assert roof.candidate.cost == round(6.46 * 4.64 * math.hypot(1, 0.4) * 12_000)
    assert [item.subject for item in plan_retrofit(House(**content)).findings if "place" in item.code] == ["same"]


def test_a_larger_column_is_offered_only_where_one_can_break():
    content = open_fronted(SISTER, usual={"column_mm": 105}, columns=[column("X4-Y1", width_mm=200)])
    assert set(offered(content)) == {f"sister@1F/X{at}-Y1" for at in (1, 2, 3)}


@pytest.mark.parametrize(
    ("measure", "key", "code"),
    [
        (PANEL | {"wall": "mud_pannel"}, "wall", "unknown"),
        (PANEL | {"wall": "間仕切"}, "wall", "wall_without_strength"),
        (PANEL | {"wall": "plywood", "faces": 1}, "faces", ""),
        (PANEL | {"lines": ["Y9"]}, "lines", "unknown_line"),
        (PANEL | {"lines": [1820]}, "lines", "line_without_axis"),
        (PANEL | {"specs": ["tile"]}, "specs", "spec_elsewhere"),
        (METAL | {"roof_specs": ["tatami"]}, "roof_specs", "spec_elsewhere"),
        (METAL | {"roof_specs": ["purlins_2m"]}, "roof_specs", "no_roofing"),
        (METAL | {"roof_specs": ["thatch"]}, "roof_specs", ""),
    ],
)
def test_a_bad_measure_is_told_once_at_its_cell(measure, key, code):
    with pytest.raises(InputError) as raised:
        plan_retrofit(House(**open_fronted(MUD, measure)))
    (found,) = raised.value.problems
    assert found.where.key == f"measures[2].{key}"
    assert found.code.startswith(code)


def test_a_typed_candidate_competes_but_replaces_nothing_of_the_building():
    frame = {"id": "K", "type": "curve", "curve": "mud_panel", "storey": 1, "direction": "X", "position_mm": 0}
    frame |= {"length_mm": 3640, "added_weight_kn": 2, "cost": 1000}
    best = plan_retrofit(House(**open_fronted(PANEL, candidates=[frame]))).plans[0]
    assert "K" in best.picks
    assert [load.id for load in best.house.loads] == ["K"]
    with pytest.raises(InputError, match="genkai expand"):
        plan_retrofit(House(**open_fronted(candidates=[frame | {"replaces": ["1F/Y1/X1-X2/hanging"]}])))


def test_only_the_picked_part_of_a_cut_bay_in_one_storey_changes():
    front = bay("Y1", "X4 X1", hanging_mm=600, rails=2, decay="partial", factor=0.8, memo="shop") | {"storey": [1, 2]}
    rest, free = [*ring()[1:], *ring(2)[1:]], [column("X2+455-Y1") | {"storey": [1, 2]}]
    content = building(front, *rest, storeys=2, floors=[floor()], columns=free, measures=[PANEL])
    house = applied(content, "panel@1F/Y1/X1-X2+455")
    upper, lower, new, *others = house.bays
    assert others == list(House(**content).bays[1:])
    assert (upper.storey, upper.stops, upper.fills) == ((2,), ("X4", "X1"), None)
    assert (lower.stops, lower.fills, lower.memo) == (("X4", "X2+455", "X1"), ("open", "-"), "shop")
    assert (new.wall, new.hanging_mm, new.rails, new.factor, new.decay) == ("mud_panel", None, 0, 1, "partial")
    assert not house.measures
    assert list(plan_of(check(house).house).columns) == list(plan_of(check(House(**content)).house).columns)


def test_a_through_column_grows_in_the_one_storey_and_keeps_its_other_keys():
    named = column("X1-Y1 X4-Y1", width_mm=105, through=True, species="ひのき", decay="partial")
    content = building(FRONT, *ring()[1:], *ring(2), storeys=2, floors=[floor()], columns=[named], measures=[SISTER])
    columns = plan_of(check(applied(content, "sister@1F/X1-Y1")).house).columns
    found = [columns[name] for name in ("1F/X1-Y1", "2F/X1-Y1", "1F/X4-Y1")]
    assert [(item.width_mm, item.depth_mm) for item in found] == [(210, 210), (105, 105), (105, 105)]
    assert {(item.species, item.is_through) for item in found} == {("ひのき", True)}
    assert found[0].decay == "partial"


@pytest.mark.parametrize(("seed", "suffix"), [(1, "xlsx"), (3, "toml"), (6, "xlsx"), (7, "toml")])
def test_the_written_building_checks_as_the_plan_did(tmp_path, seed, suffix):
    brief = read_brief(tangled(seed), load_tables())
    chosen = {item.work.before if item.work else item: (item, 1) for item in brief.measures[::2]}
    house = retrofitted(brief, list(chosen.values()))
    save_house(house, path := tmp_path / f"after.{suffix}")
    written, planned = (check(one).to_dict() for one in (load_house(path), house))
    assert [item["code"] for item in written.pop("findings")] == [item["code"] for item in planned.pop("findings")]
    assert written == planned


def test_an_answer_is_narrowed_to_what_it_was_given_for():
    content = hut(0) | {
        "answers": [{"code": "column_decayed", "element": ["1F/X2-Y2", "1F/X3-Y2"], "reason": "to be spliced"}]
    }
    content["columns"] = [column("X2-Y2", decay="severe")]
    (answer,) = plan_retrofit(House(**content)).plans[0].house.answers
    assert answer.element == ("1F/X2-Y2",)


@pytest.fixture(scope="module")
def townhouse():
    return plan_retrofit(load_house(TEMPLATES_DIR / "townhouse.toml"), time_limit_s=600)


def test_the_townhouse_has_a_proved_plan_and_a_pass_that_keep_its_passage(townhouse):
    assert (townhouse.before.verdict, townhouse.status, townhouse.cheapest_pass_proved) == ("fail", "optimal", True)
    assert check(townhouse.cheapest_pass.house).verdict == "pass"
    assert not any("1F" in pick and "X1-X2" in pick for plan in townhouse.offered for pick in plan.picks)
    shown = json.loads(json.dumps(townhouse.to_dict("ja")))["cheapest_pass"]
    assert shown["costs_once"] == {"屋根の軽量化": 400_000}
    assert shown["cost"] == sum(work["cost"] for work in shown["works"]) + 400_000
    assert shown["works"][0]["place"] == "1階 Y1通り X3〜X4"


def test_the_report_and_the_pictures_show_each_measure(townhouse, tmp_path):
    plan, number = townhouse.cheapest_pass, len(townhouse.offered)
    drawings = pictures.drawings(townhouse, "en", number)
    ground = drawings["retrofit_plan_1"].svg()
    walls = [measure for measure, _ in plan.measures if measure.work.row.wall and measure.work.before.storey == 1]
    assert ground.count("①") == len(walls) + 1  # and the legend
    assert ">Before<" in ground and ">After<" in ground and "NG1" in ground
    assert "②" in drawings["retrofit_plan_2"].svg()
    assert "①" in drawings["retrofit_elevation_Y1"].svg()
    workbook.write_report(townhouse, tmp_path / "plan.xlsx", "en", number)
    book = openpyxl.load_workbook(tmp_path / "plan.xlsx", data_only=True)
    places = {wording.place(measure, "en") for measure, _ in plan.measures}
    for sheet in (book["Measures"], book["Plans"]):
        assert {*places, "Paid once", plan.cost} <= {cell for row in sheet.values for cell in row}


def test_a_plan_lists_and_writes_the_fixings_of_its_new_walls(cli, toml_file, tmp_path):
    """Y3's columns pull out already, and are fixed with the rest."""
    measure = {"id": "panel", "wall": "mud_panel", "unit_weight_n_m2": 300, "cost": 1000, "lines": ["Y1"]}
    front = bay("Y1", "X1 X2 X3 X4", fills=["open"])
    back = bay("Y3", "X1 X2 X3 X4", fills=["mud", "open", "open"])
    columns = [column("X1-Y1 X4-Y1 X1-Y3", fixing="ろ")]
    path = toml_file(building(front, back, *ring()[2:], columns=columns, measures=[measure]))
    plan = cli("retrofit", path, "--json", "--apply", tmp_path / "after.toml").json["plans"][0]
    needed = {one["id"]: one["needed_fixing"] for one in plan["fixings"]}
    ends = {f"1F/{stop}-Y1" for pick in plan["picks"] for stop in pick.rpartition("/")[2].split("-")}
    after = {one["id"]: one for one in cli("check", tmp_path / "after.toml", "--json").json["uplift"]}
    assert ends and set(needed) >= {"1F/X1-Y3", *ends}
    assert {name: after[name]["fixing"] for name in needed} == needed
    assert all(one["tension_kn"] <= one["capacity_kn"] for one in after.values())
    assert "Fixings that this plan needs" in cli("retrofit", path, "--lang", "en").out


def test_no_measure_is_bought_for_the_sake_of_fixings():
    measure = {"id": "metal", "roof_specs": ["sheet_metal"], "cost": 1000}
    result = plan_retrofit(House(**building(*ring(), measures=[measure])))
    assert (result.status, result.plans[0].diagnosis.verdict, result.plans[0].fixings) == ("already_good", "review", ())
    assert (result.cheapest_pass, result.cheapest_pass_proved) == (None, True)


def test_what_the_wind_lacks_is_counted_in_panels():
    """At 1/60 a mud wall peaks at 98 kN/m², and a panel reaches its 12 kN."""
    sides = [bay(line, "Y1 Y2 Y3", fills=["mud", "open"]) for line in ("X1", "X4")]
    site = {"zone_factor": 0.7, "soil_class": 1, "wind_speed_m_s": 46}
    roofs = [ROOF | {"slope": "10/10", "specs": ["sheet_metal"]}]
    result = plan_retrofit(House(**building(*ring()[:2], *sides, site=site, roofs=roofs, analysis={"p_delta": False})))
    wind, lack = result.before.wind.checks[1], result.shortfall[1]
    assert result.before.margin > 1
    assert lack.shear_kn == pytest.approx(wind.extreme_kn - 2 * 98 * 1.82 * 0.06, abs=0.1)
