"""One term u^order·L^logs·polynomial(u) of a germ, for 0 < u ≤ 1 and L = L₀ − log u ≥ L₀ > 1."""

from collections.abc import Iterable
from typing import NamedTuple

from flint import arb, arb_poly, fmpq

from walshexact.arithmetic.balls import Number, hull
from walshexact.models import series


class Term(NamedTuple):
    order: fmpq
    logs: fmpq
    polynomial: arb_poly

    @property
    def growth(self) -> tuple[fmpq, fmpq]:
        """Terms compare by this as u → 0. It is (0, 0) for one that tends to a constant."""
        return -self.order, self.logs

    @property
    def is_integrable(self) -> bool:
        return self.growth < (fmpq(1), fmpq(-1))

    @property
    def has_closed_integral(self) -> bool:
        return self.logs >= 0 and self.logs.q == 1


def monomial(coefficient: Number | int, order: fmpq | int = 0, logs: fmpq | int = 0) -> Term:
    return Term(fmpq(order), fmpq(logs), arb_poly([coefficient]))


def collected(terms: Iterable[Term]) -> tuple[Term, ...]:
    """The same sum with like terms added up and zeros dropped, the dominant term first."""
    classes: dict[tuple[int, ...], Term] = {}
    for term in terms:
        order, logs = term.order, term.logs
        key = int(order.p % order.q), int(order.q), int(logs.p), int(logs.q)
        if (other := classes.get(key)) is not None:
            low, high = (term, other) if order < other.order else (other, term)
            raised = high.polynomial.left_shift(int((high.order - low.order).p))
            term = Term(low.order, logs, low.polynomial + raised)
        classes[key] = term
    result = []
    for order, logs, polynomial in classes.values():
        if len(polynomial):
            zeros = series.leading_zeros(polynomial)
            result.append(
                Term(order + zeros, logs, series.shortened(polynomial.right_shift(zeros)))
            )
    return tuple(sorted(result, key=lambda term: term.growth, reverse=True))


def in_root(terms: Iterable[Term], index: int) -> arb_poly:
    """Terms without logarithms as one polynomial in the root u^(1/index)."""
    total = arb_poly()
    for order, _, polynomial in terms:
        spread = [arb(0)] * (len(polynomial) * index)
        spread[::index] = polynomial.coeffs()
        total += arb_poly(spread).left_shift(int((order * index).p))
    return total


def from_root(polynomial: arb_poly, index: int) -> list[Term]:
    """The inverse of `in_root`."""
    coefficients = polynomial.coeffs()
    return [Term(fmpq(k, index), fmpq(0), arb_poly(coefficients[k::index])) for k in range(index)]


def largest_weight(term: Term, least_log: arb) -> arb:
    """An upper bound of u^order·L^logs, which must be bounded, where L₀ = least_log."""
    if term.logs <= 0 or least_log * term.order > term.logs:
        return (least_log ** arb(term.logs)).upper()
    peak = arb(term.logs / term.order)
    return (peak ** arb(term.logs) * (term.order * least_log - term.logs).exp()).upper()


def integrated(term: Term, least_log: arb) -> list[Term]:
    """Terms that enclose the integral from 0 to u of an integrable term."""
    order, logs, polynomial = term
    if order == -1:
        head = Term(fmpq(0), logs + 1, arb_poly([polynomial[0] / (-logs - 1)]))
        return [head, *integrated(Term(fmpq(0), logs, polynomial.right_shift(1)), least_log)]
    coefficients = polynomial.coeffs()
    exponents = [arb(order + j + 1) for j in range(len(coefficients))]
    if not term.has_closed_integral:
        # A falling power of L is largest at the end of the integral, and L^k ≤ L^⌈k⌉·L₀^(k−⌈k⌉).
        share = hull([fmpq(0), fmpq(1)])
        if logs > 0:
            whole = fmpq(logs.ceil())
            share *= least_log ** arb(logs - whole)
            return integrated(Term(order, whole, polynomial * share), least_log)
        parts = [c * share / a for c, a in zip(coefficients, exponents, strict=True)]
        return [Term(order + 1, logs, arb_poly(parts))]
    result = []
    for power in range(int(logs.p), -1, -1):
        # By parts: ∫ u^(a−1)·L^k = u^a·L^k/a + (k/a)·∫ u^(a−1)·L^(k−1).
        coefficients = [c / a for c, a in zip(coefficients, exponents, strict=True)]
        result.append(Term(order + 1, fmpq(power), arb_poly(coefficients)))
        coefficients = [c * power for c in coefficients]
    return result
