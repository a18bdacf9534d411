"""A function as stretches on which it is monotone, up to a known slack.

Suprema, oscillations and variations are then read off at the ends of stretches: nothing is
sampled. Each stretch belongs to a stand-in g (a rational function, or the midpoint polynomial of
a model) that is exactly monotone there and within the slack of the function.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import partial

from flint import arb, arb_poly, fmpq

from walshexact.analysis.truth import TrueSolution
from walshexact.arithmetic.balls import Number, lower_end, sign_of, size_of, upper_end
from walshexact.arithmetic.budget import check_budget
from walshexact.arithmetic.precision import ImpreciseError
from walshexact.arithmetic.rational_function import RationalFunction, real_roots
from walshexact.errors import LimitError
from walshexact.expressions.piecewise import rational_pieces
from walshexact.models import series
from walshexact.models.charts import Chart, Model
from walshexact.models.cover import cover
from walshexact.models.point_chart import PointChart
from walshexact.models.series import Blur, UnresolvedError, tolerance
from walshexact.models.trajectory import LocalSolution, local_solution
from walshexact.problem.coefficient import Coefficient

Curve = Callable[[Number], Number]


@dataclass(frozen=True)
class Stretch:
    """g on [lo, hi], its slope and an antiderivative. |f − g| ≤ slack, and ∫|f − g| ≤ mass."""

    lo: fmpq
    hi: fmpq
    value: Curve
    slope: Curve
    primitive: Curve | None
    slack: arb | int
    mass: Number


def solution_outline(truth: TrueSolution, lo: fmpq, hi: fmpq) -> list[Stretch]:
    """The outline of y on an interval where it is defined. It may reach beyond the interval."""
    if truth.closed_form is not None:
        with suppress(LimitError):
            return list(_rational(truth.closed_form, lo, hi, None))

    def build(chart: Chart) -> LocalSolution:
        piece = local_solution(truth.problem.p.node, truth.problem.q.node, chart)
        parts = [part for part in (piece.exponent, piece.forcing) if part is not None]
        if all(_is_polynomial(chart, part) for part in parts):
            return piece
        # Beside a singular point, take a piece so short that y is as good as constant.
        if all(abs(part.range()) < tolerance() for part in parts):
            return piece
        raise UnresolvedError

    trajectory, stretches = truth.trajectory(lo, hi, build), []
    for piece, constant in zip(trajectory.pieces, trajectory.constants, strict=True):
        model = piece.model(constant)
        if _is_polynomial(piece.chart, model):
            stretches += _modelled(piece.chart, model)
        else:
            values = model.range()
            stretches.append(_flat(piece.chart.lo, piece.chart.hi, values.mid(), values.rad()))
    return _joined(stretches)


def coefficient_outline(f: Coefficient) -> list[Stretch]:
    """The outline of an integrable p or q on [0, 1]. Beside a singular point it has no slack."""
    pieces = rational_pieces(f.node)
    if pieces is not None and f.has_exact_means:
        with suppress(LimitError):
            return [s for a, b, g in pieces for s in _rational(g, a, b, g.antiderivative())]

    def build(chart: Chart) -> list[Stretch]:
        model, width = chart.model(f.node), chart.hi - chart.lo
        if _is_polynomial(chart, model):
            if model.blur == Blur.ROUGH and not model.uncertainty() * width < tolerance():
                raise UnresolvedError
            return _modelled(chart, model)
        if not (mass := model.mass(chart.scale)) < tolerance():
            raise UnresolvedError
        outer = model.at(arb(1)).mid()
        return [
            _flat(chart.lo, chart.hi, outer, arb.pos_inf(), mass + 2 * abs(outer * chart.scale))
        ]

    parts = cover(((f.name, f.node),), fmpq(0), fmpq(1), build)
    return _joined([stretch for part in parts for stretch in part])


def _is_polynomial(chart: Chart, model: Model) -> bool:
    """Whether the model is a polynomial on a piece with rational ends."""
    if isinstance(chart, PointChart):
        return chart.point.exact is not None and bool(model.is_polynomial)
    return True


def _joined(stretches: list[Stretch]) -> list[Stretch]:
    """Make one of the two flat stretches that overlap at each irrational singular point."""
    result = stretches[:1]
    for right in stretches[1:]:
        if right.lo < (left := result[-1]).hi:
            level = left.value(left.lo)
            step = size_of(right.value(right.hi) - level)
            mass = left.mass + right.mass + step * (right.hi - right.lo)
            result[-1] = _flat(left.lo, right.hi, level, arb(step) + left.slack + right.slack, mass)
        else:
            result.append(right)
    return result


def _flat(lo: fmpq, hi: fmpq, level: Number, slack: arb, mass: Number | None = None) -> Stretch:
    mass = slack * (hi - lo) if mass is None else mass
    curves = (lambda _: level), (lambda _: fmpq(0)), (lambda x: level * (x - lo))
    return Stretch(lo, hi, *curves, slack, mass)


def _rational(
    f: RationalFunction, lo: fmpq, hi: fmpq, primitive: Curve | None
) -> Iterator[Stretch]:
    slope, start = f.derivative(), lo
    for turn in [*real_roots(slope.top, lo, hi), hi]:
        before, after = lower_end(turn), upper_end(turn)
        if before < start:
            raise ImpreciseError("two turning points cannot be told apart")
        if start < before:
            yield Stretch(start, before, f, slope, primitive, 0, fmpq(0))
        if before < after:
            values = arb(f(turn))
            yield _flat(before, after, values.mid(), values.rad())
        start = after


def _modelled(chart: Chart, model: Model) -> list[Stretch]:
    slack = model.uncertainty()
    g = series.midpoints(model.polynomial)
    derivative, integral = g.derivative(), g.integral()
    allowance = (tolerance() * series.magnitude(g)).max(slack).upper()
    origin = chart.lo if chart.scale > 0 else chart.hi
    origin = origin if isinstance(chart, PointChart) else origin + chart.scale

    def curve(polynomial: arb_poly) -> Curve:
        return lambda x: polynomial((x - origin) / chart.scale)

    value = curve(g)
    monotone = partial(
        Stretch,
        value=value,
        slope=curve(derivative * arb(1 / chart.scale)),
        primitive=curve(integral * arb(chart.scale)),
        slack=slack,
    )
    stretches: list[Stretch] = []
    pending, last_sign = [(chart.lo, chart.hi)], None
    while pending:
        check_budget()
        lo, hi = pending.pop()
        middle, reach = (lo + hi) / 2, (hi - lo) / 2 / abs(chart.scale)
        slopes = series.value_range(derivative(arb_poly([(middle - origin) / chart.scale, reach])))
        if not slopes.is_finite():
            raise ImpreciseError("a value is too large to enclose")
        if (sign := sign_of(slopes)) is not None:
            lo = stretches.pop().lo if sign == last_sign else lo
            stretches.append(monotone(lo, hi, mass=slack * (hi - lo)))
        elif (variation := abs(slopes) * reach) < allowance:
            stretches.append(_flat(lo, hi, value(middle), slack + variation))
        else:
            pending += [(middle, hi), (lo, middle)]
            continue
        last_sign = sign
    return stretches
