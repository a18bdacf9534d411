"""Lemma 4.1: the matrix W⁻¹ĴᵀW."""

from functools import partial
from itertools import pairwise, product
from typing import Any

import mpmath
from flint import fmpq, fmpq_mat, fmpq_poly

from walshexact.claims.proving.compare import Comparisons, below, equal, equal_entries
from walshexact.claims.proving.derivation import fact, term
from walshexact.claims.proving.formula import Symbol, every
from walshexact.claims.proving.smt import Facts
from walshexact.claims.proving.z3_terms import assume, bits, iff, integers
from walshexact.claims.running.claim import Claim
from walshexact.formulas.integration import lemma_entry
from walshexact.walsh.circulants import walsh_matrix, walsh_table
from walshexact.walsh.paley import dirichlet_kernel, dyadic_sum, walsh
from walshexact.walsh.triangular import jhat, jhat_on_cell

from ..cited import exact_grids
from ..notation import averaged_integral, h, i, is_index, j, k_star, to_edge, to_middle
from ..section_3.indicator_integrals import indicator_mean, indicator_on
from ..support.integrals import Function, step_integral
from ..support.setting import (
    Grid,
    any_cells,
    grids,
    midpoints,
    named_grid,
    symbolic_grids,
)


def conjugated(n: int, matrix: fmpq_mat) -> list[list[fmpq]]:
    """The rows of W⁻¹·matrixᵀ·W. The claim `matrix-w` gives W⁻¹."""
    w = walsh_matrix(n)
    return fmpq_mat(w * matrix.transpose() * w / 2**n).tolist()


def closed_form(g: Grid) -> list[list[Any]]:
    """The rows of the lemma's matrix."""
    place = g.place
    return [[lemma_entry(i, j, *place) for j in range(g.size)] for i in range(g.size)]


as_integral = Claim(
    "lemma-4.1-integral",
    "Lemma 4.1, its proof",
    "Entry (i, j) of W⁻¹ĴᵀW is the mean over the cell i of the integral from ξ of the indicator"
    " of the cell j. Rows, columns and these cells count from 0.",
    depends_on=(
        "matrix-w",
        "characters",
        "eq-2.1",
        "partial-sums",
        "induction",
        "binary-digits",
        "finite-sums",
        "integral-rules",
    ),
    argument="With W⁻¹ from `matrix-w`, a term of a_ij is ω_k(i/2ⁿ)·ω_k(x)·ω_l(t)·ω_l(j/2ⁿ)/2ⁿ"
    " under ∫₀¹dx ∫_ξ^x dt. Summed over k and l it is a product of two kernels (`eq-2.1`), which is"
    " 2ⁿ for x in the cell i and t in the cell j, and 0 elsewhere.",
    coq="lemma_4_1_integral",
)
ENTRY = Symbol(
    "entry_a", "a_{#1 #2}", lambda w, i, j: conjugated(w.g.level, jhat(w.g.level, w.g.xi))[i][j]
)(i, j)
as_integral.states(
    ENTRY == averaged_integral(partial(indicator_on, j + 1), i + 1),
    when=[is_index(i), is_index(j)],
)
as_integral.on("instances", up_to=3)(exact_grids)


@as_integral.proof
def dyadic_shifts() -> Facts:
    """t ∔ j/2ⁿ lies in the first cell exactly when t lies in the cell j: the step that adds a
    digit. And x ∔ i/2ⁿ = x + i/2ⁿ for x < 1/2ⁿ, where no digit is shared."""
    shifted, cell_t, j = integers("cell_of_sum cell_t j")
    a, b = bits("t_n j_n")
    assume(shifted >= 0, iff(shifted == 0, cell_t == j))
    yield iff(2 * shifted + abs(a - b) == 0, 2 * cell_t + a == 2 * j + b)
    yield ((a == 1) & (b == 1)) | (abs(a - b) == a + b)


def seven_lines(n: int, xi: fmpq, i: int, j: int) -> list[Any]:
    """The lines of the display, each integrated as printed."""
    size, h = 2**n, fmpq(1, 2**n)
    at_i, at_j, pairs = i * h, j * h, list(product(range(size), repeat=2))
    coefficients = jhat(n, xi)

    def double(inner: Function, upper: Function, outer: Function, cells: int = size) -> Any:
        # The outer integrand is linear on each cell, so the midpoint rule is exact.
        points = midpoints(n)[:cells]
        return sum(step_integral(inner, xi, upper(x), n) * outer(x) for x in points) * h

    def omega(k: int, shift: fmpq | int = 0) -> Function:
        return lambda x: walsh(k, dyadic_sum(x, fmpq(shift)) if shift else x)

    def kernel(shift: fmpq) -> Function:
        return lambda x: dirichlet_kernel(size, dyadic_sum(x, shift))

    return [
        h * sum(walsh(k, at_i) * coefficients[m, k] * walsh(m, at_j) for k, m in pairs),
        h
        * sum(walsh(k, at_i) * double(omega(m), fmpq, omega(k)) * walsh(m, at_j) for k, m in pairs),
        h * sum(double(omega(m, at_j), fmpq, omega(k, at_i)) for k, m in pairs),
        h * double(kernel(at_j), fmpq, kernel(at_i)),
        h * double(kernel(at_j), lambda x: dyadic_sum(x, at_i), kernel(fmpq(0))),
        double(kernel(at_j), lambda x: dyadic_sum(x, at_i), lambda x: 1, cells=1),
        double(kernel(at_j), lambda x: x + at_i, lambda x: 1, cells=1),
    ]


