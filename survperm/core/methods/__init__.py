"""From residuals to a null distribution: the table of methods, and a file for each shuffle."""

from survperm.core.methods._draws import RandomSource, batches, resolve_seed
from survperm.core.methods._null import ALTERNATIVES, NullDistribution, p_from_count
from survperm.core.methods._pseudo import NullMoments, cluster_counts, moments, split
from survperm.core.methods._score import (
    Strata,
    cluster_scores,
    design_variance,
    t_statistic,
    tie_margin,
)
from survperm.core.methods._shared_signs import Scores, step_down
from survperm.core.methods._signflip import flip_signs, sign_batches, variance_components
from survperm.core.methods._subsets import SubsetSampler
from survperm.core.methods._table import METHODS, RECOMMENDED, Procedure, as_seen_by
