"""Solutions on single charts and along trajectories, also from guesses that are badly wrong."""

from functools import partial

import mpmath
import pytest
from flint import arb, arb_mat, arb_poly, fmpq
from mpmath import cos, exp, log, mpf, pi, sin, sqrt

from enclosing import holds, pins, precisions, real, spans, value_ends, widest_bracket  # noqa: F401
from walshexact.arithmetic.precision import ImpreciseError
from walshexact.expressions.interval import UNIT
from walshexact.expressions.parser import parse
from walshexact.models import averages, barrier, fundamental, stiff, transients
from walshexact.models.averages import cell_averages
from walshexact.models.cover import cover
from walshexact.models.germ import Germ
from walshexact.models.germ_terms import monomial
from walshexact.models.integrating_factor import ScalarSolution
from walshexact.models.local import Equation, require_accurate
from walshexact.models.model import UnresolvedError
from walshexact.models.places import place_of
from walshexact.models.point_chart import PointChart
from walshexact.models.regular_chart import RegularChart
from walshexact.models.survey import Survey
from walshexact.models.taylor import Taylor
from walshexact.models.trajectory import Trajectory, _fractions_within, local_solution
from walshexact.models.transients import solution_models

UNTOLD = "log(1 + exp(-10^6))"
ZERO, HALF, ONE = fmpq(0), fmpq(1, 2), fmpq(1)


def equation(p, q):
    p, q = ([[p]], [q]) if isinstance(p, str) else (p, q)
    return Equation(tuple(tuple(map(parse, row)) for row in p), tuple(map(parse, q)))


def surveyed(system):
    nodes = [*(f for row in system.p for f in row), *system.q]
    return Survey(tuple(zip("pqabcd", nodes, strict=False)), UNIT)


def turned(speed):
    return [["0", f"-({speed})"], [speed, "0"]]


# P, q, the end of the interval and a solution.
SOLVED = {
    "an integral": ("0", "1/sqrt(x)", 1, lambda x: [2 * sqrt(x)]),
    "smooth": ("2x", "4x", 1, lambda x: [2 + exp(-x * x)]),
    "a root": ("1/sqrt(x)", "3/sqrt(x)", 1, lambda x: [3 + exp(-2 * sqrt(x))]),
    "decay": ("1000", "1000x + 1", 1, lambda x: [x + exp(-1000 * x)]),
    "growth": ("-1000", "1 - 1000x", 1, lambda x: [x + exp(1000 * (x - 1))]),
    "a rotation": (turned("9"), ["1", "9x"], 1, lambda x: [x + sin(9 * x), cos(9 * x)]),
    "a system with roots": (
        turned("1/sqrt(x)"), ["0", "1/sqrt(x)"], 1 / 8,
        lambda x: [1 + sin(2 * sqrt(x)), cos(2 * sqrt(x))],
    ),
    "a system with an irrational power": (
        turned("x^(1/pi)"), ["0", "0"], 2.0**-8,
        lambda x: [f(x ** (1 + 1 / pi) / (1 + 1 / pi)) for f in (sin, cos)],
    ),
    "a system with logarithms": (
        turned("log(x)"), ["0", "log(x)"], 2.0**-18,
        lambda x: [1 + sin(log(x**x) - x), cos(log(x**x) - x)],
    ),
}  # fmt: skip


@pytest.mark.parametrize("name", SOLVED)
def test_trajectories(name):
    p, q, end, truth = SOLVED[name]
    system, end = equation(p, q), arb(end).fmpq()
    build, start = partial(local_solution, system), end if name == "growth" else ZERO
    pieces = cover(surveyed(system), ZERO, end, build)
    trajectory = Trajectory(pieces, start, list(map(arb, truth(real(start)))))
    for x in (end / 1000, end / 2, end * 999 / 1000):
        assert all(map(partial(pins, bits=25), trajectory.at(x), truth(real(x))))
    for chart, models in solution_models(trajectory, UNIT, build):
        for x in (chart.walk.inner_point(), chart.end):
            found = [model.at(chart.local(x)) for model in models]
            assert all(map(partial(pins, bits=20), found, truth(real(x))))


