"""Lemma 5.1: S_{2ⁿ} of the integral of a step function from ξ."""

from flint import fmpq

from walshexact import formulas
from walshexact.claims.proving.compare import Comparisons, equal_cells
from walshexact.claims.proving.derivation import fact, term
from walshexact.claims.proving.evaluation import Instances
from walshexact.claims.proving.formula import Formula
from walshexact.claims.proving.smt import Facts
from walshexact.claims.proving.sums import total
from walshexact.claims.proving.z3_terms import Cells, assume
from walshexact.claims.running.claim import Claim
from walshexact.claims.running.erratum import misprint
from walshexact.formulas.integration import step_integral_mean
from walshexact.walsh.residual import projected_integral

from ..notation import (
    SIDES,
    WAYS,
    a,
    averaged_integral,
    between,
    h,
    i,
    k_star,
    lies,
    signed,
    to_edge,
    to_middle,
)
from ..section_3.indicator_integrals import mean_of_integral
from ..support.instances import step_data
from ..support.setting import any_cells, named_grid, symbolic_grids

lemma = Claim(
    "lemma-5.1",
    "Lemma 5.1, (5.1)–(5.4)",
    "For the step function with the values a_k, S_{2ⁿ} of its integral from ξ is given by (5.1).",
    depends_on=("partial-sums", "finite-sums", "integral-rules"),
    argument="S is the mean over the cell (`partial-sums`). The integral is linear there, so its"
    " mean is that of its two ends (`integral-rules`), which z3 evaluates.",
    coq="lemma_5_1",
    remarks=(misprint("Lemma 5.1", "f(x) := Σ a_k·χ_{I_n(k)}", "f(x) := Σ a_k·χ_{I_n(k)}(x)"),),
)


def right_side(way: int) -> Formula:
    if way == 0:
        return a(k_star) * to_middle
    whole_cells = h * total(*between(k_star, i, way), a)
    return signed(signed(a(k_star) * to_edge(way), way, whole_cells), way, h * a(i) / 2)


step_integral = {
    way: lemma.states(averaged_integral(a, i) == right_side(way), when=[lies(i, way)])
    for way in WAYS
}
lemma.follows(formulas.integration)


@lemma.proof
def any_step_function() -> Facts:
    """The mean of the integral, from its definition, is what `step_integral_mean` returns, and
    that is the right side of (5.1)."""
    g = named_grid()
    (cell,), values = any_cells(g, "cell"), Cells("values", g.size)
    mean = mean_of_integral(g, values, cell, g.size)
    yield mean == step_integral_mean(values, cell, *g.place)  # type: ignore[arg-type]
    # The same cell and values in the paper's notation, which counts from 1.
    assume(term(i) == cell + 1, term(a(i)) == values[cell], term(a(k_star)) == values[g.home])
    for way in SIDES:
        first, last = between(k_star, i, way)
        passed = values.before(term(last)) - values.before(term(first) - 1)
        assume(term(total(first, last, a)) == passed)
    for statement in step_integral.values():
        yield (term(averaged_integral(a, i)) != mean) | fact(statement.formula)


@lemma.on("instances", up_to=3)
def exact_step_functions(n: int) -> Instances:
    """Through the Walsh series, for values of both signs."""
    return step_data(n)


@lemma.check("exhaustive", up_to=4)
def each_indicator(n: int) -> Comparisons:
    """Through the Walsh series, with ξ a symbol in each cell. Both sides are linear in f, so
    the indicators of the cells cover all step functions."""
    cells = range(2**n)
    for g in symbolic_grids(n):
        for k in cells:
            a = [fmpq(i == k) for i in cells]
            closed = [step_integral_mean(a, i, *g.place) for i in cells]
            yield equal_cells(projected_integral(a, g.home, g.xi), closed, **g.where, a=a)
