import tracemalloc
from dataclasses import FrozenInstanceError
from itertools import product

import numpy as np
import pandas as pd
import pytest

from survperm import InputError, compare, permutation_test
from survperm.io import load_nhanes

pytestmark = pytest.mark.filterwarnings("ignore::survperm.UnreliableTestWarning")

DESIGN = {"weights": "w", "clusters": "c", "strata": "s"}


@pytest.fixture
def gappy(survey):
    """The outcomes miss different rows, and kind r is absent from the first two strata."""
    survey.loc[(survey.s < 2) & (survey.kind == "r"), "kind"] = "p"
    survey.loc[survey.c == 4, "x"] = np.nan
    survey.loc[::7, "y"] = np.nan
    return survey.assign(x=survey.x + (survey.kind == "q")).sample(frac=1, random_state=0)


def every_t_literally(data, outcome, pair):
    """|T| for every set of signs on the design's clusters, the unflipped first."""
    rows = data[data.kind.isin(pair) & data[outcome].notna()]
    y, g = rows[outcome], rows.kind == pair[1]
    terms = rows.w * (y - np.average(y, weights=rows.w)) * (g - np.average(g, weights=rows.w))
    strata = data.groupby("c").s.first()
    scores = terms.groupby(rows.c).sum().reindex(strata.index, fill_value=0).to_numpy()
    signed = np.array(list(product([1, -1], repeat=len(scores)))) * scores
    parts = [signed[:, strata == s] for s in strata.unique()]
    variance = sum(part.shape[1] * part.var(axis=1, ddof=1) for part in parts)
    return np.abs(signed.sum(axis=1)) / np.sqrt(variance)


@pytest.mark.parametrize("strata", ["s", "pairs"])
def test_against_enumeration(gappy, strata):
    data = gappy[gappy.c < 11].assign(pairs=lambda d: (d.c // 2).clip(0, 4))
    data = data.assign(s=data[strata])
    result = compare(data, ["y", "x"], "kind", **DESIGN)
    table = result.table
    t = np.column_stack([every_t_literally(data, y, pair) for y, *pair in table.iloc[:, :3].values])
    observed = t[0] * (1 - 1e-9)
    raw = [np.mean(t[:, t[0] <= t[0, j]].max(axis=1) >= observed[j]) for j in range(6)]
    adjusted = [max(np.compress(t[0] >= t[0, j], raw)) for j in range(6)]
    assert (result.exact, result.n_resamples) == (True, 2048)
    assert table.statistic.abs().tolist() == pytest.approx(t[0])
    assert table.pvalue.tolist() == pytest.approx((t >= observed).mean(axis=0))
    assert table.adjusted_pvalue.tolist() == pytest.approx(adjusted)
    assert adjusted != raw or strata == "pairs"  # so that the last step is put to the test
    assert result.pvalue == min(adjusted)


@pytest.mark.parametrize(
    "options", [{}, {"ranks": True}, {"covariates": "g"}, {"clusters": None}, {"strata": "c"}]
)
def test_each_row_is_the_single_test(gappy, options):
    options = DESIGN | {"subset": gappy.c != 9, "rng": 1} | options
    for row in compare(gappy, ["y", "x"], "kind", **options).table.itertuples():
        pair = (row.group_0, row.group_1)
        alone = permutation_test(
            gappy, row.outcome, "kind", levels=pair, method="signflip", **options
        )
        assert (row.estimate, row.statistic) == pytest.approx((alone.estimate, alone.statistic))
        assert (row.n_used, row.warning) == (alone.n_used, alone.warning or "")
        assert row.pvalue == pytest.approx(alone.pvalue, abs=6 * alone.monte_carlo_error + 1e-3)


def test_a_single_contrast_or_its_copy_needs_no_adjustment(gappy):
    alone = permutation_test(gappy, "y", "g", **DESIGN, method="signflip", rng=2)
    for outcomes in ("y", ["y", "y"], ["y", "copy"]):
        result = compare(gappy.assign(copy=3 - 2 * gappy.y), outcomes, "g", **DESIGN, rng=2)
        assert set(result.table.pvalue) == set(result.table.adjusted_pvalue) == {alone.pvalue}


def test_nhanes():
    design = {"weights": "WTMEC2YR", "clusters": "SDMVPSU", "strata": "SDMVSTRA"}
    table = compare(load_nhanes(), "HI_CHOL", "race", **design, n_resamples=99_999, rng=1).table
    svyglm = [0.02015754, -0.02285161, -0.00181306, -0.04300915, -0.02197060, 0.02103855]
    assert table.estimate.tolist() == pytest.approx(svyglm, abs=1e-8)
    # These three come from a separate implementation, with 199,999 draws.
    t = [2.4049, 1.8057, 0.0682, 3.8514, 0.8539, 0.9155]
    assert table.statistic.abs().tolist() == pytest.approx(t, abs=1e-4)
    for found, expected in [
        (table.pvalue, np.array([0.024, 0.083, 0.947, 0.002, 0.406, 0.378])),
        (table.adjusted_pvalue, np.array([0.096, 0.216, 0.947, 0.006, 0.550, 0.550])),
    ]:
        assert (abs(found - expected) < 0.0005 + 0.015 * np.sqrt(expected * (1 - expected))).all()


def test_the_intervals_end_at_one_value_of_t(gappy):
    table = compare(gappy, ["y", "x"], "kind", **DESIGN, levels=["p", "q"], rng=1).table
    options = {"levels": ["p", "q"], "method": "signflip", "n_resamples": 9, **DESIGN}
    t = [
        permutation_test(
            gappy.assign(z=gappy[row.outcome] - end * (gappy.kind == "q")), "z", "kind", **options
        ).statistic
        for row in table.itertuples()
        for end in (row.low, row.high)
    ]
    assert t == pytest.approx(t[0] * np.array([1, -1, 1, -1]))
    assert 2.3 < t[0] < 3  # Bonferroni's t on 12 degrees of freedom is 2.56


def test_large_effects_do_not_narrow_the_intervals(survey):
    noise = np.random.default_rng(0).normal(size=(len(survey), 10))
    outcomes = pd.DataFrame(noise + 50 * survey[["g"]].to_numpy())
    far = compare(survey.join(outcomes), range(10), "g", **DESIGN, rng=1).table
    near = compare(survey.join(pd.DataFrame(noise)), range(10), "g", **DESIGN, rng=1).table
    assert (far.high - far.low).tolist() == pytest.approx(near.high - near.low, rel=0.1)


def test_too_few_clusters_give_no_finite_interval(survey):
    result = compare(survey[survey.c < 5], "y", "g", clusters="c")
    assert result.table[["low", "high"]].values.tolist() == [[-np.inf, np.inf]]
    assert "Too few clusters (5)" in str(result)
    assert result.plot().png()


def test_a_constant_outcome_costs_the_others_nothing(survey):
    table = compare(survey.assign(k=0.1), ["y", "k"], "g", **DESIGN, rng=1).table
    assert table.adjusted_pvalue.tolist() == [table.pvalue[0], 1]
    assert table.loc[1, ["estimate", "low", "high", "statistic"]].tolist() == [0, 0, 0, 0]


@pytest.mark.parametrize(
    ("options", "pairs"),
    [
        ({}, "pq pr qr"),
        ({"levels": ["r", "p", "q"]}, "rp rq pq"),
        ({"reference": "q"}, "qp qr"),
        ({"weights": "not_q"}, "pr"),
    ],
)
def test_which_pairs_are_compared(survey, options, pairs):
    data = survey.assign(not_q=survey.kind != "q")
    table = compare(data, "y", "kind", n_resamples=9, **options).table
    assert " ".join(table.group_0 + table.group_1) == pairs


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"group": "x"}, "comparisons; the most is 500. Check that it is not an id"),
        ({"outcomes": []}, "at least one outcome"),
        ({"outcomes": ["y", "kinds"]}, "Did you mean 'kind'"),
        ({"clusters": "cc"}, "^There is no column 'cc'"),
        ({"outcomes": ["y", "no_r"]}, "In 'no_r: r minus p': .* 1 group"),
        ({"levels": ["p"]}, "two or more different"),
        ({"levels": ["p", "q", "p"]}, "two or more different"),
        ({"levels": ["p", "z"]}, "has no 'z'"),
        ({"levels": ["p", "q"], "reference": "r"}, "one of 'p', 'q', not 'r'"),
        ({"group": "one"}, "has 1 group"),
        ({"clusters": "one"}, "all in one cluster"),
        ({"n_resamples": 0}, "n_resamples"),
    ],
)
def test_refusals(survey, options, message):
    data = survey.assign(no_r=survey.y.where(survey.kind != "r"), one=1)
    with pytest.raises(InputError, match=message):
        compare(data, **{"outcomes": "y", "group": "kind"} | options)


