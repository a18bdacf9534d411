"""A real number that was given exactly, rational or not."""

import warnings
from dataclasses import dataclass, field
from numbers import Rational, Real
from typing import Any

from flint import arb, fmpq

from walshexact.arithmetic.balls import Number
from walshexact.arithmetic.exact import is_mpmath_constant
from walshexact.arithmetic.floats import nearest_float
from walshexact.arithmetic.mesh import Mesh, size_of
from walshexact.arithmetic.precision import decide
from walshexact.exceptions import InputError, UndecidedError
from walshexact.expressions import tree
from walshexact.expressions.parser import parse
from walshexact.expressions.tokens import quoted
from walshexact.expressions.tree import Node
from walshexact.expressions.typed_text import read
from walshexact.identities import constants
from walshexact.problem.inputs import about, as_text

# The name with which the pickles of release 0.1.0 call `constant`.
_STORED = "the number"


@dataclass(frozen=True)
class Constant:
    """`notes` say how its text was read, and `is_outdated` is as in `Reading`."""

    text: str
    node: Node = field(repr=False)
    notes: tuple[str, ...] = field(default=(), compare=False)
    is_outdated: bool = field(default=False, compare=False)

    @property
    def exact(self) -> fmpq | None:
        """The value, if it is known to be rational."""
        return self.node.number

    def value(self) -> Number:
        """The value: exact, or at the working precision."""
        return constants.accurate(self.node)

    def ball(self) -> arb:
        return arb(self.value())

    def __float__(self) -> float:
        """The nearest float."""
        return nearest_float(decide(self.value, 2048))

    def compare(self, other: fmpq) -> int:
        """The sign of this number minus the other."""
        if self.exact is not None:
            return (self.exact > other) - (self.exact < other)
        if (sign := constants.sign(self.node - tree.number(other))) is None:
            raise UndecidedError(f"{quoted(self.text)} cannot be told from {other}")
        return sign

    def cell(self, mesh: Mesh) -> int:
        """The index, from 0, of the cell that holds this point of [0, 1)."""
        size = size_of(mesh)
        if self.exact is not None:
            return int((self.exact * size).floor())
        nearest = decide(lambda: int((self.ball() * size + 0.5).mid().floor().fmpz()))
        while self.compare(fmpq(nearest, size)) < 0:
            nearest -= 1
        while self.compare(fmpq(nearest + 1, size)) >= 0:
            nearest += 1
        return nearest

    def __reduce__(self) -> tuple[Any, ...]:
        return constant, (_STORED if self.is_outdated else "a number", self.text)


def constant(name: str, value: Any, variable: str | None = None) -> Constant:
    """Read a number, in which the problem's variable must not occur."""
    if isinstance(value, Constant):
        return value
    with about(name):
        text = as_text(value, variable)
        reading = read(text, variable, stored=name == _STORED)
        if not reading.node.is_constant:
            raise InputError(f"{quoted(text)} must be a number, without {min(reading.spellings)}")
        node = constants.recognised(reading.node)
        return Constant(text, node, reading.notes, reading.is_outdated)


def warn_if_float_is_not_its_digits(name: str, value: Any) -> None:
    """The float 0.1 is not 1/10, and near a cell edge that changes k*."""
    atoms = value.atoms() if hasattr(value, "free_symbols") else [value]
    for number in atoms:
        is_float = isinstance(number, Real) and not isinstance(number, Rational)
        if (is_float or getattr(number, "is_Float", False)) and not is_mpmath_constant(number):
            digits = float.__repr__(number) if isinstance(number, float) else str(number)
            if parse(digits) is not parse(as_text(number)):
                warnings.warn(
                    f"{name}: the float {digits} is taken at its exact binary value. For the "
                    f"decimal, pass the text '{digits}'; for the float, pass it as a Fraction.",
                    stacklevel=3,
                )
                return
