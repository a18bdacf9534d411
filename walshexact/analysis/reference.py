"""`reference`: the true solution (5.6), enclosed to the digits asked for."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from functools import partial
from typing import Any, TypeAlias

from flint import fmpq

from walshexact import limits
from walshexact.analysis.truth import TrueSolution
from walshexact.arithmetic.balls import Number
from walshexact.arithmetic.budget import time_budget
from walshexact.arithmetic.counts import counted
from walshexact.arithmetic.display import Displayed
from walshexact.arithmetic.enclosure import publish
from walshexact.arithmetic.mesh import size_of
from walshexact.arithmetic.precision import bits_for, certify
from walshexact.exceptions import InputError
from walshexact.limits import DEFAULT_DIGITS
from walshexact.models.places import Place, place_of
from walshexact.problem.constant import warn_if_float_is_not_its_digits
from walshexact.problem.problem import Problem, require_problem
from walshexact.solvers import cost
from walshexact.solvers.solution import ESTIMATE_NOTE

# As the problem has it: a value, or for a system a tuple of values; None where y is undefined.
Entry: TypeAlias = Any


@dataclass(frozen=True, repr=False)
class Reference(Displayed):
    """The true solution. It keeps its pieces, so further points cost little."""

    problem: Problem
    digits: int
    budget: float | None
    _truth: TrueSolution = field(compare=False)

    @property
    def unknowns(self) -> tuple[str, ...]:
        return self.problem.unknowns

    @property
    def notes(self) -> tuple[str, ...]:
        """They include the reason for each undefined value that has been asked for."""
        estimate = (ESTIMATE_NOTE,) * self.problem.is_estimate
        return self.problem.notes + self._truth.notes + estimate

    def __call__(self, x: Any) -> Entry:
        """y(x) for x in the interval; None where y is undefined."""
        (value,) = self.at([x])
        warn_if_float_is_not_its_digits("x", x)
        return value

    def at(self, points: Iterable[Any]) -> tuple[Entry, ...]:
        """y at each of the points."""
        if isinstance(points, str) or not isinstance(points, Iterable):
            raise InputError("`at` takes a list of points; for one point, call the reference")
        with time_budget(self.budget):
            places = self._places(points)
            return self._certified(lambda: self._truth.values(places))

    def cell_means(self, n: int | None = None, *, cells: int | None = None) -> tuple[Entry, ...]:
        """S_{2ⁿ}y: the mean of y on each of the 2ⁿ cells, or on any number of `cells`."""
        if n is not None:
            limits.require_level(n, limits.BALL_LEVEL, "cell means", "Lower n.")
        mesh, unknowns = (
            cost.require_mesh(self.problem, n, cells, "multistep"),
            self.problem.unit.size,
        )
        count = size_of(mesh) * unknowns
        cost.require_ball_cost(mesh, self.digits, "multistep", unknowns)
        with time_budget(self.budget):
            most_bits = cost.most_bits(count, self.digits)
            # A mean is a difference of two integrals that agree in up to n bits.
            means = partial(self._truth.cell_means, mesh)
            return self._certified(means, limits.BALL_LEVEL, most_bits)

    def _places(self, points: Iterable[Any]) -> list[Place]:
        """The points on [0, 1]. Plain fractions, which may be many, need no reading."""
        interval = self.problem.unit.interval
        start, length = interval.start.number, interval.length.number
        is_unit, zero, one = interval.is_unit, fmpq(0), fmpq(1)
        places: list[Place] = []
        for x in points:
            if type(x) in (Fraction, int) and start is not None and length is not None:
                place = fmpq(*x.as_integer_ratio())
                if zero <= (place := place if is_unit else (place - start) / length) <= one:
                    places.append(place)
                    continue
            places.append(place_of(self.problem.read_point(x, closed=True).node))
        return places

    def _certified(
        self,
        compute: Callable[[], list[Number | None]],
        lost_bits: int = 0,
        most_bits: int | None = None,
    ) -> tuple[Entry, ...]:
        extra_bits = lost_bits + self._truth.spare_bits(bits_for(self.digits))
        numbers = certify(compute, self.digits, extra_bits=extra_bits, most_bits=most_bits)
        is_estimate, d = self.problem.is_estimate, self.problem.unit.size
        values = tuple(publish(v, self.digits, estimate=is_estimate) for v in numbers)
        if not self.problem.is_system:
            return values
        rows = (values[k : k + d] for k in range(0, len(values), d))
        return tuple(None if row[0] is None else row for row in rows)

    def _display(self) -> tuple[str, list[tuple[str, Any]]]:
        return f"Reference solution of {self.problem!r}, to {counted(self.digits, 'digit')}", []

    def __reduce__(self) -> tuple[Any, ...]:
        return _restore, (self.problem, self.digits, self.budget)


def _restore(problem: Problem, digits: int, budget: float | None) -> Reference:
    return reference(problem, digits=digits, budget=budget)


def reference(
    problem: Problem, *, digits: int = DEFAULT_DIGITS, budget: float | None = None
) -> Reference:
    """The true solution, as a function that gives enclosures. `budget` is for each call.

    >>> "17/16" in reference(Problem.example(1))("1/4")
    True
    """
    require_problem(problem)
    digits = limits.require_digits(digits)
    with time_budget(budget):
        truth = TrueSolution(problem)
    return Reference(problem, digits, budget, truth)
