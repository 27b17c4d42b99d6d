"""What the build works out for a lesson: its players, its explorers and its figures for a phone."""

import re
from base64 import b64decode
from collections.abc import Mapping
from concurrent.futures import wait
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from loky import get_reusable_executor
from matplotlib.figure import Figure
from nbformat import NotebookNode

from survperm.course.explorers import Explorer
from survperm.course.player import Animation, page_html
from tools.site.pages._explorers import DrawnExplorer, draw_explorer
from tools.site.pages._pictures import ImageFile, is_wide, write_narrow
from tools.site.pages._records import store_record
from tools.site.pages._running import shown_by

_WIDGET = re.compile(r"\bcourse\.(watch|repeat|explore)\(")


@dataclass(frozen=True)
class Computed:
    """Each by the number of its cell."""

    players: dict[int, str] = field(default_factory=dict)
    explorers: dict[int, DrawnExplorer] = field(default_factory=dict)
    narrow_figures: dict[int, ImageFile] = field(default_factory=dict)


def compute(
    lessons: Mapping[Path, NotebookNode], site: Path, *, is_draft: bool
) -> dict[Path, Computed]:
    """The lessons share the machine's cores. Pictures are written to the site."""
    tasks = {
        path: partial(_compute, path, lesson, cells, site, is_draft)
        for path, lesson in reversed(list(lessons.items()))  # the last is the slowest
        if (cells := _cells_to_run(lesson, is_draft))
    }
    if len(tasks) < 2:  # not worth the start of a worker
        return {path: tasks.get(path, Computed)() for path in lessons}
    jobs = {path: get_reusable_executor().submit(task) for path, task in tasks.items()}
    try:
        return {path: jobs[path].result() if path in jobs else Computed() for path in lessons}
    finally:
        wait([job for job in jobs.values() if not job.cancel()])  # none may write after a failure


def player_html(player: Animation, site: Path, *, is_draft: bool) -> str:
    """With no place to store records, a player has fewer stops."""
    return page_html(player, None if is_draft else partial(store_record, site))


def _cells_to_run(lesson: NotebookNode, is_draft: bool) -> list[int]:
    return [
        number
        for number, cell in enumerate(lesson.cells)
        if cell.cell_type == "code"
        and (_WIDGET.search(cell.source) or (not is_draft and _ends_in_a_wide_picture(cell)))
    ]


def _ends_in_a_wide_picture(cell: NotebookNode) -> bool:
    results = [each.data for each in cell.outputs if each.output_type == "execute_result"]
    return any("image/png" in data and is_wide(b64decode(data["image/png"])) for data in results)


def _compute(
    path: Path, lesson: NotebookNode, cells: list[int], site: Path, is_draft: bool
) -> Computed:
    found = Computed()
    for number, shown in shown_by(path.name, lesson, cells):
        name = f"{path.stem}-{number}"
        if isinstance(shown, Animation):
            found.players[number] = player_html(shown, site, is_draft=is_draft)
        elif isinstance(shown, Explorer):
            found.explorers[number] = draw_explorer(shown, site, name, is_draft=is_draft)
        elif isinstance(shown, Figure) and (narrow := write_narrow(shown, site, name)):
            found.narrow_figures[number] = narrow
    return found
