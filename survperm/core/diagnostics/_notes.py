"""What a reader of a result should know about how the method met the design."""

from math import comb

import numpy as np
import pandas as pd

from survperm.core._messages import Message, listing
from survperm.core.methods import METHODS
from survperm.core.sample import Fit, Sample, yeses

_FEW_CLUSTERS = 12
_FEW_IN_A_GROUP = 4
_FEW_EVENTS = 5

RANKS_NOTE = Message(
    "Ranks test whether one group tends to have the higher values, not whether the means are "
    "equal. They run from 0 to 1.",
    "ranks",
)
_ABOUT = {
    "iid": "This test ignores weights, clusters and strata on purpose.",
    "peak": "This statistic is here to explain the paper's Table 1. It is not a recommendation.",
    "adaptive": "The null is stronger than equal means: no group effect within clusters or between "
    "them. The difference leans on comparisons within clusters.",
}


def notes_for(method: str, sample: Sample, fit: Fit, alternative: str) -> list[Message]:
    notes = [Message(_ABOUT[method], "method", method=method)] if method in _ABOUT else []
    if METHODS[method].score_sums:
        emptied = int(sample.stratum_size.sum()) - sample.n_clusters
        if emptied and unit_name(sample) == "cluster":
            text = f"Clusters with no row left stay in the design with score 0: {emptied:,}."
            notes.append(Message(text, "empty clusters", count=emptied))
        notes += [*lone_strata(sample), *doubts(method, sample, fit, alternative)]
    elif METHODS[method].uses_design and sample.n_clusters == 1:
        text = "There is a single cluster, so values were shuffled within it only."
        notes.append(Message(text, "few clusters", count=1))
    return notes


def yes_note(outcome: pd.Series, eligible: np.ndarray) -> list[Message]:
    """Which way round an outcome of yes and no was counted."""
    if not (ones := yeses(outcome, eligible)):
        return []
    return [Message(f"{listing(ones)} counts as 1, so a mean is a share.", "counted", ones=ones)]


def unit_name(sample: Sample) -> str:
    """An unclustered survey is not described in clusters."""
    return "cluster" if sample.n_clusters < len(sample.y) else "row"


def lone_strata(sample: Sample) -> list[Message]:
    alone = np.flatnonzero(sample.stratum_size == 1)
    if not (sample.stratum_names and alone.size):
        return []
    names = [sample.stratum_names[i] for i in alone]
    unit = unit_name(sample)
    text = f"Strata with one {unit} add its squared score to the variance: {listing(names)}."
    return [Message(text, "lone strata", strata=names)]


def doubts(method: str, sample: Sample, fit: Fit, alternative: str) -> list[Message]:
    return [*_too_few_clusters(method, sample, fit, alternative), *_too_rare(sample)]


def _too_rare(sample: Sample) -> list[Message]:
    """A group that seldom has a yes/no outcome gives nearly every score the same sign."""
    is_high = sample.y == sample.y.max()
    if is_high.all() or np.ptp(sample.y[~is_high]) > 0:
        return []
    fewest = np.bincount(2 * sample.g + is_high, minlength=4).min()
    if fewest >= _FEW_EVENTS:
        return []
    text = f"Too few rows ({fewest}) of one group have one of the two outcomes for p to be trusted."
    return [Message(text, "rare outcome", count=int(fewest))]


def _too_few_clusters(method: str, sample: Sample, fit: Fit, alternative: str) -> list[Message]:
    # A cluster in which the covariates fix the group has score 0, whatever its sign.
    count = int(np.count_nonzero(sample.cluster_sums(np.abs(fit.g_tilde)) > 1e-8))
    smallest_p = 0.5 ** (count - (alternative == "two-sided"))
    holding = [int(np.count_nonzero(sample.cluster_sums(rows))) for rows in (sample.g, ~sample.g)]
    ways = comb(min(count, _FEW_CLUSTERS), min(holding))  # if the groups are whole clusters
    if smallest_p > 0.05 and METHODS[method].flips_signs:
        why = f"to reach 0.05: the smallest p is {smallest_p:.3g}"
    elif not METHODS[method].flips_signs and count == sum(holding) < _FEW_CLUSTERS and ways < 40:
        why = f"to find much: there are only {ways} ways to split them into such groups"
    elif count < _FEW_CLUSTERS:
        why = f"to trust p closely; it needs {_FEW_CLUSTERS} or so"
    elif min(holding) < _FEW_IN_A_GROUP:
        count, why = min(holding), "hold one of the groups for p to be trusted"
    else:
        return []
    return [Message(f"Too few {unit_name(sample)}s ({count}) {why}.", "few clusters", count=count)]
