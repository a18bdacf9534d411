"""Symbols that ordinary Python functions can run on, with z3 behind them.

An `if` on a symbolic fact asks the current case, and `smt.py` reruns the function until every
case has been taken. So a proof examines the very function that the solvers call.
"""

import operator
from collections.abc import Callable, Iterable
from contextvars import ContextVar
from functools import reduce
from typing import Any, NoReturn, Protocol

import z3
from flint import fmpq


class Case(Protocol):
    """One way through a proof's branches."""

    hypotheses: list[z3.BoolRef]
    conditions: list[z3.BoolRef]

    def decide(self, condition: z3.BoolRef) -> bool: ...


current_case: ContextVar[Case] = ContextVar("current_case")


class Fact:
    """A statement about terms. Join facts with &, | and ~."""

    def __init__(self, expression: z3.ExprRef) -> None:
        self.expression = expression

    def __bool__(self) -> bool:
        return current_case.get().decide(self.expression)

    def __and__(self, other: "Fact | bool") -> "Fact":
        return Fact(z3.And(self.expression, lift(other)))

    def __or__(self, other: "Fact | bool") -> "Fact":
        return Fact(z3.Or(self.expression, lift(other)))

    __rand__, __ror__ = __and__, __or__

    def __invert__(self) -> "Fact":
        return Fact(z3.Not(self.expression))

    # Without these, Python would compare the two objects and not the two truth values.
    def __eq__(self, other: object) -> "Fact":  # type: ignore[override]
        return Fact(self.expression == lift(other))

    def __ne__(self, other: object) -> "Fact":  # type: ignore[override]
        return Fact(self.expression != lift(other))


def _operator(apply: Callable[[Any, Any], Any], *, swap: bool = False) -> Any:
    def method(self: Any, other: Any) -> Any:
        a, b = lift(self), lift(other)
        result = apply(b, a) if swap else apply(a, b)
        return Fact(result) if z3.is_bool(result) else Term(result)

    return method


def _divide(a: z3.ExprRef, b: z3.ExprRef) -> z3.ExprRef:
    if not (z3.is_int_value(b) and b.as_long()):
        require(Fact(b != 0))
    # z3 would round a quotient of two integers.
    return real(a) / real(b)


def real(expression: z3.ExprRef) -> z3.ExprRef:
    """The same number, in z3's sort of reals."""
    return z3.ToReal(expression) if expression.is_int() else expression


class Term:
    """An integer or a real number about which only the hypotheses are known."""

    def __init__(self, expression: z3.ExprRef) -> None:
        self.expression = expression

    __add__, __radd__ = _operator(operator.add), _operator(operator.add, swap=True)
    __sub__, __rsub__ = _operator(operator.sub), _operator(operator.sub, swap=True)
    __mul__, __rmul__ = _operator(operator.mul), _operator(operator.mul, swap=True)
    __truediv__, __rtruediv__ = _operator(_divide), _operator(_divide, swap=True)
    __lt__, __le__ = _operator(operator.lt), _operator(operator.le)
    __gt__, __ge__ = _operator(operator.gt), _operator(operator.ge)
    __eq__, __ne__ = _operator(operator.eq), _operator(operator.ne)

    def __neg__(self) -> "Term":
        return Term(-self.expression)

    def __abs__(self) -> Any:
        return either(self >= 0, self, -self)

    def __bool__(self) -> bool:
        return bool(self != 0)


def lift(value: object) -> z3.ExprRef:
    """The z3 form of a term, a fact or an exact constant. A float has none."""
    if isinstance(value, Term | Fact):
        return value.expression
    if isinstance(value, bool):
        return z3.BoolVal(value)
    if isinstance(value, int):
        return z3.IntVal(value)
    if isinstance(value, fmpq):
        return z3.RealVal(str(value))
    raise TypeError(f"{value!r} cannot enter a proof")


def reals(names: str) -> list[Any]:
    """Arbitrary real numbers."""
    return [Term(z3.Real(name)) for name in names.split()]


def integers(names: str) -> list[Any]:
    """Arbitrary integers."""
    return [Term(z3.Int(name)) for name in names.split()]


def bits(names: str) -> list[Any]:
    """Arbitrary binary digits."""
    digits = integers(names)
    assume(*((digit == 0) | (digit == 1) for digit in digits))
    return digits


def function(name: str, arity: int = 1, *, whole: bool = False) -> Callable[..., Any]:
    """An arbitrary function of real numbers, with integer values if `whole`."""
    symbol = z3.Function(name, *[z3.RealSort()] * arity, z3.IntSort() if whole else z3.RealSort())
    return lambda *arguments: Term(symbol(*(real(lift(a)) for a in arguments)))


def either(condition: Any, if_so: Any, if_not: Any) -> Any:
    """A choice that stays inside one formula, where an `if` would split the proof."""
    if not isinstance(condition, Fact):
        return if_so if condition else if_not
    return Term(z3.If(lift(condition), lift(if_so), lift(if_not)))


def every(facts: Iterable[Fact | bool]) -> Fact:
    """All of these facts."""
    return reduce(operator.and_, facts, Fact(z3.BoolVal(True)))


def iff(left: Fact | bool, right: Fact | bool) -> Fact:
    """Both hold or neither."""
    return Fact(lift(left) == lift(right))


def assume(*facts: Fact | bool) -> None:
    """Add hypotheses. They must be satisfiable, or the proof is undecided."""
    current_case.get().hypotheses.extend(map(lift, facts))


def require(*facts: Fact | bool) -> None:
    """Add side conditions, such as a divisor that is not 0, to all that is proved from here on."""
    current_case.get().conditions.extend(map(lift, facts))


class Cells:
    """A list of `size` arbitrary numbers. Each index and slice must be proved to lie inside it."""

    def __init__(self, name: str, size: Any) -> None:
        self.size = size
        self._value, self._before = function(name), function(f"sum_of_{name}_before")

    def before(self, index: Any) -> Any:
        """The sum of the values before this index."""
        assume(self._before(0) == 0)
        return self._before(index)

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            start, stop = index.start, index.stop
            require(index.step is None, start >= 0, start <= stop, stop <= self.size)
            # All that a formula may do with a slice is to sum it.
            return iter([self._before(stop) - self._before(start)])
        require(index >= 0, index < self.size)
        assume(self._before(index + 1) == self._before(index) + self._value(index))
        return self._value(index)

    def __iter__(self) -> NoReturn:
        raise TypeError("a list of arbitrary length cannot be walked")

    def __eq__(self, other: object) -> bool:
        raise TypeError("lists of arbitrary length cannot be compared")

    def __bool__(self) -> bool:
        return bool(self.size != 0)
