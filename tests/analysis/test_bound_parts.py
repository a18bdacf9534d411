"""The parts of the bounds, where the slack of a whole bound would hide a mistake."""

import inspect
from types import SimpleNamespace

import mpmath
import pytest
from flint import arb, fmpq
from mpmath import cos, exp, sin

import walshexact as wx
from enclosing import between, ends, precisions, real  # noqa: F401
from walshexact.analysis import best, guarantee, moduli
from walshexact.analysis.bound import verdict_of
from walshexact.analysis.stretches import Stretch, flat
from walshexact.analysis.terms import Analysis
from walshexact.analysis.truth import TrueSolution
from walshexact.formulas import second_order
from walshexact.solvers.solution import ESTIMATE_NOTE

ZERO, HALF, ONE = fmpq(0), fmpq(1, 2), fmpq(1)


def analysis_of(*data):
    return Analysis(TrueSolution(wx.Problem(*data)))


def is_above(bound, value):
    return ends(bound)[1] >= real(value) - 1e-17


# p, q, ξ and η as text, then p and y for mpmath.
SOLVED = [
    (("1", "0", "0", "-1"), lambda x: 1, lambda x: -exp(-x)),
    (("-1", "exp(2x)", "1", "exp(2)"), lambda x: -1, lambda x: exp(2 * x)),
    (("2x - 3", "0", "1/5", "exp(14/25)"), lambda x: 2 * x - 3, lambda x: exp(3 * x - x * x)),
    (("3 - 2x", "0", "1/2", "exp(-5/4)"), lambda x: 3 - 2 * x, lambda x: exp(x * x - 3 * x)),
    (
        ("cos(4x)", "0", "1/pi", "exp(-sin(4/pi)/4)"),
        lambda x: cos(4 * x),
        lambda x: exp(-sin(4 * x) / 4),
    ),
    (("1 + x", "3x^2 + (1 + x)x^3", "2/7", "8/343"), lambda x: 1 + x, lambda x: x**3),
]


@pytest.mark.parametrize("n", [2, 6])
@pytest.mark.parametrize(("data", "p", "y"), SOLVED, ids=[data[0] for data, _, _ in SOLVED])
def test_the_second_order_theorem_is_given_what_it_assumes(data, p, y, n, monkeypatch):
    calls, formula = [], second_order.piece_constants

    def recorded(*arguments):
        calls.append(SimpleNamespace(**inspect.signature(formula).bind(*arguments).arguments))
        return formula(*arguments)

    monkeypatch.setattr(second_order, "piece_constants", recorded)
    smooth = best.SecondOrder(analysis_of(*data))
    smooth.level = 4
    assert smooth.bounds(n) is not None
    (given,) = calls
    count, xi = len(given.rate), 1 / mpmath.pi if "pi" in data[2] else real(fmpq(data[2]))
    assert given.length * count == 1 and given.h * 2**n == 1 and count <= 2**n
    assert given.home <= xi * count <= given.home + 1 and given.rate[given.home] >= 0
    theta = mpmath.frac(xi * 2**n)
    assert real(given.place) >= theta * (1 - theta)
    for j in range(count):
        for x in (mpmath.mpf(2 * j + k) / (2 * count) for k in range(3)):
            assert x == xi or is_above(given.rate[j], p(x) if x < xi else -p(x))
            assert is_above(given.size[j], abs(p(x)))
            assert is_above(given.slope_p[j], abs(mpmath.diff(p, x)))
            assert is_above(given.slope_y[j], abs(mpmath.diff(y, x)))
            assert is_above(given.bend_y[j], abs(mpmath.diff(y, x, 2)))


@pytest.mark.parametrize("p", ["5x", "-5x", "4 + 10^-40"])
def test_the_second_order_needs_a_small_step_on_every_piece(p):
    smooth = best.SecondOrder(analysis_of(p, 1, 0, 1))
    assert smooth.bounds(2) is None and smooth.bounds(3) is not None
    assert smooth.notes == ()


