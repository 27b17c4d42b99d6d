"""The numbers of `repeat`, against `permutation_test` on the same surveys and closed forms."""

import json
from functools import cache
from itertools import permutations, product
from statistics import NormalDist

import numpy as np
import pandas as pd
import pytest

from survperm import InputError, permutation_test
from survperm.course import repeat
from survperm.course.player._shuffles import Moves, draw_moves
from survperm.course.player._subject import simulated_sample
from survperm.course.player._surveys import (
    SHUFFLES,
    SURVEYS,
    Surveys,
    draw_surveys,
    multiples,
    shuffle_all,
)
from survperm.simulation import summarise

pytestmark = pytest.mark.filterwarnings("ignore::survperm.UnreliableTestWarning")

METHODS = ["iid", "pseudo", "studentized", "signflip"]
PLAIN = {"clustering": 0.4, "delta": 0, "effect_sd": 0, "noise_ratio": 1}
AWKWARD = {"clustering": 0.3, "delta": 0.25, "effect_sd": 0.5, "noise_ratio": 2}


def drawn(shape=(20, 200), dealt="leaning", spread=1, share=0.4, count=SURVEYS):
    every = draw_surveys(3, shape, [*multiples(PLAIN)], dealt, spread, share)
    return Surveys(every.sizes, every.g[:count], {k: v[:count] for k, v in every.parts.items()})


def one_of(surveys):
    return simulated_sample(surveys.parts["own"][0], surveys.g[0], surveys.cluster)


def direct(surveys, settings, method, **options):
    """`permutation_test` on each survey, as a DataFrame."""
    for y, g in zip(surveys.outcomes(settings), surveys.g, strict=True):
        rows = pd.DataFrame({"y": y, "g": g, "c": surveys.cluster})
        yield permutation_test(rows, "y", "g", clusters="c", method=method, **options)


@pytest.mark.parametrize("method", METHODS[:3])
@pytest.mark.parametrize("dealt", ["person", "cluster"])
def test_over_every_arrangement_p_is_exactly_that_of_permutation_test(method, dealt):
    surveys = drawn((3, 6), dealt, count=8)
    cluster = surveys.cluster * (method != "iid")
    members = [np.flatnonzero(cluster == c) for c in np.unique(cluster)]
    every = [*product(permutations(range(len(members))), *map(permutations, members))]
    decks, rows = np.array([e[0] for e in every]), np.array([sum(e[1:], ()) for e in every])
    draws = shuffle_all(method, surveys, one_of(surveys), Moves(0, rows, decks, np.empty(0)))
    extreme = draws.test(surveys.mix(AWKWARD))[1]
    results = [*direct(surveys, AWKWARD, method)]
    assert all(result.exact for result in results)
    assert extreme.mean(axis=1) == pytest.approx([result.pvalue for result in results])


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("shape", [(20, 200), (6, 60)])
def test_at_full_size_the_statistic_is_the_same_and_p_differs_by_chance_alone(method, shape):
    surveys = drawn(shape, count=25)
    moves = draw_moves(method, one_of(surveys), 1, SHUFFLES)
    draws = shuffle_all(method, surveys, one_of(surveys), moves)
    statistic, _, p = draws.test(surveys.mix(AWKWARD))
    many = SHUFFLES if method == "signflip" else 1999
    results = [*direct(surveys, AWKWARD, method, n_resamples=many, rng=moves.seed)]
    shown = "estimate" if method in ("iid", "pseudo") else "statistic"
    assert statistic[:, 0] == pytest.approx([getattr(result, shown) for result in results])
    expected = np.array([result.pvalue for result in results])
    if method == "signflip":  # whose draws are the core's own
        assert (p == expected).all()
    assert (abs(p - expected) < 4 * np.sqrt(expected * (1 - expected) / 180) + 0.01).all()


@pytest.mark.parametrize("dealt", ["person", "leaning", "cluster"])
def test_each_setting_does_what_its_name_says(dealt):
    surveys = drawn(dealt=dealt, spread=0, share=0.3)
    g = surveys.g

    def added(**change):
        return surveys.outcomes(PLAIN | change) - surveys.outcomes(PLAIN)

    y = surveys.outcomes(PLAIN).reshape(-1, 10)
    assert [y.var(), (y[:, 0] * y[:, 1]).mean()] == pytest.approx([1, 0.4], abs=0.04)
    assert g.mean() == pytest.approx(0.3, abs=0.01)
    assert added(delta=0.5) == pytest.approx(0.5 * (g - 0.5))
    effects = (added(effect_sd=0.6) / (g - 0.5)).reshape(-1, 10)
    assert np.ptp(effects, axis=1).max() < 1e-9
    assert [effects.mean(), effects.std()] == pytest.approx([0, 0.6], abs=0.02)
    noise = surveys.outcomes(PLAIN | {"clustering": 0, "noise_ratio": 3})
    assert [noise[~g].std(), noise[g].std()] == pytest.approx([1, 3], rel=0.02)
    likeness = np.corrcoef(g.reshape(-1, 10)[:, :2].T)[0, 1]
    assert likeness == pytest.approx({"person": 0, "leaning": 0.41, "cluster": 1}[dealt], abs=0.04)


