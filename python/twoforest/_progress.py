"""A progress bar for a terminal or a notebook."""

import html
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from ._engine import JSON


@dataclass(frozen=True)
class Progress:
    """How far a question has come. The fraction is of the phase, and None if that is not known."""

    phase: str
    fraction: float | None


Watcher = bool | Callable[[Progress], object] | None

_QUIET_SECONDS, _WIDTH = 1, 24


class Bar:
    """Shows the reports of one call. Unless it is asked for, it appears only after a second, and only to a person."""

    def __init__(self, watcher: Watcher) -> None:
        self._watcher, self._began = watcher, time.monotonic()
        self._written = 0
        self._shown: Any = None

    def report(self, update: JSON) -> None:
        """Take one of the engine's."""
        progress = Progress(update["phase"], update["fraction"] if update["fraction"] >= 0 else None)
        if callable(self._watcher):
            self._watcher(progress)
        elif self._watcher is False or (not self._watcher and time.monotonic() - self._began < _QUIET_SECONDS):
            pass
        elif "ipykernel" in sys.modules:
            value = "" if progress.fraction is None else f' value="{progress.fraction:.3f}"'
            self._display(f"<progress{value}></progress> {html.escape(progress.phase)}")
        elif self._watcher or (sys.stderr is not None and sys.stderr.isatty()):
            done = "#" * round(_WIDTH * min(progress.fraction or 0, 1))
            self._write(f"[{done:.<{_WIDTH}}] {progress.phase}")

    def _display(self, markup: str) -> None:
        from IPython.display import display

        if self._shown is None:
            self._shown = display({"text/html": markup}, raw=True, display_id=True)
        else:
            self._shown.update({"text/html": markup}, raw=True)

    def _write(self, line: str) -> None:
        print(f"\r{line:<{self._written}}", end="" if line else "\r", file=sys.stderr, flush=True)
        self._written = len(line)

    def close(self) -> None:
        """Leave no trace."""
        if self._shown is not None:
            self._display("")
        elif self._written:
            self._write("")
