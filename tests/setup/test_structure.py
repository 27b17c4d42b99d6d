"""What is public is what docs/api.md lists, and what is imported is declared."""

import ast
import inspect
import re
import subprocess
import sys
import tomllib
from dataclasses import fields
from importlib import import_module
from importlib.metadata import packages_distributions
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

import survperm
from survperm.cli import main

ROOT = Path(__file__).parents[2]
PACKAGE = ROOT / "survperm"
API = (ROOT / "docs" / "api.md").read_text(encoding="utf-8")
PUBLIC = ["survperm", *(f"survperm.{layer}" for layer in ["io", "simulation", "paper", "course"])]


def listed(heading):
    """The names in the first column of the table under a heading, each with its arguments."""
    section = API.split(f" `{heading}`\n\n", 1)[1].split("\n#")[0]
    cells = " ".join(re.findall(r"^\| (.*?) \|", section, re.MULTILINE))
    return dict(re.findall(r"`(\w+)(\(.*?\))?`", cells))


@pytest.mark.parametrize("name", PUBLIC)
def test_the_names_and_their_arguments_are_those_listed(name):
    module = import_module(name)
    visible = [k for k, v in vars(module).items() if k[0] != "_" and not inspect.ismodule(v)]
    assert sorted(listed(name)) == sorted(module.__all__) == sorted(visible)
    for function, arguments in listed(name).items():
        if inspect.isfunction(found := getattr(module, function)):
            bare = [
                each.replace(annotation=each.empty, default=each.empty)
                for each in inspect.signature(found).parameters.values()
            ]
            assert arguments == str(inspect.Signature(bare))


@pytest.mark.parametrize(
    "kind", [survperm.PermutationResult, survperm.CompareResult, survperm.ConfidenceInterval]
)
def test_the_results_attributes_are_those_listed(kind):
    names = {*vars(kind), *(field.name for field in fields(kind))}
    assert set(listed(kind.__name__)) == {name for name in names if name[0] != "_"}


@pytest.mark.parametrize(
    "command", ["", " lab", " fetch-ce", " check-paper", " analyze", " compare"]
)
def test_the_commands_options_are_those_listed(command, capsys):
    with pytest.raises(SystemExit):
        main([*command.split(), "--help"])
    offered = re.findall(r"^  (--[\w-]+)", capsys.readouterr().out, re.MULTILINE)
    (row,) = re.findall(rf"^\| `survperm{command}` \|.*", API, re.MULTILINE)
    assert re.findall(r"--[\w-]+", row) == offered


def test_every_module_but_two_is_private():
    named = {path.name for path in PACKAGE.rglob("*.py") if path.name[0] != "_"}
    assert named == {"by_hand.py", "copies.py"}


def test_the_map_of_the_code_is_the_tree():
    page = (ROOT / "docs" / "contributing.md").read_text(encoding="utf-8")
    packages = {path.parent.relative_to(PACKAGE) for path in PACKAGE.rglob("__init__.py")}
    mapped = re.findall(r"^\| `([\w/]+)/` \|", page, re.MULTILINE)
    assert sorted(mapped) == sorted(path.as_posix() for path in packages - {Path()})


def test_every_library_that_is_imported_is_declared():
    imported = set()
    for path in PACKAGE.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import | ast.ImportFrom):
                names = [node.module] if hasattr(node, "module") else [a.name for a in node.names]
                imported |= {name.split(".")[0] for name in names}
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    declared = {canonicalize_name(Requirement(line).name) for line in project["dependencies"]}
    providers = packages_distributions()
    libraries = imported - sys.stdlib_module_names - {"survperm"}
    assert {canonicalize_name(providers[name][0]) for name in libraries} <= declared


def test_the_course_starts_without_the_libraries_that_one_feature_needs():
    script = """
import sys
for name in ["loky", "pyreadstat", "python_calamine", "rdata", "pooch", "scipy"]:
    sys.modules[name] = None
import survperm.analysis, survperm.cli, survperm.course.copies
from survperm import course, io, paper, simulation
assert course.explore("two_p_values")._image.value[1:4] == b"PNG"
assert "Pseudo-permutation" in repr(course.watch())
assert len(io.read_survey(io.nhanes_path()).data) == 8591
assert len(paper.table1(n_resamples=9)) == 4
assert len(simulation.run_study(paper.paper_population(), "srs", n_samples=60)) == 120
"""
    subprocess.run([sys.executable, "-c", script], check=True)
