"""Balls against truths from mpmath, compared without the product's own helpers."""

import mpmath
import pytest
from flint import arb, fmpq

from walshexact.arithmetic.precision import working_precision
from walshexact.models.places import Bracket, bracket

TRUE_BITS = 500


@pytest.fixture(autouse=True)
def precisions():
    """A module that imports this computes at 64 bits, and its truths at far more."""
    with working_precision(64), mpmath.workprec(TRUE_BITS):
        yield


def real(value):
    """A fraction or the midpoint of a ball, for mpmath."""
    if isinstance(value, arb):
        return mpmath.ldexp(*map(int, value.mid().man_exp()))
    return mpmath.mpf(int(value.p)) / int(value.q) if isinstance(value, fmpq) else mpmath.mpf(value)


def ends(ball):
    if isinstance(ball, fmpq):
        return real(ball), real(ball)
    return real(ball) - real(ball.rad()), real(ball) + real(ball.rad())


def holds(ball, *truths):
    """Whether the ball is finite and holds every truth, up to the truth's own rounding."""
    return arb(ball).is_finite() and spans(ends(ball), *truths)


def pins(ball, truth, bits=40):
    """Whether the ball holds the truth, and shows this many of its leading bits."""
    return holds(ball, truth) and real(arb(ball).rad()) <= mpmath.ldexp(abs(real(truth)), -bits)


def between(lo, hi):
    return arb(lo).union(arb(hi))


def value_ends(polynomial, u):
    """The least and the greatest value at u, over all coefficients in the polynomial's balls."""
    terms = [
        (real(c) * real(u) ** k, real(c.rad()) * abs(real(u)) ** k)
        for k, c in enumerate(polynomial.coeffs())
    ]
    middle, reach = sum(m for m, _ in terms), sum(r for _, r in terms)
    return middle - reach, middle + reach


def spans(bounds, *truths):
    """Whether a pair of ends has all truths between them, up to the truths' own rounding."""
    slack = mpmath.ldexp(1, 150 - mpmath.mp.prec)
    return all(
        bounds[0] - abs(t) * slack <= t <= bounds[1] + abs(t) * slack for t in map(real, truths)
    )


def widest_bracket(place, bits):
    """`bracket` without the bits that it has to spare, for callers that must not count on them."""
    lo, hi = bracket(place, max(bits, 0) + 8)
    spare = 0 if lo == hi else fmpq(2) ** -bits * fmpq(7, 16)
    return Bracket(lo - spare, hi + spare)
