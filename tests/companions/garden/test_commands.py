"""The commands, their reports and their pictures."""

import openpyxl
import pytest

from genkai.common.resources import TEMPLATES_DIR

EXAMPLE = TEMPLATES_DIR / "survey.toml"


def test_limits_are_shown_rounded_down(cli):
    assert "46.8 %" in cli("garden", "limits").out
    assert "25.2 %" in cli("garden", "limits", "--lang", "en").out
    ratios = cli("garden", "limits", "--allowance", "0.8 kN/m2", "--json").json["max_area_ratio"]
    assert ratios == pytest.approx({"lawn": 420 / 470, "shrubs": 420 / 870, "vegetables": 420 / 1420})


def test_strict_follows_the_mix(cli):
    assert cli("garden", "limits", "--share", "芝生＝４６％", "--strict").status == 0
    assert cli("garden", "limits", "--share", "lawn=47%", "--strict").status == 1
    assert cli("garden", "limits", "--share", "lawn=47%").status == 0


@pytest.mark.parametrize(
    "arguments",
    [
        ("--share", "lawn=60%", "--share", "shrubs=0.5"),
        ("--share", "lawn"),
        ("--share", "lawn=0.1", "--share", "lawn=0.2"),
        ("--share", "lawn=0.1", "--area", "lawn=5", "--roof-area", "50"),
        ("--area", "lawn=70", "--roof-area", "60"),
        ("--roof-area", "0", "--area", "lawn=7"),
        ("--soil-depth", "0.1"),
        ("--strict",),
    ],
)
def test_bad_options_name_their_flag(cli, arguments):
    done = cli("garden", "limits", *arguments)
    assert (done.status, done.out) == (2, "")
    assert f"- {arguments[0]}:" in done.err


def test_the_example_says_it_is_made_up_and_is_enough_to_fit(cli, tmp_path):
    assert cli("new", tmp_path / "survey.xlsx", "--example", "survey").status == 0
    found = cli("garden", "survey", tmp_path / "survey.xlsx", "--json").json
    assert "made-up" in found["name"]
    assert [len(load["fits"]) for load in found["equivalent_loads"]] == [5] * 18
    assert f"{found['equivalent_loads'][0]['p99_n_m2']:,.0f}" in cli("garden", "survey", EXAMPLE, "--lang", "en").out


def test_a_report_never_replaces_the_survey(cli, tmp_path):
    path = tmp_path / "survey.xlsx"
    cli("new", path, "--example", "survey")
    before = path.read_bytes()
    assert cli("garden", "survey", path, "--report", path).status == 2
    assert path.read_bytes() == before


def test_a_survey_without_grids_is_still_shown_and_drawn(cli, toml_file, tmp_path):
    path = toml_file({"roofs": [{"id": "../=$a$", "start_mm": [0, 0], "end_mm": [2000, 2000]}]})
    assert "標本不足" in cli("garden", "survey", path, "--plot", tmp_path / "plots").out
    assert sorted(file.name for file in (tmp_path / "plots").glob("*.png")) == [
        "map_01_" + "_" * 5 + "a_.png",
        "unit_loads.png",
    ]


@pytest.mark.parametrize(
    "arguments",
    [
        ("limits", "--share", "lawn=20%", "--share", "菜園=5%", "--soil-depth", "lawn=120", "--soil-gravity", "0.8"),
        ("survey", EXAMPLE, "--lang", "en"),
    ],
)
def test_formulas_recalculate_to_their_stored_values(cli, libreoffice, tmp_path, arguments):
    report, bare = tmp_path / "report.xlsx", tmp_path / "bare.xlsx"
    assert cli("garden", *arguments, "--report", report).status == 0
    book = openpyxl.load_workbook(report)
    book.save(bare)  # which drops the stored values
    stored, again = (openpyxl.load_workbook(path, data_only=True) for path in (report, libreoffice(bare)))
    cells = [(page.title, cell.coordinate) for page in book for row in page for cell in row if cell.data_type == "f"]
    assert len(cells) > 30
    assert [again[page][at].value for page, at in cells] == pytest.approx(
        [stored[page][at].value for page, at in cells]
    )
