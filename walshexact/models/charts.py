"""A piece of the line with its local variable u, and the walk that models an expression on it."""

from abc import ABC, abstractmethod
from functools import lru_cache, reduce
from typing import Generic, TypeVar

from flint import arb, fmpq, fmpq_poly

from walshexact.arithmetic.balls import Number, binary_size, nearest_whole
from walshexact.arithmetic.budget import check_budget
from walshexact.arithmetic.precision import ImpreciseError, current_bits
from walshexact.arithmetic.rational_function import RationalFunction
from walshexact.exceptions import LimitError
from walshexact.expressions import tree
from walshexact.expressions.tree import ZERO, Callback, Node
from walshexact.expressions.values import NotRealError, not_real
from walshexact.identities import constants
from walshexact.models.model import Model, UnresolvedError
from walshexact.models.places import Place, offset

M = TypeVar("M", bound=Model)
# What the walk knows of a part of an expression: a model, or something weaker.
V = TypeVar("V")

_HIGHEST_EXPANDED_MULTIPLICITY = 4


class UnknownSignError(UnresolvedError):
    """`node` may vanish on the piece where its sign matters.

    If `is_mild`, as for a switch or under a root, the function is bounded even so.
    """

    def __init__(self, node: Node, *, is_mild: bool) -> None:
        self.node, self.is_mild = node, is_mild


class Chart(ABC, Generic[M]):
    """The piece from `start` to `end`, on which x = origin + scale·u."""

    start: Place
    end: Place
    origin: Place
    scale: fmpq

    def local(self, x: Place) -> arb:
        """The u of a point x."""
        return arb(offset(x, self.origin) / self.scale)

    @abstractmethod
    def constant(self, value: Number) -> M: ...

    @abstractmethod
    def model(self, node: Node) -> M:
        """The model of an expression; UnresolvedError if the piece is too wide for one."""

    @abstractmethod
    def exponential(self, integral: M, p: Node, sign: int) -> M:
        """exp(sign·integral), where that is `model(p).integral(scale)`."""

    @abstractmethod
    def forget(self) -> None:
        """Free the models of the parts of expressions."""


