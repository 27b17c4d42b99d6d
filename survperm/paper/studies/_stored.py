"""The stored studies: their seeds, how they are run in parts, and their files."""

import gzip
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TypeVar
from zlib import crc32

import numpy as np
import pandas as pd

from survperm._progress import progress_bar
from survperm.io.datasets import DATA

_Item = TypeVar("_Item")

SEEDS = {
    "paper_study": 1,
    "paper_samples": 1,  # the first samples of paper_study
    "population_spread": 2,
    "proposition_study": 3,
    "limits_study": 4,
    "interval_study": 5,
    "allocation_study": 7,
    "bound_study": 8,
    "statistic_study": 4,  # so that it has the samples of limits_study
    "signflip_study": 11,
    "ranks_study": 12,
    "compare_study": 13,
    "choice_study": 14,
}


def stream(study: str, *part: object) -> np.random.Generator:
    """Random numbers for one named part of a study, so that the part can be rerun alone."""
    return np.random.default_rng([SEEDS[study], *(crc32(str(key).encode()) for key in part)])


def stack(run: Callable[[_Item], pd.DataFrame], parts: Sequence[_Item]) -> pd.DataFrame:
    """Run the parts of a study under one progress bar, and stack their tables."""
    tables = []
    with progress_bar(len(parts), "parts") as bar:
        for part in parts:
            tables.append(run(part))
            bar.update()
    return pd.concat(tables, ignore_index=True)


def no_bar(finished: int) -> None:
    """A part needs no progress bar of its own, since `stack` shows one for the whole."""


def read(study: str) -> pd.DataFrame:
    return pd.read_csv(DATA / _file_name(study))


def write(study: str, table: pd.DataFrame, folder: Path) -> Path:
    """Replace a study's file in one step, so that an interrupt leaves the old one whole."""
    path = folder / _file_name(study)
    draft = path.with_name(f"{path.name}.part")
    text = table.to_csv(index=False, float_format="%.6g", lineterminator="\n").encode()
    draft.write_bytes(gzip.compress(text, mtime=0) if path.suffix == ".gz" else text)
    return draft.replace(path)


def _file_name(study: str) -> str:
    return f"{study}.csv.gz" if study.startswith("paper_") else f"{study}.csv"
