"""The paper's simulations and table, recomputed, and a ledger that checks its claims."""

from survperm.paper._limits import interval_study, limits_study
from survperm.paper._proposition import proposition_study
from survperm.paper._simulations import paper_population, paper_study, population_spread

__all__ = [
    "interval_study",
    "limits_study",
    "paper_population",
    "paper_study",
    "population_spread",
    "proposition_study",
]
