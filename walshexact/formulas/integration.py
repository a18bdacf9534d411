"""Lemmas 4.1 and 5.1: what integrating from ξ and averaging does to a step function."""

from collections.abc import Sequence

from walshexact.formulas.operands import Scalar


def midpoint_offset(home: int, h: Scalar, xi: Scalar) -> Scalar:
    """(2k* − 1)/2ⁿ⁺¹ − ξ, the way from ξ to the middle of its cell."""
    return (2 * home + 1) * h / 2 - xi


def lemma_entry(i: int, j: int, home: int, h: Scalar, xi: Scalar) -> Scalar:
    """Entry (i, j) of W⁻¹ĴᵀW by Lemma 4.1."""
    if j == home:
        if i < home:
            return home * h - xi
        if i > home:
            return (home + 1) * h - xi
        return midpoint_offset(home, h, xi)
    if i == j:
        return h / 2 if i > home else -h / 2
    if home < j < i:
        return h
    if i < j < home:
        return -h
    return 0 * h


def step_integral_mean(a: Sequence[Scalar], i: int, home: int, h: Scalar, xi: Scalar) -> Scalar:
    """S_{2ⁿ}(∫_ξ f) on cell i for the step function with the values a, by (5.1)."""
    if i > home:
        return a[home] * ((home + 1) * h - xi) + sum(a[home + 1 : i]) * h + a[i] * h / 2
    if i < home:
        return a[home] * (home * h - xi) - sum(a[i + 1 : home]) * h - a[i] * h / 2
    return a[home] * midpoint_offset(home, h, xi)
