"""`edmd.py LIBRARY MODEL`: prints the time that the library's EDMD needs to reach a goal on one long path."""

import json
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from deeptime.basis import Monomials
from deeptime.decomposition import EDMD
from kooplearn.linear_model import Ridge
from numpy.random import Generator
from numpy.typing import NDArray
from sklearn.preprocessing import PolynomialFeatures
from threadpoolctl import threadpool_limits

import paths
from paths import Array

REFERENCES = Path(__file__).parents[3] / "tests" / "reference"


@dataclass(frozen=True)
class Setup:
    simulate: Callable[[Generator, int, int, float], Array]
    step: float
    lag: float
    degree: int
    duration: float
    """The length of the first path."""
    goal: float
    """The error of Q at which the path is long enough."""


# docs/method/performance.md says how these were found.
SETUPS = {
    "stuart-landau": Setup(paths.stuart_landau, step=0.025, lag=0.2, degree=9, duration=2e4, goal=0.005),
    "morris-lecar-pair": Setup(
        paths.morris_lecar_pair, step=0.025, lag=0.3, degree=8, duration=2e3, goal=0.065
    ),
}

GROWTH = 2**0.5
"""Each path is this much longer than the one before."""

PATIENCE_SECONDS = 8
"""No path follows one that took this long."""


Modes = tuple[NDArray[np.complex128], NDArray[np.complex128]]
"""Each mode's multiplier over one lag, and a column of its values."""


def deeptime(path: Array, degree: int, points: Array) -> Modes:
    basis = Monomials(p=degree, d=path.shape[1])
    multipliers, vectors = np.linalg.eig(EDMD(basis).fit((path[:-1], path[1:])).fetch_model().operator)
    return multipliers, basis(points) @ vectors


def kooplearn(path: Array, degree: int, points: Array) -> Modes:
    basis = PolynomialFeatures(degree).fit_transform
    estimator = Ridge(reduced_rank=False, alpha=1e-12, eigen_solver="dense", copy_X=False)
    return estimator.fit(basis(path)).eig(eval_right_on=basis(points))


LIBRARIES = {"deeptime": deeptime, "kooplearn": kooplearn}


def attempt(library: str, name: str, duration: float) -> tuple[float, float]:
    """The seconds for a path of this length, and the relative L2 error of Q after the best complex scale."""
    setup = SETUPS[name]
    exact = json.loads((REFERENCES / f"{name}.json").read_text())["lambda1"]
    lines = (REFERENCES / f"{name}.csv").read_text().splitlines()
    rows = np.array([line.split(",")[1:] for line in lines if line.startswith("stationary")], dtype=float)

    start = time.perf_counter()
    samples, stride = round(duration / setup.lag), round(setup.lag / setup.step)
    path = setup.simulate(paths.generator(1), samples, stride, setup.step)
    centre, spread, states = path.mean(axis=0), 2 * path.std(axis=0), path.shape[1]
    points = (rows[:, :states] - centre) / spread
    multipliers, values = LIBRARIES[library]((path - centre) / spread, setup.degree, points)
    seconds = time.perf_counter() - start

    # The peer is spared the choice of a mode: it gets the one nearest the reference's eigenvalue.
    found = values[:, np.argmin(abs(multipliers - np.exp(complex(exact["re"], exact["im"]) * setup.lag)))]
    truth = rows[:, states] + 1j * rows[:, states + 1]
    found *= np.vdot(found, truth) / np.vdot(found, found)
    return seconds, float(np.linalg.norm(found - truth) / np.linalg.norm(truth))


def main(library: str, name: str) -> None:
    """Lengthens the path until the goal is met, then times it on one thread and on all."""
    setup = SETUPS[name]
    attempt(library, name, setup.duration / 4)
    duration = setup.duration
    with threadpool_limits(1):
        seconds, error = attempt(library, name, duration)
        while error > setup.goal and seconds < PATIENCE_SECONDS:
            duration *= GROWTH
            seconds, error = attempt(library, name, duration)
    seconds, error = min((seconds, error), attempt(library, name, duration))
    print(json.dumps({"seconds": seconds if error <= setup.goal else None, "error": error}))


if __name__ == "__main__":
    main(*sys.argv[1:])
