"""Running a lesson's cells, for what its stored outputs lack: the widget, or the figure itself."""

import ast
import io
import warnings
from collections.abc import Collection, Iterator
from contextlib import redirect_stderr, redirect_stdout
from typing import Any

from nbformat import NotebookNode

from survperm import course
from tools.site._errors import SiteError


def shown_by(
    name: str, lesson: NotebookNode, wanted: Collection[int]
) -> Iterator[tuple[int, object]]:
    """Each wanted cell's number, and the value of its last line.

    Earlier cells are run only as far as a wanted cell may need them.
    """
    code = {n: cell.source for n, cell in enumerate(lesson.cells) if cell.cell_type == "code"}
    last = max((n for n in wanted if not _stands_alone(code[n])), default=-1)
    names = {"__name__": "__main__", "course": course, "display": lambda *_, **__: None}
    unheard = io.StringIO()
    for number in (n for n in code if n <= last or n in wanted):
        try:
            with redirect_stdout(unheard), redirect_stderr(unheard), warnings.catch_warnings():
                warnings.simplefilter("ignore")
                shown = _run(code[number], names)
        except Exception as error:
            raise SiteError(
                f"Cell {number} of {name} raised {error!r}. "
                "The cells up to a lesson's last widget or wide figure must run as plain Python."
            ) from error
        if number in wanted:
            yield number, shown


def _stands_alone(source: str) -> bool:
    """Whether the cell uses no name but `course`."""
    try:
        nodes = ast.walk(ast.parse(source))
    except SyntaxError:  # running the cell will report it
        return True
    return all(node.id == "course" for node in nodes if isinstance(node, ast.Name))


def _run(source: str, names: dict[str, Any]) -> object:
    """Run a cell, and give what Jupyter would show: the value of its last line."""
    cell = ast.parse(source)
    match cell.body:
        case [*before, ast.Expr(value=last)]:
            exec(compile(ast.Module(before, []), "<cell>", "exec"), names)
            return eval(compile(ast.Expression(last), "<cell>", "eval"), names)
    exec(source, names)
    return None
