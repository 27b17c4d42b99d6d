from math import comb

import numpy as np
import pytest
from scipy import stats

from survperm.core.methods import _subsets
from survperm.core.methods._subsets import SubsetSampler, fast_generator


def draw(values, sizes, counts, n_draws, seed=0):
    sampler = SubsetSampler(np.asarray(values, float), np.array(sizes), np.array(counts))
    return sampler.draw(fast_generator(seed), n_draws)


def assert_uniform(sizes, counts):
    """With powers of two as values, a sum spells out its subset."""
    possible = np.prod([comb(n, k) for n, k in zip(sizes, counts, strict=True)])
    subsets = draw(2.0 ** np.arange(sum(sizes)), sizes, counts, 30 * possible + 1).astype(int)
    for start, n, k in zip(np.cumsum([0, *sizes]), sizes, counts, strict=False):
        assert (np.bitwise_count((subsets >> start) % 2**n) == k).all()
    seen = np.unique(subsets, return_counts=True)[1]
    assert len(seen) == possible
    assert stats.chisquare(seen).pvalue > 0.001


@pytest.mark.parametrize(
    ("sizes", "counts"),
    [
        ([6], [3]),
        ([12], [5]),
        ([13], [9]),
        ([40], [2]),
        ([2, 2, 1, 3, 3], [1, 1, 1, 0, 2]),
        ([11, 3], [4, 1]),
    ],
)
def test_every_subset_is_equally_likely(sizes, counts):
    assert_uniform(sizes, counts)


def test_clusters_that_share_a_block_are_independent(monkeypatch):
    monkeypatch.setattr(_subsets, "_MOST_LISTED", 0)
    assert_uniform([4, 9, 3], [2, 3, 2])


def test_a_cluster_drawn_in_pieces_is_uniform(monkeypatch):
    monkeypatch.setattr(_subsets, "_PIECE_ROWS", 4)
    assert_uniform([13], [5])


@pytest.mark.parametrize(("n", "k"), [(700, 250), (9000, 3000), (5000, 3), (300, 299)])
def test_marked_rows_of_a_large_cluster_are_hypergeometric(n, k):
    marked = np.arange(n) >= n - n // 3
    assert (draw(np.ones(n), [n], [k], 50) == k).all()
    sums = draw(marked, [n], [k], 4000)
    law = stats.hypergeom(n, marked.sum(), k)
    assert abs(sums.mean() - law.mean()) < 4 * law.std() / np.sqrt(4000)
    assert sums.var() == pytest.approx(law.var(), rel=0.1)
