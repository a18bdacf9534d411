"""Equations as people write them: how they are read, and what is said when they cannot be."""

import json
import pickle
import subprocess
import sys
from random import Random

import pytest
import sympy
from flint import fmpq
from typer.testing import CliRunner

import walshexact as wx
from walshexact.cli.main import app


def reading(ode, **options):
    return wx.Problem.from_ode(ode, interval=(-5, 5), **options).notes[0].removeprefix("read as ")


@pytest.mark.parametrize(
    "equation",
    [
        "y'' + 2y' + w^2y = t + y; w = 2", "y^{(2)} + 2y^{(1)} + 3y = t",
        "y'' + 2y' + 3y = t", "y''(t) = t - 2y'(t) - 3y(t)", "y″ + 2y′ + 3y = t",
        'y" + 2y’ + 3y = t', "d^2y/dt^2 + 2dy/dt + 3y = t", "d²y/dt² + 2 dy/dt + 3y = t",
        "d2y/dt2 + 2*dy(t)/dt + 3*y = t", "d/dt(dy/dt) + 2 d/dt y + 3y = t", "ÿ + 2ẏ + 3y = t",
        "y''[t] + 2 y'[t] + 3 y[t] == t", "D[y[t], {t, 2}] + 2 Derivative[1][y][t] + 3 y[t] == t",
        "D2y + 2*Dy + 3*y = t", "ode := diff(diff(y(t),t),t) + 2*diff(y(t),t) + 3*y(t) = t",
        "diff(y,t,2) + 2*diff(y) == t - 3*y", "diff(y(t), t$2) + 2*D(y)(t) + 3*y(t) = t",
        "d2ydt2 = t - 2*dydt - 3*y", "Eq(Derivative(y(t), (t, 2)) + 2*y(t).diff(t) + 3*y(t), t)",
        r"\frac{d^2y}{dt^2} + 2\frac{\mathrm{d}y}{\mathrm{d}t} + 3y = t",
        r"\ddot{y} + 2\dot y + 3y = t", r"y^{\prime\prime} + 2y^{\prime}\left(t\right) + 3y = t",
        "2(y'' + y') + 3y = 2t - 2y' - 3y", "m y'' + c y' + ky = mt; k = 3m; c = 2m\nm = 1/7",
        "y'' = F # Newton\nF = f(t) - 3y -\n 2y'; f(s) = s",
        "y'' + 2y' + 3y + eps y^3 = t where eps = 0",
        "E y'' + I y' + gamma y = N t, E = N = 1, I = 2, gamma = lambda, lambda = 3",
    ],
)  # fmt: skip
def test_spellings_of_one_equation(equation):
    expected = "y'' + 2*y' + 3*y = t; y(0) = 1; y'(0) = 0, in the variable t"
    problem = wx.Problem.from_ode(f"{equation}; y(0) = 1; y'(0) = 0")
    assert problem.notes == (f"read as {expected}",)
    assert problem.unknowns == ("y", "y'")


