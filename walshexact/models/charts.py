"""A piece of [0, 1] with its local variable u, and the models of expressions on it."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import reduce
from operator import add, mul
from typing import Any, TypeAlias

from flint import arb, arb_poly, fmpq, fmpq_poly

from walshexact.arithmetic.balls import Number, binary_size, hull
from walshexact.arithmetic.budget import check_budget
from walshexact.arithmetic.precision import ImpreciseError, current_bits
from walshexact.arithmetic.rational_function import RationalFunction
from walshexact.expressions import tree
from walshexact.expressions.symbolic import vanishes_exactly
from walshexact.expressions.tree import Node
from walshexact.expressions.values import NotRealError, not_real, value_at
from walshexact.models import series
from walshexact.models.analytic import ANALYTIC
from walshexact.models.germ import Germ
from walshexact.models.points import Point
from walshexact.models.sampling import interpolant
from walshexact.models.series import Blur, UnresolvedError
from walshexact.models.taylor import Taylor
from walshexact.models.terms import Term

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
        if node.op != "log":
            return inner.apply(ANALYTIC[node.op])
        if _certain_sign(argument, inner) <= 0:
            raise not_real("log")
        return inner.log()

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
        whole = int(exponent.p) if isinstance(exponent, fmpq) and exponent.q == 1 else None
        if whole is not None and whole >= 0:
            result = self.constant(1)
            for bit in f"{whole:b}":
                result = result * result * base if bit == "1" else result * result
            return result
        sign = _certain_sign(node, base)
        if sign > 0:
            return base.power(exponent)
        if sign < 0 and whole is not None:
            return base.scaled(-1).power(exponent).scaled(-1 if whole % 2 else 1)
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
            values = hull(self.model(option).range() for option in node.args[1:])
        except NotRealError:
            raise unknown from None
        if not values.is_finite():
            raise unknown
        return self.of_series(arb_poly([values]), Blur.ROUGH)


class RegularChart(Chart):
    """[lo, hi] as u ∈ [−1, 1]."""

    def __init__(self, lo: fmpq, hi: fmpq, *, strict: bool = False) -> None:
        super().__init__(strict=strict)
        self.lo, self.hi, self.ends = lo, hi, (arb(-1), arb(1))
        self.centre, self.scale = (lo + hi) / 2, (hi - lo) / 2

    def local(self, x: Number) -> arb:
        return arb((x - self.centre) / self.scale)

    def of_series(self, polynomial: arb_poly, blur: Blur = Blur.SHARP) -> Taylor:
        return Taylor(series.shortened(polynomial), blur)

    def in_local_variable(self, polynomial: fmpq_poly) -> arb_poly:
        return arb_poly(polynomial(fmpq_poly([self.centre, self.scale])))

    def of_callable(self, callback: Callable[[Any], Any]) -> Taylor:
        return self.of_series(*interpolant(callback, self.centre, self.scale))


class PointChart(Chart):
    """From a point to `edge`, on the side `direction`. The radius is a power of two, ≤ 1/4."""

    def __init__(self, point: Point, direction: int, radius: fmpq, *, strict: bool = False) -> None:
        super().__init__(strict=strict)
        self.point, self.position, self.scale = point, point.value(), direction * radius
        self.zero = Germ((), -arb(radius).log())
        self.analytic: set[Node] = set()
        lo, hi = point.bracket(current_bits() - binary_size(radius))
        if point.exact is None:
            # The edge must not move with the precision, or neighbouring pieces would not meet.
            near = point.bracket(16 - binary_size(radius))[0]
            self.edge = ((near + self.scale * 7 / 8) * 16 / radius).floor() * radius / 16
            at_edge = hull([(self.edge - lo) / self.scale, (self.edge - hi) / self.scale])
        else:
            self.edge, at_edge = lo + self.scale, arb(1)
        self.lo, self.hi = (lo, self.edge) if direction > 0 else (self.edge, hi)
        self.ends = (arb(0), at_edge) if direction > 0 else (at_edge, arb(0))

    def local(self, x: Number) -> arb:
        return arb((x - self.position) / self.scale)

    def of_series(self, polynomial: arb_poly, blur: Blur = Blur.SHARP) -> Germ:
        return self.zero.made_of([Term(fmpq(0), fmpq(0), polynomial)], blur)

    def in_local_variable(self, polynomial: fmpq_poly) -> arb_poly:
        if isinstance(self.position, fmpq):
            return arb_poly(polynomial(fmpq_poly([self.position, self.scale])))
        result = arb_poly(polynomial)(arb_poly([self.position, self.scale]))
        if (minimal := self.point.zero_of.ratio) is not None:
            order = 0
            while not polynomial.is_zero() and (polynomial % minimal.top).is_zero():
                polynomial //= minimal.top
                result[order], order = 0, order + 1
        return result

    def of_callable(self, callback: Callable[[Any], Any]) -> Germ:
        start = self.lo if self.scale > 0 else self.hi
        polynomial, blur = interpolant(callback, start + self.scale / 2, self.scale / 2)
        return self.of_series(polynomial(arb_poly([-1, 2])), blur)

    def sharpened(self, node: Node, model: Germ) -> Germ:
        """Drop the leading coefficients that are balls round zero and known to be zero."""
        if not self._is_analytic(node, model):
            return model
        self.analytic.add(node)
        while model.terms and not model.final_sign() and self._vanishes(node, model.terms[0].order):
            order, logs, polynomial = model.terms[0]
            model = model.made_of([Term(order + 1, logs, polynomial.right_shift(1))])
        return model

    def _is_analytic(self, node: Node, model: Germ) -> bool:
        """Whether the node continues analytically through the point, with true coefficients."""
        if model.blur != Blur.SHARP or not model.is_polynomial:
            return False
        if node.is_constant or node.ratio is not None:
            return True
        if node.op == "branch":
            return self.choices[node] in self.analytic
        if node.op in ("power", "log"):
            exponent = node.args[-1].number
            is_product = exponent is not None and exponent.q == 1 and exponent >= 0
            base = self.models[node.args[0]]
            return node.args[0] in self.analytic and (is_product or not base.at(arb(0)).contains(0))
        return self.analytic.issuperset(node.args)

    def _vanishes(self, node: Node, order: fmpq) -> bool:
        if order == 0 and node is self.point.zero_of:
            return True
        form = self.point.form
        if form is None or order >= series.LEAST_ORDER:
            return False
        return vanishes_exactly(node, form, int(order.p), self.choices)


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
