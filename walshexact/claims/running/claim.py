"""A claim: what the paper states, the steps that check it, and its errata."""

import inspect
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import partial
from types import ModuleType
from typing import TypeVar

import sympy

from walshexact.claims.outcome import Outcome, Settings, undecided
from walshexact.claims.proving.compare import Comparisons, compare_levels, refute_throughout
from walshexact.claims.proving.derivation import derive
from walshexact.claims.proving.evaluation import Instances, check_statements
from walshexact.claims.proving.formula import Condition, Definition, Formula, Variable
from walshexact.claims.proving.fragment import objections
from walshexact.claims.proving.latex import latex
from walshexact.claims.proving.lemmas import Derivation, Reasons, Statement
from walshexact.claims.proving.smt import Facts, prove
from walshexact.claims.proving.sympy_identities import Sides, prove_identities
from walshexact.claims.running.erratum import Place

Check = TypeVar("Check", bound=Callable[[int], Comparisons])
Source = TypeVar("Source", bound=Callable[[int], Instances])
Search = TypeVar("Search", bound=Callable[[Settings], Outcome])
Argument = TypeVar("Argument", bound=Callable[..., Reasons])
WITNESS_LEVELS = range(4)


@dataclass(frozen=True)
class Step:
    """One check. With an erratum it checks the printed form, and is expected to fail.

    `derivations` are the statements that it derives. It `displays` the equations that it shows
    by sympy, and `evaluates` says that it tries the claim's statements on instances.
    """

    name: str
    title: str
    method: str
    evidence: str
    run: Callable[[Settings], Outcome]
    erratum: Place | None = None
    derivations: tuple[Derivation, ...] = ()
    displays: Callable[[], list[str]] | None = None
    evaluates: bool = False


