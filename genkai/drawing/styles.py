"""How each named style looks. Kinds differ in line and tone, so that colour only repeats what they say."""

from dataclasses import dataclass

from genkai.common.output.colours import COLOURS, MEASURE, TROUBLE, tint


@dataclass(frozen=True)
class Style:
    """Sizes are mm on paper. Text takes ``fill``, and ``stroke`` is a halo around it."""

    stroke: str | None = None
    width: float = 0.18
    fill: str | None = None
    dash: tuple[float, ...] = ()
    size: float = 0.0


_INK, _GREY, _FAINT, _PAPER = "#000000", "#666666", "#BBBBBB", "#FFFFFF"
_MUD, _TIMBER = "#DDD5C4", "#FFFBF2"
_CHAIN = (4.0, 0.8, 0.5, 0.8)

AREAS = tuple(f"area_{index}" for index in range(len(COLOURS)))

LAYERS: tuple[dict[str, Style], ...] = (
    {
        "floor": Style(_FAINT, 0.13, "#F3F1EA"),
        **{name: Style(_GREY, 0.13, tint(colour, 0.25)) for name, colour in zip(AREAS, COLOURS, strict=True)},
    },
    {"below": Style(_FAINT, 0.15), "below_wall": Style(_FAINT, 0.15, "#E2E2E2")},
    {"grid": Style("#999999", 0.1, dash=_CHAIN), "void": Style(_GREY, 0.13, dash=(2.5, 0.8))},
    {
        "zone": Style(COLOURS[0], 0.3, dash=(5.0, 0.8, 0.5, 0.8, 0.5, 0.8)),
        "attic": Style(_GREY, 0.35, dash=(0.35, 0.7)),
        "eaves": Style(_GREY, 0.2, dash=(1.6, 0.9)),
        "ridge": Style(_GREY, 0.35, dash=(6.0, 1.0, 1.0, 1.0)),
        "slope": Style(_GREY, 0.18),
        "region": Style(_GREY, 0.25),
        "own_region": Style(TROUBLE, 0.3, dash=_CHAIN),
    },
    {"measure": Style(MEASURE, 0.25, tint(MEASURE, 0.4))},
    {
        "target": Style(),  # unseen, for a pointer to hit
        "open": Style(_INK, 0.13),
        "mask": Style(fill=_PAPER),
        "mud": Style(_INK, 0.18, "#7D7668"),
        "mud_face": Style(_INK, 0.13, _MUD),
        "panel": Style(_INK, 0.25, _PAPER),
        "light": Style(_INK, 0.13, _PAPER),
        "hanging": Style(_INK, 0.22, dash=(0.9, 0.55)),
        "partition": Style(_INK, 0.1, "#CFCFCF"),
        "waist": Style(_INK, 0.15, _PAPER),
        "pattern": Style(_INK, 0.13),
        "face_pattern": Style(_GREY, 0.1),
        "rail": Style(_INK, 0.25),
        "lintel": Style(_INK, 0.55),
        "tie": Style(_INK, 0.55, dash=(0.55, 0.45)),
        "timber": Style(_INK, 0.18, _TIMBER),
        "joint_beam": Style(_INK, 0.25, "#8C8577"),
        "stripe": Style(fill=COLOURS[0]),
        "idle_stripe": Style(COLOURS[0], 0.2, dash=(0.3, 0.5)),
        "trouble_stripe": Style(fill=TROUBLE),
        "bearing_wall": Style("#222222", 1.2),
        "outer_wall": Style(_GREY, 1.2),
        "inner_wall": Style("#999999", 0.9),
        "hanging_wall": Style("#999999", 0.9, dash=(0.9, 0.9)),
        "gable_wall": Style("#222222", 0.8, dash=(0.5, 1.0)),
        "girder": Style("#7A4A12", 0.45),
        "header": Style("#7A4A12", 0.45, dash=(1.6, 0.8)),
    },
    {"footing": Style(_INK, 0.18, "#E2E2E2"), "ground": Style(_INK, 0.45), "post": Style(_INK, 0.22, _TIMBER)},
    {"beam": Style(_INK, 0.22, _TIMBER)},
    {"beam_end": Style(_INK, 0.15, _TIMBER), "roof": Style(_INK, 0.22, "#9A9A9A")},
    {
        "ring": Style(_INK, 0.2, _PAPER),
        "column": Style(fill=_INK),
        "through_post": Style("#5E5648", 0.22, "#5E5648"),
        "strut": Style("#7A4A12", 0.2, _PAPER),
    },
    {
        "trouble": Style(TROUBLE, 0.5),
        "answered": Style(TROUBLE, 0.25, dash=(0.8, 0.5)),
        "new": Style(MEASURE, 0.6, dash=(1.2, 0.5)),
    },
    {
        "thin": Style(_INK, 0.13),
        "frame": Style(_INK, 0.35),
        "bubble": Style(_INK, 0.18, _PAPER),
        "rigidity": Style(_INK, 0.3, COLOURS[1]),
        "weight": Style(_INK, 0.25, _PAPER),
        "dot": Style(fill=_INK),
    },
    {
        "tag": Style(_PAPER, 0.5, _INK, size=2.1),
        "beam_tag": Style(_PAPER, 0.5, "#7A4A12", size=1.9),
        "aside": Style(_PAPER, 0.5, "#444444", size=2.3),
        "figure": Style(_PAPER, 0.5, _INK, size=2.3),
        "name": Style(fill=_INK, size=2.6),
        "small_name": Style(fill=_INK, size=2.2),
        "note": Style(fill="#333333", size=2.2),
        "alarm": Style(fill=TROUBLE, size=2.2),
        "title": Style(fill=_INK, size=4.2),
        "trouble_tag": Style(_PAPER, 0.6, TROUBLE, size=2.6),
        "measure_tag": Style(_PAPER, 0.6, MEASURE, size=3.2),
    },
)
"""From the back to the front, as are the styles in each."""

STYLES = {name: style for layer in LAYERS for name, style in layer.items()}
