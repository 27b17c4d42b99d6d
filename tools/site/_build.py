"""Put the pages, the students' kit and the live lessons together in one folder."""

import shutil
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory

from tools.site.live import build_live, check_pyodide
from tools.site.pages import write_pages

PROJECT = Path(__file__).parents[2]
_RECORD = ".survperm-files"


def build_site(
    folder: Path,
    *,
    live: bool = False,
    pyodide: Path | None = None,
    is_draft: bool = False,
    project: Path = PROJECT,
) -> None:
    """Build apart and then copy, so that a build which fails leaves the last one as it was."""
    if pyodide:
        check_pyodide(pyodide)  # before the slow part
    with TemporaryDirectory() as scratch:
        site = Path(scratch)
        kit = project / "kit" / "students"  # never kit/instructor, which has the answers
        if kit.is_dir():
            shutil.copytree(kit, site / "kit")
        if live:
            notebooks = [*sorted(project.glob("notebooks/*.ipynb")), *kit.glob("*.ipynb")]
            build_live(notebooks, site / "live", pyodide)
            _offer_homework(site / "kit" / "index.html")
        write_pages(
            project, site, is_live=live, has_kit=(kit / "index.html").is_file(), is_draft=is_draft
        )
        (site / ".nojekyll").touch()  # or GitHub Pages would drop names that begin with _
        _replace(folder, site)


def _offer_homework(page: Path) -> None:
    """The kit's link to the live homework is hidden, since it leads nowhere outside this site."""
    if page.is_file():
        text = page.read_text(encoding="utf-8")
        page.write_text(text.replace('id="open-homework" hidden', 'id="open-homework"'), "utf-8")


def _replace(folder: Path, site: Path) -> None:
    """Remove what the last build wrote, and nothing that someone else has put there."""
    record = folder / _RECORD
    for name in record.read_text(encoding="utf-8").splitlines() if record.is_file() else ():
        if folder.resolve() in (old := (folder / name).resolve()).parents:
            old.unlink(missing_ok=True)
            with suppress(OSError):  # up to the first folder that is not empty
                for parent in Path(name).parents[:-1]:
                    (folder / parent).rmdir()
    files = sorted(path.relative_to(site) for path in site.rglob("*") if path.is_file())
    folder.mkdir(parents=True, exist_ok=True)
    record.write_text("".join(f"{file.as_posix()}\n" for file in files), encoding="utf-8")
    for file in files:
        (folder / file).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(site / file, folder / file)
