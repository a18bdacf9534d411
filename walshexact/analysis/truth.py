"""The true solution y as inner numbers, at the working precision."""

from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property, partial
from typing import NamedTuple

from flint import arb, fmpq

from walshexact.analysis import closed_form
from walshexact.arithmetic.balls import Number, accuracy, binary_size, power_of_two
from walshexact.arithmetic.mesh import Mesh, size_of
from walshexact.arithmetic.precision import (
    GUARD_BITS,
    ImpreciseError,
    current_bits,
    working_precision,
)
from walshexact.arithmetic.rational_function import RationalFunction
from walshexact.exceptions import UndecidedError
from walshexact.expressions import tree
from walshexact.expressions.parser import parse
from walshexact.expressions.piecewise import RationalPiece
from walshexact.models import barrier, fundamental
from walshexact.models.averages import cell_averages
from walshexact.models.cover import cover
from walshexact.models.local import Equation
from walshexact.models.places import Place, bracket, coincide, holds, offset, place_of, span
from walshexact.models.survey import Side, survey
from walshexact.models.trajectory import Builder, Trajectory, local_solution
from walshexact.models.transients import after_run_up, solution_models
from walshexact.problem import means
from walshexact.problem.problem import EXAMPLES, Problem

# Past this precision, a constant that decides whether a mean exists is left undecided.
_MOST_BITS_FOR_A_CONSTANT = 1400
# For more points, a higher precision is cheaper than a run-up to each: in a shallow tail, in any.
_FEW_RUN_UPS, _MOST_RUN_UPS = 8, 256
_UNDEFINED = (
    "undefined means that from there on y′ + P·y = q has no solution in the sense of (1.3), which "
    "needs integrable P and q. Some of the unknowns, or an equation before it is divided by its "
    "leading coefficient, may still have a solution that goes on"
)


class _Followed(NamedTuple):
    """The solution from lo to hi."""

    lo: Place
    hi: Place
    trajectory: Trajectory


