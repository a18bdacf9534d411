"""Text that parses, but that another language or a textbook would read differently.

Each rule yields a note that names our reading, or a refusal where that reading is hardly ever
the one meant. docs/expressions.md lists them. Ordinary text must meet none.
"""

import re
import unicodedata
from collections.abc import Callable, Iterator
from functools import partial
from itertools import count, filterfalse, pairwise
from typing import NamedTuple

from flint import arb, fmpq

from walshexact.arithmetic.balls import Number, hull
from walshexact.arithmetic.budget import check_budget
from walshexact.arithmetic.precision import ImpreciseError, working_precision
from walshexact.exceptions import InputError
from walshexact.expressions.conditions import is_condition
from walshexact.expressions.functions import CONSTANTS, FUNCTIONS
from walshexact.expressions.interval import Interval
from walshexact.expressions.languages import L
from walshexact.expressions.names import KEYWORDS, OWN, VARIABLE
from walshexact.expressions.syntax import Group, Syntax
from walshexact.expressions.tokens import quoted
from walshexact.expressions.tree import ZERO, Node
from walshexact.expressions.values import value_at

_OCTAL = re.compile("0+[1-7][0-7]+")
_INVERSE_OF_A_RECIPROCAL = re.compile("a(?:rc)?(cot|sec|csc)")


class Doubt(NamedTuple):
    """A note may be needed only on some intervals, which `arises_on` then tells."""

    message: str
    refuses: bool = False
    arises_on: Callable[[Interval], bool] | None = None


Doubts = Iterator[Doubt]
Rule = Callable[[Syntax], Doubts]
RULES: list[Rule] = []


def rule(function: Rule) -> Rule:
    RULES.append(function)
    return function


def variable_spellings(syntax: Syntax) -> frozenset[str]:
    return frozenset(token.typed for token in syntax.tokens if token.text == VARIABLE)


def second_variable(spellings: frozenset[str]) -> str:
    """Why these two or more names cannot all be the variable."""
    variable, other, *_ = sorted(spellings, key=lambda name: (name.isupper(), name != "x"))
    return f"{other} has no value: the variable is {variable}. Write a number in place of {other}"


# Names


@rule
def names_in_capitals(s: Syntax) -> Doubts:
    spellings = variable_spellings(s)
    if len(spellings) > 1:
        yield Doubt(second_variable(spellings), refuses=True)
    elif spellings == {"T"} and s.variable is None:
        yield Doubt("T is read as the variable, not as a constant; --var T says so")
    exponentials = {power.start for power in s.powers if not power.exponent.is_constant}
    for i, token in enumerate(s.tokens):
        if (token.text, token.typed) == ("e", "E") and i not in exponentials and not token.library:
            yield Doubt("E is read as Euler's number e; if it is the variable, give --var E")


@rule
def names_run_together(s: Syntax) -> Doubts:
    """xe^x, pix and xsinx are how people write. ex, xx and pie may be names of their own."""
    letters = {"pi": "p", "e": "e", VARIABLE: "x"}
    for start, token in enumerate(s.tokens):
        if token.in_word or not s[start + 1].in_word:
            continue
        end = next(i for i in count(start + 2) if not s[i].in_word)
        shape = "".join(
            "n" if name.text.startswith(OWN) else letters.get(name.text, "f")
            for name in s.tokens[start:end]
        )
        if not re.fullmatch(r"p?n?x?n?(e\^|fx?\^?|\^)?", shape + "^" * (s[end].text == "^")):
            names = ", ".join(name.typed for name in s.tokens[start:end])
            yield Doubt(f"{s.typed(start, end)} is read as a product of the names {names}")


@rule
def name_before_bracket(s: Syntax) -> Doubts:
    """x[1] and x(1) are elements of an array, and e(t) is a function."""
    for group in s.groups:
        name = s[group.start - 1]
        if name.text not in (VARIABLE, *CONSTANTS) or s[group.start].after_space:
            continue
        is_index = group.end - group.start == 3 and name.text != "pi"
        if s[group.start].typed and (is_index or name.text == "e"):
            yield Doubt(
                f"{s.typed(group.start - 1, group.end)} is read as the product "
                f"{name.typed}*{s.typed(group.start, group.end)}, not as a function or an element"
            )


# Numbers


