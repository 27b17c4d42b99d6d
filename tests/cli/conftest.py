import json
import shlex

import pytest

from survperm.cli import main


@pytest.fixture
def analyze(capsys):
    def analyze(path, options, command="analyze"):
        try:
            status = main([command, str(path), *shlex.split(options)])
        except SystemExit as stop:
            status = stop.code
        return status, *capsys.readouterr()

    return analyze


@pytest.fixture
def as_json(analyze):
    def as_json(path, options, command="analyze"):
        status, out, err = analyze(path, options + " --json", command)
        assert (status, err) == (0, "")
        return json.loads(out, parse_constant=pytest.fail)

    return as_json
