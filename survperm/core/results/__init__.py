"""The two results, their intervals, and their text."""

from survperm.core.results._compare_result import CompareResult, contrast_name
from survperm.core.results._display import Printout, Topic, printout
from survperm.core.results._interval import ConfidenceInterval
from survperm.core.results._numbers import p_words, readable, to_match
from survperm.core.results._result import PermutationResult
from survperm.core.results._standard_errors import mean_errors, row_by_row, standard_error
