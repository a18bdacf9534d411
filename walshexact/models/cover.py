"""Cover an interval with pieces that are small enough for the job at hand."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from time import thread_time
from typing import Generic, Protocol, TypeAlias, TypeVar

from flint import arb, fmpq

from walshexact.arithmetic.balls import power_of_two, size_of
from walshexact.arithmetic.budget import ADVICE, budget_seconds, seconds_left
from walshexact.arithmetic.precision import current_bits
from walshexact.exceptions import UndecidedError
from walshexact.expressions.interval import Interval
from walshexact.models.model import UnresolvedError
from walshexact.models.places import Place, bracket, compare, described, narrowness, offset
from walshexact.models.point_chart import PointChart
from walshexact.models.regular_chart import RegularChart
from walshexact.models.series import tolerance
from walshexact.models.survey import Survey, widest_radius

AnyChart: TypeAlias = RegularChart | PointChart


class Piece(Protocol):
    """What is built on a chart. Its two measures steer the cover, and certify nothing."""

    @property
    def doubt(self) -> arb:
        """The part of its uncertainty that smaller pieces would remove."""

    @property
    def size(self) -> arb:
        """About how large it is at least, in the same unit."""


P = TypeVar("P", bound=Piece)

# A point this much closer than its neighbours is reached through its germ.
_NEAR = fmpq(1, 2**20)
_FORECAST_PIECES = 256


def cover(
    survey: Survey,
    lo: Place,
    hi: Place,
    build: Callable[[AnyChart], P],
    *,
    to_barriers: bool = False,
) -> list[P]:
    """What `build` makes of each piece of [lo, hi], from left to right.

    `build` raises UnresolvedError for a piece that is too wide. The first and last pieces may
    reach beyond the interval. The functions must be integrable on it, except that
    with `to_barriers` its ends may be points at which an integral diverges.
    """
    barrier = survey.barrier_between(lo, hi)
    if barrier is not None and not to_barriers:
        raise UndecidedError(f"a point cannot be kept apart from where {barrier.divergence}")
    charts = list(_charts_beside(survey, lo, hi))
    distances = (offset(end, chart.origin) for chart in charts for end in (lo, hi))
    bits = current_bits() + max((narrowness(d) for d in distances if not d == 0), default=0)
    outer_lo, outer_hi = max(bracket(lo, bits).lo, survey.lo), min(bracket(hi, bits).hi, survey.hi)
    refinement = _Refinement(build, survey.interval, (lo, hi), (outer_lo, outer_hi))
    # Between two sides that face each other, and from each end to a side that faces it.
    position: fmpq | None = refinement.outer_lo
    regular: list[RegularChart] = []
    for chart in charts:
        if chart.scale < 0 and position is not None:
            regular += refinement.clipped(position, chart.edge)
        position = chart.edge if chart.scale > 0 else None
    if position is not None:
        regular += refinement.clipped(position, refinement.outer_hi)
    return refinement.pieces([*charts, *regular])


def regular_cover(
    interval: Interval, lo: fmpq, hi: fmpq, build: Callable[[AnyChart], P]
) -> list[P]:
    """The same for an interval that is known to hold no singular point."""
    return _Refinement(build, interval, (lo, hi), (lo, hi)).pieces([RegularChart(lo, hi)])


def _charts_beside(survey: Survey, lo: Place, hi: Place) -> Iterator[PointChart]:
    """A chart for each side that [lo, hi] reaches or comes very close to. None overlap."""
    for index, side in enumerate(survey.sides):
        near, far = (lo, hi)[:: side.direction]
        if compare(far, side.point) * side.direction <= 0:
            continue
        gap = offset(near, side.point) * side.direction
        if gap > _NEAR:
            continue
        radius = _radius(survey, index)
        if not gap > radius * _NEAR:
            yield PointChart(side.point, side.direction, radius, is_barrier=bool(side.divergent))


def _radius(survey: Survey, index: int) -> fmpq:
    """The survey's radius, or a larger one if that was only as small as its region."""
    side = survey.sides[index]
    if side.radius > power_of_two(-8):
        return side.radius
    end = survey.hi if side.direction > 0 else survey.lo
    ahead = survey.sides[max(index + side.direction, 0) : index + side.direction + 1]
    room = arb(size_of(offset(ahead[0].point if ahead else end, side.point)))
    if ahead:
        # The neighbour keeps its own radius, or takes no more than its half of the way.
        room = (room / 2).min(abs(arb(offset(ahead[0].edge, side.point))))
    return max(widest_radius(room), side.radius)


@dataclass(frozen=True)
class _Attempt(Generic[P]):
    chart: AnyChart
    piece: P | None

    @property
    def doubt(self) -> arb:
        is_finite = self.piece is not None and self.piece.doubt.is_finite()
        return self.piece.doubt.upper() if self.piece and is_finite else arb.pos_inf()


