"""Data in: the shipped extracts, the Consumer Expenditure file, and your own files."""

from survperm.io._ce import load_ce, load_ce_totals
from survperm.io._files._survey import Survey, read_survey
from survperm.io._nhanes import load_nhanes, nhanes_path

__all__ = ["Survey", "load_ce", "load_ce_totals", "load_nhanes", "nhanes_path", "read_survey"]
