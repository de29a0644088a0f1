"""Results, from the forms that the compiled part gives."""

import io
from collections.abc import Mapping

import numpy as np

from ._arguments import Reals


def complex_of(entry: Mapping[str, float]) -> complex:
    return complex(entry["re"], entry["im"])


def columns(archive: bytes) -> dict[str, Reals]:
    """The columns of a table in `.npz`, without its single numbers."""
    with np.load(io.BytesIO(archive)) as arrays:
        return {name: array for name, array in arrays.items() if array.ndim > 0}
