"""Which check each method gets, and the words that lead its warning."""

from survperm.core._messages import Message
from survperm.core.diagnostics._reliability import peak_warning, pseudo_warning
from survperm.core.diagnostics._symmetry import lopsided_scores
from survperm.core.methods import METHODS
from survperm.core.sample import Fit, Sample

_NO_ALARM = 0.1  # a larger p is no false alarm, and it would puzzle to hear it called too small


def warning_for(method: str, sample: Sample, fit: Fit, pvalue: float = 0) -> Message | None:
    """The p-value chooses the words, and never whether there is a warning."""
    if METHODS[method].score_sums:
        return worded(lopsided_scores(sample, fit), pvalue)
    check = {"pseudo": pseudo_warning, "peak": peak_warning}.get(method)
    return worded(check(sample, fit), pvalue) if check else None


def worded(reason: Message | None, pvalue: float) -> Message | None:
    if reason is None:
        return None
    if reason.kind == "too wide":
        return reason.prefixed("This p-value is likely to be too large: ")
    chance = "is likely to be" if reason.kind == "too narrow" else "may be"
    if pvalue > _NO_ALARM:
        return reason.prefixed(f"This test {chance} unreliable here, and its interval too short: ")
    return reason.prefixed(f"This p-value {chance} too small: ")
