"""`error_bound`: the corrected bound (5.21) beside the errors that it bounds."""

from dataclasses import dataclass, fields
from typing import Any, NamedTuple

from flint import fmpq

from walshexact import limits
from walshexact.analysis import best, hypotheses
from walshexact.analysis.errors import (
    ERROR_DIGITS,
    discrete_solution,
    error_zero_bits,
    norm_of,
    sup_errors,
)
from walshexact.analysis.terms import Analysis, Terms
from walshexact.analysis.truth import TrueSolution
from walshexact.arithmetic.balls import Number, exponential, hull, largest
from walshexact.arithmetic.budget import time_budget
from walshexact.arithmetic.display import Displayed
from walshexact.arithmetic.enclosure import Value, publish
from walshexact.arithmetic.precision import certify_result, current_bits, working_precision
from walshexact.exceptions import SingularSystemError
from walshexact.formulas import bound as formulas
from walshexact.problem.axis import Axis
from walshexact.problem.problem import Problem, require_problem
from walshexact.solvers import cost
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
    """`bound`, `sharper_bound` and `best_bound` bound max_z; the two totals bound sup_error.

    A best bound is the least that a proved theorem gives, which is named by its claim's id.
    """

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
    best_bound: Value | None = None
    best_bound_theorem: str | None = None
    best_total_bound: Value | None = None
    best_total_bound_theorem: str | None = None

    @property
    def norm(self) -> str | None:
        return norm_of(self.problem)

    def _display(self) -> tuple[str, list[tuple[str, Any]]]:
        rows = [(term.name, getattr(self.terms, term.name)) for term in fields(self.terms)]
        names = ["bound", "sharper_bound", "best_bound", "best_bound_theorem", "max_z"]
        names += ["total_bound", "best_total_bound", "best_total_bound_theorem", "sup_error"]
        title = f"Theorem 5.2 for {self.problem!r} at n = {self.n}: {self.verdict}"
        return title, rows + [(name, getattr(self, name)) for name in (*names, "n_star")]


def error_bound(problem: Problem, n: int, *, budget: float | None = None) -> ErrorBound:
    """Every term of the corrected (5.21), the actual errors, and whether the bound holds.

    >>> result = error_bound(Problem.example(1), n=5)
    >>> result.verdict, result.n_star, result.terms.M
    ('holds', 2, Exact('831/16384'))
    """
    require_problem(problem)
    n = limits.require_analysis_level(n)
    cost.require_mesh(problem, n, None, "multistep")
    with time_budget(budget):
        truth = TrueSolution(problem)
        if reason := hypotheses.divergence(truth):
            note = f"Theorem 5.2 needs integrable p and q, but {reason}"
            return ErrorBound(problem, n, "not-applicable", (*problem.notes, note))
        found = _certified(truth, n)
        with working_precision(found.bits):
            least, remarks = _best(found, n)
            verdict, reasons = _verdict(truth, n, found, least)
            pairs = zip(found.low, found.high, strict=True)
            both = _Bounds(*(a if a is b or a == b else hull([a, b]) for a, b in pairs))
    notes = (*problem.notes, *found.notes, *reasons, *remarks)
    notes += (ESTIMATE_NOTE,) * problem.is_estimate
    numbers = both._asdict() | {"max_z": found.max_z, "sup_error": found.sup_error}
    shown: dict[str, Any] = {
        k: publish(v, ERROR_DIGITS, estimate=problem.is_estimate) for k, v in numbers.items()
    }
    terms = BoundTerms(**{term.name: shown.pop(term.name) for term in fields(BoundTerms)})
    if least is not None:
        for name, one in (("best_bound", least.on_z), ("best_total_bound", least.total)):
            shown |= {name: publish(one.value, ERROR_DIGITS), f"{name}_theorem": one.theorem}
    return ErrorBound(problem, n, verdict, notes, found.analysis.n_star, terms, **shown)


class _Bounds(NamedTuple):
    """The fields of BoundTerms, then the three bounds. Each grows with every term."""

    omega1_p: Number
    omega1_q: Number
    omega_y: Number
    sup_y: Number
    max_hp: Number
    M: Number
    integral_abs_p: Number
    bound: Number
    sharper_bound: Number
    total_bound: Number


@dataclass(frozen=True)
class _Findings:
    """The bounds from the lower and the upper ends of ωₙ⁽¹⁾, and the errors if ȳₙ exists."""

    analysis: Analysis
    low: _Bounds
    high: _Bounds
    max_z: Number | None
    sup_error: Number | None
    notes: tuple[str, ...]
    bits: int


