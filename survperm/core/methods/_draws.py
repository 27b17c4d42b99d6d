"""Seeds, and random or enumerated arrangements in batches of bounded size."""

import secrets
from collections.abc import Callable, Iterable, Iterator
from numbers import Integral

import numpy as np

from survperm._progress import progress_bar
from survperm.core._messages import InputError
from survperm.core.methods._subsets import all_subsets

RandomSource = int | np.random.Generator | np.random.SeedSequence | None

_BATCH_CELLS = 2**18
_ROUND_CELLS = 2**28  # about a second's work


def resolve_seed(rng: RandomSource) -> int:
    """One whole number that repeats the run, whatever the source of randomness was."""
    if rng is None:
        return secrets.randbits(32)
    if isinstance(rng, np.random.Generator | np.random.SeedSequence):
        return int(np.random.default_rng(rng).integers(2**53))
    if isinstance(rng, Integral) and not isinstance(rng, bool) and rng >= 0:
        return int(rng)
    raise InputError(f"The seed must be a whole number from 0 up or a Generator, not {rng!r}.")


def product_up_to(factors: Iterable[float], limit: int) -> int | None:
    """Count arrangements, giving None as soon as the count passes `limit`."""
    product = 1.0
    for factor in factors:
        product *= factor
        if product > limit:
            return None
    return round(product)


def binomial_factors(size: int, count: int) -> Iterator[float]:
    """Factors, none below 1, whose product is the number of subsets."""
    return ((size - i) / (i + 1) for i in range(min(count, size - count)))


def every_subset_sum(values: np.ndarray, count: int) -> np.ndarray:
    if 2 * count > len(values):
        return values.sum() - every_subset_sum(values, len(values) - count)
    return values[all_subsets(len(values), count)].sum(axis=1)


def batches(total: int, cells_each: int, cells: int = _BATCH_CELLS) -> Iterator[range]:
    """Split `total` arrangements so that a batch takes a few megabytes."""
    step = max(1, cells // cells_each)
    return (range(first, min(first + step, total)) for first in range(0, total, step))


def rounds(total: int, cells_each: int = 1) -> Iterator[int]:
    """How many draws to make at a time, showing progress if they take long."""
    step = max(1, min(2048, _ROUND_CELLS // cells_each))
    with progress_bar(total, "draws") as bar:
        for done in range(0, total, step):
            yield min(step, total - done)
            bar.update(min(step, total - done))


def collect(draw: Callable[[int], np.ndarray], total: int) -> np.ndarray:
    """Call `draw(how_many)` until there are `total` draws."""
    return np.concatenate([draw(m) for m in rounds(total)])