@pytest.mark.parametrize(
    ("ode", "expected"),
    [
        ("R C dV/dt + V = 5; R = 1000; C = 1e-6; V(0) = 0",
         "V' + 1000*V = 5000; V(0) = 0, in the variable t"),
        ("xy' + 2y = x^2; y(1) = 1/4", "y' + 2/x*y = x; y(1) = 1/4, in the variable x"),
        ("x' = -x + X; X = 2; x(t0) = x0; t0 = -1; x0 = X^2",
         "x' + x = 2; x(-1) = 4, in the variable t"),
        ("e' = -e; e(0) = 1", "e' + e = 0; e(0) = 1, in the variable x"),
        ("dN/dE = -E N; N(0) = 1", "N' + E*N = 0; N(0) = 1, in the variable E"),
        ("T' = -k(T - 20) with T(0) = 90 and k = 0.1",
         "T' + 1/10*T = 2; T(0) = 90, in the variable x"),
        ("y' = (t > 1) y + (t < 1 ? 2 : y); y(pi) = 0",
         "y' - ((t > 1) + (t >= 1))*y = piecewise((2, t < 1), (0, t >= 1)); y(pi) = 0, in "
         "the variable t"),
        ("y^(4) = y^(2); y(0) = y'(0) = y''(0) = 0; y'''(0) = 1",
         "y'''' - y'' = 0; y(0) = 0; y'(0) = 0; y''(0) = 0; y'''(0) = 1, in the variable x"),
        ("θ'' = -ω₀² θ; ω₀ = 2; θ(0) = 1; dθ/dt(0) = 0",
         "θ'' + 4*θ = 0; θ(0) = 1; θ'(0) = 0, in the variable t"),
        ("v' = -x; x' = v; x(0) = 1; v(0) = 2",
         "v' + x = 0; x' - v = 0; v(0) = 2; x(0) = 1, in the variable t"),
        ("y1' + y2' = y1; y1' - y2' = t; y1(0) = y2(0) = 1",
         "y1' - 1/2*y1 = t/2; y2' - 1/2*y1 = -t/2; y1(0) = 1; y2(0) = 1, in the variable t"),
        ("DSolve[{y'[s] == 1/2 y[s], y[0] == E}, y[s], s]",
         "y' - 1/2*y = 0; y(0) = exp(1), in the variable s"),
        ("y'' = 0; ics = {y(0): 1, Subs(Derivative(y(t), t), t, 0): 2}",
         "y'' = 0; y(0) = 1; y'(0) = 2, in the variable t"),
        (r"\begin{cases} \dot{x}_1 = \alpha x_{2} \\ \dot x_2 = 0 \\ x_1(0) = x_2(0) = 1, "
         r"\quad \alpha = 2 \end{cases}",
         "x_1' - 2*x_2 = 0; x_2' = 0; x_1(0) = 1; x_2(0) = 1, in the variable t"),
        (r"y' = \begin{cases} 1 & t < 1 \\ 0 & t \geq 1 \end{cases}, \quad y(0) = 0",
         "y' = (t < 1); y(0) = 0, in the variable t"),
    ],
)  # fmt: skip
def test_how_it_is_read(ode, expected):
    assert reading(ode) == expected


@pytest.mark.parametrize(
    ("ode", "note"),
    [
        ("y' + 2/x y = 1; y(1) = 0", "outside the divisor"),
        ("y' = r y; y(0) = 1", "r has no value, so it is read as the variable"),
        ("y' = y; k = 2; y(0) = 1", "nothing uses the value of k"),
        ("y' + y = u(t-1); y(0) = 0", "unit step"), ("y' = t % 2; y(0) = 0", "as in Python"),
        ("y' = ab y; a = 1; b = 2; y(0) = 1", "product"), ("y' = e^t; e = 2; y(0) = 1", "defines"),
    ],
)  # fmt: skip
def test_notes(ode, note):
    assert note in wx.Problem.from_ode(ode, interval=(-1, 1)).notes[1]


