"""Problems made from a polynomial solution, in which every quantity of section 5 is rational."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, product
from typing import NamedTuple

from flint import fmpq, fmpq_poly

from walshexact.arithmetic.balls import Number
from walshexact.formulas.multistep import multistep

from .measured import term_of
from .setting import HALF, Grid, grid_at

X = fmpq_poly([0, 1])


def text(polynomial: fmpq_poly) -> str:
    """A polynomial as one would type it."""
    terms = [
        f"{c}*x^{k}".removesuffix("*x^0").removesuffix("^1")
        for k, c in enumerate(polynomial.coeffs())
        if c != 0
    ]
    return re.sub(r"(?<![\d/])1\*", "", " + ".join(terms[::-1])).replace("+ -", "- ") or "0"


def cell_means(g: Grid, f: fmpq_poly) -> list[fmpq]:
    """S_{2ⁿ}f."""
    return _means_of_pieces(g, [f] * g.size)


def _means_of_pieces(g: Grid, pieces: Sequence[fmpq_poly]) -> list[fmpq]:
    h, primitives = g.h, (piece.integral() for piece in pieces)
    return [(f(i * h + h) - f(i * h)) / h for i, f in enumerate(primitives)]


class DefectParts(NamedTuple):
    """m¹ₙ, m²ₙ and m³ₙ of (5.8), on each cell."""

    m1: Sequence[Number]
    m2: Sequence[Number]
    m3: Sequence[Number]


@dataclass(frozen=True)
class Manufactured:
    """The problem with q = y′ + py and η = y(ξ) on a grid. Lists hold a value for each cell."""

    g: Grid
    p: fmpq_poly
    y: fmpq_poly

    @cached_property
    def q(self) -> fmpq_poly:
        return self.y.derivative() + self.p * self.y

    @property
    def where(self) -> dict[str, object]:
        """The problem, as a witness states it."""
        return {"p": text(self.p), "q": text(self.q), "ξ": self.g.xi, "η": self.eta}

    @property
    def eta(self) -> fmpq:
        return fmpq(self.y(self.g.xi))

    @property
    def norm(self) -> Number:
        """∫|p|."""
        return term_of(self, "integral_abs_p")

    def averaged_integral(self, pieces: Sequence[fmpq_poly | fmpq]) -> list[fmpq]:
        """S_{2ⁿ}(∫_ξ f) for the f that is this polynomial or number on each cell."""
        h = self.g.h
        local = [fmpq_poly(piece).integral() for piece in pieces]
        edges = accumulate((f(i * h + h) - f(i * h) for i, f in enumerate(local)), initial=0)
        from_zero = [f - f(i * h) + at for (i, f), at in zip(enumerate(local), edges, strict=False)]
        at_xi = from_zero[self.g.home](self.g.xi)
        return [mean - at_xi for mean in _means_of_pieces(self.g, from_zero)]

    @cached_property
    def p_means(self) -> list[fmpq]:
        return cell_means(self.g, self.p)

    @cached_property
    def q_means(self) -> list[fmpq]:
        return cell_means(self.g, self.q)

    @cached_property
    def y_means(self) -> list[fmpq]:
        return cell_means(self.g, self.y)

    @cached_property
    def y_bar(self) -> list[fmpq]:
        return multistep(self.p_means, self.q_means, *self.g.place, self.eta)

    @cached_property
    def defect_parts(self) -> DefectParts:
        """From their definitions."""
        p, q, y, integral = self.p, self.q, self.y, self.averaged_integral
        return DefectParts(
            m1=integral([mean - q for mean in self.q_means]),
            m2=integral([(mean - p) * y for mean in self.p_means]),
            m3=integral([a * (y - b) for a, b in zip(self.p_means, self.y_means, strict=True)]),
        )


def manufactured(n: int) -> Iterator[Manufactured]:
    """Problems with p of either sign and of both, the simplest first. (3.8) holds for each at
    this level and all higher ones, because h·sup|p| < 1/2."""
    constants = [(fmpq_poly([c]), abs(c)) for c in (fmpq(0), fmpq(1), fmpq(-1, 4))]
    coefficients = [*constants, (3 * X**2 - 2 * X - HALF, fmpq(1)), (3 - 6 * X, fmpq(3))]
    solutions = [X, X**2, 1 - X**3, X**0]
    for (p, sup_p), y, xi in product(
        coefficients, solutions, (fmpq(0), fmpq(1, 3), fmpq(2, 3), fmpq(99, 100))
    ):
        if 2 * sup_p < 2**n:
            yield Manufactured(grid_at(n, xi), p, y)


def steep(n: int) -> Iterator[Manufactured]:
    """Problems at any level, below n* too. For p = 100(x − 1/2), (3.8) holds at 0 and from 7 on."""
    for p in (
        fmpq_poly([0]),
        fmpq_poly([-8]),
        fmpq_poly([-100]),
        fmpq_poly([fmpq(7, 2)]),
        100 * X - 50,
    ):
        yield Manufactured(grid_at(n, fmpq(1, 3)), p, 1000 * X**2)