class TrueSolution:
    """y, moved to [0, 1], on the largest interval round ξ over which P and q are integrable.

    A list of values is flat: those of all unknowns at one point or on one cell, then at the next.
    """

    def __init__(self, problem: Problem, candidate: RationalFunction | None = None) -> None:
        self.problem, self.unit, self._candidate = problem, problem.unit, candidate
        p = tuple(tuple(f.node for f in row) for row in self.unit.p)
        self.equation = Equation(p, tuple(f.node for f in self.unit.q))
        self.build: Builder = partial(local_solution, self.equation)
        varying = (f for f in self.unit.coefficients if f.node.number is None)
        self.survey = survey(tuple((f.name, f.node) for f in varying), self.unit.interval)
        self._xi = place_of(self.unit.xi.node)
        self._trajectories: dict[int, _Followed] = {}

    @cached_property
    def closed_form(self) -> RationalFunction | None:
        """y as a rational function, if one is at hand that solves the problem identically."""
        stated = (parse(example.solution).ratio for example in EXAMPLES.values())
        guesses = (self._candidate, closed_form.polynomial_guess(self.unit), *stated)
        solutions = (y for y in guesses if y and closed_form.solves_identically(self.unit, y))
        return next(solutions, None)

    def spare_bits(self, bits: int) -> int:
        """How much of this precision the enclosure is known to lose."""
        return fundamental.spare_bits(bits) if self.unit.size > 1 else 0

    @property
    def notes(self) -> tuple[str, ...]:
        """Where the solution ends, and why, as far as that is known yet."""
        notes = []
        with working_precision(64):
            for end in (self.survey.lo, self.survey.hi):
                if (side := self.survey.known_barrier(self._xi, end)) is not None:
                    is_first = not self.survey.open_between(*span([self._xi, side.point]))
                    where = "where" if is_first else "at the latest where"
                    notes.append(f"y ends {where} {side.divergence}")
        if notes and (self.problem.is_system or self.problem.ode is not None):
            notes.append(_UNDEFINED)
        return tuple(notes)

    def cells(self, n: Mesh) -> range:
        """The cells on all of which y is defined."""
        left, right = self._barriers()
        before = -1 if left is None else means.cell_beside(left, n)
        return range(before + 1, size_of(n) if right is None else means.cell_beside(right, n))

    def values(self, points: Sequence[Place]) -> list[Number | None]:
        """y at the points; None where it is undefined."""
        d, ends = self.unit.size, span(points) if points else ()
        inside = [k for k, x in enumerate(points) if not coincide(x, self._xi)]
        values: list[Number | None] = [*(eta.ball() for eta in self.unit.eta)] * len(points)
        if any(self.survey.barrier_between(self._xi, end) for end in ends):
            blocked = {k for k in inside if self.survey.barrier_between(self._xi, points[k])}
            values = [None if i // d in blocked else value for i, value in enumerate(values)]
            inside = [k for k in inside if k not in blocked]
            ends = span(points[k] for k in inside) if inside else ()
        if inside:
            found = self._defined_values([points[k] for k in inside], *ends)
            if len(found) == len(values):
                return list(found)
            for j, k in enumerate(inside):
                values[k * d : (k + 1) * d] = found[j * d : (j + 1) * d]
        return values

    def cell_means(self, n: Mesh, *, exact: bool = False) -> list[Number | None]:
        """S_{2ⁿ}y on each cell: rational where that is possible and `exact` asks for it.

        A cell that ends at a barrier has a mean if y has an integral up to there.
        """
        size, cells, d = size_of(n), self.cells(n), self.unit.size
        if exact and self.closed_form and (primitive := self.closed_form.antiderivative()):
            whole = (RationalPiece(fmpq(0), fmpq(1), primitive),)
            return list(means.exact_means(whole, n, set(range(size)).difference(cells)))
        result: list[Number | None] = [None] * (size * d)
        for cell, sides in self._cells_at_barriers(n).items():
            result[cell] = self._mean_at_barriers(n, cell, sides)
        if cells:
            trajectory = self._cached_trajectory(fmpq(cells.start, size), fmpq(cells.stop, size))
            for i, averages in enumerate(self._averages(trajectory, self.build, size, cells)):
                result[cells.start * d + i : cells.stop * d : d] = averages
        return result

    def trajectory(
        self, lo: Place, hi: Place, build: Builder | None = None, *, to_barriers: bool = False
    ) -> Trajectory:
        """y on an interval where it is defined, stretched to reach ξ."""
        ends = span([lo, hi, self._xi])
        pieces = cover(self.survey, *ends, build or self.build, to_barriers=to_barriers)
        return Trajectory(pieces, self._xi, [eta.value() for eta in self.unit.eta])

    def _defined_values(self, places: list[Place], lo: Place, hi: Place) -> list[arb]:
        trajectory = self._cached_trajectory(lo, hi)
        values = trajectory.at_all(places)
        if self.unit.size == 1 and len(places) <= _MOST_RUN_UPS:
            # The plain values stand if the budget ends here.
            with suppress(UndecidedError):
                self._narrow_by_run_ups(trajectory, places, values)
        return values

    def _narrow_by_run_ups(
        self, trajectory: Trajectory, places: list[Place], values: list[arb]
    ) -> None:
        """The farthest point shows whether a higher precision is needed anyway, or cheaper."""
        bits = current_bits()
        wide = [k for k, value in enumerate(values) if accuracy(value) < bits - GUARD_BITS]
        wide.sort(key=lambda k: abs(arb(offset(places[k], self._xi))).mid(), reverse=True)
        for k in wide:
            plain = values[k]
            again = after_run_up(trajectory, self._xi, places[k], self.survey, self.build)
            values[k] = min(plain, again, key=arb.rad)
            is_shallow = plain.rad() < abs(again) * arb(2) ** (2 * bits)
            if not accuracy(again) > 0 or (
                is_shallow and k == wide[0] and len(wide) > _FEW_RUN_UPS
            ):
                return

    def _averages(
        self, trajectory: Trajectory, build: Builder, size: int, cells: range
    ) -> list[list[arb]]:
        """The means of each unknown."""
        pieces = list(solution_models(trajectory, self.unit.interval, build))
        return [
            cell_averages(((c, models[i].integral(c.scale)) for c, models in pieces), size, cells)
            for i in range(self.unit.size)
        ]

    def _barriers(self) -> tuple[Side | None, Side | None]:
        ends = self.survey.lo, self.survey.hi
        left, right = (self.survey.first_barrier(self._xi, end) for end in ends)
        return left, right

    def _cells_at_barriers(self, n: Mesh) -> dict[int, list[Side]]:
        """The cells inside which y is defined, and at an edge of which it ends."""
        found: dict[int, list[Side]] = {}
        blocked = set()
        for side, facing in zip(self._barriers(), (1, -1), strict=True):
            if side is not None:
                cell = means.cell_beside(side, n)
                found.setdefault(cell, []).append(side)
                is_edge = isinstance(side.point, fmpq) and (side.point * size_of(n)).q == 1
                if not is_edge or side.direction != facing:
                    blocked.add(cell)
        return {cell: sides for cell, sides in found.items() if cell not in blocked}

    def _mean_at_barriers(self, n: Mesh, cell: int, sides: list[Side]) -> Number | None:
        if self.unit.size > 1:
            raise UndecidedError(
                f"{sides[0].divergence}, and for a system it cannot be told whether y has a mean "
                "beside that point. Ask for y at points, or take a shorter interval."
            )
        ((p,),), (q,) = self.equation
        if any(barrier.rules_out_integral(self.unit.q[0].name, q, side) for side in sides):
            return None
        lo, hi = fmpq(cell, size_of(n)), fmpq(cell + 1, size_of(n))
        build = partial(barrier.solution_to_integrate, p, q)
        trajectory = self.trajectory(lo, hi, build, to_barriers=True)
        try:
            if not all(barrier.is_integrable(trajectory, side) for side in sides):
                return None
        except ImpreciseError as error:
            if (y := closed_form.rational_solution(self.unit)) is not None:
                return means.enclosed_mean("y", tree.rational(y), n, cell, self.unit.interval)
            if current_bits() < _MOST_BITS_FOR_A_CONSTANT:
                raise
            raise UndecidedError(str(error)) from None
        return self._averages(trajectory, build, size_of(n), range(cell, cell + 1))[0][0]

    def _cached_trajectory(self, lo: Place, hi: Place) -> Trajectory:
        known = self._trajectories.get(current_bits())
        if known is not None and holds(known.lo, known.hi, lo) and holds(known.lo, known.hi, hi):
            return known.trajectory
        lo, hi = span([lo, hi, self._xi, *((known.lo, known.hi) if known else ())])
        # More points tend to follow, so reach further each time that a new one lies outside.
        margin = (bracket(hi, 64).hi - bracket(lo, 64).lo) / (16 if known is None else 1)
        lo, hi = self._beyond(lo, -1, margin), self._beyond(hi, 1, margin)
        result = self.trajectory(lo, hi)
        self._trajectories[current_bits()] = _Followed(lo, hi, result)
        return result

    def _beyond(self, end: Place, direction: int, margin: fmpq) -> Place:
        """A round number a little past the end, short of the next singular point."""
        inner, outer = bracket(end, 96)[::direction]
        room = self.survey.clearance(inner, direction)
        if (margin := min(margin, room)) <= 4 * abs(outer - inner):
            return end
        grid = power_of_two(binary_size(margin) - 2)
        beyond = direction * (direction * outer / grid + 1).floor() * grid
        return min(max(beyond, self.survey.lo), self.survey.hi)
