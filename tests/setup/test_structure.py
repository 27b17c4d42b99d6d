"""What is public is what docs/api.md lists, and imports run one way."""

import ast
import inspect
import re
from dataclasses import fields
from importlib import import_module
from pathlib import Path

import pytest

import survperm
from survperm.cli import main

ROOT = Path(__file__).parents[2]
PACKAGE = ROOT / "survperm"
API = (ROOT / "docs" / "api.md").read_text(encoding="utf-8")
LAYERS = ["core", "io", "simulation", "paper", "course", "cli"]
PUBLIC = ["survperm", *(f"survperm.{layer}" for layer in LAYERS[1:-1])]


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


@pytest.mark.parametrize("kind", [survperm.PermutationResult, survperm.ConfidenceInterval])
def test_the_results_attributes_are_those_listed(kind):
    names = {*vars(kind), *(field.name for field in fields(kind))}
    assert set(listed(kind.__name__)) == {name for name in names if name[0] != "_"}


@pytest.mark.parametrize("command", ["", " lab", " fetch-ce", " check-paper", " analyze"])
def test_the_commands_options_are_those_listed(command, capsys):
    with pytest.raises(SystemExit):
        main([*command.split(), "--help"])
    offered = re.findall(r"^  (--[\w-]+)", capsys.readouterr().out, re.MULTILINE)
    (row,) = re.findall(rf"^\| `survperm{command}` \|.*", API, re.MULTILINE)
    assert re.findall(r"--[\w-]+", row) == offered


def test_every_module_is_private():
    assert [path for path in PACKAGE.rglob("*.py") if path.name[0] != "_"] == []


@pytest.mark.parametrize("layer", LAYERS)
def test_imports_point_towards_the_core(layer):
    imported = set()
    for path in (PACKAGE / layer).rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import | ast.ImportFrom):
                prefix = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
                imported |= {prefix + alias.name for alias in node.names}
    own = {name.split(".")[1] for name in imported if name.startswith("survperm.")}
    assert own & set(LAYERS)
    assert own.isdisjoint(LAYERS[LAYERS.index(layer) + 1 :])
