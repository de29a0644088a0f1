"""`edmd.py MODEL`: prints the time and the true error of deeptime's EDMD on one long path."""

import json
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from deeptime.basis import Monomials
from deeptime.decomposition import EDMD
from numpy.random import Generator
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


# docs/performance.md says how these were found.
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


def error_of(name: str, path: Array, lag: float, degree: int) -> float:
    """Fits the path, and returns the relative L2 error of Q after the best complex scale."""
    centre, spread = path.mean(axis=0), 2 * path.std(axis=0)
    scaled = (path - centre) / spread
    basis = Monomials(p=degree, d=path.shape[1])
    operator = EDMD(basis).fit((scaled[:-1], scaled[1:])).fetch_model().operator
    multipliers, vectors = np.linalg.eig(operator)

    # The peer is spared the choice of a mode: it gets the one nearest the reference's eigenvalue.
    exact = json.loads((REFERENCES / f"{name}.json").read_text())["lambda1"]
    mode = np.argmin(abs(multipliers - np.exp(complex(exact["re"], exact["im"]) * lag)))
    lines = (REFERENCES / f"{name}.csv").read_text().splitlines()
    rows = np.array([line.split(",")[1:] for line in lines if line.startswith("stationary")], dtype=float)
    states = path.shape[1]
    truth = rows[:, states] + 1j * rows[:, states + 1]
    found = basis((rows[:, :states] - centre) / spread) @ vectors[:, mode]
    found *= np.vdot(found, truth) / np.vdot(found, found)
    return float(np.linalg.norm(found - truth) / np.linalg.norm(truth))


def attempt(name: str, duration: float) -> tuple[float, float]:
    """The seconds and the error for a path of this length."""
    setup = SETUPS[name]
    start = time.perf_counter()
    samples, stride = round(duration / setup.lag), round(setup.lag / setup.step)
    path = setup.simulate(paths.generator(1), samples, stride, setup.step)
    error = error_of(name, path, stride * setup.step, setup.degree)
    return time.perf_counter() - start, error


def main(name: str) -> None:
    """Lengthens the path until the goal is met, then times it on one thread and on all."""
    setup = SETUPS[name]
    setup.simulate(paths.generator(1), 1, 1, setup.step)
    duration = setup.duration
    with threadpool_limits(1):
        seconds, error = attempt(name, duration)
        while error > setup.goal and seconds < PATIENCE_SECONDS:
            duration *= GROWTH
            seconds, error = attempt(name, duration)
    seconds, error = min((seconds, error), attempt(name, duration))
    print(json.dumps({"seconds": seconds, "error": error}))


if __name__ == "__main__":
    main(sys.argv[1])
