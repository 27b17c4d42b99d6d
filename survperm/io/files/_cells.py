"""One cell: how its bytes become text, and how its text is compared and read as a number."""

import re
import unicodedata
from datetime import datetime
from math import nan

# How R, spreadsheets, pandas, databases, Stata and SAS write a missing number. "None" may mean 0.
MISSING_NUMBER = re.compile(
    r"|#?n/?a|n\.a\.|<na>|nan|#?null!?|\.[a-z]?|#nv|#[¡¿]?[\w/]+[!?]|err:5\d\d", re.IGNORECASE
)
NUMBER_LIKE = re.compile(r"[-+]?[\d.,]+")
EXACT_BELOW = 2**53

_INVISIBLE = re.compile("[\x00\u200b\u200e\u200f\ufeff]")
_WHOLE = re.compile(r"(0|-?[1-9][0-9]{0,17})[.,](?:00?|0{4,})")  # 1.000 may be 1,000
_NEGATIVE = re.compile(r"\(([^-+]+)\)|([^-+]+)-")
# The "surrogateescape" handler turns each byte that it cannot decode into one of these characters.
_ESCAPED = re.compile("[\udc80-\udcff]")
_AS_1252 = dict(enumerate(bytes(range(128, 256)).decode("cp1252", "replace"), 0xDC80))
_WINDOWS_1252_NOTE = (
    "Some text is not UTF-8 and was read as Windows-1252. If letters look wrong, set `encoding`."
)


def mended(text: str, notes: list[str]) -> str:
    """Text whose undecodable bytes are read as Windows-1252, which is noted."""
    if text.isascii() or not _ESCAPED.search(text):
        return text
    if _WINDOWS_1252_NOTE not in notes:
        notes.append(_WINDOWS_1252_NOTE)
    return text.translate(_AS_1252)


def tidy(text: str) -> str:
    """Text without stray spaces or invisible characters, and with accents in one form."""
    if not text.isascii() or "\x00" in text:
        text = unicodedata.normalize("NFC", _INVISIBLE.sub("", text))
    return " ".join(text.split())


def as_text(value: object) -> str:
    """A cell as it would be typed: 1.0 from a workbook is the 1 of a CSV file."""
    if isinstance(value, float) and value.is_integer() and abs(value) < EXACT_BELOW:
        return str(int(value))
    if isinstance(value, datetime):
        return str(value).removesuffix(" 00:00:00")
    return tidy(value.decode() if isinstance(value, bytes) else str(value))


def as_name(text: str) -> str:
    """Text as the name of a category, among which 2 and 2.0 are one."""
    return whole[1] if (whole := _WHOLE.fullmatch(text)) else text


def fold(value: object) -> str:
    """The form in which spellings that differ only in case, width or spaces are equal."""
    return unicodedata.normalize("NFKC", as_text(value)).casefold()


def count_of(count: int, noun: str) -> str:
    """A count with its noun: '1 row', '1,200 rows'."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def _number_pattern(decimal: str, thousands: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}([{thousands} '’])(?:\d{{2,3}}\1)*\d{{3}}"  # pairs as in India
    return re.compile(
        rf"[-+]?(?:(?:{grouped}|\d+)(?:[{decimal}]\d*)?|[{decimal}]\d+)(?:[eE][-+]?\d+)?", re.ASCII
    )


_CONVENTIONS = (
    (_number_pattern(".", ","), str.maketrans("", "", ", '’")),
    (_number_pattern(",", "."), str.maketrans(",", ".", ". '’")),
)


def both_ways(text: str) -> tuple[float, float]:
    """The number in some text with a decimal point, and with a decimal comma.

    >>> both_ways("1,234"), both_ways("1.234,5")
    ((1234.0, 1.234), (nan, 1234.5))
    """
    if not text.isascii():  # full-width forms and true minus signs, but never 10² as 102
        text = "".join(
            unicodedata.normalize("NFKC", c) if "！" <= c <= "～" else c for c in text
        ).translate({ord("−"): "-", ord("–"): "-"})
    if negative := _NEGATIVE.fullmatch(text):
        text = "-" + (negative[1] or negative[2])
    point, comma = (
        float(text.translate(table)) if pattern.fullmatch(text) else nan
        for pattern, table in _CONVENTIONS
    )
    return point, comma
