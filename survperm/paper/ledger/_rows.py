"""A row of the ledger: one claim, with the verdict that its rule gives."""

import math
from dataclasses import dataclass
from textwrap import fill

from survperm.paper.ledger._rules import Claim, printed_number

REPRODUCED, NOT_REPRODUCED, UNCHECKED = VERDICTS = (
    "reproduced",
    "not reproduced",
    "cannot be checked as stated",
)


@dataclass(frozen=True)
class LedgerRow:
    """One claim and its verdict.

    Attributes
    ----------
    id, section, claim, lesson
        A stable name, the paper's section, the claim, and the notebook that shows the work.
    printed, computed, uncertainty
        What the paper says, what was found, and how closely that is known, as text. A printed
        number is the paper's own; printed words are a paraphrase.
    rule, rule_met, verdict
        The verdict follows from `rule_met`, unless the paper leaves out something that the
        check needs. `note` then says what, and `rule_met` rests on this project's choice.
    basis
        "calculation", "simulation" or "CE data".
    printed_value, computed_value, low, high
        The same as numbers, or None where there is none.
    thresholds
        The fixed limits that the rule applies, if any.
    finding
        The id of the finding that the row bears on.
    in_paper, code
        Where the paper has it, such as "equation 13" or "equation 4, equation 5"; and the dotted
        name of the function that the row tries.
    measure
        What the computed figure is, if the claim does not say.
    study
        The stored study that the row rests on, or "" if it is always computed afresh.
    is_ours
        Whether the claim is a repair offered by this project. It then counts in no finding's
        verdict, and `printed` is what we claim.
    """

    id: str
    section: str
    claim: str
    printed: str
    computed: str
    uncertainty: str
    rule: str
    rule_met: bool
    verdict: str
    lesson: str
    basis: str
    note: str
    printed_value: float | None
    computed_value: float
    low: float | None
    high: float | None
    thresholds: tuple[float, ...]
    finding: str
    in_paper: str
    code: str
    measure: str
    study: str
    is_ours: bool

    def __str__(self) -> str:
        parts = [
            self.claim,
            f"Measured by {self.measure}." if self.measure else "",
            f"{'Our claim' if self.is_ours else 'Printed'}: {self.printed}. "
            f"Computed: {self.computed} ({self.uncertainty}).",
            f"Rule ({'met' if self.rule_met else 'not met'}): {self.rule}",
            self.note,
            f"Code: {self.code}." + (f" Study: {self.study}." if self.study else ""),
        ]
        body = [fill(part, 100, initial_indent="  ", subsequent_indent="    ") for part in parts]
        title = f"{self.id}: {self.verdict} ({self.in_paper}; lesson {self.lesson})"
        return "\n".join([title, *filter(None, body)])


def judge(claim: Claim, finding: str) -> LedgerRow:
    measured = claim.measured
    is_met = bool(claim.rule.is_met(claim.printed, measured))
    has_interval = not math.isnan(measured.low)
    interval = f"{measured.low:.3g} to {measured.high:.3g}, " if has_interval else ""
    return LedgerRow(
        id=claim.id,
        section=claim.section,
        claim=claim.claim,
        printed=claim.printed,
        computed=_text(measured.value, digits=8 if measured.kind == "exact" else 3),
        uncertainty=interval + measured.kind,
        rule=claim.rule.text,
        rule_met=is_met,
        verdict=UNCHECKED if claim.unstated else REPRODUCED if is_met else NOT_REPRODUCED,
        lesson=claim.lesson,
        basis=claim.basis,
        note=f"{claim.unstated} {claim.note}".strip(),
        printed_value=printed_number(claim.printed),
        computed_value=float(measured.value),
        low=float(measured.low) if has_interval else None,
        high=float(measured.high) if has_interval else None,
        thresholds=claim.rule.thresholds,
        finding=finding,
        in_paper=claim.in_paper,
        code=claim.code,
        measure=claim.measure,
        study=claim.study,
        is_ours=claim.is_ours,
    )


def _text(value: float, digits: int) -> str:
    # Rounding error differs between machines, and is not worth its digits.
    return "0" if abs(value) < 1e-12 else f"{value:,.{digits}g}"
