"""Two classical tests to compare the permutation tests with."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from scipy.special import stdtr

from survperm.core._errors import InputError
from survperm.simulation._checks import column

UNTESTABLE = (np.nan, np.nan)


def design_t(sample: pd.DataFrame, covariates: Sequence[str] = ()) -> tuple[float, float]:
    """The Wald test of g in the weighted regression, with a linearised standard error.

    As in R's svyglm, the degrees of freedom are clusters - strata + 1 - coefficients.
    """
    y, g, w = (column(sample, name).astype(float) for name in ("y", "g", "weight"))
    x = np.column_stack([g, np.ones_like(g), *(_numeric(sample, name) for name in covariates)])
    root = np.sqrt(w)
    scaled = x * root[:, None]
    solver = np.linalg.pinv(scaled)
    # Taking away one value of y changes no slope, and leaves a constant outcome exactly 0.
    target = root * (y - y[0])
    coefficients = solver @ target
    influence = solver[0] * (target - scaled @ coefficients)

    cluster, stratum = _clusters(sample)
    totals, counts = np.bincount(cluster, influence), np.bincount(stratum)
    # A lone cluster has no stratum mean to differ from, so it adds its square.
    centres = np.where(counts > 1, np.bincount(stratum, totals) / counts, 0)
    factors = counts / np.maximum(counts - 1, 1)
    variance = factors[stratum] @ (totals - centres[stratum]) ** 2
    degrees = totals.size - counts.size + 1 - round(np.sum(solver.T * scaled))
    return _t_test(coefficients[0], variance, degrees) if degrees > 0 else UNTESTABLE


def cluster_t(sample: pd.DataFrame, covariates: Sequence[str] = ()) -> tuple[float, float]:
    """Student's two-sample test on the clusters' weighted means."""
    if covariates:
        raise InputError("The method 'cluster_t' takes no covariates. Use 'design_t'.")
    y, g, w = (column(sample, name).astype(float) for name in ("y", "g", "weight"))
    cluster, _ = _clusters(sample)
    share = np.bincount(cluster, g) / np.bincount(cluster)
    if np.any((share > 0) & (share < 1)):
        raise InputError(
            "The method 'cluster_t' needs each cluster to lie in one group, as with label C."
        )
    means = np.bincount(cluster, w * (y - y[0])) / np.bincount(cluster, w)
    zero, one = means[share == 0], means[share == 1]
    degrees = means.size - 2
    if degrees < 1:
        return UNTESTABLE
    pooled = (zero.size * zero.var() + one.size * one.var()) / degrees
    return _t_test(one.mean() - zero.mean(), pooled * (1 / zero.size + 1 / one.size), degrees)


def _t_test(estimate: float, variance: float, degrees: int) -> tuple[float, float]:
    with np.errstate(divide="ignore"):
        t = estimate / np.sqrt(variance) if estimate else 0.0
    return float(t), float(2 * stdtr(degrees, -abs(t)))


def _numeric(sample: pd.DataFrame, name: str) -> np.ndarray:
    values = column(sample, name)
    if pd.api.types.is_numeric_dtype(sample[name]):
        return values.astype(float)
    return pd.get_dummies(values, drop_first=True).to_numpy(float)


def _clusters(sample: pd.DataFrame) -> tuple[np.ndarray, np.ndarray]:
    """Each row's cluster, which is a (stratum, psu) pair, and each cluster's stratum."""
    stratum, _ = pd.factorize(column(sample, "stratum"))
    psu, names = pd.factorize(column(sample, "psu"))
    cluster, pairs = pd.factorize(stratum * len(names) + psu)
    return cluster, pairs // len(names)