@pytest.mark.parametrize("start", [0, 3, 7, 11])
def test_constants_are_carried_both_ways(start):
    system = equation("2x", "4x")
    pieces = [local_solution(system, RegularChart(fmpq(k, 11), fmpq(k + 1, 11))) for k in range(11)]
    trajectory = Trajectory(pieces, fmpq(start, 11), [arb(2 + exp(-((mpf(start) / 11) ** 2)))])
    for k in range(23):
        assert pins(trajectory.at(fmpq(k, 22))[0], 2 + exp(-((mpf(k) / 22) ** 2)))


def test_many_points_at_once():
    charts = [RegularChart(ZERO, fmpq(1, 4)), RegularChart(fmpq(1, 4), fmpq(3, 8))]
    charts += [PointChart(HALF, d, fmpq(1, 8)) for d in (-1, 1)]
    charts += [RegularChart(fmpq(5, 8), fmpq(3, 4)), RegularChart(fmpq(3, 4), ONE)]
    steps = zip(charts, ["-2", "-2", "-2", "0", "0", "2"], strict=True)
    trajectory = Trajectory([local_solution(equation("0", q), c) for c, q in steps], ZERO, [2])
    points = [fmpq(k, 16) for k in (1, 2, 3, 5, 7, 11, 15, 14, 11, 2)]
    found = trajectory.at_all([*points, parse("1/pi^2")])
    for x, value in zip([*map(real, points), pi**-2], found, strict=True):
        assert pins(value, abs(x - 0.5) + abs(x - 0.75) + 0.75)


def test_each_vector_of_constants_has_its_own_models():
    piece = local_solution(equation(turned("1"), ["0", "0"]), RegularChart(ZERO, ONE))
    for constant in (1, 2):
        assert holds(piece.values([arb(constant), arb(0)], arb(0))[0], constant)


def test_a_point_that_may_lie_in_either_piece():
    system = equation("0", "sign(x - 1/2)")
    pieces = [local_solution(system, PointChart(HALF, d, fmpq(1, 4))) for d in (-1, 1)]
    unsure = place_of(parse(f"1/2 + sign({UNTOLD})/8"))
    assert Trajectory(pieces, HALF, [ZERO])._holding(unsure) == range(2)
    charts = RegularChart(ZERO, HALF), RegularChart(HALF, ONE)
    pieces = [local_solution(equation("0", q), c) for q, c in zip("19", charts, strict=True)]
    assert holds(Trajectory(pieces, ZERO, [ZERO]).at(unsure)[0], 3 / 8, 13 / 8)
    assert holds(Trajectory(pieces, unsure, [ZERO]).at(ZERO)[0], -3 / 8, -13 / 8)
    assert holds(Trajectory(pieces, unsure, [ZERO]).at(ONE)[0], 27 / 8, 37 / 8)


def test_a_matrix_that_may_be_singular_is_not_inverted():
    blur = Taylor(arb_poly([arb(0, 99)]))
    piece = ScalarSolution(RegularChart(ZERO, ONE), None, blur, blur, arb(0), arb(0))
    with pytest.raises(ImpreciseError):
        Trajectory([piece], ZERO, [ONE])


@pytest.mark.parametrize(
    ("p", "q"),
    [("1/x", "1"), ("1", "1/x"), ("0", "sin(1/x)/x"), (turned("1/x"), ["0", "0"]),
     (turned("1"), ["0", "1/x"]), (turned("log(x)"), ["0", "0"]), (turned("1e9"), ["0", "0"])],
)  # fmt: skip
def test_no_solution_on_a_chart_that_is_too_wide_or_not_integrable(p, q):
    with pytest.raises(UnresolvedError):
        local_solution(equation(p, q), PointChart(ZERO, 1, fmpq(1, 4)))


