"""A hidden copy of every input, by which the summary tells that the report was edited."""

from collections.abc import Mapping

from genkai.common.output.book import Formula
from genkai.report.sheets.base import Sheet


def write_originals(page: Sheet, results: Mapping[str, float]) -> str:
    """Returns a formula that is true once anything differs.

    ``results`` are formula cells that are watched too, in case one upstream is typed over or a row is removed.
    """
    page.sheet.hide()
    for constants in page.report.constants.values():
        for column, value in enumerate(constants.values(), start=1):
            page.put(page.row, column, value)
        tests = (f"({address}<>{page.here(column)})" for column, address in enumerate(constants, start=1))
        page.put(page.row, 0, Formula("0+" + "+".join(tests), 0))
        page.row += 1
    for address, result in results.items():
        page.put(page.row, 1, result)
        page.put(page.row, 0, Formula(f"0+(ABS({address}-{page.here(1)})>10^-6*MAX(1,ABS({page.here(1)})))", 0))
        page.row += 1
    return f"IFERROR(SUM({page.down(0, page.row - 1, 0)}),1)>0"
