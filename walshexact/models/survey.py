"""One look over all of [0, 1]: is each function real, where is it singular, is it integrable?"""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import lru_cache

from flint import arb, fmpq

from walshexact.arithmetic.balls import binary_size, power_of_two
from walshexact.arithmetic.precision import ImpreciseError, current_bits, decide
from walshexact.arithmetic.printing import decimal_text
from walshexact.expressions.tree import Node
from walshexact.expressions.values import NotRealError
from walshexact.models.charts import Chart, UnknownSignError
from walshexact.models.point_chart import PointChart
from walshexact.models.points import Point, find_zero
from walshexact.models.regular_chart import RegularChart
from walshexact.models.series import UnresolvedError, growing_exponents

# Each function with the name that messages call it by.
Functions = tuple[tuple[str, Node], ...]

# A kink that has not shown itself in a piece this narrow is left to bisection.
_KINK_SEARCH_WIDTH = fmpq(1, 2**16)


@dataclass(frozen=True)
class Side:
    """One side of a singular point. Within `radius` each function has a germ.

    `divergent` and `unbounded` name the functions that certainly are so here, and `limits`
    encloses each function's limit (NaN if it is not known to have one).
    """

    point: Point
    direction: int
    radius: fmpq
    divergent: tuple[str, ...]
    unbounded: tuple[str, ...]
    limits: tuple[arb, ...]

    @property
    def divergence(self) -> str:
        return f"the integral of {' and of '.join(self.divergent)} diverges at {self.point}"


@lru_cache(maxsize=64)
def survey(functions: Functions) -> tuple[Side, ...]:
    """The sides of all singular points, from left to right."""
    if all(node.ratio is not None and node.ratio.is_polynomial for _, node in functions):
        return ()
    sides = decide(lambda: list(_walk(functions)), most_bits=512)
    return tuple(sorted(sides, key=lambda side: (side.point.lo, side.direction)))


@contextmanager
def naming(name: str, chart: Chart) -> Iterator[None]:
    """Say which function is not real, and where."""
    try:
        yield
    except NotRealError as error:
        place = decimal_text((chart.lo + chart.hi) / 2, 4)
        raise NotRealError(
            f"{name} is not a real function on [0, 1): at x ≈ {place} {error}"
        ) from None


def _models(functions: Functions, chart: Chart) -> Chart:
    for name, node in functions:
        with naming(name, chart):
            chart.model(node)
    return chart


def _walk(functions: Functions) -> Iterator[Side]:
    pending = [(fmpq(0), fmpq(1), True)]
    while pending:
        lo, hi, strict = pending.pop()
        try:
            _models(functions, RegularChart(lo, hi, strict=strict))
            continue
        except UnknownSignError as unknown:
            point = find_zero(unknown.node, lo, hi) if strict else None
            if point is None and strict and unknown.is_switch and hi - lo < _KINK_SEARCH_WIDTH:
                pending.append((lo, hi, False))
                continue
        except UnresolvedError:
            point = None
        if point is None:
            if binary_size(hi - lo) < -4 * current_bits():
                raise ImpreciseError(
                    f"cannot tell whether {_names(functions)} is real and finite near "
                    f"x = {decimal_text(lo, 10)}: a divisor or the argument of a root or "
                    "logarithm cannot be told from zero, or a value is too large"
                )
            pending += [((lo + hi) / 2, hi, True), (lo, (lo + hi) / 2, True)]
            continue
        for direction, end in ((1, hi), (-1, lo)):
            if point.exact != end:
                side, edge = _side(functions, point, direction, end)
                yield side
                if edge != end:
                    pending.append((min(edge, end), max(edge, end), True))


def _side(functions: Functions, point: Point, direction: int, end: fmpq) -> tuple[Side, fmpq]:
    """The widest germs that stay short of `end`, and the edge at which they stop."""
    room = end - point.hi if direction > 0 else point.lo - end
    if room <= 0:
        raise ImpreciseError(f"two singular points near {point} cannot be told apart")
    widest = fmpq(1, 4)
    while widest > room:
        widest /= 2
    for strict in (True, False):
        for shrink in growing_exponents(4 * current_bits()):
            chart = PointChart(point, direction, widest * power_of_two(-shrink), strict=strict)
            try:
                _models(functions, chart)
            except UnresolvedError:
                continue
            germs = {name: chart.model(node) for name, node in functions}
            if all(germ.converges() is not None for germ in germs.values()):
                divergent = tuple(name for name, g in germs.items() if not g.converges())
                unbounded = tuple(n for n, g in germs.items() if g.tends_to_infinity)
                limits = tuple(germ.at(arb(0)) for germ in germs.values())
                side = Side(point, direction, abs(chart.scale), divergent, unbounded, limits)
                return side, chart.edge
    raise ImpreciseError(
        f"cannot tell whether {_names(functions)} is real and integrable at {point}"
    )


def _names(functions: Functions) -> str:
    return " or ".join(name for name, node in functions if node.number is None)
