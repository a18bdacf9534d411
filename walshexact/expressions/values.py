"""The value of an expression at one point, by ball arithmetic alone."""

from collections.abc import Callable
from functools import cache, lru_cache, partial, reduce
from operator import add, mul
from typing import NamedTuple, cast

from flint import arb, fmpq

from walshexact.arithmetic.balls import Number, hull, plus_minus, power_of_two, sign_of
from walshexact.arithmetic.brackets import narrowed
from walshexact.arithmetic.budget import check_budget
from walshexact.arithmetic.exact import to_fmpq
from walshexact.arithmetic.precision import current_bits
from walshexact.arithmetic.rational_function import RationalFunction
from walshexact.exceptions import InputError
from walshexact.expressions.tree import Callback, Node


class NotRealError(InputError):
    """The expression is certainly not a real number here."""


def not_real(op: str) -> NotRealError:
    """The error for a power, a logarithm or a piecewise definition that has no real value."""
    return NotRealError(
        {
            "power": "it takes a root of a negative number, or an inverse function outside its "
            "domain (for an odd root, write cbrt or root)",
            "log": "it takes the logarithm of a number that is not positive, or an inverse "
            "function outside its domain",
            "inverse": "it divides by zero",
            "undefined": "no condition of its piecewise definition holds",
        }[op]
    )


def value_at(
    expression: Node,
    x: Number,
    ratio_at: Callable[[RationalFunction, Number], Number] = RationalFunction.__call__,
) -> Number:
    """The value at x, exact or at the working precision. NaN where it may not be finite."""

    @cache
    def value(node: Node) -> Number:
        if node.is_constant:
            return constant_value(node)
        if node.ratio is not None:
            return ratio_at(node.ratio, x)
        return _combined(node, value) if node.callback is None else sample(node.callback, x).value

    return value(expression)


def constant_value(node: Node) -> Number:
    """The value of a constant, as `value_at` gives it."""
    return _constant_value(node, current_bits()) if node.number is None else node.number


@lru_cache(maxsize=2**13)
def _constant_value(node: Node, bits: int) -> Number:
    if node.op == "undefined":
        raise not_real("undefined")
    if node.op == "pi":
        return arb.pi()
    if node.op == "anywhere":
        return constant_value(node.args[0]) + plus_minus(power_of_two(-bits))
    if node.op == "zero_of":
        return hull(_bracket(node, 2 ** (bits - 1).bit_length()))
    return _combined(node, constant_value)


@lru_cache(maxsize=2**10)
def _bracket(zero: Node, bits: int) -> tuple[fmpq, fmpq]:
    function, lo, hi = zero.args
    ends = _bracket(zero, bits // 2) if bits > 64 else (lo.number, hi.number)
    return narrowed(partial(value_at, function), *cast(tuple[fmpq, fmpq], ends), bits)


def _combined(node: Node, value: Callable[[Node], Number]) -> Number:
    check_budget()
    if node.op != "branch":
        return _operate(node.op, [value(arg) for arg in node.args])
    switch = value(node.args[0])
    if (sign := sign_of(switch)) is not None:
        return value(node.args[2 + sign])
    try:
        options = [value(option) for option in node.args[1:]]
    except NotRealError:
        return arb.nan()
    return hull(options) if arb(switch).is_finite() else arb.nan()


def _operate(op: str, arguments: list[Number]) -> Number:
    if op in ("add", "mul"):
        return reduce(add if op == "add" else mul, arguments)
    if op == "power":
        return real_power(*arguments)
    if op == "floor":
        return _floor(arguments[0])
    if op == "log" and arguments[0] < 0:
        raise not_real("log")
    result: arb = getattr(arb(arguments[0]), op)()
    # Arb gives the sine of NaN as [−1, 1], which would hide a value that may not be real.
    return result if arb(arguments[0]).is_finite() else arb.nan()


def _floor(value: Number) -> Number:
    whole = value.floor()
    if not isinstance(whole, arb):
        return fmpq(whole)
    return whole.fmpq() if whole.is_exact() and abs(whole) < 2**64 else whole


def real_power(base: Number, exponent: Number) -> arb:
    """base^exponent in the real numbers."""
    ball = arb(base)
    if isinstance(exponent, fmpq) and exponent.q == 1:
        if exponent > 0 and ball.is_finite() and ball.contains(0) and not ball.is_zero():
            return arb(0, ball.abs_upper() ** exponent.p)
        return ball**exponent.p if ball.is_finite() else arb.nan()
    if base < 0:
        if isinstance(exponent, arb) and exponent.contains_integer():
            return arb.nan()
        raise not_real("power")
    if base == 0:
        return arb(0) if exponent > 0 else arb.nan()
    return ball**exponent if base > 0 else arb.nan()


class Sample(NamedTuple):
    """A callable's result, and how many bits it can be good for."""

    value: arb
    bits: int


def sample(callback: Callback, x: Number) -> Sample:
    """What a Python callable gives for x as an mpf."""
    import mpmath

    mantissa, exponent = arb(x).mid().man_exp()
    point = mpmath.mp.make_mpf(mpmath.libmp.from_man_exp(int(mantissa), int(exponent)))
    try:
        with mpmath.workprec(current_bits()):
            result = callback(point)
            if hasattr(result, "_mpf_"):
                return Sample(arb(mpmath.mpf(result)), current_bits())
        if isinstance(result, complex) or hasattr(result, "_mpc_"):
            raise NotRealError(f"the callable returns {result}")
        ball = arb(to_fmpq(result))
    except (ZeroDivisionError, OverflowError):
        return Sample(arb.nan(), current_bits())
    except NotRealError:
        raise
    except Exception as error:
        place = mpmath.nstr(point, 8)
        raise InputError(
            f"the callable gave no number for mpf({place}): {error!r}. Use mpmath's functions."
        ) from error
    return Sample(ball, current_bits() if hasattr(result, "denominator") else 53)
