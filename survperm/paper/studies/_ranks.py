"""The size and power of a test of ranks on California's schools, beside the test of means."""

from dataclasses import replace
from itertools import product

import numpy as np
import pandas as pd

from survperm.core import ranked, resolve_seed
from survperm.paper.studies._school_samples import (
    Design,
    rejections,
    samples,
    values,
    with_equal_means,
)
from survperm.paper.studies._stored import read, stack, stream

N_SAMPLES = 1000
DESIGN = Design("by size", 40, 10)
EFFECT = 0.3  # standard deviations
OUTCOMES = ("score", "enrolment", "english_learners", "meals // 21")  # the last: five steps
MADE_UP = "dealt by district"
GROUPS = (MADE_UP, "level == 'M'", "level == 'H'", "meals > 75")
# A shift cannot make the five steps even between real groups, as it would break their ties.
PAIRS = [pair for pair in product(OUTCOMES, GROUPS) if pair[1] == MADE_UP or "//" not in pair[0]]


def ranks_study(recompute: bool = False) -> pd.DataFrame:
    """Rejection rates at 0.05 of `signflip` on means and on ranks, each under its own null.

    A sample is 40 districts drawn by size, and ten schools from each. A real group is shifted
    until the means are equal, or until a member of either group is as likely to be the higher.
    The groups still differ in shape and spread.

    Parameters
    ----------
    recompute : bool
        Rerun the study from its seed instead of reading the stored copy.

    Returns
    -------
    pandas.DataFrame
        One row for each outcome, group and test. size is the share rejected under the null, and
        silent that share with no warning. power is the share rejected once group 1 gains 0.3
        standard deviations.

    Examples
    --------
    >>> ranks_study().test.unique().tolist()
    ['means', 'ranks']
    """
    if not recompute:
        return read("ranks_study")
    parts = [(*pair, test) for pair in PAIRS for test in ("means", "ranks")]
    return stack(lambda part: run_ranks(*part), parts)


def run_ranks(outcome: str, group: str, test: str) -> pd.DataFrame:
    y, g = values(outcome), None if group == MADE_UP else values(group) > 0
    if g is not None:
        y = with_equal_means(y, g) if test == "means" else _with_even_chances(y, g)
    rng, gain, rows = stream("ranks_study", outcome, group), EFFECT * y.std(), []

    def by_coin(cluster: np.ndarray) -> np.ndarray:
        return (rng.random(DESIGN.districts) < 0.5)[cluster]

    for sample in samples(y, by_coin if g is None else g, DESIGN, N_SAMPLES, rng):
        # An answer on a scale cannot gain a part of a step, so a share of the answers gain one.
        step = rng.random(len(sample.y)) < gain if "//" in outcome else gain
        both = [sample, replace(sample, y=sample.y + step * sample.g)]
        (alarm, warned), (found, _) = (
            rejections(each, resolve_seed(rng), methods=["signflip"])
            for each in (map(ranked, both) if test == "ranks" else both)
        )
        rows.append((alarm.item(), alarm.item() and not warned, found.item()))
    rates = dict(zip(("size", "silent", "power"), np.mean(rows, axis=0), strict=True))
    about = {"outcome": outcome, "group": group, "test": test, "n_samples": len(rows)}
    return pd.DataFrame([about | rates])


def _with_even_chances(y: np.ndarray, g: np.ndarray) -> np.ndarray:
    """Take from group 1 the median of all differences between its members and group 0's."""
    return y - g * np.median(np.subtract.outer(y[g], y[~g]))
