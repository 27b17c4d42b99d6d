"""Notes, warnings and errors as data, and the wording that refusals share."""

from collections.abc import Iterable
from difflib import get_close_matches
from typing import Any, Self

_MOST_LISTED = 10


class Message(str):
    """Words for people. Code reads its `kind` and its `facts`, and never the words."""

    kind: str
    facts: dict[str, Any]

    def __new__(cls, text: str, kind: str = "other", **facts: Any) -> Self:
        message = super().__new__(cls, text)
        message.kind, message.facts = kind, facts
        return message

    def prefixed(self, words: str) -> "Message":
        return Message(words + self, self.kind, **self.facts)


class InputError(ValueError):
    """The data or the options cannot be analysed. The message says why and what to do."""


class UnreliableTestWarning(UserWarning):
    """A test was run on data of a kind on which its p-value is unreliable."""


def message_of(error: InputError) -> Message:
    return next((text for text in error.args if isinstance(text, Message)), Message(str(error)))


def column_error(name: object, text: str, kind: str = "column") -> InputError:
    return InputError(Message(f"Column {name!r} {text}", kind, column=name))


def listing(values: Iterable[object]) -> str:
    """Quote the first few values, and count the rest."""
    quoted = [repr(value) for value in values]
    rest = len(quoted) - _MOST_LISTED
    return ", ".join(quoted[:_MOST_LISTED]) + (f" and {rest:,} more" if rest > 0 else "")


def unknown_name(kind: str, name: object, known: Iterable[object]) -> InputError:
    """The refusal of a misspelt name, with the nearest known one."""
    known = list(known)
    by_folded = {str(item).strip().casefold(): item for item in known}
    nearest = get_close_matches(str(name).strip().casefold(), by_folded, n=1, cutoff=0.5)
    if nearest:
        return InputError(f"There is no {kind} {name!r}. Did you mean {by_folded[nearest[0]]!r}?")
    return InputError(f"There is no {kind} {name!r}. Choose from {listing(known)}.")
