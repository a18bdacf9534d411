"""Ranges, and the moduli of continuity of section 5, from a function's outline."""

from collections.abc import Iterator, Sequence
from itertools import pairwise, starmap
from typing import Any, NamedTuple

from flint import arb, fmpq

from walshexact.analysis.stretches import Stretch
from walshexact.arithmetic.balls import Number, larger, largest, plus_minus, size_of, smaller
from walshexact.arithmetic.budget import check_budget
from walshexact.problem.coefficient import Coefficient


class Range(NamedTuple):
    """The infimum and the supremum of a function."""

    low: Number
    high: Number


class _Segment(NamedTuple):
    """The overlap [lo, hi] of a stretch with the interval from one cut to the next."""

    cut: int
    stretch: Stretch
    lo: fmpq
    hi: fmpq


def edges(n: int, cells: range | None = None) -> list[fmpq]:
    """The edges of these cells, or of all."""
    cells = range(2**n) if cells is None else cells
    return [fmpq(i, 2**n) for i in range(cells.start, cells.stop + 1)]


def _segments(outline: Sequence[Stretch], cuts: Sequence[fmpq]) -> Iterator[_Segment]:
    index = 0
    for stretch in outline:
        while index + 1 < len(cuts) and cuts[index] < stretch.hi:
            check_budget()
            yield _Segment(
                index, stretch, max(cuts[index], stretch.lo), min(cuts[index + 1], stretch.hi)
            )
            if cuts[index + 1] > stretch.hi:
                break
            index += 1


def ranges(outline: Sequence[Stretch], cuts: Sequence[fmpq]) -> list[Range]:
    """The infimum and supremum of a continuous function between each two cuts."""
    result: list[Range] = []
    for index, stretch, lo, hi in _segments(outline, cuts):
        a, b = stretch.value(lo), stretch.value(hi)
        low, high = smaller(a, b), larger(a, b)
        if isinstance(stretch.slack, arb):
            slack = plus_minus(stretch.slack)
            low, high = low + slack, high + slack
        if index < len(result):
            result[index] = Range(smaller(result[index].low, low), larger(result[index].high, high))
        else:
            result.append(Range(low, high))
    assert outline[0].lo <= cuts[0] and cuts[-1] <= outline[-1].hi, (
        "the outline must cover the cuts"
    )
    return result


def distance(value: Number, extent: Range) -> Number:
    """sup |f − value| for a function with this range."""
    return larger(extent.high - value, value - extent.low)


def integral_modulus_from_below(f: Coefficient, n: int, depth: int) -> Number:
    """A lower bound of ωₙ⁽¹⁾f, from the shifts by multiples of 2^−(n + depth).

    A shift permutes the sub-cells, and ∫|g| ≥ Σ|∫g| over them. If f is monotone on each cell,
    the shift by half a cell attains the supremum.
    """
    means: Sequence[Any] = f.means(n + depth)
    return largest(
        2
        * sum(abs(mean - means[i ^ shift]) for i, mean in enumerate(means) if i < i ^ shift)
        / fmpq(len(means))
        for shift in range(1, 2**depth)
    )


def integral_modulus_from_above(outline: Sequence[Stretch], n: int) -> Number:
    """An upper bound of ωₙ⁽¹⁾f: 2∫Λ|dg| + 2∫|f − g|, with Λ the distance to a cell's nearer end.

    A dyadic shift swaps points in pairs, so at most a measure 2Λ(s) of them cross the point s.
    On a cell where f is unbounded, 2∫|g| may be the smaller bound of its share.
    """
    cuts, size = edges(n + 1), 2**n
    moments: list[Number] = [fmpq(0)] * size
    steep: dict[int, list[tuple[Stretch, fmpq, fmpq]]] = {}
    segments = list(_segments(outline, cuts))
    for half, stretch, lo, hi in segments:
        end = cuts[half + half % 2]
        # ∫ (x − end) dg, by parts
        moment = stretch.value(hi) * (hi - end) - stretch.value(lo) * (lo - end)
        moments[half // 2] += size_of(moment - _integral(stretch, lo, hi))
        if isinstance(stretch.slack, arb) and not stretch.slack.is_finite():
            steep[half // 2] = []
        check_budget()
    for left, right in pairwise(outline):
        cell = int((left.hi * size).floor())
        offset = left.hi * size - cell
        jump = right.value(left.hi) - left.value(left.hi)
        moments[cell] += size_of(jump) * min(offset, 1 - offset) / size
    for half, stretch, lo, hi in segments:
        if half // 2 in steep:
            steep[half // 2].append((stretch, lo, hi))
    for cell, parts in steep.items():
        moments[cell] = smaller(moments[cell], sum(starmap(_integral_of_size, parts), fmpq(0)))
    return 2 * sum((*moments, *(stretch.mass for stretch in outline)), fmpq(0))


def _integral(stretch: Stretch, lo: fmpq, hi: fmpq) -> Number:
    assert stretch.primitive is not None
    return stretch.primitive(hi) - stretch.primitive(lo)


def _integral_of_size(stretch: Stretch, lo: fmpq, hi: fmpq) -> Number:
    """An upper bound of ∫|g|, which is at most ∫|g − g(end)| + ∫|g(end)| for either end."""
    a, b, integral = stretch.value(lo), stretch.value(hi), _integral(stretch, lo, hi)
    if a * b >= 0:
        return size_of(integral)
    bounds = (size_of(integral - end * (hi - lo)) + size_of(end) * (hi - lo) for end in (a, b))
    return smaller(*bounds)
