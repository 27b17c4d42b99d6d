"""The homework's marks, from the real nbgrader and, for single mistakes, from its cells alone."""

import os
import re
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

import nbformat
import numpy as np
import pytest
from tqdm import tqdm

from survperm import _progress
from tools.kit.__main__ import main
from tools.kit._homework import SOURCE, students_copy
from tools.kit._sources import ROOT

pytestmark = pytest.mark.filterwarnings("ignore::survperm.UnreliableTestWarning")
CELLS = {cell.id: cell for cell in nbformat.read(SOURCE, 4).cells}
RELEASED = ROOT / "tests" / "promises" / "edition_2" / "homework.json"  # the source, as it was
RELEASED_CELLS = {cell.id: cell for cell in nbformat.read(RELEASED, 4).cells}
POINTS = {
    name: cell.metadata.nbgrader.points
    for name, cell in CELLS.items()
    if cell.cell_type == "code" and cell.metadata.get("nbgrader", {}).get("points")
}
SOLUTIONS = {name: cell.source for name, cell in CELLS.items() if "BEGIN SOLUTION" in cell.source}


def changed(name, right, wrong):
    assert right in CELLS[name].source
    return {name: CELLS[name].source.replace(right, wrong)}


def signed_by(student):
    return {"student-id": f"STUDENT_ID = {student!r}"}


def run(edits, only=CELLS, cells=CELLS):
    """Run the source's code with some cells replaced. Gives the failed cells and the variables."""
    failed, variables = set(), {}
    for name, cell in cells.items():
        if cell.cell_type == "code" and (
            name in only or name in ["student-id", "setup", "marking"]
        ):
            try:
                exec((signed_by("s1") | edits).get(name, cell.source), variables)
            except (AssertionError, NameError):
                failed.add(name)
    return failed, variables


STALKS_STAY = changed("shuffle", "rng.permutation(stalks[home])", "stalks[home]")
ONE_SIDED = changed("count", "np.abs(shuffled) >= abs(observed)", "shuffled >= observed")
MISTAKES = {
    "the wrong way round": (
        changed("difference", "[1] - means[0]", "[0] - means[1]"),
        "difference",
    ),
    "not the mean": (changed("split", ".mean()", ".max()"), "split"),
    "bars stay": (changed("shuffle", "dealt = rng.permutation", "dealt = list"), "bars"),
    "bars repeat": (
        changed("shuffle", "dealt = rng.permutation", "dealt = (lambda x: rng.choice(x, len(x)))"),
        "bars",
    ),
    "stalks stay": (STALKS_STAY, "stalks"),
    "stalks travel": (changed("shuffle", "(stalks[home])", "(stalks)[home]"), "stalks"),
    "one-sided": (ONE_SIDED, "count"),
    "ties left out": (changed("count", ">= abs(observed) - 1e-9", "> abs(observed)"), "count"),
    "no 1 added": (
        changed("count", "(extreme + 1) / (len(shuffled) + 1)", "extreme / len(shuffled)"),
        "count",
    ),
}
EARLY = [name for name in CELLS if re.match("difference|split|shuffle|bars|stalks|count", name)]


@pytest.mark.parametrize("mistake", MISTAKES)
def test_a_usual_mistake_loses_its_marks(mistake):
    edits, question = MISTAKES[mistake]
    assert f"{question}-test" in run(edits, EARLY)[0]


def test_right_answers_in_other_forms_keep_their_marks():
    other = {
        "difference": SOLUTIONS["difference"] + "\nobserved = round(float(observed), 1)",
        "split": "import pandas as pd\ndef split(values, districts):\n"
        "    bars = pd.Series(values).groupby(districts).transform('mean')\n"
        "    return bars, values - bars",
        "shuffle": "def pseudo_shuffle(values, districts, rng):\n"
        "    return list(survperm.pseudo_values(values, districts, rng=rng).values)",
    }
    assert run(other, EARLY)[0] == set()


def test_a_right_p_value_earns_nothing_with_the_wrong_pile():
    swapped = SOLUTIONS["two-tests"] + "\npile_ordinary, pile_toth = pile_toth, pile_ordinary"
    assert run({"two-tests": swapped})[0] == {"ordinary-test", "toth-test"}


def test_a_slow_machines_progress_bar_costs_no_marks(monkeypatch, capsys):
    at_once = {"delay": 0, "disable": False}
    monkeypatch.setattr(_progress, "tqdm", lambda **options: tqdm(**options | at_once))
    assert run({}, ["difference", "difference-test"])[0] == set()
    assert capsys.readouterr().err == ""  # nbgrader would give the cell 0


def test_a_survey_follows_the_id_and_the_term_and_nothing_else():
    def scores(edits):
        return run(edits, [])[1]["survey"].score.tolist()

    assert scores(signed_by("ab12")) == scores(signed_by(" AB12 "))
    assert scores(signed_by(1234)) == scores(signed_by("1234")) != scores(signed_by("1235"))
    assert scores({}) != scores(changed("setup", "first term", "second term"))
    assert "setup" in run(signed_by(""), [])[0]


def test_the_varied_homework_still_marks_its_own_solution():
    varied = changed(
        "setup", 'DISTRICTS = 20\nDEALT = "cluster"', 'DISTRICTS = 12\nDEALT = "leaning"'
    )
    assert run(varied)[0] == set()


