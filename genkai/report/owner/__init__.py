"""The owner's sheet: two A4 pages in plain words, for the people who live in the house."""

from genkai.report.owner.sheet import write_sheet

__all__ = ["write_sheet"]
