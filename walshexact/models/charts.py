"""A piece of [0, 1] with its local variable u, and the models of expressions on it."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import reduce
from operator import add, mul
from typing import Any, TypeAlias

from flint import arb, arb_poly, fmpq, fmpq_poly

from walshexact.arithmetic.balls import Number, hull
from walshexact.arithmetic.budget import check_budget
from walshexact.arithmetic.precision import ImpreciseError
from walshexact.arithmetic.rational_function import RationalFunction
from walshexact.expressions import tree
from walshexact.expressions.tree import Node
from walshexact.expressions.values import NotRealError, not_real, value_at
from walshexact.models.analytic import ANALYTIC, Analytic
from walshexact.models.series import Blur, UnresolvedError

# A Taylor on a RegularChart and a Germ on a PointChart; the two share their methods.
Model: TypeAlias = Any


class UnknownSignError(UnresolvedError):
    """`node` is analytic on the piece, and may vanish where its sign matters."""

    def __init__(self, node: Node, *, is_switch: bool = False) -> None:
        self.node, self.is_switch = node, is_switch


class Chart(ABC):
    """The piece lies within [lo, hi], has u = `ends` at its two ends, and dx = scale·du.

    Where the sign of a branch's switch is unknown, a strict chart gives up and a lenient one
    encloses all the branches.
    """

    lo: fmpq
    hi: fmpq
    scale: fmpq
    ends: tuple[arb, arb]

    def __init__(self, *, strict: bool) -> None:
        self.strict = strict
        self.models: dict[Node, Model] = {}
        self.choices: dict[Node, Node] = {}

    @abstractmethod
    def local(self, x: Number) -> arb:
        """The u of a point x."""

    @abstractmethod
    def of_series(self, polynomial: arb_poly, blur: Blur = Blur.SHARP) -> Model:
        """A polynomial in u as a model."""

    @abstractmethod
    def in_local_variable(self, polynomial: fmpq_poly) -> arb_poly:
        """A polynomial in x as one in u."""

    @abstractmethod
    def of_callable(self, callback: Callable[[Any], Any]) -> Model:
        """An estimate of a Python callable."""

    @abstractmethod
    def apply(self, model: Model, function: Analytic) -> Model:
        """The function of a model, which for the logarithm must be positive."""

    @abstractmethod
    def power(self, model: Model, exponent: Number) -> Model:
        """The power of a positive model."""

    def constant(self, value: Number | int) -> Model:
        return self.of_series(arb_poly([value]))

    def model(self, node: Node) -> Model:
        if node not in self.models:
            check_budget()
            self.models[node] = self.sharpened(node, self._build(node))
        return self.models[node]

    def sharpened(self, node: Node, model: Model) -> Model:
        """The model, with what else is known of the node."""
        return model

    def _build(self, node: Node) -> Model:
        if node.callback is not None:
            return self.of_callable(node.callback)
        if node.is_constant:
            return self.constant(_constant_value(node))
        if node.ratio is not None:
            return self._ratio(node.ratio)
        if node.op == "branch":
            return self._branch(node)
        if node.op in ("add", "mul"):
            return reduce(add if node.op == "add" else mul, [self.model(a) for a in node.args])
        argument, inner = node.args[0], self.model(node.args[0])
        if node.op == "power":
            return self._power(argument, inner, _constant_value(node.args[1]))
        if node.op == "log" and _certain_sign(argument, inner) <= 0:
            raise not_real("log")
        return self.apply(inner, ANALYTIC[node.op])

    def _ratio(self, ratio: RationalFunction) -> Model:
        result = self.of_series(self.in_local_variable(ratio.top))
        if not ratio.is_polynomial:
            content, factors = ratio.bottom.factor_squarefree()
            result = result.scaled(1 / content)
            for factor, multiplicity in factors:
                node = tree.rational(RationalFunction(factor))
                result *= self._power(node, self.model(node), fmpq(-multiplicity))
        return result

    def _power(self, node: Node, base: Model, exponent: Number) -> Model:
        if isinstance(exponent, fmpq) and exponent.q == 1:
            if exponent < 0:
                if (sign := _certain_sign(node, base)) == 0:
                    raise not_real("inverse")
                base = self.power(base.scaled(sign), fmpq(-1)).scaled(sign)
            result = self.constant(1) if exponent == 0 else base
            for bit in f"{abs(int(exponent.p)):b}"[1:]:
                result = result * result * base if bit == "1" else result * result
            return result
        sign = _certain_sign(node, base)
        if sign > 0:
            return self.power(base, exponent)
        if sign == 0 and exponent > 0:
            return base
        if isinstance(exponent, arb) and exponent.contains_integer():
            raise ImpreciseError("an exponent cannot be told from a whole number")
        raise not_real("power" if sign else "inverse")

    def _branch(self, node: Node) -> Model:
        switch = self.model(node.args[0])
        sign = switch.sign()
        if sign is not None:
            self.choices[node] = node.args[2 + sign]
            return self.model(self.choices[node])
        unknown = UnknownSignError(node.args[0], is_switch=True)
        if self.strict and not switch.is_noise():
            raise unknown
        try:
            negative, zero, positive = (self.model(option) for option in node.args[1:])
        except NotRealError:
            raise unknown from None
        # One branch plus a share of the way to each other one: narrow wherever they agree.
        ways = [other + zero.scaled(-1) for other in (negative, positive) if other is not zero]
        blur = Blur.NEGLIGIBLE if all(way.is_noise() for way in ways) else Blur.ROUGH
        share = self.of_series(arb_poly([hull([fmpq(0), fmpq(1)])]), blur)
        return reduce(add, [way * share for way in ways], zero + self.of_series(arb_poly(), blur))


def _certain_sign(node: Node, model: Model) -> int:
    sign: int | None = model.sign()
    if sign is None:
        raise UnknownSignError(node)
    return sign


def _constant_value(node: Node) -> Number:
    value = value_at(node, fmpq(0))
    if not arb(value).is_finite():
        raise ImpreciseError("a constant cannot be shown to be a finite real number")
    return value
