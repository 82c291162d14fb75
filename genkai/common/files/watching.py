"""Waiting for files to be saved again."""

import time
from collections.abc import Iterable
from pathlib import Path
from typing import TypeAlias

Stamps: TypeAlias = dict[Path, tuple[int, int] | None]

_POLL_S = 0.3


def stamps(paths: Iterable[Path]) -> Stamps:
    """The time and size of each file; None for one that is not there."""
    return {path: _stamp(path) for path in paths}


def wait_for_save(seen: Stamps) -> None:
    """Returns once a file has changed and then stayed still, since Excel saves by deleting and renaming."""
    latest = seen
    while True:
        time.sleep(_POLL_S)
        earlier, latest = latest, stamps(seen)
        is_mid_save = any(stamp is None and seen[path] is not None for path, stamp in latest.items())
        if latest != seen and latest == earlier and not is_mid_save:
            return


def _stamp(path: Path) -> tuple[int, int] | None:
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_mtime_ns, status.st_size
