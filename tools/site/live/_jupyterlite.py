"""Build JupyterLite around the course's notebooks."""

import json
import shutil
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import nbformat
from jupyter_core.paths import ENV_JUPYTER_PATH

from survperm.cli._lab import JUPYTER_SETTINGS
from survperm.course import copies
from survperm.io.datasets import NOTEBOOKS
from tools.site._errors import SiteError
from tools.site.live._pyodide import AT_START, ON_DEMAND, copy_pyodide, default_address, sha256_of
from tools.site.live._wheels import write_wheels

_KERNEL = Path(__file__).with_name("kernel")
_PAGE = Path(__file__).with_name("page")
_INSTALLED = Path(ENV_JUPYTER_PATH[0], "labextensions")
# One notebook to a tab. JupyterLab would reopen earlier ones, and start a Python for each.
_APPS = ("notebooks", "tree", "edit")
# Named, so that nothing else which happens to be installed is published.
_EXTENSIONS = (
    "@jupyterlite/pyodide-kernel-extension",
    "@jupyter-widgets/jupyterlab-manager",
    "anywidget",
)
_STILLS = JUPYTER_SETTINGS / "labextensions" / "survperm-stills"
# The kernel would have micropip resolve these one by one. start.js loads them with the rest, but
# for jedi, which is left out.
_PRELOADED = ("micropip", "piplite", "ipykernel", "comm", "pyodide-kernel", "ipython", "jedi")
_SETTINGS = {
    # A browser tab is closed without a thought, so the usual two minutes would lose work.
    "@jupyterlab/docmanager-extension:plugin": {"autosaveInterval": 5},
    # The notebooks name the kernel python3, and the one here is called python.
    "@jupyterlab/notebook-extension:tracker": {"autoStartDefaultKernel": True},
    "@jupyterlab/apputils-extension:themes": {"adaptive-theme": True},
}


def build_live(notebooks: list[Path], folder: Path, pyodide: Path | None) -> None:
    """Write the application. With a Pyodide folder it asks for nothing outside itself."""
    if not find_spec("jupyterlite_pyodide_kernel"):
        raise SiteError('The live lessons need JupyterLite: pip install --editable ".[site]"')
    _run_jupyterlite(notebooks, folder, is_offline=pyodide is not None)
    kernel = folder / "kernel"
    shutil.copytree(_KERNEL, kernel, ignore=shutil.ignore_patterns("__pycache__"))
    if pyodide:
        copy_pyodide(pyodide, kernel / "pyodide")
    _write_json(kernel / "plan.json", _plan(kernel, is_offline=pyodide is not None))
    _add_own_controls(folder / "notebooks" / "index.html")
    for app in _APPS:
        _name_icon(folder / app / "index.html")


def _plan(kernel: Path, *, is_offline: bool) -> dict[str, Any]:
    """What kernel/start.js is to load. Paths are from its folder."""
    wheels = write_wheels(kernel / "wheels")
    paths = {name: wheel.relative_to(kernel).as_posix() for name, wheel in wheels.items()}
    kernels_own = [
        f"../extensions/{wheel.relative_to(_INSTALLED).as_posix()}"
        for name in ("piplite", "ipykernel", "pyodide_kernel")
        for wheel in (_INSTALLED / _EXTENSIONS[0]).rglob(f"{name}-*.whl")
    ]
    excel = "python-calamine"
    on_demand = [{"name": name} for name in ON_DEMAND]
    on_demand.append({"name": excel, "wheel": paths.pop(excel), "sha256": sha256_of(wheels[excel])})
    return {
        "pyodide": "pyodide/" if is_offline else default_address(),
        "atStart": AT_START,
        "wheels": [*paths.values(), *kernels_own],
        "onDemand": on_demand,
    }


def _run_jupyterlite(notebooks: list[Path], folder: Path, *, is_offline: bool) -> None:
    build = {
        "apps": _APPS,
        "output_dir": str(folder.resolve()),
        "federated_extensions": [*(str(_INSTALLED / name) for name in _EXTENSIONS), str(_STILLS)],
        "ignore_sys_prefix": True,
        "no_sourcemaps": True,
    }
    kernel = {
        "pyodideUrl": "./kernel/start.js",
        "disablePyPIFallback": is_offline,
        "loadPyodideOptions": {"packages": _PRELOADED},
    }
    application = {
        "appName": "survperm",
        "appUrl": "./tree",
        "faviconUrl": "./tree/favicon.ico",
        "exposeAppInBrowser": True,  # for the scripts in page/
        "litePluginSettings": {f"{_EXTENSIONS[0]}:kernel": kernel},
    }
    with TemporaryDirectory() as scratch:
        source = Path(scratch)
        (source / "files").mkdir()
        for notebook in notebooks:
            # With each text whole. JupyterLite would join a printout's lines with commas.
            _write_json(source / "files" / notebook.name, nbformat.read(notebook, 4))
        _write_json(source / "jupyter_lite_config.json", {"LiteBuildConfig": build})
        _write_json(source / "overrides.json", _SETTINGS)
        _write_json(
            source / "jupyter-lite.json",
            {"jupyter-lite-schema-version": 0, "jupyter-config-data": application},
        )
        command = [sys.executable, "-m", "jupyterlite_core", "build"]
        done = subprocess.run(command, cwd=source, capture_output=True, text=True)
    if done.returncode:
        raise SiteError(f"JupyterLite's build failed:\n{done.stdout[-2000:]}{done.stderr[-2000:]}")


def _add_own_controls(page: Path) -> None:
    """The bar, the notes, and what their scripts need to know of the course."""
    course = {
        "edition": copies.EDITION,
        "lessons": sorted(path.stem for path in NOTEBOOKS.glob("*.ipynb")),
        "renamed": copies.RENAMED,
    }
    shutil.copytree(_PAGE, page.parents[1] / "page", ignore=shutil.ignore_patterns("*.html"))
    added = (_PAGE / "page.html").read_text(encoding="utf-8")
    added += f'<script id="survperm-course" type="application/json">{json.dumps(course)}</script>'
    before, after = page.read_text(encoding="utf-8").split("</body>")
    page.write_text(f"{before}{added}</body>{after}", encoding="utf-8")


def _name_icon(page: Path) -> None:
    """JupyterLite names it late, by which time a browser may have asked the host's root for one."""
    before, after = page.read_text(encoding="utf-8").split("</head>")
    icon = '<link rel="icon" href="../tree/favicon.ico">'
    page.write_text(f"{before}{icon}</head>{after}", encoding="utf-8")


def _write_json(path: Path, content: dict[str, Any]) -> None:
    path.write_text(json.dumps(content, indent=2), encoding="utf-8")