@as_integral.check("instances", up_to=2)
def line_by_line(n: int) -> Comparisons:
    """Each of the seven lines equals the entry."""
    for g in grids(n)[:4]:
        matrix = conjugated(n, jhat(n, g.xi))
        for i, j in product(range(g.size), repeat=2):
            for line, value in enumerate(seven_lines(n, g.xi, i, j), 1):
                yield equal(matrix[i][j], value, **g.where, i=i, j=j, line=line)


lemma = Claim(
    "lemma-4.1",
    "Lemma 4.1",
    "W⁻¹ĴᵀW has these entries a_ij, counted from 0. It holds for n = 0 too.",
    depends_on=("lemma-4.1-integral", "eq-3.3", "eq-3.4", "eq-3.5"),
    argument="`lemma-4.1-integral` makes the entry a mean, which `eq-3.3`, `eq-3.4` and `eq-3.5`"
    " evaluate.",
    coq="lemma_4_1",
)
for column, row, value in (
    (j < k_star - 1, i < j, -h),
    (j < k_star - 1, i == j, -(h / 2)),
    (j < k_star - 1, i > j, 0),
    (j == k_star - 1, i < j, to_edge(-1)),
    (j == k_star - 1, i == j, to_middle),
    (j == k_star - 1, i > j, to_edge(1)),
    (j > k_star - 1, i < j, 0),
    (j > k_star - 1, i == j, h / 2),
    (j > k_star - 1, i > j, h),
):
    lemma.states(ENTRY == value, when=[is_index(i), is_index(j), column, row])
lemma.on("instances", up_to=3)(exact_grids)


@lemma.proof
def any_entry() -> Facts:
    """That mean, which (3.3)–(3.5) evaluate, is `lemma_entry`, and so is each displayed value."""
    g = named_grid()
    i, j = any_cells(g, "i j")
    yield indicator_mean(g, i + 1, j + 1) == lemma_entry(i, j, *g.place)
    assume(term(ENTRY) == lemma_entry(i, j, *g.place))
    yield fact(every(*(statement.formula for statement in lemma.statements)))


@lemma.check("exhaustive", up_to=5)
def symbolic_xi(n: int) -> Comparisons:
    """From the definitions, entry by entry, with ξ a symbol in each cell."""
    for g in symbolic_grids(n):
        constant, slope = (conjugated(n, part) for part in jhat_on_cell(n, g.home))
        rows = [
            [fmpq_poly([a, b]) for a, b in zip(*pair, strict=True)]
            for pair in zip(constant, slope, strict=True)
        ]
        yield equal_entries(rows, closed_form(g), **g.where)


@lemma.check("instances", up_to=8)
def rational_xi(n: int) -> Comparisons:
    """The same for ξ at 0, on edges, at midpoints, not dyadic and close to 1."""
    for g in grids(n):
        yield equal_entries(conjugated(n, jhat(n, g.xi)), closed_form(g), **g.where)


def integrated_jhat(mp: mpmath.MPContext, n: int, xi: mpmath.mpf) -> mpmath.matrix:
    """Ĵ^ξ by quadrature, in pieces on which the integrand is a polynomial."""
    size, table = 2**n, walsh_table(n)
    edges = mp.linspace(0, 1, size + 1)

    def integral(f: Function, a: mpmath.mpf, b: mpmath.mpf) -> mpmath.mpf:
        cuts = sorted({a, b, *(edge for edge in edges if min(a, b) < edge < max(a, b))})
        return mp.sign(b - a) * mp.quad(f, cuts, method="gauss-legendre", maxdegree=1)

    def row(omega: tuple[int, ...]) -> list[mpmath.mpf]:
        def triangular(x: mpmath.mpf) -> mpmath.mpf:
            return integral(lambda t: omega[int(t * size)], xi, x)

        on_cells = [integral(triangular, a, b) for a, b in pairwise(edges)]
        return [mp.fdot(on_cells, signs) for signs in table]

    return mp.matrix([row(omega) for omega in table])


@lemma.check("sampled", up_to=3)
def irrational_xi(n: int) -> Comparisons:
    """To 50 digits for ξ = 1/√2, π/4 and 1/e, with Ĵ integrated by mpmath. No proof."""
    mp = mpmath.MPContext()
    mp.dps = 60
    w, h = mp.matrix(walsh_table(n)).T, mp.mpf(2) ** -n
    for name, xi in (("1/√2", 1 / mp.sqrt(2)), ("π/4", mp.pi / 4), ("1/e", 1 / mp.e)):
        matrix = w**-1 * integrated_jhat(mp, n, xi).T * w
        for i, j in product(range(2**n), repeat=2):
            error = abs(matrix[i, j] - lemma_entry(i, j, int(xi / h), h, xi))
            yield below(error, mp.mpf("1e-50"), ξ=name, i=i, j=j)
