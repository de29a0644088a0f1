"""The eigenvalues and Q as a parameter varies."""

import json
from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal, Unpack

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arguments import (
    Complexes,
    Json,
    Named,
    Reals,
    Settings,
    StrPath,
    encode_settings,
    mode_number,
    points_of,
    reals,
)
from ._display import Figure, Shown
from ._errors import InputError, warn, warn_of, warn_of_each
from ._progress import Progress, supervised
from ._results import complex_of
from ._run import Run

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def sweep(
    model: StrPath,
    over: str,
    values: ArrayLike,
    *,
    add_noise: bool = False,
    threads: int | None = None,
    progress: Progress = None,
    **settings: Unpack[Settings],
) -> "Sweep":
    """Runs a model at each of the `values` of the parameter `over`, and follows its modes from one to the next.

    The values must rise or fall throughout. A value that fails gives a warning, and the others go on. The other
    arguments are those of `run`.
    """
    steps = reals("values", values)
    if steps.ndim != 1 or not np.isfinite(steps).all():
        raise InputError("`values` must be a list of finite numbers, such as np.linspace(0, 1, 5)")
    with supervised(threads, progress) as supervision:
        named = Named.of(model, add_noise)
        swept = _native.sweep(named, over, steps.tolist(), encode_settings(settings), supervision)
    found = Sweep._of(swept)
    for note in swept["notes"]:
        warn(note, "model-note")
    labels = [f"{found.parameter}={value:g}" for value in found.values]
    for label, point in zip(labels, found.result["points"], strict=True):
        if point["failure"] is not None:
            warn(f"{label} failed: {point['failure']}", "value-failed")
        warn_of(point["warnings"])
    finished = [(label, run) for label, run in zip(labels, found.runs, strict=True) if run is not None]
    warn_of_each((label, warning) for label, run in finished for warning in run.result["warnings"])
    return found


@dataclass(frozen=True, repr=False, eq=False)
class Sweep(Shown):
    """A finished sweep, from `sweep`.

    Attributes:
        parameter: The name of the parameter.
        values: Its values.
        eigenvalues: A row for each value, and a column for each mode that was followed. NaN is a mode that was
            not computed there.
        errors: Their estimated errors, likewise.
        runs: The run at each value, or None where it failed.
        digest: A hash of the runs' digests and the modes' numbers.
        result: The contents of `sweep.json`.
        figure: μ and ω against the parameter.
    """

    parameter: str
    values: Reals
    eigenvalues: Complexes
    errors: Reals
    runs: list[Run | None]
    digest: str
    result: Json
    figure: Figure

    @classmethod
    def _of(cls, swept: "_native.Swept") -> "Sweep":
        result = json.loads(swept["result"])
        cells = [(row, mode) for row, point in enumerate(result["points"]) for mode in point["modes"]]
        shape = (len(result["values"]), max((mode["mode"] for _, mode in cells), default=1))
        eigenvalues, errors = np.full(shape, complex(np.nan, np.nan)), np.full(shape, np.nan)
        for row, mode in cells:
            eigenvalues[row, mode["mode"] - 1] = complex_of(mode["eigenvalue"])
            errors[row, mode["mode"] - 1] = mode["eigenvalue"]["error"]
        runs = [None if native is None else Run(native) for native in swept["runs"]]
        values, figure = np.array(result["values"]), Figure(swept["svg"])
        return cls(result["parameter"], values, eigenvalues, errors, runs, result["digest"], result, figure)

    @property
    def lambda1(self) -> Complexes:
        """Each run's own λ1, or NaN where it failed. That may pass from one followed mode to another."""
        return np.array([complex(np.nan, np.nan) if run is None else run.lambda1 for run in self.runs])

    def q(self, points: ArrayLike, mode: int = 1) -> Complexes:
        """The Q of a followed `mode` at each value, of shape `(values, ...)`. It is turned so that its phase does
        not jump from one value to the next, and is NaN where the mode was not computed."""
        if mode_number(mode) > self.eigenvalues.shape[1]:
            raise InputError(f"there is no mode {mode}: this sweep has {self.eigenvalues.shape[1]}")
        array = points_of(points, next(run for run in self.runs if run is not None).states)
        found = np.full((len(self.runs), *array.shape[:-1]), complex(np.nan, np.nan))
        for row, (run, point) in enumerate(zip(self.runs, self.result["points"], strict=True)):
            for followed in point["modes"]:
                if run is not None and followed["mode"] == mode:
                    found[row] = complex(*followed["rotation"]) * run.q(array, followed["run_mode"])
        return found

    def plot(
        self, ax: "Axes | None" = None, *, part: Literal["real", "imaginary"] = "real", **style: object
    ) -> "Axes":
        """Draws μ, or for the imaginary `part` ω, against the parameter."""
        from ._plot import draw_sweep

        return draw_sweep(self, ax, part, style)

    def _text(self) -> str:
        lines = []
        for point in self.result["points"]:
            found = (f"λ{it['mode']} {complex_of(it['eigenvalue']):.4g}" for it in point["modes"])
            lines.append(f"{self.parameter}={point['value']:<10g}{point['failure'] or '   '.join(found)}")
            lines.extend(f"  warning: {it['message']} [{it['code']}]" for it in point["warnings"])
        return "\n".join(lines)

    def _figures(self) -> Iterable[Figure]:
        return [self.figure]
