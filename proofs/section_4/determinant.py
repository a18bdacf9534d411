"""Theorem 4.2: the determinant of the system, and uniqueness."""

from typing import Any

import sympy
from flint import fmpq
from sympy.polys.matrices import DomainMatrix

from walshexact import formulas
from walshexact.claims.proving.compare import Comparisons, equal
from walshexact.claims.proving.derivation import fact, term
from walshexact.claims.proving.evaluation import Instances, Reading
from walshexact.claims.proving.formula import Formula, Operand, Symbol, rising
from walshexact.claims.proving.latex import latex
from walshexact.claims.proving.lemmas import Induction, Reasons, Unfold
from walshexact.claims.proving.loops import Trace
from walshexact.claims.proving.smt import Facts
from walshexact.claims.proving.sums import product
from walshexact.claims.proving.sympy_identities import Sides
from walshexact.claims.proving.z3_terms import Cells, Term, either, function, iff, integers, reals
from walshexact.claims.running.claim import Claim
from walshexact.claims.running.erratum import gap
from walshexact.formulas.determinant import determinant, determinant_factor
from walshexact.formulas.integration import lemma_entry
from walshexact.walsh.circulants import dyadic_circulant
from walshexact.walsh.system import assemble
from walshexact.walsh.transform import to_coefficients
from walshexact.walsh.triangular import symbolic_jhat

from ..cited import grid
from ..notation import SIDES, WAYS, N, factor, first, i, k_star, last, lies, n, n_star, p
from ..section_3.existence import around_the_threshold, eventually_small, large_factor, small_means
from ..support.instances import step_data
from ..support.setting import any_cells, any_grid, cell_data, named_grid
from .linear_system import J_TRANSPOSED, SYSTEM, W_INVERSE, D, L, P, W, multiplied

product_formula = Claim(
    "determinant",
    "Proof of Theorem 4.2",
    "det(I + ĴᵀP) is the product of the denominators of Cases I–III, one for each cell.",
    depends_on=("lemma-4.1", "eq-2.2", "matrix-w", "finite-sums", "linear-algebra"),
    argument="By `eq-2.2` and `matrix-w`, I + ĴᵀP is similar to I + LD, where L is the matrix of"
    " `lemma-4.1` and D = diag(p̃). In another order of the cells that is triangular, so the"
    " determinant is the product of its diagonal (`linear-algebra`).",
    coq="determinant",
    remarks=(
        gap(
            "the proof of Theorem 4.2",
            "The determinant is the product of the diagonal",
            "none, although the matrix is not triangular",
            "it is triangular once the cells are taken from that of ξ to the last, and then from ξ"
            " down to the first",
        ),
    ),
)
DETERMINANT = Symbol(
    "determinant",
    rf"\det\left({latex(SYSTEM)}\right)",
    lambda w: Reading(w).value(SYSTEM, {}).det(),
)()


def factors(first: Operand, last: Operand, way: int) -> Formula:
    return product(first, last, lambda j: factor(j, way))


LEFT, RIGHT = factors(1, k_star - 1, -1), factors(k_star + 1, N, 1)
as_product = product_formula.states(DETERMINANT == LEFT * factor(k_star, 0) * RIGHT)


@product_formula.on("instances", up_to=3)
def as_displayed(n: int) -> Instances:
    """With Ĵ and P from their definitions."""
    return step_data(n)


@product_formula.identity
def similar() -> Sides:
    """I + ĴᵀP is similar to I + LD, where L is the matrix of Lemma 4.1 and D = diag(p̃)."""
    yield multiplied(1 + J_TRANSPOSED * P), multiplied(W * (1 + L * D) * W_INVERSE)


@product_formula.proof
def triangular() -> Facts:
    """Order the cells from that of ξ to the last, and then from ξ down to the first. That is a
    permutation, it makes I + LD triangular, and the diagonal is `determinant_factor`."""
    g, (p,) = any_grid(), reals("p_j")
    i, j = any_cells(g, "i j")

    def rank(cell: Term) -> Any:
        return either(cell >= g.home, cell - g.home, g.size - 1 - cell)

    yield (rank(i) >= 0) & (rank(i) < g.size) & iff(rank(i) == rank(j), i == j)
    entry = either(i == j, 1, 0) + lemma_entry(i, j, *g.place) * p
    yield (rank(j) <= rank(i)) | (entry == 0)
    yield (i != j) | (entry == determinant_factor(p, j, *g.place))


