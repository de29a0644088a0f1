import json
import pickle
import re
import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from conftest import ROOT, SINK, STORED, command

import eigendrift as ed

POINTS = np.random.default_rng(1).normal(size=(5, 7, 2)) * 0.8
Z = POINTS[..., 0] + 1j * POINTS[..., 1]


def test_the_functions_are_the_closed_forms(sink):
    p0 = np.exp(-(abs(Z) ** 2) / 2) / (2 * np.pi)
    assert sink.lambda1 == pytest.approx(-0.25 + 3j, abs=0.01)
    assert sink.period == pytest.approx(2 * np.pi / 3, rel=0.01)
    assert sink.q(POINTS) == pytest.approx(Z / np.sqrt(2), abs=0.05)
    assert np.exp(1j * sink.phase(POINTS)) == pytest.approx(Z / abs(Z), abs=0.02)
    assert sink.p0(POINTS) == pytest.approx(p0, abs=0.01)
    assert sink.h(POINTS) == pytest.approx(Z.conj() / np.sqrt(2), abs=0.1)
    assert sink.p(POINTS) == pytest.approx(p0 * Z.conj() / np.sqrt(2), abs=0.01)
    assert sink.gradient(POINTS) == pytest.approx(np.broadcast_to([1, 1j], (5, 7, 2)) / np.sqrt(2), abs=0.03)
    assert sink.phase([0, 1], zero_at_peak="y") == pytest.approx(0, abs=0.1)
    assert sink.stationary_points().std(axis=0) == pytest.approx([1, 1], abs=0.1)


def test_points_may_have_any_shape_layout_and_type(sink):
    assert sink.q([1, 0]).shape == () and sink.gradient((1, 0)).shape == (2,)
    assert sink.p0(np.empty((0, 2))).shape == (0,) and sink.p0(POINTS).dtype == np.float64
    for same in np.asfortranarray(POINTS), POINTS.astype(">f8"), POINTS.tolist():
        assert (sink.q(same) == sink.q(POINTS)).all()
    assert (sink.q(POINTS[::-2, :, ::-1]) == sink.q(POINTS[::-2, :, ::-1].copy())).all()
    assert sink.q(pd.DataFrame({"y": [1], "cell": ["a"], "x": [0]})) == sink.q([0, 1])
    # More than one batch.
    assert (sink.q(np.tile(POINTS, (300, 1, 1, 1))) == sink.q(POINTS)).all()


@pytest.mark.parametrize(
    ("ask", "words"),
    [
        (lambda run: run.q(np.zeros((2, 5))), "(..., 2): x, y"),
        (lambda run: run.q(1.0), "shape ()"),
        (lambda run: run.q([[0, 0], [1, np.nan]]), "points[1, 1] is nan"),
        (lambda run: run.q(np.ma.array([1, 2], mask=[0, 1])), "finite"),
        (lambda run: run.q([1j, 0]), "real numbers"),
        (lambda run: run.q([0, 0], mode=2), "no mode 2"),
        (lambda run: run.q([0, 0], mode=-1), "counted from 1"),
        (lambda run: run.isostable([0, 0]), "isostable=True"),
        (lambda run: run.phase([1, 0], zero_at_peak="V"), "the states are x, y"),
        (lambda run: run.figure("q"), "q-phase"),
        (lambda run: run.grid(1), "from 2 to"),
    ],
)
def test_a_bad_question_is_refused(sink, ask, words):
    with pytest.raises(ed.InputError, match=re.escape(words)):
        ask(sink)


def test_a_run_has_the_command_lines_digest_and_result():
    Path("sink.sde").write_text(SINK, newline="\n")
    options = "--seed 7 --effort quick --preset slow --set k=0.5 --choose forward_paths=4e3"
    command("run", "sink.sde", "--out", "results", *options.split())
    expected = json.loads(Path("results/result.json").read_text(encoding="utf-8"))
    settings = {"seed": np.int64(7), "effort": "quick", "preset": "slow", "set": {"k": np.float32(0.5)}}
    run = ed.run(Path("sink.sde"), **settings, choices={"forward_paths": 4e3}, threads=1)
    assert run.lambda1 == pytest.approx(-0.5 + 1j, abs=0.01)
    assert {**run.result, "work": None} == {**expected, "work": None}
    assert ed.load("results").digest == run.digest


def test_a_run_travels_as_a_file_a_link_a_figure_and_a_pickle(sink):
    sink.save("a.eigendrift")
    Path("points.csv").write_text("x,y\n0.5,1\n")
    row = command("eval", "a.eigendrift", "--points", "points.csv").splitlines()[1].split(",")
    assert complex(float(row[2]), float(row[3])) == sink.q([0.5, 1])
    assert "so does the digest" in command("run", ed.load("a.eigendrift").link(), "--out", "again")

    sink.figure("q-phase", "p0", width=170).save("figure.svg")
    for source in sink.link("https://example.org/?threads=2#old"), "figure.svg":
        assert ed.run(source).digest == sink.digest
    assert ed.run(sink.link(), set={"omega": 2}).lambda1 == pytest.approx(-0.25 + 2j, abs=0.01)
    assert (pickle.loads(pickle.dumps(sink)).p(POINTS) == sink.p(POINTS)).all()