@rule
def exponent_or_e(s: Syntax) -> Doubts:
    """The e in a number against Euler's e, whose superscript is easily lost in copying."""
    for i, token in enumerate(s.tokens):
        if token.kind != "number":
            continue
        number, (figures, letter, exponent) = s.typed(i, i + 1), token.text.partition("e")
        if s.variable and re.fullmatch("[eE][0-9]*", s.variable) and s.variable in token.text:
            yield Doubt(
                f"{number} is ambiguous where the variable is {s.variable}: write * before "
                "the variable, or the number with 10^",
                refuses=True,
            )
        elif letter and figures != "1":
            may_be_sum = figures.isdigit() and re.fullmatch(r"\+[1-9]|-1", exponent)
            if may_be_sum or s.touches(i + 1, VARIABLE):
                yield Doubt(
                    f"{number} is read as the number {figures[:20]}*10^{exponent.lstrip('+')[:20]};"
                    " for Euler's number, write * before the e"
                )
        elif not letter and s[i + 1].text == "e":
            after, typed = s[i + 2], s.typed(i, i + 4)
            is_cut_short = after.text in ("+", "-", "(") and not after.after_space
            if figures == "1" and (is_cut_short or after.text in ("+", "-")):
                yield Doubt(
                    f"{typed} is ambiguous: write 10^(…) for a power of ten, or leave out the 1 "
                    "before Euler's number",
                    refuses=True,
                )
            elif figures == "1" or (is_cut_short and s.touches(i + 3, "number", VARIABLE)):
                yield Doubt(
                    f"in {typed}, {number} times Euler's number is read; write 10^(…) for a power "
                    "of ten, and e^(…) for an exponential"
                )


@rule
def other_numerals(s: Syntax) -> Doubts:
    for character in sorted(set(filterfalse(str.isascii, s.text))):
        is_power_or_fraction = unicodedata.decomposition(character).startswith(("<super", "<frac"))
        if unicodedata.category(character) in ("No", "Nl") and not is_power_or_fraction:
            yield Doubt(f"write {quoted(character)} in plain digits", refuses=True)
    for i, token in enumerate(s.tokens):
        if token.kind != "number":
            continue
        if _OCTAL.fullmatch(token.text):
            yield Doubt(f"{s.typed(i, i + 1)} is read as a decimal number, not as an octal one")
        if not s.touches(i + 2, "number") or s[i + 1].after_space or s[i + 3].text == "^":
            continue
        if s[i + 1].typed == "·" and (token.text + s[i + 2].text).isdigit():
            yield Doubt(f"{s.typed(i, i + 3)} is read as a product; a decimal needs a point")
        if s[i + 1].typed == "(" and s[i + 3].text == ")" and "." in token.text:
            yield Doubt(
                f"{s.typed(i, i + 4)} is read as a product, not as a repeating decimal or an "
                "uncertainty"
            )


@rule
def decimal_commas(s: Syntax) -> Doubts:
    """max(x,0,5) would still have enough arguments with 0,5 as one number."""
    for call in s.calls:
        function = FUNCTIONS.get(s[call.start].text)
        if len(call.arguments) > (function.fewest if function else 2):
            for i in call.commas:
                is_tight = not s[i].after_space and s.touches(i + 1, "number")
                if is_tight and s[i - 1].text.isdigit() and s[i + 1].text.isdigit():
                    yield Doubt(
                        f"the comma in {s.typed(i - 1, i + 2)} is read as parting two arguments "
                        f"of {s[call.start].typed}; a decimal needs a point"
                    )


# Powers


@rule
def stacked_powers(s: Syntax) -> Doubts:
    """MATLAB has neither e nor **, so only other towers can come from there."""
    carets = {power.end: power.caret for power in reversed(s.powers)}
    for power in s.powers:
        inner = carets[power.end]
        is_tower = inner != power.caret and {s[power.caret].typed, s[inner].typed} <= {"^", ".^"}
        if not is_tower or s[power.start].text == "e" or L.MATLAB not in s.languages:
            continue
        base, exponent = s.typed(power.start, power.caret), s.typed(power.caret + 1, power.end)
        if s.languages in L.MATLAB or ".^" in (s[power.caret].typed, s[inner].typed):
            yield Doubt(
                f"{base}^{exponent} is ambiguous: MATLAB takes the left power first, and Julia the "
                "right. Write (a^b)^c or a^(b^c)",
                refuses=True,
            )
        else:
            yield Doubt(
                f"{base}^{exponent} is read as {base}^({exponent}); MATLAB takes the left power "
                "first"
            )


