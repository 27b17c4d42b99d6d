"""Respell the options in a message as the user of a command or the form would set them."""

import ast
import re
from collections.abc import Callable, Sequence
from dataclasses import fields

from survperm.analysis._request import Request

Speller = Callable[[str, Sequence[str]], str]  # from an option, and any values to give it

_NAMES = "|".join([*(field.name for field in fields(Request)), "columns", "subset", "compare"])
_QUOTED = r"""'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*\""""
# Users' text is matched first, in its quotes, so that nothing inside it is taken for an option.
_OPTION = re.compile(
    rf"(?<!\w)(?:{_QUOTED})"
    rf"|`(?P<name>{_NAMES})(?:=(?P<value>(?:{_QUOTED}|[^`'\"])+))?`"
)


def reword(message: str, spell: Speller) -> str:
    """The message with each of its options respelt.

    >>> reword("Column '`x`' needs `decimal=','`.", lambda name, values: f"--{name} {values[0]}")
    "Column '`x`' needs --decimal ,."
    """

    def respell(match: re.Match[str]) -> str:
        name = match["name"]
        try:
            value = match["value"] and ast.literal_eval(match["value"])
        except (ValueError, SyntaxError):
            name = None
        if name is None:
            return match[0]
        if not isinstance(value, dict):
            values = [value] if isinstance(value, str) else []
            return spell({"subset": "where", "columns": "categorical"}.get(name, name), values)
        if name == "columns":
            return spell("categorical", list(value))
        return spell(name, [f"{column}={code}" for column in value for code in value[column]])

    return _OPTION.sub(respell, message)
