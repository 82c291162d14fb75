"""Curves as given: the user's own, and the unit frames of the design tables."""

import math
from collections.abc import Sequence

import numpy as np

from genkai.common.files.schema import flaw, unknown_name
from genkai.common.files.spelling import fold
from genkai.common.findings import Finding
from genkai.common.text import Label
from genkai.common.units import DRIFTS, Array
from genkai.design.specs.diagnosis import SCALED_BY
from genkai.design.table import TableRow
from genkai.diagnosis.elements.base import Setting, UnitCurve, refuse, too_short, unit_curve
from genkai.diagnosis.elements.working import CurveWorking
from genkai.house.elements import CurveElement


def at_standard_drifts(drifts: Sequence[float], shears_kn: Sequence[float]) -> Array:
    """Straight from the origin through the points, and zero beyond the last."""
    return np.interp(DRIFTS, [0, *drifts], [0, *shears_kn], right=0)


@unit_curve.register
def curve(element: CurveElement, setting: Setting) -> UnitCurve:
    """The house's own curve comes first, so that a unit frame added later cannot change a stored house."""
    alike = [item for item in setting.house.curves if fold(item.name) == fold(element.curve)]
    own = min(alike, key=lambda item: item.name != element.curve, default=None)
    if own is not None:
        working = CurveWorking(own.drifts, own.shears_kn, own)
        shear = at_standard_drifts(own.drifts, own.shears_kn)
        return UnitCurve(shear, None, working, own.damping, own.estimated, _check_keys(element, ()))
    frames = setting.tables["unit_frames"]
    row = frames.find(element.curve)
    if row is None:
        known = [*(item.name for item in setting.house.curves if item.name), *frames.spellings.values()]
        refuse([unknown_name(("curve",), element.curve, Label("曲線", "curve"), known)])
    assert row is not None
    unit = _unit_frame(element, row, setting.frame_height_mm(element))
    return (too_short(element, setting) if element.length_mm else None) or unit


def _unit_frame(element: CurveElement, row: TableRow, height: float) -> UnitCurve:
    takes = (*SCALED_BY[row["scales_with"]], *(("faces",) if row.get("faces") else ()))
    findings = _check_keys(element, takes)
    base_length, base_height = row.get("base_length_mm"), row["base_height_mm"]
    length = element.length_mm or base_length
    if "length_mm" in takes and element.length_mm is None:
        findings += (Finding("base_length_used", "note", {"length": length}, element.id),)
    if row["scales_with"] == "length":
        scale = length / base_length
    elif row["scales_with"] == "inverse_height":
        scale = base_height / height
    else:
        scale = length / math.hypot(length, height) / (base_length / math.hypot(base_length, base_height))
    faces = element.faces or row.get("faces")
    scale *= faces / row["faces"] if faces else 1
    working = CurveWorking(row["drifts"], row["shears_kn"], None, scale, length, faces, is_wall="length_mm" in takes)
    shear = at_standard_drifts(row["drifts"], row["shears_kn"]) * scale
    return UnitCurve(shear, row, working, row.get("damping"), row.is_estimated, findings)


def _check_keys(element: CurveElement, takes: tuple[str, ...]) -> tuple[Finding, ...]:
    """A length that scales nothing would look as if it counted, so it is refused."""
    unused = [key for key in ("length_mm", "faces") if key not in takes and getattr(element, key) is not None]
    refuse(flaw(key, "house.does_not_scale", curve=element.curve) for key in unused)
    if element.frame_height_mm is not None and "frame_height_mm" not in takes:
        return (Finding("height_not_used", "note", {"curve": element.curve}, element.id),)
    return ()
