"""The best bounds: never below the error, near it, and only where their theorem applies."""

import json
from itertools import pairwise

import pytest
from flint import arb, fmpq
from hypothesis import given, settings
from hypothesis import strategies as st

import walshexact as wx
from walshexact.analysis import best
from walshexact.analysis.smoothness import smooth_on
from walshexact.arithmetic.balls import lower_end
from walshexact.arithmetic.enclosure import inner
from walshexact.expressions.parser import parse
from walshexact.expressions.values import value_at

SYSTEM = wx.Problem([[0, -1], ["x", 1]], [1, "x"], "1/3", [1, 0])


def ratios(result):
    pairs = (result.best_bound, result.max_z), (result.best_total_bound, result.sup_error)
    return [inner(bound) / inner(error) for bound, error in pairs]


@pytest.mark.parametrize(
    "problem",
    [
        wx.Problem.example(1),
        wx.Problem("1 + 2*x", "exp(x)", "3/10", 1),
        wx.Problem("abs(sin(7*x))", "min(x^2, exp(-x))", "1/pi", 1),
        wx.Problem("piecewise((x, x < 1/3), (1/3, x >= 1/3))", 1, 0, 1),
        wx.Problem("1/(1 + 1000*(x - 1/2)^2)", 1, 0, 1),
        wx.Problem(20, "sin(x)", 0, 1),
        wx.Problem(-20, "sin(x)", 1, 1),
        wx.Problem("cos(x)", "x", 5, 1, interval=(2, 5)),
        wx.Problem("abs(x - 3)", 0, 4, 1, interval=(2, 5)),
        wx.Problem(1, "(x - 1)*step(x - 1)", 0, 1, interval=(0, "pi")),
        wx.Problem(1, "abs(frac(3x) - 1/2)", 0, 1),
        wx.Problem("floor(x) + step(x)", "frac(-x)", 0, 1),
    ],
    ids=repr,
)
def test_smooth_problems_get_bounds_near_their_errors(problem):
    result = wx.error_bound(problem, 8)
    on_z, total = ratios(result)
    assert 1 <= on_z < 10 and 1 <= total < 1.2
    assert result.best_bound_theorem == result.best_total_bound_theorem == best.SECOND_ORDER


polynomials = st.lists(st.integers(-4, 4), min_size=1, max_size=4).map(
    lambda cs: " + ".join(f"({c})*x^{k}" for k, c in enumerate(cs))
)


@settings(max_examples=30)
@given(polynomials, polynomials, st.integers(0, 12), st.integers(-4, 4), st.integers(4, 6))
def test_no_best_bound_is_below_its_error(p, q, twelfths, eta, n):
    result = wx.error_bound(wx.Problem(p, q, f"{twelfths}/12", eta), n)
    assert not inner(result.max_z) > inner(result.best_bound)
    assert not inner(result.sup_error) > inner(result.best_total_bound)


def test_the_second_order_is_attained():
    """For p = 0 and y = x², zₙ is h²·y″/12 on every cell."""
    result = wx.error_bound(wx.Problem(0, "2*x", 0, 0), 3)
    assert inner(result.max_z) == fmpq(1, 6 * 64)
    assert fmpq(1, 6 * 64) <= lower_end(inner(result.best_bound)) < fmpq(1, 6 * 64 - 1)


def test_the_second_order_applies_below_n_star_but_not_to_any_p():
    result = wx.error_bound(wx.Problem(3, 1, 0, 1), 2)
    assert (result.verdict, result.best_bound_theorem) == ("not-applicable", best.SECOND_ORDER)
    result = wx.error_bound(wx.Problem(5, 1, 0, 1), 2)
    assert result.best_bound is result.best_total_bound is result.best_bound_theorem is None


@pytest.mark.parametrize(
    ("p", "q"), [("sqrt(x)", 1), (1, "sqrt(abs(x - 1/3))"), ("(1-x)^(-1/2)", 1)]
)
def test_rough_data_get_the_constant_four_thirds(p, q):
    result = wx.error_bound(wx.Problem(p, q, 0, 1), 5)
    assert result.best_bound_theorem == best.FOUR_THIRDS
    assert abs(inner(result.best_bound) / inner(result.sharper_bound) - fmpq(3, 5)) < arb(0.1)
    assert any("not shown to have bounded slopes" in note for note in result.notes)


@pytest.mark.parametrize("p", ["step(x - 1/3)", [1, 2], lambda x: x])
def test_a_jump_or_a_callable_gets_no_best_bound(p):
    assert wx.error_bound(wx.Problem(p, 1, 0, 1), 4).best_bound is None


def test_a_system_gets_its_own_theorem():
    result, guarantee = wx.error_bound(SYSTEM, 4), wx.guaranteed_level(SYSTEM, "1/10")
    assert result.best_bound_theorem == guarantee.best_total_bound_theorem == best.FOR_SYSTEMS
    assert inner(result.max_z) < inner(result.best_bound) < inner(result.sharper_bound)
    assert guarantee.best_n < guarantee.n


