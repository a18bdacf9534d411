"""Each job and its peers. A contestant prepares, and returns the function that is timed.

Ours start from a fresh Problem, so parsing, cell means and assembly are in their time.
"""

from fractions import Fraction
from functools import partial

import mpmath
import sympy
import taylor_peer
from sympy.polys.matrices import DomainMatrix

import walshexact as wx

POLYNOMIAL = {"p": "x^2", "q": "1 + x", "xi": "1/3", "eta": "2"}
GENERAL = {"p": "x^2", "q": "sin(x)", "xi": "1/3", "eta": "2"}
POINTS = [Fraction(k, 1024) for k in range(1025)]
# p, q, the digits and the number of points
STIFF = [
    ("K", "K*sin(x)", 30, 1),
    ("K", "K*sin(x)", 100, 100),
    ("K*(1 + x)", "K*step(x - 1/3)", 30, 1),
    ("K*x", "K*sin(x)", 30, 1),
    ("K*(x - 1/2)^2", "cos(x)", 30, 1),
    ("K*(x - 1/2)^2", "cos(x)", 100, 1),
    ("K", "exp(-10^4*x)", 30, 1),
    ("K", "exp(-10^4*x)", 30, 100),
]


def our_solve(n, **options):
    return lambda: wx.solve(wx.Problem(**POLYNOMIAL), n, **options).values


def our_solve_unread(n):
    """`solve` computes every value; `.values` then copies them from FLINT into Fractions."""
    return lambda: wx.solve(wx.Problem(**POLYNOMIAL), n), lambda solution: solution.values


def sympy_system(n, solve):
    """The peer is handed the assembled system, and only its solve is timed."""
    size, x = 2**n, sympy.Symbol("x")
    left = wx.matrix("system", n, p=POLYNOMIAL["p"], xi=POLYNOMIAL["xi"]).to_sympy()
    jhat, walsh = (
        wx.matrix("jhat", n, xi=POLYNOMIAL["xi"]).to_sympy(),
        wx.matrix("walsh", n).to_sympy(),
    )
    q = sympy.Matrix([(1 + x).subs(x, sympy.Rational(2 * i + 1, 2 * size)) for i in range(size)])
    right = 2 * sympy.eye(size)[:, 0] + jhat.T * (walsh.T * q / size)
    timed = solve(left, right)
    return timed, lambda c: [
        Fraction(v.p, v.q)
        for v in walsh * sympy.Matrix(c.to_list() if isinstance(c, DomainMatrix) else c)
    ]


def matrix_lu(left, right):
    return partial(left.LUsolve, right)


def domain_lu(left, right):
    a, b = (DomainMatrix.from_Matrix(m).convert_to(sympy.QQ) for m in (left, right))
    return partial(a.lu_solve, b)


def plain_loop(n, one):
    """The same O(N) recurrence for POLYNOMIAL, in the kind of number that `one` is."""
    size = 2**n
    h, home = one / size, size // 3
    p = [(3 * i * (i + 1) + 1) * h * h / 3 for i in range(size)]
    q = [1 + (2 * i + 1) * h / 2 for i in range(size)]
    offset = (2 * home + 1) * h / 2 - one / 3
    y = [None] * size
    y[home] = (2 + q[home] * offset) / (1 + p[home] * offset)
    for direction, end in ((1, size), (-1, -1)):
        half = direction * h / 2
        for i in range(home + direction, end, direction):
            last, factor = i - direction, 1 + p[i] * half
            y[i] = y[last] * ((1 - p[last] * half) / factor) + (q[last] + q[i]) * half / factor
    return y


def fraction_loop(n):
    return partial(plain_loop, n, Fraction(1))


def mpmath_loop(n, digits):
    mpmath.mp.dps = digits + 5
    return partial(plain_loop, n, mpmath.mpf(1))


def our_reference(points, digits):
    return lambda: wx.reference(wx.Problem(**GENERAL), digits=digits).at(points)


def our_mathieu(digits):
    def timed():
        problem = wx.Problem([[0, -1], ["3 - 2cos(2t)", 0]], eta=[1, 0], interval=(0, 10))
        return wx.reference(problem, digits=digits)(10)

    return timed


def our_stiff(power, p, q, digits, points):
    """K = 10^power, at one point inside the transient and at `points` equal steps."""
    k = 10**power
    places = [Fraction(1, k), *(Fraction(j + 1, points) for j in range(points))]
    texts = [text.replace("K", str(k)) for text in (p, q)]
    return lambda: wx.reference(wx.Problem(*texts, eta=1), digits=digits).at(places)