def _certified(truth: TrueSolution, n: int) -> _Findings:
    def numbers(found: _Findings) -> list[Number | None]:
        return [*found.low, *found.high, found.max_z, found.sup_error]

    return certify_result(
        lambda: _findings(Analysis(truth), n),
        numbers,
        ERROR_DIGITS,
        extra_bits=2 * n + truth.spare_bits(128),
        zero_bits=error_zero_bits(truth.problem),
    )


def _findings(analysis: Analysis, n: int) -> _Findings:
    low, high = (_bounds(terms, analysis.integral_abs_p) for terms in analysis.terms(n))
    notes, max_z, sup_error = analysis.tie_notes, None, None
    try:
        max_z, sup_error = _actual_errors(analysis, n)
    except SingularSystemError as error:
        notes += (str(error),)
    return _Findings(analysis, low, high, max_z, sup_error, notes, current_bits())


def _best(found: _Findings, n: int) -> tuple[best.Bounds | None, tuple[str, ...]]:
    """The least bounds on max_z and on sup_error, and why the second order is missing if it is."""
    analysis, terms = found.analysis, Terms(*(getattr(found.high, name) for name in Terms._fields))
    if analysis.problem.is_estimate:
        return None, ("no best bound is given for a Python callable",)
    if terms.max_hp > 1 or hypotheses.discontinuity(analysis.truth):
        return None, ()
    smooth = best.SecondOrder(analysis)
    first_order = best.by_four_thirds(analysis, terms) if terms.max_hp < fmpq(1, 2) else None
    given = [bounds for bounds in (first_order, smooth.bounds(n)) if bounds is not None]
    if not given:
        return None, ()
    on_z = best.least(bounds.on_z for bounds in given)
    by_modulus = best.Best.above(formulas.total_bound(terms.omega_y, on_z.value), on_z.theorem)
    total = best.least([by_modulus, *(bounds.total for bounds in given)])
    return best.Bounds(on_z, total), smooth.notes


def _verdict(
    truth: TrueSolution, n: int, found: _Findings, least: best.Bounds | None
) -> tuple[str, list[str]]:
    """The verdict, and its reason where the numbers do not show that."""
    if least is not None:
        for error, one in ((found.max_z, least.on_z), (found.sup_error, least.total)):
            if error is not None and error > one.value:
                return "fails", [f"an error is above the bound of {one.theorem}"]
    n_star = found.analysis.n_star
    if reason := hypotheses.discontinuity(truth):
        whole = Axis(1, truth.unit.interval).cell(0)
        return "not-applicable", [f"Theorem 5.2 needs p and q continuous on {whole}, but {reason}"]
    if n < found.analysis.n_star_candidates.start:
        others = (
            ["the verdict is on (5.21) alone: the best bounds hold at this level"] if least else []
        )
        return "not-applicable", [f"the bound applies from n* = {n_star} on", *others]
    if n < n_star or truth.problem.is_estimate or found.max_z is None or found.sup_error is None:
        return "undecided", []
    verdict = verdict_of(
        [
            (found.max_z, found.low.bound, found.high.bound),
            (found.sup_error, found.low.total_bound, found.high.total_bound),
        ]
    )
    overlap = ["the enclosures of an error and of its bound overlap"]
    return verdict, overlap if verdict == "undecided" else []


def verdict_of(comparisons: list[tuple[Number, Number, Number]]) -> str:
    """Each comparison is an error, a lower bound of its bound, and an upper bound of that."""
    if any(error > high for error, _, high in comparisons):
        return "fails"
    return "holds" if all(error <= low for error, low, _ in comparisons) else "undecided"


def _bounds(terms: Terms, integral_abs_p: Number) -> _Bounds:
    defect = formulas.defect_bound(*terms)
    paper, sharper = (
        fmpq(0) if defect == 0 else formula(defect, integral_abs_p, exponential)
        for formula in (formulas.paper_bound, formulas.sharper_bound)
    )
    total = formulas.total_bound(terms.omega_y, paper)
    return _Bounds(*terms, defect, integral_abs_p, paper, sharper, total)


def _actual_errors(analysis: Analysis, n: int) -> tuple[Number, Number | None]:
    """max |zₙ| and sup |ȳₙ − y|."""
    values: Any = discrete_solution(analysis.problem, n, analysis.truth.closed_form is not None)
    means = analysis.truth.cell_means(n, exact=True)
    max_z = largest(abs(value - mean) for value, mean in zip(values, means, strict=True))
    return max_z, sup_errors(values, analysis.y, 1)[0]
