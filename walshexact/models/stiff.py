"""One equation on a piece where |p| is huge, at a cost that does not grow with it.

Let g be any polynomial, and r = g′ + p·g − q. The solution that equals g at the end from which it
decays differs from g by z with z′ + p·z = −r, so |z| ≤ sup |r|/min |p| on the whole piece.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from flint import arb, arb_mat, arb_poly

from walshexact.arithmetic.balls import plus_minus
from walshexact.arithmetic.budget import check_budget
from walshexact.arithmetic.precision import ImpreciseError, current_bits
from walshexact.expressions.tree import Node
from walshexact.models import series
from walshexact.models.analytic import positive_power
from walshexact.models.extent import Extent
from walshexact.models.local import require_accurate
from walshexact.models.model import UnresolvedError
from walshexact.models.regular_chart import RegularChart
from walshexact.models.taylor import Taylor


@dataclass(frozen=True)
class StiffSolution:
    """Every solution is slow + C·exp(−exponent), where `slow` encloses one of them.

    `slowest` is a lower bound of |p|, in units of the chart.
    """

    chart: RegularChart
    exponent: Taylor
    slow: Taylor
    doubt: arb
    size: arb
    slowest: arb

    def matrix(self, u: arb) -> arb_mat:
        return arb_mat([[(-self.exponent.at(u)).exp(), self.slow.at(u)], [0, 1]])

    def values(self, constants: Sequence[arb], u: arb) -> list[arb]:
        return [self.slow.at(u) + constants[0] * (-self.exponent.at(u)).exp()]

    @property
    def fall(self) -> arb:
        """∫p over the piece."""
        return self.exponent.at(arb(1)) - self.exponent.at(arb(-1))

    def transient(self, constants: Sequence[arb]) -> arb:
        """A ball that holds all values of C·exp(−exponent), which is monotone."""
        first, last = (constants[0] * (-self.exponent.at(arb(u))).exp() for u in (-1, 1))
        return first.union(last)

    def models(self, constants: Sequence[arb]) -> list[Taylor]:
        return [self.slow + Taylor(arb_poly([self.transient(constants)]), rough=True)]


def by_slow_solution(p: Node, q: Node, chart: RegularChart) -> StiffSolution | None:
    """The general solution; None unless ∫|p| over half of the piece exceeds the precision."""
    rate, least = chart.model(p).scaled(chart.scale), current_bits()
    if not abs(rate.polynomial[0]) > least:
        return None
    extent = Extent.of_series(rate.polynomial)
    if (sign := extent.sign()) is None or not (
        slowest := min(abs(extent.lo), abs(extent.hi))
    ) > least:
        return None
    exponent = require_accurate(chart.model(p).integral(chart.scale))
    if not exponent.uncertainty() < 1 / 16:
        raise ImpreciseError("the integral of p is too large")
    source = chart.model(q).scaled(chart.scale)
    inverse = rate.scaled(sign).composed(positive_power(arb(-1)))
    if inverse.rough:
        raise UnresolvedError
    g = _slow_polynomial(inverse.polynomial * sign, source.polynomial)
    error = series.magnitude(g.derivative() + rate.polynomial * g - source.polynomial) / slowest
    doubt = source.uncertainty() / slowest if source.rough else arb(0)
    slow = Taylor(g + plus_minus(error), source.rough)
    return StiffSolution(chart, exponent, slow, doubt, series.magnitude(g) - 4 * doubt, slowest)


def _slow_polynomial(inverse: arb_poly, source: arb_poly) -> arb_poly:
    """A guess: the series q/p − (q/p)′/p + …, for as long as its terms fall."""
    inverse, term = series.midpoints(inverse), series.midpoints(source)
    total, last = arb_poly(), arb.pos_inf()
    while len(term):
        check_budget()
        term = series.midpoints(series.shortened(term * inverse))
        if not (size := series.magnitude(term)) < last:
            raise UnresolvedError
        total, last, term = total + term, size, -term.derivative()
        if size < series.magnitude(total) * arb(2) ** -current_bits():
            break
    return series.midpoints(total)