def test_an_id_is_refused_however_short_the_table(survey):
    rows = survey.head(20).assign(id=range(20))
    with pytest.raises(InputError, match=r"20 groups in 20 rows .* looks like an id"):
        compare(rows, "y", "id", reference=0)
    assert len(compare(rows, "y", "id", levels=[0, 1, 2]).table) == 3


def test_long_names_of_groups_stay_distinct_in_the_picture(survey):
    data = survey.assign(kind="Northern " + survey.kind + " district")
    axes = compare(data, "y", "kind", n_resamples=9).plot().axes[0]
    assert axes.get_yticklabels()[0].get_text() == "Northern q district\nminus Northern p district"


def test_the_picture_gives_a_bound_for_p_where_no_draw_was_extreme():
    g = np.arange(200) % 2
    data = pd.DataFrame({"y": g + np.random.default_rng(0).normal(size=200) / 10, "g": g})
    (label,) = compare(data, "y", "g", rng=1).plot().axes[0].texts
    assert label.get_text().strip() == "p < 0.001"


def test_the_result_cannot_be_changed(survey):
    result = compare(survey, "y", "kind", n_resamples=99)
    table = result.table
    table["adjusted_pvalue"] = -1
    assert result.pvalue > 0
    with pytest.raises(FrozenInstanceError):
        result.seed = 1


def test_users_text_stays_text_and_the_picture_shows_the_table(survey):
    data = survey.assign(kind=survey.kind.map({"p": "<b>", "q": r"$\no$", "r": "_r"}))
    result = compare(data, "y", "kind", **DESIGN, rng=1)
    assert "&lt;b&gt;" in result._repr_html_()
    assert "_r minus <b>" in str(result)
    figure = result.plot()
    assert figure.png()
    assert "simultaneous" in figure.get_supxlabel()
    lines, points = figure.axes[0].collections
    assert points.get_offsets()[:, 0].tolist() == result.table.estimate.tolist()
    ends = [segment[:, 0].tolist() for segment in lines.get_segments()]
    assert ends == result.table[["low", "high"]].values.tolist()


def test_memory_does_not_follow_contrasts_times_draws_times_clusters():
    rng = np.random.default_rng(0)
    data = pd.DataFrame(rng.normal(size=(600, 40))).assign(g=rng.random(600) < 0.5)
    tracemalloc.start()
    compare(data.assign(s=data.index // 2), range(40), "g", strata="s", n_resamples=2000)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 8 * 40 * 2000 * 600 / 20
