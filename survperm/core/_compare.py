"""The entry point for several outcomes and several groups."""

import warnings
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from survperm.core._inference import check_options
from survperm.core._messages import InputError, Message, UnreliableTestWarning, listing, message_of
from survperm.core.diagnostics import (
    RANKS_NOTE,
    doubts,
    lone_strata,
    lopsided_scores,
    replicate_warning,
    worded,
)
from survperm.core.methods import (
    RandomSource,
    Scores,
    Strata,
    cluster_scores,
    resolve_seed,
    step_down,
)
from survperm.core.results import CompareResult, contrast_name, standard_error
from survperm.core.sample import (
    Sample,
    check_sample,
    column,
    covariate_names,
    eligible_rows,
    fit_null_model,
    pairs_of_groups,
    ranked,
    shares_to_compare,
)


def compare(
    data: pd.DataFrame,
    outcomes: Hashable | Iterable[Hashable],
    group: Hashable,
    *,
    weights: Hashable | None = None,
    clusters: Hashable | None = None,
    strata: Hashable | None = None,
    covariates: Iterable[Hashable] = (),
    subset: ArrayLike | None = None,
    levels: Sequence[Any] | None = None,
    reference: Any = None,
    ranks: bool = False,
    n_resamples: int = 9999,
    rng: RandomSource = None,
) -> CompareResult:
    """Compare several groups on several outcomes, allowing for the number of comparisons.

    Each comparison is the "signflip" test of one outcome in one pair of groups. All share their
    random signs, so the adjustment allows for their correlation.

    Parameters
    ----------
    outcomes
        One column name or several. Each comparison uses the rows that have its outcome. For
        text or an unordered Categorical, the share of each answer is compared.
    levels
        The groups to include, in order. By default, all of them.
    reference
        Compare each group with this one. By default, every pair is compared.
    data, group, weights, clusters, strata, covariates, subset, ranks, n_resamples, rng
        As in `permutation_test`.

    Raises
    ------
    InputError
        A ValueError whose message names the cause. More than 500 comparisons are refused, as is a
        group column with under two rows to a value.

    Warns
    -----
    UnreliableTestWarning
        When "signflip" would warn of any of the comparisons.

    Examples
    --------
    >>> from survperm.io import load_nhanes
    >>> design = {"weights": "WTMEC2YR", "clusters": "SDMVPSU", "strata": "SDMVSTRA"}
    >>> result = compare(load_nhanes(), "HI_CHOL", "race", **design, levels=[1, 2, 3], rng=1)
    >>> result.table[["group_0", "group_1", "estimate"]].round(3)
       group_0  group_1  estimate
    0        1        2     0.020
    1        1        3    -0.023
    2        2        3    -0.043
    """
    check_options("signflip", "two-sided", n_resamples)
    eligible = eligible_rows(data, weights, subset)
    names = _outcome_names(data, outcomes)
    labels = column(data, group)
    pairs = pairs_of_groups(labels[eligible], levels, reference, len(names))
    compared = eligible & labels.isin([level for pair in pairs for level in pair]).to_numpy()
    shares = {name: {} if ranks else shares_to_compare(data[name], compared) for name in names}
    if any(shares.values()):  # each answer counts towards the limit on comparisons
        count = sum(len(answers) or 1 for answers in shares.values())
        pairs = pairs_of_groups(labels[eligible], levels, reference, count)
    covariates = covariate_names(covariates)
    design = {"weights": weights, "clusters": clusters, "strata": strata}
    for name in (*design.values(), *covariates):
        if name is not None:
            column(data, name)  # a misspelling is no fault of the first comparison
    rows: dict[str, Any] = design | {"covariates": covariates, "subset": subset, "ordinal": ranks}

    contrasts = []
    for outcome, name, frame in _outcomes(data, shares):
        for pair in pairs:
            try:
                sample = check_sample(frame, name, group, levels=pair, **rows)
                contrasts.append(_contrast(outcome, ranked(sample) if ranks else sample))
            except InputError as error:
                where = f"In {contrast_name(outcome, *pair)!r}: "
                raise InputError(message_of(error).prefixed(where)) from None

    scores, seed = _side_by_side(contrasts, len(data)), resolve_seed(rng)
    adjusted = step_down(scores, int(n_resamples), seed)
    table = pd.DataFrame([contrast.row for contrast in contrasts])
    low, high = table.estimate.to_numpy() + adjusted.margins + (np.nan if ranks else 0)
    found = {"low": low, "high": high, "statistic": adjusted.statistic, "pvalue": adjusted.pvalue}
    table = table.assign(**found, adjusted_pvalue=adjusted.adjusted_pvalue)
    replicates = replicate_warning(data, weights, clusters)
    warned = [
        replicates or worded(each.doubt, p)
        for each, p in zip(contrasts, adjusted.pvalue, strict=True)
    ]
    table = table.assign(n_used=table.pop("n_used"), warning=[doubt or "" for doubt in warned])
    table = table.assign(standard_error=table.pop("standard_error"))

    notes, warning = _notes(contrasts), replicates or _warning(contrasts, warned)
    if warning:
        warnings.warn(warning, UnreliableTestWarning, stacklevel=2)
    return CompareResult(
        group=group,
        ranks=bool(ranks),
        exact=adjusted.exact,
        n_resamples=adjusted.n_resamples,
        n_clusters=int(scores.strata.size.sum()),
        n_strata=len(scores.strata.size),
        seed=seed,
        notes=(RANKS_NOTE, *notes) if ranks else tuple(notes),
        warning=warning,
        _table=table,
        _has_covariates=bool(covariates),
        _share_of={_share(name, answer): name for name in names for answer in shares[name]},
        _is_clustered=clusters is not None,
    )


