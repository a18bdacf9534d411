"""The piece on one side of a singular point, in the exact distance from that point."""

from collections.abc import Callable

from flint import arb, arb_poly, fmpq, fmpq_poly

from walshexact.arithmetic.balls import Number, accuracy, hull, power_of_two
from walshexact.arithmetic.precision import current_bits
from walshexact.expressions.tree import ZERO, Callback, Node
from walshexact.identities import constants
from walshexact.models import blowup, germ_functions, series
from walshexact.models.analytic import ANALYTIC
from walshexact.models.blowup import Behaviour, Blowup
from walshexact.models.charts import Chart, Walk
from walshexact.models.expansion import expander
from walshexact.models.exponents import ball_of
from walshexact.models.germ import Germ
from walshexact.models.germ_terms import LOGARITHM, POLE, Growth, Term, monomial
from walshexact.models.interpolation import interpolant
from walshexact.models.model import UnresolvedError
from walshexact.models.places import Place, bracket, narrowness, value_of

_BEARABLE_LOSS = 24


class PointChart(Chart[Germ]):
    """From a point to the fraction `edge`, on the side `direction`: 0 < u ≤ 1 reaches that far.

    The radius is a power of two, at most 1/4. At a barrier, integrals need not converge.
    """

    def __init__(
        self,
        point: Place,
        direction: int,
        radius: fmpq,
        *,
        strict: bool = False,
        is_barrier: bool = False,
    ) -> None:
        self.origin, self.scale, self.is_barrier = point, direction * radius, is_barrier
        self.edge = self.inside(0)
        self.start, self.end = (point, self.edge)[::direction]
        self.walk = _PointWalk(self, strict=strict)

    def inside(self, halvings: int) -> fmpq:
        """A short fraction whose u lies between 3/4 and 1 of 2^−halvings."""
        reach = self.scale * power_of_two(-halvings)
        if isinstance(self.origin, fmpq):
            return self.origin + reach
        near, grid = bracket(self.origin, narrowness(reach) + 16).lo, abs(reach) / 16
        return ((near + reach * 7 / 8) / grid).floor() * grid

    def constant(self, value: Number) -> Germ:
        return self.walk.of_constant(value)

    def model(self, node: Node) -> Germ:
        return _enclosing(self.walk.value(node))

    def exponential(self, integral: Germ, p: Node, sign: int) -> Germ:
        return _enclosing(self.exponential_behaviour(integral, p, sign))

    def exponential_behaviour(self, integral: Germ, p: Node, sign: int) -> Behaviour:
        # ∫ (r/t)·dx = −r·L to the right of the point, and r·L to the left.
        factor = -sign if self.scale > 0 else sign
        return self.walk.exp(integral.scaled(sign), lambda: self.walk.exact(p, POLE) * factor)

    def forget(self) -> None:
        self.walk = _PointWalk(self, strict=self.walk.strict)


def _enclosing(behaviour: Behaviour) -> Germ:
    if isinstance(behaviour, Blowup):
        raise UnresolvedError
    return behaviour


