"""p and q at float points, as a user's program would evaluate them. Nothing here is certified."""

import math
from functools import reduce

import numpy as np
from flint import arb, fmpq, fmpq_poly

from walshexact.arithmetic.budget import check_budget
from walshexact.arithmetic.floats import float_array
from walshexact.arithmetic.precision import working_precision
from walshexact.exceptions import InputError
from walshexact.expressions.tree import Node
from walshexact.expressions.values import sample
from walshexact.oracle.judging.cell_arrays import Floats
from walshexact.problem.coefficient import Coefficient, Formula

_FUNCTIONS = {name: getattr(np, name) for name in ("exp", "log", "sin", "cos", "tanh", "floor")}
_GOLDEN = (math.sqrt(5) - 1) / 2


def evaluate(expression: Node, x: Floats) -> Floats:
    """The expression at each point, with NaN or infinity where it has no value."""
    blocks = np.array_split(x, 1 + len(x) // 2**14)  # every node's values are kept, so keep few
    return np.concatenate([_evaluate(expression, block, {}) for block in blocks])


def typical_size(f: Coefficient) -> float:
    """The upper quartile of |f| over points that no dyadic grid resonates with."""
    if not isinstance(f, Formula):
        return 0.0
    values = np.abs(evaluate(f.node, np.array([k * _GOLDEN % 1 for k in range(1, 33)])))
    finite = values[np.isfinite(values)]
    return float(np.quantile(finite, 0.75)) if len(finite) else 0.0


def _evaluate(node: Node, x: Floats, known: dict[Node, Floats]) -> Floats:
    if node not in known:
        check_budget()
        known[node] = _operate(node, [_evaluate(arg, x, known) for arg in node.args], x)
    return known[node]


def _operate(node: Node, arguments: list[Floats], x: Floats) -> Floats:
    if node.ratio is not None:
        return _polynomial(node.ratio.top, x) / _polynomial(node.ratio.bottom, x)
    if node.callback is not None:
        return np.array([_call(node, point) for point in x.tolist()])
    match node.op:
        case "add":
            return reduce(np.add, arguments)
        case "mul":
            return reduce(np.multiply, arguments)
        case "power":
            return arguments[0] ** arguments[1]
        case "branch":
            switch, *options = arguments
            return np.select([switch < 0, switch == 0, switch > 0], options, np.nan)
        case "atan":
            return np.arctan(arguments[0])
        case "erf":
            return np.array([math.erf(value) for value in arguments[0].tolist()])
        case "pi" | "undefined":
            return np.full_like(x, math.pi if node.op == "pi" else math.nan)
    return np.asarray(_FUNCTIONS[node.op](arguments[0]))


def _polynomial(polynomial: fmpq_poly, x: Floats) -> Floats:
    return np.asarray(np.polyval(float_array(polynomial.coeffs()[::-1] or [fmpq(0)]), x))


def _call(node: Node, point: float) -> float:
    assert node.callback is not None
    check_budget()
    try:
        with working_precision(64):
            return float(sample(node.callback, arb(point)).value)
    except InputError:  # a mistaken rule may sample where the callable has no value
        return math.nan
