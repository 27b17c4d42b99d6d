"""The kinds of exercise, and how each judges an answer: right, a usual mistake, or another."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from inspect import signature
from typing import Any

import numpy as np

from survperm.course.exercises._feedback import UNTRIED, Feedback
from survperm.course.exercises._scale import Scale
from survperm.course.exercises._typed import read_ends

_TWO_NUMBERS = Feedback(
    None, "Python takes a comma to separate two numbers. Write one, such as 2500 or 2.5."
)


@dataclass(frozen=True)
class Choice:
    answer: str
    why: str
    mistakes: Mapping[str, str]
    names: Mapping[str, str] = field(default_factory=dict)  # a name that stands for a letter

    def judge(self, given: Any) -> Feedback:
        said = str(given).lower().strip(" ().*[]'\"`")
        letter = self.names.get(said, said)
        if letter == self.answer:
            return Feedback(True, self.why)
        letters = ", ".join(f'"{option}"' for option in sorted([self.answer, *self.mistakes]))
        return Feedback(False, self.mistakes.get(letter, f"Answer with one of {letters}."))


@dataclass(frozen=True)
class Number:
    answer: float
    why: str
    mistakes: Mapping[float, str]
    tolerance: float = 0.005
    is_share: bool = False  # or a difference of shares: it may come as a percentage

    def scales(self) -> list[Scale]:
        known = [(self.answer, self.why), *self.mistakes.items()]
        return [Scale(known, self.tolerance, self.is_share)]

    def judge(self, given: Any) -> Feedback:
        if isinstance(given, tuple) and [type(each) for each in given] == [int, int]:
            return _TWO_NUMBERS  # as from leap = 6,000
        return self.scales()[0].find(given).reply


@dataclass(frozen=True)
class Interval:
    answer: tuple[float, float]
    why: str
    mistakes: Mapping[tuple[float, float], str]
    tolerance: float = 0.005
    is_share: bool = False

    def scales(self) -> list[Scale]:
        known = [(self.answer, self.why), *self.mistakes.items()]
        return [
            Scale([(ends[end], message) for ends, message in known], self.tolerance, self.is_share)
            for end in (0, 1)
        ]

    def judge(self, given: Any) -> Feedback:
        ends = read_ends(given)
        if len(ends) != 2:
            return Feedback(False, "Answer with the interval's two ends, the lower one first.")
        if any(end is ... for end in ends):
            return UNTRIED
        low, high = (scale.find(end) for scale, end in zip(self.scales(), ends, strict=True))
        for band in (low, high):
            if not band.is_clear:
                return band.reply
        if low.known is not None and low.known == high.known:  # a mistake must explain both ends
            return low.reply
        return self.missed(low.known == 0, high.known == 0)

    @staticmethod
    def missed(is_low_right: bool, is_high_right: bool) -> Feedback:
        if is_low_right:
            return Feedback(False, "The lower end is right, but not the upper one.")
        if is_high_right:
            return Feedback(False, "The upper end is right, but not the lower one.")
        return Feedback(False, "Neither end is right. Is the lower one first? The hint may help.")


@dataclass(frozen=True)
class Function:
    answer: Callable[..., Any]
    why: str
    mistakes: Mapping[Callable[..., Any], str]
    cases: Sequence[tuple[Any, ...]]  # lists among the arguments are passed as arrays

    def judge(self, given: Any) -> Feedback:
        if not callable(given):
            return Feedback(False, "Pass the function itself, with no brackets after its name.")
        results = []
        for case in self.cases:
            try:
                results.append(_call(given, case))
            except Exception as error:  # a learner's bug must not stop Run All
                raised = f"{type(error).__name__}: {error}"
                return Feedback(False, f"With {self._named(case)} it raised {raised}")
        if all(result is ... for result in results):
            return UNTRIED
        if any(result is None for result in results):
            return Feedback(False, "It returned nothing. Is a return missing?")
        for known, message in {self.answer: self.why, **self.mistakes}.items():
            if all(map(_same, results, (_call(known, case) for case in self.cases))):
                return Feedback(known is self.answer, message)
        case, result = next(
            (case, result)
            for case, result in zip(self.cases, results, strict=True)
            if not _same(result, _call(self.answer, case))
        )
        expected = _call(self.answer, case)
        expected = expected if isinstance(expected, bool) else np.round(expected, 4)
        return Feedback(False, f"With {self._named(case)} it gave {result}, not {expected}.")

    def _named(self, case: tuple[Any, ...]) -> str:
        names = signature(self.answer).parameters
        return ", ".join(f"{name}={value}" for name, value in zip(names, case, strict=True))


Exercise = Choice | Number | Interval | Function


def _call(function: Callable[..., Any], case: tuple[Any, ...]) -> Any:
    return function(*(np.array(a) if isinstance(a, list) else a for a in case))


def _same(given: Any, expected: Any) -> bool:
    try:
        values = np.asarray(given, dtype=float)
    except (TypeError, ValueError):
        return False
    values, expected = np.squeeze(values), np.squeeze(expected).astype(float)
    if values.shape != expected.shape:
        return False
    # A learner may round: to two decimals or more, or to fewer if that changes little.
    forms = [expected, *(np.round(expected, decimals) for decimals in range(5))]
    return any(
        np.allclose(values, form, rtol=1e-4)
        for form in forms
        if np.allclose(form, expected, rtol=0.025, atol=0.005)
    )
