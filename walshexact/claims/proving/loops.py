"""Follow a function's loops over a list of any length, by watching one arbitrary index."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain
from types import FunctionType
from typing import Any, NamedTuple

import z3

from walshexact.claims.proving.z3_terms import Cells, Fact, Term, every, require


class Write(NamedTuple):
    """A value written to a list, with the step of the loop that wrote it, or 0 outside a loop."""

    place: Term
    value: Term
    step: int


@dataclass
class Trace:
    """What a function writes outside its loops and in their passes for `index`.

    `stored` stands for what other passes have left in the function's list.
    """

    index: Term
    stored: Cells
    writes: list[Write] = field(default_factory=list)
    _step: int = 0

    def run(self, function: Callable[..., Any], *arguments: Any, **callees: Any) -> Any:
        """Run the function's own code with these stand-ins for its loops and callees."""
        names = {"len": self._len, "range": self._range, "enumerate": self._enumerate, **callees}
        return FunctionType(function.__code__, function.__globals__ | names)(*arguments)

    def wrote(self, writes: Sequence[Write]) -> Fact:
        """The function made just these writes, in this order."""
        pairs = zip(chain(*self.writes), chain(*writes), strict=False)
        return every(a == b for a, b in pairs) & (len(self.writes) == len(writes))

    def __getitem__(self, index: Term) -> Any:
        # A pass may read only what lies behind it.
        require((self.index - index) * self._step > 0)
        return self.stored[index]

    def __setitem__(self, index: Term, value: Term) -> None:
        require(index >= 0, index < self.stored.size)
        self.writes.append(Write(index, value, self._step))

    def _len(self, cells: Cells) -> Term:
        return _Length(cells.size.expression, self)

    def _range(self, start: Term | int, stop: Term, step: int) -> Iterator[Term]:
        require(step in (1, -1))
        if ((self.index - start) * step >= 0) & ((stop - self.index) * step > 0):
            self._step = step
            yield self.index
            self._step = 0

    def _enumerate(self, cells: Cells) -> Iterator[tuple[Term, Term]]:
        return ((index, cells[index]) for index in self._range(0, cells.size, 1))


class _Length(Term):
    """A length that makes `[None] * length` the traced list."""

    def __init__(self, expression: z3.ExprRef, trace: Trace) -> None:
        super().__init__(expression)
        self._trace = trace

    def __rmul__(self, other: Any) -> Any:
        return self._trace if isinstance(other, list) else self * other
