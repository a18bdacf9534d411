"""The piece on one side of a singular point."""

from collections.abc import Callable
from typing import Any

from flint import arb, arb_poly, fmpq, fmpq_poly

from walshexact.arithmetic.balls import Number, binary_size, hull
from walshexact.arithmetic.precision import current_bits
from walshexact.expressions.symbolic import vanishes_exactly
from walshexact.expressions.tree import Node
from walshexact.models import germ_functions, series
from walshexact.models.analytic import Analytic
from walshexact.models.charts import Chart
from walshexact.models.germ import Germ
from walshexact.models.points import Point
from walshexact.models.sampling import interpolant
from walshexact.models.series import Blur
from walshexact.models.terms import Term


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

    def apply(self, model: Germ, function: Analytic) -> Germ:
        if function.name == "log":
            return germ_functions.log(model)
        return germ_functions.apply(model, function)

    def power(self, model: Germ, exponent: Number) -> Germ:
        return germ_functions.power(model, exponent)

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
