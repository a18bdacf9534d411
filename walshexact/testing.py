"""Assertions for testing your own implementation of the method. See docs/testing.md."""

import warnings
from dataclasses import asdict, replace
from typing import Any, NamedTuple

import numpy as np

from walshexact.arithmetic.budget import time_budget
from walshexact.arithmetic.counts import counted
from walshexact.arithmetic.mesh import Mesh, mesh_name, size_of
from walshexact.exceptions import UndecidedError
from walshexact.oracle.judging import expected
from walshexact.oracle.judging.cell_arrays import Floats
from walshexact.oracle.judging.given import Printed
from walshexact.oracle.judging.judge import judge
from walshexact.oracle.judging.objects import from_objects
from walshexact.oracle.judging.settings import Settings
from walshexact.oracle.judging.verdict import Report
from walshexact.problem.problem import Problem, require_problem
from walshexact.solvers.cost import require_mesh
from walshexact.solvers.schemes import require_scheme

__all__ = ["CaveatWarning", "CellMeans", "assert_matches", "cell_means"]

_LONGEST_QUOTED = 64


class CaveatWarning(UserWarning):
    """The values hold, but the test could not see everything."""


class UndecidedMatch(UndecidedError, AssertionError):
    """The values could not be judged, which is not a pass."""


class CellMeans(NamedTuple):
    """Float64 arrays with a row for each cell."""

    p: Floats
    q: Floats


def assert_matches(
    values: Any,
    problem: Problem,
    *,
    n: int | None = None,
    cells: int | None = None,
    basis: str = "cells",
    scheme: str = "means",
    dtype: object = None,
    digits: int | None = None,
    rtol: object = None,
    atol: object = None,
    budget: float | None = None,
) -> None:
    """Assert that the values are ȳₙ of the problem, up to what rounding can explain.

    A failure raises AssertionError with the worst cell and, where one reproduces the values, the
    mistake. If the values cannot be judged, that error is also an UndecidedError. A pass gives a
    CaveatWarning for each thing that it could not see.

    A system has a column for each unknown. `n` is the level that you expect, and `cells` allows
    any number of cells. `basis` is "cells", "paley", "sequency", "hadamard" or "haar", and
    `scheme` is "means", "midpoints" or "true-integral". `dtype` or `digits` is the solver's
    precision: float64 by default, and float32 for such an array. `rtol` and `atol` replace the
    derived tolerance by atol + rtol·|ȳₙ|, which is applied exactly.

    >>> assert_matches([0.8, 0.48], Problem(p=1, eta=1))
    >>> assert_matches([0.64, 0.16], Problem(p=1, eta=1), basis="paley")
    >>> from fractions import Fraction
    >>> assert_matches([Fraction(4, 5), Fraction(12, 25)], Problem(p=1, eta=1), dtype="exact")
    """
    __tracebackhide__ = True
    require_problem(problem)
    given, own_dtype = from_objects(values, problem.unit.size)
    if n is not None or cells is not None:
        _assert_count(given, problem, require_mesh(problem, n, cells, "multistep"))
    if dtype is None and digits is None:
        dtype = own_dtype
    settings = Settings(basis, dtype, digits, scheme, cells, rtol, atol, budget)
    report = judge(given, problem, settings)
    if report.verdict != "holds":
        report = replace(report, reproduce=_call(given, problem, report, settings))
        raise (AssertionError if report.verdict == "fails" else UndecidedMatch)(str(report))
    # The first note on an ODE only says how it was read.
    for caveat in (*report.caveats, *problem.notes[problem.ode is not None :]):
        warnings.warn(caveat, CaveatWarning, stacklevel=2)


def cell_means(
    problem: Problem, n: int | None = None, *, cells: int | None = None, scheme: str = "means"
) -> CellMeans:
    """The means of p and of q on each cell as float64 arrays, with NaN where one diverges.

    For a system their shapes are (N, d, d) and (N, d). The scheme "midpoints" gives the values at
    the midpoints instead.

    >>> cell_means(Problem(p="x", q=1, eta=0), 1)
    CellMeans(p=array([0.25, 0.75]), q=array([1., 1.]))
    """
    require_problem(problem)
    mesh = require_mesh(problem, n, cells, "multistep")
    with time_budget():
        p, q = expected.cell_means(problem, mesh, require_scheme(scheme))
    return CellMeans(p, q) if problem.is_system else CellMeans(p[:, 0, 0], q[:, 0])


def _assert_count(given: Printed, problem: Problem, mesh: Mesh) -> None:
    __tracebackhide__ = True
    if given.values.size != (count := size_of(mesh) * problem.unit.size):
        verb = "needs" if isinstance(mesh, int) or mesh.count == 1 else "need"
        raise AssertionError(
            f"fails: {mesh_name(mesh)} {verb} {counted(count, 'value')}, "
            f"and {counted(given.values.size, 'was', 'were')} given"
        )


def _call(given: Printed, problem: Problem, report: Report, settings: Settings) -> str:
    """A line of Python that repeats the failure."""
    quoted = "values"
    if given.values.size <= _LONGEST_QUOTED and given.numbers is None:
        quoted = _quoted(given.values)
    options = {"n": report.n if settings.cells is None else None, **asdict(settings)}
    if settings.dtype is not None:
        options["dtype"] = report.dtype
    defaults = (None, "cells", "means", "float64")
    shown = [f"{k}={v!r}" for k, v in options.items() if v not in defaults and k != "budget"]
    stated = "problem" if problem.is_estimate or "…" in repr(problem) else repr(problem)
    return f"assert_matches({quoted}, {stated}, {', '.join(shown)})"


def _quoted(values: Floats) -> str:
    if values.ndim:
        return f"[{', '.join(map(_quoted, values))}]"
    return repr(float(values)) if np.isfinite(values) else f"float('{values}')"
