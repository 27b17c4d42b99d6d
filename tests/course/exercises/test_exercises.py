"""The solutions, taken from the notebooks themselves, pass their checks. Wrong answers fail."""

import re
from fractions import Fraction
from itertools import combinations, product

import numpy as np
import pandas as pd
import pytest

from survperm import course, permutation_test
from survperm.course import check
from survperm.course.copies import shipped_lessons
from survperm.course.exercises import EXERCISES, Choice, Function, Number, _edition_1, _edition_2
from survperm.io import load_nhanes

CHECK = re.compile(r'course\.check\("([\w-]+)"')
LESSONS = shipped_lessons()
# Each exercise's lesson, its own cell, and the two that follow it.
IN_NOTEBOOKS = {
    found[1]: (lesson, lesson.cells[i : i + 3])
    for lesson in LESSONS.values()
    for i, cell in enumerate(lesson.cells)
    if cell.cell_type == "code" and (found := CHECK.search(cell.source))
}
NUMBERS = [name for name, exercise in EXERCISES.items() if isinstance(exercise, Number)]


def test_every_current_exercise_is_in_a_lesson_and_every_lesson_has_some():
    retired = _edition_1.EXERCISES | _edition_2.EXERCISES
    assert list(IN_NOTEBOOKS) == [name for name in EXERCISES if name not in retired]
    with_exercises = [lesson for lesson, _ in IN_NOTEBOOKS.values()]
    without = [name[:2] for name, lesson in LESSONS.items() if lesson not in with_exercises]
    assert without == ["00", "15", "gl"]


@pytest.mark.filterwarnings("ignore::survperm.UnreliableTestWarning")
@pytest.mark.parametrize("name", IN_NOTEBOOKS)
def test_untried_does_not_stop_run_all_and_the_solution_passes(name, monkeypatch):
    lesson, (exercise, hint, solution) = IN_NOTEBOOKS[name]
    for cell, kind in ((hint, "hint"), (solution, "solution")):
        assert cell.metadata.tags == [kind]
        assert cell.source.startswith(f"<details><summary>{kind.title()}</summary>")
    marks = []
    monkeypatch.setattr(
        course, "check", lambda *call: marks.append((call[0], check(*call).correct))
    )
    # A solution needs only the lesson's first cell and the exercise's own.
    first = next(cell for cell in lesson.cells if cell.cell_type == "code")
    (code,) = re.findall(r"```python\n(.*?)```", solution.source, re.DOTALL)
    exec("\n".join([first.source, exercise.source, code]), {})
    assert marks == [(name, None), (name, True)]


@pytest.mark.parametrize("name", IN_NOTEBOOKS)
def test_the_options_on_the_page_are_those_that_are_judged(name):
    lesson, (cell, _, _) = IN_NOTEBOOKS[name]
    question = lesson.cells[lesson.cells.index(cell) - 1].source
    exercise = EXERCISES[name]
    judged = sorted([exercise.answer, *exercise.mistakes]) if isinstance(exercise, Choice) else []
    assert re.findall(r"^- \*\*(\w)\.\*\*", question, re.MULTILINE) == judged


@pytest.mark.parametrize("name", EXERCISES)
def test_each_usual_mistake_gets_its_own_message(name):
    exercise = EXERCISES[name]
    assert exercise.mistakes
    for mistake, message in exercise.mistakes.items():
        feedback = check(name, mistake)
        assert (feedback.correct, feedback.message) == (False, message)


@pytest.mark.parametrize("name", EXERCISES)
def test_other_wrong_answers_fail_without_an_error(name):
    exercise = EXERCISES[name]
    wrong = ["z", 123.4, float("nan"), [1, 2], lambda *_: 123.4, lambda *_: "text", lambda: 1]
    if isinstance(exercise, Function):
        wrong += [lambda *_: None, lambda *_: True, lambda *case: exercise.answer(*case) + 0.0123]
    elif isinstance(exercise, Number):
        wrong += [exercise.answer + 2 * exercise.tolerance]
    assert [check(name, answer).correct for answer in wrong] == [False] * len(wrong)


@pytest.mark.parametrize("name", NUMBERS)
def test_a_right_number_may_come_in_any_form(name):
    value = EXERCISES[name].answer
    forms = [np.array(value), np.float32(value), pd.Series([value]), Fraction(value), f" {value} "]
    forms += [float(f"{value:.2g}") if abs(value) < 1 else float(f"{value:.3g}")]
    if EXERCISES[name].is_share:
        forms += [f"{value:.2%}", 100 * value if abs(value) > 0.01 else value]
    assert [check(name, form).correct for form in forms] == [True] * len(forms)


