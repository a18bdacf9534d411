"""Random expressions, each as typed text and as an mpmath function that owes nothing to it."""

import operator
from collections.abc import Callable
from typing import NamedTuple

import mpmath
from hypothesis import strategies as st


class Expression(NamedTuple):
    text: str
    at: Callable

    def __repr__(self):
        return self.text


def mpf(fraction):
    return mpmath.mpf(int(fraction.numerator)) / int(fraction.denominator)


def _number(value):
    return Expression(f"({value})", lambda x: mpf(value))


def _applied(rule, inner):
    template, function = rule
    return Expression(template.replace("#", f"({inner.text})"), lambda x: function(inner.at(x)))


def _combined(rule, a, b):
    template, function = rule
    return Expression(template.format(a.text, b.text), lambda x: function(a.at(x), b.at(x)))


def _power(exponent):
    return f"abs(#)^({exponent})", lambda u: abs(u) ** mpmath.mpmathify(exponent)


SMOOTH = [
    ("sin#", mpmath.sin),
    ("cos#", mpmath.cos),
    ("exp(sin#)", lambda u: mpmath.exp(mpmath.sin(u))),
    ("exp(-#^2)", lambda u: mpmath.exp(-u * u)),
    ("atan#", mpmath.atan),
    ("tanh#", mpmath.tanh),
    ("erf#", mpmath.erf),
    ("asinh#", mpmath.asinh),
    ("sech#", mpmath.sech),
    ("tan(cos#)", lambda u: mpmath.tan(mpmath.cos(u))),
    ("acos(sin#/2)", lambda u: mpmath.acos(mpmath.sin(u) / 2)),
    ("log(2+cos#)", lambda u: mpmath.log(2 + mpmath.cos(u))),
    ("sqrt(1+#^2)", lambda u: mpmath.sqrt(1 + u * u)),
    ("1/(1+#^2)", lambda u: 1 / (1 + u * u)),
    ("(2+sin#)^pi", lambda u: (2 + mpmath.sin(u)) ** mpmath.pi),
]
SINGULAR = [
    ("abs#", abs),
    ("sign#", mpmath.sign),
    ("cbrt#", lambda u: mpmath.sign(u) * mpmath.cbrt(abs(u))),
    ("log(abs#)", lambda u: mpmath.log(abs(u))),
    ("exp#", lambda u: mpmath.exp(u) if abs(u) < 1e50 else mpmath.nan),
    ("1/(1+exp#)", lambda u: 1 / (1 + mpmath.exp(u)) if abs(u) < 1e50 else mpmath.nan),
    ("abs(#)^-sqrt(2)", lambda u: abs(u) ** -mpmath.sqrt(2)),
    ("1/#", lambda u: 1 / u),
    ("abs(#)^pi", lambda u: abs(u) ** mpmath.pi),
    *map(_power, ["1/2", "-1/2", "3/7", "-1/3"]),
]
ARITHMETIC = [
    ("({})+({})", operator.add),
    ("({})-({})", operator.sub),
    ("({})*({})", operator.mul),
]
KINKED = [("max({},{})", max), ("min({},{})", min)]

X = Expression("x", lambda x: x)
_LEAVES = st.one_of(
    st.just(X),
    st.just(Expression("1-x", lambda x: 1 - x)),
    st.just(Expression("3x-1", lambda x: 3 * x - 1)),
    st.just(Expression("2x^2-1", lambda x: 2 * x * x - 1)),
    st.just(Expression("pi*x", lambda x: mpmath.pi * x)),
    st.fractions(-4, 4, max_denominator=5).filter(bool).map(_number),
)


def expressions(functions=SMOOTH, operations=ARITHMETIC, depth=3):
    if depth == 0:
        return _LEAVES
    inner = expressions(functions, operations, depth - 1)
    return st.one_of(
        st.builds(_applied, st.sampled_from(functions), inner),
        st.builds(_combined, st.sampled_from(operations), inner, inner),
        inner,
    )


def singular_expressions(depth=3):
    return expressions(SMOOTH + 3 * SINGULAR, ARITHMETIC + KINKED, depth)
