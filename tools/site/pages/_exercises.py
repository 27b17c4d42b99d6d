"""Exercises that a page can mark by itself, in the words of the notebook's own judge."""

import re
from dataclasses import dataclass
from typing import Any

from bs4 import BeautifulSoup

from survperm.course.exercises import (
    COMMA_IN_DOUBT,
    EXERCISES,
    NUMBER,
    THOUSANDS,
    TIDYING,
    Choice,
    Form,
    Function,
    Interval,
    Number,
)

_CHECK = re.compile(r"""^course\.check\(["'](?P<name>[^"']+)["'].*$""", re.MULTILINE)
_BLANK = re.compile(r"^\w+(, \w+)? = \.\.\.(, \.\.\.)?(\s*#.*)?$", re.MULTILINE)
_PATTERNS = {
    "tidying": TIDYING,
    "commaInDoubt": COMMA_IN_DOUBT,
    "thousands": THOUSANDS,
    "number": NUMBER,
}


@dataclass(frozen=True)
class Question:
    name: str
    exercise: Choice | Number | Interval | Function
    given: str  # the cell's code without the blank and the check: any data that it sets out


def question_in(source: str) -> Question | None:
    """The exercise of a code cell that leaves a blank. A cell that fills it in is an example."""
    if "..." not in source or not (call := _CHECK.search(source)):
        return None
    given = _BLANK.sub("", _CHECK.sub("", source)).strip()
    return Question(call["name"], EXERCISES[call["name"]], given)


def take_options(text: BeautifulSoup, exercise: Choice) -> dict[str, str]:
    """Move the list `- **a.** …` out of the question's text: each letter, and its label."""
    letters = sorted([exercise.answer, *exercise.mistakes])
    for listing in text.select("ul"):
        items = listing.select(":scope > li")
        if [item.get_text().strip()[:2] for item in items] == [f"{each}." for each in letters]:
            listing.extract()
            for paragraph in listing.select("p"):
                paragraph.unwrap()
            return {each: item.decode_contents() for each, item in zip(letters, items, strict=True)}
    return {letter: f"<strong>{letter}</strong>" for letter in letters}  # they are in a sentence


def replies(exercise: Choice | Number | Interval) -> dict[str, Any]:
    """All that the judge can say, for assets/judge.js."""
    if isinstance(exercise, Choice):
        letters = [exercise.answer, *exercise.mistakes]
        return {"choices": {letter: _reply(exercise.judge(letter)) for letter in letters}}
    scales = [
        {
            "expectsThousands": scale.expects_thousands,
            "bands": {form: [_band(band) for band in scale.bands(form)] for form in Form},
        }
        for scale in exercise.scales()
    ]
    if isinstance(exercise, Number):
        return {"scales": scales, "patterns": _PATTERNS}
    missed = [
        [_reply(exercise.missed(low, high)) for high in (False, True)] for low in (False, True)
    ]
    return {"scales": scales, "patterns": _PATTERNS, "missed": missed}


def _band(band: Any) -> dict[str, Any]:
    return {
        "low": band.low,
        "high": band.high,
        "known": band.known,
        "isClear": band.is_clear,
        "reply": _reply(band.reply),
    }


def _reply(feedback: Any) -> dict[str, Any]:
    return {"correct": feedback.correct, "opening": feedback.opening, "message": feedback.message}
