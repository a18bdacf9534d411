"""Outlines against the functions that they stand for, and what is read off them."""

from itertools import pairwise

import mpmath
import pytest
from flint import arb, arb_poly, fmpq, fmpq_poly
from mpmath import exp, log, mpf, pi, sin, sqrt

from enclosing import ends, holds, pins, precisions, real, spans, value_ends, widest_bracket  # noqa: F401
from walshexact import Problem
from walshexact.analysis import moduli, outline, side_stretches, stretches
from walshexact.analysis.side_stretches import SideOutline
from walshexact.analysis.stretches import Stretch, flat
from walshexact.analysis.truth import TrueSolution
from walshexact.arithmetic.precision import ImpreciseError, working_precision
from walshexact.arithmetic.rational_function import RationalFunction
from walshexact.expressions.interval import UNIT
from walshexact.expressions.parser import parse
from walshexact.models.germ_terms import Term
from walshexact.models.point_chart import PointChart

ZERO, HALF, ONE = fmpq(0), fmpq(1, 2), fmpq(1)


def top(value):
    return ends(arb(value))[1] if arb(value).is_finite() else mpmath.inf


def assert_outlines(found, *functions, lo=None, hi=None):
    """Each stretch is monotone, has its slope and primitive, and is near each of the functions."""
    assert all(left.hi == right.lo for left, right in pairwise(found))
    assert (lo is None or found[0].lo <= lo) and (hi is None or found[-1].hi >= hi)
    for s in found:
        assert s.lo < s.hi
        points = [s.lo + (s.hi - s.lo) * fmpq(k, 64) for k in (1, 16, 32, 48, 63)]
        values = [arb(s.value(x)) for x in points]
        assert all(value.is_finite() for value in values)
        steps = [b - a for a, b in pairwise(values)]
        assert not (any(step > 0 for step in steps) and any(step < 0 for step in steps))
        for f in functions:
            for x, value in zip(points, values, strict=True):
                low, high = ends(value)
                assert spans((low - top(s.slack), high + top(s.slack)), f(real(x)))
        x, step = points[2], (s.hi - s.lo) / 2**12
        for curve, slope in ((s.value, s.slope), (s.primitive, s.value)):
            if curve is not None:
                quotient = arb(curve(x + step) - curve(x - step)) / (2 * step)
                assert not abs(quotient - slope(x)) > abs(arb(slope(x))) / 1000 + 1e-6


def test_a_rational_function_between_its_turns():
    f = RationalFunction(fmpq_poly([0, 1, 0, -1]))
    rising, turn, falling = found = list(stretches.of_ratio(f, ZERO, ONE, f.antiderivative()))
    assert (rising.lo, rising.hi, turn.hi, falling.hi) == (0, turn.lo, falling.lo, 1)
    assert real(turn.lo) < 1 / sqrt(3) < real(turn.hi)
    assert_outlines(found, lambda x: x - x**3)
    square = RationalFunction(fmpq_poly([0, 1, -1]))
    assert [s.hi for s in stretches.of_ratio(square, ZERO, ONE, None)] == [HALF, 1]


def test_a_turn_that_is_known_roughly(monkeypatch):
    monkeypatch.setattr(stretches, "real_roots", lambda *_: [arb(0.5, 0.25)])
    line = RationalFunction(fmpq_poly([0, 1]))
    found = list(stretches.of_ratio(line, ZERO, ONE, None))
    assert_outlines(found, lambda x: x, lo=0, hi=1)
    assert top(found[1].mass) >= 1 / 16
    with pytest.raises(ImpreciseError):
        list(stretches.of_ratio(line, HALF, ONE, None))


@pytest.mark.parametrize("radius", [0, 1 / 16])
@pytest.mark.parametrize("scale", [HALF, -HALF])
def test_a_series_between_its_turns(radius, scale):
    model = arb_poly([arb(1, radius), -1, 0.25, 1])
    with working_precision(44):
        found = stretches.of_series(model, fmpq(3, 2), scale, ONE, fmpq(2))
    edges = [lambda x, k=k: value_ends(model, (x - 1.5) / real(scale))[k] for k in (0, 1)]
    assert_outlines(found, *edges, lo=1, hi=2)
    assert len(found) < 40
    assert all(spans((0, top(s.mass)), radius * real(s.hi - s.lo)) for s in found)
    with pytest.raises(ImpreciseError):
        stretches.of_series(arb_poly([0, arb.nan()]), HALF, scale, ZERO, ONE)


def side(point, direction, *terms):
    chart = PointChart(point, direction, fmpq(1, 4))
    parts = [Term(fmpq(a), fmpq(b), arb_poly(list(c))) for a, b, *c in terms]
    return SideOutline(chart, chart.constant(ZERO).sibling(parts, ZERO)), parts


