import base64
import re
from xml.etree import ElementTree

import matplotlib.pyplot as plt
import numpy as np
import pytest
from conftest import SINK
from IPython.core.formatters import DisplayFormatter

import eigendrift as ed


@pytest.fixture(autouse=True)
def _close_figures():
    yield
    plt.close("all")


def mesh(ax):
    drawn = ax.collections[0]
    corners = drawn.get_coordinates()
    centres = (corners[:-1, :-1] + corners[1:, 1:]) / 2
    return centres[..., 0] + 1j * centres[..., 1], drawn.get_array().reshape(centres.shape[:2])


def test_a_notebook_shows_the_summary_as_text_and_the_picture():
    run = ed.run(SINK.replace("A spiral sink", "<script>\x1b</script>"), effort="quick")
    shown, _ = DisplayFormatter().format(run)
    assert run.digest in shown["text/plain"] and "\x1b" not in shown["text/plain"]
    assert "&lt;script&gt;" in shown["text/html"] and "<script" not in shown["text/html"]
    svg = ElementTree.fromstring(base64.b64decode(re.search('base64,([^"]+)', shown["text/html"])[1]))
    assert svg.find(".//*[@id='isochrons']") is not None


def test_the_map_is_the_phase_on_the_given_axes(sink):
    _, (first, second) = plt.subplots(1, 2)
    assert sink.plot(second) is second and not first.has_data()
    places, phases = mesh(second)
    assert np.cos(phases - np.angle(places))[abs(places) > 0.3].min() > 0.99
    assert (second.get_xlabel(), second.get_ylabel()) == ("x", "y")
    # No path reaches the corners.
    assert phases.mask[0, 0] and not phases.mask[abs(places) < 2].any()

    places, density = mesh(sink.plot(ax=first, function="p0", cmap="magma"))
    assert abs(density - np.exp(-(abs(places) ** 2) / 2) / (2 * np.pi)).max() < 0.01


def test_three_states_give_points_marginals_and_slices():
    run = ed.run(SINK + "dz = -2*z dt + dW3\nz : $m$", effort="quick")
    dots = run.plot(axes=["y", "x"]).collections[0]
    y, x = dots.get_offsets().T
    assert np.cos(dots.get_array() - np.arctan2(y, x)).mean() > 0.99
    places, density = mesh(run.plot(function="p0"))
    assert abs(density - np.exp(-(abs(places) ** 2) / 2) / (2 * np.pi)).max() < 0.03
    ax = run.plot(part="real", at={"y": 0})
    places, heights = mesh(ax)
    assert abs(heights - places.real / np.sqrt(2)).max() < 0.1
    assert ax.get_ylabel() == "z ($m$)" and not ax.yaxis.label.get_parse_math()


def test_one_state_gives_a_curve():
    x, q = ed.run("dx = -x dt + sqrt(2) dW\nx(0) = 1", effort="quick").plot().lines[0].get_data()
    assert np.isfinite(q[abs(x) < 2]).all() and np.nanmax(abs(q - x)) < 0.1


@pytest.mark.parametrize(
    "options",
    [{"function": "Q"}, {"part": "angle"}, {"axes": ["x", "V"]}, {"mode": 2}, {"function": "isostable"}],
)
def test_a_bad_plot_is_refused_before_anything_is_drawn(sink, options):
    with pytest.raises(ed.InputError):
        sink.plot(**options)
    assert plt.get_fignums() == []
