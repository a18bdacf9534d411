"""Interval arithmetic by two ends. Unlike a ball, it knows that [1, 10¹⁰⁰] is positive."""

from dataclasses import dataclass

from flint import arb, arb_poly, fmpq, fmpq_poly

from walshexact.arithmetic.balls import Number
from walshexact.models.analytic import ANALYTIC


@dataclass(frozen=True, slots=True)
class Extent:
    """lo ≤ f ≤ hi on a piece. Both ends are exact; one that is not finite says nothing."""

    lo: arb
    hi: arb

    @classmethod
    def spanning(cls, *values: Number) -> "Extent":
        balls = list(map(arb, values))
        if not all(ball.is_finite() for ball in balls):
            return cls(arb.nan(), arb.nan())
        return cls(min(ball.lower() for ball in balls), max(ball.upper() for ball in balls))

    @classmethod
    def of_series(cls, polynomial: arb_poly) -> "Extent":
        # To the full precision, since an end may be all but 0.
        reach = sum(map(arb.abs_upper, polynomial.coeffs()[1:]), arb(0))
        return cls.spanning(polynomial[0] - reach, polynomial[0] + reach)

    @classmethod
    def of_quadratic(cls, polynomial: fmpq_poly, lo: fmpq, hi: fmpq) -> "Extent":
        """The exact extent on [lo, hi]; nothing for a higher degree."""
        if polynomial.degree() > 2:
            return cls.spanning(arb.nan())
        vertex = -polynomial[1] / (2 * polynomial[2]) if polynomial.degree() == 2 else lo
        return cls.spanning(*map(polynomial, (lo, hi, min(max(vertex, lo), hi))))

    @property
    def is_finite(self) -> bool:
        return self.lo.is_finite() and self.hi.is_finite()

    def ball(self) -> arb:
        return self.lo.union(self.hi)

    def sign(self) -> int | None:
        return 1 if self.lo > 0 else -1 if self.hi < 0 else None

    def __add__(self, other: "Extent") -> "Extent":
        return Extent.spanning(self.lo + other.lo, self.hi + other.hi)

    def __mul__(self, other: "Extent") -> "Extent":
        return Extent.spanning(*(a * b for a in (self.lo, self.hi) for b in (other.lo, other.hi)))

    def within(self, other: "Extent") -> "Extent":
        """What both say of one function."""
        if not self.is_finite or not other.is_finite:
            return self if self.is_finite else other
        return Extent(max(self.lo, other.lo), min(self.hi, other.hi))

    def whole_power(self, exponent: int) -> "Extent":
        if exponent < 0 and self.sign() is None:
            return Extent.spanning(arb.nan())
        turn = [arb(0)] if exponent > 0 and self.sign() is None else []
        return Extent.spanning(self.lo**exponent, self.hi**exponent, *turn)

    def power(self, exponent: Number) -> "Extent":
        """Not finite unless the power is certainly real and bounded."""
        if not (self.lo > 0 or (self.lo == 0 and exponent > 0)):
            return Extent.spanning(arb.nan())
        ends = (end if end == 0 else end ** arb(exponent) for end in (self.lo, self.hi))
        return Extent.spanning(*ends)

    def image(self, name: str) -> "Extent":
        function = ANALYTIC[name]
        if not self.is_finite:
            return self
        if not function.monotone:
            return Extent.spanning(function.value(self.ball())).within(Extent(arb(-1), arb(1)))
        result = Extent.spanning(function.value(self.lo), function.value(self.hi))
        return result.within(Extent(arb(-1), arb(1))) if name in ("erf", "tanh") else result
