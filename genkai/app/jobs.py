"""A study that runs beside the editor, with progress and cancel."""

import logging
import threading
from collections.abc import Callable
from typing import Any

from genkai.common.errors import InputError, Location, refusal


class Job:
    def __init__(self, text: str, study: Callable[[Callable[[Any], None]], Any]) -> None:
        """``text`` is the house's. ``study`` takes the function to tell its progress to."""
        self.text = text
        self.progress: Any = None
        self.result: Any = None
        self.error: InputError | None = None
        self.is_running, self._is_cancelled = True, False
        threading.Thread(target=self._run, args=(study,), daemon=True).start()

    def cancel(self) -> None:
        self._is_cancelled = True

    def _tell(self, progress: Any) -> None:
        self.progress = progress
        if self._is_cancelled:  # as Ctrl-C, after which a study gives what it has so far
            self._is_cancelled = False
            raise KeyboardInterrupt

    def _run(self, study: Callable[[Callable[[Any], None]], Any]) -> None:
        try:
            self.result = study(self._tell)
        except KeyboardInterrupt:
            self.error = refusal(Location(), "common.interrupted")
        except InputError as error:
            self.error = error
        except Exception:
            logging.exception("genkai")
            self.error = refusal(Location(), "app.internal_error")
        finally:
            self.is_running = False
