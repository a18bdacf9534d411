"""`guaranteed_level`: the first level at which Theorem 5.2 promises a tolerance."""

from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import pairwise
from typing import Any, NamedTuple

from flint import arb, fmpq

from walshexact import limits
from walshexact.analysis import best, hypotheses
from walshexact.analysis.errors import ERROR_DIGITS, norm_of
from walshexact.analysis.stretches import Stretch
from walshexact.analysis.terms import Analysis, Terms
from walshexact.analysis.truth import TrueSolution
from walshexact.arithmetic.balls import (
    Number,
    binary_size,
    exponential,
    hull,
    larger,
    largest,
    size_of,
)
from walshexact.arithmetic.budget import check_budget, time_budget
from walshexact.arithmetic.display import Displayed
from walshexact.arithmetic.enclosure import Value, publish
from walshexact.arithmetic.precision import ImpreciseError, current_bits, decide
from walshexact.exceptions import InputError, LimitError, UndecidedError
from walshexact.formulas import bound as formulas
from walshexact.problem.coefficient import Coefficient
from walshexact.problem.constant import Constant, constant
from walshexact.problem.problem import Problem, notes_about, require_problem

_BLOCKS = 512
_MOST_BITS = 8192
_ALWAYS_ENUMERATED_LEVEL = 10
_FROM_SLOPES = (
    f"past n = {limits.ANALYSIS_LEVEL} the moduli are bounded from slopes and not cell by cell, so "
    "the bound is valid but may reach the tolerance at an earlier level"
)


@dataclass(frozen=True, repr=False)
class Guarantee(Displayed):
    """sup |ȳₙ − y| ≤ total_bound ≤ the tolerance, at the level n, by Theorem 5.2.

    The same holds for `best_total_bound` at `best_n`, by the best theorem that applies.
    If only that level can be found, `n` and `total_bound` are None.
    """

    problem: Problem
    n: int | None
    n_star: int
    total_bound: Value | None
    notes: tuple[str, ...]
    best_n: int | None = None
    best_total_bound: Value | None = None
    best_total_bound_theorem: str | None = None

    @property
    def norm(self) -> str | None:
        return norm_of(self.problem)

    def _display(self) -> tuple[str, list[tuple[str, Any]]]:
        names = "n", "n_star", "total_bound", "best_n", "best_total_bound"
        rows = [(name, getattr(self, name)) for name in (*names, "best_total_bound_theorem")]
        title = f"Guarantee of Theorem 5.2 for {self.problem!r}"
        return title, [(name, "none" if value is None else value) for name, value in rows]


def guaranteed_level(
    problem: Problem, tolerance: object, *, budget: float | None = None
) -> Guarantee:
    """The first n ≥ n* at which the upper end of the total bound is within the tolerance.

    >>> result = guaranteed_level(Problem.example(1), "1e-6")
    >>> result.n, result.best_n
    (26, 20)
    """
    require_problem(problem)
    with time_budget(budget):
        goal = constant("the tolerance", tolerance, problem.variable)
        if goal.compare(fmpq(0)) <= 0:
            raise InputError("the tolerance must be positive")
        if problem.is_estimate:
            raise InputError("nothing can be guaranteed for a Python callable: give a formula")
        truth = TrueSolution(problem)
        if reason := hypotheses.divergence(truth) or hypotheses.discontinuity(truth):
            raise InputError(f"Theorem 5.2 guarantees nothing here: {reason}")
        # The outline of y must be finer than the tolerance, however large y is.
        ends = decide(lambda: truth.values([fmpq(0), fmpq(1)]))
        sizes = decide(lambda: [binary_size(y / goal.ball()) for y in ends if y is not None])
        return _guarantee(truth, goal, 128 + min(max(0, *sizes), _MOST_BITS))


class _Promise(NamedTuple):
    """A level, and the bound that a theorem gives there."""

    n: int
    total: best.Best


