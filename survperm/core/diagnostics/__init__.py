"""Notes and warnings: what a reader should know of how a method met the data."""

from survperm.core.diagnostics._notes import RANKS_NOTE, doubts, lone_strata, notes_for, yes_note
from survperm.core.diagnostics._replicates import possible_replicates, replicate_warning
from survperm.core.diagnostics._symmetry import effective_clusters, lopsided_scores
from survperm.core.diagnostics._warnings import warning_for, worded
