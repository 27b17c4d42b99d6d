"""The surveys and figures that the slides quote. The seeds of the examples are the lessons'."""

import warnings
from functools import cache

import numpy as np
import pandas as pd
from scipy.special import stdtr

import survperm
from survperm import course, io, paper

SURVEYS = 1000  # behind each rate
FAMILIES = 200  # surveys behind the rates for many comparisons, which cost more
SHUFFLES = 199  # for each survey
LEVEL = 0.05
EFFECT = 50
EFFECT_VARIES_BY = 80
HEAVY = 5  # the weight of group 0, where the groups' weights differ
LOW_SCORE = 450
SEED = 2000
_WHOLE = {"districts": 40, "whole": True, "dealt": "person"}
_KINDS: dict[str, dict] = {
    "cluster": {},  # the very surveys whose false alarms lesson 00 counts
    "leaning": {"dealt": "leaning"},
    "person": {"dealt": "person"},
    "unequal": _WHOLE | {"effect": EFFECT},
    "heavy": {"dealt": "person", "effect": EFFECT},
    "varying": {"dealt": "person", "effect_sd": EFFECT_VARIES_BY},
    "giant": _WHOLE,
    "rare": {},
}


def test(survey: pd.DataFrame, method: str, shuffles: int = 999) -> survperm.PermutationResult:
    options = {"clusters": "district", "method": method, "n_resamples": shuffles, "rng": 0}
    if "weight" in survey and survey.weight.nunique() > 1:
        options["weights"] = "weight"
    with warnings.catch_warnings(action="ignore", category=survperm.UnreliableTestWarning):
        return survperm.permutation_test(survey, "score", "programme", **options)


def opening_survey() -> pd.DataFrame:
    return course.school_survey(rng=27)


def one_district() -> pd.DataFrame:
    """Twelve schools, six of them drawn from a hat for a programme that works."""
    schools = io.load_schools().query("district == 797")
    programme = np.random.default_rng(7).permutation([0, 1] * 6)
    return schools.assign(programme=programme, score=schools.score + EFFECT * programme)


def three_districts() -> pd.DataFrame:
    return course.school_survey(dealt="leaning", districts=3, rng=13).groupby("district").head(4)


def whole_districts() -> pd.DataFrame:
    return course.school_survey(**_KINDS["unequal"], rng=13)


def large_districts() -> pd.DataFrame:
    """The schools that `school_survey` draws from, each with its district's mean."""
    schools = io.load_schools()
    scores = schools.groupby("district").score
    return schools.assign(bar=scores.transform("mean"))[scores.transform("size") >= 10]


def state_mean() -> float:
    return io.load_schools().score.mean()


def clustering() -> float:
    schools = large_districts()
    return schools.bar.var() / schools.score.var()


@cache
def surveys(kind: str) -> list[pd.DataFrame]:
    """Many fresh surveys of one kind. Every test meets the same ones."""
    drawn = [course.school_survey(**_KINDS[kind], rng=100 + i) for i in range(SURVEYS)]
    if kind == "heavy":
        drawn = [each.assign(weight=np.where(each.programme, 1, HEAVY)) for each in drawn]
    elif kind == "giant":
        drawn = _levelled(drawn, io.load_schools(), "enrolment", "meals > 75")
    elif kind == "rare":
        drawn = _levelled(drawn, large_districts(), f"score < {LOW_SCORE}", "level == 'H'")
    return [each[["score", "programme", "district", "weight"]] for each in drawn]


def _levelled(
    drawn: list[pd.DataFrame], population: pd.DataFrame, outcome: str, group: str
) -> list[pd.DataFrame]:
    """The surveys with real groups, and with the population's true difference taken off group 1."""

    def columns(schools: pd.DataFrame) -> tuple[pd.Series, pd.Series]:
        return schools.eval(outcome).astype(float), schools.eval(group).astype(int)

    y, g = columns(population)
    difference = y[g == 1].mean() - y[g == 0].mean()
    return [
        survey.assign(score=y - difference * g, programme=g)
        for survey, (y, g) in zip(drawn, map(columns, drawn), strict=True)
    ]


@cache
def _study(method: str, kind: str) -> pd.DataFrame:
    tests = enumerate(test(survey, method, SHUFFLES) for survey in surveys(kind))
    rows = [
        (each.pvalue, each.estimate, each.statistic, each.null_distribution[i % SHUFFLES])
        for i, each in tests
    ]
    return pd.DataFrame(rows, columns=["pvalue", "difference", "statistic", "one_shuffle"])


def study(method: str, kind: str = "cluster") -> pd.DataFrame:
    """A row for each survey."""
    return _study(method, kind)


def rate(method: str, kind: str = "cluster") -> float:
    return float((study(method, kind).pvalue <= LEVEL).mean())


def _votes(y: pd.Series, g: pd.Series, w: pd.Series, clusters: list[pd.Series]) -> pd.Series:
    terms = w * (y - np.average(y, weights=w)) * (g - np.average(g, weights=w))
    return terms.groupby(clusters, observed=True).sum()


