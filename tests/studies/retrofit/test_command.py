"""genkai retrofit as a user meets it."""

from pathlib import Path

import openpyxl
import pytest

import genkai
from genkai.common.resources import TEMPLATES_DIR
from genkai.studies.retrofit.search import Search
from tests.houses import box, element, wall
from tests.studies.retrofit.problems import brute_force

FROZEN = Path(__file__).parents[2] / "frozen" / "format1"
HUT = FROZEN / "candidates.toml"
ROOF = {"id": "R", "storey": 1, "part": "roof", "weight_kn": 70}
LOAD = {"id": "N", "type": "load", "storey": 1, "part": "roof", "cost": 1}


def test_the_machiya_passes_after_its_retrofit(cli, tmp_path):
    run = cli("retrofit", TEMPLATES_DIR / "machiya.toml", "--json", "--strict", "--apply", tmp_path / "after.xlsx")
    plans = run.json["plans"]
    assert (run.status, run.json["optimal"], run.json["before"]["verdict"], len(plans)) == (0, True, "fail", 5)
    assert [plan["cost"] for plan in plans] == sorted(plan["cost"] for plan in plans)
    after = cli("check", tmp_path / "after.xlsx", "--json").json
    assert (after["verdict"], after["margin"]) == ("pass", pytest.approx(plans[0]["margin"]))
    assert set(plans[0]["picks"]) < {item["id"] for item in after["elements"]}


def test_an_element_with_a_cost_is_a_candidate(cli, toml_file):
    candidates = [wall("near", count=5, cost=3), wall("far", "Y", count=5, cost=2), wall("dear", cost=100)]
    content = box(count=1, candidates=candidates, storeys=[{"level": 1, "height_mm": 2870, "weight_kn": 40}])
    found = cli("retrofit", toml_file(content), "--json").json
    assert found["optimal"] is True
    cheapest = found["plans"][0]
    assert cheapest["cost"] == brute_force(content) == 3 * cheapest["picks"]["near"] + 2 * cheapest["picks"]["far"]
    assert set(cheapest["picks"]) == {"near", "far"}


def test_costs_in_yen_are_read_and_mixed_units_are_noticed(tmp_path, toml_file):
    rows = 'ID,種類,階,方向,壁長,厚さ,費用（万円）\nA,土塗り壁,1,X,1820,60,42\nB,土塗り壁,1,X,1820,60,"380,000円"\n'
    (tmp_path / "more.csv").write_text(rows, encoding="cp932")
    typed = [wall("C", cost="￥250,000"), wall("D", cost=38), wall("E", length_mm=500, cost=90)]
    house = genkai.load_house(toml_file(box(candidates=typed, csv={"candidates": "more.csv"})))
    assert [item.cost for item in house.candidates] == [250_000, 38, 90, 420_000, 380_000]
    found = {(item.code, item.subject) for item in genkai.plan_retrofit(house).findings}
    assert found >= {("costs_far_apart", "D"), ("candidate_gives_nothing", "E")}


def test_the_frozen_candidates_open_whole():
    from_toml, from_book = (genkai.load_house(FROZEN / f"candidates.{kind}") for kind in ("toml", "xlsx"))
    assert from_toml.candidates == from_book.candidates
    assert len({item.type for item in from_book.candidates}) == 8
    panel = from_book.candidates[1]
    assert (panel.cost, panel.count, panel.added_weight_kn, panel.excludes) == (18.5, 3, 1.2, ("K3", "K4"))
    result = genkai.plan_retrofit(from_book)
    assert result.optimal
    assert result.plans_frame().groupby("plan")["cost"].sum().tolist() == [plan.cost for plan in result.plans]
    assert result.frontier_frame().query("good")["cost"].min() == result.plans[0].cost
    assert result.shortfall_frame()["panels"].tolist() == [item.panels for item in result.shortfall]


