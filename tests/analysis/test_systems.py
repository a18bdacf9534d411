"""The true solution of systems, on any interval, and of stiff equations, against mpmath."""

from fractions import Fraction

import mpmath
import pytest
from mpmath import cos, exp, log, mpf, pi, quad, sin, sqrt

import walshexact as wx
from certified import assert_certifies

ROTATION = [[0, -1], [1, 0]]
WORKED = wx.Problem([[0, -1], ["x", 1]], [1, "x"], "1/3", [1, 0])


@pytest.mark.parametrize(
    ("problem", "x", "unknown", "digits"),
    [
        (WORKED, 1, 0, "1.63852447242776874406159190715157809"),
        (WORKED, 1, 1, "-0.140896825767656956738462646722221618"),
        (wx.Problem([[0, -1], ["-x", 0]], 0, 0, [1, 0], interval=(-10, 5)), -10, 0,
         "-0.199194464096723172535384569737643917"),
        (wx.Problem([[0, -1], ["-x", 0]], 0, 0, [1, 0], interval=(-10, 5)), 5, 0,
         "534.854243148698990905093902467714505"),
        (wx.Problem([[0, -1], ["3 - 2cos(2x)", 0]], 0, 0, [1, 0], interval=(0, 10)), 10, 0,
         "-0.772118575714632137480616083790341339"),
    ],
)  # fmt: skip
def test_known_digits(problem, x, unknown, digits):
    value = wx.reference(problem, digits=40)(x)[unknown]
    assert abs(value.mid - Fraction(digits)) < abs(value.mid) / 10**35
    assert value.rad < abs(value.mid) / 10**40


def turned(angle):
    """y′ + a′(x)·[[0, −1], [1, 0]]·y = 0 from (0, 1) has y = (sin a, cos a)."""
    return [[0, f"-({angle})"], [angle, 0]]


@pytest.mark.parametrize(
    ("problem", "x", "expected"),
    [
        ({"p": [[0, -1], [4, 0]], "q": [0, "step(x - 1)"], "eta": [0, 0], "interval": (0, 3)}, 3,
         lambda: (1 - cos(4)) / 4),
        ({"p": ROTATION, "interval": (0, "2000pi + 1")}, "2000pi + 1", lambda: sin(1)),
        ({"p": ROTATION, "interval": (-3, "pi"), "xi": "pi"}, -3, lambda: sin(-3 - pi)),
        ({"p": [[0, -1], ["1e12", 0]], "interval": (0, "1e-5")}, "1e-5", lambda: sin(10) / 10**6),
        ({"p": [[0, "-1e-40"], ["1e40", 0]]}, 1, lambda: sin(1) / mpf(10) ** 40),
        ({"p": turned("abs(x - pi/5)")}, 1, lambda: sin(((pi / 5) ** 2 + (1 - pi / 5) ** 2) / 2)),
        ({"p": turned("x^(-1/2)")}, 1, lambda: sin(2)),
        ({"p": turned("x^(-9/10)")}, 1, lambda: sin(10)),
        ({"p": turned("abs(x - 1/e)^(-1/pi)"), "xi": "1/e"}, 0,
         lambda: -sin(exp(1 / pi - 1) / (1 - 1 / pi))),
        ({"p": turned("log(x)")}, 1, lambda: sin(-1)),
        ({"p": ROTATION, "q": [0, "log(x)"], "eta": [0, 0]}, 1,
         lambda: quad(lambda s: sin(1 - s) * log(s), [0, 1])),
        ({"p": ROTATION, "q": [0, "exp(-1e8(x - 1/3)^2)"], "eta": [0, 0]}, 1,
         lambda: sqrt(pi) / 10**4 * sin(mpf(2) / 3) * exp(-mpf(1) / (4 * 10**8))),
        ({"p": [[0, -1], [1, "1/x"]], "xi": 1, "eta": [1, 0], "interval": (0, 1)}, "1e-20",
         lambda: pi / 2 * (mpmath.besselj(1, 1) * mpmath.bessely(0, mpf(10) ** -20)
                           - mpmath.bessely(1, 1) * mpmath.besselj(0, mpf(10) ** -20))),
        ({"p": [[100, -1], [0, 100]]}, 1, lambda: exp(-100)),
    ],
)  # fmt: skip
def test_the_first_unknown(problem, x, expected):
    y = wx.reference(wx.Problem(**{"eta": [0, 1], **problem}))
    assert_certifies(y(x)[0], expected, 30)


def test_a_thousand_digits_on_both_sides():
    y = wx.reference(wx.Problem([[0, -1], ["-x", 0]], 0, 0, [0, 1], interval=(-2, 1)), digits=1000)
    for x in (-2, 1):
        assert_certifies(y(x)[0], lambda x=x: x * mpmath.hyp0f1(mpf(4) / 3, mpf(x) ** 3 / 9), 1000)


@pytest.mark.parametrize(("power", "start"), [(9, -1), (20, -1), (60, -1), (7.5, 0), (30.25, 0)])
def test_a_series_with_long_gaps_is_not_cut_short(power, start):
    problem = wx.Problem([[0, -1], [f"-x^{power}", 0]], 0, 0, [1, 0], interval=(start, 1))
    _, (y, _) = wx.reference(problem).at([start, 1])
    step = mpf(power) + 2
    assert_certifies(y, lambda: mpmath.hyp0f1(1 - 1 / step, step**-2), 30)


