"""Section 3: Cases I–III solve (1.4), and the O(N) recurrence of the solver equals them."""

from walshexact import formulas
from walshexact.claims.proving.compare import Comparisons, equal_cells
from walshexact.claims.proving.derivation import fact, term
from walshexact.claims.proving.evaluation import Instances
from walshexact.claims.proving.formula import Formula, Steps, every, iff, implies
from walshexact.claims.proving.lemmas import Reasons, Unfold
from walshexact.claims.proving.loops import Trace, Write
from walshexact.claims.proving.smt import Facts
from walshexact.claims.proving.sums import total
from walshexact.claims.proving.z3_terms import Cells, assume, function, integers, reals
from walshexact.claims.running.claim import Claim
from walshexact.claims.running.erratum import misprint
from walshexact.formulas.multistep import home_value, multistep, next_value
from walshexact.walsh.residual import residual

from ..cited import grid
from ..notation import (
    SIDES,
    WAYS,
    averaged_integral,
    between,
    eta,
    factor,
    h,
    i,
    inner,
    k_star,
    lies,
    p,
    q,
    signed,
    to_edge,
    to_middle,
)
from ..section_5.lemma_5_1 import step_integral
from ..support.instances import step_data
from ..support.setting import any_grid, cell_data, named_grid

# Any step function. A finite check tries the solution, and one that solves nothing.
y = Steps("y", r"\bar y", lambda w: [w.y_bar, [value + 1 for value in w.q_means]])


def slope(k: Formula) -> Formula:
    return q(k) - p(k) * y(k)


def solves(cell: Formula) -> Formula:
    """(1.4) on this cell."""
    return y(cell) == eta + averaged_integral(slope, cell)


def passed(cell: Formula, way: int) -> Formula:
    return total(*between(k_star, cell, way), slope)


def value(way: int) -> Formula:
    """Case I, II or III, solved for ȳ on the cell i."""
    if way == 0:
        return (eta + q(i) * to_middle) / factor(i, 0)
    known = signed(eta + slope(k_star) * to_edge(way), way, h * passed(i, way))
    return signed(known, way, h * q(i) / 2) / factor(i, way)


cases = Claim(
    "multistep-cases",
    "Section 3, Cases I–III",
    "Where no denominator vanishes, a step function solves (1.4) exactly when it satisfies Case"
    " I right of the cell of ξ, Case II left of it and Case III on it.",
    depends_on=("lemma-5.1",),
    coq="multistep_cases",
    remarks=(
        misprint("Section 3, Case II", "a last sum of zeros up to k = n", "up to k = 2ⁿ"),
        misprint("Cases I–III and the proof of Theorem 3.1", "ỹₙ, which is never defined", "ȳₙ"),
    ),
)
solved = {
    way: cases.states(iff(solves(i), y(i) == value(way)), when=[lies(i, way), factor(i, way) != 0])
    for way in WAYS
}


@cases.derives(solved)
def rearrange(way: int) -> Reasons:
    """Lemma 5.1 for q̃ − p̃·ȳ gives the first display of each case, which is solved for ȳ."""
    yield step_integral[way].at(a=slope)


@cases.on("instances", up_to=3)
def exact_data(n: int) -> Instances:
    """For the solution of the dense system, and for a step function that is none."""
    return step_data(n)


recurrence = Claim(
    "recurrence",
    "Section 3, in O(N)",
    "Where all means exist and no denominator vanishes, the solver's recurrence between neighbours"
    " gives the one solution of (1.4).",
    depends_on=("multistep-cases", "lemma-5.1", "cells", "induction"),
    argument="The solver takes Case III of `multistep-cases`, and then this recurrence outwards."
    " By `induction` its values solve (1.4) on every cell, and no others do.",
    coq="multistep_solves",
)


def carried(way: int) -> Formula:
    near = inner(i, way)
    return signed(y(near) * factor(near, -way), way, h * (q(near) + q(i)) / 2)


outwards = {
    way: recurrence.states(
        iff(solves(i), y(i) * factor(i, way) == carried(way)),
        when=[lies(i, way), solves(inner(i, way))],
    )
    for way in SIDES
}


@recurrence.derives(outwards)
def difference_of_neighbours(way: int) -> Reasons:
    """Subtract Lemma 5.1 on the inner neighbour, which may be the cell of ξ."""
    near = inner(i, way)
    yield grid
    yield step_integral[way].at(a=slope)
    yield step_integral[way].at(a=slope, i=near)
    yield step_integral[0].at(a=slope, i=near)
    yield Unfold(passed(i, way))
    step = averaged_integral(slope, i) == signed(
        averaged_integral(slope, near), way, h * (slope(near) + slope(i)) / 2
    )
    yield every(implies(near == k_star, step), implies(near != k_star, step))


recurrence.on("instances", up_to=3)(exact_data)


@recurrence.proof
def one_divisor() -> Facts:
    """`home_value` is Case III and `next_value` is the recurrence. They divide by nothing but the
    factor of the cell."""
    g = named_grid()
    assume(fact(every(*(factor(i, way) != 0 for way in WAYS))))
    yield home_value(term(p(i)), term(q(i)), *g.place, term(eta)) == term(value(0))
    for way in SIDES:
        near = inner(i, way)
        known = term(y(near)), term(p(near)), term(q(near)), term(p(i)), term(q(i))
        following = next_value(*known, way * g.h / 2)
        yield following * term(factor(i, way)) == term(carried(way))


recurrence.follows(formulas.multistep, formulas.integration)


@recurrence.proof
def the_loops() -> Facts:
    """`multistep` writes `home_value` first. It writes any other cell once, in a loop that runs
    away from ξ, as `next_value` of the inner neighbour."""
    g, (eta,) = any_grid(), reals("eta")
    (i,), home = integers("i"), g.home
    p, q, y = (Cells(name, g.size) for name in "pqy")
    trace = Trace(i, y)
    calls = {"home_value": function("home_value", 6), "next_value": function("next_value", 6)}
    yield trace.run(multistep, p, q, *g.place, eta, **calls) is trace
    writes = [Write(home, calls["home_value"](p[home], q[home], *g.place, eta), step=0)]
    if (i != home) & (i >= 0) & (i < g.size):
        way = 1 if i > home else -1
        inner = y[i - way], p[i - way], q[i - way]
        writes.append(Write(i, calls["next_value"](*inner, p[i], q[i], way * g.h / 2), step=way))
    yield trace.wrote(writes)


@recurrence.check("instances", up_to=5)
def no_residual(n: int) -> Comparisons:
    """`multistep` satisfies (1.4), evaluated from its definition."""
    for g, p, q, eta in cell_data(n):
        left = residual(multistep(p, q, *g.place, eta), p, q, g.home, g.xi, eta)
        yield equal_cells(left, [0] * g.size, **g.where, p=p, q=q, η=eta)


@recurrence.check("instances", start=1, up_to=3)
def undefined_cells(n: int) -> Comparisons:
    """Without a mean of p or of q on one cell, ȳ is undefined from there outwards, and is
    unchanged elsewhere."""
    for g, p, q, eta in cell_data(n):
        whole = multistep(p, q, *g.place, eta)
        for gap in set(range(g.size)) - {g.home}:
            cut = [None if (i - gap) * (gap - g.home) >= 0 else y for i, y in enumerate(whole)]
            p_cut, q_cut = ([*f[:gap], None, *f[gap + 1 :]] for f in (p, q))
            for y in multistep(p_cut, q, *g.place, eta), multistep(p, q_cut, *g.place, eta):
                yield equal_cells(y, cut, **g.where, gap=gap + 1)
