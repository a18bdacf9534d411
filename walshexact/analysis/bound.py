"""`error_bound`: the corrected bound (5.21) beside the errors that it bounds."""

from dataclasses import dataclass, fields
from typing import Any

from flint import fmpq

from walshexact import limits
from walshexact.analysis import hypotheses
from walshexact.analysis.errors import ERROR_DIGITS, discrete_solution, sup_errors
from walshexact.analysis.terms import Analysis, Terms
from walshexact.analysis.truth import TrueSolution
from walshexact.arithmetic.balls import Number, exponential, hull, largest
from walshexact.arithmetic.budget import time_budget
from walshexact.arithmetic.display import Displayed
from walshexact.arithmetic.enclosure import Value, publish
from walshexact.arithmetic.precision import certify, current_bits, working_precision
from walshexact.errors import SingularSystemError
from walshexact.formulas import bound as formulas
from walshexact.problem.problem import Problem, require_problem
from walshexact.solvers.solution import ESTIMATE_NOTE


@dataclass(frozen=True)
class BoundTerms:
    """Mₙ = omega1_q + sup_y·omega1_p + 2·max_hp·omega_y, and ∫|p|."""

    omega1_p: Value | None = None
    omega1_q: Value | None = None
    omega_y: Value | None = None
    sup_y: Value | None = None
    max_hp: Value | None = None
    M: Value | None = None
    integral_abs_p: Value | None = None


@dataclass(frozen=True, repr=False)
class ErrorBound(Displayed):
    """`bound` and `sharper_bound` bound max_z; `total_bound` bounds sup_error."""

    problem: Problem
    n: int
    verdict: str
    notes: tuple[str, ...]
    n_star: int | None = None
    terms: BoundTerms = BoundTerms()
    bound: Value | None = None
    sharper_bound: Value | None = None
    total_bound: Value | None = None
    max_z: Value | None = None
    sup_error: Value | None = None

    def _display(self) -> tuple[str, list[tuple[str, Any]]]:
        rows = [(term.name, getattr(self.terms, term.name)) for term in fields(self.terms)]
        names = ("bound", "sharper_bound", "max_z", "total_bound", "sup_error", "n_star")
        title = f"Theorem 5.2 for {self.problem!r} at n = {self.n}: {self.verdict}"
        return title, rows + [(name, getattr(self, name)) for name in names]


def error_bound(problem: Problem, n: int, *, budget: float | None = None) -> ErrorBound:
    """Every term of the corrected (5.21), the actual errors, and whether the bound holds.

    >>> result = error_bound(Problem.example(1), n=5)
    >>> result.verdict, result.n_star, result.terms.M
    ('holds', 2, Exact('831/16384'))
    """
    require_problem(problem)
    n = limits.require_analysis_level(n)
    with time_budget(budget):
        truth = TrueSolution(problem)
        if reason := hypotheses.divergence(truth):
            note = f"Theorem 5.2 needs integrable p and q, but {reason}"
            return ErrorBound(problem, n, "not-applicable", (note,))
        notes: list[str] = []
        candidates, bits = range(0), 0

        def compute() -> list[Any]:
            nonlocal candidates, bits
            analysis = Analysis(truth)
            candidates, bits = analysis.n_star_candidates, current_bits()
            notes[:] = analysis.tie_notes
            low, high = (_bounds(terms, analysis.integral_abs_p) for terms in analysis.terms(n))
            try:
                return [*low, *high, *_actual_errors(analysis, n)]
            except SingularSystemError as error:
                notes.append(str(error))
                return [*low, *high, None, None]

        *ends, max_z, sup_error = certify(compute, ERROR_DIGITS, extra_bits=2 * n, zero_bits=0)
    with working_precision(bits):
        low, high = ends[: len(ends) // 2], ends[len(ends) // 2 :]
        numbers = [a if a is b or a == b else hull([a, b]) for a, b in zip(low, high, strict=True)]
        verdict, n_star = "not-applicable", candidates[-1]
        if reason := hypotheses.discontinuity(truth):
            notes.append(f"Theorem 5.2 needs p and q continuous on [0, 1), but {reason}")
        elif n < candidates[0]:
            notes.append(f"the bound applies from n* = {n_star} on")
        elif n < n_star or problem.is_estimate:
            verdict = "undecided"
        else:
            verdict = verdict_of([(max_z, low[-3], high[-3]), (sup_error, low[-1], high[-1])])
            if verdict == "undecided":
                notes.append("the enclosures of an error and of its bound overlap")
    notes += [ESTIMATE_NOTE] * problem.is_estimate
    shown = [
        publish(v, ERROR_DIGITS, estimate=problem.is_estimate) for v in (*numbers, max_z, sup_error)
    ]
    return ErrorBound(problem, n, verdict, tuple(notes), n_star, BoundTerms(*shown[:7]), *shown[7:])


def verdict_of(comparisons: list[tuple[Number, Number, Number]]) -> str:
    """Each comparison is an error, a lower bound of its bound, and an upper bound of that."""
    if any(error > high for error, _, high in comparisons):
        return "fails"
    return "holds" if all(error <= low for error, low, _ in comparisons) else "undecided"


def _bounds(terms: Terms, integral_abs_p: Number) -> list[Number]:
    """The fields of BoundTerms, then the three bounds. Each grows with every term."""
    defect = formulas.defect_bound(*terms)
    if defect == 0:
        paper = sharper = fmpq(0)
    else:
        paper = formulas.paper_bound(defect, integral_abs_p, exponential)
        sharper = formulas.sharper_bound(defect, integral_abs_p, exponential)
    return [
        *terms,
        defect,
        integral_abs_p,
        paper,
        sharper,
        formulas.total_bound(terms.omega_y, paper),
    ]


def _actual_errors(analysis: Analysis, n: int) -> tuple[Number, Number | None]:
    """max |zₙ| and sup |ȳₙ − y|."""
    values: Any = discrete_solution(analysis.problem, n, analysis.truth.closed_form is not None)
    means = analysis.truth.cell_means(n, exact=True)
    max_z = largest(abs(value - mean) for value, mean in zip(values, means, strict=True))
    return max_z, sup_errors(values, analysis.y, 1)[0]
