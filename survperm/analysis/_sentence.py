"""Findings in words, for someone to quote."""

from math import inf

from survperm.analysis._findings import Findings
from survperm.core import METHODS, CompareResult, PermutationResult, readable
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
    method, ends = METHODS[result.method], findings.interval
    weighted = "weighted " if findings.request.weights and method.uses_design else ""
    adjusted = _adjusted(findings)
    if method.refit:
        adjusted = f"{adjusted or ','} leaning on comparisons within clusters,"
    interval = ""
    if ends:
        interval = f"{ends.confidence_level:.0%} confidence interval"
        is_useless = (ends.low, ends.high) == (-inf, inf)
        interval = (
            f"too little information for a {interval}; " if is_useless else f"{interval} {ends}; "
        )
    clusters = f" in {result.n_clusters:,} clusters" if result.n_clusters != result.n_used else ""
    return (
        f"the {weighted}{_measure(findings, result.outcome)} was {readable(result.means[1])} where "
        f"{result.group} is {result.levels[1]} and {readable(result.means[0])} where it is "
        f"{result.levels[0]}. The difference{adjusted} was {readable(result.estimate)} "
        f"({interval}p = {result.pvalue:.3g}, {_SIDES[result.alternative]}; {method.cited_as}; "
        f"{_draws(result)}; {result.n_used:,} observations{clusters}{_strata(result)})."
    )


def _comparisons(findings: Findings, result: CompareResult) -> str:
    table = result.table
    best = (
        table.assign(size=-table.statistic.abs()).sort_values(["adjusted_pvalue", "size"]).iloc[0]
    )
    return (
        f"{(table.adjusted_pvalue <= 0.05).sum():,} of {count_of(len(table), 'comparison')} by "
        f"{result.group} had an adjusted p-value of 0.05 or less ({METHODS['signflip'].cited_as}, "
        f"two-sided, with Westfall and Young's step-down adjustment; {_draws(result)}; "
        f"{result.n_clusters:,} clusters{_strata(result)}). The clearest difference"
        f"{_adjusted(findings)} was {readable(best.estimate)}, in the "
        f"{_measure(findings, best.outcome)} for {best.group_1} minus {best.group_0} "
        f"(adjusted p = {best.adjusted_pvalue:.3g})."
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
