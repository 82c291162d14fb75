"""The tools of the palette."""

from dataclasses import dataclass, field
from typing import Any, Literal


@dataclass(frozen=True)
class Tool:
    key: str
    """On the keyboard."""
    gesture: Literal["select", "line", "box", "point", "grid", "free"]
    lines: str
    """Its icon, as the outlines of a path 24 wide."""
    faces: str = ""
    table: str = ""
    first: dict[str, Any] = field(default_factory=dict)
    """The keys that its form shows first, each with the value that it starts from. None of them is a design value."""


_FRAME = "M4 3V21M20 3V21M2 4H22M2 20H22"
_ROOF = {"ridge": None, "specs": ["tile", "purlins_2m"], "framing_n_m2": None, "ceiling": None}

TOOLS = {
    "select": Tool("V", "select", "M6 3V19L10.5 15L13.5 21.5L16 20.3L13 14H19Z"),
    "wall": Tool("W", "line", _FRAME, "M4 4H20V20H4Z", "bays", {"wall": "mud", "mud_mm": None, "specs": None}),
    "hanging": Tool("H", "line", _FRAME, "M4 4H20V10H4Z", "bays", {"hanging_mm": 600, "transom": None}),
    "window": Tool("M", "line", _FRAME, "M4 4H20V9H4ZM4 15H20V20H4Z", "bays", {"hanging_mm": 600, "waist_mm": 800}),
    "rails": Tool("N", "line", _FRAME + "M2 8H22M2 12H22M2 16H22", "", "bays", {"rails": 3, "rail_mm": None}),
    "open": Tool("O", "line", _FRAME, "", "bays", {"lintel": None, "lintel_mm": None, "tie": None, "tie_mm": None}),
    "column": Tool("C", "point", "M12 2V22M2 12H22", "M7 7H17V17H7Z", "columns", {"width_mm": None, "depth_mm": None}),
    "erase": Tool("E", "select", "M9 20L3 14L13 4L21 12L13 20ZM9 20H21", "M9 20L3 14L7.5 9.5L15.5 17.5L13 20Z"),
    "floor": Tool(
        "Y",
        "box",
        "M3 3H21V21H3ZM3 9H15V3M15 9V15H21M15 15H9V21M9 15V9",
        "M9 9H15V15H9Z",
        "floors",
        {"specs": ["tatami", "floor_beams_4m", "dwelling"]},
    ),
    "roof": Tool(
        "R",
        "box",
        "M5 12V21H19V12",
        "M1 13L12 3L23 13L21 14L12 7L3 14Z",
        "roofs",
        {"shape": "gable", "slope": "4/10", "eaves_mm": 750, "verge_mm": None, **_ROOF},
    ),
    "lean_to": Tool(
        "L",
        "box",
        "M4 2V21H19V14",
        "M4 7L23 13L22 15.5L4 10Z",
        "roofs",
        {"shape": "shed", "slope": "3/10", "eaves_mm": 600, "verge_mm": None, **_ROOF},
    ),
    "grid": Tool("G", "grid", "M7 2V22M17 2V22M2 7H22M2 17H22"),
    "keep": Tool("", "select", ""),
    "trace": Tool("", "free", ""),
}
"""Those without a key are started from a panel."""