def test_the_second_order_passes_over_no_piece_without_a_bound(monkeypatch):
    analysis = analysis_of(1, "exp(x)", 0, 1)
    monkeypatch.setattr(second_order, "piece_constants", lambda *_: [arb(1), arb.nan()])
    assert best.SecondOrder(analysis).bounds(1) is None
    analysis.y = [[flat(ZERO, HALF, ONE, arb(0)), flat(HALF, ONE, ONE, arb.pos_inf())]]
    assert not best.SecondOrder(analysis).is_shown


def test_a_system_has_no_second_order_and_no_note_on_it():
    analysis = analysis_of([[0, -1], [1, 0]], [0, 0], 0, [1, 0])
    smooth = best.SecondOrder(analysis)
    assert (smooth.bounds(5), smooth.notes) == (None, ())
    assert best.by_four_thirds(analysis, analysis.terms(3).high).on_z.theorem == best.FOR_SYSTEMS


def test_a_best_bound_is_the_upper_end_of_its_ball():
    assert best.Best.above(between(1, 2), "").value >= 2
    assert isinstance(best.Best.above(arb(0), "").value, fmpq)


@pytest.mark.parametrize("p", ["2", "3", "2 + sin(8pi x)"])
def test_the_constant_four_thirds_needs_3_8(p):
    assert wx.error_bound(wx.Problem(p, "sqrt(x)", 0, 1), 2).best_bound is None


def test_each_comparison_must_hold():
    assert verdict_of([(ONE, ONE, ONE), (ONE, HALF, ONE)]) == "undecided"


def test_an_error_that_may_equal_its_bound_does_not_fail():
    result = wx.error_bound(wx.Problem(0, 0, 0, "pi"), 1)
    assert result.best_bound == 0 and result.verdict == "undecided"
    assert "overlap" in " ".join(result.notes)


def test_the_notes_of_a_verdict():
    def notes(p, n):
        return " ".join(wx.error_bound(wx.Problem(p, 1, 0, 1), n).notes)

    assert "best bounds hold" in notes(3, 2) and "best bounds hold" not in notes(5, 2)
    assert "overlap" not in notes(1, 2) and ESTIMATE_NOTE in notes(mpmath.cos, 2)


@pytest.mark.parametrize(
    ("p", "reason"),
    [("1/(x - 1/2)", "diverge|integra"), ("step(x - 1/2)", "jumps"), (mpmath.cos, "callable")],
)
def test_nothing_is_guaranteed_outside_the_theorem(p, reason):
    with pytest.raises(wx.InputError, match=reason):
        wx.guaranteed_level(wx.Problem(p, 1, 0, 1), 1)


def slope_terms(f, n):
    """The terms for q = y = the outline f, and p = f."""
    one = SimpleNamespace(node=0)
    analysis = SimpleNamespace(
        y=[[flat(ZERO, ONE, ZERO, arb(0))], f],
        unit=SimpleNamespace(coefficients=[one], q=[one]),
        outline=lambda _: f,
        over_p=lambda measure: measure(one),
        sup_y=ONE,
    )
    return guarantee._SlopeBounds(analysis).terms(n)


@pytest.mark.parametrize("n", [3, 30])
def test_the_slope_bounds_of_a_line(n):
    h = fmpq(1, 2**n)
    terms = slope_terms([Stretch(ZERO, ONE, lambda x: 1 - x, lambda _: -ONE, None, 0, ZERO)], n)
    truths = (terms.omega1_q, h / 2), (terms.omega_y, h), (terms.max_hp, h - h * h / 2)
    assert all(real(true) <= ends(bound)[1] < 2.1 * real(true) for bound, true in truths)


def test_the_slope_of_a_block_is_its_steepest():
    """(1 − x)² falls by 2h − h² on the first cell."""
    curves = (lambda x: (1 - x) * (1 - x)), (lambda x: 2 * x - 2)
    h = fmpq(1, 2**30)
    assert slope_terms([Stretch(ZERO, ONE, *curves, None, 0, ZERO)], 30).omega_y >= 2 * h - h * h


@pytest.mark.parametrize("levels", [(ONE, ZERO), (-ONE, ONE)])
@pytest.mark.parametrize("place", [fmpq(1, 8), fmpq(3, 8), fmpq(7, 8)])
def test_the_slope_bounds_of_a_jump(levels, place):
    """In the middle of its cell, a shift by h/2 moves each point across it."""
    f = [flat(ZERO, place, levels[0], arb(0)), flat(place, ONE, levels[1], arb(0))]
    assert slope_terms(f, 2).omega1_q == abs(levels[1] - levels[0]) / 4


