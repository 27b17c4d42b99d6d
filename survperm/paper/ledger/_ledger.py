"""The ledger: every checkable claim of the paper, judged and gathered into findings."""

import platform
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from importlib.metadata import version
from textwrap import fill
from types import MappingProxyType

import pandas as pd

from survperm.paper import table_one
from survperm.paper.ledger._claims_method import EXAMPLE_SEED, method_claims
from survperm.paper.ledger._claims_model import model_claims
from survperm.paper.ledger._claims_proposition import proposition_claims
from survperm.paper.ledger._claims_simulation import simulation_claims
from survperm.paper.ledger._claims_table import table_claims
from survperm.paper.ledger._claims_validity import validity_claims
from survperm.paper.ledger._concordance import concordance
from survperm.paper.ledger._display import SOUND, as_html, as_text
from survperm.paper.ledger._findings import Finding, finding_of, gather
from survperm.paper.ledger._installed import faults_in_the_code
from survperm.paper.ledger._rows import VERDICTS, LedgerRow, judge
from survperm.paper.studies import (
    SEEDS,
    bound_study,
    population_spread,
    proposition_study,
    statistic_study,
)


@dataclass(frozen=True, repr=False)
class Ledger:
    """The result of `check_paper`. A notebook shows its findings; printing it gives every row.

    Attributes
    ----------
    findings
        The claims that a reader of the paper would name, the weightiest first. Each has an `id`,
        a `claim`, its `evidence` in words, a `verdict`, its `rows`, and any `repair` of ours.
    rows
        One `LedgerRow` for each figure or statement, in the order of the paper's sections.
    versions, seeds
        Of the software that made this ledger, and of each source of random numbers.
    ce_source
        Whether Table 1 came from the survey's "rows" or from the shipped "totals".
    recomputed
        Whether the simulations were rerun, not read from their stored copies.
    faults
        Each way in which the installed code disagrees with `by_hand.py` or with the stored
        studies, in words. It is empty if all is well.
    """

    rows: tuple[LedgerRow, ...]
    versions: Mapping[str, str]
    seeds: Mapping[str, int]
    ce_source: str
    recomputed: bool
    faults: tuple[str, ...] = ()

    @property
    def findings(self) -> tuple[Finding, ...]:
        return gather(self.rows)

    @property
    def summary(self) -> str:
        """The findings in plain words, fit for a referee's report."""
        return as_text(self.findings, repr(self), self.faults, stored=not self.recomputed)

    @property
    def counts(self) -> dict[str, int]:
        """The number of rows with each verdict. It is no score: many rows make one finding."""
        return {verdict: sum(row.verdict == verdict for row in self.rows) for verdict in VERDICTS}

    @property
    def provenance(self) -> str:
        """The versions, the seeds and the sources, as lines of text."""
        simulations = "rerun from their seeds" if self.recomputed else "read from stored results"
        return (
            f"Versions: {_pairs(self.versions)}\nSeeds: {_pairs(self.seeds)}\n"
            f"Table 1 used the CE {self.ce_source}. Simulations were {simulations}.\n"
            + (
                " ".join(["The installed code is at fault.", *self.faults])
                if self.faults
                else SOUND
            )
        )

    def to_frame(self) -> pd.DataFrame:
        """The rows as a DataFrame, with a column for each field."""
        return pd.DataFrame([asdict(row) for row in self.rows])

    def concordance(self, folder: str = "") -> str:
        """A Markdown table from each equation, condition, figure and table to its function, its
        rows and its lesson. The links lead to notebooks in `folder`, which ends in a slash."""
        return concordance(self.rows, folder)

    def _repr_html_(self) -> str:
        return as_html(self.findings, repr(self), self.faults, stored=not self.recomputed)

    def __repr__(self) -> str:
        verdicts = [finding.verdict for finding in self.findings]
        counts = ", ".join(f"{verdicts.count(verdict)} {verdict}" for verdict in VERDICTS)
        return f"{len(verdicts)} findings: {counts}."

    def __str__(self) -> str:
        parts = []
        for number, finding in enumerate(self.findings, 1):
            title = f"=== {number}. {finding.verdict.upper()}: {finding.claim}"
            parts += [fill(title, 100), *map(str, finding.rows)]
        # The summary comes last, where a terminal leaves it on the screen.
        return "\n\n".join([*parts, self.provenance, self.summary])


def check_paper(recompute: bool = False) -> Ledger:
    """Compare each number and checkable statement in the paper with a computed value.

    Parameters
    ----------
    recompute : bool
        Rerun the simulations behind the verdicts from their seeds, which takes minutes,
        instead of reading the stored results. Everything else is always computed afresh,
        and the installed code is always held against `by_hand.py` and the stored results.

    Examples
    --------
    >>> check_paper().to_frame().set_index("id").loc["ce-rows", ["printed", "verdict"]].tolist()
    ['50,762', 'reproduced']
    """
    rows = judge_claims(recompute)
    packages = {name: version(name) for name in ("survperm", "numpy", "pandas", "scipy")}
    seeds = {row.study: SEEDS[row.study] for row in rows if row.study}
    seeds["limits_study"] = SEEDS["limits_study"]  # a note quotes it
    return Ledger(
        rows,
        versions=MappingProxyType({"python": platform.python_version(), **packages}),
        seeds=MappingProxyType({**seeds, "examples": EXAMPLE_SEED, "table1": table_one.SEED}),
        ce_source=table_one.ce_source(),
        recomputed=bool(recompute),
        faults=faults_in_the_code(EXAMPLE_SEED),
    )


def judge_claims(recompute: bool = False) -> tuple[LedgerRow, ...]:
    """The rows alone, without the check of the installed code."""
    table = list(
        table_claims(table_one.ce_source())
    )  # first, so that a bad file is refused at once
    spread = population_spread(recompute)
    claims = [
        *model_claims(),
        *method_claims(spread),
        *proposition_claims(proposition_study(recompute), bound_study(recompute)),
        *simulation_claims(spread),
        *validity_claims(statistic_study(recompute)),
        *table,
    ]
    claims.sort(key=lambda claim: claim.section)
    return tuple(judge(claim, finding_of(claim.id)) for claim in claims)


def _pairs(values: Mapping[str, object]) -> str:
    return ", ".join(f"{name} {value}" for name, value in values.items())
