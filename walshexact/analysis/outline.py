"""A function as adjoining stretches on which it is monotone, up to a known slack.

Suprema, oscillations and variations are then read off at the ends of stretches: nothing is
sampled.
"""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import partial
from typing import NamedTuple

from flint import arb, fmpq

from walshexact.analysis import stretches
from walshexact.analysis.side_stretches import SideOutline
from walshexact.analysis.stretches import Stretch
from walshexact.analysis.truth import TrueSolution
from walshexact.arithmetic.balls import size_of
from walshexact.exceptions import LimitError
from walshexact.expressions.interval import Interval
from walshexact.expressions.piecewise import rational_pieces
from walshexact.models.cover import AnyChart, cover, regular_cover
from walshexact.models.germ import Germ
from walshexact.models.germ_terms import in_root
from walshexact.models.local import AnyModel, LocalSolution, doubt_and_size
from walshexact.models.model import UnresolvedError
from walshexact.models.point_chart import PointChart
from walshexact.models.survey import survey
from walshexact.models.taylor import Taylor
from walshexact.models.trajectory import Trajectory
from walshexact.models.transients import solution_models
from walshexact.problem.coefficient import Coefficient

_Modelled = tuple[AnyChart, AnyModel]


def solution_outlines(truth: TrueSolution, lo: fmpq, hi: fmpq) -> list[list[Stretch]]:
    """The outline of each unknown on an interval where y is defined. It may reach beyond that."""
    if truth.closed_form is not None:
        with suppress(LimitError):
            return [list(stretches.of_ratio(truth.closed_form, lo, hi, None))]
    interval = truth.unit.interval

    def build(chart: AnyChart) -> LocalSolution:
        if isinstance(chart, PointChart) and chart.is_barrier:
            raise UnresolvedError
        return truth.build(chart)

    def regular(unknown: int, a: fmpq, b: fmpq) -> Iterable[_Modelled]:
        part = Trajectory(regular_cover(interval, a, b, build), a, trajectory.at(a))
        return ((chart, y[unknown]) for chart, y in solution_models(part, interval, build))

    trajectory = truth.trajectory(lo, hi, build)
    pieces = list(solution_models(trajectory, interval, build))
    return [
        _joined(_outline(((chart, y[i]) for chart, y in pieces), partial(regular, i)))
        for i in range(truth.unit.size)
    ]


class _CoefficientPiece(NamedTuple):
    chart: AnyChart
    model: AnyModel
    doubt: arb
    size: arb


def coefficient_outline(f: Coefficient, interval: Interval) -> list[Stretch]:
    """The outline of an integrable p or q on [0, 1]. Where it is unbounded, so is the slack."""
    pieces = rational_pieces(f.node)
    if pieces is not None and f.has_exact_means:
        with suppress(LimitError):
            return [
                s for a, b, g in pieces for s in stretches.of_ratio(g, a, b, g.antiderivative())
            ]

    def build(chart: AnyChart) -> _CoefficientPiece:
        model = chart.model(f.node)
        if isinstance(model, Germ) and not model.converges():
            raise UnresolvedError
        return _CoefficientPiece(chart, model, *doubt_and_size(model.integral(chart.scale)))

    def regular(a: fmpq, b: fmpq) -> Iterable[_Modelled]:
        return ((piece.chart, piece.model) for piece in regular_cover(interval, a, b, build))

    surveyed = survey(((f.name, f.node),), interval)
    whole = cover(surveyed, fmpq(0), fmpq(1), build)
    return _joined(_outline(((piece.chart, piece.model) for piece in whole), regular))


def _outline(
    pieces: Iterable[_Modelled], regular: Callable[[fmpq, fmpq], Iterable[_Modelled]]
) -> Iterator[Stretch]:
    """`regular` models the part of a singular piece on which its germ may not be monotone."""
    for chart, model in pieces:
        origin, lo, hi = chart.origin, chart.start, chart.end
        if isinstance(origin, fmpq) and (isinstance(model, Taylor) or model.is_polynomial):
            assert isinstance(lo, fmpq) and isinstance(hi, fmpq)  # as the origin is
            polynomial = model.polynomial if isinstance(model, Taylor) else in_root(model.terms, 1)
            yield from stretches.of_series(polynomial, origin, chart.scale, lo, hi)
            continue
        assert isinstance(chart, PointChart) and isinstance(model, Germ)
        side = SideOutline(chart, model)
        left = regular(chart.edge, side.edge) if chart.edge < side.edge else ()
        right = regular(side.edge, chart.edge) if side.edge < chart.edge else ()
        yield from (*_outline(left, regular), *side.stretches, *_outline(right, regular))


def _joined(outline: Iterable[Stretch]) -> list[Stretch]:
    """Make one of the two flat stretches that overlap at each irrational singular point."""
    result: list[Stretch] = []
    for right in outline:
        if result and right.lo < (left := result[-1]).hi:
            level = left.value(left.lo)
            step = size_of(right.value(right.hi) - level)
            mass = left.mass + right.mass + step * (right.hi - right.lo)
            slack = arb(step) + left.slack + right.slack
            result[-1] = stretches.flat(left.lo, right.hi, level, slack, mass)
        else:
            result.append(right)
    return result
