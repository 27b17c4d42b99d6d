"""The running example, and the lessons' explanations of it that no cell of theirs tests."""

import numpy as np
import pytest

from survperm import InputError, permutation_test
from survperm.course import school_survey
from survperm.io import load_schools

pytestmark = pytest.mark.filterwarnings("ignore::survperm.UnreliableTestWarning")


def rate(surveys, method):
    options = {"clusters": "district", "method": method, "n_resamples": 99}
    tests = (permutation_test(s, "score", "programme", **options, rng=i) for i, s in surveys)
    return np.mean([test.pvalue <= 0.05 for test in tests])


def many(count=200, **options):
    return [(seed, school_survey(**options, rng=10_000 + seed)) for seed in range(count)]


def test_the_schools_are_real_and_only_the_programme_is_made_up():
    plain, helped = (school_survey(dealt="leaning", effect=effect, rng=1) for effect in (0, 50))
    assert (helped.score - plain.score).tolist() == (50 * plain.programme).tolist()
    rows = plain.assign(district=plain.district.str.extract(r"(\d+)")[0].astype(int))
    assert len(rows.merge(load_schools().drop_duplicates())) == 200
    assert plain.district.value_counts().tolist() == [10] * 20


def test_a_district_drawn_very_often_gets_a_name_each_time():
    assert school_survey(districts=700, rng=1).district.nunique() == 700


def test_equal_weights_give_the_populations_mean():
    schools = load_schools()
    large = schools[schools.groupby("district").score.transform("size") >= 10]
    surveys = [survey for _, survey in many(400)]
    assert surveys[0].weight.sum() == pytest.approx(len(large))
    # Drawn with equal chances, the districts would average 672 and not 654.
    assert np.mean([s.score.mean() for s in surveys]) == pytest.approx(large.score.mean(), abs=4)


def test_the_ordinary_test_raises_four_false_alarms_in_ten_and_fewer_in_smaller_clusters():
    surveys = many()
    assert rate(surveys, "iid") == pytest.approx(0.41, abs=0.1)
    assert rate([(i, s.groupby("district").head(3)) for i, s in surveys], "iid") < 0.25


@pytest.mark.parametrize(
    ("options", "cause"),
    [({"dealt": "D"}, "dealing"), ({"districts": 1}, "from 2"), ({"effect": "50"}, "points")],
)
def test_bad_input_is_named(options, cause):
    with pytest.raises(InputError, match=cause):
        school_survey(**options)


def test_an_effect_that_varies_goes_one_way_in_each_district():
    plain, varied = (school_survey(dealt="person", effect_sd=sd, rng=1) for sd in (0, 80))
    change = (varied.score - plain.score)[plain.programme == 1]
    assert set(change) == {-80, 80}
    assert change.groupby(plain.district).nunique().max() == 1
    assert varied[varied.programme == 0].equals(plain[plain.programme == 0])
