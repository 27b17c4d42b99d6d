"""Runs in the browser: the compiled form of what has been imported, to keep for the next visit.

Pyodide and its libraries come as source, and compiling that is most of the time that a start takes.
"""

import asyncio
import importlib.util
import io
import marshal
import sys
import zipfile
from pathlib import Path

_CHECK_THE_SOURCE = (0b11).to_bytes(4, "little")  # PEP 552
_HEADER_BYTES = 16
_STDLIB = next(entry for entry in sys.path if entry.endswith(".zip"))
_archive = io.BytesIO(Path(_STDLIB).read_bytes())


def _header(source: bytes) -> bytes:
    """Python then goes by the source's hash, and not by its date, which is new at each start."""
    return importlib.util.MAGIC_NUMBER + _CHECK_THE_SOURCE + importlib.util.source_hash(source)


async def compiled() -> tuple[bytes, list[tuple[str, bytes]]] | None:
    """The standard library's archive and the other libraries' files, or None if nothing is new."""
    is_new = await _add_to_archive()
    paths = list(Path(f"{sys.pycache_prefix}/lib").rglob("*.pyc"))  # so none is a learner's own
    for path in paths:
        if (content := path.read_bytes())[4:8] != _CHECK_THE_SOURCE:
            source = Path(importlib.util.source_from_cache(str(path))).read_bytes()
            path.write_bytes(_header(source) + content[_HEADER_BYTES:])
            is_new = True
    if not is_new:
        return None
    return _archive.getvalue(), [(str(path), path.read_bytes()) for path in paths]


async def _add_to_archive() -> bool:
    """Python writes no bytecode into an archive, so compile what it has imported from there."""
    files = [str(getattr(module, "__file__", "")) for module in list(sys.modules.values())]
    imported = {file.removeprefix(f"{_STDLIB}/") for file in files}
    with zipfile.ZipFile(_archive, "a") as archive:
        names = set(archive.namelist())
        wanted = [
            name for name in imported & names if name[-3:] == ".py" and f"{name}c" not in names
        ]
        for name in wanted:
            source = archive.read(name)
            code = compile(source, f"{_STDLIB}/{name}", "exec", dont_inherit=True)
            archive.writestr(f"{name}c", _header(source) + marshal.dumps(code))
            await asyncio.sleep(0)  # the learner's cells come first
    return bool(wanted)