class _PointWalk(Walk[Behaviour]):
    def __init__(self, chart: PointChart, *, strict: bool) -> None:
        super().__init__(strict=strict)
        self._point, self._scale, self._edge = chart.origin, chart.scale, chart.edge
        self._expander = expander(chart.origin, 1 if chart.scale > 0 else -1)
        self._zero = Germ((), -arb(abs(chart.scale)).log())

    def inner_point(self) -> fmpq:
        return self._edge - self._scale * fmpq(1009, 9973)

    def of_constant(self, value: Number) -> Germ:
        return self._zero.sibling([monomial(value)])

    def of_polynomial(self, polynomial: fmpq_poly) -> Germ:
        shifted = series.shifted(polynomial, value_of(self._point), self._scale)
        return self._zero.sibling([Term(fmpq(0), fmpq(0), shifted)])

    def of_callable(self, callback: Callback) -> Germ:
        start = bracket(self._point, current_bits() + narrowness(self._scale)).lo
        polynomial, rough = interpolant(callback, start + self._scale / 2, self._scale / 2)
        term = Term(fmpq(0), fmpq(0), polynomial(arb_poly([-1, 2])))
        return self._zero.sibling([term], fmpq(0), rough=rough)

    def of_share(self, *, rough: bool) -> Germ:
        return self._zero.sibling([monomial(hull([fmpq(0), fmpq(1)]))], fmpq(0), rough=rough)

    def add(self, a: Behaviour, b: Behaviour) -> Behaviour:
        return blowup.add(a, b)

    def multiply(self, a: Behaviour, b: Behaviour) -> Behaviour:
        return blowup.multiply(a, b)

    def power(self, positive: Behaviour, exponent: Node) -> Behaviour:
        exponents = self._expander.exponents
        return blowup.power(positive, exponents.of(exponent), exponents)

    def apply(self, name: str, argument: Node) -> Behaviour:
        f = self.value(argument)
        if isinstance(f, Blowup) and name not in ("exp", "log"):
            return blowup.bounded_function(f, name)
        germ = _enclosing(f)
        if name == "exp":
            return self.exp(germ, lambda: self.exact(argument, LOGARITHM))
        if name == "log":
            return germ_functions.log(germ)
        if germ.is_bounded:
            return germ_functions.of_bounded(germ, ANALYTIC[name])
        return germ_functions.of_unbounded(germ, name, self._expander.exponents)

    def exp(self, germ: Germ, rate: Callable[[], Node]) -> Behaviour:
        """exp(f). `rate` gives the exact limit of f/L, if f grows like L."""
        if germ.is_bounded:
            return germ_functions.of_bounded(germ, ANALYTIC["exp"])
        if germ.lead.growth > LOGARITHM:
            return blowup.exp_of_steep(germ)
        if germ.lead.growth != LOGARITHM or not germ.steady > 0:
            raise UnresolvedError
        if not (rest := germ.with_leading(fmpq(0))).is_bounded:
            raise UnresolvedError
        # exp(c·L) = u^−c·exp(c·L₀)
        exponent = self._expander.exponents.of(rate())
        factor = (ball_of(exponent) * germ.least_log).exp()
        result = germ_functions.of_bounded(rest, ANALYTIC["exp"])
        return result.shifted(-exponent, fmpq(0)).scaled(factor)

    def exact(self, node: Node, growth: Growth) -> Node:
        """The exact coefficient of t^order·L^logs in the node."""
        self.value(node)
        return self._exact(node, growth)

    def _exact(self, node: Node, growth: Growth) -> Node:
        plain = self.resolved(node)
        if plain is None or (coefficient := self._expander.coefficient(plain, growth)) is None:
            raise UnresolvedError
        return coefficient

    def visible_sign(self, node: Node) -> int | None:
        return self.value(node).sign()

    def typical(self, value: Behaviour) -> arb:
        return value.at(arb(0)) if isinstance(value, Germ) else arb.nan()

    def is_noise(self, value: Behaviour) -> bool:
        return isinstance(value, Germ) and value.is_noise()

    def built(self, node: Node) -> Behaviour:
        f = super().built(node)
        if isinstance(f, Blowup) or node.is_constant or not _has_doubtful_lead(f):
            return f
        if self.is_identically_zero(node, f):
            return self._zero
        # A steady leading coefficient is a limit, and so is the expansion's: they are equal.
        while _has_doubtful_lead(f):
            try:
                coefficient = self._exact(node, f.lead.growth)
            except UnresolvedError:
                break
            radius = arb(abs(self._scale))
            f = f.with_leading(constants.accurate(coefficient) * radius ** ball_of(f.lead.order))
            if coefficient is not ZERO:
                break
        return f


def _has_doubtful_lead(germ: Germ) -> bool:
    if not germ.terms or not germ.lead.order < germ.steady:
        return False
    return accuracy(germ.lead.polynomial[0]) < max(current_bits() - _BEARABLE_LOSS, 1)