@rule
def end_of_exponent(s: Syntax) -> Doubts:
    """An exponent without brackets ends at once. In Julia x^2(1+x) goes on, as x^1/2 may."""
    for power in s.powers:
        last, after = s[power.end - 1], s[power.end]
        if after.after_space or (L.TEXTBOOK not in s.languages and after.text in "/*"):
            continue
        whole = s.typed(power.start, power.end)
        if not s[power.caret].typed and after.text == "sqrt" and s[power.end - 2].text != "2":
            yield Doubt(f"{whole} is read as a power before a square root; for others write root")
        if last.text == ")":
            continue
        is_signed = s[power.caret + 1].text == "-" and power.base.number is None
        if after.text == "/":
            is_one = power.exponent.number in (1, -1) and power.base.number is None
            goes_on = (is_one or is_signed) and s.touches(power.end + 1, "number")
        elif after.text == "*":
            is_rate = is_signed and s[power.start].text == "e" and power.exponent.is_constant
            goes_on = is_rate and s.touches(power.end + 1, VARIABLE)
        elif last.kind == "number":
            goes_on = after.text == "(" or (after.kind == "name" and after.text not in KEYWORDS)
            goes_on &= not (after.text.startswith(OWN) and s[power.start].text != "e")
        else:
            goes_on = after.text in ("(", VARIABLE, "pi") or after.text.startswith(OWN)
        if goes_on:
            yield Doubt(
                f"in {s.typed(power.start, power.end + 2)} the power is read as ({whole}); put a "
                "longer exponent in brackets"
            )


@rule
def power_of_argument(s: Syntax) -> Doubts:
    """With its space, sin (1+x)^2 is a textbook's sine of a square."""
    for call in s.calls:
        if call.opening is not None and s[call.opening].after_space and s[call.end].text == "^":
            typed = s.typed(call.start, call.end)
            yield Doubt(f"the power after {typed} is read as one of the function's value")


@rule
def doubled_dots(s: Syntax) -> Doubts:
    for token in s.tokens:
        if token.text == "^" and "·" in token.typed:
            yield Doubt(f"syntax error: write * or ^ in place of {token.typed}", refuses=True)


# Brackets


@rule
def unequal_brackets(s: Syntax) -> Doubts:
    opened = []
    for token in s.tokens:
        if token.text == "(":
            opened.append(token.typed)
        elif token.text == ")" and (pair := opened.pop() + token.typed) not in "() [] {}":
            yield Doubt(f"syntax error: {pair[0]} is closed by {pair[-1]}", refuses=True)


@rule
def row_without_commas(s: Syntax) -> Doubts:
    """[1 -2] and [2 pi] are rows of two in MATLAB, and NumPy prints them so."""
    if s[0].typed != "[" or not any((g.start, g.end) == (0, len(s.tokens) - 1) for g in s.groups):
        return
    depth = 0
    for i, (before, token) in enumerate(pairwise(s.tokens), 1):
        depth += {"(": 1, ")": -1}.get(before.text, 0)
        ends_item = before.kind == "number" or before.text in (")", VARIABLE, *CONSTANTS)
        is_sign = token.text in ("+", "-") and not s[i + 1].after_space
        starts_item = is_sign or token.kind == "name" or token.text == "("
        if depth == 1 and token.after_space and ends_item and starts_item:
            yield Doubt(
                f"{s.typed(0, len(s.tokens))} is ambiguous: put commas between cell values, or "
                "round brackets about a formula",
                refuses=True,
            )


@rule
def whole_or_fractional_part(s: Syntax) -> Doubts:
    """[2x] and {2x} mean these in a textbook, above all where no brackets are needed."""
    for group in s.groups:
        meaning = {"[": "the floor", "{": "the fractional part"}.get(s[group.start].typed)
        is_latex = s[group.start].typed == "{" and s[group.start - 1].text == "^"
        is_number = group.value.number is not None or is_condition(group.value)
        if meaning and not is_latex and not is_number and not _is_needed(s, group):
            yield Doubt(
                f"{s.typed(group.start, group.end)} is read as plain brackets, not as {meaning}"
            )


def _is_needed(s: Syntax, group: Group) -> bool:
    before, after = s[group.start - 1].text, s[group.end].text
    if group.is_sum:
        return before not in ("", "+", "(", ",") or after not in ("", "+", "-", ")", ",")
    return group.end - group.start > 3 and (before in ("/", "^") or after == "^")


# Functions