def test_an_exponent_must_be_accurate():
    for radius in (1e-3, arb.nan()):
        with pytest.raises(UnresolvedError):
            require_accurate(Taylor(arb_poly([arb(0, 1) * radius]), True))
    assert require_accurate(Taylor(arb_poly([arb(0, 1)])))
    assert require_accurate(Taylor(arb_poly([arb(0, 1e-30)]), True))


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("p", ["1000", "1000 + 100x"])
def test_a_slow_solution_from_a_wrong_guess(monkeypatch, sign, p):
    monkeypatch.setattr(stiff, "_slow_polynomial", lambda *_: arb_poly([1, 2.0**-20]))
    chart = RegularChart(ZERO, ONE)
    piece = stiff.by_slow_solution(parse(p) * sign, parse("5000") * sign, chart)
    # Past its transient, every solution is within a thousandth of q/p.
    assert holds(piece.slow.at(arb(-0.96)), 4.98)
    assert holds(piece.slow.at(arb(0)), 4.998 if p == "1000" else 4.76)


def test_the_residual_of_a_slow_solution_counts_its_slope(monkeypatch):
    monkeypatch.setattr(stiff, "_slow_polynomial", lambda *_: arb_poly([fmpq(1, 500), 1]))
    piece = stiff.by_slow_solution(parse("1000"), parse("2000x - 1000"), RegularChart(ZERO, ONE))
    assert holds(piece.slow.at(arb(0)), fmpq(-1, 500))


@pytest.mark.parametrize("p", ["1", "1000x", "1000x + 1", "2000(x - 1/9)", "-1000x - 1"])
def test_no_slow_solution_where_p_may_be_small(p):
    assert stiff.by_slow_solution(parse(p), parse("1"), RegularChart(ZERO, ONE)) is None


@pytest.mark.parametrize("sign", [1, -1])
def test_a_transient_is_enclosed_from_end_to_end(sign):
    piece = stiff.by_slow_solution(parse("180 + 40x") * sign, parse("0"), RegularChart(ZERO, ONE))
    assert holds(piece.models([arb(3)])[0].range(), 3 * exp(95 * sign), 3 * exp(-105 * sign))
    assert piece.fall.contains(200 * sign)


def test_many_fractions_at_once_get_the_values_that_each_gets_alone():
    system = equation("1", "1/(1 + 9x^2)")
    pieces = cover(surveyed(system), ZERO, ONE, partial(local_solution, system))
    for order in (1, -1):
        trajectory = Trajectory(pieces, HALF, [ONE])
        points = [fmpq(k, 96) for k in range(97)][::order]
        for x, value in zip(points, trajectory.at_all(points), strict=True):
            assert value.overlaps(trajectory.at(x)[0]) and value.rad() < 1e-9


def test_a_fraction_just_outside_a_piece_is_not_within_it():
    points = [fmpq(1, 4), ONE, ONE + fmpq(1, 2**500)]
    assert list(_fractions_within(RegularChart(ZERO, ONE), points)) == [-0.5, 1]


@pytest.mark.parametrize("direction", [1, -1])
@pytest.mark.parametrize(
    ("rate", "x", "has_digits"),
    [
        (10**4, HALF, True),
        (10**5, HALF, True),
        (9 * 10**5, HALF, False),
        (9 * 10**5, fmpq(2, 5), False),
        (10**4, ONE / 10**5, True),
    ],
)
def test_a_run_up_stays_on_its_way(monkeypatch, direction, rate, x, has_digits):
    """Where q falls almost as fast as errors do, the first stop would lie before the start."""
    start, way = (ZERO, "x") if direction > 0 else (ONE, "(1 - x)")
    system = equation(f"{direction}*10^6", f"{direction}*exp(-{rate}*{way})")
    survey, build = surveyed(system), partial(local_solution, system)
    trajectory = Trajectory(cover(survey, ZERO, ONE, build), start, [ZERO])

    def within_the_way(survey, lo, hi, build):
        assert all(0 <= (end - start) * direction <= x for end in (lo, hi))
        return cover(survey, lo, hi, build)

    monkeypatch.setattr(transients, "cover", within_the_way)
    value = transients.after_run_up(trajectory, start, start + direction * x, survey, build)
    true = (exp(-rate * real(x)) - exp(-(10**6) * real(x))) / (10**6 - rate)
    assert pins(value, true, 20) if has_digits else holds(value, true)


