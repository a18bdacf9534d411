"""The bridge to sympy: its expressions as typed text, and its verdict on exact zeros."""

from collections.abc import Mapping
from functools import cache
from typing import Any

from flint import fmpq, fmpz

from walshexact.arithmetic.budget import check_budget
from walshexact.errors import InputError
from walshexact.expressions.functions import FUNCTIONS
from walshexact.expressions.tokens import quoted
from walshexact.expressions.tree import Node

# sympy cannot be interrupted, so it is only asked about small expressions.
_LARGEST_TREE = 300
_LARGEST_BITS = 256


def text_of_sympy(expression: Any) -> str:
    """Text that the parser reads as this expression. A Float keeps its exact binary value."""
    import sympy

    def text(part: Any, *, bare: bool = False) -> str:
        if part.is_Float:
            part = sympy.Rational(part)
        if part.is_Rational:
            plain = str(fmpq(fmpz(int(part.p)), fmpz(int(part.q))))
            return plain if bare or plain.isdigit() else f"({plain})"
        if part.is_Symbol and part.name.lower() not in ("x", "t"):
            raise InputError(f"unknown symbol {quoted(part.name)}: the variable is x")
        if part.is_Atom:
            return str(part)
        if part.is_Add or part.is_Mul or part.is_Pow:
            sign = " + " if part.is_Add else "*" if part.is_Mul else "^"
            joined = sign.join(text(arg) for arg in part.args)
            return joined if bare else f"({joined})"
        if isinstance(part, sympy.Piecewise):
            cases = (
                f"({text(value, bare=True)}, {condition(where)})" for value, where in part.args
            )
            return f"piecewise({', '.join(cases)})"
        name = type(part).__name__.lower()
        if name not in FUNCTIONS:
            raise InputError(f"unknown function {quoted(type(part).__name__)}")
        if name == "heaviside":
            switch, at_zero = map(text, part.args)
            return f"piecewise((0, {switch} < 0), (1, {switch} > 0), {at_zero})"
        return f"{name}({', '.join(text(arg, bare=True) for arg in part.args)})"

    def condition(where: Any) -> str:
        where = sympy.to_dnf(where)
        if isinstance(where, sympy.And | sympy.Or):
            return f" {type(where).__name__.lower()} ".join(map(condition, where.args))
        if not where.is_Relational:
            return str(where)
        left, right = text(where.lhs, bare=True), text(where.rhs, bare=True)
        if where.rel_op == "!=":
            return condition(sympy.Or(where.lhs < where.rhs, where.lhs > where.rhs, evaluate=False))
        return f"{left} {where.rel_op} {right}"

    if not isinstance(expression, sympy.Expr):
        raise InputError(f"a sympy {type(expression).__name__} is not an expression")
    return text(expression, bare=True)


def vanishes_exactly(
    node: Node, point: Node, order: int = 0, choices: Mapping[Node, Node] | None = None
) -> bool:
    """Whether sympy reduces this derivative at a constant point to the literal 0.

    Ask only about a node that is analytic there, once `choices` has replaced its branches,
    and whose ball holds zero: sympy then only tells zero from very small.
    """
    import sympy

    check_budget()
    x = sympy.Symbol("x", real=True)
    try:
        expression, place = (_to_sympy(part, x, choices or {}) for part in (node, point))
    except _TooLargeError:
        return False
    for _ in range(order):
        if sympy.count_ops(expression) > _LARGEST_TREE:
            return False
        expression = expression.diff(x)
    value = expression.subs(x, place)
    return bool(value == 0 or (sympy.count_ops(value) < 30 and sympy.expand(value) == 0))


class _TooLargeError(Exception):
    pass


def _to_sympy(expression: Node, x: Any, choices: Mapping[Node, Node]) -> Any:
    import sympy

    def polynomial(coefficients: list[fmpq]) -> Any:
        terms = (sympy.Rational(int(c.p), int(c.q)) * x**k for k, c in enumerate(coefficients))
        return sympy.Add(*terms)

    @cache
    def size(node: Node) -> int:
        if node.ratio is not None:
            return _LARGEST_TREE * (node.ratio.height_bits > _LARGEST_BITS) + node.ratio.degree + 1
        if node.op == "power" and abs(node.args[1].number or fmpq(0)) > 16:
            return _LARGEST_TREE + 1
        return size(choices[node]) if node in choices else 1 + sum(map(size, node.args))

    def convert(node: Node) -> Any:
        if node.ratio is not None:
            return polynomial(node.ratio.top.coeffs()) / polynomial(node.ratio.bottom.coeffs())
        if node in choices:
            return convert(choices[node])
        if node.op in ("branch", "sampled", "undefined"):
            raise _TooLargeError
        if node.op == "pi":
            return sympy.pi
        name = {"add": "Add", "mul": "Mul", "power": "Pow"}.get(node.op, node.op)
        return getattr(sympy, name)(*map(convert, node.args))

    if size(expression) > _LARGEST_TREE:
        raise _TooLargeError
    return convert(expression)