GERMS = {
    "a root": [(0, 0, arb(1, 1 / 64)), ("1/2", 0, 1, -1)],
    "an exact root": [(0, 0, 1), ("1/2", 0, 1, -1)],
    "a logarithm": [(1, 2, 1), (0, 0, arb(0, 2.0**-10))],
    "a doubtful lead": [("1/2", 0, arb(1 / 256, 1 / 64)), (1, 0, -1)],
    "a turn within the doubt": [(0, 0, arb(0, 1)), ("1/2", 0, 1, -1)],
    "only doubt": [("1/2", 0, arb(0, 1))],
    "a pole": [("-1/2", 0, arb(1, 1 / 64), 3)],
    "a pole with a bounded doubt": [("-1/2", 0, 1), (0, 0, arb(0, 1 / 64))],
}


@pytest.mark.parametrize("name", GERMS)
@pytest.mark.parametrize(
    ("point", "direction"), [("1/2", 1), ("1/2", -1), ("1/pi", 1), ("1/pi", -1)]
)
def test_the_stretches_of_a_germ(name, point, direction):
    place, centre = (HALF, mpf(0.5)) if point == "1/2" else (parse(point), 1 / pi)
    found, terms = side(place, direction, *GERMS[name])

    def edge(k):
        def function(x):
            t = max((x - centre) * direction, mpf(2) ** -400)
            weights = ((4 * t) ** real(a) * (-log(t)) ** real(b) for a, b, _ in terms)
            return sum(
                w * value_ends(p, 4 * t)[k] for w, (_, _, p) in zip(weights, terms, strict=True)
            )

        return function

    with mpmath.workprec(250):
        assert_outlines(found.stretches, edge(0), edge(1))
        inner, outer = (found.stretches[0].lo, found.stretches[-1].hi)[::direction]
        assert outer == found.edge
        assert (real(inner) - centre) * direction <= 0
        for s in found.stretches:
            parts = s.octaves_or_itself()
            assert (parts[0].lo, parts[-1].hi) == (s.lo, s.hi)
            assert_outlines(parts[::direction][-2:][::direction], edge(0), edge(1))
            for part in (s, parts[0], parts[-1]):
                assert_mass(part, edge(1))


def assert_mass(stretch, function):
    """Against a lower sum of ∫|f − g|, for a difference that is monotone on each eighth."""
    points = [stretch.lo + (stretch.hi - stretch.lo) * fmpq(k, 8) for k in range(1, 8)]
    values = [(arb(stretch.value(x)), function(real(x))) for x in points]
    gaps = [max(abs(real(g) - f) - real(g.rad()), 0) for g, f in values]
    assert top(stretch.mass) >= sum(map(min, pairwise(gaps))) * real(stretch.hi - stretch.lo) / 8


@pytest.mark.parametrize("sign", [1, -1])
def test_the_mass_of_a_flat_stretch_at_a_pole(sign):
    # The level is 1, and f may be u⁹ − u^(−1/2).
    stretch = side(ZERO, 1, ("-1/2", 0, arb(0, 1)), (9, 0, sign))[0]._flat(0)
    assert stretch.value(ZERO) == sign
    assert top(stretch.mass) >= 2.9 / 4
    assert top(stretch.slack) == mpmath.inf


def test_a_flat_stretch_reaches_only_just_across_its_point(monkeypatch):
    monkeypatch.setattr(side_stretches, "bracket", widest_bracket)
    inner = side(parse("1/pi"), 1, ("1/2", 0, 1))[0].stretches[0]
    assert 0 < 1 / pi - real(inner.lo) < real(inner.hi - inner.lo) / 1000


def test_a_germ_at_a_ball():
    (stretch,) = side(HALF, -1, ("1/2", 0, 1))[0].stretches
    assert pins(stretch.value(arb(7) / 16), 0.5)


@pytest.mark.parametrize(
    ("text", "function"),
    [
        ("abs(x - 1/2) - x^2", lambda x: abs(x - 0.5) - x * x),
        ("abs(x - 1/2) + exp(x)", lambda x: abs(x - 0.5) + exp(x)),
        ("sqrt(x) - 3x", lambda x: sqrt(x) - 3 * x),
        ("sqrt(1 - x) + 3x", lambda x: sqrt(1 - x) + 3 * x),
        ("sign(x - 1/pi)", lambda x: mpmath.sign(x - 1 / pi)),
        ("log(x)", log),
        ("1/(1 + x)", lambda x: 1 / (1 + x)),
    ],
)
def test_the_outline_of_a_coefficient(text, function):
    with working_precision(40):
        found = outline.coefficient_outline(Problem(q=text, eta=0).unit.q[0], UNIT)
        assert_outlines(found, function, lo=0, hi=1)
    assert all(s.primitive for s in found)
    assert top(sum(s.mass for s in found)) < 1e-3


