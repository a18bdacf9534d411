"""Build the vector file from the catalogue: exact or enclosed values, and derived tolerances."""

import json
from collections.abc import Callable, Collection, Mapping, Sequence
from importlib.resources import files
from math import ceil, isnan, log2, sqrt
from typing import Any

import numpy as np
from flint import fmpq

from walshexact.arithmetic.balls import Number
from walshexact.arithmetic.floats import float_array
from walshexact.arithmetic.mesh import size_of
from walshexact.oracle.conformance import catalogue
from walshexact.oracle.conformance.catalogue import Entry
from walshexact.oracle.conformance.vector_file import SCHEMA
from walshexact.oracle.judging.cell_arrays import Floats
from walshexact.oracle.judging.claimed_precision import PRECISIONS, Precision
from walshexact.oracle.judging.expected import cell_means, truth_of
from walshexact.oracle.judging.tolerance import ROUNDINGS
from walshexact.problem.problem import Problem
from walshexact.solvers.solution import solve
from walshexact.walsh.system import assemble
from walshexact.walsh.transform import to_coefficients
from walshexact.walsh.triangular import jhat

_LONGEST_EXACT_LEVEL = 5
_TEXTS = ("p_text", "q_text", "xi_text", "eta_text", "from_text", "to_text")


def vector_document(requested: Collection[str] = ()) -> dict[str, Any]:
    """The usual cases, and those of the `requested` kinds, which not every program can know."""
    kinds = (
        ("solve", catalogue.SOLVE, _solve, ""),
        ("solve", catalogue.SOLVE_EXTREMES, _solve, "range"),
        ("solve", catalogue.SOLVE_LARGE, _solve, "size"),
        ("jhat", catalogue.JHAT, _jhat, ""),
        ("determinant", catalogue.DETERMINANT, _determinant, ""),
        ("transform", catalogue.TRANSFORM, _transform, ""),
        ("transform", catalogue.TRANSFORM_LARGE, _transform, "size"),
        *(
            (kind, rows, _solve, "")
            for kind, rows in catalogue.ON_REQUEST.items()
            if kind in requested
        ),
    )
    with np.errstate(all="ignore"):
        cases = [
            {
                "id": f"{kind}/{entry.name}",
                "kind": kind,
                "catches": {"mistake": entry.mistake, "comment": entry.comment},
                **({"optional": optional} if optional else {}),
                **build(entry),
            }
            for kind, entries, build, optional in kinds
            for entry in entries
        ]
    return {"schema": SCHEMA, "source": "the method of arXiv:2006.14549", "cases": cases}


def vector_text(requested: Collection[str] = ()) -> str:
    """The file, in ASCII with one line for each key of a case."""
    document = vector_document(requested)
    cases = [
        ",\n".join(
            f"   {json.dumps(key)}: {json.dumps(value, allow_nan=False)}"
            for key, value in case.items()
        )
        for case in document.pop("cases")
    ]
    listed = ",\n".join(f"  {{\n{case}\n  }}" for case in cases)
    return f'{json.dumps(document)[:-1]},\n "cases": [\n{listed}\n ]\n}}\n'


def schema_text() -> str:
    """The JSON Schema of the file."""
    return files(__package__).joinpath("vectors.schema.json").read_text(encoding="utf-8")


def stated_problem(given: Mapping[str, Any]) -> Problem:
    """The problem that the texts of a case's input state."""
    interval = (given["from_text"], given["to_text"]) if "to_text" in given else None
    p, q, xi, eta = (given[key] for key in _TEXTS[:4])
    return Problem(p, q, xi, eta, interval=interval)


