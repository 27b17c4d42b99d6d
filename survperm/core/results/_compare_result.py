"""What `compare` returns, and how it reads as text, as HTML and as a picture."""

from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Any

import pandas as pd

from survperm.core.results._display import Printout, Rows, Topic, counted
from survperm.core.results._numbers import Rounder, p_words, to_match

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
    _is_clustered: bool
    _share_of: dict[Any, Any]  # the column behind each outcome that is the share of an answer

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

        words = self._measure(), self._about_intervals(), partial(self._p, digits=2)
        return draw_contrasts(self._table, self.group, *words)

    def _measure(self) -> str:
        given = ", given the covariates" if self._has_covariates else ""
        kinds = {"shares" if name in self._share_of else "means" for name in self._table.outcome}
        return f"difference in {'mean ranks' if self.ranks else ' or '.join(sorted(kinds))}{given}"

    def _about_intervals(self) -> str:
        if self.ranks:
            return "No intervals are given for ranks."
        return "The intervals are simultaneous: all are right together in about 95% of samples."

    def _rounder(self, outcome: object) -> Rounder:
        """One number of decimals for all the rows that come from one column."""
        own, *columns = (self._share_of.get(name, name) for name in [outcome, *self._table.outcome])
        rows = self._table.iloc[[name == own for name in columns]]
        return to_match(rows.standard_error.max(), rows.estimate.abs().max())

    def _p(self, pvalue: float, digits: int = 4) -> str:
        return p_words(pvalue, self.n_resamples, self.exact, digits)

    def _rows(self) -> Rows:
        rows = [
            ["Outcome", "Groups", "Difference (s.e.)", "95% interval", "p alone", "Adjusted p", ""]
        ]
        rounders = {outcome: self._rounder(outcome) for outcome in set(self._table.outcome)}
        for row in self._table.to_dict("records"):
            rounded = rounders[row["outcome"]]
            rows.append(
                [
                    str(row["outcome"]),
                    f"{row['group_1']} minus {row['group_0']}",
                    f"{rounded(row['estimate'])} ({rounded(row['standard_error'])})",
                    f"{rounded(row['low'])} to {rounded(row['high'])}",
                    self._p(row["pvalue"]).removeprefix("= "),
                    self._p(row["adjusted_pvalue"]).removeprefix("= "),
                    "warning" if row["warning"] else "",
                ]
            )
        return [row[:3] + row[4:] for row in rows] if self.ranks else rows

    def _disagreement(self) -> Rows:
        table = self._table
        if not ((table.low <= 0) & (table.high >= 0) & (table.adjusted_pvalue <= 0.05)).any():
            return []
        text = (
            "An interval here holds 0 although its adjusted p is 0.05 or less. Intervals are the "
            "more cautious, as they must cover all the differences at once, whatever their sizes. "
            "Go by the adjusted p for whether groups differ, and by the interval for how much."
        )
        return [("Intervals", text)]

    def _printout(self) -> Printout:
        draws = f"{self.n_resamples:,} {'arrangements' if self.exact else 'draws'}"
        fewest, most = self._table.n_used.min(), self._table.n_used.max()
        design = f"{most:,}" if fewest == most else f"{fewest:,} to {most:,}"
        design += " rows in each comparison"
        if self._is_clustered:
            design += f", {counted(self.n_clusters, 'cluster')}"
        difference = f"The {self._measure()}, with its standard error (s.e.)."
        smallest = self._p(self.pvalue).removeprefix("= ")
        chance = " Add 0.5 for the chance that a member of the first group named is the higher."
        chance = chance if self.ranks and not self._has_covariates else ""
        lines = [
            (Topic.P_VALUE, f"{smallest} (the smallest adjusted p; it tests that nothing differs)"),
            (Topic.DIFFERENCE, f"{difference}{chance} {self._about_intervals()}"),
            *self._disagreement(),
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
