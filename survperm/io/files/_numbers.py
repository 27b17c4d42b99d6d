"""Numbers as people type them: decimal commas, thousands marks, currency, dates, missing values."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from datetime import datetime, timedelta

import numpy as np

from survperm.core import InputError, listing
from survperm.io.files._cells import MISSING_NUMBER, both_ways, count_of
from survperm.io.files._column import Column, which
from survperm.io.files._table import Table

_UNIT = re.compile(r"^([-+(]?) ?([$€£¥₹]) ?| ?([%$€£¥₹])$")
_DATE = re.compile(r"(\d{4})([-/.])(\d\d?)\2(\d\d?)(?:[ T](\d\d?)(.*))?")
_MOST_WORDS = 30
_TICKS = re.compile(r"[1-9]\d?,[1-9]\d?")


def with_words_read(column: Column, notes: list[str]) -> Column:
    """The column without NA and the like, with dates as days, and without a sign for its unit."""
    words = {at: text for at, text in column.words.items() if column.present[at]}
    if absent := [at for at, text in words.items() if MISSING_NUMBER.fullmatch(text)]:
        column = read_as_missing(column, absent, notes)
        words = {at: text for at, text in words.items() if column.present[at]}
    if not 0 < len(words) == column.present.sum():
        return column
    if has_dates(column):
        pairs = [(days, days) for days in map(as_days, words.values())]
        notes.append(column.meaning("dates were read as days since 1970-01-01."))
    elif unit := _shared_unit(words.values()):
        pairs = [both_ways(_UNIT.sub(r"\1", text, count=1)) for text in words.values()]
        notes.append(column.note(f"the sign {unit!r} was dropped."))
    else:
        return column
    by_mark = {mark: numbers.copy() for mark, numbers in column.by_mark.items()}
    by_mark["."][list(words)], by_mark[","][list(words)] = np.transpose(pairs)
    return replace(column, by_mark=by_mark)


def read_as_missing(column: Column, values: list[int], notes: list[str]) -> Column:
    """The column without some spellings of NA, which are noted."""
    spelt = list(dict.fromkeys(map(column.text, values)))
    what = f"{listing(spelt)} read as missing ({count_of(column.counts[values].sum(), 'row')})."
    notes.append(column.note(what, "missing", values=spelt, dropped=True))
    return column.without(values)


def has_dates(column: Column) -> bool:
    """Whether most of a column's words are dates, written with the year first."""
    dates = [bool(_DATE.fullmatch(text)) for at, text in column.words.items() if column.present[at]]
    return sum(dates) > len(dates) / 2


def as_days(text: str) -> float:
    """The days from 1970 to a date such as 2024-01-31, or NaN."""
    if not (date := _DATE.fullmatch(text)):
        return np.nan
    year, _, month, day, hour, rest = date.groups("")
    try:
        moment = datetime.fromisoformat(f"{year}-{month:0>2}-{day:0>2}T{hour:0>2}{rest}")
    except ValueError:
        return np.nan
    return (moment - datetime(1970, 1, 1, tzinfo=moment.tzinfo)) / timedelta(days=1)


def _shared_unit(texts: Iterable[str]) -> str | None:
    """A currency or per cent sign that every value carries. A mixture may be a mixture of units."""
    units = {match and (match[2] or match[3]) for match in map(_UNIT.search, texts)}
    return units.pop() if len(units) == 1 else None


def unreadable(column: Column) -> np.ndarray:
    """Which values are not numbers under either mark."""
    return np.isnan(column.by_mark["."]) & np.isnan(column.by_mark[","]) & column.present


def _only(column: Column, mark: str) -> np.ndarray:
    """Which values are numbers under this decimal mark alone."""
    other = column.by_mark["," if mark == "." else "."]
    return ~np.isnan(column.by_mark[mark]) & np.isnan(other) & column.present


