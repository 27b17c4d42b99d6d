"""A learner's copy of any released edition still runs, and its solutions are still marked right."""

import pytest
from IPython.core.formatters import DisplayFormatter
from IPython.core.interactiveshell import InteractiveShell

from survperm import course


@pytest.fixture
def shell(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    shell = InteractiveShell.instance()
    yield shell
    shell.restore_sys_module_state()
    InteractiveShell.clear_instance()


@pytest.mark.filterwarnings("ignore::survperm.UnreliableTestWarning")
def test_a_lesson_runs_and_its_solutions_are_right(lesson, shell, monkeypatch):
    marks = []
    check = course.check
    monkeypatch.setattr(course, "check", lambda *call: marks.append(check(*call).correct))
    for cell in lesson["code"] + lesson["solutions"]:
        outcome = shell.run_cell(cell)
        outcome.raise_error()
        assert outcome.result is None or DisplayFormatter().format(outcome.result)[0]
    exercises = len(lesson["solutions"])
    assert marks == [None] * exercises + [True] * exercises
