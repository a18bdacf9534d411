"""Random searches by Hypothesis, which shrinks a counterexample before it is reported."""

from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from tempfile import TemporaryDirectory
from typing import TypeVar

import hypothesis
from flint import arb
from hypothesis import HealthCheck, Phase, Verbosity, configuration
from hypothesis.strategies import SearchStrategy

from walshexact.arithmetic.counts import counted
from walshexact.claims.interrupts import check_interrupt
from walshexact.claims.outcome import Outcome, undecided, witness_text
from walshexact.claims.proving.compare import Comparison, Comparisons
from walshexact.exceptions import UndecidedError

Example = TypeVar("Example", bound=Hashable)


class _CounterexampleError(Exception):
    """Carries the example out of Hypothesis, which raises the smallest one last."""


def search(
    strategy: SearchStrategy[Example],
    check: Callable[[Example], Comparisons],
    *,
    examples: int,
    seed: int,
) -> Outcome:
    """Look for an example that fails a comparison. Each comparison names its `step`.

    The search is steered to where each inequality is tightest. The ratios that it reports are
    floats, for information: the comparisons themselves are exact or between enclosures.
    """
    decided: set[Example] = set()
    open_cases: dict[Example, str] = {}
    tightest: dict[str, float] = {}

    @hypothesis.seed(seed)
    @hypothesis.settings(
        max_examples=examples,
        database=None,
        deadline=None,
        derandomize=False,
        phases=(Phase.generate, Phase.target, Phase.shrink),
        report_multiple_bugs=False,
        suppress_health_check=list(HealthCheck),
        verbosity=Verbosity.quiet,
        print_blob=False,
        backend="hypothesis",
    )
    @hypothesis.given(strategy)
    def attempt(example: Example) -> None:
        check_interrupt()
        try:
            comparisons = list(check(example))
        except UndecidedError as error:
            open_cases[example] = f"{example}: {error}"
            return
        if any(comparison.holds is False for comparison in comparisons):
            raise _CounterexampleError(example)
        for step, ratio in _ratios(comparisons).items():
            hypothesis.target(ratio, label=step)
            tightest[step] = max(ratio, tightest.get(step, 0))
        unsettled = [comparison for comparison in comparisons if comparison.holds is None]
        if unsettled:
            open_cases[example] = f"the sides overlap at {witness_text(unsettled[0].witness())}"
        elif comparisons:
            decided.add(example)

    try:
        with _scratch_storage():
            attempt()
    except _CounterexampleError as found:
        # Checked once more, outside the search.
        failure = next(c for c in check(found.args[0]) if c.holds is False)
        return Outcome("fails", "a shrunk counterexample", len(decided), failure.witness())
    details = {
        "decided": len(decided),
        "undecided": len(open_cases),
        "tightest": {step: float(f"{ratio:.4g}") for step, ratio in sorted(tightest.items())},
    }
    if open_cases:
        first = next(iter(open_cases.values()))
        reason = f"{counted(len(open_cases), 'case is', 'cases are')} open. The first: {first}"
        return Outcome("undecided", cases=len(decided), reason=reason, details=details)
    if not decided:
        return undecided("nothing was compared")
    return Outcome("holds", f"random problems, seed {seed}", len(decided), details=details)


def _ratios(comparisons: list[Comparison]) -> dict[str, float]:
    ratios: dict[str, float] = {}
    for comparison in comparisons:
        if comparison.is_inequality and comparison.right > 0:
            step = comparison.where["step"]
            ratio = float((arb(comparison.left) / comparison.right).mid())
            ratios[step] = max(ratio, ratios.get(step, 0))
    return ratios


@contextmanager
def _scratch_storage() -> Iterator[None]:
    """Keep Hypothesis from leaving a folder .hypothesis where the user works."""
    # Hypothesis can set its folder, but has no way to ask for it that does not also fix it.
    previous = vars(configuration).get("__hypothesis_home_directory")
    with TemporaryDirectory() as folder:
        configuration.set_hypothesis_home_dir(folder)
        try:
            yield
        finally:
            configuration.set_hypothesis_home_dir(previous)
