"""Options and commands as a user would type them, in a POSIX shell or in Windows' cmd.exe."""

import os
import re
import shlex
import subprocess
from collections.abc import Sequence
from dataclasses import fields
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from survperm.analysis import Request

_BARE = re.compile(r"[\w@+=:./-][\w@+=:,./-]*")
# Inside double quotes, the two shells read these differently.
_NO_COMMON_FORM = re.compile(r'["`]|\\(\\|\$|$)|\$[^\w\s]|![^=\s]|%.*%')


def quoted(value: str) -> str:
    """cmd.exe knows only double quotes. A dollar is safe in both if it ends the quotes.

    >>> print(*map(quoted, ["y=8,9", "age>=20", "$5 or less"]))
    y=8,9 "age>=20" "$"5" or less"
    """
    if _BARE.fullmatch(value):
        return value
    if _NO_COMMON_FORM.search(value):
        return _for_windows(value) if os.name == "nt" else shlex.quote(value)
    return ('"' + re.sub(r"\$(\w+)", r'$"\1"', value) + '"').removesuffix('""' if value else "")


def _for_windows(value: str) -> str:
    """list2cmdline adds quotes only if there is a space, so it is lent one."""
    return '"' + subprocess.list2cmdline([f" {value}"])[2:]


def as_flag(option: str, values: Sequence[str]) -> str:
    if option == "compare":
        return "survperm compare"
    return " ".join(["--" + option.replace("_", "-"), *map(quoted, values)])


def as_command(request: "Request") -> str:
    """The whole of a command that compares."""
    words = [as_flag("compare", []), quoted(request.path)]
    for name in (field.name for field in fields(request)):
        values = request.typed(name)
        if name in ("missing", "keep", "yes"):
            words += [as_flag(name, [value]) for value in values]
        elif values and name not in ("path", "compares", "method", "alternative"):
            words.append(as_flag(name, values))
    return " ".join(words)
