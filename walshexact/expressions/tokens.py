"""Typed text as tokens: numbers, known names and signs, in whatever way they are spelt."""

import re
import unicodedata
from dataclasses import dataclass

from flint import fmpq, fmpz

from walshexact import limits
from walshexact.errors import InputError, LimitError
from walshexact.expressions.functions import CONSTANTS, FUNCTIONS

VARIABLES = ("x", "t")
KEYWORDS = ("piecewise", "and", "or", "true", "otherwise")
_NAMES = sorted({*VARIABLES, *CONSTANTS, *FUNCTIONS}, key=len, reverse=True)

# Parts two names without being a space.
_BREAK = "\u2063"
_SPELLINGS = str.maketrans(
    dict.fromkeys("−–‐‑", "-")
    | dict.fromkeys("×·⋅∙∗", "*")
    | dict.fromkeys("÷∕⁄", "/")
    | dict.fromkeys("\u200b\ufeff", " ")
    | {
        sign: f"{_BREAK}{name}{_BREAK}"
        for sign, name in zip("π√∛", ("pi", "sqrt", "cbrt"), strict=True)
    }
    | {"≤": "<=", "≥": ">=", "[": "(", "]": ")", "{": "(", "}": ")"}
)
_SUPERSCRIPT = re.compile("[⁺⁻]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_VULGAR_FRACTION = re.compile("([0-9] *)?([¼½¾⅐-⅞])")
_TOKEN = re.compile(
    r"(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)"
    r"|(?P<name>(?i:log10|log2)(?= *[(^])|[^\W\d_]+)"
    r"|(?P<sign>\*\*|<=|>=|==|[-+*/^(),|<>&])"
    rf"|(?P<other>[^\s{_BREAK}])"
)


@dataclass(frozen=True)
class Token:
    kind: str
    text: str
    after_space: bool = False


def quoted(text: str) -> str:
    """Users' text for a message: short, and with control characters escaped."""
    return repr(text if len(text) <= 60 else text[:57] + "…")


def tokenize(text: str) -> list[Token]:
    """The tokens of the text, and an end mark."""
    if len(text) > 4 * limits.NUMBER_DIGITS:
        raise LimitError(f"the text is past the limit of {4 * limits.NUMBER_DIGITS:,} characters")
    matches = []
    for match in _TOKEN.finditer(_plain_spelling(text)):
        if match.lastgroup == "other":
            raise InputError(f"syntax error: {quoted(match[0])} has no meaning in an expression")
        matches.append(match)
        if len(matches) > limits.EXPRESSION_TOKENS:
            raise LimitError(
                f"the expression is past the limit of {limits.EXPRESSION_TOKENS:,} tokens"
            )
    tokens = []
    for match in matches:
        after_space = (
            match.string[max(match.start() - 2, 0) : match.start()].rstrip(_BREAK)[-1:].isspace()
        )
        if match.lastgroup == "name":
            names = enumerate(_known_names(match[0]))
            tokens += [Token("name", name, after_space and k == 0) for k, name in names]
        else:
            spelling = {"**": "^", "&": "and"}.get(match[0], match[0])
            tokens.append(Token(str(match.lastgroup), spelling, after_space))
    return [*tokens, Token("end", "")]


def decimal_value(text: str) -> fmpq:
    """The exact value of a number token: 0.1 is 1/10."""
    figures, _, exponent = text.lower().partition("e")
    whole, _, fraction = figures.partition(".")
    scale = fmpz(exponent.lstrip("+") or 0) - len(fraction)
    if abs(scale) > limits.NUMBER_DIGITS or len(figures) > limits.NUMBER_DIGITS:
        raise LimitError(f"a number is past the limit of {limits.NUMBER_DIGITS:,} digits")
    return fmpz(whole + fraction) * fmpq(10) ** int(scale)


def _plain_spelling(text: str) -> str:
    def fraction(match: re.Match[str]) -> str:
        if match[1]:
            raise InputError(f"{quoted(match[0])} is ambiguous: write + or * between the two")
        return f"({match[2]})"

    if stacked := re.search(rf"{_SUPERSCRIPT.pattern} *(\^|\*\*)", text):
        raise InputError(
            f"{quoted(stacked[0])} is ambiguous: write both powers with ^ and brackets"
        )
    text = _VULGAR_FRACTION.sub(fraction, _SUPERSCRIPT.sub(r"^(\g<0>)", text))
    # NFKC would turn any other raised or lowered character into a factor.
    for character in set(text):
        is_shifted = unicodedata.decomposition(character).startswith(("<super>", "<sub>"))
        if is_shifted and not _SUPERSCRIPT.match(character + "¹"):
            raise InputError(f"syntax error: write {quoted(character)} with ^ or in plain type")
    return unicodedata.normalize("NFKC", text).translate(_SPELLINGS)


def _known_names(word: str) -> list[str]:
    """The word as one name, or as a few that were typed without a gap, as in xe^x or sinx."""
    rest = word.lower()
    names: list[str] = []
    if rest in KEYWORDS:
        return [rest]
    if rest in ("nan", "inf", "infinity", "oo"):
        raise InputError(f"{quoted(word)} is not a real number")
    while rest and len(names) < 3:
        name = next((name for name in _NAMES if rest.startswith(name)), None)
        if name is None:
            break
        names.append(name)
        rest = rest[len(name) :]
    # Two functions in one word (expt, sinsin) or a function and e (sine) are more likely typos.
    if rest or (any(name in FUNCTIONS for name in names[:-1]) and names[-1] not in VARIABLES):
        raise InputError(f"unknown symbol {quoted(word)}: it is not x, pi, e or a known function")
    return names
