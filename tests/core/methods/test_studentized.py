import tracemalloc
from itertools import permutations, product

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from survperm import InputError, permutation_test
from survperm.core.methods._orders import random_shuffles
from survperm.io import load_ce, load_nhanes
from survperm.paper import ce_source

pytestmark = pytest.mark.filterwarnings("ignore::survperm.UnreliableTestWarning")


def run(data, **options):
    options = {"weights": "w", "clusters": "c", "method": "studentized", "rng": 1} | options
    return permutation_test(data, "y", "g", **options)


class Literally:
    """The three steps as docs/methods.md words them, with no code of the package."""

    def __init__(self, data, covariates=(), empty=()):
        """`empty` lists the stratum of each cluster that has no row."""
        self.w = data.w.to_numpy(float)
        self.x = np.column_stack([np.ones(len(data)), data[list(covariates)]]).astype(float)
        self.g_tilde, r = self.refit(data.g.to_numpy(float)), self.refit(data.y.to_numpy(float))
        self.rows = list(data.groupby("c").indices.values())
        stratum = data.s.to_numpy() if "s" in data else np.zeros(len(data))
        self.strata = np.array([*(stratum[rows[0]] for rows in self.rows), *empty])
        self.bars = [np.average(r[rows], weights=self.w[rows]) for rows in self.rows]
        self.stalks = [r[rows] - bar for rows, bar in zip(self.rows, self.bars, strict=True)]

    def refit(self, y):
        root = np.sqrt(self.w)
        return y - self.x @ np.linalg.lstsq(self.x * root[:, None], y * root)[0]

    def t(self, bars, stalks):
        y = np.empty(len(self.w))
        for rows, bar, own in zip(self.rows, bars, stalks, strict=True):
            y[rows] = bar + np.array(own)
        terms, scores = self.w * self.refit(y) * self.g_tilde, np.zeros(len(self.strata))
        scores[: len(self.rows)] = [terms[rows].sum() for rows in self.rows]
        parts = [scores[self.strata == h] for h in np.unique(self.strata)]
        variance = sum(len(s) * s.var(ddof=1) if len(s) > 1 else s[0] ** 2 for s in parts)
        return scores.sum() / np.sqrt(variance)

    def every_t(self):
        stalks = list(product(*map(permutations, self.stalks)))
        return np.array([self.t(bars, each) for bars in permutations(self.bars) for each in stalks])

    def random_t(self, rng):
        return self.t(rng.permutation(self.bars), [rng.permutation(own) for own in self.stalks])


def test_the_reference_case(tiny):
    result = run(tiny)
    assert result.statistic == pytest.approx(5.681823, abs=1e-6)
    assert (result.exact, result.n_extreme, result.n_resamples) == (True, 16, 432)
    assert result.statistic == pytest.approx(run(tiny, method="signflip").statistic)


@pytest.mark.parametrize("covariates", [[], ["x"]])
@pytest.mark.parametrize("strata", [[0] * 8, [0, 0, 0, 1, 1, 1, 0, 0]])
def test_the_list_is_the_literal_one(tiny, covariates, strata):
    data = tiny.assign(x=[0, 1, 1, 2, 0, 3, 1, 0], s=strata).sample(frac=1, random_state=1)
    listed = run(data, covariates=covariates, strata="s").null_distribution
    assert np.sort(listed) == pytest.approx(np.sort(Literally(data, covariates).every_t()))


def test_a_cluster_with_no_row_in_use_has_no_bar_and_scores_0(tiny):
    data = pd.concat([tiny, tiny.head(2).assign(c="d")], ignore_index=True)
    result = run(data, subset=data.c != "d")
    literal = Literally(tiny, empty=[0]).every_t()
    assert result.n_clusters == 4
    assert np.sort(result.null_distribution) == pytest.approx(np.sort(literal))


def test_without_clusters_it_shuffles_the_residuals(tiny):
    data = tiny.head(5)
    literal = Literally(data.assign(c=range(5))).every_t()
    assert np.sort(run(data, clusters=None).null_distribution) == pytest.approx(np.sort(literal))


