import math
import pickle
import sys
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import flint
import mpmath
import pytest
from flint import fmpq
from hypothesis import assume, given
from hypothesis import strategies as st

import walshexact as wx
from walshexact.walsh.residual import residual

METHODS = ["multistep", "system"]
WORKED = wx.Problem(p="x", q=1, xi="1/3", eta=2)
SMALL = st.fractions(-9, 9, max_denominator=6)
POLYNOMIALS = st.lists(SMALL, min_size=1, max_size=4).map(
    lambda cs: "+".join(f"({c})x^{k}" for k, c in enumerate(cs))
)
STARTS = st.fractions(0, 1, max_denominator=40).filter(lambda xi: xi < 1)
PROBLEMS = st.builds(wx.Problem, POLYNOMIALS, POLYNOMIALS, STARTS, SMALL)


def fractions(text):
    return tuple(None if word == "-" else Fraction(word) for word in text.split())


@pytest.mark.parametrize("method", METHODS)
def test_worked_values(method):
    solution = wx.solve(WORKED, 2, method=method)
    assert solution.values == fractions("23144/12285 392/195 27032/13455 1810168/955305")
    assert solution.coefficients() == fractions(
        "601696/308637 -752/308637 -60808/20061405 -18560/308637"
    )
    assert solution("1/2") == Fraction(27032, 13455)
    example = wx.solve(wx.Problem.example(1), 2, method=method)
    assert example.values == fractions("2437/2352 389/336 607/432 6913/3888")


def test_example_2_has_an_undefined_cell_and_no_system():
    solution = wx.solve(wx.Problem.example(2), 2)
    assert solution.values == fractions("- 3792/377 112/39 22160/16419")
    assert "diverges at x = 0" in solution.notes[0]
    assert math.isnan(solution.to_numpy()[0])
    with pytest.raises(wx.InputError, match=r"Fourier coefficients.*cell 1 of 4.*diverges"):
        wx.solve(wx.Problem.example(2), 2, method="system")
    with pytest.raises(wx.InputError, match="no Walsh coefficients"):
        solution.coefficients()


@given(PROBLEMS, st.integers(0, 5))
def test_both_methods_agree_and_leave_no_residual(problem, n):
    try:
        solution = wx.solve(problem, n)
    except wx.SingularSystemError:
        assume(False)
    assert wx.solve(problem, n, method="system").values == solution.values
    means = problem.p.exact_means(n), problem.q.exact_means(n)
    rest = residual(solution.raw, *means, problem.home(n), problem.xi.exact, problem.eta.exact)
    assert rest == [0] * 2**n


@given(PROBLEMS, st.integers(0, 4), st.sampled_from(METHODS), st.integers(1, 60))
def test_enclosures_contain_the_exact_values_and_have_their_digits(problem, n, method, digits):
    try:
        exact = wx.solve(problem, n)
    except wx.SingularSystemError:
        assume(False)
    balls = wx.solve(problem, n, method=method, digits=digits)
    pairs = zip(
        exact.values + exact.coefficients(), balls.values + balls.coefficients(), strict=True
    )
    for value, enclosure in pairs:
        assert value in enclosure
        assert enclosure.rad <= (abs(value) or Fraction(1, 10**300)) / 10**digits
    assert (balls.to_numpy() == exact.to_numpy()).all()


def test_both_methods_agree_on_a_general_problem():
    problem = wx.Problem(p="log(x)", q="x/sqrt(1-x)", xi="1/sqrt(2)", eta="pi")
    first, second = (wx.solve(problem, 4, method=m, digits=50).raw for m in METHODS)
    assert all(
        a.overlaps(b) and a.rel_accuracy_bits() > 166 for a, b in zip(first, second, strict=True)
    )


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("digits", [None, 20])
@pytest.mark.parametrize(
    ("p", "xi", "message"),
    [
        ("-8", 0, r"cell 1 of 4, \[0, 1/4\), p̃ = -8 and the factor 1 \+ p̃·\(midpoint"),
        ("[1, 1, -8, 1]", "1/3", r"cell 3 of 4.* 1 \+ h·p̃/2"),
        ("64x", "1/3", r"cell 1 of 4.* 1 − h·p̃/2"),
    ],
)
def test_a_singular_system_names_cell_factor_and_a_level_that_works(method, digits, p, xi, message):
    problem = wx.Problem(p=p, xi=xi, eta=1)
    with pytest.raises(wx.SingularSystemError, match=message + ".*n = 3 works"):
        wx.solve(problem, 2, method=method, digits=digits)
    assert len(wx.solve(problem, 3).values) == 8


def test_a_singularity_that_balls_cannot_show_is_undecided():
    with pytest.raises(wx.UndecidedError, match="cell 1 of 4"):
        wx.solve(wx.Problem(p="-8*(sin(1)^2 + cos(1)^2)", eta=1), 2)


