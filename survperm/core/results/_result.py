"""What a test returns, and how it reads as text, as HTML and as a picture."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np

from survperm.core._messages import InputError
from survperm.core.methods import METHODS, Procedure
from survperm.core.results._display import Printout, Topic, counted
from survperm.core.results._interval import ConfidenceInterval, invert
from survperm.core.results._numbers import Rounder, p_words, readable, to_match

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True, eq=False, repr=False)
class PermutationResult:
    """The outcome of `permutation_test`. Pairs are in the order (group 0, group 1).

    Attributes
    ----------
    statistic, pvalue, null_distribution
        The observed statistic, its p-value, and its value in each draw or arrangement.
    estimate
        Group 1 minus group 0, given the covariates.
    standard_error, mean_errors
        Of `estimate` and of the two `means`, by linearisation.
    exact
        Whether every arrangement was listed, so that p has no Monte Carlo error.
    n_extreme
        Draws at least as extreme as the data. The paper's p is n_extreme / n_resamples.
    levels, means, group_sizes
        The two groups, their weighted means (unweighted for iid) and their numbers of rows.
    n_used, n_clusters, n_strata
        The design as the method saw it. For iid, every row counts as a cluster.
    seed
        Pass it as `rng` to repeat the run.
    notes, warning
        What a reader of the result should know; and why p is unreliable, or None.
    ranks
        Whether the outcome was replaced by its ranks. `means` and `estimate` then speak of those.
    """

    method: str
    alternative: str
    outcome: Any
    group: Any
    statistic: float
    pvalue: float
    null_distribution: np.ndarray
    estimate: float
    exact: bool
    n_extreme: int
    levels: tuple[Any, Any]
    means: tuple[float, float]
    group_sizes: tuple[int, int]
    n_used: int
    n_clusters: int
    n_strata: int
    seed: int
    notes: tuple[str, ...]
    warning: str | None
    ranks: bool = field(default=False, kw_only=True)
    standard_error: float = field(default=np.nan, kw_only=True)
    mean_errors: tuple[float, float] = field(default=(np.nan, np.nan), kw_only=True)
    _procedure: Procedure = field(kw_only=True)

    @property
    def n_resamples(self) -> int:
        """The draws made, or the arrangements listed."""
        return len(self.null_distribution)

    @property
    def degrees_of_freedom(self) -> int:
        """Clusters less strata."""
        return self.n_clusters - self.n_strata

    @property
    def monte_carlo_error(self) -> float:
        """The standard error of p from drawing at random; 0 when exact."""
        variance = self.pvalue * (1 - self.pvalue) / self.n_resamples
        return 0.0 if self.exact else float(np.sqrt(variance))

    @property
    def left_out(self) -> dict[str, int]:
        """The number of rows left out, by reason."""
        return dict(self._procedure.sample.left_out)

    def confidence_interval(self, confidence_level: float = 0.95) -> ConfidenceInterval:
        """The differences δ that this test, with these draws, does not reject on y - δ g."""
        if self.ranks:
            raise InputError("A test of ranks has no interval. For one, test the means instead.")
        return invert(self._procedure, confidence_level)

    def plot(self) -> "Figure":
        """The null distribution, with the observed statistic on it."""
        from survperm.figures import draw_null, new_figure

        figure, (axes,) = new_figure()
        tail = self.alternative if METHODS[self.method].is_signed else "greater"
        draw_null(axes, self.null_distribution, self.statistic, self.method, tail)
        axes.set_xlabel(f"{self._symbol()} if the groups do not differ")
        axes.set_title(f"{METHODS[self.method].title}: p {self._p(3)}\n{self._count()}")
        return figure

    def _has_covariates(self) -> bool:
        return self._procedure.sample.has_covariates

    def _is_clustered(self) -> bool:
        sample = self._procedure.sample
        return METHODS[self.method].uses_design and sample.n_clusters < self.n_used

    def _rounder(self) -> Rounder:
        """One number of decimals for the means, the difference, their errors and the interval."""
        return to_match(self.standard_error, max(map(abs, (self.estimate, *self.means))))

    def _with_error(self, value: float, error: float) -> str:
        rounded = self._rounder()
        return rounded(value) + (f" (standard error {rounded(error)})" if error >= 0 else "")

    def _means_with_errors(self) -> list[str]:
        # Ranks are shared out between the groups, which one mean's error would not allow for.
        errors = (np.nan, np.nan) if self.ranks else self.mean_errors
        return list(map(self._with_error, self.means, errors))

    def _p(self, digits: int = 4) -> str:
        return p_words(self.pvalue, self.n_resamples, self.exact, digits)

    def _symbol(self) -> str:
        if not METHODS[self.method].uses_design and self._has_covariates():
            return "difference in mean residuals"
        if not METHODS[self.method].uses_design and self.ranks:
            return "difference in mean ranks"
        return METHODS[self.method].symbol

    def _count(self) -> str:
        kind = "arrangements" if self.exact else "draws"
        return f"{self.n_extreme:,} of {self.n_resamples:,} {kind} at least as extreme"

    def _chance(self) -> list[tuple[str, str]]:
        if not self.ranks or self._has_covariates() or METHODS[self.method].refit:
            return []
        meaning = "that a member of group 1 exceeds one of group 0, ties counting half"
        return [("Chance", f"{0.5 + self.estimate:.3f} {meaning} (0.5 plus the difference)")]

    def _printout(self) -> Printout:
        mean_of = "mean rank" if self.ranks else "mean"
        mean_of = f"unadjusted {mean_of}" if self._has_covariates() else mean_of
        lines = [
            (f"Group {i}", f"{self.group} = {level!r}: {mean_of} {mean}, {counted(size, 'row')}")
            for i, (level, mean, size) in enumerate(
                zip(self.levels, self._means_with_errors(), self.group_sizes, strict=True)
            )
        ]
        difference = self._with_error(self.estimate, self.standard_error)
        adjusted = ", given the covariates" if self._has_covariates() else ""
        error = "; exact" if self.exact else f"; Monte Carlo error {self.monte_carlo_error:.2g}"
        error = error if self.n_extreme else ""
        design = counted(self.n_used, "row")
        if self._is_clustered():
            design += f", {counted(self.n_clusters, 'cluster')}"
        if self.n_strata > 1:
            design += f", {self.n_strata:,} strata"
        lines += [
            (Topic.DIFFERENCE, f"{difference}, group 1 minus group 0{adjusted}"),
            *self._chance(),
            ("Statistic", f"{self._symbol()} = {readable(self.statistic)}"),
            (Topic.P_VALUE, f"{self._p().removeprefix('= ')} ({self.alternative}{error})"),
            ("Count", self._count() + ("" if self.exact else f", seed {self.seed}")),
            (Topic.DESIGN, design),
        ]
        if self.left_out:
            lines.append(("Left out", "; ".join(f"{n:,} {r}" for r, n in self.left_out.items())))
        lines += [("Note", note) for note in self.notes]
        if self.warning:
            lines.append(("Warning", self.warning))
        outcome = f"ranks of {self.outcome}" if self.ranks else self.outcome
        title = f"{METHODS[self.method].title} ({self.method})"
        return Printout(f"{title}: {outcome} by {self.group}", lines)

    def __repr__(self) -> str:
        return self._printout().as_text()

    def _repr_html_(self) -> str:
        return self._printout().as_html()
