"""The multistep method of section 3 in O(N) operations."""

from collections.abc import Sequence
from typing import Any

from walshexact.formulas.integration import midpoint_offset
from walshexact.formulas.operands import Scalar


def home_value(p: Scalar, q: Scalar, home: int, h: Scalar, xi: Scalar, eta: Scalar) -> Scalar:
    """ȳₙ on the cell of ξ (Case III), where p and q have these means."""
    offset = midpoint_offset(home, h, xi)
    return (eta + q * offset) / (1 + p * offset)


def next_value(
    y: Scalar, p: Scalar, q: Scalar, p_next: Scalar, q_next: Scalar, half_step: Scalar
) -> Scalar:
    """ȳₙ on the next cell away from ξ: half_step is h/2 in Case I and −h/2 in Case II.

    It is the difference of the paper's sums for two neighbours. y occurs once, which keeps a
    ball narrow, and meets only small numbers, which keeps a long fraction cheap.
    """
    factor = 1 + p_next * half_step
    return y * ((1 - p * half_step) / factor) + (q + q_next) * half_step / factor


def multistep(
    p: Sequence[Any], q: Sequence[Any], home: int, h: Scalar, xi: Scalar, eta: Scalar
) -> list[Any]:
    """ȳₙ on every cell from the cell means. None marks an undefined cell and all beyond it.

    >>> from flint import fmpq
    >>> multistep([fmpq(1)] * 2, [fmpq(0)] * 2, 0, fmpq(1, 2), fmpq(0), fmpq(1))
    [4/5, 12/25]
    """
    y: list[Any] = [None] * len(p)
    y[home] = home_value(p[home], q[home], home, h, xi, eta)
    for direction, end in ((1, len(p)), (-1, -1)):
        half_step = direction * h / 2
        for i in range(home + direction, end, direction):
            if p[i] is None or q[i] is None:
                break
            last = i - direction
            y[i] = next_value(y[last], p[last], q[last], p[i], q[i], half_step)
    return y
