"""The formulas for a panel of mud, by the standard drift's index. Mud walls and small walls share them."""

from collections.abc import Callable, Mapping

from genkai.design.table import TableRow
from genkai.diagnosis.elements.mud import ROW_1P, ROW_2P
from genkai.diagnosis.settings import Settings
from genkai.report.sheets.values import Values


def solid_formula(row: TableRow, own: Mapping[str, str], values: Values, settings: Settings) -> Callable[[int], str]:
    """Mud that fills an element's bay."""
    length, thickness, height = own["length_mm"], own["thickness_mm"], own["frame_height_mm"]
    if settings.mud_model == "2019":
        frame = values.figure("panel_frame_mm", "rules")
        return panel_formula(f"MAX({length}-{frame},0)", f"({height}-{frame})", thickness, values)
    return lambda i: f"{values.curves[row.spec.name, row.id][i]}*{length}*{thickness}/10^6"


def panel_formula(width: str, height: str, thickness: str, values: Values) -> Callable[[int], str]:
    """The 2019 book's, by its clear sizes."""
    shear, bending = (values.curves["walls", name] for name in (ROW_2P, ROW_1P))
    lever = f"{values.figure('panel_bending_factor', 'rules')}*MIN({width}^2/{height},{height})"
    return lambda i: f"MIN({shear[i]}*{width},{bending[i]}*{lever})*{thickness}/10^6"
