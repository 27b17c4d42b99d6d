"""Toth's shuffle with a mended statistic. This form is ours, and rests on simulation, not proof.

The weights stay in their rows, so it is r that is split and shuffled. Each draw is fitted again.
And the statistic is T, a sum of scores over its own standard error.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

import numpy as np

from survperm.core.methods._draws import batches, product_up_to, rounds
from survperm.core.methods._orders import listed_places, random_places, random_shuffles
from survperm.core.methods._score import ScoreSums, Strata, cluster_scores
from survperm.core.sample import Fit, Sample, model_basis

# These set the order in which random numbers are used, so changing one changes seeded results.
_BLOCK_ROWS = 2**11
_BATCH_SCORES = 2**20


def shuffle_and_refit(
    sample: Sample, fits: Sequence[Fit], n_resamples: int, seed: int
) -> ScoreSums:
    """Σ s and V in each draw. Arrays are indexed [row or cluster, draw, fit].

    A draw's values y* are never built whole. Their fit on the basis Q is β = Qᵀ w y*, and their
    scores are Σ w g̃ (y* - Q β). So each part of y* only adds its share to Σ w g̃ y* and to β.
    """
    n_clusters, sizes = sample.n_clusters, np.bincount(sample.cluster)
    effects = np.column_stack([sample.cluster_means(fit.r) for fit in fits])
    remainders = np.column_stack([fit.r for fit in fits]) - effects[sample.cluster]
    contrast, basis = sample.w * fits[0].g_tilde, model_basis(sample)
    fitting = sample.w[:, None] * basis
    contrast_sums, fitting_sums = sample.cluster_sums(contrast), sample.cluster_sums(fitting).T
    scores_of_basis = sample.cluster_sums(contrast[:, None] * basis)
    blocks = [
        (clusters, remainders[rows.ravel()], contrast[rows][:, None], fitting[rows.ravel()].T)
        for clusters, rows in _blocks(sample.cluster, sizes)
    ]
    factors = chain.from_iterable(range(2, size + 1) for size in [n_clusters, *sizes.tolist()])
    n_listed, rng = product_up_to(factors, n_resamples), np.random.default_rng(seed)

    def shuffles(values: np.ndarray, size: int, draws: np.ndarray) -> Iterable[np.ndarray]:
        if n_listed:
            return [values[listed_places(len(values), size, draws)]]
        return random_shuffles(values, size, len(draws), rng)

    def scores_in(draws: np.ndarray) -> np.ndarray:
        if n_listed:
            places = listed_places(n_clusters, n_clusters, draws)
        else:
            places = random_places(n_clusters, n_clusters, len(draws), rng)
        dealt = effects.take(places, axis=0).reshape(n_clusters, -1)
        scores, beta = contrast_sums[:, None] * dealt, fitting_sums @ dealt
        for clusters, values, own_contrast, own_fitting in blocks:
            size, done = own_contrast.shape[-1], 0
            for piece in shuffles(values, size, draws):
                piece = piece.reshape(len(values), -1)
                part = slice(done, done := done + piece.shape[1])
                scores[clusters, part] += (own_contrast @ piece.reshape(len(clusters), size, -1))[
                    :, 0
                ]
                beta[:, part] += own_fitting @ piece
        scores -= scores_of_basis @ beta
        return np.ascontiguousarray(scores.reshape(n_clusters, -1, len(fits)).T)

    def all_scores() -> Iterator[np.ndarray]:
        yield np.array([cluster_scores(sample, fit) for fit in fits])[:, None]
        done = 0
        for m in rounds(n_listed or n_resamples, len(sample.y)):
            for batch in batches(m, n_clusters + basis.shape[1], _BATCH_SCORES):
                yield scores_in(done + np.array(batch))
            done += m

    strata = Strata(sample.stratum, sample.stratum_size)
    parts = ((scores.sum(axis=-1), strata.covariances(scores)) for scores in all_scores())
    return ScoreSums.of(parts, exact=n_listed is not None)


def _blocks(cluster: np.ndarray, sizes: np.ndarray) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """Clusters of one size, with a table of their rows. A lone row has no remainder to shuffle."""
    by_cluster, starts = np.argsort(cluster, kind="stable"), np.cumsum(sizes) - sizes
    for size in np.unique(sizes[sizes > 1]).tolist():
        alike, step = np.flatnonzero(sizes == size), max(1, _BLOCK_ROWS // size)
        for clusters in np.split(alike, range(step, len(alike), step)):
            yield clusters, by_cluster[starts[clusters, None] + np.arange(size)]
