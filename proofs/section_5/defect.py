"""(5.8)–(5.10): the error zₙ solves the discrete equation with a small defect mₙ."""

import sympy

from walshexact.claims.proving.compare import Comparisons
from walshexact.claims.proving.derivation import term
from walshexact.claims.proving.evaluation import Instances, Reading
from walshexact.claims.proving.formula import Definition, Formula, Symbol, implies
from walshexact.claims.proving.latex import latex
from walshexact.claims.proving.lemmas import Reasons, Statement, Unfold
from walshexact.claims.proving.smt import Facts
from walshexact.claims.proving.sympy_identities import Sides
from walshexact.claims.running.claim import Claim
from walshexact.claims.running.erratum import Erratum, Place, misprint
from walshexact.formulas.bound import defect_bound, defect_terms

from ..notation import averaged_integral, i, is_cell, k_star, p, per_cell
from ..section_3.existence import regular
from ..support.growing import Growing
from ..support.manufactured import manufactured, steep
from .moduli import omega1_p, omega1_q, omega_y, polynomial_solutions, sup_y, z

m1 = per_cell("m1", "m^1", lambda w: w.defect_parts.m1)
m2 = per_cell("m2", "m^2", lambda w: w.defect_parts.m2)
m3 = per_cell("m3", "m^3", lambda w: w.defect_parts.m3)
max_hp = Symbol(
    "max_hp",
    r"\max_j (h |\tilde p_j|)",
    lambda w: w.g.h * max(map(abs, w.p_means)),
)()
printed_max_hp = Symbol(
    "printed_max_hp", r"\max_j (h \tilde p_j)", lambda w: w.g.h * max(w.p_means)
)()


def pz(k: Formula) -> Formula:
    return p(k) * z(k)


def defect_sum(largest: Formula) -> Formula:
    """The right side of (5.9)."""
    return omega1_q + sup_y * omega1_p + 2 * largest * omega_y


splitting = Claim(
    "eq-5.8",
    "(5.8), (5.10)",
    "zₙ = ȳₙ − Sy satisfies (5.10) with mₙ = m¹ₙ − m²ₙ + m³ₙ. These three are S of the integrals"
    " from ξ of q̃ − q, of (p̃ − p)·y and of p̃·(y − Sy), where S is S_{2ⁿ}.",
    depends_on=("eq-1.3", "partial-sums", "integral-rules"),
    argument="Subtract S of `eq-1.3` from (1.4). η cancels (`partial-sums`), and S∫ is linear"
    " (`integral-rules`), so it is enough to compare the integrands.",
    coq="eq_5_8",
)
m = splitting.defines("m", "m_{#1}", m1(i) - m2(i) + m3(i), i)
error_equation = splitting.states(
    z(i) == m(i) - averaged_integral(pz, i), when=[regular, is_cell(i)]
)


@splitting.identity
def under_the_integral() -> Sides:
    """The integrands agree."""
    p, q, y, s_p, s_q, s_y, numerical = sympy.symbols("p q y Sp Sq Sy numerical")
    m1, m2, m3 = s_q - q, (s_p - p) * y, s_p * (y - s_y)
    yield (s_q - s_p * numerical) - (q - p * y), m1 - m2 + m3 - s_p * (numerical - s_y)


@splitting.on("instances", up_to=4)
def true_errors(n: int) -> Instances:
    """With zₙ and mₙ from their definitions, exactly, for polynomial solutions."""
    return manufactured(n)


first_terms = Claim(
    "m1-m2",
    "After (5.8)",
    "|m¹ₙ| ≤ ωₙ⁽¹⁾q and |m²ₙ| ≤ ‖y‖·ωₙ⁽¹⁾p.",
    depends_on=("integral-modulus", "eq-5.6", "partial-sums", "integral-rules"),
    argument="y is bounded (`eq-5.6`), and the integrand of m² is at most ‖y‖·|p̃ − p|. So any"
    " integral of it, and any mean of those (`partial-sums`), is at most ‖y‖ times the distance in"
    " L¹, which `integral-modulus` bounds. m¹ is the same with 1 for y.",
    coq="m1_m2",
)
first_two = first_terms.states(
    abs(m1(i)) <= omega1_q, abs(m2(i)) <= sup_y * omega1_p, when=[is_cell(i)]
)
first_terms.on("instances", up_to=2)(polynomial_solutions)


@first_terms.on("instances", up_to=2)
def far_from_small(n: int) -> Instances:
    """For large p and y, since the estimate does not need (3.8)."""
    return steep(n)