@pytest.mark.parametrize("n", [0, 12])
def test_the_slope_bounds_count_what_an_outline_leaves_open(n):
    """All that is known is 0 ≤ f ≤ 2, so f can be 2, or 1 plus the Rademacher function rₙ."""
    terms = slope_terms([flat(ZERO, ONE, ONE, arb(1))], n)
    assert terms.omega1_q >= 2 and terms.omega_y >= 2 and terms.max_hp >= fmpq(2, 2**n)


def test_the_mass_on_a_cell_counts_what_an_outline_leaves_open():
    edge = fmpq(1, 1024)
    f = [flat(ZERO, edge, ONE, arb(1)), flat(edge, ONE, ZERO, arb(0))]
    assert slope_terms(f, 0).max_hp >= 2 * edge


def test_an_unknown_slope_may_put_all_of_its_rise_in_one_cell():
    halves = (ZERO, HALF, ONE), (HALF, ONE, arb.nan())
    f = [Stretch(lo, hi, lambda x: x, lambda _, s=s: s, None, 0, ZERO) for lo, hi, s in halves]
    assert slope_terms(f, 30).omega_y >= HALF


def test_the_slope_bounds_of_a_system_are_those_of_its_steepest_row():
    analysis = analysis_of([[0, 0], [0, 0]], [0, "2x"], 0, [0, 0])
    terms = guarantee._SlopeBounds(analysis).terms(4)
    assert terms.omega1_q >= fmpq(1, 16) and terms.omega_y >= 1 - fmpq(15, 16) ** 2


def test_the_budget_is_checked_for_each_cell_and_block(monkeypatch):
    """With a number of a million digits, one value of y takes a tenth of a second."""
    events = []
    for module in (moduli, guarantee):
        monkeypatch.setattr(module, "check_budget", lambda: events.append("|"))
    f = [Stretch(ZERO, ONE, lambda x: events.append("y") or x, lambda _: ONE, None, 0, ZERO)]
    moduli.ranges(f, moduli.edges(4)), list(guarantee._blocks(f))
    assert max(map(len, "".join(events).split("|"))) == 2


def test_the_slope_bounds_round_upwards():
    wide, steep = between(1, 2), arb.pos_inf()
    assert guarantee._most_on_a_cell([guarantee._Share(wide, arb(9))], arb(1)) >= 2
    assert guarantee._most_on_a_cell([guarantee._Share(steep, wide)], arb(1)) >= 2
    for slope, variation in ((wide, arb(9)), (steep, wide)):
        block = guarantee._Block(ZERO, ONE, slope, variation, wide, wide)
        assert guarantee._integral_modulus([], [block], arb(1)) >= 2


@pytest.mark.parametrize("reach", [0, 9])
def test_a_level_is_certain_to_reach_its_tolerance(reach):
    analysis, least = analysis_of(0, "2x", 0, 0), fmpq(1, 100)
    tolerance = between(least, 1)
    levels = guarantee._Levels(analysis, tolerance)
    assert levels.first(lambda terms: terms.omega_y, reach).terms.omega_y <= least
    promise = guarantee._second_order_level(best.SecondOrder(analysis), tolerance)
    assert promise.total.value <= least
    with pytest.raises(wx.UndecidedError, match="no level"):
        levels.first(lambda _: HALF, reach)


def test_no_level_is_an_error_if_no_theorem_gives_one():
    with pytest.raises(wx.LimitError):
        wx.guaranteed_level(wx.Problem("1e9", "sqrt(x)", 0, 0), 1)


@pytest.mark.parametrize(
    ("q", "theorem"), [("x", best.SECOND_ORDER), ("sqrt(x + 10^-9)", best.FOUR_THIRDS)]
)
def test_the_best_level_is_the_first_of_any_theorem(q, theorem):
    problem = wx.Problem(0, q, 0, 1)
    found = wx.guaranteed_level(problem, "1/20")
    at, below = (wx.error_bound(problem, found.best_n - k).best_total_bound for k in (0, 1))
    assert float(at) <= 1 / 20 < float(below) and found.best_total_bound_theorem == theorem
