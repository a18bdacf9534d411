"""The initial value problem (1.2) as the user states it, and the paper's two examples."""

import warnings
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from walshexact import limits
from walshexact.arithmetic.budget import time_budget
from walshexact.arithmetic.mesh import Mesh
from walshexact.exceptions import InputError
from walshexact.expressions.doubts import second_variable
from walshexact.expressions.interval import Interval
from walshexact.expressions.tokens import variable_name
from walshexact.expressions.tree import Node
from walshexact.expressions.typed_text import Reading, first_notes, notes_on
from walshexact.expressions.writing import written
from walshexact.models.places import coincide, place_of
from walshexact.models.survey import survey
from walshexact.problem import system_data
from walshexact.problem.coefficient import CellValues, Coefficient, Formula, read_coefficient
from walshexact.problem.constant import Constant, constant, warn_if_float_is_not_its_digits
from walshexact.problem.domain import UNIT_ENDS, Ends, Span, on_unit, point, read_ends
from walshexact.problem.lists import listed
from walshexact.problem.ode.from_sympy import SympyText
from walshexact.problem.ode.from_text import Equations, read_ode
from walshexact.problem.ode.linear_forms import Terms
from walshexact.problem.scope import Scope
from walshexact.problem.unit import UnitProblem


class Example(NamedTuple):
    """A problem of the paper, with the solution that the paper states for it."""

    p: str
    q: str
    xi: str
    eta: str
    solution: str


EXAMPLES = {
    1: Example("1", "(x+1)^2", "1/2", "5/4", solution="x^2 + 1"),  # (6.1)
    2: Example("x^2", "1 - 2/x^3", "1/2", "4", solution="1/x^2"),  # (1.1)
}
_FLAGS = {"variable": "--var"}


