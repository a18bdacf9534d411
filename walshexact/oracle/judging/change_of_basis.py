"""Float arrays between cell values and coefficients. Each column is transformed by itself."""

import numpy as np

from walshexact.exceptions import InputError
from walshexact.limits import level_of_length
from walshexact.oracle.judging.cell_arrays import Floats
from walshexact.walsh.transform import EXPANSIONS, hadamard_positions

BASES = ("cells", *EXPANSIONS)


def require_basis(basis: str) -> str:
    """Return the name of a basis, or refuse it."""
    if basis not in BASES:
        raise InputError(f"unknown basis {basis!r}: choose {', '.join(BASES)}")
    return basis


def from_cells(values: Floats, basis: str) -> Floats:
    """Cell values in the given basis: the c_k of Σ c_k·f_k, where each f_k is ±1 or 0."""
    if basis == "cells":
        return values
    if basis == "haar":
        return _haar_analysis(values, -1)
    return _butterflies(values / len(values))[_positions(basis, len(values))]


def to_cells(values: Floats, basis: str) -> Floats:
    """The inverse of `from_cells`."""
    if basis == "cells":
        return values
    if basis == "haar":
        return _haar_synthesis(values, -1)
    arranged = np.empty_like(values)
    arranged[_positions(basis, len(values))] = values
    return _butterflies(arranged)


def bound_from_cells(bounds: Floats, basis: str) -> Floats:
    """Bounds on cells, as bounds on coefficients: each is a signed mean over its support."""
    if basis == "cells":
        return bounds
    if basis == "haar":
        return _haar_analysis(bounds, 1)
    return np.full_like(bounds, bounds.mean(axis=0))


def bound_to_cells(bounds: Floats, basis: str) -> Floats:
    """Bounds on coefficients, as bounds on cells: each is a signed sum of those that cover it."""
    if basis == "cells":
        return bounds
    if basis == "haar":
        return _haar_synthesis(bounds, 1)
    return np.full_like(bounds, bounds.sum(axis=0))


def haar_norms(size: int) -> Floats:
    """The L² norm of each h_k on [0, 1], as a column."""
    levels = np.frexp(np.maximum(np.arange(size), 1))[1] - 1
    return np.asarray(2.0 ** (-levels[:, None] / 2))


def _positions(order: str, size: int) -> list[int]:
    return hadamard_positions(order, level_of_length(size, "the list to transform"))


def _butterflies(values: Floats) -> Floats:
    for _ in range(len(values).bit_length() - 1):
        values = np.concatenate([values[::2] + values[1::2], values[::2] - values[1::2]])
    return values


def _haar_analysis(values: Floats, sign: int) -> Floats:
    details = []
    while len(values) > 1:
        left, right = values[::2] / 2, values[1::2] / 2
        details.append(left + sign * right)
        values = left + right
    return np.concatenate([values, *reversed(details)])


def _haar_synthesis(coefficients: Floats, sign: int) -> Floats:
    values = coefficients[:1]
    while len(values) < len(coefficients):
        details = coefficients[len(values) : 2 * len(values)]
        values = np.repeat(values, 2, axis=0)
        values[::2] += details
        values[1::2] += sign * details
    return values
