"""The model of a function beside a point where it may be singular.

At the distance t = radius·u from the point, with 0 < u ≤ 1 and L = −log t, the function is a sum
of terms u^order·L^logs·polynomial(u). That covers roots, poles, logarithms, kinks and jumps.
"""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from math import lcm

from flint import arb, arb_poly, fmpq

from walshexact.arithmetic.balls import Number, hull, lower_end, plus_minus, sign_of, upper_end
from walshexact.arithmetic.budget import check_budget
from walshexact.arithmetic.precision import current_bits
from walshexact.models import series
from walshexact.models.analytic import ANALYTIC, Analytic, positive_power
from walshexact.models.series import Blur, UnresolvedError
from walshexact.models.terms import Term, collected, from_root, in_root, integrated, largest_weight

_MOST_PRODUCTS = 50_000
_LARGEST_ROOT_INDEX = 6
_CONSTANT = (fmpq(0), fmpq(0))


def monomial(coefficient: Number | int, order: fmpq | int = 0, logs: fmpq | int = 0) -> Term:
    return Term(fmpq(order), fmpq(logs), arb_poly([coefficient]))


@dataclass(frozen=True, slots=True)
class Germ:
    """`least_log` is −log(radius) > 1.

    `blowup` is the sign of a function that outgrows every power; nothing else is known of it.
    """

    terms: tuple[Term, ...]
    least_log: arb
    blur: Blur = Blur.SHARP
    blowup: int = 0

    def made_of(self, terms: Iterable[Term], blur: Blur = Blur.SHARP) -> "Germ":
        return Germ(collected(terms), self.least_log, max(blur, self.blur))

    def __add__(self, other: "Germ") -> "Germ":
        if self.blowup or other.blowup:
            return self._blown_up(self.blowup + other.blowup)
        return self.made_of(self.terms + other.terms, other.blur)

    def __mul__(self, other: "Germ") -> "Germ":
        if self.blowup or other.blowup:
            return self._blown_up(self.final_sign() * other.final_sign())
        check_budget()
        if len(self.terms) * len(other.terms) > _MOST_PRODUCTS:
            raise UnresolvedError
        products = (
            Term(a.order + b.order, a.logs + b.logs, a.polynomial * b.polynomial)
            for a in self.terms
            for b in other.terms
        )
        return self.made_of(products, other.blur)

    def scaled(self, factor: Number | int) -> "Germ":
        return self * self.made_of([monomial(factor)])

    def apply(self, function: Analytic) -> "Germ":
        if self.is_bounded:
            return self._compose(function)
        if function.name == "exp" and not self.blowup:
            return self._exp_of_unbounded()
        if function.name in ("sin", "cos"):
            return self.made_of([monomial(arb(0, 1))], Blur.ROUGH)
        sign = self._certain_sign()
        if function.name == "atan":
            rest = self.scaled(sign).power(fmpq(-1)).apply(function).scaled(-1)
            return (rest + self.made_of([monomial(arb.pi() / 2)])).scaled(sign)
        if self.terms[0].logs < 0:
            raise UnresolvedError
        # erf and tanh lie between their value at the least |f| and their limit ±1.
        near_limit = hull([function.value(self._least_size()), fmpq(1)])
        return self._flat(monomial(near_limit * sign))

    def power(self, exponent: Number) -> "Germ":
        """The power of a positive function."""
        order, logs, _ = self.terms[0]
        if isinstance(exponent, arb) and logs != 0:
            raise UnresolvedError
        logs = logs * exponent if isinstance(exponent, fmpq) else logs
        leading = self._power_of_u(order * exponent) * self.made_of([monomial(1, logs=logs)])
        return leading * self._unit()._compose(positive_power(exponent))

    def log(self) -> "Germ":
        """The logarithm of a positive function."""
        order, logs, _ = self.terms[0]
        # log u = L₀ − L, and 0 < log L < L.
        parts = [monomial(order * self.least_log), monomial(-order, logs=1)]
        parts.append(monomial(plus_minus(logs), logs=1))
        leading = self.made_of(parts, Blur.ROUGH if logs else Blur.SHARP)
        return leading + self._unit()._compose(ANALYTIC["log"])

    def integral(self, scale: fmpq) -> "Germ":
        """The integral from the point, where dx = scale·du."""
        if not self.converges():
            raise UnresolvedError
        closed = all(term.has_closed_integral for term in self.terms)
        parts = (part for term in self.terms for part in integrated(term, self.least_log))
        return self.made_of(parts, Blur.SHARP if closed else Blur.ROUGH).scaled(scale)

    def converges(self) -> bool | None:
        """Whether ∫|f| is finite at the point; None if the model does not tell."""
        if not self.blowup and (not self.terms or self.terms[0].is_integrable):
            return True
        return False if self.final_sign() else None

    def final_sign(self) -> int:
        """The sign close enough to the point, or 0 if that is not certain."""
        return self.blowup or (self.terms and sign_of(self.terms[0].polynomial[0])) or 0

    @property
    def is_bounded(self) -> bool:
        return not self.blowup and (not self.terms or self.terms[0].growth <= _CONSTANT)

    @property
    def is_polynomial(self) -> bool:
        return self.is_bounded and all(t.order.q == 1 and t.logs == 0 for t in self.terms)

    @property
    def polynomial(self) -> arb_poly:
        """The germ as a polynomial in u, if `is_polynomial`."""
        return in_root(self.terms, 1)

    def at(self, u: arb) -> arb:
        """The value at u, and at u = 0 the limit."""
        if u > 0:
            return self.on_grid(u, arb(0), 1)[0]
        if not self.is_bounded or not u.is_finite():
            return arb.nan()
        constant, rest = self._split()
        if u.upper() <= 0:
            return constant
        return constant + plus_minus(rest._size(u.upper().min(arb(1)).upper()))

    def on_grid(self, start: arb, step: arb, count: int) -> list[arb]:
        """The values at start + k·step, which are all positive."""
        points, values = [start + step * k for k in range(count)], [arb(0)] * count
        levels = (
            [self.least_log - u.log() for u in points] if any(t.logs for t in self.terms) else []
        )
        for term in self.terms:
            order, logs = arb(term.order), arb(term.logs)
            for k, factor in enumerate(series.on_grid(term.polynomial, start, step, count)):
                values[k] += points[k] ** order * (
                    levels[k] ** logs * factor if term.logs else factor
                )
        return values

    def range(self) -> arb:
        return self.at(arb(0, 1))

    def sign(self) -> int | None:
        """The sign on all of 0 < u ≤ 1, if it is certain."""
        if self.blowup:
            return None
        return sign_of(self._unit().range()) if self.terms else 0

    def uncertainty(self) -> arb:
        """The most that the function can differ from the model's midpoint."""
        radii = (Term(t.order, t.logs, series.radii(t.polynomial)) for t in self.terms)
        return self.made_of(radii).range().abs_upper()

    def mass(self, scale: fmpq) -> arb:
        """An upper bound of ∫|f|, where dx = scale·du."""
        sizes = (Term(t.order, t.logs, series.sizes(t.polynomial)) for t in self.terms)
        return self.made_of(sizes).integral(scale).range().abs_upper()

    def is_noise(self) -> bool:
        return False

    def _blown_up(self, sign: int) -> "Germ":
        if sign == 0:
            raise UnresolvedError
        return Germ((), self.least_log, Blur.ROUGH, 1 if sign > 0 else -1)

    def _certain_sign(self) -> int:
        if not (sign := self.sign()):
            raise UnresolvedError
        return sign

    def _flat(self, term: Term) -> "Germ":
        small = term.polynomial[0].rad() < arb(2) ** -current_bits()
        blur = Blur.NEGLIGIBLE if small else Blur.ROUGH
        # The argument's own blur is already in the term's radius.
        return Germ(collected([term]), self.least_log, blur)

    def _split(self) -> tuple[arb, "Germ"]:
        """A bounded germ as its constant and the rest, which tends to 0."""
        if not self.terms or self.terms[0].growth != _CONSTANT:
            return arb(0), self
        _, logs, polynomial = self.terms[0]
        higher = Term(fmpq(1), logs, polynomial.right_shift(1))
        return polynomial[0], self.made_of([higher, *self.terms[1:]])

    def _size(self, top: arb) -> arb:
        """An upper bound of a bounded germ's size on 0 < u ≤ top ≤ 1."""
        least_log = self.least_log - top.log()
        sizes = (
            top ** arb(t.order) * largest_weight(t, least_log) * series.magnitude(t.polynomial)
            for t in self.terms
        )
        return sum(sizes, arb(0)).upper()

    def _unit(self) -> "Germ":
        """The germ over its dominant u^order·L^logs."""
        order, logs, _ = self.terms[0]
        terms = tuple(Term(t.order - order, t.logs - logs, t.polynomial) for t in self.terms)
        return replace(self, terms=terms)

    def _least_size(self) -> arb:
        """A number m with |f| ≥ m·u^order·(L/L₀)^logs, for the dominant term's powers."""
        return (
            self._unit().range().abs_lower() * self.least_log ** arb(self.terms[0].logs)
        ).lower()

    def _power_of_u(self, exponent: Number) -> "Germ":
        # For β ≤ c ≤ β + δ: u^c = u^β·(1 − θ·δ·L) with 0 ≤ θ ≤ 1.
        order = lower_end(exponent)
        excess = plus_minus(upper_end(exponent) - order)
        return self.made_of([monomial(1, order), monomial(excess, order, 1)])

    def _compose(self, function: Analytic) -> "Germ":
        allowed = series.most_terms()
        index = lcm(*(int(term.order.q) for term in self.terms))
        if index <= _LARGEST_ROOT_INDEX and not any(term.logs for term in self.terms):
            result, blur = series.compose(function, in_root(self.terms, index), allowed)
            return self.made_of(from_root(result, index), blur)
        constant, rest = self._split()
        if len(rest.terms) > 1:
            # Each term of the series now costs a product of many-termed germs.
            allowed = allowed // (12 if any(term.logs for term in rest.terms) else 4) + 16
        size = rest._size(arb(1))
        outer, blur = series.compose(function, arb_poly([constant, size]), allowed)
        unit, germ = rest.scaled(1 / size), self.made_of([], blur)
        for coefficient in reversed(outer.coeffs()):
            germ = germ * unit + self.made_of([monomial(coefficient)])
        return germ

    def _exp_of_unbounded(self) -> "Germ":
        order, logs, polynomial = self.terms[0]
        if order == 0 and logs == 1:
            # exp(c·L) = t^(−c)
            rate = polynomial[0]
            rest = self.made_of([Term(fmpq(1), logs, polynomial.right_shift(1)), *self.terms[1:]])
            if not rest.is_bounded or not abs(rate) < 2**20:
                raise UnresolvedError
            leading = self._power_of_u(-rate).scaled((rate * self.least_log).exp())
            return leading * rest._compose(ANALYTIC["exp"])
        if logs < 0 or (order == 0 and logs < 1):
            raise UnresolvedError
        if self._certain_sign() > 0:
            return self._blown_up(1)
        # |f| ≥ m·(1 + rate·log(1/u)), so exp(f) ≤ exp(−m)·u^(m·rate).
        least = self._least_size()
        decay = least * (-order if order < 0 else 1 / self.least_log)
        if not least > 0:
            raise UnresolvedError
        order = fmpq(lower_end(decay).floor()) if decay < 2**12 else fmpq(2**11)
        return self._flat(monomial(plus_minus((-least).exp()), order))
