"""When the paper's test should not be trusted.

Its p-value is right if the pseudo-permutations reach as far from 0 as ψ itself would over
repeated samples. The closed-form moments give the first distance, and two standard errors the
second: one from a model, steady but blind to unequal variances, and one from the design alone.
"""

import numpy as np

from survperm.core._messages import Message
from survperm.core.diagnostics._notes import unit_name
from survperm.core.methods import cluster_scores, design_variance, moments, variance_components
from survperm.core.sample import Fit, Sample

# A null distribution this much too wide turns a 5% test into one of 2.4%; too narrow, of 8.8%.
_MISMATCH = 1.15
_ADVICE = "Use `method='studentized'`."


def pseudo_warning(sample: Sample, fit: Fit) -> Message | None:
    return _mismatch(sample, fit, _reach(sample, fit, sample.g))


def peak_warning(sample: Sample, fit: Fit) -> Message | None:
    """The peak reaches at least as far as each of its three sums."""
    summed = (sample.g, ~sample.g, np.ones_like(sample.g))
    return _mismatch(sample, fit, max(_reach(sample, fit, rows) for rows in summed))


def _reach(sample: Sample, fit: Fit, rows: np.ndarray) -> float:
    null = moments(fit.w * fit.r, rows, sample.cluster)
    return float(np.hypot(null.mean, null.sd))


def _mismatch(sample: Sample, fit: Fit, reach: float) -> Message | None:
    if sample.n_clusters < 2 or reach == 0:
        return None
    by_model, by_design = _model_error(sample, fit), _design_error(sample, fit)
    is_clustered = unit_name(sample) == "cluster"
    if reach > _MISMATCH * by_model > 0:
        causes = "Unequal cluster sizes, unequal weights" if is_clustered else "Unequal weights"
        return Message(
            "the null distribution reaches "
            f"{reach / by_model:.1f} times as far from 0 as the standard error of ψ. {causes} "
            f"and covariates tied to the group do this. {_ADVICE}",
            "too wide",
            ratio=reach / by_model,
        )
    # The design-based error rests on few clusters, so it has to clear its own noise.
    margin = max(_MISMATCH, 1 + 1.5 / np.sqrt(sample.n_clusters))
    if by_model > _MISMATCH * reach or by_design > margin * reach:
        also = ", and effects that vary by cluster," if is_clustered else ""
        return Message(
            "the standard error of ψ is "
            f"{max(by_model, by_design) / reach:.1f} times the reach of the null distribution. "
            f"Groups that differ in spread or in weight{also} do this. {_ADVICE}",
            "too narrow",
            ratio=max(by_model, by_design) / reach,
        )
    return None


def _model_error(sample: Sample, fit: Fit) -> float:
    """The standard error of ψ = Σ w r g̃ if r is a cluster effect plus noise of one variance."""
    between, within = variance_components(sample, fit.r)
    contrast = fit.w * fit.g_tilde
    by_cluster = np.sum(sample.cluster_sums(contrast) ** 2)
    return float(np.sqrt(between * by_cluster + within * np.sum(contrast**2)))


def _design_error(sample: Sample, fit: Fit) -> float:
    """The usual survey standard error. The estimated effect comes out first, or would swell it."""
    return float(np.sqrt(design_variance(sample, cluster_scores(sample, fit.without_effect()))))
