"""Each element's restoring force at the standard drifts. A type is a function registered with ``unit_curve``."""

from genkai.diagnosis.elements import frames, joints, mud, small_walls  # noqa: F401  (they register their types)
from genkai.diagnosis.elements.base import ElementCurve, Setting, element_curve, element_curves

__all__ = ["ElementCurve", "Setting", "element_curve", "element_curves"]
