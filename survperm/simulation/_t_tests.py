"""Two classical tests to compare the permutation tests with."""

import numpy as np

from survperm.core import InputError, Sample, fit_null_model, model_basis, standard_error

UNTESTABLE = (np.nan, np.nan)


def design_t(sample: Sample) -> tuple[float, float]:
    """The Wald test of g in the weighted regression, with a linearised standard error.

    As in R's svyglm, the degrees of freedom are clusters - strata + 1 - coefficients.
    """
    fit = fit_null_model(sample)
    degrees = np.sum(sample.stratum_size - 1) - model_basis(sample).shape[1]
    if degrees < 1:
        return UNTESTABLE
    return _t_test(fit.estimate, standard_error(sample, fit) ** 2, degrees)


def cluster_t(sample: Sample) -> tuple[float, float]:
    """Student's two-sample test on the clusters' weighted means."""
    if sample.has_covariates:
        raise InputError("The method 'cluster_t' takes no covariates. Use 'design_t'.")
    share = sample.cluster_sums(sample.g) / np.bincount(sample.cluster)
    if np.any((share > 0) & (share < 1)):
        raise InputError(
            "The method 'cluster_t' needs each cluster to lie in one group, as with label C."
        )
    means = sample.cluster_sums(sample.w * (sample.y - sample.y[0])) / sample.cluster_sums(sample.w)
    zero, one = means[share == 0], means[share == 1]
    degrees = means.size - 2
    if degrees < 1:
        return UNTESTABLE
    pooled = (zero.size * zero.var() + one.size * one.var()) / degrees
    return _t_test(one.mean() - zero.mean(), pooled * (1 / zero.size + 1 / one.size), degrees)


def _t_test(estimate: float, variance: float, degrees: int) -> tuple[float, float]:
    from scipy.special import stdtr

    with np.errstate(divide="ignore"):
        t = estimate / np.sqrt(variance) if estimate else 0.0
    return float(t), float(2 * stdtr(degrees, -abs(t)))
