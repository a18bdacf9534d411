"""The functions and constants that may be typed, each in terms of the tree's operations."""

from collections.abc import Callable, Sequence
from functools import partial

from flint import fmpq

from walshexact.errors import InputError
from walshexact.expressions.tree import HALF, ONE, PI, ZERO, Node, apply, branch, number, power

exp, sin, cos, atan, erf, tanh = (
    partial(apply, name) for name in ("exp", "sin", "cos", "atan", "erf", "tanh")
)


def log(u: Node, base: Node | None = None) -> Node:
    return apply("log", u) if base is None else apply("log", u) / apply("log", base)


def sqrt(u: Node) -> Node:
    return power(u, HALF)


def root(u: Node, index: Node) -> Node:
    """The real root: an odd root of a negative number is negative."""
    if index.number is None or index.number.q != 1 or index.number < 1:
        raise InputError("the second argument of root must be a positive whole number")
    exponent = number(1 / index.number)
    if index.number.p % 2 == 0:
        return power(u, exponent)
    return branch(u, -power(-u, exponent), ZERO, power(u, exponent))


def sinh(u: Node) -> Node:
    return (exp(u) - exp(-u)) / 2


def cosh(u: Node) -> Node:
    return (exp(u) + exp(-u)) / 2


def _except_at_zero(switch: Node, value: Node, elsewhere: Callable[[], Node]) -> Node:
    """A formula that divides by the switch, with the value that it lacks where that is zero."""
    return value if switch is ZERO else branch(switch, elsewhere(), value, elsewhere())


def asin(u: Node) -> Node:
    return atan(u / (ONE + sqrt((ONE - u) * (ONE + u)))) * 2


def acos(u: Node) -> Node:
    # The half-angle form is exactly 0 at u = 1, where π/2 − asin(u) is only a ball round 0.
    return _except_at_zero(u + 1, PI, lambda: atan(sqrt((ONE - u) / (ONE + u))) * 2)


def asinh(u: Node) -> Node:
    return log(u + sqrt(power(u, number(2)) + 1))


def acosh(u: Node) -> Node:
    return log(u + sqrt(u - 1) * sqrt(u + 1))


def atanh(u: Node) -> Node:
    return (log(ONE + u) - log(ONE - u)) / 2


def _extreme(sign: int, values: Sequence[Node]) -> Node:
    if len(values) == 1:
        return values[0]
    half = len(values) // 2
    a, b = _extreme(sign, values[:half]), _extreme(sign, values[half:])
    return branch((a - b) * sign, b, a, a)


CONSTANTS = {"pi": PI, "e": exp(ONE)}

_ONE_ARGUMENT: dict[str, Callable[[Node], Node]] = {
    "exp": exp,
    "ln": log,
    "log2": lambda u: log(u, number(2)),
    "log10": lambda u: log(u, number(10)),
    "sqrt": sqrt,
    "cbrt": lambda u: root(u, number(3)),
    "sin": sin,
    "cos": cos,
    "tan": lambda u: sin(u) / cos(u),
    "cot": lambda u: cos(u) / sin(u),
    "sec": lambda u: ONE / cos(u),
    "csc": lambda u: ONE / sin(u),
    "sinh": sinh,
    "cosh": cosh,
    "tanh": tanh,
    "coth": lambda u: ONE / tanh(u),
    "sech": lambda u: ONE / cosh(u),
    "csch": lambda u: ONE / sinh(u),
    "asin": asin,
    "acos": acos,
    "atan": atan,
    "acot": lambda u: _except_at_zero(u, PI / 2, lambda: atan(ONE / u)),
    "asec": lambda u: acos(ONE / u),
    "acsc": lambda u: asin(ONE / u),
    "asinh": asinh,
    "acosh": acosh,
    "atanh": atanh,
    "acoth": lambda u: atanh(ONE / u),
    "asech": lambda u: acosh(ONE / u),
    "acsch": lambda u: branch(u, -asinh(-ONE / u), asinh(ONE / u), asinh(ONE / u)),
    "erf": erf,
    "erfc": lambda u: ONE - erf(u),
    "abs": lambda u: branch(u, -u, ZERO, u),
    "sign": lambda u: branch(u, -ONE, ZERO, ONE),
    "step": lambda u: branch(u, ZERO, ONE, ONE),
    "heaviside": lambda u: branch(u, ZERO, number(fmpq(1, 2)), ONE),
}
_ONE_ARGUMENT["sgn"] = _ONE_ARGUMENT["sign"]
_ONE_ARGUMENT |= {
    prefix + name[1:]: function
    for name, function in _ONE_ARGUMENT.items()
    if name[0] == "a" and name[1:] in _ONE_ARGUMENT
    for prefix in (("arc", "ar") if name[-1] == "h" else ("arc",))
}

# name: (fewest arguments, most arguments or None, builder)
FUNCTIONS: dict[str, tuple[int, int | None, Callable[..., Node]]] = {
    **{name: (1, 1, function) for name, function in _ONE_ARGUMENT.items()},
    "log": (1, 2, log),
    "root": (2, 2, root),
    "pow": (2, 2, power),
    "max": (2, None, lambda *values: _extreme(1, values)),
    "min": (2, None, lambda *values: _extreme(-1, values)),
}
