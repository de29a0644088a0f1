"""The library's errors and warnings, as Python's."""

import inspect
import warnings
from collections.abc import Iterable, Mapping


class Error(Exception):
    """Why there is no result. The message names the cause and what to try."""

    __module__ = "eigendrift"


class InputError(Error, ValueError):
    """A model, a file or an argument is wrong. The command line exits with status 2 for these."""

    __module__ = "eigendrift"


class ComputationError(Error, RuntimeError):
    """The input was fine, but the method does not apply, or failed. The command line exits with status 1."""

    __module__ = "eigendrift"


class ResultWarning(UserWarning):
    """A reason for caution. Its `code` never changes, and has an entry in the manual."""

    __module__ = "eigendrift"

    def __init__(self, message: str, code: str) -> None:
        super().__init__(message, code)
        self.message = message
        self.code = code

    def __str__(self) -> str:
        return f"{self.message} [{self.code}]"


def warn(message: str, code: str) -> None:
    """Warns at the line that called into this package."""
    frame, level = inspect.currentframe(), 1
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(ResultWarning(message, code), stacklevel=level)


def warn_of(entries: Iterable[Mapping[str, str]]) -> None:
    """Raises the `warnings` of a result."""
    for entry in entries:
        warn(entry["message"], entry["code"])


def warn_of_each(entries: Iterable[tuple[str, Mapping[str, str]]]) -> None:
    """The same for many results, each with a label. A code that recurs is raised once."""
    by_code: dict[str, dict[str, str]] = {}
    for label, entry in entries:
        by_code.setdefault(entry["code"], {}).setdefault(label, entry["message"])
    for code, messages in by_code.items():
        (label, message), *others = messages.items()
        warn(f"{label}{f' and {len(others)} more' if others else ''}: {message}", code)
