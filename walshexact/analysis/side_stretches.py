"""The stretches of a germ. Close enough to its point, the dominant term makes it monotone."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import pairwise

from flint import arb, arb_poly, fmpq

from walshexact.analysis.stretches import Stretch, flat
from walshexact.arithmetic.balls import Number, hull, power_of_two
from walshexact.arithmetic.precision import current_bits
from walshexact.exceptions import UndecidedError
from walshexact.models.exponents import ball_of
from walshexact.models.germ import Germ
from walshexact.models.germ_terms import Term, merged
from walshexact.models.places import bracket, narrowness, value_of
from walshexact.models.point_chart import PointChart
from walshexact.models.series import growing_exponents, tolerance

# That many halvings leave a negligible integral even of x^(−0.999).
_MOST_HALVINGS = 2**18


class SideOutline:
    """`stretches` reach from the point to the fraction `edge`, which may be short of the chart's.

    Round an irrational point, or where the function is unbounded, the innermost stretch is flat.
    The former reaches just across the point, and overlaps the one from the other side.
    """

    def __init__(self, chart: PointChart, germ: Germ) -> None:
        self.chart, self.germ = chart, germ
        self.g = _stand_in(germ)
        self.error, self.slope = germ + self.g.scaled(-1), _derivative(self.g)
        self.primitive = self.g.integral(chart.scale)
        self.allowance = (tolerance() * self._weight(germ, 0)).max(4 * self._weight(self.error, 0))
        outer = next(k for k in self._halvings(0) if self._is_monotone(k) or self._is_flat(k))
        self.edge = chart.inside(outer)
        self.stretches = self._from_the_point(outer)[:: 1 if chart.scale > 0 else -1]

    def _from_the_point(self, outer: int) -> list[Stretch]:
        point = self.chart.origin
        if isinstance(point, fmpq) and self.germ.is_bounded and self._is_monotone(outer):
            return [self._monotone(point, outer, 4 * current_bits())]
        # A flat stretch is joined with the one across the point, so at a jump it must be short.
        least = max(outer, narrowness(tolerance())) if self._is_monotone(outer) else outer
        inner = next(k for k in self._halvings(least) if self._is_flat(k))
        if inner == outer:
            return [self._flat(inner)]
        return [self._flat(inner), self._monotone(self.chart.inside(inner), outer, inner)]

    def _halvings(self, least: int) -> Iterator[int]:
        yield from (k for k in growing_exponents(_MOST_HALVINGS) if k >= least)
        raise UndecidedError("a singularity of p or q is too strong for errors and bounds")

    def _weight(self, germ: Germ, halvings: int) -> arb:
        """How much a function matters near the point: its size, or if f is unbounded its mass."""
        near = germ.narrowed(halvings)
        if self.germ.is_bounded:
            return near.range().abs_upper()
        return near.mass(self.chart.scale * power_of_two(-halvings))

    def _is_monotone(self, halvings: int) -> bool:
        return self.slope.narrowed(halvings).sign() is not None

    def _is_flat(self, halvings: int) -> bool:
        varying = self.germ.split()[1] if self.germ.is_bounded else self.germ
        return self._weight(varying, halvings) <= self.allowance.upper()

    def _flat(self, halvings: int) -> Stretch:
        end = self.chart.inside(halvings)
        fine = narrowness(self.chart.scale) + halvings + 16
        lo, hi = sorted([bracket(self.chart.origin, fine).end(-self.chart.scale), end])
        if self.germ.is_bounded:
            values = self.germ.narrowed(halvings).range()
            return flat(lo, hi, values.mid(), values.rad())
        level = self._at(self.g, end).mid()
        mass = self._weight(self.germ, halvings) + abs(level) * (hi - lo)
        return flat(lo, hi, level, arb.pos_inf(), mass)

    def _monotone(self, start: fmpq, outer: int, inner: int) -> Stretch:
        lo, hi = sorted([start, self.chart.inside(outer)])
        slack = self.error.range().abs_upper() if self.error.is_bounded else arb.pos_inf()
        stretch = Stretch(
            lo,
            hi,
            partial(self._at, self.g),
            partial(self._at, self.slope.scaled(1 / self.chart.scale)),
            partial(self._at, self.primitive),
            slack,
            self.error.mass(self.chart.scale),
        )
        return replace(stretch, octaves=partial(self._octaves, stretch, outer, inner))

    def _octaves(self, stretch: Stretch, outer: int, inner: int) -> list[Stretch]:
        cuts, halvings = {stretch.lo, stretch.hi}, outer
        while (halvings := halvings + 1 + halvings // 256) < inner:
            cuts.add(self.chart.inside(halvings))
        parts = []
        for lo, hi in pairwise(sorted(cuts)):
            error = self.error.at(hull(map(self.chart.local, (lo, hi))))
            slack = error.abs_upper() if error.is_finite() else arb.pos_inf()
            mass = slack * (hi - lo) if error.is_finite() else stretch.mass
            parts.append(replace(stretch, lo=lo, hi=hi, slack=slack, mass=mass))
        return parts

    def _at(self, germ: Germ, x: Number) -> arb:
        if isinstance(x, fmpq):
            return germ.at(self.chart.local(x))
        return germ.at((x - value_of(self.chart.origin)) / self.chart.scale)


def _stand_in(germ: Germ) -> Germ:
    """The midpoint, without what may be 0: such a term would only hide the dominant one."""

    def exact(term: Term) -> Term:
        kept = [0 if c.contains(0) else c.mid() for c in term.polynomial.coeffs()]
        return term._replace(polynomial=arb_poly(kept))

    return Germ(tuple(merged(map(exact, germ.terms))), germ.least_log)


def _derivative(g: Germ) -> Germ:
    """d/du of a germ without remainders: (u^a·L^b)′ = u^(a−1)·(a·L^b − b·L^(b−1))."""
    terms = []
    for order, logs, polynomial in g.terms:
        raised = [c * ball_of(order + j) for j, c in enumerate(polynomial.coeffs())]
        terms.append(Term(order - 1, logs, arb_poly(raised)))
        terms.append(Term(order - 1, logs - 1, polynomial * -ball_of(logs)))
    return g.sibling(terms)
