"""Columns that name things: labels, whose spellings are merged, and identifiers, whose are not."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import pandas as pd

from survperm.core import InputError, listing
from survperm.io.files._cells import EXACT_BELOW, MISSING_NUMBER, as_name, count_of, fold
from survperm.io.files._column import Column
from survperm.io.files._numbers import read_as_missing, unreadable

_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,17}")
# What a spreadsheet, or any float, leaves of a long identifier.
_ROUNDED = re.compile(r"\d[.,]\d+e\+(1[1-9]|[2-9]\d)", re.IGNORECASE)


def without_missing_names(column: Column, notes: list[str]) -> Column:
    """Among words NA is a name; among numbers it is missing."""
    doubtful = defaultdict(list)
    for at, text in column.words.items():
        if column.present[at] and MISSING_NUMBER.fullmatch(text):
            doubtful[text].append(at)
    others = column.without([at for values in doubtful.values() for at in values])
    among_words = not others.present.any() or unreadable(others).any()
    for text, values in sorted(doubtful.items()):
        rows = count_of(column.counts[values].sum(), "row")
        if among_words and not text.startswith((".", "#")):
            advice = f"If it means missing, set {column.option('missing', values)}."
            what = f"{text!r} ({rows}) was kept as a value. {advice}"
            notes.append(column.meaning(what, "missing", values=[text], dropped=False))
        else:
            column = read_as_missing(column, values, notes)
    return column


def as_categories(column: Column, notes: list[str]) -> pd.Categorical:
    """Each row's category. They are in the order of their numbers, then of the alphabet."""
    held = np.flatnonzero(column.present)
    numbers, codes = column.numbers[held], np.full(len(column.stored), -1)
    named = column.labels or column.present[list(column.words)].any()
    if not named and ((numbers == numbers.round()) & (np.abs(numbers) < EXACT_BELOW)).all():
        whole, codes[held] = np.unique(numbers.astype(np.int64), return_inverse=True)
        return pd.Categorical.from_codes(codes[column.at], whole)
    texts = {at: as_name(column.text(at)) for at in held.tolist()}
    sizes = np.nan_to_num(np.fmin(*column.by_mark.values()), nan=np.inf)
    is_label = column.role != "identifier"
    order = sorted(texts, key=lambda at: (sizes[at], fold(texts[at]) if is_label else texts[at]))
    names = (_labels if is_label else _identifiers)(column, texts, notes)
    codes[order], found = pd.factorize(np.array([names[at] for at in order], dtype=object))
    categories: list[Any] = found.tolist()
    if all(map(_INTEGER.fullmatch, categories)):
        categories = list(map(int, categories))
    return pd.Categorical.from_codes(codes[column.at], categories)


def _labels(column: Column, texts: dict[int, str], notes: list[str]) -> dict[int, str]:
    """Each code's label, with the code where two share one; else its commonest spelling."""
    keys = {at: fold(text) for at, text in texts.items()}
    spellings: dict[str, Counter[str]] = defaultdict(Counter)
    for at, key in keys.items():
        spellings[key][column.shown(at)] += column.counts[at]
    names = {key: typed.most_common(1)[0][0] for key, typed in spellings.items()}
    for key, typed in spellings.items():
        if len(typed) > 1:
            notes.append(column.meaning(f"{listing(typed)} were read as one, {names[key]!r}."))
    uses = Counter(map(fold, names.values()))
    shared = {key: f"{name} (code:{key})" for key, name in names.items() if uses[fold(name)] > 1}
    if shared:
        what = f"{listing(shared.values())} share a label."
        labels = {category: names[key] for key, category in shared.items()}
        notes.append(column.note(what, "shared label", labels=labels))
    return {at: shared.get(key, names[key]) for at, key in keys.items()}


def _identifiers(column: Column, texts: dict[int, str], notes: list[str]) -> dict[int, str]:
    """Clusters or strata: whatever is spelt differently stays different."""
    if rounded := [at for at, text in texts.items() if _ROUNDED.fullmatch(text)]:
        raise InputError(
            f"{column.first(column.flags(rounded))[1]}, an identifier "
            "that has lost its last digits, so different ones may have merged. Export the column "
            "again as text."
        )
    seen: dict[str, str] = {}
    for text in texts.values():
        if (twin := seen.setdefault(text.casefold().lstrip("0"), text)) != text:
            notes.append(column.note(f"{twin!r} and {text!r} were kept distinct."))
            break
    return texts


def with_levels(
    column: Column, values: Any, levels: Iterable[str], notes: list[str]
) -> tuple[pd.Categorical, list[Any]]:
    """The categories with the typed ones first, and those. Each is one, whatever its codes."""
    values, named = pd.Categorical(values).copy(), []
    taken: list[np.ndarray] = []
    for typed in levels:
        found = column.require(typed, notes)
        if any((other & found).any() and (other != found).any() for other in taken):
            raise InputError(f"`levels` must not overlap, but {typed!r} shares rows with another.")
        taken.append(found)
        name, *others = values[found[column.at]].unique().tolist()
        if others:
            name = column.shown(int(found.argmax()))
            values = values if name in values.categories else values.add_categories([name])
            values[found[column.at]] = name
        named.append(name)
    order = dict.fromkeys([*named, *values.remove_unused_categories().categories])
    return values.set_categories(list(order)), named


def combined(parts: Sequence[pd.Categorical]) -> pd.Categorical:
    """One category for each combination that occurs. A row that lacks any part has none."""
    codes = np.column_stack([part.codes for part in parts])
    complete = (codes >= 0).all(axis=1)
    at = np.full(len(codes), -1)
    found, inverse = np.unique(codes[complete], axis=0, return_inverse=True)
    at[complete] = inverse.ravel()
    columns = (part.categories[own].tolist() for part, own in zip(parts, found.T, strict=True))
    names = [", ".join(map(repr, row)) for row in zip(*columns, strict=True)]
    return pd.Categorical.from_codes(at, [f"({name})" for name in names])
