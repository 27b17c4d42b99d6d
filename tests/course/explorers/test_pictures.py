"""The numbers in the pictures, read back from the artists. nbval never compares images."""

import numpy as np
import pandas as pd
import pytest

from survperm import null_moments, paper, weighted_residuals
from survperm.course import explore
from survperm.course.explorers import _samples
from survperm.course.explorers.retired import _repeated
from survperm.course.plots import IN_WORDS
from tests.course.plots.artists import artist, groups, histogram, in_row_order, numbers, observed


def drawn(name, **settings):
    explorer = explore(name, **settings)
    return explorer._figure.axes, explorer._caption


def heights(bars):
    return [bar.get_height() for bar in bars]


def test_two_p_values():
    (left, right), _ = drawn("two_p_values", clustering=0.9)
    zero, one = (points[:, 1] for points in groups(left))
    assert observed(right) == pytest.approx(one.mean() - zero.mean())
    y, factor = in_row_order(left), 1 / len(zero) + 1 / len(one)
    by_people = np.sqrt(y.var(ddof=1) * factor)
    by_clusters = np.sqrt(y.reshape(20, 20).mean(axis=1).var(ddof=1) * 20 * factor)
    assert histogram(right, "the ordinary test")[2] == pytest.approx(by_people, rel=0.06)
    assert histogram(right, "the paper's test")[2] == pytest.approx(by_clusters, 0.06)


def test_the_effect_slider_moves_the_groups_and_nothing_else():
    explorer = explore("two_p_values")
    before = groups(explorer._figure.axes[0])
    explorer._inputs["delta"].value = 1
    after = groups(explorer._figure.axes[0])
    for shift, old, new in zip((-0.5, 0.5), before, after, strict=True):
        np.testing.assert_allclose(new, old + np.array([0, shift]))


def test_clustering_only_reweighs_the_same_random_numbers():
    y = {rho: in_row_order(drawn("two_p_values", clustering=rho)[0][0]) for rho in (0, 0.2, 0.8)}
    effects = [(y[rho] - np.sqrt(1 - rho) * y[0]) / np.sqrt(rho) for rho in (0.2, 0.8)]
    np.testing.assert_allclose(*effects)
    assert np.ptp(effects[0].reshape(20, 20), axis=1).max() < 1e-12 < effects[0].std()


def test_larger_samples_hold_the_smaller_ones():
    small, large = (
        _samples.clustered(1, c, n, clustering=0.5, label="B") for c, n in ((3, 2), (5, 9))
    )
    kept = large[large.cluster < 3].groupby("cluster").head(2).reset_index(drop=True)
    pd.testing.assert_frame_equal(kept, small)


def test_shuffling():
    (left, right), reading = drawn("shuffling", draws=4999, n_rows=6)
    zero, one = (points[:, 0] for points in groups(left))
    assert observed(right) == pytest.approx(one.mean() - zero.mean())
    count, _, spread = histogram(right, "shuffled")
    assert count == 4999
    assert spread == pytest.approx(np.sqrt(np.var([*zero, *one], ddof=1) * 2 / 3), rel=0.05)
    _, _, extreme, draws, pvalue = numbers(reading)
    assert pvalue == pytest.approx((extreme + 1) / (draws + 1), rel=0.005)


def test_designs():
    (left, right), reading = drawn("designs", design="strata_outcome")
    y, counts = np.sort(np.vstack(groups(left))[:, 1]), np.array([6, 12, 18, 24])
    assert heights(right.containers[0]) == pytest.approx(counts / 60)
    assert heights(right.containers[1]) == pytest.approx([0.25] * 4)
    means = [y.mean(), np.average(y, weights=np.repeat(1 / counts, counts))]
    assert numbers(reading)[1:3] == pytest.approx(means, abs=0.005)


@pytest.mark.parametrize("label", "ABC")
@pytest.mark.parametrize("clustering", [0, 0.5, 0.985])
def test_the_population_has_the_spread_clustering_and_effect_that_it_claims(clustering, label):
    rows = _samples.population(clustering, label, delta=0.3)
    means = rows.groupby("g").y.transform("mean")
    assert np.ptp(means) == pytest.approx(0.3)
    assert (rows.y - means).std() == pytest.approx(1)
    within = (rows.y - means).groupby(rows.cluster).var().mean()
    assert 1 - within == pytest.approx(clustering, abs=0.01)


