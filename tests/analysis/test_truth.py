"""Where the true solution exists, its values and means, and the hypotheses of Theorem 5.2."""

import mpmath
import pytest
from flint import arb, fmpq, fmpq_poly
from mpmath import cos, exp, log, mpf, sin, sqrt

from enclosing import holds, pins, precisions, widest_bracket  # noqa: F401
from walshexact import LimitError, Problem, UndecidedError
from walshexact.analysis import hypotheses
from walshexact.analysis.truth import TrueSolution
from walshexact.arithmetic.precision import ImpreciseError
from walshexact.arithmetic.rational_function import RationalFunction
from walshexact.expressions import tree
from walshexact.expressions.interval import UNIT
from walshexact.expressions.parser import parse
from walshexact.expressions.piecewise import rational_pieces
from walshexact.expressions.values import value_at
from walshexact.models import survey, transients
from walshexact.problem import means

ZERO, HALF, ONE = fmpq(0), fmpq(1, 2), fmpq(1)


def truth(*data, **named):
    return TrueSolution(Problem(*data, **named))


def assert_values(found, *expected):
    assert len(found) == len(expected)
    for value, true in zip(found, expected, strict=True):
        assert value is None if true is None else pins(value, true, 25)


def test_values_end_at_barriers():
    y = truth(0, "1/(4x - 1) + 1/(4x - 3)", "1/2", 2)
    points = [fmpq(k, 8) for k in (1, 2, 3, 4, 6, 7)]
    assert_values(y.values(points), None, None, 2 + log(0.75) / 4, 2, None, None)
    assert_values(y.values(points[:1]), None)
    assert (y.values([HALF]), y.values([])) == ([2], [])
    assert y.notes == tuple(f"y ends where the integral of q diverges at x = {k}/4" for k in (1, 3))
    assert y.cells(3) == range(3, 5)


def test_a_stiff_tail_has_its_digits_at_the_working_precision():
    (value,) = truth("1e9", "exp(-10^4 x)", 0, 0).values([HALF])
    assert pins(value * arb(5000).exp(), 1 / mpf(10**9 - 10**4), 25)


@pytest.mark.parametrize(("rate", "run_ups"), [(100, 1), (10**4, 20), (9 * 10**8, 1)])
def test_many_points_get_run_ups_only_where_that_pays(monkeypatch, rate, run_ups):
    """A shallow tail needs few more bits, and one run-up that fails calls for more anyway."""
    calls, run_up = [], transients.after_run_up
    monkeypatch.setattr(
        "walshexact.analysis.truth.after_run_up", lambda *a: calls.append(a[2]) or run_up(*a)
    )
    truth("1e9", f"exp(-{rate}x)", 0, 0).values([fmpq(k, 40) for k in range(21, 41)])
    assert len(calls) == run_ups and calls[0] == 1


def test_a_tail_is_given_as_tiny_if_the_budget_ends_in_a_run_up(monkeypatch):
    def exhausted(*_):
        raise UndecidedError("the budget has ended")

    monkeypatch.setattr("walshexact.analysis.truth.after_run_up", exhausted)
    (value,) = truth("1e9", "exp(-10^4 x)", 0, 0).values([HALF])
    assert holds(value, 0, exp(-5000) / (10**9 - 10**4)) and value.rad() < 1e-15


def test_a_wide_value_of_a_system_is_not_taken_for_a_stiff_tail():
    u, v, *_ = truth(0, [0, "cos(2 pi x)"], 0, [5, 0]).values([HALF, ONE])
    assert u == 5 and v.contains(0)


def test_a_start_on_a_barrier_has_its_value():
    assert_values(truth("1/x", 0, 0, 3).values([ZERO, HALF]), 3, None)


def test_a_barrier_may_not_be_the_first(monkeypatch):
    y = truth(0, "1/(1 - x) + 0exp(x)", 0, 1)
    assert "at the latest" not in y.notes[0]
    monkeypatch.setattr(y.survey, "_open", [survey._Region(fmpq(1, 4), HALF)])
    assert "at the latest" in y.notes[0]


@pytest.mark.parametrize("xi", ["1/2", "1/pi"])
def test_later_points_extend_the_trajectory(xi):
    y = truth(0, "sign(x - 1/4) + sign(x - 3/4)", xi, 1)
    for k in (8, 9, 11, 15, 16, 5, 1, 0):
        x = mpf(k) / 16
        assert_values(y.values([fmpq(k, 16)]), 1 + abs(x - 0.25) + abs(x - 0.75) - 0.5)


@pytest.mark.parametrize("far", [ZERO, ONE])
def test_a_trajectory_is_kept_only_if_it_holds_both_ends(far):
    y = truth(0, "sign(x - 1/8) + sign(x - 7/8)", "1/2", 1)
    y.values([fmpq(7, 16), fmpq(9, 16)])
    assert_values(y.values([fmpq(9, 16), far]), 1, 1.25)


