"""The form of the lesson on your own data: choose a file and its columns, then run the test."""

from collections.abc import Iterator
from contextlib import contextmanager
from html import escape
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import ipywidgets as widgets

from survperm.analysis import Request, analyse, reword
from survperm.core import InputError
from survperm.course._browser import marked_as_still
from survperm.course.form._browser import STYLE
from survperm.course.form._controls import (
    COMPARE,
    FILE_OPTIONS,
    LABELS,
    LISTS,
    MANY_COLUMNS,
    METHOD_HELP,
    OF_NO_FILE,
    ONE_COLUMN,
    PATH_EXAMPLE,
    as_control,
    clear,
    new_controls,
)
from survperm.course.form._report import report_html, takeaway_html
from survperm.course.form._upload import TOO_LARGE, Upload, where_uploads_go
from survperm.io import nhanes_path
from survperm.io.files import Layout, count_of, read_table

_WITHOUT_KERNEL = "This form needs a running kernel: open the notebook in JupyterLab and run it."
_ABOUT_COMPARE = (
    "Each outcome is tested in each pair of groups, by two-sided sign flips, and the p-values "
    "allow for the number of comparisons."
)
_ABOUT_LISTS = (
    "<p>To pick several, or to unpick one, hold Ctrl or ⌘. A column treated as categories is a "
    "covariate, unless it is the outcome: then the shares of its answers are compared.</p>"
)
_NHANES_COLUMNS = {
    "outcome": "HI_CHOL",
    "group": "RIAGENDR",
    "weights": "WTMEC2YR",
    "clusters": "SDMVPSU",
    "strata": "SDMVSTRA",
}


def survey_form() -> widgets.VBox:
    """A form that runs the test on a survey file, filled in for the shipped NHANES extract.

    It shows the design it understood, the result and its plot, a sentence for a report, and the
    Python that repeats the analysis. It can also compare several outcomes and groups. An uploaded
    file is kept in a temporary folder where the kernel runs, never in the notebook.

    Returns
    -------
    ipywidgets.VBox
        Leave it as the last line of a cell to show it.
    """
    return SurveyForm()