@pytest.mark.parametrize("share", [0.1, 0.9])
def test_the_smallest_surveys_keep_their_rows_and_both_groups(share):
    surveys = drawn((4, 8), "leaning", spread=1.5, share=share)
    assert surveys.sizes.tolist() == [1, 1, 2, 4]
    assert surveys.g.any(axis=1).all() and not surveys.g.all(axis=1).any()


@cache
def default():
    return repeat()


def test_the_ordinary_curve_follows_the_design_effect_and_toths_keeps_to_five_percent():
    curve = json.loads(default()._scene)["curves"]["clustering"]
    effect = 1 + 9 * np.array(curve["stops"])
    expected = [2 * NormalDist().cdf(-1.96 / root) for root in np.sqrt(effect)]
    assert curve["rates"][0] == pytest.approx(expected, abs=0.06)
    assert curve["rates"][1] == pytest.approx([0.05] * len(effect), abs=0.03)


def test_what_the_browser_is_told_adds_up_after_a_slider_moves():
    view = repeat(methods="pseudo", dealt="A", size_spread=0.5, sliders=["clustering", "delta"])
    view._settings = {"clustering": 0.2, "delta": 0.3, "along": "delta"}
    scene, now = json.loads(view._scene), PLAIN | view._settings
    surveys, (draws,) = view._shuffled("person", 0.5, 0.5)
    p = draws.test(surveys.mix(now))[2]
    (result,), curve = scene["results"], scene["curves"]["delta"]

    assert result["histogram"] == np.histogram(p - 1e-9, 20, (0, 1))[0].tolist()
    for place, count in (0, 1), (12, 13), (-1, SURVEYS):
        rates = summarise(pd.DataFrame({"method": "m", "pvalue": p[:count]}))
        expected = rates[["rate", "low", "high"]].iloc[0].tolist()
        assert result["rates"][place] == pytest.approx(expected, abs=1e-4)
    assert curve["rates"][0][curve["stops"].index(0.3)] == result["rates"][-1][0]
    assert f"Power: Pseudo-permutation {np.mean(p <= 0.05):.1%}" in repr(view)

    for k, (sample, pile) in enumerate(zip(scene["samples"], result["piles"], strict=True)):
        assert (sum(pile[1::2]) + 1) / (sum(pile) + 1) == p[k]
        counts = zip(scene["sizes"], sample["ones"], strict=True)
        g = np.concatenate([np.arange(size) >= size - ones for size, ones in counts])
        heights = np.array(sample["heights"])
        assert heights[g].mean() - heights[~g].mean() == pytest.approx(sample["gap"], abs=0.03)
        assert sample["gap"] == pytest.approx(result["observed"][k], abs=0.011)


@pytest.mark.parametrize(
    "settings, verdicts",
    [
        ({}, ["too many", "near 5%"]),
        ({"delta": 0.5}, ["inflated", ""]),
        ({"dealt": "person", "size_spread": 1}, ["near 5%", "too few"]),
    ],
)
def test_a_rate_is_judged_by_what_the_test_does_without_an_effect(settings, verdicts):
    assert default().scene_at(settings | {"along": "delta"}, {})["verdicts"] == verdicts


def test_a_saved_notebook_gets_both_rates_and_a_picture():
    data, _ = default()._repr_mimebundle_()
    assert "False alarms: Ordinary shuffle" in data["text/plain"]
    assert {"image/png", "application/vnd.survperm.still+json"} <= set(data)


@pytest.mark.parametrize(
    "arguments, message",
    [
        ({"methods": "adaptive"}, "one or two of 'iid', 'pseudo', 'studentized', 'signflip'"),
        ({"sliders": ["clustring"]}, "Did you mean 'clustering'"),
        ({"size_spread": 2}, "from 0 to 1.5"),
        ({"share": "half"}, "from 0.1 to 0.9"),
        ({"n_clusters": 2}, "from 4 to 40"),
        ({"cluster_size": 26}, "from 2 to 25"),
        ({"dealt": "D"}, "way of dealing"),
    ],
)
def test_bad_input_is_refused_with_its_cause(arguments, message):
    with pytest.raises(InputError, match=message):
        repeat(**arguments)
