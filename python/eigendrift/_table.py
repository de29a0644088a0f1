"""Samples as a table, so that arrays are read exactly as files are."""

import io
import os
import re
from collections.abc import Sequence
from typing import Any, Literal, NamedTuple, TypedDict, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arguments import Reals, StrPath, encode, existing, reals
from ._errors import InputError

Number = TypeVar("Number", np.float64, np.complex128)

# No rhythm is sought in fewer samples, so an array with fewer rows must have time along them.
FEWEST_SAMPLES = 16


class Reading(TypedDict, total=False):
    """The keyword arguments that say how to read a file or a data frame."""

    columns: Sequence[str] | None
    time: str | None
    skip: int | None
    sheet: str | None
    decimal: Literal["point", "comma"] | None
    dates: Literal["dmy", "mdy", "ymd"] | None
    reshape: bool | None


class Table(NamedTuple):
    """A file's path or contents, how to read it, and for an array, the times of all its rows."""

    source: bytes | str
    reading: str
    times: Reals | None = None

    @classmethod
    def of(cls, samples: ArrayLike | StrPath, dt: float | None, reading: Reading) -> "Table":
        given: dict[str, Any] = {name: value for name, value in reading.items() if value is not None}
        for name in given.keys() - Reading.__optional_keys__:
            raise TypeError(f"unexpected keyword argument `{name}`")
        if "columns" in given:
            given["columns"] = [str(name) for name in np.atleast_1d(given["columns"])]
        if isinstance(samples, str | os.PathLike):
            return cls(existing(samples), encode(step=dt, **given))
        if hasattr(samples, "to_csv") and hasattr(samples, "columns"):
            return cls(samples.to_csv().encode(), encode(step=dt, **given))
        if given:
            raise TypeError(f"`{min(given)}` is for a file or a data frame; index an array yourself")
        return cls._of_array(reals("samples", samples), dt)

    @classmethod
    def _of_array(cls, array: Reals, dt: float | None) -> "Table":
        if array.ndim not in (1, 2) or array.size == 0:
            raise InputError(
                f"the samples have shape {array.shape}, and need (samples,) or (samples, signals)"
            )
        array = array.reshape(len(array), -1)
        if len(array) < FEWEST_SAMPLES <= array.shape[1]:
            array = array.T
        # With named fields and counted rows, the reader need not guess where the samples begin, which axis is
        # time, or which columns are signals.
        names = [f"column {number + 1}" for number in range(array.shape[1])]
        counted = np.ascontiguousarray(np.column_stack([array, np.arange(len(array))]))
        rows, file = counted.view([(name, np.float64) for name in [*names, "row"]]), io.BytesIO()
        np.lib.format.write_array(file, rows, version=(2, 0))
        times = np.arange(len(array), dtype=np.float64) * (1 if dt is None else dt)
        return cls(file.getvalue(), encode(step=dt, columns=names, reshape=False), times)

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
