"""The solution (5.6) of y′ + p·y = q, piece by piece. With p = 0 it is an integral of q."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from flint import arb

from walshexact.arithmetic.balls import Number, hull, lower_end, upper_end
from walshexact.expressions.tree import ZERO, Node
from walshexact.models.analytic import ANALYTIC
from walshexact.models.charts import Chart, Model
from walshexact.models.series import Blur, UnresolvedError, tolerance


@dataclass(frozen=True)
class LocalSolution:
    """On its chart every solution is (C + forcing)·exp(−exponent) for a constant C."""

    chart: Chart
    exponent: Model | None
    forcing: Model

    def value(self, constant: arb, u: arb) -> arb:
        total: arb = constant + self.forcing.at(u)
        return total if self.exponent is None else total * (-self.exponent.at(u)).exp()

    def constant(self, value: Number, u: arb) -> arb:
        """The C of the solution that has this value at u."""
        factor = 1 if self.exponent is None else self.exponent.at(u).exp()
        return arb(value * factor - self.forcing.at(u))

    def model(self, constant: arb) -> Model:
        total = self.chart.constant(constant) + self.forcing
        if self.exponent is None:
            return total
        return total * self.chart.apply(self.exponent.scaled(-1), ANALYTIC["exp"])


def local_solution(p: Node, q: Node, chart: Chart) -> LocalSolution:
    """The general solution on a chart; UnresolvedError if the chart is too wide for it."""
    exponent, integrand = None, chart.model(q)
    if p is not ZERO:
        exponent = _accurate(chart.model(p).integral(chart.scale))
        integrand *= _accurate(chart.apply(exponent, ANALYTIC["exp"]))
    forcing = _accurate(integrand.integral(chart.scale))
    # The finished piece keeps its chart, but needs none of the models of the parts.
    chart.models.clear()
    return LocalSolution(chart, exponent, forcing)


def _accurate(model: Model) -> Model:
    if model.blur == Blur.ROUGH and not model.uncertainty() < tolerance():
        raise UnresolvedError
    return model


class Trajectory:
    """The one solution on adjoining pieces that takes the given value at `start`."""

    def __init__(self, pieces: Sequence[LocalSolution], start: Number, value: Number) -> None:
        self.pieces = pieces
        self._lows = [piece.chart.lo for piece in pieces]
        self._highs = [piece.chart.hi for piece in pieces]
        # A start that is a ball lies in one of the pieces that it meets: allow for each.
        options = [self._constants(i, start, value) for i in self._meeting(start)]
        self.constants = [hull(constants) for constants in zip(*options, strict=True)]

    def at(self, x: Number) -> arb:
        """The value at a point of the covered interval."""
        return hull(
            self.pieces[i].value(self.constants[i], self.pieces[i].chart.local(x))
            for i in self._meeting(x)
        )

    def antiderivatives(self) -> Iterator[tuple[Chart, Model]]:
        """Each piece with an integral of this solution on it."""
        for piece, constant in zip(self.pieces, self.constants, strict=True):
            yield piece.chart, piece.model(constant).integral(piece.chart.scale)

    def _meeting(self, x: Number) -> range:
        return range(bisect_left(self._highs, lower_end(x)), bisect_right(self._lows, upper_end(x)))

    def _constants(self, home: int, start: Number, value: Number) -> list[arb]:
        pieces = self.pieces
        constants = [pieces[home].constant(value, pieces[home].chart.local(start))] * len(pieces)
        for direction, stop in ((1, len(pieces)), (-1, -1)):
            leaving, entering = (1, 0) if direction > 0 else (0, 1)
            for i in range(home + direction, stop, direction):
                last = pieces[i - direction]
                joint = last.value(constants[i - direction], last.chart.ends[leaving])
                constants[i] = pieces[i].constant(joint, pieces[i].chart.ends[entering])
        return constants
