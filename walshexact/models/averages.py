"""Cell means from the integrals of models."""

from collections.abc import Iterable
from itertools import pairwise

from flint import arb, fmpq

from walshexact.arithmetic.budget import check_budget
from walshexact.models.cover import AnyChart
from walshexact.models.model import Model
from walshexact.models.places import bracket, narrowness

_BLOCK = 1024


def cell_averages(parts: Iterable[tuple[AnyChart, Model]], size: int, cells: range) -> list[arb]:
    """The means on these of `size` cells, from pieces that cover them, each with an antiderivative.

    Each piece adds its own share, so a huge integral elsewhere costs a cell no digits.
    """
    totals = [arb(0)] * len(cells)
    for chart, primitive in parts:
        # An edge that may lie just beyond a singular point gets the limit there from `at`.
        bits = size.bit_length() + narrowness(chart.scale) + 32
        lo, hi = bracket(chart.start, bits).lo, bracket(chart.end, bits).hi
        first = max(int((lo * size).floor()) + 1, cells.start)
        last = min(int((hi * size).ceil()) - 1, cells.stop)
        left, right = (primitive.at(chart.local(x)) for x in (chart.start, chart.end))
        inside = _at_edges(chart, primitive, size, first, last)
        for index, (a, b) in enumerate(pairwise([left, *inside, right]), first - 1 - cells.start):
            if 0 <= index < len(totals):
                totals[index] += (b - a) * size
    return totals


def _at_edges(chart: AnyChart, model: Model, size: int, first: int, last: int) -> list[arb]:
    def at(edge: int) -> arb:
        return model.at(chart.local(fmpq(edge, size)))

    # The outermost two may be as good as on a singular point, which only `at` allows for.
    if last - first < 2:
        return list(map(at, range(first, last + 1)))
    values, step = [at(first)], arb(1 / (size * chart.scale))
    for start in range(first + 1, last, _BLOCK):
        check_budget()
        values += model.on_grid(chart.local(fmpq(start, size)), step, min(_BLOCK, last - start))
    return [*values, at(last)]
