"""Where are the functions real, where are they singular, and where are they integrable?

A first glance goes over the whole interval and does a bounded amount of work. What it leaves is
explored once a result needs it, so a point that cannot be classified blocks only what lies beyond.
"""

from bisect import insort
from dataclasses import dataclass, replace
from functools import lru_cache

from flint import arb, fmpq

from walshexact import limits
from walshexact.arithmetic.balls import binary_size, fraction, power_of_two
from walshexact.arithmetic.precision import ImpreciseError, working_precision
from walshexact.exceptions import UndecidedError
from walshexact.expressions import tree
from walshexact.expressions.interval import UNIT, Interval
from walshexact.expressions.tree import Node
from walshexact.expressions.values import NotRealError
from walshexact.expressions.writing import written
from walshexact.identities.constants import range_of_scales
from walshexact.models.blowup import Behaviour, Blowup
from walshexact.models.charts import UnknownSignError
from walshexact.models.jumps import is_crowded, too_many_jumps
from walshexact.models.model import UnresolvedError
from walshexact.models.places import Place, bracket, compare, described, narrowness, offset, span
from walshexact.models.point_chart import PointChart
from walshexact.models.regular_chart import RegularChart
from walshexact.models.series import growing_exponents
from walshexact.models.zeros import find_zero

# Each function with the name that messages call it by.
Functions = tuple[tuple[str, Node], ...]

_FIRST_BITS, _MOST_BITS = 128, 2048
_GLANCE_CHARTS = 500
# A kink that has not shown itself in a piece 2^−this wide is left to bisection.
_KINK_NARROWNESS = 16
# Detail finer than 2^−this is not looked for, unless the functions' own numbers are as fine.
_NARROWEST = 2048
_NARROWEST_SIDE = 2**14


@dataclass(frozen=True)
class Side:
    """One side of a singular point, on which each function has a germ or blows up.

    `divergent` and `unbounded` name the functions that certainly are so here.
    """

    point: Place
    interval: Interval
    direction: int
    radius: fmpq
    edge: fmpq
    divergent: tuple[str, ...]
    unbounded: tuple[str, ...]

    @property
    def where(self) -> str:
        return described(self.point, self.interval)

    @property
    def divergence(self) -> str:
        return f"the integral of {' and of '.join(self.divergent)} diverges at {self.where}"

    def is_left_of(self, x: Place) -> bool:
        """Whether the points just on this side of the singular point lie left of x."""
        order = compare(x, self.point)
        return order > 0 if self.direction > 0 else order >= 0


@dataclass(frozen=True)
class _Region:
    """A part of the interval that is not surveyed yet, or that cannot be for the given reason."""

    lo: fmpq
    hi: fmpq
    bits: int = _FIRST_BITS
    obstacle: str | None = None

    def meets(self, lo: Place, hi: Place) -> bool:
        return not (offset(lo, self.hi) >= 0 or offset(hi, self.lo) <= 0)


