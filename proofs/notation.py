"""The paper's symbols: how each is printed, and how a finite check computes it.

Cells count from 1. A `way` is 1 right of the cell of ξ, −1 left of it, and 0 on it.
"""

from collections.abc import Callable
from functools import lru_cache

from flint import fmpq

from walshexact.claims.proving.evaluation import on_cell
from walshexact.claims.proving.formula import (
    Formula,
    Instance,
    Operand,
    Steps,
    Symbol,
    Value,
    Variable,
    formula_of,
    fraction,
    rising,
)
from walshexact.walsh.residual import projected_integral

from .support.instances import exp_of
from .support.measured import threshold_of
from .support.setting import Grid

SIDES = (1, -1)
WAYS = (1, -1, 0)


def counter(name: str) -> Variable:
    """Any integer. A finite check tries those from 0 to N + 1."""
    return Variable(name, name, lambda w: range(w.g.size + 2), whole=True)


def per_cell(name: str, latex: str, values: Callable[[Instance], list[Value]]) -> Symbol:
    """A step function, given the list of its values on an instance."""
    return Symbol(name, latex + "_{#1}", lambda w, i: on_cell(values(w), i))


def _quarters(w: Instance) -> list[fmpq]:
    return [w.g.h * k / 4 for k in range(4 * w.g.size)]


@lru_cache(maxsize=1)
def _averaged_integral(g: Grid, f: Callable[[int], Value]) -> list[Value]:
    return projected_integral([f(k) + fmpq(0) for k in range(1, g.size + 1)], g.home, g.xi)


i, j, k, first, last = map(counter, "ijklr")
x = Variable("x", "x", _quarters)
a = Steps("a", "a", lambda w: [w.p_means, w.q_means])

n = Symbol("n", "n", lambda w: w.g.level, whole=True)()
N = Symbol("N", "N", lambda w: w.g.size, whole=True)()
h = Symbol("h", "h", lambda w: w.g.h)()
xi = Symbol("xi", r"\xi", lambda w: w.g.xi)()
k_star = Symbol("kstar", "k^*", lambda w: w.g.star, whole=True)()
n_star = Symbol("nstar", "n^*", lambda w: threshold_of(w.where), whole=True)()
eta = Symbol("eta", r"\eta", lambda w: w.eta)()

p = per_cell("p", r"\tilde p", lambda w: w.p_means)
q = per_cell("q", r"\tilde q", lambda w: w.q_means)
y_bar = per_cell("ybar", r"\bar y", lambda w: w.y_bar)
cell_norm = Symbol("cell_norm", r"\int_{I_n(#1)} |p|", lambda w, i: on_cell(w.cell_norms, i))
norm = Symbol("norm", r"\int_0^1 |p|", lambda w: w.norm)()

exp = Symbol("exponential", r"\exp\left(#1\right)", lambda _, u: exp_of(u))
# S_{2ⁿ} of the integral from ξ of a step function, on the cell i.
averaged_integral = Symbol(
    "averaged_integral",
    r"\left(S \int_\xi @1\right)_{#2}",
    lambda w, f, i: on_cell(_averaged_integral(w.g, f), i),
    bound=Variable("cell", "", whole=True),
)

to_middle = (k_star - fraction(1, 2)) * h - xi


def is_cell(cell: Formula) -> Formula:
    return rising(1, cell, N)


def is_index(index: Formula) -> Formula:
    """A row, a column or the number of a Walsh function: these count from 0."""
    return (formula_of(0) <= index) & (index < N)


def in_cell(point: Formula, cell: Formula) -> Formula:
    return ((cell - 1) * h <= point) & (point < cell * h)


def lies(cell: Formula, way: int) -> Formula:
    """The cell lies this way from that of ξ."""
    if way == 0:
        return cell == k_star
    return (k_star < cell) & (cell <= N) if way > 0 else (formula_of(1) <= cell) & (cell < k_star)


def signed(left: Operand, way: int, right: Formula) -> Formula:
    """left + right on the right of ξ, and left − right on its left."""
    return left + right if way > 0 else left - right


def inner(cell: Formula, way: int) -> Formula:
    """The neighbour that is nearer to ξ."""
    return cell - 1 if way > 0 else cell + 1


def between(near: Formula, far: Formula, way: int) -> tuple[Formula, Formula]:
    """The first and the last cell strictly between two cells."""
    return (near + 1, far - 1) if way > 0 else (far + 1, near - 1)


def to_edge(way: int) -> Formula:
    """From ξ to this end of its cell."""
    return k_star * h - xi if way > 0 else (k_star - 1) * h - xi


def factor(cell: Formula, way: int) -> Formula:
    """The denominator of Case I, II or III."""
    return signed(1, way, h * p(cell) / 2) if way else 1 + p(cell) * to_middle
