"""Systems y′ + P·y = q: the determinant, the two solvers, and the bound on the error."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from math import prod
from random import Random

from flint import fmpq, fmpq_mat, fmpq_poly

from walshexact.analysis.bound import error_bound
from walshexact.arithmetic.balls import exponential
from walshexact.claims.proving.compare import Comparisons, at_most, below, equal, equal_cells
from walshexact.claims.running.claim import Claim
from walshexact.formulas.blocks import Blocks
from walshexact.formulas.bound import four_thirds_bound, total_bound
from walshexact.problem.problem import Problem
from walshexact.walsh.residual import projected_integral
from walshexact.walsh.system import assemble_blocks, solve_blocks

from ..section_2.circulants import diagonal
from ..support.manufactured import X, cell_means, text
from ..support.measured import term_in
from ..support.setting import Grid, grid_at, grids


@dataclass(frozen=True)
class System:
    """The cell means of each entry of P and of q, and η, on a grid."""

    g: Grid
    p: list[list[list[fmpq]]]
    q: list[list[fmpq]]
    eta: list[fmpq]

    @property
    def where(self) -> dict[str, object]:
        return {**self.g.where, "P": self.p, "q": self.q, "η": self.eta}

    @property
    def blocks(self) -> Blocks[fmpq_mat]:
        return Blocks(diagonal([1] * len(self.eta)), fmpq_mat.inv)

    def means(self, i: int) -> tuple[fmpq_mat, fmpq_mat]:
        if i < 0:
            raise IndexError("there is no such cell")
        p = fmpq_mat([[entry[i] for entry in row] for row in self.p])
        return p, fmpq_mat([[entry[i]] for entry in self.q])

    def by_recurrence(self) -> list[fmpq]:
        """The unknowns of each cell in turn."""
        cells, eta = range(self.g.size), fmpq_mat(len(self.eta), 1, self.eta)
        found = dict(self.blocks.multistep(self.means, cells, *self.g.place, eta))
        if found.keys() != set(cells):
            raise IndexError(f"the recurrence gives values for the cells {sorted(found)}")
        return [value for cell in cells for value in found[cell].entries()]

    def by_walsh_system(self) -> list[fmpq]:
        return solve_blocks(self.p, self.q, self.g.home, self.g.xi, self.eta)


def systems(n: int) -> Iterator[System]:
    """Two and three unknowns, with patternless matrices. ‖P̃‖ < 2, so none is singular."""
    source = Random(n)

    def values(count: int) -> list[fmpq]:
        return [fmpq(source.randint(-9, 9), 14) for _ in range(count)]

    for d in (2, 3):
        for g in grids(n):
            p = [[values(g.size) for _ in range(d)] for _ in range(d)]
            yield System(g, p, [values(g.size) for _ in range(d)], values(d))


block_determinant = Claim(
    "block-determinant",
    "Beyond Theorem 4.2",
    "For a system y′ + P·y = q, the determinant of the Walsh system I + (Ĵᵀ⊗I)·C is the product of"
    " det(I + s·P̃) over the cells, where s is −h/2 left of ξ, h/2 right of it, and the way from ξ"
    " to the middle on its own cell. This is not in the paper.",
    ("lemma-4.1", "eq-2.2", "matrix-w", "linear-algebra"),
    argument="By `eq-2.2` for each entry of P, and `matrix-w`, W⊗I makes the matrix similar to"
    " I + (L⊗I)·D, where L is the matrix of `lemma-4.1` and D holds each cell's P̃. Ordered by the"
    " distance from ξ, that is block-triangular (`linear-algebra`).",
    coq="block_determinant",
)


def both_determinants(system: System) -> tuple[fmpq, fmpq]:
    g, factor = system.g, system.blocks.factor
    dense = assemble_blocks(system.p, system.q, g.home, g.xi, system.eta).matrix
    means = map(system.means, range(g.size))
    blocks = (factor(p, i, *g.place) for i, (p, _) in enumerate(means))
    return dense.det(), fmpq(prod(block.det() for block in blocks))


@block_determinant.check("instances", up_to=4)
def exact_data(n: int) -> Comparisons:
    """FLINT's determinant of the dense matrix."""
    for system in systems(n):
        yield equal(*both_determinants(system), **system.where)


@block_determinant.check("instances", start=1, up_to=4)
def singular_data(n: int) -> Comparisons:
    """Both sides are 0 when I + h·P̃/2 has two equal rows on the last cell."""
    system = next(systems(n))
    last = [[0, 2 / system.g.h], [2 / system.g.h, 0]]
    p = [[[*system.p[a][b][:-1], fmpq(last[a][b])] for b in range(2)] for a in range(2)]
    singular = replace(system, p=p)
    yield equal(both_determinants(singular), (0, 0), **singular.where)


