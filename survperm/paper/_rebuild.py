"""Rerun the stored studies from their seeds: python -m survperm.paper._rebuild [STUDY ...]."""

import argparse
from pathlib import Path

from survperm.core import unknown_name
from survperm.io.datasets import DATA
from survperm.paper import studies
from survperm.paper.studies import SEEDS, write


def main(argv: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser("python -m survperm.paper._rebuild", description=__doc__)
    parser.add_argument("studies", nargs="*", metavar="STUDY", help=f"any of {', '.join(SEEDS)}")
    parser.add_argument("--into", type=Path, default=DATA, help="the folder to write to")
    args = parser.parse_args(argv)
    for study in args.studies:
        if study not in SEEDS:
            parser.error(str(unknown_name("study", study, SEEDS)))
    if not args.into.is_dir():
        parser.error(f"There is no folder {args.into}.")
    for study in args.studies or SEEDS:
        path = write(study, getattr(studies, study)(recompute=True), args.into)
        print(f"Wrote {path.name} from seed {SEEDS[study]}.")


if __name__ == "__main__":
    main()