@pytest.mark.parametrize(
    ("problem", "truths"),
    [
        (Problem(q="1 - 2x", eta=0), [lambda x: x - x * x]),
        (Problem(q="1/(2sqrt(x)) - 3", eta=0), [lambda x: sqrt(x) - 3 * x]),
        (Problem([[0, -1], [1, 0]], 0, 0, [0, 1]), [sin, mpmath.cos]),
    ],
)
def test_the_outline_of_a_solution(problem, truths):
    with working_precision(48):
        found = outline.solution_outlines(TrueSolution(problem), ZERO, ONE)
        for stretches_of_one, truth in zip(found, truths, strict=True):
            assert_outlines(stretches_of_one, truth, lo=0, hi=1)


@pytest.mark.parametrize("level", [5, -3])
def test_flat_stretches_that_overlap_are_joined(level):
    left, right = flat(ZERO, HALF, ONE, arb(1)), flat(fmpq(1, 4), ONE, fmpq(level), arb(2))
    (joined,) = outline._joined([left, right])
    assert_outlines([joined], lambda x: level + 2, lambda x: level - 2, lo=0, hi=1)
    assert top(joined.mass) >= 5
    (joined,) = outline._joined([flat(ZERO, HALF, ONE, arb(9)), right])
    assert top(joined.slack) >= 9


def line(lo, hi, start, slope, slack=0, mass=ZERO):
    """start + slope·(x − lo)"""
    lo, hi = fmpq(lo), fmpq(hi)
    g = fmpq_poly([start - slope * lo, slope])
    return Stretch(lo, hi, g, g.derivative(), g.integral(), slack, mass)


def test_ranges():
    tent = [
        line(-1, 0, 50, 0),
        line(0, "3/8", 0, 8),
        line("3/8", "1/2", 3, -8),
        line("1/2", 2, 9, -8),
    ]
    assert moduli.ranges(tent, moduli.edges(2)) == [(0, 2), (2, 3), (7, 9), (5, 7)]
    assert moduli.ranges(tent, moduli.edges(2, range(1, 3))) == [(2, 3), (7, 9)]
    assert moduli.ranges(tent, moduli.edges(0)) == [(0, 9)]
    ((low, high),) = moduli.ranges([line(0, 1, 0, 8, arb(1))], moduli.edges(0))
    assert holds(low, -1, 1) and holds(high, 7, 9)
    assert [moduli.distance(fmpq(v), moduli.Range(ONE, fmpq(5))) for v in (2, 4)] == [3, 3]


def test_the_integral_modulus_of_a_line_is_met_from_both_sides():
    f = Problem(q="1 - 8x", eta=0).unit.q[0]
    assert moduli.integral_modulus_from_below(f, 1, 2) == 2
    assert moduli.integral_modulus_from_above([line(0, 1, 1, -8)], 1) == 2
    pieces = [line(0, "1/3", 1, -8, mass=HALF), line("1/3", 1, fmpq(-5, 3), -8, mass=ONE)]
    assert moduli.integral_modulus_from_above(pieces, 1) == 5


@pytest.mark.parametrize("jump", ["1/8", "3/8", "5/8", "7/8"])
@pytest.mark.parametrize("height", [4, -4])
def test_the_integral_modulus_of_a_jump(jump, height):
    pieces = [line(0, jump, 1, 0), line(jump, 1, 1 + height, 0)]
    assert moduli.integral_modulus_from_above(pieces, 1) == 1
    f = Problem(q=f"{height}step(x - {jump})", eta=0).unit.q[0]
    assert moduli.integral_modulus_from_below(f, 1, 2) == 1


def test_the_integral_modulus_where_a_function_is_unbounded():
    spike = [
        line(0, "5/8", 0, 0),
        line("5/8", "41/64", -64, 0, arb.pos_inf()),
        line("41/64", 1, 0, 0),
    ]
    assert moduli.integral_modulus_from_above(spike, 1) == 2
    plateau = [line(0, 1, 100, 8, arb.pos_inf())]
    assert moduli.integral_modulus_from_above(plateau, 0) == 4


@pytest.mark.parametrize(("start", "slope"), [(1, 2), (-1, -2), (-1, 4), (3, -4), (1, -4), (0, 2)])
@pytest.mark.parametrize("blur", [0, 8])
def test_the_integral_of_a_size(start, slope, blur):
    exact = line(2, 3, start, slope)
    stretch = Stretch(
        exact.lo, exact.hi, lambda x: exact.value(x) + arb(0, blur), None, exact.primitive, 0, 0
    )
    truth = abs(start + slope / 2) if start * (start + slope) >= 0 else 1.25
    found = top(moduli._integral_of_size(stretch, exact.lo, exact.hi))
    assert truth <= found and (blur or found <= 3)


def test_a_jump_at_an_irrational_point_has_a_sharp_modulus():
    found = outline.coefficient_outline(Problem(q="sign(x - 1/pi)", eta=0).unit.q[0], UNIT)
    truth = 4 * (1 / pi - mpf(5) / 16)
    assert truth <= top(moduli.integral_modulus_from_above(found, 4)) < truth + 1e-9
