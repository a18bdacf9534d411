"""The true solution y as inner numbers, at the working precision."""

from collections.abc import Callable, Sequence
from functools import cached_property, partial

from flint import fmpq, fmpq_poly

from walshexact.arithmetic.balls import (
    Number,
    binary_size,
    lower_end,
    power_of_two,
    sign_of,
    size_of,
    upper_end,
)
from walshexact.arithmetic.budget import check_budget
from walshexact.arithmetic.precision import ImpreciseError, current_bits, decide
from walshexact.arithmetic.rational_function import RationalFunction
from walshexact.expressions.parser import parse
from walshexact.expressions.piecewise import RationalPiece
from walshexact.expressions.symbolic import vanishes_exactly
from walshexact.models.averages import cell_averages
from walshexact.models.charts import Chart
from walshexact.models.cover import cover
from walshexact.models.points import Point
from walshexact.models.survey import Side, survey
from walshexact.models.trajectory import LocalSolution, Trajectory, local_solution
from walshexact.problem import means
from walshexact.problem.constant import Constant
from walshexact.problem.problem import EXAMPLES, Problem


class TrueSolution:
    """y on the largest interval round ξ over which p and q are integrable."""

    def __init__(self, problem: Problem, candidate: RationalFunction | None = None) -> None:
        self.problem, self._candidate = problem, candidate
        self.functions = (("p", problem.p.node), ("q", problem.q.node))
        self.sides = survey(self.functions)
        self._barriers = [(s, self._is_past(problem.xi, s)) for s in self.sides if s.divergent]
        self._trajectories: dict[int, tuple[fmpq, fmpq, Trajectory]] = {}

    @cached_property
    def closed_form(self) -> RationalFunction | None:
        """y as a rational function, if one is at hand that solves the problem identically."""
        stated = (parse(text).ratio for _, text in EXAMPLES.values())
        guesses = (self._candidate, _polynomial_guess(self.problem), *stated)
        return next((y for y in guesses if y and solves_identically(self.problem, y)), None)

    @property
    def notes(self) -> tuple[str, ...]:
        """Where the solution ends, and why."""
        left = [side for side, is_left in self._barriers if is_left][-1:]
        right = [side for side, is_left in self._barriers if not is_left][:1]
        return tuple(f"y ends where {side.divergence}" for side in left + right)

    def is_defined(self, x: Constant) -> bool:
        return all(self._is_past(x, side) == is_left for side, is_left in self._barriers)

    def cells(self, n: int) -> range:
        """The cells on all of which y is defined."""
        ends = [(means.cell_beside(side, n), is_left) for side, is_left in self._barriers]
        before = max((cell for cell, is_left in ends if is_left), default=-1)
        return range(before + 1, min((cell for cell, is_left in ends if not is_left), default=2**n))

    def values(self, points: Sequence[Constant]) -> list[Number | None]:
        """y at the points; None where it is undefined."""
        xi = self.problem.xi
        inside = {
            i: x.value()
            for i, x in enumerate(points)
            if x.node is not xi.node and self.is_defined(x)
        }
        values: list[Number | None] = [
            self.problem.eta.ball() if x.node is xi.node else None for x in points
        ]
        if inside:
            lo, hi = min(map(lower_end, inside.values())), max(map(upper_end, inside.values()))
            trajectory = self._cached_trajectory(lo, hi)
            for i, x in inside.items():
                check_budget()
                values[i] = trajectory.at(x)
        return values

    def cell_means(self, n: int, *, exact: bool = False) -> list[Number | None]:
        """S_{2ⁿ}y on each cell: rational where that is possible and `exact` asks for it."""
        size, cells = 2**n, self.cells(n)
        result: list[Number | None] = [None] * size
        if exact and self.closed_form and (primitive := self.closed_form.antiderivative()):
            whole = (RationalPiece(fmpq(0), fmpq(1), primitive),)
            return list(means.exact_means(whole, n, set(range(size)).difference(cells)))
        if cells:
            lo, hi = fmpq(cells.start, size), fmpq(cells.stop, size)
            parts = self._cached_trajectory(lo, hi).antiderivatives()
            result[cells.start : cells.stop] = cell_averages(parts, n, cells)
        return result

    def trajectory(
        self, lo: fmpq, hi: fmpq, build: Callable[[Chart], LocalSolution] | None = None
    ) -> Trajectory:
        """y on an interval where it is defined, stretched to reach ξ."""
        build = build or partial(local_solution, self.problem.p.node, self.problem.q.node)
        pieces = cover(self.functions, *self._reaching_xi(lo, hi), build)
        return Trajectory(pieces, self.problem.xi.value(), self.problem.eta.value())

    def _is_past(self, x: Constant, side: Side) -> bool:
        """Whether x lies right of the points that are just on this side of a singular point."""
        order = _compare(x, side.point, min(other.radius for other in self.sides))
        return order > 0 if side.direction > 0 else order >= 0

    def _reaching_xi(self, lo: fmpq, hi: fmpq) -> tuple[fmpq, fmpq]:
        """The interval stretched to hold ξ, and cut to [0, 1]."""
        xi = self.problem.xi.value()
        return max(min(lo, lower_end(xi)), fmpq(0)), min(max(hi, upper_end(xi)), fmpq(1))

    def _cached_trajectory(self, lo: fmpq, hi: fmpq) -> Trajectory:
        known = self._trajectories.get(current_bits())
        lo, hi = self._reaching_xi(lo, hi)
        if known is not None:
            # Not the ends of its pieces: beside an irrational point those are only outer bounds.
            if known[0] <= lo and hi <= known[1]:
                return known[2]
            lo, hi = min(lo, known[0]), max(hi, known[1])
        # More points tend to follow, so reach further each time that a new one lies outside.
        margin = (hi - lo) / (16 if known is None else 1)
        lo, hi = self._reaching_xi(self._beyond(lo, -1, margin), self._beyond(hi, 1, margin))
        result = self.trajectory(lo, hi)
        self._trajectories[current_bits()] = lo, hi, result
        return result

    def _beyond(self, end: fmpq, direction: int, margin: fmpq) -> fmpq:
        """A round number a little past the end, short of the next singular point."""
        for side in self.sides:
            near, far = (side.point.lo, side.point.hi)[::direction]
            if (far - end) * direction >= 0:
                margin = min(margin, (near - end) * direction / 2)
        if margin <= 0:
            return end
        grid = power_of_two(binary_size(margin) - 2)
        return direction * (direction * end / grid + 1).floor() * grid


