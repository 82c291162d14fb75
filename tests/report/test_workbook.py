import errno
import os
import re
import subprocess
import sys
import zipfile

import pytest
from openpyxl import load_workbook

import genkai
from genkai import InputError, write_report
from genkai.common.resources import TEMPLATES_DIR
from tests.houses import AT, box, diagnose
from tests.report.made_up import NAME, every_type, example, made_up, no_positions, no_strength, options_off


def read(result, path, lang="en"):
    """The rows of each printed sheet, without their empty cells."""
    write_report(result, path, lang)
    book = load_workbook(path, data_only=True, read_only=True)
    sheets = {
        sheet.title: [[value for value in row if value is not None] for row in sheet.iter_rows(values_only=True)]
        for sheet in book
        if sheet.sheet_state == "visible"
    }
    book.close()
    return sheets


def row(rows, *start):
    return next(cells[len(start) :] for cells in rows if tuple(cells[: len(start)]) == start)


def words(rows):
    return "\n".join(str(value) for cells in rows for value in cells)


@pytest.fixture(scope="module")
def machiya(tmp_path_factory):
    result, path = example("machiya"), tmp_path_factory.mktemp("machiya") / "report.xlsx"
    return result, path, read(result, path)


def test_the_sheets_stand_in_a_reviewers_order(machiya):
    numbers = [name.split()[0] for name in machiya[2]]
    assert " ".join(numbers) == "1 Contents, 2 3 4 5a 5b 5c 6 7 8a 8b 8c 10"


def test_the_summary_shows_the_diagnosis(machiya):
    result, _, sheets = machiya
    safety = result.directions["Y"].safety
    first, _, limit, margin, plain, share, _, second, _, verdict = row(sheets["1 Summary"], "Y", "safety")
    assert 0 <= 1 / safety.response.drifts[0] - first < 0.1
    assert 0 <= safety.margin - margin < 0.01
    assert 0 <= safety.margin_without_pq - plain < 0.01
    assert (limit, share, verdict) == (pytest.approx(20), pytest.approx(safety.estimated_shares[0]), "pass")
    assert second == pytest.approx(safety.secondary_shares[0])
    text = words(sheets["1 Summary"])
    assert all(item.statement("en") in text for item in result.findings if item.severity != "note")
    assert "Left to the engineer" in text


def test_the_conditions_identify_the_input_and_own_up_to_assumptions(machiya):
    result, _, sheets = machiya
    rows = sheets["2 Conditions"]
    assert row(rows, "SHA-256 of the house file") == [result.house.origin.sha256]
    assert row(rows, "SHA-256 of the design tables") == [result.tables.sha256]
    assert row(rows, "Program") == [f"genkai {genkai.__version__}"]
    assert row(rows, "Friction on stones", 0.4)[0].startswith("[our assumption]")
    assert row(rows, "Safety drift limit")[-1] == "The house file"
    assert "1/200" in words(rows)


def test_charts_are_native_and_matplotlib_stays_unloaded(machiya, tmp_path):
    names = zipfile.ZipFile(machiya[1]).namelist()
    # Four storey curves, two responses on two sheets, and two plans.
    assert sum(bool(re.fullmatch(r"xl/charts/chart\d+.xml", name)) for name in names) == 4 + 4 + 2
    script = "import genkai, sys; genkai.write_report(genkai.check(genkai.load_house(sys.argv[1])), sys.argv[2]);"
    script += "sys.exit('matplotlib' in sys.modules)"
    subprocess.run([sys.executable, "-c", script, TEMPLATES_DIR / "machiya.toml", tmp_path / "r.xlsx"], check=True)


def test_a_wall_by_hand(tmp_path):
    shears = row(read(diagnose(box()), tmp_path / "r.xlsx")["5c Shears"], "0", "Mud1", "X0", "S", 3, 1, 3)
    assert shears[AT[90]] == pytest.approx(3 * 96 * 1.82 * 0.06)


def test_users_text_stays_text(tmp_path):
    path = tmp_path / "r.xlsx"
    sheets = read(made_up(every_type, tmp_path), path)
    assert "Test report 12" in words(sheets["4 Values"])
    book = load_workbook(path)
    typed = (NAME, "=1+1", "@x", "=SUM(A1)!B2", "=1+1 (https://example.com)")
    found = [cell for sheet in book for cells in sheet.iter_rows() for cell in cells if cell.value in typed]
    assert {cell.value for cell in found} == set(typed)
    assert {(cell.data_type, cell.hyperlink) for cell in found} == {("s", None)}
    archive = zipfile.ZipFile(path)
    charts = "".join(archive.read(name).decode() for name in archive.namelist() if name.startswith("xl/charts/chart"))
    assert {text.split("!")[0] for text in re.findall("<c:f>(.*?)</c:f>", charts)} == {"'Chart data'"}