@pytest.mark.parametrize("power", [-500, -30, 30, 500])
def test_unknowns_in_very_different_units_each_keep_their_digits(power):
    p = [[0, f"-10^({power})"], [f"10^({-power})", 0]]
    u, v = wx.reference(wx.Problem(p, [0, f"10^({-power})"], 0, [0, 0]))(1)
    assert_certifies(u, lambda: 1 - cos(1), 30)
    assert_certifies(v, lambda: sin(1) / mpf(10) ** power, 30)


def test_twenty_unknowns():
    chain = [[1 if i == j else -int(i == j + 1) for j in range(20)] for i in range(20)]
    values = wx.reference(wx.Problem(chain, 0, 0, [1] + [0] * 19))(1)
    for k in (0, 7, 19):
        assert_certifies(values[k], lambda k=k: exp(-1) / mpmath.factorial(k), 30)


def test_means_errors_and_the_bound():
    problem = wx.Problem(ROTATION, 0, 0, [0, 1], interval=(0, 2))
    first, second = wx.reference(problem).cell_means(1)[1]
    assert_certifies(first, lambda: cos(1) - cos(2), 30)
    assert_certifies(second, lambda: sin(2) - sin(1), 30)
    cells = wx.solve(problem, 3).values

    def error():
        # Only sin turns, on the cell that holds π/2.
        places = [[mpf(i) / 4, mpf(i + 1) / 4, *[pi / 2] * (i == 6)] for i in range(8)]
        return max(
            abs(f(x) - mpf(value))
            for xs, values in zip(places, cells, strict=True)
            for f, value in zip((sin, cos), values, strict=True)
            for x in xs
        )

    assert_certifies(wx.error_table(problem, 3, parts=1).rows[0].errors[0], error, 15)
    result = wx.error_bound(problem, 3)
    assert_certifies(result.sup_error, error, 15)
    assert (result.verdict, result.n_star, result.norm) == ("holds", 3, "maximum")
    assert (result.terms.integral_abs_p, result.terms.max_hp) == (2, Fraction(1, 4))
    level = wx.guaranteed_level(problem, 1).n
    assert wx.error_bound(problem, level).total_bound.upper <= 1
    assert wx.error_bound(problem, level - 1).total_bound.upper > 1


def test_the_norm_of_p_follows_the_largest_row():
    result = wx.error_bound(wx.Problem([["x", 0], [0, "1 - x"]], 0, 0, [1, 1]), 2)
    assert result.terms.integral_abs_p == Fraction(3, 4)


def test_a_system_ends_at_a_pole():
    y = wx.reference(wx.Problem([[0, -1], [1, "1/(x - 3)"]], 0, 0, [1, 0], interval=(0, 4)))
    assert y(3) is y(4) is None
    assert "p[2,2] diverges at x = 3" in y.notes[0]


def forced(k, x):
    """y′ + k·y = k·sin x from y(0) = 0."""
    return k * (k * sin(x) - cos(x) + exp(-k * x)) / (k * k + 1)


@pytest.mark.parametrize("power", [3, 9, 40])
def test_a_stiff_equation_with_its_transient(power):
    k = 10**power
    y = wx.reference(wx.Problem(p=k, q=f"{k} sin(x)", eta=0))
    for x in (Fraction(1), Fraction(3, k)):
        assert_certifies(y(x), lambda x=x: forced(mpf(k), mpf(x.numerator) / x.denominator), 30)
    mean = y.cell_means(1)[0]
    half = mpf(1) / 2
    # From the equation itself: ∫y = ∫sin − y/k.
    assert_certifies(
        mean, lambda: 2 * (1 - cos(half) - forced(mpf(10) ** power, half) / 10**power), 30
    )


@pytest.mark.parametrize(
    ("problem", "x", "expected"),
    [
        ({"p": "1e4", "eta": 1}, 1, lambda: exp(-(10**4))),
        ({"p": "1e9 x", "q": "1e9 x cos(x) - sin(x)", "eta": 2}, "1e-4",
         lambda: cos(mpf(10) ** -4) + exp(-5)),
        ({"p": "1e9 x", "q": "1e9 x cos(x) - sin(x)", "eta": 2}, 1, lambda: cos(1)),
        ({"p": "-1e9(2 + sin(x))", "q": "1 - 1e9 x(2 + sin(x))", "xi": 1, "eta": 5}, "1/3",
         lambda: mpf(1) / 3),
        ({"p": "1e9", "q": "1e9 step(x - 1/e)", "eta": 0}, "1/e + 2e-9", lambda: 1 - exp(-2)),
    ],
)  # fmt: skip
def test_stiff_problems(problem, x, expected):
    assert_certifies(wx.reference(wx.Problem(**problem))(x), expected, 30)


@pytest.mark.parametrize(
    ("rate", "x"), [(10**7, "1/1000"), (10**4, "1/2"), (10**4, "1/e"), (10**4, "1")]
)
def test_the_tail_of_a_pulse_keeps_its_digits_in_either_direction(rate, x):
    def expected():
        place = exp(-1) if x == "1/e" else mpf(Fraction(x).numerator) / Fraction(x).denominator
        return exp(-rate * place) / (10**9 - rate)

    forwards = wx.Problem("1e9", f"exp(-{rate} x)", 0, 0)
    backwards = wx.Problem("-1e9", f"-exp(-{rate}(1 - x))", 1, 0)
    assert_certifies(wx.reference(forwards)(x), expected, 30)
    assert_certifies(wx.reference(backwards)(f"1 - {x}"), expected, 30)


def test_the_tail_of_a_transient_keeps_its_digits_in_the_means():
    mean = wx.reference(wx.Problem(p=20000, eta=1)).cell_means(1)[1]
    assert_certifies(mean, lambda: (exp(-10000) - exp(-20000)) / 10000, 30)
