"""Sweeps and the response."""

import json
import pickle
from pathlib import Path

import numpy as np
import pytest
from conftest import SINK, command

import eigendrift as ed


def test_a_sweep_has_the_closed_form_and_the_command_lines_digest():
    Path("sink.sde").write_text(SINK, newline="\n")
    command("sweep", "sink.sde", "--over", "k=0.1:0.7:4", "--effort", "quick", "--out", "sweep")
    values = np.linspace(0.1, 0.7, 4)
    sweep = ed.sweep(SINK, "k", values, effort="quick")
    assert sweep.result == json.loads(Path("sweep/sweep.json").read_text(encoding="utf-8"))
    assert sweep.eigenvalues[:, 0] == pytest.approx(-values + 3j, abs=0.01)
    assert (sweep.lambda1 == sweep.eigenvalues[:, 0]).all()
    assert np.angle(sweep.q([[0, 1]])) == pytest.approx(np.full((4, 1), np.pi / 2), abs=0.05)
    assert sweep.plot(part="imaginary").lines[0].get_ydata().tolist() == sweep.lambda1.imag.tolist()
    assert pickle.loads(pickle.dumps(sweep)).runs[2].digest == sweep.runs[2].digest


def test_uneven_values_are_kept_and_a_failure_costs_only_its_own():
    model = "a = 1\npreset p: a = 2\ndx = -a*x dt + sqrt(2.5 - a) dW1"
    with pytest.warns(ed.ResultWarning) as caught:
        sweep = ed.sweep(model, "a", [3, 0.7, 0.5], effort="quick", preset="p")
    assert sweep.runs[0] is None and np.isnan(sweep.q([1.0])[0])
    assert sweep.lambda1[1:] == pytest.approx([-0.7, -0.5], abs=0.01)
    codes = [it.message.code for it in caught]
    assert codes.count("value-failed") == codes.count("no-oscillation") == 1


@pytest.mark.parametrize(
    ("over", "values", "words"),
    [("k", [], "count"), ("k", [1, 3, 2], "rise or fall"), ("k", [[1]], "list"), ("c", [1], "which has k")],
)
def test_a_bad_sweep_is_refused(over, values, words):
    with pytest.raises(ed.InputError, match=words):
        ed.sweep(SINK, over, values)


def test_a_response_has_the_closed_form_and_the_command_lines_numbers(sink):
    response = sink.response()
    assert response.susceptibility == pytest.approx({"x": 0.5**0.5, "y": 0.5**0.5 * 1j}, abs=0.03)
    assert response.sensitivity == pytest.approx({"k": -1, "omega": 1j}, abs=0.1)
    # The mean of 1/r is √(π/2).
    assert response.prc["y"] == pytest.approx(np.sqrt(np.pi / 2) * np.cos(response.phases), abs=0.15)
    assert (response.plot(state="y").lines[1].get_ydata() == response.prc["y"]).all()

    sink.save("a.eigendrift")
    command("response", "a.eigendrift")
    assert response.result == json.loads(Path("a.response.json").read_text(encoding="utf-8"))
