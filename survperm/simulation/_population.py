"""The finite population of the paper's section 3."""

import numpy as np
import pandas as pd

from survperm.core import unknown_name
from survperm.simulation._checks import check_count, check_number

_DEALS = {"A": "person", "B": "leaning", "C": "cluster"}  # the paper's labels, in words


def _as_label(name: object) -> str:
    for label, deal in _DEALS.items():
        if name in (label, deal):
            return label
    raise unknown_name("way of dealing", name, [*_DEALS.values(), *_DEALS])


def _as_deal(name: object) -> str:
    return _DEALS[_as_label(name)]


def make_population(
    *,
    n_clusters: int = 500,
    cluster_size: int = 20,
    sigma_nu: float = 4.0,
    sigma_eps: float = 0.5,
    delta: float = 0.0,
    label: str = "B",
    rng: int | np.random.Generator | None = None,
) -> pd.DataFrame:
    """Simulate a clustered population, in which y = δ (g - 1/2) + ν + ε.

    Parameters
    ----------
    n_clusters, cluster_size : int
        The number of clusters, and of rows in each.
    sigma_nu, sigma_eps : float
        Standard deviations of the normal cluster effects ν and errors ε.
    delta : float
        The effect of being in group 1. The paper uses 0 and ``hypot(sigma_nu, sigma_eps)``.
    label : {"A", "B", "C"} or {"person", "leaning", "cluster"}
        The label that serves as g. A is a coin toss for each row, B a toss of a coin whose
        bias is drawn for each cluster, and C one toss for the whole cluster.
    rng : int or numpy.random.Generator, optional
        One seed gives the same underlying random numbers whatever the sigmas, delta and label.

    Returns
    -------
    pandas.DataFrame
        The columns cluster, A, B, C, g, nu, epsilon, eta (ν + ε) and y.

    Examples
    --------
    >>> population = make_population(label="C", rng=1)
    >>> len(population), int(population.groupby("cluster").g.nunique().max())
    (10000, 1)
    """
    check_count("n_clusters", n_clusters)
    check_count("cluster_size", cluster_size)
    check_number("sigma_nu", sigma_nu, least=0)
    check_number("sigma_eps", sigma_eps, least=0)
    check_number("delta", delta)

    rng = np.random.default_rng(rng)
    cluster = np.repeat(np.arange(n_clusters), cluster_size)
    # What belongs to clusters is drawn first, so that it survives a change of cluster size.
    nu = sigma_nu * rng.standard_normal(n_clusters)[cluster]
    bias = rng.random(n_clusters)[cluster]
    toss = rng.random(n_clusters)[cluster]
    epsilon = sigma_eps * rng.standard_normal(cluster.size)
    labels = {
        "A": (rng.random(cluster.size) < 0.5).astype(int),
        "B": (rng.random(cluster.size) < bias).astype(int),
        "C": (toss < 0.5).astype(int),
    }
    g, eta = labels[_as_label(label)], nu + epsilon
    effects = {"nu": nu, "epsilon": epsilon, "eta": eta, "y": delta * (g - 0.5) + eta}
    return pd.DataFrame({"cluster": cluster, **labels, "g": g, **effects})