@pytest.mark.parametrize(
    ("ode", "message"),
    [
        ("x' = A x; A = [[0, 1], [1, 0]]; x(0) = [1, 0]", "--p"),
        ("dydt = -y; y0 = 5", r"y\(0\) is missing"), ("y' = lambda y; y(0) = 1", "name 'lambda'"),
        ("y' = δ(t-1); y(0) = 0", "impulse"), ("y' = e^2y; y(0) = 0", "ambiguous"),
        ("y' = y^2; y(0) = 1", r"term y\^2 is nonlinear in y"),
        ("y' = t + sin(y); y(0) = 1", r"term sin\(y\) "),
        ("y' = y(1-y); y(0) = 1", r"term y\(1-y\) is nonlinear"),
        ("y y' = 1; y(0) = 1", "nonlinear in y and y'"),
        ("x' = 1 + 2x y; y' = x; x(0) = y(0) = 1", "term 2x y is"),
        ("y' = (y > 0); y(0) = 1", "y > 0 is nonlinear"), ("y' = y^(2); y(0) = 1", "nonlinear"),
        ("y'' + y^(3) = 0; y(0) = y'(0) = 1", "nonlinear"),
        ("y'' + y^(2) = 0; y(0) = y'(0) = 1", "nonlinear"), ("y' = 1/y; y(0) = 1", "1/y is"),
        ("y'' = y; y(0) = 1", r"y'\(0\) is missing"), ("y' = xy", r"y\(0\) is missing"),
        ("y' = y; y(0) = 1; y'(0) = 1", r"y'\(0\) = 1.*surplus"),
        ("y' = y; y(0) = 1; z(0) = 1", "surplus"), ("y' = y; y(0) = 1; y(0) = 2", "surplus"),
        ("y'' = y; y(0) = 1; y(1) = 2", r"y\(1\) = 2.*two points"),
        ("y'' = y; y(0) = 1; y'(1) = 2", "two points"), ("y' = y; y(0) = y(1)", "two points"),
        ("y' = y; y(0) + y(1) = 1", "two points"),
        ("y' = y(t-1); y(0) = 1", r"y\(t-1\) has a delayed"), ("y'(t-1) = y; y(0) = 1", "delayed"),
        ("y'(t) = y(2t); y(0) = 1", "scaled"), ("y' = -k y; y(0) = 1", "unknown name 'k'"),
        ("y' = a t y; y(0) = 1", "unknown name 'a'"), ("y' = x t; y(0) = 1", "unknown name"),
        ("V' + V = Vs; V(0) = 0", "unknown name 'Vs'"), ("y' = Y; y(0) = 1", "unknown name 'Y'"),
        ("I' + I = E; I(0) = 0", "unknown name 'E'"), ("y' = y2; y(0) = 1", "unknown name 'y2'"),
        ("y' = y; y(0) = y0", "unknown name 'y0'"), ("y' = y; y(t0) = 1", "give t0 a value"),
        ("dy/dt = y(x); y(0) = 1", "both t and x"), ("x' = u(t); x(0) = 1", "step"),
        ("y' = a; a = b; b = a; y(0) = 1", "a → b → a"),
        ("y' = a; a = 1; a = 2; y(0) = 1", "already"), ("y' = k(t); k = 2; y(0) = 1", "ambiguous"),
        ("y' = y/RC; R = 1; C = 2; y(0) = 1", "ambiguous"), ("e' = -2e+1; e(0) = 0", "ambiguous"),
        ("dy/dt = 1; t = 2; y(0) = 1", "is the variable"),
        ("x' + y' = 1; 2x' + 2y' = t; x(0) = y(0) = 0", "singular"),
        ("x' = y'; x(0) = y(0) = 0", "one equation for each"),
        ("x' = y; x + y = 1; y'(0) = 1", "no derivative"), ("y' - y' = y; y(0) = 1", "cancel"),
        ("(x y')' = 1; y(1) = 0", "write the derivative out"),
        ("d/dt(t y) = 1; y(1) = 0", "write the derivative out"),
        ("d^2y/dt = 1; y(0) = 0", "orders"), ("y' = 1, t > 0; y(0) = 0", "--from"),
        ("y' = y; y(0) = 0,5", "decimal"), ("y' = y y(0) = 1", "more than one ="),
        ("y' + y; y(0) = 1", "no equation"), ("", "no derivative"),
        ("y' = (1; y(0) = 1", "bracket"), ("y' = 1; y(0) = t", "unknown name|number"),
        ("NDSolve[{y'[t] == 1, y[0] == 0}, y, {t, 0, 9}]", "--from"),
        ("y^(999) = y; y(0) = 1", "limit"), (None, "text or sympy"), ([True], r"Eq\(a, b\)"),
    ],
)  # fmt: skip
def test_refusals_point_at_the_place(ode, message):
    with pytest.raises(wx.InputError, match=message):
        wx.Problem.from_ode(ode)


@pytest.mark.parametrize(
    ("ode", "word", "derivative"),
    [
        ("y' = größe*y; größe = 2; y(0) = 1", "größe", "o''"),
        ("höhe' = -höhe; höhe(0) = 1", "höhe", "o''"), ("ö' = -ö; ö(0) = 1", "ö", "o''"),
        ("ẏ = -zähler y; zähler = 2; y(0) = 1", "zähler", "a''"),
        ("y' = żar; żar = 2; y(0) = 1", "żar", "z'"),
        ("menu\u0308' = 1; menu\u0308(0) = 1", "menu\u0308", "u''"),
    ],
)  # fmt: skip
def test_a_name_with_dots_is_quoted_as_typed(ode, word, derivative):
    message = f"read as the derivative {derivative}, .* if {word} is a name, spell it without dots"
    with pytest.raises(wx.InputError, match=message):
        wx.Problem.from_ode(ode)


