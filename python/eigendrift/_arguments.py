"""Arguments, in the forms that the compiled part takes."""

import json
import os
from collections.abc import Mapping, Sequence
from typing import Any, Literal, NamedTuple, TypeAlias, TypedDict

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import InputError

Reals: TypeAlias = NDArray[np.float64]
Complexes: TypeAlias = NDArray[np.complex128]
Json: TypeAlias = dict[str, Any]
StrPath: TypeAlias = str | os.PathLike[str]
Effort: TypeAlias = Literal["quick", "standard", "thorough"]


class Settings(TypedDict, total=False):
    """The keyword arguments that decide a run's numbers."""

    seed: int | None
    effort: Effort | None
    set: Mapping[str, float] | None
    preset: str | None
    modes: int | None
    isostable: bool | None
    recipe: Literal["automatic", "paper"] | None
    choices: Mapping[str, object] | None


class Named(NamedTuple):
    """A model: its text, a gallery name, a link or a file."""

    argument: str
    is_path: bool
    add_noise: bool

    @classmethod
    def of(cls, model: StrPath, add_noise: bool) -> "Named":
        if isinstance(model, str):
            return cls(model, False, add_noise)
        return cls(existing(model), True, add_noise)


def existing(path: StrPath) -> str:
    """Raises Python's own error for a path that leads nowhere."""
    os.stat(os.fspath(path))
    return os.fsdecode(path)


def encode(**options: object) -> str:
    """Keyword arguments as JSON."""
    return json.dumps({name: _plain(name, value) for name, value in options.items()})


def encode_settings(settings: Settings) -> str:
    """Those that are not None, with each mapping as a list of pairs."""
    given: dict[str, object] = {name: value for name, value in settings.items() if value is not None}
    for name in given.keys() - Settings.__optional_keys__:
        raise TypeError(f"there is no setting `{name}`; there are {', '.join(Settings.__annotations__)}")
    for name in given.keys() & {"set", "choices"}:
        given[name] = pairs(name, given[name])
    return encode(**given)


def pairs(name: str, mapping: object) -> list[tuple[object, object]]:
    if not isinstance(mapping, Mapping):
        raise TypeError(f"`{name}` must map names to values, as in {{'D': 0.1}}")
    return list(mapping.items())


def _plain(name: str, value: object) -> object:
    """Without NumPy's types, and with counts such as 4e5 as integers."""
    match value:
        case np.ndarray() | np.generic():
            return _plain(name, value.tolist())
        case Mapping():
            return {key: _plain(name, entry) for key, entry in value.items()}
        case list() | tuple():
            return [_plain(name, entry) for entry in value]
        case float() if not np.isfinite(value):
            raise InputError(f"`{name}` must be finite, and has {value}")
        case float() if value.is_integer() and 0 < value < 1e15:
            return int(value)
        case None | int() | float() | str():
            return value
    raise TypeError(f"`{name}` cannot take {value!r}")


def reals(name: str, values: ArrayLike) -> Reals:
    """An array of real numbers. Masked ones are NaN."""
    array = np.asanyarray(values)
    if array.dtype.kind not in "biufO":
        raise InputError(f"`{name}` must be real numbers, not {array.dtype}")
    return np.asarray(np.ma.filled(array.astype(np.float64, copy=False), np.nan))


def points_of(points: ArrayLike, states: Sequence[str]) -> Reals:
    """Finite points of shape `(..., states)`. A data frame's columns are taken by name, if it names any state."""
    labels = list(getattr(points, "columns", []))
    if any(state in labels for state in states):
        if not all(state in labels for state in states):
            raise InputError(f"the points need a column for each state: {', '.join(states)}")
        points = np.asarray(points)[:, [labels.index(state) for state in states]]
    array = reals("points", points)
    if array.shape[-1:] != (len(states),):
        raise InputError(
            f"the points have shape {array.shape}, and need (..., {len(states)}): {', '.join(states)}"
        )
    if not np.isfinite(array).all():
        place = tuple(np.argwhere(~np.isfinite(array))[0].tolist())
        raise InputError(f"the points must be finite, and points{list(place)} is {array[place]}")
    return array


def mode_number(mode: int) -> int:
    if mode < 1:
        raise InputError(f"there is no mode {mode}: modes are counted from 1")
    return mode
