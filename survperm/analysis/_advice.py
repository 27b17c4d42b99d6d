"""What to tell someone whose outcome is not what the test takes it for."""

import re

from survperm.analysis._request import Request
from survperm.core import Message, listing
from survperm.io.files import Survey

# As PISA and PIAAC, TIMSS and PIRLS, and NAEP name them.
_PLAUSIBLE = re.compile(
    r"pv_?(\d+\w*|[a-z]+\d+)|[ab]s[msr][a-z]{3}0?\d|[mrsw]rpcm\d+", re.IGNORECASE
)


def about_outcomes(request: Request) -> list[Message]:
    """Several outcomes given to one test; or plausible values, which are one outcome."""
    names = list(dict.fromkeys(request.outcome))
    plausible = [name for name in names if _PLAUSIBLE.fullmatch(name)]
    stems = [re.sub(r"\d+", "", name).casefold() for name in plausible]
    pooled = [name for name, stem in zip(plausible, stems, strict=True) if stems.count(stem) > 1]
    notes = []
    if untested := [name for name in names if name not in request.outcomes()]:
        text = f"Only the outcome {request.outcome[-1]!r} was tested, not {listing(untested)}."
        notes.append(Message(text if pooled else f"{text} To test several, use `compare`."))
    if pooled:
        text = (
            f"{listing(pooled)} look like plausible values. Those of one score are not several "
            "hypotheses: test each alone, and pool the estimates by their standard errors. The "
            "manual has the recipe, under Plausible values in docs/files.md."
        )
        notes.append(Message(text, "plausible values", columns=pooled))
    return notes


def averaged_codes(request: Request, survey: Survey) -> list[str]:
    """The outcomes whose labelled codes were taken as numbers. Two codes give a share anyway."""
    labelled = {note.facts["column"] for note in survey.meaning if note.kind == "codes"}
    return [
        name for name in request.outcomes() if name in labelled and survey.data[name].nunique() > 2
    ]


def about_codes(names: list[str], ranks: bool) -> Message:
    return Message(
        f"{'Ranking' if ranks else 'Averaging'} the codes of {listing(names)} suits only the steps "
        "of a scale. If they are kinds of answer, test their shares: use `compare` with "
        f"`columns={dict.fromkeys(names, 'label')!r}`{', without `ranks`' if ranks else ''}.",
        "averaged codes",
        columns=names,
    )
