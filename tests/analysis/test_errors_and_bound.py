import pickle
from fractions import Fraction

import mpmath
import numpy
import pytest
from flint import arb, fmpq

import walshexact as wx
from walshexact.analysis.bound import verdict_of
from walshexact.analysis.guarantee import _SlopeBounds
from walshexact.analysis.terms import Analysis
from walshexact.analysis.truth import TrueSolution
from walshexact.arithmetic.precision import working_precision

EXAMPLE = wx.Problem.example(1)
# The same problem, written so that its polynomial solution is not seen.
DISGUISED = wx.Problem(p="1", q="(x+1)^2 + 0*sin(x)", xi="1/2", eta="5/4")


def ends(value):
    return (value.lower, value.upper) if isinstance(value, wx.Enclosure) else (value, value)


def test_rows_of_the_papers_tables():
    (row,) = wx.error_table(EXAMPLE, 7).rows
    assert [round(float(e), 8) for e in row.errors[::7]] == [0.00095073, 0.00778596]
    (row,) = wx.error_table(wx.Problem.example(2), 5).rows
    assert row.errors[0] is None
    assert round(float(row.errors[1]), 8) == 11.52427962


@pytest.mark.parametrize("parts", [1, 3, 8])
def test_enclosed_errors_contain_the_exact_ones(parts):
    exact, enclosed = (wx.error_table(p, [1, 4], parts=parts) for p in (EXAMPLE, DISGUISED))
    for exact_row, row in zip(exact.rows, enclosed.rows, strict=True):
        for value, enclosure in zip(exact_row.errors, row.errors, strict=True):
            assert value in enclosure
            assert enclosure.rad < value / 10**15


@pytest.mark.parametrize(
    ("q", "expected"),
    [
        ("1 - 2x", lambda: 0.25),
        ("1 - 3x^2", lambda: 2 / mpmath.sqrt(27)),
        ("cos(pi x)", lambda: 1 / mpmath.pi),
        ("sign(1 - 2x^2) + 1 - sqrt(2)", lambda: mpmath.sqrt(2) - 1),
        ("x^(-1/2) - 2", lambda: 0.5),
        ("-2e8 (x - 1/3) exp(-1e8 (x - 1/3)^2)", lambda: 1),
    ],
)
def test_the_supremum_where_y_turns_inside_a_cell(q, expected):
    # ȳ₀ = 0, and y is 0 at both ends, so only the turning point shows the error.
    (error,) = wx.error_table(wx.Problem(q=q, eta=0), 0, parts=1).rows[0].errors
    low, high = ends(error)
    with mpmath.workdps(60):
        assert mpmath.mpf(low) <= expected() <= mpmath.mpf(high)
    assert high - low < 1e-15


def test_the_observed_order_is_one():
    table = wx.error_table(wx.Problem(p="cos(x)", q="exp(x)", xi="1/3", eta=1), [6, 8, 11])
    assert [row.order and round(row.order, 1) for row in table.rows] == [None, 1.0, 1.0]
    assert pickle.loads(pickle.dumps(table)) == table


@pytest.mark.parametrize(
    "wrong",
    [
        "x^2",
        "x^2 + 1 + exp(-x)",
        "x^2 + 1 + 1e-300",
        "x^2 + 1 + exp(-1e8(x - 0.3141)^2)",
        "x^2+1+1e-40 sin(x)",
    ],
)
def test_a_wrong_exact_solution_is_refused(wrong):
    with pytest.raises(wx.InputError, match="does not solve"):
        wx.error_table(EXAMPLE, 3, exact=wrong)


def test_a_right_exact_solution_is_accepted_but_not_called_proved():
    problem = wx.Problem(p="-1/sin(2x)", q="tan(x)/sin(2x)", xi="1/2", eta="tan(1/2)")
    table = wx.error_table(problem, 4, exact="tan(x)")
    assert table.rows == wx.error_table(problem, 4).rows
    assert "no proof" in table.notes[0]
    rational = wx.Problem(q="-1/(1+x)^2", eta=1)
    assert isinstance(wx.error_table(rational, 3, exact="1/(1+x)").rows[0].errors[0], Fraction)


def test_the_worked_bound():
    result, enclosed = wx.error_bound(EXAMPLE, 5), wx.error_bound(DISGUISED, 5)
    expected = {
        "omega1_p": "0",
        "omega1_q": "3/64",
        "omega_y": "63/1024",
        "sup_y": "2",
        "max_hp": "1/32",
        "M": "831/16384",
    }
    for name, value in expected.items():
        assert getattr(result.terms, name) == Fraction(value)
        low, high = ends(getattr(enclosed.terms, name))
        assert low <= Fraction(value) <= high <= low + 1e-15
    assert (result.verdict, enclosed.verdict, result.n_star) == ("holds", "holds", 2)
    assert (round(float(result.bound), 6), round(float(result.max_z), 8)) == (1.566725, 2.6423e-4)
    assert result.max_z in enclosed.max_z
    assert pickle.loads(pickle.dumps(result)) == result


def test_the_bound_holds_where_the_printed_one_is_false():
    negative = wx.error_bound(wx.Problem(p=-1, eta=1), 2)
    assert (negative.verdict, round(float(negative.terms.M), 5)) == ("holds", 0.30064)
    equality = wx.error_bound(wx.Problem(q=1, eta=0), 3)
    assert (equality.verdict, equality.bound, equality.max_z) == ("holds", 0, 0)


def test_the_integral_modulus_where_f_turns():
    low, high = ends(wx.error_bound(wx.Problem(q="(x - 1/3)^2", eta=0), 2).terms.omega1_q)
    assert 0.0679 < low <= 0.067925 + 1e-6 < high < 0.068481


