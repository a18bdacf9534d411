"""The coefficients p and q, given as a formula, a callable or cell values, and their cell means."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from typing import Any, NamedTuple

from flint import arb, fmpq

from walshexact import limits
from walshexact.arithmetic.balls import Number
from walshexact.arithmetic.budget import check_budget
from walshexact.arithmetic.exact import is_mpmath_constant, to_fmpq
from walshexact.arithmetic.mesh import Mesh, level_of, size_of
from walshexact.arithmetic.rational_function import RationalFunction
from walshexact.exceptions import InputError, LimitError
from walshexact.expressions import tree
from walshexact.expressions.interval import UNIT, Interval
from walshexact.expressions.piecewise import rational_pieces
from walshexact.expressions.tree import Callback, Node
from walshexact.expressions.typed_text import Reading, first_notes, plain_fraction, read
from walshexact.expressions.values import value_at
from walshexact.identities.constants import accurate, recognised
from walshexact.problem import means
from walshexact.problem.constant import constant
from walshexact.problem.inputs import about, as_text, is_missing
from walshexact.problem.lists import cell_items

# Up to here exact means are cheap, and rounding them keeps a zero mean exactly zero.
_ROUNDED_MEANS_LEVEL = 13


class ValueBits(NamedTuple):
    """About how long an exact value is, and how much of its denominator is the cell's own."""

    longest: int
    own: int


class Coefficient(ABC):
    """A real function, whose means are taken on [0, 1). None marks a cell without one."""

    name: str

    @abstractmethod
    def on_unit(self, interval: Interval, *, is_rate: bool = True) -> "Coefficient":
        """This function on the interval, as one on [0, 1]. A rate is multiplied by B − A."""

    @property
    @abstractmethod
    def text(self) -> str: ...

    @property
    @abstractmethod
    def node(self) -> Node: ...

    @property
    @abstractmethod
    def notes(self) -> tuple[str, ...]:
        """How its text was read, wherever there is another way."""

    @property
    def spellings(self) -> frozenset[str]:
        """The names that the variable was typed by."""
        return frozenset()

    @property
    def is_estimate(self) -> bool:
        return False

    @property
    @abstractmethod
    def has_exact_means(self) -> bool: ...

    @abstractmethod
    def exact_means(self, n: Mesh) -> list[fmpq | None] | None:
        """The mean on each cell, or None if the means are not known to be rational."""

    @abstractmethod
    def exact_mean(self, n: Mesh, cell: int) -> fmpq | None:
        """The mean on one cell, if it is known to be rational."""

    @abstractmethod
    def ball_means(self, n: Mesh) -> list[arb | None]:
        """The mean on each cell, at the working precision."""

    @abstractmethod
    def undefined_cells(self, n: Mesh) -> dict[int, str]:
        """The cells without a mean, each with the reason."""

    @abstractmethod
    def mean_bits(self, n: Mesh) -> ValueBits:
        """The size of an exact mean."""

    def means(self, n: Mesh) -> Sequence[Number | None]:
        """The mean on each cell, exact if it can be."""
        return self.exact_means(n) or self.ball_means(n)

    def at(self, x: Number) -> arb:
        """The value at a point, at the working precision; NaN where there may be none."""
        return arb(value_at(self.node, x))


