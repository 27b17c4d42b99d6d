"""Findings in words, for someone to quote."""

from math import inf, isfinite

from survperm.analysis._findings import Findings
from survperm.core import METHODS, CompareResult, PermutationResult
from survperm.io.files import count_of

_SIDES = {
    "two-sided": "two-sided",
    "greater": "one-sided, for a positive difference",
    "less": "one-sided, for a negative difference",
}


def sentence(findings: Findings) -> str:
    result, where = findings.result, findings.request.where
    if isinstance(result, CompareResult):
        text = _comparisons(findings, result)
    else:
        text = _one_test(findings, result)
    text = f"Among rows with {' and '.join(where)}, {text}" if where else text[0].upper() + text[1:]
    return f"{text} This test is unreliable on these data." if result.warning else text


def _one_test(findings: Findings, result: PermutationResult) -> str:
    method, ends, rounded = METHODS[result.method], findings.interval, result._rounder()
    weighted = "weighted " if findings.request.weights and method.uses_design else ""
    adjusted = _adjusted(findings)
    if method.refit:
        adjusted = f"{adjusted or ','} leaning on comparisons within clusters,"
    about = (
        [f"standard error {rounded(result.standard_error)}"] if result.standard_error >= 0 else []
    )
    if ends and (ends.low, ends.high) == (-inf, inf):
        about.append("too little information for a 95% confidence interval")
    elif ends:
        about.append(f"95% confidence interval {findings.interval_text()}")
    about += [f"p {result._p(3)}, {_SIDES[result.alternative]}", method.cited_as, _draws(result)]
    clusters = f" in {result.n_clusters:,} clusters" if result._is_clustered() else ""
    about.append(f"{result.n_used:,} observations{clusters}{_strata(result)}")
    mean_0, mean_1 = result._means_with_errors()
    return (
        f"the {'unadjusted ' if findings.covariates else ''}{weighted}"
        f"{_measure(findings, result.outcome)} was {mean_1} where {result.group} is "
        f"{result.levels[1]} and {mean_0} where it is {result.levels[0]}. The difference{adjusted} "
        f"was {rounded(result.estimate)} ({'; '.join(about)})."
    )


def _comparisons(findings: Findings, result: CompareResult) -> str:
    table = result.table
    best = (
        table.assign(size=-table.statistic.abs()).sort_values(["adjusted_pvalue", "size"]).iloc[0]
    )
    rounded = result._rounder(best.outcome)
    design = f"; {result.n_clusters:,} clusters" if result._is_clustered else ""
    is_share = best.outcome in result._share_of
    measure = f"share with {best.outcome}" if is_share else _measure(findings, best.outcome)
    interval = ""
    if isfinite(best.low):
        interval = f"simultaneous 95% interval {rounded(best.low)} to {rounded(best.high)}; "
    return (
        f"{(table.adjusted_pvalue <= 0.05).sum():,} of {count_of(len(table), 'comparison')} by "
        f"{result.group} had an adjusted p-value of 0.05 or less ({METHODS['signflip'].cited_as}, "
        f"two-sided, with Westfall and Young's step-down adjustment; {_draws(result)}{design}"
        f"{_strata(result)}). The clearest difference{_adjusted(findings)} was "
        f"{rounded(best.estimate)}, in the {measure} for {best.group_1} minus {best.group_0} "
        f"(standard error {rounded(best.standard_error)}; {interval}"
        f"adjusted p {result._p(best.adjusted_pvalue, 3)})."
    )


def _measure(findings: Findings, outcome: str) -> str:
    if findings.request.ranks:
        return f"mean rank of {outcome}"
    counted = findings.counted.get(outcome)
    return f"share with {outcome} = {counted}" if counted else f"mean of {outcome}"


def _adjusted(findings: Findings) -> str:
    covariates = ", ".join(findings.request.covariate_roles())
    return f", adjusted for {covariates}," if covariates else ""


def _draws(result: PermutationResult | CompareResult) -> str:
    if result.exact:
        return f"all {result.n_resamples:,} arrangements"
    return f"{result.n_resamples:,} draws, seed {result.seed}"


def _strata(result: PermutationResult | CompareResult) -> str:
    return f", {result.n_strata:,} strata" if result.n_strata > 1 else ""
