"""A claim's standing, computed from its steps, from what it depends on and from Coq."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from walshexact.claims.outcome import EVIDENCE, Outcome, Witness
from walshexact.claims.proving.lemmas import Statement
from walshexact.claims.running.claim import Claim, Step, typeset
from walshexact.claims.running.erratum import Place
from walshexact.claims.running.kernel.checking import KernelResult

Steps = Sequence[tuple[Step, Outcome]]


class _Support(NamedTuple):
    """A kind of evidence, and the levels that it covers."""

    evidence: str
    covered: str


@dataclass(frozen=True)
class Standing:
    """What a run established about a claim.

    `assumes` lists the cited claims that it rests on. `written` lists the claims, itself among
    them, whose unchecked arguments keep it from being proved.
    """

    claim: Claim
    steps: tuple[tuple[Step, Outcome], ...]
    verdict: str
    evidence: str
    covered: str
    assumes: tuple[str, ...]
    written: tuple[str, ...]
    kernel: KernelResult | None
    witness: Witness | None
    reason: str | None

    @property
    def errata(self) -> list[tuple[Place, tuple[Step, Outcome] | None]]:
        """The errata that the run confirmed, each with its step, and then the remarks."""
        confirmed = [
            (step.erratum, (step, outcome))
            for step, outcome in self.steps
            if step.erratum and outcome.refutes
        ]
        return [*confirmed, *((place, None) for place in self.claim.remarks)]


def judge(
    claim: Claim,
    outcomes: Sequence[Outcome],
    known: Mapping[str, Standing],
    kernel: Mapping[str, KernelResult] | None = None,
    unpaired: str | None = None,
) -> Standing:
    """The standing of a claim, given that of its dependencies, and Coq's results if it ran.

    `unpaired` is why the claim's theorem, even if Coq accepts it, does not count for it.
    """
    steps = tuple(zip(claim.steps, outcomes, strict=True))
    checks = [(step, outcome) for step, outcome in steps if not step.erratum]
    beneath = [known[id_] for id_ in claim.depends_on]
    theorem = None
    if kernel is not None and claim.coq:
        theorem = kernel.get(claim.coq, KernelResult(claim.coq, failure="there is no such theorem"))
    checked = theorem if theorem and theorem.checked and not unpaired else None

    witness = None
    if failures := [(step, outcome) for step, outcome in checks if outcome.verdict == "fails"]:
        step, outcome = min(failures, key=lambda failure: _size(*failure))
        verdict, witness = "fails", outcome.witness
        reason: str | None = f"the step {step.name} fails"
    elif reason := next(_doubts(claim, steps, beneath, theorem), unpaired):
        verdict = "undecided"
    elif len(checks) < len(steps):
        verdict = "corrected"
    else:
        verdict = "assumed" if claim.cited and not checked else "holds"

    # A theorem of Coq rests on nothing outside its own development.
    leaned_on = [] if checked else beneath
    assumes = {id_ for other in leaned_on for id_ in other.assumes}
    assumes |= {other.claim.id for other in leaned_on if other.evidence == "cited"}
    written = {id_ for other in leaned_on for id_ in other.written}
    if checked and not reason:
        evidence, covered = "proved", "all n"
    elif claim.cited:
        evidence, covered = "cited", ""
    elif reason:
        # Half a proof is none.
        evidence, covered = _finite(checks).evidence, ""
    else:
        own = _own(claim, checks)
        written |= {claim.id} if own.evidence == "argued" else set()
        chain = [own, *(_Support(s.evidence, s.covered) for s in beneath if s.evidence != "cited")]
        evidence, covered = min(chain, key=_rank)
    return Standing(
        claim,
        steps,
        verdict,
        evidence,
        covered,
        assumes=tuple(sorted(assumes)),
        written=tuple(sorted(written)),
        kernel=checked,
        witness=witness,
        reason=reason,
    )


def _doubts(
    claim: Claim, steps: Steps, beneath: Sequence[Standing], theorem: KernelResult | None
) -> Iterator[str]:
    for step, outcome in steps:
        if outcome.verdict == "undecided":
            yield f"{step.name}: {outcome.reason}"
        if step.erratum and not outcome.refutes:
            yield f"{step.name}: the form as printed was not refuted"
    if theorem and not theorem.checked:
        yield f"Coq did not accept {theorem.theorem}: {theorem.failure}"
    yield from _loose_ends(claim, [other.claim for other in beneath])
    for other in beneath:
        if other.reason:
            yield f"it rests on {other.claim.id}, whose verdict is {other.verdict}"
    if not claim.cited and all(step.erratum for step, _ in steps):
        yield "nothing checks it"


def _loose_ends(claim: Claim, dependencies: Sequence[Claim]) -> Iterator[str]:
    """Each statement needs support, and a derivation may cite only what is there before it."""
    for id_ in re.findall(r"`([a-z\d.-]+)`", claim.argument or ""):
        if id_ not in claim.depends_on:
            yield f"its argument cites {id_}, which is not among its dependencies"
    derivations = [derivation for step in claim.steps for derivation in step.derivations]
    available: set[Statement] = {line for other in dependencies for line in other.statements}
    for statement in claim.statements:
        own = [derivation for derivation in derivations if derivation.statement is statement]
        for cited in (cited for derivation in own for cited in derivation.cited()):
            if cited not in available:
                yield f"it cites what no dependency states: {typeset(cited)}"
        is_tried = statement in claim.displayed and any(step.evaluates for step in claim.steps)
        if not own and not (is_tried and (claim.argument or claim.cited)):
            yield f"nothing derives {typeset(statement)}"
        available.add(statement)


def _own(claim: Claim, checks: Steps) -> _Support:
    """The evidence of a claim with no loose end, if all that it depends on were proved."""
    if claim.argument:
        return _Support("argued", "all n")
    if claim.statements or any(step.displays for step, _ in checks):
        return _Support("proved", "all n")
    if any(step.evidence == "proved" for step, _ in checks):
        # Such steps choose their own hypotheses, and only their titles say how they fit.
        return _Support("argued", "all n")
    return _finite(checks)


def _finite(checks: Steps) -> _Support:
    found = [
        _Support(s.evidence, outcome.covered) for s, outcome in checks if s.evidence != "proved"
    ]
    return max(found, key=_rank, default=_Support("sampled", ""))


def _rank(support: _Support) -> int:
    return EVIDENCE.index(support.evidence)


def _size(_: Step, outcome: Outcome) -> tuple[bool, int]:
    """Witnesses at a level come first, the lowest level first, and then those of proofs."""
    n = (outcome.witness or {}).get("n")
    return (False, n) if isinstance(n, int) else (True, 0)
