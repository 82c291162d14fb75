"""genkai sensitivity, as a user runs it."""

import openpyxl
import pytest

from genkai import House, load_house, load_tables, save_house
from genkai.house.spreads import Spreads
from genkai.studies.sensitivity.batch import Batch
from tests.houses import box
from tests.studies.sensitivity.studies import elastic, study

NAMES = "height_1_up height_1_down weight_up weight_down mud_thinner strength_down estimates_down no_short_walls"


def test_json(cli, toml_file):
    path = toml_file(elastic(115))  # margin 1.17
    ja, en = (
        cli("sensitivity", path, "--samples", 200, "--seed", 5, "--json", "--lang", lang) for lang in ("ja", "en")
    )
    assert (ja.status, ja.err) == (0, "")
    assert [item["name"] for item in ja.json["cases"]] == [*NAMES.split(), "worse_soil", "no_pq", "mud_2019"]
    assert [item["name"] for item in en.json["cases"]] == [item["name"] for item in ja.json["cases"]]
    assert (ja.json["cases"][2]["label"], en.json["cases"][2]["label"]) == ("重量 +10%", "Weights +10%")
    assert ja.json["overturned_by"] == ["strength_down", "no_pq"]
    assert [item["name"] for item in ja.json["cases"] if item["verdict"] == "fail"] == ["strength_down", "no_pq"]
    low, high = ja.json["confidence_interval"]
    assert low < ja.json["pass_probability"] == ja.json["passed"] / ja.json["samples"] < high
    assert en.json == study(elastic(115), samples=200, seed=5).to_dict("en")


def test_the_terminal_says_first_what_overturns_and_what_to_survey(cli, toml_file):
    out = cli("sensitivity", toml_file(elastic(115)), "--samples", 200, "--lang", "en").out
    first, second, third, *_ = out.splitlines()
    assert "overturned by 2 of 7 cases" in first and "Strengths -20%: fail" in second and "decay" in third
    assert "no probability of collapse" in out and "leaves out failure by twist" in out


def test_strict_needs_a_pass_that_no_case_overturns(cli, toml_file):
    def run(weight_kn):
        content = box(weight_kn=weight_kn, analysis={"use_pq": False})
        result = cli("sensitivity", toml_file(content), "--samples", 1, "--strict", "--json")
        return result.json["verdict"], bool(result.json["overturned_by"]), result.status

    assert [run(40), run(75)] == [("pass", False, 0), ("pass", True, 1)]
    assert cli("sensitivity", toml_file(elastic(20)), "--samples", 1, "--strict").status == 1


@pytest.mark.parametrize("finished", [0, 1])
def test_ctrl_c_still_prints_and_writes(cli, toml_file, tmp_path, monkeypatch, finished):
    margins, calls = Batch.margins, []

    def interrupted(self, draws):
        if len(calls) == finished:
            raise KeyboardInterrupt
        calls.append(len(draws.weight_factors))
        return margins(self, draws)

    monkeypatch.setattr(Batch, "margins", interrupted)
    result = cli("sensitivity", toml_file(box()), "--json", "--report", tmp_path / "report.xlsx")
    assert (result.status, result.json["interrupted"], result.json["samples"]) == (130, True, sum(calls))
    assert (result.json["pass_probability"] is None) == (not finished)
    assert (tmp_path / "report.xlsx").exists()
    assert "中断" in cli("sensitivity", toml_file(box())).out


def test_bad_input(cli, toml_file, tmp_path):
    result = cli("sensitivity", toml_file(box()), "--samples", 0, "--seed", -1)
    assert result.status == 2 and "--samples" in result.err and "--seed" in result.err
    result = cli("sensitivity", toml_file(box(sensitivity={"weight_cov": 5, "height_sd_mm": 0.05})))
    assert result.status == 2 and "weight_cov" in result.err and "height_sd_mm" in result.err
    save_house(House(**box()), path := tmp_path / "house.xlsx")
    before = path.read_bytes()
    assert cli("sensitivity", path, "--report", path).status == 2 and path.read_bytes() == before


@pytest.mark.parametrize("lang", ["ja", "en"])
def test_spreads_survive_a_workbook(tmp_path, lang):
    given = dict(zip(Spreads.columns(), (0, 0, 0.25, 60, 0.15, 5, 0.3, 20), strict=True))
    save_house(House(**box(sensitivity=given)), tmp_path / "house.xlsx", lang=lang)
    assert vars(load_house(tmp_path / "house.xlsx").sensitivity) == given


def test_the_file_and_the_table_allow_the_same_range_and_the_help_gives_the_default():
    for key, column in Spreads.columns().items():
        row = load_tables()["sensitivity"][key]
        assert (row["min"], row["max"]) == (0 if column.kind.zero else column.kind.low, column.kind.high)
        assert column.help_en.endswith(f"by default {row['value']:g}")


def test_pictures_and_frames(cli, toml_file, tmp_path):
    cli("sensitivity", toml_file(elastic(115)), "--samples", 50, "--plot", tmp_path / "plots", "--lang", "en")
    names = sorted(path.name for path in (tmp_path / "plots").iterdir())
    assert names == ["margins.png", "margins.svg", "tornado.png", "tornado.svg"]
    assert "Strengths -20%: 0.93" in (tmp_path / "plots" / "tornado.svg").read_text(encoding="utf-8")
    frame = study(elastic(115)).cases_frame("en")
    assert list(frame[frame.overturns].name) == ["strength_down", "no_pq"]


def test_the_reports_formulas_give_its_stored_values(cli, toml_file, tmp_path, libreoffice):
    report, bare = tmp_path / "report.xlsx", tmp_path / "bare.xlsx"
    cli("sensitivity", toml_file(elastic(115, name="=1+1")), "--samples", 300, "--report", report)
    formulas = openpyxl.load_workbook(report)
    formulas.save(bare)  # which drops the stored values
    stored, calculated = (openpyxl.load_workbook(path, data_only=True) for path in (report, libreoffice(bare)))
    cells = [
        (sheet.title, cell.coordinate) for sheet in formulas for row in sheet for cell in row if cell.data_type == "f"
    ]
    assert len(cells) > 20
    for sheet, cell in cells:
        assert calculated[sheet][cell].value == pytest.approx(stored[sheet][cell].value, abs=1e-9)
