"""Reads a sheet back, in the building's mm."""

from genkai import House, check
from genkai.building.run import lay_out
from genkai.drawing.run import sheets_of
from genkai.drawing.shapes import Text, bounds_of


def as_house(content):
    return content if isinstance(content, House) else House(**content)


def sheets(content, lang="en", marks=()):
    return sheets_of(check(as_house(content)), lang, marks)


def laid_out(content):
    return lay_out(as_house(content))


def shapes(sheet, style=None, part=None):
    return [shape for shape in sheet.shapes if style in (None, shape.style) and part in (None, shape.part)]


def texts(sheet, style=None, part=None):
    return [shape.text for shape in shapes(sheet, style, part) if isinstance(shape, Text)]


def box_mm(sheet, style, part):
    return [edge * sheet.scale for edge in bounds_of(shapes(sheet, style, part))]


def points_mm(sheet, shape):
    return [(round(x * sheet.scale), round(y * sheet.scale)) for x, y in shape.points]
