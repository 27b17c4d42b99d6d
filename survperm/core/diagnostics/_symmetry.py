"""When T should not be trusted, whether signs are flipped or values shuffled.

Both take a cluster's score to be about as likely negative as positive. Four signs of lopsided
scores are looked for, and one of scores that the fit has made alike. None depends on the estimate,
so none on the p-value either. The thresholds of the first three were chosen on half of the
scenarios of `paper.signflip_study`.
"""

import numpy as np

from survperm.core._messages import Message
from survperm.core.diagnostics._notes import unit_name
from survperm.core.methods import cluster_scores
from survperm.core.sample import Fit, Sample, residuals

_FEWEST_TO_JUDGE = 6  # clusters: fewer show no shape, and get a note of their own
_THIN = 4  # clusters in effect, in either group
_SKEWED = 1  # the skewness of the residuals
_LOPSIDED = 0.3  # the skewness of Σ s
_UNEVEN = 0.8  # the standard deviation of the clusters' weights, over their mean
_UNSTEADY = 0.1  # the standard error of the total weight, over that total
_GATHERED = 2  # the variance of a cluster's share of group 1, over that if dealt by person
_FLAT = 0.25  # a group's variance, over the other's
_NO_SPREAD = 0.01  # the same ratio, however the other group's outcome is shaped
_FEW_EXTREMES = 15  # rows of a group that would carry its variance, were it like the other
_SMALL_STRATUM = 4  # clusters: up to here, fitting its mean hides a third of V or more
_TREND = 1.2  # standard errors of a correlation with the clusters' weights


def lopsided_scores(sample: Sample, fit: Fit) -> Message | None:
    fit = fit.without_effect()
    reason = _strata_twice(sample, fit)
    if not reason and sample.n_clusters >= _FEWEST_TO_JUDGE:
        reason = _thin_group(sample) or _uneven_clusters(sample, fit)
        reason = reason or _skewed_outcome(sample, fit)
    return reason or _flat_group(sample, sample.y) or _flat_group(sample, fit.r)


def effective_clusters(sample: Sample) -> list[float]:
    """For each group, how many equal clusters would spread its weight as evenly."""
    totals = (sample.cluster_sums(sample.w * rows) for rows in (~sample.g, sample.g))
    return [float(1 / np.sum((total / total.sum()) ** 2)) for total in totals]


def _flat_group(sample: Sample, values: np.ndarray) -> Message | None:
    """A small group that happened to miss a rare or extreme value seems to be known exactly."""
    shares = [sample.w[rows] / sample.w[rows].sum() for rows in (~sample.g, sample.g)]
    parts = [values[rows] - values[rows][0] for rows in (~sample.g, sample.g)]
    parts = [part - share @ part for share, part in zip(shares, parts, strict=True)]
    variances = [share @ part**2 for share, part in zip(shares, parts, strict=True)]
    flat, other = np.argsort(variances).tolist()
    if variances[flat] >= _FLAT * variances[other]:
        return None
    ratio, z = variances[flat] / variances[other], parts[other] / np.sqrt(variances[other])
    skewness, kurtosis = shares[other] @ (z * z * z), shares[other] @ (z * z) ** 2
    carrying = 1 / np.sum(shares[flat] ** 2) / kurtosis
    if carrying >= _FEW_EXTREMES or (abs(skewness) <= _SKEWED and ratio > _NO_SPREAD):
        return None
    spread = f"varies only {np.sqrt(ratio):.2g} times as much as in the other" if ratio else ""
    return Message(
        f"in group {sample.levels[flat]!r} the outcome {spread or 'does not vary at all'}. The "
        "group is small enough to have missed rare or extreme values by chance, and then its "
        "mean looks surer than it is. Merge it with a like group, or trust the result less.",
        "flat group",
        group=sample.levels[flat],
        ratio=ratio,
    )


def _thin_group(sample: Sample) -> Message | None:
    counts = effective_clusters(sample)
    if min(counts) >= _THIN - 1e-9:
        return None
    return Message(
        f"the weight of group {sample.levels[int(np.argmin(counts))]!r} lies, in effect, in only "
        f"{min(counts):.1f} {unit_name(sample)}s. Merge it with a like group, or trust the result "
        "less.",
        "thin group",
        clusters=min(counts),
    )


def _uneven_clusters(sample: Sample, fit: Fit) -> Message | None:
    """Where large clusters are rare and unlike the rest, most samples hold too few of them."""
    totals = sample.cluster_sums(sample.w)
    error = np.linalg.norm(_within_strata(sample, totals / totals.sum()))
    if error <= max(_UNSTEADY, _UNEVEN / np.sqrt(sample.n_clusters)):
        return None
    size = _within_strata(sample, np.log(totals))
    means = (_within_strata(sample, sample.cluster_means(v)) for v in (fit.g_tilde, fit.r))
    trend = max(abs(_unit(size) @ _unit(mean)) for mean in means) * np.sqrt(sample.n_clusters)
    if not _groups_gather(sample, fit) or trend <= _TREND:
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
        f"the outcome is skewed or rare (skewness {skewness:.1f}), and a few {unit_name(sample)}s "
        "hold its extremes. Unless most values are tied, `ranks=True` is safer. Otherwise merge "
        "small groups, or trust the result less.",
        "skewed outcome",
        skewness=skewness,
    )


def _strata_twice(sample: Sample, fit: Fit) -> Message | None:
    """Fitting a stratum's mean makes its clusters' scores alike, and V sees only their differences.

    With two clusters, one in each group, the scores are equal and V is 0.
    """
    is_stratified = len(sample.stratum_size) > 1 and sample.has_covariates
    if not is_stratified or np.median(sample.stratum_size) > _SMALL_STRATUM:
        return None
    if sample.n_clusters < len(sample.y) and not _groups_gather(sample, fit):
        return None
    by_stratum = np.sin(1.0 + sample.stratum[sample.cluster] ** 2.0)  # no pattern but the strata
    (left,) = residuals([by_stratum], sample.x, sample.w, sample.absorbed)
    if np.abs(left).max() > 1e-6:
        return None
    return Message(
        "the strata are among the covariates too, they are small, and the groups are compared "
        "across their clusters. The standard error is then far too small. Take the strata out of "
        "the covariates.",
        "strata twice",
    )


def _groups_gather(sample: Sample, fit: Fit) -> bool:
    contrast = fit.w * fit.g_tilde
    by_person = sample.cluster_sums(contrast**2)
    ratios = sample.cluster_sums(contrast)[by_person > 0] ** 2 / by_person[by_person > 0]
    return bool(ratios.mean() > _GATHERED)


def _within_strata(sample: Sample, values: np.ndarray) -> np.ndarray:
    means = np.bincount(sample.stratum, values) / np.bincount(sample.stratum)
    return values - means[sample.stratum]


def _unit(values: np.ndarray) -> np.ndarray:
    return values / (np.linalg.norm(values) or 1)
