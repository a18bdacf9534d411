"""From given values to a report: check the request, solve, and have the values tried."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from walshexact.arithmetic.budget import time_budget
from walshexact.arithmetic.counts import counted
from walshexact.arithmetic.mesh import Mesh, mesh_of, size_of
from walshexact.exceptions import InputError, UndecidedError
from walshexact.limits import BALL_LEVEL, level_of_length, require_cells, require_level
from walshexact.oracle.judging.change_of_basis import require_basis
from walshexact.oracle.judging.claimed_precision import claimed_precision
from walshexact.oracle.judging.expected import DIGITS, truth_of
from walshexact.oracle.judging.given import Printed
from walshexact.oracle.judging.settings import Settings
from walshexact.oracle.judging.stated import stated_tolerance
from walshexact.oracle.judging.surplus import with_surplus_digits
from walshexact.oracle.judging.system_mistakes import INTERLEAVED, STACKED
from walshexact.oracle.judging.trial import Trial
from walshexact.oracle.judging.verdict import Diagnosis, Report
from walshexact.problem.problem import Problem
from walshexact.solvers.cost import require_mesh
from walshexact.solvers.schemes import require_scheme


def judge(given: Printed, problem: Problem, settings: Settings) -> Report:
    """The verdict on these values as ȳₙ of the problem, on as many cells as they have rows."""
    precision = claimed_precision(settings.dtype, settings.digits)
    basis = require_basis(settings.basis or "cells")
    scheme = require_scheme(settings.scheme or "means")
    stated = stated_tolerance(settings.rtol, settings.atol)
    unknowns = problem.unit.size
    is_one_list = unknowns > 1 and given.values.size == len(given.values)
    mesh = _mesh(given, problem, basis, settings.cells, is_one_list)
    given = given.in_columns(unknowns)
    digits = precision.digits + DIGITS if 53 < precision.bits < np.inf else DIGITS
    with np.errstate(all="ignore"), time_budget(settings.budget):
        try:
            truth = truth_of(problem, mesh, scheme, digits)
            if basis != "cells" and not truth.target.defined.all():
                kind = "Haar" if basis == "haar" else "Walsh"
                raise InputError(
                    f"ȳₙ has undefined cells, so it has no {kind} coefficients: check its cells"
                )
            trial = Trial(given, truth, basis, precision, stated)
            report = _of_one_list(trial) if is_one_list else trial.report()
        except UndecidedError as error:
            reason = f"ȳₙ could not be enclosed: {error}"
            n = mesh if isinstance(mesh, int) else None
            report = Report("undecided", reason, n, basis, precision.name, size_of(mesh), scheme)
        else:
            is_claimed = settings.dtype is not None or settings.digits is not None
            report = with_surplus_digits(report, trial, is_claimed)
    return replace(report, notes=(*report.notes, *problem.notes))


def _mesh(given: Printed, problem: Problem, basis: str, cells: int | None, is_flat: bool) -> Mesh:
    rows, unknowns = len(given.values), problem.unit.size
    if is_flat:
        rows, rest = divmod(rows, unknowns)
        if rest or not (rows == cells if cells else rows and rows & (rows - 1) == 0):
            raise _needs_columns(problem, 1)
    elif given.values.size != rows * unknowns:
        raise _needs_columns(problem, given.values.shape[1])
    if cells is None:
        try:
            n = level_of_length(rows, "the solution to check")
        except InputError as error:
            advice = f". If that is meant, give --cells {rows} (cells= in Python)" * (rows > 0)
            raise InputError(f"{error}{advice}") from None
        require_level(n, BALL_LEVEL, "a check", "A mistake shows best at a low level.")
    elif require_cells(cells) != rows:
        need = counted(cells, "cell needs one value", "cells need as many values")
        raise InputError(f"{need}, and there {'is' if rows == 1 else 'are'} {rows:,}")
    if basis != "cells" and not isinstance(mesh_of(rows), int):
        raise InputError(f"{basis} coefficients need a power of two, not {rows:,} cells")
    return require_mesh(problem, None, rows, "multistep")


def _needs_columns(problem: Problem, found: int) -> InputError:
    names = ", ".join(problem.unknowns)
    return InputError(
        f"the values need a column for each unknown ({names}) and a row for each cell, "
        f"and they have {counted(found, 'column')}"
    )


def _of_one_list(trial: Trial) -> Report:
    """One list for a system does not say which value is whose, so it never holds."""
    given = trial.given
    size, unknowns = given.values.shape
    order = np.arange(size * unknowns).reshape(unknowns, size).T
    stacked = Printed(given.values.ravel()[order], given.rounding.ravel()[order], given.digits)
    for values, mistake, words, cure in (
        (given, "unknowns-interleaved", INTERLEAVED, f"reshape(-1, {unknowns})"),
        (stacked, "unknowns-stacked", STACKED, f"reshape({unknowns}, -1).T"),
    ):
        with suppress(UndecidedError):
            if (report := trial.in_doubles(values).report()).verdict == "holds":
                message = f"the values are right, with the unknowns {words}: in NumPy, {cure}"
                reason = "the values are one list, and a system needs a column for each unknown"
                found = Diagnosis(mistake, message)
                return replace(report, verdict="fails", reason=reason, diagnosis=found, worst=None)
    raise _needs_columns(trial.truth.problem, 1)
