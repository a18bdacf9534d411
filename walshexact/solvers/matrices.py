"""`matrix`: the paper's matrices for a given level, p, ξ and interval."""

from dataclasses import dataclass
from math import isqrt
from typing import Any

from flint import arb, arb_mat, fmpq, fmpq_mat

from walshexact import limits
from walshexact.arithmetic.balls import Number
from walshexact.arithmetic.budget import check_budget, time_budget
from walshexact.arithmetic.display import Displayed, shown
from walshexact.arithmetic.enclosure import publish
from walshexact.arithmetic.exact import Exact
from walshexact.arithmetic.precision import certify
from walshexact.exceptions import InputError, LimitError
from walshexact.formulas.integration import lemma_entry
from walshexact.identities.constants import accurate, recognised
from walshexact.limits import DEFAULT_DIGITS
from walshexact.problem.lists import listed
from walshexact.problem.problem import Problem, require_problem
from walshexact.solvers import cost, forecast, schemes
from walshexact.solvers.methods import defined_cells
from walshexact.walsh.circulants import dyadic_circulant, interleaved, walsh_matrix
from walshexact.walsh.system import assemble_blocks
from walshexact.walsh.transform import to_coefficients
from walshexact.walsh.triangular import jhat_on_cell

KINDS = ("jhat", "lemma", "walsh", "circulant", "system")
KINDS_WITH_XI = ("jhat", "lemma", "system")
KINDS_WITH_P = ("circulant", "system")
SYMBOLS = ("xi", "ξ")
_LONGEST_SYMBOLIC_BITS = 10_000


@dataclass(frozen=True, repr=False)
class Matrix(Displayed):
    """An entry that depends on a symbolic ξ is a sympy expression in Symbol("xi").

    For a system with d `unknowns`, row k·d + i belongs to coefficient k of unknown i.
    """

    kind: str
    n: int
    rows: tuple[tuple[Any, ...], ...]
    determinant: Any = None
    notes: tuple[str, ...] = ()
    unknowns: tuple[str, ...] = ()

    def to_sympy(self) -> Any:
        import sympy

        return sympy.Matrix(self.rows)

    def _display(self) -> tuple[str, list[tuple[str, Any]]]:
        texts = [[shown(entry) for entry in row[:8]] for row in self.rows[:8]]
        width, more = max(len(text) for row in texts for text in row), ["…"] * (len(self.rows) > 8)
        lines = ["  ".join([text.rjust(width) for text in row] + more) for row in texts] + more
        determinant = [] if self.determinant is None else [("det", self.determinant)]
        return f"Matrix {self.kind} at n = {self.n}", [("", line) for line in lines] + determinant


def matrix(
    kind: str,
    n: int,
    *,
    xi: Any = None,
    p: Any = 0,
    interval: Any = None,
    variable: Any = None,
    problem: Problem | None = None,
    cell: int | None = None,
    digits: int | None = None,
    budget: float | None = None,
) -> Matrix:
    """Ĵ^ξ ("jhat"), W⁻¹ĴᵀW by Lemma 4.1 ("lemma"), W ("walsh"), P ("circulant") or I + ĴᵀP
    ("system"). With xi="xi", ξ is a symbol that ranges over the cell with the index `cell`.

    Ĵ integrates in the user's variable, so it has the factor B − A. `problem` gives p, ξ and the
    interval all at once.

    >>> matrix("jhat", 1, xi="xi", cell=0).rows[0]
    (1/2 - xi, Exact('-1/4'))
    """
    if kind not in KINDS:
        raise InputError(f"unknown matrix {kind!r}: choose {', '.join(KINDS)}")
    n = limits.require_level(n, limits.MATRIX_LEVEL, "a matrix", "Lower n.")
    is_symbolic = isinstance(xi, str) and xi.strip() in SYMBOLS
    place = None if is_symbolic else xi
    with time_budget(budget):
        if problem is None:
            problem = stated_problem(kind, p, place, interval, variable)
        elif any(v is not None for v in (place, interval, variable)) or not (
            type(p) is int and p == 0
        ):
            raise InputError(
                "the problem states p, ξ, the interval and the variable: give no other"
            )
        require_problem(problem)
        used = _what_is_used(kind, problem, is_symbolic)
        cost.require_rows(used, n, limits.MATRIX_LEVEL, "a matrix", "Lower n.")
        defined_cells(used, n, "system")
        if is_symbolic and kind in KINDS_WITH_XI:
            entries = _symbolic_entries(kind, n, used, cell, digits)
        else:
            entries = _numeric_entries(kind, n, used, digits)
    size = isqrt(len(entries))
    rows = tuple(tuple(entries[i * size : (i + 1) * size]) for i in range(size))
    determinant = entries[-1] if kind == "system" else None
    unknowns = used.unknowns if used.is_system else ()
    return Matrix(kind, n, rows, determinant, problem.notes, unknowns)


