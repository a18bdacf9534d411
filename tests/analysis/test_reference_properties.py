"""Random problems: containment and width, each tested on its own."""

from fractions import Fraction
from itertools import pairwise

import mpmath
import sympy
from hypothesis import assume, given
from hypothesis import strategies as st

import walshexact as wx
from random_expressions import ARITHMETIC, KINKED, SMOOTH, expressions, mpf, singular_expressions
from walshexact.arithmetic.budget import time_budget
from walshexact.arithmetic.precision import working_precision
from walshexact.problem.means import enclosed_means

POINTS = st.fractions(0, 1, max_denominator=50)
STARTS = POINTS.filter(lambda xi: xi < 1)
x = sympy.Symbol("x", positive=True)
SOLUTIONS = [
    sympy.sin(5 * x) + 2,
    sympy.exp(-x * x) * x,
    sympy.sqrt(x) + 1,
    x ** sympy.Rational(1, 7) * sympy.cos(x),
    sympy.sqrt(1 - x) * sympy.exp(x),
    sympy.asin(x),
    sympy.atan(30 * x - 10),
    sympy.exp(sympy.sqrt(x)),
    sympy.sqrt(x * (1 - x)) + x,
]


@given(
    st.sampled_from(SOLUTIONS),
    expressions([*SMOOTH, ("abs#", abs)], ARITHMETIC + KINKED, 2),
    STARTS,
    POINTS,
)
def test_contains_a_solution_that_the_problem_was_built_from(y, p, xi, at):
    value, slope = (wx.Problem(q=f, eta=0).q.text for f in (y, y.diff(x)))
    problem = wx.Problem(p.text, f"{slope} + ({p.text})*({value})", xi, y.subs(x, xi))
    result = wx.reference(problem, digits=25)(at)
    expected = y.subs(x, at)
    if expected.is_Rational:
        assert Fraction(expected.p, expected.q) in result
    else:
        assert expected.evalf(120) in result
    assert result.rad <= max(abs(result.mid) / 10**25, Fraction(1, 10**300))


@given(expressions(depth=2))
def test_agrees_with_mpmath_on_smooth_integrals(q):
    result = wx.reference(wx.Problem(q=q.text, eta=100), digits=15)(1)
    with mpmath.workdps(45):
        integral, error = mpmath.quad(q.at, mpmath.linspace(0, 1, 5), error=True)
        assume(error < 1e-42)
        assert mpf(result.lower) - 1e-40 <= integral + 100 <= mpf(result.upper) + 1e-40


@given(singular_expressions(2), singular_expressions(2), STARTS, POINTS)
def test_two_precisions_overlap_and_have_their_digits(p, q, xi, at):
    try:
        problem = wx.Problem(p.text, q.text, xi, 1)
        coarse, fine = (wx.reference(problem, digits=d, budget=2)(at) for d in (5, 40))
    except (wx.UndecidedError, wx.InputError):
        assume(False)
    assert (coarse is None) == (fine is None)
    if fine is not None:
        assert coarse._ball.overlaps(fine._ball)
        assert fine._ball.rel_accuracy_bits() > 40 * 3.33 or 0 in fine


@given(
    expressions([*SMOOTH, ("abs#", abs)], depth=2), expressions(depth=2), STARTS, st.integers(0, 3)
)
def test_supremum_is_above_every_sample_and_close_to_the_largest(q, p, xi, n):
    problem = wx.Problem(p.text, q.text, xi, 1)
    try:
        values = wx.solve(problem, n, digits=30).values
    except wx.WalshExactError:
        assume(False)
    (supremum,) = wx.error_table(problem, n, parts=1).rows[0].errors
    steps = 512 >> n
    ys = [y.mid for y in wx.reference(problem).at(Fraction(i, 512) for i in range(513))]
    sampled = max(
        abs(y - value.mid) for i, value in enumerate(values) for y in ys[i * steps :][: steps + 1]
    )
    largest_step = max(abs(a - b) for a, b in pairwise(ys))
    supremum, noise = getattr(supremum, "mid", supremum), (1 + sampled) / 10**14
    assert sampled - noise <= supremum <= sampled + largest_step + noise


@given(singular_expressions(2), st.sampled_from([0, 1, 3, 8, 12]), st.integers(0, 2**12))
def test_cell_means_agree_with_the_integral_between_the_edges(q, n, index):
    cell = index % 2**n
    try:
        problem = wx.Problem(q=q.text, xi=Fraction(cell, 2**n), eta=0)
        with time_budget(2), working_precision(100):
            mean = enclosed_means("q", problem.q.node, n)[cell]
        integral = wx.reference(problem, digits=10, budget=2)(Fraction(cell + 1, 2**n))
    except (wx.UndecidedError, wx.InputError):
        assume(False)
    assert (mean is None) == (integral is None)
    with working_precision(200):
        assert mean is None or (mean / 2**n).overlaps(integral._ball)