def test_estimated_and_users_values_stand_out_without_colour(tmp_path):
    write_report(made_up(every_type, tmp_path), tmp_path / "r.xlsx", "en")
    rows = {cells[0].value: cells[2:] for cells in load_workbook(tmp_path / "r.xlsx")["4 Values"].iter_rows()}
    estimated, published, users = (
        rows["small wall 1P"][AT[480]],
        rows["small wall 1P"][AT[90]],
        rows["small wall 2P"][0],
    )
    looks = [(bool(cell.font.underline), cell.font.bold) for cell in (estimated, published, users)]
    assert looks == [(True, False), (False, False), (False, True)]


def test_an_answer_is_printed_with_its_warning(tmp_path):
    sheets = read(diagnose(options_off()), tmp_path / "r.xlsx")
    for name in ("1 Summary", "10 Findings, references"):
        assert "Answer: The stones are wide." in row(sheets[name], "answered")[-1]


def test_a_check_that_was_not_made_never_reads_as_passed(tmp_path):
    rows = read(diagnose(no_positions()), tmp_path / "r.xlsx")["1 Summary"]
    assert row(rows, "Eccentricity")[-1] == row(rows, "Sliding on stones (shear / friction)")[-1] == "not checked"
    rows = read(diagnose(no_strength()), tmp_path / "r.xlsx")["1 Summary"]
    assert row(rows, "Sliding on stones (shear / friction)")[-1] != "pass"
    assert row(rows, "Columns: breaking (stress ratio)")[-1] == "partly checked"


def test_a_framed_house_gets_its_take_down_and_its_zones(tmp_path):
    house = genkai.load_house(TEMPLATES_DIR / "minka.toml")
    sheets = read(genkai.check(house), tmp_path / "r.xlsx")
    assert f"{genkai.take_down(house).total_kn:,.2f} kN" in words(sheets["9c Axial forces"])
    assert all(f"Zone {zone.id}: " in words(sheets["1 Summary"]) for zone in house.zones)


def test_unsupported_framing_costs_only_the_take_down(tmp_path):
    beam = {"id": "G9", "kind": "beam", "storey": 2, "start_mm": [0, 0], "end_mm": [4000, 0], "weight_kn": 1}
    sheets = read(diagnose(box(members=[beam])), tmp_path / "r.xlsx")
    assert "9c Axial forces" not in sheets
    assert re.search("sheets are left out.*G9", words(sheets["10 Findings, references"]), re.DOTALL)


def test_an_input_is_never_overwritten(tmp_path):
    path = tmp_path / "house.xlsx"
    genkai.save_house(genkai.House(**box()), path)
    before = path.read_bytes()
    with pytest.raises(InputError):
        write_report(genkai.check(genkai.load_house(path)), path)
    assert path.read_bytes() == before


@pytest.mark.parametrize(
    ("call", "error", "told"),
    [("fsync", OSError(errno.ENOSPC, "No space left on device"), "No space"), ("replace", PermissionError(), "Excel")],
)
def test_a_fault_leaves_the_old_report_whole(tmp_path, monkeypatch, call, error, told):
    def fail(*arguments):
        raise error

    path = tmp_path / "r.xlsx"
    path.write_bytes(b"old")
    monkeypatch.setattr(os, call, fail)
    with pytest.raises(InputError, match=told):
        write_report(diagnose(box()), path)
    assert [item.read_bytes() for item in tmp_path.iterdir()] == [b"old"]


def test_a_buildings_report_names_every_column_and_shows_the_wind(tmp_path):
    result = example("townhouse")
    write_report(result, tmp_path / "report.xlsx", "en")
    book = load_workbook(tmp_path / "report.xlsx", read_only=True, data_only=True)
    firsts = [str(row[0]) for row in book["9b Buckling, pull-out"].iter_rows(values_only=True)]
    buckling = firsts[: firsts.index("Pull-out and uplift")]
    worked = [text for text in buckling if text[1:3] == "F/"]
    listed = [place for text in buckling if " more: " in text for place in text.partition(": ")[2].split(", ")]
    assert len(worked) < 10 and len(worked) + len(listed) == len(result.buckling)
    verdicts = {row[0]: row[9] for row in book["9a Wind"].iter_rows(values_only=True) if ", storey " in str(row[0])}
    assert verdicts == {"X, storey 1": "fail", "X, storey 2": "pass", "Y, storey 1": "pass", "Y, storey 2": "pass"}
