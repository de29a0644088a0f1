"""NumPy reads what the command line exports. The run is a stored spiral sink."""

from pathlib import Path

import numpy as np
from conftest import STORED, command

import eigendrift as ed

RUN = STORED / "saved-1" / "run.eigendrift"


def export(name, *options):
    command("export", RUN, "--out", name, *options)
    if name.endswith(".csv"):
        return np.genfromtxt(name, delimiter=",", names=True)
    with np.load(name) as arrays:
        return dict(arrays)


def test_a_grid_has_the_closed_form_in_each_format():
    grid, table = export("grid.npz", "--grid", 41), export("grid.csv", "--grid", 41)
    x, y = np.meshgrid(grid["x"][0], grid["y"][:, 0])
    assert x.shape == (41, 41) and (x == grid["x"]).all() and (y == grid["y"]).all()
    p0, q = np.exp(-(x**2 + y**2) / 2) / (2 * np.pi), grid["q_re"] + 1j * grid["q_im"]
    assert np.average(abs(q - (x + 1j * y) / np.sqrt(2)) ** 2, weights=p0) < 0.03**2
    assert abs(grid["p0"] - p0).max() < 0.05 * p0.max()
    assert grid["mode"] == 1 and grid["eigenvalue"] == ed.load(RUN).lambda1
    assert abs(grid["eigenvalue"] - (-0.25 + 3j)) < 0.01
    assert all((table[name] == grid[name].ravel()).all() for name in table.dtype.names)
    assert (ed.load(RUN).grid(41)["p_im"] == grid["p_im"]).all()


def test_points_keep_their_columns():
    Path("points.csv").write_text("y,x\n0.8,0.6\n")
    phase = export("points.npz", "--points", "points.csv")["phase"]
    assert phase.shape == (1,) and abs(phase[0] - np.arctan2(0.8, 0.6)) < 0.03


def test_the_decays_fall_at_the_true_rate():
    decays = export("decays.npz", "--decays")
    for way in "forward", "backward":
        time, re, im, fit_re, fit_im = (
            decays[f"{way}_{part}"] for part in ("time", "re", "im", "fit_re", "fit_im")
        )
        inside = ~np.isnan(fit_re)
        signal, fit = (re + 1j * im)[inside], (fit_re + 1j * fit_im)[inside]
        assert abs(signal - fit).max() < 0.1 * abs(signal).max()
        assert abs(np.polyfit(time[inside], np.log(abs(signal)), 1, w=abs(signal))[0] + 0.25) < 0.03