def test_cluster_effects():
    (left, right), reading = drawn("cluster_effects", sigma_nu=3, sigma_eps=2, cluster_size=10)
    misses = right.lines[-1].get_ydata()
    means = artist(left, "row").get_ydata().reshape(8, 10).mean(axis=1)
    true = [bar[0, 1] for bar in artist(left, "true effect").get_segments()]
    np.testing.assert_allclose(misses[:8], means - true)
    assert misses.std() == pytest.approx(2 / np.sqrt(10), rel=0.3)
    expected = [np.sqrt(np.mean(misses**2)), 2 / np.sqrt(10), 9 / 13]
    assert numbers(reading) == pytest.approx(expected, abs=0.005)


def test_pseudo_steps_move_whole_effects_and_keep_remainders_at_home():
    (data, _, _, total), _ = drawn("pseudo_steps", step=4)
    eta, star = (in_row_order(axes).reshape(4, 4) for axes in (data, total))
    old, new = eta.mean(axis=1), star.mean(axis=1)
    np.testing.assert_allclose(np.sort(old), np.sort(new))
    assert not np.isclose(old, new).any()  # so that the first shuffle shown is worth seeing
    np.testing.assert_allclose(np.sort(eta - old[:, None]), np.sort(star - new[:, None]))
    assert numbers(total.get_title())[-1] == pytest.approx(groups(total)[1][:, 1].sum(), abs=0.005)
    other = drawn("pseudo_steps", step=4, shuffle=3)[0]
    np.testing.assert_array_equal(in_row_order(other[0]), eta.ravel())
    assert not np.allclose(in_row_order(other[3]), star.ravel())


@pytest.mark.parametrize("label", "ABC")
def test_null_variance_bars_add_up_to_the_histograms(label):
    (left, right), reading = drawn("null_variance", label=label)
    between, within, ordinary, _ = numbers(reading)
    assert histogram(left, "the paper's test")[2] ** 2 == pytest.approx(between + within, rel=0.1)
    assert histogram(left, "the ordinary test")[2] ** 2 == pytest.approx(ordinary, rel=0.1)
    assert heights(right.patches)[0] == pytest.approx(between / (between + within), abs=0.01)
    assert (within == 0) == (label == "C")


def test_the_oracles_gap_grows_with_the_clusters_but_shrinks_beside_psi():
    gaps, shares = {}, {}
    for size in (3, 1000):
        (left, _), reading = drawn("oracle", cluster_size=size)
        true, estimated = left.lines[-1].get_data()
        gaps[size], shares[size] = numbers(reading)[:2]
        assert shares[size] == pytest.approx(100 * np.mean((estimated - true) ** 2) ** 0.5, abs=0.5)
    assert gaps[1000] > 3 * gaps[3]
    assert shares[1000] < shares[3] / 5


@pytest.mark.parametrize(
    ("name", "settings", "expected"),
    [
        ("false_alarms", {"clustering": 0}, {"iid": 0.05}),
        ("study", {"label": "C"}, {"iid": 0.68, "pseudo": 0.05}),
        ("repairs", {}, {"pseudo": 0.04, "signflip": 0.84, "adaptive": 0.89}),
    ],
)
def test_live_studies_plot_the_reference_rates(name, settings, expected, monkeypatch):
    monkeypatch.setattr(_repeated, "N_SAMPLES", 150)
    (_, right), reading = drawn(name, **settings)
    methods = [label.get_text() for label in right.get_xticklabels()]
    plotted = dict(zip(methods, heights(right.patches), strict=True))
    for method, rate in expected.items():
        assert plotted[method] == pytest.approx(rate, abs=3.5 * np.sqrt(rate * (1 - rate) / 150))
        assert f"{plotted[method]:.0%} with {IN_WORDS[method]}" in reading


