"""Outcomes that are words."""

import numpy as np
import pandas as pd
import pytest

from survperm import InputError, compare, permutation_test
from survperm.io import load_nhanes

pytestmark = pytest.mark.filterwarnings("ignore::survperm.UnreliableTestWarning")


def frame(answers, dtype=object):
    return pd.DataFrame({"y": pd.Series(answers, dtype=dtype), "g": np.arange(len(answers)) % 2})


@pytest.mark.parametrize("dtype", [object, "string", "category"])
@pytest.mark.parametrize(
    ("yes", "no"),
    [("Yes", "No"), ("ja", "NEIN "), ("1. Yes", "2. No"), ("Yes, often", "No, never")],
)
def test_yes_counts_as_one(yes, no, dtype):
    data = frame([yes, yes, no, yes, no, yes, no, no, None], dtype)
    result = permutation_test(data, "y", "g")
    assert (result.means, result.left_out) == ((0.25, 0.75), {"missing y": 1})
    assert result.notes[-1].facts == {"ones": [yes]}
    (row,) = compare(data, "y", "g").table.to_dict("records")
    assert (row["outcome"], row["estimate"]) == (f"y = {yes}", pytest.approx(0.5))


def test_a_third_answer_is_refused_by_one_test_and_is_a_kind_to_compare():
    data = frame(["Yes", "No", "Maybe", "No", "Yes", "Yes", "No", "Yes"])
    with pytest.raises(InputError, match="`compare`"):
        permutation_test(data, "y", "g")
    before = data.copy()
    table = compare(data, "y", "g").table
    assert table.outcome.tolist() == ["y = Maybe", "y = No", "y = Yes"]
    assert table.estimate.tolist() == pytest.approx([-0.25, 0.25, 0])
    pd.testing.assert_frame_equal(data, before)


def test_shares_agree_with_r_and_with_indicators_made_by_hand():
    people = load_nhanes()
    design = {"weights": "WTMEC2YR", "clusters": "SDMVPSU", "strata": "SDMVSTRA", "rng": 1}
    result = compare(people.astype({"race": "category"}), "race", "RIAGENDR", **design)
    men = np.array([0.1584494, 0.6618700, 0.1114936, 0.0681870])
    women = np.array([0.1430263, 0.6531938, 0.1268945, 0.0768854])
    assert result.table.estimate.tolist() == pytest.approx(women - men, abs=2e-7)
    made = {f"race = {code}": people.race == code for code in (1, 2, 3, 4)}
    by_hand = compare(people.assign(**made), list(made), "RIAGENDR", **design)
    pd.testing.assert_frame_equal(result.table, by_hand.table)
    assert "difference in shares" in str(result)


def test_two_answers_need_one_row_and_rows_left_out_add_none():
    data = frame(["Own", "Rent", "Rent", "Rent", "Own", "Own", "Squat"])
    assert compare(data, "y", "g", subset=data.index < 6).table.outcome.tolist() == ["y = Rent"]


def test_numbers_as_text_are_still_averaged_and_a_slip_is_still_refused():
    assert compare(frame(["1", "2", "3", "6"]), "y", "g").table.estimate[0] == pytest.approx(2)
    with pytest.raises(InputError, match="'6x' in row 3"):
        compare(frame(["1", "2", "3", "6x"]), "y", "g")
    with pytest.raises(InputError, match="60 different answers"):
        compare(frame([f"remark {i}" for i in range(60)]), "y", "g")