agreement = Claim(
    "block-multistep-equals-system",
    "Beyond Theorem 4.2",
    "For a system, the recurrence (I + s·P̃₊)·y₊ = (I − s·P̃)·y + s·(q̃ + q̃₊), the equation (1.4) and"
    " the Walsh system have the same solutions: exactly one, if the determinant is not 0. This is"
    " not in the paper.",
    ("eq-4.3", "lemma-5.1", "linear-algebra"),
    argument="The steps of `eq-4.3` are linear, and apply to each entry of P. By `lemma-5.1`, (1.4)"
    " on two neighbouring cells differs by the recurrence. A square system whose determinant is"
    " not 0 has one solution (`linear-algebra`).",
    coq="block_multistep_equals_system",
)


@agreement.check("instances", up_to=4)
def both_solvers(n: int) -> Comparisons:
    """The recurrence against FLINT's solution of the dense system."""
    for system in systems(n):
        yield equal_cells(system.by_recurrence(), system.by_walsh_system(), **system.where)


@agreement.check("instances", up_to=4)
def the_equation(n: int) -> Comparisons:
    """The recurrence's values, put into (1.4)."""
    for system in systems(n):
        g, d, y = system.g, len(system.eta), system.by_recurrence()
        for a, (row, q, eta) in enumerate(zip(system.p, system.q, system.eta, strict=True)):
            slopes = [q[i] - sum(row[b][i] * y[i * d + b] for b in range(d)) for i in range(g.size)]
            right = [eta + value for value in projected_integral(slopes, g.home, g.xi)]
            yield equal_cells(y[a::d], right, unknown=a + 1, **system.where)


system_bound = Claim(
    "system-error-bound",
    "Beyond (5.21)",
    "Let a system with continuous, integrable P and q have a solution y that is continuous on"
    " [0, 1]. Take the largest entry of a vector and the largest row sum of a matrix, of moduli"
    " too. Then under (3.8) the discrete solution exists, and ‖zₙ‖ ≤ (4/3)·Mₙ·exp((4/3)∫g) for any"
    " integrable g ≥ ‖P‖, so (5.21) holds as well. This is not in the paper.",
    ("m1-m2", "m3", "eq-5.8", "eq-5.7", "block-multistep-equals-system", "exponential"),
    argument="`eq-5.8`, `m1-m2` and `m3` hold entry by entry, and their sums over a row give"
    " ‖mₙ‖ ≤ Mₙ. On a cell, ‖zₙ‖ is at most 4/3 of Mₙ + ‖∫P̃·zₙ‖ at any of its points, so across it"
    " that grows by a factor of at most 1 + (4/3)·h·‖P̃‖ (`exponential`). With Mₙ = 0 this leaves"
    " only 0, so there is a solution (`block-multistep-equals-system`). `eq-5.7` adds ωₙy.",
    coq="system_error_bound",
)

ONE = X**0
# P and y, with ‖P‖ ≤ 3: a rotation, a constant matrix that only couples, and rows that take turns.
POLYNOMIAL_SYSTEMS = [
    ([[0 * X, -ONE], [X, ONE]], [X**2, 1 - X**3]),
    ([[0 * X, 3 * ONE], [-3 * ONE, 0 * X]], [X, -X]),
    ([[-2 * X, -X], [X - 1, 2 * X - 2]], [ONE, X**3]),
]


def manufactured_system(
    g: Grid, p: list[list[fmpq_poly]], y: list[fmpq_poly]
) -> tuple[System, Problem]:
    """The system with q = y′ + P·y and η = y(ξ): by its exact means, and as one would type it."""
    means, unknowns = partial(cell_means, g), range(len(y))
    q = [y[a].derivative() + sum(p[a][b] * y[b] for b in unknowns) for a in unknowns]
    eta = [fmpq(f(g.xi)) for f in y]
    typed = [list(map(text, row)) for row in p], list(map(text, q)), str(g.xi), list(map(str, eta))
    system = System(g, [list(map(means, row)) for row in p], list(map(means, q)), eta)
    return system, Problem(*typed)


@system_bound.check("instances", start=3, up_to=4)
def polynomial_systems(n: int) -> Comparisons:
    """The exact error of the dense system's solution, against the enclosed terms."""
    g = grid_at(n, fmpq(1, 3))
    for p, y in POLYNOMIAL_SYSTEMS:
        system, problem = manufactured_system(g, p, y)
        term = partial(term_in, error_bound(problem, n))
        bound = four_thirds_bound(term("M"), term("integral_abs_p"), exponential)
        total, values = total_bound(term("omega_y"), bound), system.by_walsh_system()
        yield below(term("max_hp"), fmpq(1, 2), **system.where)
        for a, f in enumerate(y):
            for i, mean in enumerate(cell_means(g, f)):
                value, where = values[i * len(y) + a], {"unknown": a + 1, "cell": i + 1}
                yield at_most(abs(value - mean), bound, **where, **system.where)
                yield at_most(abs(value - f(i * g.h)), total, **where, **system.where)
