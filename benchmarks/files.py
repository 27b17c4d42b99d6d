"""Time `read_survey` beside `pandas.read_csv`; then on each format, and watch its memory."""

import csv
import subprocess
import sys
import time
import timeit
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import openpyxl
import pandas as pd
import psutil
import pyreadstat
import rdata

from survperm.io import read_survey

LONG_ROWS = (50_000, 500_000)
WIDE_ROWS, WIDE_COLUMNS = 50_000, 500
ROLES = {
    "y": "number",
    "weight": "weight",
    "group": "label",
    "cluster": "identifier",
    "stratum": "identifier",
}
# A process for each file, because memory that one reading frees would flatter the next.
READ = f"""
import sys, time, psutil
from survperm.io import read_survey
before, start = psutil.Process().memory_info().rss, time.process_time()
data = read_survey(sys.argv[1], {ROLES}).data
print(len(data), time.process_time() - start, before)
"""


def write_workbook(data: pd.DataFrame, path: Path) -> None:
    book = openpyxl.Workbook(write_only=True)  # far quicker than DataFrame.to_excel
    sheet = book.create_sheet()
    for row in [list(data), *data.itertuples(index=False)]:
        sheet.append(row)
    book.save(path)


WRITERS: dict[str, Callable[[pd.DataFrame, Path], object]] = {
    "CSV": lambda data, path: data.to_csv(path, index=False),
    "CSV, decimal commas": lambda data, path: data.to_csv(path, index=False, sep=";", decimal=","),
    "Excel (xlsx)": write_workbook,
    "Stata": lambda data, path: data.to_stata(path, write_index=False, version=118),
    "SPSS": lambda data, path: pyreadstat.write_sav(data, str(path)),
    "SAS (XPT)": lambda data, path: pyreadstat.write_xport(data, str(path), file_format_version=5),
    "R": lambda data, path: rdata.write_rds(path, data.astype({"group": "category"})),
}


def survey(n_rows: int, n_columns: int) -> pd.DataFrame:
    """Outcomes and weights that seldom repeat, which is the reader's slowest case."""
    rng = np.random.default_rng(1)
    used = {
        "y": rng.normal(50, 10, n_rows).round(6),
        "weight": rng.lognormal(8, 1, n_rows).round(4),
        "group": rng.choice(["Yes", "No"], n_rows),
        "cluster": rng.integers(1, 21, n_rows),
        "stratum": rng.integers(1, 101, n_rows),
    }
    others = {f"q{at}": rng.integers(1, 10, n_rows) for at in range(n_columns - len(used))}
    return pd.DataFrame(used | others)


def measure(path: Path, n_rows: int) -> tuple[float, float]:
    """Seconds of CPU, and the most megabytes resident beyond those that the imports took."""
    reader = psutil.Popen([sys.executable, "-c", READ, path], stdout=subprocess.PIPE, text=True)
    peak = 0
    while reader.poll() is None:
        with suppress(psutil.NoSuchProcess):
            peak = max(peak, reader.memory_info().rss)
        time.sleep(0.005)
    n_read, seconds, before = map(float, reader.communicate()[0].split())
    if n_read != n_rows:
        raise RuntimeError(f"{n_read:,.0f} of {n_rows:,} rows were read")
    return seconds, (peak - before) / 1e6


def beside_pandas(path: Path) -> None:
    """The best of five readings each, in one process, so that both meet the same machine."""

    def best(read: Callable[..., object], *more: object, **options: object) -> float:
        timer = timeit.Timer(lambda: read(path, *more, **options), timer=time.process_time)
        return min(timer.repeat(repeat=5, number=1))

    data = survey(max(LONG_ROWS), len(ROLES))
    styles = {
        "Plain": {},
        "Words in quotes, as from R": {"quoting": csv.QUOTE_NONNUMERIC},
        "Semicolons and decimal commas": {"sep": ";", "decimal": ","},
    }
    print(f"| CSV of {len(data):,} rows | read_survey (s) | pandas.read_csv (s) | Ratio |")
    print("|---|---|---|---|")
    for style, options in styles.items():
        data.to_csv(path, index=False, **options)
        options.pop("quoting", None)
        ours, theirs = best(read_survey, ROLES), best(pd.read_csv, **options)
        print(f"| {style} | {ours:.2f} | {theirs:.2f} | {ours / theirs:.1f} |", flush=True)


def each_format(path: Path) -> None:
    cases = [(kind, n_rows, len(ROLES)) for kind in WRITERS for n_rows in LONG_ROWS]
    cases += [(kind, WIDE_ROWS, WIDE_COLUMNS) for kind in ("CSV", "Stata")]
    print("| Format | Rows | Columns read | File (MB) | Seconds | Added memory (MB) |")
    print("|---|---|---|---|---|---|")
    for kind, n_rows, n_columns in cases:
        WRITERS[kind](survey(n_rows, n_columns), path)
        seconds, megabytes = measure(path, n_rows)
        print(
            f"| {kind} | {n_rows:,} | {len(ROLES)} of {n_columns} "
            f"| {path.stat().st_size / 1e6:.1f} | {seconds:.2f} | {megabytes:.0f} |",
            flush=True,
        )


def main() -> None:
    with TemporaryDirectory() as folder:
        beside_pandas(Path(folder, "survey"))
        print()
        each_format(Path(folder, "survey"))


if __name__ == "__main__":
    main()
