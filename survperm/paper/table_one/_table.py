"""The paper's Table 1, from the Consumer Expenditure rows or from their shipped totals."""

from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from survperm.core import (
    NullDistribution,
    PermutationResult,
    RandomSource,
    SubsetSampler,
    batches,
    check_options,
    permutation_test,
    resolve_seed,
    unknown_name,
)
from survperm.io.datasets import OUTCOMES, find_ce, load_ce, load_ce_totals, totals_of
from survperm.paper._peak import compare_peaks
from survperm.paper.table_one import _from_totals

SEED = 2015  # the survey's year
SOURCES = ("rows", "totals")
_METHODS = ("pseudo", "peak")

_FIGURES = ("n_college", "n_other", "mean_college", "mean_other", "p_iid", "p_cluster")
_PRINTED = {
    "income": (18_175, 32_587, 94_584, 46_487, 0, 0),
    "family_size": (18_175, 32_587, 2.5795, 2.7888, 0, 0.313),
    "vehicle": (18_175, 32_587, 0.9329, 0.8705, 0, 0.3905),
    "tobacco": (18_175, 32_587, 0.0609, 0.1868, 0, 0),
}


@dataclass(frozen=True, eq=False)
class CETest:
    """The paper's test on one Consumer Expenditure outcome.

    Attributes
    ----------
    source, method
        "rows" or "totals"; "pseudo" or "peak".
    statistic, pvalue, null_distribution
        ψ or the peak, its two-sided p-value, and its value in each draw.
    totals
        The total of all the pseudo-values in each of those draws. In the data it is 0.
    null_mean, null_sd
        The exact moments of ψ over all pseudo-permutations.
    estimate
        The weighted mean of group 1 minus that of group 0.
    standard_error, t
        The design-based standard error of the paper's ψ, and that ψ over it. Neither depends
        on `centring`: t is also the estimate over its own standard error.
    """

    source: str
    statistic: float
    pvalue: float
    null_distribution: np.ndarray = field(repr=False)
    null_mean: float
    null_sd: float
    estimate: float
    standard_error: float
    t: float
    method: str
    totals: np.ndarray = field(repr=False)


def ce_source() -> str:
    """What Table 1 is computed from by default: "rows" if the CE file is here, else "totals"."""
    return "totals" if find_ce() is None else "rows"


def table1(
    *, source: str | None = None, n_resamples: int = 9999, rng: RandomSource = SEED
) -> pd.DataFrame:
    """Table 1 of the paper, as printed and as computed.

    Parameters
    ----------
    source, n_resamples, rng
        As in `ce_test`. From the totals, the iid test draws from a normal distribution with the
        exact variance of the shuffled difference.

    Returns
    -------
    DataFrame
        A row for each outcome. The columns are ``n_college``, ``n_other``, ``mean_college``,
        ``mean_other``, ``p_iid`` and ``p_cluster``, each after its ``printed_`` twin, and then
        ``p_peak``. ``p_cluster`` is the test in the paper's text, and ``p_peak`` compares the same
        draws through the statistic of the author's R package. A computed p is never 0: with no
        extreme draw it is 1 / (n_resamples + 1).

    Examples
    --------
    >>> vehicle = table1(source="totals").loc["vehicle"]
    >>> vehicle[["printed_p_cluster", "p_cluster", "p_peak"]].tolist()
    [0.3905, 0.0001, 0.3969]
    """
    source, seed = _checked_source(source), resolve_seed(rng)
    table = []
    for outcome in OUTCOMES:
        text = ce_test(outcome, source=source, n_resamples=n_resamples, rng=seed)
        cells = _cells(outcome, source)
        if source == "rows":
            p_iid = permutation_test(
                load_ce(), outcome, "college", method="iid", n_resamples=n_resamples, rng=seed
            ).pvalue
        else:
            p_iid = _pvalue(*_from_totals.iid_test(cells, n_resamples, seed))
        groups = cells.groupby("college")[["n", "w", "wy"]].sum().loc[[1, 0]]
        computed = (*groups["n"], *(groups["wy"] / groups["w"]), p_iid, text.pvalue)
        row: dict[str, float] = {}
        for name, printed, value in zip(_FIGURES, _PRINTED[outcome], computed, strict=True):
            row |= {f"printed_{name}": printed, name: value}
        peaks = compare_peaks(text.statistic, 0, text.null_distribution, text.totals)
        table.append(row | {"p_peak": peaks.pvalue("two-sided")})
    return pd.DataFrame(table, index=pd.Index(OUTCOMES, name="outcome"))