third_term = Claim(
    "m3",
    "Before (5.9)",
    "|m³ₙ| ≤ 2·max h|p̃ᵢ|·ωₙy, and on the cell of ξ without the factor 2.",
    depends_on=("eq-5.7", "partial-sums", "integral-rules"),
    argument="The integral of p̃·(y − Sy) over a whole cell is 0 (`partial-sums`). That leaves parts"
    " of two cells, or of one, and each gives at most h·|p̃|·ωₙy by `eq-5.7`.",
    coq="m3",
    remarks=(
        misprint("The estimate of m³ₙ for k* = i, second line", "|S p(…) ∫∫", "|S p(…)| ∫∫"),
        misprint(
            "The formula for m³ₙ on a cell",
            "x as the argument of m³ₙ and as the variable of integration",
            "another letter under the integral",
        ),
    ),
)
third = third_term.states(abs(m3(i)) <= 2 * max_hp * omega_y, when=[is_cell(i)])
third_term.states(abs(m3(k_star)) <= max_hp * omega_y)
third_term.on("instances", up_to=2)(polynomial_solutions)
third_term.on("instances", up_to=2)(far_from_small)

NO_ABSOLUTE_VALUE = Erratum(
    "Mₙ lacks the absolute value on p̃",
    printed="max h·p̃ᵢ",
    corrected="max h·|p̃ᵢ|",
    kind="false",
    effect="For p < 0 the printed Mₙ can be negative, and then so are the bounds on mₙ and zₙ"
    " from (5.9) to (5.21). With the absolute value they hold, and Mₙ still tends to 0.",
    formulas=(f"M_n = {latex(defect_sum(printed_max_hp))}", f"M_n = {latex(defect_sum(max_hp))}"),
    matters=True,
)
FOR_GROWTH = "Take p = −1, q = 0, ξ = 0 and η = 1, so y = eˣ. On cell {i} at n = {n}, "
# From n* on. As printed Mₙ = −2h·ωₙy there, so no later level can help.
GROWTH_LEVELS = range(2, 7)
printed_m = Definition("printed_M", "M_n", body=defect_sum(printed_max_hp))()


def as_printed(fact: Formula, n: int) -> Comparisons:
    """This fact on each cell, for y′ = y."""
    return Reading(Growing(n)).check(Statement((fact,), (is_cell(i),)))


@third_term.refuted(
    Place(
        NO_ABSOLUTE_VALUE,
        "the three estimates of m³ₙ",
        FOR_GROWTH + "|m³ₙ| is {left}, and its printed bound is {right}.",
    ),
    levels=GROWTH_LEVELS,
    throughout=True,
)
def third_term_as_printed(n: int) -> Comparisons:
    """The estimate of |m³ₙ| right of ξ, as printed."""
    return as_printed(implies(i > k_star, abs(m3(i)) <= 2 * printed_max_hp * omega_y), n)


NO_BARS = Erratum(
    "An absolute value is missing on the left",
    printed="mₙ(x) and zₙ(x)",
    corrected="|mₙ(x)| and |zₙ(x)|",
    kind="notation",
    effect="None. The lines before give both signs, and the lines after need both.",
)

defect = Claim(
    "eq-5.9",
    "(5.9)",
    "|mₙ| ≤ Mₙ, with an absolute value on p̃ in Mₙ.",
    depends_on=("m1-m2", "m3"),
    coq="eq_5_9",
    remarks=(Place(NO_BARS, "(5.9)"),),
)
M_n = defect.defines("M", "M_n", defect_sum(max_hp))
M = M_n()
small_defect = defect.states(abs(m(i)) <= M, when=[is_cell(i)])


@defect.derives(small_defect)
def add_the_three() -> Reasons:
    """The three bounds add up to Mₙ."""
    yield from (first_two, third, Unfold(m(i)), Unfold(M))


@defect.proof
def closed_form() -> Facts:
    """`defect_bound` is Mₙ, and `defect_terms` are the bounds on m¹ₙ, m²ₙ and m³ₙ."""
    terms = term(omega1_p), term(omega1_q), term(omega_y), term(sup_y), term(max_hp)
    yield defect_bound(*terms) == term(M_n.body)
    parts = [bound.parts[1] for bound in (*first_two.facts, *third.facts)]
    yield from (a == term(b) for a, b in zip(defect_terms(*terms), parts, strict=True))


defect.on("instances", up_to=2)(polynomial_solutions)


@defect.refuted(
    Place(
        NO_ABSOLUTE_VALUE,
        "(5.9)",
        FOR_GROWTH + "mₙ is {left}, and the printed Mₙ is {right}.",
    ),
    levels=GROWTH_LEVELS,
    throughout=True,
)
def defect_as_printed(n: int) -> Comparisons:
    """mₙ ≤ Mₙ, with neither absolute value."""
    return as_printed(m(i) <= printed_m, n)
