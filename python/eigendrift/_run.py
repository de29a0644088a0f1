"""A run of a model, and its functions."""

import json
import math
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Literal, Unpack

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arguments import (
    Complexes,
    Effort,
    Json,
    Named,
    Reals,
    Settings,
    StrPath,
    encode,
    encode_settings,
    existing,
    mode_number,
    pairs,
    points_of,
)
from ._display import Figure, Shown
from ._errors import InputError, warn, warn_of
from ._progress import Progress, supervised
from ._response import Response
from ._results import columns, complex_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# The warnings that say why a run has no density.
WITHOUT_DENSITY = ("no-density", "density-not-resolved")


def run(
    model: StrPath,
    *,
    add_noise: bool = False,
    threads: int | None = None,
    progress: Progress = None,
    **settings: Unpack[Settings],
) -> "Run":
    """Computes a model's eigenvalue λ1 and its eigenfunctions.

    Args:
        model: Its text, a gallery name, a link, or a file: `.sde`, SBML, XPPAUT, LaTeX or an exported figure.
        add_noise: Gives a model without noise some that suits its states.
        threads: By default one for each core. The numbers do not depend on it.
        progress: By default a bar in a notebook or on a terminal. True or False forces that, and a function
            is called with each task and the fraction of it that is done.
        seed: Decides every random number; 1 by default.
        effort: "quick", "standard" (the default) or "thorough".
        set: Parameter values that replace the model's, as in `{"D": 0.1}`.
        preset: The name of a set of values that the model lists.
        modes: How many modes to compute, λ1 among them.
        isostable: Also computes the slowest real mode.
        recipe, choices: Replace what the pilot simulation would choose; see Settings in the manual.

    A link brings its own settings, and those given here replace them.

    Raises:
        InputError: The model or an argument is wrong.
        ComputationError: The method does not apply to the model, or failed.
    """
    with supervised(threads, progress) as supervision:
        native, notes, doubt = _native.solve(
            Named.of(model, add_noise), encode_settings(settings), supervision
        )
    found = Run(native)
    for note in notes:
        warn(note, "model-note")
    if doubt is not None:
        warn(doubt, "link-differs")
    warn_of(found.result["warnings"])
    return found


def load(path: StrPath) -> "Run":
    """Opens a saved run, or a run's folder, of this or any earlier release. Nothing is computed again."""
    return Run(_native.Run.load(existing(path)))


def gallery() -> dict[str, str]:
    """The text of each built-in model, by its name."""
    return dict(_native.gallery())