def witnesses(columns: Iterable[Column]) -> Counter[str]:
    """How many values speak for each decimal mark. One with two marks, as 1,234.5, counts twice."""
    votes: Counter[str] = Counter()
    for column in columns:
        for mark in ".,":
            for at in np.flatnonzero(_only(column, mark))[:2]:
                votes[mark] += len(re.findall("[.,]", column.text(at)))
    return +votes


def with_numbers(column: Column, decimal: str | None, votes: Counter[str], table: Table) -> Column:
    """The column with a number for each value, under the mark declared or the one that it shows."""
    if (words := unreadable(column)).any():
        at, found = column.first(words)
        raise InputError(f"{found}, which is not a number. {_remedy(column, at, words)}")
    if signed := [at for at, t in column.words.items() if column.present[at] and t[-1] == "-"]:
        if len(signed) == 1:  # several are an accountant's negative numbers
            found = column.first(column.flags(signed))[1]
            raise InputError(f"{found}. Put a minus first; for 'or less', write the number alone.")
        table.notes.append(column.meaning(f"{column.text(signed[0])!r} and the like are negative."))
    mark = decimal or _decimal_mark(column, votes, table)
    numbers = np.where(column.present, column.by_mark[mark], np.nan)
    if (misfit := np.isnan(numbers) & column.present).any():
        raise InputError(
            f"{column.first(misfit)[1]}, which is not a number when the decimal mark is {mark!r}. "
            "Use one decimal mark throughout."
        )
    differing = column.present & (column.by_mark["."] != column.by_mark[","])
    if mark == "," and differing.any():
        table.notes.append(column.note("read with a decimal comma."))
    elif (differing & (np.abs(numbers) > np.abs(column.by_mark[","]))).any() or any(
        "," in text for at, text in column.words.items() if column.present[at]
    ):
        table.notes.append(column.note("commas read as thousands marks."))
    return replace(column, numbers=numbers)


def _remedy(column: Column, at: int, words: np.ndarray) -> str:
    if re.fullmatch(r"\d\d?([,; ]+\d\d?)+", text := column.text(at)):
        return "If it lists several answers, give each a column."
    if (words == column.present).all() and words.sum() <= _MOST_WORDS:
        example = column.option("yes", [at])
        remedy = f"Number the answers in order, or name the one to count, as in {example}."
        shares = f"To compare shares, use `compare` with `columns={ {column.name: 'label'}!r}`."
        return f"{remedy} {shares}" if column.role == "number" else remedy
    if _UNIT.search(text):
        return "Other values lack its sign, and may be in another unit. Write them all one way."
    return f"Correct it, or declare it missing with {column.option('missing', [at])}."


def _decimal_mark(column: Column, votes: Counter[str], table: Table) -> str:
    point, comma, commas = column.by_mark["."], column.by_mark[","], _only(column, ",")
    own = {".": _only(column, ".").sum(), ",": commas.sum()}
    if (
        own[","] > own["."]
        and (votes["."] or table.has_points)
        and all(_TICKS.fullmatch(column.text(at)) for at in which(commas))
    ):
        raise InputError(
            f"{column.first(commas)[1]}, but the file's other numbers have decimal points. If it "
            "lists several answers, give each a column; if it is one number, set `decimal=','`."
        )
    open_to_both = ((point < comma) | (point > comma)) & column.present
    if all(own.values()) or not open_to_both.any():
        return max(own, key=own.__getitem__)
    # The mark that a doubtful value holds is the one that gives it the smaller reading.
    with_point = (np.abs(point) < np.abs(comma))[open_to_both]
    all_hold = {".": with_point.all(), ",": not with_point.any()}
    shown = [mark for mark in ".," if own[mark]] or list(votes)
    if len(shown) == 1:
        # A lone 2,5 among 1.234 and 5.678 may be a slip: too little to multiply them by 1,000.
        if votes[shown[0]] > 1 or all_hold[shown[0]]:
            return shown[0]
    elif not shown and table.separator != ";" and all_hold["."]:
        return "."
    raise InputError(
        f"{column.first(open_to_both)[1]}, whose mark could be for decimals or for "
        "thousands. Give the decimal mark: `decimal='.'` or `decimal=','`."
    )
