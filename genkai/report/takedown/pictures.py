"""A plan of each level, with its tributary areas coloured and its forces written."""

from genkai.common.output.pictures import Drawing
from genkai.common.text import Lang
from genkai.drawing.figure import Picture
from genkai.drawing.forces import forces_sheet, levels_of
from genkai.gravity.takedown.result import TakeDown


def drawings(result: TakeDown, lang: Lang) -> dict[str, Drawing]:
    return {f"level_{level}": Picture(forces_sheet(result, level, lang)) for level in levels_of(result)}
