"""(3.2)–(3.6): integrate the indicator of one cell from ξ, average it, and add up."""

from collections.abc import Callable
from functools import partial
from itertools import product
from typing import Any, NamedTuple

from flint import fmpq

from walshexact.claims.proving.compare import Comparisons, equal_cells
from walshexact.claims.proving.evaluation import Instances
from walshexact.claims.proving.formula import Symbol
from walshexact.claims.proving.smt import Facts
from walshexact.claims.proving.sums import total
from walshexact.claims.proving.z3_terms import Cells, assume, reals
from walshexact.claims.running.claim import Claim
from walshexact.claims.running.erratum import misprint
from walshexact.walsh.residual import projected_integral

from ..cited import exact_grids
from ..notation import N, a, averaged_integral, h, i, in_cell, is_cell, k, k_star, x, xi
from ..support.instances import step_data
from ..support.integrals import linear_mean, overlap
from ..support.setting import (
    ORDER,
    Grid,
    any_cells,
    any_grid,
    any_unit_grid,
    scaled,
    symbolic_grids,
)


class Pieces(NamedTuple):
    """A function left of the cell k, on it and right of it."""

    left: Any
    on: Any
    right: Any


class Display(NamedTuple):
    """f(s) = ∫_ξ^s χ_k, and S f."""

    value: Pieces
    mean: Pieces


indicator_on = Symbol("indicator_on", r"{\chi_{#1}}_{#2}", lambda _, k, cell: int(k == cell))
indicator_integral = Symbol(
    "indicator_integral",
    r"\int_\xi^{#2} \chi_{#1}",
    lambda w, k, x: overlap(w.g.xi, x, (k - 1) * w.g.h, k * w.g.h),
)


def xi_before(k: Any, s: Any, h: Any, xi: Any) -> Display:
    """(3.3)."""
    return Display(Pieces(0, s - (k - 1) * h, h), Pieces(0, h / 2, h))


def xi_inside(k: Any, s: Any, h: Any, xi: Any) -> Display:
    """(3.4)."""
    left, right = (k - 1) * h - xi, k * h - xi
    return Display(Pieces(left, s - xi, right), Pieces(left, (2 * k - 1) * h / 2 - xi, right))


def xi_after(k: Any, s: Any, h: Any, xi: Any) -> Display:
    """(3.5)."""
    return Display(Pieces(-h, s - k * h, 0), Pieces(-h, -h / 2, 0))


def indicator_mean(g: Grid, i: Any, k: Any) -> Any:
    """S(∫_ξ χ_k) on the cell i by (3.3)–(3.5). Both cells count from 1."""
    formula = xi_before if g.star < k else xi_inside if g.star == k else xi_after
    mean = formula(k, 0, g.h, g.xi).mean
    return mean.left if i < k else mean.on if i == k else mean.right


