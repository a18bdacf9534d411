"""Finite checks: comparisons made in order of size, so that the first failure is the smallest."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from flint import arb, fmpq_poly

from walshexact.claims.outcome import Outcome, Witness, undecided
from walshexact.exceptions import LimitError, UndecidedError


@dataclass(frozen=True)
class Comparison:
    """Two sides and where they were taken. `holds` is None if enclosures cannot tell."""

    holds: bool | None
    left: Any
    right: Any
    where: dict[str, Any]
    count: int = 1
    is_inequality: bool = False

    def at(self, **where: object) -> "Comparison":
        """The same with more said first about its place."""
        return replace(self, where={**where, **self.where})

    def witness(self) -> Witness:
        """The place and both sides, as text."""
        facts = {**self.where, "left": self.left, "right": self.right}
        return {name: _shown(value) for name, value in facts.items()}


Comparisons = Iterable[Comparison]


def equal(left: Any, right: Any, /, **where: object) -> Comparison:
    """left = right. Balls that overlap are neither equal nor different."""
    return Comparison(_decide(left == right, left != right), left, right, where)


def differs(left: Any, right: Any, /, **where: object) -> Comparison:
    """left ≠ right."""
    return Comparison(_decide(left != right, left == right), left, right, where)


def at_most(left: Any, right: Any, /, **where: object) -> Comparison:
    """left ≤ right. Balls answer False to both questions when they overlap."""
    return Comparison(_decide(left <= right, left > right), left, right, where, is_inequality=True)


def below(left: Any, right: Any, /, **where: object) -> Comparison:
    """left < right."""
    return Comparison(_decide(left < right, left >= right), left, right, where, is_inequality=True)


def equal_cells(left: Sequence[Any], right: Sequence[Any], /, **where: object) -> Comparison:
    """Two step functions are equal. A witness counts cells from 1, as the paper does."""
    for cell, (a, b) in enumerate(zip(left, right, strict=True), 1):
        if not a == b:
            return equal(a, b, **where, cell=cell)
    return Comparison(True, left, right, where, len(left))


def equal_entries(
    left: Sequence[Sequence[Any]], right: Sequence[Sequence[Any]], /, **where: object
) -> Comparison:
    """Two matrices are equal. A witness counts rows from 0, as the paper does."""
    for i, rows in enumerate(zip(left, right, strict=True)):
        for j, (a, b) in enumerate(zip(*rows, strict=True)):
            if not a == b:
                return equal(a, b, **where, i=i, j=j)
    return Comparison(True, left, right, where, sum(map(len, left)))


def compare_levels(check: Callable[[int], Comparisons], levels: Iterable[int]) -> Outcome:
    """Make every comparison at each level in turn, and stop at the first that fails."""
    cases, unsettled, done = 0, None, []
    for n in levels:
        done.append(n)
        try:
            for comparison in check(n):
                if comparison.holds is False:
                    witness = {"n": n, **comparison.witness()}
                    return Outcome("fails", f"n = {n}", cases, witness)
                if comparison.holds is None and unsettled is None:
                    unsettled = f"the two sides overlap at n = {n}, {comparison.where}"
                cases += comparison.count
        except (UndecidedError, LimitError, MemoryError) as error:
            return undecided(f"at n = {n}: {error}")
        except Exception as error:
            # A side that has no value is not equal to the other.
            witness = {"n": n, "error": f"{type(error).__name__}: {error}"}
            return Outcome("fails", f"n = {n}", cases, witness)
    if unsettled or not cases:
        return undecided(unsettled or "nothing was compared")
    first, last = done[0], done[-1]
    covered = f"n = {last}" if first == last else f"{first} ≤ n ≤ {last}".removeprefix("0 ≤ ")
    return Outcome("holds", covered, cases)


def refute_throughout(check: Callable[[int], Comparisons], levels: range) -> Outcome:
    """The witness at the first level, provided that there is one at every level."""
    outcomes = [compare_levels(check, [n]) for n in levels]
    unrefuted = [outcome for outcome in outcomes if not outcome.refutes]
    covered = f"{levels[0]} ≤ n ≤ {levels[-1]}"
    return unrefuted[0] if unrefuted else replace(outcomes[0], covered=covered)


def _decide(yes: object, no: object) -> bool | None:
    return True if yes else False if no else None


def _shown(value: object) -> int | str:
    if type(value) is int:
        return value
    if isinstance(value, arb):
        return str(value.str(10))
    if isinstance(value, list | tuple):
        return f"[{', '.join(str(_shown(item)) for item in value)}]"
    if isinstance(value, fmpq_poly):
        return str(value.str(var="ξ"))
    return "undefined" if value is None else str(value)
