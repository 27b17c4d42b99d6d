"""What happens to the proposition's quantities as clusters grow."""

import numpy as np
import pandas as pd

from survperm.core import SubsetSampler
from survperm.paper.studies._stored import read, stack, stream
from survperm.simulation import make_population

GROWTH_LABELS = ("even", "A", "B", "C")
N_CLUSTERS = 20
N_GROWTH_SAMPLES = 200
_N_DRAWS = 2000  # the p-values of large clusters are about a thousandth apart


def proposition_study(recompute: bool = False) -> pd.DataFrame:
    """The same permutations applied to the true and the estimated effects, as clusters grow.

    Each row sums up 200 samples of 20 clusters from the paper's model with no effect, and 2,000
    permutations of each sample.

    Parameters
    ----------
    recompute : bool
        Rerun the study from its seed instead of reading the stored copy.

    Returns
    -------
    pandas.DataFrame
        label is A, B, C, or "even": half of each cluster in group 1, give or take one row,
        which meets Condition 4. After cluster_size come means over the samples: count_range
        (Condition 4's K); r_mean, r_sd and psi_sd (over permutations); r_variance (the mean of
        R²) and variance_bound (the printed C K / √n); r_exceeds (the share of permutations
        with R > K Σ ξ); and pvalue_gap (the distance between the two p-values). Each has its
        standard error in a column ending in _se.

    Examples
    --------
    >>> proposition_study().cluster_size.unique().tolist()
    [10, 100, 1000]
    """
    if not recompute:
        return read("proposition_study")
    parts = [(label, size) for label in GROWTH_LABELS for size in (10, 100, 1000)]
    return stack(lambda part: run_growth(*part), parts)


def run_growth(label: str, size: int) -> pd.DataFrame:
    rng = stream("proposition_study", label, size)
    samples = pd.DataFrame(
        [_permute(*draw_effects(label, size, rng), rng) for _ in range(N_GROWTH_SAMPLES)]
    )
    summary = {"label": label, "cluster_size": size, **samples.mean()}
    return pd.DataFrame([summary | dict(samples.sem().add_suffix("_se"))])


def draw_effects(
    label: str, size: int, rng: np.random.Generator
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The true ν, ε and g, with one row for each cluster."""
    rows = make_population(n_clusters=N_CLUSTERS, cluster_size=size, rng=rng)
    nu, epsilon = (rows[name].to_numpy().reshape(-1, size) for name in ("nu", "epsilon"))
    if label == "even":
        g = np.arange(size) < size // 2 + rng.integers(-1, 2, (N_CLUSTERS, 1))
    else:
        g = rows[label].to_numpy().reshape(-1, size)
    return nu[:, 0], epsilon, g.astype(int)


def shuffle_twice(
    nu: np.ndarray,
    epsilon: np.ndarray,
    sizes: np.ndarray,
    counts: np.ndarray,
    n_draws: int,
    rng: np.random.Generator,
) -> tuple[np.ndarray, np.ndarray]:
    """ψ* from the true effects and from their estimates, under the same shuffles.

    The errors come cluster by cluster, and `counts` of each cluster's rows are in group 1.
    """
    xi = np.add.reduceat(epsilon, np.cumsum(sizes) - sizes) / sizes
    orders = rng.permuted(np.tile(np.arange(len(nu)), (n_draws, 1)), axis=1)
    errors = SubsetSampler(epsilon, sizes, counts).draw(rng, n_draws)
    # The same rows land in group 1, and each one's remainder is its error less ξ.
    return nu[orders] @ counts + errors, (nu + xi)[orders] @ counts + errors - counts @ xi


def _permute(
    nu: np.ndarray, epsilon: np.ndarray, g: np.ndarray, rng: np.random.Generator
) -> dict[str, float]:
    n_clusters, size = g.shape
    counts, xi = g.sum(axis=1), epsilon.mean(axis=1)
    eta = nu[:, None] + epsilon
    sizes = np.full(n_clusters, size)
    true, estimated = shuffle_twice(nu, epsilon.ravel(), sizes, counts, _N_DRAWS, rng)
    remainder, count_range = estimated - true, np.ptp(counts)
    observed = abs(np.sum(eta * g))
    return {
        "count_range": count_range,
        "r_sd": remainder.std(),
        "psi_sd": estimated.std(),
        "pvalue_gap": abs(np.mean(abs(estimated) >= observed) - np.mean(abs(true) >= observed)),
        "r_exceeds": np.mean(remainder > count_range * xi.sum()),
        "r_mean": remainder.mean(),
        "r_variance": np.mean(remainder**2),
        "variance_bound": n_clusters * count_range / np.sqrt(size),
    }