class Run(Shown):
    """A finished run, from `run` or `load`.

    Its functions take points of shape `(..., states)`, in the order of `states`, and give arrays of shape
    `(...)`. Modes are counted from 1. The functions were trained where the paths go, and are a guess elsewhere.
    """

    def __init__(self, native: _native.Run) -> None:
        self._native = native

    @property
    def result(self) -> Json:
        """The contents of `result.json`, as a fresh copy."""
        return dict(json.loads(self._native.result()))

    @cached_property
    def _result(self) -> Json:
        return self.result

    @property
    def lambda1(self) -> complex:
        """μ + iω: the complex eigenvalue that decays most slowly, or the slowest real one if none is complex."""
        return complex_of(self._result["lambda1"])

    @property
    def error(self) -> float:
        """The estimated error of `lambda1`, as a radius in the complex plane."""
        return float(self._result["lambda1"]["error"])

    @property
    def eigenvalues(self) -> Complexes:
        """`lambda1`, then those of the other modes."""
        return np.array([complex_of(mode) for mode in self._result["modes"]])

    @property
    def period(self) -> float | None:
        """2π/ω, unless nothing oscillates."""
        return math.tau / self.lambda1.imag if self.lambda1.imag else None

    @property
    def states(self) -> tuple[str, ...]:
        """The states' names, in the order of a point's coordinates."""
        return tuple(state["name"] for state in self._result["states"])

    @property
    def digest(self) -> str:
        """A hash of the computed numbers."""
        return str(self._result["digest"])

    def q(self, points: ArrayLike, mode: int = 1) -> Complexes:
        """The backward eigenfunction Q, whose mean along paths is Q(start) e^(λt)."""
        return self._evaluate("q", points, mode)

    def phase(self, points: ArrayLike, mode: int = 1, *, zero_at_peak: str | None = None) -> Reals:
        """arg Q, from −π to π. It is 0 at the model's start, or else at the peak of the state `zero_at_peak`."""
        q = self.q(points, mode)
        if zero_at_peak is not None:
            q = q * np.exp(-1j * self._native.peak_phase(zero_at_peak, mode))
        return np.asarray(np.angle(q))

    def p0(self, points: ArrayLike) -> Reals:
        """The stationary density. A run that has none raises `InputError`, with the reason."""
        return self._evaluate("p0", points, 1).real.copy()

    def p(self, points: ArrayLike, mode: int = 1) -> Complexes:
        """The forward eigenfunction P. It needs a density, as `p0` does."""
        return self._evaluate("p", points, mode)

    def h(self, points: ArrayLike, mode: int = 1) -> Complexes:
        """P / P0, which exists even where there is no density."""
        return self._evaluate("h", points, mode)

    def isostable(self, points: ArrayLike) -> Reals:
        """Σ, the distance from the cycle, of a run with `isostable=True`."""
        return self._evaluate("isostable", points, 1).real.copy()

    def gradient(self, points: ArrayLike, mode: int = 1) -> Complexes:
        """∇Q, of shape `(..., states)`. The gradient of the phase is Im(∇Q / Q)."""
        return self._evaluate("gradient", points, mode)

    def stationary_points(self) -> Reals:
        """Some thousands of points from long paths, of shape `(points, states)`."""
        return self._native.points().reshape(-1, len(self.states))

    def grid(
        self,
        nodes: int | None = None,
        *,
        axes: Sequence[str] = (),
        at: Mapping[str, float] | None = None,
        marginal: bool = False,
        mode: int = 1,
    ) -> dict[str, Reals]:
        """The arrays that `eigendrift export --out grid.npz` writes, by their names.

        `axes` are the states that vary, by default the first two. The others are held `at` some values, or at
        a typical point. A `marginal` has P0 and P summed over them instead.
        """
        return columns(self._native.grid(view(mode, axes, at, nodes, marginal)))

    def trajectory(
        self,
        *,
        paths: int | None = None,
        duration: float | None = None,
        seed: int | None = None,
        mode: int = 1,
    ) -> dict[str, Reals]:
        """Simulates stationary paths, by default up to 32 of about 100 decay times, one after another.

        There is an array for each state, and `segment`, `time`, `q_re`, `q_im`, `phase` and `unwrapped`.
        """
        table, warnings = self._native.trajectory(
            encode(mode=mode, paths=paths, duration=duration, seed=seed)
        )
        warn_of(json.loads(warnings))
        return columns(table)

    def response(
        self,
        mode: int = 1,
        *,
        zero_at_peak: str | None = None,
        effort: Effort | None = None,
        threads: int | None = None,
        progress: Progress = None,
    ) -> Response:
        """Measures what a kick, a weak drive or a change of a parameter does, by default at the run's effort."""
        with supervised(threads, progress) as supervision:
            asked = encode(mode=mode, zero_at_peak=zero_at_peak, effort=effort)
            found = Response._of(self._result["states"], *self._native.response(asked, supervision))
        warn_of(found.result["warnings"])
        return found

    def plot(
        self,
        ax: "Axes | None" = None,
        *,
        function: Literal["q", "p", "p0", "isostable"] = "q",
        part: Literal["phase", "modulus", "real", "imaginary"] | None = None,
        mode: int = 1,
        axes: Sequence[str] = (),
        at: Mapping[str, float] | None = None,
        colorbar: bool = True,
        **style: object,
    ) -> "Axes":
        """Draws a function on matplotlib's axes `ax`, or on new ones, and gives those.

        `part` is the phase by default, or the real part of a real function. A map is blank where few paths go.
        With three or more states, Q is drawn as stationary points over two `axes`, and P and P0 as marginals,
        unless `at` asks for a slice. `style` goes to matplotlib, as in `cmap="viridis"`.
        """
        from ._plot import draw_run

        return draw_run(self, ax, function, part, mode_number(mode), axes, at, colorbar, style)

    def figure(
        self,
        *names: str,
        mode: int = 1,
        axes: Sequence[str] = (),
        at: Mapping[str, float] | None = None,
        width: float = 85,
        type_size: float = 8,
    ) -> Figure:
        """A figure for print, `width` millimetres wide, with a panel for each name such as "q-phase" or "p0"."""
        return Figure(self._native.figure(names, view(mode, axes, at), width, type_size))

    def save(self, path: StrPath) -> None:
        """Writes the whole run as one file, which `load`, the command line and the page open."""
        self._native.save(path)

    def link(self, page: str | None = None) -> str:
        """The link that repeats this run: a whole address if you give that of a `page`, or else its fragment."""
        return self._native.link() if page is None else f"{page.partition('#')[0]}#{self._native.link()}"

    def _evaluate(self, function: str, points: ArrayLike, mode: int) -> Complexes:
        array, states = points_of(points, self.states), len(self.states)
        values = self._native.evaluate(function, mode_number(mode), array.reshape(-1, states))
        if array.size > 0 and values.size == 0:
            raise InputError(self._absence(function))
        return values.reshape(array.shape if function == "gradient" else array.shape[:-1])

    def _absence(self, function: str) -> str:
        if function == "isostable":
            return "this run has no isostable; ask for one with isostable=True, and heed its warnings"
        reasons = [it["message"] for it in self._result["warnings"] if it["code"] in WITHOUT_DENSITY]
        return " ".join([f"this run has no `{function}`.", *reasons])

    def _text(self) -> str:
        return self._native.summary()

    def _figures(self) -> Iterable[Figure]:
        return [self.figure(width=120, type_size=9)]


def view(
    mode: int,
    axes: Sequence[str],
    at: Mapping[str, float] | None,
    nodes: int | None = None,
    marginal: bool = False,
) -> str:
    names = [axes] if isinstance(axes, str) else list(axes)
    return encode(mode=mode, axes=names, at=pairs("at", at or {}), nodes=nodes, marginal=marginal)
