"""Confidence intervals by inversion: the shifts δ at which the test on y - δ g does not reject."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from numbers import Real

import numpy as np

from survperm._progress import progress_bar
from survperm.core._messages import InputError
from survperm.core.methods import (
    METHODS,
    NullDistribution,
    Procedure,
    cluster_scores,
    design_variance,
)
from survperm.core.results._numbers import Rounder, readable

# Shifts tried on each side of the estimate, in standard errors. The last stands for infinity.
_STEPS = np.array([0.5, 1, 1.5, 2, 2.5, 3, 4, 6, 10, 30, 100, 1e3, 1e4, 1e6])
_HALVINGS = 24


@dataclass(frozen=True)
class ConfidenceInterval:
    """The range of differences, group 1 minus group 0, that the test does not reject."""

    low: float
    high: float
    confidence_level: float
    has_gaps: bool = False  # some shifts between the ends were found to be rejected

    @property
    def bounded(self) -> bool:
        return bool(np.isfinite(self.low) and np.isfinite(self.high))

    def __str__(self) -> str:
        return self._text(readable)

    def _text(self, rounded: Rounder) -> str:
        flags = {"unbounded": not self.bounded, "with gaps": self.has_gaps}
        remarks = ", ".join(remark for remark, applies in flags.items() if applies)
        ends = f"{rounded(self.low)} to {rounded(self.high)}"
        return f"{ends} ({remarks})" if remarks else ends


def invert(procedure: Procedure, confidence_level: float) -> ConfidenceInterval:
    if not (isinstance(confidence_level, Real) and 0 < confidence_level < 1):
        raise InputError(f"The confidence level must be between 0 and 1, not {confidence_level!r}.")
    centre, unit = _centre_and_unit(procedure)
    test_at = _shifted_test(procedure, centre, unit)
    # With 0 among the shifts tried, the interval agrees with p even where a tie falls just there.
    shifts = np.union1d(centre + unit * np.concatenate([-_STEPS, [0], _STEPS]), [0])

    with progress_bar(len(shifts) + 2 * _HALVINGS, "shifts") as bar:

        def keeps(shift: float) -> bool:
            bar.update()
            pvalue = test_at((shift - centre) / unit).pvalue(procedure.alternative)
            # The margin makes p = 0.05 reject at 95%, however 1 - 0.95 is rounded.
            return pvalue > 1 - confidence_level + 1e-12

        kept = np.flatnonzero([keeps(shift) for shift in shifts])
        if not len(kept):
            raise InputError(
                f"The test rejects every shift tried, so no interval has the level "
                f"{confidence_level}. Ask for a higher level."
            )
        first, last = kept[0], kept[-1]
        low = -np.inf if first == 0 else _edge(keeps, shifts[first], shifts[first - 1])
        high = np.inf if last == len(shifts) - 1 else _edge(keeps, shifts[last], shifts[last + 1])
    return ConfidenceInterval(low, high, confidence_level, bool(len(kept) <= last - first))


def _edge(keeps: Callable[[float], bool], inside: float, outside: float) -> float:
    for _ in range(_HALVINGS):
        middle = (inside + outside) / 2
        inside, outside = (middle, outside) if keeps(middle) else (inside, middle)
    return float(inside)


def _centre_and_unit(procedure: Procedure) -> tuple[float, float]:
    """The shift that leaves no difference, and a rough standard error to search by."""
    centre = procedure.fit().estimate
    if METHODS[procedure.method].refit:  # the refit moves with the shift, and the estimate with it
        for _ in range(10):
            centre += procedure.fit(centre).estimate
    fit = procedure.fit(centre)
    by_cluster = design_variance(procedure.sample, cluster_scores(procedure.sample, fit))
    by_row = np.sum((fit.w * fit.r * fit.g_tilde) ** 2)
    error = float(np.sqrt(max(by_cluster, by_row))) / fit.information
    return centre, error if error > 1e-12 * abs(centre) else abs(centre) or 1.0


def _shifted_test(
    procedure: Procedure, centre: float, unit: float
) -> Callable[[float], NullDistribution]:
    """The test at centre + step × unit, as a function of the step."""
    if METHODS[procedure.method].refit:
        return lambda step: procedure.run(procedure.fit(centre + step * unit))
    # A shift moves the residuals along g̃, so one set of draws gives the test at every shift.
    fit = procedure.fit(centre)
    return procedure.run_along(fit, replace(fit, r=-unit * fit.g_tilde))
