"""What all explorers promise, whatever they draw."""

import gc
import re
import subprocess
import sys
from io import BytesIO

import matplotlib.pyplot as plt
import pytest
from IPython.core.formatters import DisplayFormatter
from ipywidgets import Widget
from PIL import Image

from survperm import InputError
from survperm.course import explore, school_survey
from survperm.course.explorers._catalogue import SCENES
from survperm.course.explorers.retired import _repeated
from survperm.figures import Picture
from survperm.simulation import make_population

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

# These move a control that, at the explorer's starting settings, has nothing to act on.
NO_EFFECT_AT_START = {("pseudo_steps", "shuffle")}


@pytest.fixture(autouse=True)
def small_studies(monkeypatch):
    monkeypatch.setattr(_repeated, "N_SAMPLES", 12)


def move(explorer, **indices):
    for key, index in indices.items():
        control = explorer._inputs[key]
        control.index = index % len(control.options)
    if "run" in explorer._buttons:
        explorer._redraw()  # a button would swallow an error


def assert_picture_or_message(explorer):
    reading = explorer._caption
    assert reading.endswith(".")
    assert not re.search(r"\b(nan|inf)\b", reading)
    assert bool(explorer._figure.axes) != reading.startswith("Nothing to show.")


@pytest.mark.parametrize("name", SCENES)
def test_every_control_changes_the_picture_and_survives_its_ends(name):
    explorer = explore(name)
    for key, control in explorer._inputs.items():
        assert control.description
        start, pictures = control.index, {explorer._image.value}
        for end in {0, len(control.options) - 1} - {start}:
            move(explorer, **{key: end})
            assert_picture_or_message(explorer)
            pictures.add(explorer._image.value)
        move(explorer, **{key: start})
        assert explorer._image.value in pictures
        assert (len(pictures) == 1) == ((name, key) in NO_EFFECT_AT_START)


@pytest.mark.parametrize("end", [0, -1])
@pytest.mark.parametrize("name", SCENES)
def test_all_controls_at_one_end(name, end):
    ends = {key: c.options[end][1] for key, c in explore(name)._inputs.items()}
    assert_picture_or_message(explore(name, **ends))


@pytest.mark.parametrize("name", [name for name, scene in SCENES.items() if scene.is_random])
def test_only_the_button_draws_a_new_sample(name):
    first, second = explore(name), explore(name)
    assert first._image.value == second._image.value
    second._buttons["new"].click()
    assert first._image.value != second._image.value


@pytest.mark.parametrize(
    ("name", "key", "values"),
    [
        ("two_p_values", "clustering", (0, 0.985)),
        ("shuffling", "n_rows", (6, 100)),
        ("designs", "design", ("srs", "strata_crossed")),
        ("false_alarms", "clustering", (0, 0.985)),
        ("cluster_effects", "cluster_size", (1, 100)),
        ("pseudo_steps", "clustering", (0.5, 0.9)),
        ("null_variance", "label", "AC"),
        ("oracle", "cluster_size", (3, 1000)),
        ("study", "delta", (0, 2)),
        ("table1", "swap", (False, True)),
        ("wrong_width", "size_spread", (0, 1)),
        ("repairs", "delta", (0, 2)),
    ],
)
def test_the_axes_hold_still_while_a_control_shows_a_change(name, key, values):
    def limits(value):
        panels = explore(name, **{key: value})._figure.axes
        # A count of shuffles has no natural top.
        return [a.get_xlim() if "number of" in a.get_ylabel() else a.axis() for a in panels]

    assert limits(values[0]) == limits(values[1])


def test_no_explorer_but_the_ledgers_needs_scipy():
    script = """
import sys
sys.modules["scipy"] = None
from survperm.course.explorers import _catalogue
from survperm.course.explorers.retired import _repeated
_repeated.N_SAMPLES = 2
for name in _catalogue.SCENES.keys() - {"claims"}:
    assert _catalogue.explore(name)._figure.axes
"""
    subprocess.run([sys.executable, "-c", script], check=True)


def test_a_slow_explorer_waits_for_its_button_and_shows_progress():
    explorer = explore("study")
    before, shares = explorer._image.value, []
    explorer._bar.value = 0
    explorer._bar.observe(lambda change: shares.append(change.new), "value")
    explorer._inputs["delta"].value = 1
    assert explorer._image.value == before
    assert "Press Run study" in explorer._reading.value
    explorer._buttons["run"].click()
    assert "The effect is real" in explorer._reading.value
    assert shares[-1] == 1


def test_a_sample_with_one_group_gives_a_message_and_the_next_a_picture():
    explorer, seen = explore("oracle", n_clusters=2, label="C"), set()
    for _ in range(6):
        explorer._buttons["new"].click()
        seen.add("Press New sample" in explorer._reading.value)
        assert_picture_or_message(explorer)
    assert seen == {True, False}


@pytest.mark.parametrize(("label", "dealt"), [("A", "person"), ("B", "leaning"), ("C", "cluster")])
def test_a_way_of_dealing_goes_by_either_name(label, dealt):
    assert explore("oracle", label=dealt)._inputs["label"].value == label
    population = make_population(label=dealt, rng=1)
    assert population.g.tolist() == population[label].tolist()
    assert school_survey(dealt=label, rng=1).equals(school_survey(dealt=dealt, rng=1))


def test_redraws_leak_no_figure():
    def figures():
        gc.collect()
        return sum(type(each) is Picture for each in gc.get_objects())

    explorer = explore("cluster_effects")
    before = figures()
    for step in range(10):
        move(explorer, sigma_nu=step)
    assert figures() == before > 0
    assert plt.get_fignums() == []


def test_readers_without_a_kernel_get_the_picture():
    explorer = explore("shuffling")
    assert {"image/png", "text/plain"} < explorer._repr_mimebundle_().keys()
    assert Image.open(BytesIO(explorer._image.value)).size == (880, 380)


def test_the_still_survives_the_display_hook_of_ipywidgets_7(monkeypatch):
    monkeypatch.setattr(Widget, "_ipython_display_", lambda self: None, raising=False)
    explorer = explore("shuffling")
    shown, _ = DisplayFormatter().format(explorer)
    assert "image/png" in shown
    assert shown["application/vnd.jupyter.widget-view+json"]["model_id"] == explorer.model_id


@pytest.mark.parametrize(
    ("name", "settings", "message"),
    [
        ("shufling", {}, "Did you mean 'shuffling'"),
        ("shuffling", {"detla": 1}, "Did you mean 'delta'"),
        ("shuffling", {"delta": 7}, "True effect cannot be 7"),
    ],
)
def test_mistakes_are_named(name, settings, message):
    with pytest.raises(InputError, match=message):
        explore(name, **settings)
