"""Cover an interval with pieces that are small enough for the job at hand."""

from collections.abc import Callable, Iterator
from typing import TypeVar

from flint import fmpq

from walshexact.arithmetic.balls import binary_size, power_of_two
from walshexact.arithmetic.budget import ADVICE, budget_seconds
from walshexact.arithmetic.precision import ImpreciseError, current_bits
from walshexact.arithmetic.printing import decimal_text
from walshexact.errors import UndecidedError
from walshexact.models.charts import Chart
from walshexact.models.point_chart import PointChart
from walshexact.models.regular_chart import RegularChart
from walshexact.models.series import UnresolvedError, growing_exponents
from walshexact.models.survey import Functions, Side, survey

Piece = TypeVar("Piece")

# A piece 2^−(this·bits) wide holds a negligible integral even of x^(−0.96).
_NARROWEST = 32


def cover(functions: Functions, lo: fmpq, hi: fmpq, build: Callable[[Chart], Piece]) -> list[Piece]:
    """What `build` makes of each piece of [lo, hi], from left to right.

    `build` raises UnresolvedError for a piece that is too wide. The functions must be
    integrable on [lo, hi]. The first and last pieces may reach beyond it.
    """
    pieces: list[Piece] = []
    position = lo
    for side in survey(functions):
        if _is_needed(side, lo, hi):
            chart, piece = _beside(side, build)
            pieces += _bisected(position, chart.lo, build)
            pieces.append(piece)
            position = chart.hi
    return pieces + list(_bisected(position, hi, build))


def _is_needed(side: Side, lo: fmpq, hi: fmpq) -> bool:
    """Whether [lo, hi] may reach the point on this side, or comes very close to it there."""
    left, right = side.point.bracket(current_bits())
    near = fmpq(0) if side.divergent else side.radius / 2**20
    if side.direction > 0:
        reaches = lo - near <= right and left < hi
    else:
        reaches = lo < right and left <= hi + near
    if reaches and side.divergent:
        raise ImpreciseError(f"a point cannot be kept apart from where {side.divergence}")
    return reaches


def _beside(side: Side, build: Callable[[Chart], Piece]) -> tuple[PointChart, Piece]:
    for shrink in growing_exponents(_NARROWEST * current_bits()):
        chart = PointChart(side.point, side.direction, side.radius * power_of_two(-shrink))
        try:
            return chart, build(chart)
        except UnresolvedError:
            continue
    raise ImpreciseError(f"the singularity at {side.point} is too strong to enclose")


def _bisected(lo: fmpq, hi: fmpq, build: Callable[[Chart], Piece]) -> Iterator[Piece]:
    pending = [(lo, hi)] if lo < hi else []
    window, widths = max(int(30 * budget_seconds()), 500), []
    while pending:
        a, b = pending.pop()
        try:
            yield build(RegularChart(a, b))
        except UnresolvedError:
            if binary_size(b - a) < -(_NARROWEST + 2) * current_bits():
                raise ImpreciseError(f"nothing can be enclosed near {_place(a)}") from None
            pending += [((a + b) / 2, b), (a, (a + b) / 2)]
            continue
        widths.append(b - a)
        # Say at once what the budget would say later: at this pace the end is out of reach.
        stalled = len(widths) > window and widths[-window] / 16 <= b - a <= 16 * widths[-window]
        if stalled and hi - b > (b - a) * window * 2**16:
            raise UndecidedError(
                f"the function varies too fast near {_place(a)} for a budget of "
                f"{budget_seconds():g} s, and for any if it oscillates without end. {ADVICE}"
            )


def _place(x: fmpq) -> str:
    return f"x = {decimal_text(x, 6)}"
