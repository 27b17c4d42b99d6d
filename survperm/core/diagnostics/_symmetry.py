"""When a sign-flip test should not be trusted.

Its p-value is right if each cluster's score is as likely to be negative as positive. Three signs
of lopsided scores are looked for. None depends on the estimate, so none on the p-value either.
The thresholds were chosen on half of the scenarios of `paper.signflip_study`.
"""

import numpy as np

from survperm.core._messages import Message
from survperm.core.methods import cluster_means, cluster_scores
from survperm.core.sample import Fit, Sample

_FEWEST_TO_REJECT = 6  # clusters: with fewer there is no false alarm at 0.05, and a note says so
_THIN = 4  # clusters in effect, in either group
_SKEWED = 1  # the skewness of the residuals
_LOPSIDED = 0.3  # the skewness of Σ s
_UNEVEN = 0.8  # the standard deviation of the clusters' weights, over their mean
_UNSTEADY = 0.1  # the standard error of the total weight, over that total
_GATHERED = 2  # the variance of a cluster's share of group 1, over that if dealt by person
_TREND = 1.2  # standard errors of a correlation with the clusters' weights


def signflip_warning(sample: Sample, fit: Fit) -> Message | None:
    if sample.n_clusters < _FEWEST_TO_REJECT:
        return None
    fit = fit.without_effect()
    reason = _thin_group(sample) or _uneven_clusters(sample, fit) or _skewed_outcome(sample, fit)
    return reason.prefixed("This p-value may be too small: ") if reason else None


def effective_clusters(sample: Sample) -> list[float]:
    """For each group, how many equal clusters would spread its weight as evenly."""
    totals = (sample.cluster_sums(sample.w * rows) for rows in (~sample.g, sample.g))
    return [float(1 / np.sum((total / total.sum()) ** 2)) for total in totals]


def _thin_group(sample: Sample) -> Message | None:
    counts = effective_clusters(sample)
    if min(counts) >= _THIN - 1e-9:
        return None
    return Message(
        f"the weight of group {sample.levels[int(np.argmin(counts))]!r} lies, in effect, in only "
        f"{min(counts):.1f} clusters. Merge it with a like group, or treat the result as a lead.",
        "thin group",
        clusters=min(counts),
    )


def _uneven_clusters(sample: Sample, fit: Fit) -> Message | None:
    """Where large clusters are rare and unlike the rest, most samples hold too few of them."""
    totals = sample.cluster_sums(sample.w)
    error = np.linalg.norm(_within_strata(sample, totals / totals.sum()))
    if error <= max(_UNSTEADY, _UNEVEN / np.sqrt(sample.n_clusters)):
        return None
    contrast = fit.w * fit.g_tilde
    by_person = sample.cluster_sums(contrast**2)
    ratios = sample.cluster_sums(contrast)[by_person > 0] ** 2 / by_person[by_person > 0]
    size = _within_strata(sample, np.log(totals))
    means = (_within_strata(sample, cluster_means(sample, v)) for v in (fit.g_tilde, fit.r))
    trend = max(abs(_unit(size) @ _unit(mean)) for mean in means) * np.sqrt(sample.n_clusters)
    if ratios.mean() <= _GATHERED or trend <= _TREND:
        return None
    return Message(
        f"the clusters are very unequal in weight (the largest holds "
        f"{totals.max() / totals.sum():.0%}), and the large ones seem unlike the small. If the "
        "population has giants that the sample missed, the estimate is off. Give `strata` if the "
        "design had any, and check the weighted totals against known ones.",
        "uneven clusters",
        largest=totals.max() / totals.sum(),
    )


def _skewed_outcome(sample: Sample, fit: Fit) -> Message | None:
    share = fit.w / fit.w.sum()
    r = fit.r / (np.sqrt(np.sum(share * fit.r**2)) or 1)
    skewness = np.sum(share * r * r * r)
    if (
        abs(skewness) <= _SKEWED
        or abs(np.sum(_unit(cluster_scores(sample, fit)) ** 3)) <= _LOPSIDED
    ):
        return None
    return Message(
        f"the outcome is skewed or rare (skewness {skewness:.1f}), and a few clusters hold its "
        "extremes. Unless most values are tied, `ranks=True` is safer. Otherwise merge small "
        "groups, or treat the result as a lead.",
        "skewed outcome",
        skewness=skewness,
    )


def _within_strata(sample: Sample, values: np.ndarray) -> np.ndarray:
    means = np.bincount(sample.stratum, values) / np.bincount(sample.stratum)
    return values - means[sample.stratum]


def _unit(values: np.ndarray) -> np.ndarray:
    return values / (np.linalg.norm(values) or 1)
