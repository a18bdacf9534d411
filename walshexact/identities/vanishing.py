"""Rules that show a polynomial in generators to be 0. False only means that they did not."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from math import floor
from typing import NamedTuple

from walshexact.identities.algebraic import is_algebraic, is_algebraic_zero
from walshexact.identities.polynomials import Generator, Polynomial

_MOST_DIVISION_STEPS = 1024
_MOST_REMAINDERS = 6


def vanishes(polynomial: Polynomial, zeros: Sequence[Polynomial] = ()) -> bool:
    """Whether the value is 0, given that those of `zeros` are."""
    if polynomial.is_certainly_not_zero():
        return False
    return _vanishes(polynomial) or any(_follows(polynomial, zero) for zero in zeros)


def _vanishes(polynomial: Polynomial) -> bool:
    if not polynomial.terms:
        return True
    if polynomial.is_certainly_not_zero() or not polynomial.generators():
        return False
    if (answer := is_algebraic_zero(polynomial)) is not None:
        return answer
    generator = max(polynomial.generators(), key=lambda g: (not is_algebraic(g), g.age))
    parts = _reduced(polynomial, generator)
    # Σ aᵣ·g^r is 0 if every aᵣ is.
    return all(map(_vanishes, parts.values())) or _is_vanishing_surd(parts, generator)


def _reduced(polynomial: Polynomial, generator: Generator) -> dict[Fraction, Polynomial]:
    """The aᵣ in polynomial = g^s·Σ aᵣ·g^r. If g has a definition, then 0 ≤ r < 1."""
    powers = polynomial.by_powers(generator)
    if generator.definition is None:
        return powers
    parts: dict[Fraction, Polynomial] = {}
    lowest = min(powers)
    for exponent, coefficient in powers.items():
        whole = floor(exponent - lowest)
        rest = exponent - lowest - whole
        parts[rest] = parts.get(rest, Polynomial()) + coefficient * generator.definition**whole
    return parts


def _is_vanishing_surd(parts: dict[Fraction, Polynomial], generator: Generator) -> bool:
    """(a + b·√g)(a − b·√g) = a² − b²·g: if that is 0 and a − b·√g is not, then a + b·√g is."""
    half = Fraction(1, 2)
    if generator.definition is None or set(parts) != {0, half}:
        return False
    a, b = parts[Fraction(0)], parts[half]
    conjugate = a - b * Polynomial.power_of(generator, half)
    return conjugate.is_certainly_not_zero() and _vanishes(a * a - b * b * generator.definition)


def _follows(polynomial: Polynomial, zero: Polynomial) -> bool:
    """Whether the two have a common factor to which `zero` owes its value."""
    polynomial, zero = _written_out(polynomial), _written_out(zero)
    for generator in sorted(polynomial.generators() & zero.generators(), key=lambda g: -g.age):
        for common in _remainder_sequence(zero, polynomial, generator):
            # c·zero = k·common with k ≠ 0 makes common 0, and c·polynomial = k·common with c ≠ 0
            # passes that on.
            _, cofactor, first = _divided(zero, common, generator)
            factor, _, second = _divided(polynomial, common, generator)
            are_units = cofactor.is_certainly_not_zero() and factor.is_certainly_not_zero()
            if are_units and _vanishes(first) and _vanishes(second):
                return True
    return False


def _remainder_sequence(a: Polynomial, b: Polynomial, generator: Generator) -> Iterator[Polynomial]:
    """Euclid's candidates for a common factor."""
    yield a
    for _ in range(_MOST_REMAINDERS):
        if not b.terms or b.is_certainly_not_zero():
            return
        yield b
        a, b = b, _divided(a, b, generator).remainder


def _written_out(polynomial: Polynomial) -> Polynomial:
    """The polynomial over a power of its generators, with their whole powers written out."""
    done: set[Generator] = set()
    while pending := [g for g in polynomial.generators() - done if g.definition is not None]:
        done.add(generator := max(pending, key=lambda g: g.age))
        parts = _reduced(polynomial, generator).items()
        polynomial = sum((a * Polynomial.power_of(generator, r) for r, a in parts), Polynomial())
    return polynomial


class _Division(NamedTuple):
    """factor·dividend = quotient·divisor + remainder."""

    factor: Polynomial
    quotient: Polynomial
    remainder: Polynomial


def _divided(dividend: Polynomial, divisor: Polynomial, generator: Generator) -> _Division:
    """A division whose remainder spans few powers of the generator."""
    factor, quotient, remainder = Polynomial.number(1), Polynomial(), dividend
    powers = divisor.by_powers(generator)
    top, span = max(powers), max(powers) - min(powers)
    for _ in range(_MOST_DIVISION_STEPS if span else 0):
        left = remainder.by_powers(generator)
        if not left or max(left) - min(left) < span:
            break
        step = left[max(left)] * Polynomial.power_of(generator, max(left) - top)
        factor, quotient = factor * powers[top], quotient * powers[top] + step
        remainder = remainder * powers[top] - step * divisor
    return _Division(factor, quotient, remainder)
