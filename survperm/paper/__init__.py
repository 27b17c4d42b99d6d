"""The paper's simulations and table, recomputed, and a ledger that checks its claims."""

from survperm.paper.ledger import check_paper
from survperm.paper.studies import (
    allocation_study,
    bound_study,
    choice_study,
    compare_study,
    interval_study,
    limits_study,
    paper_population,
    paper_study,
    population_spread,
    proposition_study,
    ranks_study,
    signflip_study,
    statistic_study,
)
from survperm.paper.table_one import ce_signflip, ce_source, ce_test, table1

__all__ = [
    "allocation_study",
    "bound_study",
    "ce_signflip",
    "ce_source",
    "ce_test",
    "check_paper",
    "choice_study",
    "compare_study",
    "interval_study",
    "limits_study",
    "paper_population",
    "paper_study",
    "population_spread",
    "proposition_study",
    "ranks_study",
    "signflip_study",
    "statistic_study",
    "table1",
]
