"""What `watch` takes and refuses, and what it leaves in a notebook or on a page."""

import base64
import json
import re
from io import BytesIO

import numpy as np
import pandas as pd
import pytest
from IPython.core.formatters import DisplayFormatter
from ipywidgets import Widget
from PIL import Image

from survperm import InputError
from survperm.course import school_survey
from survperm.course.player import page_assets, page_html, watch

ROWS = pd.DataFrame({"y": [1, 3, 8, 6, 7, 12], "g": [0, 1] * 3, "c": list("aabbcc")})
NAMED = {"data": ROWS, "outcome": "y", "group": "g"}


@pytest.mark.parametrize(
    "arguments, message",
    [
        (NAMED | {"data": pd.concat([ROWS] * 84)}, "at most 500, and these data have 504"),
        (NAMED | {"outcome": "yy"}, "Did you mean 'y'"),
        (NAMED | {"group": "c"}, "3 groups"),
        (NAMED | {"delta": 0.5}, "cannot change your data"),
        (NAMED | {"data": ROWS[:2], "clusters": "c", "methods": "signflip"}, "all in one"),
        ({"data": ROWS}, "Name the outcome and the group"),
        ({"outcome": "y"}, "there are no data"),
        ({"methods": "adaptive"}, "one or two of 'iid', 'pseudo', 'studentized', 'signflip'"),
        ({"methods": ["iid", "pseudo", "signflip"]}, "one or two"),
        ({"methods": ("iid", "iid")}, "twice"),
        ({"dealt": "clusters"}, "Did you mean 'cluster'"),
        ({"clustering": 1}, "from 0 to 0.9"),
        ({"delta": np.nan}, "from 0 to 1"),
        ({"rng": -1}, "seed"),
    ],
)
def test_bad_input_is_refused_with_its_cause(arguments, message):
    with pytest.raises(InputError, match=message):
        watch(**arguments)


@pytest.mark.parametrize("methods", [("iid", "pseudo"), ("studentized", "signflip")])
@pytest.mark.parametrize("y", [[5] * 6, 1e9 + ROWS.y, 1e-9 * ROWS.y, 1e12 * ROWS.y])
@pytest.mark.parametrize("clusters", [None, "c"])
def test_the_axes_hold_awkward_outcomes(y, methods, clusters):
    player = watch(ROWS.assign(y=y), "y", "g", clusters=clusters, methods=methods)
    axis, heights = json.loads(player._setup)["heights"], json.loads(player._scene)["results"][0]
    assert axis["low"] < min(heights["heights"]) <= max(heights["heights"]) < axis["high"]
    assert len(set(heights["heights"])) == len(set(y))
    assert len(set(axis["ticks"])) >= 2


def test_rows_left_out_are_counted_and_take_no_clusters_name():
    rows = pd.concat([pd.DataFrame({"y": [None, 4], "g": [0, None], "c": ["x", "z"]}), ROWS])
    setup = json.loads(watch(rows, "y", "g", clusters="c")._setup)
    assert setup["clusterNames"] == ["a", "b", "c"]
    assert setup["notes"][-1] == "Rows left out: 1 missing g, 1 missing y."


@pytest.mark.parametrize("g, is_said", [([0, 0, 1, 1, 0, 0], True), ([0, 0, 1, 1, 0, 1], False)])
def test_the_last_caption_says_that_clusters_share_a_group_only_if_they_do(g, is_said):
    setup = json.loads(watch(ROWS.assign(g=g), "y", "g", clusters="c", methods="iid")._setup)
    assert ("luck had 3 turns" in setup["methods"][0]["captions"][-1]) == is_said


def test_a_slider_changes_one_thing_and_no_axis():
    player = watch(delta=0.33)
    setup, before = player._setup, json.loads(player._scene)
    player._settings = player._settings | {"delta": 0.83}
    after = json.loads(player._scene)
    moved = np.subtract(after["results"][0]["heights"], before["results"][0]["heights"])
    assert moved == pytest.approx(0.5 * (np.array(before["group"]) - 0.5), abs=0.011)
    assert player._setup == setup
    assert 0.33 in json.loads(setup)["controls"][1]["stops"]


def test_a_saved_notebook_gets_the_same_words_each_time_and_a_picture():
    rows = ROWS.rename(columns={"y": r"$\frac$", "g": "_g"})
    first, second = (watch(rows, r"$\frac$", "_g", clusters="c") for _ in range(2))
    data, _ = first._repr_mimebundle_()
    assert data["text/plain"] == repr(second) != repr(watch(rows, r"$\frac$", "_g", rng=2))
    assert Image.open(BytesIO(base64.b64decode(data["image/png"]))).width > 600


def test_ipython_takes_the_still_even_where_widgets_would_display_themselves(monkeypatch):
    """As they do in ipywidgets 7."""
    monkeypatch.setattr(Widget, "_ipython_display_", lambda self: None, raising=False)
    data, _ = DisplayFormatter().format(watch(**NAMED))
    assert {"image/png", "application/vnd.jupyter.widget-view+json"} <= set(data)


def test_fragments_are_small_and_repeatable():
    pair = ("iid", "pseudo")
    schools = watch(school_survey(rng=1), "score", "programme", clusters="district", methods=pair)
    assert page_html(schools) == page_html(schools)
    assert len(page_html(schools)) < 100_000
    assert len(page_html(watch(methods=pair))) < 1_000_000  # with every stop inside, as on a slide


def test_the_joined_script_declares_no_name_twice_and_fetches_nothing():
    script = page_assets()["player.js"]
    names = re.findall(r"^(?:async )?(?:function|const|let) (\w+)", script, re.MULTILINE)
    assert len(names) == len(set(names)) > 30
    assert not re.search(r"^(import|export) |\bfetch\(|\bimport\(", script, re.MULTILINE)


def test_the_axis_claims_a_gap_between_the_groups_only_where_it_is_one():
    def axis(**design):
        survey = school_survey(dealt="person", rng=1, **design)
        return json.loads(watch(survey, "score", "programme", clusters="district")._setup)

    assert "Gap in mean score" in axis()["methods"][0]["axis"]["title"]
    assert "from the overall mean" in axis(whole=True)["methods"][0]["axis"]["title"]
