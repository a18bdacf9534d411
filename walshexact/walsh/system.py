"""The dense linear system (4.3) in the Walsh basis, over rationals or balls.

For d unknowns it is (I + (Ĵᵀ⊗I)·C)·c = e₀⊗η + (Ĵᵀ⊗I)·q̂, where block (j, k) of C is the coefficient
of P with the index j ⊕ k. Row k·d + i belongs to coefficient k of unknown i.
"""

from collections.abc import Sequence
from itertools import chain
from typing import Any, NamedTuple

from flint import arb, arb_mat, fmpq_mat

from walshexact.arithmetic.balls import Number
from walshexact.limits import level_of_length
from walshexact.walsh.circulants import dyadic_circulant, interleaved, walsh_matrix
from walshexact.walsh.triangular import jhat_on_cell

# The mean of one function on each cell.
Means = Sequence[Any]
# An fmpq_mat, or an arb_mat if a ball is among the data: the caller knows which.
Dense = Any


class LinearSystem(NamedTuple):
    """matrix·c = right."""

    matrix: Dense
    right: Dense


def assemble_blocks(
    p: Sequence[Sequence[Means]], q: Sequence[Means], home: int, xi: Number, eta: Sequence[Number]
) -> LinearSystem:
    """The two sides from the cell means."""
    size = len(q[0])
    n = level_of_length(size, "p")
    numbers = chain(*chain(*p), *q, eta, [xi])
    matrix: Dense = arb_mat if any(isinstance(v, arb) for v in numbers) else fmpq_mat
    constant, slope = jhat_on_cell(n, home)
    jhat_transposed = (matrix(constant) + matrix(slope) * xi).transpose()
    analysis = matrix(walsh_matrix(n).transpose()) / size

    def hat(means: Means) -> Dense:
        return analysis * matrix(size, 1, list(means))

    def circulant(means: Means) -> Dense:
        return matrix(dyadic_circulant(hat(means).entries()))

    left = interleaved([[jhat_transposed * circulant(means) for means in row] for row in p])
    for i in range(left.nrows()):
        left[i, i] += 1
    right = interleaved([[jhat_transposed * hat(means)] for means in q])
    for i, value in enumerate(eta):
        right[i, 0] += value
    return LinearSystem(left, right)


def solve_blocks(
    p: Sequence[Sequence[Means]], q: Sequence[Means], home: int, xi: Number, eta: Sequence[Number]
) -> list[Any]:
    """The unknowns of each cell in turn, where FLINT solves for c. Singular: ZeroDivisionError."""
    left, right = assemble_blocks(p, q, home, xi, eta)
    matrix, size = type(left), len(q[0])
    coefficients = matrix(size, len(q), left.solve(right).entries())
    return list((matrix(walsh_matrix(level_of_length(size, "p"))) * coefficients).entries())


def assemble(p: Means, q: Means, home: int, xi: Number, eta: Number) -> LinearSystem:
    """I + ĴᵀP and η·e₀ + Ĵᵀq̂, for one equation."""
    return assemble_blocks([[p]], [q], home, xi, [eta])


def solve_system(p: Means, q: Means, home: int, xi: Number, eta: Number) -> list[Any]:
    """The cell values W·c, for one equation."""
    return solve_blocks([[p]], [q], home, xi, [eta])