def test_the_trajectory_stops_short_of_a_barrier():
    y = truth(0, "1/(pi x - 1) + 1/(pi x - 2)", "1/2", 1)
    for x in (fmpq(63, 100), fmpq(32, 100)):
        pi, t = mpmath.pi, mpf(int(x.p)) / int(x.q)
        rise = log((pi * t - 1) * (pi * t - 2) / ((pi / 2 - 1) * (pi / 2 - 2))) / pi
        assert_values(y.values([x]), 1 + rise)


def test_only_a_checked_closed_form_is_used():
    problem, line = Problem(1, "x + 1", 0, 0), RationalFunction(fmpq_poly([0, 1]))
    assert TrueSolution(problem, line + line).closed_form == line
    assert truth(1, "x + 1", 0, 1).closed_form is None
    assert TrueSolution(problem).cell_means(1, exact=True) == [fmpq(1, 4), fmpq(3, 4)]
    assert_values(truth(1, 0, 0, 1).cell_means(0, exact=True), 1 - exp(-1))


def test_the_means_of_a_system_are_interleaved():
    y = truth([[0, -1], [1, 0]], 0, 0, [0, 1])
    expected = 1 - cos(0.5), sin(0.5), cos(0.5) - cos(1), sin(1) - sin(0.5)
    assert_values(y.cell_means(1), *(2 * value for value in expected))
    assert_values(y.values([ZERO, ONE]), 0, 1, sin(1), cos(1))
    with pytest.raises(UndecidedError, match="for a system"):
        truth([[0, -1], [1, "1/x"]], 0, 1, [0, 1]).cell_means(1)


@pytest.mark.parametrize(
    ("problem", "n", "expected"),
    [
        (("1/(2x)", 0, 1, 1), 1, lambda: [2 * sqrt(2), 4 - 2 * sqrt(2)]),
        (("1/(1 - x)", 0, 0, 1), 1, lambda: [0.75, 0.25]),
        (("1/x", 0, 1, 1), 1, lambda: [None, 2 * log(2)]),
        ((0, "1/x^2", 1, -1), 1, lambda: [None, -2 * log(2)]),
        ((0, "exp(1/x)", 1, 1), 0, lambda: [None]),
        (("1/x", 2, 1, 1), 1, lambda: [0.25, 0.75]),
        (("1/(1/3 - x)", 0, 0, 1), 2, lambda: [0.625, None, None, None]),
        (("1/(1/pi - x)", 0, 0, 1), 1, lambda: [None, None]),
        (("step(x - 1/2)/(x - 1/2)", 0, 0, 1), 1, lambda: [1, None]),
        (("-1/(2x - 1)", 0, 1, 1), 1, lambda: [None, mpf(2) / 3]),
        (("1/(2x) + 1/(x - 1)", 0, "1/2", 1), 0, lambda: [None]),
    ],
)
def test_means_beside_barriers(problem, n, expected):
    assert_values(truth(*problem).cell_means(n), *expected())


def test_a_mean_that_hangs_on_an_exact_zero_is_undecided():
    y = truth("1/x", "2pi", 1, "pi")
    with pytest.raises(ImpreciseError):
        y.cell_means(0)


@pytest.mark.parametrize(
    ("q", "divergence", "discontinuity"),
    [
        ("abs(x - 1/2) + sqrt(x)", None, None),
        ("log(1 - x)", None, None),
        ("log(x)", None, "q is unbounded at x = 0"),
        ("1/(1 - x)", "the integral of q diverges at x = 1", None),
        ("sign(x - 1/2)", None, "q jumps at x = 1/2"),
        ("e + exp(-200)sign(x - 1/2)", None, "q jumps at x = 1/2"),
        ("e + abs(x - 1/2) + x", None, None),
        ("sqrt(x) + sqrt(1 - x) + x", None, None),
        ("e + log(1 + exp(-10^6))sign(x - 1/2)", None, None),
        ("sin(1/(x - 1/2))", None, None),
        ("sin(1/(x - 1/2)) + 3sign(x - 1/2)", None, "q jumps at x = 1/2"),
    ],
)
def test_only_what_is_certain_is_held_against_a_problem(q, divergence, discontinuity):
    y = truth(0, q, "1/4", 1)
    assert (hypotheses.divergence(y), hypotheses.discontinuity(y)) == (divergence, discontinuity)


