"""The beam joints of a house file, laid over the design tables."""

from pathlib import Path

from genkai.common.text import Label
from genkai.design.table import Table, TableRow
from genkai.design.tables import Tables
from genkai.house.elements import JOINTS
from genkai.house.model import House


def with_joints(tables: Tables, house: House) -> Tables:
    if not house.joints:
        return tables
    table = tables["beam_joints"]
    rows = {row.key: row for row in table}
    for joint in house.joints:
        name, depth, source = (
            JOINTS.label(joint.joint),
            joint.beam_depth_mm,
            joint.source or Path(house.origin.file).name,
        )
        cells = {"joint": joint.joint, "beam_depth_mm": depth, "unit": "kN·m"}
        cells |= {"name": f"{name.ja} せい{depth:g}", "name_en": f"{name.en}, {depth:g} deep"}
        cells |= dict(zip(table.spec.values, joint.moments_knm, strict=True))
        rows[joint.joint, depth] = TableRow(
            table.spec, cells, dict.fromkeys(table.spec.values, ("user", Label(source, source)))
        )
    return tables.replacing(Table(table.spec, tuple(rows.values())))