def _guarantee(truth: TrueSolution, goal: Constant, bits: int) -> Guarantee:
    at_bits = cache(lambda _: Analysis(truth))

    def by_second_order() -> tuple[best.SecondOrder, _Promise | None]:
        smooth = best.SecondOrder(at_bits(current_bits()))
        return smooth, _second_order_level(smooth, goal.value())

    smooth, promise = decide(by_second_order, bits, _MOST_BITS)
    notes = truth.problem.notes + notes_about("the tolerance", goal.notes)
    try:
        found = decide(lambda: _search(at_bits(current_bits()), goal, promise), bits, _MOST_BITS)
    except (LimitError, UndecidedError) as error:
        if promise is None:
            raise
        reason = f"(5.21) gives no level: {error}"
        found = _result(smooth.analysis, None, None, (reason,), promise)
    return replace(found, notes=notes + found.notes + smooth.notes)


def _second_order_level(smooth: best.SecondOrder, tolerance: Number) -> _Promise | None:
    @cache
    def promise(n: int) -> _Promise | None:
        bounds = smooth.bounds(n)
        return _Promise(n, bounds.total) if bounds and bounds.total.value <= tolerance else None

    lowest, highest = 0, 16
    while not promise(highest):
        if highest >= limits.GUARANTEED_LEVEL:
            return None
        lowest, highest = highest + 1, min(2 * highest, limits.GUARANTEED_LEVEL)
    return promise(bisect_left(range(highest), True, lowest, key=lambda n: bool(promise(n))))


def _search(analysis: Analysis, goal: Constant, promise: _Promise | None) -> Guarantee:
    """The level of (5.21), and the first of those of the constant 4/3 and of `promise`."""

    def by_the_paper(terms: Terms) -> Number:
        z = formulas.paper_bound(
            formulas.defect_bound(*terms), analysis.integral_abs_p, exponential
        )
        return formulas.total_bound(terms.omega_y, z)

    def by_four_thirds(terms: Terms) -> best.Best:
        return best.by_four_thirds(analysis, terms).total

    levels, reach = _Levels(analysis, goal.value()), limits.ANALYSIS_LEVEL
    paper = levels.first(by_the_paper, reach)
    reach = reach if promise is None else min(reach, promise.n - 1)
    sharper = levels.first(lambda terms: by_four_thirds(terms).value, reach)
    if promise is None or sharper.n < promise.n:
        promise = _Promise(sharper.n, by_four_thirds(sharper.terms))
    notes = (_FROM_SLOPES,) * paper.is_from_slopes
    return _result(analysis, paper.n, by_the_paper(paper.terms), notes, promise)


def _result(
    analysis: Analysis, n: int | None, total: Number | None, notes: tuple[str, ...], least: _Promise
) -> Guarantee:
    return Guarantee(
        analysis.problem,
        n,
        analysis.n_star,
        publish(total, ERROR_DIGITS),
        analysis.tie_notes + notes,
        least.n,
        publish(least.total.value, ERROR_DIGITS),
        least.total.theorem,
    )


class _Reached(NamedTuple):
    n: int
    terms: Terms
    is_from_slopes: bool


class _Levels:
    """The search for the first level from n* on at which a bound reaches the tolerance."""

    def __init__(self, analysis: Analysis, tolerance: Number) -> None:
        self.analysis, self.tolerance = analysis, tolerance
        growth = binary_size(1 + analysis.sup_y) + 3 * 2 ** min(
            binary_size(1 + analysis.integral_abs_p), 64
        )
        growth += max(-binary_size(tolerance), 0)
        if growth > limits.GUARANTEED_LEVEL:
            raise LimitError(
                f"the search for a level is limited to n ≤ {limits.GUARANTEED_LEVEL:,}, and y, "
                "∫|p| or 1/tolerance is too large for that"
            )
        self.last = analysis.n_star + growth + 32 * current_bits()
        self._from_slopes = cache(_SlopeBounds(analysis).terms)
        self._from_cells = cache(lambda n: analysis.terms(n).high)

    def first(self, total: Callable[[Terms], Number], reach: int) -> _Reached:
        """The first level at which `total` suffices. Past `reach` its terms are from slopes."""

        def suffices(n: int) -> bool:
            return bool(total(self._from_slopes(n)) <= self.tolerance)

        if not suffices(self.last):
            # The bound multiplies the rounding of the outlines by exp(2∫|p|), or 2^(2.9∫|p|).
            is_hopeless = self.analysis.integral_abs_p > _MOST_BITS // 2
            raise (UndecidedError if is_hopeless else ImpreciseError)(
                f"no level up to n = {self.last:,} can be shown to reach the tolerance"
            )
        # The bounds from slopes fall with n, so bisection finds their first level.
        level = bisect_left(range(self.last), True, self.analysis.n_star, key=suffices)
        last = min(level, reach if level <= reach + 1 else min(reach, _ALWAYS_ENUMERATED_LEVEL))
        for n in range(self.analysis.n_star, last + 1):
            if total(self._from_cells(n)) <= self.tolerance:
                return _Reached(n, self._from_cells(n), is_from_slopes=False)
        return _Reached(level, self._from_slopes(level), is_from_slopes=True)