class Walk(ABC, Generic[V]):
    """Builds what is known of each part of an expression on one piece, and decides its branches.

    Where a mild sign is unknown, a strict walk gives up, and a lenient one encloses both cases.
    """

    def __init__(self, *, strict: bool) -> None:
        self.strict = strict
        self.known: dict[Node, V] = {}
        # The option that each branch takes, and ZERO for each part that is identically 0.
        self.choices: dict[Node, Node] = {}
        # The parts that were enclosed without being shown analytic.
        self.kinked: set[Node] = set()
        self._resolved: dict[Node, Node | None] = {}

    @abstractmethod
    def inner_point(self) -> fmpq:
        """A point inside the piece at which nothing special is likely to happen."""

    @abstractmethod
    def of_constant(self, value: Number) -> V: ...

    @abstractmethod
    def of_polynomial(self, polynomial: fmpq_poly) -> V: ...

    @abstractmethod
    def of_callable(self, callback: Callback) -> V:
        """An estimate, which encloses nothing."""

    @abstractmethod
    def of_share(self, *, rough: bool) -> V:
        """A function of which it is only known that it lies between 0 and 1."""

    @abstractmethod
    def add(self, a: V, b: V) -> V: ...

    @abstractmethod
    def multiply(self, a: V, b: V) -> V: ...

    @abstractmethod
    def power(self, positive: V, exponent: Node) -> V: ...

    @abstractmethod
    def apply(self, name: str, argument: Node) -> V:
        """The function of the argument, which for the logarithm is positive."""

    @abstractmethod
    def visible_sign(self, node: Node) -> int | None:
        """The sign on the whole piece, if the enclosure shows it."""

    @abstractmethod
    def typical(self, value: V) -> arb:
        """A value that the function takes on the piece or tends to; NaN if it has none."""

    @abstractmethod
    def is_noise(self, value: V) -> bool: ...

    def value(self, node: Node) -> V:
        if node not in self.known:
            check_budget()
            self.known[node] = self.built(node)
        return self.known[node]

    def built(self, node: Node) -> V:
        if node.callback is not None:
            self.kinked.add(node)
            return self.of_callable(node.callback)
        if node.is_constant:
            return self.of_constant(constants.accurate(node))
        if node.ratio is not None:
            if (factors := factored(node)) is None:
                return self.of_polynomial(node.ratio.top)
            return reduce(self.multiply, [self._power(f, tree.number(k)) for f, k in factors])
        if node.op == "branch":
            return self._branch(node)
        if node.op == "floor":
            return self._floor(node)
        if node.op in ("add", "mul"):
            combine = self.add if node.op == "add" else self.multiply
            return reduce(combine, [self.value(arg) for arg in node.args])
        if node.op == "power":
            return self._power(node.args[0], constants.recognised(node.args[1]))
        if node.op == "log" and self._certain_sign(node.args[0], is_mild=False) <= 0:
            raise not_real("log")
        return self.apply(node.op, node.args[0])

    def sign(self, node: Node) -> int | None:
        """The sign on the whole piece, if it is certain."""
        sign = self.visible_sign(node)
        if sign is None and self.is_identically_zero(node, self.value(node)):
            self.known[node], sign = self.of_constant(fmpq(0)), 0
        return sign

    def is_identically_zero(self, node: Node, value: V) -> bool:
        """An analytic function that is 0 round one point is 0 on the whole piece."""
        if not self.is_noise(value) or (plain := self.resolved(node)) is None:
            return False
        if not constants.vanishes_around(plain, self.inner_point()):
            return False
        self.choices[node] = ZERO
        self._resolved.clear()
        return True

    def resolved(self, node: Node) -> Node | None:
        """A built part as an expression without branches, if it is analytic inside the piece."""
        if node not in self._resolved:
            try:
                self._resolved[node] = self._without_branches(node)
            except LimitError:
                self._resolved[node] = None
        return self._resolved[node]

    def _without_branches(self, node: Node) -> Node | None:
        if node in self.kinked:
            return None
        if node in self.choices:
            return self.resolved(self.choices[node])
        if node.is_constant:
            plain = constants.simplified(node)
            return None if {"branch", "floor"} & {part.op for part in tree.parts(plain)} else plain
        args = [arg for arg in map(self.resolved, node.args) if arg is not None]
        return tree.rebuilt(node, args) if len(args) == len(node.args) else None

    def _certain_sign(self, node: Node, *, is_mild: bool) -> int:
        if (sign := self.sign(node)) is not None:
            return sign
        if self.is_noise(self.value(node)):
            raise hidden_by_rounding()
        raise UnknownSignError(node, is_mild=is_mild)

    def _power(self, base: Node, exponent: Node) -> V:
        whole = exponent.number
        if whole is not None and whole.q == 1:
            factor = self.value(base) if whole >= 0 else self._inverse(base)
            result = self.of_constant(fmpq(1)) if whole == 0 else factor
            for bit in f"{abs(int(whole.p)):b}"[1:]:
                result = self.multiply(result, result)
                result = self.multiply(result, factor) if bit == "1" else result
            return result
        size = arb(constants.accurate(exponent))
        sign = self._certain_sign(base, is_mild=size > 0)
        if sign > 0:
            return self.power(self.value(base), exponent)
        if sign == 0 and size > 0:
            return self.value(base)
        if whole is None and size.contains_integer():
            raise ImpreciseError("an exponent cannot be told from a whole number")
        raise not_real("power" if sign else "inverse")

    def _inverse(self, node: Node) -> V:
        if (sign := self._certain_sign(node, is_mild=False)) == 0:
            raise not_real("inverse")
        if sign > 0:
            return self.power(self.value(node), tree.number(-1))
        return self._negative(self.power(self._negative(self.value(node)), tree.number(-1)))

    def _negative(self, value: V) -> V:
        return self.multiply(value, self.of_constant(fmpq(-1)))

    def _floor(self, node: Node) -> V:
        argument = node.args[0]
        try:
            whole = self._whole_part(argument)
        except UnresolvedError:
            if self.strict or argument not in self.known:
                raise
            self.kinked.add(node)
            return self.add(self.value(argument), self._negative(self.of_share(rough=True)))
        self.choices[node] = tree.number(whole)
        return self.of_constant(whole)

    def _whole_part(self, node: Node) -> fmpq:
        """The k with k ≤ f < k + 1 on the whole piece."""
        if not (typical := self.typical(self.value(node))).is_finite():
            raise UnresolvedError
        if binary_size(typical) > current_bits() - 8:
            raise hidden_by_rounding()
        nearest = nearest_whole(typical)
        side = self._certain_sign(node - tree.number(nearest), is_mild=True)
        if side and self._certain_sign(node - tree.number(nearest + side), is_mild=True) != -side:
            raise UnresolvedError
        return nearest if side >= 0 else nearest - 1

    def _branch(self, node: Node) -> V:
        switch = node.args[0]
        if (sign := self.sign(switch)) is not None:
            self.choices[node] = node.args[2 + sign]
            return self.value(self.choices[node])
        is_noise = self.is_noise(self.value(switch))
        unknown = hidden_by_rounding() if is_noise else UnknownSignError(switch, is_mild=True)
        if self.strict and not is_noise:
            raise unknown
        try:
            negative, zero, positive = (self.value(option) for option in node.args[1:])
        except NotRealError:
            raise unknown from None
        # One branch plus a share of the way to each other one: narrow wherever they agree.
        ways = [self.add(v, self._negative(zero)) for v in (negative, positive) if v is not zero]
        agree = all(map(self.is_noise, ways))
        if is_noise and not agree:
            raise unknown
        self.kinked.add(node)
        share = self.of_share(rough=not agree)
        return reduce(self.add, [self.multiply(way, share) for way in ways], zero)


def hidden_by_rounding() -> ImpreciseError:
    return ImpreciseError(
        "a divisor, a switch or the argument of a root or logarithm cannot be told from zero"
    )


@lru_cache(maxsize=2**10)
def factored(node: Node) -> tuple[tuple[Node, int], ...] | None:
    """A rational function as powers of polynomials; None for a polynomial that is best whole."""
    assert node.ratio is not None
    top, bottom = node.ratio.top, node.ratio.bottom
    if node.ratio.is_polynomial and top.degree() <= _HIGHEST_EXPANDED_MULTIPLICITY:
        return None
    content, above = top.factor_squarefree()
    if all(multiplicity <= _HIGHEST_EXPANDED_MULTIPLICITY for _, multiplicity in above):
        if node.ratio.is_polynomial:
            return None
        content, above = fmpq(1), [(top, 1)]
    scale, below = bottom.factor_squarefree()
    factors = [(fmpq_poly([content / scale]), 1), *above, *((f, -k) for f, k in below)]
    return tuple((tree.rational(RationalFunction(f)), k) for f, k in factors)
