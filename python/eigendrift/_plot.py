"""Drawing on matplotlib's axes. Nothing else imports matplotlib."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

try:
    from matplotlib.axes import Axes
    from matplotlib.cm import ScalarMappable
    from matplotlib.colors import Colormap, ListedColormap
except ImportError as error:
    raise ImportError("`plot` needs matplotlib: pip install matplotlib") from error

from . import _native
from ._arguments import Complexes, Json, Reals
from ._errors import InputError
from ._response import Response
from ._run import Run, view
from ._series import Series
from ._sweep import Sweep

NODES = 201
ISOCHRONS = 12
# Below this share of its largest size, P has no phase to speak of.
FAINT = 0.01
# The page's, in which no two phases look alike without red–green vision.
PHASE_COLOURS = ListedColormap(np.frombuffer(_native.phase_colours(256), np.uint8).reshape(-1, 3) / 255)
# matplotlib's short names for the styles that have a default here.
ALIASES = {"ls": "linestyle", "ms": "markersize"}
SYMBOLS = {"q": "Q", "p": "P", "p0": "P₀", "isostable": "Σ"}
QUARTERS = np.linspace(-np.pi, np.pi, 5)
QUARTER_NAMES = ["−π", "−π/2", "0", "π/2", "π"]

Style = Mapping[str, Any]


class Part(NamedTuple):
    take: Callable[[Complexes], Reals]
    label: str
    colours: str | Colormap


PARTS = {
    "phase": Part(np.angle, "arg {}", PHASE_COLOURS),
    "modulus": Part(np.abs, "|{}|", "viridis"),
    "real": Part(np.real, "Re {}", "RdBu_r"),
    "imaginary": Part(np.imag, "Im {}", "RdBu_r"),
}


class Layer(NamedTuple):
    """A function's values at places along one or two states: the nodes of a grid, or scattered points."""

    places: list[Reals]
    values: Complexes
    is_scattered: bool = False
    is_marginal: bool = False


def draw_run(
    run: Run,
    ax: Axes | None,
    function: str,
    part: str | None,
    mode: int,
    axes: Sequence[str],
    at: Mapping[str, float] | None,
    colorbar: bool,
    style: Style,
) -> Axes:
    axes = (
        [axes]
        if isinstance(axes, str)
        else list(axes) or [it for it in run.states if it not in (at or {})][:2]
    )
    if not 1 <= len(axes) <= 2:
        raise InputError("a figure needs one or two states that vary")
    # This refuses a mode or a state that the run lacks.
    run.grid(2, axes=axes, at=at, mode=mode)
    label = SYMBOLS[_one_of("function", function, SYMBOLS)]
    if function in ("p0", "isostable"):
        part = part or ("modulus" if function == "p0" else "real")
    else:
        part = part or ("phase" if run.eigenvalues[mode - 1].imag else "real")
        label = PARTS[_one_of("part", part, PARTS)].label.format(label)
    layer = _layer(run, function, part, mode, axes, at)
    label += ", marginal" if layer.is_marginal and len(axes) < len(run.states) else ""
    heights = np.where(np.isnan(layer.values), np.nan, PARTS[_one_of("part", part, PARTS)].take(layer.values))

    ax, titles = _axes(ax), [_titled(run.result["states"][run.states.index(name)]) for name in axes]
    _label(ax, *[*titles, label][:2])
    if len(axes) == 1:
        dots = {"linestyle": "", "marker": ","} if layer.is_scattered else {}
        ax.plot(layer.places[0], heights, **_styled(style, **dots))
        return ax
    (across, up), colours = layer.places, _coloured(style, part, heights)
    drawn: ScalarMappable
    if layer.is_scattered:
        drawn = ax.scatter(across, up, c=heights, **_styled(colours, s=4, edgecolors="none"))
    else:
        drawn = ax.pcolormesh(across, up, heights, **_styled(colours, rasterized=True))
        if part == "phase":
            _isochrons(ax, layer.places, layer.values)
    if colorbar:
        _colour_bar(ax, drawn, label, part)
    return ax


def _layer(
    run: Run, function: str, part: str, mode: int, axes: Sequence[str], at: Mapping[str, float] | None
) -> Layer:
    result, is_density = run.result, function in ("p", "p0")
    if function == "isostable" and function not in result:
        raise InputError(run._absence(function))
    indices, hides_states = [run.states.index(name) for name in axes], len(axes) < len(run.states) and not at
    if hides_states and not is_density:
        points = run.stationary_points()
        return Layer(list(points.T[indices]), run._evaluate(function, points, mode), is_scattered=True)

    error = result["mode_errors"][mode - 1].get(function)
    is_marginal = is_density and (hides_states or error is None or error > _native.USELESS)
    if is_marginal and at:
        raise InputError(
            f"{SYMBOLS[function]} is missing or too rough for a slice; without `at` it is a marginal"
        )
    grid = run.grid(NODES, axes=axes, at=at, mode=mode, marginal=is_marginal)
    is_real = function in ("p0", "isostable")
    values = np.asarray(grid[function] if is_real else _joined(grid, function), dtype=np.complex128)
    # The size of a density is rightly zero where no path goes. All else is a guess there.
    if not is_density:
        values[~np.reshape(run._native.support(view(mode, axes, at), NODES), values.shape)] = np.nan
    elif part == "phase":
        values[np.abs(values) < FAINT * np.nanmax(np.abs(values), initial=0)] = np.nan
    windows = (result["states"][index]["window"] for index in indices)
    places = np.meshgrid(*(np.linspace(low, high, NODES) for low, high in windows))
    return Layer(list(places), values, is_marginal=is_marginal)