def rational_data(problem: Problem) -> tuple[RationalFunction, RationalFunction, fmpq, fmpq] | None:
    """p, q, ξ and η, if these are rational functions and rational numbers."""
    p, q, xi, eta = problem.p.node.ratio, problem.q.node.ratio, problem.xi.exact, problem.eta.exact
    if p is None or q is None or xi is None or eta is None:
        return None
    return p, q, xi, eta


def solves_identically(problem: Problem, y: RationalFunction) -> bool:
    """Whether y′ + p·y = q as rational functions, and y(ξ) = η."""
    if (data := rational_data(problem)) is None:
        return False
    p, q, xi, eta = data
    return y(xi) == eta and y.derivative() + p * y == q


def _polynomial_guess(problem: Problem) -> RationalFunction | None:
    """The only polynomial that can solve a polynomial problem, from its leading term down."""
    if (data := rational_data(problem)) is None:
        return None
    p, q, xi, eta = data
    if p.constant == 0:
        integral = q.top.integral()
        return RationalFunction(integral - integral(xi) + eta)
    y, rest = fmpq_poly(), q.top
    while rest.degree() >= p.top.degree():
        check_budget()
        part = rest // p.top
        y, rest = y + part, rest - part.derivative() - p.top * part
    return RationalFunction(y)


def _compare(x: Constant, point: Point, radius: fmpq) -> int:
    if point.exact is not None:
        return x.compare(point.exact)

    def order() -> int:
        gap = x.value() - point.value()
        if (sign := sign_of(gap)) is not None:
            return sign
        # Within the radius of its germs this function has no other zero; beyond it, it may.
        if size_of(gap) < radius and vanishes_exactly(point.zero_of, x.node):
            return 0
        raise ImpreciseError(f"{x.text} cannot be told from the singular point {point}")

    return decide(order, 1024, 4096) if x.exact is None else decide(order)
