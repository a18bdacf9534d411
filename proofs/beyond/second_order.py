"""For smooth data zₙ is of second order, and the whole error is half a cell's rise."""

from random import Random
from typing import NamedTuple

from flint import fmpq, fmpq_poly
from hypothesis import strategies as st

from walshexact.analysis import moduli, stretches
from walshexact.arithmetic.balls import exponential, lower_end, upper_end
from walshexact.arithmetic.rational_function import RationalFunction
from walshexact.claims.outcome import Outcome, Settings
from walshexact.claims.proving.compare import Comparisons, at_most, equal
from walshexact.claims.proving.search import search
from walshexact.claims.running.claim import Claim
from walshexact.formulas.second_order import (
    piece_constants,
    second_order_bound,
    second_order_total,
)
from walshexact.walsh.paley import cell_of

from ..support.manufactured import Manufactured, manufactured
from ..support.setting import grid_at


def ranges(f: fmpq_poly, level: int) -> list[tuple[fmpq, fmpq]]:
    """Rationals just below and above a polynomial, on each cell of a level."""
    outline = list(stretches.of_ratio(RationalFunction(f), fmpq(0), fmpq(1), None))
    return [(lower_end(a), upper_end(b)) for a, b in moduli.ranges(outline, moduli.edges(level))]


def sizes(f: fmpq_poly, level: int) -> list[fmpq]:
    return [max(-low, high) for low, high in ranges(f, level)]


class Sizes(NamedTuple):
    """Bounds of |p|, |p′|, |y′| and |y″| on each piece."""

    size: list[fmpq]
    slope_p: list[fmpq]
    slope_y: list[fmpq]
    bend_y: list[fmpq]

    @classmethod
    def of(cls, problem: Manufactured, level: int) -> "Sizes":
        p, slope = problem.p, problem.y.derivative()
        return cls(*(sizes(f, level) for f in (p, p.derivative(), slope, slope.derivative())))


def exp_from_below(value: fmpq) -> fmpq:
    """The bounds grow with each exponential. Rationals can decide the cases of equality."""
    return lower_end(exponential(value))


def within(problem: Manufactured, constants: list[fmpq], slope_y: list[fmpq]) -> Comparisons:
    """The two errors on each cell, against the bounds of its piece."""
    g, y = problem.g, ranges(problem.y, problem.g.level)
    for i, (value, mean) in enumerate(zip(problem.y_bar, problem.y_means, strict=True)):
        j, where = i * len(constants) // g.size, {**problem.where, "cell": i + 1}
        on_z = second_order_bound(constants[j], g.h)
        yield at_most(abs(value - mean), on_z, step="zₙ", **where)
        total, (low, high) = second_order_total(constants[j], slope_y[j], g.h), y[i]
        yield at_most(max(value - low, high - value), total, step="ȳₙ − y", **where)


by_pieces = Claim(
    "second-order-by-pieces",
    "Beyond (5.21)",
    "For continuous, integrable p and q, let p and y′ be Lipschitz on each cell of a level k ≤ n,"
    " and h·|p| ≤ 1. Then on each of these pieces |zₙ| ≤ K·h² and |ȳₙ − y| ≤ (h/2)·sup |y′| + K·h²,"
    " with the K of formulas/second_order.py, which keeps the sign of p. This is not in the paper.",
    ("recurrence", "eq-1.3", "calculus", "exponential"),
    argument="Let e be the integral in (1.4) before it is averaged, less y (`eq-1.3`). By"
    " `calculus`, the mean of e on two edges is zₙ up to h²·|y″|/12, and the mean of p·y is the"
    " product of the means up to h²·|p′|·|y′|/12. So by `recurrence`, e obeys the trapezoidal rule"
    " for e′ + p·e = 0 up to h²·(|p′|·|y′| + |p|·|y″|)/12. At ξ its chord is within"
    " θ(1 − θ)·h²·|y″|/2 of 0, and each step multiplies it by at most an `exponential`.",
    coq="second_order_by_pieces",
)


def within_piece_constants(problem: Manufactured, level: int) -> Comparisons:
    g, data, p = problem.g, Sizes.of(problem, level), ranges(problem.p, level)
    if g.h * max(data.size) > 1:
        return
    home, length, theta = cell_of(g.xi, level), fmpq(1, 2**level), g.xi / g.h - g.home
    rate = [high if j < home else -low for j, (low, high) in enumerate(p)]
    _, highest = p[home]
    rate[home] = max(fmpq(0), rate[home], highest if g.xi > home * length else fmpq(0))
    place = theta * (1 - theta)
    constants = piece_constants(rate, *data, home, place, length, g.h, exp_from_below)
    yield from (c.at(k=level) for c in within(problem, constants, data.slope_y))


