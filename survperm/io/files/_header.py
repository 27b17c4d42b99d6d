"""Find the column names among the first rows of a sheet or a text file."""

from collections.abc import Iterable, Sequence, Sized
from dataclasses import dataclass, field
from itertools import accumulate, pairwise, takewhile, zip_longest
from typing import Any, TypeVar

from survperm.core import InputError
from survperm.io.files._answers import NON_ANSWER
from survperm.io.files._cells import MISSING_NUMBER, NUMBER_LIKE, as_text, fold
from survperm.io.files._table import Wanted, loosely

Row = Sequence[Any]
_Line = TypeVar("_Line", bound=Sized)

_NO_OPTION = ("", "Response", "Open-Ended Response")
_HEAD_ROWS = 100
_HEAD_LENGTH = 500_000
_MOST_DESCRIPTIONS = 2


@dataclass(frozen=True)
class Header:
    """The row of column names, or a row of questions and the row of their options."""

    first: int
    last: int
    names: list[str]
    matches: int  # how many of the wanted columns it has
    aliases: list[tuple[str, int]] = field(default_factory=list)


def head_of(rows: Iterable[_Line], header_row: int | None) -> list[_Line]:
    """The first rows or lines, among which the header is sought. Fewer, if they are long."""
    head, length = [], 0
    for number, row in enumerate(rows, 1):
        head.append(row)
        length += len(row)
        below = number - (header_row or 1)
        if below >= _HEAD_ROWS or (below > 0 and length > _HEAD_LENGTH):
            break
    return head


def find_header(head: Sequence[Row], wanted: Wanted, header_row: int | None) -> Header:
    """The row with most of the wanted names, else the first that is about as full as any."""
    keys = {fold(name) for name in wanted or ()}
    texts = [filled(row) for row in head]
    fullest = max(map(len, texts), default=0)

    def matches(at: int) -> int:
        return len(keys.intersection(map(fold, texts[at]))) if keys else 0

    def is_full(at: int) -> bool:
        return len(texts[at]) > fullest * 0.6

    if header_row is None:
        at = max(range(len(head)), key=lambda at: (matches(at), is_full(at)), default=0)
    else:
        at = header_row - 1
    if at >= len(head) or not texts[at]:
        return Header(at + 1, at + 1, [], 0)
    # Questions and options both have gaps, so the first full row may be the one below them.
    below_both = header_row is None and not matches(at) and _has_number(head[at])
    for top in (at, at - 1, at - 2)[: 2 + below_both]:
        if top >= 0 and (pair := _two_rows(head, top, keys)) and pair.matches >= matches(at):
            return pair
    return Header(at + 1, at + 1, [as_text(cell) for cell in head[at]], matches(at))


def _two_rows(head: Sequence[Row], top: int, keys: set[str]) -> Header | None:
    """A question that spans several columns, over a row with an option for each."""
    rows = head[top : top + 2]
    if len(rows) < 2 or len(filled(rows[0])) < 2 or _has_number(rows[0]):
        return None
    cells = [(as_text(a), as_text(b)) for a, b in zip_longest(*rows, fillvalue="")]
    upper = [a for a, _ in cells]
    questions = list(accumulate(upper, lambda last, this: this or last, initial=""))[1:]
    spans = [False, *(last == this != "" for last, this in pairwise(questions))]
    has_options = any(
        b in _NO_OPTION[1:] or (b and spanned) for (_, b), spanned in zip(cells, spans, strict=True)
    )
    # An option may be a number, as on a scale, but not below a question of one column.
    alone = [not (this or following) for this, following in pairwise([*spans, False])]
    below_single = [b for (_, b), single in zip(cells, alone, strict=True) if single]
    if not has_options or _has_number(below_single if "" in below_single else rows[1]):
        return None
    if _recurs(rows[1], _data_below(head, top + 2, rows[0]), among=2):
        return None
    both = [
        (a or b) if b in (*_NO_OPTION, a) or not question else f"{question} - {b}"
        for question, (a, b) in zip(questions, cells, strict=True)
    ]
    lower = [b for a, b in cells if a or b]
    enough = len(set(lower) - set(_NO_OPTION)) == len(lower)  # then the upper row only groups them
    aliases = [
        (key, at)
        for at, (a, b) in enumerate(cells)
        for key in map(loosely, (both[at], a, b, b and questions[at] + b))
        if key
    ]
    matches = len(set(map(loosely, keys)) & {key for key, _ in aliases})
    return Header(top + 1, top + 2, [b for _, b in cells] if enough else both, matches, aliases)


def check_header(header: Header, header_row: int | None) -> None:
    """Refuse a header that is empty, or that was detected and looks like data."""
    names = [name for name in header.names if name]
    if not names:
        raise InputError(f"Row {header_row} is empty." if header_row else "The file is empty.")
    numeric = sum(bool(NUMBER_LIKE.fullmatch(name)) for name in names)
    if header_row is None and not header.matches and numeric > len(names) / 2:
        raise InputError(
            f"Row {header.last} looks like data, not column names. Add a row of names, "
            "or say where it is with `header_row`."
        )


def count_descriptions(head: Sequence[Row], header: Header) -> int:
    """How many rows of units or question wording lie between the names and the data.

    Such a row has no number, nothing that a later row repeats, and words in at least two columns
    that hold only numbers further down. One word alone is a slip in the data, and is refused later.
    """
    later = _data_below(head, header.last + _MOST_DESCRIPTIONS, head[header.first - 1])

    def has_only_numbers(at: int) -> bool:
        texts = _present(row[at] for row in later if at < len(row))
        return len(texts) > 2 and all(map(NUMBER_LIKE.fullmatch, texts))

    def describes(row: Row) -> bool:
        if _has_number(row) or _recurs(row, later, among=1):
            return False
        words = [text for at, c in enumerate(row) for text in _present([c]) if has_only_numbers(at)]
        return sum(not NON_ANSWER.match(text) for text in words) > 1

    return len(list(takewhile(describes, head[header.last : header.last + _MOST_DESCRIPTIONS])))


def _data_below(head: Sequence[Row], start: int, names: Row) -> list[Row]:
    """The rows from `start` down to any second header."""
    return list(takewhile(lambda row: row != names, head[start:]))


def _recurs(row: Row, later: Sequence[Row], among: int) -> bool:
    """Whether a cell is given again below, in a column of at least `among` different answers."""
    for at, cell in enumerate(row):
        for text in _present([cell]):
            answers = set(filled(other[at] for other in later if at < len(other)))
            if text in answers and len(answers) >= among:
                return True
    return False


def filled(cells: Iterable[Any]) -> list[str]:
    """The text of each cell that is not empty."""
    return [text for cell in cells if cell != "" and (text := as_text(cell))]


def _present(cells: Iterable[Any]) -> list[str]:
    return [text for text in filled(cells) if not MISSING_NUMBER.fullmatch(text)]


def _has_number(cells: Iterable[Any]) -> bool:
    return any(map(NUMBER_LIKE.fullmatch, _present(cells)))
