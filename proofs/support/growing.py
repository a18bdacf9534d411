"""y′ = y with y(0) = 1. Since p = −1, its Mₙ as printed is negative at every level."""

from dataclasses import dataclass
from functools import cached_property

from flint import arb, fmpq

from walshexact.formulas.multistep import multistep

from .instances import exp_of
from .manufactured import DefectParts
from .setting import Grid, grid_at


@dataclass(frozen=True)
class Growing:
    """The problem at the level n. Lists hold a value for each cell."""

    n: int
    norm = eta = fmpq(1)

    @property
    def g(self) -> Grid:
        return grid_at(self.n, fmpq(0))

    @property
    def where(self) -> dict[str, object]:
        return {"p": "-1", "q": "0", "ξ": "0", "η": "1"}

    @property
    def p_means(self) -> list[fmpq]:
        return [fmpq(-1)] * self.g.size

    @cached_property
    def y_bar(self) -> list[fmpq]:
        return multistep(self.p_means, [fmpq(0)] * self.g.size, *self.g.place, self.eta)

    @cached_property
    def y_means(self) -> list[arb]:
        h = self.g.h
        return [(exp_of(i * h + h) - exp_of(i * h)) / h for i in range(self.g.size)]

    @cached_property
    def defect_parts(self) -> DefectParts:
        """p and q are constant, so only m³ₙ is not 0. It is the mean of ∫(Sy − y), taken from the
        left end of the cell, because whole cells add nothing."""
        h, zeros = self.g.h, [fmpq(0)] * self.g.size
        third = [mean * h / 2 - (mean - exp_of(i * h)) for i, mean in enumerate(self.y_means)]
        return DefectParts(m1=zeros, m2=zeros, m3=third)
