"""Re-execute notebooks and save them in their committed form.

python -m tools.run_notebooks [NAME ...]
"""

import argparse
import os
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

import nbformat
from jupyter_client import AsyncKernelManager
from jupyter_client.kernelspec import KernelSpecManager
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError
from nbformat import NotebookNode

from survperm.cli._lab import JUPYTER_SETTINGS
from survperm.course.copies import EDITION
from tools._notebooks import add_names_argument, notebook_paths
from tools._sketches import attach_sketches

# Without versions or widget state, so that the file changes only when the lesson does.
METADATA = {
    "kernelspec": {"display_name": "Python 3 (ipykernel)", "language": "python", "name": "python3"},
    "language_info": {"file_extension": ".py", "name": "python", "pygments_lexer": "ipython3"},
    "survperm": {"edition": EDITION},
}
# With no kernel behind it, this output opens as "model not found" and hides the picture.
WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"


def run_notebook(path: Path) -> None:
    """Execute and save one notebook. If a cell fails, the file is left as it was."""
    notebook = nbformat.read(path, 4)
    kernels = KernelSpecManager(kernel_dirs=[str(JUPYTER_SETTINGS / "kernels")])
    with TemporaryDirectory() as empty_cache:
        NotebookClient(
            notebook,
            km=AsyncKernelManager(kernel_name="python3", kernel_spec_manager=kernels),
            coalesce_streams=True,
            record_timing=False,
            extra_arguments=["--log-level=ERROR"],
            resources={"metadata": {"path": path.parent}},
        ).execute(
            cleanup_kc=True,
            # Always on the CE totals, as a reader without the file will run it.
            env=os.environ
            | {"SURVPERM_CE": "", "SURVPERM_CACHE": empty_cache, "TQDM_DISABLE": "1"},
        )
    _tidy(notebook)
    nbformat.write(notebook, path)


def _tidy(notebook: NotebookNode) -> None:
    notebook.metadata = nbformat.from_dict(METADATA)
    for cell in notebook.cells:
        attach_sketches(cell)
        for key in ("execution", "collapsed", "scrolled"):
            cell.metadata.pop(key, None)
        for output in cell.get("outputs", ()):
            output.get("data", {}).pop(WIDGET_VIEW, None)


def main(argv: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="python -m tools.run_notebooks")
    add_names_argument(parser)
    status = 0
    for path in notebook_paths(parser.parse_args(argv).names):
        start = time.perf_counter()
        try:
            run_notebook(path)
        except CellExecutionError as error:
            print(f"{path.name} failed and was not saved.\n{error}", file=sys.stderr)
            status = 1
        else:
            print(f"{path.name}: {time.perf_counter() - start:.1f} s", flush=True)
    return status


if __name__ == "__main__":
    sys.exit(main())
