"""The claims of the paper's section 2: the method, and the algebra of the proof."""

import warnings
from collections.abc import Iterator
from functools import partial
from itertools import combinations

import numpy as np
import pandas as pd

import survperm
from survperm.core import deal
from survperm.paper.ledger import _rules as rules
from survperm.paper.ledger._claims_simulation import Spread
from survperm.paper.ledger._rules import Claim, Measured, around, mean_of
from survperm.paper.studies import N_CLUSTERS
from survperm.simulation import DESIGNS, make_population

EXAMPLE_SEED = 6

_step = partial(
    Claim,
    section="2.3",
    lesson="15_checking_the_paper",
    basis="calculation",
    code="survperm.permutation_test",
)


def method_claims(spread: pd.DataFrame) -> Iterator[Claim]:
    rng = np.random.default_rng(EXAMPLE_SEED)
    yield from _residuals(Spread(spread), rng)
    yield from _one_permutation(rng)
    yield _label_c(rng)
    yield _random_draws(rng)
    yield _same_class(rng)


def _residuals(spread: Spread, rng: np.random.Generator) -> Iterator[Claim]:
    sample = DESIGNS["strata_outcome"](make_population(rng=rng), rng)
    eta = survperm.weighted_residuals(sample, "y", weights="weight", covariates=["nu"])
    # Residuals of an unweighted fit sum to 0 as well, so the fitted values must be a line too.
    fitted = sample.y - eta / sample.weight
    off_line = fitted - np.polyval(np.polyfit(sample.nu, fitted, 1), sample.nu)
    sums = np.array([eta.sum(), eta @ sample.nu, off_line.abs() @ sample.weight]) / eta.abs().sum()
    about = partial(_step, section="2.2", lesson="04_the_statistic")
    moved = sample.assign(y=sample.y + 7 - 3 * sample.nu)
    psi, moved_psi = (
        survperm.weighted_residuals(rows, "y", weights="weight", covariates=["nu"]) @ sample.g
        for rows in (sample, moved)
    )
    yield about(
        id="null-given-x",
        in_paper="equation 4, equation 5",
        code="survperm.weighted_residuals",
        claim="The groups are compared at equal x: adding any x β to y leaves ψ as it was.",
        measure="its relative change",
        printed="equal means, given x",
        rule=rules.IDENTITY,
        measured=Measured(abs(moved_psi / psi - 1)),
    )
    yield about(
        id="residuals-sum",
        in_paper="equation 6",
        code="survperm.weighted_residuals",
        claim="The weighted residuals from a line sum to 0 against each covariate.",
        measure="the largest discrepancy, relative to their size",
        printed="0",
        rule=rules.IDENTITY,
        measured=Measured(abs(sums).max()),
    )
    yield about(
        id="psi-mean",
        in_paper="equation 7",
        study="population_spread",
        claim="ψ has mean 0 under the null.",
        measure="its mean in samples of 20 clusters, label B",
        printed="0",
        rule=rules.AVERAGES_ZERO,
        measured=mean_of(spread("clusters_B_null", "pseudo", figure="mean_statistic")),
        note="For scale, ψ itself is in the thousands in these samples.",
        basis="simulation",
    )


