"""The worst value, measured against the certified one."""

from math import isfinite, log10, nan

import numpy as np
from flint import arb

from walshexact.arithmetic.balls import binary_size
from walshexact.arithmetic.precision import working_precision
from walshexact.oracle.judging.claimed_precision import FLOAT64, Precision
from walshexact.oracle.judging.comparison import Comparison
from walshexact.oracle.judging.expected import Truth, to_float
from walshexact.oracle.judging.stated import Stated
from walshexact.oracle.judging.verdict import InFull, Worst
from walshexact.problem.axis import Axis

_MOST_SHOWN_DIGITS = 1100


def worst_of(
    result: Comparison, truth: Truth, precision: Precision, stated: Stated | None
) -> Worst:
    deviation, index = result.deviation, result.worst
    value, number = float(deviation.given.values.flat[index]), deviation.given.number(index)
    measured = float(deviation.error.flat[index])
    is_in_full = deviation.uncertainty is None and number is not None and isfinite(measured)
    with working_precision(truth.bits + deviation.shift):
        expected = arb(truth.at(index, deviation.basis) or 0)
        error = arb(abs(value)) if number is None else abs(number - expected)
        if is_in_full and number is not None and deviation.shift:
            # A sharper ȳₙ than this one may have measured the error.
            error = abs(deviation.actual(measured))
            if not error > expected.rad() * 2**20:
                expected = number - deviation.actual(measured)
        tolerance = arb(stated.at(expected)) if stated else deviation.actual(result.tolerance)
        in_full = None
        if is_in_full and number is not None:
            digits = _telling_digits(expected, error)
            in_full = InFull(
                _text(arb(number), digits), _text(expected, digits), _text(error), _text(tolerance)
            )
        rounded = to_float(expected)
        if error.is_finite() and error.contains(0):
            error = arb(0)  # the midpoint of a ball round zero is noise
        ulps = nan if precision.bits == np.inf else float(error / _ulp(rounded, precision))
    unit = truth.problem.unit
    row, column = divmod(index, unit.size)
    absolute = abs(value) if number is None else to_float(error)
    ulps = absolute if number is None else ulps
    unknown = unit.unknowns[column] if unit.is_system else None
    limit = float(tolerance) if isfinite(result.tolerance) else result.tolerance
    cells = deviation.given.values.size // unit.size
    interval = Axis(cells, unit.interval).cell(row) if deviation.basis == "cells" else None
    return Worst(row, value, rounded, absolute, ulps, limit, unknown, in_full, interval)


def _ulp(value: float, precision: Precision) -> arb:
    if precision.name == "float32":
        return arb(float(np.spacing(np.float32(abs(value)))))
    return float(np.spacing(abs(value))) * arb(2) ** (FLOAT64.bits - precision.bits)


def _telling_digits(expected: arb, error: arb) -> int:
    """Enough digits to show three of the error."""
    if not (error != 0 and expected != 0):
        return 20
    agreeing = int((binary_size(expected) - binary_size(error)) * log10(2))
    return min(max(agreeing + 4, 17), _MOST_SHOWN_DIGITS)


def _text(value: arb, digits: int = 3) -> str:
    return value.mid().str(digits, radius=False) if value != 0 else "0"
