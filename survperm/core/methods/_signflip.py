"""Two tests that are not in the paper: studentized sign flips of cluster scores."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain, repeat

import numpy as np

from survperm.core.methods._draws import batches, product_up_to, rounds
from survperm.core.methods._score import ScoreSums, Strata, cluster_scores
from survperm.core.sample import Fit, Sample, model_basis, residuals


def count_signs(n: int, n_resamples: int) -> int | None:
    """The number of ways to sign n clusters, if they are few enough to list."""
    return product_up_to(repeat(2, n), n_resamples)


def sign_batches(n: int, n_resamples: int, seed: int) -> Iterator[np.ndarray]:
    """Rows of n bits, 1 for a flipped sign: all that there are, or else random ones."""
    if count := count_signs(n, n_resamples):
        yield from (np.array(batch)[:, None] >> np.arange(n) & 1 for batch in batches(count, n))
        return
    rng = np.random.default_rng(seed)
    for m in rounds(n_resamples):
        for batch in batches(m, n):
            coins = rng.integers(256, size=(len(batch), -(-n // 8)), dtype=np.uint8)
            yield np.unpackbits(coins, axis=1, count=n)


def flip_signs(sample: Sample, fits: Sequence[Fit], n_resamples: int, seed: int) -> ScoreSums:
    n, strata = sample.n_clusters, Strata(sample.stratum, sample.stratum_size)
    scores = np.array([cluster_scores(sample, fit) for fit in fits])[:, None]
    by_stratum, unflipped = scores[..., strata.order], strata.sums(scores)

    def evaluate(flipped: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        sums = unflipped - 2 * np.add.reduceat(flipped * by_stratum, strata.starts, axis=-1)
        return sums.sum(axis=-1), strata.covariances(scores, sums)

    flips = chain([np.zeros((1, n))], sign_batches(n, n_resamples, seed))
    return ScoreSums.of(map(evaluate, flips), exact=count_signs(n, n_resamples) is not None)


def variance_components(sample: Sample, r: np.ndarray) -> tuple[float, float]:
    """Moment estimates of the variance of r between clusters and within them."""
    n = np.bincount(sample.cluster)
    means = sample.cluster_means(r)
    within = np.sum((r - means[sample.cluster]) ** 2) / max(len(r) - len(n), 1)
    if within <= 1e-20 * np.mean(r**2):
        within = 0
    spread = means.var(ddof=1) if len(n) > 1 else 0
    return float(max(0, spread - within * np.mean(1 / n))), float(within)


def discount_cluster_means(sample: Sample, fit: Fit) -> Fit:
    """The adaptive test's fit: take a share θ of each cluster's mean from y, g and X, and refit."""
    between, within = variance_components(sample, fit.r)
    if between == 0 or within == 0:
        return fit
    theta = 1 - np.sqrt(within / (within + np.bincount(sample.cluster) * between))

    def discounted(values: np.ndarray) -> np.ndarray:
        return values - (theta * sample.cluster_means(values))[sample.cluster]

    # r and g̃ differ from y and g by multiples of X, which the refit removes.
    model = sample.x if sample.absorbed is None else model_basis(sample)
    x = np.column_stack([discounted(values) for values in model.T])
    r, g_tilde = residuals([discounted(fit.r), discounted(fit.g_tilde)], x, fit.w)
    return replace(fit, r=r, g_tilde=g_tilde)