@rule
def base_of_logarithm(s: Syntax) -> Doubts:
    for call in s.calls:
        if s[call.start].text != "log" or s.is_mathematica(call):
            continue
        typed, (first, *others) = s.typed(call.start, call.end), call.arguments
        if others and s.languages in L.JULIA | L.PYTHON | L.R:
            continue
        if others and (first.is_constant or not others[0].is_constant):
            yield Doubt(
                f"{typed} is read as the logarithm to the base "
                f"{s.typed(call.commas[0] + 1, call.end - 1)}; Julia and Mathematica put the base "
                "first"
            )
        elif not others and s[call.start].typed == "LOG":
            yield Doubt(f"{typed} is read as the natural logarithm; a spreadsheet's is log10")


@rule
def argument_or_factor(s: Syntax) -> Doubts:
    """What follows a function of a constant may be its real argument, or the rest of it."""
    for call in s.calls:
        name, after = s[call.start].text, s[call.end]
        if len(call.arguments) > 1 or not call.arguments[0].is_constant or s.is_mathematica(call):
            continue
        typed, is_rational = s.typed(call.start, call.end), call.arguments[0].number is not None
        opening = None if call.opening is None else s[call.opening].typed
        has_index = name in ("log", "sqrt") and is_rational and s.touches(call.end, "(")
        advice = "write * after it, or log(u, base), root(u, k) or brackets round all the argument"
        if (has_index and opening == "[") or (opening == "" and after.text in (VARIABLE, "pi")):
            yield Doubt(f"{typed} before a factor is ambiguous: {advice}", refuses=True)
        elif (
            (has_index and name == "log")
            or (name == "log" and opening is None and is_rational and after.text in FUNCTIONS)
            or (name in ("sin", "cos", "tan") and after.text == VARIABLE)
        ):
            yield Doubt(f"{typed} is read as a factor of what follows it; {advice}")


@rule
def end_of_root(s: Syntax) -> Doubts:
    """The bar of a root is lost in copying, which leaves √1-x². But √2-1 is what it seems."""
    for call in s.calls:
        is_bare_root = s[call.start].text == "sqrt" and call.opening is None
        if is_bare_root and s.touches(call.end, "+", "-"):
            u = call.arguments[0]
            if not u.is_constant or (u.number is not None and u.number.p.is_square()):
                yield Doubt(
                    f"in {s.typed(call.start, call.end + 2)} the root is read as one of "
                    f"{s.typed(call.start + 1, call.end)} alone; put a longer argument in brackets"
                )


@rule
def conventions(s: Syntax) -> Doubts:
    ranges = {"cot": "atan(1/u)", "sec": "acos(1/u)", "csc": "asin(1/u)"}
    for call in s.calls:
        name, typed, u = s[call.start].text, s.typed(call.start, call.end), call.arguments[0]
        if s.is_mathematica(call):
            if s[call.start].typed == "Root":
                yield Doubt("Mathematica's Root is not known: write root(u, k)", refuses=True)
        elif name in ("step", "heaviside") and not call.commas:
            value = "1" if name == "step" else "1/2"
            yield Doubt(
                f"{typed} is read as {value} where its argument is 0; conventions differ",
                arises_on=partial(stays_at_zero, u),
            )
        elif inverse := _INVERSE_OF_A_RECIPROCAL.fullmatch(name):
            yield Doubt(
                f"{typed} is read as {ranges[inverse[1]]} of its argument u; for u < 0 some "
                "textbooks take another branch",
                arises_on=partial(may_be_negative, u),
            )


def may_be_negative(u: Node, interval: Interval) -> bool:
    """False only if u ≥ 0 is easily shown on the interval."""
    u = interval.rescaled(u)
    if u.ratio is not None and min([*u.ratio.top.coeffs(), *u.ratio.bottom.coeffs()]) >= 0:
        return False
    parts = (hull([fmpq(k, 16), fmpq(k + 1, 16)]) for k in range(1 if u.is_constant else 16))
    return not all(_value(u, part) >= 0 for part in parts)


def stays_at_zero(u: Node, interval: Interval) -> bool:
    """Whether samples show a stretch of zeros. At a single point a convention changes nothing."""
    if u.ratio is not None:
        return u is ZERO
    u = interval.rescaled(u)
    zeros = (_value(u, arb(k / 16)) == 0 for k in range(17))
    return any(left and right for left, right in pairwise(zeros))


def _value(u: Node, x: Number) -> arb:
    check_budget()
    try:
        with working_precision(64):
            return arb(value_at(u, x))
    except (InputError, ImpreciseError):
        return arb.nan()
