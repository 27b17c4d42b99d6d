"""Rebuild data/ce_totals.csv from the CE file: python -m tools.ce_totals"""

import sys

import pandas as pd

from survperm.core import InputError
from survperm.io.datasets._ce import OUTCOMES, TOTALS_PATH, load_ce, totals_of


def totals_csv() -> str:
    """The text of the shipped file."""
    rows = load_ce()
    totals = pd.concat(totals_of(rows, outcome) for outcome in OUTCOMES)
    return totals.to_csv(index=False, float_format="%.15g", lineterminator="\n")


if __name__ == "__main__":
    try:
        TOTALS_PATH.write_text(totals_csv(), encoding="utf-8")
    except InputError as error:
        sys.exit(str(error))
    print(f"Wrote {TOTALS_PATH}")
