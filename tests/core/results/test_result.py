import os
import pickle
import subprocess
import sys
from dataclasses import FrozenInstanceError

import numpy as np
import pandas as pd
import pytest

from survperm import compare, permutation_test
from survperm.core.methods import _draws
from survperm.io import load_nhanes


def test_a_result_cannot_be_changed_but_can_be_stored(tiny):
    result = permutation_test(tiny, "y", "g", clusters="c")
    with pytest.raises(FrozenInstanceError):
        result.pvalue = 0
    with pytest.raises(ValueError, match="read-only"):
        result.null_distribution[0] = 0
    assert str(pickle.loads(pickle.dumps(result))) == str(result)


@pytest.mark.filterwarnings("ignore::survperm.UnreliableTestWarning")
@pytest.mark.parametrize("rng", [None, np.random.default_rng(0)])
def test_the_reported_seed_repeats_the_run(survey, method, rng):
    options = {"clusters": "c", "method": method, "n_resamples": 99}
    first = permutation_test(survey, "y", "g", **options, rng=rng)
    again = permutation_test(survey, "y", "g", **options, rng=first.seed)
    assert (first.null_distribution == again.null_distribution).all()


def test_labels_stay_text(tiny):
    data = tiny.assign(g=np.where(tiny.g, "<b>x</b>", "$5 to $10")).rename(columns={"y": "<i>"})
    result = permutation_test(data, "<i>", "g", method="iid")
    html = result._repr_html_()
    assert "&lt;b&gt;x&lt;/b&gt;" in html
    assert "<i>" not in html
    assert "$5" not in html
    assert "'$5 to $10'" in str(result)


def test_the_plot_shows_every_draw_and_the_statistic(tiny):
    result = permutation_test(tiny, "y", "g", weights="w", clusters="c")
    (axes,) = result.plot().axes
    assert axes.patches[0].get_data().values.sum() == 108
    assert axes.lines[0].get_xdata()[0] == result.statistic


def python(code, **environment):
    command = [sys.executable, "-c", code]
    return subprocess.check_output(command, env=os.environ | environment, text=True)


def test_importing_the_package_loads_no_graphics():
    loaded = python("import survperm, sys; print(*sys.modules)").split()
    assert not {"matplotlib", "ipywidgets"} & set(loaded)


def test_the_number_of_threads_does_not_change_the_answer():
    code = """
import survperm, survperm.io
for method in ("pseudo", "adaptive"):
    result = survperm.permutation_test(
        survperm.io.load_nhanes(), "HI_CHOL", "RIAGENDR", weights="WTMEC2YR", clusters="SDMVPSU",
        strata="SDMVSTRA", covariates=["agecat"], method=method, n_resamples=999, rng=1)
    print(result.pvalue, f"{result.null_distribution.std():.9g}")
"""
    assert python(code, OPENBLAS_NUM_THREADS="1") == python(code, OPENBLAS_NUM_THREADS="2")


def test_an_interrupt_stops_the_draws_and_closes_the_bar(monkeypatch):
    class Bar:
        done, closed = 0, False

        def __enter__(self):
            return self

        def __exit__(self, *error):
            self.closed = True

        def update(self, n):
            self.done += n

    bar = Bar()
    monkeypatch.setattr(_draws, "progress_bar", lambda *_: bar)

    def draw(m):
        if bar.done:
            raise KeyboardInterrupt
        return np.zeros(m)

    with pytest.raises(KeyboardInterrupt):
        _draws.collect(draw, 10_000)
    assert bar.closed
    assert 0 < bar.done < 10_000


def lines(result):
    return dict(result._printout().lines)


def test_the_printout_gives_r_s_errors_to_matching_decimals():
    design = {"weights": "WTMEC2YR", "clusters": "SDMVPSU", "strata": "SDMVSTRA", "n_resamples": 9}
    shown = lines(permutation_test(load_nhanes(), "HI_CHOL", "RIAGENDR", **design))
    assert shown["Difference"].startswith("0.02235 (standard error 0.00748)")
    assert ": mean 0.10072 (standard error 0.00683)" in shown["Group 0"]
    given = permutation_test(load_nhanes(), "HI_CHOL", "RIAGENDR", **design, covariates=["agecat"])
    assert "unadjusted mean 0.12307 (standard error 0.00646)" in lines(given)["Group 1"]


@pytest.mark.parametrize(("draws", "words"), [(9999, "< 0.001"), (999, "< 0.002"), (9, "0.1")])
def test_with_no_extreme_draw_p_is_a_bound(draws, words):
    data = pd.DataFrame({"y": range(60), "g": np.arange(60) // 30})
    result = permutation_test(data, "y", "g", method="iid", n_resamples=draws, rng=1)
    assert lines(result)["p-value"] == f"{words} (two-sided)"


def test_an_exact_p_is_never_a_bound():
    data = pd.DataFrame({"y": range(14), "g": np.arange(14) // 7})
    result = permutation_test(data, "y", "g", method="iid", alternative="greater")
    assert lines(result)["p-value"] == f"{1 / 3432:.4g} (greater; exact)"


def test_an_unclustered_survey_is_not_described_in_clusters():
    data = pd.DataFrame({"y": [*range(9), np.nan], "g": np.arange(10) % 2})
    assert "cluster" not in str(permutation_test(data, "y", "g", method="signflip"))
    assert "cluster" not in str(compare(data, "y", "g"))
