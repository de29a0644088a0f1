import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from conftest import command

import eigendrift as ed

RANDOM = np.random.default_rng(1)
TIME = 0.1 * np.arange(3000)
PHASE = 2 * TIME + np.cumsum(RANDOM.normal(0, np.sqrt(2 * 0.05 * 0.1), TIME.size))
# λ1 is −0.05 + 2i.
BOTH = np.column_stack([np.cos(PHASE), np.sin(PHASE)]) + RANDOM.normal(0, 0.05, (TIME.size, 2))


def coherence(phase, truth):
    return abs(np.nanmean(np.exp(1j * (phase - truth))))


def test_an_array_gives_its_phase_and_the_command_lines_digest():
    found = ed.series(BOTH, dt=0.1)
    assert found.lambda1 == pytest.approx(-0.05 + 2j, abs=0.05)
    assert coherence(found.phase, PHASE) > 0.99 and (found.samples == BOTH).all()
    np.save("both.npy", BOTH)
    command("series", "both.npy", "--dt", 0.1, "--out", "results")
    assert found.digest == json.loads(Path("results/result.json").read_text(encoding="utf-8"))["digest"]
    assert ed.series(BOTH.T, dt=0.1).digest == ed.series("both.npy", dt=0.1).digest == found.digest
    assert (found.plot().collections[0].get_array() == found.phase).all()


def test_missing_samples_keep_their_rows():
    missing = (TIME < 1) | (abs(TIME - 100) < 2) | (TIME > 299)
    with pytest.warns(ed.ResultWarning) as caught:
        found = ed.series(np.ma.array(BOTH[:, 0], mask=missing), dt=0.1)
    assert caught[0].message.code == "missing-values" and "first at row 0." in str(caught[0].message)
    assert (np.isnan(found.phase) == missing).all() and (found.time == TIME).all()
    assert (found.samples[~missing, 0] == BOTH[~missing, 0]).all()
    assert coherence(found.phase, PHASE) > 0.95


def test_a_data_frame_is_read_as_a_file_is():
    frame = pd.DataFrame({"time": TIME, "V": BOTH[:, 0], "Ca": BOTH[:, 1]})
    found = ed.series(frame, columns="V")
    assert found.names == ["V"] and found.period == pytest.approx(np.pi, rel=0.03)
    dated = pd.DataFrame({"V": BOTH[:, 0]}, index=pd.date_range("2020-01-01", periods=TIME.size, freq="h"))
    assert ed.series(dated).period == pytest.approx(10 * np.pi, rel=0.03)


def test_an_index_is_time_or_nothing_and_labels_are_labels():
    frame = pd.DataFrame({"time": TIME, "V": BOTH[:, 0]})
    assert ed.series(
        frame.sample(frac=1, random_state=1).sort_values("time").set_axis(RANDOM.permutation(3000))
    ).names == ["V"]
    for indexed in frame.set_index("time")["V"], pd.Series(BOTH[:, 0], pd.to_timedelta(TIME, unit="s")):
        assert ed.series(indexed).period == pytest.approx(np.pi, rel=0.03)
    wells = pd.DataFrame({1: BOTH[:, 0], 2: np.cos(3 * TIME)})
    found = ed.series(wells, dt=0.1, columns=[2])
    assert found.period == pytest.approx(2 * np.pi / 3, rel=0.01) and len(found.time) == 3000
    with pytest.raises(ed.InputError, match="no column 0"):
        ed.series(wells, columns=[0])


def test_leading_gaps_and_empty_columns_keep_their_places():
    samples = np.column_stack([np.cos(2 * TIME), np.full(3000, np.nan), np.cos(3 * TIME)])
    samples[:50, 0] = np.nan
    found = ed.series_each(samples, dt=0.1)
    assert found.periods == pytest.approx([np.pi, np.nan, 2 * np.pi / 3], rel=0.01, nan_ok=True)
    assert np.isnan(found.phases).sum(axis=1).tolist() == [50, 3000, 0]
    np.save("late.npy", samples[:, 0])
    assert ed.series("late.npy", dt=0.1).time[0] == pytest.approx(5)


def test_each_cell_has_its_own_period_even_if_cells_outnumber_samples():
    hours, periods = np.arange(72.0), np.linspace(20, 28, 80)
    angles = 2 * np.pi * hours[:, None] / periods
    found = ed.series_each(np.cos(angles) + np.random.default_rng(2).normal(0, 0.05, angles.shape), dt=1)
    assert found.periods == pytest.approx(periods, rel=0.04)
    assert np.cos(np.transpose(found.phases) - angles).mean() > 0.98
    assert found.synchrony == pytest.approx(abs(np.exp(1j * angles).mean(axis=1)), abs=0.1)


@pytest.mark.parametrize(
    ("samples", "options", "words"),
    [
        (np.zeros((4, 4, 4)), {}, "shape"),
        ([], {}, "shape"),
        (BOTH[:, 0] + 1j, {}, "real numbers"),
        (BOTH[:8], {}, "too few"),
        (np.ones(100), {}, "constant"),
        (BOTH, {"dt": -1}, "step"),
        (BOTH, {"period": 1e9}, "period"),
    ],
)
def test_bad_samples_are_refused(samples, options, words):
    with pytest.raises(ed.InputError, match=words):
        ed.series(samples, **options)
