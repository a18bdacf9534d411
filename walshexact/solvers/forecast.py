"""How long FLINT will take over one matrix, since the budget cannot interrupt it there.

The factors are fitted to timings on the machine of docs/performance.md. They are no proof.
"""

from collections.abc import Iterable, Sequence
from itertools import chain
from typing import Any

from flint import fmpq, fmpz

from walshexact.arithmetic.balls import Number
from walshexact.arithmetic.budget import check_budget, require_time
from walshexact.arithmetic.counts import counted
from walshexact.arithmetic.precision import current_bits

# P[i][j] on each cell.
Entries = Sequence[Sequence[Sequence[Any]]]

_WORD = 64


def require_time_to_solve(p: Entries, xi: Number, right: Iterable[Any]) -> None:
    """For the dense system, whose right side is made of the numbers `right`."""
    rows = len(p) * len(p[0][0])
    if isinstance(xi, fmpq):
        entry, determinant = _lengths(p, xi)
        seconds = _lifting_seconds(rows, entry, determinant + _whole_bits(right))
    else:
        seconds = _ball_seconds(rows)
    require_time(seconds, f"the dense system of {counted(rows, 'row')}")


def require_time_for_determinant(p: Entries, xi: Number) -> None:
    rows = len(p) * len(p[0][0])
    if isinstance(xi, fmpq):
        entry, determinant = _lengths(p, xi)
        # One solve finds a large divisor. The rest takes an elimination for each word of it.
        words = max(rows * entry - determinant, 0) / _WORD
        seconds = _lifting_seconds(rows, entry, determinant) + 1e-9 * words * rows**3
    else:
        seconds = _ball_seconds(rows)
    require_time(seconds, f"the determinant of {counted(rows, 'row')}")


def require_time_to_invert(p: Entries, xi: fmpq, cell: int) -> None:
    """For the exact block of one cell."""
    entry, determinant = _lengths([[[f[cell]] for f in row] for row in p], xi)
    seconds = len(p) * _lifting_seconds(len(p), entry, determinant)
    require_time(seconds, f"the exact inverse of one block of {counted(len(p), 'row')}")


def _lengths(p: Entries, xi: fmpq) -> tuple[int, int]:
    """The bits of an entry once its row is whole, and of the determinant: the cells' product."""
    cells, xi_bits = len(p[0][0]), int(xi.height_bits())
    entry = sum(_whole_bits(chain(*row)) for row in p) // len(p) + cells.bit_length() + xi_bits
    blocks = sum(_whole_bits(values) for row in p for values in zip(*row, strict=True))
    return entry, blocks + len(p) * (cells * cells.bit_length() + xi_bits)


def _whole_bits(numbers: Iterable[fmpq]) -> int:
    """The length of the largest over their common denominator."""
    common, size = fmpz(1), 0
    for number in numbers:
        check_budget()
        common = common.lcm(number.q)
        size = max(size, number.p.bit_length() - number.q.bit_length())
    return int(common.bit_length()) + size


def _lifting_seconds(rows: int, entry: int, solution: int) -> float:
    """One product with the matrix for each word of the solution."""
    return 2.5e-10 * rows**2 * solution * (1 + min(entry, 40 * entry**0.5) / _WORD)


def _ball_seconds(rows: int) -> float:
    return float(2e-9 * rows**2.6 * current_bits())
