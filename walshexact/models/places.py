"""Points of the real line that are known exactly, and the distances between them."""

from collections.abc import Iterable
from functools import partial, reduce
from typing import NamedTuple, TypeAlias

from flint import arb, fmpq

from walshexact.arithmetic.balls import (
    Number,
    accuracy,
    binary_size,
    lower_end,
    sign_of,
    upper_end,
)
from walshexact.arithmetic.precision import ImpreciseError, current_bits, working_precision
from walshexact.arithmetic.printing import decimal_text
from walshexact.exceptions import UndecidedError
from walshexact.expressions import tree
from walshexact.expressions.interval import Interval
from walshexact.expressions.tree import Node
from walshexact.identities.constants import accurate, recognised

# A fraction, or a constant that is not known to be one.
Place: TypeAlias = fmpq | Node

_SPARE_BITS = 20
_MOST_HALVINGS = 2**22
_LONGEST_FRACTION_BITS = 64


def place_of(node: Node) -> Place:
    return node if node.number is None else node.number


def node_of(place: Place) -> Node:
    return tree.number(place) if isinstance(place, fmpq) else place


def value_of(place: Place) -> Number:
    return place if isinstance(place, fmpq) else accurate(place)


def offset(x: Place, origin: Place) -> Number:
    """x − origin to the working precision of its own size, however close the two are."""
    if x is origin:
        return fmpq(0)
    if isinstance(x, fmpq) and isinstance(origin, fmpq):
        return x - origin
    difference = value_of(x) - value_of(origin)
    if accuracy(difference) >= current_bits() - _SPARE_BITS:
        return difference
    return accurate(node_of(x) - node_of(origin))


def compare(x: Place, other: Place) -> int:
    """The sign of x − other."""
    if (order := sign_of(offset(x, other))) is None:
        raise ImpreciseError("a point cannot be told from a singular point or a cell edge")
    return order


def coincide(x: Place, other: Place) -> bool:
    """Whether the two are certainly one point."""
    if isinstance(x, fmpq) and isinstance(other, fmpq):
        return x == other
    return offset(x, other) == 0


def holds(lo: Place, hi: Place, x: Place) -> bool:
    """Whether x certainly lies in [lo, hi]."""
    return offset(x, lo) >= 0 and offset(x, hi) <= 0


def span(places: Iterable[Place]) -> tuple[Place, Place]:
    """The least and the greatest, or a fraction just beyond any that cannot be told apart."""

    def further(direction: int, a: Place, b: Place) -> Place:
        if (order := sign_of(offset(a, b))) is not None:
            return a if order * direction >= 0 else b
        ends = (bracket(x, current_bits()).end(direction) for x in (a, b))
        return max(ends) if direction > 0 else min(ends)

    given = list(places)
    if len(fractions := [x for x in given if isinstance(x, fmpq)]) == len(given):
        return min(fractions), max(fractions)
    return reduce(partial(further, -1), given), reduce(partial(further, 1), given)


class Bracket(NamedTuple):
    lo: fmpq
    hi: fmpq

    def end(self, direction: int | fmpq) -> fmpq:
        """The upper end for a positive direction, and else the lower."""
        return self.hi if direction > 0 else self.lo


def bracket(place: Place, bits: int) -> Bracket:
    """Fractions on either side of the place, at most 2^−bits apart."""
    if isinstance(place, fmpq):
        return Bracket(place, place)
    with working_precision(32):
        size = max(binary_size(accurate(place)), 0)
    with working_precision(max(bits + size + 4, 32)):
        value = accurate(place)
        if binary_size(arb(value).rad()) >= -bits and not arb(value).is_exact():
            raise ImpreciseError("a singular point cannot be located")
        return Bracket(lower_end(value), upper_end(value))


def narrowness(width: Number) -> int:
    """About the k ≥ 0 with |width| = 2^−k."""
    if (halvings := -binary_size(width)) > _MOST_HALVINGS:
        raise UndecidedError(f"two points are less than 2^−{_MOST_HALVINGS:,} apart")
    return max(halvings, 0)


def described(place: Place, interval: Interval, digits: int = 10) -> str:
    """A point of [0, 1] for a message, in the user's own variable."""
    x = place_of(recognised(interval.from_unit(node_of(place))))
    if isinstance(x, fmpq) and x.height_bits() <= _LONGEST_FRACTION_BITS and digits >= 10:
        return f"{interval.variable} = {x}"
    with working_precision(64):
        return f"{interval.variable} ≈ {decimal_text(value_of(x), digits)}"
