from itertools import product

import numpy as np
import pandas as pd
import pytest

from survperm import permutation_test

DESIGN = {"weights": "w", "clusters": "c", "strata": "s"}


def resid(v, x, w):
    return v - x @ np.linalg.solve(x.T @ (x * w[:, None]), x.T @ (w * v))


def studentized(scores, strata):
    parts = [scores[strata == h] for h in set(strata)]
    variance = sum(len(s) * s.var(ddof=1) if len(s) > 1 else s[0] ** 2 for s in parts)
    return scores.sum() / np.sqrt(variance)


def by_hand(whole, used, adaptive=False):
    """The definitions written out: cluster scores, their strata, and the estimate."""
    data = whole[used]
    w = data.w.to_numpy()
    table = pd.DataFrame({"y": data.y, "g": data.g, "one": 1.0, "x": data.x})

    def cluster_means(v):
        return (v * data.w).groupby(data.c).sum() / data.w.groupby(data.c).sum()

    if adaptive:
        r = resid(table.y, table[["one", "x"]].to_numpy(), w)
        means, n = cluster_means(r), data.groupby("c").size()
        within = ((r - data.c.map(means)) ** 2).sum() / (len(r) - len(n))
        between = max(0, means.var() - within * (1 / n).mean())
        theta = 1 - np.sqrt(within / (within + n * between))
        table = table.apply(lambda v: v - data.c.map(theta * cluster_means(v)))
    r, g = (resid(table[name], table[["one", "x"]].to_numpy(), w) for name in "yg")
    strata = whole.groupby("c").s.first()
    scores = (w * r * g).groupby(data.c).sum().reindex(strata.index, fill_value=0)
    return scores.to_numpy(), strata.to_numpy(), scores.sum() / (w * g * g).sum()


@pytest.mark.parametrize("method", ["signflip", "adaptive"])
def test_enumeration_with_a_lone_cluster_and_an_emptied_one(survey, method):
    data = survey[survey.c < 10].sample(frac=1, random_state=0)
    used = data.c != 4
    scores, strata, estimate = by_hand(data, used, adaptive=method == "adaptive")
    t = studentized(scores, strata)
    null = np.array([studentized(scores * s, strata) for s in product([1, -1], repeat=10)])

    result = permutation_test(
        data, "y", "g", **DESIGN, covariates=["x"], subset=used, method=method
    )
    assert result.exact
    assert result.n_clusters == 10
    assert (result.statistic, result.estimate) == pytest.approx((t, estimate))
    assert np.repeat(np.sort(result.null_distribution), 2) == pytest.approx(np.sort(null))
    assert result.pvalue == np.mean(np.abs(null) >= abs(t) - 1e-12)
    notes = " ".join(result.notes)
    assert "squared score to the variance: 3." in notes
    assert "score 0: 1." in notes
    assert ("null is stronger" in notes) == (method == "adaptive")


def test_random_signs_agree_with_enumeration(survey):
    exact, drawn = (
        permutation_test(survey, "y", "g", **DESIGN, method="signflip", n_resamples=m, rng=1)
        for m in (2**18, 50_000)
    )
    assert (exact.exact, drawn.exact) == (True, False)
    assert abs(drawn.pvalue - exact.pvalue) < 4 * drawn.monte_carlo_error


def test_missing_outcomes_keep_their_cluster_as_a_subset_does(survey):
    gone = survey.c == 2
    options = {**DESIGN, "method": "signflip"}
    subset = permutation_test(survey, "y", "g", subset=~gone, **options)
    missing = permutation_test(survey.assign(y=survey.y.mask(gone)), "y", "g", **options)
    cut = permutation_test(survey[~gone], "y", "g", **options)
    assert subset.statistic == missing.statistic != cut.statistic
    assert (missing.n_clusters, cut.n_clusters) == (18, 17)


@pytest.mark.parametrize("flat", [True, False])
def test_adaptive_is_signflip_when_nothing_varies_within_clusters(survey, flat):
    data = survey.assign(y=0.1 * survey.c % 0.7) if flat else survey.assign(c=range(len(survey)))
    adaptive, signflip = (
        permutation_test(data, "y", "g", **DESIGN, method=m, rng=1).statistic
        for m in ("adaptive", "signflip")
    )
    assert adaptive == signflip


def test_equal_scores_give_an_infinite_statistic_and_the_smallest_p():
    data = pd.DataFrame({"y": [0.1, 0.4] * 7, "g": [0, 1] * 7, "c": np.arange(14) // 2})
    result = permutation_test(data, "y", "g", clusters="c", method="signflip")
    assert (result.statistic, result.pvalue) == (np.inf, 2 / 128)
    assert result.plot().png()


@pytest.mark.parametrize(
    ("clusters", "alternative", "expected"),
    [
        (5, "two-sided", "to reach 0.05"),
        (5, "less", "to trust"),
        (8, "two-sided", "to trust"),
        (18, "two-sided", None),
    ],
)
def test_too_few_clusters_are_noted(survey, clusters, alternative, expected):
    data = survey[survey.c < clusters]
    notes = permutation_test(
        data, "y", "g", clusters="c", method="signflip", alternative=alternative
    ).notes
    assert expected in notes[0] if expected else notes == ()


@pytest.mark.filterwarnings("ignore::survperm.UnreliableTestWarning")
def test_a_group_held_by_few_clusters_is_noted(survey):
    result = permutation_test(survey.assign(g=survey.c < 2), "y", "g", **DESIGN, method="signflip")
    assert "(2) hold one of the groups" in result.notes[0]


@pytest.mark.parametrize(("cases", "noted"), [(0, True), (4, True), (5, False)])
def test_a_rare_outcome_in_one_group_gets_a_note(cases, noted):
    row = np.arange(200)
    data = pd.DataFrame({"g": row < 40, "y": (row < cases) | (row > 170), "c": row % 20})
    result = permutation_test(data, "y", "g", clusters="c", method="signflip", n_resamples=9)
    assert any(f"Too few rows ({cases})" in note for note in result.notes) == noted
