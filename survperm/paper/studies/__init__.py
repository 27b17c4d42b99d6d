"""The stored simulation studies, and how to rerun them."""

from survperm.paper.studies._allocations import allocation_study
from survperm.paper.studies._bound import N_BOUND_SAMPLES, bound_study
from survperm.paper.studies._choice import choice_study
from survperm.paper.studies._comparisons import compare_study
from survperm.paper.studies._limits import interval_study, limits_study, run_setting
from survperm.paper.studies._proposition import (
    GROWTH_LABELS,
    N_CLUSTERS,
    N_GROWTH_SAMPLES,
    draw_effects,
    proposition_study,
)
from survperm.paper.studies._ranks import ranks_study
from survperm.paper.studies._settings import SETTINGS
from survperm.paper.studies._signflip import signflip_study
from survperm.paper.studies._simulations import (
    N_SAMPLES,
    PAPER_SCENARIOS,
    Scenario,
    paper_population,
    paper_samples,
    paper_study,
    population_spread,
)
from survperm.paper.studies._statistic import CASES, run_case, statistic_study
from survperm.paper.studies._stored import SEEDS, write
