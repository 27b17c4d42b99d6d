"""Toth's pseudo-permutation test as the paper prints it, to be read beside sections 2.2 and 2.3.

Nothing here is checked, and nothing is fast. For real work use `survperm.permutation_test`, which
the tests hold to this file. Every array has one entry, or one row, for each sampled unit.

>>> y = np.array([1, 3, 8, 6, 7, 12, 2, 4])
>>> g = np.array([0, 0, 1, 0, 1, 1, 0, 1])
>>> w = np.array([1, 1, 2, 2, 1, 1, 3, 1])
>>> cluster = np.array(list("aaabbbcc"))
>>> x = np.ones((8, 1))  # the intercept; add a column for each covariate
>>> psi, draws, p = pseudo_permutation_test(y, g, x, w, cluster, 2000, np.random.default_rng(1))
>>> round(psi, 2), round(p, 1)
(13.58, 0.1)
"""

import numpy as np


def residuals(y: np.ndarray, x: np.ndarray, w: np.ndarray) -> np.ndarray:
    """What is left of the outcome after a weighted fit that leaves the group out."""
    # Equations 5 and 6: the model is E[y] = x β, and its estimate solves Σ w (y - x β) x = 0.
    weighted_x = w[:, None] * x
    beta = np.linalg.solve(weighted_x.T @ x, weighted_x.T @ y)
    return y - x @ beta


def statistic(eta: np.ndarray, g: np.ndarray) -> float:
    """The sum of the weighted residuals in group 1."""
    # Equation 7: ψ = Σ w r 1{g = 1}.
    return float(eta[g == 1].sum())


def split(eta: np.ndarray, cluster: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """An effect for each cluster, in sorted order, and a remainder for each unit."""
    nu, epsilon = [], np.empty(len(eta))
    for name in np.unique(cluster):
        inside = cluster == name
        # Equation 13: ν̂ is the cluster's mean of η, and ε̂ = η - ν̂.
        nu.append(eta[inside].mean())
        epsilon[inside] = eta[inside] - nu[-1]
    return np.array(nu), epsilon


def shuffle(
    nu: np.ndarray, epsilon: np.ndarray, cluster: np.ndarray, rng: np.random.Generator
) -> np.ndarray:
    """One set of pseudo-values."""
    # Equations 9 to 11: if the groups do not differ, effects may change places among the
    # clusters, and remainders within each cluster.
    dealt = rng.permutation(nu)
    pseudo_values = np.empty(len(epsilon))
    for effect, name in zip(dealt, np.unique(cluster), strict=True):
        inside = cluster == name
        pseudo_values[inside] = effect + rng.permutation(epsilon[inside])
    return pseudo_values


def pseudo_permutation_test(
    y: np.ndarray,
    g: np.ndarray,
    x: np.ndarray,
    w: np.ndarray,
    cluster: np.ndarray,
    m: int,
    rng: np.random.Generator,
) -> tuple[float, np.ndarray, float]:
    """ψ, its value in each of m shuffles, and the p-value.

    Equation 4 is the null: given x, the two groups have the same mean.
    """
    # Equation 8: η = w r, taken to be a cluster's effect ν plus a unit's own error ε.
    eta = w * residuals(y, x, w)
    psi = statistic(eta, g)
    nu, epsilon = split(eta, cluster)

    draws = np.empty(m)
    for i in range(m):
        draws[i] = statistic(shuffle(nu, epsilon, cluster, rng), g)

    # Equation 12: the share of the draws that lie at least as far from 0 as ψ does.
    # (`permutation_test` counts the data as one more draw, so that its p is never 0.)
    rounding = 1e-12 * np.abs(eta).sum()  # a tie must count, though its last digits differ
    p = np.mean(np.abs(draws) >= abs(psi) - rounding)
    return psi, draws, float(p)
