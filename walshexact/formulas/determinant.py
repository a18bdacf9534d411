"""det(I + ĴᵀP) as the product in the proof of Theorem 4.2."""

from collections.abc import Sequence
from math import prod

from walshexact.formulas.integration import midpoint_offset
from walshexact.formulas.operands import Scalar


def determinant_factor(p: Scalar, i: int, home: int, h: Scalar, xi: Scalar) -> Scalar:
    """The factor of cell i, on which p has the mean `p`."""
    if i < home:
        return 1 - p * h / 2
    if i > home:
        return 1 + p * h / 2
    return 1 + p * midpoint_offset(home, h, xi)


def determinant(p: Sequence[Scalar], home: int, h: Scalar, xi: Scalar) -> Scalar:
    """The product of all cells' factors."""
    return prod(determinant_factor(mean, i, home, h, xi) for i, mean in enumerate(p))  # type: ignore[return-value]