@dataclass(frozen=True)
class _Block:
    """On [lo, hi]: upper bounds of |g′| and of the variation of g, of |f| and of ∫|f|."""

    lo: fmpq
    hi: fmpq
    slope: arb
    variation: arb
    size: arb
    mass: arb


def _blocks(outline: Sequence[Stretch]) -> Iterator[_Block]:
    for stretch in (part for whole in outline for part in whole.octaves_or_itself()):
        count = int(((stretch.hi - stretch.lo) * _BLOCKS).ceil())
        cuts = (stretch.lo + (stretch.hi - stretch.lo) * fmpq(k, count) for k in range(count + 1))
        for lo, hi in pairwise(cuts):
            check_budget()
            a, b = stretch.value(lo), stretch.value(hi)
            slope = arb(stretch.slope(hull([lo, hi])))
            size = arb(larger(size_of(a), size_of(b)))
            bounds = (slope, arb(b - a), size + stretch.slack, size * (hi - lo) + stretch.mass)
            yield _Block(
                lo, hi, *(v.abs_upper() if v.is_finite() else arb.pos_inf() for v in bounds)
            )


class _SlopeBounds:
    """Upper bounds of the terms of Mₙ at levels with too many cells to visit."""

    def __init__(self, analysis: Analysis) -> None:
        self.analysis = analysis
        self.y = [list(_blocks(y)) for y in analysis.y]
        entries = {f.node: f for f in analysis.unit.coefficients}
        self.blocks = {node: list(_blocks(analysis.outline(f))) for node, f in entries.items()}

    def terms(self, n: int) -> Terms:
        h, analysis = arb(2) ** -n, self.analysis

        def modulus(f: Coefficient) -> arb:
            check_budget()
            return _integral_modulus(analysis.outline(f), self.blocks[f.node], h)

        def most_mass(f: Coefficient) -> arb:
            return _most_on_a_cell([_Share(b.size, b.mass) for b in self.blocks[f.node]], h)

        def oscillation(outline: list[Stretch], blocks: list[_Block]) -> Number:
            slack = sum((2 * stretch.slack for stretch in outline), fmpq(0))
            return _most_on_a_cell([_Share(b.slope, b.variation) for b in blocks], h) + slack

        return Terms(
            omega1_p=analysis.over_p(modulus),
            omega1_q=largest(map(modulus, analysis.unit.q)),
            omega_y=largest(map(oscillation, analysis.y, self.y)),
            sup_y=analysis.sup_y,
            max_hp=analysis.over_p(most_mass),
        )


class _Share(NamedTuple):
    """The largest value of an integrand on a block, and its integral there."""

    rate: arb
    amount: arb


def _most_on_a_cell(shares: list[_Share], h: arb) -> arb:
    """A bound of the integral over any cell."""
    best, steeper = arb.pos_inf(), arb(0)
    for rate, amount in sorted(shares, key=lambda share: share.rate, reverse=True):
        if rate.is_finite():
            best = min(best, (steeper + rate * h).upper())
        steeper += amount
    return min(best, steeper.upper())


def _integral_modulus(outline: Sequence[Stretch], blocks: list[_Block], h: arb) -> arb:
    """2∫Λ|dg| + 2∫|f − g| again, where Λ is at most h/2 and has the mean h/4."""
    total = arb(sum((stretch.mass for stretch in outline), fmpq(0)))
    for block in blocks:
        by_variation = (block.variation * (h / 2).min(arb(min(block.hi, 1 - block.lo)))).upper()
        by_slope = block.slope * (block.hi - block.lo + h) * h / 4
        total += min(by_variation, by_slope.upper()) if by_slope.is_finite() else by_variation
    for left, right in pairwise(outline):
        jump = right.value(left.hi) - left.value(left.hi)
        total += size_of(jump) * (h / 2).min(arb(min(left.hi, 1 - left.hi)))
    return 2 * total