@product_formula.proof
def the_factors() -> Facts:
    """`determinant_factor` is the displayed factor, on any cell."""
    g = named_grid()
    for way in WAYS:
        closed = determinant_factor(term(p(i)), term(i) - 1, *g.place)
        yield ~fact(lies(i, way)) | (closed == term(factor(i, way)))


product_formula.follows(formulas.determinant, formulas.integration)


@product_formula.proof
def the_loop() -> Facts:
    """`determinant` multiplies one `determinant_factor` for each cell, and nothing else."""
    g, (i,) = any_grid(), integers("i")
    p, factor = Cells("p", g.size), function("determinant_factor", 5)
    factors = Trace(i, p).run(determinant, p, *g.place, prod=list, determinant_factor=factor)
    if (i >= 0) & (i < g.size):
        yield len(factors) == 1 and factors[0] == factor(p[i], i, *g.place)
    else:
        yield factors == []


@product_formula.check("exhaustive", up_to=2)
def symbolic_data(n: int) -> Comparisons:
    """The dense determinant as a polynomial in ξ and all p̃ᵢ, for ξ in each cell."""
    p, xi, h = sympy.symbols(f"p:{2**n}"), sympy.Symbol("ξ"), sympy.Rational(1, 2**n)
    circulant = sympy.Matrix(dyadic_circulant(to_coefficients(p)))
    for home in range(2**n):
        matrix = sympy.eye(2**n) + symbolic_jhat(n, home, xi).T * circulant
        dense = DomainMatrix.from_Matrix(matrix.expand())
        left, right = dense.domain.to_sympy(dense.det()), determinant(p, home, h, xi)
        yield equal(sympy.expand(left), sympy.expand(right), **{"k*": home + 1})


@product_formula.check("instances", up_to=7)
def exact_data(n: int) -> Comparisons:
    """FLINT's determinant of the dense matrix."""
    for g, p, q, eta in cell_data(n):
        dense = assemble(p, q, g.home, g.xi, eta).matrix.det()
        yield equal(dense, determinant(p, *g.place), **g.where, p=p)


@product_formula.check("instances", up_to=7)
def singular_data(n: int) -> Comparisons:
    """Both sides are 0 when p̃ makes a factor vanish: left of ξ, on its cell or right of it."""
    g, p, q, eta = next(data for data in cell_data(n) if data.g.xi == fmpq(5, 7))
    zeros = {0: 2 / g.h, g.size - 1: -2 / g.h} | {g.home: 1 / (g.xi - g.middle)}
    for cell, mean in zeros.items():
        singular = [*p[:cell], mean, *p[cell + 1 :]]
        dense = assemble(singular, q, g.home, g.xi, eta).matrix.det()
        yield equal((dense, determinant(singular, *g.place)), (0, 0), **g.where, p=singular)


uniqueness = Claim(
    "theorem-4.2",
    "Theorem 4.2",
    "For continuous, integrable p and q there is an n* such that (1.4) has exactly one solution"
    " for all n ≥ n*.",
    depends_on=(
        "eq-3.8",
        "eq-3.9",
        "eq-4.3",
        "determinant",
        "cells",
        "induction",
        "linear-algebra",
    ),
    argument="(1.4) is the square system `eq-4.3`, which has one solution where its determinant is"
    " not 0 (`linear-algebra`).",
    coq="theorem_4_2",
)
positive = {
    way: uniqueness.lemma(
        factors(first, last, way) > 0, when=[small_means, rising(0, first - 1, last, N)]
    )
    for way in SIDES
}
not_singular = uniqueness.states(DETERMINANT != 0, when=[n >= n_star])


@uniqueness.derives(positive)
def positive_products(way: int) -> Reasons:
    """By (3.9), one factor at a time."""
    yield Induction(last, first - 1)
    yield Unfold(factors(first, last, way))
    yield large_factor[way].at(i=last)


@uniqueness.derives(not_singular)
def three_parts() -> Reasons:
    """From n* on, the product is positive left of ξ, on its cell and right of it."""
    yield from (grid, eventually_small, as_product)
    yield positive[-1].at(l=1, r=k_star - 1)
    yield large_factor[0].at(i=k_star)
    yield positive[1].at(l=k_star + 1, r=N)


uniqueness.on("instances", up_to=7)(around_the_threshold)