def draw_response(response: Response, ax: Axes | None, state: Json, style: Style) -> Axes:
    ax, name, phases = _axes(ax), state["name"], response.phases
    curve, error, noiseless = (response.curves[f"{kind}_{name}"] for kind in ("prc", "error", "noiseless"))
    ax.axhline(0, color="0.8", linewidth=0.8)
    (line,) = ax.plot(phases, curve, **_styled(style, label="with noise"))
    ax.fill_between(phases, curve - error, curve + error, color=line.get_color(), alpha=0.2, linewidth=0)
    if np.isfinite(noiseless).any():
        ax.plot(phases, noiseless, color="0.3", linestyle="--", linewidth=1, label="without noise")
    ax.set_xticks(QUARTERS, QUARTER_NAMES)
    _label(ax, "phase", f"advance for a kick on {name} (rad/{state.get('unit') or 'unit'})")
    return ax


def draw_sweep(sweep: Sweep, ax: Axes | None, part: str, style: Style) -> Axes:
    labels = {"real": "μ = Re λ", "imaginary": "ω = Im λ"}
    take, ax = PARTS[_one_of("part", part, labels)].take, _axes(ax)
    for number, (values, errors) in enumerate(zip(sweep.eigenvalues.T, sweep.errors.T, strict=True), 1):
        look = _styled(style, marker="o", markersize=3, label=f"λ{number}")
        ax.errorbar(sweep.values, take(values), errors, **look)
    _label(ax, sweep.parameter, labels[part])
    return ax


def draw_series(series: Series, ax: Axes | None, colorbar: bool, style: Style) -> Axes:
    ax, name = _axes(ax), series.result["column"] or series.names[0]
    signal, unit = (
        series.samples[:, series.names.index(name)],
        series.result["recording"]["columns"]["time_unit"],
    )
    part = "real" if series.period is None else "phase"
    heights = PARTS[part].take(series.q)
    colours = _styled(_coloured(style, part, heights), s=8, edgecolors="none")
    ax.plot(series.time, signal, color="0.8", linewidth=0.6, zorder=0.5)
    drawn = ax.scatter(series.time, signal, c=np.where(np.isnan(series.q), np.nan, heights), **colours)
    _label(ax, _titled({"name": "time", "unit": unit}), name)
    if colorbar:
        _colour_bar(ax, drawn, PARTS[part].label.format("Q"), part)
    return ax


def _axes(ax: Axes | None) -> Axes:
    if ax is not None:
        if not isinstance(ax, Axes):
            raise TypeError(f"`ax` must be matplotlib's axes, not {ax!r}; give the other arguments by name")
        return ax
    import matplotlib.pyplot as plt

    return plt.figure(layout="constrained").add_subplot()


def _one_of(name: str, value: str, known: Mapping[str, object]) -> str:
    if value not in known:
        raise InputError(f"`{name}` must be one of {', '.join(known)}, not {value!r}")
    return value


def _joined(grid: Mapping[str, Reals], function: str) -> Complexes:
    return np.asarray(grid[f"{function}_re"] + 1j * grid[f"{function}_im"])


def _titled(state: Json) -> str:
    return f"{state['name']} ({state['unit']})" if state.get("unit") else str(state["name"])


def _label(ax: Axes, across: str, up: str) -> None:
    # A user's names stay text, even with a dollar sign.
    ax.set_xlabel(across, parse_math=False)
    ax.set_ylabel(up, parse_math=False)


def _styled(style: Style, **defaults: object) -> dict[str, Any]:
    return {**defaults, **{ALIASES.get(name, name): value for name, value in style.items()}}


def _coloured(style: Style, part: str, heights: Reals) -> Style:
    top = np.pi if part == "phase" else np.nanmax(np.abs(heights), initial=0)
    limits = {} if "norm" in style else {"vmin": 0 if part == "modulus" else -top, "vmax": top}
    return _styled(style, cmap=PARTS[part].colours, **limits)


def _colour_bar(ax: Axes, drawn: ScalarMappable, label: str, part: str) -> None:
    bar = ax.figure.colorbar(drawn, ax=ax, label=label)
    if part == "phase":
        bar.set_ticks(QUARTERS.tolist(), labels=QUARTER_NAMES)


def _isochrons(ax: Axes, places: list[Reals], values: Complexes) -> None:
    """Each is where the values, turned back by its phase, are real and positive. That avoids the cut at ±π."""
    for angle in np.linspace(0, 2 * np.pi, ISOCHRONS, endpoint=False):
        turned = values * np.exp(-1j * angle)
        level = np.where(turned.real > 0, turned.imag, np.nan)
        if (level < 0).any() and (level > 0).any():
            ax.contour(*places, level, levels=[0], colors="white", linewidths=0.6)
