"""A system on one chart: an enclosed fundamental matrix Φ, and a particular solution F.

With A = −P, the matrix Z = [Φ | F] solves Z′ = A·Z + [0 | q] from Z(0) = [I | 0]. Remainders are
bounded entry by entry, so unknowns of very different sizes each keep their digits.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import reduce
from math import lcm
from operator import add
from typing import Generic

from flint import arb, arb_mat, arb_poly, fmpq

from walshexact.arithmetic.balls import binary_size, plus_minus
from walshexact.arithmetic.budget import check_budget
from walshexact.arithmetic.precision import current_bits, working_precision
from walshexact.models import series
from walshexact.models.charts import M
from walshexact.models.cover import AnyChart
from walshexact.models.exponents import rational_part
from walshexact.models.germ import Germ
from walshexact.models.germ_terms import from_root, in_root, monomial
from walshexact.models.local import Equation, doubt_and_size, require_accurate
from walshexact.models.model import UnresolvedError
from walshexact.models.point_chart import PointChart
from walshexact.models.recurrence import Recurrence
from walshexact.models.regular_chart import RegularChart
from walshexact.models.taylor import Taylor

_LARGEST_ROOT_INDEX = 12
# A piece may spend one in this many bits of the precision on the growth of Φ over half of it.
_SHARE_OF_GROWTH = 24


@dataclass(frozen=True)
class SystemSolution(Generic[M]):
    """`columns` are those of [Φ | F]."""

    chart: AnyChart
    columns: list[list[M]]
    doubt: arb
    size: arb
    _last: list[tuple[Sequence[arb], list[M]]] = field(default_factory=list)

    def matrix(self, u: arb) -> arb_mat:
        size = len(self.columns) - 1
        rows = [[column[i].at(u) for column in self.columns] for i in range(size)]
        return arb_mat([*rows, [arb(0)] * size + [arb(1)]])

    def values(self, constants: Sequence[arb], u: arb) -> list[arb]:
        return [model.at(u) for model in self.models(constants)]

    def models(self, constants: Sequence[arb]) -> list[M]:
        if not self._last or self._last[0][0] is not constants:
            *fundamental, total = self.columns
            for column, constant in zip(fundamental, constants, strict=True):
                total = [y + part.scaled(constant) for y, part in zip(total, column, strict=True)]
            self._last[:] = [(constants, total)]
        return self._last[0][1]


def spare_bits(bits: int) -> int:
    """What a system loses of this precision: Φ grows, its series cancels, and it is inverted."""
    return 5 * bits // _SHARE_OF_GROWTH


def on_regular_chart(equation: Equation, chart: RegularChart) -> SystemSolution[Taylor]:
    a = [[chart.model(p).scaled(-chart.scale) for p in row] for row in equation.p]
    b = [chart.model(q).scaled(chart.scale) for q in equation.q]
    for entry in (entry for row in a for entry in row):
        require_accurate(entry)
    columns = _enclosed([[f.polynomial for f in row] for row in a], [f.polynomial for f in b])
    rough = any(f.rough for f in b)
    models = [[Taylor(polynomial, rough) for polynomial in column] for column in columns]
    return SystemSolution(chart, models, *_measures(b))


def on_point_chart(equation: Equation, chart: PointChart) -> SystemSolution[Germ]:
    a = [[chart.model(p).scaled(-chart.scale) for p in row] for row in equation.p]
    b = [chart.model(q).scaled(chart.scale) for q in equation.q]
    entries = [entry for row in a for entry in row]
    if not all(f.converges() for f in (*entries, *b)):
        raise UnresolvedError
    for entry in entries:
        require_accurate(entry.integral(fmpq(1)))
    terms = [term for f in (*entries, *b) for term in f.terms]
    index = lcm(*(int(rational_part(term.order).q) for term in terms))
    if index > _LARGEST_ROOT_INDEX or not all(
        isinstance(t.order, fmpq) and t.logs == 0 for t in terms
    ):
        return SystemSolution(chart, _iterated(a, b), *_measures(b))

    def in_v(f: Germ) -> arb_poly:
        """With u = v^index, f·du is a polynomial times dv."""
        return in_root(f.shifted(fmpq(index - 1, index), fmpq(0)).terms, index) * index

    columns = _enclosed([list(map(in_v, row)) for row in a], list(map(in_v, b)))
    germs = [[b[0].sibling(from_root(z, index), fmpq(0)) for z in column] for column in columns]
    return SystemSolution(chart, germs, *_measures(b))


def _measures(b: Sequence[M]) -> tuple[arb, arb]:
    doubts, sizes = zip(*(doubt_and_size(f.integral(fmpq(1))) for f in b), strict=True)
    return sum(doubts, arb(0)), reduce(arb.max, sizes)


def _enclosed(a: list[list[arb_poly]], b: list[arb_poly]) -> list[list[arb_poly]]:
    """The columns of Z on |v| ≤ 1: a guess, and Grönwall's bound of its error from its residual.

    If the residual is at most r and |A| ≤ B entrywise, the error is at most |v|·exp(B)·r.
    """
    size = len(b)
    growth = _exponential(arb_mat([list(map(series.magnitude, row)) for row in a]))
    allowed = arb(2) ** (current_bits() // _SHARE_OF_GROWTH + 1)
    if not all(growth[i, i] < allowed for i in range(size)):
        raise UnresolvedError
    recurrence, nothing = Recurrence(a, 2 * series.most_terms()), [arb_poly()] * size
    columns = []
    is_forced = any(map(len, b))
    for j in range(size + is_forced):
        start, source = [arb(int(i == j)) for i in range(size)], b if j == size else nothing
        pushes = [[value + series.magnitude(f)] for value, f in zip(start, source, strict=True)]
        guess = recurrence.solved(start, source, (growth * arb_mat(pushes)).entries())
        residuals = [
            sum((f * z for f, z in zip(row, guess, strict=True) if len(f)), q) - own.derivative()
            for row, q, own in zip(a, source, guess, strict=True)
        ]
        errors = growth * arb_mat([[series.magnitude(r)] for r in residuals])
        columns.append([z + arb_poly([0, plus_minus(errors[i, 0])]) for i, z in enumerate(guess)])
        check_budget()
    return columns if is_forced else [*columns, nothing]


def _exponential(matrix: arb_mat) -> arb_mat:
    """Arb's error follows the largest entry, however small those are that it meets in products."""
    if not all(entry.is_finite() for entry in matrix.entries()):
        raise UnresolvedError
    if (size := binary_size(max(matrix.entries()) + 1)) > current_bits() + 2**11:
        raise UnresolvedError
    with working_precision(64 + 4 * size):
        return matrix.exp()


