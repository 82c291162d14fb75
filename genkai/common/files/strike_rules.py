"""Conditional formats that strike cells through, such as every row whose memo says 撤去.

A file stores the rule and not its outcome. The usual rules are worked out here, and any other is reported.
"""

import ast
import re
from collections.abc import Callable, Container, Iterable, Iterator, Mapping
from fnmatch import fnmatchcase
from typing import Any
from xml.etree.ElementTree import Element

from openpyxl.utils.cell import column_index_from_string, range_boundaries

from genkai.common.files.styles import COMPARISONS

_Rows = Mapping[int, Mapping[int, Any]]

_MOST_STEPS = 1_000_000
_TOKEN = re.compile(r'"((?:[^"]|"")*)"|(\$?)([A-Z]{1,3})(\$?)(\d+)(?![\w(])|(<>|[<>]?=)')
_SIGNS = {ast.Lt: "<", ast.LtE: "<=", ast.Gt: ">", ast.GtE: ">=", ast.Eq: "=", ast.NotEq: "<>"}
_OPERATORS = {
    "equal": "{cell}=({0})",
    "notEqual": "{cell}<>({0})",
    "lessThan": "{cell}<({0})",
    "lessThanOrEqual": "{cell}<=({0})",
    "greaterThan": "{cell}>({0})",
    "greaterThanOrEqual": "{cell}>=({0})",
    "between": "AND({cell}>=({0}),{cell}<=({1}))",
    "notBetween": "OR({cell}<({0}),{cell}>({1}))",
}
_ERROR = object()


def _text(value: Any) -> str:
    return "" if value is None else f"{value:.15g}" if isinstance(value, float) else str(value)


def _find(part: str, whole: str) -> Any:
    return whole.find(part) + 1 or _ERROR


def _count_if(value: Any, pattern: Any) -> int:
    if _text(pattern).startswith(("<", ">", "=")):
        raise ValueError(pattern)
    return int(fnmatchcase(_text(value).casefold(), _text(pattern).casefold().replace("[", "[[]")))


_FUNCTIONS: dict[str, Callable[..., Any]] = {
    "AND": lambda *values: all(map(_is_true, values)),
    "OR": lambda *values: any(map(_is_true, values)),
    "NOT": lambda value: not _is_true(value),
    "IF": lambda test, then, otherwise=False: then if _is_true(test) else otherwise,
    "TRUE": lambda: True,
    "FALSE": lambda: False,
    "ISBLANK": lambda value: value is None,
    "ISNUMBER": lambda value: type(value) in (int, float),
    "ISERROR": lambda value: value is _ERROR,
    "LEN": lambda value: len(_text(value)),
    "TRIM": lambda value: _text(value).strip(),
    "LEFT": lambda value, count=1: _text(value)[:count],
    "RIGHT": lambda value, count=1: _text(value)[-count:],
    "FIND": lambda part, whole: _find(_text(part), _text(whole)),
    "SEARCH": lambda part, whole: _find(_text(part).casefold(), _text(whole).casefold()),
    "COUNTIF": _count_if,
}


def struck_by_rules(
    blocks: Iterable[Element], striking: Container[str], rows: _Rows
) -> tuple[list[tuple[int, int]], list[str]]:
    """The filled cells that the rules strike, and the ranges of the rules that could not be worked out."""
    struck: list[tuple[int, int]] = []
    unknown: list[str] = []
    steps, cells = 0, sum(map(len, rows.values()))
    for block in blocks:
        ranges = block.get("sqref") or block.findtext("{*}sqref") or ""
        for rule in block.iterfind("{*}cfRule"):
            strike = rule.find(".//{*}strike")  # a rule that looks at another sheet holds its own style
            if rule.get("dxfId", "") in striking or (strike is not None and strike.get("val") not in ("0", "false")):
                steps += cells * len(ranges.split())
                try:
                    if steps > _MOST_STEPS:
                        raise ValueError(ranges)
                    struck += list(_struck(rule, ranges, rows))
                except (ValueError, TypeError, LookupError, SyntaxError, RecursionError, MemoryError):
                    unknown.append(ranges[:60])
    return struck, unknown


def _struck(rule: Element, ranges: str, rows: _Rows) -> Iterator[tuple[int, int]]:
    areas = [
        (left or 1, top or 1, right or 2**14, bottom or 2**20)
        for left, top, right, bottom in map(range_boundaries, ranges.split())
    ]
    origin = min(area[1] for area in areas), min(area[0] for area in areas) - 1
    formulas = [node.text or "" for node in rule if node.tag.endswith(("}formula", "}f"))]
    if rule.get("type") == "cellIs":
        formulas = [_OPERATORS[rule.get("operator", "")].format(*formulas, cell="cell(0,0,0,0)")]
    tree = ast.parse(_TOKEN.sub(lambda token: _as_python(token, origin), formulas[0][:2000].lstrip("= ")), mode="eval")
    for row, values in rows.items():
        for column in values:
            is_within = any(left <= column + 1 <= right and top <= row <= bottom for left, top, right, bottom in areas)
            if is_within and _is_true(_value(tree.body, rows, row, column)):
                yield row, column


def _as_python(token: re.Match[str], origin: tuple[int, int]) -> str:
    """The formula is only parsed as Python, never run. A reference counts from the range's first cell."""
    text, fixes_column, letters, fixes_row, number, sign = token.groups()
    if letters:
        row = int(number) - (0 if fixes_row else origin[0])
        column = column_index_from_string(letters) - 1 - (0 if fixes_column else origin[1])
        return f"cell({row},{column},{len(fixes_row)},{len(fixes_column)})"
    return {"<>": "!=", "=": "=="}.get(sign, sign) if sign else repr(text.replace('""', '"'))


def _value(node: ast.expr, rows: _Rows, row: int, column: int) -> Any:
    def of(part: ast.expr) -> Any:
        return _value(part, rows, row, column)

    match node:
        case ast.Constant(value=value):
            return value
        case ast.Name(id="TRUE" | "FALSE" as name):
            return name == "TRUE"
        case ast.UnaryOp(op=ast.USub(), operand=operand):
            return -of(operand)
        case ast.Compare(left=left, ops=[sign], comparators=[right]):
            return _compare(_SIGNS[type(sign)], of(left), of(right))
        case ast.Call(func=ast.Name(id="cell"), args=parts):
            down, across, fixes_row, fixes_column = map(of, parts)
            return rows.get(down + (0 if fixes_row else row), {}).get(across + (0 if fixes_column else column))
        case ast.Call(func=ast.Name(id=name), args=parts):
            return _FUNCTIONS[name](*map(of, parts))
    raise ValueError(node)


def _compare(sign: str, left: Any, right: Any) -> Any:
    """As Excel does: a blank is 0 or "", case is ignored, and numbers come before text and text before TRUE."""
    if _ERROR in (left, right):
        return _ERROR

    def rank(value: Any, other: Any) -> tuple[int, Any]:
        value = (0 if other is None else type(other)()) if value is None else value
        return (1, value.casefold()) if isinstance(value, str) else (2 * isinstance(value, bool), float(value))

    return COMPARISONS[sign](rank(left, right), rank(right, left))


def _is_true(value: Any) -> bool:
    return isinstance(value, int | float) and bool(value)
