"""Which check each method gets."""

from survperm.core._messages import Message
from survperm.core.diagnostics._reliability import peak_warning, pseudo_warning
from survperm.core.diagnostics._symmetry import signflip_warning
from survperm.core.methods import METHODS
from survperm.core.sample import Fit, Sample


def warning_for(method: str, sample: Sample, fit: Fit) -> Message | None:
    if METHODS[method].score_sums:
        return signflip_warning(sample, fit)
    check = {"pseudo": pseudo_warning, "peak": peak_warning}.get(method)
    return check(sample, fit) if check else None