def _in_turn(attempts: Iterable[_Attempt[P]], points_first: bool) -> list[_Attempt[P]]:
    """A stack with the most urgent attempt on top, and of equally urgent ones the first."""

    def urgency(attempt: _Attempt[P]) -> tuple[bool, arb]:
        return points_first and isinstance(attempt.chart, PointChart), attempt.doubt

    return sorted(attempts, key=urgency, reverse=True)[::-1]


class _Refinement(Generic[P]):
    """Splits pieces until the doubt of each is negligible beside the largest piece.

    It turns to the more doubtful half first, which soon finds how large the largest is. After
    that, singular points come first: they show soonest if the cover is out of reach.
    """

    def __init__(
        self,
        build: Callable[[AnyChart], P],
        interval: Interval,
        ends: tuple[Place, Place],
        outer: tuple[fmpq, fmpq],
    ) -> None:
        self.build, self.interval = build, interval
        (self.lo, self.hi), (self.outer_lo, self.outer_hi) = ends, outer
        self.allowance = arb(0)
        # A piece 2^−this wide holds a negligible integral even of x^(−0.97).
        self.narrowest = 2**12 + 32 * current_bits() + narrowness(self.outer_hi - self.outer_lo)

    def clipped(self, lo: fmpq, hi: fmpq) -> list[RegularChart]:
        lo, hi = max(lo, self.outer_lo), min(hi, self.outer_hi)
        return [RegularChart(lo, hi)] if lo < hi else []

    def pieces(self, charts: list[AnyChart]) -> list[P]:
        done: list[tuple[fmpq, P]] = []
        pending, since = _in_turn(map(self._attempt, charts), False), thread_time()
        while pending:
            attempt = pending.pop()
            if attempt.piece is None or not attempt.doubt <= self.allowance:
                pending += _in_turn(self._split(attempt.chart), len(done) >= _FORECAST_PIECES)
                continue
            done.append((attempt.chart.walk.inner_point(), attempt.piece))
            if len(done) % _FORECAST_PIECES == 0:
                pace = (thread_time() - since) / _FORECAST_PIECES
                self._forecast(attempt.chart, pending, pace)
                pending.sort(key=lambda attempt: isinstance(attempt.chart, PointChart))
                since = thread_time()
        return [piece for _, piece in sorted(done, key=lambda item: item[0])]

    def _attempt(self, chart: AnyChart) -> _Attempt[P]:
        try:
            piece = self.build(chart)
        except UnresolvedError:
            return _Attempt(chart, None)
        finally:
            chart.forget()
        if (allowance := (piece.size * tolerance()).lower()) > self.allowance:
            self.allowance = allowance
        return _Attempt(chart, piece)

    def _split(self, chart: AnyChart) -> list[_Attempt[P]]:
        if isinstance(chart, PointChart):
            return self._shrunk(chart)
        if narrowness(chart.scale) > self.narrowest:
            raise UndecidedError(
                f"nothing can be enclosed near {described(chart.lo, self.interval, 6)}"
            )
        middle = (chart.lo + chart.hi) / 2
        return [
            self._attempt(RegularChart(*ends)) for ends in ((chart.lo, middle), (middle, chart.hi))
        ]

    def _shrunk(self, chart: PointChart) -> list[_Attempt[P]]:
        """A shorter piece beside the point, and a regular one for what that gives up."""
        direction, shorter = 1 if chart.scale > 0 else -1, chart
        while True:
            if (depth := narrowness(shorter.scale)) > self.narrowest:
                place = described(chart.origin, self.interval)
                raise UndecidedError(f"the singularity at {place} is too strong to enclose")
            radius = abs(shorter.scale) * power_of_two(-1 - depth // 4)
            shorter = PointChart(chart.origin, direction, radius, is_barrier=chart.is_barrier)
            near = self.lo if direction > 0 else self.hi
            is_needed = compare(near, shorter.edge) * direction < 0
            attempts = [self._attempt(shorter)] if is_needed else []
            if not attempts or attempts[0].piece is not None:
                rest = self.clipped(*sorted([chart.edge, shorter.edge]))
                return attempts + list(map(self._attempt, rest))

    def _forecast(self, last: AnyChart, pending: list[_Attempt[P]], pace: float) -> None:
        """Say at once what the budget would say later, if far more such pieces are to come."""
        width = 2 * abs(last.scale)
        reach = width * (8 * int(seconds_left() / max(pace, 1e-5)) + _FORECAST_PIECES)
        for chart in (attempt.chart for attempt in reversed(pending)):
            if isinstance(chart, RegularChart) and chart.hi - chart.lo > reach:
                starts = (chart.lo + (chart.hi - chart.lo) * fmpq(k, 7) for k in (1, 3, 5))
                probes = (self._attempt(RegularChart(x, x + 4 * width)) for x in starts)
                if any(probe.doubt <= self.allowance for probe in probes):
                    return
                place = described(chart.lo, self.interval, 6)
                raise UndecidedError(
                    f"p, q or y varies too fast near {place} for a "
                    f"budget of {budget_seconds():g} s. {ADVICE} Likely causes are a stiff system, "
                    "whose rates of decay lie far apart, and fast oscillation. No budget is enough "
                    "for a p or q that oscillates without end."
                )
