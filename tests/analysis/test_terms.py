"""Supremum errors and the terms of the bound, on problems whose values are plain by hand."""

import pytest
from flint import arb, fmpq, fmpq_poly

import walshexact as wx
from enclosing import holds, precisions  # noqa: F401
from walshexact import InputError, Problem, error_table
from walshexact.analysis import closed_form, moduli
from walshexact.analysis.errors import sup_errors
from walshexact.analysis.stretches import Stretch
from walshexact.analysis.terms import Analysis
from walshexact.analysis.truth import TrueSolution
from walshexact.arithmetic.precision import working_precision
from walshexact.arithmetic.rational_function import RationalFunction

X = fmpq_poly([0, 1])


def outline(g):
    return [Stretch(fmpq(0), fmpq(1), g, g.derivative(), None, 0, fmpq(0))]


def test_the_supremum_on_each_part():
    values = [fmpq(v) for v in (0, 9, 6, 20)]
    assert sup_errors(values, [outline(12 * X)], 2) == [6, 11]
    assert sup_errors(values, [outline(12 * X)], 3) == [6, 5, 11]
    assert sup_errors([None, *values[1:3], None], [outline(12 * X)], 3) == [None, 5, None]
    assert sup_errors([None, *values[1:3], None], [outline(12 * X)], 4) == [None, 6, 3, None]
    assert sup_errors(values, [outline(12 * X), outline(30 * X)], 2) == [9, 10]


def test_a_table_of_errors():
    table = error_table(Problem(0, 1, 0, 0), [1, 3], parts=2)
    assert [row.errors for row in table.rows] == [(1 / 4, 1 / 4), (1 / 16, 1 / 16)]
    assert [row.order for row in table.rows] == [None, 1]
    # The finer level reaches further, where y = log(1 − 8x/7) is steeper.
    rows = error_table(Problem(0, "1/(x - 7/8)", 0, 0), [1, 2], parts=4).rows
    assert [[e is None for e in row.errors].count(True) for row in rows] == [2, 1]
    rows = error_table(Problem(0, "1/(x - 1/8)", 1, 0), [1, 3], parts=4).rows
    assert [[e is None for e in row.errors].count(True) for row in rows] == [2, 1]
    alone = error_table(Problem(0, "1/(x - 1/8)", 1, 0), 3, parts=4).rows[0]
    assert float(alone.errors[1].mid) == pytest.approx(float(rows[1].errors[1].mid))
    with pytest.raises(InputError):
        error_table(Problem(0, 1, 0, 0), [])


def test_the_terms_of_one_equation():
    # y = −1 − x²
    analysis = Analysis(TrueSolution(Problem("-4x", "2x + 4x^3", 0, -1)))
    low, high = analysis.terms(1)
    assert low[:1] + low[2:] == high[:1] + high[2:] == (1, fmpq(3, 4), 2, fmpq(3, 2))
    assert low.omega1_q == high.omega1_q == fmpq(47, 32)
    assert (analysis.integral_abs_p, analysis.n_star, analysis.tie_notes) == (2, 3, ())


def test_the_terms_of_a_system_are_the_largest_of_its_rows():
    problem = Problem([[0, 0], ["2x", "-3"]], ["0", "2x - 3(1 + 4x^2) + 8x"], 0, [1, 1])
    low, high = Analysis(TrueSolution(problem)).terms(1)
    for terms in (low, high):
        assert terms.omega1_p == fmpq(1, 2) and terms.omega1_q > 1
        assert holds(terms.omega_y, 3) and holds(terms.sup_y, 5) and terms.max_hp == fmpq(9, 4)


def test_a_modulus_that_is_not_attained_lies_between_its_bounds():
    # A shift by a quarter changes q by 1 everywhere, and a shift by a half nowhere.
    q = "step(x - 1/4) - step(x - 1/2) + step(x - 3/4)"
    low, high = Analysis(TrueSolution(Problem(0, q, 0, 0))).terms(0)
    assert low.omega1_q == 1 < high.omega1_q


def test_a_tie_leaves_the_safe_level():
    analysis = Analysis(TrueSolution(Problem("pi sin(pi x)/4", 0, 0, 1)))
    assert analysis.n_star == 1 and "at n = 0" in analysis.tie_notes[0]


def test_only_a_solution_of_the_whole_problem_is_accepted():
    unit, y = Problem("1/x", "3x", "1/2", "1/4").unit, RationalFunction(X**2)
    assert closed_form.solves_identically(unit, y)
    for wrong in (RationalFunction(X**3 + 1, X), RationalFunction(X / 2)):
        assert not closed_form.solves_identically(unit, wrong)
    assert closed_form.rational_solution(unit) == y
    for data in (
        (1, 0, 0, 1),
        ("pi", 0, 0, 1),
        (0, "pi", 0, 1),
        (0, 0, "1/pi", 1),
        (0, 0, 0, "pi"),
    ):
        assert closed_form.rational_solution(Problem(*data).unit) is None
    assert not closed_form.solves_identically(Problem([[0, 0], [0, 0]], 0, 0, [0, 0]).unit, y)


@pytest.mark.parametrize(
    ("low", "radius", "is_widened"),
    [(0, 0.25, True), (arb(0, 0.5), 0.25, True), (0.5, 0.25, False), (0, 2.0**-90, False)],
)
def test_an_upper_bound_without_digits_reaches_down_to_a_modulus_of_zero(
    monkeypatch, low, radius, is_widened
):
    monkeypatch.setattr(moduli, "integral_modulus_from_below", lambda *_, **__: arb(low))
    monkeypatch.setattr(moduli, "integral_modulus_from_above", lambda *_: arb(1, radius))
    with working_precision(100):
        high = Analysis(TrueSolution(wx.Problem(q="x", eta=0))).terms(1).high.omega1_q
    assert high.contains(arb(1, radius))
    assert high.contains(0) is is_widened