class Survey:
    """The sides, from left to right, and the open regions cover all that is not regular.

    On a regular part the functions are real and bounded, and analytic apart from isolated kinks.
    """

    def __init__(self, functions: Functions, interval: Interval) -> None:
        self.functions, self.interval = functions, interval
        self.lo, self.hi = fmpq(0), fmpq(1)
        self.sides: list[Side] = []
        self._barriers: list[Side] = []
        is_plain = all(_is_regular(part) for _, node in functions for part in tree.parts(node))
        self._open = [] if is_plain else [_Region(self.lo, self.hi)]
        self._charts, self._next_forecast = 0, 64
        scales = 0 if is_plain else max(range_of_scales(node) for _, node in functions)
        self._narrowest = _NARROWEST + 2 * (scales if scales < _NARROWEST_SIDE else 0)
        with working_precision(_FIRST_BITS):
            while self._charts < _GLANCE_CHARTS:
                if not (regions := [region for region in self._open if not region.obstacle]):
                    break
                self._advance(max(regions, key=lambda region: region.hi - region.lo))

    def complete(self) -> list[Side]:
        """All sides of the interval."""
        with working_precision(_FIRST_BITS):
            while self._explored(self.lo, self.hi):
                pass
        return self.sides

    def known_barrier(self, start: Place, end: Place) -> Side | None:
        """The first side on the way, of those found so far, at which an integral diverges."""
        for side in self._barriers[:: _direction(start, end)]:
            if side.is_left_of(start) != side.is_left_of(end):
                return side
        return None

    def barrier_between(self, start: Place, end: Place) -> Side | None:
        """Such a side, if there is any. If not, the way has been surveyed."""
        with working_precision(_FIRST_BITS):
            while (side := self.known_barrier(start, end)) is None and self._explored(start, end):
                pass
            return side

    def first_barrier(self, start: Place, end: Place) -> Side | None:
        """The very first such side. The way up to it has been surveyed."""
        with working_precision(_FIRST_BITS):
            while True:
                side = self.known_barrier(start, end)
                if not self._explored(start, end if side is None else side.point):
                    return side

    def _explored(self, start: Place, end: Place) -> bool:
        """Take one step on the first open region on the way, if there is one."""
        regions = self._open and self.open_between(*span([start, end]))[:: _direction(start, end)]
        if not regions:
            return False
        if obstacle := next((region.obstacle for region in regions if region.obstacle), None):
            raise UndecidedError(obstacle)
        if len(self.sides) >= self._next_forecast:
            lo, hi = (bracket(x, 64).lo for x in span([start, end]))
            nodes = (node for _, node in self.functions)
            if len(self.sides) > 2 * limits.JUMPS + 2 or is_crowded(nodes, lo, hi):
                raise too_many_jumps()
            self._next_forecast = min(2 * len(self.sides), 2 * limits.JUMPS + 3)
        self._advance(regions[0])
        return True

    def open_between(self, lo: Place, hi: Place) -> list[_Region]:
        """From the first to the last open region that may reach into (lo, hi)."""
        meeting = (i for i, region in enumerate(self._open) if region.meets(lo, hi))
        if (first := next(meeting, None)) is None:
            return []
        last = next(i for i in reversed(range(len(self._open))) if self._open[i].meets(lo, hi))
        return self._open[first : last + 1]

    def clearance(self, x: fmpq, direction: int) -> fmpq:
        """How far to go from x: at most half of the way to what may be singular."""
        reach = self.hi - self.lo
        ends = [bracket(side.point, 64 + narrowness(side.radius)) for side in self.sides]
        for lo, hi in (*ends, *((region.lo, region.hi) for region in self._open)):
            near, far = (lo, hi)[::direction]
            if (far - x) * direction >= 0:
                reach = min(reach, max((near - x) * direction / 2, fmpq(0)))
        return reach

    def _advance(self, region: _Region) -> None:
        """One step on a region. Nothing changes until the step has succeeded."""
        try:
            with working_precision(region.bits):
                sides, regions = self._examined(region)
        except ImpreciseError as error:
            sides, regions = [], [replace(region, bits=4 * region.bits)]
            if region.bits >= _MOST_BITS:
                regions = [
                    self._blocked(region, f"near {described(region.lo, self.interval, 6)}: {error}")
                ]
        index = self._open.index(region)
        self._open[index : index + 1] = regions
        for side in sides:
            for found in (self.sides, self._barriers) if side.divergent else (self.sides,):
                insort(found, side, key=lambda side: (side.edge, -side.direction))
            self._narrowest = max(self._narrowest, _NARROWEST + narrowness(side.radius))

    def _examined(self, region: _Region) -> tuple[list[Side], list[_Region]]:
        lo, hi, depth = region.lo, region.hi, narrowness(region.hi - region.lo)
        chart = RegularChart(lo, hi, strict=True)
        try:
            self._build(chart)
            return [], []
        except UnknownSignError as unknown:
            node = chart.walk.resolved(unknown.node)
            # Far down, one narrow region follows another: only a few are worth the whole search.
            thorough = depth <= _KINK_NARROWNESS or depth.bit_count() <= 2
            if (
                node is not None
                and (point := find_zero(node, lo, hi, thorough=thorough)) is not None
            ):
                return self._around(point, region)
            if unknown.is_mild and depth > _KINK_NARROWNESS and self._is_bounded(lo, hi):
                return [], []
        except UnresolvedError:
            pass
        if depth > self._narrowest:
            reason = (
                f"near {described(lo, self.interval, 9)}: a divisor or the argument of a root or "
                "logarithm cannot be told from zero, or a value is too large"
            )
            return [], [self._blocked(region, reason)]
        # Not the midpoint, since zeros are often at or beside round numbers.
        grid = power_of_two(binary_size(hi - lo) - 12)
        cut = ((lo + (hi - lo) * fmpq(487, 1000)) / grid).floor() * grid
        return [], [replace(region, hi=cut), replace(region, lo=cut)]

    def _is_bounded(self, lo: fmpq, hi: fmpq) -> bool:
        try:
            self._build(RegularChart(lo, hi))
        except (UnresolvedError, ImpreciseError):
            return False
        return True

    def _around(self, point: Place, region: _Region) -> tuple[list[Side], list[_Region]]:
        sides: list[Side] = []
        regions: list[_Region] = []
        for direction, end in ((-1, region.lo), (1, region.hi)):
            if compare(point, end) == 0:
                continue
            widest = widest_radius(abs(arb(offset(end, point))))
            if (side := self._side(point, direction, widest, region.bits)) is not None:
                sides.append(side)
                edge = side.edge
            else:
                chart = PointChart(point, direction, widest * power_of_two(-_NARROWEST))
                # The other side's region reaches the point too, so this one starts just short.
                inner = bracket(point, narrowness(chart.scale) + 16).end(-direction)
                edge, reason = chart.edge, f"and integrable at {described(point, self.interval)}"
                regions.append(self._blocked(_Region(min(inner, edge), max(inner, edge)), reason))
            if edge != end:
                regions.append(_Region(min(edge, end), max(edge, end)))
        return sides, sorted(regions, key=lambda region: region.lo)

    def _side(self, point: Place, direction: int, widest: fmpq, bits: int) -> Side | None:
        """The widest germs that tell whether each function is integrable."""
        for strict in (True, False):
            for shrink in growing_exponents(_NARROWEST_SIDE):
                radius = widest * power_of_two(-shrink)
                chart = PointChart(point, direction, radius, strict=strict)
                try:
                    self._build(chart)
                    behaviours = {name: chart.walk.value(node) for name, node in self.functions}
                    if all(converges(f) is not None for f in behaviours.values()):
                        return _classified(chart, self.interval, behaviours)
                except UnresolvedError:
                    continue
                except ImpreciseError:
                    if bits < _MOST_BITS:
                        raise
                    return None
        return None

    def _build(self, chart: RegularChart | PointChart) -> None:
        self._charts += 1
        for name, node in self.functions:
            try:
                chart.walk.value(node)
            except NotRealError as error:
                where = described(chart.walk.inner_point(), self.interval, 4)
                ends = ", ".join(written(x)[:40] for x in (self.interval.start, self.interval.end))
                raise NotRealError(
                    f"{name} is not a real function on the interval: at {where} {error}. The "
                    f"interval is [{ends}]; --from and --to (interval= in Python) set it"
                ) from None

    def _blocked(self, region: _Region, reason: str) -> _Region:
        names = " or ".join(name for name, node in self.functions[:4])
        return replace(region, obstacle=f"cannot tell whether {names} is real {reason}")


