"""The multistep method and the determinant for a system: each division is one from the left."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Generic

from walshexact.formulas.integration import midpoint_offset
from walshexact.formulas.operands import Field, Matrix

# (M, b), which takes y to M·y + b.
Step = tuple[Matrix, Matrix]


def _one_by_one(y: Matrix, steps: Iterable[Step[Matrix]]) -> Iterator[Matrix]:
    for matrix, column in steps:
        yield (y := matrix * y + column)


@dataclass(frozen=True)
class Blocks(Generic[Matrix]):
    """The formulas over any kind of square matrix, with `one` as I. q, y and η are columns.

    >>> from flint import fmpq, fmpq_mat
    >>> blocks = Blocks(fmpq_mat([[1, 0], [0, 1]]), fmpq_mat.inv)
    >>> p, q, eta = fmpq_mat([[0, -1], [1, 0]]), fmpq_mat(2, 1), fmpq_mat([[1], [0]])
    >>> blocks.home_value(p, q, 0, fmpq(1), fmpq(0), eta).entries()
    [4/5, -2/5]
    """

    one: Matrix
    inverse: Callable[[Matrix], Matrix]

    def factor(self, p: Matrix, i: int, home: int, h: Field, xi: Field) -> Matrix:
        """The block of cell i. The determinant of the Walsh system is the product of theirs."""
        if i < home:
            return self.one - p * (h / 2)
        if i > home:
            return self.one + p * (h / 2)
        return self.one + p * midpoint_offset(home, h, xi)

    def home_value(
        self, p: Matrix, q: Matrix, home: int, h: Field, xi: Field, eta: Matrix
    ) -> Matrix:
        """ȳₙ on the cell of ξ, where P and q have these means."""
        offset = midpoint_offset(home, h, xi)
        return self.inverse(self.one + p * offset) * (eta + q * offset)

    def step(
        self, p: Matrix, q: Matrix, p_next: Matrix, q_next: Matrix, half_step: Field
    ) -> Step[Matrix]:
        """From a cell to the next one away from ξ: half_step is h/2 to the right, else −h/2."""
        inverse = self.inverse(self.one + p_next * half_step)
        return inverse * (self.one - p * half_step), inverse * ((q + q_next) * half_step)

    def multistep(
        self,
        means: Callable[[int], tuple[Matrix, Matrix]],
        cells: range,
        home: int,
        h: Field,
        xi: Field,
        eta: Matrix,
        march: Callable[[Matrix, Iterable[Step[Matrix]]], Iterator[Matrix]] = _one_by_one,
    ) -> Iterator[tuple[int, Matrix]]:
        """Each of the cells with ȳₙ on it. `march` gives the value after each of some steps."""
        p, q = means(home)
        yield home, (start := self.home_value(p, q, home, h, xi, eta))
        for way in (range(home, cells.stop), range(home, cells.start - 1, -1)):
            half_step = way.step * h / 2
            pairs = pairwise(map(means, way))
            steps = (
                self.step(p, q, p_next, q_next, half_step) for (p, q), (p_next, q_next) in pairs
            )
            yield from zip(way[1:], march(start, steps), strict=True)