@dataclass(frozen=True, init=False, repr=False)
class Problem:
    """y′ + p(x)·y = q(x) with y(ξ) = η, on [0, 1] or on the `interval` (A, B).

    A list for η makes it a system. Then `p`, `q` and `eta` are tuples, and `p` holds the rows.

    >>> Problem(p="x", q=1, xi="1/3", eta=2)
    Problem(p='x', q='1', xi='1/3', eta='2')
    >>> Problem(p=[[0, -1], [1, 0]], eta=[1, 0], interval=(0, "2pi")).unknowns
    ('y1', 'y2')
    """

    p: Any
    q: Any
    xi: Constant
    eta: Any
    variable: str | None = None
    interval: Ends = UNIT_ENDS
    unknowns: tuple[str, ...] = field(default=("y",), init=False)
    ode: str | None = field(default=None, init=False)
    _ode_notes: tuple[str, ...] = field(default=(), init=False, compare=False)
    _terms: Terms | None = field(default=None, init=False, compare=False)

    def __init__(
        self,
        p: Any = 0,
        q: Any = 0,
        xi: Any = None,
        eta: Any = None,
        *,
        interval: Any = None,
        variable: Any = None,
        cells: int | None = None,
        budget: float | None = None,
    ) -> None:
        named = variable_name(variable)
        cells = None if cells is None else limits.require_cells(cells)
        with time_budget(budget):
            if (items := system_data.initial_values(eta)) is not None:
                rows, column, values = system_data.read_system(p, q, items, named, cells)
                names = tuple(f"y{i + 1}" for i in range(len(items)))
                self._set(p=rows, q=column, eta=values, unknowns=names)
            else:
                system_data.refuse_matrix(p)
                self._set(p=read_coefficient("p", p, named, cells))
                self._set(q=read_coefficient("q", q, named, cells))
            _require_one_variable(self._functions)
            self._place(xi, interval, named)
            if eta is None:
                raise InputError("η is missing: give y(ξ) with --eta (eta= in Python)")
            if items is None:
                self._set(eta=constant("η", eta, named))
            self.unit  # noqa: B018 (what cannot be rescaled is refused here, within the budget)
        depth = 0 if items is None else 2
        ends = None if isinstance(interval, Span) else interval
        given = ("p", p, depth), ("q", q, depth // 2), ("ξ", xi, 0), ("η", eta, depth)
        for name, value, levels in (*given, ("the interval", ends, 1)):
            for number in _leaves(value, levels):
                warn_if_float_is_not_its_digits(name, number)

    @classmethod
    def example(cls, number: int) -> "Problem":
        """Example 1, which is (6.1), or example 2, which is (1.1)."""
        if number not in EXAMPLES:
            raise InputError(f"the paper has the examples 1 and 2, not {number!r}")
        stated = EXAMPLES[number]
        return cls(stated.p, stated.q, stated.xi, stated.eta)

    @classmethod
    def from_ode(
        cls,
        equations: Any,
        *,
        interval: Any = None,
        variable: Any = None,
        budget: float | None = None,
    ) -> "Problem":
        """Linear equations with their initial values and constants, as text or from sympy.

        >>> Problem.from_ode("y'' = x y; y(0) = 1; y'(0) = 0", interval=(-10, 5)).unknowns
        ('y', "y'")
        """
        with time_budget(budget):
            source = SympyText(equations)
            read = read_ode(source.text, variable_name(variable))
            source.require_whole_names(read.terms.roles)
            problem = cls._of_equations(read, interval)
        for number in _leaves(source.pairs, 2):
            warn_if_float_is_not_its_digits("the equations", number)
        for number in () if isinstance(interval, Span) else _leaves(interval, 1):
            warn_if_float_is_not_its_digits("the interval", number)
        return problem

    @classmethod
    def _of_equations(cls, equations: Equations, interval: Any) -> "Problem":
        """The problem that an ODE was read as. It is a system if it has several unknowns."""
        text, variable, unknowns, p, q, xi, eta, notes, terms, vanishing = equations
        is_system = limits.require_unknowns(len(unknowns)) > 1

        def formula(letter: str, index: str, entry: tuple[str, Node]) -> Formula:
            return Formula(letter + index * is_system, entry[0], Reading(entry[1]), variable)

        rows = tuple(
            tuple(formula("p", f"[{i},{j}]", entry) for j, entry in enumerate(row, 1))
            for i, row in enumerate(p, 1)
        )
        column = tuple(formula("q", f"[{i}]", entry) for i, entry in enumerate(q, 1))
        problem = cls.__new__(cls)
        problem._set(ode=text, unknowns=tuple(unknowns), _terms=terms)
        if is_system:
            problem._set(p=rows, q=column, eta=tuple(eta))
        else:
            problem._set(p=rows[0][0], q=column[0], eta=eta[0])
        problem._place(xi, interval, variable)
        problem._set(_ode_notes=notes_on(notes, problem.unit.interval))
        if vanishing:
            problem._refuse_singular_start(vanishing[0])
        return problem

    def _refuse_singular_start(self, highest: str) -> None:
        """x·y′ + y = 2x has a solution with y(0) = 0, which y′ + y/x = 2 does not tell."""
        unit = self.unit
        varying = tuple((f.name, f.node) for f in unit.coefficients if f.node.number is None)
        for side in survey(varying, unit.interval).sides:
            if side.divergent and coincide(side.point, place_of(unit.xi.node)):
                raise InputError(
                    f"the leading coefficient, that of {highest}, vanishes at the initial point "
                    f"{side.where}, and once it is divided by, the other terms have no integral "
                    "there. Such a problem may have one solution, many or none, and is not "
                    "solved: give the initial values at a point where the coefficient is not 0, "
                    "for example from a power series"
                )

    def homogeneous(self, *, with_p: bool = True, with_xi: bool = True) -> "Problem":
        """The problem with 0 for q and η; if asked, with 0 for p and A for ξ too."""
        zero = Problem(eta=0 if not (with_p and self.is_system) else [0] * len(self.unknowns))
        del vars(zero)["unit"]
        if with_p:
            zero._set(p=self.p, unknowns=self.unknowns)
        zero._place(self.xi if with_xi else None, self.interval, self.variable)
        return zero

    def _set(self, **fields: object) -> None:
        vars(self).update(fields)

    def _place(self, xi: Any, interval: Any, variable: str | None) -> None:
        self._set(variable=variable)
        ends = read_ends(interval, xi, self.scope, self._functions)
        if xi is None:
            xi = 0 if isinstance(interval, Span) else ends[0]
        self._set(interval=ends, xi=point("ξ", xi, self.scope, ends))

    @property
    def scope(self) -> Scope:
        return Scope(self.variable, self._terms)

    @property
    def is_system(self) -> bool:
        """Whether each value of a result is a tuple, in the order of `unknowns`."""
        return isinstance(self.q, tuple)

    @property
    def _functions(self) -> tuple[Coefficient, ...]:
        if not self.is_system:
            return self.p, self.q
        return (*(f for row in self.p for f in row), *self.q)

    @cached_property
    def unit(self) -> UnitProblem:
        """The same problem as a system on [0, 1], which is what all computations read."""
        spellings = {name for f in self._functions for name in f.spellings}
        variable = self.variable or (spellings.pop() if len(spellings) == 1 else "x")
        interval = Interval(self.interval[0].node, self.interval[1].node, variable)
        p, q, eta = self.p, self.q, self.eta
        if not self.is_system:
            p, q, eta = ((p,),), (q,), (eta,)
        return UnitProblem(
            tuple(tuple(f.on_unit(interval) for f in row) for row in p),
            tuple(f.on_unit(interval) for f in q),
            on_unit(self.xi, interval),
            eta,
            interval,
            self.unknowns,
            self.is_system,
        )

    @cached_property
    def notes(self) -> tuple[str, ...]:
        """How the problem's text was read, wherever there is another way to read it."""
        parts = [(f.name, f.notes) for f in self.unit.coefficients]
        parts += [("ξ", self.xi.notes), *(("η", value.notes) for value in self.unit.eta)]
        parts += [("the interval", end.notes) for end in self.interval]
        notes = [note for name, notes in parts for note in notes_about(name, notes)]
        shown = first_notes(notes) if self.is_system else notes
        return (*self._ode_notes, *shown, *_shared_variable_notes(self._functions))

    def read_function(self, name: str, value: Any) -> tuple[Coefficient, tuple[str, ...]]:
        """A further function of this problem's variable, moved to [0, 1], and notes on it."""
        function: Coefficient
        if (reading := self.scope.reading(name, value)) is None:
            function = read_coefficient(name, value, self.variable)
        else:
            function = Formula(
                name, written(reading.node, self.variable or "x"), reading, self.variable
            )
        pair = [*[f for f in self._functions if f.spellings][:1], function]
        _require_one_variable(pair)
        function = function.on_unit(self.unit.interval, is_rate=False)
        return function, notes_about(name, function.notes) + _shared_variable_notes(pair)

    def read_point(self, value: Any, *, closed: bool = False) -> Constant:
        """A point at which a result is asked for, moved to [0, 1]. Notes on it are warnings."""
        name = self.unit.interval.variable
        place = point(name, value, self.scope, self.interval, closed=closed)
        for note in notes_about(name, place.notes) if place is not value else ():
            warnings.warn(note, stacklevel=3)
        return on_unit(place, self.unit.interval)

    @property
    def is_estimate(self) -> bool:
        """Whether p or q is a Python callable, so that no result can be certified."""
        return self.unit.is_estimate

    @property
    def is_rational(self) -> bool:
        """Whether ȳₙ can be computed exactly."""
        return self.unit.is_rational

    def home(self, n: Mesh) -> int:
        """k* − 1: the index, from 0, of the cell of ξ."""
        return self.unit.home(n)

    def texts(self) -> dict[str, str]:
        """p, q, xi and eta as text; and ode, from, to, variable and cells where they apply."""
        texts = {} if self.ode is None else {"ode": self.ode}
        texts |= {name: _text(getattr(self, name)) for name in ("p", "q", "xi", "eta")}
        if not self.unit.interval.is_unit:
            texts |= {"from": self.interval[0].text, "to": self.interval[1].text}
        if self.variable is not None:
            texts["variable"] = self.variable
        lengths = (len(f.values) for f in self._functions if isinstance(f, CellValues))
        if odd := [count for count in lengths if count & (count - 1)]:
            texts["cells"] = str(odd[0])
        return texts

    def _statement(self) -> dict[str, str]:
        """The texts that are needed to state the problem again."""
        derived = () if self.ode is None else ("p", "q", "xi", "eta")
        return {name: text for name, text in self.texts().items() if name not in derived}

    def arguments(self) -> list[str]:
        """The command-line words that state this problem."""
        pairs = self._statement().items()
        return [word for name, text in pairs for word in (_FLAGS.get(name, f"--{name}"), text)]

    def __repr__(self) -> str:
        texts = {k: t if len(t) <= 200 else t[:199] + "…" for k, t in self._statement().items()}
        shown: dict[str, object] = dict(texts)
        if "from" in shown:
            shown["interval"] = shown.pop("from"), shown.pop("to")
        if "cells" in shown:
            shown["cells"] = int(texts["cells"])
        words = [repr(value) if k == "ode" else f"{k}={value!r}" for k, value in shown.items()]
        return f"Problem{'.from_ode' * (self.ode is not None)}({', '.join(words)})"

    def __getstate__(self) -> dict[str, object]:
        # Trees do not pickle, so those of an ODE are read again from its text.
        kept = (
            vars(self).keys() - {"unit", "notes"}
            if self.ode is None
            else ("ode", "variable", "interval")
        )
        return {name: value for name, value in vars(self).items() if name in kept}

    def __setstate__(self, state: dict[str, Any]) -> None:
        if "ode" in state:
            state = vars(
                self.from_ode(state["ode"], interval=state["interval"], variable=state["variable"])
            )
        self._set(**state)


def notes_about(name: str, notes: tuple[str, ...]) -> tuple[str, ...]:
    """Say which input each note is about."""
    return tuple(f"{name}: {note}" for note in notes)


def require_problem(problem: object) -> None:
    if not isinstance(problem, Problem):
        raise InputError(f"expected a walshexact.Problem, not a {type(problem).__name__}")


def _text(part: Coefficient | Constant | tuple[Any, ...]) -> str:
    if isinstance(part, tuple):
        return f"[{', '.join(map(_text, part))}{',' * (len(part) == 1)}]"
    return part.text


def _leaves(value: Any, depth: int) -> Iterator[Any]:
    if depth and (items := listed(value)) is not None:
        for item in items:
            yield from _leaves(item, depth - 1)
    else:
        yield value


def _differently_spelled(
    functions: Iterable[Coefficient],
) -> Iterator[tuple[Coefficient, Coefficient]]:
    """The first function that has the variable, with each that calls it something else."""
    named = [f for f in functions if f.spellings]
    return ((named[0], f) for f in named[1:] if f.spellings != named[0].spellings)


def _require_one_variable(functions: Iterable[Coefficient]) -> None:
    for first, second in _differently_spelled(functions):
        if (spellings := first.spellings | second.spellings) != {"x", "t"}:
            raise InputError(f"{first.name} and {second.name}: {second_variable(spellings)}")


def _shared_variable_notes(functions: Iterable[Coefficient]) -> tuple[str, ...]:
    return tuple(
        f"{min(first.spellings)} in {first.name} and {min(second.spellings)} in {second.name} "
        "are read as one and the same variable"
        for first, second in _differently_spelled(functions)
    )[:1]
