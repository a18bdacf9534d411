"""A piece without a singular point."""

from functools import reduce
from operator import add, mul

from flint import arb, arb_poly, fmpq, fmpq_poly

from walshexact.arithmetic.balls import Number, accuracy, hull
from walshexact.arithmetic.precision import ImpreciseError, current_bits, working_precision
from walshexact.exceptions import LimitError
from walshexact.expressions import tree
from walshexact.expressions.tree import Callback, Node
from walshexact.identities import constants
from walshexact.models import dominance, series
from walshexact.models.analytic import ANALYTIC, positive_power
from walshexact.models.charts import Chart, UnknownSignError, Walk, factored
from walshexact.models.extent import Extent
from walshexact.models.interpolation import interpolant
from walshexact.models.model import UnresolvedError
from walshexact.models.places import narrowness
from walshexact.models.taylor import Taylor

# A sum may lose this many bits before it is computed again with more.
_BEARABLE_LOSS = 16
# The highest order of a zero beside which a sum keeps its digits.
_HIGHEST_ORDER = 8


class RegularChart(Chart[Taylor]):
    """[lo, hi] as u ∈ [−1, 1]."""

    def __init__(self, lo: fmpq, hi: fmpq, *, strict: bool = False) -> None:
        self.start, self.end = self.lo, self.hi = lo, hi
        self.origin, self.scale = (lo + hi) / 2, (hi - lo) / 2
        self.walk = _RegularWalk(lo, hi, strict=strict)

    def constant(self, value: Number) -> Taylor:
        return self.walk.of_constant(value)

    def model(self, node: Node) -> Taylor:
        return self.walk.value(node)

    def exponential(self, integral: Taylor, p: Node, sign: int) -> Taylor:
        return integral.scaled(sign).composed(ANALYTIC["exp"])

    def forget(self) -> None:
        self.walk = _RegularWalk(self.lo, self.hi, strict=self.walk.strict)