def idle_votes() -> pd.Series:
    """The districts' votes on a programme that does nothing, with every weight 1."""
    return pd.concat(
        _votes(s.score, s.programme, s.weight / s.weight.mean(), [s.district])
        for s in surveys("person")
    )


@cache
def strata() -> pd.DataFrame:
    """The poorest schools and the rest: how many there are, and the weight of each of 100."""
    sizes = _stratified().groupby("stratum").size()
    return pd.DataFrame({"schools": sizes, "weight": sizes / 100})


@cache
def stratified_means() -> pd.DataFrame:
    """The plain and the weighted mean score of surveys with 100 schools from each stratum."""
    rng = np.random.default_rng(SEED)
    scores = _stratified().groupby("stratum").score
    means = [
        [rng.choice(rows, 100, replace=False).mean() for _ in range(SURVEYS)] for _, rows in scores
    ]
    weighted = np.average(means, axis=0, weights=strata().weight)
    return pd.DataFrame({"plain": np.mean(means, axis=0), "weighted": weighted})


def four_schools() -> pd.DataFrame:
    """Two schools from each stratum, drawn until a class can check the sums in whole numbers."""
    rng, schools = np.random.default_rng(SEED), _stratified()
    by_stratum = schools.assign(weight=schools.stratum.map(strata().weight).round()).groupby(
        "stratum"
    )
    while True:
        four = by_stratum.sample(2, random_state=rng).assign(programme=[1, 0, 1, 0])
        if four.score @ four.weight % four.weight.sum() == 0:
            return four.assign(eta=survperm.weighted_residuals(four, "score", weights="weight"))


def _stratified() -> pd.DataFrame:
    schools = io.load_schools()
    return schools.assign(stratum=np.where(schools.meals > 75, "poorest", "rest"))


@cache
def beside_the_oracle(size: int) -> pd.DataFrame:
    """ψ* from bars and stalks, and from the true effects and errors, under the same moves."""
    rng = np.random.default_rng(SEED)
    cluster = np.repeat(range(20), size)
    effects, leaning = rng.normal(size=20), rng.random(20)
    errors, in_group = rng.normal(size=20 * size), rng.random(20 * size) < leaning[cluster]
    pairs = []
    for _ in range(300):
        moves = survperm.pseudo_values(effects[cluster] + errors, cluster, rng=rng)
        truly = effects[moves.cluster_order][cluster] + errors[moves.row_order]
        pairs.append((moves.values[in_group].sum(), truly[in_group].sum()))
    return pd.DataFrame(pairs, columns=["ours", "oracle"])


@cache
def paper_rate(method: str, kind: str) -> float:
    """From the stored run of the paper's study, with the groups dealt by cluster."""
    study = paper.paper_study()
    rows = study[(study.scenario == f"clusters_C_{kind}") & (study.method == method)]
    return float((rows.pvalue <= LEVEL).mean())


def stored_false_alarms(method: str, scenario: str) -> float:
    rows = paper.limits_study().query("null_holds").set_index(["method", "scenario"])
    return float(rows.rate[method, scenario])


@cache
def table_one() -> pd.DataFrame:
    return paper.table1(source="totals")


def ce_cluster_sizes() -> pd.Series:
    return io.load_ce_totals().query("outcome == 'family_size'").groupby("cluster").n.sum()


@cache
def any_false_alarm() -> pd.Series:
    """The share of surveys in which any of twenty idle comparisons is a finding: lesson 12's."""
    smallest = []
    for seed in range(FAMILIES):
        rng = np.random.default_rng(seed)
        survey = course.school_survey(districts=40, rng=rng)
        survey["version"] = rng.integers(5, size=len(survey))
        options = {"clusters": "district", "n_resamples": SHUFFLES, "rng": 1}
        with warnings.catch_warnings(action="ignore", category=survperm.UnreliableTestWarning):
            result = survperm.compare(survey, ["score", "english_learners"], "version", **options)
        smallest.append(result.table[["pvalue", "adjusted_pvalue"]].min())
    return (pd.DataFrame(smallest) <= LEVEL).mean()


@cache
def cholesterol(method: str = "studentized") -> survperm.PermutationResult:
    design = {"weights": "WTMEC2YR", "clusters": "SDMVPSU", "strata": "SDMVSTRA"}
    with warnings.catch_warnings(action="ignore", category=survperm.UnreliableTestWarning):
        return survperm.permutation_test(
            io.load_nhanes(), "HI_CHOL", "RIAGENDR", **design, method=method, rng=1
        )


def cholesterol_by_t() -> float:
    """The p-value of the design-based t-test."""
    result = cholesterol()
    return 2 * stdtr(result.degrees_of_freedom, -abs(result.estimate / result.standard_error))


def two_strata() -> pd.DataFrame:
    """Lesson 13's four votes of NHANES, in thousands, with a row for each stratum."""
    people = io.load_nhanes().dropna()
    clusters = [people.SDMVSTRA, people.SDMVPSU]
    votes = _votes(people.HI_CHOL, people.RIAGENDR == 2, people.WTMEC2YR, clusters)
    return (votes / 1000).round().iloc[4:8].unstack().dropna(axis=1)
