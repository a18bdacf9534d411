"""What stiff pieces need: models once their transient is gone, and digits in a deep tail."""

from collections.abc import Iterator, Sequence
from functools import cache, reduce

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
_SLACK_BITS = 4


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
    """y(x) from stops ever closer to x, if q is too small there to have been resolved.

    From each stop y is as accurate as its values are large, and the way to x damps older errors.
    """
    piece, way, value = trajectory.piece_at(x), offset(x, start), trajectory.at(x)[0]
    if not isinstance(piece, StiffSolution) or not piece.slow.rough or not piece.fall * way > 0:
        return value
    rate = piece.slowest / piece.chart.scale

    def stop_for(bits: int) -> fmpq:
        """A point from which errors lose this many bits on the way to x."""
        size = binary_size(max(bits, current_bits()) / rate)
        return bracket(x, max(-size, 0) + 4).lo - (1 if way > 0 else -1) * power_of_two(size)

    @cache
    def pieces_from(stop: fmpq) -> list[LocalSolution]:
        return cover(survey, *span([stop, x]), build)

    if not value.is_finite() or not holds(*span([start, x]), stop := stop_for(0)):
        return value
    attainable = binary_size(Trajectory(pieces_from(stop), stop, [arb(0)]).at(x)[0].rad())
    known = value
    while (excess := binary_size(known.rad()) - attainable) > _SLACK_BITS:
        if (stop := stop_for(excess)) == start or not holds(*span([start, x]), stop):
            break
        (known,) = trajectory.at(stop)
        # In an earlier piece the error can be larger, and need a longer way.
        if binary_size(known.rad()) - attainable <= excess + _SLACK_BITS:
            trajectory, start = Trajectory(pieces_from(stop), stop, [known]), stop
            known = value = trajectory.at(x)[0]
    return value