class _RegularWalk(Walk[Taylor]):
    def __init__(self, lo: fmpq, hi: fmpq, *, strict: bool, may_refine: bool = True) -> None:
        super().__init__(strict=strict)
        self.lo, self.hi = lo, hi
        self._narrowness = narrowness(hi - lo) if may_refine else 0
        self._extents: dict[Node, Extent] = {}
        self._rewritten: set[Node] = set()
        self._finer: dict[int, _RegularWalk] = {}

    def inner_point(self) -> fmpq:
        return self.lo + (self.hi - self.lo) * fmpq(4099, 9973)

    def of_constant(self, value: Number) -> Taylor:
        return Taylor(arb_poly([value]))

    def of_polynomial(self, polynomial: fmpq_poly) -> Taylor:
        shifted = series.shifted(polynomial, (self.lo + self.hi) / 2, (self.hi - self.lo) / 2)
        return Taylor(series.shortened(shifted))

    def of_callable(self, callback: Callback) -> Taylor:
        polynomial, rough = interpolant(callback, (self.lo + self.hi) / 2, (self.hi - self.lo) / 2)
        return Taylor(series.shortened(polynomial), rough)

    def of_share(self, *, rough: bool) -> Taylor:
        return Taylor(arb_poly([hull([fmpq(0), fmpq(1)])]), rough)

    def add(self, a: Taylor, b: Taylor) -> Taylor:
        return a + b

    def multiply(self, a: Taylor, b: Taylor) -> Taylor:
        return a * b

    def power(self, positive: Taylor, exponent: Node) -> Taylor:
        return positive.composed(positive_power(constants.accurate(exponent)))

    def apply(self, name: str, argument: Node) -> Taylor:
        return self.value(argument).composed(ANALYTIC[name])

    def visible_sign(self, node: Node) -> int | None:
        sign = self.value(node).sign()
        return self._extent(node).sign() if sign is None else sign

    def typical(self, value: Taylor) -> arb:
        return value.polynomial[0]

    def is_noise(self, value: Taylor) -> bool:
        return value.is_noise()

    def built(self, node: Node) -> Taylor:
        try:
            model = super().built(node)
        except UnresolvedError as error:
            if self.strict and isinstance(error, UnknownSignError):
                raise
            model = self._flat(node, error)
        if model.rough and node.op in ("power", "log") and node not in self._rewritten:
            return self._by_dominance(node, model)
        may_cancel = node.op in ("add", "sin", "cos", "log")
        if may_cancel and self._narrowness > _BEARABLE_LOSS and not node.is_constant:
            return self._with_its_digits(node, model)
        return model

    def _by_dominance(self, node: Node, model: Taylor) -> Taylor:
        """The narrower of this model and that of another form of the node."""
        if self.strict:
            return model
        try:
            form = dominance.rewritten(node, lambda g: self.value(g).polynomial[0].mid())
            if form is node:
                return model
            self._rewritten.update(tree.parts(form))
            other = self.value(form)
        except (UnresolvedError, ImpreciseError, LimitError):
            return model
        return other if not other.rough or other.uncertainty() < model.uncertainty() else model

    def _flat(self, node: Node, error: UnresolvedError) -> Taylor:
        """The extent as a model, where the node has no series although its parts have."""
        parts = [f for f, _ in factored(node) or ()] if node.ratio else node.args[:1]
        has_parts = node.op in ("rational", "power", *ANALYTIC) and self.known.keys() >= {*parts}
        if not has_parts or not (extent := self._from_parts(node)).is_finite:
            raise error
        if isinstance(error, UnknownSignError):
            self.kinked.add(node)
        return Taylor(arb_poly([extent.ball()]), rough=True)

    def _extent(self, node: Node) -> Extent:
        if node not in self._extents:
            own = Extent.of_series(self.value(node).polynomial)
            self._extents[node] = own.within(self._from_parts(node))
        return self._extents[node]

    def _from_parts(self, node: Node) -> Extent:
        if node in self.choices:
            return self._extent(self.choices[node])
        if node.is_constant or node.op in ("branch", "floor", "sampled"):
            return Extent.spanning(arb.nan())
        if node.ratio is not None:
            if (factors := factored(node)) is not None:
                return reduce(mul, [self._extent(f).whole_power(k) for f, k in factors])
            return Extent.of_quadratic(node.ratio.top, self.lo, self.hi)
        if node.op in ("add", "mul"):
            return reduce(add if node.op == "add" else mul, map(self._extent, node.args))
        inner = self._extent(node.args[0])
        if node.op != "power":
            return inner.image(node.op)
        exponent = constants.accurate(constants.recognised(node.args[1]))
        if isinstance(exponent, fmpq) and exponent.q == 1:
            return inner.whole_power(int(exponent.p))
        return inner.power(exponent)

    def _with_its_digits(self, node: Node, model: Taylor) -> Taylor:
        """At the distance 2^−k from a zero of order m, a sum loses m·k bits: give it those."""
        bits, order = current_bits(), 1
        while order <= _HIGHEST_ORDER and _has_lost_digits(model, bits):
            if order == 2 and self.is_identically_zero(node, model):
                return self.of_constant(fmpq(0))
            if order not in self._finer:
                finer = _RegularWalk(self.lo, self.hi, strict=False, may_refine=False)
                self._finer[order] = finer
            with working_precision(bits + order * self._narrowness + _BEARABLE_LOSS):
                try:
                    precise = self._finer[order].value(node)
                except (UnresolvedError, ImpreciseError):
                    precise = model
            if precise.rough:
                break
            model, order = Taylor(series.shortened(precise.polynomial)), 2 * order
        return model


def _has_lost_digits(model: Taylor, bits: int) -> bool:
    if model.rough or accuracy(model.polynomial[0]) >= bits - _BEARABLE_LOSS:
        return False
    allowance = series.magnitude(model.polynomial) * arb(2) ** (_BEARABLE_LOSS - bits)
    return model.uncertainty() > allowance
