"""The range of an expression on an interval, and of its slope if it is shown to be Lipschitz."""

from functools import cache
from itertools import product
from math import prod
from typing import NamedTuple

from flint import arb, arb_poly, fmpq

from walshexact.arithmetic.balls import Number, hull, nearest_whole, sign_of
from walshexact.arithmetic.budget import check_budget
from walshexact.arithmetic.precision import ImpreciseError
from walshexact.arithmetic.rational_function import RationalFunction
from walshexact.exceptions import InputError
from walshexact.expressions import tree
from walshexact.expressions.calculus import derivative, substituted
from walshexact.expressions.functions import FUNCTIONS
from walshexact.expressions.tree import Node
from walshexact.expressions.values import value_at
from walshexact.identities import constants

# Ball arithmetic overestimates, so an interval that fails is halved up to this often.
_HALVINGS = 8
_MOST_FORMS, _MOST_SPLITS = 16, 3


class Smooth(NamedTuple):
    """Balls that hold every value of a function, and every difference quotient."""

    values: arb
    slopes: arb


class _NotShownError(Exception):
    """A part of the expression may jump: at the constant `root`, if that is known."""

    def __init__(self, root: Node | None = None) -> None:
        self.root = root


def smooth_on(f: Node, lo: fmpq, hi: fmpq, halvings: int = _HALVINGS) -> Smooth | None:
    """f on [lo, hi], within [0, 1]. None unless it is shown to be Lipschitz there."""
    x = hull([lo, hi])
    try:
        forms = _forms(f, x)
        found = [Smooth(_range(g, x), _range(derivative(g), x)) for g in forms]
        if all(ball.is_finite() for form in found for ball in form):
            return _joined(found)
    except (_NotShownError, InputError, ImpreciseError):
        pass
    middle = (lo + hi) / 2
    left = smooth_on(f, lo, middle, halvings - 1) if halvings else None
    right = left and smooth_on(f, middle, hi, halvings - 1)
    return _joined([left, right]) if left and right else None


def _range(f: Node, x: arb) -> arb:
    return arb(value_at(f, x, _about_the_middle))


def _about_the_middle(ratio: RationalFunction, x: Number) -> arb:
    """In powers of x − its middle, where large coefficients cancel before they meet the radius."""
    ball = arb(x)
    shift, offset = arb_poly([ball.mid(), 1]), arb(0, ball.rad())
    top, bottom = (arb_poly(part)(shift)(offset) for part in (ratio.top, ratio.bottom))
    return arb(top / bottom)


def _joined(parts: list[Smooth]) -> Smooth:
    return Smooth(hull(part.values for part in parts), hull(part.slopes for part in parts))


def _forms(f: Node, x: arb, splits: int = _MOST_SPLITS) -> list[Node]:
    """Expressions without branches. On x, f passes continuously from one of them to another."""
    try:
        return _forms_of_parts(f, x)
    except _NotShownError as error:
        if (root := error.root) is None or not splits:
            raise
    left, right = _beside(f, root, -1, x), _beside(f, root, 1, x)
    # A step at an end of [0, 1] is no jump.
    if constants.sign(root) in (-1, 0):
        return _forms(right, x, splits - 1)
    if constants.sign(root - 1) in (0, 1):
        return _forms(left, x, splits - 1)
    # The whole may be continuous where a part is not, as in x·step(x).
    gaps = _forms(right - left, arb(constants.accurate(root)), splits - 1)
    if not all(constants.sign(substituted(gap, root)) == 0 for gap in gaps):
        raise _NotShownError
    return _forms(left, x, splits - 1) + _forms(right, x, splits - 1)


def _forms_of_parts(f: Node, x: arb) -> list[Node]:
    """The same, if each part of f is continuous."""

    @cache
    def forms(node: Node) -> list[Node]:
        check_budget()
        if node.is_constant or node.ratio is not None:
            return [node]
        if node.op == "branch":
            return [form for option in _options(node, x) for form in forms(option)]
        if node.op == "floor":
            if isinstance(whole := value_at(node, x), fmpq):
                return [tree.number(whole)]
            raise _NotShownError((step := _step(node, x)) and step.root)
        if node.op == "sampled" or prod(map(len, map(forms, node.args))) > _MOST_FORMS:
            raise _NotShownError
        return [tree.rebuilt(node, args) for args in product(*map(forms, node.args))]

    return forms(f)


def _options(branch: Node, x: arb) -> list[Node]:
    """The option that a branch takes on all of x, or both of those that meet at a kink."""
    switch, negative, _, positive = branch.args
    if (sign := sign_of(_range(switch, x))) is not None:
        return [branch.args[2 + sign]]
    pairs = (negative, positive), (positive, negative)
    extremes = [FUNCTIONS[name].build(*pair) for name in ("min", "max") for pair in pairs]
    if branch in (FUNCTIONS["abs"].build(switch), *extremes):
        return [negative, positive]
    raise _NotShownError((step := _step(branch, x)) and step.root)


class _Step(NamedTuple):
    """A part that is `left` before the constant `root`, and `right` after it."""

    root: Node
    left: Node
    right: Node


def _step(node: Node, x: arb) -> _Step | None:
    """A branch or a floor of a linear function, if it switches at most once on x."""
    line = node.args[0]
    if any(p.op in ("branch", "floor", "sampled") and not p.is_constant for p in tree.parts(line)):
        return None
    if not (slope := derivative(line)).is_constant or not (direction := constants.sign(slope)):
        return None
    if node.op == "branch":
        level, below, above = tree.ZERO, node.args[1], node.args[3]
    else:
        values = _range(line, x)
        if not values.is_finite() or not abs(values - (whole := nearest_whole(values))) < 1:
            return None
        level, below, above = tree.number(whole), tree.number(whole - 1), tree.number(whole)
    root = constants.recognised((level - substituted(line, tree.ZERO)) / slope)
    return _Step(root, below, above) if direction > 0 else _Step(root, above, below)


def _beside(f: Node, root: Node, side: int, x: arb) -> Node:
    """f on the part of x on one side of a point, without the steps that it has there."""

    @cache
    def chosen(node: Node) -> Node:
        if node.is_constant:
            return node
        step = _step(node, x) if node.op in ("branch", "floor") else None
        if step and (step.root is root or constants.sign(step.root - root) == 0):
            return chosen(step.right if side > 0 else step.left)
        return tree.rebuilt(node, list(map(chosen, node.args)))

    return chosen(f)
