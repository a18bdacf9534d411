"""The quantities that Mₙ of (5.9) is made of, at the working precision.

For a system, a vector's norm is its largest entry, and a matrix's its largest row sum.
"""

from collections.abc import Callable
from functools import cache, cached_property
from operator import attrgetter
from typing import NamedTuple

from flint import fmpq

from walshexact.analysis import hypotheses, moduli
from walshexact.analysis.outline import coefficient_outline, solution_outlines
from walshexact.analysis.stretches import Stretch
from walshexact.analysis.truth import TrueSolution
from walshexact.arithmetic.balls import Number, accuracy, hull, largest, size_of
from walshexact.arithmetic.budget import check_budget
from walshexact.arithmetic.precision import current_bits
from walshexact.expressions.tree import ZERO, Node
from walshexact.problem.coefficient import Coefficient


class Terms(NamedTuple):
    """The arguments of `formulas.bound.defect_bound`."""

    omega1_p: Number
    omega1_q: Number
    omega_y: Number
    sup_y: Number
    max_hp: Number


class TermRange(NamedTuple):
    """Lower and upper bounds of the terms. Only ωₙ⁽¹⁾ can differ between the two."""

    low: Terms
    high: Terms


class Analysis:
    """What the bound needs of a problem with integrable P and q, and keeps for every level."""

    def __init__(self, truth: TrueSolution) -> None:
        self.truth, self.problem, self.unit = truth, truth.problem, truth.unit
        self.y = solution_outlines(truth, fmpq(0), fmpq(1))
        self._outlines: dict[Node, list[Stretch]] = {}
        self._norm = hypotheses.norm(truth.equation.p)
        self._integral_of_size = hypotheses.integrator(self._norm, self.unit.interval)
        self.integral_abs_p = self._integral_of_size(fmpq(0), fmpq(1))

    def outline(self, f: Coefficient) -> list[Stretch]:
        """The outline of an entry of P or q."""
        if f.node not in self._outlines:
            self._outlines[f.node] = coefficient_outline(f, self.unit.interval)
        return self._outlines[f.node]

    def over_p(self, measure: Callable[[Coefficient], Number]) -> Number:
        """The largest sum of a measure over a row of P. It must be 0 for the entry 0."""
        rows = ((measure(f) for f in row if f.node is not ZERO) for row in self.unit.p)
        return largest(sum(row, fmpq(0)) for row in rows)

    @cached_property
    def n_star_candidates(self) -> range:
        size_of_integral = hypotheses.norm_of_integral(self.truth.equation.p, self.unit.interval)
        size = hypotheses.values_between(self._norm)
        return hypotheses.first_safe_level(size_of_integral, self._integral_of_size, size)

    @property
    def n_star(self) -> int:
        """A level from which (3.8) certainly holds: n*, unless `tie_notes` says otherwise."""
        return self.n_star_candidates[-1]

    @property
    def tie_notes(self) -> tuple[str, ...]:
        note = (
            f"h·|p̃| cannot be told from 1/2 on a cell at n = {self.n_star - 1}: if it is just "
            f"below, n* is less than {self.n_star}"
        )
        return (note,) * (len(self.n_star_candidates) > 1)

    @cached_property
    def sup_y(self) -> Number:
        extents = (moduli.ranges(y, moduli.edges(0))[0] for y in self.y)
        return largest(moduli.distance(fmpq(0), extent) for extent in extents)

    def terms(self, n: int) -> TermRange:
        cuts = moduli.edges(n)
        omega_y = largest(high - low for y in self.y for low, high in moduli.ranges(y, cuts))
        max_hp, entries = self._max_hp(n), {f.node: f for f in self.unit.coefficients}
        ends = cache(lambda node: self._integral_modulus(entries[node], n))

        def at_end(end: Callable[[moduli.Range], Number]) -> Terms:
            omega1_p = self.over_p(lambda f: end(ends(f.node)))
            omega1_q = largest(end(ends(f.node)) for f in self.unit.q)
            return Terms(omega1_p, omega1_q, omega_y, self.sup_y, max_hp)

        return TermRange(at_end(attrgetter("low")), at_end(attrgetter("high")))

    def _max_hp(self, n: int) -> Number:
        sums: list[Number] = [fmpq(0)]
        for row in self.unit.p:
            check_budget()
            level = 0 if all(f.node.is_constant for f in row) else n
            cells = zip(*(f.means(level) for f in row if f.node is not ZERO), strict=True)
            sums += (sum((size_of(m) for m in cell if m is not None), fmpq(0)) for cell in cells)
        return largest(sums) / fmpq(2**n)

    def _integral_modulus(self, f: Coefficient, n: int) -> moduli.Range:
        if f.node.is_constant:
            return moduli.Range(fmpq(0), fmpq(0))
        low = moduli.integral_modulus_from_below(f, n, depth=1)
        high = moduli.integral_modulus_from_above(self.outline(f), n)
        depth = min(5, (14 - n) // 2)
        if depth > 1 and not high - low <= high / 2**40:
            low = moduli.integral_modulus_from_below(f, n, depth)
        # Where the modulus may be 0, its upper bound is only rounding, and has no digits to find.
        if not low > 0 and accuracy(high) < current_bits() // 2:
            high = hull([fmpq(0), high])
        return moduli.Range(low, high)
