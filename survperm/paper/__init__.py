"""The paper's simulations and table, recomputed, and a ledger that checks its claims."""

from survperm.paper._ledger import check_paper
from survperm.paper._limits import interval_study, limits_study
from survperm.paper._proposition import proposition_study
from survperm.paper._simulations import paper_population, paper_study, population_spread
from survperm.paper._table1 import ce_signflip, ce_source, ce_test, table1

__all__ = [
    "ce_signflip",
    "ce_source",
    "ce_test",
    "check_paper",
    "interval_study",
    "limits_study",
    "paper_population",
    "paper_study",
    "population_spread",
    "proposition_study",
    "table1",
]