def test_an_error_above_a_best_bound_fails(monkeypatch):
    monkeypatch.setattr(
        best.second_order, "second_order_bound", lambda constant, h: constant * h**3
    )
    assert wx.error_bound(wx.Problem.example(1), 5).verdict == "fails"


@pytest.mark.parametrize("p", ["1", "-3*x", "sqrt(x)"])
def test_the_best_level_reaches_the_tolerance(p):
    problem = wx.Problem(p, "1 + x", "1/3", 1)
    guarantee = wx.guaranteed_level(problem, "1/20")
    error = inner(wx.error_bound(problem, guarantee.best_n).sup_error)
    assert error <= inner(guarantee.best_total_bound) <= fmpq(1, 20)
    assert guarantee.best_n < guarantee.n


@pytest.mark.parametrize(("p", "q"), [("1e9", "1e9"), ("1e5", "1e5 cos(x)")])
def test_a_huge_p_has_a_best_level_where_the_paper_gives_none(p, q):
    guarantee = wx.guaranteed_level(wx.Problem(p, q, 0, 0), "1/1000")
    # y rises by about h·p on the first cell, and no step is closer to it than half of that.
    assert 1 / 32 < float(p) / 2 ** (guarantee.best_n + 1) * 1000 <= 1
    assert guarantee.n is guarantee.total_bound is None
    assert "(5.21) gives no level" in repr(guarantee)


def test_a_level_and_a_tolerance_give_the_same_best_bound():
    problem = wx.Problem(1, "exp(-1e4*(x - 1/3)^2)", 0, 1)
    guarantee = wx.guaranteed_level(problem, "1/10")
    total = wx.error_bound(problem, guarantee.best_n).best_total_bound
    assert inner(total) < inner(guarantee.best_total_bound) * (1 + arb(2) ** -20)


def test_the_command_names_the_theorem(walshexact_command):
    done = walshexact_command("bound", "--example", "1", "--tolerance", "1e-6", "--format", "json")
    document = json.loads(done.stdout)
    assert (document["n"], document["best_n"]) == (26, 20)
    assert document["best_total_bound_theorem"] == best.SECOND_ORDER


@pytest.mark.parametrize(
    "text",
    [
        "step(x - 1/3)",
        "sign(sin(10*x))",
        "x + step(x - 1/3)/10^40",
        "floor(3*x)",
        "abs(floor(3*x) - 1/2 - x)",
        "sqrt(abs(x - 1/3))",
        "atan(1/(x - 1/3))",
        "piecewise((x, x < 1/3), (step(x - 1/3)/2, x >= 1/3))",
        "max(0, step(x - 1/3) - x)",
        "(x - 1/pi + 10^-60)*step(x - 1/pi)",
        "(x - 1/pi)*step(x - 1/pi - 10^-60)",
        "step(1/pi - x) + step(x - 1/pi - 10^-60)",
        "abs(frac(3x) - 1/2 + 10^-60)",
        "floor(3x) + floor(-3x + 10^-60)",
        "floor(3x) - floor(3x + floor(2^14 x)/2^14)",
        "step(x - 1/3)*max(0, x - 1/3 + 10^-60)",
        "floor(7x)*(7x - 3)",
        "floor(8x)*(8x - 3)",
        "step(x - 1/3) + step(x - 1/3 - 10^-9) + step(x - 1/3 - 2*10^-9)",
        "sqrt(abs(x - 1/4))",
    ],
)
def test_a_jump_or_a_cusp_is_never_shown_to_be_smooth(text):
    assert smooth_on(parse(text), fmpq(1, 4), fmpq(1, 2)) is None


def test_a_callable_is_never_shown_to_be_smooth():
    (_, q) = wx.Problem(0, lambda x: x, 0, 1).unit.coefficients
    assert smooth_on(q.node, fmpq(1, 4), fmpq(1, 2)) is None


@pytest.mark.parametrize(
    "text",
    [
        "abs(sin(10*x))",
        "max(x, 1 - 2*x)*min(x, 0.4)",
        "(x - 1/3)*step(x - 1/3)",
        "floor(x) + x^2",
        "(1 - pi x)*step(1 - pi x)",
        "abs(frac(-7x) - 1/2)",
        "sin(pi x)*frac(3x)*(3x - 1)",
        "step(x - 1/pi) + step(1 - pi x)",
    ],
)
def test_the_slopes_hold_every_difference_quotient(text):
    f, points = parse(text), [fmpq(k, 64) for k in range(16, 33)]
    smooth = smooth_on(f, points[0], points[-1])
    for a, b in pairwise(points):
        assert smooth.values.overlaps(arb(value_at(f, a)))
        assert smooth.slopes.overlaps(arb((value_at(f, b) - value_at(f, a)) / (b - a)))
