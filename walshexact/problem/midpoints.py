"""A coefficient's values at the midpoints of the cells, which is what collocation takes."""

from collections.abc import Iterator

from flint import arb, fmpq

from walshexact.arithmetic.balls import Number, accuracy
from walshexact.arithmetic.budget import check_budget
from walshexact.arithmetic.mesh import Mesh, level_of, size_of
from walshexact.arithmetic.precision import current_bits, decide
from walshexact.exceptions import InputError, LimitError
from walshexact.expressions import tree
from walshexact.expressions.calculus import substituted
from walshexact.expressions.piecewise import rational_pieces
from walshexact.expressions.values import value_at
from walshexact.identities import constants
from walshexact.models.survey import survey
from walshexact.problem.coefficient import CellValues, Coefficient, Formula, ValueBits
from walshexact.problem.inputs import about


def are_exact(f: Coefficient) -> bool:
    """Whether f is rational at every rational point."""
    return f.has_exact_means if isinstance(f, CellValues) else rational_pieces(f.node) is not None


def values(f: Coefficient, mesh: Mesh, *, exact: bool) -> list[Number | None]:
    """None marks a midpoint at which f has no value."""
    if exact:
        return [exact_value(f, x) for x in _midpoints(mesh)]
    with about(f.name):
        return [_ball(f, x) for x in _midpoints(mesh)]


def exact_value(f: Coefficient, x: fmpq) -> fmpq | None:
    """f(x), if it has a value that is known to be rational."""
    if isinstance(f, CellValues):
        return f.values[int((x * len(f.values)).floor())] if f.has_exact_means else None
    if f.node.ratio is not None:
        return value if isinstance(value := f.node.ratio(x), fmpq) else None
    if f.is_estimate:
        return None
    if isinstance(value := decide(lambda: value_at(f.node, x)), fmpq):
        return value
    node = _at(f, x)
    return None if node is None else node.number


def undefined_cells(f: Coefficient, mesh: Mesh) -> dict[int, str]:
    if isinstance(f, Formula) and not f.is_estimate:
        if f.node.ratio is not None and f.node.ratio.is_polynomial:
            return {}
        survey(((f.name, f.node),), f.interval)  # refuses a function that is not real
    found = decide(lambda: values(f, mesh, exact=False))
    reason = f"{f.name} has no value at the midpoint"
    return {cell: reason for cell, value in enumerate(found) if value is None}


def _midpoints(mesh: Mesh) -> Iterator[fmpq]:
    size = size_of(mesh)
    for cell in range(size):
        if cell % 256 == 0:
            check_budget()
        yield fmpq(2 * cell + 1, 2 * size)


def _ball(f: Coefficient, x: fmpq) -> arb | None:
    value = f.at(x)
    if isinstance(f, CellValues) or f.is_estimate or accuracy(value) > current_bits() // 2:
        return value if value.is_finite() else None
    # At a zero, a jump or a pole, only the exact constant tells which it is.
    node = _at(f, x)
    return None if node is None else arb(constants.accurate(node))


def _at(f: Coefficient, x: fmpq) -> tree.Node | None:
    try:
        return constants.simplified(substituted(f.node, tree.number(x)))
    except LimitError:
        raise
    except InputError:
        return None


def value_bits(f: Coefficient, mesh: Mesh) -> ValueBits:
    """The size of an exact value at a midpoint."""
    if isinstance(f, CellValues):
        return f.mean_bits(mesh)
    level, ratios = level_of(mesh) + 1, [piece.ratio for piece in rational_pieces(f.node) or ()]
    own = (r.bottom.degree() * level + r.height_bits for r in ratios if not r.is_polynomial)
    longest = max((r.degree + 1) * level + r.height_bits for r in ratios)
    return ValueBits(longest, max(own, default=0))
