"""Values put in other orders, for many draws at a time: at random, or in every way there is.

The rows of `values` come in runs of `size`, and each run is reordered within itself. Results are
indexed [row, draw, column of `values`].
"""

from collections.abc import Iterator
from functools import lru_cache
from itertools import permutations
from math import isqrt

import numpy as np

_PIECE_CELLS = 2**16  # few enough to stay in the processor's cache


def random_places(n_rows: int, size: int, count: int, rng: np.random.Generator) -> np.ndarray:
    """`count` independent shuffles of the rows' positions, one to a column."""
    places = np.tile(np.arange(n_rows), count).reshape(-1, size)
    return rng.permuted(places, axis=1, out=places).reshape(count, n_rows).T


def random_shuffles(
    values: np.ndarray, size: int, n_draws: int, rng: np.random.Generator
) -> Iterator[np.ndarray]:
    """`n_draws` shuffles in a few pieces, from only 2 √n_draws random ones.

    Shuffling is slow and copying is fast, so each of √n shuffles is followed by each of √n others.
    Every order is still equally likely in every draw. Any two draws are independent, even if they
    share one of their steps, so a share of the draws has its usual Monte Carlo error.
    """
    width = isqrt(n_draws)
    once = values.take(random_places(len(values), size, width, rng), axis=0)
    again = random_places(len(values), size, -(-n_draws // width), rng)
    step = max(1, _PIECE_CELLS // once.size)
    for first in range(0, again.shape[1], step):
        twice = once.take(again[:, first : first + step], axis=0)
        yield twice.reshape(len(values), -1, values.shape[1])[:, : n_draws - first * width]


def listed_places(n_rows: int, size: int, numbers: np.ndarray) -> np.ndarray:
    """The arrangement that each number spells in its last digits, in base size!.

    Those digits are taken off `numbers`, so that the next call reads the ones before them.
    """
    orders, starts = _all_orders(size), np.arange(0, n_rows, size)
    digits = numbers[:, None] // len(orders) ** np.arange(len(starts)) % len(orders)
    numbers //= len(orders) ** len(starts)
    return (orders[digits] + starts[:, None]).reshape(len(numbers), n_rows).T


@lru_cache(4)
def _all_orders(size: int) -> np.ndarray:
    return np.array(list(permutations(range(size))), dtype=np.uint8)
