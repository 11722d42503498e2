"""The exceptions and the warning."""

import sys
import warnings


class TwoForestError(Exception):
    """Any failure of this package's own."""


class InputError(TwoForestError, ValueError):
    """The data or the question was refused. Nothing has changed."""


class EngineError(TwoForestError, RuntimeError):
    """The engine could not start, or has died. The next call starts another."""


class TwoForestWarning(UserWarning):
    """The answer may not be about what you meant: part of the graph was left out, or the data has another reading."""


def warn(message: str) -> None:
    """Warn at the line that called into the package."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, TwoForestWarning, stacklevel=level)
