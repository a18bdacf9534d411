"""(4.1)–(4.3): the discrete equation as a linear system for the Walsh coefficients."""

from collections.abc import Sequence

import sympy
from flint import fmpq, fmpq_mat

from walshexact.claims.proving.compare import Comparisons, equal_cells
from walshexact.claims.proving.evaluation import Instances
from walshexact.claims.proving.formula import Instance, Symbol, Variable, iff
from walshexact.claims.proving.sympy_identities import Sides
from walshexact.claims.running.claim import Claim
from walshexact.formulas.multistep import multistep
from walshexact.walsh.circulants import dyadic_circulant
from walshexact.walsh.paley import walsh
from walshexact.walsh.residual import residual
from walshexact.walsh.system import assemble, solve_system
from walshexact.walsh.transform import to_coefficients, to_values
from walshexact.walsh.triangular import jhat

from ..notation import eta
from ..section_2.circulants import IDENTITY, transposed, unit_vectors
from ..section_2.walsh_system import t
from ..section_3.multistep import exact_data
from ..support.instances import level
from ..support.setting import cell_data

# Matrices and vectors of any size N. W turns coefficients into cell values, D is diag(p̃), and
# L is the matrix of Lemma 4.1.
N = sympy.Symbol("N", positive=True)
W, L, D, c, q_hat, e0 = sympy.symbols("W L D c q_hat e0", commutative=False)
W_INVERSE = W / N
J_TRANSPOSED, P = W * L * W_INVERSE, W * D * W_INVERSE


def multiplied(expression: sympy.Expr) -> sympy.Expr:
    """Multiply out, with W² = N·I."""
    return sympy.expand(expression).subs(W**2, N)


def column(values: Sequence[fmpq | int]) -> fmpq_mat:
    return fmpq_mat(len(values), 1, list(values))


def _generators(w: Instance) -> list[fmpq_mat]:
    return [column(vector) for vector in unit_vectors(w)]


def _coefficients(w: Instance) -> list[fmpq_mat]:
    return [column(to_coefficients(values)) for values in (w.y_bar, [v + 1 for v in w.q_means])]


# The Walsh polynomial with these coefficients, at a point and on a cell.
polynomial = Symbol(
    "polynomial",
    r"\omega(#2)^\top #1",
    lambda _, c, t: sum(a * walsh(k, t) for k, a in enumerate(c.entries()) if a != 0),
)
circulant_of = Symbol("circulant_of", "P", lambda _, a: fmpq_mat(dyadic_circulant(a.entries())))
J_HAT = Symbol("Jhat", r"\hat J", lambda w: jhat(w.g.level, w.g.xi))()
P_HAT = Symbol("phat", r"\hat p", lambda w: column(to_coefficients(w.p_means)))()
Q_HAT = Symbol("qhat", r"\hat q", lambda w: column(to_coefficients(w.q_means)))()
E0 = Symbol("e0", "e_0", lambda w: _generators(w)[0])()
SYSTEM = IDENTITY + transposed(J_HAT) * circulant_of(P_HAT)

products = Claim(
    "walsh-product",
    "Before (4.2)",
    "The product of the Walsh polynomials with the coefficients p̂ and c has the coefficients Pc.",
    depends_on=("eq-2.2", "matrix-w", "linear-algebra"),
    argument="W takes coefficients to cell values, and WP = DW by `eq-2.2` and `matrix-w`, with"
    " the values of the first polynomial in D.",
    coq="walsh_product",
)
one, other = Variable("p", r"\hat p", _generators), Variable("c", "c", _generators)
products.states(
    polynomial(one, t) * polynomial(other, t) == polynomial(circulant_of(one) * other, t)
)


@products.on("exhaustive", up_to=3)
def each_pair(n: int) -> Instances:
    """Both sides are bilinear, so p = ω_i and c = ω_j cover all pairs."""
    return level(n)


system = Claim(
    "eq-4.3",
    "(4.1)–(4.3)",
    "The Walsh polynomial with the coefficients c solves (1.4) exactly when c solves (4.3)."
    " Below, r is the largest size of its residual in (1.4).",
    depends_on=("walsh-product", "lemma-4.1-integral", "eq-3.2", "matrix-w", "linear-algebra"),
    argument="Column k of L = W⁻¹ĴᵀW is S(∫_ξ χ_k), by `lemma-4.1-integral`. So `eq-3.2` writes"
    " (1.4) as ȳ = η + L(q̃ − Dȳ), with D = diag(p̃). By `walsh-product`, W takes the residual of"
    " (4.3) to that of this equation, and W has an inverse (`matrix-w`).",
    coq="eq_4_3",
)
unknown = Variable("c", "c", _coefficients)
residual_size = Symbol(
    "residual_size",
    r"r\left(\omega^\top #1\right)",
    lambda w, c: max(
        map(abs, residual(to_values(c.entries()), w.p_means, w.q_means, w.g.home, w.g.xi, w.eta))
    ),
)
system.states(
    iff(residual_size(unknown) == 0, SYSTEM * unknown == eta * E0 + transposed(J_HAT) * Q_HAT)
)
system.on("instances", up_to=3)(exact_data)


@system.identity
def same_residual() -> Sides:
    """W maps the residual of (4.3) to that of ȳ = η + L(q̃ − Dȳ), for matrices of any size."""
    eta, y, q, one = sympy.Symbol("eta"), W * c, W * q_hat, W * e0
    left = c + J_TRANSPOSED * P * c - eta * e0 - J_TRANSPOSED * q_hat
    yield multiplied(W * left), y - eta * one - L * (q - D * y)


@system.check("instances", up_to=5)
def residuals_agree(n: int) -> Comparisons:
    """The two residuals for a step function that solves neither."""
    for g, p, q, eta in cell_data(n):
        y = [fmpq(1, k + 2) for k in range(g.size)]
        left, right = assemble(p, q, g.home, g.xi, eta)
        defect = (left * fmpq_mat(g.size, 1, to_coefficients(y)) - right).entries()
        by_definition = residual(y, p, q, g.home, g.xi, eta)
        yield equal_cells(to_values(defect), by_definition, **g.where, p=p, q=q, η=eta)


agreement = Claim(
    "multistep-equals-system",
    "Sections 3 and 4",
    "Whenever the determinant is not 0, the multistep method and the system (4.3) give the same"
    " function, and it leaves no residual in (1.4).",
    depends_on=("recurrence", "eq-4.3", "determinant", "linear-algebra"),
    argument="The `determinant` is the product of the denominators. If it is not 0, `recurrence`"
    " solves (1.4), hence `eq-4.3`, and that has no other solution (`linear-algebra`).",
    coq="multistep_equals_system",
)


@agreement.check("instances", up_to=7)
def both_solvers(n: int) -> Comparisons:
    """The two solvers agree exactly, and (1.4) from its definition is left with 0."""
    for g, p, q, eta in cell_data(n):
        y, where = multistep(p, q, *g.place, eta), {**g.where, "p": p, "q": q, "η": eta}
        yield equal_cells(y, solve_system(p, q, g.home, g.xi, eta), **where)
        yield equal_cells(residual(y, p, q, g.home, g.xi, eta), [0] * g.size, **where)
