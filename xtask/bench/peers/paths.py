"""The benchmark's models as numba loops. As a program, prints the rate of the plain one."""

import json
import math
import time

import numba
import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

Array = NDArray[np.float64]

# The parameters of models/stuart-landau.sde.
OMEGA = 2.0
DIFFUSION = 0.09473

# Dv and eps of each neuron in models/morris-lecar-pair.sde.
NEURONS = ((15.0, 0.3), (50.0, 1.0))

TIMED_STEPS = 100_000_000

compiled = numba.njit(fastmath=True, error_model="numpy")


def generator(seed: int) -> Generator:
    """NumPy's fastest generator."""
    return Generator(np.random.SFC64(seed))


@compiled
def stuart_landau_drift(x: float, y: float) -> tuple[float, float]:
    gain = -4 * (x * x + y * y - 1)
    return gain * x + OMEGA * y, gain * y - OMEGA * x


@compiled
def euler(rng: Generator, steps: int, step: float) -> tuple[float, float]:
    """The end of one Stuart-Landau path."""
    x, y, noise = 1.0, 0.0, math.sqrt(2 * DIFFUSION * step)
    for _ in range(steps):
        dx, dy = stuart_landau_drift(x, y)
        x += dx * step + noise * rng.standard_normal()
        y += dy * step + noise * rng.standard_normal()
    return x, y


@compiled
def stuart_landau(rng: Generator, samples: int, stride: int, step: float) -> Array:
    """Every `stride`th state of one path, by Heun's method."""
    path = np.empty((samples, 2))
    x, y, noise = 1.0, 0.0, math.sqrt(2 * DIFFUSION * step)
    for sample in range(samples):
        for _ in range(stride):
            dx, dy = stuart_landau_drift(x, y)
            x += noise * rng.standard_normal()
            y += noise * rng.standard_normal()
            ex, ey = stuart_landau_drift(x + dx * step, y + dy * step)
            x += (dx + ex) * step / 2
            y += (dy + ey) * step / 2
        path[sample, 0], path[sample, 1] = x, y
    return path


@compiled
def neuron(v: float, n: float) -> tuple[float, float, float]:
    """The drift of V, the drift of N, and the flux through the gate."""
    calcium = 1 / (1 + math.exp(-(v + 1.2) / 9))
    rise = math.exp((v - 2) / 60)
    rate = 0.02 * (rise + 1 / rise)
    beta = rate / (1 + rise**4)
    opening, closing = (rate - beta) * (1 - n), beta * n
    current = 180 - 2 * (v + 60) - 8 * n * (v + 84) - 4.4 * calcium * (v - 120)
    return current, 20 * (opening - closing), opening + closing


@compiled
def morris_lecar_pair(rng: Generator, samples: int, stride: int, step: float) -> Array:
    """Every `stride`th state of one path of the uncoupled pair, with Heun's drift and Ito's noise."""
    path = np.empty((samples, 4))
    for index, (diffusion, eps) in enumerate(NEURONS):
        v, n, noise = 30.0, 0.4, math.sqrt(2 * diffusion * step)
        for sample in range(samples):
            for _ in range(stride):
                dv, dn, flux = neuron(v, n)
                v += noise * rng.standard_normal()
                n += eps * math.sqrt(flux * step) * rng.standard_normal()
                ev, en, _flux = neuron(v + dv * step, n + dn * step)
                v += (dv + ev) * step / 2
                n = 1 - abs(1 - abs(n + (dn + en) * step / 2))
            path[sample, 2 * index], path[sample, 2 * index + 1] = v, n
    return path


def main() -> None:
    rng = generator(1)
    euler(rng, 1, 1e-3)
    start = time.perf_counter()
    euler(rng, TIMED_STEPS, 1e-3)
    print(json.dumps({"rate": TIMED_STEPS / (time.perf_counter() - start)}))


if __name__ == "__main__":
    main()
