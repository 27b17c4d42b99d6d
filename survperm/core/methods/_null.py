"""A statistic beside its null distribution, and the p-value that follows."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

ALTERNATIVES = ("two-sided", "greater", "less")


@dataclass(frozen=True)
class NullDistribution:
    statistic: float
    null: np.ndarray
    exact: bool  # `null` holds every arrangement
    tolerance: float  # values this close are tied

    def plus(
        self, multiples: Sequence[float], others: Sequence["NullDistribution"]
    ) -> "NullDistribution":
        """A linear statistic of a mix of residuals, from its values on the same draws."""
        statistic, null, tolerance = self.statistic, self.null, self.tolerance
        for multiple, other in zip(multiples, others, strict=True):
            statistic, null = statistic + multiple * other.statistic, null + multiple * other.null
            tolerance += abs(multiple) * other.tolerance
        return NullDistribution(statistic, null, self.exact, tolerance)

    def extreme(self, alternative: str) -> np.ndarray:
        """Which arrangements are at least as extreme as the data. Ties count."""
        if alternative == "greater":
            return self.null >= self.statistic - self.tolerance
        if alternative == "less":
            return self.null <= self.statistic + self.tolerance
        return np.abs(self.null) >= abs(self.statistic) - self.tolerance

    def pvalue(self, alternative: str) -> float:
        return float(p_from_count(self.extreme(alternative).sum(), len(self.null), self.exact))


def p_from_count(n_extreme: np.ndarray, n_draws: int, exact: bool) -> np.ndarray:
    """Among random draws, the observed arrangement counts as one more."""
    own = 0 if exact else 1
    return (n_extreme + own) / (n_draws + own)
