"""From a file to a result: the one path that the commands and the form share."""

import warnings
from dataclasses import dataclass, replace
from typing import Any

from survperm.analysis._request import Request
from survperm.core import (
    CompareResult,
    ConfidenceInterval,
    InputError,
    PermutationResult,
    UnreliableTestWarning,
    compare,
    listing,
    message_of,
    permutation_test,
)
from survperm.io.files import Survey, joined_name, read_survey, refusing_without_memory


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

    def interval_text(self) -> str:
        """To the decimals of the estimate."""
        assert self.interval and isinstance(self.result, PermutationResult)
        return self.interval._text(self.result._rounder())


@refusing_without_memory()
def analyse(request: Request) -> Findings:
    """Read the file and run the test. Its refusals and notes are yet to pass through `reword`."""
    if request.seed is not None and request.seed < 0:
        raise InputError(f"`seed` must be a whole number from 0 up, not {request.seed}.")
    survey = read_survey(request.path, **request.reader_options())
    if not (request.compares or request.levels) and (labels := _two_labels(survey, request.group)):
        return analyse(replace(request, levels=labels))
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
    meaning: tuple[str, ...] = survey.meaning
    if untested := [name for name in request.outcome if name not in request.outcomes()]:
        meaning = (
            f"Only the outcome {request.outcome[-1]!r} was tested, not {listing(untested)}. "
            "To test several, use `compare`.",
            *meaning,
        )
    covariates = tuple(
        f"{name!r} ({survey.data[name].nunique():,} categories)"
        if survey.data[name].dtype == "category"
        else f"{name!r} (numbers)"
        for name in request.covariate_roles()
    )
    file_notes = tuple(note for note in survey.notes if note not in meaning)
    arguments["rng"] = result.seed
    return Findings(
        request, result, interval, meaning, file_notes, survey._counted, covariates, arguments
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
