"""R's .rds and .rda files: which data frame, and what each wanted vector holds."""

import re
import unicodedata
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

import numpy as np

from survperm.core import InputError
from survperm.io.files._cells import as_text, fold, mended
from survperm.io.files._column import Column, column_of
from survperm.io.files._limits import check_shape
from survperm.io.files._numbers import with_words_read
from survperm.io.files._serialized import RObject, Serialized
from survperm.io.files._table import Layout, Table, Wanted, called, locate, loosely, the_only

_SECONDS = {"Date": 86_400, "POSIXct": 1}
_BLANK = ["", "."]
_NOT_PLAIN = "not one number or text for each row"
_ACCENT = re.compile("[\u0300-\u036f]")
_NUMBERED = re.compile(r"\W?(\d+)")  # as in "(1) Agree" and "18-29"


def read_r(path: Path, wanted: Wanted, layout: Layout) -> Table:
    """Read the one data frame of a file that has been unpacked. None of R's code is run."""
    notes: list[str] = []

    def decode(raw: bytes, marked: str | None, native: str) -> str:
        with suppress(UnicodeError, LookupError):
            return raw.decode(marked or layout.encoding or native)
        return mended(raw.decode("utf-8", "surrogateescape"), notes)

    with path.open("rb") as file:
        n_wanted = 1 if layout.names_only else len(wanted or ())
        name, frame = _choose_frame(Serialized(file, decode, n_wanted).top, wanted, layout)
        notes.append(f"Read the data frame {name!r} of an R file." if name else "Read as R data.")
        names = list(map(as_text, frame.attribute("names")))
        positions, columns = locate(names, wanted, notes), []
        for name, at in [] if layout.names_only else list(positions.items()):
            vector = frame.items[at]
            if vector.values and np.prod(vector.attribute("dim")[1:]) == 1:
                check_shape(vector.length, len(positions))
                columns.append(_column(name, vector.values(), vector, notes))
            elif wanted:
                raise InputError(f"Column {name!r} is {_NOT_PLAIN}. Save one part of it.")
            else:
                notes.append(f"Left out {name!r}, which is {_NOT_PLAIN}.")
                del positions[name]
    if not layout.names_only and len({len(column.rows) for column in columns}) != 1:
        raise InputError("The data frame has no plain columns of one length. Save it as CSV.")
    return Table(list(positions), columns, notes, names, has_points=True)


def _choose_frame(top: RObject, wanted: Wanted, layout: Layout) -> tuple[str, RObject]:
    """The top object itself, or one in a workspace or in a list with names."""
    if "data.frame" in top.attribute("class"):
        return "", top
    listed = dict(zip(top.attribute("names"), top.items, strict=False))
    objects = listed if top.length else top.attributes
    frames = {str(k): v for k, v in objects.items() if "data.frame" in v.attribute("class")}
    names, keys = called(layout.sheet, list(frames)), set(map(fold, wanted or ()))
    fitting = [name for name in names if keys <= set(map(fold, frames[name].attribute("names")))]
    return (name := the_only(fitting or names)), frames[name]


def _column(name: str, cells: np.ndarray, vector: RObject, notes: list[str]) -> Column:
    """Cells and labels as any other format would give them."""
    classes = vector.attribute("class")
    if "factor" in classes:
        levels = list(map(as_text, vector.attribute("levels")))
        texts = np.array(["", *levels], dtype=object)[np.nan_to_num(cells).astype(int)]
        if not _has_order(levels, "ordered" in classes):
            return column_of(name, texts)
        cells[np.isin(texts, _BLANK)] = np.nan
        return replace(column_of(name, cells, labels=dict(enumerate(levels, 1))), is_factor=True)
    if "integer64" in classes:  # as text, since a float would round them
        cells = np.where(cells.view(np.int64) == -(2**63), b"", cells.view(np.int64).astype("S"))
    for kind in _SECONDS.keys() & classes:
        counts, unit = cells.astype(float), _SECONDS[kind]
        real = (counts > -6e10 / unit) & (counts < 2.5e11 / unit)  # about the years 1 to 9999
        cells = np.where(np.isnan(counts), "", "out of range").astype(object)
        cells[real] = (counts[real] * unit * 1e6).round().astype("datetime64[us]").astype(object)
    key = "labels" if "labels" in vector.attributes else "value.labels"  # haven's, or foreign's
    named = vector.attributes.get(key, RObject())
    pairs = zip(vector.attribute(key), named.attribute("names"), strict=False)
    spans = [[code] for code in vector.attribute("na_values")] + [vector.attribute("na_range")]
    for span in (spans := list(filter(None, spans))):  # the codes that SPSS declared missing
        cells[(span[0] <= cells) & (cells <= span[-1])] = "" if cells.dtype == object else np.nan
    column = column_of(name, cells, labels={code: label for code, label in pairs if code == code})
    if spans:
        notes.append(column.declared_missing(spans))
    return column


def _has_order(levels: list[str], is_ordered: bool) -> bool:
    """Whether a factor's positions can score it: not if R merely sorted some text or numbers."""
    read = with_words_read(column_of("", np.array(["", *levels], dtype=object)), [])
    numbers = np.fmin(*read.by_mark.values())[read.at]
    share = np.isfinite(numbers).sum() / max(read.present.sum(), 1)
    if share == 1 or (share >= 0.5 and (np.abs(numbers - np.arange(len(numbers))) > 0).any()):
        return False
    places = [level for level in levels if level not in _BLANK]
    if is_ordered or len(places) == 2:
        return True
    starts = [int(start[1][:18]) for level in places if (start := _NUMBERED.match(level))]
    if len(starts) == len(places) and all(a < b for a, b in pairwise(starts)):
        return True
    plain = [_ACCENT.sub("", unicodedata.normalize("NFD", fold(level))) for level in places]
    return all(o != sorted(o) for o in (places, plain, [*map(loosely, plain)]))  # as locales do
