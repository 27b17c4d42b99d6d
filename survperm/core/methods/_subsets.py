"""Sums of uniformly random subsets, fast. All of the package's speed tricks are in this file.

A reader following the paper needs only the docstring of `SubsetSampler`.

A cluster with few possible subsets has their sums listed, and a draw picks one from the list.
In any other cluster a subset is a row of bits. Every bit is first set by a biased coin, then
uniformly chosen bits are flipped until exactly k are set. Neither step favours any row, so all
subsets of size k are equally likely, whatever the coin's bias. The bits are then summed eight at
a time, from a table of the 256 sums that eight values can make.
"""

from collections.abc import Iterator
from itertools import combinations
from math import comb

import numpy as np

_MOST_LISTED = 256  # subsets of a cluster
_PIECE_ROWS = 4096  # a longer cluster is drawn in pieces, which keeps time in step with rows
# Bytes of bits, or picks from lists, in work at once. It sets the order in which random numbers
# are used, so changing it changes every seeded result.
_BLOCK_CELLS = 2**21
_COIN_DIGITS = 5  # the coin's bias is a multiple of 1/32
_BYTE_BITS = np.unpackbits(np.arange(256, dtype=np.uint8)[None], axis=0, bitorder="little")


class SubsetSampler:
    """Draws the sum, over all clusters, of a random subset of each cluster's values.

    Cluster i owns the next `sizes[i]` values and gives `counts[i]` of them to every draw.
    Which rows are drawn depends on the generator and never on the values.
    """

    def __init__(self, values: np.ndarray, sizes: np.ndarray, counts: np.ndarray) -> None:
        starts = np.cumsum(sizes) - sizes
        # Choosing most rows is choosing the few to leave out.
        self._most = most = np.repeat(2 * counts > sizes, sizes)
        self._constant = values[most].sum()
        self._values = np.where(most, -values, values)
        counts = np.minimum(counts, sizes - counts)

        self._listed: list[tuple[np.ndarray, np.ndarray]] = []
        unlisted = counts > 0
        for size in np.unique(sizes[unlisted & (sizes <= _MOST_LISTED)]).tolist():
            for count in range(1, size // 2 + 1):
                if comb(size, count) > _MOST_LISTED:
                    break
                alike = (sizes == size) & (counts == count)
                if alike.any():
                    rows = self._values[starts[alike, None] + np.arange(size)]
                    self._listed.append((rows, all_subsets(size, count)))
                    unlisted &= ~alike

        shapes = np.column_stack([starts, sizes, counts])[unlisted]
        shapes = shapes[np.argsort(-shapes[:, 1], kind="stable")]
        self._long = shapes[shapes[:, 1] > _PIECE_ROWS]
        self._medium = shapes[shapes[:, 1] <= _PIECE_ROWS]

    def draw(self, rng: np.random.Generator, n_draws: int) -> np.ndarray:
        width = -(-n_draws // 8) * 8  # eight draws' bytes share a random word
        total = np.full(width, self._constant)
        for rows, subsets in self._listed:
            total += _listed_sums(rows, subsets, rng, width)
        for starts, sizes, counts in self._blocks(rng, width):
            total += _table_sums(self._values, starts, _subset_bits(sizes, counts, rng))
        return total[:n_draws]

    def members(self, rng: np.random.Generator, n_draws: int) -> np.ndarray:
        """For a lone cluster, the rows that `draw` would have summed, from the same numbers."""
        width = -(-n_draws // 8) * 8
        chosen = np.zeros((width, len(self._values)), dtype=bool)
        for _, subsets in self._listed:
            np.put_along_axis(chosen, subsets[rng.integers(len(subsets), size=width)], True, axis=1)
        for (start,), sizes, counts in self._blocks(rng, width):
            rows = np.unpackbits(_subset_bits(sizes, counts, rng)[0].T, axis=1, bitorder="little")
            chosen[:, start : start + sizes[0]] = rows[:, : sizes[0]]
        return chosen[:n_draws] ^ self._most

    def _blocks(self, rng: np.random.Generator, width: int) -> Iterator[tuple[np.ndarray, ...]]:
        """Runs of similar length: their starts, their sizes, and a count for each draw."""
        for start, size, count in self._long:
            remaining = np.full(width, count)
            for offset in range(0, size, _PIECE_ROWS):
                piece = min(_PIECE_ROWS, size - offset)
                taken = rng.hypergeometric(piece, size - offset - piece, remaining)
                remaining -= taken
                yield np.array([start + offset]), np.array([piece]), taken[None]
        waiting = self._medium
        while len(waiting):
            # Each run also needs counters, and each of its bytes a table.
            cells = (waiting[0, 1] // 8 + 8) * max(width, 256)
            block, waiting = np.split(waiting, [max(1, _BLOCK_CELLS // cells)])
            yield block[:, 0], block[:, 1], np.broadcast_to(block[:, 2:], (len(block), width))


def fast_generator(seed: int) -> np.random.Generator:
    """Random bits are a fifth of the sampler's work, and SFC64 is NumPy's quickest source."""
    return np.random.Generator(np.random.SFC64(seed))


def all_subsets(size: int, count: int) -> np.ndarray:
    """The positions in every subset of `count` out of `size`, one subset to a row."""
    return np.array(list(combinations(range(size), count)), dtype=np.intp)


def _listed_sums(
    rows: np.ndarray, subsets: np.ndarray, rng: np.random.Generator, width: int
) -> np.ndarray:
    total = np.zeros(width)
    step = max(1, _BLOCK_CELLS // 32 // max(width, subsets.size))
    for first in range(0, len(rows), step):
        sums = rows[first : first + step, subsets].sum(axis=2)
        picks = rng.integers(len(subsets), size=(len(sums), width))
        picks += len(subsets) * np.arange(len(sums))[:, None]
        total += sums.take(picks).sum(axis=0)
    return total


def _subset_bits(sizes: np.ndarray, counts: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    bits = _tossed_bits(sizes, counts, rng)
    _mend_counts(bits, sizes, counts, rng)
    return bits


def _tossed_bits(sizes: np.ndarray, counts: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """Bytes indexed [run, byte, draw], each bit set with a chance of about count / size."""
    n_bytes = -(-sizes.max() // 8)
    shape = (len(sizes), n_bytes, counts.shape[1] // 8)
    bias = np.rint(2**_COIN_DIGITS * counts.mean(axis=1) / sizes).astype(np.uint64)
    words = np.zeros(shape, dtype=np.uint64)
    for digit in range(_COIN_DIGITS):
        # AND with fair bits halves the chance of a 1; between two flips it halves that of a 0.
        flip = -((bias >> digit) & 1)[:, None, None]
        words ^= flip
        words &= rng.bit_generator.random_raw(shape)
        words ^= flip
    bits = words.view(np.uint8)
    real_rows = np.arange(8 * n_bytes) < sizes[:, None]
    bits &= np.packbits(real_rows, axis=1, bitorder="little")[:, :, None]
    return bits


def _mend_counts(
    bits: np.ndarray, sizes: np.ndarray, counts: np.ndarray, rng: np.random.Generator
) -> None:
    """Flip uniformly chosen bits, in place, until every draw of every run has its count."""
    _, n_bytes, width = bits.shape
    surplus = (np.bitwise_count(bits).sum(axis=1, dtype=np.int16) - counts).ravel()
    wrong = np.flatnonzero(surplus)
    run = wrong // width
    first_byte = wrong + run * ((n_bytes - 1) * width)
    size = sizes[run].astype(float)
    to_flip = np.abs(surplus[wrong]).astype(np.int16)
    wanted = np.where(surplus[wrong] < 0, np.uint8(255), np.uint8(0))
    flat = bits.reshape(-1)
    while len(to_flip):
        row = (rng.random(len(size)) * size).astype(np.intp)
        place = first_byte + (row >> 3) * width
        byte = flat.take(place)
        # A draw that is already mended gets the empty bit, and so stays as it is.
        bit = (to_flip > 0).view(np.uint8) << (row.astype(np.uint8) & 7)
        change = (byte ^ wanted) & bit
        flat[place] = byte ^ change
        to_flip -= change > 0
        if np.count_nonzero(to_flip) < 0.75 * len(to_flip):
            keep = np.flatnonzero(to_flip > 0)
            first_byte, size = first_byte[keep], size[keep]
            to_flip, wanted = to_flip[keep], wanted[keep]


def _table_sums(values: np.ndarray, starts: np.ndarray, bits: np.ndarray) -> np.ndarray:
    _, n_bytes, width = bits.shape
    # Values read past the end of a run meet bits that are never set.
    octets = values.take(starts[:, None] + np.arange(8 * n_bytes), mode="clip").reshape(-1, 8)
    bits = bits.reshape(-1, width)
    total = np.zeros(width)
    step = 32  # tables, small enough to stay in the processor's cache
    offsets = 256 * np.arange(step)[:, None]
    for first in range(0, len(bits), step):
        tables = octets[first : first + step] @ _BYTE_BITS
        places = bits[first : first + step] + offsets[: len(tables)]
        total += tables.take(places, mode="wrap").sum(axis=0)
    return total
