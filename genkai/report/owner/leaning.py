"""The picture of a house that leans, against its limit."""

from collections.abc import Sequence

from genkai.common.output.colours import COLOURS, TROUBLE, tint
from genkai.common.output.sketch import Box, Pen, Sketch
from genkai.common.text import Lang
from genkai.report.owner.content import Lean, word

_LIMIT_SLOPE = 0.22  # the limit is drawn at this slope, whatever it is, so that the eye can compare
_MOST = 2.0  # times the limit
_UNBOUNDED = 1.7
_WIDTH, _ROOF, _TALLEST = 46.0, 15.0, 64.0
_GREY = "#555555"


def draw_house(sketch: Sketch, box: Box, storeys: Sequence[Lean], name: str, lang: Lang) -> None:
    """On the foot of the box, with its name under it and each storey's figures beside it."""
    ground = box[1] + 14
    height = min(_TALLEST, (box[3] - ground - _ROOF - 2) / len(storeys))
    left = x = (box[0] + box[2]) / 2 - _WIDTH - 8
    sketch.text(name, (left + _WIDTH / 2, box[1] + 6), 9)
    for index, lean in enumerate(storeys):
        share = _UNBOUNDED * lean.is_over if lean.drift is None else min(_MOST, lean.drift / lean.limit)
        colour = TROUBLE if lean.is_over else _GREY if lean.drift is None else COLOURS[0]
        foot, top, shift = ground + index * height, ground + (index + 1) * height, share * _LIMIT_SLOPE * height
        walls = [(x, foot), (x + _WIDTH, foot), (x + _WIDTH + shift, top), (x + shift, top)]
        sketch.lines([walls], Pen(colour, 1.3, fill=tint(colour, 0.13)))
        sketch.lines([[(x, foot), (x, top)]], Pen("#999999", 0.5))
        limit = [(x + _WIDTH, foot), (x + _WIDTH + _LIMIT_SLOPE * height, top)]
        sketch.lines([limit], Pen("black", 1.1, (2, 1.5)))
        middle, beside = (foot + top) / 2, x + _WIDTH + max(shift, _LIMIT_SLOPE * height) + 3
        sketch.text(word(lang, "storey", storey=index + 1), (x + (_WIDTH + shift) / 2, middle), 8, colour=_GREY)
        figure = lean.text(lang) if lean.cm is None else word(lang, "cm", cm=lean.cm)
        sketch.text(figure, (beside, middle - 1), 8 if lean.cm is None else 11, (0, 0), colour=colour)
        sketch.text(word(lang, "limit_cm", cm=lean.limit_cm), (beside, middle - 1), 7, (0, 1), colour=_GREY)
        x += shift
    eaves = ground + len(storeys) * height
    roof = [(x - 7, eaves), (x + _WIDTH + 7, eaves), (x + _WIDTH / 2, eaves + _ROOF)]
    sketch.lines([roof], Pen(_GREY, 0.8, fill="#9A9A9A"))
    sketch.lines([[(left - 7, ground), (left + _WIDTH + 22, ground)]], Pen("black", 1.2))
