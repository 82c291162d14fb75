"""The take-down for ``genkai foundation``: the forces at the sill, the bracing walls, and what has no place."""

from collections.abc import Sequence
from typing import Any, TypeAlias

from genkai.common.files.delimited import csv_bytes
from genkai.common.findings import Finding, first_few, topic_finding
from genkai.design.tables import Tables
from genkai.gravity.takedown.loads import CASES
from genkai.gravity.takedown.result import SILL_HEADINGS, TakeDown
from genkai.gravity.takedown.review import MOST_NAMED
from genkai.report.takedown.bracing import bracing_of

SillRow: TypeAlias = dict[str, Any]

_MORE_HEADINGS = ("shear_kn", "height_mm", "doubt")


def export_rows(result: TakeDown, tables: Tables) -> list[SillRow]:
    """A bracing wall's weight is in other rows, and a load that is left out has none. Raises InputError."""
    rows = [dict(zip(SILL_HEADINGS, row, strict=True)) for row in result.sill_rows()]
    taken = {row["id"] for row in rows}

    def add(name: str, kind: str, place: Sequence[float], **more: Any) -> None:
        while name in taken:  # an element or a load may have a member's name
            name += "'"
        taken.add(name)
        rows.append(dict(zip(SILL_HEADINGS, (name, kind, *place), strict=False)) | dict.fromkeys(CASES, 0) | more)

    for name, ends, shear, height, doubt in bracing_of(result, tables):
        add(
            name,
            "bracing_wall",
            (*ends[0], *ends[1]) if ends else (0, 0),
            shear_kn=shear,
            height_mm=height,
            doubt=doubt,
        )
    for load in result.house.loads if result.plan is None else ():
        add(load.id, "load", load.centre_mm or (0, 0), doubt="left_out")
    return rows


def export_bytes(rows: Sequence[SillRow]) -> bytes:
    headings = [*SILL_HEADINGS, *(key for key in _MORE_HEADINGS if any(row.get(key) for row in rows))]
    return csv_bytes([headings, *([row.get(key) for key in headings] for row in rows)])


def export_findings(rows: Sequence[SillRow]) -> list[Finding]:
    """The take-down has warned of the loads already."""
    findings = []
    for doubt in ("left_out", "assumed"):
        if ids := [row["id"] for row in rows if row.get("doubt") == doubt and row["kind"] == "bracing_wall"]:
            names = first_few(ids, MOST_NAMED)
            findings.append(topic_finding("foundation", f"bracing_{doubt}", "warning", names=names, count=len(ids)))
    return findings
