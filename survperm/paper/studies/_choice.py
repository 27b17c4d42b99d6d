"""Which test to recommend: `studentized`, `signflip` and the design-based t on the same samples.

These are the kinds of sample that `limits_study` and `signflip_study` lack.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import product

import numpy as np
import pandas as pd

from survperm.core import Sample, resolve_seed
from survperm.io.datasets import load_nhanes
from survperm.paper.studies._school_samples import RIVALS, Design, rejections, samples, schools
from survperm.paper.studies._stored import read, stack, stream

N_SAMPLES = 1000
_SHARES = {"a twentieth": 0.05, "a tenth": 0.1, "by person": 0.5}  # of rows in a made-up group 1


@dataclass(frozen=True)
class Scenario:
    kind: str
    outcome: str  # an expression in the population's columns
    group: str  # how a made-up group is dealt, or an expression for a real one
    design: Design
    covariate: str = "none"  # or "strata", or a column
    effect: float = 0.4  # in standard deviations, for power


def scenarios() -> list[Scenario]:
    made_up = list(product(("score", "enrolment"), ("by person", "by cluster")))
    unequal = [Design("equal", 20, None), Design("equal", 40, None), Design("by root size", 40, 10)]
    real = product(("score", "enrolment"), ("level == 'E'", "english_learners > 40"), (20, 40))
    rare = ("HI_CHOL", "score > 850", "enrolment * (score > 850)", "(score > 850) + meals / 1000")
    return [
        *(Scenario("unequal clusters", *pair, design) for pair in made_up for design in unequal),
        *(
            Scenario("4 to 10 clusters", *pair, Design("by size", count, 10), effect=0.8)
            for pair, count in product(made_up, (4, 6, 8, 10))
        ),
        *(
            Scenario("strata of two", *pair, Design("by size", 30, 10, paired=True), covariate)
            for pair, covariate in product(made_up, ("none", "strata"))
        ),
        *(
            Scenario("covariates", outcome, group, Design("by size", count, 10), "meals")
            for outcome, group, count in real
        ),
        *(
            Scenario("rare outcome", outcome, group, Design("by size", 30, 10), effect=0)
            for outcome, group in product(rare, ("a twentieth", "a tenth"))
        ),
    ]


def choice_study(recompute: bool = False) -> pd.DataFrame:
    """Size and power at 0.05 of three tests on samples of real populations: 1,000 of each kind.

    The population is California's schools, or for HI_CHOL the people in NHANES. Groups are made
    up, or else shifted until they do not differ given the covariate.

    Parameters
    ----------
    recompute : bool
        Rerun the study from its seed instead of reading the stored copy.

    Returns
    -------
    pandas.DataFrame
        One row for each scenario and method. size is the share of samples rejected under the null,
        warned the share with the warning of `studentized` and `signflip`, and silent the share
        rejected with none. power is the share rejected once group 1 gains effect standard
        deviations, and is missing for rare outcomes.

    Examples
    --------
    >>> choice_study().method.unique().tolist()
    ['studentized', 'signflip', 'design_t']
    """
    return stack(run_choice, scenarios()) if recompute else read("choice_study")


def run_choice(scenario: Scenario) -> pd.DataFrame:
    about = vars(scenario) | {"design": str(scenario.design)}
    rng, rows = stream("choice_study", *about.values()), []
    for sample, spread in _samples(scenario, rng):
        shifts = [0, scenario.effect * spread] if scenario.effect else [0]
        rows.append(rejections(sample, resolve_seed(rng), shifts))
    rejected, warned = (np.array(each) for each in zip(*rows, strict=True))
    figures = {
        "method": RIVALS,
        "n_samples": len(rows),
        "size": rejected[..., 0].mean(axis=0),
        "warned": warned.mean(),
        "silent": (rejected[..., 0] & ~warned[:, None]).mean(axis=0),
        "power": rejected[..., -1].mean(axis=0) if scenario.effect else np.nan,
    }
    return pd.DataFrame(about | figures)


def _samples(scenario: Scenario, rng: np.random.Generator) -> Iterator[tuple[Sample, float]]:
    """Those that hold both groups, each with the population's standard deviation."""
    units, design = _population(scenario.outcome), scenario.design
    sizes = units.groupby("district", sort=False).size().to_numpy()
    y, x = units.eval(scenario.outcome).to_numpy(float), np.ones((len(units), 1))

    def made_up(cluster: np.ndarray) -> np.ndarray:
        if scenario.group == "by cluster":
            return rng.permutation(design.districts)[cluster] % 2 == 1
        return rng.random(len(cluster)) < _SHARES[scenario.group]

    if is_real := scenario.covariate in units:
        g = units.eval(scenario.group).to_numpy()
        x = np.column_stack([x, units[scenario.covariate]])
        y = y - g * np.linalg.lstsq(np.column_stack([x, g]), y)[0][-1]
    for sample in samples(y, g if is_real else made_up, design, N_SAMPLES, rng, x, sizes):
        if scenario.covariate == "strata":
            sample = replace(sample, x=np.eye(design.districts // 2)[sample.cluster // 2])
        yield sample, float(y.std())


def _population(outcome: str) -> pd.DataFrame:
    """Cluster by cluster. Districts run from the least poor to the poorest, as strata need."""
    if outcome == "HI_CHOL":
        people = load_nhanes().dropna().eval("district = 10 * SDMVSTRA + SDMVPSU")
        return pd.DataFrame(people).sort_values("district", kind="stable")
    poverty = schools().groupby("district").meals.transform("mean")
    return schools().iloc[np.argsort(poverty.to_numpy(), kind="stable")]
