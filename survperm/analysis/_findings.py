"""From a file to a result: the one path that the commands and the form share."""

import warnings
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import pandas as pd

from survperm.analysis._advice import about_codes, about_outcomes, averaged_codes
from survperm.analysis._request import Request
from survperm.core import (
    RECOMMENDED,
    CompareResult,
    ConfidenceInterval,
    InputError,
    PermutationResult,
    UnreliableTestWarning,
    compare,
    message_of,
    permutation_test,
    possible_replicates,
)
from survperm.io.files import Survey, joined_name, read_survey, refusing_without_memory

# A second opinion makes as many of these draws as take a few seconds. A draw's work is its rows,
# and six times its clusters.
_DRAWS = (9999, 4999, 1999, 999, 499)
_WORK = 2e8
_MANY_ROWS = 250_000  # beyond this, only the likeliest series of replicate weights is read


@dataclass(frozen=True)
class Findings:
    """A result, with all that is needed to report it and to repeat it."""

    request: Request
    result: PermutationResult | CompareResult
    interval: ConfidenceInterval | None  # of one test of means
    meaning: tuple[str, ...]  # what a reader of the estimate must know of the file
    file_notes: tuple[str, ...]  # the rest of what was assumed
    counted: dict[str, str]  # for each yes-or-no column, the value that counts as 1
    covariates: tuple[str, ...]  # each described as numbers or as categories
    arguments: dict[str, Any]  # those of the test, but for the data and the subset
    for_shares: Request | None = None  # what to ask instead, if averaged codes are no scale
    second_opinion: "Findings | None" = None  # the recommended test's, if the default warned

    @property
    def leading(self) -> "Findings":
        """Those that a report should put first."""
        return self.second_opinion or self

    def interval_text(self) -> str:
        """To the decimals of the estimate."""
        assert self.interval and isinstance(self.result, PermutationResult)
        return self.interval._text(self.result._rounder())


@refusing_without_memory()
def analyse(request: Request) -> Findings:
    """Read the file and run the test. Its refusals and notes are yet to pass through `reword`."""
    if request.seed is not None and request.seed < 0:
        raise InputError(f"`seed` must be a whole number from 0 up, not {request.seed}.")
    if request.kinds():
        _check_shares(request)
        if not request.compares:
            found = analyse(request.for_shares([]))
            how = "Shares are tested by sign flips, as in `compare`, whatever the method."
            return replace(found, meaning=(*about_outcomes(request), how, *found.meaning))
    survey = read_survey(request.path, **request.reader_options())
    if not (request.compares or request.levels) and (labels := _two_labels(survey, request.group)):
        return analyse(replace(request, levels=labels))
    if not request.clusters:
        survey = replace(survey, data=_with_possible_replicates(survey, request))
    found = _tested(request, survey)
    result = found.result
    if isinstance(result, CompareResult) or request.method or not result.warning:
        return found
    affordable = _WORK / (result.n_used + 6 * result.n_clusters)
    draws = request.n_resamples or next((n for n in _DRAWS if n <= affordable), _DRAWS[-1])
    second = _tested(
        replace(request, method=RECOMMENDED, n_resamples=draws, seed=result.seed), survey
    )
    return replace(found, second_opinion=replace(second, for_shares=found.for_shares))


def _check_shares(request: Request) -> None:
    about = f"{request.kinds()[0]!r} is named in `categorical`, so its answers have no order"
    if request.ranks:
        raise InputError(f"{about} to rank. Leave out `ranks`.")
    if request.alternative != "two-sided":
        raise InputError(f"{about}, and the test has no direction. Use `alternative='two-sided'`.")


def _with_possible_replicates(survey: Survey, request: Request) -> pd.DataFrame:
    """The test looks for replicate weights, so it gets a few columns of each numbered series."""
    series = possible_replicates(survey._all_names, has_weights=request.weights is not None)
    series = series[: 1 if len(survey.data) > _MANY_ROWS else 4]
    if names := list(dict.fromkeys(name for each in series for name in each)):
        with suppress(InputError):  # columns that were not asked for must not stop the analysis
            more = survey._numbers([name for name in names if name not in survey.data])
            data = pd.concat([survey.data, more], axis=1)
            return data[list(dict.fromkeys([*names, *data]))]
    return survey.data


def _tested(request: Request, survey: Survey) -> Findings:
    arguments = _arguments(request, survey)
    test: Any = compare if request.compares else permutation_test
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", UnreliableTestWarning)  # the report carries it
            result = test(survey.data, **arguments, subset=survey.subset, rng=request.seed)
            interval = None if request.compares or request.ranks else result.confidence_interval()
    except InputError as error:
        # What was taken as missing in a column, or was not, is often why the test refuses it.
        column = message_of(error).facts.get("column")
        clues: list[str] = [
            n for n in survey.notes if n.kind == "missing" and n.facts["column"] == column
        ]
        if message_of(error).kind == "groups":
            clues.insert(0, "To test every pair, use `compare`.")
        raise InputError(" ".join([str(error), *clues])) from None
    averaged = averaged_codes(request, survey)
    on_codes = [about_codes(averaged, request.ranks)] if averaged else []
    return Findings(
        request,
        result,
        interval,
        meaning=(*about_outcomes(request), *survey.meaning, *on_codes),
        file_notes=tuple(note for note in survey.notes if note not in survey.meaning),
        counted=survey._counted,
        covariates=tuple(
            f"{name!r} ({survey.data[name].nunique():,} categories)"
            if survey.data[name].dtype == "category"
            else f"{name!r} (numbers)"
            for name in request.covariate_roles()
        ),
        arguments=arguments | {"rng": result.seed},
        for_shares=request.for_shares(averaged) if averaged else None,
    )


def _two_labels(survey: Survey, group: str) -> list[str]:
    """Three codes with two labels between them are two groups. Empty for any other column."""
    names = survey.data[group].cat.categories if survey.data[group].dtype == "category" else []
    notes = (n.facts for n in survey.notes if n.kind == "shared label")
    shared: dict[str, str] = next(
        (facts["labels"] for facts in notes if facts["column"] == group), {}
    )
    labels = list(dict.fromkeys(shared.get(name, str(name)) for name in names[:100]))
    return labels if len(labels) == 2 < len(names) else []


def _arguments(request: Request, survey: Survey) -> dict[str, Any]:
    outcomes, named = request.outcomes(), survey._named.get(request.group, [])
    arguments: dict[str, Any] = (
        {"outcomes": outcomes} if request.compares else {"outcome": outcomes[0]}
    )
    arguments["group"] = request.group
    arguments |= {job: name and joined_name(name) for job, name in request.design().items()}
    arguments["covariates"] = list(request.covariate_roles()) or None
    arguments["levels"] = tuple(named[: len(request.levels)]) or None
    if request.compares:
        arguments["reference"] = None if request.reference is None else named[-1]
    else:
        arguments |= {"method": request.method, "alternative": request.alternative}
    arguments |= {"ranks": request.ranks or None, "n_resamples": request.n_resamples}
    return {name: value for name, value in arguments.items() if value is not None}
