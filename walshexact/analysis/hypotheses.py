"""The hypotheses of Theorem 5.2: p and q integrable and continuous, and n ≥ n*."""

from collections import Counter
from collections.abc import Callable, Sequence
from itertools import pairwise

from flint import arb, fmpq

from walshexact.analysis.truth import TrueSolution
from walshexact.arithmetic.balls import Number, hull, largest, power_of_two, size_of
from walshexact.arithmetic.budget import check_budget
from walshexact.arithmetic.precision import ImpreciseError, working_precision
from walshexact.expressions import tree
from walshexact.expressions.functions import FUNCTIONS
from walshexact.expressions.interval import Interval
from walshexact.expressions.piecewise import rational_pieces
from walshexact.expressions.tree import ZERO, Node
from walshexact.expressions.values import value_at
from walshexact.identities import constants
from walshexact.models.germ import Germ
from walshexact.models.germ_terms import CONSTANT
from walshexact.models.model import UnresolvedError
from walshexact.models.point_chart import PointChart
from walshexact.models.survey import Side
from walshexact.models.trajectory import Trajectory
from walshexact.problem import means

Measure = Callable[[fmpq, fmpq], Number]


def divergence(truth: TrueSolution) -> str | None:
    """Why p or q is not integrable, if so."""
    sides = truth.survey.complete()
    return next((side.divergence for side in sides if side.divergent), None)


def discontinuity(truth: TrueSolution) -> str | None:
    """Where p or q is certainly not continuous on [0, 1), if so."""
    sides = truth.survey.complete()
    for side in sides:
        if side.unbounded and side.point != truth.survey.hi:
            return f"{side.unbounded[0]} is unbounded at {side.where}"
    for left, right in pairwise(sides):
        if left.point == right.point:
            for name, node in truth.survey.functions:
                if _jumps(node, left, right):
                    return f"{name} jumps at {left.where}"
    return None


def _jumps(node: Node, left: Side, right: Side) -> bool:
    """Whether the two limits certainly differ, by however little."""
    with working_precision(128):
        walks = [PointChart(s.point, s.direction, s.radius).walk for s in (left, right)]
        try:
            a, b = (walk.value(node) for walk in walks)
            if isinstance(a, Germ) and isinstance(b, Germ) and a.at(arb(0)) != b.at(arb(0)):
                return True
            before, after = (walk.exact(node, CONSTANT) for walk in walks)
            return bool(constants.sign(after - before))
        except (UnresolvedError, ImpreciseError):
            return False


def integrator(node: Node, interval: Interval) -> Measure:
    """(a, b) ↦ the integral of a function: exact if it can be, else at the working precision."""
    if (primitives := means.rational_primitives(rational_pieces(node))) is not None:
        return lambda a, b: means.exact_integral(primitives, a, b)
    pieces = means.integral_pieces("p", node, fmpq(0), fmpq(1), interval)
    integral = Trajectory(pieces, fmpq(0), [fmpq(0)])
    return lambda a, b: integral.at(b)[0] - integral.at(a)[0]


def norm(p: Sequence[Sequence[Node]]) -> Node:
    """‖P(x)‖, the largest sum of the absolute values in a row: for one equation, |p(x)|."""
    rows = [Counter(entry for entry in row if entry is not ZERO) for row in p]
    sums = {
        frozenset(row.items()): tree.add(*(FUNCTIONS["abs"].build(f) * k for f, k in row.items()))
        for row in rows
    }
    return FUNCTIONS["max"].build(*sums.values())


def norm_of_integral(p: Sequence[Sequence[Node]], interval: Interval) -> Measure:
    """(a, b) ↦ ‖∫P‖, which on a cell is h·‖P̃‖."""
    rows = [[entry for entry in row if entry is not ZERO] for row in p]
    integrals = {entry: integrator(entry, interval) for entry in {f for row in rows for f in row}}

    def between(a: fmpq, b: fmpq) -> Number:
        sizes = {entry: size_of(integral(a, b)) for entry, integral in integrals.items()}
        return largest(sum((sizes[entry] for entry in row), fmpq(0)) for row in rows)

    return between


def values_between(node: Node) -> Measure:
    """(a, b) ↦ a ball that holds each value of a function there; NaN if it knows none."""
    if any(part.callback for part in tree.parts(node)):
        return lambda a, b: arb.nan()
    return lambda a, b: value_at(node, hull([a, b]))


def first_safe_level(size_of_integral: Measure, integral_of_size: Measure, size: Measure) -> range:
    """n*: the least level from which (3.8), h·|p̃| < 1/2, holds on every cell of every level.

    The search leaves a cell on which ∫|p| < 1/2, and one whose |p| is too small to violate (3.8)
    past the level found so far. The result holds the levels that n* can be: more than one if
    h·|p̃| may be exactly 1/2.
    """
    half = fmpq(1, 2)
    violated = doubtful = -1
    pending = [(0, fmpq(0), fmpq(1))]
    while pending:
        check_budget()
        level, a, b = pending.pop()
        if (mass := integral_of_size(a, b)) < half or size(a, b) < power_of_two(violated):
            continue
        if violated < level and not (mean := size_of_integral(a, b)) < half:
            violated, doubtful = (
                (level, doubtful) if mean >= half else (violated, max(doubtful, level))
            )
        halves = [(level + 1, a, middle := (a + b) / 2), (level + 1, middle, b)]
        # The heavier half comes first, which soon finds a high level.
        pending += halves[::-1] if 2 * integral_of_size(a, middle) > mass else halves
    return range(violated + 1, max(violated, doubtful) + 2)
