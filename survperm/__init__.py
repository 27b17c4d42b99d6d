"""Permutation tests for clustered, weighted survey data."""