@lru_cache(maxsize=64)
def survey(functions: Functions, interval: Interval = UNIT) -> Survey:
    """The shared survey of functions on [0, 1], which messages call the user's interval."""
    return Survey(functions, interval)


def _is_regular(part: Node) -> bool:
    """Whether its operation is real and analytic for all real arguments."""
    if part.op == "power":
        return (exponent := part.args[1].number) is not None and exponent.q == 1 and exponent >= 0
    if part.ratio is not None:
        return part.ratio.is_polynomial
    return part.op in ("pi", "add", "mul", "exp", "sin", "cos", "atan", "erf", "tanh")


def _direction(start: Place, end: Place) -> int:
    return -1 if offset(end, start) < 0 else 1


def widest_radius(room: arb) -> fmpq:
    """The largest power of two, up to 1/4, that is certainly within this room."""
    if not room > 0:
        raise ImpreciseError("two singular points cannot be told apart")
    return min(fraction(arb(2) ** binary_size(room.lower())) / 2, fmpq(1, 4))


def converges(f: Behaviour) -> bool | None:
    return False if isinstance(f, Blowup) else f.converges()


def _classified(chart: PointChart, interval: Interval, behaviours: dict[str, Behaviour]) -> Side:
    return Side(
        chart.origin,
        interval,
        1 if chart.scale > 0 else -1,
        abs(chart.scale),
        chart.edge,
        tuple(name for name, f in behaviours.items() if not converges(f)),
        tuple(n for n, f in behaviours.items() if isinstance(f, Blowup) or f.tends_to_infinity),
    )
