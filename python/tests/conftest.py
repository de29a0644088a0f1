import os
import shutil
import subprocess
from pathlib import Path

import matplotlib
import pytest

import eigendrift as ed

matplotlib.use("agg")
matplotlib.rcParams["savefig.dpi"] = 130

ROOT = Path(__file__).parents[2]
STORED = ROOT / "tests" / "stored"
# `cargo xtask test` names the native program here, so that the package is compared with it.
PROGRAM = os.environ.get("EIGENDRIFT") or shutil.which("eigendrift")

# λ1 = −k + iω, Q = (x + iy)/√2, and P0 is a standard normal density while k is 0.25.
SINK = """# A spiral sink
k = 0.25
omega = 3
preset slow: k = 0.25, omega = 1
dx = (-k*x - omega*y) dt + sqrt(0.5) dW1
dy = (omega*x - k*y) dt + sqrt(0.5) dW2
x(0) = 1
y(0) = 0
"""


def pytest_addoption(parser):
    parser.addoption("--slow", action="store_true", help="also run the manual's slow commands")
    parser.addoption(
        "--pictures", action="store_true", help="copy the manual's new pictures to docs/pictures"
    )


@pytest.fixture(scope="session")
def sink():
    return ed.run(SINK, effort="quick")


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def command(*words, status=0):
    """All that the command line prints."""
    done = subprocess.run([PROGRAM, *map(str, words)], capture_output=True, encoding="utf-8")
    assert done.returncode == status, done.stderr
    return done.stdout + done.stderr