def test_a_figure_may_hold_the_steps_beside_the_functions(sink):
    both = sink.figure("step-5-train", "q-phase", width=170).svg
    assert "iteration" in both.lower() and "arg Q" in both
    assert "iteration" not in sink.figure().svg.lower()
    with pytest.raises(ed.InputError, match=r"q-phase.*step-2-simulate"):
        sink.figure("steps")


@pytest.mark.parametrize("name", ["format-1", "format-2", "saved-1/run.eigendrift", "saved-2/run.eigendrift"])
def test_what_earlier_releases_stored_opens(name):
    run = ed.load(STORED / name)
    at_anchor = run.q(run.result["anchors"][0])
    assert at_anchor.real > 0 and abs(at_anchor.imag) < 1e-4


def test_files_that_cannot_be_used_are_named(sink):
    with pytest.raises(FileNotFoundError):
        ed.load("nowhere")
    with pytest.raises(FileNotFoundError):
        ed.run(Path("stuart-landau"))
    with pytest.raises(FileNotFoundError, match="nowhere"):
        sink.save("nowhere/a.eigendrift")
    shutil.copytree(STORED / "format-1", "mixed")
    shutil.copy(STORED / "format-2" / "fields.json", "mixed")
    with pytest.raises(ed.InputError, match="mixed"):
        ed.load("mixed")


@pytest.mark.parametrize(
    ("model", "settings", "words"),
    [
        ("dx = -x dt + dW\ndy = -z dt", {}, "model:2:7"),
        ("# v1.2 of my model\nx' = -x", {}, "add_noise=True"),
        ("stuart-landau", {"add_noise": True}, "this has some"),
        ("stuart_landau", {}, "the gallery has brusselator"),
        ("runs/D=0.1/model.sde", {}, "is not a file"),
        ("https://example.org/?a=b#v1.cut", {}, "cut short"),
        (SINK, {"set": {"kappa": 1}}, "kappa"),
        (SINK, {"set": {"k": np.inf}}, "`set` must be finite"),
        (SINK, {"set": {"k": "1"}}, "`set`"),
        (SINK, {"effort": "fast"}, "`effort`: unknown variant `fast`"),
        (SINK, {"seed": -1}, "`seed`"),
        (SINK, {"seed": 1.5}, "`seed`"),
        (SINK, {"choices": {"timestep": 0.1}}, "the choice `timestep`"),
        (SINK, {"preset": "fast"}, "it has slow"),
        (SINK, {"threads": 0}, "`threads`"),
    ],
)
def test_bad_input_names_its_cause(model, settings, words):
    with pytest.raises(ed.InputError, match=re.escape(words)) as caught:
        ed.run(model, **settings)
    assert "--" not in str(caught.value)


def test_a_misspelt_keyword_is_a_type_error():
    with pytest.raises(TypeError, match="`sead`; there are seed"):
        ed.run(SINK, sead=2)


def test_a_refusal_is_a_computation_error():
    with pytest.raises(ed.ComputationError, match="x grows without bound") as caught:
        ed.run("dx = x^3 dt + dW", effort="quick")
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)


def test_warnings_have_their_code_and_point_at_the_caller():
    with pytest.warns(ed.ResultWarning) as caught:
        run = ed.run("dx = -x dt + dW\ndy = -y dt + dW", effort="quick")
    assert [it.message.code for it in caught] == [it["code"] for it in run.result["warnings"]]
    assert {"no-oscillation", "no-density"} <= {it.message.code for it in caught}
    assert {it.filename for it in caught} == {__file__}
    assert run.period is None and np.isfinite(run.h([1, 1]))
    with pytest.raises(ed.InputError, match="no `p0`. .+"):
        run.p0([0, 0])


def test_another_programs_file_runs_with_its_notes():
    Path("cell.ode").write_text("par a=1/2\nwiener w\nx'=-a*x+w\ndone\n")
    with pytest.warns(ed.ResultWarning) as caught:
        assert ed.run("cell.ode", effort="quick", set={"A": 2}).lambda1 == pytest.approx(-2, abs=0.02)
    assert caught[0].message.code == "model-note" and "line 1" in caught[0].message.message


def test_the_gallery_is_the_models_folder():
    assert set(ed.gallery()) == {path.stem for path in (ROOT / "models").glob("*.sde")}


def test_a_trajectory_turns_at_the_rate_omega(sink):
    path = sink.trajectory(paths=1, duration=400)
    assert path["phase"] == pytest.approx(sink.phase(np.column_stack([path["x"], path["y"]])))
    assert np.ptp(path["unwrapped"]) / np.ptp(path["time"]) == pytest.approx(3, rel=0.1)