def test_a_run_up_allows_for_the_larger_error_of_an_earlier_piece():
    system, x = equation("10^6", "exp(-10^5 x)"), fmpq(13, 25)
    survey, build = surveyed(system), partial(local_solution, system)
    pieces = [*cover(survey, ZERO, HALF, build), *cover(survey, HALF, ONE, build)]
    value = transients.after_run_up(Trajectory(pieces, ZERO, [ZERO]), ZERO, x, survey, build)
    assert pins(value, exp(-52000) / 900000, 20)


def test_a_piece_that_is_not_stiff_gets_no_run_up():
    system = equation("1", "x")
    survey, build = surveyed(system), partial(local_solution, system)
    trajectory = Trajectory(cover(survey, ZERO, ONE, build), ZERO, [ZERO])
    assert pins(transients.after_run_up(trajectory, ZERO, ONE, survey, build), exp(-1))


class NoGuess:
    """Only the initial value, so that the remainder has to hold all the rest."""

    def __init__(self, *_):
        pass

    def solved(self, start, *_):
        return [arb_poly([value]) for value in start]


def test_gronwall_covers_a_wrong_guess(monkeypatch):
    monkeypatch.setattr(fundamental, "Recurrence", NoGuess)
    a = [[arb_poly([arb(0.125, 0.125)]), arb_poly([2])], [arb_poly(), arb_poly([0.25])]]
    first, second, forced = fundamental._enclosed(a, [arb_poly(), arb_poly([3])])
    rise = exp(0.25)
    for polynomial, truth in (
        (first[0], rise),
        (second[0], 2 * rise),
        (second[1], rise),
        (forced[1], 12 * (rise - 1)),
    ):
        assert spans(value_ends(polynomial, 1), truth)
    assert len(first[1]) == 0
    for entry in (arb.nan(), arb(2) ** 9999, arb(9)):
        with pytest.raises(UnresolvedError):
            fundamental._enclosed([[arb_poly([entry]), arb_poly()], a[1]], [arb_poly()] * 2)


@pytest.mark.parametrize("rate", [0.25, -0.25])
def test_iteration_covers_what_it_leaves_out(monkeypatch, rate):
    monkeypatch.setattr(fundamental, "current_bits", lambda: 8)
    zero = Germ((), arb(2))
    # Its mass is nearly all at the point, where the bound of what follows is tightest.
    a, b = (zero.sibling([monomial(c, fmpq(-3, 4))]) for c in (rate / 4, 1))
    (free,), (forced,) = fundamental._iterated([[a]], [b])
    assert holds(free.at(arb(1)), exp(rate))
    assert holds(forced.at(arb(1)), 4 * (exp(rate) - 1) / rate)
    assert free.steady <= 0


def test_what_iteration_leaves_out_may_be_as_large_as_its_bound(monkeypatch):
    monkeypatch.setattr(fundamental, "current_bits", lambda: -20)  # which stops it at once
    zero = Germ((), arb(2))
    late, early = (zero.sibling([monomial(arb(k) / 256, fmpq(k, 64) - 1)]) for k in (64, 1))
    a = [[zero, late, zero.sibling([monomial(2.0**-20)])], [zero, zero, early], [zero] * 3]
    assert holds(
        fundamental._iterated(a, [zero] * 3)[2][0].at(arb(1)), fmpq(4, 65) + fmpq(1, 2**20)
    )


