"""One method's shuffles of one sample, in units of the difference in means.

The first few shuffles can be watched, so their orders are kept. The rest come in
batches of a thousand, of which only the statistics are kept.
"""

from dataclasses import dataclass, replace

import numpy as np

from survperm.core import (
    METHODS,
    NullDistribution,
    Procedure,
    Sample,
    as_seen_by,
    cluster_effects,
    cluster_scores,
    deal,
    pseudo_values,
    resolve_seed,
)

WATCHED = 100
BATCH, BATCHES = 1000, 3


@dataclass(frozen=True)
class Moves:
    """What chance decided, one line to a shuffle. It depends on the clusters, not on the values."""

    seed: int  # of the batches
    rows: np.ndarray  # whose value or remainder each row receives
    clusters: np.ndarray  # whose mean each cluster receives
    signs: np.ndarray  # by which each cluster's vote is multiplied


@dataclass(frozen=True)
class Shuffles:
    method: str
    centre: float  # the mean of all the rows
    heights: np.ndarray  # of the dots
    parts: np.ndarray  # each cluster's mean height, or its vote
    shares: np.ndarray  # for signflip, what each row adds to its cluster's vote
    levels: np.ndarray  # for iid, the clusters' mean heights: as observed, then in each shuffle
    means: np.ndarray  # the two heights compared: as observed, then in each watched shuffle
    is_weighted: bool
    is_plain: bool  # the statistic is the gap between the two groups' mean heights
    comparison: NullDistribution  # the watched shuffles, then the batches


def draw_moves(method: str, sample: Sample, seed: int) -> Moves:
    cluster = as_seen_by(method, sample).cluster
    rng = np.random.default_rng([seed, 1])
    none = np.empty((WATCHED, 0), dtype=np.intp)
    if METHODS[method].flips_signs:
        return Moves(resolve_seed(rng), none, none, _signs(rng, WATCHED, sample.n_clusters))
    dealt = [pseudo_values(sample.y, cluster, rng=rng) for _ in range(WATCHED)]
    rows = np.array([each.row_order for each in dealt])
    return Moves(resolve_seed(rng), rows, np.array([each.cluster_order for each in dealt]), none)


def shuffle(method: str, sample: Sample, moves: Moves) -> Shuffles:
    seen = as_seen_by(method, sample)
    analysis = Procedure(seen, method, "two-sided", BATCH * BATCHES, moves.seed)
    if METHODS[method].flips_signs:
        return _flip(analysis, moves)
    result = _deal(analysis, moves)
    if method != "iid":
        return result
    # The test is blind to the clusters, but the learner should see what it does to them.
    dealt = [result.heights, *result.heights[moves.rows]]
    totals = np.array([np.bincount(sample.cluster, heights) for heights in dealt])
    return replace(result, levels=totals / np.bincount(sample.cluster))


def tally(comparison: NullDistribution) -> tuple[np.ndarray, np.ndarray]:
    """The extreme shuffles and p, by the numbers of batches (rows) and watched ones (columns)."""
    extreme = comparison.extreme("two-sided")
    watched = np.cumsum([0, *extreme[:WATCHED]])
    batched = np.cumsum([0, *extreme[WATCHED:].reshape(BATCHES, BATCH).sum(axis=1)])
    counts = np.add.outer(batched, watched)
    totals = np.add.outer(BATCH * np.arange(BATCHES + 1), np.arange(WATCHED + 1))
    return counts, (counts + 1) / (totals + 1)


def _deal(analysis: Procedure, moves: Moves) -> Shuffles:
    """iid and pseudo. ψ over the fit's information is the observed difference in means."""
    sample, fit = analysis.sample, analysis.fit()
    g, centre = sample.g, float(np.average(sample.y, weights=sample.w))
    eta = fit.w * fit.r
    effects = cluster_effects(eta, sample.cluster)
    orders = zip(moves.clusters, moves.rows, strict=True)
    values = np.array([eta, *(deal(effects, *order).values for order in orders)])
    psi = values[:, g].sum(axis=1)

    test = analysis.run(fit)
    unit = fit.information if METHODS[analysis.method].uses_design else 1
    # Of a small sample the core lists every arrangement, and the player draws from that list.
    rng = np.random.default_rng(moves.seed)
    batches = rng.choice(test.null, analysis.n_resamples) if test.exact else test.null
    null = np.concatenate([psi[1:] / fit.information, batches / unit])

    # With unequal clusters a shuffle changes the total, and ψ no longer tells group 0's mean.
    is_weighted = bool(np.ptp(sample.w) > 0)
    is_plain = not is_weighted and bool(np.ptp(np.bincount(sample.cluster)) == 0)
    reference = values[:, ~g].mean(axis=1) if is_plain else np.zeros(len(values))
    scale = sample.w.mean()
    return Shuffles(
        analysis.method,
        centre,
        heights=centre + eta / scale,
        parts=centre + effects.nu / scale,
        shares=np.empty(0),
        levels=np.empty(0),
        means=centre + np.column_stack([reference, psi / g.sum()]) / scale,
        is_weighted=is_weighted,
        is_plain=is_plain,
        comparison=NullDistribution(test.statistic / unit, null, False, test.tolerance / unit),
    )


def _flip(analysis: Procedure, moves: Moves) -> Shuffles:
    """signflip. Without strata its T grows with the total of the votes, so both give one p."""
    sample, fit = analysis.sample, analysis.fit()
    votes = cluster_scores(sample, fit) / fit.information
    more = _signs(np.random.default_rng(moves.seed), analysis.n_resamples, len(votes))
    null = np.einsum("ij,j", np.vstack([moves.signs, more]), votes)
    tolerance = 100 * fit.precision * float(np.abs(votes).sum())
    means = np.bincount(sample.g, sample.w * sample.y) / np.bincount(sample.g, sample.w)
    return Shuffles(
        analysis.method,
        float(np.average(sample.y, weights=sample.w)),
        heights=sample.y,
        parts=votes,
        shares=fit.w * fit.r * (sample.g - np.average(sample.g, weights=fit.w)) / fit.information,
        levels=np.empty(0),
        means=means[None],
        is_weighted=False,
        is_plain=True,
        comparison=NullDistribution(float(votes.sum()), null, False, tolerance),
    )


def _signs(rng: np.random.Generator, shuffles: int, clusters: int) -> np.ndarray:
    return 1 - 2 * rng.integers(2, size=(shuffles, clusters), dtype=np.int8)
