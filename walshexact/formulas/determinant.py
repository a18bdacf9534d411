"""det(I + ĴᵀP) as the product in the proof of Theorem 4.2."""

from collections.abc import Sequence
from math import prod
from typing import Any

from walshexact.formulas.integration import midpoint_offset


def determinant_factor(p: Any, i: Any, home: Any, h: Any, xi: Any) -> Any:
    """The factor of cell i, on which p has the mean `p`."""
    if i < home:
        return 1 - p * h / 2
    if i > home:
        return 1 + p * h / 2
    return 1 + p * midpoint_offset(home, h, xi)


def determinant(p: Sequence[Any], home: int, h: Any, xi: Any) -> Any:
    """The product of all cells' factors."""
    return prod(determinant_factor(mean, i, home, h, xi) for i, mean in enumerate(p))
