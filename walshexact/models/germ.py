"""The model of a function beside a point where it may be singular.

At the distance t = radius·u from the point, with 0 < u ≤ 1 and L = −log t, the function is a sum
of terms u^order·L^logs·polynomial(u). That covers roots, poles, logarithms, kinks and jumps.
"""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from flint import arb, arb_poly, fmpq

from walshexact.arithmetic.balls import Number, hull, lower_end, plus_minus, sign_of, upper_end
from walshexact.arithmetic.budget import check_budget
from walshexact.models import series
from walshexact.models.series import Blur, UnresolvedError
from walshexact.models.terms import Term, collected, in_root, integrated, largest_weight, monomial

_MOST_PRODUCTS = 50_000
_CONSTANT = (fmpq(0), fmpq(0))


@dataclass(frozen=True, slots=True)
class Germ:
    """u^ε·Σ terms, for some 0 ≤ ε ≤ drift. `least_log` is −log(radius) > 1.

    The drift stands for an irrational exponent. If `blowup` is ±1, then blowup·f outgrows every
    power, and the terms are only a lower bound of it.
    """

    terms: tuple[Term, ...]
    least_log: arb
    blur: Blur = Blur.SHARP
    blowup: int = 0
    drift: fmpq = field(default_factory=fmpq)

    def made_of(self, terms: Iterable[Term], blur: Blur = Blur.SHARP) -> "Germ":
        """A germ on the same piece, without drift or blowup."""
        return Germ(collected(terms), self.least_log, max(blur, self.blur))

    def power_of_u(self, exponent: Number) -> "Germ":
        order = lower_end(exponent)
        return replace(self.made_of([monomial(1, order)]), drift=upper_end(exponent) - order)

    def without_drift(self) -> "Germ":
        """The same function with its drift as a logarithm: u^ε = 1 − θ·drift·L, 0 ≤ θ ≤ 1."""
        if self.drift == 0:
            return self
        factor = self.made_of([monomial(1), monomial(plus_minus(self.drift), logs=1)])
        return replace(self, drift=fmpq(0)) * factor

    def __add__(self, other: "Germ") -> "Germ":
        if self.blowup or other.blowup:
            sign = self.blowup or other.blowup
            if self.blowup == -other.blowup:
                raise UnresolvedError
            a, b = (g.lower_bound() if g.blowup else g.scaled(sign) for g in (self, other))
            return replace(a + b, blowup=sign)
        if not self.terms or not other.terms:
            return replace(self if self.terms else other, blur=max(self.blur, other.blur))
        for lead, rest in ((self, other), (other, self)):
            if lead.drift > 0 and lead.terms[0].order + lead.drift < rest.terms[0].order:
                # Keep the dominant drift as a factor: as a logarithm it would hide the sign.
                inverse = replace(self.made_of([monomial(1, -lead.drift)]), drift=lead.drift)
                terms = lead.terms + (rest * inverse).without_drift().terms
                return replace(lead.made_of(terms, rest.blur), drift=lead.drift)
        return self.made_of(self.without_drift().terms + other.without_drift().terms, other.blur)

    def __mul__(self, other: "Germ") -> "Germ":
        if self.blowup or other.blowup:
            (sign_a, a), (sign_b, b) = self._sign_and_size(), other._sign_and_size()
            return replace(a * b, blowup=sign_a * sign_b)
        check_budget()
        if len(self.terms) * len(other.terms) > _MOST_PRODUCTS:
            raise UnresolvedError
        products = (
            Term(a.order + b.order, a.logs + b.logs, a.polynomial * b.polynomial)
            for a in self.terms
            for b in other.terms
        )
        return replace(self.made_of(products, other.blur), drift=self.drift + other.drift)

    def scaled(self, factor: Number | int) -> "Germ":
        return self * self.made_of([monomial(factor)])

    def integral(self, scale: fmpq) -> "Germ":
        """The integral from the point, where dx = scale·du."""
        plain = self.without_drift()
        if not plain.converges():
            raise UnresolvedError
        closed = all(term.has_closed_integral for term in plain.terms)
        parts = (part for term in plain.terms for part in integrated(term, self.least_log))
        return self.made_of(parts, Blur.SHARP if closed else Blur.ROUGH).scaled(scale)

    def converges(self) -> bool | None:
        """Whether ∫|f| is finite at the point; None if the model does not tell."""
        if self.blowup:
            return False
        if not self.terms or self.without_drift().terms[0].is_integrable:
            return True
        return False if self.final_sign() and not self.mildest_lead().is_integrable else None

    def final_sign(self) -> int:
        """The sign close enough to the point, or 0 if that is not certain."""
        return self.blowup or (self.terms and sign_of(self.terms[0].polynomial[0])) or 0

    def mildest_lead(self) -> Term:
        """The dominant term with all of the drift in its order."""
        return self.terms[0]._replace(order=self.terms[0].order + self.drift)

    @property
    def is_bounded(self) -> bool:
        return not self.blowup and all(
            t.growth <= _CONSTANT for t in self.without_drift().terms[:1]
        )

    @property
    def tends_to_infinity(self) -> bool:
        return bool(self.blowup or (self.final_sign() and self.mildest_lead().growth > _CONSTANT))

    @property
    def is_polynomial(self) -> bool:
        whole = all(t.order.q == 1 and t.logs == 0 for t in self.terms)
        return whole and self.drift == 0 and self.is_bounded

    @property
    def polynomial(self) -> arb_poly:
        """The germ as a polynomial in u, if `is_polynomial`."""
        return in_root(self.terms, 1)

    def at(self, u: arb) -> arb:
        """The value at u, and at u = 0 the limit."""
        if u > 0 and not self.blowup:
            return self.on_grid(u, arb(0), 1)[0]
        if not self.is_bounded or not u.is_finite():
            return arb.nan()
        constant, rest = self.split()
        if u.upper() <= 0:
            return constant
        return constant + plus_minus(rest.size(u.upper().min(arb(1)).upper()))

    def on_grid(self, start: arb, step: arb, count: int) -> list[arb]:
        """The values at start + k·step, which are all positive."""
        terms = self.without_drift().terms
        points, values = [start + step * k for k in range(count)], [arb(0)] * count
        levels = [self.least_log - u.log() for u in points] if any(t.logs for t in terms) else []
        for term in terms:
            order, logs = arb(term.order), arb(term.logs)
            for k, factor in enumerate(series.on_grid(term.polynomial, start, step, count)):
                weight = points[k] ** order
                values[k] += factor * (weight * levels[k] ** logs if term.logs else weight)
        return values

    def range(self) -> arb:
        return self.at(arb(0, 1))

    def sign(self) -> int | None:
        """The sign on all of 0 < u ≤ 1, if it is certain."""
        if self.blowup:
            return self.blowup if self.lower_bound().sign() == 1 else None
        return sign_of(self.unit().range()) if self.terms else 0

    def certain_sign(self) -> int:
        if not (sign := self.sign()):
            raise UnresolvedError
        return sign

    def uncertainty(self) -> arb:
        """The most that the function can differ from the model's midpoint."""
        radii = (
            t._replace(polynomial=series.radii(t.polynomial)) for t in self.without_drift().terms
        )
        return self.made_of(radii).range().abs_upper()

    def mass(self, scale: fmpq) -> arb:
        """An upper bound of ∫|f|, where dx = scale·du."""
        if self.blowup:
            raise UnresolvedError
        sizes = (t._replace(polynomial=series.sizes(t.polynomial)) for t in self.terms)
        return self.made_of(sizes).integral(scale).range().abs_upper()

    def is_noise(self) -> bool:
        """Whether even a good model cannot tell the function from zero."""
        return self.blur != Blur.ROUGH and all(series.holds_zero(t.polynomial) for t in self.terms)

    def lower_bound(self) -> "Germ":
        """The terms of a blowup, as a function of their own."""
        return replace(self, blowup=0)

    def split(self) -> tuple[arb, "Germ"]:
        """A bounded germ as its constant and the rest, which tends to 0."""
        plain = self.without_drift()
        if not plain.terms or plain.terms[0].growth != _CONSTANT:
            return arb(0), plain
        _, logs, polynomial = plain.terms[0]
        higher = Term(fmpq(1), logs, polynomial.right_shift(1))
        return polynomial[0], self.made_of([higher, *plain.terms[1:]])

    def size(self, top: arb) -> arb:
        """An upper bound of a bounded germ's size on 0 < u ≤ top ≤ 1."""
        least_log = self.least_log - top.log()
        sizes = (
            top ** arb(t.order) * largest_weight(t, least_log) * series.magnitude(t.polynomial)
            for t in self.terms
        )
        return sum(sizes, arb(0)).upper()

    def unit(self) -> "Germ":
        """The germ over its dominant u^(order + ε)·L^logs."""
        order, logs, _ = self.terms[0]
        terms = tuple(Term(t.order - order, t.logs - logs, t.polynomial) for t in self.terms)
        return Germ(terms, self.least_log, self.blur)

    def leading_order(self) -> Number:
        """The order of the dominant term, with the drift."""
        order = self.terms[0].order
        return order if self.drift == 0 else hull([order, order + self.drift])

    def _sign_and_size(self) -> tuple[int, "Germ"]:
        """The sign, and a positive germ that is at most |f|."""
        sign = self.certain_sign()
        return sign, self.lower_bound() if self.blowup else self.scaled(sign)
