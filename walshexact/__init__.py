"""Exact and certified arithmetic for the Walsh-polynomial method of arXiv:2006.14549."""

import sys
from importlib import import_module
from typing import TYPE_CHECKING, Any

from walshexact import exceptions
from walshexact.exceptions import (
    InputError,
    LimitError,
    SingularSystemError,
    UndecidedError,
    WalshExactError,
)

if TYPE_CHECKING:
    from walshexact.analysis.bound import ErrorBound, error_bound
    from walshexact.analysis.errors import ErrorTable, error_table
    from walshexact.analysis.guarantee import Guarantee, guaranteed_level
    from walshexact.analysis.reference import Reference, reference
    from walshexact.arithmetic.enclosure import Enclosure, Estimate
    from walshexact.arithmetic.exact import Exact
    from walshexact.problem.problem import Problem
    from walshexact.solvers.matrices import Matrix, matrix
    from walshexact.solvers.solution import Solution, solve

__version__ = "0.2.0"

# The name under which release 0.1.0 printed and pickled its errors.
errors = sys.modules[f"{__name__}.errors"] = exceptions

__all__ = [
    "Enclosure",
    "ErrorBound",
    "ErrorTable",
    "Estimate",
    "Exact",
    "Guarantee",
    "InputError",
    "LimitError",
    "Matrix",
    "Problem",
    "Reference",
    "SingularSystemError",
    "Solution",
    "UndecidedError",
    "WalshExactError",
    "error_bound",
    "error_table",
    "guaranteed_level",
    "matrix",
    "reference",
    "solve",
]

# Imported on first use, so that the command line starts at once.
_MODULES = {
    "analysis.bound": ("ErrorBound", "error_bound"),
    "analysis.errors": ("ErrorTable", "error_table"),
    "analysis.guarantee": ("Guarantee", "guaranteed_level"),
    "analysis.reference": ("Reference", "reference"),
    "arithmetic.enclosure": ("Enclosure", "Estimate"),
    "arithmetic.exact": ("Exact",),
    "problem.problem": ("Problem",),
    "solvers.matrices": ("Matrix", "matrix"),
    "solvers.solution": ("Solution", "solve"),
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        for module, names in _MODULES.items():
            if name in names:
                value = globals()[name] = getattr(import_module(f"{__name__}.{module}"), name)
                return value
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return list(__all__)
