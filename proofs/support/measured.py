"""What the library encloses for a problem that a witness states: n*, and the terms of Mₙ."""

from collections.abc import Mapping
from functools import lru_cache
from typing import Protocol

from walshexact.analysis.bound import ErrorBound, error_bound
from walshexact.arithmetic.balls import Number
from walshexact.arithmetic.enclosure import inner
from walshexact.problem.problem import Problem

from .setting import Grid


class Stated(Protocol):
    """A problem on a grid. `where` has its p, q, ξ and η."""

    @property
    def g(self) -> Grid: ...

    @property
    def where(self) -> Mapping[str, object]: ...


@lru_cache(maxsize=256)
def bound_for(n: int, p: str, q: str, xi: str, eta: str) -> ErrorBound:
    return error_bound(Problem(p=p, q=q, xi=xi, eta=eta), n)


def bound_of(n: int, where: Mapping[str, object]) -> ErrorBound:
    """The terms of Mₙ and the errors at the level n."""
    return bound_for(n, *(str(where.get(name, 0)) for name in "pqξη"))


def threshold_of(where: Mapping[str, object]) -> int:
    """n*, which depends on p alone."""
    n_star = bound_of(0, {"p": where["p"]}).n_star
    assert n_star is not None
    return n_star


def term_of(problem: Stated, name: str) -> Number:
    return term_in(bound_of(problem.g.level, problem.where), name)


def term_in(result: ErrorBound, name: str) -> Number:
    """A field of `BoundTerms`."""
    term = inner(getattr(result.terms, name))
    assert term is not None
    return term
