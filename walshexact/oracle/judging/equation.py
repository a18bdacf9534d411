"""The discrete equation (1.4) over float arrays: A·y = η + L·q̃ + shift with A = I + L·diag(P̃).

L is the matrix of Lemma 4.1. It is never formed: every operation here takes O(N) steps. As in
`Problem.unit`, the interval is [0, 1], and one equation is a system of size 1.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np

from walshexact.formulas.integration import midpoint_offset
from walshexact.oracle.judging.cell_arrays import (
    Floats,
    inverse,
    plus_identity,
    product,
    recur,
    recur_bound,
    times,
)


class Side(NamedTuple):
    """The cells on one side of ξ's cell, going outward."""

    cells: slice
    path: slice  # the same, with ξ's cell first
    half_step: float  # ±h/2
    to_edge: float  # the signed way from ξ to this side's first cell


class Sides(NamedTuple):
    left: Side
    right: Side


@dataclass(frozen=True)
class Equation:
    """A problem on N cells: P̃ and q̃ (NaN where undefined), ξ, η and the cell of ξ."""

    p: Floats
    q: Floats
    xi: float
    eta: Floats
    home: int
    shift: Floats | None = None  # S∫q − S∫Sq, in the scheme true-integral

    @property
    def h(self) -> float:
        return 1 / len(self.p)

    @property
    def offset(self) -> float:
        return float(midpoint_offset(self.home, self.h, self.xi))

    @property
    def sides(self) -> Sides:
        home, half = self.home, self.h / 2
        left = slice(home - 1, None, -1) if home else slice(0, 0)
        return Sides(
            Side(left, slice(home, None, -1), -half, self.offset - half),
            Side(slice(home + 1, None), slice(home, None), half, self.offset + half),
        )

    def started_at(self, xi: float) -> Self:
        """The same data with another initial point in [0, 1]."""
        return replace(self, xi=xi, home=min(int(xi * len(self.p)), len(self.p) - 1))

    def scaled(self, on_p: float, on_q: float) -> Self:
        """The same with multiples of P and q."""
        shift = None if self.shift is None else on_q * self.shift
        return replace(self, p=on_p * self.p, q=on_q * self.q, shift=shift)

    def paths(self, values: Floats) -> Iterator[Floats]:
        """Views of the values from ξ's cell to the left end, and to the right end."""
        return (values[side.path] for side in self.sides)

    def outward(self, operation: np.ufunc, values: Floats) -> Floats:
        """Accumulate with np.add or np.maximum from ξ's cell to each cell, both included."""
        result = values.copy()
        for path in self.paths(result):
            path[:] = operation.accumulate(path)
        return result

    def previous(self, values: Floats) -> Floats:
        """For each cell, the value on its neighbour towards ξ; 0 for ξ's cell."""
        result = np.zeros_like(values)
        for side in self.sides:
            result[side.cells] = values[side.path][:-1]
        return result

    def jumps(self, values: Floats) -> Floats:
        """How far each value is from that on the neighbour towards ξ; 0 for ξ's cell."""
        result = np.abs(values - self.previous(values))
        result[self.home] = 0
        return result

    def variation(self, values: Floats) -> Floats:
        """The total variation of the values between ξ's cell and each cell."""
        return self.outward(np.add, self.jumps(values))

    def integrate(self, f: Floats) -> Floats:
        """L·f: the cell means of the integral from ξ of the step function f, by (5.1)."""
        result = np.empty_like(f)
        result[self.home] = self.offset * f[self.home]
        for cells, _, half_step, to_edge in self.sides:
            sums = 2 * f[cells].cumsum(axis=0) - f[cells]
            result[cells] = to_edge * f[self.home] + half_step * sums
        return result

    def right_side(self) -> Floats:
        return self.eta + self.integrate(self.q) + (0 if self.shift is None else self.shift)

    def residual(self, error: Floats) -> Floats:
        """A·error: what values with this error leave over in (1.4)."""
        return error + self.integrate(times(self.p, error))

    def amplify(self, residual: Floats) -> Floats:
        """The largest error that a residual of at most this size can cause.

        For one unknown it is |A⁻¹|·residual, and for several a bound on that.
        """
        error, at_home = np.empty_like(residual), self.p[self.home]
        error[self.home] = times(np.abs(self._first_factor()), residual[self.home])
        for cells, _, half_step, to_edge in self.sides:
            step = self.p[cells] * half_step
            factor = inverse(plus_identity(step))
            at_edges = recur_bound(
                times(np.abs(to_edge * at_home), error[self.home]),
                product(plus_identity(-step), factor),
                times(np.abs(product(2 * step, factor)), residual[cells]),
            )
            error[cells] = times(np.abs(factor), residual[cells] + at_edges[:-1])
        return error

    def solve(self) -> Floats:
        """The multistep method in float64."""
        shift = np.zeros_like(self.q) if self.shift is None else self.shift
        start = self.eta + self.offset * self.q[self.home] + shift[self.home]
        return self._march(times(self._first_factor(), start), self.q, shift)

    def respond(self, residual: Floats) -> Floats:
        """A⁻¹·residual."""
        return replace(self, q=0 * self.q, eta=0 * self.eta, shift=residual).solve()

    def homogeneous(self, first: Floats) -> Floats:
        """The solution for q = 0 that has this value on ξ's cell."""
        return self._march(first, np.zeros_like(self.q), None)

    def _first_factor(self) -> Floats:
        return inverse(plus_identity(self.offset * self.p[self.home]))

    def _march(self, first: Floats, q: Floats, shift: Floats | None) -> Floats:
        y = np.empty_like(self.q)
        for _, path, half_step, _ in self.sides:
            jumps = 0.0 if shift is None else np.diff(shift[path], axis=0)
            y[path] = march(first, self.p[path], q[path], half_step, jumps)
        return y


def steps(
    p: Floats, q: Floats, half_step: float, jumps: Floats | float = 0.0
) -> tuple[Floats, Floats]:
    """(I + s·P̃₊)·y₊ = (I − s·P̃)·y + s·(q̃ + q̃₊) + jump, as y₊ = ratio·y + term."""
    factor = inverse(plus_identity(half_step * p[1:]))
    ratios = product(factor, plus_identity(-half_step * p[:-1]))
    return ratios, times(factor, half_step * (q[:-1] + q[1:]) + jumps)


def march(
    first: Floats, p: Floats, q: Floats, half_step: float, jumps: Floats | float = 0.0
) -> Floats:
    """The multistep method along consecutive cells, from the value on the first."""
    return recur(first, *steps(p, q, half_step, jumps))
