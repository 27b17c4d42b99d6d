"""Codes that the user declares missing."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from math import isnan

from survperm.core._errors import InputError, listing
from survperm.io._files._cells import Cells, Table, as_text, count_of, fold
from survperm.io._files._numbers import both_ways

EVERY_COLUMN = "*"


def without_missing_codes(table: Table, missing: object, roles: Mapping[str, str]) -> Table:
    """Empty the cells that hold a declared code, and note what was found."""
    declared = _by_column(missing, table.names)
    unseen = dict.fromkeys(code for codes in declared.values() for code in codes)
    columns = []
    for cells in table.columns:
        own = declared.get(fold(cells.name), [])
        matched = _matches(cells, declared.get(EVERY_COLUMN, []) + own)
        for code in matched.values():
            unseen.pop(code, None)
        if roles.get(cells.name) == "identifier":  # 9 for "refused" must not remove cluster 9
            for code in {code for code in matched.values() if code not in own}:
                table.notes.append(
                    f"Column {cells.name!r}: {code!r} was kept as an identifier. "
                    f"If it means missing here too, set `missing={ {cells.name: [code]}!r}`."
                )
            matched = {at: code for at, code in matched.items() if code in own}
        if matched:
            rows = count_of(cells.counts()[list(matched)].sum(), "row")
            found = listing(dict.fromkeys(matched.values()))
            table.notes.append(f"Column {cells.name!r}: {found} declared missing ({rows}).")
            values = ["" if at in matched else value for at, value in enumerate(cells.values)]
            cells = replace(cells, values=values)
        columns.append(cells)
    if unseen:
        table.notes.append(f"Declared missing, but found in no cell: {listing(unseen)}.")
    return replace(table, columns=columns)


def _by_column(missing: object, loaded: list[str]) -> dict[str, list[str]]:
    """The codes of each column, by its folded name."""
    known = {EVERY_COLUMN, *map(fold, loaded)}
    given = missing if isinstance(missing, Mapping) else {EVERY_COLUMN: missing}
    declared: dict[str, list[str]] = {}
    for name, codes in given.items():
        if fold(name) not in known:
            raise InputError(
                f"`missing` names {name!r}, which is not a column in use: {listing(loaded)}."
            )
        if isinstance(codes, str) or not isinstance(codes, Iterable):
            codes = [codes]
        declared.setdefault(fold(name), []).extend(map(as_text, codes))
    return declared


def _matches(cells: Cells, codes: list[str]) -> dict[int, str]:
    """The code that each value equals, as a number, as text or by its label."""
    if not codes:
        return {}
    by_key = {_key(code): code for code in codes}
    matched = {}
    for at, value in enumerate(cells.values):
        code = by_key.get(_key(value))
        if code is None and value in cells.value_labels:
            code = by_key.get(_key(cells.value_labels[value]))
        if code and value != "":
            matched[at] = code
    return matched


def _key(value: float | str) -> float | str:
    """9, 9.0 and 9,0 are one code, and so are NA and na."""
    point, comma = both_ways(value)
    number = comma if isnan(point) else point
    return fold(value) if isnan(number) else number
