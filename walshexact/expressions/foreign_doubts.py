"""Pasted code whose meaning depends on its language. The rules are as in `doubts`."""

from functools import partial
from itertools import pairwise

from walshexact.expressions import waves
from walshexact.expressions.doubts import Doubt, Doubts, Rule, may_be_negative, stays_at_zero
from walshexact.expressions.interval import UNIT
from walshexact.expressions.languages import L
from walshexact.expressions.meanings import ROUND_TO_EVEN
from walshexact.expressions.names import STEP_LETTERS
from walshexact.expressions.syntax import Syntax
from walshexact.expressions.tree import HALF, X

_INTEGER_SIGNS = frozenset("+-*/%^()?:!") | {"and", "or"}


def _integer_tokens(s: Syntax) -> list[int]:
    """For each place, how many tokens before it would make a C expression a double."""
    changes = [0] * (len(s.tokens) + 1)
    for span in (*s.tests, *s.casts):
        changes[span.start] += 1
        changes[span.end] -= 1
    counts, inside = [0], 0
    for token, change in zip(s.tokens, changes, strict=False):
        inside += change
        is_integer = inside or token.text.isdigit() or token.text in _INTEGER_SIGNS
        counts.append(counts[-1] + (not is_integer))
    return counts


def integer_division(s: Syntax) -> Doubts:
    if not s.divisions:
        return
    is_certain = s.languages in L.C | L.JAVA
    may_be_c = L.C in s.languages and any(t.typed in ("?", "pow", "fabs", "fmod") for t in s.tokens)
    if not is_certain and not (may_be_c and not any(t.text == "^" for t in s.tokens)):
        return
    doubles = _integer_tokens(s)
    for division in s.divisions:
        if s[division.sign].text == "/" and doubles[division.start] == doubles[division.end]:
            typed = s.typed(division.start, division.end)
            if is_certain:
                yield Doubt(
                    f"{typed} divides whole numbers, so C and Java drop its remainder: write a "
                    f"point as in 1.0/2 for the fraction, or trunc(1.0*{typed})",
                    refuses=True,
                )
            else:
                yield Doubt(f"{typed} is read as a fraction; C would drop its remainder")


def exclusive_or(s: Syntax) -> Doubts:
    """Between other than whole numbers ^ is an error there, so only a power can be meant."""
    if s.languages not in L.PYTHON | L.C | L.JAVA:
        return
    doubles, spelling = _integer_tokens(s), "a**b" if s.languages in L.PYTHON else "pow(a, b)"
    for power in s.powers:
        if s[power.caret].typed == "^":
            typed = s.typed(power.start, power.end)
            why = f"in this text's language ^ is the exclusive or, and a power is {spelling}"
            if doubles[power.start] == doubles[power.end]:
                yield Doubt(f"{typed} is ambiguous: {why}", refuses=True)
            else:
                yield Doubt(f"{typed} is read as a power, although {why}")


def chained_comparisons(s: Syntax) -> Doubts:
    for chain in s.chains:
        typed = s.typed(chain.start, chain.end)
        why = "MATLAB and C compare the 0 or 1 of the first comparison with the last value"
        is_dotted = s[chain.start + 1].typed.startswith(".") or ".<" in s.text or ".>" in s.text
        if s.languages in L.C | L.JAVA | L.MATLAB | L.SCILAB | L.R or (
            L.TEXTBOOK not in s.languages and L.MATLAB in s.languages and not is_dotted
        ):
            yield Doubt(f"{typed} is ambiguous: {why}. Write (a < x) & (x < b)", refuses=True)
        elif s[chain.end].text == "?" and L.C in s.languages:
            yield Doubt(f"{typed} is read as two comparisons that both hold; {why}")


def bare_comparison(s: Syntax) -> Doubts:
    """In `2t t > 0` the comparison was meant as a domain."""
    for test in s.tests:
        if (test.start, test.end) == (0, len(s.tokens) - 1):
            yield Doubt(f"{s.typed(0, test.end)} is read as 1 where it holds, and 0 elsewhere")


