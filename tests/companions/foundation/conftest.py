"""Small foundations, written as their files would be."""

from types import SimpleNamespace

import pytest

from genkai import check_foundation
from genkai.companions.foundation.model import Foundation


def _span(length_mm=2000, **more):
    return {"length_mm": length_mm, "width_mm": 150, "depth_mm": 500, **more}


def _reinforced(length_mm=2000, **more):
    """Its effective depth is 440 mm."""
    bars = {"top_bars": "1-D13", "bottom_bars": "1-D13", "top_offset_mm": 60, "bottom_offset_mm": 60}
    return _span(length_mm, **bars | more)


def _check(tables=None, **content):
    return check_foundation(Foundation(**{"materials": {"concrete_n_mm2": 21, "steel": "SD295"}} | content), tables)


@pytest.fixture
def make():
    return SimpleNamespace(
        span=_span,
        reinforced=_reinforced,
        check=_check,
        json=lambda **content: _check(**content).to_dict("en"),
        line=lambda **content: _check(**content).to_dict("en")["lines"][0],
        codes=lambda **content: [item.code for item in _check(**content).findings],
    )
