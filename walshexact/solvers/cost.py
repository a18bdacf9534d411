"""Refuse, before any work is done, a request whose cost would explode."""

from collections.abc import Sequence

from flint import fmpq

from walshexact import limits
from walshexact.arithmetic.counts import counted
from walshexact.arithmetic.mesh import Cells, Mesh, level_of, mesh_name, mesh_of, size_of
from walshexact.arithmetic.precision import bits_for
from walshexact.exceptions import InputError, LimitError
from walshexact.expressions.tree import ZERO
from walshexact.problem import midpoints
from walshexact.problem.coefficient import Coefficient, Formula, ValueBits
from walshexact.problem.problem import Problem

_USE_BALLS = "Ask for enclosures with --digits D (digits= in Python), or lower n."
_USE_MULTISTEP = "Use the multistep method."


def require_mesh(problem: Problem, n: object, cells: object, method: str) -> Mesh:
    """The level or the number of cells, whichever is given, if the method can take it."""
    if (n is None) == (cells is None):
        raise InputError("give either a level with -n LEVEL, or --cells N (n or cells= in Python)")
    mesh = n if cells is None else mesh_of(limits.require_cells(cells))
    if isinstance(mesh, Cells) and cells is not None:
        if method == "system":
            raise InputError(
                f"the dense Walsh system needs a power of two, not {mesh_name(mesh)}. "
                f"{_USE_MULTISTEP}"
            )
    elif method == "system":
        mesh = limits.require_level(mesh, limits.SYSTEM_LEVEL, "the dense system", _USE_MULTISTEP)
        require_rows(problem, mesh, limits.SYSTEM_LEVEL, "the dense system", _USE_MULTISTEP)
    else:
        mesh = limits.require_level(mesh, limits.BALL_LEVEL, "the multistep method", "Lower n.")
    unknowns = problem.unit.size
    if size_of(mesh) > (most := limits.CELLS_TIMES_ENTRIES // unknowns**2):
        raise LimitError(
            f"{size_of(mesh):,} cells are past the limit of {most:,} for {unknowns} unknowns. "
            "Ask for fewer."
        )
    return mesh


def require_rows(problem: Problem, n: int, level: int, job: str, advice: str) -> None:
    """A dense matrix has a row for each unknown on each cell, and at most 2^level of them."""
    if (rows := problem.unit.size * 2**n) > 2**level:
        raise LimitError(
            f"{problem.unit.size} unknowns at n = {n} make {rows:,} rows, past the limit of "
            f"{2**level} for {job}. {advice}"
        )


def require_exact_cost(problem: Problem, n: Mesh, method: str, scheme: str = "means") -> None:
    """Exact values grow by the length of a cell's determinant with each cell, so in all as N²."""
    unit, size = problem.unit, size_of(n)
    if isinstance(n, Cells) and size > 2**limits.EXACT_LEVEL:
        raise LimitError(
            f"{size:,} cells are past the limit of {2**limits.EXACT_LEVEL:,} for exact "
            f"arithmetic. {_USE_BALLS}"
        )
    limits.require_level(level_of(n), limits.EXACT_LEVEL, "exact arithmetic", _USE_BALLS)

    def bits(f: Coefficient) -> ValueBits:
        return midpoints.value_bits(f, n) if scheme == "midpoints" else f.mean_bits(n)

    rows = [_row_bits([bits(f) for f in row if not _is_zero(f)]) for row in unit.p]
    q_bits, q_own_bits = map(sum, zip(*map(bits, unit.q), strict=True))
    xi_bits, *eta_bits = (int((c.exact or fmpq(0)).height_bits()) for c in (unit.xi, *unit.eta))
    step_bits, start_bits = q_own_bits + sum(rows), q_bits + unit.size * xi_bits + sum(eta_bits)
    left, right = problem.home(n), size - problem.home(n)
    longest = max(left, right) * step_bits + start_bits
    total = unit.size * ((left**2 + right**2) * step_bits + 2 * size * start_bits)
    # A sum of two long fractions needs a long gcd, which one equation never does.
    most = limits.EXACT_SOLUTION_BITS if unit.size == 1 else limits.EXACT_BLOCK_SOLUTION_BITS
    if total > most or longest > limits.EXACT_VALUE_BITS:
        raise LimitError(
            f"the exact solution would have {counted(size * unit.size, 'value')} of up to "
            f"{longest:,} bits, past the limit of {limits.EXACT_VALUE_BITS:,} bits each and "
            f"{most // 2**23:,} MB in all. {_USE_BALLS}"
        )
    # All factors of the determinant meet in each coefficient, and ξ in each entry of a row.
    longest, entry_words = size * step_bits + start_bits, 1 + (max(rows) + xi_bits) // 64
    work = (size * unit.size) ** 2 * longest * entry_words
    if method == "system" and work > limits.EXACT_SYSTEM_WORK:
        raise LimitError(
            f"numbers of up to {longest:,} bits are past the limit of the exact dense system "
            f"at n = {n}. {_USE_MULTISTEP} {_USE_BALLS}"
        )


def _is_zero(f: Coefficient) -> bool:
    return isinstance(f, Formula) and f.node is ZERO


def _row_bits(entries: Sequence[ValueBits]) -> int:
    """The length of a row of P over its common denominator."""
    first = max(entries, default=ValueBits(0, 0))
    return first.longest + sum(entry.own for entry in entries) - first.own


def ball_count(n: Mesh, method: str, unknowns: int = 1) -> int:
    """About how many balls the method keeps, for each one that a single cell needs."""
    return size_of(n) ** (1 if method == "multistep" else 2) * unknowns**2


def require_ball_cost(n: Mesh, digits: int, method: str, unknowns: int = 1) -> None:
    numbers = ball_count(n, method, unknowns) * (1 if method == "multistep" else 4)
    if numbers * digits > limits.CELLS_TIMES_DIGITS:
        raise LimitError(
            f"{digits:,} digits are past the limit of {limits.CELLS_TIMES_DIGITS // numbers:,} "
            f"for the {method} method at {mesh_name(n)}. Lower n or the digits."
        )


def most_bits(count: int, digits: int) -> int:
    """The highest working precision for this many balls, which memory caps."""
    return min(max(8 * bits_for(digits), 2**14), 8 * limits.CELLS_TIMES_DIGITS // count)
