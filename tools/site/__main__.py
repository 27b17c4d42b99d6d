"""Build the course as a website: python -m tools.site [DIR] [--draft] [--live [--pyodide DIR]]"""

import argparse
from pathlib import Path

from tools.site import SiteError, build_site


def main(argv: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="python -m tools.site")
    parser.add_argument(
        "folder", nargs="?", type=Path, default=Path("site"), metavar="DIR", help="default: site"
    )
    parser.add_argument(
        "--draft", action="store_true", help="be quick: two stops a control, no figures for phones"
    )
    parser.add_argument("--live", action="store_true", help="add lessons that run in the browser")
    parser.add_argument(
        "--pyodide",
        type=Path,
        metavar="DIR",
        help="an unpacked Pyodide release to serve, so that the site makes no outside request",
    )
    options = parser.parse_args(argv)
    if options.pyodide and not options.live:
        parser.error("--pyodide is for the live lessons: add --live")
    try:
        build_site(
            options.folder, live=options.live, pyodide=options.pyodide, is_draft=options.draft
        )
    except (SiteError, OSError) as error:
        parser.exit(1, f"The site was not built. {error}\n")
    if options.live:
        print(
            f"The site is in {options.folder}. Its live lessons need a web server. To try it, run\n"
            f"  python3 -m http.server --bind 127.0.0.1 --directory {options.folder}\n"
            "and open http://127.0.0.1:8000/"
        )
    else:
        print(f"Open {options.folder / 'index.html'} in a browser.")


if __name__ == "__main__":
    main()