def test_dots_on_an_unknown_are_a_derivative_and_hide_no_other_error():
    assert reading("mü + u = 0; m = 1; u(0) = 1; u'(0) = 0").startswith("u'' + u = 0;")
    with pytest.raises(wx.InputError, match="unknown name 'k'"):
        wx.Problem.from_ode("2ẋ₁ = k x₁; x₁(0) = 1 # Größe")


def test_coupled_leading_coefficients_against_sympy():
    t, (x, y, z) = (
        sympy.Symbol("t"),
        (f(sympy.Symbol("t")) for f in sympy.symbols("x y z", cls=sympy.Function)),
    )
    equations = [
        sympy.Eq(t * y.diff(t) + (2 + sympy.cos(t)) * x.diff(t, 2), z - x.diff(t)),
        sympy.Eq(x.diff(t, 2) - sympy.pi * z.diff(t), sympy.exp(t) * y),
        y.diff(t) + z.diff(t) / (1 + t) - x + 3,
    ]
    values = {x.subs(t, 0): 1, x.diff(t).subs(t, 0): 2, y.subs(t, 0): 3, z.subs(t, 0): sympy.E}
    problem = wx.Problem.from_ode([*equations, values])
    state = {"x": x, "x'": x.diff(t), "y": y, "z": z}
    assert sorted(problem.unknowns) == sorted(state)
    point = dict(zip(state, (2, 3, 5, 7), strict=True))

    def at(f):
        value = float(f.at(fmpq(1, 2)))
        assert float(wx.Problem(q=f.text, eta=0).q.at(fmpq(1, 2))) == pytest.approx(value)
        return value

    slopes = {
        name: at(q)
        - sum(at(p) * point[other] for p, other in zip(row, problem.unknowns, strict=True))
        for name, row, q in zip(problem.unknowns, problem.p, problem.q, strict=True)
    }
    numbers = {state[name].diff(t): slope for name, slope in slopes.items()} | {x: 2, y: 5, z: 7}
    assert slopes["x"] == 3
    for equation in equations:
        residual = equation.lhs - equation.rhs if equation.is_Equality else equation
        assert abs(residual.xreplace(numbers).subs(t, 0.5)) < 1e-12
    assert dict(zip(problem.unknowns, (c.text for c in problem.eta), strict=True)) == {
        "x": "1", "x'": "2", "y": "3", "z": "exp(1)"
    }  # fmt: skip


@pytest.mark.parametrize("seed", range(40))
def test_the_first_order_system_satisfies_random_equations(seed):
    """Python itself evaluates the typed sides, at random values of the unknowns."""
    random, t = Random(seed), 2 / 7
    orders = {name: random.randint(1, 3) for name in "uvw"[: random.randint(1, 3)]}
    state = [name + "'" * k for name, order in orders.items() for k in range(order)]
    highest = [name + "'" * order for name, order in orders.items()]

    def side(depth, names):
        if depth == 0:
            return random.choice([*names, "0", "3", "t"])
        factor = random.choice(["2", "k", "t", "(1 + t*t)", "(t > 1)", "(t < 1)", "0"])
        a, b = side(depth - 1, names), side(random.randrange(depth), names)
        return random.choice(
            [f"{a} + {b}", f"{a} - ({b})", f"{factor}*({a})", f"({a} if t < 1 else {b})"]
        )

    equations = [
        (f"{97 + k}*{d} + {side(3, state + highest)}", side(2, state))
        for k, d in enumerate(highest)
    ]
    statements = [*map(" = ".join, equations), "k = 5", *(f"{d}(0) = 0" for d in state)]
    problem = wx.Problem.from_ode("; ".join(statements), variable="t").unit
    values = {name: random.randint(-9, 9) for name in problem.unknowns}
    assert sorted(values) == sorted(state)

    def at(f):
        return float(f.at(fmpq(2, 7)))

    for name, row, q in zip(problem.unknowns, problem.p, problem.q, strict=True):
        slope = at(q) - sum(at(p) * values[d] for p, d in zip(row, problem.unknowns, strict=True))
        assert values.setdefault(name + "'", slope) == slope
    names = {name.replace("'", "_"): value for name, value in values.items()} | {"t": t, "k": 5}
    for left, right in equations:
        assert abs(eval(f"({left}) - ({right})".replace("'", "_"), names)) < 1e-9