def test_the_geometric_series():
    assert pins(fundamental._geometric_series(arb_mat([[0.25]]), 1)[0, 0], fmpq(1, 3))
    for rows in ([[arb.nan()]], [[1]], [[3]], [[0.125, 0], [0, 3]], [[arb(0.375, 0.25)]], [[0.5]]):
        with pytest.raises(UnresolvedError):
            fundamental._geometric_series(arb_mat(rows), 0)


@pytest.mark.parametrize("point", ["1/2", "1/pi", "1/2 + exp(-200)", "1/2 - exp(-200)"])
@pytest.mark.parametrize(("size", "cells"), [(2, range(2)), (16, range(16)), (16, range(5, 9))])
def test_cell_averages(point, size, cells):
    system = equation("0", f"abs(x - ({point}))^(-1/2)")
    pieces = cover(surveyed(system), ZERO, ONE, partial(local_solution, system))
    c = {"1/2": 0.5, "1/pi": 1 / pi}.get(point) or 0.5 + exp(-200) * (1 if "+" in point else -1)
    found = cell_averages(((piece.chart, piece.forcing) for piece in pieces), size, cells)
    ends = [mpf(k) / size - c for k in range(size + 1)]
    primitives = [2 * mpmath.sign(t) * sqrt(abs(t)) for t in ends]
    for k, mean in zip(cells, found, strict=True):
        assert pins(mean, (primitives[k + 1] - primitives[k]) * size, 30)


@pytest.mark.parametrize("halvings", [4, 60])
def test_averages_allow_for_the_widest_bracket(monkeypatch, halvings):
    monkeypatch.setattr(averages, "bracket", widest_bracket)
    chart = PointChart(parse("1/pi"), 1, fmpq(1, 2**halvings))
    found = cell_averages([(chart, chart.model(parse("sqrt(x - 1/pi)")))], 8, range(8))
    assert pins(sum(found) / 8, sqrt(real(chart.edge) - 1 / pi), 3)


def test_averages_on_many_cells():
    chart = RegularChart(ZERO, ONE)
    found = cell_averages([(chart, chart.model(parse("x^2")))], 1100, range(1100))
    assert all(pins(found[k], fmpq(2 * k + 1, 1100), 30) for k in (0, 1, 1024, 1025, 1026, 1099))


@pytest.mark.parametrize(
    ("p", "q", "expected"),
    [("1", "1/x", False), ("1", "x^(-3/2)", False), ("1", "1/x^2", True), ("1", "exp(1/x)", True),
     ("1/x", "1/x^2", False), ("1", "1/x + sin(1/x)/sqrt(x)", False)],
)  # fmt: skip
def test_q_alone_may_rule_out_an_integral(p, q, expected):
    system = equation(p, q)
    (side,) = surveyed(system).complete()
    assert barrier.rules_out_integral("q", system.q[0], side) is expected


@pytest.mark.parametrize(
    ("p", "q", "expected"),
    [("1/(2x)", "0", True), ("1/x", "0", False), ("1/(x - 1)", "0", False),
     ("1/(1 - x)", "1", True), ("0", "1/x", True), ("1/x^2", "0", False), ("1/x", "2", None),
     ("-1/(3x)", "0", True)],
)  # fmt: skip
def test_an_integral_up_to_a_barrier(p, q, expected):
    system = equation(p, q)
    survey, build = surveyed(system), partial(barrier.solution_to_integrate, parse(p), parse(q))
    (side,) = survey.complete()
    ends = sorted([side.point, side.point + side.direction * HALF])
    pieces = cover(survey, *ends, build, to_barriers=True)
    trajectory = Trajectory(pieces, HALF, [HALF])
    if expected is None:
        with pytest.raises(ImpreciseError, match="exactly 0"):
            barrier.is_integrable(trajectory, side)
    else:
        assert barrier.is_integrable(trajectory, side) is expected
