"""Samples as a table, so that arrays are read exactly as files are."""

import io
import os
import re
from collections.abc import Callable, Sequence
from typing import Any, Literal, NamedTuple, TypeAlias, TypedDict, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arguments import Json, Reals, StrPath, encode, existing, reals
from ._errors import InputError, warn
from ._native import FEWEST_SAMPLES

# A data frame of pandas, on which the package does not depend.
Frame: TypeAlias = Any
Number = TypeVar("Number", np.float64, np.complex128)


class Reading(TypedDict, total=False):
    """The keyword arguments that say how to read a file or a data frame."""

    columns: Sequence[str | int] | None
    time: str | None
    skip: int | None
    sheet: str | None
    decimal: Literal["point", "comma"] | None
    dates: Literal["dmy", "mdy", "ymd"] | None
    reshape: bool | None


class Table(NamedTuple):
    """A file's path or contents, how to read it, and for an array, the times of its rows and its columns' names."""

    source: bytes | str
    reading: str
    times: Reals | None = None
    names: Sequence[str] = ()

    @classmethod
    def of(cls, samples: ArrayLike | StrPath, dt: float | None, reading: Reading) -> "Table":
        given: dict[str, Any] = {name: value for name, value in reading.items() if value is not None}
        for name in given.keys() - Reading.__optional_keys__:
            raise TypeError(f"unexpected keyword argument `{name}`")
        if isinstance(samples, str | os.PathLike):
            return cls(existing(samples), _encoded(dt, given, str))
        # An index of pandas that is more than a count of the rows holds their times, or shows their gaps.
        if hasattr(samples, "to_frame") and type(getattr(samples, "index", None)).__name__ != "RangeIndex":
            return cls._of_frame(samples.to_frame(), dt, given)
        if hasattr(samples, "to_csv") and hasattr(samples, "columns"):
            return cls._of_frame(samples, dt, given)
        if given:
            raise TypeError(f"`{min(given)}` is for a file or a data frame; index an array yourself")
        return cls._of_array(reals("samples", samples), dt)

    @classmethod
    def _of_frame(cls, frame: Frame, dt: float | None, given: Json) -> "Table":
        def name_of(label: object) -> str:
            if label not in frame.columns and label != frame.index.name:
                raise InputError(f"the data frame has no column {label!r}; it has {frame.columns.tolist()}")
            # A number in the header would be read as a sample, and one in `columns` as a place.
            return label if isinstance(label, str) and not label.isdigit() else f"column {label}"

        table, index = frame.set_axis([name_of(label) for label in frame.columns], axis=1), frame.index
        if index.dtype.kind == "m":
            table.index = index.total_seconds()
        unnamed = {"i": "row", "u": "row", "f": "time", "m": "time (s)"}.get(index.dtype.kind, "index")
        # After sorting, the numbers of the rows say nothing.
        is_idle = unnamed == "row" and index.name is None and not index.is_monotonic_increasing
        text = table.to_csv(index=not is_idle, index_label=index.names if all(index.names) else unnamed)
        return cls(text.encode(), _encoded(dt, {"reshape": False, **given}, name_of))

    @classmethod
    def _of_array(cls, array: Reals, dt: float | None) -> "Table":
        if array.ndim not in (1, 2) or array.size == 0:
            raise InputError(
                f"the samples have shape {array.shape}, and need (samples,) or (samples, signals)"
            )
        array = array.reshape(len(array), -1)
        # No rhythm is sought in so few samples, so time must run along the rows.
        if len(array) < FEWEST_SAMPLES <= array.shape[1]:
            array = array.T
            warn(f"The array has only {array.shape[1]} rows, so each was taken for a signal.", "reshaped")
        # With named fields and counted rows, the reader need not guess where the samples begin, which axis is
        # time, or which columns are signals.
        names = [f"column {number + 1}" for number in range(array.shape[1])]
        counted = np.ascontiguousarray(np.column_stack([array, np.arange(len(array))]))
        rows, file = counted.view([(name, np.float64) for name in [*names, "row"]]), io.BytesIO()
        np.lib.format.write_array(file, rows, version=(2, 0))
        times = np.arange(len(array), dtype=np.float64) * (1 if dt is None else dt)
        return cls(file.getvalue(), encode(step=dt, columns=names, reshape=False), times, names)

    def reworded(self, text: str) -> str:
        """For an array, names its rows where a `text` names the table's lines, which count a header too."""
        if self.times is None:
            return text
        text = text.replace(" Row counter: `row`.", "")
        return re.sub(r"\bline (\d+)", lambda line: f"row {int(line[1]) - 2}", text)

    def by_row(self, times: Reals, values: NDArray[Number]) -> NDArray[Number]:
        """For an array, puts the `values` at these `times` back in their rows, with NaN in the others."""
        if self.times is None:
            return values
        filled = np.full((len(self.times), *values.shape[1:]), np.nan, dtype=values.dtype)
        filled[np.rint(times / self.times[1]).astype(int)] = values
        return filled


def _encoded(dt: float | None, given: Json, name_of: Callable[[object], str]) -> str:
    options = dict(given)
    if "columns" in given:
        options["columns"] = [name_of(it) for it in np.atleast_1d(np.array(given["columns"], dtype=object))]
    if "time" in given:
        options["time"] = name_of(given["time"])
    return encode(step=dt, **options)
