"""The dense linear system (4.3) in the Walsh basis, over rationals or balls."""

from collections.abc import Sequence
from typing import Any

from flint import arb, arb_mat, fmpq_mat

from walshexact.limits import level_of_length
from walshexact.walsh.matrices import dyadic_circulant, walsh_matrix
from walshexact.walsh.triangular import jhat_on_cell


def assemble(p: Sequence[Any], q: Sequence[Any], home: int, xi: Any, eta: Any) -> tuple[Any, Any]:
    """I + ĴᵀP and η·e₀ + Ĵᵀq̂ from the cell means: rational matrices unless a ball is given."""
    size = len(p)
    n = level_of_length(size, "p")
    matrix: Any = arb_mat if any(isinstance(v, arb) for v in (*p, *q, xi, eta)) else fmpq_mat
    constant, slope = jhat_on_cell(n, home)
    jhat_transposed = (matrix(constant) + matrix(slope) * xi).transpose()
    analysis = matrix(walsh_matrix(n).transpose()) / size
    p_hat = (analysis * matrix(size, 1, list(p))).entries()
    left = jhat_transposed * matrix(dyadic_circulant(p_hat))
    for i in range(size):
        left[i, i] += 1
    right = jhat_transposed * (analysis * matrix(size, 1, list(q)))
    right[0, 0] += eta
    return left, right


def solve_system(p: Sequence[Any], q: Sequence[Any], home: int, xi: Any, eta: Any) -> list[Any]:
    """The cell values W·c, where FLINT solves (4.3) for c. Singular: ZeroDivisionError."""
    left, right = assemble(p, q, home, xi, eta)
    synthesis = type(left)(walsh_matrix(level_of_length(len(p), "p")))
    return list((synthesis * left.solve(right)).entries())
