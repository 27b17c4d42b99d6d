"""What `compare` returns, and how it reads as text, as HTML and as a picture."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import pandas as pd

from survperm.core.results._display import Printout, Rows, Topic, counted
from survperm.core.results._interval import readable

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def contrast_name(outcome: object, group_0: object, group_1: object) -> str:
    return f"{outcome}: {group_1} minus {group_0}"


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class CompareResult:
    """The outcome of `compare`. Its other attributes are as in `PermutationResult`."""

    group: Any
    ranks: bool
    exact: bool
    n_resamples: int
    n_clusters: int
    n_strata: int
    seed: int
    notes: tuple[str, ...]
    warning: str | None
    _table: pd.DataFrame
    _has_covariates: bool

    @property
    def table(self) -> pd.DataFrame:
        """A row for each outcome and pair of groups. It is a copy, yours to change.

        estimate is group_1 minus group_0. low and high are simultaneous 95% limits, missing with
        ranks. pvalue is that of the comparison alone, and adjusted_pvalue allows for all of them.
        warning says why the row is unreliable, or is empty. standard_error is the estimate's.
        """
        return self._table.copy()

    @property
    def pvalue(self) -> float:
        """The smallest adjusted p-value, which tests that nothing differs."""
        return float(self._table.adjusted_pvalue.min())

    def plot(self) -> "Figure":
        """The estimates, with their simultaneous intervals and adjusted p-values."""
        from survperm.figures import draw_contrasts

        return draw_contrasts(self._table, self.group, self._measure(), self._about_intervals())

    def _measure(self) -> str:
        given = ", given the covariates" if self._has_covariates else ""
        return f"difference in {'mean ranks' if self.ranks else 'means'}{given}"

    def _about_intervals(self) -> str:
        if self.ranks:
            return "No intervals are given for ranks."
        return "The intervals are simultaneous: all are right together in about 95% of samples."

    def _rows(self) -> Rows:
        rows = [["Outcome", "Groups", "Difference", "95% interval", "p alone", "Adjusted p", ""]]
        rows += [
            [
                str(row["outcome"]),
                f"{row['group_1']} minus {row['group_0']}",
                readable(row["estimate"]),
                f"{readable(row['low'])} to {readable(row['high'])}",
                f"{row['pvalue']:.4g}",
                f"{row['adjusted_pvalue']:.4g}",
                "warning" if row["warning"] else "",
            ]
            for row in self._table.to_dict("records")
        ]
        return [row[:3] + row[4:] for row in rows] if self.ranks else rows

    def _printout(self) -> Printout:
        draws = f"{self.n_resamples:,} {'arrangements' if self.exact else 'draws'}"
        fewest, most = self._table.n_used.min(), self._table.n_used.max()
        design = f"{most:,}" if fewest == most else f"{fewest:,} to {most:,}"
        design += f" rows in each comparison, {counted(self.n_clusters, 'cluster')}"
        chance = " Add 0.5 for the chance that a member of the first group named is the higher."
        chance = chance if self.ranks and not self._has_covariates else ""
        lines = [
            (
                "p-value",
                f"{self.pvalue:.4g} (the smallest adjusted p; it tests that nothing differs)",
            ),
            (Topic.DIFFERENCE, f"The {self._measure()}.{chance} {self._about_intervals()}"),
            ("Adjusted p", "Allows for making all these comparisons. Report it, not p alone."),
            ("Signs", draws + (", exact" if self.exact else f", seed {self.seed}")),
            (Topic.DESIGN, design + (f", {self.n_strata:,} strata" if self.n_strata > 1 else "")),
            *(("Note", note) for note in self.notes),
            *([("Warning", self.warning)] if self.warning else []),
        ]
        heading = f"Sign-flip tests by {self.group}: {counted(len(self._table), 'comparison')}"
        return Printout(heading, lines, self._rows())

    def __repr__(self) -> str:
        return self._printout().as_text()

    def _repr_html_(self) -> str:
        return self._printout().as_html()
