"""Simulated populations, sample designs, and studies by repeated sampling."""

from survperm.simulation._designs import DESIGNS, cluster_sample, simple_random, stratified
from survperm.simulation._population import make_population
from survperm.simulation._study import run_study, summarise

__all__ = [
    "DESIGNS",
    "cluster_sample",
    "make_population",
    "run_study",
    "simple_random",
    "stratified",
    "summarise",
]
