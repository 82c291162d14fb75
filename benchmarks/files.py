"""Files at and past the limits."""

import tempfile
import zipfile
from collections.abc import Iterable
from pathlib import Path

from measure import GENKAI, run, show

import genkai
from genkai.common.resources import TEMPLATES_DIR

ELEMENTS = "xl/worksheets/sheet4.xml"


def with_rows(source: Path, target: Path, rows: Iterable[str]) -> Path:
    """The workbook with more XML at the end of its elements."""
    with zipfile.ZipFile(source) as old, zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as new:
        for name in old.namelist():
            head, mark, tail = old.read(name).partition(b"</sheetData>")
            with new.open(name, "w") as part:
                part.write(head)
                part.writelines(row.encode() for row in (rows if name == ELEMENTS else ()))
                part.write(mark + tail)
    return target


def text_file(path: Path, lines: Iterable[str]) -> Path:
    with path.open("w", encoding="utf-8") as file:
        file.writelines(lines)
    return path


def main(folder: Path) -> None:
    plain = folder / "plain.xlsx"
    genkai.save_house(genkai.load_house(TEMPLATES_DIR / "machiya.toml"), plain)
    empty = (f'<row r="{n}" s="1" customFormat="1"><c r="A{n}" s="1"/></row>' for n in range(200, 1_048_577))
    formatted = with_rows(plain, folder / "formatted.xlsx", empty)
    show(
        "A sheet formatted to row 1,048,576, over a plain one",
        run([*GENKAI, "check", formatted])[0] / run([*GENKAI, "check", plain])[0],
        "×",
    )

    text_file(folder / "rows.csv", ["id,type\n", *["W,mud_wall\n"] * 1_500_000])
    past_the_limits = (
        with_rows(
            plain, folder / "rows.xlsx", (f'<row r="{n}"><c r="A{n}"><v>1</v></c></row>' for n in range(200, 1_000_000))
        ),
        with_rows(plain, folder / "unpacked.xlsx", [" " * 2**20] * 250),
        text_file(folder / "large.toml", ["#" * 2**20] * 30),
        text_file(folder / "rows.toml", ['[[elements]]\nid = "W"\n'] * 800_000),
        text_file(folder / "deep.toml", ["a = ", "[" * 1_000_000]),
        text_file(folder / "csv.toml", ['elements = "rows.csv"']),
    )
    results = [run([*GENKAI, "check", path], repeats=2, status=2) for path in past_the_limits]
    show("Refusal past a limit, slowest of six kinds", max(seconds for seconds, _ in results), "s", 2)
    show("… peak memory", max(peak for _, peak in results), "MB", 300)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        main(Path(name))