@pytest.mark.parametrize("form", ["b", "B", " (b) ", "b.", "**b.**", ["b"]])
def test_a_right_choice_may_come_in_any_form(form):
    assert check("idle-step", form).correct


def test_a_function_may_round_its_answer():
    assert check("1.2", lambda o, d: round((sum(abs(d) >= abs(o)) + 1) / (len(d) + 1), 2)).correct
    assert check("3.2", lambda *case: round(EXERCISES["3.2"].answer(*case), 1)).correct


def test_the_impostor_may_be_spotted_another_way():
    def could_be_pseudo(eta, new):
        def stalks(table):
            return [sorted(row - row.mean()) for row in table]

        return sorted(eta.sum(axis=1)) == sorted(new.sum(axis=1)) and stalks(eta) == stalks(new)

    assert check("spot-the-impostor", could_be_pseudo).correct


def slips():
    """What a student gets by making a mistake in code, and a word of the reply that it needs."""
    y = np.array([590, 831, 593, 588, 527, 470, 652, 520, 560, 521, 614, 657])
    g = np.array([1, 1, 0, 1, 0, 0, 1, 0, 1, 0, 1, 0]) == 1
    splits = [g, *(np.isin(range(12), chosen) for chosen in combinations(range(12), 6))]
    mean, *means = (y[s].mean() - y[~s].mean() for s in splits)
    median, *medians = (np.median(y[s]) - np.median(y[~s]) for s in splits)
    yield "shuffle-medians", np.mean(np.abs(means) >= mean - 1e-9), "for means"
    yield "shuffle-medians", np.mean(np.abs(medians) > median), "Ties"
    yield "shuffle-medians", np.mean(np.array(medians) >= median), "one side"
    yield "shuffle-medians", np.mean(np.abs(medians) >= mean), "observed"

    votes = np.array([12.0, 3.5, -2.0, 41.0, 7.5, 1.0, -4.0, 9.0])
    sums = np.array(list(product([1, -1], repeat=8))) @ votes
    yield "eight-hospitals", np.mean(abs(sums) > votes.sum()), "Ties"
    yield "eight-hospitals", np.mean(sums >= votes.sum()), "one side"

    k, miss = np.array([4, 1, 2]), np.array([0.5, -0.2, 0.1])
    yield "drift-by-hand", k @ (miss[[2, 0, 1]] - miss), "other way round"
    yield "drift-by-hand", k @ miss[[1, 2, 0]], "visitors' misses alone"
    yield "two-villages", (5 - 2) + (1 - 2) + (-3 + 3), "old bar"

    income, graduate = np.array([70, 60, 42]), np.array([1, 0, 0])
    yield "vote-by-hand", (income - 50) @ (graduate - 0.5), "one half"
    yield "vote-by-hand", income @ (graduate - 0.25), "mean income"

    votes = np.array([1, 1, 1, 5])
    yield "t-by-hand", votes.sum() / np.sqrt(4 * votes.var()), "divide by 3"
    yield "t-by-hand", votes.sum() / votes.std(ddof=1), "single vote"
    strata = np.array([[10, 16], [-3, 5]])
    yield "stratified-error", np.sqrt(4 * strata.var(ddof=1)), "ignores the strata"
    yield "stratified-error", np.sqrt(strata.var(axis=1, ddof=1).sum()), "twice"

    people = load_nhanes()
    yield "nhanes-share", np.mean(people.race == 1), "of the survey"
    yield "capstone-age", np.mean(people.agecat[people.race == 1] == "(59,Inf]"), "weights"
    known = people.dropna()
    w, high, woman = known.WTMEC2YR, known.HI_CHOL, known.RIAGENDR == 2
    yield "psi-nhanes", (w * (high - high.mean())) @ woman / 1e6, "weighted mean"
    yield "psi-nhanes", (w * high) @ woman / 1e6, "mean off"

    def unweighted(group, **options):
        options |= {"method": "iid", "n_resamples": 1}
        return permutation_test(people, "HI_CHOL", group, **options).estimate

    yield "older-women", unweighted("RIAGENDR", subset=people.agecat == "(59,Inf]"), "weights"
    yield "capstone-difference", unweighted("race", levels=(2, 1)), "no weights"
    yield "capstone-adjusted", unweighted("race", levels=(2, 1), covariates="agecat"), "weights"

    yield "2.2", lambda y, w, g: abs(w * (y - np.average(y, weights=w)) @ g), "sign"


def test_slips_made_in_code_are_named():
    replies = [(name, word, check(name, answer)) for name, answer, word in slips()]
    assert [r for r in replies if r[2].correct or r[1] not in r[2].message] == []


def test_a_learners_text_stays_text():
    assert "<b>x" not in check("best-of-eight", "<b>x</b>")._repr_html_()