def _one_permutation(rng: np.random.Generator) -> Iterator[Claim]:
    rows = make_population(n_clusters=N_CLUSTERS, rng=rng)
    by_cluster = rows.groupby("cluster")
    nu, xi, k = (by_cluster.nu.first(), by_cluster.epsilon.mean(), by_cluster.g.sum())
    nu, xi, k = nu.to_numpy(), xi.to_numpy(), k.to_numpy()
    drawn = survperm.pseudo_values(rows.eta, rows.cluster, rng=rng)
    values, order = np.asarray(drawn.values), drawn.cluster_order
    true = nu[order][rows.cluster] + rows.epsilon.to_numpy()[drawn.row_order]
    remainder = (values - true) @ rows.g.to_numpy()
    effects = survperm.cluster_effects(rows.eta, rows.cluster)
    yield _step(
        id="cluster-effect-error",
        in_paper="equation 13",
        code="survperm.cluster_effects",
        claim="ν̂ is ν plus the cluster's mean error ξ.",
        measure="the largest discrepancy",
        printed="ν̂ = ν + ξ",
        rule=rules.IDENTITY,
        measured=Measured(abs(effects.nu - nu - xi).max()),
        lesson="05_cluster_effects",
    )
    is_old = np.isclose(values[:, None], rows.eta.to_numpy(), rtol=0, atol=1e-9).any(axis=1)
    yield _step(
        id="new-values",
        in_paper="section 2.3",
        code="survperm.pseudo_values",
        claim="Pseudo-values are in general not observed values.",
        measure="the new share",
        printed="not a true permutation",
        rule=rules.at_least(0.5),
        measured=Measured(1 - is_old.mean()),
        lesson="06_pseudo_values",
    )
    yield _step(
        id="remainder-identity",
        in_paper="Proposition 2.1",
        code="survperm.pseudo_values",
        claim="Estimating the effects changes ψ by R.",
        measure="the formula's relative error",
        printed="R = Σ k_i (ξ_σ(i) - ξ_i)",
        rule=rules.IDENTITY,
        measured=Measured(abs(k @ (xi[order] - xi) / remainder - 1)),
        note="k_i counts cluster i's rows in group 1. The identity follows by algebra.",
    )
    yield _step(
        id="remainder-rewritten",
        in_paper="Proposition 2.1",
        code="survperm.pseudo_values",
        claim="R can be rewritten with the inverse permutation.",
        measure="the formula over R",
        printed="R = Σ (k_i - k_σ⁻¹(i)) ξ_i",
        rule=rules.between(1 - 1e-6, 1 + 1e-6),
        measured=Measured(_rewritten(k, order, xi) / remainder),
        note="A ratio of -1 is a slip of sign only, on which the rest of the proof does not rely.",
    )


def _rewritten(k: np.ndarray, order: np.ndarray, xi: np.ndarray) -> float:
    """R as the paper rewrites it."""
    return float((k - k[np.argsort(order)]) @ xi)


def _label_c(rng: np.random.Generator) -> Claim:
    rows = make_population(n_clusters=7, rng=rng)
    rows["g"] = rows.cluster < 3
    result = survperm.permutation_test(rows, "y", "g", clusters="cluster", rng=rng)
    means = rows.groupby("cluster").y.mean().to_numpy()
    sums = abs((means - means.mean())[list(combinations(range(7), 3))].sum(axis=1))
    return _step(
        id="label-C-reduces",
        in_paper="Figure 5",
        section="3",
        claim="With label C, pseudo is a test on the cluster means.",
        measure="the distance between the two exact p-values, for seven clusters",
        printed="reduces to a test of one value a cluster",
        rule=rules.IDENTITY,
        measured=Measured(abs(result.pvalue - np.mean(sums >= sums[0]))),
        lesson="06_pseudo_values",
    )


def _random_draws(rng: np.random.Generator) -> Claim:
    rows = make_population(n_clusters=4, cluster_size=4, rng=rng)
    rows["g"] = np.tile(np.arange(4), 4) < np.repeat([1, 2, 2, 3], 4)  # 13,824 arrangements
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", survperm.UnreliableTestWarning)  # no matter to this claim
        drawn, listed = (
            survperm.permutation_test(rows, "y", "g", clusters="cluster", n_resamples=m, rng=rng)
            for m in (9999, 13_824)
        )
    error, count = drawn.monte_carlo_error, drawn.n_resamples
    return _step(
        id="random-draws",
        in_paper="equation 12",
        claim="Random permutations estimate the p-value over all of them.",
        measure="p from 9,999 draws less the exact p, for four clusters of four",
        printed="0",
        rule=rules.AVERAGES_ZERO,
        measured=around(drawn.pvalue - listed.pvalue, error, count, "99% Monte Carlo interval"),
        lesson="06_pseudo_values",
    )


def _same_class(rng: np.random.Generator) -> Claim:
    rows = make_population(n_clusters=4, cluster_size=4, rng=rng)
    g = np.tile(np.arange(4), 4) < np.repeat([1, 2, 2, 3], 4)
    # The two clusters with two rows in group 1 trade effects, and no row changes its group.
    row_order = np.lexsort((-np.arange(16), ~g, rows.cluster))
    effects = survperm.cluster_effects(rows.eta, rows.cluster)
    values = deal(effects, np.array([0, 2, 1, 3]), row_order).values
    return _step(
        id="same-class",
        in_paper="equation 14",
        code="survperm.cluster_effects",
        claim="A shuffle in the data's own class ties with the data, though the effects are "
        "estimated.",
        measure="the change in ψ",
        printed="counted as extreme",
        rule=rules.IDENTITY,
        measured=Measured(abs((values - rows.eta.to_numpy()) @ g)),
    )
