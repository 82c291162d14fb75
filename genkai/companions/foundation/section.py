"""The allowable moment and shear of a rectangular section (RC規準 13条, 15条), and the steel that a force needs."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, TypeAlias, TypeVar

import numpy as np

from genkai.common.units import Array
from genkai.companions.foundation.bars import Bars, Stirrups
from genkai.companions.foundation.values import Allowables

Face: TypeAlias = Literal["top", "bottom"]
FACES: tuple[Face, ...] = ("top", "bottom")
LEVER = 7 / 8
_Span = TypeVar("_Span", float, Array)


@dataclass(frozen=True)
class MainSteel:
    bars: tuple[Bars, ...]
    area_mm2: float
    effective_depth_mm: float


@dataclass(frozen=True)
class Section:
    width_mm: float
    depth_mm: float
    top: MainSteel
    bottom: MainSteel
    stirrups: Stirrups | None
    stirrup_ratio: float
    """pw as counted: zero unless the stirrups are hooked, close enough and no fewer than the least ratio."""

    def steel(self, face: Face) -> MainSteel:
        return self.top if face == "top" else self.bottom

    @cached_property
    def shear_depth_mm(self) -> float:
        return min(self.top.effective_depth_mm, self.bottom.effective_depth_mm)

    @cached_property
    def shear_area_mm2(self) -> float:
        """b·j."""
        return self.width_mm * LEVER * self.shear_depth_mm


def neutral_axis_ratio(section: Section, face: Face, stresses: Allowables) -> float:
    """xn/d of the cracked section. Compression bars are not counted."""
    steel = section.steel(face)
    npt = stresses.modular_ratio * steel.area_mm2 / (section.width_mm * steel.effective_depth_mm)
    return math.sqrt(npt * (npt + 2)) - npt


def concrete_moment_knm(section: Section, face: Face, stresses: Allowables) -> float:
    """Mc, at which the compressed face reaches fc."""
    k, d = neutral_axis_ratio(section, face, stresses), section.steel(face).effective_depth_mm
    return stresses.fc * section.width_mm * d**2 * k * (1 - k / 3) / 2e6


def allowable_moment_knm(section: Section, face: Face, stresses: Allowables) -> float:
    """Ma = at·ft·j, which holds up to the balanced ratio. Above it the concrete governs."""
    steel = section.steel(face)
    by_steel = steel.area_mm2 * stresses.ft * LEVER * steel.effective_depth_mm / 1e6
    return min(by_steel, concrete_moment_knm(section, face, stresses))


def needed_area_mm2(section: Section, face: Face, moment_knm: float, stresses: Allowables) -> float:
    """The inverse of ``allowable_moment_knm``; infinite if no steel would do."""
    moment, d = moment_knm * 1e6, section.steel(face).effective_depth_mm
    share = 2 * moment / (stresses.fc * section.width_mm * d**2)
    if share >= 2 / 3:
        return math.inf
    k = 1.5 - math.sqrt(2.25 - 3 * share)
    for_concrete = section.width_mm * d * k**2 / (2 * stresses.modular_ratio * (1 - k))
    return max(moment / (stresses.ft * LEVER * d), for_concrete)


def shear_span_factor(section: Section, shear_span_mm: _Span, stresses: Allowables) -> _Span:
    """α = 4 / (M/(Q·d) + 1), from 1 to its cap."""
    alpha = 4 / (shear_span_mm / section.shear_depth_mm + 1)
    if isinstance(alpha, float):
        return min(max(alpha, 1.0), stresses.alpha_max)
    return np.minimum(np.maximum(alpha, 1), stresses.alpha_max)


def allowable_shear_kn(section: Section, shear_span_mm: _Span, stresses: Allowables) -> tuple[_Span, _Span]:
    """α and Qa = b·j·(α·fs + 0.5·wft·(pw − 0.002)).

    The formula presumes the least stirrup ratio. Without it the concrete counts alone, with α = 1.
    """
    alpha = shear_span_factor(section, shear_span_mm, stresses)
    if not section.stirrup_ratio:
        alpha = 0 * alpha + 1
    surplus = max(min(section.stirrup_ratio, stresses.pw_max) - stresses.pw_min, 0)
    return alpha, section.shear_area_mm2 * (alpha * stresses.fs + 0.5 * stresses.wft * surplus) / 1000


def needed_stirrup_ratio(section: Section, shear_kn: float, shear_span_mm: float, stresses: Allowables) -> float:
    """Zero if the concrete is enough, and infinite if no stirrups would do."""
    stress = shear_kn * 1000 / section.shear_area_mm2
    if stress <= stresses.fs:
        return 0
    rest = stress - shear_span_factor(section, shear_span_mm, stresses) * stresses.fs
    ratio = stresses.pw_min + max(rest, 0) / (0.5 * stresses.wft)
    return ratio if ratio <= stresses.pw_max else math.inf