def test_a_pole_ends_the_solution():
    solution = wx.solve(wx.Problem(p="1/(x - 1/3)", xi="1/2", eta=1), 3)
    assert [value is None for value in solution.values] == [True] * 3 + [False] * 5
    assert "cell 3 of 8, [1/4, 3/8) and left of it" in solution.notes[0]
    assert wx.solve(wx.Problem(q="x/(1-x)", eta=0), 3).values[-1] is None
    with pytest.raises(wx.InputError, match="undefined everywhere"):
        wx.solve(wx.Problem(p="1/x", eta=1), 3)


def test_balls_stay_narrow_over_many_cells():
    solution = wx.solve(wx.Problem(p="100cos(9x)", q="sin(x)", xi="1/3", eta=1), 14, digits=20)
    assert min(value.rel_accuracy_bits() for value in solution.raw) > 70


def test_long_values_print_pickle_and_show():
    solution = wx.solve(wx.Problem.example(2), 10)
    assert len(str(solution.values[1])) > 4300
    assert wx.Exact(str(solution.values[1])) == solution.values[1]
    assert "(shortened)" in repr(solution)
    for result in (solution, wx.solve(WORKED, 3, digits=20)):
        assert pickle.loads(pickle.dumps(result)) == result
    assert "x&lt;1/2" in wx.solve(wx.Problem(q="piecewise((1,x<1/2),2)", eta=0), 1)._repr_html_()


@pytest.mark.parametrize(
    ("problem", "n", "options", "message"),
    [
        (WORKED, 60, {}, "n ≤ 20"),
        (WORKED, 14, {}, "n ≤ 13.*--digits"),
        (WORKED, 10, {"method": "system"}, "n ≤ 9.*multistep"),
        (WORKED, 2, {"digits": 10**6}, "10,000"),
        (WORKED, 20, {"digits": 1000}, "limit of 64"),
        (wx.Problem(p="x^200", eta=1), 13, {}, "--digits"),
        (wx.Problem(p="x^200", eta=1), 9, {"method": "system"}, "multistep"),
        (wx.Problem(p="x", xi="1e-99999", eta=1), 7, {"method": "system"}, "multistep"),
        (wx.Problem(p="x^1000", eta=1), 20, {"digits": 9}, "Lower n"),
    ],
)
def test_limits(problem, n, options, message):
    with pytest.raises(wx.LimitError, match=message):
        wx.solve(problem, n, **options)


@pytest.mark.parametrize(
    ("n", "options"),
    [
        (-1, {}),
        (2.0, {}),
        ("2", {}),
        (2, {"method": "euler"}),
        (2, {"digits": 0}),
        (2, {"budget": -1}),
    ],
)
def test_bad_options(n, options):
    with pytest.raises(wx.InputError):
        wx.solve(WORKED, n, **options)


@pytest.mark.parametrize(
    ("callable_q", "text", "digits"),
    [
        (mpmath.sin, "sin(x)", 25),
        (math.exp, "exp(x)", 12),
        (lambda x: x**-0.5, "x^(-1/2)", 9),
        (lambda x: abs(3 * x - 1), "abs(3x-1)", 12),
    ],
)
def test_callables_give_estimates(callable_q, text, digits):
    estimated = wx.solve(wx.Problem(p=1, q=callable_q, eta=1), 2, digits=digits)
    assert estimated.kind == "estimate"
    assert "estimates" in estimated.notes[0]
    certified = wx.solve(wx.Problem(p=1, q=text, eta=1), 2, digits=30)
    for estimate, enclosure in zip(estimated.values, certified.values, strict=True):
        assert isinstance(estimate, wx.Estimate)
        assert not hasattr(estimate, "rad")
        assert abs(estimate.mid - enclosure.mid) < 10.0**-digits


@pytest.mark.parametrize("bad", [lambda x: mpmath.sqrt(x - 2), lambda x: "text", lambda: 1])
def test_a_callable_without_a_real_value_is_refused(bad):
    with pytest.raises(wx.InputError, match="callable"):
        wx.solve(wx.Problem(q=bad, eta=0), 1)


def test_threads_and_the_callers_precision_change_nothing():
    def work(digits):
        problem = wx.Problem(p="abs(sin(5x+1))", q="sqrt(x)", xi="1/sqrt(2)", eta=1)
        return wx.solve(problem, 5, digits=digits).values, wx.reference(problem, digits=digits)(1)

    requests = [10, 80, 30, 60] * 2
    expected = list(map(work, requests))
    interval, before = sys.getswitchinterval(), (flint.ctx.prec, flint.ctx.cap)
    sys.setswitchinterval(1e-5)
    try:
        with mpmath.workdps(3), flint.ctx.workprec(7), ThreadPoolExecutor(4) as pool:
            assert list(pool.map(work, requests)) == expected
            assert (mpmath.mp.dps, flint.ctx.prec) == (3, 7)
    finally:
        sys.setswitchinterval(interval)
    assert (flint.ctx.prec, flint.ctx.cap) == before


def test_cell_values_give_what_their_function_gives():
    means = [fmpq(1, 8), fmpq(3, 8), fmpq(5, 8), fmpq(7, 8)]
    given_directly = wx.Problem(p=means, q=[1, 1, 1, 1], xi="1/3", eta=2)
    assert wx.solve(given_directly, 2).values == wx.solve(WORKED, 2).values