def test_sympys_names_are_the_users():
    s, E, y = sympy.Symbol("s"), sympy.Symbol("E"), sympy.Function("I")
    ode = [sympy.Eq(y(s).diff(s), E * y(s) + sympy.E), sympy.Eq(E, 2), "I(0) = 1"]
    assert reading(ode) == "I' - 2*I = exp(1); I(0) = 1, in the variable s"
    for term, message in ((sympy.I, "'I'"), (sympy.Symbol("pi"), "pi"), (y(s - 1), "delayed")):
        with pytest.raises(wx.InputError, match=message):
            reading([sympy.Eq(y(s).diff(s), term), {y(0): 1}])


@pytest.mark.parametrize("point", ["(sqrt(5)-1)/2", "log(sqrt(1+exp(-(1))))", "0." + "3" * 500])
def test_any_point(point):
    problem = wx.Problem.from_ode(f"y' = x y; y({point}) = 1")
    assert float(problem.xi) == float(wx.Problem(xi=point, eta=1).xi)


def test_it_is_stored_and_stated_again():
    problem = wx.Problem.from_ode("z'' = -k z\nk = 2; z(1) = 1; z'(1) = 0", interval=(0, "pi"))
    for copy in (pickle.loads(pickle.dumps(problem)), eval(repr(problem), {"Problem": wx.Problem})):
        assert (copy, copy.notes) == (problem, problem.notes)


def test_text_does_not_import_sympy():
    code = "import sys, walshexact as wx; wx.Problem.from_ode(sys.argv[1])"
    code += "; sys.exit('sympy' in sys.modules)"
    subprocess.run([sys.executable, "-c", code, "pi y'' = sin(t) y; y(0) = y'(0) = e"], check=True)


@pytest.mark.parametrize(
    ("ode", "at", "value"),
    [
        ("u' = -2t u + t^3; u(-3) = 1", "0", str(sympy.N(-3 * sympy.exp(9) - sympy.S.Half, 36))),
        ("R C dV/dt + V = 5; R = 1000; C = 1e-6; V(0) = 0",
         "0.002",
         "4.32332358381693654053000252513757798"),
        ("y' + y = mod(t, 1); y(0) = 0", "3", "0.553001792775918956468865680784007047"),
        ("x y' + 2y = x^2; y(1) = 1/4", "4", "4"), ("y' = y; y(1) = e", "0", "1"),
        ("y'' = x y; y(0) = 1; y'(0) = 0", "-10", "-0.199194464096723172535384569737643917"),
        ("y'' = x y; y(0) = 1; y'(0) = 0", "5", "534.854243148698990905093902467714505"),
        ("y'' + (3 - 2cos(2t)) y = 0; y(0) = 1; y'(0) = 0",
         "10",
         "-0.772118575714632137480616083790341339"),
        ("y'' + 4y = (t > 1); y(0) = 0; y'(0) = 0", "3", str(sympy.N((1 - sympy.cos(4)) / 4, 36))),
    ],
)  # fmt: skip
def test_values(ode, at, value):
    result = CliRunner().invoke(app, ["reference", "--ode", ode, "--at", at, "--format", "json"])
    assert result.exit_code == 0, result.output
    document = json.loads(result.stdout)
    found = document["values"][0][0] if "''" in ode else document["values"][0]
    middle = found if isinstance(found, str) else found["mid"]
    assert abs(wx.Exact(middle) / wx.Exact(value) - 1) < wx.Exact("1e-29")
    assert document["notes"][0].startswith("read as")


def test_an_infinite_interval_is_refused():
    with pytest.raises(wx.InputError, match="finite"):
        wx.Problem.from_ode("y' = y; y(0) = 1", interval=(0, "inf"))
