"""Section 6: the two examples, and all 90 numbers of their tables."""

from fractions import Fraction
from functools import cache

import sympy
from flint import fmpq

from walshexact.analysis.errors import error_table
from walshexact.arithmetic.enclosure import Enclosure, Estimate, Value, inner
from walshexact.claims.proving.compare import Comparisons, at_most, below, equal, equal_cells
from walshexact.claims.proving.sympy_identities import Sides
from walshexact.claims.running.claim import Claim
from walshexact.claims.running.erratum import Erratum, Place, gap
from walshexact.exceptions import InputError, UndecidedError
from walshexact.problem.problem import Problem
from walshexact.solvers.solution import solve

from ..section_1.cauchy_problem import against_reference, x, y

LEVELS = range(5, 11)
PRINTED = {
    1: """
    0.00349579 0.00737377 0.01125507 0.01513930 0.01905982 0.02298321 0.02690459 0.03082420
    0.00185003 0.00379615 0.00574309 0.00769075 0.00964805 0.01160543 0.01356231 0.01551875
    0.00095073 0.00192555 0.00290057 0.00387577 0.00485346 0.00583108 0.00680857 0.00778590
    0.00048182 0.00096966 0.00145756 0.00194550 0.00243407 0.00292262 0.00341113 0.00389962
    0.00024252 0.00048656 0.00073060 0.00097466 0.00121887 0.00146308 0.00170728 0.00195147
    0.00012167 0.00024371 0.00036576 0.00048780 0.00060989 0.00073198 0.00085407 0.00097615
    """,
    2: """
    undefined 11.52427962 1.68047727 0.52643361 0.22842141 0.11934953 0.07021601 0.04488844
    undefined  6.71718816 0.91388203 0.27888157 0.11938173 0.06176085 0.03604064 0.02286893
    undefined  3.65427433 0.47760200 0.14367669 0.06106587 0.03143021 0.01826528 0.01154620
    undefined  1.91008439 0.24428566 0.07294092 0.03088767 0.01585627 0.00919542 0.00580176
    undefined  0.97706041 0.12355664 0.03675180 0.01553393 0.00796391 0.00461360 0.00290813
    undefined  0.49420584 0.06213729 0.01844696 0.00778967 0.00399096 0.00231080 0.00145589
    """,
}
MISPRINT = Erratum(
    "One digit of Table 1",
    printed="0.00778590",
    corrected="0.00778596",
    kind="false",
    effect="None. It is one digit of one number.",
)


def printed_row(table: int, n: int) -> list[str]:
    """A row as the paper has it."""
    return PRINTED[table].strip().splitlines()[LEVELS.index(n)].split()


@cache
def errors(table: int, n: int) -> tuple[Value | None, ...]:
    """sup |ȳₙ − y| on the eight parts."""
    return error_table(Problem.example(table), n).rows[0].errors


def computed_row(table: int, n: int) -> list[str]:
    """A row recomputed, and rounded to eight decimals."""
    return [rounded(error) for error in errors(table, n)]


def rounded(error: Value | None) -> str:
    if error is None:
        return "undefined"
    assert not isinstance(error, Estimate)
    ends = (error.lower, error.upper) if isinstance(error, Enclosure) else (error,)
    units, *others = {round(Fraction(end) * 10**8) for end in ends}
    if others:
        raise UndecidedError(f"{error} is too wide to round to eight decimals")
    return f"{units // 10**8}.{units % 10**8:08}"


def against(row: list[str], table: int, n: int) -> Comparisons:
    """The recomputed row on the left, and this row on the right."""
    for column, pair in enumerate(zip(computed_row(table, n), row, strict=True), 1):
        yield equal(*pair, column=column)


first_example = Claim(
    "eq-6.1",
    "(6.1)",
    "y = x² + 1 solves y′ + y = (x + 1)² with y(1/2) = 5/4.",
    depends_on=("calculus",),
)


@first_example.calculates(y(x), x**2 + 1)
def substitute() -> Sides:
    """Into the equation and into the initial condition."""
    yield sympy.Derivative(y(x), x) + y(x), (x + 1) ** 2
    yield y(sympy.Rational(1, 2)), sympy.Rational(5, 4)


