"""The solution of y′ + P·y = q, piece by piece."""

from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence

from flint import arb, arb_mat, fmpq

from walshexact.arithmetic.balls import Number, hull
from walshexact.arithmetic.budget import check_budget
from walshexact.arithmetic.precision import ImpreciseError
from walshexact.expressions.tree import ZERO
from walshexact.models import fundamental
from walshexact.models.cover import AnyChart
from walshexact.models.integrating_factor import by_integrating_factor
from walshexact.models.local import Equation, LocalSolution
from walshexact.models.model import UnresolvedError
from walshexact.models.places import Place, offset
from walshexact.models.point_chart import PointChart
from walshexact.models.regular_chart import RegularChart
from walshexact.models.stiff import by_slow_solution

Builder = Callable[[AnyChart], LocalSolution]

_RUN = 64


def local_solution(equation: Equation, chart: AnyChart) -> LocalSolution:
    """The general solution on a chart; UnresolvedError if the chart is too wide for it."""
    if len(equation.q) > 1:
        if isinstance(chart, RegularChart):
            return fundamental.on_regular_chart(equation, chart)
        return fundamental.on_point_chart(equation, chart)
    ((p,),), (q,) = equation
    if isinstance(chart, PointChart):
        if not chart.is_barrier and not all(chart.model(f).converges() for f in (p, q)):
            raise UnresolvedError
        return by_integrating_factor(p, q, chart)
    stiff = p is not ZERO and by_slow_solution(p, q, chart)
    return stiff or by_integrating_factor(p, q, chart)


class Trajectory:
    """The one solution on adjoining pieces that takes the given values at `start`."""

    def __init__(
        self, pieces: Sequence[LocalSolution], start: Place, values: Sequence[Number]
    ) -> None:
        self.pieces = pieces
        self._joints = [piece.chart.end for piece in pieces[:-1]]
        # A start that cannot be told from a joint lies in one of the two pieces: allow for each.
        options = [self._constants(i, start, values) for i in self._holding(start)]
        self.constants = [_hulls(constants) for constants in zip(*options, strict=True)]

    def at(self, x: Place) -> list[arb]:
        """The values at a point of the covered interval."""
        pieces, constants = self.pieces, self.constants
        return _hulls(
            [pieces[i].values(constants[i], pieces[i].chart.local(x)) for i in self._holding(x)]
        )

    def at_all(self, points: Sequence[Place]) -> list[arb]:
        """The values at each point in turn. Fractions in one piece share the search for it."""
        values: list[arb] = []
        index = 0
        while index < len(points):
            check_budget()
            held = self._holding(points[index])
            piece, constants = self.pieces[held[0]], self.constants[held[0]]
            run = list(_fractions_within(piece.chart, points[index : index + _RUN]))
            for u in run:
                values += piece.values(constants, u)
            values += () if run else self.at(points[index])
            index += len(run) or 1
        return values

    def piece_at(self, x: Place) -> LocalSolution:
        """The first piece that may hold x."""
        return self.pieces[self._holding(x)[0]]

    def _holding(self, x: Place) -> range:
        """The pieces of which one certainly holds x: a single one, unless x may be a joint."""
        first = last = bisect_left(self._joints, True, key=lambda joint: not offset(x, joint) > 0)
        while last < len(self._joints) and not offset(x, self._joints[last]) <= 0:
            last += 1
        return range(first, last + 1)

    def _constants(self, home: int, start: Place, values: Sequence[Number]) -> list[list[arb]]:
        first = _solved(self._matrix(home, start), arb_mat([[value] for value in (*values, 1)]))
        sides = []
        for direction, stop in ((-1, -1), (1, len(self.pieces))):
            steps = (self._step(i, direction) for i in range(home + direction, stop, direction))
            sides.append(_running_products(steps, first))
        return [column.entries()[:-1] for column in (*reversed(sides[0]), *sides[1][1:])]

    def _step(self, i: int, direction: int) -> arb_mat:
        """What takes the constants of the piece before, on the way, to those of piece i."""
        check_budget()
        joint = self._joints[i - 1 if direction > 0 else i]
        return _solved(self._matrix(i, joint), self._matrix(i - direction, joint))

    def _matrix(self, i: int, x: Place) -> arb_mat:
        return self.pieces[i].matrix(self.pieces[i].chart.local(x))


def _fractions_within(chart: AnyChart, points: Sequence[Place]) -> Iterator[arb]:
    """The u of the first points, for as long as these are fractions inside a regular piece."""
    if isinstance(chart, RegularChart):
        centre, one = (chart.lo + chart.hi) / 2, arb(1)
        for x in points:
            if not isinstance(x, fmpq) or not abs(u := arb((x - centre) / chart.scale)) <= one:
                return
            yield u


def _solved(matrix: arb_mat, right: arb_mat) -> arb_mat:
    try:
        return matrix.solve(right, algorithm="lu")
    except ZeroDivisionError:
        raise ImpreciseError("a fundamental matrix cannot be inverted") from None


def _running_products(steps: Iterator[arb_mat], first: arb_mat) -> list[arb_mat]:
    """first, S₁·first, S₂·S₁·first, …, each from a few products of 2ᵏ steps.

    Balls wrap at every product, so one step after another would lose bits with each.
    """
    results: list[arb_mat] = [first]
    blocks: list[arb_mat] = []
    for count, block in enumerate(steps, 1):
        length = 1
        while count % (2 * length) == 0:
            block, length = block * blocks.pop(), 2 * length
        blocks.append(block)
        results.append(block * results[count - length])
    return results


def _hulls(options: Sequence[list[arb]]) -> list[arb]:
    return options[0] if len(options) == 1 else list(map(hull, zip(*options, strict=True)))
