"""The entry point: check, fit, compare, report."""

import warnings
from collections.abc import Hashable, Iterable, Sequence
from numbers import Integral
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from survperm.core._messages import InputError, UnreliableTestWarning, unknown_name
from survperm.core.diagnostics import (
    RANKS_NOTE,
    notes_for,
    replicate_warning,
    warning_for,
    yes_note,
)
from survperm.core.methods import (
    ALTERNATIVES,
    METHODS,
    Procedure,
    RandomSource,
    as_seen_by,
    resolve_seed,
)
from survperm.core.results import PermutationResult, mean_errors, row_by_row, standard_error
from survperm.core.sample import check_sample, column, eligible_rows, ranked

MOST_RESAMPLES = 1_000_000


def permutation_test(
    data: pd.DataFrame,
    outcome: Hashable,
    group: Hashable,
    *,
    weights: Hashable | None = None,
    clusters: Hashable | None = None,
    strata: Hashable | None = None,
    covariates: Iterable[Hashable] = (),
    subset: ArrayLike | None = None,
    levels: Sequence[Any] | None = None,
    method: str = "pseudo",
    alternative: str = "two-sided",
    ranks: bool = False,
    n_resamples: int = 9999,
    rng: RandomSource = None,
) -> PermutationResult:
    """Test whether two groups in a survey have the same mean.

    Parameters
    ----------
    data
        One row for each sampled unit. It is not changed.
    outcome, group
        Column names. Rows that lack either, or a covariate, are left out and counted. An outcome
        of "Yes" and "No" counts as 1 and 0.
    weights, clusters, strata
        Column names of the design. A cluster is a (stratum, cluster id) pair; without
        `clusters`, each row is its own. Rows of weight 0 count as outside the subset.
    covariates
        Columns to adjust for. Text, boolean and categorical ones are dummy-coded.
    subset
        True for the rows to analyse. Unlike cutting the DataFrame, this keeps the design whole.
    levels
        (group 0, group 1). By default, the category order or else the sorted order.
    method
        "pseudo" is the paper's test, and "iid" the ordinary one that ignores the design.
        "studentized" is the paper's shuffle with a mended statistic: use it on a real survey.
        "signflip" is its quicker relative. "adaptive" often has more power, but its null is
        stronger: no group effect within clusters or between them.
        "peak" only explains the paper's Table 1, and is two-sided.
    alternative
        "two-sided", or "greater" or "less" for group 1 against group 0.
    ranks
        Test the outcome's weighted mid-ranks: whether one group tends to have the higher values.
        This suits skewed outcomes, and accepts an ordered Categorical. It gives no interval.
    n_resamples
        Random draws, at most 1,000,000. If there are no more arrangements than this, all are
        listed and the test is exact.
    rng
        A seed or a NumPy Generator. The result reports the seed either way.

    Raises
    ------
    InputError
        A ValueError whose message names the cause.

    Warns
    -----
    UnreliableTestWarning
        When any method but "iid" meets data of a kind on which it is unreliable, such as a
        survey with replicate weights in place of clusters.

    Examples
    --------
    >>> survey = pd.DataFrame({
    ...     "y": [1, 3, 8, 6, 7, 12, 2, 4, 5],
    ...     "g": [0, 0, 1, 0, 1, 1, 0, 1, 1],
    ...     "village": list("aaabbbccc"),
    ... })
    >>> result = permutation_test(survey, "y", "g", clusters="village")
    >>> result.exact, result.n_resamples, round(result.estimate, 2)
    (True, 162, 4.2)
    """
    check_options(method, alternative, n_resamples)
    checked = check_sample(
        data,
        outcome,
        group,
        weights=weights,
        clusters=clusters,
        strata=strata,
        covariates=covariates,
        subset=subset,
        levels=levels,
        ordinal=ranks,
    )
    sample = as_seen_by(method, checked)
    if ranks:
        sample = ranked(sample)
    procedure = Procedure(sample, method, alternative, int(n_resamples), resolve_seed(rng))
    fit = procedure.fit()
    drawn = procedure.run(fit)
    drawn.null.flags.writeable = False

    kind = METHODS[method]
    notes = notes_for(method, sample, fit, alternative)
    if ranks:
        notes.insert(0, RANKS_NOTE)
    elif (answers := column(data, outcome)).dtype.kind not in "biuf":
        notes += yes_note(answers, eligible_rows(data, weights, subset))
    warning = replicate_warning(data, weights, clusters) if kind.uses_design else None
    warning = warning or warning_for(method, sample, fit, drawn.pvalue(alternative))
    if warning:
        warnings.warn(warning, UnreliableTestWarning, stacklevel=2)

    design = sample if kind.uses_design else row_by_row(sample)
    means = np.bincount(sample.g, sample.w * sample.y) / np.bincount(sample.g, sample.w)
    return PermutationResult(
        method=method,
        alternative=alternative,
        outcome=outcome,
        group=group,
        statistic=drawn.statistic,
        pvalue=drawn.pvalue(alternative),
        null_distribution=drawn.null,
        estimate=fit.estimate,
        exact=drawn.exact,
        n_extreme=int(drawn.extreme(alternative).sum()),
        levels=sample.levels,
        means=(float(means[0]), float(means[1])),
        group_sizes=(int((~sample.g).sum()), int(sample.g.sum())),
        n_used=len(sample.y),
        n_clusters=int(design.stratum_size.sum()) if kind.score_sums else design.n_clusters,
        n_strata=len(sample.stratum_size),
        seed=procedure.seed,
        notes=tuple(notes),
        warning=warning,
        ranks=bool(ranks),
        standard_error=standard_error(design, fit),
        mean_errors=mean_errors(design),
        _procedure=procedure,
    )


def check_options(method: str, alternative: str, n_resamples: int) -> None:
    if method not in tuple(METHODS):
        raise unknown_name("method", method, METHODS)
    if alternative not in ALTERNATIVES:
        raise unknown_name("alternative", alternative, ALTERNATIVES)
    if alternative != "two-sided" and not METHODS[method].is_signed:
        raise InputError(f"{method} has no direction. Use `alternative='two-sided'`.")
    whole = isinstance(n_resamples, Integral) and not isinstance(n_resamples, bool)
    if not whole or not 1 <= n_resamples <= MOST_RESAMPLES:
        raise InputError(
            f"`n_resamples` must be a whole number from 1 to {MOST_RESAMPLES:,}, "
            f"not {n_resamples!r}."
        )
