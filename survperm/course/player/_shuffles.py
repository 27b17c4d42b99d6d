"""One method's shuffles of one sample, as T or else in units of the difference in means.

The first few can be watched, so their orders are kept. The rest come in batches of a thousand, of
which only the statistics are kept.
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
    flip_signs,
    random_orders,
    resolve_seed,
    sign_batches,
    t_statistic,
)

WATCHED = 100
BATCH, BATCHES = 1000, 3
_UNSEEN = BATCH * BATCHES
_ALL = WATCHED + _UNSEEN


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
    gaps: np.ndarray  # between those heights, or for signflip the total of the votes
    is_weighted: bool
    is_plain: bool  # a gap is that between the two groups' mean heights
    comparison: NullDistribution  # the watched shuffles, then the batches


def draw_moves(method: str, sample: Sample, seed: int, count: int = WATCHED) -> Moves:
    cluster = as_seen_by(method, sample).cluster
    rng = np.random.default_rng([seed, 1])
    none = np.empty((count, 0), dtype=np.intp)
    if METHODS[method].flips_signs:
        own = resolve_seed(rng)
        flips = np.vstack([*sign_batches(sample.n_clusters, _ALL, own)]).astype(np.intp)
        return Moves(own, none, none, 1 - 2 * _drawn(flips, _ALL, own)[:count])
    clusters, rows = zip(*(random_orders(cluster, rng) for _ in range(count)), strict=True)
    return Moves(resolve_seed(rng), np.array(rows), np.array(clusters), none)


def shuffle(method: str, sample: Sample, moves: Moves) -> Shuffles:
    procedure = Procedure(as_seen_by(method, sample), method, "two-sided", _UNSEEN, moves.seed)
    if METHODS[method].flips_signs:
        return _flip(procedure)
    if method == "studentized":
        return _studentize(procedure, moves)
    result = _deal(procedure, moves)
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


def _deal(procedure: Procedure, moves: Moves) -> Shuffles:
    """iid and pseudo. ψ over the fit's information is the observed difference in means."""
    sample, fit = procedure.sample, procedure.fit()
    g, centre = sample.g, float(np.average(sample.y, weights=sample.w))
    eta = fit.w * fit.r
    effects = cluster_effects(eta, sample.cluster)
    orders = zip(moves.clusters, moves.rows, strict=True)
    values = np.array([eta, *(deal(effects, *order).values for order in orders)])
    psi = values[:, g].sum(axis=1)

    test = procedure.run(fit)
    unit = fit.information if METHODS[procedure.method].uses_design else 1
    batches = _drawn(test.null, _UNSEEN, moves.seed)
    null = np.concatenate([psi[1:] / fit.information, batches / unit])

    # With unequal clusters a shuffle changes the total, and ψ no longer tells group 0's mean.
    is_weighted = bool(np.ptp(sample.w) > 0)
    is_plain = not is_weighted and bool(np.ptp(np.bincount(sample.cluster)) == 0)
    reference = values[:, ~g].mean(axis=1) if is_plain else np.zeros(len(values))
    scale = sample.w.mean()
    return Shuffles(
        procedure.method,
        centre,
        heights=centre + eta / scale,
        parts=centre + effects.nu / scale,
        shares=np.empty(0),
        levels=np.empty(0),
        means=centre + np.column_stack([reference, psi / g.sum()]) / scale,
        gaps=np.r_[test.statistic / unit, null[:WATCHED]],
        is_weighted=is_weighted,
        is_plain=is_plain,
        comparison=NullDistribution(test.statistic / unit, null, False, test.tolerance / unit),
    )


def _studentize(procedure: Procedure, moves: Moves) -> Shuffles:
    """The weights stay with their rows, so a dot is at its value. Each shuffle is fitted again."""
    sample, fit = procedure.sample, procedure.fit()
    centre, bars = float(np.average(sample.y, weights=sample.w)), sample.cluster_means(fit.r)
    stalks = fit.r - bars[sample.cluster]
    values = [fit.r, *(bars[moves.clusters][:, sample.cluster] + stalks[moves.rows])]
    fits = [replace(fit, r=y - np.average(y, weights=sample.w)) for y in values[1:]]
    scores = np.array([cluster_scores(sample, each) for each in fits])

    test = procedure.run(fit)
    batches = _drawn(test.null, _UNSEEN, moves.seed)
    return Shuffles(
        procedure.method,
        centre,
        heights=sample.y,
        parts=centre + bars,
        shares=np.empty(0),
        levels=np.empty(0),
        means=centre + np.array([_group_means(sample, y) for y in values]),
        gaps=np.r_[fit.estimate, scores.sum(axis=1) / fit.information],
        is_weighted=False,
        is_plain=True,
        comparison=replace(test, null=np.r_[t_statistic(sample, scores), batches], exact=False),
    )


def _flip(procedure: Procedure) -> Shuffles:
    """signflip. Without strata its T grows with the total of the votes, so both give one p."""
    sample, fit, seed = procedure.sample, procedure.fit(), procedure.seed
    votes = cluster_scores(sample, fit) / fit.information
    totals = flip_signs(sample, [fit], _ALL, seed).total[0] / fit.information
    null = _drawn(totals[1:], _ALL, seed)
    tolerance = 100 * fit.precision * float(np.abs(votes).sum())
    return Shuffles(
        procedure.method,
        float(np.average(sample.y, weights=sample.w)),
        heights=sample.y,
        parts=votes,
        shares=fit.w * fit.r * (sample.g - np.average(sample.g, weights=fit.w)) / fit.information,
        levels=np.empty(0),
        means=_group_means(sample, sample.y)[None],
        gaps=np.r_[totals[0], null[:WATCHED]],
        is_weighted=False,
        is_plain=True,
        comparison=NullDistribution(float(totals[0]), null, False, tolerance),
    )


def _drawn(draws: np.ndarray, count: int, seed: int) -> np.ndarray:
    """Of a small sample the core lists every arrangement, and the player draws from that list."""
    return draws if len(draws) == count else np.random.default_rng(seed).choice(draws, count)


def _group_means(sample: Sample, y: np.ndarray) -> np.ndarray:
    return np.bincount(sample.g, sample.w * y) / np.bincount(sample.g, sample.w)
