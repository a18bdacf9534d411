"""What a typed word stands for: the variable, a user's own name, a constant or a function."""

import re
from collections.abc import Collection
from itertools import accumulate

from walshexact.exceptions import InputError
from walshexact.expressions.functions import ALIASES, CONSTANTS, FUNCTIONS, SPELT_CONSTANTS
from walshexact.expressions.list_functions import WITH_LISTS
from walshexact.expressions.meanings import AMBIGUOUS

# The text of the variable's token, whatever name it was typed by.
VARIABLE = "x"
USUAL_VARIABLES = ("x", "t", "X", "T")
# Starts the text of a token for a name that the user defined.
OWN = "$"
KEYWORDS = ("and", "or", "not", "true", "false", "otherwise", "if", "then", "else", "lambda")
NOT_REAL = ("nan", "inf", "infinity", "oo")
CALLABLE = frozenset({*FUNCTIONS, *AMBIGUOUS, *WITH_LISTS})
# Before a bracket, these are a textbook's unit step.
STEP_LETTERS = {"u": "step", "U": "step"} | dict.fromkeys(
    ("H", "θ", "Θ", "theta", "Theta"), "heaviside"
)
_BEFORE_BRACKET = STEP_LETTERS | {
    "If": "where",
    "IF": "where",
    "And": "logical_and",
    "Or": "logical_or",
    "Not": "logical_not",
}
_PARTS = frozenset({*CONSTANTS, *filter(str.isalpha, FUNCTIONS)})
_IMPULSE = "an impulse is no function: write a pulse such as (1 < t < 1.001)/0.001"
_ADVICE = {
    **dict.fromkeys(("dirac", "diracdelta", "delta", "δ"), _IMPULSE),
    **dict.fromkeys(("ones", "zeros"), "write the number 1 or 0"),
    **dict.fromkeys(("lg", "ld", "lb"), "write log10 or log2"),
    **dict.fromkeys(("tg", "ctg", "sen", "arctg"), "write sin, tan, cot or atan"),
    **dict.fromkeys(("pulse", "pulstran", "pulsetrain"), "write mod(t, period) < width"),
    **dict.fromkeys(("tri", "triangle"), "write UnitTriangle[u], or sawtooth(u, 1/2) for a wave"),
}


class UnknownNameError(InputError):
    """A word has no meaning. `word` is empty if it looks like a function."""

    word = ""


def whole_name(word: str, library: str, before_bracket: bool) -> str | None:
    """The token's text, if the word as a whole is known."""
    lower = word.lower()
    if (spelt := f"{library}.{word}") in SPELT_CONSTANTS or (spelt := word) in SPELT_CONSTANTS:
        return spelt
    if before_bracket and word in _BEFORE_BRACKET:
        return _BEFORE_BRACKET[word]
    if lower in NOT_REAL[1:]:
        return "inf"
    if lower in NOT_REAL:
        raise InputError(f"{word!r} is not a real number")
    if lower in KEYWORDS or lower in CONSTANTS:
        return lower
    name = ALIASES.get(lower, lower)
    # Without a bracket, log2 is log 2.
    return name if name in CALLABLE and (before_bracket or word.isalpha()) else None


def names_in(word: str, variable: str | None, own: Collection[str]) -> list[tuple[str, str]] | None:
    """A few names that were typed without a gap, as in xe^x or sinx: each one's text and typing."""
    variables = USUAL_VARIABLES if variable is None else (variable,)
    rest, names = word, list[tuple[str, str]]()
    while rest and len(names) < (5 if own else 3):
        starts = [(VARIABLE, name) for name in variables if rest.startswith(name)]
        prefixes = list(accumulate(rest[:40]))
        starts += [(OWN + typed, typed) for typed in prefixes if typed in own]
        starts += [(typed.lower(), typed) for typed in prefixes if typed.lower() in _PARTS]
        if not starts:
            break
        names.append(max(starts, key=lambda start: len(start[1])))
        rest = rest[len(names[-1][1]) :]
    # Two functions in one word (expt, sinsin) or a function and e (sine) are more likely typos.
    if rest or (any(name in FUNCTIONS for name, _ in names[:-1]) and names[-1][0] != VARIABLE):
        return None
    return names


def unknown_name(word: str, variable: str | None, before_bracket: bool) -> UnknownNameError:
    shown = repr(word if len(word) <= 60 else word[:57] + "…")
    message = f"unknown symbol {shown}: it is not {variable or 'x'}, pi, e or a known function"
    if word == "None":
        message += ". For a bound on one side, write max(u, low) or min(u, high)"
    elif before_bracket and (advice := _ADVICE.get(re.sub(r".*\.", "", word).lower())):
        message += f". {advice[0].upper()}{advice[1:]}"
    elif variable is None and "." not in word and not (before_bracket and len(word) > 1):
        message += ". If it is the variable, say so with --var (variable=)"
    error = UnknownNameError(message)
    error.word = "" if before_bracket and (len(word) > 1 or word in _ADVICE) else word
    return error