def _solve(entry: Entry) -> dict[str, Any]:
    texts = dict(zip(_TEXTS, entry.data, strict=False))
    problem, mesh = stated_problem(texts), entry.cells or entry.n
    target = truth_of(problem, mesh).target
    data: dict[str, Any] = {"cells": entry.cells.count} if entry.cells else {}
    if problem.is_system:
        data["unknowns"] = len(problem.unknowns)
    if "to_text" in texts:
        data["from"], data["to"] = map(float, problem.interval)
    eta, (p, q) = [float(value) for value in problem.unit.eta], cell_means(problem, mesh)
    data |= {"xi": float(problem.xi), "eta": eta if problem.is_system else eta[0]}
    data |= {"p_means": _listed(p.ravel()), "q_means": _listed(q.ravel()), **texts}
    digits = None if entry.n <= _LONGEST_EXACT_LEVEL else 30
    values = solve(problem, cells=size_of(mesh), digits=digits).raw
    return _case(entry, data, values, lambda precision: target.tolerance(precision).ravel())


def _jhat(entry: Entry) -> dict[str, Any]:
    (xi_text,) = entry.data
    xi = fmpq(xi_text)
    # An entry is a sum of N terms whose sizes add up to at most 1.
    data = {"xi": float(float_array([xi])[0]), "xi_text": xi_text}
    entries = jhat(entry.n, xi).entries()
    return _case(entry, data, entries, lambda precision: (2**entry.n + ROUNDINGS) * precision.unit)


def _determinant(entry: Entry) -> dict[str, Any]:
    p_text, xi_text = entry.data
    problem, size, xi = Problem(p=p_text, xi=xi_text, eta=0), 2**entry.n, fmpq(xi_text)
    p, home = problem.p.exact_means(entry.n), problem.home(entry.n)
    assert p is not None
    matrix = assemble(p, [fmpq(0)] * size, home, xi, fmpq(0)).matrix
    means, point = float_array(p), float(float_array([xi])[0])
    singular = np.linalg.svd(float_array(matrix.entries()).reshape(size, size), compute_uv=False)

    def tolerance(precision: Precision) -> float:
        # A perturbation of norm ε moves det by at most Π(σ + ε) − Πσ ≤ ε·Σᵢ Π_{j≠i}(σⱼ + ε).
        largest = float(np.abs(means).max())
        of_means = 2 * size * precision.antiderivative * largest
        norm = precision.unit * (ROUNDINGS * sqrt(size) * (1 + largest) + of_means)
        return float(norm * sum(np.delete(singular + norm, i).prod() for i in range(size)))

    data = {"xi": point, "p_means": _listed(means), "xi_text": xi_text, "p_text": p_text}
    return _case(entry, data, [matrix.det()], tolerance)


def _transform(entry: Entry) -> dict[str, Any]:
    order, words = entry.data
    values = [int(word) for word in words.split()]
    # A coefficient is a sum of N terms whose sizes add up to the mean of |values|.
    units = (len(values) + ROUNDINGS) * sum(map(abs, values)) / len(values)
    coefficients = to_coefficients([fmpq(value) for value in values], order)
    data = {"order": order, "values": values}
    return _case(entry, data, coefficients, lambda precision: units * precision.unit)


def _case(
    entry: Entry,
    data: dict[str, Any],
    values: Sequence[Number | None],
    tolerance: Callable[[Precision], Floats | float],
) -> dict[str, Any]:
    expected = float_array(values)
    case = {"input": {"n": entry.n, **data}, "expected": _listed(expected)}
    is_rational = all(value is None or isinstance(value, fmpq) for value in values)
    if is_rational and entry.n <= _LONGEST_EXACT_LEVEL:
        case["exact"] = [None if value is None else str(value) for value in values]
    case["tolerance"] = {
        name: [
            None if isnan(bound) else _power_of_two(bound)
            for bound in tolerance(precision) + 0 * expected
        ]
        for name, precision in PRECISIONS.items()
    }
    return case


def _power_of_two(bound: float) -> float:
    """Rounded up so coarsely that the last bits of a platform's floats do not reach the file."""
    return 2.0 ** ceil(log2(bound) + 1e-6)


def _listed(values: Floats) -> list[float | None]:
    return [None if isnan(value) else value + 0.0 for value in values.tolist()]
