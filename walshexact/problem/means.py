"""Cell means of an expression: from a checked rational antiderivative, or from its models."""

from collections.abc import Collection, Iterator
from functools import partial
from itertools import pairwise
from typing import Any

from flint import arb, arb_poly, fmpq, fmpq_poly

from walshexact import limits
from walshexact.arithmetic.budget import check_budget
from walshexact.arithmetic.mesh import Mesh, level_of, size_of
from walshexact.arithmetic.precision import working_precision
from walshexact.exceptions import LimitError
from walshexact.expressions.interval import UNIT, Interval
from walshexact.expressions.piecewise import Pieces, RationalPiece
from walshexact.expressions.tree import Node
from walshexact.models.averages import cell_averages
from walshexact.models.cover import cover
from walshexact.models.local import Equation, LocalSolution
from walshexact.models.places import bracket
from walshexact.models.survey import Side, survey
from walshexact.models.trajectory import local_solution

# The pieces of a function, each with an antiderivative in place of the function.
Primitives = Pieces


def rational_primitives(pieces: Pieces | None) -> Primitives | None:
    """A rational antiderivative on each piece, if there is one."""
    result = []
    for lo, hi, ratio in pieces or ():
        if (primitive := ratio.antiderivative()) is None:
            return None
        result.append(RationalPiece(lo, hi, primitive))
    return tuple(result) or None


def exact_integral(primitives: Primitives, lo: fmpq, hi: fmpq) -> fmpq:
    """The integral over an interval without a pole."""
    parts: Iterator[Any] = (
        f(min(hi, b)) - f(max(lo, a)) for a, b, f in primitives if a < hi and lo < b
    )
    return sum(parts, fmpq(0))


def exact_means(primitives: Primitives, n: Mesh, undefined: Collection[int]) -> list[fmpq | None]:
    size = size_of(n)
    totals: list[Any] = [fmpq(0)] * size
    for lo, hi, primitive in primitives:
        first, stop = int((lo * size).floor()), int((hi * size).ceil())
        cuts = [lo, *(fmpq(i, size) for i in range(first + 1, stop)), hi]
        for cell, (left, right) in enumerate(pairwise(map(primitive, cuts)), first):
            if cell % 256 == 0:
                check_budget()
            totals[cell] += right - left
    return [None if cell in undefined else total * size for cell, total in enumerate(totals)]


def polynomial_means(polynomial: fmpq_poly, n: Mesh, *, exact: bool) -> list[Any]:
    """The mean on cell i is itself a polynomial in i, so nothing cancels at a high level."""
    size = size_of(n)
    if polynomial.degree() * size > limits.CELLS_TIMES_DEGREE:
        raise LimitError(
            f"degree {polynomial.degree()} on {size:,} cells is past the limit of "
            f"{limits.CELLS_TIMES_DEGREE:,} on their product. Lower n."
        )
    primitive = polynomial.integral()(fmpq_poly([0, fmpq(1, size)])) * size
    difference = primitive(fmpq_poly([1, 1])) - primitive
    mean: Any = difference if exact else arb_poly(difference)
    if polynomial.degree() <= 0:
        return [mean[0]] * size
    result: list[Any] = []
    for block in range(0, size, 256):
        check_budget()
        result += map(mean, range(block, min(block + 256, size)))
    return result


def cell_beside(side: Side, n: Mesh) -> int:
    """The cell that holds the points just on this side of a singular point."""
    with working_precision(64):
        edge = int((bracket(side.point, level_of(n) + 4).lo * size_of(n) + fmpq(1, 2)).floor())
        return edge if not side.is_left_of(fmpq(edge, size_of(n))) else edge - 1


def divergent_cells(name: str, node: Node, n: Mesh, interval: Interval = UNIT) -> dict[int, str]:
    sides = survey(((name, node),), interval).complete()
    return {cell_beside(side, n): side.divergence for side in sides if side.divergent}


def integral_pieces(
    name: str, node: Node, lo: fmpq, hi: fmpq, interval: Interval = UNIT
) -> list[LocalSolution]:
    """Pieces of an interval where the integral converges, whose solutions are antiderivatives."""
    build = partial(local_solution, Equation.integral_of(node))
    return cover(survey(((name, node),), interval), lo, hi, build)


def enclosed_means(name: str, node: Node, n: Mesh, interval: Interval = UNIT) -> list[arb | None]:
    result: list[arb | None] = [None] * size_of(n)
    for before, after in pairwise(
        [-1, *sorted(divergent_cells(name, node, n, interval)), size_of(n)]
    ):
        if cells := range(before + 1, after):
            result[cells.start : cells.stop] = _averages(name, node, n, cells, interval)
    return result


def enclosed_mean(
    name: str, node: Node, n: Mesh, cell: int, interval: Interval = UNIT
) -> arb | None:
    if cell in divergent_cells(name, node, n, interval):
        return None
    return _averages(name, node, n, range(cell, cell + 1), interval)[0]


def _averages(name: str, node: Node, n: Mesh, cells: range, interval: Interval) -> list[arb]:
    pieces = integral_pieces(
        name, node, fmpq(cells.start, size_of(n)), fmpq(cells.stop, size_of(n)), interval
    )
    parts = ((piece.chart, piece.models([arb(0)])[0]) for piece in pieces)
    return cell_averages(parts, size_of(n), cells)
