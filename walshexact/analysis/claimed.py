"""A solution that the user claims to know, held against the certified one."""

from collections.abc import Sequence

from flint import fmpq

from walshexact.analysis.closed_form import rational_data, solves_identically
from walshexact.analysis.truth import TrueSolution
from walshexact.arithmetic.counts import counted
from walshexact.arithmetic.precision import decide
from walshexact.arithmetic.printing import decimal_text
from walshexact.exceptions import InputError
from walshexact.models.local import LocalSolution
from walshexact.models.places import bracket, described
from walshexact.problem.coefficient import Coefficient, Formula
from walshexact.problem.lists import listed
from walshexact.problem.means import integral_pieces
from walshexact.problem.problem import Problem

_COMPARISON_BITS = 256
_UNPROVED = (
    "the given solution agrees with the certified one wherever they were compared, which is no "
    "proof; the errors are measured against the certified one"
)


def checked_solution(problem: Problem, claimed: object) -> tuple[TrueSolution, tuple[str, ...]]:
    """The true solution and a note. A claimed one is used only if it is proved to be it."""
    if claimed is None:
        return TrueSolution(problem), ()
    formulas, notes = _read(problem, claimed)
    ratio = formulas[0].node.ratio if len(formulas) == 1 else None
    truth = TrueSolution(problem, ratio)
    if ratio is not None and solves_identically(problem.unit, ratio):
        return truth, notes
    if not problem.is_estimate:
        decide(lambda: _compare(truth, formulas), _COMPARISON_BITS, 4 * _COMPARISON_BITS)
    if ratio is not None and rational_data(problem.unit) is not None:
        raise InputError(
            "the given exact solution does not solve the problem: it is close, no more"
        )
    return truth, (*notes, _UNPROVED)


def _read(problem: Problem, claimed: object) -> tuple[list[Coefficient], tuple[str, ...]]:
    """A formula for each unknown, or for the first few: y alone will do for y and y′."""
    given = (listed(claimed) if problem.is_system else None) or [claimed]
    if len(given) > problem.unit.size:
        most = counted(problem.unit.size, "formula")
        raise InputError(f"the exact solution must have at most {most}")
    read = [problem.read_function("the exact solution", item) for item in given]
    if not all(isinstance(y, Formula) and not y.is_estimate for y, _ in read):
        raise InputError("the exact solution must be a formula")
    return [y for y, _ in read], tuple(note for _, notes in read for note in notes)


def _compare(truth: TrueSolution, formulas: Sequence[Coefficient]) -> None:
    """Refuse y at the first point where it differs, among points that resolve both functions."""
    cells = truth.cells(10)
    if not cells:
        return
    lo, hi = fmpq(cells.start, 2**10), fmpq(cells.stop, 2**10)
    trajectory = truth.trajectory(lo, hi)

    def differs_on(pieces: Sequence[LocalSolution], unknown: int, y: Coefficient) -> None:
        for chart in (piece.chart for piece in pieces):
            a, b = (bracket(end, _COMPARISON_BITS).lo for end in (chart.start, chart.end))
            for x in (a + (b - a) * fmpq(k, 11) for k in range(1, 11)):
                if lo <= x <= hi and not (given := y.at(x)).overlaps(
                    true := trajectory.at(x)[unknown]
                ):
                    raise InputError(
                        "the given exact solution does not solve the problem: at "
                        f"{described(x, truth.unit.interval, 6)} it is {decimal_text(given, 12)}, "
                        f"and off by {decimal_text(given - true, 3)}"
                    )

    for unknown, y in enumerate(formulas):
        differs_on(trajectory.pieces, unknown, y)
        differs_on(integral_pieces(y.name, y.node, lo, hi, truth.unit.interval), unknown, y)
