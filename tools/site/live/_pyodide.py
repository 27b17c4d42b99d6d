"""Where the browser gets Python and its libraries: from Pyodide's makers, or from the site."""

import hashlib
import json
import re
import shutil
from pathlib import Path
from typing import Any

from tools.site._errors import SiteError

PYODIDE_VERSION = "314.0.6"  # the one that JupyterLite's kernel expects; package.json names it too
PYTHON, PLATFORM = "3.14", "pyemscripten_2026_0_wasm32"  # of that version
LOCK = "pyodide-lock.json"
INTERPRETER = ("pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm", "python_stdlib.zip", LOCK)
# Pyodide's own builds, by their names in its lock file. The first two are the kernel's.
AT_START = (
    *("ipython", "micropip"),
    *("matplotlib", "numpy", "pandas", "platformdirs", "tqdm", "typing-extensions"),
)
ON_DEMAND = ("scipy",)


def default_address() -> str:
    """The folder at which JupyterLite looks for Pyodide, for our version of it."""
    from jupyterlite_pyodide_kernel import constants

    return constants.PYODIDE_CDN_URL.replace(constants.PYODIDE_VERSION, PYODIDE_VERSION) + "/"


def needed_packages(lock: dict[str, Any]) -> list[dict[str, Any]]:
    """The lock file's entries for what the course loads, and for all that those depend on."""
    found, waiting = {}, [*AT_START, *ON_DEMAND]
    while waiting:
        name = re.sub(r"[_.]", "-", waiting.pop()).lower()
        if name not in found:
            found[name] = lock["packages"][name]
            waiting += found[name]["depends"]
    return [found[name] for name in sorted(found)]


def check_pyodide(folder: Path) -> list[str]:
    """The files of a Pyodide distribution that the site needs, if all are there and whole."""
    advice = f"Unpack the full release of Pyodide {PYODIDE_VERSION}, and name the folder of {LOCK}."
    if absent := [name for name in INTERPRETER if not (folder / name).is_file()]:
        raise SiteError(f"{folder} has no {', '.join(absent)}. {advice}")
    try:
        lock = json.loads((folder / LOCK).read_bytes())
        if not (python := lock["info"]["python"]).startswith(f"{PYTHON}."):
            raise SiteError(f"{folder} holds Python {python}, not {PYTHON}. {advice}")
        hashes = {package["file_name"]: package["sha256"] for package in needed_packages(lock)}
    except (ValueError, KeyError, TypeError) as error:
        raise SiteError(f"Cannot use {folder / LOCK} ({error!r}). {advice}") from None
    if absent := [name for name in hashes if not (folder / name).is_file()]:
        raise SiteError(
            f"{folder} lacks libraries that the course needs, such as {absent[0]}. {advice}"
        )
    for name, expected in hashes.items():
        if sha256_of(folder / name) != expected:
            raise SiteError(f"{folder / name} is not the file that {LOCK} describes. {advice}")
    return [*INTERPRETER, *hashes]


def copy_pyodide(folder: Path, target: Path) -> None:
    target.mkdir()
    for name in check_pyodide(folder):
        shutil.copyfile(folder / name, target / name)


def sha256_of(file: Path) -> str:
    return hashlib.sha256(file.read_bytes()).hexdigest()
