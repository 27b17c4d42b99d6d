"""Whether the installed core is still the paper's test, and the one behind the stored studies.

The inputs are fixed, and chance is given five standard errors, so any random numbers will serve.
"""

import warnings
from collections.abc import Iterator

import numpy as np
import pandas as pd

import survperm
from survperm.core import by_hand
from survperm.paper.studies import CASES, paper_samples, paper_study, run_case, statistic_study

_ERRORS = 5  # standard errors
_N_DRAWS = 2000  # as in paper_study
_N_RERUN = 40
_RERUN = "Unequal sizes, A"  # with its effect, which studentized finds and pseudo misses

# ψ* owes about half its variance to each of the two shuffles, and p is far from 0 and 1.
_SURVEY = pd.DataFrame(
    {
        "y": [13, 10, 15, 14, 13, 13, 8, 21, 14, 17, 9, 7, 10],
        "g": [1, 1, 0, 1, 0, 0, 1, 1, 0, 1, 1, 0, 1],
        "x": [3, 1, 4, 1, 5, 2, 2, 6, 5, 3, 5, 1, 4],
        "weight": [1, 3, 2, 1, 4, 2, 1, 2, 1, 5, 1, 2, 3],
        "psu": list("aaaabbbcccddd"),
    }
)


def faults_in_the_code(seed: int) -> tuple[str, ...]:
    """A sentence for each disagreement."""
    rng = np.random.default_rng(seed)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", survperm.UnreliableTestWarning)
        return (*_against_by_hand(rng), *_against_stored_samples(rng), *_against_stored_rates())


def _test(
    rows: pd.DataFrame, method: str, covariates: list[str], draws: int, rng: np.random.Generator
) -> survperm.PermutationResult:
    design: dict = {"weights": "weight", "clusters": "psu", "covariates": covariates}
    return survperm.permutation_test(
        rows, "y", "g", **design, method=method, n_resamples=draws, rng=rng
    )


def _differ(first: float, n_first: int, second: float, n_second: int) -> bool:
    """For two shares, on the scale on which their errors do not depend on their size."""
    angles = 2 * np.arcsin(np.sqrt([first, second]))
    return bool(np.ptp(angles) > _ERRORS * np.sqrt(1 / n_first + 1 / n_second))


def _against_by_hand(rng: np.random.Generator) -> Iterator[str]:
    y, g, x, w, cluster = (_SURVEY[name].to_numpy() for name in _SURVEY)
    x = np.column_stack([np.ones(len(x)), x])
    psi, draws, p = by_hand.pseudo_permutation_test(y, g, x, w, cluster, _N_DRAWS, rng)
    # The core lists the 2,592 arrangements if it may, and draws them with other code if not.
    listed, drawn = (_test(_SURVEY, "pseudo", ["x"], m, rng) for m in (9999, _N_DRAWS))
    if not np.isclose(listed.statistic, psi):
        yield f"The statistic is {listed.statistic:.4g}, where by_hand.py has {psi:.4g}."
    for kind, result in {"listed": listed, "drawn": drawn}.items():
        spread = result.null_distribution.std()
        if abs(spread / draws.std() - 1) > _ERRORS / np.sqrt(_N_DRAWS):
            yield f"The {kind} shuffles have s.d. {spread:.3g}; by_hand.py has {draws.std():.3g}."
        if _differ(result.pvalue, _N_DRAWS, p, _N_DRAWS):
            yield f"The {kind} shuffles give p = {result.pvalue:.2f}; by_hand.py gives {p:.2f}."


def _against_stored_samples(rng: np.random.Generator) -> Iterator[str]:
    samples = paper_samples().astype({"quarter": "category"})
    stored = paper_study().query("sample in @samples['sample'] and method != 'cluster_t'")
    by_sample, wrong = samples.groupby(["scenario", "sample"]), 0
    for old in stored.to_dict("records"):
        rows = by_sample.get_group((old["scenario"], old["sample"]))
        new = _test(rows, old["method"], ["quarter"] if rows.quarter.count() else [], _N_DRAWS, rng)
        # The stored rows keep six digits.
        has_moved = abs(new.statistic - old["statistic"]) > 1e-3 * new.null_distribution.std()
        wrong += has_moved or _differ(new.pvalue, _N_DRAWS, old["pvalue"], _N_DRAWS)
    if wrong:
        yield f"{wrong} of {len(stored)} tests from paper_study do not give their stored results."


def _against_stored_rates() -> Iterator[str]:
    delta = CASES[_RERUN].delta
    stored = statistic_study().set_index(["scenario", "delta", "method"]).sort_index()
    for new in run_case(_RERUN, delta, n_samples=_N_RERUN, workers=1).to_dict("records"):
        old = stored.loc[_RERUN, delta, new["method"]]
        if _differ(new["rate"], _N_RERUN, old.rate, old.n_samples):
            yield (
                f"With unequal clusters {new['method']} has power {new['rate']:.2f}; "
                f"statistic_study has {old.rate:.2f}."
            )
