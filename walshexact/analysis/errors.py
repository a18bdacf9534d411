"""`error_table`: the true supremum of |ȳₙ − y| on parts of [0, 1), as in Tables 1 and 2."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from math import isfinite
from typing import Any

from flint import arb, fmpq

from walshexact import limits
from walshexact.analysis.claimed import checked_solution
from walshexact.analysis.moduli import distance, edges, ranges
from walshexact.analysis.outline import solution_outlines
from walshexact.analysis.stretches import Stretch
from walshexact.arithmetic.balls import Number, larger, largest
from walshexact.arithmetic.budget import time_budget
from walshexact.arithmetic.counts import counted
from walshexact.arithmetic.display import Displayed
from walshexact.arithmetic.enclosure import Value, inner, publish
from walshexact.arithmetic.precision import ZERO_BITS, certify, working_precision, zero_notes
from walshexact.arithmetic.printing import decimal_text
from walshexact.exceptions import InputError, LimitError
from walshexact.identities import constants
from walshexact.problem.problem import Problem, require_problem
from walshexact.solvers import cost
from walshexact.solvers.methods import defined_cells, run
from walshexact.solvers.solution import ESTIMATE_NOTE

ERROR_DIGITS = 15
_MOST_PARTS = 1024
# Past this level, comparing long fractions costs far more than enclosing them.
_EXACT_ERROR_LEVEL = 10


@dataclass(frozen=True)
class ErrorRow:
    """`order` is the observed order of convergence since the row before: a float, no proof."""

    n: int
    errors: tuple[Value | None, ...]
    order: float | None


@dataclass(frozen=True, repr=False)
class ErrorTable(Displayed):
    problem: Problem
    parts: int
    rows: tuple[ErrorRow, ...]
    notes: tuple[str, ...]

    @property
    def norm(self) -> str | None:
        return norm_of(self.problem)

    def _display(self) -> tuple[str, list[tuple[str, Any]]]:
        def line(row: ErrorRow) -> str:
            numbers = map(inner, row.errors)
            return "  ".join("undefined" if v is None else decimal_text(v, 8) for v in numbers)

        title = f"sup |ȳₙ − y| on {counted(self.parts, 'part')} for {self.problem!r}, rounded"
        title += f", in the {self.norm} norm" if self.norm else ""
        return title, [(f"n = {row.n}", line(row)) for row in self.rows]


def error_table(
    problem: Problem,
    levels: int | Iterable[int],
    *,
    parts: int = 8,
    exact: Any = None,
    budget: float | None = None,
) -> ErrorTable:
    """sup |ȳₙ − y| on each of `parts` equal parts. A given `exact` solution is checked first.

    >>> float(error_table(Problem.example(1), 7).rows[0].errors[-1])  # doctest: +ELLIPSIS
    0.00778596...
    """
    require_problem(problem)
    chosen = [
        limits.require_analysis_level(n)
        for n in (levels if isinstance(levels, Iterable) else [levels])
    ]
    if not chosen:
        raise InputError("no level was given")
    cost.require_mesh(problem, max(chosen), None, "multistep")
    parts = limits.require_count(parts, _MOST_PARTS, "parts")
    with time_budget(budget):
        truth, notes = checked_solution(problem, exact)
        domains = [defined_cells(problem, n, "multistep") for n in chosen]
        spans = [
            (fmpq(c.start, 2**n), fmpq(c.stop, 2**n))
            for n, (c, _) in zip(chosen, domains, strict=True)
        ]
        lo, hi = min(a for a, _ in spans), max(b for _, b in spans)

        def compute() -> list[Number | None]:
            outlines = solution_outlines(truth, lo, hi)
            rational = truth.closed_form is not None
            return [
                error
                for n in chosen
                for error in sup_errors(discrete_solution(problem, n, rational), outlines, parts)
            ]

        zero_bits = error_zero_bits(problem)
        extra_bits = 2 * max(chosen) + truth.spare_bits(128)
        numbers = certify(compute, ERROR_DIGITS, extra_bits=extra_bits, zero_bits=zero_bits)
    table = [numbers[i * parts : (i + 1) * parts] for i in range(len(chosen))]
    rows = tuple(
        ErrorRow(
            n,
            tuple(publish(v, ERROR_DIGITS, estimate=problem.is_estimate) for v in table[i]),
            _observed_order(table[i - 1], table[i], n - chosen[i - 1]) if i else None,
        )
        for i, n in enumerate(chosen)
    )
    notes += domains[-1].notes
    notes += (ESTIMATE_NOTE,) if problem.is_estimate else zero_notes(numbers, "an error")
    return ErrorTable(problem, parts, rows, problem.notes + notes)


def norm_of(problem: Problem) -> str | None:
    """How the errors of several unknowns are made one number: the largest of them counts."""
    return "maximum" if problem.is_system else None


def error_zero_bits(problem: Problem) -> int:
    """How closely to look at an error that may be 0: as closely as the problem's scales ask."""
    unit = problem.unit
    nodes = {f.node for f in unit.coefficients} | {c.node for c in (unit.xi, *unit.eta)}
    return min(256 + 2 * max(map(constants.range_of_scales, nodes)), ZERO_BITS)


def discrete_solution(problem: Problem, n: int, prefer_exact: bool) -> list[Number | None]:
    """ȳₙ: exact if that is wanted and cheap, else at the working precision."""
    exact = prefer_exact and problem.is_rational and n <= _EXACT_ERROR_LEVEL
    try:
        if exact:
            cost.require_exact_cost(problem, n + 2, "multistep")
    except LimitError:
        exact = False
    return run(problem, n, "multistep", exact=exact)


def sup_errors(
    values: Sequence[Number | None], outlines: Sequence[Sequence[Stretch]], parts: int
) -> list[Number | None]:
    """The supremum on each part over all unknowns; None if the part meets an undefined cell."""
    count = len(outlines)
    each = (_sup_errors(values[i::count], outline, parts) for i, outline in enumerate(outlines))
    return [
        None if part[0] is None else largest(e for e in part if e is not None)
        for part in zip(*each, strict=True)
    ]


def _sup_errors(
    values: Sequence[Number | None], outline: Sequence[Stretch], parts: int
) -> list[Number | None]:
    size = len(values)
    defined = [i for i, value in enumerate(values) if value is not None]
    cuts = edges(size.bit_length() - 1, range(defined[0], defined[-1] + 1))
    lo, hi = cuts[0], cuts[-1]
    if size % parts:
        cuts = sorted({*cuts, *(x for k in range(parts) if lo < (x := fmpq(k, parts)) < hi)})
    errors: list[Number] = [fmpq(0)] * parts
    for start, extent in zip(cuts, ranges(outline, cuts), strict=False):
        value, part = values[int((start * size).floor())], int((start * parts).floor())
        assert value is not None
        errors[part] = larger(errors[part], distance(value, extent))
    return [e if lo * parts <= k and k + 1 <= hi * parts else None for k, e in enumerate(errors)]


def _observed_order(
    before: Sequence[Number | None], after: Sequence[Number | None], steps: int
) -> float | None:
    """log₂ of the fall of the largest error, per level, over the parts that both rows define."""
    pairs = [(a, b) for a, b in zip(before, after, strict=True) if a is not None and b is not None]
    if not pairs or steps == 0:
        return None
    with working_precision(64):
        ratio = arb(largest(a for a, _ in pairs)) / arb(largest(b for _, b in pairs))
        order = float(ratio.log_base(2) / steps)
    return order if isfinite(order) else None
