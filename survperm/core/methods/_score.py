"""A cluster's score, the design-based variance of the scores' sum, and their ratio T."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from survperm.core.methods._null import NullDistribution
from survperm.core.sample import BEST_PRECISION, Fit, Sample

_Numbers = float | np.ndarray  # one, or one for each of several tests


class Strata:
    """V = Σ_h n_h / (n_h - 1) Σ_i (s_hi - mean of stratum h)². A lone cluster adds s².

    Multiplied out, V is a weighted sum of the squared scores less one of the strata's squared
    sums. Scores have a cluster in each place of their last axis.
    """

    def __init__(self, stratum: np.ndarray, size: np.ndarray) -> None:
        spare = np.maximum(size - 1, 1)
        self.of_cluster, self.size = stratum, size
        self.cluster_weight, self.stratum_weight = (size / spare)[stratum], (size > 1) / spare
        self.order = np.argsort(stratum, kind="stable")
        self.starts = np.searchsorted(stratum[self.order], np.arange(len(size)))

    def sums(self, scores: np.ndarray) -> np.ndarray:
        return np.add.reduceat(scores.take(self.order, axis=-1), self.starts, axis=-1)

    def covariances(self, scores: np.ndarray, sums: np.ndarray | None = None) -> np.ndarray:
        """Of each pair along the first axis. Give `sums` if signs changed those but no product."""
        sums = self.sums(scores) if sums is None else sums
        pairs = "a...i,b...i->ab..."  # einsum, unlike @, adds in one order on any threads
        products = np.einsum(pairs, scores * self.cluster_weight, scores)
        return products - np.einsum(pairs, sums * self.stratum_weight, sums)


@dataclass(frozen=True)
class ScoreSums:
    """Σ s and V on the last axis: as observed, then in each draw. Others run over the fits."""

    total: np.ndarray
    covariance: np.ndarray
    exact: bool

    @classmethod
    def of(cls, parts: Iterable[tuple[np.ndarray, np.ndarray]], exact: bool) -> "ScoreSums":
        total, covariance = (np.concatenate(each, axis=-1) for each in zip(*parts, strict=True))
        return cls(total, covariance, exact)

    def studentize(self, precision: float, *multiples: float) -> NullDistribution:
        """T for the first fit's residuals plus these multiples of the others'."""
        mix = np.array([1, *multiples])
        total, variance = mix @ self.total, np.einsum("a,b,abi", mix, mix, self.covariance)
        t = t_values(total, variance, np.mean(total**2 + variance), precision)
        return NullDistribution(float(t[0]), t[1:], self.exact, float(tie_margin(t[0], precision)))


def cluster_scores(sample: Sample, fit: Fit) -> np.ndarray:
    terms = fit.w * fit.r * fit.g_tilde
    scores = sample.cluster_sums(terms)
    scores[np.abs(scores) <= fit.precision * sample.cluster_sums(np.abs(terms))] = 0
    return scores


def design_variance(sample: Sample, scores: np.ndarray) -> float:
    return max(Strata(sample.stratum, sample.stratum_size).covariances(scores[None]).item(), 0.0)


def t_statistic(sample: Sample, scores: np.ndarray) -> np.ndarray:
    """T for each row of scores."""
    variance = Strata(sample.stratum, sample.stratum_size).covariances(scores[None])[0, 0]
    return t_values(scores.sum(axis=-1), variance, np.sum(scores**2, axis=-1), BEST_PRECISION)


def t_values(
    total: np.ndarray, variance: np.ndarray, scale: _Numbers, precision: _Numbers
) -> np.ndarray:
    """T = Σ s / √V. Where V is 0, T is infinite, or 0 if Σ s is 0 too. `scale` is a usual V."""
    total = np.where(np.abs(total) > precision * np.sqrt(scale), total, 0)
    variance = np.where(variance > BEST_PRECISION * scale, variance, 0)
    with np.errstate(divide="ignore"):
        return np.divide(total, np.sqrt(variance), out=np.zeros_like(total), where=total != 0)


def tie_margin(t: np.ndarray, precision: _Numbers = BEST_PRECISION) -> np.ndarray:
    """T has no units. Its rounding error grows with T, as V is then a small difference."""
    size = np.where(np.isfinite(t), np.abs(t), 0)
    return 100 * precision * (1 + size) + np.minimum(1e-14 * size**3, 1e-3 * size)
