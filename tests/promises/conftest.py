"""What each release offered. Its record, in edition_N/, is never regenerated."""

import json
from pathlib import Path

import pytest

RECORDS = {
    folder.name: {path.stem: json.loads(path.read_text("utf-8")) for path in folder.glob("*.json")}
    for folder in sorted(Path(__file__).parent.glob("edition_*"))
}


def pytest_generate_tests(metafunc):
    if "released" in metafunc.fixturenames:
        metafunc.parametrize("released", RECORDS.values(), ids=RECORDS)
    if "lesson" in metafunc.fixturenames:
        lessons = {
            f"{edition}-{Path(name).stem}": lesson
            for edition, record in RECORDS.items()
            for name, lesson in record["lessons"].items()
        }
        metafunc.parametrize("lesson", lessons.values(), ids=lessons)


@pytest.fixture
def edition_2():
    return RECORDS["edition_2"]
