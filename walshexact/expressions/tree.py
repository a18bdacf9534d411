"""The expression tree, over a few operations into which all others are rewritten.

Each rewrite keeps the set on which the function is real, up to isolated points. That is why the
tree is not sympy's, which turns sqrt(x − 2)² into x − 2 before it can be refused.

| op | meaning |
|---|---|
| rational | `ratio`, a rational function of x |
| pi, undefined | π; a piecewise definition without a value here |
| add, mul | the sum or product of `args` |
| power | args[0] to the constant args[1] |
| exp, log, sin, cos, atan, erf, tanh | that function of args[0] |
| branch | args[1], args[2] or args[3], as args[0] is negative, zero or positive |
| floor | the largest whole number at or below args[0] |
| sampled | `callback`, a Python callable |
| zero_of | the constant at which args[0] has its one zero between the numbers args[1] and args[2] |
| anywhere | a constant that stands for every point close enough to the number args[0] |

The last two are never typed.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from threading import Lock
from typing import Any, TypeAlias
from weakref import WeakValueDictionary

from flint import fmpq, fmpz

from walshexact import limits
from walshexact.arithmetic.budget import check_budget
from walshexact.arithmetic.rational_function import RationalFunction
from walshexact.exceptions import InputError, LimitError

# A user's function. It gets an mpf, and may return any kind of number.
Callback: TypeAlias = Callable[[Any], Any]


@dataclass(frozen=True, eq=False, repr=False)
class Node:
    """Equal trees are the same object, so shared parts are computed once."""

    op: str
    args: tuple["Node", ...] = ()
    ratio: RationalFunction | None = None
    callback: Callback | None = None
    is_constant: bool = False
    depth: int = 0
    # The value, if the node is a rational number.
    number: fmpq | None = None

    def __add__(self, other: "Node | int") -> "Node":
        return add(self, _node(other))

    def __sub__(self, other: "Node | int") -> "Node":
        return add(self, -_node(other))

    def __mul__(self, other: "Node | int") -> "Node":
        return multiply(self, _node(other))

    def __truediv__(self, other: "Node | int") -> "Node":
        return multiply(self, power(_node(other), number(-1)))

    def __neg__(self) -> "Node":
        return self * -1


_nodes: WeakValueDictionary[tuple[Any, ...], Node] = WeakValueDictionary()
_nodes_lock = Lock()


def _make(op: str, args: tuple[Node, ...] = (), ratio: RationalFunction | None = None) -> Node:
    depth = 1 + max((arg.depth for arg in args), default=0)
    if depth > limits.EXPRESSION_DEPTH:
        raise LimitError(f"operations are nested past the limit of {limits.EXPRESSION_DEPTH}")
    is_constant = ratio.degree == 0 if ratio else op == "zero_of" or all_constant(args)
    node = Node(op, args, ratio, None, is_constant, depth, ratio.constant if ratio else None)
    with _nodes_lock:
        return _nodes.setdefault((op, args, ratio), node)


def all_constant(nodes: Iterable[Node]) -> bool:
    return all(node.is_constant for node in nodes)


def rational(ratio: RationalFunction) -> Node:
    return _make("rational", ratio=ratio.within_limits())


def number(value: int | fmpq) -> Node:
    if isinstance(value, int):
        return _whole_number(value)
    if value.q == 1 and value.height_bits() < 8:
        return _whole_number(int(value.p))
    return rational(RationalFunction([value]))


@lru_cache(maxsize=256)
def _whole_number(value: int) -> Node:
    return rational(RationalFunction([value]))


def _node(value: Node | int) -> Node:
    return value if isinstance(value, Node) else number(value)


X = rational(RationalFunction([0, 1]))
ZERO, ONE, HALF = number(0), number(1), number(fmpq(1, 2))
PI = _make("pi")
UNDEFINED = _make("undefined")


def add(*terms: Node) -> Node:
    return _gather("add", terms, ZERO, RationalFunction.__add__)


def multiply(*factors: Node) -> Node:
    return _gather("mul", factors, ONE, RationalFunction.__mul__)


def _gather(op: str, items: tuple[Node, ...], neutral: Node, combine: Callable[..., Any]) -> Node:
    """Flatten a sum or product, and fold its rational parts into one."""
    fraction, others = neutral, []
    for part in items:
        for item in part.args if part.op == op else (part,):
            if item.ratio is None:
                others.append(item)
            elif fraction is neutral:
                fraction = item
            elif item is not neutral:
                check_budget()
                fraction = rational(combine(fraction.ratio, item.ratio))
    if len(others) > limits.EXPRESSION_TOKENS:
        raise LimitError(f"the expression is past the limit of {limits.EXPRESSION_TOKENS:,} terms")
    if fraction is not neutral or not others:
        others.insert(0, fraction)
    return others[0] if len(others) == 1 else _make(op, tuple(others))


def power(base: Node, exponent: Node) -> Node:
    """base^exponent. Unless the exponent is a whole number, the base must not be negative."""
    value = exponent.number
    if value == 1:
        return base
    if base.op == "exp":
        return apply("exp", base.args[0] * exponent)
    if base.number is not None and base.number < 0 and value is None and _is_whole(exponent):
        sign = ONE - (exponent - floor(exponent / 2) * 2) * 2
        return sign if base.number == -1 else sign * power(-base, exponent)
    if not exponent.is_constant:
        general = negative = apply("exp", exponent * apply("log", base))
        if _is_whole(exponent) and base.number is None:
            negative = power(-ONE, exponent) * apply("exp", exponent * apply("log", -base))
        if base.is_constant:
            return general if negative is general else branch(base, negative, general, general)
        return branch(base, negative, branch(exponent, general, ONE, ZERO), general)
    if value is None:
        return _make("power", (base, exponent))
    if abs(value) > limits.DEGREE and not base.is_constant:
        raise LimitError(f"the exponent is past the limit of {limits.DEGREE:,} on the degree")
    if base.ratio is not None and value.q == 1:
        return rational(base.ratio ** int(value.p))
    if base.number is not None and (root := _exact_root(base.number, value.q)) is not None:
        return power(number(root), number(fmpq(value.p)))
    if value == -1 and base.op == "mul":
        return multiply(*(power(factor, exponent) for factor in base.args))
    if value == -1 and base.op == "power" and base.args[1].number != -1:
        return power(base.args[0], -base.args[1])
    return _make("power", (base, exponent))


def _is_whole(node: Node) -> bool:
    """Whether its form shows that it has only whole values."""
    if node.op in ("add", "mul", "branch"):
        return all(map(_is_whole, node.args[node.op == "branch" :]))
    if node.op == "power" and (exponent := node.args[1].number) is not None:
        return exponent >= 0 and exponent.q == 1 and _is_whole(node.args[0])
    return node.op == "floor" or (node.number is not None and node.number.q == 1)


def _exact_root(value: fmpq, index: fmpz) -> fmpq | None:
    if value < 0 or index > limits.DEGREE:
        return None
    root = fmpq(value.p.root(int(index)), value.q.root(int(index)))
    return root if root ** int(index) == value else None


def apply(name: str, argument: Node) -> Node:
    """exp, log, sin, cos, atan, erf or tanh of the argument."""
    if name == "log":
        if argument.number is not None and argument.number <= 0:
            raise InputError(f"log({argument.number}) is not a real number")
        if argument.op == "exp":
            return argument.args[0]
        if argument is ONE:
            return ZERO
    elif argument is ZERO:
        return ONE if name in ("exp", "cos") else ZERO
    return _make(name, (argument,))


def branch(switch: Node, negative: Node, zero: Node, positive: Node) -> Node:
    """The one operation behind abs, sign, min, max, step and piecewise."""
    if switch.number is not None:
        return zero if switch is ZERO else positive if switch.number > 0 else negative
    return _make("branch", (switch, negative, zero, positive))


def floor(argument: Node) -> Node:
    if argument.number is not None:
        return number(fmpq(argument.number.floor()))
    if argument.op == "mul" and len(argument.args) == 2:
        share, whole = argument.args
        if whole.op == "floor" and share.number is not None and share.number.p == 1:
            # ⌊⌊u⌋/k⌋ = ⌊u/k⌋ for a whole k > 0
            return floor(whole.args[0] * share)
    return argument if argument.op == "floor" else _make("floor", (argument,))


def sampled(callback: Callback) -> Node:
    return Node("sampled", callback=callback)


def zero_of(function: Node, lo: fmpq, hi: fmpq) -> Node:
    """The zero of a function that is strictly monotone on [lo, hi] and changes sign there."""
    return _make("zero_of", (function, number(lo), number(hi)))


def anywhere(near: fmpq) -> Node:
    return _make("anywhere", (number(near),))


def rebuilt(node: Node, args: Sequence[Node]) -> Node:
    """The node's operation on other arguments."""
    if tuple(args) == node.args:
        return node
    builders: dict[str, Callable[..., Node]] = {
        "add": add,
        "mul": multiply,
        "power": power,
        "branch": branch,
        "floor": floor,
    }
    return builders[node.op](*args) if node.op in builders else apply(node.op, *args)


def parts(node: Node) -> list[Node]:
    """The node and all that it is made of, each once, the whole before its first part."""
    seen, pending = {}, [node]
    while pending:
        if (part := pending.pop()) not in seen:
            seen[part] = True
            pending += part.args
    return list(seen)


def longest_number(node: Node) -> int:
    """The bits of the longest number in the node: how fine a detail it may describe."""
    return max((part.ratio.height_bits for part in parts(node) if part.ratio), default=0)
