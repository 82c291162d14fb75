"""LibreOffice works every formula out afresh, and must arrive at the diagnosis's own figures."""

import math
import re
import shutil
import subprocess
import zipfile

import pytest
from openpyxl import load_workbook

from genkai import write_report
from tests.houses import AT, box, diagnose
from tests.report.made_up import HOUSES, example, made_up

EXAMPLES = ("machiya", "minka", "farmhouse", "townhouse")
NAMES = [*EXAMPLES, *(build.__name__ for build in HOUSES)]
EXCEL_2016 = re.compile(
    "ABS|ATAN|AVERAGE|COS|DEGREES|FORECAST|IF|IFERROR|INDEX|MATCH|MAX|MEDIAN|MIN|PI|ROUND|ROUNDDOWN|ROUNDUP|SQRT|SUM|SUMIF"
    "|SUMPRODUCT|SUMSQ"
)


EDITS = {
    "thicker": ("5a Elements", "Thick\nt mm", 90),
    "other_storey": ("5a Elements", "St.", 2),  # no formula uses this one
    "typed_over": ("5c Shears", "Times", 30),
}
"""The sheet, the column's heading and the new value, all for the box's one kind of wall."""


def strip(source, target, edit=None):
    """Copies a report without its formulas' values, and without its charts, which LibreOffice is slow to lay out."""
    edited = None
    if edit:
        title, heading, value = edit
        book = load_workbook(source, read_only=True)
        filled = [cell for row in book[title].iter_rows() for cell in row if cell.value]
        column, row = (next(cell for cell in filled if cell.value == text) for text in (heading, "Mud1"))
        edited, address = f"sheet{book.sheetnames.index(title) + 1}.xml", f"{column.column_letter}{row.row}"
        book.close()
    with zipfile.ZipFile(source) as old, zipfile.ZipFile(target, "w") as new:
        for name in old.namelist():
            xml = re.sub("(?<=</f>)<v>[^<]*</v>|<drawing [^>]*>", "", old.read(name).decode("latin-1"))
            if name == f"xl/worksheets/{edited}":
                xml = re.sub(f'<c r="{address}".*?</c>', f'<c r="{address}"><v>{value}</v></c>', xml)
            new.writestr(name, xml.encode("latin-1"))  # bytes as they were, pictures too


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """Each report as written, in ``bare`` without its stored values, and in ``fresh`` as LibreOffice calculates it."""
    program = shutil.which("soffice")
    if program is None:
        pytest.skip("LibreOffice (soffice) is not installed")
    root = tmp_path_factory.mktemp("reports")
    (root / "bare").mkdir()
    results = [*map(example, EXAMPLES), *(made_up(build, root) for build in HOUSES)]
    for index, (name, result) in enumerate(zip(NAMES, results, strict=True)):
        write_report(result, root / f"{name}.xlsx", "en" if index % 2 else "ja")
        strip(root / f"{name}.xlsx", root / "bare" / f"{name}.xlsx")
    write_report(diagnose(box()), root / "box.xlsx", "en")
    for name, edit in EDITS.items():
        strip(root / "box.xlsx", root / "bare" / f"{name}.xlsx", edit)
    command = [program, f"-env:UserInstallation={(root / 'profile').as_uri()}", "--headless", "--convert-to", "xlsx"]
    subprocess.run(
        [*command, "--outdir", root / "fresh", *(root / "bare").iterdir()], check=True, capture_output=True, timeout=600
    )
    return root


def cells(path, data_only=True):
    book = load_workbook(path, read_only=True, data_only=data_only)
    found = {
        (sheet.title, cell.coordinate): cell.value
        for sheet in book
        for row in sheet.iter_rows()
        for cell in row
        if cell.value is not None and (data_only or cell.data_type == "f")
    }
    book.close()
    return found


def agree(fresh, stored):
    if isinstance(fresh, str) or isinstance(stored, str):
        return fresh == stored
    return math.isclose(fresh, stored, rel_tol=1e-6, abs_tol=1e-8)


@pytest.mark.parametrize("name", NAMES)
def test_every_formula_gives_the_diagnosis_own_value(folder, name):
    formulas = cells(folder / "bare" / f"{name}.xlsx", data_only=False)
    stored, fresh = cells(folder / f"{name}.xlsx"), cells(folder / "fresh" / f"{name}.xlsx")
    assert len(formulas) > (4000 if name == "machiya" else 200)
    wrong = [
        (place, formula, stored[place], fresh.get(place))
        for place, formula in formulas.items()
        if not agree(fresh.get(place), stored[place])
    ]
    assert wrong[:5] == []
    assert not [value for value in fresh.values() if str(value).startswith(("#", "Err:"))]
    functions = set(re.findall(r"([A-Z][A-Z.\d]*)\(", " ".join(formulas.values())))
    assert [name for name in functions if not EXCEL_2016.fullmatch(name)] == []


def test_a_thicker_wall_moves_the_sums(folder):
    def total(path):
        rows = load_workbook(path, data_only=True, read_only=True)["6 Storeys"].iter_rows(values_only=True)
        return next(row for row in rows if row[0] == "Total Q0")[3 + AT[90]]

    per_mm = 96 * 1.82 / 1000  # τ of the 2P row at 1/90, times the length
    assert total(folder / "box.xlsx") == pytest.approx(6 * 60 * per_mm)
    assert total(folder / "fresh" / "thicker.xlsx") == pytest.approx(6 * 90 * per_mm)


@pytest.mark.parametrize("edit", EDITS)
def test_an_edit_raises_the_banner(folder, edit):
    def is_stale(path):
        return any(
            "VERDICT IS STALE" in str(value) for (sheet, _), value in cells(path).items() if sheet == "1 Summary"
        )

    assert not is_stale(folder / "box.xlsx")
    assert is_stale(folder / "fresh" / f"{edit}.xlsx")
