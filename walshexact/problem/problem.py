"""The initial value problem (1.2), and the paper's two examples."""

from dataclasses import dataclass
from typing import Any

from walshexact.arithmetic.budget import time_budget
from walshexact.errors import InputError
from walshexact.problem.coefficient import Coefficient, coefficient
from walshexact.problem.constant import Constant, constant, point, warn_if_float_is_not_its_digits

# (6.1) and (1.1), each with the solution that the paper states for it.
EXAMPLES = {
    1: ({"p": "1", "q": "(x+1)^2", "xi": "1/2", "eta": "5/4"}, "x^2 + 1"),
    2: ({"p": "x^2", "q": "1 - 2/x^3", "xi": "1/2", "eta": "4"}, "1/x^2"),
}


@dataclass(frozen=True, init=False, repr=False)
class Problem:
    """y′ + p(x)·y = q(x) on [0, 1) with y(ξ) = η.

    >>> Problem(p="x", q=1, xi="1/3", eta=2)
    Problem(p='x', q='1', xi='1/3', eta='2')
    """

    p: Coefficient
    q: Coefficient
    xi: Constant
    eta: Constant

    def __init__(self, p: Any = 0, q: Any = 0, xi: Any = 0, eta: Any = None) -> None:
        with time_budget():
            object.__setattr__(self, "p", coefficient("p", p))
            object.__setattr__(self, "q", coefficient("q", q))
            object.__setattr__(self, "xi", point("ξ", xi))
            if eta is None:
                raise InputError("η is missing: give y(ξ) with --eta (eta= in Python)")
            object.__setattr__(self, "eta", constant("η", eta))
        for name, value in (("p", p), ("q", q), ("ξ", xi), ("η", eta)):
            warn_if_float_is_not_its_digits(name, value)

    @classmethod
    def example(cls, number: int) -> "Problem":
        """Example 1, which is (6.1), or example 2, which is (1.1)."""
        if number not in EXAMPLES:
            raise InputError(f"the paper has the examples 1 and 2, not {number!r}")
        return cls(**EXAMPLES[number][0])

    @property
    def is_estimate(self) -> bool:
        """Whether p or q is a Python callable, so that no result can be certified."""
        return self.p.is_estimate or self.q.is_estimate

    @property
    def is_rational(self) -> bool:
        """Whether ȳₙ can be computed exactly."""
        numbers_are_rational = self.xi.exact is not None and self.eta.exact is not None
        return numbers_are_rational and self.p.has_exact_means and self.q.has_exact_means

    def home(self, n: int) -> int:
        """k* − 1: the index, from 0, of the cell of ξ."""
        return self.xi.cell(n)

    def texts(self) -> dict[str, str]:
        """p, q, xi and eta as text."""
        return {"p": self.p.text, "q": self.q.text, "xi": self.xi.text, "eta": self.eta.text}

    def arguments(self) -> list[str]:
        """The command-line words that state this problem."""
        return [word for name, text in self.texts().items() for word in (f"--{name}", text)]

    def __repr__(self) -> str:
        shown = {k: t if len(t) <= 200 else t[:199] + "…" for k, t in self.texts().items()}
        return f"Problem({', '.join(f'{name}={text!r}' for name, text in shown.items())})"


def require_problem(problem: object) -> None:
    if not isinstance(problem, Problem):
        raise InputError(f"expected a walshexact.Problem, not a {type(problem).__name__}")
