"""The least bounds that a proved theorem gives. They come from p, q and y, and never from ȳₙ."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from flint import arb, fmpq

from walshexact.analysis import moduli
from walshexact.analysis.smoothness import Smooth, smooth_on
from walshexact.analysis.terms import Analysis, Terms
from walshexact.arithmetic.balls import Number, exponential, hull
from walshexact.arithmetic.budget import check_budget
from walshexact.arithmetic.precision import working_precision
from walshexact.expressions import tree
from walshexact.formulas import bound, second_order

# The ids of the theorems' claims in `verify`.
FOUR_THIRDS, FOR_SYSTEMS, SECOND_ORDER = (
    "four-thirds-bound",
    "system-error-bound",
    "second-order-by-pieces",
)

# The levels of the partition into pieces. A larger p gets a finer one.
_COARSEST, _FINEST = 8, 12
# The width of a piece costs far more than rounding to this does.
_BITS = 96


class Best(NamedTuple):
    """A number at or above an error, and the theorem that says so."""

    value: Number
    theorem: str

    @classmethod
    def above(cls, value: Number, theorem: str) -> "Best":
        if isinstance(value, arb):
            value = fmpq(0) if value.is_zero() else value.upper()
        return cls(value, theorem)


class Bounds(NamedTuple):
    """What one theorem gives for max |zₙ| and for sup |ȳₙ − y|."""

    on_z: Best
    total: Best


def least(candidates: Iterable[Best]) -> Best:
    return min(candidates, key=lambda best: arb(best.value).upper())


def by_four_thirds(analysis: Analysis, terms: Terms) -> Bounds:
    """The bounds with the constant 4/3, from upper bounds of the terms. (3.8) must hold."""
    theorem = FOUR_THIRDS if analysis.unit.size == 1 else FOR_SYSTEMS
    defect, mass = bound.defect_bound(*terms), analysis.integral_abs_p
    z = fmpq(0) if defect == 0 else bound.four_thirds_bound(defect, mass, exponential)
    return Bounds(Best.above(z, theorem), Best.above(bound.total_bound(terms.omega_y, z), theorem))


class _Piece(NamedTuple):
    """On one piece: low ≤ p ≤ high, and bounds of |p′|, |y′| and |y″|. None has a radius."""

    low: arb
    high: arb
    slope_p: arb
    slope_y: arb
    bend_y: arb

    @classmethod
    def merged(cls, parts: Sequence["_Piece"]) -> "_Piece":
        lows, *others = zip(*parts, strict=True)
        return cls(min(lows), *map(max, others))


class SecondOrder:
    """|zₙ| ≤ K·h² at any level, for one equation whose p and q are shown to be Lipschitz."""

    def __init__(self, analysis: Analysis) -> None:
        self.analysis, self.unit = analysis, analysis.unit
        self.level = min(max(_COARSEST, analysis.n_star + 2), _FINEST)

    @cached_property
    def _pieces(self) -> list[_Piece] | None:
        if self.unit.size > 1:
            return None
        cuts, pieces = moduli.edges(self.level), []
        ranges = moduli.ranges(self.analysis.y[0], cuts)
        with working_precision(_BITS):
            for (lo, hi), extent in zip(pairwise(cuts), ranges, strict=True):
                p, q = (smooth_on(f.node, lo, hi) for f in self.unit.coefficients)
                if p is None or q is None:
                    return None
                slope, bend = self._derivatives(p, q, hull(extent), lo, hi)
                sizes = (ball.abs_upper() for ball in (p.slopes, slope, bend))
                pieces.append(_Piece(p.values.lower(), p.values.upper(), *sizes))
        return pieces if all(v.is_finite() for piece in pieces for v in piece) else None

    def _derivatives(self, p: Smooth, q: Smooth, y: arb, lo: fmpq, hi: fmpq) -> Smooth:
        """y′ and y″ on a piece, from a closed form of y, or else from the equation."""
        if (known := self.analysis.truth.closed_form) is not None and (
            direct := smooth_on(tree.rational(known.derivative()), lo, hi)
        ):
            return direct
        slope = q.values - p.values * y
        return Smooth(slope, q.slopes - p.slopes * y - p.values * slope)

    @property
    def is_shown(self) -> bool:
        """Whether the theorem applies from some level on."""
        return self._pieces is not None

    @property
    def notes(self) -> tuple[str, ...]:
        note = "p and q are not shown to have bounded slopes, so the bound of order h² is not used"
        return (note,) * (self.unit.size == 1 and not self.is_shown)

    def bounds(self, n: int) -> Bounds | None:
        """None unless the data are shown to be smooth, and h·|p| ≤ 1."""
        if self._pieces is None:
            return None
        check_budget()
        level = min(n, self.level)
        count = 2 ** (self.level - level)
        starts = range(0, len(self._pieces), count)
        pieces = [_Piece.merged(self._pieces[j : j + count]) for j in starts]
        home = self.unit.home(level)
        with working_precision(_BITS):
            h, length = arb(2) ** -n, arb(2) ** -level
            size = [max(-piece.low, piece.high) for piece in pieces]
            if not h * max(size) <= 1:
                return None
            slope_p = [piece.slope_p for piece in pieces]
            slope_y = [piece.slope_y for piece in pieces]
            bend_y = [piece.bend_y for piece in pieces]
            rate, place = self._rates(pieces, home), self._place(n)
            constants = second_order.piece_constants(
                rate, size, slope_p, slope_y, bend_y, home, place, length, h, arb.exp
            )
            on_z = [second_order.second_order_bound(constant, h) for constant in constants]
            total = [
                second_order.second_order_total(constant, slope, h)
                for constant, slope in zip(constants, slope_y, strict=True)
            ]
            if not all(ball.is_finite() for ball in total):
                return None
            return Bounds(
                *(Best.above(max(map(arb.upper, balls)), SECOND_ORDER) for balls in (on_z, total))
            )

    def _rates(self, pieces: list[_Piece], home: int) -> list[arb]:
        """How fast an error can grow away from ξ: −p to the right, and p to the left."""
        rates = [piece.high if j < home else -piece.low for j, piece in enumerate(pieces)]
        xi, sides = self.unit.xi.node.number, [arb(0)]
        if xi != fmpq(home, len(pieces)):
            sides.append(pieces[home].high)
        if xi != 1:
            sides.append(-pieces[home].low)
        rates[home] = max(sides)
        return rates

    def _place(self, n: int) -> arb:
        """θ·(1 − θ), or its largest value if ξ is irrational."""
        if (xi := self.unit.xi.node.number) is None:
            return arb(0.25)
        theta = fmpq(int(xi.p) * pow(2, n, int(xi.q)) % int(xi.q), xi.q)
        return arb(theta * (1 - theta)).upper()
