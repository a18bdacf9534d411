"""Proofs by z3: split into cases, write each obligation as SMT-LIB, and solve that very text."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field

import z3

from walshexact.claims.outcome import Outcome, Witness, undecided, witness_text
from walshexact.claims.proving.z3_terms import Fact, current_case, lift

SOLVER_SECONDS = 60
MAX_CASES = 2_000

Facts = Iterable[Fact | bool]


@dataclass(frozen=True)
class Obligation:
    """The hypotheses imply the goal."""

    hypotheses: tuple[z3.BoolRef, ...]
    goal: z3.BoolRef
    purpose: str


@dataclass
class _Case:
    """One run of a proof. It repeats the choices in `script`, and then explores."""

    script: list[bool]
    waiting: list[list[bool]]
    obligations: list[Obligation] = field(default_factory=list)
    choices: list[bool] = field(default_factory=list)
    hypotheses: list[z3.BoolRef] = field(default_factory=list)
    conditions: list[z3.BoolRef] = field(default_factory=list)

    @property
    def exploring(self) -> bool:
        return len(self.choices) >= len(self.script)

    def decide(self, condition: z3.BoolRef) -> bool:
        sides = {True: condition, False: z3.Not(condition)}
        choice = self._explore(sides) if self.exploring else self.script[len(self.choices)]
        self.choices.append(choice)
        self.hypotheses.append(sides[choice])
        return choice

    def _explore(self, sides: dict[bool, z3.BoolRef]) -> bool:
        for choice in sides:
            solver = _limited(z3.SimpleSolver())
            if solver.check(*self.hypotheses, sides[not choice]) == z3.unsat:
                # A branch that is left out is an obligation too, so the export covers all cases.
                self.owe(sides[choice], "the other branch cannot arise")
                return choice
        self.waiting.append([*self.choices, False])
        return True

    def owe(self, goal: z3.BoolRef, purpose: str) -> None:
        self.obligations.append(Obligation(tuple(self.hypotheses), goal, purpose))


def obligations_of(proof: Callable[[], Facts]) -> Iterator[Obligation]:
    """Run the proof once for each way through its branches, and collect what must be shown."""
    waiting: list[list[bool]] = [[]]
    for _ in range(MAX_CASES):
        case = _Case(waiting.pop(), waiting)
        token = current_case.set(case)
        try:
            stated = 0
            for stated, fact in enumerate(proof(), 1):
                # What precedes the last scripted choice was collected by an earlier run.
                if case.exploring:
                    case.owe(z3.And(lift(fact), True, *case.conditions), f"statement {stated}")
        finally:
            current_case.reset(token)
        if not stated:
            raise ValueError("a case of the proof states nothing")
        yield from case.obligations
        if not waiting:
            return
    raise ValueError(f"the proof has more than {MAX_CASES:,} cases")


def prove(proof: Callable[[], Facts]) -> Outcome:
    """Holds if, in every case, the hypotheses can be met and the goal cannot fail under them."""
    scripts: list[str] = []
    examples: dict[str, Witness] = {}
    for obligation in obligations_of(proof):
        script = _script(*obligation.hypotheses, z3.Not(obligation.goal))
        answer, model = _solve(script)
        if answer != "unsat":
            unproved = (
                *scripts,
                f"; NOT PROVED: {obligation.purpose}. z3 answers {answer}.\n{script}",
            )
            if answer == "sat":
                witness = {"goal": obligation.purpose, **model}
                return Outcome("fails", witness=witness, scripts=unproved)
            return Outcome("undecided", reason=f"z3 gave no answer: {answer}", scripts=unproved)
        key = _script(*obligation.hypotheses)
        if key not in examples:
            answer, examples[key] = _solve(key)
            if answer != "sat":
                return undecided(f"the hypotheses were not shown to be satisfiable: {answer}")
        scripts.append(
            f"; Goal: {obligation.purpose}. The last assertion denies it, so expect unsat.\n"
            f"; Without that assertion expect sat: {witness_text(examples[key])}\n{script}"
        )
    return Outcome("holds", "all n", len(scripts), scripts=tuple(scripts))


def _script(*assertions: z3.BoolRef) -> str:
    # Unlike SimpleSolver, this one prints its assertions as given, with nothing rewritten by z3.
    solver = z3.Solver()
    solver.add(*assertions)
    return f"(set-logic ALL)\n{solver.sexpr()}(check-sat)\n"


def _solve(script: str) -> tuple[str, Witness]:
    # In a context of its own, the answer does not depend on what was solved before.
    solver = _limited(z3.SimpleSolver(ctx=z3.Context()))
    solver.from_string(script)
    answer = solver.check()
    if answer != z3.sat:
        return ("unsat" if answer == z3.unsat else solver.reason_unknown()), {}
    model = solver.model()
    constants = sorted((d for d in model.decls() if not d.arity()), key=str)
    return "sat", {str(constant): str(model[constant]) for constant in constants}


def _limited(solver: z3.Solver) -> z3.Solver:
    solver.set(timeout=int(1000 * SOLVER_SECONDS), ctrl_c=False)
    return solver