def test_norms():
    p = [list(map(parse, row)) for row in (["x", "x", "0"], ["-3", "exp(x)", "1 - 4x"])]
    assert pins(value_at(hypotheses.norm(p), HALF), 4 + exp(0.5))
    assert value_at(hypotheses.norm([p[0], p[0]]), -HALF) == 1
    assert pins(hypotheses.norm_of_integral(p, UNIT)(HALF, ONE), 2.5 + exp(1) - exp(0.5))
    assert hypotheses.integrator(parse("abs(x - 1/2)"), UNIT)(fmpq(1, 4), ONE) == fmpq(5, 32)


@pytest.mark.parametrize(
    ("mean", "size", "levels"),
    [(fmpq(1, 4), fmpq(1, 4), [0]), (fmpq(2), fmpq(2), [3]), (fmpq(3), fmpq(9), [3]),
     (ZERO, fmpq(9), [0]), (arb(2, 0.1), arb(2, 0.1), [2, 3]), (arb(2, 1.25), fmpq(9), [1, 2, 3])],
)  # fmt: skip
def test_the_first_safe_level(mean, size, levels):
    integrals = (lambda a, b: mean * (b - a), lambda a, b: size * (b - a))
    for values in (arb.nan(), size):
        assert list(hypotheses.first_safe_level(*integrals, lambda a, b, v=values: v)) == levels


@pytest.mark.parametrize("cell", range(8))
def test_the_search_for_a_safe_level_visits_every_cell(cell):
    def spike(a, b):
        return 6 * max(min(b, fmpq(cell + 1, 8)) - max(a, fmpq(cell, 8)), 0)

    assert hypotheses.first_safe_level(spike, spike, lambda a, b: fmpq(6)) == range(4, 5)


@pytest.mark.parametrize(
    ("text", "level"),
    [("10^9", 31), ("2^30", 32), ("2^30 x", 31), ("10^9 sin(20x)", 31), ("2^20/sqrt(x)", 45),
     ("7 step(1/2 - x) + 9 step(x - 15/16)", 5), ("9 step(1/16 - x) + 7 step(x - 1/2)", 5)],
)  # fmt: skip
def test_the_safe_level_of_a_huge_p_takes_few_cells(text, level):
    p, visited = parse(text), []
    size = hypotheses.norm([[p]])

    def values(a, b):
        visited.append(a)
        return hypotheses.values_between(size)(a, b)

    integrals = hypotheses.norm_of_integral([[p]], UNIT), hypotheses.integrator(size, UNIT)
    assert hypotheses.first_safe_level(*integrals, values) == range(level, level + 1)
    assert len(visited) < 500


def test_a_sample_of_a_callable_bounds_nothing():
    assert not hypotheses.values_between(tree.sampled(lambda x: x) + 1)(ZERO, ONE).is_finite()


def test_exact_means():
    primitives = means.rational_primitives(rational_pieces(parse("3step(x - 1/3) + 2x")))
    assert means.exact_means(primitives, 2, {3}) == [fmpq(1, 4), fmpq(11, 4), fmpq(17, 4), None]
    assert means.exact_integral(primitives, HALF, ONE) == fmpq(9, 4)
    assert means.exact_integral(primitives, ZERO, fmpq(1, 4)) == fmpq(1, 16)
    assert means.rational_primitives(rational_pieces(parse("1/(1 + x)"))) is None


def test_the_means_of_polynomials():
    found = means.polynomial_means(fmpq_poly([0, 0, 3]), 9, exact=True)
    assert found == [fmpq((k + 1) ** 3 - k**3, 512**2) for k in range(512)]
    assert isinstance(found[0], fmpq)
    assert means.polynomial_means(fmpq_poly([5]), 1, exact=True) == [5, 5]
    assert holds(means.polynomial_means(fmpq_poly([0, 0, 1]), 0, exact=False)[0], fmpq(1, 3))
    with pytest.raises(LimitError):
        means.polynomial_means(fmpq_poly([0, 1]) ** 1000, 20, exact=True)


@pytest.mark.parametrize(
    ("point", "cells"),
    [
        ("1/2", [1, 2]),
        ("1/2 + exp(-200)", [2]),
        ("1/2 - exp(-200)", [1]),
        ("0.3", [1]),
        ("0.7", [2]),
    ],
)
def test_cells_on_which_an_integral_diverges(monkeypatch, point, cells):
    monkeypatch.setattr(means, "bracket", widest_bracket)
    assert sorted(means.divergent_cells("q", parse(f"1/(x - ({point}))"), 2)) == cells


def test_enclosed_means():
    node = parse("1/(x - 3/8)")
    expected = [4 * log(mpf(1) / 3), None, 4 * log(3), 4 * log(mpf(5) / 3)]
    assert_values(means.enclosed_means("q", node, 2), *expected)
    assert means.enclosed_means("q", parse("1/(x - 7/8)"), 2)[3:] == [None]
    assert_values([means.enclosed_mean("q", node, 2, cell) for cell in (1, 2)], *expected[1:3])