@dataclass(frozen=True)
class Claim:
    """A result in its correct form: `statement` in words, and `statements` as they are checked.

    `argument` is reasoning that no machine checks here, with each claim that it cites in
    backquotes. `cited` names where the result is taken from, unproved. `coq` is the theorem in
    proofs/coq that states all of it that z3 does not derive; proofs/pairs.py pins the two.
    `remarks` are errata that leave nothing to compute.
    """

    id: str
    source: str
    statement: str
    depends_on: tuple[str, ...] = ()
    argument: str | None = None
    cited: str | None = None
    coq: str | None = None
    remarks: tuple[Place, ...] = ()
    steps: list[Step] = field(default_factory=list)
    statements: list[Statement] = field(default_factory=list)
    displayed: list[Statement | Definition] = field(default_factory=list)

    @property
    def formulas(self) -> list[str]:
        """The claim in LaTeX, line by line. Each line is typeset from what is checked."""
        equations = [line for step in self.steps if step.displays for line in step.displays()]
        return [*map(typeset, self.displayed), *equations]

    def states(self, *facts: Formula, when: Iterable[Formula] = ()) -> Statement:
        """Add a statement, which is displayed, and which claims that depend on this may cite."""
        self.displayed.append(statement := self.lemma(*facts, when=when))
        return statement

    def lemma(self, *facts: Formula, when: Iterable[Formula] = ()) -> Statement:
        """Add a statement that is not displayed. It must be derived."""
        self.statements.append(statement := Statement(facts, tuple(when)))
        return statement

    def defines(self, name: str, latex: str, body: Formula, *parameters: Variable) -> Definition:
        """Add a definition, which is displayed."""
        self.displayed.append(symbol := Definition(name, latex, body=body, parameters=parameters))
        return symbol

    def names(self, name: str, latex: str, body: Formula, cell: Variable) -> Formula:
        """Add a name for the fact that `body` holds for every `cell`, to serve as a premise."""
        self.displayed.append(symbol := Condition(name, latex, body=body, parameters=(cell,)))
        return symbol()

    def derives(
        self, target: Statement | Mapping[int, Statement]
    ) -> Callable[[Argument], Argument]:
        """Add a derivation by z3, which yields its reasons. Of several it is given each key."""

        def add(reasons: Argument) -> Argument:
            derivations = (
                (Derivation(target, reasons),)
                if isinstance(target, Statement)
                else tuple(Derivation(one, partial(reasons, key)) for key, one in target.items())
            )
            self.steps.append(
                Step(
                    *_named(reasons),
                    "z3",
                    "proved",
                    lambda _: derive(derivations),
                    derivations=derivations,
                )
            )
            return reasons

        return add

    def calculates(
        self, name: sympy.Expr, expression: sympy.Expr
    ) -> Callable[[Callable[[], Sides]], Callable[[], Sides]]:
        """Add equations, which are displayed, and which sympy shows for name(x) = expression."""
        function = {name.func: sympy.Lambda(name.args, expression)}

        def add(equations: Callable[[], Sides]) -> Callable[[], Sides]:
            def sides() -> Sides:
                for pair in equations():
                    left, right = (sympy.sympify(side).subs(function).doit() for side in pair)
                    yield left, right

            def displays() -> list[str]:
                pairs = ((name, expression), *equations())
                return [" = ".join(map(sympy.latex, pair)) for pair in pairs]

            self.steps.append(
                Step(
                    *_named(equations),
                    "sympy",
                    "proved",
                    lambda _: prove_identities(sides),
                    displays=displays,
                )
            )
            return equations

        return add

    def proof(self, proof: Callable[[], Facts]) -> Callable[[], Facts]:
        """Add a step by z3 that chooses its own hypotheses. No statement can rest on it."""
        self.steps.append(Step(*_named(proof), "z3", "proved", lambda _: prove(proof)))
        return proof

    def identity(self, identities: Callable[[], Sides]) -> Callable[[], Sides]:
        """Add such a step by sympy. It yields pairs of expressions."""
        self.steps.append(
            Step(*_named(identities), "sympy", "proved", lambda _: prove_identities(identities))
        )
        return identities

    def follows(self, *modules: ModuleType) -> None:
        """Add the step that makes sure that `Trace` and `Cells` can follow these modules."""

        def plain_source(_: Settings) -> Outcome:
            """The closed forms carry nothing between passes, and only sum a slice."""
            for module in modules:
                for objection in objections(inspect.getsource(module)):
                    return undecided(f"the proof cannot follow {module.__name__}: {objection}")
            return Outcome("holds", "all n", len(modules))

        self.steps.append(Step(*_named(plain_source), "syntax", "proved", plain_source))

    def on(self, evidence: str, *, up_to: int) -> Callable[[Source], Source]:
        """Add a check of the displayed statements on the instances of each level n."""

        def add(instances: Source) -> Source:
            def run(settings: Settings) -> Outcome:
                shown = [line for line in self.displayed if isinstance(line, Statement)]
                return check_statements(shown, instances, range(up_to + 1), settings.max_level)

            self.steps.append(Step(*_named(instances), "comparison", evidence, run, evaluates=True))
            return instances

        return add

    def check(
        self, evidence: str, *, up_to: int, start: int = 0, fixed: bool = False
    ) -> Callable[[Check], Check]:
        """Add comparisons at each level n. --max-level lowers `up_to` unless it is `fixed`."""

        def add(check: Check) -> Check:
            def run(settings: Settings) -> Outcome:
                last = up_to if fixed else max(start, min(up_to, settings.max_level))
                return compare_levels(check, range(start, last + 1))

            self.steps.append(Step(*_named(check), "comparison", evidence, run))
            return check

        return add

    def refuted(
        self, place: Place, *, levels: range = WITNESS_LEVELS, throughout: bool = False
    ) -> Callable[[Check], Check]:
        """Add comparisons of the form as printed. One must fail, or one at each level."""
        refute = refute_throughout if throughout else compare_levels

        def add(check: Check) -> Check:
            self.steps.append(
                Step(
                    *_named(check),
                    "comparison",
                    "instances",
                    lambda _: refute(check, levels),
                    erratum=place,
                )
            )
            return check

        return add

    def search(self, search: Search) -> Search:
        """Add a random search for a counterexample."""
        self.steps.append(Step(*_named(search), "hypothesis", "sampled", search))
        return search


def typeset(line: Statement | Definition) -> str:
    """A statement or a definition in LaTeX."""
    if isinstance(line, Statement):
        return latex(line.formula)
    if isinstance(line, Condition):
        return rf"{line.latex}\!: \quad {latex(line.body)}"
    return f"{latex(line(*line.parameters))} = {latex(line.body)}"


def _named(function: Callable[..., object]) -> tuple[str, str]:
    """A step's name and title."""
    return function.__name__, " ".join((inspect.getdoc(function) or function.__name__).split())
