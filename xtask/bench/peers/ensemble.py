"""Prints how many Stuart-Landau steps a second diffrax takes on one core."""

import json
import math
import os
import time

# Before JAX counts the cores.
if hasattr(os, "sched_setaffinity"):
    os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})

import diffrax
import jax
import jax.numpy as jnp
import lineax

from paths import DIFFUSION, OMEGA

PATHS = 4096
STEPS = 4000
STEP = 1e-3


def drift(_time: float, state: jax.Array, _args: None) -> jax.Array:
    x, y = state
    gain = -4 * (x * x + y * y - 1)
    return jnp.stack([gain * x + OMEGA * y, gain * y - OMEGA * x])


def noise(_time: float, state: jax.Array, _args: None) -> lineax.DiagonalLinearOperator:
    return lineax.DiagonalLinearOperator(jnp.full_like(state, math.sqrt(2 * DIFFUSION)))


def solve(key: jax.Array) -> diffrax.Solution:
    """All paths as one system, in single precision, with the cheapest Brownian motion and no adjoint."""
    start = jnp.zeros((2, PATHS)).at[0].set(1)
    motion = diffrax.UnsafeBrownianPath(start.shape, key)
    terms = diffrax.MultiTerm(diffrax.ODETerm(drift), diffrax.ControlTerm(noise, motion))
    return diffrax.diffeqsolve(
        terms, diffrax.Euler(), 0, STEPS * STEP, STEP, start, adjoint=diffrax.ForwardMode(), max_steps=None
    )


def main() -> None:
    key = jax.random.key(1)
    compiled = jax.jit(solve).lower(key).compile()
    start = time.perf_counter()
    solution = jax.block_until_ready(compiled(key))
    seconds = time.perf_counter() - start
    print(json.dumps({"rate": PATHS * int(solution.stats["num_steps"]) / seconds}))


if __name__ == "__main__":
    main()
