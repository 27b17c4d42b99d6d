"""The paper's two tests: the ordinary one (section 2.1) and the pseudo-permutation one (2.3)."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import chain, permutations

import numpy as np

from survperm.core.methods._draws import (
    batches,
    binomial_factors,
    collect,
    every_subset_sum,
    product_up_to,
)
from survperm.core.methods._null import NullDistribution
from survperm.core.methods._subsets import SubsetSampler, fast_generator
from survperm.core.sample import Fit, Sample


@dataclass(frozen=True)
class NullMoments:
    """The exact mean and variance of ψ over all pseudo-permutations."""

    mean: float
    between: float  # the variance from shuffling the cluster effects
    within: float  # the variance from shuffling inside clusters

    @property
    def variance(self) -> float:
        return self.between + self.within

    @property
    def sd(self) -> float:
        return float(np.sqrt(self.variance))


def split(eta: np.ndarray, cluster: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """ν̂, the mean of η in each cluster, and ε̂, what is left of each row."""
    nu = np.bincount(cluster, eta) / np.bincount(cluster)
    return nu, eta - nu[cluster]


def cluster_counts(g: np.ndarray, cluster: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """n, the rows in each cluster, and k, those of them in group 1."""
    n = np.bincount(cluster)
    return n, np.bincount(cluster[g], minlength=len(n))


def moments(eta: np.ndarray, g: np.ndarray, cluster: np.ndarray) -> NullMoments:
    nu, epsilon = split(eta, cluster)
    # As floats: in a browser NumPy's integers have 32 bits, which products of counts overflow.
    n, k = (counts.astype(float) for counts in cluster_counts(g, cluster))
    between = np.sum((k - k.mean()) ** 2) * np.sum((nu - nu.mean()) ** 2) / max(len(n) - 1, 1)
    within = np.sum(k * (n - k) / (n * np.maximum(n - 1, 1)) * np.bincount(cluster, epsilon**2))
    return NullMoments(float(k.sum() * nu.mean()), float(between), float(within))


def every_psi(nu: np.ndarray, epsilon: np.ndarray, n: np.ndarray, k: np.ndarray) -> np.ndarray:
    psi = np.array(list(permutations(nu))) @ k
    for remainders, count in zip(np.split(epsilon, np.cumsum(n)[:-1]), k, strict=True):
        psi = np.add.outer(psi, every_subset_sum(remainders, count)).ravel()
    return psi


def shuffled_decks(nu: np.ndarray, m: int, rng: np.random.Generator) -> Iterator[np.ndarray]:
    """The cluster effects in m random orders, one to a row, a batch at a time."""
    decks = (np.tile(nu, (len(batch), 1)) for batch in batches(m, len(nu)))
    return (rng.permuted(deck, axis=1, out=deck) for deck in decks)


def larger_k_sampler(nu: np.ndarray, k: np.ndarray) -> SubsetSampler | None:
    """If k takes two values, all that matters to ψ is which effects go to the larger."""
    if len(np.unique(k)) > 2:
        return None
    return SubsetSampler(np.ptp(k) * nu, np.array([len(nu)]), np.sum(k > k.min(), keepdims=True))


def _random_psi(
    nu: np.ndarray,
    epsilon: np.ndarray,
    n: np.ndarray,
    k: np.ndarray,
    n_resamples: int,
    rng: np.random.Generator,
) -> np.ndarray:
    within, to_larger_k = SubsetSampler(epsilon, n, k), larger_k_sampler(nu, k)

    def between(m: int) -> np.ndarray:
        if to_larger_k is not None:
            return k.min() * nu.sum() + to_larger_k.draw(rng, m)
        # einsum, unlike @, adds in one order however many threads there are.
        decks = shuffled_decks(nu, m, rng)
        return np.concatenate([np.einsum("ij,j", deck, 1.0 * k) for deck in decks])

    return collect(lambda m: between(m) + within.draw(rng, m), n_resamples)


def pseudo_test(
    sample: Sample,
    fit: Fit,
    n_resamples: int,
    seed: int,
    listed: Callable[..., np.ndarray] = every_psi,
    drawn: Callable[..., np.ndarray] = _random_psi,
) -> NullDistribution:
    """ψ = Σ η g against its values under pseudo-permutation.

    Only the rows of group 1 enter ψ, so the pseudo-values need not be built: cluster i gives
    k_i times the effect that it is dealt, plus a random k_i of its own remainders.
    """
    eta = fit.w * fit.r
    nu, epsilon = split(eta, sample.cluster)
    epsilon = epsilon[np.argsort(sample.cluster, kind="stable")]
    n, k = cluster_counts(sample.g, sample.cluster)

    factors = chain(range(1, len(n) + 1), chain.from_iterable(map(binomial_factors, n, k)))
    exact = product_up_to(factors, n_resamples) is not None
    if exact:
        null = listed(nu, epsilon, n, k)
    else:
        null = drawn(nu, epsilon, n, k, n_resamples, fast_generator(seed))
    tolerance = fit.precision * float(np.abs(eta).sum())
    return NullDistribution(float(eta[sample.g].sum()), null, exact, tolerance)


def iid_test(sample: Sample, fit: Fit, n_resamples: int, seed: int) -> NullDistribution:
    """On unweighted rows in one cluster, ψ is a multiple of the difference in mean residuals."""
    psi = pseudo_test(sample, fit, n_resamples, seed)
    scale = float(1 / sample.g.sum() + 1 / (~sample.g).sum())
    return NullDistribution(
        scale * psi.statistic, scale * psi.null, psi.exact, scale * psi.tolerance
    )


def without_design(sample: Sample) -> Sample:
    """The sample as the ordinary test sees it: unweighted rows in one cluster."""
    n = len(sample.y)
    return replace(
        sample,
        w=np.ones(n),
        cluster=np.zeros(n, dtype=np.intp),
        stratum=np.array([0]),
        stratum_size=np.array([1]),
        stratum_names=(),
    )
