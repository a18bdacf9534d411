"""The discrete equation (1.4), evaluated from its definition."""

from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import Any

from walshexact.walsh.transform import to_coefficients, to_values


def projected_integral(values: Sequence[Any], home: int, xi: Any) -> list[Any]:
    """S_{2ⁿ}(∫_ξ f) on each cell, for the step function f: integrate, expand, and sum."""
    size = len(values)
    at_edges = list(accumulate((value / size for value in values), initial=0 * xi))
    at_xi = at_edges[home] + values[home] * (xi * size - home) / size
    # The integral is linear on each cell, so its mean there is the mean of its two ends.
    means = [(left + right) / 2 - at_xi for left, right in pairwise(at_edges)]
    return to_values(to_coefficients(means))


def residual(
    y: Sequence[Any], p: Sequence[Any], q: Sequence[Any], home: int, xi: Any, eta: Any
) -> list[Any]:
    """The left side of (1.4) minus its right side on each cell; p and q are cell means."""
    slopes = [q_i - p_i * y_i for y_i, p_i, q_i in zip(y, p, q, strict=True)]
    integral = projected_integral(slopes, home, xi)
    return [y_i - eta - term for y_i, term in zip(y, integral, strict=True)]
