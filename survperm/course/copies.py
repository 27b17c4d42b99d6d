"""The shipped notebooks, and a learner's copies of them."""

from collections.abc import Iterable, Mapping
from pathlib import Path

import nbformat
from nbformat import NotebookNode
from nbformat.sign import NotebookNotary

from survperm.core import InputError
from survperm.io.datasets import NOTEBOOKS

# Raise it when lessons are renamed or their exercises change: two editions do not mix in a folder.
EDITION = 3
# The names that earlier editions used, and the lesson that now teaches the same.
RENAMED = {
    "01_iid_permutation_test": "01_shuffling",
    "02_complex_samples": "02_clusters",
    "03_cluster_effects": "05_cluster_effects",
    "04_pseudo_values": "06_pseudo_values",
    "05_proposition": "07_proposition",
    "06_simulations": "08_simulations",
    "07_consumer_expenditure": "11_consumer_expenditure",
    "08_limits_and_repairs": "09_limits",
    "09_your_own_data": "13_your_own_data",
    "10_checking_the_paper": "15_checking_the_paper",
    "09_consumer_expenditure": "11_consumer_expenditure",
    "10_limits": "09_limits",
    "11_sign_flips": "12_many_comparisons",
}
# The first edition recorded no number, and is known by its names.
_FIRST_EDITION = [
    "00_start_here",
    "01_iid_permutation_test",
    "02_complex_samples",
    "03_cluster_effects",
    "04_pseudo_values",
    "05_proposition",
    "06_simulations",
    "07_consumer_expenditure",
    "08_limits_and_repairs",
    "09_your_own_data",
    "10_checking_the_paper",
]


def shipped_lessons(*, solutions: bool = True) -> dict[str, NotebookNode]:
    """Every notebook of the course by file name, in order."""
    lessons = {path.name: nbformat.read(path, 4) for path in sorted(NOTEBOOKS.glob("*.ipynb"))}
    for lesson in lessons.values():
        lesson.metadata.survperm = {"edition": EDITION}
        lesson.cells = [cell for cell in lesson.cells if solutions or not _is_solution(cell)]
    return lessons


def edition_of(folder: Path) -> int:
    """The edition of a folder's lessons: the oldest if there are several, and this one if none."""
    editions = []
    for path in folder.glob("*.ipynb"):
        if (notebook := _read(path)) is None:
            continue
        record = notebook.metadata.get("survperm")
        if isinstance(record, dict) and isinstance(record.get("edition"), int):
            editions.append(record["edition"])
        elif path.stem in _FIRST_EDITION:
            editions.append(1)
    return min(editions, default=EDITION)


def copy_lessons(lessons: Mapping[str, NotebookNode], folder: Path) -> list[str]:
    """Write the lessons that the folder lacks, and return the names of those it already had."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        return [name for name, lesson in lessons.items() if not _create(folder / name, lesson)]
    except OSError as error:
        raise InputError(
            f"Cannot copy the course to {folder}: {error.strerror}. Choose another folder."
        ) from error


def holds_solutions(path: Path) -> bool:
    """Whether the file is a notebook with a solution in it."""
    notebook = _read(path)
    return notebook is not None and any(map(_is_solution, notebook.cells))


def trust(lessons: Iterable[NotebookNode]) -> None:
    """Have Jupyter show these notebooks' stored outputs in full. No other content is trusted."""
    notary = NotebookNotary()
    for lesson in lessons:
        notary.sign(lesson)
    notary.store.close()


def _read(path: Path) -> NotebookNode | None:
    """A learner's file, which may be anything."""
    try:
        return nbformat.read(path, 4)
    except (OSError, ValueError, AttributeError, nbformat.ValidationError):
        return None


def _is_solution(cell: NotebookNode) -> bool:
    return "solution" in cell.metadata.get("tags", ())


def _create(path: Path, lesson: NotebookNode) -> bool:
    """Write a new file, and return False if the name is taken."""
    try:
        file = path.open("x", encoding="utf-8")
    except FileExistsError:
        return False
    try:
        with file:
            nbformat.write(lesson, file)
    except BaseException:
        path.unlink()  # or the next run would keep half a notebook as the learner's own
        raise
    return True