@dataclass(frozen=True)
class Formula(Coefficient):
    """A typed expression, or a Python callable."""

    name: str
    source: str | Callback
    reading: Reading = field(repr=False, compare=False)
    variable: str | None = None
    is_outdated: bool = False
    interval: Interval = field(default=UNIT, repr=False, compare=False)

    def on_unit(self, interval: Interval, *, is_rate: bool = True) -> "Formula":
        if interval.is_unit:
            return self if interval == self.interval else replace(self, interval=interval)
        with about(self.name):
            if isinstance(self.source, str):
                node = interval.rescaled(self.node)
            else:
                node = tree.sampled(partial(_called_on, interval, self.source))
            if is_rate and node is not tree.ZERO:
                node *= interval.length
            if node.is_constant:
                node = recognised(node)  # 1/π on [0, 2π] is rational data
            reading = self.reading._replace(node=node, notes=self.reading.notes_on(interval))
        return replace(self, reading=reading, interval=interval)

    @property
    def text(self) -> str:
        if isinstance(self.source, str):
            return self.source
        return f"<callable {getattr(self.source, '__name__', type(self.source).__name__)}>"

    @property
    def node(self) -> Node:
        return self.reading.node

    @property
    def notes(self) -> tuple[str, ...]:
        return self.reading.notes

    @property
    def spellings(self) -> frozenset[str]:
        return self.reading.spellings

    @property
    def is_estimate(self) -> bool:
        return not isinstance(self.source, str)

    @cached_property
    def _primitives(self) -> means.Primitives | None:
        return means.rational_primitives(rational_pieces(self.node))

    @property
    def has_exact_means(self) -> bool:
        return self._primitives is not None

    def exact_means(self, n: Mesh) -> list[fmpq | None] | None:
        if (ratio := self.node.ratio) is not None and ratio.is_polynomial:
            return means.polynomial_means(ratio.top, n, exact=True)
        if self._primitives is None:
            return None
        return means.exact_means(self._primitives, n, self.undefined_cells(n))

    def exact_mean(self, n: Mesh, cell: int) -> fmpq | None:
        if self._primitives is None or cell in self.undefined_cells(n):
            return None
        h = fmpq(1, size_of(n))
        return means.exact_integral(self._primitives, cell * h, (cell + 1) * h) / h

    def ball_means(self, n: Mesh) -> list[arb | None]:
        ratio = self.node.ratio
        if ratio is not None and ratio.is_polynomial:
            return means.polynomial_means(ratio.top, n, exact=False)
        if level_of(n) <= _ROUNDED_MEANS_LEVEL and (exact := self.exact_means(n)):
            return [None if mean is None else arb(mean) for mean in exact]
        return means.enclosed_means(self.name, self.node, n, self.interval)

    def undefined_cells(self, n: Mesh) -> dict[int, str]:
        pieces = rational_pieces(self.node)
        if pieces is not None and all(piece.ratio.is_polynomial for piece in pieces):
            return {}
        return means.divergent_cells(self.name, self.node, n, self.interval)

    def mean_bits(self, n: Mesh) -> ValueBits:
        primitives = [piece.ratio for piece in self._primitives or ()]
        own = max(
            (
                2 * (f.bottom.degree() * level_of(n) + f.height_bits)
                for f in primitives
                if not f.is_polynomial
            ),
            default=0,
        )
        longest = max((f.degree * level_of(n) + f.height_bits for f in primitives), default=0)
        return ValueBits(longest + own // 2, own)

    def __reduce__(self) -> tuple[Any, ...]:
        if self.is_outdated:
            return coefficient, (self.name, self.source)
        return read_coefficient, (self.name, self.source, self.variable)


def _called_on(interval: Interval, function: Callback, s: Any) -> Any:
    """The callable at the x of s, which is an mpf too."""
    import mpmath

    x = accurate(interval.start) + accurate(interval.length) * arb(s)
    return function(mpmath.mpf(tuple(map(int, x.mid().man_exp()))))


@dataclass(frozen=True)
class CellValues(Coefficient):
    """The step function that has these values, times `factor`, on equal cells."""

    name: str
    values: tuple[fmpq | None, ...] = field(repr=False)
    notes: tuple[str, ...] = field(default=(), compare=False)
    factor: Node = field(default=tree.ONE, repr=False, compare=False)

    def on_unit(self, interval: Interval, *, is_rate: bool = True) -> "CellValues":
        if interval.length is tree.ONE or not is_rate:
            return self
        if (length := recognised(interval.length).number) is None:
            return replace(self, factor=interval.length)
        return replace(self, values=tuple(v if v is None else v * length for v in self.values))

    @property
    def text(self) -> str:
        return f"[{', '.join('nan' if v is None else str(v) for v in self.values)}]"

    @cached_property
    def _tree(self) -> Node:
        def steps(first: int, count: int) -> Node:
            if count > 1:
                middle = first + count // 2
                left, right = steps(first, count // 2), steps(middle, count - count // 2)
                switch = tree.X - tree.number(fmpq(middle, len(self.values)))
                return left if left is right else tree.branch(switch, left, right, right)
            if (value := self.values[first]) is None:
                raise InputError(f"{self.name} has a cell without a value, so only `solve` applies")
            return tree.rational(RationalFunction([value]))

        if len(self.values) > 2**limits.STEP_FUNCTION_LEVEL:
            raise LimitError(
                f"{self.name}: as a function, cell values are limited to "
                f"{2**limits.STEP_FUNCTION_LEVEL:,}. Give a formula instead."
            )
        whole = steps(0, len(self.values))
        return whole if self.factor is tree.ONE else whole * self.factor

    @property
    def node(self) -> Node:
        return self._tree

    @property
    def has_exact_means(self) -> bool:
        return self.factor is tree.ONE

    def exact_means(self, n: Mesh) -> list[fmpq | None] | None:
        return self._means(n) if self.has_exact_means else None

    def exact_mean(self, n: Mesh, cell: int) -> fmpq | None:
        return self._mean(size_of(n), cell) if self.has_exact_means else None

    def _means(self, n: Mesh) -> list[fmpq | None]:
        size = size_of(n)
        if size % len(self.values) == 0:
            return [value for value in self.values for _ in range(size // len(self.values))]
        return [self._mean(size, cell) for cell in range(size)]

    def _mean(self, size: int, cell: int) -> fmpq | None:
        # In units of 1/(size·count), the cell is `count` long and each value holds for `size`.
        count = len(self.values)
        lo, hi, total = cell * count, (cell + 1) * count, fmpq(0)
        for i in range(lo // size, -(-hi // size)):
            if (value := self.values[i]) is None:
                return None
            total += value * (min(hi, (i + 1) * size) - max(lo, i * size))
        return total / count

    def ball_means(self, n: Mesh) -> list[arb | None]:
        factor = arb(accurate(self.factor))
        return [None if mean is None else factor * mean for mean in self._means(n)]

    def undefined_cells(self, n: Mesh) -> dict[int, str]:
        reason = f"{self.name} is given no value there"
        return {cell: reason for cell, mean in enumerate(self._means(n)) if mean is None}

    def mean_bits(self, n: Mesh) -> ValueBits:
        known = [value for value in self.values if value is not None]
        odd_parts = (value.q // value.q.gcd(2 ** value.q.bit_length()) for value in known)
        longest = max((int(value.height_bits()) for value in known), default=0)
        own = max((part.bit_length() - 1 for part in odd_parts), default=0)
        return ValueBits(longest + level_of(n), own)

    def at(self, x: Number) -> arb:
        if isinstance(x, arb):
            return super().at(x)
        value = self.values[min(int((x * len(self.values)).floor()), len(self.values) - 1)]
        return arb.nan() if value is None else arb(value) * accurate(self.factor)

    def __getstate__(self) -> dict[str, object]:
        # Without the cached tree, which does not pickle.
        return {"name": self.name, "values": self.values, "notes": self.notes}


def read_coefficient(
    name: str, value: Any, variable: str | None = None, cells: int | None = None
) -> Coefficient:
    """Read p or q: text, a number, a sympy expression, a callable, or cell values.

    There must be 2^m of those, or else as many as `cells`.
    """
    if isinstance(value, CellValues) or (isinstance(value, Formula) and value.is_outdated):
        return replace(value, name=name)
    if isinstance(value, Formula):
        value = value.source
    with about(name):
        if isinstance(value, str) and (listed := cell_items(value)) is not None:
            return _cell_values(name, *listed, cells)
        if isinstance(value, list | tuple) or getattr(value, "ndim", 0) > 0:
            return _cell_values(name, value, [], cells)
        if is_callable(value):
            return Formula(name, value, Reading(tree.sampled(value)))
        text = as_text(value, variable)
        return Formula(name, text, read(text, variable), variable)


def is_callable(value: Any) -> bool:
    """Whether this is a Python function, and no symbol or constant that can be called too."""
    return callable(value) and not hasattr(value, "free_symbols") and not is_mpmath_constant(value)


def coefficient(name: str, source: Any) -> Coefficient:
    """Restore a formula as release 0.1.0 read it. Its pickles call this function by name."""
    if not isinstance(source, str):
        return read_coefficient(name, source)
    reading = read(source, stored=True)
    return Formula(name, source, reading, None, reading.is_outdated)


def _cell_values(
    name: str, items: Sequence[Any], notes: list[str], cells: int | None
) -> CellValues:
    if len(items) != cells:
        level = limits.level_of_length(len(items), "the list")
        limits.require_level(level, limits.BALL_LEVEL, "cell values")
    values: list[fmpq | None] = []
    bits = 0
    for item in items:
        if len(values) % 64 == 0 or bits > limits.FRACTION_BITS:
            check_budget()
        values.append(value := _cell_value(item, notes))
        bits += 0 if value is None else int(value.height_bits())
        if bits > limits.EXACT_SOLUTION_BITS:
            raise LimitError(
                f"the values are past the limit of {limits.EXACT_SOLUTION_BITS // 2**23:,} MB"
            )
    return CellValues(name, tuple(values), first_notes(notes))


def _cell_value(value: Any, notes: list[str]) -> fmpq | None:
    if is_missing(value):
        return None
    if isinstance(value, fmpq) or (type(value) is float and abs(value) < 1e308):
        return to_fmpq(value)
    text = as_text(value)
    if (exact := plain_fraction(text)) is not None:
        return exact
    given = constant("a cell value", text)
    if given.exact is None:
        raise InputError("cell values must be rational: give a piecewise formula instead")
    notes += given.notes
    return given.exact