def test_a_single_cluster_is_refused(tiny):
    with pytest.raises(InputError, match="studentized compares clusters"):
        run(tiny.assign(c=1))


def test_random_draws_follow_the_list(tiny):
    values, counts = np.unique(Literally(tiny).every_t().round(7), return_counts=True)
    draws = np.concatenate([run(tiny, n_resamples=130, rng=i).null_distribution for i in range(60)])
    seen = np.isclose(draws[:, None], values, rtol=0, atol=1e-7).sum(axis=0)
    assert seen.sum() == len(draws)
    assert stats.chisquare(seen, counts / counts.sum() * len(draws)).pvalue > 0.001


def test_random_draws_follow_the_literal_ones_with_strata_and_a_covariate(survey):
    literal, rng = Literally(survey, ["x"]), np.random.default_rng(1)
    result = run(survey, strata="s", covariates=["x"], n_resamples=20_000)
    assert result.statistic == pytest.approx(literal.t(literal.bars, literal.stalks))
    slow = [literal.random_t(rng) for _ in range(1500)]
    assert stats.ks_2samp(slow, result.null_distribution).pvalue > 0.001


def test_every_order_is_equally_likely_and_any_two_draws_are_independent():
    rng, values = np.random.default_rng(1), np.arange(6.0)[:, None]
    rounds = np.array([np.hstack(list(random_shuffles(values, 3, 7, rng))) for _ in range(2000)])
    assert rounds.shape == (2000, 6, 7, 1)
    assert (np.sort(rounds[:, 3:], axis=1) == values[3:, None]).all()
    names = 3 * rounds[:, ::3, :, 0] + rounds[:, 1::3, :, 0]  # of each run's order, in each draw
    pairs = [(names[:, 0, 0], names[:, 0, other]) for other in range(1, 7)]
    for one, other in [*pairs, (names[:, 0, 6], names[:, 1, 6])]:
        counts = pd.crosstab(one, other).to_numpy()
        assert counts.shape == (6, 6)
        assert stats.chisquare(counts.ravel()).pvalue > 0.001


def test_p_varies_between_seeds_by_its_monte_carlo_error(survey):
    # Few clusters leave the most to the shuffles within them, which share their steps.
    data = survey.assign(c=survey.c % 4)
    results = [run(data, n_resamples=400, rng=seed) for seed in range(200)]
    stated = np.mean([result.monte_carlo_error for result in results])
    assert np.std([result.pvalue for result in results]) == pytest.approx(stated, rel=0.15)


def test_memory_does_not_follow_rows_times_draws():
    rng, n = np.random.default_rng(1), 4000
    data = pd.DataFrame({"y": rng.normal(size=n), "g": np.arange(n) % 2, "c": np.arange(n) // 200})
    tracemalloc.start()
    run(data, weights=None, n_resamples=8000)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < n * 8000 * 8 / 20


@pytest.mark.parametrize(("covariates", "pvalue"), [([], 0.009), (["agecat"], 0.028)])
def test_nhanes(covariates, pvalue):
    design = {"weights": "WTMEC2YR", "clusters": "SDMVPSU", "strata": "SDMVSTRA"}
    options = design | {"covariates": covariates, "method": "studentized", "rng": 1}
    result = permutation_test(load_nhanes(), "HI_CHOL", "RIAGENDR", **options)
    assert abs(result.pvalue - pvalue) < 4 * result.monte_carlo_error
    assert result.warning is None


@pytest.mark.skipif(ce_source() != "rows", reason="needs the CE file")
def test_the_ce_rows():
    design = {"weights": "weight", "clusters": "cluster", "method": "studentized", "rng": 1}
    known = {"income": 11.756, "family_size": -5.917, "vehicle": 9.394, "tobacco": -11.265}
    for outcome, t in known.items():
        result = permutation_test(load_ce(), outcome, "college", **design, n_resamples=2000)
        assert (round(result.statistic, 3), result.n_extreme) == (t, 0)
