"""`read_survey`: read the columns that are asked for, and give them their meaning."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, get_args

import numpy as np
import pandas as pd

from survperm.core import InputError, Message, unknown_name
from survperm.io.files._column import Meaning, Role
from survperm.io.files._formats import read_table
from survperm.io.files._labels import combined
from survperm.io.files._limits import refusing_without_memory
from survperm.io.files._roles import Reading
from survperm.io.files._subgroup import parse_condition, subgroup
from survperm.io.files._table import Layout, locate

Name = str | tuple[str, ...]
Typed = Mapping[str, Any] | Iterable[object]


@dataclass(frozen=True, eq=False)
class Survey:
    """A file as `read_survey` understood it.

    Attributes
    ----------
    data : pandas.DataFrame
        Numbers as floats; labels and identifiers as categories. The index is the row's number
        in the file.
    notes : tuple of str
        What was assumed: the encoding, the separator, the header row, missing codes and so on.
    meaning : tuple of str
        Those of the notes that change what an answer means, such as the value counted as 1.
    subset : pandas.Series or None
        True for the rows that meet `where`. Pass it to the test as `subset`.
    """

    data: pd.DataFrame
    notes: tuple[Message, ...]
    meaning: tuple[Message, ...] = ()
    subset: pd.Series | None = None
    _named: dict[str, list[Any]] = field(default_factory=dict, repr=False)
    _all_names: tuple[str, ...] = field(default=(), repr=False)  # asked for or not
    _source: tuple[Any, ...] = field(default=(), repr=False)  # what `read_table` was given

    @property
    def _counted(self) -> dict[str, str]:
        return {n.facts["column"]: one for n in self.meaning for one in n.facts.get("ones", [])[:1]}

    def _numbers(self, names: list[str]) -> pd.DataFrame:
        """More columns, read from the file again: plain numbers, and NaN for anything else."""
        path, wanted, layout = self._source
        table = read_table(path, wanted and [*wanted, *names], layout)
        more = {column.name: column for column in table.columns}
        numbers = {name: np.fmin(*more[name].by_mark.values())[more[name].at] for name in names}
        return pd.DataFrame(numbers, self.data.index)


@refusing_without_memory()
def read_survey(
    path: str | os.PathLike[str],
    columns: Mapping[Any, Role] | Iterable[str] | None = None,
    *,
    missing: Typed = (),
    keep: Typed = (),
    yes: object = None,
    levels: Mapping[str, Iterable[object]] | None = None,
    where: Iterable[str] = (),
    sheet: str | None = None,
    header_row: int | None = None,
    encoding: str | None = None,
    separator: str | None = None,
    decimal: str | None = None,
) -> Survey:
    """Read a CSV, TSV, Excel, Stata, SPSS, SAS or R file, recognised by its content.

    A value in `missing`, `keep`, `yes`, `levels` or `where` is a label if the column has that
    label, and otherwise a code. ``"code:2"`` always means the code.

    Parameters
    ----------
    path : str or path
        A file on this computer. It may be compressed.
    columns : dict or list, optional
        The columns to load, each with its role: ``"number"`` (outcomes), ``"weight"``,
        ``"label"`` (groups, categories), ``"identifier"`` (clusters, strata) or ``"auto"``. A list
        gives each the role ``"auto"``. Names match regardless of case and stray spaces, and the
        result uses your spelling. ``("region", "urban"): "identifier"`` makes one column of two,
        called ``"region + urban"``. By default every named column is loaded.
    missing : list or dict, optional
        Codes that mean missing: a list for every column but identifiers, or a list for each
        column by name, where ``"*"`` stands for every column but identifiers.
    keep : list or dict, optional
        Codes that count although they look like no answer, such as 88 for "Don't know".
    yes : value or dict, optional
        The value that counts as 1 where the other counts as 0: one for every ``"number"`` column,
        or one for each by name. Yes, True and Checked need no telling.
    levels : dict, optional
        For a column, the categories to put first. A label that several codes share makes them one.
    where : list of str, optional
        Conditions such as ``"age>=20"``, which give `Survey.subset`. No row is dropped.
    sheet : str, optional
        The sheet of a workbook, the file in a zip archive, or the data frame in an R file. By
        default, the one that has the columns.
    header_row : int, optional
        The row of column names, counting from 1.
    encoding, separator : str, optional
        Such as ``"cp1251"`` and ``";"``.
    decimal : {".", ","}, optional
        The decimal mark. It is needed only where ``1,234`` could be read both ways.

    Returns
    -------
    Survey
        ``.data`` is ready for `survperm.permutation_test`; ``.notes`` says what was assumed.

    Raises
    ------
    ValueError
        If the file is damaged, too large or ambiguous, or a number column holds something else.

    Examples
    --------
    >>> from survperm.io import nhanes_path, read_survey
    >>> survey = read_survey(nhanes_path(), {"wtmec2yr": "weight", "RIAGENDR": "label"})
    >>> survey.data.shape
    (8591, 2)
    >>> print(*survey.notes, sep="\\n")
    Read as UTF-8 text, comma-separated.
    Column names are in row 1.
    Took 'wtmec2yr' to mean the column 'WTMEC2YR'.
    """
    layout = Layout(sheet, header_row, encoding, separator, decimal)
    asked = _roles(columns)
    roles = {part: role for name, role in asked.items() if type(name) is tuple for part in name}
    roles |= {name: role for name, role in asked.items() if isinstance(name, str)}

    def is_column(name: str) -> bool:
        try:
            return bool(read_table(path, [*roles, name], replace(layout, names_only=True)))
        except InputError:
            return False

    where = [where] if isinstance(where, str) else where
    conditions = [parse_condition(text, is_column) for text in where]
    if roles:
        roles |= {name: "label" for name, _, _ in conditions if name not in roles}
    table = read_table(path, roles or None, layout)
    typed = {"missing": missing, "keep": keep, "yes": yes, "levels": levels}
    reading = Reading(table, roles or None, decimal, **typed)
    values = {
        joined_name(name): reading.values(name)
        if isinstance(name, str)
        else combined([pd.Categorical(reading.values(part)) for part in name])
        for name in asked or table.names
    }
    data, subset = pd.DataFrame(values, index=table.columns[0].rows, copy=False), None
    if conditions:
        at = locate(table.names, [name for name, _, _ in conditions], table.notes)
        conditions = [(table.names[at[name]], sign, value) for name, sign, value in conditions]
        subset = pd.Series(subgroup(reading, conditions), data.index)
    reading.note_unseen_codes()
    notes = tuple(n if isinstance(n, Message) else Message(n, "file") for n in reading.notes)
    notes = tuple(dict.fromkeys(notes))
    meaning = tuple(note for note in notes if isinstance(note, Meaning))
    names, source = tuple(table.all_names), (path, list(roles) or None, layout)
    return Survey(data, notes, meaning, subset, reading.named, names, source)


def joined_name(name: Name) -> str:
    """What a column made of several is called."""
    return name if isinstance(name, str) else " + ".join(name)


def _roles(columns: Mapping[Any, Role] | Iterable[str] | None) -> dict[Name, Role]:
    if columns is None:
        return {}
    names = [columns] if isinstance(columns, str) else columns
    roles: Any = dict(names) if isinstance(names, Mapping) else dict.fromkeys(names, "auto")
    if not roles:
        raise InputError("`columns` is empty. Name a column, or leave it out to load them all.")
    for name, role in roles.items():
        if role not in get_args(Role):
            raise unknown_name("role", role, get_args(Role))
        if not isinstance(name, str | tuple):
            raise InputError(f"Give a column's name as text: {str(name)!r}, not {name!r}.")
    return roles
