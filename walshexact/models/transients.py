"""What stiff pieces need: models once their transient is gone, and digits in a deep tail."""

from collections.abc import Iterator, Sequence
from functools import reduce
from itertools import pairwise

from flint import arb, fmpq

from walshexact.arithmetic.balls import binary_size, power_of_two
from walshexact.arithmetic.precision import current_bits
from walshexact.expressions.interval import Interval
from walshexact.models.cover import AnyChart, cover, regular_cover
from walshexact.models.local import AnyModel, LocalSolution
from walshexact.models.places import Place, bracket, holds, offset, span
from walshexact.models.series import tolerance
from walshexact.models.stiff import StiffSolution
from walshexact.models.survey import Survey
from walshexact.models.trajectory import Builder, Trajectory

# A transient that falls by no more than exp(−this) on a piece is followed to its end.
_LONGEST_DECAY = 2**20
_STEP_HALVINGS = 4


def solution_models(
    trajectory: Trajectory, interval: Interval, build: Builder
) -> Iterator[tuple[AnyChart, Sequence[AnyModel]]]:
    """Each piece with the model of each unknown on it. `build` made the trajectory's pieces."""

    def resolved(part: Trajectory, floor: arb) -> Iterator[tuple[AnyChart, Sequence[AnyModel]]]:
        for piece, constants in zip(part.pieces, part.constants, strict=True):
            # A transient that may be 0 is rounding, which smaller pieces would not remove.
            if isinstance(piece, StiffSolution) and not constants[0].contains(0):
                transient, fall = abs(piece.transient(constants)).upper(), piece.fall
                if abs(fall) > _LONGEST_DECAY and floor.is_zero():
                    floor = largest_value()
                if not transient <= floor.max(piece.size).max(arb(0)).upper() * tolerance():
                    lo, hi = piece.chart.lo, piece.chart.hi
                    halves = ((lo, (lo + hi) / 2), ((lo + hi) / 2, hi))
                    pieces = [p for ends in halves for p in regular_cover(interval, *ends, build)]
                    source = lo if fall > 0 else hi
                    start = piece.values(constants, piece.chart.local(source))
                    yield from resolved(Trajectory(pieces, source, start), floor)
                    continue
            yield piece.chart, piece.models(constants)

    def largest_value() -> arb:
        ends = (x for piece in trajectory.pieces for x in (piece.chart.start, piece.chart.end))
        sizes = (abs(trajectory.at(x)[0]) for x in ends)
        return reduce(arb.max, (size for size in sizes if size.is_finite()), arb(0))

    return resolved(trajectory, arb(0))


def after_run_up(
    trajectory: Trajectory, start: Place, x: Place, survey: Survey, build: Builder
) -> arb:
    """y(x) by way of stops between `start` and x, if that can make it narrower.

    Each step is as accurate as its own values are large, and the next one damps its error.
    """
    ends = span([start, x])
    stops = [stop for stop in _stops(trajectory.piece_at(x), start, x) if holds(*ends, stop)]
    for begin, end in pairwise([*stops, x]):
        pieces = cover(survey, *span([begin, end]), build)
        trajectory = Trajectory(pieces, begin, trajectory.at(begin))
    return trajectory.at(x)[0]


def _stops(piece: LocalSolution, start: Place, x: Place) -> list[fmpq]:
    """Ever closer to x, if q is too small there to have been resolved and errors decay."""
    way = offset(x, start)
    if not isinstance(piece, StiffSolution) or not piece.slow.rough or not piece.fall * way > 0:
        return []
    rate = abs(piece.fall) / (2 * piece.chart.scale)
    shortest = binary_size(current_bits() / rate)
    near, direction = bracket(x, max(-shortest, 0) + 4).lo, 1 if way > 0 else -1
    sizes = range(shortest, binary_size(way), _STEP_HALVINGS)
    return [near - direction * power_of_two(size) for size in reversed(sizes)]
