"""False alarms of the tests of T on a real population, and how many come with no warning."""

from itertools import product

import numpy as np
import pandas as pd

from survperm.core import effective_clusters, resolve_seed
from survperm.paper.studies._school_samples import (
    RIVALS,
    Design,
    rejections,
    samples,
    values,
    with_equal_means,
)
from survperm.paper.studies._stored import read, stack, stream

N_SAMPLES = 1000
# Outcomes and groups are expressions in the schools' columns.
OUTCOMES = ("enrolment", "score", "english_learners", "meals", "score > 850")
GROUPS = (
    "meals > 75",
    "level == 'M'",
    "level == 'H'",
    "meals > 50",
    "level == 'E'",
    "english_learners > 40",
    "score > 667",
    "enrolment > 1000",
)
DESIGNS = [
    Design(chances, *shape)
    for chances in ("by size", "equal")
    for shape in ((20, 10), (40, 20), (80, 10))
]
FRESH_OUTCOMES = ("enrolment ** 0.5", "score < 500", "english_learners > 10", "meals")
FRESH_GROUPS = ("meals < 15", "enrolment < 300", "score > 800")
FRESH_DESIGNS = [
    Design("by size", 30, 5),
    Design("by size", 60, 15),
    Design("by root size", 60, 15),
    Design("equal", 30, 5),
]


def scenarios() -> list[tuple[str, str, str, Design]]:
    """Each has a split, an outcome, a group made from another column, and a design.

    Outcomes and groups are paired like the squares of a chessboard, and the warning's thresholds
    were chosen on one colour. The fresh scenarios share no group or design with either colour.
    """
    board = [
        ("held out" if (i + j) % 2 else "chosen on", outcome, group, design)
        for (i, outcome), (j, group), design in product(
            enumerate(OUTCOMES), enumerate(GROUPS), DESIGNS
        )
    ]
    fresh = product(["fresh"], FRESH_OUTCOMES, FRESH_GROUPS, FRESH_DESIGNS)
    return [each for each in (*board, *fresh) if each[1].split()[0] != each[2].split()[0]]


def signflip_study(recompute: bool = False) -> pd.DataFrame:
    """False alarms at 0.05 on California's schools, with the groups' means made equal.

    Parameters
    ----------
    recompute : bool
        Rerun the study from its seed instead of reading the stored copy.

    Returns
    -------
    pandas.DataFrame
        One row for each outcome, group and design. split says whether the warning's thresholds
        were "chosen on" it, or it was "held out", or is "fresh" in its group and design too.
        skewness is the larger of the two groups' in the population. holding and spread are the
        median number of clusters that hold the rarer group, counted and in effect. Of n_samples,
        rate is the share that `signflip` rejects, warned the share with a warning, and silent the
        share rejected with none. studentized, studentized_silent and design_t are the like figures
        of those tests, on the same samples.

    Examples
    --------
    >>> signflip_study().split.value_counts().to_dict()
    {'chosen on': 108, 'held out': 96, 'fresh': 36}
    """
    if not recompute:
        return read("signflip_study")
    return stack(lambda part: run_scenario(*part), scenarios())


def run_scenario(split: str, outcome: str, group: str, design: Design) -> pd.DataFrame:
    g = values(group) > 0
    y = with_equal_means(values(outcome), g)
    rng, rows = stream("signflip_study", outcome, group, design), []
    for sample in samples(y, g, design, N_SAMPLES, rng):
        holding = min(np.count_nonzero(sample.cluster_sums(s)) for s in (sample.g, ~sample.g))
        rejected, warned = rejections(sample, resolve_seed(rng))
        rows.append((*rejected[:, 0], warned, holding, min(effective_clusters(sample))))
    found = pd.DataFrame(rows, columns=[*RIVALS, "warned", "holding", "spread"])
    summary = {
        "split": split,
        "outcome": outcome,
        "group": group,
        "design": str(design),
        "skewness": pd.Series(y).groupby(g).skew().abs().max(),
        "holding": found.holding.median(),
        "spread": found.spread.median(),
        "n_samples": len(found),
        "rate": found.signflip.mean(),
        "warned": found.warned.mean(),
        "silent": (found.signflip & ~found.warned).mean(),
        "studentized": found.studentized.mean(),
        "studentized_silent": (found.studentized & ~found.warned).mean(),
        "design_t": found.design_t.mean(),
    }
    return pd.DataFrame([summary])