@first_example.check("instances", up_to=2)
def at_midpoints(n: int) -> Comparisons:
    """x² + 1 against an enclosure of the solution (5.6)."""
    return against_reference(Problem.example(1), lambda x: x**2 + 1, n)


table_1 = Claim(
    "table-1",
    "Table 1",
    "The 48 numbers are sup |ȳₙ − y| on the eighths of [0, 1) for (6.1), correctly rounded.",
)


@table_1.check("instances", start=5, up_to=10, fixed=True)
def corrected_rows(n: int) -> Comparisons:
    """Every number recomputed, against the table with its one correction."""
    row = [
        MISPRINT.corrected if entry == MISPRINT.printed else entry for entry in printed_row(1, n)
    ]
    return against(row, 1, n)


@table_1.refuted(
    Place(
        MISPRINT,
        "Table 1, n = 7, last column",
        "In column {column} at n = {n} the error rounds to {left}, and the table has {right}.",
    ),
    levels=LEVELS,
)
def printed_rows(n: int) -> Comparisons:
    """Every number recomputed, against the table as printed."""
    return against(printed_row(1, n), 1, n)


halving = Claim(
    "error-halves",
    "Section 6, on Table 1",
    "In Table 1 the error falls almost by half from each n to the next: to between 50% and 53%.",
)


@halving.check("instances", start=6, up_to=10, fixed=True)
def ratios(n: int) -> Comparisons:
    """On each of the eight parts."""
    for column, pair in enumerate(zip(errors(1, n - 1), errors(1, n), strict=True), 1):
        before, after = (inner(error) for error in pair)
        assert before is not None and after is not None
        yield below(fmpq(1, 2), after / before, column=column)
        yield at_most(after / before, fmpq(53, 100), column=column)


table_2 = Claim(
    "table-2",
    "Table 2",
    "The 42 numbers are sup |ȳₙ − y| on the eighths of [0, 1) for (1.1), correctly rounded, and"
    " the first column is undefined.",
)


@table_2.check("instances", start=5, up_to=10, fixed=True)
def all_rows(n: int) -> Comparisons:
    """Every entry recomputed, against the table as printed."""
    return against(printed_row(2, n), 2, n)


first_cell = Claim(
    "example-2-domain",
    "Section 6, on (1.1)",
    "For (1.1), ȳₙ is undefined on the first cell and only there, and the system cannot be formed.",
)


@first_cell.check("instances", start=1, up_to=6)
def both_methods(n: int) -> Comparisons:
    """The multistep method leaves out one cell, and the system method refuses."""
    undefined = [value is None for value in solve(Problem.example(2), n).values]
    yield equal_cells(undefined, [i == 0 for i in range(2**n)])
    try:
        solve(Problem.example(2), n, method="system")
    except InputError:
        refused = True
    else:
        refused = False
    yield equal(refused, True, method="system")


converges = Claim(
    "example-2-converges",
    "Section 6, on (1.1)",
    "For (1.1), ȳₙ converges to y at each x > 0.",
    depends_on=("theorem-5.2", "recurrence", "eq-5.6", "eq-1.1"),
    argument="The method reads no cell left of the one that it computes (`recurrence`). So for a"
    " dyadic b ≤ 1/2, ȳₙ on [b, 1) is that of the problem with q replaced by q(b) left of b, to"
    " which `theorem-5.2` applies, and whose solution there is the same (`eq-5.6`).",
    remarks=(
        gap(
            "section 6, on example 2",
            "ȳₙ converges at every x > 0 in example 2",
            "none, and Theorem 5.2 does not apply, since q is not integrable",
            "on each [b, 1), ȳₙ is that of a problem whose q is constant left of b, and to that"
            " one Theorem 5.2 applies",
        ),
    ),
)


@converges.check("instances", start=2, up_to=5)
def same_values(n: int) -> Comparisons:
    """With b = 1/4, both problems have the same ȳₙ on [b, 1)."""
    problem, first = Problem.example(2), 2**n // 4
    means = problem.q.exact_means(n)
    assert means is not None
    changed = Problem(p="x^2", q=[-127] * first + means[first:], xi="1/2", eta=4)
    yield equal_cells(solve(problem, n).raw[first:], solve(changed, n).raw[first:])
