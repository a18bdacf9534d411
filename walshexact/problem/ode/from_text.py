"""From the text of an initial value problem to P, q, ξ and η, and a note on how it was read."""

from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from walshexact.exceptions import InputError, LimitError, UndecidedError
from walshexact.expressions.calculus import substituted
from walshexact.expressions.doubts import Doubt
from walshexact.expressions.tokens import quoted
from walshexact.expressions.tree import ONE, ZERO, Node
from walshexact.expressions.writing import joined, written
from walshexact.identities import constants
from walshexact.problem.constant import Constant
from walshexact.problem.ode.first_order import difference, highest_derivatives, solved
from walshexact.problem.ode.linear_forms import Derivative, Form, Terms
from walshexact.problem.ode.roles import InitialValue, Roles
from walshexact.problem.ode.spelling import stray_dots

_LONGEST_SHOWN = 300


class Equations(NamedTuple):
    """What the text of an ODE says: y′ + p·y = q and y(ξ) = η, in the user's variable.

    Each entry of p and q is its text and its tree. The first note says how the text was read.
    `vanishing` are the highest derivatives whose coefficients are 0 at ξ.
    """

    text: str
    variable: str
    unknowns: Sequence[str]
    p: Sequence[Sequence[tuple[str, Node]]]
    q: Sequence[tuple[str, Node]]
    xi: Constant
    eta: Sequence[Constant]
    notes: Sequence[Doubt]
    terms: Terms
    vanishing: Sequence[str]


def read_ode(text: str, variable: str | None = None) -> Equations:
    """Read linear equations, their initial values and their constants.

    >>> read_ode("m x'' + k x = sin t; m = 2; k = 3m; x(0) = 1; x'(0) = 0").notes[0].message
    "read as x'' + 3*x = 1/2*sin(t); x(0) = 1; x'(0) = 0, in the variable t"
    """
    try:
        return _read(text, Roles(text, variable))
    except RecursionError:
        raise LimitError("the definitions are nested past the limit of Python's stack") from None
    except LimitError:
        raise
    except InputError:
        # The message would quote gro''ße, and blame whatever follows from that.
        if message := stray_dots(text):
            raise InputError(message) from None
        raise


def _read(text: str, roles: Roles) -> Equations:
    terms, variable = Terms(roles), roles.variable
    forms = [
        difference(terms.form(s, s.sides[0]), terms.form(s, s.sides[1])) for s in roles.equations
    ]
    points = [_point(value, terms) for value in roles.values]
    highest = highest_derivatives(list(zip(roles.equations, forms, strict=True)), roles.unknowns)
    rows, divisors = solved(forms, highest)
    state = [Derivative(name, k) for name, order in highest for k in range(order)]
    xi, eta = _initial_values(terms, points, state)
    unused = [name for name in roles.definitions if name not in terms.defined]
    for name in unused:
        terms.definition(name)

    def entry(node: Node) -> tuple[str, Node]:
        return written(node, variable), node

    p, q = [], []
    for name, order in state:
        row = rows.get(higher := Derivative(name, order + 1), {higher: -ONE})
        p.append([entry(row.get(other, ZERO)) for other in state])
        q.append(entry(-row.get(None, ZERO)))
    shown = [_equation(d, rows[d], state, variable) for d in highest]
    shown += [_short(f"{d}({xi.text}) = {value.text}") for d, value in zip(state, eta, strict=True)]
    notes = [f"read as {'; '.join(shown)}, in the variable {variable}", *roles.notes]
    notes += [f"nothing uses the value of {', '.join(unused[:8])}"] * bool(unused)
    doubts = [*map(Doubt, notes), *terms.doubts]
    vanishing = [str(d) for d, divisor in divisors.items() if _vanishes_at(divisor, xi.node)]
    return Equations(text, variable, list(map(str, state)), p, q, xi, eta, doubts, terms, vanishing)


def _vanishes_at(function: Node, point: Node) -> bool:
    with suppress(InputError, UndecidedError):
        return not function.is_constant and constants.is_zero(substituted(function, point))
    return False


def _point(value: InitialValue, terms: Terms) -> Node:
    point = terms.node(value.statement, value.point)
    if not point.is_constant:
        name = Derivative(value.name, value.order)
        raise value.statement.error(
            f"{name}({value.point[:40]}) has a delayed or scaled argument, and only "
            f"{name}({terms.roles.variable}) can be solved for. For a product, write * before the "
            "bracket"
        )
    return constants.recognised(point)


def _initial_values(
    terms: Terms, points: Sequence[Node], state: Sequence[Derivative]
) -> tuple[Constant, list[Constant]]:
    values, found = terms.roles.values, dict[Derivative, Node]()
    for value, point in zip(values, points, strict=True):
        statement, derivative = value.statement, Derivative(value.name, value.order)
        if point is not points[0] and (sign := constants.sign(point - points[0])) != 0:
            if sign is None:
                raise UndecidedError(
                    f"{quoted(value.point)} cannot be told from {quoted(values[0].point)}"
                )
            raise InputError(
                f"{quoted(values[0].statement.text)} and {quoted(statement.text)} are conditions "
                "at two points. All initial values must be at one point: boundary value problems "
                "are not solved"
            )
        if derivative in found:
            raise statement.error(f"this initial value is surplus: {derivative} has one already")
        if derivative not in state:
            order = sum(name == value.name for name, _ in state)
            raise statement.error(
                f"this initial value is surplus: the order in {value.name} is {order}, so the "
                f"equations decide {derivative}"
            )
        if not (node := terms.node(statement, statement.sides[-1])).is_constant:
            raise statement.error(
                f"an initial value must be a number, without {terms.roles.variable} or an unknown"
            )
        found[derivative] = constants.recognised(node)
    if missing := [d for d in state if d not in found]:
        place = _short(values[0].point) if values else "0"
        wanted = [f"{d}({place})" for d in missing]
        are = "value {} is" if len(wanted) == 1 else "values {} are"
        raise InputError(
            f"the initial {are.format(', '.join(wanted))} missing: add {wanted[0]} = …"
        )
    return _constant(points[0]), [_constant(found[d]) for d in state]


def _constant(node: Node) -> Constant:
    return Constant(written(node), node)


def _equation(highest: Derivative, row: Form, state: Sequence[Derivative], variable: str) -> str:
    terms = [str(highest)]
    for derivative in sorted(filter(row.__contains__, state), key=lambda d: -d.order):
        factor = _short(written(row[derivative], variable, as_factor=True))
        terms.append({"1": "", "-1": "-"}.get(factor, f"{factor}*") + str(derivative))
    return f"{joined(terms)} = {_short(written(-row.get(None, ZERO), variable))}"


def _short(text: str) -> str:
    return text if len(text) <= _LONGEST_SHOWN else text[: _LONGEST_SHOWN - 1] + "…"
