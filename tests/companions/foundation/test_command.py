"""genkai foundation, as a user runs it."""

from pathlib import Path

import openpyxl
import pytest
import tomli
from pytest import approx

from genkai import check_foundation, load_foundation
from genkai.common.files.writer import toml_text
from genkai.common.resources import TEMPLATES_DIR
from genkai.common.text import ratio_text

EXAMPLE = TEMPLATES_DIR / "foundation.toml"
FROZEN = Path(__file__).parents[2] / "frozen" / "format1"


@pytest.mark.parametrize("lang", ["ja", "en"])
def test_the_example_passes_in_both_formats(cli, tmp_path, lang):
    book = tmp_path / "example.xlsx"
    assert cli("new", book, "--example", "foundation", "--lang", lang).status == 0
    results = [cli("foundation", path, "--json", "--strict") for path in (EXAMPLE, book)]
    assert [result.status for result in results] == [0, 0]
    assert results[0].json == results[1].json


@pytest.mark.parametrize("name", ["blank.toml", "blank.xlsx"])
def test_the_blank_asks_for_spans(cli, tmp_path, name):
    assert cli("new", tmp_path / name, "--kind", "foundation").status == 0
    result = cli("foundation", tmp_path / name, "--json", "--lang", "en")
    assert (result.status, result.out) == (2, "")
    assert "There are no spans" in result.err


def test_strict_fails_whatever_does_not_pass(cli, toml_file, make):
    materials = {"concrete_n_mm2": 21, "steel": "SD295"}
    for span in (make.span(load_kn_m=5), make.reinforced(load_kn_m=50)):
        path = toml_file({"materials": materials, "spans": [span]})
        assert [cli("foundation", path, *flags).status for flags in ((), ("--strict",))] == [0, 1]


@pytest.mark.parametrize(
    ("lang", "phrases"),
    [
        ("ja", ["基礎梁の判定", "下端引張が正", "固定モーメント法"]),
        ("en", ["Foundation beams", "bottom in tension", "FEM"]),
    ],
)
def test_the_terminal_gives_the_verdict_first_and_states_its_signs(cli, lang, phrases):
    out = cli("foundation", FROZEN / "foundation.toml", "--lang", lang).out
    assert out.startswith(phrases[0])
    assert all(phrase in out for phrase in phrases)


def test_a_failing_ratio_never_reads_as_one():
    assert [ratio_text(ratio) for ratio in (0, 1, 1.0001, float("inf"))] == ["0.00", "1.00", "1.01", "∞"]


def test_pictures_and_report_keep_a_name_as_text(cli, toml_file, make, tmp_path):
    name = "=1+$x$/[b]"
    opening = {"id": "H1", "span": 1, "centre_mm": 1000, "width_mm": 600, "height_mm": 300}
    content = {"materials": {"concrete_n_mm2": 21, "steel": "SD295"}, "openings": [opening]}
    path = toml_file(content | {"spans": [make.reinforced(line=name, load_kn_m=5)]})
    result = cli("foundation", path, "--plot", tmp_path / "plots", "--report", tmp_path / "r.xlsx", "--lang", "en")
    assert name in result.out
    assert sorted(file.suffix for file in (tmp_path / "plots").iterdir()) == [".png", ".svg"]
    drawing = next((tmp_path / "plots").glob("*.svg")).read_text(encoding="utf-8")
    assert "bottom in tension" in drawing and "H1 ∞" in drawing
    cells = [cell for sheet in openpyxl.load_workbook(tmp_path / "r.xlsx") for row in sheet for cell in row]
    assert {cell.data_type for cell in cells if name in str(cell.value)} == {"s"}


def test_the_report_never_replaces_its_input(cli, tmp_path):
    book = tmp_path / "beams.xlsx"
    cli("new", book, "--example", "foundation")
    before = book.read_bytes()
    assert cli("foundation", book, "--report", book).status == 2
    assert book.read_bytes() == before


def test_the_reports_formulas_give_our_numbers(cli, toml_file, tmp_path, libreoffice):
    content = tomli.loads((FROZEN / "foundation.toml").read_text(encoding="utf-8"))
    content["spans"] += [content["spans"][0] | {"line": "long", "id": f"S{n}"} for n in range(8)]  # a folded table
    content["lines"].append({"id": "long", "start_mm": [0, 9000], "end_mm": [7280, 9000]})
    report, bare = tmp_path / "report.xlsx", tmp_path / "bare.xlsx"
    assert cli("foundation", toml_file(content), "--report", report).status == 0
    formulas, ours = openpyxl.load_workbook(report), openpyxl.load_workbook(report, data_only=True)
    formulas.save(bare)  # without the stored values
    theirs = openpyxl.load_workbook(libreoffice(bare), data_only=True)
    live = [
        (sheet.title, cell.coordinate) for sheet in formulas for row in sheet for cell in row if cell.data_type == "f"
    ]
    assert len(live) > 500
    for sheet, cell in live:
        assert theirs[sheet][cell].value == approx(ours[sheet][cell].value, abs=1e-8), (sheet, cell)


def test_data_frames():
    result = check_foundation(load_foundation(EXAMPLE))
    assert result.checks_frame().ratio.max() == result.to_dict()["ratio"]
    assert list(result.forces_frame().query("opening == 'V1'").case) == ["long_term", "forward", "backward"]


@pytest.mark.parametrize("name", ["foundation.toml", "foundation.xlsx"])
def test_format_1_still_opens_whole(name):
    foundation = load_foundation(FROZEN / name)
    stored = tomli.loads((FROZEN / "foundation.toml").read_text(encoding="utf-8"))
    assert tomli.loads(toml_text(foundation)) == stored
    assert not foundation.origin.notes
    assert check_foundation(foundation).is_checked
