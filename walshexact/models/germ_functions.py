"""Powers, logarithms and analytic functions of a germ."""

from dataclasses import replace
from math import lcm

from flint import arb, arb_poly, fmpq

from walshexact.arithmetic.balls import Number, hull, lower_end, plus_minus
from walshexact.arithmetic.precision import current_bits
from walshexact.models import series
from walshexact.models.analytic import ANALYTIC, Analytic, positive_power
from walshexact.models.germ import Germ
from walshexact.models.series import Blur, UnresolvedError
from walshexact.models.terms import Term, collected, from_root, in_root, monomial

_LARGEST_ROOT_INDEX = 6
_LARGEST_ORDER = 2**11


def power(germ: Germ, exponent: Number) -> Germ:
    """The power of a positive function."""
    if germ.blowup:
        bound = power(germ.lower_bound(), exponent)
        if exponent > 0:
            return replace(bound, blowup=1)
        if not exponent < 0:
            raise UnresolvedError
        return replace(bound.scaled(hull([fmpq(0), fmpq(1)])), blur=Blur.ROUGH)
    logs = germ.terms[0].logs
    if isinstance(exponent, fmpq):
        logs *= exponent
    elif logs != 0:
        raise UnresolvedError
    leading = germ.power_of_u(germ.leading_order() * exponent)
    unit = _of_bounded(germ.unit(), positive_power(exponent))
    return leading * germ.made_of([monomial(1, logs=logs)]) * unit


def log(germ: Germ) -> Germ:
    """The logarithm of a positive function."""
    if germ.blowup:
        raise UnresolvedError
    order, logs = germ.leading_order(), germ.terms[0].logs
    # log u = L₀ − L, and 0 < log L < L.
    parts = [monomial(order * germ.least_log), monomial(-order, logs=1)]
    parts.append(monomial(plus_minus(logs), logs=1))
    leading = germ.made_of(parts, Blur.ROUGH if logs else Blur.SHARP)
    return leading + _of_bounded(germ.unit(), ANALYTIC["log"])


def apply(germ: Germ, function: Analytic) -> Germ:
    """exp, sin, cos, atan, erf or tanh."""
    if germ.is_bounded:
        return _of_bounded(germ.without_drift(), function)
    if function.name in ("sin", "cos"):
        return germ.made_of([monomial(arb(0, 1))], Blur.ROUGH)
    if function.name == "atan":
        sign = germ.certain_sign()
        rest = apply(power(germ.scaled(sign), fmpq(-1)), function).scaled(-1)
        return (rest + germ.made_of([monomial(arb.pi() / 2)])).scaled(sign)
    if germ.blowup:
        raise UnresolvedError
    order, logs, _ = germ.mildest_lead()
    if function.name == "exp" and order == 0 and logs == 1 and germ.drift == 0:
        return _exp_of_logarithm(germ)
    if logs < 0 or order > 0 or (order == 0 and logs < 1):
        raise UnresolvedError
    # |f| ≥ least·u^order·(L/L₀)^logs ≥ least·(1 + rate·log(1/u))
    sign, rate = germ.certain_sign(), -order if order < 0 else 1 / germ.least_log
    least = (germ.unit().range().abs_lower() * germ.least_log ** arb(logs)).lower()
    if function.name != "exp":
        return _flat(germ, monomial(hull([function.value(least), fmpq(1)]) * sign))
    speed = least * rate
    order = fmpq(_LARGEST_ORDER if speed > _LARGEST_ORDER else lower_end(speed).floor())
    if sign < 0:
        return _flat(germ, monomial(plus_minus((-least).exp()), order))
    # A smaller lower bound will do, and keeps the number finite.
    least = least.min(arb(2**30)).lower()
    return replace(germ.made_of([monomial(least.exp(), -order)], Blur.ROUGH), blowup=1)


def _flat(germ: Germ, term: Term) -> Germ:
    # The argument's own blur is already in the term's radius.
    small = term.polynomial[0].rad() < arb(2) ** -current_bits()
    return Germ(collected([term]), germ.least_log, Blur.NEGLIGIBLE if small else Blur.ROUGH)


def _exp_of_logarithm(germ: Germ) -> Germ:
    """exp(c·L + rest) = t^(−c)·exp(rest)."""
    _, logs, polynomial = germ.terms[0]
    rate = polynomial[0]
    rest = germ.made_of([Term(fmpq(1), logs, polynomial.right_shift(1)), *germ.terms[1:]])
    if not rest.is_bounded or not abs(rate) < 2**20:
        raise UnresolvedError
    leading = germ.power_of_u(-rate).scaled((rate * germ.least_log).exp())
    return leading * _of_bounded(rest, ANALYTIC["exp"])


def _of_bounded(germ: Germ, function: Analytic) -> Germ:
    allowed = series.most_terms()
    index = lcm(*(int(term.order.q) for term in germ.terms))
    has_logs = any(term.logs for term in germ.terms)
    if index <= _LARGEST_ROOT_INDEX and not has_logs:
        result, blur = series.compose(function, in_root(germ.terms, index), allowed)
        return germ.made_of(from_root(result, index), blur)
    constant, rest = germ.split()
    if len(rest.terms) > 1:
        # Each term of the series now costs a product of many-termed germs.
        allowed = allowed // (12 if has_logs else 4) + 16
    size = rest.size(arb(1))
    outer, blur = series.compose(function, arb_poly([constant, size]), allowed)
    unit, total = rest.scaled(1 / size), germ.made_of([], blur)
    for coefficient in reversed(outer.coeffs()):
        total = total * unit + germ.made_of([monomial(coefficient)])
    return total