@pytest.mark.parametrize(
    ("candidate", "key", "words"),
    [
        (wall("N", cost=-1), "cost", "negative"),
        (wall("N"), "cost", "missing"),
        ({"id": "N", "storey": 1, "cost": 1}, "type", "missing"),
        (wall("N", cost=1, replaces="X00"), "replaces", "X0, X6000"),
        (wall("N", cost=1, replaces="Y5000"), "replaces", "another storey or direction"),
        (wall("N", cost=1, excludes="M"), "excludes", "no candidate"),
        (wall("N", cost=1, excludes="N"), "excludes", "own id"),
        (wall("N", cost=1, storey=2), "storey", "not among the storeys"),
        (wall("N", cost=1, thickness_mm=30), "thickness_mm", "factor"),
        (wall("N", cost=1, centre_mm=[0, 0]), "centre_mm", "added_weight_kn"),
        (element("curve", "N", cost=1, curve="mud_pannel"), "curve", "mud_panel"),
        (LOAD | {"weight_kn": 5, "replaces": "X0"}, "replaces", "no load"),
        (LOAD | {"weight_kn": 5, "count": 2}, "count", "once"),
        (LOAD | {"weight_kn": 5, "replaces": "R"}, "replaces", "70.0 kN"),
        (LOAD | {"spec": "tiel", "area_m2": 5}, "spec", "tile"),
    ],
)
def test_a_bad_candidate_is_named(cli, toml_file, candidate, key, words):
    run = cli("retrofit", toml_file(box(candidates=[candidate], loads=[ROOF])), "--lang", "en")
    assert (run.status, run.out) == (2, "")
    assert f"candidates[1](N).{key}" in run.err
    assert words in run.err


@pytest.mark.parametrize(
    "option", [("--margin", 0.9), ("--margin", "nan"), ("--plans", 0), ("--time-limit", 0), ("--choose", 6)]
)
def test_a_bad_option_is_named(cli, option):
    run = cli("retrofit", HUT, *option)
    assert run.status == 2
    assert option[0] in run.err


def test_apply_overwrites_no_input_and_nothing_else_unasked(cli, tmp_path):
    source, target = tmp_path / "hut.toml", tmp_path / "after.toml"
    source.write_bytes(HUT.read_bytes())
    target.write_text("mine")
    assert cli("retrofit", source, "--apply", source, "--force").status == 2
    assert cli("retrofit", source, "--apply", target).status == 2
    assert cli("retrofit", source, "--apply", tmp_path / "a.xlsx", "--report", tmp_path / "a.xlsx").status == 2
    assert (source.read_bytes(), target.read_text()) == (HUT.read_bytes(), "mine")
    second = cli("retrofit", source, "--apply", target, "--force", "--choose", 2, "--json").json["plans"][1]
    assert genkai.check(genkai.load_house(target)).margin == pytest.approx(second["margin"])


def test_with_no_good_plan_nothing_is_applied(cli, tmp_path):
    run = cli("retrofit", HUT, "--margin", 9, "--apply", tmp_path / "after.toml", "--json")
    assert (run.status, run.json["plans"], run.json["optimal"], list(tmp_path.iterdir())) == (0, [], False, [])
    assert {item["code"] for item in run.json["best_attempt"]["obstacles"]} >= {"margin_short"}
    assert cli("retrofit", HUT, "--margin", 9, "--strict").status == 1


def test_ctrl_c_prints_what_there_is(cli, monkeypatch):
    def find(search):
        next(search.breeder.steps())
        raise KeyboardInterrupt

    monkeypatch.setattr(Search, "_find", find)
    run = cli("retrofit", HUT, "--lang", "en")
    assert run.status == 130
    assert "not proved cheapest" in run.out
    assert "interrupted" in run.out


@pytest.mark.parametrize(("lang", "margin"), [("ja", 1), ("en", 9)])
def test_the_report_and_the_pictures(cli, tmp_path, lang, margin):
    source = tmp_path / "hut.toml"
    source.write_text(HUT.read_text(encoding="utf-8").replace('"K1"', '"=K1"'), encoding="utf-8")
    report, pictures = tmp_path / "report.xlsx", ("--plot", tmp_path) * (margin == 1)
    found = cli("retrofit", source, "--margin", margin, "--report", report, "--json", "--lang", lang, *pictures).json
    plan = found["best_attempt"] or found["plans"][0]
    stored, live = (openpyxl.load_workbook(report, data_only=flag).worksheets[2] for flag in (True, False))
    total = next(cell for cell in live["G"] if str(cell.value).startswith("=SUM("))
    assert stored[total.coordinate].value == plan["cost"]
    assert (
        sum(live[f"E{cell.row}"].value * live[f"F{cell.row}"].value for (cell,) in live[total.value[5:-1]])
        == plan["cost"]
    )
    assert [cell.data_type for cell in live["A"] if str(cell.value).endswith("=K1")] == ["s"] * ("=K1" in plan["picks"])
    names = {"retrofit_plan_1", "retrofit_curves", "retrofit_cost"} if pictures else set()
    assert {path.stem for path in tmp_path.glob("*.png")} == names
