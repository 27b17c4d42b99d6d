"""The objects in a file that R saved. A vector's values are passed over, and read on request.

rdata makes an object of every string before any can be refused, and stops at kinds it lacks.
"""

from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cache, partial
from itertools import islice
from struct import unpack
from typing import IO, Any

import numpy as np

from survperm.io.files._limits import check_shape

# R's numbers for its kinds of object
_SYMBOL, _LOGICAL, _REAL, _COMPLEX, _TEXT, _CODE, _RAW = 1, 10, 14, 15, 16, 21, 24
_COMPACT, _SEEN, _PAIRS, _LISTS = 238, 255, {2, 3, 5, 6, 17}, {19, 20}
_MAY_RECUR = {_SYMBOL, 4, 22, 23, 247, 248, 249}
_SIZES = {_LOGICAL: 4, 13: 4, _REAL: 8, _COMPLEX: 16, _RAW: 1}
# The parts of environments, pointers, NULL and so on: integers, objects, strings, text vectors
_PARTS = {4: "ioooo", 7: "s", 8: "s", 9: "s", _CODE: "i", 22: "oo", 247: "it", 248: "it", 249: "it"}
_PARTS |= dict.fromkeys([_SYMBOL, 23, 25, 241, 242, 250, 251, 252, 253, 254], "")
_HAS_ATTRIBUTES, _HAS_TAG, _NA, _MARKS = 2**9, 2**10, -(2**31), {1: "cp1252", 2: "utf-8"}


@dataclass
class RObject:
    length: int = 0
    values: Callable[[], np.ndarray] | None = None  # floats with NaN for NA, or text with ""
    items: list["RObject"] = field(default_factory=list)  # of a list
    attributes: dict[str, "RObject"] = field(default_factory=dict)  # or the items that have tags
    name: str = ""  # of a symbol

    def attribute(self, name: str) -> list[Any]:
        found = self.attributes.get(name)
        return found.values().tolist() if found and found.values else []


class Serialized:
    """An open file. `decode` takes a string's bytes, the encoding marked on it, and the file's."""

    def __init__(self, file: IO[bytes], decode: Callable[..., str], n_wanted: int) -> None:
        self._file, self._n_wanted, self._seen = file, n_wanted, list[RObject]()
        mark = file.readline()
        self._is_ascii = (file.readline() if mark.startswith(b"RD") else mark).startswith(b"A")
        version, _, _ = self._int(), self._int(), self._int()
        native = self._string().decode() if version > 2 else "utf-8"
        self._decode = cache(lambda flags, raw: decode(raw, _MARKS.get(flags >> 14 & 3), native))
        self.top = self._object()

    def _int(self) -> int:
        return int(self._file.readline()) if self._is_ascii else unpack(">i", self._file.read(4))[0]

    def _string(self) -> bytes:
        if (length := self._int()) < 0 or not self._is_ascii:
            return self._file.read(max(length, 0))
        line = self._file.readline().rstrip(b"\r\n").replace(rb"\?", b"?")
        return line.decode("unicode_escape").encode("latin-1")

    def _object(self, width: int = 1) -> RObject:
        """The next object, which may be one of `width` columns."""
        flags, found = self._int(), RObject()
        while flags & 255 in _PAIRS:  # each pair holds an item and the rest of the list
            before = [self._object() for part in (_HAS_ATTRIBUTES, _HAS_TAG) if flags & part]
            found.items.append(self._object())
            found.attributes[before[-1].name if before else ""] = found.items[-1]
            flags = self._int()
        last = self._single(flags & 255, flags, width)
        return found if found.items else last

    def _single(self, kind: int, flags: int, width: int) -> RObject:
        if kind == _SEEN:
            return self._seen[(flags >> 8 or self._int()) - 1]
        if kind == _COMPACT:
            found = _expanded(self._object().items[0].name, self._object())
            return replace(found, attributes=self._object().attributes)
        found = RObject() if kind in _PARTS else self._vector(kind, width)
        if kind in _MAY_RECUR:
            self._seen.append(found)
        self._skip(_PARTS.get(kind, ""))
        if kind == _SYMBOL:
            found.name = self._decode(self._int(), self._string())
        elif kind == _CODE:
            self._skip_code(kind)
        if flags & _HAS_ATTRIBUTES:
            found.attributes = self._object().attributes
        return found

    def _skip(self, parts: str) -> None:
        texts = partial(self._vector, _TEXT, 1)
        for part in parts:
            {"i": self._int, "o": self._object, "s": self._string, "t": texts}[part]()  # type: ignore[operator]

    def _skip_code(self, kind: int) -> None:
        """A compiled function has kinds of its own: 244 is a call that comes again as 243."""
        while (kind := (self._int(), self._int())[1] if kind == 244 else kind) in (2, 6, 239, 240):
            self._skip("oo" if kind > 6 else "o")
            self._skip_code(self._int())
            kind = self._int()
        self._skip("i" if kind == 243 else "o")
        for _ in range(self._int() if kind == _CODE else 0):
            self._skip_code(self._int())

    def _vector(self, kind: int, width: int) -> RObject:
        length = self._int() % 2**32  # -1 announces more than two thousand million values
        if kind in _LISTS or kind == _TEXT or self._is_ascii or length >= 2**31:
            check_shape(length, min(width, self._n_wanted or width))  # too slow to pass over
        if kind in _LISTS:
            return RObject(length, items=[self._object(length) for _ in range(length)])
        values = partial(self._values, kind, length, self._file.tell())
        if kind == _TEXT:
            deque(((self._int(), self._string()) for _ in range(length)), maxlen=0)
        elif self._is_ascii:
            deque(islice(self._file, 2 * length if kind == _COMPLEX else length), maxlen=0)
        else:
            self._file.seek(length * _SIZES[kind], 1)
        return RObject(length, None if kind in (_COMPLEX, _RAW) else values)

    def _values(self, kind: int, length: int, start: int) -> np.ndarray:
        here, _ = self._file.tell(), self._file.seek(start)
        if kind == _TEXT:
            found = np.array(
                [self._decode(self._int(), self._string()) for _ in range(length)], "O"
            )
        elif self._is_ascii:
            words = (line.replace(b"NA", b"nan").decode() for line in islice(self._file, length))
            found = np.array([float.fromhex(w) if "x" in w else float(w) for w in words])
        else:
            found = np.fromfile(self._file, ">f8" if kind == _REAL else ">i4", length).astype(float)
            found[(found == _NA) & (kind != _REAL)] = np.nan
        self._file.seek(here)
        if kind == _LOGICAL:
            return np.select([found == 0, found > 0], ["FALSE", "TRUE"], "").astype(object)
        return found


def _expanded(form: str, state: RObject) -> RObject:
    """R keeps 1:n as its ends, numbers made into text as numbers, and some vectors in a wrapper."""
    if form.startswith("compact_") and state.values:
        length, first, step = state.values()
        return RObject(int(length), lambda: first + step * np.arange(length))
    return state.items[0] if form.startswith(("wrap_", "deferred_string")) else RObject()