def test_sign_flips_do_not_pass_for_the_mended_test():
    flips = changed("whole", '"studentized"', '"signflip"')
    assert run(flips, ["whole", "whole-signflip-test"])[0] == {"whole-signflip-test"}


def test_the_second_editions_homework_passes_its_own_tests_on_the_same_surveys():
    failed, variables = run({}, RELEASED_CELLS, RELEASED_CELLS)
    assert failed == set()
    if np.__version__ == "2.4.6":  # another version may draw other schools
        surveys = variables["survey"], variables["whole"]
        assert [each.score @ each.programme for each in surveys] == [57494, 104760]


def test_the_students_copy_holds_no_solution_and_no_hidden_test():
    secrets = [CELLS["note"].source]
    for cell in CELLS.values():
        secrets += re.findall(r"### BEGIN.*?### END", cell.source, re.S)
    lines = {line.strip() for text in secrets for line in text.splitlines() if len(line) > 20}
    shown = "\n".join(cell.source for cell in students_copy().cells)
    assert len(lines) > 50
    assert [line for line in lines if line in shown] == []


def test_a_solution_without_its_end_is_refused(tmp_path):
    broken = tmp_path / "homework.ipynb"
    broken.write_text(SOURCE.read_text("utf-8").replace("END SOLUTION", "END", 1), "utf-8")
    with pytest.raises(ValueError, match="without its partner"):
        students_copy(broken)


def test_the_marks_add_up_as_the_notebook_and_the_rubric_say():
    rubric = SOURCE.with_name("rubric.md").read_text("utf-8")
    listed = [int(marks) for marks in re.findall(r"^\| \d\. .*? \| (\d) \|", rubric, re.M)]
    asked = re.findall(r"\((\d) marks\)", "".join(cell.source for cell in CELLS.values()))
    assert [*listed, CELLS["note"].metadata.nbgrader.points] == list(map(int, asked))
    assert sum(listed) == sum(POINTS.values()) == 14


@pytest.fixture(scope="module")
def kit(need, tmp_path_factory):
    """The built homework, after nbgrader has marked six submissions, one of the last edition."""
    need(find_spec("nbgrader"), "nbgrader")
    out = tmp_path_factory.mktemp("kit")
    main(["homework", "--out", str(out)])
    course = out / "instructor" / "homework"
    right = SOLUTIONS | {"note": "Dear colleague, ..."}
    theirs = run(signed_by("right"))[1]
    typed = {
        "difference": f"observed = {theirs['observed']}",
        "two-tests": "p_ordinary, p_toth = {p_ordinary}, {p_toth}".format(**theirs),
        "whole": "whole = surveys_of('right')[1]\n" + SOLUTIONS["whole"],
    }
    submissions = {
        "right": right | signed_by("Right"),
        "partly": right | signed_by("partly") | STALKS_STAY | {"whole": ""},
        "empty": {},
        "borrowed": right | signed_by("right"),
        "copied": right | signed_by("copied") | typed,
    }
    notebooks = {name: nbformat.read(out / "students" / SOURCE.name, 4) for name in submissions}
    notebooks["earlier"] = students_copy(RELEASED)
    submissions["earlier"] = signed_by("earlier") | {x: RELEASED_CELLS[x].source for x in right}
    for student, edits in submissions.items():
        notebook = notebooks[student]
        for cell in notebook.cells:
            cell.source = edits.get(cell.id, cell.source)
        folder = course / "submitted" / student / "homework"
        folder.mkdir(parents=True)
        nbformat.write(notebook, folder / "homework.ipynb")

    home = str(tmp_path_factory.mktemp("jupyter"))
    settings = dict.fromkeys(["JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "IPYTHONDIR"], home)
    # As if the environment were activated: nbgrader looks for alembic and Python on the path.
    settings["PATH"] = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    for command in ["generate_assignment homework", "autograde homework", "export"]:
        arguments = [sys.executable, "-m", "nbgrader", *command.split()]
        subprocess.run(arguments, cwd=course, env=os.environ | settings, check=True)
    return out


def marks(kit, student):
    from nbgrader.api import Gradebook

    with Gradebook(f"sqlite:///{kit}/instructor/homework/gradebook.db") as book:
        grades = book.find_submission_notebook("homework", "homework", student).grades
        return {grade.name: grade.auto_score for grade in grades if grade.max_score}


@pytest.mark.parametrize(
    ("student", "lost"),
    [
        ("right", []),
        ("earlier", []),
        ("partly", ["stalks-test", "whole-toth-test", "whole-signflip-test"]),
        ("borrowed", POINTS),
        ("copied", [name for name in POINTS if not re.match("split|bars|stalks|count", name)]),
    ],
)
def test_nbgrader_gives_the_marks_and_leaves_the_note_to_a_person(kit, student, lost):
    assert marks(kit, student) == POINTS | dict.fromkeys(lost, 0) | {"note": None}


def test_an_empty_submission_gets_nothing_and_needs_no_marker(kit):
    assert marks(kit, "empty") == dict.fromkeys([*POINTS, "note"], 0)


def test_the_students_copy_is_the_one_that_nbgrader_releases(kit):
    def cells(path):
        return [cell.source.strip() for cell in nbformat.read(path / "homework.ipynb", 4).cells]

    assert cells(kit / "students") == cells(kit / "instructor/homework/release/homework")


def test_building_again_keeps_the_marked_work(kit):
    main(["homework", "--out", str(kit)])
    assert marks(kit, "right")["split-test"] == 2