@pytest.mark.parametrize(
    ("q", "function"),
    [
        ("sin(23x)", lambda x: numpy.sin(23 * x)),
        ("abs(x^2 - 1/2)", lambda x: abs(x * x - 0.5)),
        ("sqrt(x)cos(9x)", lambda x: numpy.sqrt(x) * numpy.cos(9 * x)),
        ("step(x - 0.3)", lambda x: (x >= 0.3) * 1.0),
    ],
)
@pytest.mark.parametrize("n", [0, 3])
def test_the_integral_modulus_encloses_a_search_over_shifts(q, function, n):
    index = numpy.arange(2**15)
    values = function((index + 0.5) / 2**15)
    found = max(
        abs(values[index ^ shift] - values).mean()
        for shift in range(0, 2 ** (15 - n), 2 ** (7 - n))
    )
    low, high = ends(wx.error_bound(wx.Problem(q=q, eta=0), n).terms.omega1_q)
    assert low - 1e-3 <= found <= high + 1e-3


@pytest.mark.parametrize(
    ("p", "n_star"),
    [
        ("0", 0),
        ("1/2", 1),
        ("1", 2),
        ("-8", 5),
        ("100(x - 1/2)", 7),
        ("0.99/sqrt(1-x)", 4),
        ("8sin(16pi x)", 0),
        ("40sin(16pi x)", 7),
    ],
)
def test_n_star(p, n_star):
    assert wx.error_bound(wx.Problem(p=p, eta=1), 7).n_star == n_star


@pytest.mark.parametrize(
    ("problem", "n", "reason"),
    [
        (EXAMPLE, 1, "n* = 2"),
        (wx.Problem(p=-8, eta=1), 2, "singular"),
        (wx.Problem.example(2), 5, "integrable"),
        (wx.Problem(q="step(x - 1/3)", eta=0), 3, "q jumps at x = 1/3"),
        (wx.Problem(q="log(x)", eta=0), 3, "q is unbounded at x = 0"),
    ],
)
def test_outside_the_theorem(problem, n, reason):
    result = wx.error_bound(problem, n)
    assert result.verdict == "not-applicable"
    assert reason in " ".join(result.notes)


def test_a_tie_in_n_star_costs_only_the_level_of_the_tie():
    problem = wx.Problem(p="sin(pi x)^2", eta=1)
    at_tie, above = wx.error_bound(problem, 0), wx.error_bound(problem, 1)
    assert (at_tie.verdict, above.verdict, above.n_star) == ("undecided", "holds", 1)
    assert "cannot be told from 1/2" in above.notes[0]


def test_a_degree_too_high_for_exact_roots_goes_through_models():
    (error,) = wx.error_table(wx.Problem(q="1/2 - 301x^300/2", eta=0), 0, parts=1).rows[0].errors
    top = 301 ** (-1 / 300) * 150 / 301
    assert float(error) == pytest.approx(top, rel=1e-12)


def test_a_singularity_at_1_is_inside_the_theorem():
    result = wx.error_bound(wx.Problem(p="abs(x - 1/3)", q="x/sqrt(1-x)", eta=1), 4)
    assert result.verdict == "holds"


def test_the_verdict_uses_the_right_ends():
    error = arb(1, 0.1)
    assert verdict_of([(error, fmpq(6, 5), fmpq(2))]) == "holds"
    assert verdict_of([(error, fmpq(21, 20), fmpq(2))]) == "undecided"
    assert verdict_of([(error, fmpq(1, 2), fmpq(19, 20))]) == "undecided"
    assert verdict_of([(error, fmpq(1, 2), fmpq(4, 5)), (error, fmpq(2), fmpq(2))]) == "fails"


def test_an_estimate_never_holds():
    assert wx.error_bound(wx.Problem(p=1, q=mpmath.exp, eta=1), 3).verdict == "undecided"


@pytest.mark.parametrize(
    "problem", [EXAMPLE, wx.Problem(p="sin(4x)", q="abs(x - 1/3)", xi="1/3", eta=1)]
)
def test_the_guaranteed_level_is_the_first(problem):
    n = wx.guaranteed_level(problem, "1/10").n
    assert wx.error_bound(problem, n).total_bound.upper <= Fraction(1, 10)
    assert wx.error_bound(problem, n - 1).total_bound.upper > Fraction(1, 10)


@pytest.mark.parametrize("power", [6, 40, 300])
def test_a_guarantee_far_past_the_levels_that_can_be_solved(power):
    def total(n):
        h = mpmath.mpf(2) ** -n
        return (2 * h - h * h) + (3 * h / 2 + 2 * h * (2 * h - h * h)) * (4 * mpmath.e**2 + 4 / 3)

    n = wx.guaranteed_level(EXAMPLE, f"1e-{power}").n
    assert total(n) <= mpmath.mpf(10) ** -power < total(n - 1)


@pytest.mark.parametrize("f", ["sin(9x)", "x^3 - x", "1/sqrt(1-x)", "abs(x^2 - 1/2)"])
def test_bounds_from_slopes_are_above_the_true_terms(f):
    with working_precision(80):
        analysis = Analysis(TrueSolution(wx.Problem(p=f, q=f"x + {f}", xi="1/3", eta=1)))
        bounds = _SlopeBounds(analysis)
        for n in (0, 2, 5, 9):
            pairs = zip(bounds.terms(n), analysis.terms(n).low, strict=True)
            assert all(bound >= term - fmpq(1, 10**12) for bound, term in pairs)


@pytest.mark.parametrize(
    ("problem", "tolerance"), [(EXAMPLE, 0), (EXAMPLE, "x"), (wx.Problem.example(2), 1)]
)
def test_no_guarantee(problem, tolerance):
    with pytest.raises(wx.InputError):
        wx.guaranteed_level(problem, tolerance)
