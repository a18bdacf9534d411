"""Theorem 5.2: uniform convergence, and its bound tried on random problems."""

from dataclasses import dataclass
from fractions import Fraction

from flint import fmpq, fmpq_poly
from hypothesis import strategies as st

from walshexact.analysis.bound import ErrorBound
from walshexact.arithmetic.enclosure import inner
from walshexact.claims.outcome import Outcome, Settings
from walshexact.claims.proving.compare import Comparisons, at_most
from walshexact.claims.proving.evaluation import Reading
from walshexact.claims.proving.formula import fraction
from walshexact.claims.proving.lemmas import Reasons, Statement
from walshexact.claims.proving.search import search
from walshexact.claims.running.claim import Claim
from walshexact.claims.running.erratum import gap

from ..notation import h, i, in_cell, is_cell, n, n_star, x, y_bar
from ..section_3.existence import eventually_small
from ..support.manufactured import Manufactured, text
from ..support.measured import bound_of, threshold_of
from ..support.setting import grid_at
from .defect import M, error_equation, first_two, small_defect, third
from .error_bound import bound_with, everywhere
from .moduli import in_two_steps, near_its_mean, omega_y, polynomial_solutions, y

theorem = Claim(
    "theorem-5.2",
    "Theorem 5.2",
    "For continuous, integrable p and q, ȳₙ tends to y uniformly on [0, 1). For n ≥ n* the error is"
    " at most ωₙy plus the bound (5.21).",
    (
        "eq-3.8",
        "eq-5.5",
        "eq-5.21",
        "theorem-4.2",
        "eq-5.6",
        "dyadic-sum",
        "eq-3.7",
        "walsh-convergence",
        "calculus",
    ),
    argument="ȳₙ exists from n* on (`theorem-4.2`), and this bound tends to 0. For y is uniformly"
    " continuous (`eq-5.6`, `calculus`), so ωₙy → 0 by `dyadic-sum`. And ωₙ⁽¹⁾p and ωₙ⁽¹⁾q tend to"
    " 0 (`walsh-convergence`), as does max h|p̃ᵢ| (`eq-3.7`), and with them Mₙ.",
    coq="theorem_5_2",
    remarks=(
        gap(
            "the sentence after (5.9)",
            "Mₙ tends to 0",
            "by (3.7), which covers only its last term",
            "ωₙ⁽¹⁾p and ωₙ⁽¹⁾q tend to 0 as well, because p and q are integrable",
        ),
        gap(
            "the sentence after (5.7)",
            "S_{2ⁿ}y tends to y uniformly",
            "because the modulus of continuity of y is finite",
            "it must tend to 0, and does: y extends continuously to [0, 1], so it is uniformly"
            " continuous",
        ),
    ),
)
total_error = theorem.states(
    abs(y(x) - y_bar(i)) <= omega_y + bound_with(M), when=[n >= n_star, is_cell(i), in_cell(x, i)]
)


@theorem.derives(total_error)
def both_parts() -> Reasons:
    """(5.21) in (5.5)."""
    yield from (eventually_small, everywhere, in_two_steps)


theorem.on("instances", up_to=2)(polynomial_solutions)

NEAR_END = fraction(1, 1000)
# The steps of the proof, which are much tighter than the bound.
STEPS = {
    "(5.7)": Statement(tuple(near_its_mean.at(x=(i - way) * h).formula for way in (1, NEAR_END))),
    "(5.10)": error_equation,
    "m¹": Statement(first_two.facts[:1], first_two.premises),
    "m²": Statement(first_two.facts[1:], first_two.premises),
    "m³": third,
    "(5.9)": small_defect,
}


@dataclass(frozen=True)
class Example:
    """A problem at the level n* + `above`. `other` is y if `from_solution`, and else q."""

    from_solution: bool
    above: int
    p: tuple[Fraction, ...]
    other: tuple[Fraction, ...]
    xi: Fraction
    eta: Fraction

    @property
    def where(self) -> dict[str, object]:
        if self.from_solution:
            return self.manufactured(0).where
        p, q = (text(_polynomial(part)) for part in (self.p, self.other))
        return {"p": p, "q": q, "ξ": self.xi, "η": self.eta}

    def manufactured(self, n: int) -> Manufactured:
        grid = grid_at(n, fmpq(*self.xi.as_integer_ratio()))
        return Manufactured(grid, _polynomial(self.p), _polynomial(self.other))

    def bound(self) -> ErrorBound:
        return bound_of(threshold_of(self.where) + self.above, self.where)


def _polynomial(coefficients: tuple[Fraction, ...]) -> fmpq_poly:
    return fmpq_poly([fmpq(*c.as_integer_ratio()) for c in coefficients])


def examples() -> st.SearchStrategy[Example]:
    """Polynomials of both signs, and ξ dyadic or not, in the first, the last or any cell."""
    numbers = st.builds(Fraction, st.integers(-4, 4), st.integers(1, 3))
    polynomials = st.lists(numbers, max_size=4).map(tuple)
    points = st.one_of(
        st.builds(Fraction, st.integers(0, 15), st.just(16)),
        st.builds(Fraction, st.integers(1, 20), st.just(21)),
        st.sampled_from([Fraction(1, 1000), Fraction(999, 1000)]),
    )
    return st.builds(
        Example, st.booleans(), st.integers(0, 2), polynomials, polynomials, points, numbers
    )


def bounds_and_steps(example: Example) -> Comparisons:
    """The three bounds; and for a polynomial y, where all is rational, the steps of the proof."""
    result = example.bound()
    for step, error, limit in (
        ("(5.21)", result.max_z, result.bound),
        ("sharper", result.max_z, result.sharper_bound),
        ("total", result.sup_error, result.total_bound),
    ):
        yield at_most(inner(error), inner(limit), n=result.n, step=step, **example.where)
    if example.from_solution:
        reading = Reading(example.manufactured(result.n))
        for step, statement in STEPS.items():
            yield from (found.at(n=result.n, step=step) for found in reading.check(statement))


@theorem.search
def random_problems(settings: Settings) -> Outcome:
    """The bounds, and (5.7), (5.10) and |mₙ| ≤ Mₙ term by term, on random problems."""
    return search(examples(), bounds_and_steps, examples=settings.examples, seed=settings.seed)
