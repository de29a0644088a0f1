"""Progress: a bar in a notebook or on a terminal, or a function of the caller's."""

import html
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple, Protocol, TypeAlias

from ._errors import InputError
from ._native import MOST_THREADS

Listener: TypeAlias = Callable[[str, float], object]
Progress: TypeAlias = bool | Listener | None

# Seconds between two drawings of one task.
INTERVAL = 0.1


class Supervision(NamedTuple):
    threads: int | None
    progress: Listener | None


class Bar(Protocol):
    def draw(self, task: str, fraction: float) -> None: ...
    def clear(self) -> None: ...


class TextBar:
    """One line on standard error, which is written over."""

    def __init__(self) -> None:
        self.width = 0

    def draw(self, task: str, fraction: float) -> None:
        self.write(f"{task:36} [{'#' * round(24 * fraction):24}] {fraction:4.0%}")

    def clear(self) -> None:
        self.write("")

    def write(self, line: str) -> None:
        print(f"\r{line:{self.width}}\r", end="", file=sys.stderr, flush=True)
        self.width = len(line)


class NotebookBar:
    """A part of the cell's output, which is replaced."""

    def __init__(self) -> None:
        from IPython.display import display

        self.handle: Any = display({"text/html": ""}, raw=True, display_id=True)

    def draw(self, task: str, fraction: float) -> None:
        markup = f'<progress value="{fraction:.3f}"></progress> {html.escape(task)}'
        self.handle.update({"text/html": markup, "text/plain": task}, raw=True)

    def clear(self) -> None:
        self.handle.update({"text/html": "", "text/plain": ""}, raw=True)


def _bar(progress: bool | None) -> Bar | None:
    if progress is not None and not progress:
        return None
    # A notebook has imported IPython already, and its shell has a kernel.
    if "IPython" in sys.modules and hasattr(sys.modules["IPython"].get_ipython(), "kernel"):
        return NotebookBar()
    return TextBar() if sys.stderr is not None and (progress or sys.stderr.isatty()) else None


@contextmanager
def supervised(threads: int | None, progress: Progress) -> Iterator[Supervision]:
    """Shows progress until the block ends, in whatever way."""
    if threads is not None and not 1 <= threads <= MOST_THREADS:
        raise InputError(f"`threads` must be from 1 to {MOST_THREADS}")
    if callable(progress):
        yield Supervision(threads, progress)
        return
    bar, last = _bar(progress), ("", 0.0)
    if bar is None:
        yield Supervision(threads, None)
        return

    def listen(task: str, fraction: float) -> None:
        nonlocal last
        if task != last[0] or time.monotonic() - last[1] > INTERVAL:
            bar.draw(task, fraction)
            last = (task, time.monotonic())

    try:
        yield Supervision(threads, listen)
    finally:
        bar.clear()
