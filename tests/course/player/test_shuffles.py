"""What the player is told, against the core's own tests and the definitions written out."""

from itertools import product

import numpy as np
import pandas as pd
import pytest

import survperm
from survperm.core import NullDistribution
from survperm.course.player import watch
from survperm.course.player._records import pile_up
from survperm.course.player._shuffles import BATCH, BATCHES, WATCHED, tally

METHODS = ["iid", "pseudo", "studentized", "signflip"]


def survey(sizes, seed=0):
    rng = np.random.default_rng(seed)
    c = rng.permutation(np.repeat(np.arange(len(sizes)), sizes))
    g = np.arange(len(c)) % 2
    y = 50 + 4 * rng.normal(size=len(sizes))[c] + 3 * rng.normal(size=len(c)) + g
    return pd.DataFrame({"y": y, "g": g, "c": pd.factorize(c)[0], "w": rng.uniform(1, 9, len(c))})


def played(rows, method, weights=None):
    player = watch(rows, "y", "g", clusters="c", weights=weights, methods=method)
    return player, player._shuffled({})[1][0], player._moves[0]


def core_test(rows, method, weights=None):
    return survperm.permutation_test(
        rows, "y", "g", clusters="c", weights=weights, method=method, n_resamples=20_000, rng=5
    )


@pytest.mark.filterwarnings("ignore::survperm.UnreliableTestWarning")
@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("weights", [None, "w"])
@pytest.mark.parametrize("sizes", [[2, 3, 4], [5] * 16, [1, 2, 3, 4, 5, 6, 40]])
def test_the_gap_is_the_cores_estimate_and_p_is_the_cores(method, weights, sizes):
    rows = survey(sizes)
    _, shown, _ = played(rows, method, weights)
    result = core_test(rows, method, weights)
    assert shown.gaps[0] == pytest.approx(result.estimate)
    # Four standard errors of the two runs' difference, at their largest.
    assert tally(shown.comparison)[1][-1, -1] == pytest.approx(result.pvalue, abs=0.04)


@pytest.mark.parametrize("method", ["iid", "pseudo"])
def test_a_watched_gap_is_the_difference_in_means_of_the_dots(method):
    rows = survey([6] * 5)
    _, shown, moves = played(rows, method)
    y, g, c = (rows[name].to_numpy() for name in "ygc")
    means = rows.groupby("c").y.mean().to_numpy()
    for k, order in enumerate(moves.rows):
        assert sorted(order) == list(range(30))
        assert (c[order] == c).all() == (method == "pseudo")
        dots = y[order] if method == "iid" else means[moves.clusters[k]][c] + (y - means[c])[order]
        assert shown.means[k + 1] == pytest.approx([dots[g == 0].mean(), dots[g == 1].mean()])
        assert shown.comparison.null[k] == pytest.approx(np.diff(shown.means[k + 1])[0])


@pytest.mark.filterwarnings("ignore::survperm.UnreliableTestWarning")
@pytest.mark.parametrize("weights", [None, "w"])
def test_with_unequal_clusters_every_gap_is_one_of_the_cores_psi_rescaled(weights):
    rows = survey([2, 3, 4])
    _, shown, _ = played(rows, "pseudo", weights)
    result = core_test(rows, "pseudo", weights)
    possible = result.null_distribution * result.estimate / result.statistic
    assert result.exact
    assert np.abs(shown.comparison.null[:, None] - possible).min(axis=1).max() < 1e-9


@pytest.mark.filterwarnings("ignore::survperm.UnreliableTestWarning")
@pytest.mark.parametrize("weights", [None, "w"])
def test_a_watched_t_is_the_cores_on_the_dots_and_the_weights_stay_home(weights):
    rows = survey([2, 3, 4, 9])
    _, shown, moves = played(rows, "studentized", weights)
    w = rows[weights] if weights else np.ones(len(rows))
    bars = np.bincount(rows.c, w * rows.y) / np.bincount(rows.c, w)
    assert shown.parts == pytest.approx(bars)
    assert shown.comparison.statistic == core_test(rows, "studentized", weights).statistic
    for k in range(5):
        dots = bars[moves.clusters[k]][rows.c] + (rows.y.to_numpy() - bars[rows.c])[moves.rows[k]]
        result = core_test(rows.assign(y=dots), "studentized", weights)
        assert shown.comparison.null[k] == pytest.approx(result.statistic)
        assert shown.means[k + 1] == pytest.approx(result.means)
        assert shown.gaps[k + 1] == pytest.approx(result.estimate)


@pytest.mark.filterwarnings("ignore::survperm.UnreliableTestWarning")
@pytest.mark.parametrize("seed", range(5))
def test_the_total_of_the_votes_counts_the_same_flips_as_the_studentized_statistic(seed):
    rows = survey([1, 2, 3, 5, 8, 30], seed)
    _, shown, moves = played(rows, "signflip", "w")
    result = core_test(rows, "signflip", "w")
    assert np.bincount(rows.c, shown.shares) == pytest.approx(shown.parts)
    every = np.array(list(product([1, -1], repeat=6))) @ shown.parts
    assert np.mean(np.abs(every) >= abs(shown.parts.sum()) - 1e-9) == result.pvalue

    votes = moves.signs * shown.parts
    t = votes.sum(axis=1) / np.sqrt(6 * votes.var(axis=1, ddof=1))
    extreme = np.abs(t) >= abs(result.statistic) - 1e-9
    assert (shown.comparison.extreme("two-sided")[:WATCHED] == extreme).all()


@pytest.mark.parametrize("watched, batches", [(1, 0), (11, 0), (0, 1), (7, 2), (WATCHED, BATCHES)])
def test_each_p_is_the_cores_for_the_shuffles_on_the_pile(watched, batches):
    all_of_them = played(survey([5] * 8), "pseudo")[1].comparison
    piled = np.r_[all_of_them.null[:watched], all_of_them.null[WATCHED : WATCHED + batches * BATCH]]
    expected = NullDistribution(all_of_them.statistic, piled, False, all_of_them.tolerance)
    assert tally(all_of_them)[1][batches, watched] == expected.pvalue("two-sided")


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("sizes", [[2, 2, 2], [5] * 16])
def test_a_shuffle_lies_in_its_bar_and_the_bar_in_the_shade_if_it_counts(method, sizes):
    player, shown, _ = played(survey(sizes).round(), method)  # whole numbers, for ties
    pile = pile_up(shown, player._frame)
    middles = (pile.slots // 2 - pile.bins // 2) * pile.width
    null = shown.comparison.null.clip(middles.min(), middles.max())  # T can be off the axis
    assert np.abs(middles - null).max() <= pile.width / 2 + 1e-9
    assert method == "studentized" or abs(null - shown.comparison.null).max() < pile.width
    assert ((np.abs(middles) > abs(shown.comparison.statistic)) == pile.slots % 2).all()