def ce_test(
    outcome: str,
    *,
    method: str = "pseudo",
    swap: bool = False,
    centring: str = "weighted",
    source: str | None = None,
    n_resamples: int = 9999,
    rng: RandomSource = SEED,
) -> CETest:
    """Run the paper's clustered test on one outcome of Table 1.

    Parameters
    ----------
    outcome
        "income", "family_size", "vehicle" or "tobacco".
    method
        "pseudo" is the test in the paper's text. "peak" takes the same draws, and compares the
        largest of |ψ|, the like sum over group 0, and the total of the two, as the author's R
        package does. It is here to explain Table 1, and is not recommended.
    swap
        Whether group 1 is the households without a degree, not the graduates'.
    centring
        How η is made. "weighted" is the paper's: w (y - weighted mean of y). The others are
        readings that the paper does not state: "after_weighting" is w y - mean(w y), and
        "unweighted" is w (y - mean(y)).
    source
        "rows" needs the CE file. "totals" shuffles the same cluster effects, and draws the part
        within clusters from a normal distribution with its exact variance. By default,
        `ce_source()`.
    n_resamples, rng
        As in `survperm.permutation_test`.

    Examples
    --------
    >>> round(ce_test("vehicle", source="totals").t, 3)
    11.555
    """
    if method not in _METHODS:
        raise unknown_name("method", method, _METHODS)
    check_options("pseudo", "two-sided", n_resamples)
    source, seed = _checked_source(source), resolve_seed(rng)
    cells = _cells(outcome, source)
    cells = cells.assign(g=cells["college"] == (0 if swap else 1))
    centre, offset = _from_totals.centring_of(cells, centring)
    eta = _from_totals.split(cells, centre, offset)
    generator = np.random.default_rng(seed)
    null, totals = _from_totals.deal_effects(eta, n_resamples, generator)
    if source == "totals":
        # Thousands of remainders are summed, so a normal term of their variance stands for them.
        null += generator.normal(0, np.sqrt(eta.moments.within), n_resamples)
    else:
        remainders = _remainders(outcome, centre, eta)
        null += np.concatenate(
            [remainders.draw(generator, len(batch)) for batch in batches(n_resamples, len(eta.n))]
        )
    statistic = eta.psi
    if method == "peak":
        peaks = compare_peaks(eta.psi, eta.n @ eta.nu, null, totals)
        statistic, null = peaks.statistic, peaks.null
    null.flags.writeable = totals.flags.writeable = False
    estimate, error, t = _from_totals.design_based(cells)
    return CETest(
        source=source,
        statistic=statistic,
        pvalue=_pvalue(statistic, null),
        null_distribution=null,
        null_mean=eta.moments.mean,
        null_sd=eta.moments.sd,
        estimate=estimate,
        standard_error=error,
        t=t,
        method=method,
        totals=totals,
    )


def ce_signflip(
    outcome: str, *, source: str | None = None, n_resamples: int = 9999, rng: RandomSource = SEED
) -> PermutationResult:
    """Run the sign-flip test, which is not the paper's, on one outcome of Table 1.

    Its cluster scores depend only on Σ w and Σ w y in each cluster and group, so the totals give
    the same statistic, p-value and interval as the rows.

    Parameters
    ----------
    outcome, source, n_resamples, rng
        As in `ce_test`.

    Examples
    --------
    >>> result = ce_signflip("family_size", source="totals")
    >>> round(result.estimate, 4), result.n_used
    (-0.2093, 50762)
    """
    source = _checked_source(source)
    cells = _cells(outcome, source)
    collapsed = cells.assign(weight=cells["w"], **{outcome: cells["wy"] / cells["w"]})
    result = permutation_test(
        load_ce() if source == "rows" else collapsed,
        outcome,
        "college",
        weights="weight",
        clusters="cluster",
        method="signflip",
        n_resamples=n_resamples,
        rng=rng,
    )
    others, graduates = cells.groupby("college")["n"].sum().tolist()
    return replace(result, group_sizes=(others, graduates), n_used=others + graduates)


def _checked_source(source: str | None) -> str:
    if source is not None and source not in SOURCES:
        raise unknown_name("source", source, SOURCES)
    return source or ce_source()


def _cells(outcome: str, source: str) -> pd.DataFrame:
    if outcome not in OUTCOMES:
        raise unknown_name("outcome", outcome, OUTCOMES)
    if source == "rows":
        return totals_of(load_ce(), outcome)
    totals = load_ce_totals()
    return totals[totals["outcome"] == outcome]


def _remainders(outcome: str, centre: float, eta: _from_totals.SplitEta) -> SubsetSampler:
    """Draws the sum of the real remainders that land in group 1. The rows come in cluster order."""
    rows = load_ce()
    values = rows["weight"] * (rows[outcome] - centre)
    remainders = values - values.groupby(rows["cluster"]).transform("mean")
    return SubsetSampler(remainders.to_numpy(), eta.n.astype(int), eta.k.astype(int))


def _pvalue(statistic: float, null: np.ndarray) -> float:
    return NullDistribution(statistic, null, exact=False, tolerance=0).pvalue("two-sided")
