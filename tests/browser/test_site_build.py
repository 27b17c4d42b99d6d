"""How the site is put together, on a small project of the test's own. No browser is needed."""

import hashlib
import json

import nbformat
import pytest
from bs4 import BeautifulSoup
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

from tools.site import SiteError, build_site
from tools.site.__main__ import main
from tools.site._build import PROJECT
from tools.site.live import PYODIDE_VERSION, check_pyodide
from tools.site.live._pyodide import AT_START, INTERPRETER, LOCK, ON_DEMAND
from tools.site.pages import _pages
from tools.site.pages._markdown import markdown_to_html


def write(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding="utf-8")


def write_lesson(project, name, *cells):
    lesson = new_notebook(cells=[new_markdown_cell("# A lesson"), *cells])
    write(project / "notebooks" / name, nbformat.writes(lesson))


def soup_of(path):
    return BeautifulSoup(path.read_bytes(), "html.parser")


@pytest.fixture
def project(tmp_path, monkeypatch):
    monkeypatch.setattr(
        _pages, "player_html", lambda *_, **__: ""
    )  # the front page's player is slow
    write(tmp_path / "project" / "README.md", "# The project")
    write_lesson(tmp_path / "project", "00_start_here.ipynb")
    return tmp_path / "project"


@pytest.fixture
def site(tmp_path):
    return tmp_path / "site"


def test_the_students_kit_is_published_and_the_instructors_is_not(project, site):
    build_site(site, project=project)
    assert not soup_of(site / "index.html").select("a[href^='kit/']")

    write(project / "kit" / "students" / "index.html", "slides")
    write(project / "kit" / "instructor" / "key.html", "the secret")
    write(project / "docs" / "kit" / "key.md", "the secret")
    write(project / "docs" / "kit.md", "# Kit\n\n[a key](kit/key.md)")
    build_site(site, project=project)
    assert soup_of(site / "index.html").select("a[href='kit/index.html']")
    assert (site / "kit" / "index.html").read_text() == "slides"
    assert not soup_of(site / "manual" / "kit.html").select("main a")
    assert not any(b"the secret" in path.read_bytes() for path in site.rglob("*.*"))


def test_a_new_build_removes_its_own_old_files_and_no_others(project, site):
    write_lesson(project, "01_old.ipynb")
    write(site / "manual" / "mine.txt", "mine")
    build_site(site, project=project)
    (project / "notebooks" / "01_old.ipynb").unlink()
    build_site(site, project=project)
    assert not (site / "01_old.html").exists()
    assert (site / "manual" / "mine.txt").read_text() == "mine"


def test_a_build_that_fails_names_the_cell_and_leaves_the_last_site(project, site):
    build_site(site, project=project)
    write_lesson(project, "01_new.ipynb", new_code_cell("course.watch(rows)"))
    with pytest.raises(SiteError, match=r"Cell 1 of 01_new\.ipynb raised NameError"):
        build_site(site, project=project)
    assert [path.name for path in sorted(site.glob("*.html"))] == [
        "00_start_here.html",
        "index.html",
    ]


def test_printed_text_stays_text(project, site):
    text = "\n<script>alert(1)</script> & $5"
    cell = new_code_cell("if a < b:\n    print()", outputs=[new_output("stream", text=text)])
    write_lesson(project, "01_text.ipynb", cell)
    build_site(site, project=project)
    page = soup_of(site / "01_text.html").main
    assert not page.script
    assert page.select_one(".printed").text.strip() == text.strip()
    assert page.select_one(".highlight").text.strip() == cell.source


def test_formulas_become_mathml_but_prices_and_code_do_not():
    markdown = (
        "## The sum $\\psi$\n\nFrom \\$5 to \\$10, or $2 to *$3*, `$a$` and $x_i < y_i$.\n\n"
        "$$\\frac{a}{b} = (c + d), \\qquad e$$\n\n```\n$b$\n```"
    )
    soup = BeautifulSoup(markdown_to_html(markdown), "html.parser")
    assert [math.text for math in soup.select("math")] == ["ψ", "xi<yi", "ab", "=(c+d),", "e"]
    assert soup.p.text.startswith("From $5 to $10, or $2 to $3, $a$ and")
    assert soup.pre.text.strip() == "$b$"


def test_a_formula_that_cannot_be_typeset_stops_the_build():
    with pytest.raises(SiteError, match="nosuchcommand"):
        markdown_to_html(r"$\nosuchcommand x$")


@pytest.fixture
def pyodide(tmp_path):
    """A folder laid out as a Pyodide release is."""
    folder, sha256 = tmp_path / "pyodide", hashlib.sha256(b"a wheel").hexdigest()
    packages = {
        name: {"file_name": f"{name}.whl", "sha256": sha256, "depends": ["Small_Part"]}
        for name in [*AT_START, *ON_DEMAND, "small-part", "unused"]
    }
    for name in [*INTERPRETER, *(each["file_name"] for each in packages.values())]:
        write(folder / name, "a wheel")
    write(folder / LOCK, json.dumps({"info": {"python": "3.14.0"}, "packages": packages}))
    return folder


def test_only_what_the_course_needs_is_taken_from_pyodide(pyodide):
    assert {path.name for path in pyodide.iterdir()} - {*check_pyodide(pyodide)} == {"unused.whl"}


@pytest.mark.parametrize(
    ("file", "content", "message"),
    [
        ("pyodide.mjs", None, "has no pyodide.mjs"),
        ("small-part.whl", None, "lacks libraries that the course needs, such as small-part.whl"),
        ("numpy.whl", "cut sho", "numpy.whl is not the file that"),
        (LOCK, "{", "Cannot use"),
        (LOCK, '{"info": {"python": "3.13.2"}}', "holds Python 3.13.2"),
    ],
)
def test_a_wrong_pyodide_folder_is_named(pyodide, site, capsys, file, content, message):
    write(pyodide / file, content) if content else (pyodide / file).unlink()
    with pytest.raises(SystemExit) as stop:
        main([str(site), "--live", "--pyodide", str(pyodide)])
    assert stop.value.code == 1
    assert message in capsys.readouterr().err
    assert not site.exists()


def test_users_get_the_pyodide_that_is_tested_and_documented():
    tools = json.loads((PROJECT / "package.json").read_bytes())["devDependencies"]
    assert tools["pyodide"] == PYODIDE_VERSION
    assert f"Pyodide {PYODIDE_VERSION}" in (PROJECT / "docs" / "website.md").read_text("utf-8")
