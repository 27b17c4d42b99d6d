# Runs the tests that need neither a browser nor npm on three systems. .ci/run has the rest.
# This workflow has never been run.
name: Tests

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    steps:
      # Some tests compare files byte for byte, so Git must leave their line ends alone.
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - run: python -m pip install --constraint constraints.txt --editable ".[dev]"
      # Stored outputs come from Linux, so here the notebooks need only run without an error.
      - run: >-
          python -m pytest --nbval-lax --nbval-current-env -n auto --dist loadfile
          --no-loadscope-reorder --ignore tests/browser --ignore tests/kit