def against_heyoka(title, ours, peer, goals, others=()):
    """A job at 30, 100 and 1,000 digits. The other peers run at 100."""
    return {
        f"{title}, {digits:,} digits": (
            partial(ours, digits),
            digits - 1,
            [(partial(peer, digits), "heyoka", goal)] * taylor_peer.IS_INSTALLED
            + list(others) * (digits == 100),
        )
        for digits, goal in zip((30, 100, 1000), goals, strict=True)
    }


def mpmath_odefun():
    mpmath.mp.dps = 102
    return lambda: [mpmath.odefun(lambda x, y: mpmath.sin(x) - x * x * y, mpmath.mpf(1) / 3, 2)(1)]


def mpmath_quad(points):
    """(5.6) with ∫p in closed form, and one integral from each point to the next."""
    mpmath.mp.dps = 102
    xi = mpmath.mpf(1) / 3

    def growth(t):
        return mpmath.exp((t**3 - xi**3) / 3)

    def timed():
        values, total, last = [], 2, xi
        for x in (mpmath.mpf(point.numerator) / point.denominator for point in points):
            total += mpmath.quad(lambda t: mpmath.sin(t) * growth(t), [last, x])
            values.append(total / growth(x))
            last = x
        return values

    return timed


def our_jhat(n):
    return lambda: [entry for row in wx.matrix("jhat", n, xi="1/3").rows for entry in row]


def sympy_jhat(n):
    x, size = sympy.Symbol("x", real=True), 2**n
    edges = [sympy.Rational(i + 1, size) for i in range(size)]
    signs = wx.matrix("walsh", n).to_sympy()
    waves = [
        sympy.Piecewise(*zip(signs[:, k], [x < edge for edge in edges[:-1]] + [True], strict=True))
        for k in range(size)
    ]

    def timed():
        primitives = [sympy.integrate(wave, x) for wave in waves]
        triangles = [f - f.subs(x, sympy.Rational(1, 3)) for f in primitives]
        return [sympy.integrate(j * wave, (x, 0, 1)) for j in triangles for wave in waves]

    return timed, lambda entries: [Fraction(entry.p, entry.q) for entry in entries]


# title: (ours, the digits to which the answers agree or None for exactly, [(peer, name, goal)])
JOBS = {
    **against_heyoka(
        "y(1)",
        partial(our_reference, [1]),
        partial(taylor_peer.first_order, points=[1]),
        (1 / 2, 1, 7),
        [
            (mpmath_odefun, "mpmath.odefun", 500),
            (partial(mpmath_quad, [Fraction(1)]), "mpmath.quad on (5.6)", 3),
        ],
    ),
    **against_heyoka(
        "y at 1,025 points",
        partial(our_reference, POINTS),
        partial(taylor_peer.first_order, points=POINTS),
        (1 / 3, 2 / 3, 2),
        [(partial(mpmath_quad, POINTS), "mpmath.quad cell by cell", 30)],
    ),
    **against_heyoka(
        "Mathieu's equation to t = 10", our_mathieu, taylor_peer.mathieu, (1 / 3, 1 / 2, 2)
    ),
    "Exact system, n = 6": (
        partial(our_solve, 6, method="system"),
        None,
        [
            (partial(sympy_system, 6, matrix_lu), "sympy Matrix.LUsolve", 200),
            (partial(sympy_system, 6, domain_lu), "sympy DomainMatrix.lu_solve", 25),
        ],
    ),
    "Exact multistep, n = 12": (
        partial(our_solve_unread, 12),
        None,
        [(partial(fraction_loop, 12), "the same loop in Fraction", 4)],
    ),
    "Exact multistep, n = 12, all read as Fractions": (
        partial(our_solve, 12),
        None,
        [(partial(fraction_loop, 12), "the same loop in Fraction", 4)],
    ),
    "50-digit multistep, n = 16": (
        partial(our_solve, 16, digits=50),
        50,
        [(partial(mpmath_loop, 16, 50), "the same loop in mpmath", 3)],
    ),
    "Ĵ from the definitions, n = 4": (
        partial(our_jhat, 4),
        None,
        [(partial(sympy_jhat, 4), "sympy integrate", 1000)],
    ),
}
