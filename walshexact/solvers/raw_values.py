"""ȳₙ as inner numbers: its cell values or its coefficients, exact or to a number of digits."""

from collections.abc import Callable, Sequence
from functools import reduce
from typing import Any, TypeVar

from flint import fmpq, fmpz

from walshexact.arithmetic.balls import Number
from walshexact.arithmetic.budget import check_budget
from walshexact.arithmetic.mesh import Mesh, level_of
from walshexact.arithmetic.precision import certify
from walshexact.problem.problem import Problem
from walshexact.solvers.cost import ball_count, most_bits
from walshexact.solvers.methods import run
from walshexact.walsh.transform import to_coefficients

Numbers = list[Number | None]
Item = TypeVar("Item")


def enclosed(
    problem: Problem,
    n: Mesh,
    method: str,
    digits: int,
    then: Callable[[Numbers], Numbers] = list,
    scheme: str = "means",
    cells: range | None = None,
) -> Numbers:
    """Balls for `then(ȳₙ)`, each with this many significant digits."""
    return to_digits(
        lambda: then(run(problem, n, method, exact=False, scheme=scheme, cells=cells)),
        problem,
        n,
        method,
        digits,
    )


def to_digits(
    solve: Callable[[], Numbers], problem: Problem, n: Mesh, method: str, digits: int
) -> Numbers:
    """Run a method on balls, at a working precision that leaves this many significant digits."""
    unknowns = problem.unit.size
    return certify(
        solve,
        digits,
        # Each of the 2n products that a value passes through can cost a factor of about √d.
        extra_bits=level_of(n) * unknowns.bit_length(),
        most_bits=most_bits(ball_count(n, method, unknowns), digits),
    )


def for_each_unknown(
    transform: Callable[[Numbers], Numbers], unknowns: int, values: Sequence[Number | None]
) -> Numbers:
    """Transform the values of each unknown, which stay interleaved."""
    result = list(values)
    for i in range(unknowns):
        result[i::unknowns] = transform(result[i::unknowns])
    return result


def exact_coefficients(values: Sequence[Any], order: str) -> Numbers:
    """The transform over a common denominator, which needs one gcd a value and not n."""

    def checked(value: Item) -> Item:
        check_budget()
        return value

    common = reduce(lambda a, b: checked(a.lcm(b)), (value.q for value in values), fmpz(1))
    whole = [fmpq(checked(value).p * (common // value.q)) for value in values]
    return [checked(coefficient) / common for coefficient in to_coefficients(whole, order)]