def stated_problem(
    kind: str, p: object, xi: object, interval: Any, variable: str | None
) -> Problem:
    """There is no η to mark a system here, so a list of rows for p does."""
    p = p if kind in KINDS_WITH_P else 0
    rows = listed(p)
    is_system = rows and listed(rows[0]) and (not isinstance(p, str) or len(rows) > 1)
    is_system = is_system or (rows and isinstance(p, str) and ";" in p)
    eta = [0] * len(rows or ()) if is_system else 0
    return Problem(p, 0, xi, eta, interval=interval, variable=variable)


def require_symbolic_level(n: int) -> int:
    return limits.require_level(n, limits.SYMBOLIC_MATRIX_LEVEL, "a symbolic ξ", "Give a number.")


def _what_is_used(kind: str, problem: Problem, is_symbolic: bool) -> Problem:
    """A part that this matrix does not depend on must not make it inexact or undefined."""
    if kind == "walsh":
        return Problem(eta=0)
    has_xi = kind in KINDS_WITH_XI and not is_symbolic
    return problem.homogeneous(with_p=kind in KINDS_WITH_P, with_xi=has_xi)


def _numeric_entries(kind: str, n: int, problem: Problem, digits: int | None) -> list[Any]:
    unit = problem.unit
    length = recognised(unit.interval.length)

    def entries(exact: bool) -> list[Any]:
        p, xi = schemes.cell_data(problem, n, exact=exact).p, unit.xi.value()
        return _entries(kind, n, unit.home(n), p, xi if exact else arb(xi), accurate(length))

    if digits is None and problem.is_rational and (length.number is not None or kind == "system"):
        cost.require_exact_cost(problem, n, "system")
        return list(map(Exact, entries(True)))
    digits = limits.require_digits(DEFAULT_DIGITS if digits is None else digits)
    cost.require_ball_cost(n, digits, "system", unit.size)
    balls = certify(lambda: entries(False), digits, zero_bits=0)
    return [publish(entry, digits, estimate=problem.is_estimate) for entry in balls]


def _symbolic_entries(
    kind: str, n: int, problem: Problem, cell: int | None, digits: int | None
) -> list[Any]:
    """On a cell ξ enters affinely, with rank d: so the determinant has at most the degree d."""
    import sympy

    unit = problem.unit
    start, length = unit.interval.start.number, unit.interval.length.number
    cost.require_rows(
        problem, require_symbolic_level(n), limits.SYMBOLIC_MATRIX_LEVEL, "a symbolic ξ", "Lower n."
    )
    if digits is not None or not problem.is_rational or start is None or length is None:
        raise InputError(
            "a symbolic ξ needs exact numbers: a rational p and interval, and no digits"
        )
    if not isinstance(cell, int) or not 0 <= cell < 2**n:
        raise InputError(f"a symbolic ξ needs `cell`, the index from 0 to {2**n - 1} of its cell")
    cost.require_exact_cost(problem, n, "system")
    p, powers = schemes.cell_data(problem, n, exact=True).p, range(unit.size + 1)
    samples = [_entries(kind, n, cell, p, (xi - start) / length, length) for xi in powers]
    polynomials = fmpq_mat([[xi**k for k in powers] for xi in powers]).inv() * fmpq_mat(samples)

    def entry(coefficients: list[fmpq]) -> Any:
        check_budget()
        if all(c == 0 for c in coefficients[1:]):
            return Exact(coefficients[0])
        if max(c.height_bits() for c in coefficients) > _LONGEST_SYMBOLIC_BITS:
            raise LimitError(
                f"a symbolic entry is past the limit of {_LONGEST_SYMBOLIC_BITS:,} bits. "
                "Give ξ a value."
            )
        symbol = sympy.Symbol("xi")
        return sympy.Add(*(Exact(c).to_sympy() * symbol**k for k, c in enumerate(coefficients)))

    return list(map(entry, polynomials.transpose().tolist()))


def _entries(
    kind: str, n: int, home: int, p: forecast.Entries, xi: Number, length: Number
) -> list[Any]:
    """The entries row by row, and after them the determinant of a system. p and ξ are on [0, 1]."""
    size = 2**n
    if kind == "walsh":
        return [fmpq(entry) for entry in walsh_matrix(n).entries()]
    if kind == "circulant":
        dense: Any = arb_mat if isinstance(xi, arb) else fmpq_mat
        parts = [[dense(dyadic_circulant(to_coefficients(f))) for f in row] for row in p]
        return [entry / length for entry in interleaved(parts).entries()]
    if kind == "system":
        forecast.require_time_for_determinant(p, xi)
        left, _ = assemble_blocks(p, [[fmpq(0)] * size] * len(p), home, xi, [])
        return [*left.entries(), left.det()]
    if kind == "lemma":
        cells = range(size)
        entries = [lemma_entry(i, j, home, fmpq(1, size), xi) for i in cells for j in cells]
    else:
        constant, slope = jhat_on_cell(n, home)
        pairs = zip(constant.entries(), slope.entries(), strict=True)
        entries = [a if b == 0 else a + b * xi for a, b in pairs]
    return [entry if entry == 0 else entry * length for entry in entries]
