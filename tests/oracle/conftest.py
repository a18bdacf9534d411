import importlib
from pathlib import Path

import pytest


@pytest.fixture
def benchmark_module(monkeypatch):
    """Import a module of benchmarks/, where the collection of solvers lives."""
    monkeypatch.syspath_prepend(Path(__file__).parents[2] / "benchmarks")
    return importlib.import_module


@pytest.fixture
def solvers(benchmark_module):
    return benchmark_module("solver_collection")
