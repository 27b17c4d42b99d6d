"""The judge reads numbers as people type them, and names only mistakes that fit the answer."""

import numpy as np
import pytest

from survperm import ConfidenceInterval
from survperm.course import check
from survperm.course.exercises import EXERCISES, Interval, Number

NUMBERS = {name: each for name, each in EXERCISES.items() if isinstance(each, Number)}


def sweep(exercise):
    """Numbers across the exercise's range, and closely around each value that it knows."""
    known = np.array([exercise.answer, *exercise.mistakes])
    near = (known[:, None] + exercise.tolerance * np.linspace(-1.5, 1.5, 30)).ravel()
    across = np.linspace(-1.5, 1.5, 61) * abs(known).max()
    shares = np.arange(-100, 101) / 100 if exercise.is_share else []
    return np.concatenate([near, across, shares]).tolist()


def attempts(exercise):
    """What a learner gives, and the number that they mean by it."""
    for value in sweep(exercise):
        if not exercise.is_share:
            yield value, value
        elif abs(value) <= 1:
            yield value, value
            yield f"{100 * value}%", value
            if abs(value) > 0.0101:
                yield 100 * value, value


@pytest.mark.parametrize("name", NUMBERS)
def test_no_reply_names_a_mistake_that_the_answer_could_not_come_from(name):
    exercise, false = NUMBERS[name], []
    tolerance = exercise.tolerance * (1 + 1e-9)
    for given, meant in attempts(exercise):
        reply = check(name, given)
        named = [value for value, text in exercise.mistakes.items() if text in reply.message]
        if reply.correct:
            fits = abs(meant - exercise.answer) <= tolerance
        elif abs(meant - exercise.answer) < 0.999 * tolerance:
            fits = False
        elif reply.correct is None:
            fits = abs(meant / 100 - exercise.answer) <= tolerance
        elif named:
            # Near in size as well: 0.06 is within 0.055 of 0.01, and six times as large.
            reaches = {v: min(tolerance, abs(v) / 1.99 or tolerance / 100) for v in named}
            fits = any(abs(meant - value) <= reach for value, reach in reaches.items())
        else:
            fits = ("too high" if meant > exercise.answer else "too low") in reply.message
        if not fits:
            false.append((given, reply))
    assert false == []


@pytest.mark.parametrize(
    ("name", "given", "reply"),
    [
        ("false-alarms-meals", "38%", "38% is too low"),
        ("false-alarms-meals", 38, "As a percentage, 38 is too low"),
        ("false-alarms-meals", 0.7, "As a share, 0.7 is too high"),
        ("false-alarms-meals", 5, "Read as a percentage. That is what a valid test"),
        ("false-alarms-meals", "3/2", "3/2 is too high"),
        ("best-of-eight", 0.05, "0.05 is too high"),
        ("best-of-eight", 0.001, "0.001 is too low"),
        ("size-of-the-leap", "12,000", "group 1 alone"),
        ("best-of-eight", "1/0", "one number"),
        ("best-of-eight", "p <= 0.029", "one number"),
        ("best-of-eight", "0.029 0.03", "one number"),
        ("best-of-eight", float("inf"), "one number"),
        ("best-of-eight", 10**400, "one number"),
    ],
    ids=lambda each: str(each)[:20],
)
def test_a_wrong_answer_is_read_as_it_was_meant(name, given, reply):
    feedback = check(name, given)
    assert feedback.correct is False
    assert reply in feedback.message


@pytest.mark.parametrize(
    ("name", "forms"),
    [
        ("best-of-eight", ["2/70", "2 / 70", "1 in 35", "0,029", ",029", ".029", "p = 0.029"]),
        ("best-of-eight", ["2.9%", "2,9 %", "2.9 per cent", "2.9e-2", "58/2,000", "≈ 0.029.", 2.9]),
        ("size-of-the-leap", ["6,000", "6 000", "6\u202f000", "6'000", "+6,000.0", "6000,0"]),
        ("two-villages", ["−2", "– 2", "-2,0", "ψ* = −2"]),
        ("capstone-adjusted", ["0.75%", "0,75 percentage points"]),
        ("choose-a-test", ["signflip", "`signflip`", " SignFlip "]),
        ("1.1", ["10%", "2/20"]),
    ],
)
def test_a_right_answer_may_be_typed_in_many_ways(name, forms):
    assert [form for form in forms if not check(name, form).correct] == []


@pytest.mark.parametrize(
    ("name", "given", "question"),
    [
        ("capstone-adjusted", 0.75, "Is 0.75 a percentage?"),
        ("psi-nhanes", "1,426", "Is the comma in 1,426 a decimal point?"),
        ("size-of-the-leap", (6, 000), "two numbers"),
        ("psi-by-hand", "300%", "not a percentage"),
    ],
)
def test_an_ambiguous_answer_gets_a_question_and_no_mark(name, given, question):
    feedback = check(name, given)
    assert feedback.correct is None
    assert repr(feedback).startswith("Not marked yet.")
    assert question in feedback.message


@pytest.mark.parametrize(
    ("given", "correct", "reply"),
    [
        (ConfidenceInterval(-0.0121, 0.0268, 0.95), True, "Yes"),
        (np.array([-0.012, 0.027]), True, "Yes"),
        ("−1.2% to 2.7%", True, "Yes"),
        ("(-0.012,0.027)", True, "Yes"),
        ("-0,012; 0,027", True, "Yes"),
        ((-0.027, 0.012), False, "Reversed"),
        ((-0.027, 0.05), False, "Neither"),
        ((-0.012, 0.012), False, "lower end is right"),
        ((-0.027, 0.027), False, "upper end is right"),
        ((-0.012, "x"), False, "one number"),
        (0.027, False, "two ends"),
        ((..., ...), None, "three dots"),
    ],
)
def test_an_interval_is_judged_by_both_its_ends(given, correct, reply):
    exercise = Interval((-0.012, 0.027), "Yes.", {(-0.027, 0.012): "Reversed."}, 0.003, True)
    feedback = exercise.judge(given)
    assert feedback.correct is correct
    assert reply in feedback.message
