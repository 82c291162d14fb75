"""Results as data frames. pandas is loaded only when one is asked for."""

from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from pandas import DataFrame as Frame
else:
    Frame = Any

__all__ = ["Frame", "frame"]


def frame(rows: Iterable[Any], columns: Sequence[str] | None = None) -> Frame:
    """From rows, or from a mapping of whole columns."""
    from pandas import DataFrame

    return DataFrame(rows if isinstance(rows, Mapping) else list(rows), columns=columns and list(columns))
