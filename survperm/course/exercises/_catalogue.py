"""Every exercise, by its id. An id keeps its meaning for good: a changed one gets a new id."""

from typing import Any

from survperm.core import unknown_name
from survperm.course.exercises import (
    _capstone,
    _cluster_effects,
    _clusters,
    _consumer_expenditure,
    _edition_1,
    _edition_2,
    _limits,
    _many_comparisons,
    _mended_test,
    _own_data,
    _proposition,
    _pseudo_values,
    _shuffling,
    _simulations,
    _statistic,
    _weights,
)
from survperm.course.exercises._feedback import UNTRIED, Feedback
from survperm.course.exercises._judge import Exercise

_LESSONS = (
    _shuffling,
    _clusters,
    _weights,
    _statistic,
    _cluster_effects,
    _pseudo_values,
    _proposition,
    _simulations,
    _limits,
    _mended_test,
    _consumer_expenditure,
    _many_comparisons,
    _own_data,
    _capstone,
    _edition_1,
    _edition_2,
)
EXERCISES: dict[str, Exercise] = {
    name: exercise for lesson in _LESSONS for name, exercise in lesson.EXERCISES.items()
}


def check(exercise: str, answer: Any) -> Feedback:
    """Say whether an answer is right, and name the mistake if it is a usual one.

    The result shows itself in a notebook. Its `correct` is True or False. It is None if the
    exercise has not been tried, or if the answer can be read in two ways.

    >>> check("best-of-eight", 1 / 70)
    ✗ Not yet. That counts one side. The mirror image is just as far from 0.
    """
    if str(exercise) not in EXERCISES:
        raise unknown_name("exercise", exercise, EXERCISES)
    return UNTRIED if answer is ... or answer is None else EXERCISES[str(exercise)].judge(answer)
