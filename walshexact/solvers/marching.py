"""The multistep method on FLINT's numbers: on blocks, or faster on scalars for one unknown."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, Generic, NamedTuple

from flint import arb, arb_mat, fmpq, fmpq_mat

from walshexact.arithmetic.balls import Number
from walshexact.arithmetic.budget import check_budget
from walshexact.formulas.blocks import Blocks, Step
from walshexact.formulas.determinant import determinant_factor
from walshexact.formulas.multistep import multistep
from walshexact.formulas.operands import Matrix
from walshexact.solvers.schemes import Column


def by_recurrence(
    p: Sequence[Sequence[Column]],
    q: Sequence[Column],
    cells: range,
    home: int,
    xi: Number,
    eta: Sequence[Number],
) -> list[Number | None]:
    """The unknowns of each cell in turn. A singular block gives a ZeroDivisionError or NaN."""
    size, count, exact = len(q), len(q[0]), isinstance(xi, fmpq)
    h = fmpq(1, count) if exact else arb(fmpq(1, count))
    if size == 1:
        return multistep(p[0][0], q[0], home, h, xi, eta[0])
    matrix: Any = fmpq_mat if exact else arb_mat
    entries = [entry for row in p for entry in row]

    def means(cell: int) -> tuple[Any, Any]:
        check_budget()
        return matrix(size, size, [f[cell] for f in entries]), matrix(size, 1, [f[cell] for f in q])

    problem = means, cells, home, h, xi, matrix(size, 1, list(eta))
    blocks = _blocks(matrix, size)
    found = blocks.multistep(*problem) if exact else blocks.multistep(*problem, march_by_halves)
    values: list[Number | None] = [None] * (count * size)
    for cell, y in found:
        values[cell * size : (cell + 1) * size] = y.entries()
    return values


def cell_determinant(p: Sequence[Sequence[Any]], cell: int, home: int, h: fmpq, xi: Number) -> Any:
    """This cell's factor of the determinant, where P has the mean `p`."""
    if len(p) == 1:
        return determinant_factor(p[0][0], cell, home, h, xi)
    is_exact = isinstance(p[0][0], fmpq) and (cell != home or isinstance(xi, fmpq))
    matrix: Any = fmpq_mat if is_exact else arb_mat
    return _blocks(matrix, len(p)).factor(matrix(p), cell, home, h, xi).det()


class _Run(NamedTuple, Generic[Matrix]):
    """Neighbouring steps taken as one, and the value before them."""

    length: int
    start: Matrix
    matrix: Matrix
    column: Matrix


def march_by_halves(y: Matrix, steps: Iterable[Step[Matrix]]) -> Iterator[Matrix]:
    """The value after each step, by way of products of 2^k steps.

    A box that is rotated needs a larger box to hold it, so step by step the radii grow as
    exp ∫‖P‖. Here a value passes through O(log N) products, and so loses O(log N) bits.
    """
    runs: list[_Run[Matrix]] = []
    for matrix, column in steps:
        run = _Run(1, y, matrix, column)
        while runs and runs[-1].length == run.length:
            first = runs.pop()
            whole = run.matrix * first.matrix, run.matrix * first.column + run.column
            run = _Run(2 * run.length, first.start, *whole)
        runs.append(run)
        yield (y := run.matrix * run.start + run.column)


def _blocks(matrix: Any, size: int) -> Blocks[Any]:
    one = matrix([[int(i == j) for j in range(size)] for i in range(size)])
    if matrix is fmpq_mat:
        return Blocks(one, fmpq_mat.inv)
    # Plain elimination keeps an exact zero exact, which a preconditioner does not.
    return Blocks(one, lambda block: block.solve(one, algorithm="lu"))
