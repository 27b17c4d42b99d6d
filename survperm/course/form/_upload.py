"""An uploaded file: the button that takes it, and where it goes."""

import os
import sys
from collections.abc import Callable
from pathlib import Path

import anywidget
import traitlets

if sys.platform == "emscripten":  # no server stands between, but a tab's memory is limited
    UPLOAD_MEGABYTES, _ADVICE = 100, "Save a copy with only the columns that you need."
else:  # Jupyter's server drops any message of more than 10 MiB
    UPLOAD_MEGABYTES, _ADVICE = 10, "Give its path instead."
TOO_LARGE = f"That file was not uploaded, because it is over {UPLOAD_MEGABYTES} MB. {_ADVICE}"


class Upload(anywidget.AnyWidget):
    """Calls `receive(name, content)`, with no content if the file is too large.

    ipywidgets' own button would lose such a file in silence, and keep it in the widget's state,
    which may be saved with the notebook.
    """

    _esm = Path(__file__).with_suffix(".js").read_text(encoding="utf-8")
    _megabytes = traitlets.Int(UPLOAD_MEGABYTES).tag(sync=True)

    def __init__(self, receive: Callable[[str, bytes | None], None]) -> None:
        super().__init__()
        self.on_msg(lambda _, file, parts: receive(file["name"], bytes(*parts) if parts else None))


def where_uploads_go() -> str:
    """A kernel cannot tell in general whether its user sits at the same computer."""
    if sys.platform == "emscripten":
        return (
            "Python runs in your browser here: an upload stays in this tab's memory and is sent "
            "nowhere. It reads CSV, Excel and R files, but not those of Stata, SPSS or SAS."
        )
    place = (
        "the computer that runs this notebook: your own, unless you reached it through a website"
    )
    if "JUPYTERHUB_USER" in os.environ:
        place = "this JupyterHub's server, whose administrators can read it"
    elif "google.colab" in sys.modules:
        place = "Google's server"
    return f"An upload goes to a temporary folder on {place}."
