"""The certified side of the comparison: ȳₙ in balls or rationals, and its image in floats."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from math import nan
from typing import NamedTuple

import numpy as np
from flint import arb

from walshexact.arithmetic.balls import Number
from walshexact.arithmetic.mesh import Mesh, level_of, size_of
from walshexact.arithmetic.precision import bits_for, certify, decide, working_precision
from walshexact.exceptions import LimitError
from walshexact.oracle.judging.cell_arrays import Floats
from walshexact.oracle.judging.change_of_basis import to_cells
from walshexact.oracle.judging.equation import Equation
from walshexact.oracle.judging.sampling import typical_size
from walshexact.oracle.judging.tolerance import Target
from walshexact.problem.coefficient import Coefficient
from walshexact.problem.problem import Problem
from walshexact.solvers import cost, schemes
from walshexact.solvers.methods import defined_cells, run, run_on_data
from walshexact.solvers.raw_values import (
    Numbers,
    enclosed,
    exact_coefficients,
    for_each_unknown,
    to_digits,
)
from walshexact.walsh.transform import to_coefficients

DIGITS = 20
_METHOD = "multistep"


@dataclass(frozen=True)
class Truth:
    """ȳₙ, cell by cell. It is only an estimate if p or q is a Python callable."""

    problem: Problem
    mesh: Mesh
    scheme: str
    target: Target
    numbers: Sequence[Number | None]
    digits: int
    is_exact: bool = False

    @property
    def bits(self) -> int:
        """A working precision that loses none of the digits."""
        return bits_for(self.digits) + 96

    def in_basis(self, basis: str) -> Sequence[Number | None]:
        """The values or the coefficients, row by row."""
        if basis == "cells":
            return self.numbers
        transform = partial(exact_coefficients if self.is_exact else to_coefficients, order=basis)
        with working_precision(self.bits):
            return for_each_unknown(transform, self.problem.unit.size, self.numbers)

    def at(self, index: int, basis: str) -> Number | None:
        """One item of `in_basis`, at the working precision."""
        if basis == "cells":
            return self.numbers[index]
        size, unknowns = self.target.y.shape
        signs = to_cells(np.eye(1, size, index // unknowns)[0], basis).astype(int)
        pairs = zip(self.numbers[index % unknowns :: unknowns], signs.tolist(), strict=True)
        total = sum((value * sign for value, sign in pairs if value is not None), arb(0))
        return total / int(np.count_nonzero(signs))

    def to_digits(self, digits: int) -> "Truth":
        """The same to at least this many digits."""
        if digits <= self.digits:
            return self
        cost.require_ball_cost(self.mesh, digits, _METHOD, self.problem.unit.size)
        numbers = enclosed(self.problem, self.mesh, _METHOD, digits, scheme=self.scheme)
        return replace(self, numbers=numbers, digits=digits)

    def sharpened(self, digits: int) -> Iterator["Truth"]:
        """This one, then one of so many digits, then the best that the limits allow."""
        yield self
        if self.problem.is_estimate:
            return
        try:
            yield self.to_digits(digits)
            if not schemes.is_exact(self.problem, self.scheme):
                yield self.to_digits(4 * digits)
                return
            cost.require_exact_cost(self.problem, self.mesh, _METHOD, self.scheme)
        except LimitError:
            return
        numbers = run(self.problem, self.mesh, _METHOD, exact=True, scheme=self.scheme)
        yield replace(self, numbers=numbers, digits=digits, is_exact=True)


def truth_of(problem: Problem, mesh: Mesh, scheme: str = "means", digits: int = DIGITS) -> Truth:
    """Solve the problem in balls, within the running budget."""
    unit = problem.unit
    cost.require_ball_cost(mesh, digits, _METHOD, unit.size)
    cells = defined_cells(problem, mesh, _METHOD, scheme).cells
    kept: dict[str, Floats] = {}

    def enclose() -> Numbers:
        # The means are most of the work, so they are kept from the run that `solve` would make.
        data = schemes.cell_data(problem, mesh, scheme, exact=False)
        kept["p"] = _columns([f for row in data.p for f in row]).reshape(-1, unit.size, unit.size)
        if data.shift is None:
            kept["q"] = _columns(data.q)
        else:
            kept["q"] = _columns([f.ball_means(mesh) for f in unit.q])
            kept["integral"] = _columns(data.shift)
        return run_on_data(problem, mesh, _METHOD, data, cells, scheme)

    numbers = to_digits(enclose, problem, mesh, _METHOD, digits)
    with working_precision(160):
        xi, *eta = (float(number.ball()) for number in (unit.xi, *unit.eta))
    equation = Equation(kept["p"], kept["q"], xi, np.array(eta), problem.home(mesh))
    if "integral" in kept:
        equation = replace(equation, shift=kept["integral"] - equation.integrate(equation.q))
    start, length = extent(problem)
    target = Target(
        equation,
        _floats(numbers).reshape(-1, unit.size),
        np.array([[typical_size(f) for f in row] for row in unit.p]),
        np.array([typical_size(f) for f in unit.q]),
        max(abs(start / length), abs(start / length + 1), 1) if length else 1,
    )
    return Truth(problem, mesh, scheme, target, numbers, digits)


class Extent(NamedTuple):
    """The user's interval."""

    start: float
    length: float


def extent(problem: Problem) -> Extent:
    start, _ = problem.interval
    return Extent(float(start), float(decide(partial(interval_length, problem), 2048)))


def interval_length(problem: Problem) -> arb:
    """B − A, at the working precision."""
    start, end = problem.interval
    return arb(end.value() - start.value())


def cell_means(problem: Problem, mesh: Mesh, scheme: str = "means") -> tuple[Floats, Floats]:
    """What the scheme takes of the user's P and q on each cell, with NaN where there is none."""
    unit = problem.unit

    def numbers(f: Coefficient) -> list[arb | None]:
        column = schemes.cell_numbers(f, mesh, scheme, exact=False)
        if unit.interval.is_unit:
            return list(column)
        length = interval_length(problem)
        return [None if value is None else value / length for value in column]

    def columns(functions: Sequence[Coefficient]) -> Floats:
        options = {"extra_bits": level_of(mesh), "most_bits": cost.most_bits(size_of(mesh), DIGITS)}
        return _columns([certify(partial(numbers, f), DIGITS, **options) for f in functions])

    return np.stack([columns(row) for row in unit.p], axis=1), columns(unit.q)


def _columns(columns: Sequence[Sequence[Number | None]]) -> Floats:
    table = np.empty((len(columns[0]), len(columns)))
    for k, column in enumerate(columns):
        table[:, k] = _floats(column)
    return table


def _floats(balls: Sequence[Number | None]) -> Floats:
    return np.fromiter(map(to_float, balls), float, len(balls))


def to_float(ball: Number | None) -> float:
    if ball is None:
        return nan
    return float(ball) if ball != 0 else 0.0  # the midpoint of a ball round zero is noise
