"""Polynomials with ball coefficients on |u| ≤ 1: their size, truncation and composition."""

from collections.abc import Iterator
from enum import IntEnum

from flint import arb, arb_poly, arb_series

from walshexact.arithmetic.balls import binary_size, plus_minus
from walshexact.arithmetic.budget import check_budget
from walshexact.arithmetic.precision import current_bits
from walshexact.models.analytic import Analytic

# No remainder of a sharp model sits below this degree, so those coefficients are true constants.
LEAST_ORDER = 12


class Blur(IntEnum):
    """How far a model is from its function. It encloses it in every case."""

    SHARP = 0
    NEGLIGIBLE = 1
    ROUGH = 2


class UnresolvedError(Exception):
    """No model of this kind exists on this piece; a smaller piece may have one."""


def most_terms() -> int:
    """The longest series worth computing: past it, splitting the piece is cheaper."""
    return min(current_bits() // 2 + 16, 3000)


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
    return sum(map(arb.abs_upper, polynomial.coeffs()), arb(0)).upper()


def sizes(polynomial: arb_poly) -> arb_poly:
    return arb_poly([c.abs_upper() for c in polynomial.coeffs()])


def radii(polynomial: arb_poly) -> arb_poly:
    return arb_poly([c.rad() for c in polynomial.coeffs()])


def value_range(polynomial: arb_poly) -> arb:
    return polynomial[0] + plus_minus(magnitude(polynomial.right_shift(1)))


def leading_zeros(polynomial: arb_poly) -> int:
    """How many of the lowest coefficients are exactly zero."""
    return next((k for k in range(len(polynomial)) if not polynomial[k].is_zero()), 0)


def shortened(polynomial: arb_poly) -> arb_poly:
    """The polynomial with its negligible last terms moved into the radius of a lower one."""
    if len(polynomial) <= LEAST_ORDER + 1:
        return polynomial
    kept = [c.abs_upper() for c in polynomial.coeffs()]
    allowance = max(kept) * arb(2) ** (2 - current_bits())
    dropped = arb(0)
    while len(kept) > LEAST_ORDER + 1 and (more := dropped + kept[-1]) < allowance:
        dropped = more
        kept.pop()
    result = polynomial.truncate(len(kept))
    result[len(kept) - 1] += plus_minus(dropped)
    return result


def compose(function: Analytic, inner: arb_poly, terms_allowed: int) -> tuple[arb_poly, Blur]:
    """φ(inner), by its Taylor series with Cauchy's bound on the rest, or else by its range."""
    flat = function.image(value_range(inner))
    if not flat.is_finite():
        raise UnresolvedError
    if len(inner) <= 1:
        return arb_poly([flat]), Blur.SHARP
    cauchy = _best_disc(function, inner, binary_size(flat) - current_bits())
    if cauchy is not None and cauchy[0] <= terms_allowed:
        terms = max(cauchy[0], LEAST_ORDER + 2 * leading_zeros(inner.right_shift(1)) + 2)
        return _taylor(function, inner, terms, *cauchy[1:]), Blur.SHARP
    if flat.rad() < (1 + abs(flat)) * arb(2) ** -current_bits():
        return arb_poly([flat]), Blur.NEGLIGIBLE
    if cauchy is not None:
        short = _taylor(function, inner, LEAST_ORDER, *cauchy[1:])
        if 4 * short[LEAST_ORDER].rad() < flat.rad():
            return short, Blur.ROUGH
    return arb_poly([flat]), Blur.ROUGH


def _best_disc(function: Analytic, inner: arb_poly, goal: int) -> tuple[int, int, arb] | None:
    """The fewest terms that reach 2^goal, with the disc |u| ≤ 2^e and the bound of φ there."""
    centre = inner[0]
    majorant = sizes(inner.right_shift(1)).left_shift(1)
    best = None
    for exponent in growing_exponents(current_bits()):
        if exponent == 0:
            continue
        bound = function.bound(centre, majorant(arb(2) ** exponent).upper())
        if not bound.is_finite():
            break
        terms = -((goal - binary_size(bound) - 1) // exponent)
        if best is not None and (terms > best[0] or best[0] <= LEAST_ORDER):
            break
        best = terms, exponent, bound
    return best


def _taylor(function: Analytic, inner: arb_poly, terms: int, exponent: int, bound: arb) -> arb_poly:
    check_budget()
    coefficients = function.series(arb_series(inner.coeffs()[:terms], prec=terms)).coeffs()
    if not all(c.is_finite() for c in coefficients):
        raise UnresolvedError
    result = arb_poly(coefficients)
    # Cauchy: |c_k| ≤ bound/R^k with R = 2^exponent ≥ 2, so the rest is a geometric series.
    result[terms] = plus_minus(2 * bound * arb(2) ** (-exponent * terms))
    return result
