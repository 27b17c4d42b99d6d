"""Many sign-flip tests on one set of signs: Westfall and Young's step-down, and joint intervals."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import chain, islice

import numpy as np

from survperm.core.methods._null import p_from_count
from survperm.core.methods._score import Strata, t_values, tie_margin
from survperm.core.methods._signflip import count_signs, sign_batches

_BATCH_CELLS = 2**22
_ALPHA = 0.05  # of the intervals
# From flips[draw, stratum, cluster] to the strata's sums: their total, and their weighted squares.
_Sums = Callable[[np.ndarray], tuple[np.ndarray, np.ndarray]]


@dataclass(frozen=True)
class Scores:
    """A row for each cluster, in order of stratum, and a column for each contrast."""

    null: np.ndarray  # s, with no difference taken out
    centred: np.ndarray  # s, with the estimated difference taken out
    slope: np.ndarray  # how much s falls for each unit of difference taken out
    precision: np.ndarray  # of each contrast
    strata: Strata


@dataclass(frozen=True)
class Adjusted:
    statistic: np.ndarray
    pvalue: np.ndarray
    adjusted_pvalue: np.ndarray
    margins: np.ndarray  # two rows: from each estimate to the low and high end of its interval
    n_resamples: int
    exact: bool


def step_down(scores: Scores, n_resamples: int, seed: int) -> Adjusted:
    n, k = scores.null.shape
    t_under = _studentizer(scores)
    statistic = t_under(np.zeros((1, n), dtype=np.uint8))[0, :k]
    bar = np.abs(statistic) - tie_margin(statistic, scores.precision)
    rising = np.argsort(np.abs(statistic), kind="stable")

    # Only counts and each draw's largest |T*| are kept, so memory does not follow the draws.
    alone, jointly, largest = np.zeros(k), np.zeros(k), []
    draws = chain.from_iterable(sign_batches(n, n_resamples, seed))
    at_once = max(1, _BATCH_CELLS // max(n, 16 * k * len(scores.strata.size)))
    while flipped := list(islice(draws, at_once)):
        t = np.abs(t_under(np.array(flipped)))
        alone += (t[:, :k] >= bar).sum(axis=0)
        jointly += (np.maximum.accumulate(t[:, rising], axis=1) >= bar[rising]).sum(axis=0)
        largest.append(t.reshape(-1, 2, k).max(axis=2))

    exact = count_signs(n, n_resamples) is not None
    own, maxima = int(not exact), np.sort(np.vstack(largest), axis=0)[::-1]
    adjusted = np.empty(k)
    adjusted[rising] = np.maximum.accumulate(jointly[::-1])[::-1]
    # Large differences make the null scores alike, and their critical value too small. That of
    # the centred scores is then the larger. In a full list, each |T*| comes with its mirror image.
    beyond = int(_ALPHA * (len(maxima) + own) + 1e-9) - own
    critical = maxima[beyond].max() if beyond >= 2 * exact else np.inf
    p, adjusted_p = p_from_count(np.array([alone, adjusted]), len(maxima), exact)
    return Adjusted(statistic, p, adjusted_p, _margins(scores, critical), len(maxima), exact)


def _studentizer(scores: Scores) -> Callable[[np.ndarray], np.ndarray]:
    """From rows of flips to T: that of each contrast's null scores, then of its centred ones."""
    s, strata = np.hstack([scores.null, scores.centred]), scores.strata
    held = np.bincount(strata.of_cluster)
    squares, precision = strata.cluster_weight @ s**2, np.tile(scores.precision, 2)
    parts = []
    for count in np.unique(held):
        rows = strata.starts[held == count, None] + np.arange(count)
        share = strata.stratum_weight[held == count]
        parts.append((rows, (_paired if count == 2 else _stacked)(s[rows], share)))

    def t_under(flipped: np.ndarray) -> np.ndarray:
        total, variance = np.zeros(1), squares
        for rows, sums_under in parts:
            added, squared = sums_under(flipped.take(rows, axis=1))
            total, variance = total + added, variance - squared
        return t_values(total, variance, 2 * squares, precision)

    return t_under


def _stacked(s: np.ndarray, share: np.ndarray) -> _Sums:
    """Strata that hold equally many clusters are multiplied as one stack of matrices."""
    change, unflipped = -2 * s, s.sum(axis=1, keepdims=True)

    def sums_under(flipped: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        sums = flipped.swapaxes(0, 1).astype(float, order="C") @ change
        sums += unflipped
        return sums.sum(axis=0), np.tensordot(share, np.square(sums, out=sums), 1)

    return sums_under


def _paired(s: np.ndarray, share: np.ndarray) -> _Sums:
    """Surveys often have two clusters to a stratum. (±a ± b)² = a² + b² ± 2ab needs no stack."""
    a, b = s[:, 0], s[:, 1]
    squares, products = share @ (a**2 + b**2), 2 * share[:, None] * a * b

    def sums_under(flipped: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        first, second = (1 - 2.0 * flipped[:, :, i] for i in (0, 1))
        return first @ a + second @ b, squares + (first * second) @ products

    return sums_under


def _margins(scores: Scores, critical: float) -> np.ndarray:
    """The shifts d from the estimate with |T| ≤ critical. Σ s is linear in d, and V quadratic."""
    (c, b), (_, spread) = scores.strata.covariances(np.array([scores.centred.T, scores.slope.T]))
    a, c = (scores.slope.sum(axis=0) / max(critical, 1e-9)) ** 2 - spread, np.maximum(c, 0)
    sides, bounded = np.array([[-1.0], [1.0]]), (a > 0) & np.isfinite(critical)
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.where(bounded, (sides * np.sqrt(b**2 + a * c) - b) / a, sides * np.inf)
