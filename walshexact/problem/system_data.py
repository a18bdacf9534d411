"""P, q and η of a system, from nested lists, arrays, sympy matrices or their text."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from walshexact import limits
from walshexact.arithmetic.counts import counted
from walshexact.exceptions import InputError
from walshexact.expressions.tree import ZERO, Callback
from walshexact.problem.coefficient import Coefficient, is_callable, read_coefficient
from walshexact.problem.constant import Constant, constant
from walshexact.problem.lists import listed

Rows = tuple[tuple[Coefficient, ...], ...]


def initial_values(eta: Any) -> Sequence[Any] | None:
    """The items of η if it is a list, which is what marks a system."""
    if (items := listed(eta)) is None:
        return None
    if isinstance(eta, str) and not {",", ";"} & set(eta):
        return None  # [1] is 1 in brackets
    if len(items) == 1 and (row := listed(items[0])):
        items = row
    if not items:
        raise InputError("η is an empty list")
    limits.require_unknowns(len(items))
    return list(map(_unwrapped, items))


def read_system(
    p: Any, q: Any, eta: Sequence[Any], variable: str | None, cells: int | None
) -> tuple[Rows, tuple[Coefficient, ...], tuple[Constant, ...]]:
    size = len(eta)

    def entry(name: str, value: Any) -> Coefficient:
        return read_coefficient(name, value, variable, cells)

    rows = enumerate(_rows(p, size, variable), 1)
    return (
        tuple(tuple(entry(f"p[{i},{j}]", f) for j, f in enumerate(row, 1)) for i, row in rows),
        tuple(entry(f"q[{i}]", f) for i, f in enumerate(_column(q, size, variable), 1)),
        tuple(constant(f"η[{i}]", value, variable) for i, value in enumerate(eta, 1)),
    )


def refuse_matrix(p: Any) -> None:
    """A matrix beside a single η is a slip, whatever else the parser would make of it."""
    if (rows := listed(p)) and len(listed(rows[0]) or ()) > 1:
        raise InputError("p is a matrix, so η must be a list with a value for each unknown: [a, b]")


def _rows(p: Any, size: int, variable: str | None) -> Sequence[Sequence[Any]]:
    if is_callable(p):
        return [[_Entry(p, size, (i, j)) for j in range(size)] for i in range(size)]
    wanted = f"η has {counted(size, 'value')}, so p must be a {size}×{size} matrix"
    wanted += ", written [[a, b], [c, d]]"
    if isinstance(p, str) and ";" in p:
        wanted += " or [a, b; c, d], with commas between the entries of a row"
    if (given := listed(p)) is None:
        if size > 1 and not _is_zero("p", p, variable):
            raise InputError(f"{wanted}, and not one function")
        return [[p] * size] * size
    if len(given) != size:
        raise InputError(
            f"{wanted}, but it has {counted(len(given), 'row or item', 'rows or items')}"
        )
    rows = [listed(row) or [row] for row in given]
    for i, row in enumerate(rows, 1):
        if len(row) != size:
            raise InputError(f"{wanted}, but its row {i} has the length {len(row):,}")
    return rows


def _column(q: Any, size: int, variable: str | None) -> Sequence[Any]:
    if is_callable(q):
        return [_Entry(q, size, (i,)) for i in range(size)]
    wanted = f"η has {counted(size, 'value')}, so q must be a list of {counted(size, 'function')}"
    wanted += ", written [a, b]"
    if (items := listed(q)) is None:
        if size > 1 and not _is_zero("q", q, variable):
            raise InputError(f"{wanted}, and not one function")
        return [q] * size
    if isinstance(q, str) and ";" in q and any(len(listed(item) or ()) > 1 for item in items):
        raise InputError(f"{wanted} or [a; b], and not a matrix. A decimal needs a point")
    if len(items) == 1 < size:
        items = listed(items[0]) or items
    if len(items) != size:
        raise InputError(f"{wanted}, but it has {len(items):,}")
    return list(map(_unwrapped, items))


def _unwrapped(item: Any) -> Any:
    """The entry in a row of a column vector."""
    row = listed(item)
    return row[0] if row is not None and len(row) == 1 else item


def _is_zero(name: str, value: Any, variable: str | None) -> bool:
    return read_coefficient(name, value, variable).node is ZERO


@dataclass(frozen=True)
class _Entry:
    """One entry of what a callable returns for all of P or q."""

    function: Callback
    size: int
    index: tuple[int, ...]

    def __call__(self, x: Any) -> Any:
        value = self.function(x)
        for i in self.index:
            if (items := listed(value)) is None or len(items) != self.size:
                raise ValueError(f"its result does not have the size {self.size} of η")
            value = items[i]
        return _unwrapped(value)
