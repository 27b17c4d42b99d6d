"""From each numbered thing in the paper to its function, its rows and its lesson."""

from collections.abc import Sequence
from typing import NamedTuple

from survperm.paper.ledger._rows import LedgerRow


class Place(NamedTuple):
    what: str
    lesson: str  # the notebook that names it
    by_hand: str = ""  # the function of by_hand.py that spells it out


_SHUFFLING, _STATISTIC, _EFFECTS = "01_shuffling", "04_the_statistic", "05_cluster_effects"
_PSEUDO, _SIMULATIONS, _CHECK = "06_pseudo_values", "08_simulations", "15_checking_the_paper"

PLACES = {
    "equation 1": Place("The iid model", _SHUFFLING),
    "equation 2": Place("Equal means", _SHUFFLING),
    "equation 3": Place("Every order is as likely", _SHUFFLING),
    "equation 4": Place("Equal means, given x", _STATISTIC, "pseudo_permutation_test"),
    "equation 5": Place("The linear model", _STATISTIC, "residuals"),
    "equation 6": Place("The weighted fit", _STATISTIC, "residuals"),
    "equation 7": Place("The statistic ψ", _STATISTIC, "statistic"),
    "equation 8": Place("η = ν + ε", _EFFECTS, "pseudo_permutation_test"),
    "equation 9": Place("The density, row by row", _CHECK, "shuffle"),
    "equation 10": Place("The density of ν and ε", _CHECK, "shuffle"),
    "equation 11": Place("The shuffle is fair", _PSEUDO, "shuffle"),
    "equation 12": Place("The p-value", _PSEUDO, "pseudo_permutation_test"),
    "equation 13": Place("The estimated effect", _EFFECTS, "split"),
    "Proposition 2.1": Place("Estimating costs little", _CHECK),
    "Condition 1": Place("Finite variance", _CHECK),
    "Condition 2": Place("A gap between values", _CHECK),
    "Condition 3": Place("Growing clusters", _CHECK),
    "Condition 4": Place("Similar counts", _CHECK),
    "equation 14": Place("Ties with the data", _CHECK),
    "equation 15": Place("The other shuffles", _CHECK),
    "equation 16": Place("The simulated outcome", _SIMULATIONS),
    "Figure 1": Place("The population", _CHECK),
    "Figure 2": Place("Simple random samples", _CHECK),
    "Figure 3": Place("Stratified samples", _CHECK),
    "Figure 4": Place("Cluster samples: size", _SIMULATIONS),
    "Figure 5": Place("Cluster samples: power", _CHECK),
    "Table 1": Place("Consumer Expenditure", "11_consumer_expenditure"),
}
_MOST_NAMED = 2


def rows_on(item: str, rows: Sequence[LedgerRow]) -> list[LedgerRow]:
    return [row for row in rows if item in row.in_paper.split(", ")]


def concordance(rows: Sequence[LedgerRow], folder: str) -> str:
    lines = [["In the paper", "Function", "Rows", "Lesson"], ["---", "---", "---", "---"]]
    for item, place in PLACES.items():
        found = rows_on(item, rows)
        functions = [f"by_hand.{place.by_hand}"] if place.by_hand else []
        functions += dict.fromkeys(row.code.rpartition(".")[2] for row in found)
        named = _as_code([row.id for row in found[:_MOST_NAMED]])
        more = f" and {len(found) - _MOST_NAMED} more" if found[_MOST_NAMED:] else ""
        link = f"[{place.lesson[:2]}]({folder}{place.lesson}.ipynb)"
        lines.append(
            [f"{item.capitalize()}. {place.what}", _as_code(functions), named + more, link]
        )
    return "".join(f"| {' | '.join(cells)} |\n" for cells in lines)


def _as_code(names: Sequence[str]) -> str:
    return ", ".join(f"`{name}`" for name in names)
