"""The statistic of the author's R package rpms, on the very draws of the paper's test.

With ψ₁ and ψ₀ the sums of η over the two groups, it is max(|ψ₁|, |ψ₀|, |ψ₁ + ψ₀|). The total
ψ₁ + ψ₀ is 0 in the data. In a draw it wanders, if effects are dealt to clusters of other sizes.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import permutations

import numpy as np

from survperm.core.methods._draws import batches, collect
from survperm.core.methods._null import NullDistribution
from survperm.core.methods._pseudo import every_psi, larger_k_sampler, pseudo_test, shuffled_decks
from survperm.core.methods._subsets import SubsetSampler
from survperm.core.sample import Fit, Sample


def psi_and_total(sample: Sample, fit: Fit, n_resamples: int, seed: int) -> NullDistribution:
    """The paper's test, but with two columns for each draw: ψ₁, and the total."""
    return pseudo_test(sample, fit, n_resamples, seed, _every_pair, _random_pairs)


def peak(sums: NullDistribution) -> NullDistribution:
    psi, total = sums.null.T
    null = np.abs([psi, total - psi, total]).max(axis=0)
    return replace(sums, statistic=abs(sums.statistic), null=null)


def _every_pair(nu: np.ndarray, epsilon: np.ndarray, n: np.ndarray, k: np.ndarray) -> np.ndarray:
    psi, totals = every_psi(nu, epsilon, n, k), np.array(list(permutations(nu))) @ n
    return np.column_stack([psi, np.repeat(totals, len(psi) // len(totals))])


def _random_pairs(
    nu: np.ndarray,
    epsilon: np.ndarray,
    n: np.ndarray,
    k: np.ndarray,
    n_resamples: int,
    rng: np.random.Generator,
) -> np.ndarray:
    within, to_larger_k = SubsetSampler(epsilon, n, k), larger_k_sampler(nu, k)
    counts = np.column_stack([k, n]).astype(float)
    (spare,) = rng.spawn(1)  # takes no number from the stream that `pseudo` draws on

    def decks(m: int) -> Iterator[np.ndarray]:
        if to_larger_k is None:
            yield from shuffled_decks(nu, m, rng)
            return
        # `pseudo` settles only which effects go to the larger k. The total needs the whole deal.
        chosen, place = to_larger_k.members(rng, m), np.argsort(np.argsort(k, kind="stable"))
        for batch in batches(m, len(nu)):
            keys = chosen[batch] + spare.random((len(batch), len(nu)))
            yield nu[np.argsort(keys, axis=1)[:, place]]

    def draw(m: int) -> np.ndarray:
        pairs = np.vstack([np.einsum("ij,jk", deck, counts) for deck in decks(m)])
        pairs[:, 0] += within.draw(rng, m)
        return pairs

    return collect(draw, n_resamples)
