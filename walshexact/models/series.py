"""Polynomials with ball coefficients on |u| ≤ 1: their size, truncation and composition."""

from bisect import bisect_left
from collections.abc import Iterator
from typing import NamedTuple

from flint import arb, arb_poly, arb_series, fmpq, fmpq_poly

from walshexact.arithmetic.balls import Number, binary_size, plus_minus
from walshexact.arithmetic.budget import check_budget
from walshexact.arithmetic.precision import current_bits, working_precision
from walshexact.models.analytic import Analytic
from walshexact.models.model import UnresolvedError

# Remainders are kept above this degree where that can be, so that germs can cancel below it.
LEAST_ORDER = 12
_LARGEST_EXACT_SHIFT = 2**25
_UNIT_BALL = arb(0, 1)


def most_terms() -> int:
    """The longest series worth computing: past it, splitting the piece is cheaper."""
    return min(current_bits() // 2 + 16, 10_000)


def tolerance() -> arb:
    """An error that is as good as none at the working precision."""
    return arb(2) ** (24 - current_bits())


def growing_exponents(largest: int) -> Iterator[int]:
    """0, 1, 2, …, then a quarter more each time."""
    exponent = 0
    while exponent <= largest:
        yield exponent
        exponent += 1 + exponent // 4


def magnitude(polynomial: arb_poly) -> arb:
    """An upper bound of |polynomial|."""
    return value_range(polynomial).abs_upper()


def sizes(polynomial: arb_poly) -> arb_poly:
    return arb_poly([c.abs_upper() for c in polynomial.coeffs()])


def midpoints(polynomial: arb_poly) -> arb_poly:
    return arb_poly([c.mid() for c in polynomial.coeffs()])


def radii(polynomial: arb_poly) -> arb_poly:
    return arb_poly([c.rad() for c in polynomial.coeffs()])


def value_range(polynomial: arb_poly) -> arb:
    """Its radius is the sum of the sizes of the terms in u, to about 20 bits."""
    return polynomial(_UNIT_BALL)


def holds_zero(polynomial: arb_poly) -> bool:
    return all(c.contains(0) for c in polynomial.coeffs())


def leading_zeros(polynomial: arb_poly) -> int:
    """How many of the lowest coefficients are exactly zero."""
    return next((k for k in range(len(polynomial)) if not polynomial[k].is_zero()), 0)


def shortened(polynomial: arb_poly) -> arb_poly:
    """The polynomial with its negligible last terms moved into the radius of a lower one."""
    if len(polynomial) <= LEAST_ORDER + 1:
        return polynomial
    # Counted from the first term beside the constant, whose order a germ may need.
    least = LEAST_ORDER + 1 + 2 * leading_zeros(polynomial.right_shift(1))
    allowance = magnitude(polynomial) * arb(2) ** (2 - current_bits())

    def rest(length: int) -> arb:
        return magnitude(polynomial.right_shift(length))

    length = bisect_left(range(len(polynomial)), True, least, key=lambda k: rest(k) < allowance)
    if length >= len(polynomial):
        return polynomial
    result = polynomial.truncate(length)
    result[length - 1] += plus_minus(rest(length))
    return result


def shifted(polynomial: fmpq_poly, origin: Number, scale: fmpq) -> arb_poly:
    """A polynomial in x as one in u, where x = origin + scale·u."""
    degree, height = polynomial.degree(), int(scale.height_bits())
    if isinstance(origin, fmpq):
        height += int(origin.height_bits())
        # FLINT cannot be interrupted, and a larger exact shift would take it long.
        if degree * degree * height <= _LARGEST_EXACT_SHIFT:
            return arb_poly(polynomial(fmpq_poly([origin, scale])))
    with working_precision(current_bits() + 2 * (degree + min(height, 2**11))):
        return arb_poly(polynomial)(arb_poly([origin, scale]))


def on_grid(polynomial: arb_poly, start: arb, step: arb, count: int) -> list[arb]:
    """The values at start + k·step. Expanded anew on a short run, few terms are needed."""
    if count < 64:
        return [polynomial(start + step * k) for k in range(count)]
    # About the middle, so that no term is weighed outside |u| ≤ 1, where remainders grow.
    middle = count // 2
    span = 2 ** (middle - 1).bit_length()
    local = polynomial(arb_poly([start + step * middle, step * span]))
    local = shortened(local) if span == middle else local
    return [local((k - middle) / span) for k in range(count)]


class Composition(NamedTuple):
    """Below the degree `steady`, no remainder was added to the polynomial's radii."""

    polynomial: arb_poly
    steady: int
    rough: bool


def compose(function: Analytic, inner: arb_poly, terms_allowed: int) -> Composition:
    """φ(inner), by its Taylor series with Cauchy's bound on the rest, or else by its range."""
    values = value_range(inner)
    flat = function.image(values)
    if not flat.is_finite():
        raise UnresolvedError
    if len(inner) <= 1:
        return Composition(arb_poly([flat]), LEAST_ORDER, rough=False)
    least = min(LEAST_ORDER, terms_allowed)
    order = least + 2 * leading_zeros(inner.right_shift(1)) + 2
    # A remainder in `inner` would shrink the disc, and more so with each nested function.
    # So φ is expanded without it, and it comes back through the mean value theorem.
    high = inner.right_shift(order)
    smooth = inner.truncate(order) + midpoints(high).left_shift(order)
    steepest = function.slope(values)
    inherited = arb_poly([plus_minus(c.rad() * steepest) for c in high.coeffs()]).left_shift(order)
    discs = list(_discs(function, smooth, binary_size(flat) - current_bits(), least))
    if not steepest.is_finite():
        discs.clear()
    if discs and (best := min(discs, key=lambda disc: disc.terms)).terms <= terms_allowed:
        result = shortened(_taylor(function, smooth, max(best.terms, order), best) + inherited)
        return Composition(result, min(order, max(len(result) - 1, least)), rough=False)
    if flat.rad() < abs(flat) * arb(2) ** (2 - current_bits()):
        return Composition(arb_poly([flat]), 0, rough=False)
    if discs:
        best = min(discs, key=lambda disc: disc.remainder(least))
        if 4 * best.remainder(least) < flat.rad():
            return Composition(_taylor(function, smooth, least, best) + inherited, least, True)
    return Composition(arb_poly([flat]), 0, rough=True)


class _Disc(NamedTuple):
    """|φ(inner)| ≤ bound on |u| ≤ 2^exponent, and `terms` terms reach the goal."""

    exponent: int
    bound: arb
    terms: int

    def remainder(self, terms: int) -> arb:
        # Cauchy: |c_k| ≤ bound/R^k with R ≥ 2, so the rest is below a geometric series.
        return 2 * self.bound * arb(2) ** (-self.exponent * terms)


def _discs(function: Analytic, inner: arb_poly, goal: int, least: int) -> Iterator[_Disc]:
    """Ever larger discs, for as long as they lower the number of terms that reach 2^goal."""
    majorant = sizes(inner.right_shift(1)).left_shift(1)
    last: _Disc | None = None
    exponent = _first_exponent(function, inner[0], majorant)
    while (bound := function.bound(inner[0], majorant(arb(2) ** exponent).upper())).is_finite():
        terms = -((goal - binary_size(bound) - 1) // exponent)
        if last is not None and (terms > last.terms or last.terms <= least):
            return
        yield (last := _Disc(exponent, bound.abs_upper(), terms))
        if (exponent := exponent + 1 + exponent // 4) > current_bits():
            return


def _first_exponent(function: Analytic, centre: arb, majorant: arb_poly) -> int:
    """On a tiny piece the disc can be huge, which keeps the remainder far below the first terms."""
    room = min(binary_size(centre), 0) if function.name in ("log", "power") else 0
    exponent = min(room - binary_size(majorant(arb(1))) - 4, 2**20)
    if exponent < 2 * LEAST_ORDER:
        return 1
    reach = majorant(arb(2) ** exponent).upper()
    return exponent if reach < 1 and function.bound(centre, reach).is_finite() else 1


def _taylor(function: Analytic, inner: arb_poly, terms: int, disc: _Disc) -> arb_poly:
    check_budget()
    coefficients = function.series(arb_series(inner.coeffs()[:terms], prec=terms)).coeffs()
    if not all(c.is_finite() for c in coefficients):
        raise UnresolvedError
    result = arb_poly(coefficients)
    result[terms] = plus_minus(disc.remainder(terms))
    return result