@by_pieces.check("instances", up_to=4)
def polynomial_solutions(n: int) -> Comparisons:
    """The exact errors, with one piece and with a piece for each cell."""
    for problem in manufactured(n):
        for level in {0, n}:
            yield from within_piece_constants(problem, level)


@by_pieces.check("instances", up_to=2)
def as_written(n: int) -> Comparisons:
    """No inequality notices a constant that is too large, so here they are written out: with
    L′ = L/(1 − μ·h/2) and G = exp(max(μ, 0)·L′), an entry E leaves as E·exp(μ·L′) + ρ·L′·G, and
    K = (E + ρ·L′)·G + Y₂/12. A cubic stands in for exp, to keep the comparison exact."""
    draw, count = Random(n), 2**n
    h, length, place = fmpq(1, 8 * count), fmpq(1, count), fmpq(2, 9)
    mu = [fmpq((-1) ** j * draw.randint(1, 20), 7) for j in range(count)]
    p0, p1, y1, y2 = ([fmpq(draw.randint(20, 99), 7) for _ in mu] for _ in range(4))

    def exp(u: fmpq) -> fmpq:
        return 1 + u + u**3

    for home in range(count):
        found = piece_constants(mu, p0, p1, y1, y2, home, place, length, h, exp)
        yield equal(len(found), count, home=home)
        for last, constant in enumerate(found):
            way, where = 1 if last > home else -1, {"home": home, "piece": last}
            for j in range(home, last + way, way):
                rho, reach = (p1[j] * y1[j] + p0[j] * y2[j]) / 12, length / (1 - mu[j] * h / 2)
                gain = exp(max(mu[j], fmpq(0)) * reach)
                if j == home:
                    entry = (place * y2[j] / 2 + h * rho) * (1 + 2 * h * p0[j])
                k = (entry + rho * reach) * gain + y2[j] / 12
                entry = entry * exp(mu[j] * reach) + rho * reach * gain
            yield equal(constant, k, **where)
            yield equal(second_order_bound(k, h), k * h**2, **where)
            yield equal(second_order_total(k, y1[last], h), h / 2 * y1[last] + k * h**2, **where)


class Drawn(NamedTuple):
    """The coefficients of p and y in quarters, ξ in 48ths, and the two levels."""

    p: tuple[int, ...]
    y: tuple[int, ...]
    xi: int
    n: int
    k: int

    def comparisons(self) -> Comparisons:
        p, y = (fmpq_poly(list(quarters)) / 4 for quarters in (self.p, self.y))
        problem = Manufactured(grid_at(self.n, fmpq(self.xi, 48)), p, y)
        return (c.at(n=self.n) for c in within_piece_constants(problem, min(self.k, self.n)))


@by_pieces.search
def random_problems(settings: Settings) -> Outcome:
    """Polynomial p and y with coefficients up to 4, steered to where each bound is tightest."""
    quarters = st.lists(st.integers(-16, 16), min_size=1, max_size=4).map(tuple)
    levels = st.integers(0, 5)
    drawn = st.builds(Drawn, quarters, quarters, st.integers(0, 47), levels, levels)
    return search(drawn, Drawn.comparisons, examples=settings.examples, seed=settings.seed)


one_constant = Claim(
    "second-order",
    "Beyond (5.21)",
    "For continuous, integrable p and q, let P₀, P₁, Y₁ and Y₂ bound |p|, |p′|, |y′| and |y″|, and"
    " h·P₀ ≤ 1. With K = (Y₂ + P₀·Y₂ + P₁·Y₁)·exp(2·P₀)/2, |zₙ| ≤ K·h² and"
    " |ȳₙ − y| ≤ h·Y₁/2 + K·h². This is not in the paper.",
    ("second-order-by-pieces",),
    argument="It is `second-order-by-pieces` with [0, 1) as the only piece, rounded up.",
    coq="second_order",
)


@one_constant.check("instances", up_to=4)
def with_one_constant(n: int) -> Comparisons:
    """The exact errors of polynomial solutions."""
    for problem in manufactured(n):
        (p0,), (p1,), (y1,), (y2,) = Sizes.of(problem, 0)
        yield from within(problem, [(y2 + p0 * y2 + p1 * y1) * exp_from_below(2 * p0) / 2], [y1])
