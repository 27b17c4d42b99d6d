"""The claims of the paper's section 4: Table 1, cell by cell, and what is said of it."""

from collections.abc import Iterator
from functools import partial

from survperm.io.datasets import load_ce, load_ce_totals
from survperm.paper.ledger import _rules as rules
from survperm.paper.ledger._rules import TAIL, Claim, Measured
from survperm.paper.table_one import table1

_N_DRAWS = 9999
_GROUPS = {"college": "with a degree", "other": "without a degree"}
_TESTS = {  # each test's printed column, and its description
    "iid": ("iid", "the iid test"),
    "cluster": ("cluster", "the clustered test, as the text defines it,"),
    "peak": ("cluster", "the clustered test, with the statistic of the author's R package,"),
}
_UNSEEN = (
    "The package rpms compares the same shuffles through another statistic than the text's: the "
    "largest of the two groups' sums and their total. The script behind the table was not seen."
)
_OUTCOMES = {
    "income": "mean income",
    "family_size": "mean family size",
    "vehicle": "share with a vehicle",
    "tobacco": "share that buys tobacco",
}

_claim = partial(
    Claim,
    section="4",
    lesson="11_consumer_expenditure",
    basis="CE data",
    in_paper="Table 1",
    code="survperm.paper.table1",
)


def table_claims(source: str) -> Iterator[Claim]:
    table = table1(source=source, n_resamples=_N_DRAWS)
    first = table.iloc[0]
    clusters = (load_ce() if source == "rows" else load_ce_totals()).cluster.nunique()
    yield _figure("ce-rows", "The number of rows.", 50_762, first.n_college + first.n_other)
    yield _figure("ce-clusters", "The number of clusters.", 115, clusters)
    for group, who in _GROUPS.items():
        claim = f"Table 1: the number of rows for households {who}."
        yield _figure(f"ce-n-{group}", claim, first[f"printed_n_{group}"], first[f"n_{group}"])

    for outcome, what in _OUTCOMES.items():
        row, name = table.loc[outcome], f"ce-{outcome.replace('_', '-')}"
        for group, who in _GROUPS.items():
            printed, computed = row[f"printed_mean_{group}"], row[f"mean_{group}"]
            claim = f"Table 1: the {what}, among households {who}."
            yield _figure(f"{name}-{group}", claim, printed, computed)
        for test, (column, which) in _TESTS.items():
            yield _claim(
                id=f"{name}-p-{test}",
                claim=f"Table 1: the p-value of {which} for the {what}.",
                printed=f"{row[f'printed_p_{column}']:g}",
                rule=rules.COULD_BE_DRAWN,
                measured=_pvalue(row[f"p_{test}"]),
                note=_UNSEEN if column == "cluster" and row.printed_p_cluster else "",
            )

    yield _claim(
        id="ce-iid-significant",
        claim="The iid test finds all four differences significant.",
        measure="its largest p",
        printed="all significant",
        rule=rules.at_most(0.05),
        measured=_pvalue(table.p_iid.max()),
    )
    for outcome in ("family_size", "vehicle"):
        yield _claim(
            id=f"ce-{outcome.replace('_', '-')}-verdict",
            claim=f"The clustered test finds no difference in the {_OUTCOMES[outcome]}.",
            measure="its p",
            printed="not significant",
            rule=rules.at_least(0.05),
            measured=_pvalue(table.p_cluster[outcome]),
            note="This restates a p-value of Table 1, so it is not a separate finding.",
        )


def _figure(name: str, claim: str, printed: float, computed: float) -> Claim:
    measured = Measured(computed)
    return _claim(
        id=name, claim=claim, printed=f"{printed:,g}", rule=rules.ROUNDS, measured=measured
    )


def _pvalue(pvalue: float) -> Measured:
    """With the Clopper-Pearson interval for the share of all arrangements that are extreme."""
    extreme = round(pvalue * (_N_DRAWS + 1)) - 1
    rest = _N_DRAWS - extreme
    from scipy import special

    low = special.betaincinv(extreme, rest + 1, TAIL) if extreme else 0.0
    high = special.betaincinv(extreme + 1, rest, 1 - TAIL) if rest else 1.0
    return Measured(pvalue, low, high, "99% Monte Carlo interval")