def integral_claim(number: str, case: str, side: int, formula: Callable[..., Display]) -> Claim:
    """The claim for one place of ξ: `side` is the sign of k* − k."""
    claim = Claim(
        f"eq-{number}",
        f"({number})",
        f"For {case}, the integral from ξ of the indicator χ_k of I_n(k), and S_{{2ⁿ}} of it, have"
        " these values left of that cell, on it and right of it.",
        depends_on=("partial-sums", "integral-rules"),
        argument="The integral is a signed length, linear on each cell (`integral-rules`), and S"
        " is its mean there (`partial-sums`). z3 evaluates both.",
        coq=f"eq_{number.replace('.', '_')}",
    )
    case_holds = ORDER[side](k_star, k)
    for place, value, mean in zip((i < k, i == k, i > k), *formula(k, x, h, xi), strict=True):
        claim.states(
            indicator_integral(k, x) == value,
            averaged_integral(partial(indicator_on, k), i) == mean,
            when=[is_cell(k), case_holds, is_cell(i), place, in_cell(x, i)],
        )
    claim.on("instances", up_to=2)(exact_grids)

    @claim.proof
    def at_any_point() -> Facts:
        """f is the signed length of the part of the cell between ξ and s."""
        unit, (s,) = any_unit_grid(), reals("s_over_h")
        g, k = scaled(unit), any_cells(unit, "k0")[0] + 1
        assume(ORDER[side](g.star, k))
        f = formula(k, s * g.h, g.h, g.xi).value
        piece = f.left if s < k - 1 else f.on if s < k else f.right
        yield g.h * overlap(unit.xi, s, k - 1, k) == piece

    @claim.proof
    def on_any_cell() -> Facts:
        """f is linear on each cell, and has this mean there."""
        unit = any_unit_grid()
        g, (i, k) = scaled(unit), (cell + 1 for cell in any_cells(unit, "i0 k0"))
        assume(ORDER[side](g.star, k))
        f = partial(overlap, unit.xi, left=k - 1, right=k)
        yield g.h * linear_mean(f, i - 1, 1) == indicator_mean(g, i, k)

    @claim.check("exhaustive", start=1, up_to=4)
    def through_the_walsh_series(n: int) -> Comparisons:
        """Expand in Walsh functions and sum again, with ξ a symbol in each cell."""
        cells = range(1, 2**n + 1)
        for g, k in product(symbolic_grids(n), cells):
            if ORDER[side](g.star, k):
                summed = projected_integral([fmpq(i == k) for i in cells], g.home, g.xi)
                yield equal_cells(summed, [indicator_mean(g, i, k) for i in cells], **g.where, k=k)

    return claim


superposition = Claim(
    "eq-3.2",
    "(3.2), (3.6)",
    "For a step function with the values a_k, S_{2ⁿ} of its integral from ξ is the sum of a_k"
    " times that of the indicator of I_n(k). With a = q̃ − p̃·ȳ it gives (3.2) and (3.6).",
    depends_on=("eq-3.3", "eq-3.4", "eq-3.5", "induction", "finite-sums", "integral-rules"),
    argument="Integrating and averaging are linear (`integral-rules`), and `induction` adds one"
    " cell at a time.",
    coq="eq_3_2",
    remarks=(misprint("(3.3)–(3.5)", "fₙ, for the function introduced as f", "f"),),
)
superposition.states(
    averaged_integral(a, i)
    == total(1, N, lambda k: a(k) * averaged_integral(partial(indicator_on, k), i)),
    when=[is_cell(i)],
)


def mean_of_integral(g: Grid, a: Cells, i: Any, count: Any) -> Any:
    """S(∫_ξ f) on the cell i, from 0, where f is a on the first `count` cells and 0 after them."""

    def primitive(cell: Any, x: Any) -> Any:
        if cell < count:
            return a.before(cell) * g.h + a[cell] * (x - cell * g.h)
        return a.before(count) * g.h

    return linear_mean(partial(primitive, i), i * g.h, g.h) - primitive(g.home, g.xi)


@superposition.proof
def add_one_cell() -> Facts:
    """Base: f = 0 on all cells. Step: giving f its value on one more cell adds that term."""
    g = any_grid()
    (i, k), a = any_cells(g, "i k"), Cells("a", g.size)
    yield mean_of_integral(g, a, i, 0) == 0
    added = a[k] * indicator_mean(g, i + 1, k + 1)
    yield mean_of_integral(g, a, i, k + 1) == mean_of_integral(g, a, i, k) + added


@superposition.on("instances", up_to=3)
def exact_step_functions(n: int) -> Instances:
    """For step functions of both signs."""
    return step_data(n)


before = integral_claim("3.3", "ξ < (k − 1)/2ⁿ", -1, xi_before)
inside = integral_claim("3.4", "ξ in I_n(k)", 0, xi_inside)
after = integral_claim("3.5", "k/2ⁿ ≤ ξ", 1, xi_after)
