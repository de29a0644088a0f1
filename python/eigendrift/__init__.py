"""Koopman and Fokker–Planck eigenfunctions of noisy oscillators, without a mesh.

    import eigendrift as ed

    run = ed.run("stuart-landau", set={"omega": 3})
    run.lambda1             # the slowest complex eigenvalue
    run.phase([[0, 1]])     # arg Q, at any points
    run.plot()

`run` and `sweep` start from a model, `series` and `series_each` from a recording, and `load` from a file.
"""

from . import _native
from ._display import Figure
from ._errors import ComputationError, Error, InputError, ResultWarning
from ._response import Response
from ._run import Run, gallery, load, run
from ._series import Population, Series, series, series_each
from ._sweep import Sweep, sweep

__version__: str = _native.VERSION

__all__ = [
    "ComputationError",
    "Error",
    "Figure",
    "InputError",
    "Population",
    "Response",
    "ResultWarning",
    "Run",
    "Series",
    "Sweep",
    "gallery",
    "load",
    "run",
    "series",
    "series_each",
    "sweep",
]
