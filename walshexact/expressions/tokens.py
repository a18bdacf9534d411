"""Typed text as tokens: numbers, known names and signs, in whatever way they are spelt."""

import re
import unicodedata
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field, replace

from walshexact import limits
from walshexact.arithmetic.exact import DECIMAL
from walshexact.exceptions import InputError, LimitError
from walshexact.expressions.conditions import COMPARISONS
from walshexact.expressions.from_latex import BREAK
from walshexact.expressions.functions import FUNCTIONS
from walshexact.expressions.languages import LIBRARIES, PERCENT_CONSTANT
from walshexact.expressions.names import (
    CALLABLE,
    KEYWORDS,
    NOT_REAL,
    OWN,
    STEP_LETTERS,
    VARIABLE,
    names_in,
    unknown_name,
    whole_name,
)
from walshexact.expressions.rewriting import Rewriting

_LONGEST_EXCERPT = 40

# The caret and the brackets that x² and ½ stand for, although nobody typed them.
_RAISE, _OPEN, _CLOSE = _UNTYPED = ("\ue000", "\ue001", "\ue002")
_SPELLINGS = str.maketrans(
    dict.fromkeys("−–‐‑", "-")
    | dict.fromkeys("×⋅∙∗", "*")
    | dict.fromkeys("∕⁄", "/")
    | dict.fromkeys("\u200b\ufeff", " ")
    | {
        sign: f"{BREAK}{name}{BREAK}"
        for sign, name in zip("π√∛", ("pi", "sqrt", "cbrt"), strict=True)
    }
    | {"≤": "<=", "≥": ">=", "⩽": "<=", "⩾": ">=", "≠": "!=", "∧": "&&", "∨": "||", "¬": "!"}
    | {"⌊": f"{BREAK}floor(", "⌈": f"{BREAK}ceil(", "⌋": ")", "⌉": ")", "∞": f"{BREAK}inf"}
)
_SIGNS = (
    dict.fromkeys(("**", "·*", "*·", "··", _RAISE), "^")
    | {"&": "and", "&&": "and", "·": "*", "÷": "/", "~=": "!=", "<>": "!=", "===": "==", "~": "!"}
    | {f".{sign}": sign for sign in (*"*/^+-%", *COMPARISONS)}
    | {".&": "and", ".|": "or"}
    | dict.fromkeys(("[", "{", _OPEN), "(")
    | dict.fromkeys(("]", "}", _CLOSE), ")")
)
_SUPERSCRIPT = re.compile("[⁺⁻]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_VULGAR_FRACTION = re.compile("([0-9] *)?([¼½¾⅐-⅞])")
_SIGN = "|".join(
    map(
        re.escape,
        sorted([*COMPARISONS, *_SIGNS, "//", "%%", "%/%", *"-+*/^(),|%?:!'"], key=len)[::-1],
    )
)
_PREFIX = rf"(?:(?:{'|'.join(LIBRARIES)})(?:\.|::)(?=[A-Za-z]))*"
_TOKEN = re.compile(
    rf"(?P<number>{DECIMAL})|(?P<prefix>{_PREFIX})(?P<name>[^\W\d_]\w{{0,99}})"
    rf"|(?P<sign>{_SIGN})|(?P<other>[^\s{BREAK}])"
)
_BRACKET = re.compile(rf"[ {BREAK}]*[(\[{{^{_RAISE}{_OPEN}]")
# Spellings that add nothing to the value.
_DECORATIONS = [
    (re.compile(pattern), plain)
    for pattern, plain in (
        (r"(?<=[0-9.])\*\^(?=[-+]?[0-9])", "e"),  # Mathematica's 1.5*^-3
        (r"\\\[Pi\]", "π"),
        (r"(?<=[A-Za-z])([0-9]{0,2})\.(?=\()", r"\1"),  # Julia's sin.(x)
        (PERCENT_CONSTANT, ""),
        (r"(?<=mpf\()(['\"])([-+0-9.eE/]+)\1", r"\2"),
        (r"(?<=\))\.astype\((?:np\.)?float(?:64)?\)", ""),
        (r"\b(ones|zeros)\(size(\(\w+\))\)", r"\1_like\2"),
        (r"(?<=\.)S(?=\()", "Integer"),
        (r", *(?:duty|width|default) *=(?!=)", ","),
    )
]
_BEFORE_VALUE = CALLABLE | set(KEYWORDS) - {"true", "false"}
_FLOAT_SUFFIX = re.compile(r"(\.[0-9]*(?:[eE][-+]?[0-9]+)?)f\b")
_DELAYED_STEP = re.compile(r"(?<![^\W\d])([uU]_([0-9.]*π|[0-9.]+|pi))[ \u2063]*\((\w+)\)")
_STACKED_POWERS = re.compile(r"[⁰¹²³⁴⁵⁶⁷⁸⁹] *(\^|\*\*)")
_BEYOND_ASCII = re.compile(r"[^\x00-\x7f]")
_WORD = re.compile(r"\w+")
_DIGIT_OR_UNDERSCORE = re.compile(r"[\d_]")


@dataclass(frozen=True)
class Token:
    """`text` is the one spelling that the parser knows, and `typed` the user's in plain signs.

    `typed` is empty for what x² and ½ only imply. `in_word` marks a name that continues a word.
    `library` is numpy for np.exp. `span` is its place in the final text of `source`.
    """

    kind: str
    text: str
    typed: str = ""
    after_space: bool = False
    in_word: bool = False
    library: str = ""
    span: tuple[int, int] = field(default=(0, 0), compare=False)
    source: Rewriting | None = field(default=None, compare=False, repr=False)


def quoted(text: str) -> str:
    """Users' text for a message: short, and with control characters escaped."""
    return repr(text if len(text) <= 60 else text[:57] + "…")


def excerpt(tokens: Sequence[Token], start: int, end: int) -> str:
    """These tokens for a message, as they were typed."""
    part = [token for token in tokens[start : min(end, start + _LONGEST_EXCERPT + 1)] if token.text]
    if not (part and (source := part[0].source)):
        return ""
    text = " ".join(source.typed(part[0].span[0], part[-1].span[1]).replace(BREAK, "").split())
    return text if len(text) <= _LONGEST_EXCERPT else text[: _LONGEST_EXCERPT - 1] + "…"


def variable_name(name: object) -> str | None:
    """The name that the user chose for the variable, if it can be one."""
    if name is None:
        return None
    if getattr(name, "is_Symbol", False):
        name = str(name)
    if not isinstance(name, str):
        raise InputError(f"the variable must be a name as text, not a {type(name).__name__}")
    plain = unicodedata.normalize("NFKC", name.strip()[: _LONGEST_EXCERPT + 1])
    if (
        not re.fullmatch(r"[^\W\d_]\w{0,39}", plain)
        or _plain_spelling(Rewriting(name.strip())).text != plain
    ):
        raise InputError(f"the variable must be a name such as s or tau, not {quoted(name)}")
    if plain.lower() in (*FUNCTIONS, *KEYWORDS[:-1], *NOT_REAL, "pi", "piecewise"):
        raise InputError(f"{quoted(name)} has a meaning already, so it cannot be the variable")
    return plain


def tokenize(text: str, variable: str | None = None, own: Collection[str] = ()) -> list[Token]:
    """The tokens of the text, and an end mark. Without a name, the variable is x or t.

    The user's `own` names come before ours.
    """
    require_short(text)
    source = Rewriting(text)
    for pattern, plain in _DECORATIONS:
        source.replace(pattern, plain)
    source.replace(_DELAYED_STEP, lambda m: m[0] if m[1] in own else f"u({m[3]}-{m[2]})")
    if not own and variable != "f" and "f" in source.text:
        source.replace(_FLOAT_SUFFIX, r"\1")
    tokens: list[Token] = []
    for token in _scanned(_plain_spelling(source), variable, own):
        tokens.append(token)
        if len(tokens) > limits.EXPRESSION_TOKENS:
            raise LimitError(
                f"the expression is past the limit of {limits.EXPRESSION_TOKENS:,} tokens"
            )
    return [*_with_disjunctions(tokens), Token("end", "")]


def require_short(text: str) -> None:
    if len(text) > 4 * limits.NUMBER_DIGITS:
        raise LimitError(f"the text is past the limit of {4 * limits.NUMBER_DIGITS:,} characters")


def _scanned(source: Rewriting, variable: str | None, own: Collection[str]) -> Iterator[Token]:
    text, position, unknown = source.text, 0, None
    while match := _TOKEN.search(text, position):
        typed, position = match[0], match.end()
        after_space = text[max(match.start() - 2, 0) : match.start()].rstrip(BREAK)[-1:].isspace()
        if match["other"] or (typed == "'" and not own):
            raise InputError(f"syntax error: {quoted(typed)} has no meaning in an expression")
        if not match["name"]:
            kind, sign = str(match.lastgroup), _SIGNS.get(typed, typed)
            typed = "" if typed in _UNTYPED else typed
            yield Token(kind, sign, typed, after_space, span=match.span(), source=source)
            continue
        library = LIBRARIES.get(["", *_WORD.findall(match["prefix"])][-1], "")
        before_bracket = _BRACKET.match(text, position) is not None
        if (names := _names(match["name"], library, before_bracket, variable, own)) is None:
            # A stray sign further on says more about what is wrong, so the scan goes on.
            unknown = unknown or unknown_name(typed, variable, before_bracket)
            yield Token("name", "")
            continue
        position = match.start("name")
        for k, (name, part) in enumerate(names):
            span = (position if k else match.start(), position + len(part))
            yield Token("name", name, part, after_space and k == 0, k > 0, library, span, source)
            position = span[1]
    if unknown:
        raise unknown


def _names(
    word: str, library: str, before_bracket: bool, variable: str | None, own: Collection[str]
) -> list[tuple[str, str]] | None:
    """The names with which the word starts: all of it, or its letters as in ln2."""
    if not library and (word == variable or word in own):
        return [(VARIABLE if word == variable else OWN + word, word)]
    if (name := whole_name(word, library, before_bracket)) and not (own and name == "lambda"):
        return [(name, word)]
    if library:
        return None
    letters = _DIGIT_OR_UNDERSCORE.split(word)[0]
    if names := names_in(word, variable, own):
        return names
    if (
        before_bracket
        and word[-1] in STEP_LETTERS
        and (names := names_in(word[:-1], variable, own))
    ):
        return [*names, (STEP_LETTERS[word[-1]], word[-1])] if names[-1][0] == VARIABLE else None
    if letters == word:
        return None
    names = _names(letters, library, False, variable, own)
    # Where users have names, y2 is one that they forgot to define.
    return None if own and names and names[-1][0] not in (*FUNCTIONS, *KEYWORDS) else names


def _with_disjunctions(tokens: list[Token]) -> Iterator[Token]:
    """Tell the | and || that mean `or` from the bars of |x|."""
    # How many bars are open inside each bracket.
    bars, has_compared, after_value, skipped = [0], False, False, -1
    for i, token in enumerate(tokens):
        if i == skipped:
            continue
        has_compared |= token.text in COMPARISONS
        if token.text == "(":
            bars.append(0)
        elif token.text == ")" and len(bars) > 1:
            bars.pop()
        if token.text != "|":
            is_name = token.kind == "name" and token.text not in _BEFORE_VALUE
            after_value = is_name or token.kind == "number" or token.text in (")", "'")
        elif after_value and bars[-1]:
            bars[-1] -= 1
        else:
            is_double = [t.text for t in tokens[i + 1 : i + 2] if not t.after_space] == ["|"]
            if after_value and has_compared and not _is_closed(tokens, i + is_double):
                skipped = i + is_double
                token = replace(token, text="or", typed="||" if is_double else "|")
            else:
                bars[-1] += 1
            after_value = False
        yield token


def _is_closed(tokens: list[Token], bar: int) -> bool:
    """Whether a bar follows that could close this one, with no comparison between them."""
    in_call: list[bool] = []
    for i in range(bar + 1, min(len(tokens), bar + 1000)):
        text = tokens[i].text
        if text in COMPARISONS and not any(in_call):
            return False
        if not in_call and text in ("|", ",", ")"):
            return text == "|" and i > bar + 1
        if text == "(":
            in_call.append(tokens[i - 1].text == "piecewise")
        elif text == ")":
            in_call.pop()
    return False


def _plain_spelling(source: Rewriting) -> Rewriting:
    def fraction(match: re.Match[str]) -> str:
        if match[1]:
            raise InputError(f"{quoted(match[0])} is ambiguous: write + or * between the two")
        return f"{_OPEN}{match[2]}{_CLOSE}"

    if (text := source.text).isascii():
        return source
    if stacked := _STACKED_POWERS.search(text):
        raise InputError(
            f"{quoted(stacked[0])} is ambiguous: write both powers with ^ and brackets"
        )
    plain = {}
    # One character at a time: NFKC is quadratic in a run of accents.
    for character in sorted(set(text)):
        # NFKC would turn any other raised or lowered character into a factor.
        is_shifted = unicodedata.decomposition(character).startswith(("<super>", "<sub>"))
        if is_shifted and not _SUPERSCRIPT.match(character + "¹"):
            raise InputError(f"syntax error: write {quoted(character)} with ^ or in plain type")
        if character in _UNTYPED:
            raise InputError(f"syntax error: {quoted(character)} has no meaning in an expression")
        plain[character] = unicodedata.normalize("NFKC", character).translate(_SPELLINGS)
    source.replace(_SUPERSCRIPT, rf"{_RAISE}{_OPEN}\g<0>{_CLOSE}")
    source.replace(_VULGAR_FRACTION, fraction)
    source.replace(_BEYOND_ASCII, lambda match: plain.get(match[0], match[0]))
    return source
