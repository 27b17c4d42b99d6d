"""Size, power, warnings and coverage of every method, within the paper's designs and beyond."""

import warnings
from collections.abc import Sequence
from functools import partial

import numpy as np
import pandas as pd

from survperm import UnreliableTestWarning, permutation_test
from survperm.paper.studies._settings import SETTINGS, Setting
from survperm.paper.studies._simulations import FEWER_DRAWS, N_SAMPLES
from survperm.paper.studies._stored import no_bar, read, stack, stream
from survperm.simulation import _DESIGN_COLUMNS, run_study, summarise

_INTERVAL_METHODS = ("iid", "pseudo", "studentized", "signflip", "adaptive")
_INTERVAL_SETTINGS = (
    "Label B",
    "Unequal sizes, A",
    "Covariate tied to the group",
    "20 clusters, C",
)
_INTERVAL_SAMPLES = 300


def limits_study(recompute: bool = False) -> pd.DataFrame:
    """Rejection rates at 0.05 of seven tests on many kinds of sample: 2,000 samples, 399 draws.

    Parameters
    ----------
    recompute : bool
        Rerun the study from its seed, on every core, instead of reading the stored copy.

    Returns
    -------
    pandas.DataFrame
        One row for each scenario, delta and method. family is "paper" for samples from the
        paper's population and "beyond" for the rest. null_holds says whether that method's
        null is true, so whether rate (with its interval, low to high) is size or power.
        warned is the share of samples with a warning, and coverage the share whose 95%
        interval holds delta, the true difference in means. "peak" has rows only where the
        clusters are unequal in size: elsewhere it is "pseudo".

    Examples
    --------
    >>> limits_study().method.unique().tolist()
    ['iid', 'pseudo', 'studentized', 'signflip', 'adaptive', 'design_t', 'peak']
    """
    return stack(run_setting, list(SETTINGS.values())) if recompute else read("limits_study")


def interval_study(recompute: bool = False) -> pd.DataFrame:
    """Coverage measured on real 95% intervals: 300 samples in each of four scenarios.

    Parameters
    ----------
    recompute : bool
        Rerun the study from its seed instead of reading the stored copy.

    Returns
    -------
    pandas.DataFrame
        The columns scenario, delta, method, n_samples, coverage, bounded (the share of
        intervals with two finite ends), median_width, and agreement: the share of samples in
        which the interval holds delta exactly when the test on y - delta g does not reject.

    Examples
    --------
    >>> interval_study().n_samples.unique().tolist()
    [300]
    """
    if not recompute:
        return read("interval_study")
    parts = [(SETTINGS[name], m) for name in _INTERVAL_SETTINGS for m in _INTERVAL_METHODS]
    return stack(lambda part: run_intervals(*part), parts)


def run_setting(
    setting: Setting, methods: Sequence[str] = (), workers: int | None = None
) -> pd.DataFrame:
    methods = methods or setting.methods

    def rates(delta: float) -> pd.DataFrame:
        study = run_study(
            None,
            lambda _, rng: setting.draw(delta, rng),
            methods,
            n_samples=N_SAMPLES,
            n_resamples=FEWER_DRAWS,
            covariates=setting.covariates,
            rng=stream("limits_study", setting.name),
            workers=workers,
            progress=no_bar,
        )
        holds = [setting.null_holds(method, delta) for method in methods]
        about = {"family": setting.family, "scenario": setting.name, "delta": delta}
        summary = summarise(study).drop(columns=["alpha", "n_untested"])
        return pd.DataFrame(about | {"null_holds": holds}).join(summary)

    tables = [rates(delta) for delta in sorted({0.0, setting.delta})]
    # Both runs share their random numbers, so y - δ g is the sample with no effect, and the
    # interval holds δ exactly when the test on that sample does not reject.
    return pd.concat([table.assign(coverage=1 - tables[0].rate) for table in tables])


def run_intervals(setting: Setting, method: str) -> pd.DataFrame:
    rng, delta, rows = stream("interval_study", setting.name), setting.delta, []
    test = partial(
        permutation_test,
        outcome="y",
        group="g",
        method=method,
        n_resamples=FEWER_DRAWS,
        covariates=setting.covariates,
        **_DESIGN_COLUMNS,
    )
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", UnreliableTestWarning)
        for _ in range(_INTERVAL_SAMPLES):
            sample = setting.draw(delta, rng)
            seed = int(rng.integers(2**32))
            interval = test(data=sample, rng=seed).confidence_interval(0.95)
            shifted = test(data=sample.assign(y=sample.y - delta * sample.g), rng=seed)
            rows.append((interval.low, interval.high, shifted.pvalue))
    low, high, pvalue = np.transpose(rows)
    covered = (low <= delta) & (delta <= high)
    summary = {
        "scenario": setting.name,
        "delta": delta,
        "method": method,
        "n_samples": len(rows),
        "coverage": covered.mean(),
        "bounded": np.isfinite(high - low).mean(),
        "median_width": np.median(high - low),
        "agreement": np.mean(covered == (pvalue > 0.05)),
    }
    return pd.DataFrame([summary])
