"""The analytic functions that models are composed with, each with a bound on complex discs."""

from collections.abc import Callable
from dataclasses import dataclass
from operator import methodcaller
from typing import Any

from flint import arb, fmpq

from walshexact.arithmetic.balls import Number, hull


@dataclass(frozen=True)
class Analytic:
    """φ on balls and on series. `bound(c, s)` is at least |φ| on the disc |z − c| ≤ s.

    The bound is not finite unless φ is analytic on that disc. `slope` bounds |φ′| on a real ball.
    """

    name: str
    value: Callable[[arb], arb]
    series: Callable[[Any], Any]
    bound: Callable[[arb, arb], arb]
    slope: Callable[[arb], arb]
    monotone: bool = True

    def image(self, ball: arb) -> arb:
        """φ of a ball that may be wide."""
        if not ball.is_finite():
            return arb.nan()
        if self.monotone and not ball.is_exact():
            return hull([self.value(ball.lower()), self.value(ball.upper())])
        return self.value(ball)


def _wave(name: str) -> Analytic:
    def apply(argument: Any) -> Any:
        return getattr(argument, name)()

    def bound(c: arb, s: arb) -> arb:
        # By the addition theorem, with |cos z| ≤ cosh s and |sin z| ≤ sinh s.
        sinh, cosh = s.sinh_cosh()
        return arb(abs(apply(c)) * cosh + sinh)

    return Analytic(name, apply, apply, bound, lambda _: arb(1), monotone=False)


def _log_bound(c: arb, s: arb) -> arb:
    return abs(c.log()) - (-s / c).log1p() if c > s else arb.nan()


def _atan_bound(c: arb, s: arb) -> arb:
    # |atan′ z| = 1/(|z − i|·|z + i|)
    clearance = (1 + c.abs_lower() ** 2).sqrt() - s
    return abs(c.atan()) + s / (clearance * clearance) if clearance > 0 else arb.nan()


def _erf_bound(c: arb, s: arb) -> arb:
    # |erf′(x + iy)| = (2/√π)·exp(y² − x²)
    nearest = (c.abs_lower() - s).lower().max(arb(0))
    return abs(c.erf()) + 2 * s * (s * s - nearest * nearest).upper().exp()


def _tanh_bound(c: arb, s: arb) -> arb:
    # |tanh(x + iy)|² = (sinh²x + sin²y)/(sinh²x + cos²y), and |tanh′| = |1 − tanh²|.
    if s < 0.75:
        return abs(c.tanh()) + 2 * s
    nearest = c.abs_lower() - s
    if nearest > 0:
        return nearest.coth()
    return 1 + s.tan() if s < 1.5 else arb.nan()


def _tanh_series(series: Any) -> Any:
    sign = -1 if series[0].mid() < 0 else 1
    decay = (series * (-2 * sign)).exp()
    return (1 - decay) * (1 + decay).inv() * sign


def positive_power(exponent: Number) -> Analytic:
    """z^exponent for z > 0."""
    ball = arb(exponent)

    def series(base: Any) -> Any:
        if isinstance(exponent, fmpq) and exponent == -1:
            return base.inv()
        # FLINT's square root aborts the process on a series with a long run of zeros.
        is_root = isinstance(exponent, fmpq) and abs(exponent) == fmpq(1, 2)
        if is_root and not any(c.is_zero() for c in base.coeffs()):
            return base.sqrt() if exponent > 0 else base.rsqrt()
        return (base.log() * ball).exp()

    def bound(c: arb, s: arb) -> arb:
        return hull([(c - s).lower() ** ball, (c + s).upper() ** ball]) if c - s > 0 else arb.nan()

    def slope(z: arb) -> arb:
        return ball * hull([z.lower() ** (ball - 1), z.upper() ** (ball - 1)])

    return Analytic("power", lambda z: z**ball if z > 0 else arb.nan(), series, bound, slope)


ANALYTIC = {
    name: Analytic(name, getattr(arb, name), series or methodcaller(name), bound, slope)
    for name, series, bound, slope in (
        ("exp", None, lambda c, s: (c + s).upper().exp(), lambda z: z.upper().exp()),
        ("log", None, _log_bound, lambda z: 1 / z.abs_lower()),
        ("atan", None, _atan_bound, lambda z: 1 / (1 + z.abs_lower() ** 2)),
        ("erf", None, _erf_bound, lambda z: 2 * (-(z.abs_lower() ** 2)).exp()),
        ("tanh", _tanh_series, _tanh_bound, lambda z: z.abs_lower().sech() ** 2),
    )
} | {name: _wave(name) for name in ("sin", "cos")}
