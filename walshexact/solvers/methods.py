"""One run of either method, and the reasons why a run can have no answer."""

from collections.abc import Sequence
from typing import Any

from flint import arb, fmpq

from walshexact import limits
from walshexact.arithmetic.balls import Number
from walshexact.arithmetic.precision import ImpreciseError, decide
from walshexact.arithmetic.printing import short_text
from walshexact.errors import InputError, SingularSystemError, UndecidedError
from walshexact.formulas.determinant import determinant_factor
from walshexact.formulas.multistep import multistep
from walshexact.problem.problem import Problem
from walshexact.walsh.system import solve_system

METHODS = ("multistep", "system")


def cell_name(cell: int, n: int) -> str:
    """A cell for a message: the paper counts cells from 1, so its ends are given too."""
    return f"cell {cell + 1} of {2**n}, [{fmpq(cell, 2**n)}, {fmpq(cell + 1, 2**n)})"


def defined_cells(problem: Problem, n: int, method: str) -> tuple[range, tuple[str, ...]]:
    """The cells on which ȳₙ is defined, and a note for each side where it is not."""
    undefined = problem.q.undefined_cells(n) | problem.p.undefined_cells(n)
    home = problem.home(n)
    if undefined and method == "system":
        cell = min(undefined)
        raise InputError(
            f"the system (4.3) needs the Fourier coefficients of p and q, but on "
            f"{cell_name(cell, n)}, {undefined[cell]}. The multistep method does without them."
        )
    if home in undefined:
        raise InputError(
            f"ȳₙ is undefined everywhere: ξ lies in {cell_name(home, n)}, where "
            f"{undefined[home]}. Move ξ away from there, or raise n."
        )
    before = max((cell for cell in undefined if cell < home), default=-1)
    after = min((cell for cell in undefined if cell > home), default=2**n)
    notes = tuple(
        f"ȳₙ is undefined on {cell_name(cell, n)}"
        f"{'' if cell == last else f' and {side} of it'}: {undefined[cell]}"
        for cell, last, side in ((before, 0, "left"), (after, 2**n - 1, "right"))
        if cell in undefined
    )
    return range(before + 1, after), notes


def run(problem: Problem, n: int, method: str, *, exact: bool) -> list[Number | None]:
    """ȳₙ in rationals, or in balls at the working precision."""
    cells, _ = defined_cells(problem, n, method)
    p, q = (f.exact_means(n) if exact else f.ball_means(n) for f in (problem.p, problem.q))
    return run_on_means(problem, n, method, p, q, cells)


def run_on_means(
    problem: Problem, n: int, method: str, p: Any, q: Any, cells: range
) -> list[Number | None]:
    """ȳₙ from the problem's cell means, on the cells where it is defined."""
    home, h = problem.home(n), fmpq(1, 2**n)
    exact = isinstance(p[home], fmpq)
    xi = problem.xi.value() if exact else problem.xi.ball()
    eta = problem.eta.value() if exact else problem.eta.ball()
    try:
        if method == "system":
            values = solve_system(p, q, home, xi, eta)
        else:
            values = multistep(p, q, home, h if exact else arb(h), xi, eta)
        # A ball that is divided by one round zero spoils all that follow it.
        if exact or (values[cells[0]].is_finite() and values[cells[-1]].is_finite()):
            return values
    except ZeroDivisionError:
        pass
    raise _singularity(problem, n, p, cells)


def _doubtful_cells(problem: Problem, n: int, p: Sequence[Any], cells: range) -> list[int]:
    """The cells whose factor of the determinant is zero, or a ball round zero."""
    home, h, xi = problem.home(n), fmpq(1, 2**n), problem.xi.value()
    return [i for i in cells if not determinant_factor(p[i], i, home, h, xi) != 0]


def _singularity(problem: Problem, n: int, p: Sequence[Any], cells: range) -> Exception:
    home, h = problem.home(n), fmpq(1, 2**n)
    doubtful = _doubtful_cells(problem, n, p, cells)
    for cell in doubtful:
        mean = problem.p.exact_mean(n, cell)
        if mean is None or not determinant_factor(mean, cell, home, h, problem.xi.value()) == 0:
            continue
        factor = "1 + p̃·(midpoint − ξ)" if cell == home else f"1 {'−+'[cell > home]} h·p̃/2"
        return SingularSystemError(
            f"the system is singular at n = {n}: on {cell_name(cell, n)}, p̃ = {short_text(mean)} "
            f"and the factor {factor} of the determinant vanishes. {_level_that_works(problem, n)}"
        )
    place = f": its factor on {cell_name(doubtful[0], n)} may vanish" if doubtful else ""
    return ImpreciseError(f"the system at n = {n} cannot be shown to be regular{place}")


def _level_that_works(problem: Problem, n: int) -> str:
    def is_regular(level: int) -> bool:
        cells, _ = defined_cells(problem, level, "multistep")
        return not _doubtful_cells(problem, level, problem.p.ball_means(level), cells)

    for level in [*range(n + 1, limits.BALL_LEVEL + 1), *range(n - 1, -1, -1)]:
        try:
            if decide(lambda: is_regular(level)):  # noqa: B023 (called at once)
                return f"n = {level} works."
        except (InputError, UndecidedError):
            continue
    return "No level within the limits was found to work."
