"""The paper's matrices for a given level, p and ξ; for a symbolic ξ, one for each cell."""

from dataclasses import dataclass
from typing import Any

from flint import fmpq

from walshexact import limits
from walshexact.arithmetic.precision import certify
from walshexact.errors import InputError, LimitError
from walshexact.formulas.integration import lemma_entry
from walshexact.problem.problem import Problem
from walshexact.solvers import cost
from walshexact.solvers.methods import defined_cells
from walshexact.walsh.matrices import dyadic_circulant, walsh_matrix
from walshexact.walsh.system import assemble
from walshexact.walsh.transform import to_coefficients
from walshexact.walsh.triangular import jhat_on_cell

_SYMBOLS = ("xi", "ξ")


@dataclass(frozen=True)
class MatrixPiece:
    """A matrix. If its entries hold the symbol xi, `cell` is the range [a, b) of that."""

    rows: list[list[Any]]
    determinant: Any = None
    cell: tuple[fmpq, fmpq] | None = None


def matrix_pieces(kind: str, n: int, *, xi: str, p: str, digits: int | None) -> list[MatrixPiece]:
    """`kind` is jhat, lemma, walsh, circulant or system."""
    n = limits.require_level(n, limits.MATRIX_LEVEL, "a printed matrix", "Lower n.")
    is_symbolic = xi.strip() in _SYMBOLS
    given = Problem(p=p, xi=0 if is_symbolic else xi, eta=0)
    uses_p, uses_xi = kind in ("circulant", "system"), kind in ("jhat", "lemma", "system")
    problem = Problem(p=given.p if uses_p else 0, xi=given.xi if uses_xi else 0, eta=0)
    defined_cells(problem, n, "system")
    if is_symbolic and uses_xi:
        if digits is not None or not problem.is_rational:
            raise InputError("a symbolic ξ needs exact numbers: a rational p, and no --digits")
        limits.require_level(n, limits.SYMBOLIC_MATRIX_LEVEL, "a symbolic ξ", "Give a number.")
        return [_symbolic(kind, n, home, problem.p.exact_means(n)) for home in range(2**n)]
    home = problem.home(n)
    if digits is None and problem.is_rational:
        cost.require_exact_cost(problem, n, "system")
        entries = _entries(kind, n, home, problem.p.exact_means(n), problem.xi.value())
    else:
        digits = limits.require_digits(30 if digits is None else digits)
        cost.require_ball_cost(n, digits, "system")
        entries = certify(
            lambda: _entries(kind, n, home, problem.p.ball_means(n), problem.xi.ball()),
            digits,
            zero_bits=0,
        )
    return [_piece(entries, n)]


def _entries(kind: str, n: int, home: int, p: Any, xi: Any) -> list[Any]:
    """The entries row by row, and after them the determinant of a system."""
    size = 2**n
    if kind == "walsh":
        return [fmpq(entry) for entry in walsh_matrix(n).entries()]
    if kind == "circulant":
        return [entry for row in dyadic_circulant(to_coefficients(p)) for entry in row]
    if kind == "lemma":
        cells = range(size)
        return [lemma_entry(i, j, home, fmpq(1, size), xi) for i in cells for j in cells]
    if kind == "jhat":
        constant, slope = jhat_on_cell(n, home)
        pairs = zip(constant.entries(), slope.entries(), strict=True)
        return [a if b == 0 else a + b * xi for a, b in pairs]
    left, _ = assemble(p, [fmpq(0)] * size, home, xi, fmpq(0))
    return [*left.entries(), left.det()]


def _piece(entries: list[Any], n: int, cell: tuple[fmpq, fmpq] | None = None) -> MatrixPiece:
    size = 2**n
    rows = [entries[i * size : (i + 1) * size] for i in range(size)]
    return MatrixPiece(rows, entries[-1] if len(entries) > size * size else None, cell)


def _symbolic(kind: str, n: int, home: int, p: Any) -> MatrixPiece:
    """On a cell ξ enters through a matrix of rank one, so entries and determinant are affine."""
    import sympy

    def rational(value: fmpq) -> Any:
        if value.height_bits() > 10_000:
            raise LimitError("a symbolic entry is past the limit of 10,000 bits. Give ξ a value.")
        return sympy.Rational(int(value.p), int(value.q))

    xi = sympy.Symbol("xi")
    at_0, at_1 = (_entries(kind, n, home, p, fmpq(value)) for value in (0, 1))
    entries = [
        a if a == b else rational(a) + rational(b - a) * xi for a, b in zip(at_0, at_1, strict=True)
    ]
    return _piece(entries, n, (fmpq(home, 2**n), fmpq(home + 1, 2**n)))
