"""The points at which an expression stops being analytic, and how they are found."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

from flint import arb, fmpq

from walshexact.arithmetic.balls import (
    Number,
    binary_size,
    lower_end,
    plus_minus,
    power_of_two,
    sign_of,
    simplest_between,
    upper_end,
)
from walshexact.arithmetic.budget import check_budget
from walshexact.arithmetic.precision import ImpreciseError, current_bits, decide, working_precision
from walshexact.arithmetic.printing import decimal_text
from walshexact.arithmetic.rational_function import RationalFunction, irreducible_factors
from walshexact.expressions import tree
from walshexact.expressions.symbolic import vanishes_exactly
from walshexact.expressions.tree import Node
from walshexact.expressions.values import value_at

_FIRST_BRACKET_BITS = 110


@dataclass(frozen=True)
class Point:
    """A zero of `zero_of` in [lo, hi]. `form` is its closed form, if one is known."""

    lo: fmpq
    hi: fmpq
    zero_of: Node
    form: Node | None = None

    @property
    def exact(self) -> fmpq | None:
        return self.lo if self.lo == self.hi else None

    def bracket(self, bits: int) -> tuple[fmpq, fmpq]:
        """Ends that are at most 2^−bits apart."""
        return _narrowed(self.zero_of, self.lo, self.hi, bits)

    def value(self) -> Number:
        """The point: exact, or to the working precision."""
        if self.exact is not None:
            return self.exact
        lo, hi = self.bracket(current_bits())
        return arb(lo) + plus_minus(hi - lo)

    def __str__(self) -> str:
        return f"x ≈ {decimal_text(self.lo, 10)}" if self.exact is None else f"x = {self.exact}"


def find_zero(node: Node, lo: fmpq, hi: fmpq) -> Point | None:
    """A certain zero in [lo, hi] of a node that is analytic there, if one shows itself."""
    for factor in _vanishing_factors(node):
        if factor.ratio is not None and factor.ratio.degree == 1:
            root = -factor.ratio.top[0] / factor.ratio.top[1]
            if lo <= root <= hi:
                return Point(root, root, factor, tree.number(root))
            continue
        if point := _recognised(factor, lo, hi):
            return point
        if {sign_of(value_at(factor, lo)), sign_of(value_at(factor, hi))} == {-1, 1}:
            left, right = _narrowed(factor, lo, hi, _FIRST_BRACKET_BITS)
            return _recognised(factor, left, right) or Point(
                left, right, factor, _closed_form(factor, left, right)
            )
    return None


def _vanishing_factors(node: Node) -> Iterator[Node]:
    """Simpler nodes whose zeros are the zeros of this one."""
    if node.is_constant or node.op == "exp":
        return
    if node.ratio is not None:
        for factor in irreducible_factors(node.ratio.top):
            yield tree.rational(RationalFunction(factor))
    elif node.op == "mul":
        for arg in node.args:
            yield from _vanishing_factors(arg)
    elif node.op in ("power", "atan", "erf", "tanh"):
        yield from _vanishing_factors(node.args[0])
    else:
        yield node


def _recognised(node: Node, lo: fmpq, hi: fmpq) -> Point | None:
    """A zero that is a simple fraction, or a simple multiple of π."""
    for guess in (lo, hi, simplest_between(lo, hi)):
        if guess is not None and _is_zero_at(node, tree.number(guess)):
            return Point(guess, guess, node, tree.number(guess))
    if node.ratio is None:
        multiple = simplest_between(lower_end(lo / arb.pi()), upper_end(hi / arb.pi()), 2**20)
        if multiple and lo < (place := multiple * arb.pi()) < hi:
            form = tree.PI * tree.number(multiple)
            if _is_zero_at(node, form):
                return Point(lower_end(place), upper_end(place), tree.X - form, form)
    return None


def _closed_form(node: Node, lo: fmpq, hi: fmpq) -> Node | None:
    """The zero in [lo, hi] of a quadratic over ℚ, or of a line with any constants."""
    if node.ratio is not None and node.ratio.degree == 2:
        c, b, a = node.ratio.top.coeffs()
        middle = -b / (2 * a)
        if lo <= middle <= hi:
            return None
        reach = tree.power(tree.number(middle * middle - c / a), tree.HALF)
        return tree.number(middle) + (reach if middle < lo else -reach)
    line = _as_line(node)
    return None if line is None else -line[1] / line[0]


def _as_line(node: Node) -> tuple[Node, Node] | None:
    """The constants a and b, if the node is a·x + b."""
    if node.is_constant:
        return tree.ZERO, node
    if node.ratio is not None and node.ratio.is_polynomial and node.ratio.degree == 1:
        return tree.number(node.ratio.top[1]), tree.number(node.ratio.top[0])
    varying = [arg for arg in node.args if not arg.is_constant]
    if node.op != "add" and (node.op != "mul" or len(varying) > 1):
        return None
    lines = [line for line in map(_as_line, varying) if line is not None]
    if len(lines) < len(varying):
        return None
    constants = [arg for arg in node.args if arg.is_constant]
    if node.op == "add":
        return tree.add(*(a for a, _ in lines)), tree.add(*constants, *(b for _, b in lines))
    return tree.multiply(lines[0][0], *constants), tree.multiply(lines[0][1], *constants)


@lru_cache(maxsize=4096)
def _is_zero_at(node: Node, place: Node) -> bool:
    value = value_at(node, value_at(place, fmpq(0)))
    if sign_of(value) is not None or not arb(value).is_finite():
        return value == 0
    is_simple = place.number is None or place.number.q <= 2**40
    return is_simple and vanishes_exactly(node, place)


@lru_cache(maxsize=4096)
def _narrowed(node: Node, lo: fmpq, hi: fmpq, bits: int) -> tuple[fmpq, fmpq]:
    """A narrower bracket of a change of sign: secant steps where they work, else bisection."""

    def value(x: fmpq) -> arb:
        def certain() -> arb:
            result = arb(value_at(node, x))
            if not result.is_finite() or result.rel_accuracy_bits() < 16:
                raise ImpreciseError(f"a sign near x = {decimal_text(x, 10)} cannot be decided")
            return result

        return decide(certain, bits + 96, 8 * bits)

    if hi - lo <= power_of_two(-bits):
        return lo, hi
    at_lo, at_hi = value(lo), value(hi)
    while hi - lo > power_of_two(-bits):
        check_budget()
        with working_precision(bits + 96):
            size = binary_size(hi - lo)
            secant = (lo + (hi - lo) * at_lo / (at_lo - at_hi)).mid().fmpq()
        # Odd offsets keep the trial points off zeros at round numbers, whose sign is undecidable.
        reach = power_of_two(max(min(2 * size + 8, size - 4), -bits - 2)) * fmpq(1021, 1024)
        grid = reach / 1021 / 2**20
        secant, middle = ((x / grid).floor() * grid for x in (secant, lo + (hi - lo) * 33 / 67))
        for x in (secant - reach, secant + reach, middle):
            if lo < x < hi:
                if (at_x := value(x)).is_zero():
                    return x, x
                if (at_x > 0) == (at_lo > 0):
                    lo, at_lo = x, at_x
                else:
                    hi, at_hi = x, at_x
    return lo, hi
