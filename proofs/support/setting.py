"""The cells, ξ and the data that claims range over: arbitrary ones, and lists of exact ones."""

import operator
from collections.abc import Iterator
from dataclasses import dataclass
from random import Random
from typing import Any, NamedTuple

from flint import fmpq, fmpq_poly

from walshexact.claims.proving.z3_terms import assume, integers, reals
from walshexact.walsh.paley import cell_of

HALF = fmpq(1, 2)
# How a compares with b, by the sign of a − b.
ORDER = {-1: operator.lt, 0: operator.eq, 1: operator.gt}


@dataclass(frozen=True)
class Grid:
    """N cells of width h, with ξ in I_n(k*). `star` is k*, which counts from 1.

    The fields are exact numbers, with ξ perhaps a polynomial; or they are terms for z3.
    """

    size: Any
    h: Any
    star: Any
    xi: Any

    @property
    def level(self) -> int:
        """n, for an exact grid."""
        return int(self.size).bit_length() - 1

    @property
    def home(self) -> Any:
        """The cell of ξ counted from 0, as the closed forms take it."""
        return self.star - 1

    @property
    def place(self) -> tuple[Any, Any, Any]:
        """The arguments home, h and xi of the closed forms."""
        return self.home, self.h, self.xi

    @property
    def middle(self) -> Any:
        """(2k* − 1)/2ⁿ⁺¹."""
        return (2 * self.star - 1) * self.h / 2

    @property
    def where(self) -> dict[str, object]:
        """What a witness says of the grid."""
        return {"ξ": self.xi, "k*": self.star}


def any_grid() -> Grid:
    """For z3: any number of cells of any width, which includes every level n, and any ξ."""
    return scaled(any_unit_grid())


def named_grid() -> Grid:
    """The same, for a step that also speaks of formulas: they have the same N, h, k* and ξ."""
    grid = any_grid()
    assume(reals("xi")[0] == grid.xi)
    return grid


def any_unit_grid() -> Grid:
    """The same with lengths measured in cells, which keeps their comparisons linear."""
    (size, star), (into_cell,) = integers("N kstar"), reals("xi_into_cell")
    assume(star >= 1, star <= size, into_cell >= 0, into_cell < 1)
    return Grid(size, fmpq(1), star, star - 1 + into_cell)


def scaled(unit: Grid) -> Grid:
    """A unit grid with its cells given any width h."""
    (h,) = reals("h")
    assume(h > 0)
    return Grid(unit.size, h, unit.star, unit.xi * h)


def any_cells(grid: Grid, names: str) -> list[Any]:
    """For z3: any cells of the grid, counted from 0."""
    cells = integers(names)
    assume(*((cell >= 0) & (cell < grid.size) for cell in cells))
    return cells


def grid_at(n: int, xi: fmpq) -> Grid:
    """The level n with a rational ξ."""
    return Grid(2**n, fmpq(1, 2**n), cell_of(xi, n) + 1, xi)


def grids(n: int) -> list[Grid]:
    """ξ at 0, on edges, at midpoints, not dyadic and close to 1; the simplest first."""
    h = fmpq(1, 2**n)
    points = {fmpq(0), HALF, fmpq(1, 3), fmpq(5, 7), h / 2, 1 - h, 1 - h / 2, 1 - fmpq(1, 10**30)}
    return [grid_at(n, xi) for xi in sorted(points, key=lambda xi: (xi.q, xi.p))]


def symbolic_grids(n: int) -> list[Grid]:
    """ξ as the variable of a polynomial, in each cell in turn."""
    return [Grid(2**n, fmpq(1, 2**n), star, fmpq_poly([0, 1])) for star in range(1, 2**n + 1)]


def midpoints(n: int) -> list[fmpq]:
    """One point of each cell. A step function of level n has no other values."""
    return [fmpq(2 * i + 1, 2 ** (n + 1)) for i in range(2**n)]


class CellMeans(NamedTuple):
    """A problem by its p̃, q̃ and η on a grid."""

    g: Grid
    p: list[fmpq]
    q: list[fmpq]
    eta: fmpq


def cell_data(n: int) -> Iterator[CellMeans]:
    """Each of `grids` with fixed, patternless p̃, q̃ and η of both signs, and never singular."""
    source = Random(n)

    def values() -> list[fmpq]:
        # 1 + p̃·t has no zero with |t| ≤ 1/2.
        return [fmpq(source.choice((-1, 1)) * source.randint(1, 9), 5) for _ in range(2**n)]

    for grid in grids(n):
        yield CellMeans(grid, p=values(), q=values(), eta=values()[0])