class SurveyForm(widgets.VBox):
    """The controls, and what happens when they change."""

    def __init__(self) -> None:
        super().__init__(layout={"max_width": "860px"})
        for name in ("survperm-form", "tex2jax_ignore", "mathjax_ignore"):  # "$5 to $10" is text
            self.add_class(name)
        self.controls = new_controls()
        self.upload = Upload(self._keep_upload)
        self.show_file_options = widgets.Checkbox(description="Show file options", indent=False)
        self.run_button = widgets.Button(description="Run the test", button_style="primary")
        self.compare_button = widgets.Button(description=COMPARE, button_style="primary")
        self.file_status, self.method_help = widgets.HTML(), widgets.HTML()
        self.report, self.takeaway = widgets.HTML(), widgets.HTML()
        self.picture = widgets.Image(layout={"max_width": "720px", "display": "none"})
        self._file_options = self._row(*FILE_OPTIONS)
        self._uploads: TemporaryDirectory[str] | None = None
        self._uploaded_name: str | None = None  # while the file in use is an upload
        self._is_clearing = False
        self.children = [
            widgets.HTML("<h4>1. The file</h4>"),
            self._row("path", self.upload, self.show_file_options),
            self._file_options,
            widgets.HTML(f"{STYLE}<p>{where_uploads_go()}</p>"),
            self.file_status,
            widgets.HTML("<h4>2. The columns</h4>"),
            self._row(*ONE_COLUMN, "missing", "keep", "yes", "covariates", "categorical"),
            widgets.HTML(_ABOUT_LISTS),
            widgets.HTML("<h4>3. The test</h4>"),
            self._row("where", "levels", "n_resamples", "seed", "alternative", "method", "ranks"),
            self.method_help,
            self.run_button,
            widgets.HTML(f"<h4>Or several groups and outcomes at once</h4><p>{_ABOUT_COMPARE}</p>"),
            self._row("more_outcome", "reference"),
            self.compare_button,
            self.report,
            self.picture,
            self.takeaway,
        ]
        self.controls["path"].observe(self._take_path, "value")
        for name in FILE_OPTIONS:
            self.controls[name].observe(self._list_columns, "value")
        for control in self.controls.values():
            control.observe(self._clear_result, "value")  # it belongs to the earlier settings
        self.controls["method"].observe(self._refresh_help, "value")
        self.show_file_options.observe(self._refresh_help, "value")
        self.run_button.on_click(self._run)
        self.compare_button.on_click(self._run)

        self._refresh_help()
        self.controls["path"].value = nhanes_path().name
        self.controls["seed"].value = "1"
        if self._path() == str(nhanes_path()):
            for name, column in _NHANES_COLUMNS.items():
                self.controls[name].value = column

    def _repr_mimebundle_(self, **options: Any) -> dict[str, Any]:
        widget = getattr(super(), "_repr_mimebundle_", dict)  # ipywidgets 7 displays another way
        return {**widget(**options), **marked_as_still(), "text/plain": _WITHOUT_KERNEL}

    def _row(self, *items: Any) -> widgets.Box:
        children = [self.controls[item] if isinstance(item, str) else item for item in items]
        return widgets.Box(children, layout={"flex_flow": "row wrap"})

    def _refresh_help(self, _: object = None) -> None:
        method = self.controls["method"].value
        self.method_help.value = f"<p><b>{method}</b>: {METHOD_HELP[method]}</p>"
        self._file_options.layout.display = "flex" if self.show_file_options.value else "none"

    def _keep_upload(self, name: str, content: bytes | None) -> None:
        self._clear_result()
        with self._showing_errors(self.file_status):
            if content is None:
                held = self._uploaded_name or self._typed_path()
                raise InputError(TOO_LARGE + (f" The form still holds {held!r}." if held else ""))
            self._uploads = self._uploads or TemporaryDirectory(prefix="survperm-upload-")
            self.controls["path"].value = ""  # a path that is typed later never means the upload
            Path(self._uploads.name, "upload").write_bytes(content)
            self._start_afresh(name)

    def _take_path(self, _: object) -> None:
        self._start_afresh(None)

    def _start_afresh(self, uploaded_name: str | None) -> None:
        """What was true of one file, such as a missing code, must not be applied to the next."""
        self._uploaded_name, self._is_clearing = uploaded_name, True
        shown = f"uploaded: {uploaded_name}" if uploaded_name else PATH_EXAMPLE
        self.controls["path"].placeholder = shown
        for name in (*ONE_COLUMN, *MANY_COLUMNS):
            self.controls[name].options = ()
        for name, control in self.controls.items():
            if name not in OF_NO_FILE:
                clear(control)
        self._is_clearing = False
        self._list_columns()

    def _typed_path(self) -> str:
        return self.controls["path"].value.strip().strip('"')  # Windows copies paths in quotes

    def _path(self) -> str:
        if self._uploads and self._uploaded_name:
            return str(Path(self._uploads.name, "upload"))
        if not (typed := self._typed_path()):
            raise InputError("Give a file's path, or upload one.")
        if typed == nhanes_path().name and not Path(typed).exists():
            return str(nhanes_path())
        return typed

    def _source(self) -> str:
        return (
            f"The upload {self._uploaded_name!r}"
            if self._uploaded_name
            else repr(self._typed_path())
        )

    def _value(self, name: str) -> Any:
        """A control's content as a Request takes it; None if it is empty."""
        value = self.controls[name].value
        if not isinstance(self.controls[name], widgets.Text):
            return value or None
        if not (text := value.strip()):
            return None
        if name in LISTS:
            return [part.strip() for part in text.split(";") if part.strip()]
        if name not in ("header_row", "n_resamples", "seed"):
            return text
        try:
            return int(text.replace(",", ""))
        except ValueError:
            raise InputError(f"`{name}` must be a whole number, not {text!r}.") from None

    def _list_columns(self, _: object = None) -> None:
        if not self._is_clearing:
            with self._showing_errors(self.file_status):
                self._offer_columns()

    def _offer_columns(self) -> None:
        layout = Layout(**{name: self._value(name) for name in FILE_OPTIONS}, names_only=True)
        table = read_table(self._path(), None, layout)
        for name in ONE_COLUMN:
            control, chosen = self.controls[name], self.controls[name].value
            control.options = [("(none)", ""), *((column, column) for column in table.names)]
            control.value = chosen if chosen in table.names else ""
        for name in MANY_COLUMNS:
            control, chosen = self.controls[name], self.controls[name].value
            control.options = table.names
            control.value = [column for column in chosen if column in table.names]
        size = f"{self._source()} has {count_of(len(table.names), 'column')}."
        found = reword(" ".join([size, *table.notes]), as_control)
        self.file_status.value = f'<p role="status">{escape(found)}</p>'

    def _request(self, compares: bool) -> Request:
        if not self.controls["outcome"].options:  # the file could not be read: say why, or go on
            self._offer_columns()
        values = {name: self._value(name) for name in LABELS}
        values["path"] = self._path()
        for name in ("outcome", "group"):
            if values[name] is None:
                raise InputError(f"Choose a column for `{name}`.")
        values["outcome"] = [values["outcome"], *(values.pop("more_outcome") or ())]
        for name in ("clusters", "strata"):
            values[name] = [part for part in (values[name], values.pop(f"more_{name}")) if part]
        if not compares:
            values["outcome"].reverse()  # one test takes the last, and says so
            values["reference"] = None
            if values["levels"] is not None and len(values["levels"]) != 2:
                raise InputError(
                    "`levels` needs two values with a semicolon between, group 0 first."
                )
        given = {name: value for name, value in values.items() if value is not None}
        return Request(**given, compares=compares)

    def _run(self, button: widgets.Button) -> None:
        self._clear_result()
        self.report.value = '<p role="status">Running…</p>'
        with self._showing_errors(self.report):
            request = self._request(compares=button is self.compare_button)
            findings = analyse(request)
            picture = findings.result.plot().png()  # type: ignore[attr-defined]
            self.picture.value, self.picture.layout.display = picture, "block"
            self.report.value = report_html(findings, self._source())
            path = self._uploaded_name or self._typed_path()
            self.takeaway.value = takeaway_html(
                findings,
                self._source(),
                None if request.path == str(nhanes_path()) else path,
                uploaded=bool(self._uploaded_name),
            )

    def _clear_result(self, _: object = None) -> None:
        self.report.value = self.takeaway.value = ""
        self.picture.layout.display = "none"

    @contextmanager
    def _showing_errors(self, place: widgets.HTML) -> Iterator[None]:
        """An exception in a callback would go to a log that the reader never sees."""
        try:
            yield
            return
        except InputError as error:
            message = reword(str(error), as_control)
        except KeyboardInterrupt:
            message = "Interrupted."
        except Exception as error:
            message = f"Something went wrong ({type(error).__name__}: {error})."
        if any(as_control(name) in message for name in FILE_OPTIONS):
            self.show_file_options.value = True
        place.value = f'<p role="alert" class="survperm-error">{escape(message)}</p>'
