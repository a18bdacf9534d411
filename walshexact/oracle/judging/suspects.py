"""What the usual mistakes give on one solved problem. Each is computed on demand."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from itertools import chain
from typing import Any

import numpy as np
from flint import fmpq

from walshexact.analysis.reference import Reference, reference
from walshexact.exceptions import InputError
from walshexact.oracle.judging import mistakes, system_mistakes
from walshexact.oracle.judging.cell_arrays import Floats, Positions
from walshexact.oracle.judging.change_of_basis import from_cells
from walshexact.oracle.judging.claimed_precision import FLOAT64
from walshexact.oracle.judging.expected import Extent, Truth, extent, truth_of
from walshexact.oracle.judging.mistakes import Replay, Sampler
from walshexact.oracle.judging.sampling import evaluate
from walshexact.oracle.judging.tolerance import Target
from walshexact.problem.coefficient import Coefficient, Formula

# Above this many values nothing is kept, the search ends at the first fit, and y is sampled.
THOROUGH_VALUES = 2**12


@dataclass(frozen=True)
class Suspects:
    truth: Truth
    _schemes: dict[str, Target | None] = field(default_factory=dict)
    _true_values: dict[int, Floats] = field(default_factory=dict)

    @property
    def is_thorough(self) -> bool:
        return self.truth.target.y.size <= THOROUGH_VALUES

    @cached_property
    def extent(self) -> Extent:
        start, length = extent(self.truth.problem)
        return Extent(start, length or 1)

    def replays(self, basis: str) -> Iterator[Replay]:
        """What each of the usual mistakes in the method gives, in this basis."""
        y, names = self.truth.target.y, self.truth.problem.unknowns
        yield from system_mistakes.misplaced_unknowns(from_cells(y, basis), names)
        yield from mistakes.misplaced_values(y, basis, self.extent.length)
        for replay in self._kept if self.is_thorough else self._on_cells():
            yield replace(replay, values=from_cells(replay.values, basis))

    def at_start(self, basis: str) -> Iterator[Replay]:
        """Those of them that have the same effect as another η."""
        target = self.truth.target
        yield from mistakes.misplaced_values(target.y, basis, self.extent.length)
        for replay in mistakes.misplaced_start(target.equation, *self.extent):
            yield replace(replay, values=from_cells(replay.values, basis))

    def under(self, scheme: str) -> Target | None:
        """ȳₙ of another scheme, if that has one."""
        if scheme not in self._schemes:
            try:
                self._schemes[scheme] = truth_of(self.truth.problem, self.truth.mesh, scheme).target
            except InputError:
                self._schemes[scheme] = None
        return self._schemes[scheme]

    def true_values(self, cells: Positions, halves: int) -> Floats:
        """The true solution y, so many half cells from the left end of each of these."""
        known, size = self._true_values, len(self.truth.target.y)
        places = (2 * cells + halves).tolist()
        if new := [place for place in places if place not in known]:
            values = self._y.at(self._point(fmpq(place, 2 * size)) for place in new)
            known.update(zip(new, self._floats(values), strict=True))
        return np.array([known[place] for place in places])

    @cached_property
    def true_means(self) -> Floats:
        """The cell means of the true solution y."""
        return self._floats(self._y.cell_means(len(self.truth.target.y).bit_length() - 1))

    @cached_property
    def _y(self) -> Reference:
        return reference(self.truth.problem, digits=17)

    def _point(self, share: fmpq) -> fmpq | str:
        start, end = self.truth.problem.interval
        if start.exact is None or end.exact is None:
            return f"({start.text}) * ({1 - share}) + ({end.text}) * ({share})"
        return start.exact + (end.exact - start.exact) * share

    def _floats(self, values: Iterable[Any]) -> Floats:
        unknowns = self.truth.problem.unit.size
        rows = (value if isinstance(value, tuple) else (value,) * unknowns for value in values)
        return np.array([[np.nan if v is None else float(v.to_mpmath()) for v in r] for r in rows])

    @cached_property
    def _kept(self) -> list[Replay]:
        return list(self._on_cells())

    def _on_cells(self) -> Iterator[Replay]:
        unit, equation, y = self.truth.problem.unit, self.truth.target.equation, self.truth.target.y
        start, length = self.extent
        entries = {"p": (unit.coefficients[: -unit.size], equation.p), "q": (unit.q, equation.q)}
        samplers: dict[str, Sampler] = {
            name: partial(_sample, functions, means)
            for name, (functions, means) in entries.items()
            if any(map(_varies, functions))
        }
        return chain(
            system_mistakes.transposed(equation),
            mistakes.wrong_signs(equation, y),
            mistakes.wrong_means(equation, samplers, 64 * FLOAT64.unit),
            mistakes.misplaced_start(equation, start, length),
            mistakes.forgotten_interval(equation, start, length),
            mistakes.wrong_signs_left(equation, y),
            mistakes.untransposed(equation),
            system_mistakes.wrong_products(equation, y),
            mistakes.derivative(equation, y, length),
            mistakes.mixed_transforms(equation, y),
            mistakes.single_precision_data(equation, start, length),
        )


def _varies(f: Coefficient) -> bool:
    """Cell values and constants are their own means."""
    return isinstance(f, Formula) and not f.node.is_constant


def _sample(functions: Sequence[Coefficient], means: Floats, x: Floats) -> Floats:
    values = means.reshape(len(x), -1).copy()
    for k, f in enumerate(functions):
        if _varies(f):
            values[:, k] = evaluate(f.node, x)
    return values.reshape(means.shape)