@dataclass(frozen=True)
class _Contrast:
    """What is kept of one comparison: nothing that is as long as the data."""

    name: str
    row: dict[str, Any]
    notes: list[Message]
    doubt: Message | None
    precision: float
    cluster_ids: np.ndarray
    stratum_size: np.ndarray  # of each cluster's stratum
    scores: tuple[np.ndarray, ...]  # the first three fields of `Scores`


def _outcome_names(data: pd.DataFrame, outcomes: Any) -> list[Hashable]:
    several = pd.api.types.is_list_like(outcomes) and not isinstance(outcomes, pd.Series)
    if isinstance(outcomes, tuple) and outcomes in data.columns:
        several = False
    names = [column(data, name).name for name in (outcomes if several else [outcomes])]
    if not names:
        raise InputError("Name at least one outcome.")
    return list(dict.fromkeys(names))


def _outcomes(
    data: pd.DataFrame, shares: dict[Any, dict[Any, np.ndarray]]
) -> Iterator[tuple[Hashable, Hashable, pd.DataFrame]]:
    """Each outcome as the table names it, its column, and the data with its numbers there."""
    for name, answers in shares.items():
        if not answers:
            yield name, name, data
        for answer, is_given in answers.items():
            frame = data.copy(deep=False)
            frame[name] = is_given
            yield _share(name, answer), name, frame


def _share(name: Hashable, answer: object) -> str:
    return f"{name} = {answer}"


def _contrast(outcome: Hashable, sample: Sample) -> _Contrast:
    if sample.n_clusters < 2:
        raise InputError("These rows are all in one cluster. Check the cluster column.")
    fit = fit_null_model(sample)
    row = {
        "outcome": outcome,
        "group_0": sample.levels[0],
        "group_1": sample.levels[1],
        "estimate": fit.estimate,
        "standard_error": standard_error(sample, fit),
        "n_used": len(sample.y),
    }
    fits = (fit, fit.without_effect(), replace(fit, r=fit.g_tilde))
    return _Contrast(
        contrast_name(outcome, *sample.levels),
        row,
        [*lone_strata(sample), *doubts("signflip", sample, fit, "two-sided")],
        lopsided_scores(sample, fit),
        fit.precision,
        sample.cluster_ids,
        sample.stratum_size[sample.stratum],
        tuple(cluster_scores(sample, each) for each in fits),
    )


def _side_by_side(contrasts: list[_Contrast], n_rows: int) -> Scores:
    """Line up the clusters. One with no row in a comparison has score 0 in it."""
    found, ids = pd.factorize(np.concatenate([each.cluster_ids for each in contrasts]))
    stratum = pd.factorize(ids // n_rows)[0]
    place = np.argsort(np.argsort(stratum, kind="stable"))
    scores = np.zeros((3, len(ids), len(contrasts)))
    sizes = np.zeros(stratum.max() + 1, dtype=np.intp)
    ends = np.cumsum([len(each.cluster_ids) for each in contrasts])
    for j, (each, clusters) in enumerate(zip(contrasts, np.split(found, ends[:-1]), strict=True)):
        scores[:, place[clusters], j] = each.scores
        sizes[stratum[clusters]] = each.stratum_size
    precision = np.array([each.precision for each in contrasts])
    return Scores(scores[0], scores[1], scores[2], precision, Strata(np.sort(stratum), sizes))


def _notes(contrasts: list[_Contrast]) -> list[Message]:
    """Each note once, with the comparisons that it concerns unless that is all of them."""
    concerned: dict[Message, list[str]] = {}
    for each in contrasts:
        for note in each.notes:
            concerned.setdefault(note, []).append(each.name)
    return [
        note if len(names) == len(contrasts) else note.prefixed(f"In {listing(names)}: ")
        for note, names in concerned.items()
    ]


def _warning(contrasts: list[_Contrast], warned: list[Message | None]) -> Message | None:
    named = [(each.name, text) for each, text in zip(contrasts, warned, strict=True) if text]
    if not named:
        return None
    (name, first), others = named[0], listing(name for name, _ in named[1:])
    more = f" The table's warning column also speaks of {others}." if others else ""
    return Message(f"In {name!r}: {first}{more}", first.kind, **first.facts)
