"""λ1 and the phase of a recording, with no model."""

import json
from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Unpack

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arguments import Complexes, Effort, Json, Reals, StrPath, encode
from ._display import Figure, Shown
from ._errors import warn, warn_of, warn_of_each
from ._progress import Progress, supervised
from ._results import complex_of
from ._table import Reading, Table

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def series(
    samples: ArrayLike | StrPath,
    dt: float | None = None,
    *,
    period: float | None = None,
    seed: int = 1,
    effort: Effort = "standard",
    lag: int | None = None,
    dimension: int | None = None,
    threads: int | None = None,
    progress: Progress = None,
    **reading: Unpack[Reading],
) -> "Series":
    """Estimates λ1, and the phase of every sample.

    Args:
        samples: An array of shape `(samples,)` or `(samples, signals)`, in which NaN is a missing value. Or a
            file or a pandas data frame, whose columns of time and of signals are found.
        dt: The time from one sample to the next. Without it or a column of times, time counts samples.
        period: Follows the rhythm within 25% of this period, in place of the one that decays most slowly.
        lag, dimension: Replace the automatic delay embedding.
        seed, effort, threads, progress: As for `run`.
        columns, time, skip, sheet, decimal, dates, reshape: How to read a file or a data frame, as the options
            of `eigendrift series` say it.
    """
    table = Table.of(samples, dt, reading)
    settings = encode(period=period, seed=seed, effort=effort, lag=lag, dimension=dimension)
    with supervised(threads, progress) as supervision:
        found = _native.series(table.source, table.reading, settings, supervision)
    result, time = json.loads(table.reworded(found["result"])), found["time"]
    warn_of(result["warnings"])
    return Series(
        lambda1=complex_of(result["lambda1"]),
        error=result["lambda1"]["error"],
        period=result["period"],
        time=time if table.times is None else table.times,
        q=table.by_row(time, found["q"]),
        names=found["names"],
        samples=table.by_row(time, found["samples"].reshape(len(time), -1)),
        digest=result["digest"],
        result=result,
        figure=Figure(found["svg"]),
        _summary=table.reworded(found["summary"]),
    )


@dataclass(frozen=True, repr=False, eq=False)
class Series(Shown):
    """The analysis of a recording, from `series`.

    For an array, `time`, `q`, `phase` and `samples` have an entry for each of its rows, with NaN where a sample
    was missing or left out. For a file or a data frame, they have one for each sample that was used.

    Attributes:
        lambda1: μ + iω, in the recording's unit of time. It is real if nothing oscillates.
        error: Two standard errors of that.
        period: 2π/ω, unless nothing oscillates.
        names: The signals, which are the columns of `samples`.
        result: The contents of `result.json`.
    """

    lambda1: complex
    error: float
    period: float | None
    time: Reals
    q: Complexes
    names: list[str]
    samples: Reals
    digest: str
    result: Json
    figure: Figure
    _summary: str

    @property
    def phase(self) -> Reals:
        """arg Q, from −π to π."""
        return np.asarray(np.angle(self.q))

    def plot(self, ax: "Axes | None" = None, *, colorbar: bool = True, **style: object) -> "Axes":
        """Draws the signal that shows the rhythm best, coloured by its phase."""
        from ._plot import draw_series

        return draw_series(self, ax, colorbar, style)

    def _text(self) -> str:
        return self._summary

    def _figures(self) -> Iterable[Figure]:
        return [self.figure]


def series_each(
    samples: ArrayLike | StrPath,
    dt: float | None = None,
    *,
    period: float | None = None,
    seed: int = 1,
    effort: Effort = "standard",
    threads: int | None = None,
    progress: Progress = None,
    **reading: Unpack[Reading],
) -> "Population":
    """Analyses each column, trial or cell on its own. The arguments are those of `series`."""
    table = Table.of(samples, dt, reading)
    with supervised(threads, progress) as supervision:
        settings = encode(period=period, seed=seed, effort=effort)
        found = _native.series_each(table.source, table.reading, settings, supervision)
    result = json.loads(table.reworded(found["result"]))
    cells, empty = result["each"], np.empty(0)
    # An array's column without samples keeps its place.
    for place, name in enumerate(table.names):
        if place == len(cells) or cells[place]["name"] != name:
            cells.insert(place, {"name": name, "failure": "it has no samples"})
            found["times"].insert(place, empty)
            found["phases"].insert(place, empty)
    warn_of(result["warnings"])
    warn_of_each((cell["name"], warning) for cell in cells for warning in cell.get("warnings", []))
    for cell in cells:
        if "failure" in cell:
            warn(f"{cell['name']} failed: {cell['failure']}", "value-failed")
    phases = [
        table.by_row(time, phase if phase.size else np.full(len(time), np.nan))
        for time, phase in zip(found["times"], found["phases"], strict=True)
    ]
    return Population(
        names=[cell["name"] for cell in cells],
        periods=np.array([cell.get("period") for cell in cells], dtype=np.float64),
        times=found["times"] if table.times is None else [table.times] * len(cells),
        phases=phases,
        time=found["time"],
        synchrony=np.abs(found["mean"]),
        result=result,
        figure=Figure(found["svg"]),
        _summary=table.reworded(found["summary"]),
    )


@dataclass(frozen=True, repr=False, eq=False)
class Population(Shown):
    """Many cells, from `series_each`.

    Attributes:
        names, periods, times, phases: An entry for each cell. A phase is 0 at its cell's peak. Without a
            rhythm, the period and the phases are NaN.
        time, synchrony: The modulus of the mean of e^(i·phase), whenever two or more cells have a phase.
        result: The contents of `result.json`, with each cell's own result under `each`.
    """

    names: list[str]
    periods: Reals
    times: list[Reals]
    phases: list[Reals]
    time: Reals
    synchrony: Reals
    result: Json
    figure: Figure
    _summary: str

    def _text(self) -> str:
        return self._summary

    def _figures(self) -> Iterable[Figure]:
        return [self.figure]