def _iterated(a: list[list[Germ]], b: list[Germ]) -> list[list[Germ]]:
    """The columns of Z = T₀ + T₁ + …, where T₀ = [I | ∫b] and Tₖ₊₁ = ∫A·Tₖ.

    If ∫|A| ≤ B entrywise, all that follows Tₖ is at most (B + B² + …)·sup |Tₖ|.
    """
    size, zero = len(b), b[0].sibling([])
    masses = arb_mat([[f.mass(fmpq(1)) for f in row] for row in a])
    most = max(current_bits() // 12, 8)
    rest = _geometric_series(masses, current_bits() / most)
    starts = [[zero.sibling([monomial(int(i == j))]) for i in range(size)] for j in range(size)]
    columns = []
    for term in (*starts, [f.integral(fmpq(1)) for f in b]):
        total = term
        for _ in range(2 * most + size):
            term = [reduce(add, map(Germ.__mul__, row, term)).integral(fmpq(1)) for row in a]
            total = list(map(add, total, term))
            errors = rest * arb_mat([[f.range().abs_upper()] for f in term])
            sizes = [f.range().abs_upper() * arb(2) ** -current_bits() for f in total]
            if all(errors[i, 0] <= sizes[i] for i in range(size)):
                break
        widths = (zero.sibling([monomial(plus_minus(e))], fmpq(0)) for e in errors.entries())
        columns.append(list(map(add, total, widths)))
    return columns


def _geometric_series(masses: arb_mat, halvings: float) -> arb_mat:
    """B + B² + …, if its terms fall by about this many bits each."""
    size = masses.nrows()
    identity = arb_mat([[int(i == j) for j in range(size)] for i in range(size)])
    if not all(entry.is_finite() for entry in masses.entries()):
        raise UnresolvedError
    try:
        steep = (identity - masses * arb(2) ** arb(halvings)).inv()
    except ZeroDivisionError:
        raise UnresolvedError from None
    # Any x > 0 with 2·B·x < x shows that the series converges.
    weights = arb_mat([[sum(row, arb(0)).mid()] for row in steep.tolist()])
    images = masses * weights * 2
    if not all(
        w > 0 and image < w for w, image in zip(weights.entries(), images.entries(), strict=True)
    ):
        raise UnresolvedError
    return (identity - masses).inv() * masses