def test_wrong_width_draws_the_real_spread_of_psi():
    settings = {"size_spread": 1, "noise_ratio": 2, "share": 0.3, "effect_sd": 0.5}
    settings |= {"clustering": 0.2, "label": "B"}
    (_, right), _ = drawn("wrong_width", **settings)
    rows, rng = _samples.clustered(1, 30, 15, **settings), np.random.default_rng(1)
    g, cluster = rows.g.to_numpy(), rows.cluster.to_numpy()
    nu, slope = rng.normal(size=(2, 4000, 30))[:, :, cluster]
    noise = rng.normal(size=nu.shape) * np.where(g, 2, 1)
    y = np.sqrt(0.2) * nu + 0.5 * slope * (g - 0.5) + np.sqrt(0.8) * noise
    psi = (y - y.mean(axis=1, keepdims=True)) @ g
    moments = null_moments(weighted_residuals(rows, "y"), g, cluster)
    _, mean, spread = histogram(right, "shuffles")
    assert spread == pytest.approx(moments.sd / psi.std(), rel=0.06)
    assert mean == pytest.approx(moments.mean / psi.std(), abs=0.15)


@pytest.mark.parametrize(
    ("settings", "verdict"),
    [
        ({}, "too wide. It is off centre"),
        ({"size_spread": 0}, "about right. Against"),
        ({"size_spread": 0, "noise_ratio": 4, "share": 0.1}, "too narrow. Against"),
        ({"effect_sd": 1}, "too narrow. It is off centre"),
    ],
)
def test_wrong_width_says_which_way_it_is_wrong(settings, verdict):
    assert verdict in drawn("wrong_width", **settings)[1]


@pytest.mark.parametrize("settings", [{}, {"share": 0.9}, {"share": 0.9, "clustering": 0.985}])
def test_wrong_width_shows_the_whole_pile_that_it_describes(settings):
    (_, right), reading = drawn("wrong_width", **settings)
    _, mean, spread = histogram(right, "shuffles")
    assert numbers(reading)[:2] == pytest.approx([spread, mean], rel=0.03)
    assert ("widened" in right.get_xlabel()) == bool(settings)


@pytest.mark.filterwarnings("ignore::survperm.UnreliableTestWarning")
def test_wrong_widths_false_alarms_are_near_those_of_many_surveys():
    settings = _samples.DEPARTURES | {"size_spread": 0, "effect_sd": 1}
    samples = (_samples.clustered(seed, 30, 15, **settings) for seed in range(100))
    rate = np.mean([_samples.tested(each, "pseudo").pvalue <= 0.05 for each in samples])
    assert numbers(drawn("wrong_width", **settings)[1])[1] == pytest.approx(100 * rate, abs=12)


def test_table1_shows_that_peaks_p_comes_from_the_sum_over_both_groups():
    (left, right), _ = drawn("table1", outcome="vehicle")
    assert observed(left) == pytest.approx(11.555, abs=0.001)  # R's design-based t
    _, mean, spread = histogram(left, "group 1: the text's ψ*")
    assert mean / spread == pytest.approx(4.75483e6 / 1.62392e6, abs=0.1)
    printed, text, peak = heights(right.patches)
    assert (printed, text, peak) == (0.3905, 0.0001, pytest.approx(0.387, abs=0.02))
    shares, edges, _ = artist(left, "both groups: used by peak").get_data()
    beyond = 1 - np.interp(observed(left), edges[1:], shares.cumsum())
    assert beyond == pytest.approx(peak, abs=0.01)


def test_claims():
    (axes,), _ = drawn("claims", claim="power-pseudo")
    spread = paper.population_spread().query("scenario == 'clusters_C_effect' and alpha == 0.05")
    computed, printed = (line.get_xdata()[0] for line in axes.lines[1:])
    assert (computed, printed) == pytest.approx(
        (spread.rate[spread.method == "pseudo"].mean(), 0.54)
    )


def test_claims_shows_the_rule_and_hides_rounding_error():
    (axes,), _ = drawn("claims", claim="valid-in-general")
    assert axes.collections[0].get_segments()[0][0, 0] == 0.075
    assert axes.get_xlim()[0] < 0.075
    (axes,), _ = drawn("claims", claim="residuals-sum")
    assert np.ptp(axes.get_xlim()) > 1e-3


def test_pseudo_steps_reads_out_both_parts_of_the_sum():
    (_, _, _, total), reading = drawn("pseudo_steps", step=4)
    _, _, bars, remainders, star = numbers(reading)
    assert bars + remainders == pytest.approx(star, abs=0.011)
    assert star == pytest.approx(groups(total)[1][:, 1].sum(), abs=0.005)
    assert numbers(drawn("pseudo_steps", step=3, label="C")[1])[2:] == [0, 0]
