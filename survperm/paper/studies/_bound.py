"""A trial of our bound on the cost of estimating the cluster effects. Lesson 15 proves it."""

from itertools import product

import numpy as np
import pandas as pd

from survperm.paper.studies._proposition import N_CLUSTERS, shuffle_twice
from survperm.paper.studies._stored import read, stack, stream

N_BOUND_SAMPLES = 400
_N_DRAWS = 200
_EFFECT_SD = 2.0  # the errors' is 1
_SETTINGS: dict[str, tuple] = {
    "label": ("A", "B", "C", "one"),
    "errors": ("normal", "skewed"),
    "sizes": ("equal", "unequal"),
    "smallest": (2, 8, 32, 128),
}


def bound_study(recompute: bool = False) -> pd.DataFrame:
    """How far estimating the cluster effects moves the p-value, beside a bound on that.

    The bound is this project's, not the paper's: the mean distance is at most √(2 M / (π n)) / σ,
    for normal effects of s.d. σ, errors of variance M and n rows in the smallest cluster. Each
    row sums up 400 samples of 20 clusters with σ = 2 and M = 1, and 200 shuffles of each.

    Parameters
    ----------
    recompute : bool
        Rerun the study from its seed instead of reading the stored copy.

    Returns
    -------
    pandas.DataFrame
        label is A, B, C, or "one": a single cluster is group 1, which comes nearest to the
        bound. errors is "normal" or "skewed" (lognormal). sizes is "equal", or "unequal": from n
        to 10 n. smallest is n. Then come bound; pvalue_gap, the mean distance between the two
        p-values; and disagreement, the share of shuffles that are extreme for only one of them,
        which lies between the two. The last two have standard errors in columns ending in _se.

    Examples
    --------
    >>> bound_study().groupby("smallest").bound.first().round(2).tolist()
    [0.28, 0.14, 0.07, 0.04]
    """
    if not recompute:
        return read("bound_study")
    return stack(lambda part: run_bound(*part), list(product(*_SETTINGS.values())))


def run_bound(label: str, errors: str, sizes: str, smallest: int) -> pd.DataFrame:
    setting = dict(zip(_SETTINGS, (label, errors, sizes, smallest), strict=True))
    rng = stream("bound_study", *setting.values())
    largest = smallest if sizes == "equal" else 10 * smallest
    n = np.geomspace(smallest, largest, N_CLUSTERS).round().astype(int)
    samples = pd.DataFrame([_one_sample(label, errors, n, rng) for _ in range(N_BOUND_SAMPLES)])
    bound = np.sqrt(2 / (np.pi * smallest)) / _EFFECT_SD
    summary = {"bound": bound, **samples.mean(), **samples.sem().add_suffix("_se")}
    return pd.DataFrame([setting | summary])


def _one_sample(label: str, errors: str, n: np.ndarray, rng: np.random.Generator) -> dict:
    cluster = np.repeat(np.arange(N_CLUSTERS), n)
    nu, epsilon = rng.normal(0, _EFFECT_SD, N_CLUSTERS), rng.standard_normal(len(cluster))
    if errors == "skewed":
        epsilon = (np.exp(epsilon) - np.exp(0.5)) / np.sqrt(np.exp(2) - np.exp(1))
    uniform = rng.random(N_CLUSTERS)
    chances = {"A": 0.5, "B": uniform, "C": uniform < 0.5, "one": uniform == uniform.max()}
    g = rng.random(len(cluster)) < np.broadcast_to(chances[label], N_CLUSTERS)[cluster]
    counts = np.bincount(cluster[g], minlength=N_CLUSTERS)
    observed = abs((nu[cluster] + epsilon)[g].sum()) * (1 - 1e-9)  # so that ties count
    true, estimated = (
        abs(psi) >= observed for psi in shuffle_twice(nu, epsilon, n, counts, _N_DRAWS, rng)
    )
    return {
        "pvalue_gap": abs(estimated.mean() - true.mean()),
        "disagreement": np.mean(estimated != true),
    }
