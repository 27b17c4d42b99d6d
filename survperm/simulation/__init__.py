"""Simulated populations, sample designs, and studies by repeated sampling.

The names with an underscore serve the other packages, and are not public.
"""

from survperm.simulation._designs import DESIGNS, cluster_sample, simple_random, stratified
from survperm.simulation._designs import _Design as _Design
from survperm.simulation._methods import _DESIGN_COLUMNS as _DESIGN_COLUMNS
from survperm.simulation._population import _as_deal as _as_deal
from survperm.simulation._population import _as_label as _as_label
from survperm.simulation._population import make_population
from survperm.simulation._study import _wilson_interval as _wilson_interval
from survperm.simulation._study import run_study, summarise
from survperm.simulation._t_tests import design_t as _design_t

__all__ = [
    "DESIGNS",
    "cluster_sample",
    "make_population",
    "run_study",
    "simple_random",
    "stratified",
    "summarise",
]