def sum_of_booleans(s: Syntax) -> Doubts:
    if s.languages not in L.PYTHON:
        return
    for first, second in pairwise(s.tests):
        between = [token.text for token in s.tokens[first.end : second.start][:4]]
        alone = s[first.start - 2].text in ("", "(", ",") and s[second.end + 1].text != "*"
        if between == [")", "+", "("] and alone:
            yield Doubt(
                f"{s.typed(first.start - 1, second.end + 1)} is read as a sum of numbers; for "
                "NumPy's arrays it is an `or`"
            )


def sign_of_remainder(s: Syntax) -> Doubts:
    for part in s.divisions:
        if (
            s[part.sign].text == "%"
            and part.dividend
            and s.languages & (L.C | L.JAVA | L.JULIA)
            and s.languages & (L.PYTHON | L.TEXTBOOK)
        ):
            yield Doubt(
                f"{s.typed(part.start, part.end)} is read as in Python, with the sign of the "
                "divisor; for that of the dividend, as in C and Julia, write rem(a, b)",
                arises_on=partial(may_be_negative, part.dividend / part.divisor),
            )


def unit_steps(s: Syntax) -> Doubts:
    steps = [call for call in s.calls if s[call.start].typed in STEP_LETTERS]
    for letter in sorted({s[call.start].typed for call in steps}):
        calls = [call for call in steps if s[call.start].typed == letter]
        typed = s.typed(calls[0].start, calls[0].end)
        is_shifted = any(not c.arguments[0].is_constant and c.arguments[0] is not X for c in calls)
        if is_shifted and all(c.opening is not None and len(c.arguments) == 1 for c in calls):
            yield Doubt(f"{letter} in {typed} is read as the unit step")
        else:
            yield Doubt(
                f"{letter} in {typed} has no value: write step(…) for the unit step, or a formula",
                refuses=True,
            )


def conventions(s: Syntax) -> Doubts:
    for call in s.calls:
        token, typed, u = s[call.start], s.typed(call.start, call.end), call.arguments[0]
        if token.library == "sp" and token.typed in ("cbrt", "root"):
            note = f"{typed} is read as the real root; sympy's is not real for a negative number"
            yield Doubt(note, arises_on=partial(may_be_negative, u))
        if token.library or s.is_mathematica(call):
            continue
        is_open = L.TEXTBOOK in s.languages
        if token.text == "round" and s.languages & ROUND_TO_EVEN and s.languages & ~ROUND_TO_EVEN:
            is_tie = partial(stays_at_zero, waves.frac(u) - HALF)
            advice = "write rint(u) for the even neighbour, or floor(u + 1/2)"
            if u.is_constant and is_tie(UNIT):
                yield Doubt(f"languages differ on {typed}: {advice}", refuses=True)
            yield Doubt(f"{typed} takes halves away from zero; {advice}", arises_on=is_tie)
        elif token.text == "frac" and is_open:
            note = f"{typed} is read as u − floor(u), also where its argument u is negative"
            yield Doubt(note, arises_on=partial(may_be_negative, u))
        elif token.typed == "MOD":
            note = f"{typed} is read with the sign of the divisor; Fortran's is rem(a, b)"
            yield Doubt(note, arises_on=partial(may_be_negative, u / call.arguments[1]))
        elif token.text == "int" and s.languages not in L.PYTHON | L.C:
            yield Doubt(f"{typed} is read as in Python, as the whole part towards zero")
        elif token.text == "square" and not call.commas and s.languages & (L.PYTHON | L.TEXTBOOK):
            yield Doubt(f"{typed} is read as the square wave of period 2π, not as np.square")
        elif token.text == "square" and is_open and 0 < (call.arguments[-1].number or 0) <= 1:
            yield Doubt(f"the duty in {typed} is read as a fraction; MATLAB's is in per cent")


RULES: list[Rule] = [
    integer_division,
    exclusive_or,
    chained_comparisons,
    bare_comparison,
    sum_of_booleans,
    sign_of_remainder,
    unit_steps,
    conventions,
]
