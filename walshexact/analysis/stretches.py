"""Stretches on which a stand-in for a function is monotone, from rational functions and series.

The stand-in g is a rational function or the midpoint of a model. It is known exactly, so unlike
a model it may be differentiated.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

from flint import arb, arb_poly, fmpq

from walshexact.arithmetic.balls import Number, lower_end, sign_of, upper_end
from walshexact.arithmetic.budget import check_budget
from walshexact.arithmetic.precision import ImpreciseError
from walshexact.arithmetic.rational_function import RationalFunction, real_roots
from walshexact.models import series

Curve = Callable[[Number], Number]


@dataclass(frozen=True)
class Stretch:
    """g is monotone on [lo, hi], where |f − g| ≤ slack and ∫|f − g| ≤ mass.

    `value`, `slope` and `primitive` give g, g′ and an antiderivative. Beside a singular point,
    `octaves` cuts the stretch into parts on each of which the slope varies little.
    """

    lo: fmpq
    hi: fmpq
    value: Curve
    slope: Curve
    primitive: Curve | None
    slack: arb | int
    mass: Number
    octaves: Callable[[], list["Stretch"]] | None = None

    def octaves_or_itself(self) -> list["Stretch"]:
        return [self] if self.octaves is None else self.octaves()


def flat(lo: fmpq, hi: fmpq, level: Number, slack: arb, mass: Number | None = None) -> Stretch:
    mass = slack * (hi - lo) if mass is None else mass
    curves = (lambda _: level), (lambda _: fmpq(0)), (lambda x: level * (x - lo))
    return Stretch(lo, hi, *curves, slack, mass)


def of_ratio(f: RationalFunction, lo: fmpq, hi: fmpq, primitive: Curve | None) -> Iterator[Stretch]:
    slope, start = f.derivative(), lo
    for turn in [*real_roots(slope.top, lo, hi), hi]:
        before, after = lower_end(turn), upper_end(turn)
        if before < start:
            raise ImpreciseError("two turning points cannot be told apart")
        if start < before:
            yield Stretch(start, before, f, slope, primitive, 0, fmpq(0))
        if before < after:
            values = arb(f(turn))
            yield flat(before, after, values.mid(), values.rad())
        start = after


def of_series(model: arb_poly, origin: fmpq, scale: fmpq, lo: fmpq, hi: fmpq) -> list[Stretch]:
    """The stretches of a polynomial model in u = (x − origin)/scale, where |u| ≤ 1."""
    slack, g = series.magnitude(series.radii(model)), series.midpoints(model)
    derivative = g.derivative()
    allowance = (series.tolerance() * series.magnitude(g)).max(slack).upper()

    def curve(polynomial: arb_poly) -> Curve:
        return lambda x: polynomial((x - origin) / scale)

    value = curve(g)
    monotone = partial(
        Stretch,
        value=value,
        slope=curve(derivative * arb(1 / scale)),
        primitive=curve(g.integral() * arb(scale)),
        slack=slack,
    )
    stretches: list[Stretch] = []
    part = arb_poly([((lo + hi) / 2 - origin) / scale, (hi - lo) / 2 / scale])
    pending, last_sign = [(lo, hi, derivative(part))], None
    while pending:
        check_budget()
        # dg/du in the part's own variable, in which it needs ever fewer terms.
        lo, hi, local = pending.pop()
        middle, reach = (lo + hi) / 2, (hi - lo) / 2 / abs(scale)
        slopes = series.value_range(local)
        if not slopes.is_finite():
            raise ImpreciseError("a value is too large to enclose")
        if (sign := sign_of(slopes)) is not None:
            lo = stretches.pop().lo if sign == last_sign else lo
            stretches.append(monotone(lo, hi, mass=slack * (hi - lo)))
        elif (variation := abs(slopes) * reach) < allowance:
            stretches.append(flat(lo, hi, value(middle), slack + variation))
        else:
            left, right = (series.shortened(local(arb_poly([c, 0.5]))) for c in (-0.5, 0.5))
            pending += [(middle, hi, right), (lo, middle, left)]
            continue
        last_sign = sign
    return stretches
