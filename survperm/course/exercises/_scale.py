"""Which reply each number gets. The rules are a table, so that a web page can look them up too."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import sqrt
from sys import float_info
from typing import Any

from survperm.course.exercises._feedback import Feedback
from survperm.course.exercises._typed import Form, read_number

_FAR = float_info.max  # JSON has no infinity
_NO_NUMBER = Feedback(False, "Answer with one number, not “{}”.")
_WHICH_COMMA = Feedback(
    None, "Is the comma in {} a decimal point? If so, write a point. If not, leave it out."
)
_WHICH_UNIT = Feedback(
    None, "Is {} a percentage? If so, write it with the % sign, or divide it by 100."
)
_NO_PERCENTAGE = Feedback(None, "This answer is not a percentage. Write it without the % sign.")


@dataclass(frozen=True)
class Band:
    """The numbers that get one reply. In the reply, {} stands for what the learner gave."""

    reply: Feedback
    low: float = -_FAR
    high: float = _FAR
    known: int | None = None  # 0 is the answer, and the usual mistakes follow it
    is_clear: bool = True  # whether we know what number the learner meant


@dataclass(frozen=True)
class Scale:
    """The answer and then the usual mistakes, each with its message."""

    known: Sequence[tuple[float, str]]
    tolerance: float
    is_share: bool

    @property
    def answer(self) -> float:
        return float(self.known[0][0])

    @property
    def expects_thousands(self) -> bool:
        return abs(self.answer) >= 1000

    def find(self, given: Any) -> Band:
        reading = read_number(given, expects_thousands=self.expects_thousands)
        band = next(b for b in self.bands(reading.form) if b.low <= reading.value <= b.high)
        is_number = not isinstance(given, str) and reading.form == Form.PLAIN
        shown = f"{reading.value:g}" if is_number else str(given).strip()[:40]
        reply = replace(band.reply, message=band.reply.message.replace("{}", shown))
        return replace(band, reply=reply)

    def bands(self, form: Form) -> list[Band]:
        """The first band that holds a number has its reply. Every number is in one."""
        match form:
            case Form.UNREADABLE:
                return [Band(_NO_NUMBER, is_clear=False)]
            case Form.COMMA_IN_DOUBT:
                return [Band(_WHICH_COMMA, is_clear=False)]
            case Form.PERCENT if self.is_share:
                return [*self._near(unit=100), *self._sides(unit=100)]
            case Form.PERCENT:
                return [Band(_NO_PERCENTAGE, is_clear=False)]
            case Form.PLAIN if self.is_share:
                return [*self._as_a_share(), *self._as_a_percentage(), *self._sides()]
        return [*self._near(), *self._sides()]

    def _as_a_share(self) -> list[Band]:
        """From −1 to 1, a bare number is a share. If it would be right as a percentage, ask."""
        right = self._near(unit=100)[0]
        doubt = Band(_WHICH_UNIT, max(right.low, -1), min(right.high, 1), is_clear=False)
        doubts = [doubt] if self.answer else []  # 0 is 0 in either unit
        return [*self._near(), *doubts, *self._sides(limit=1, remark="As a share, ")]

    def _as_a_percentage(self) -> list[Band]:
        return [
            *self._near(unit=100, remark="Read as a percentage. "),
            *self._sides(unit=100, limit=100, remark="As a percentage, "),
        ]

    def _near(self, unit: float = 1, remark: str = "") -> list[Band]:
        return [
            Band(
                Feedback(place == 0, remark + message),
                float(unit * (value - self._reach(value))),
                float(unit * (value + self._reach(value))),
                known=place,
            )
            for place, (value, message) in enumerate(self.known)
        ]

    def _reach(self, value: float) -> float:
        """How far from a known value an answer may lie and still be taken for it.

        The tolerance suits the answer. Around a much smaller mistake it would take in numbers that
        have nothing to do with it, so it shrinks as the noise of a simulated share does.
        """
        if abs(value) >= abs(self.answer):
            return self.tolerance
        if value == 0:
            return self.tolerance / 100
        return min(self.tolerance * sqrt(abs(value / self.answer)), abs(value) / 2)

    def _sides(self, unit: float = 1, limit: float = _FAR, remark: str = "") -> list[Band]:
        low, high = (
            Feedback(False, f"{remark}{{}} is too {side}. The hint below may help.")
            for side in ("low", "high")
        )
        return [Band(low, -limit, unit * self.answer), Band(high, unit * self.answer, limit)]
