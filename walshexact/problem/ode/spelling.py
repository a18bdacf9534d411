"""Every spelling of a derivative as a name with primes: dy/dt, ẏ, diff(y, t), D[y[t], t], …."""

import re
import unicodedata
from collections.abc import Callable

from walshexact import limits
from walshexact.arithmetic.budget import check_budget
from walshexact.exceptions import InputError, LimitError
from walshexact.expressions.from_latex import BREAK, from_latex, is_latex
from walshexact.expressions.tokens import quoted

NAME = r"[^\W\d_π]\w{0,39}"
# What stands in brackets, with up to 20 levels of them inside.
INSIDE = r"(?:[^][()]|[(\[]" * 20 + r"[^][()]*" + r"[)\]])*" * 19 + r"[)\]])+"
_LONGEST_TEXT = 200_000
_PRIMES = str.maketrans(
    dict.fromkeys("′’‘´ʹʼ`", "'") | dict.fromkeys('″"”“ʺ', "''") | {"‴": "'''", "⁗": "''''"}
)
_DOTS = {"\u0307": 1, "\u0308": 2, "\u20db": 3}
_FIGURES = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹₀₁₂₃₄₅₆₇₈₉", "0123456789" * 2)
_ORDER = r"(?:\^\([0-9]{1,3}\)|(?:\^|\*\*)?[0-9]{1,3}|[²³⁴⁵⁶⁷⁸⁹])?"
_OPERAND = rf"(?P<name>{NAME})(?P<primes>'*)(?:[(\[](?P<at>{NAME})[)\]])?"
_ITEM = r"(?:\w{1,40}(?:\$[0-9]{1,3})?|[({]\w{1,40}, ?[0-9]{1,3}[)}])"
_BY = rf"(?:, ?{_ITEM}){{0,32}}"
_START = r"(?:^|[;,\n{\[(=]|\b(?:and|with|where|given) )"
_SYMPY = "sp|sym|sympy|smp"
_GREEK = "alpha|beta|gamma|eta|theta|xi|rho|sigma|tau|phi|varphi|psi|omega"
_SHORT_NAME = rf"(?:{_GREEK}|time|[^\W\d_])(?:[0-9]+|_\w+)?"
# After d/dt y, a factor or a power that may be differentiated too.
_GOES_ON = r"[\w']| ?(?:[(\[^*/·×⋅÷√|]|\.[*/^])| (?!(?:and|with|where|given|subject|if|else)\b)\w"
_SLOPE = re.compile(r"d([^\W\d_][0-9]*)_?d[tx]")


class Spelling:
    """`text` is the plain text, and `variables` are the names that derivatives were taken by."""

    def __init__(self, text: str) -> None:
        if len(text) > _LONGEST_TEXT:
            raise LimitError(f"the text is past the limit of {_LONGEST_TEXT:,} characters")
        self.variables: set[str] = set()
        self.has_dots = bool(re.search(r"\\d+ot\b", text))
        self.text = self._plain(text)
        self.defined = set(re.findall(rf"{_START} ?({NAME})(?= ?:?=(?!=))", self.text))
        self.started = set(re.findall(rf"(?<!\w)({NAME})[(\[]{INSIDE}[)\]]\s*[=:]", self.text))
        self.started |= {m[1] for m in map(_SLOPE.fullmatch, self.defined) if m}
        self.defined = {name for name in self.defined if not _SLOPE.fullmatch(name)}
        for _ in range(limits.UNKNOWNS + 1):
            before = self.text
            self._leibniz()
            self._programs()
            if self.text == before:
                break
        self._raised_orders()
        if match := re.search(
            r"(?<!\w)d(?:\^?[0-9²³])?/d[a-z]\b.{0,30}|\([^()]{0,30}\)'", self.text
        ):
            raise InputError(
                f"in {match[0]!r}, only an unknown can be differentiated: write the derivative "
                "out, as in x y'' + y' for (x y')'"
            )

    def _plain(self, text: str) -> str:
        if is_latex(text):
            text = from_latex(text).replace(f"{BREAK}d{BREAK}", "d")
            text = re.sub(rf"{BREAK}(?![^\W\d_])|(?<!\w){BREAK}", "", text)
        text = re.sub(r"#.*|'(?=diff\()", "", text).translate(_PRIMES).replace("∂", "d")
        text = re.sub("[₀-₉]+", lambda m: "_" + m[0].translate(_FIGURES), text)
        text = text.translate({ord(c): self._letter(c) for c in set(text)})
        text = re.sub(r"(?<!')('+)(_?[0-9]+|_\w+)(?![\w.])", r"\2\1", text)  # y'_1 is y_1'
        return re.sub(r"(?<=[\w']) (?=')", "", re.sub(r"[^\S\n]+", " ", text))

    def _letter(self, character: str) -> str:
        """The character as the tokens will have it, or with primes for its dots."""
        parts = unicodedata.normalize("NFD", character)
        if parts[-1] in _DOTS:
            self.has_dots = True
            return parts[:-1] + "'" * _DOTS[parts[-1]]
        is_shifted = unicodedata.decomposition(character).startswith(("<super", "<sub"))
        is_plain = character.isalpha() and not is_shifted
        return unicodedata.normalize("NFKC", character) if is_plain else character

    def _replace(self, pattern: str, plain: Callable[[re.Match[str]], str]) -> None:
        check_budget()
        self.text = re.sub(pattern, plain, self.text)

    def _leibniz(self) -> None:
        names = "|".join([*sorted(self.started, key=len, reverse=True), _SHORT_NAME])
        by = rf" ?/ ?d ?(?P<by>{_SHORT_NAME})(?P<again>{_ORDER})(?![^\W\d])"
        at = rf"(?P<point>\({INSIDE}\))?"
        self._replace(
            rf"d(?P<order>{_ORDER}) ?(?P<name>{names})(?P<primes>'*){at}{by}", self._quotient
        )
        for operand in (rf"[(\[] ?{_OPERAND} ?[)\]]", rf"{_OPERAND}(?!{_GOES_ON})"):
            self._replace(rf"(?<![^\W\d])d(?P<order>{_ORDER}){by} {{0,3}}{operand}", self._operator)

    def _quotient(self, match: re.Match[str]) -> str:
        if "d" + match["by"] in self.defined:
            return match[0]
        by, again = match["by"], match["again"]
        if match["order"].isdigit() and not again:  # d2y/dt2
            by, again = (
                by.removesuffix(match["order"]),
                match["order"] * by.endswith(match["order"]),
            )
        order = _number(match["order"])
        if order != _number(again):
            raise InputError(f"the two orders in {match[0]!r} differ")
        self.variables.add(by)
        return f" {self._primed(match, order)}{match.groupdict().get('point') or ''}"

    def _operator(self, match: re.Match[str]) -> str:
        return self._quotient(match) if match["name"] in self.started else match[0]

    def _primed(self, match: re.Match[str], order: int) -> str:
        limits.require_unknowns(max(order, 1))
        if at := match.groupdict().get("at"):
            self.variables.add(at)
        return match["name"] + match.groupdict().get("primes", "") + "'" * order

    def _programs(self) -> None:
        for call in (
            rf"(?<![\w.])(?:(?:{_SYMPY})\.)?(?:diff|Derivative)\({_OPERAND}(?P<by>{_BY})\)",
            rf"\b(?!(?:{_SYMPY})\.){_OPERAND}\.diff\((?P<by>(?:{_ITEM}{_BY})?)\)",
            rf"\bD\[{_OPERAND}(?=,)(?P<by>{_BY})\]",
        ):
            self._replace(call, self._differentiated)
        for value in (
            rf"\bSubs\(({NAME}'*), ?{NAME}, ?({INSIDE})\)",
            rf"\b({NAME}'+)\.subs\({NAME}, ?({INSIDE})\)",
        ):
            self._replace(value, lambda m: f"{m[1]}({m[2]})")
        names = "|".join(sorted(self.started - self.defined, key=len, reverse=True)) or "(?!)"
        operators = [
            rf"\bDerivative\[(?P<order>[0-9]{{1,3}})\]\[(?P<name>{NAME})\]",
            rf"\(D@@(?P<order>[0-9]{{1,3}})\)\((?P<name>{NAME})\)",
        ]
        if "D" not in self.defined | self.started:
            operators += [
                rf"\bD(?P<order>)\((?P<name>{names})(?P<primes>'*)\)",
                rf"\bD(?P<order>[0-9]?)(?P<name>{names})\b(?!')",
            ]
        for operator in operators:
            self._replace(operator, lambda m: self._primed(m, _number(m["order"])))
        # Names in programs: dydt, d2ydt2, dy_dt.
        self._replace(
            rf"\bd(?P<order>[0-9]?)(?P<name>{names})_?d(?P<by>[a-z])(?P<again>[0-9]?)\b",
            self._quotient,
        )

    def _differentiated(self, match: re.Match[str]) -> str:
        """The arguments after the function are variables, each perhaps with a count."""
        words, order = re.findall(r"\w+", match["by"]), 0
        for before, word in zip(["0", *words], words, strict=False):
            if word.isascii() and word.isdigit():
                order += int(word) - (not before.isdigit())
            else:
                self.variables.add(word)
                order += 1
        return self._primed(match, order if words else 1)

    def _raised_orders(self) -> None:
        """y^(4) is a derivative. But y^(2) in y' = y^(2) is a square.

        The initial values decide: y'' + y^(3) = 0 with two of them has a cube.
        """
        self.text = re.sub(
            "⁽([⁰¹²³⁴⁵⁶⁷⁸⁹]+)⁾", lambda m: f"^({m[1].translate(_FIGURES)})", self.text
        )
        self.text = re.sub(r"\^\{(\(\w+\))\}", r"^\1", self.text)
        for name in self.started - self.defined:
            pattern = rf"(?P<name>{name})\^\((?P<order>[0-9]{{1,3}}|iv|IV)\)"
            orders = [_number(order) for _, order in re.findall(pattern, self.text)]
            has_value = re.search(rf"{name}\^\([0-9]+\)\({INSIDE}\) ?=", self.text)
            has_third_value = re.search(rf"{name}''+[(\[]{INSIDE}[)\]] ?=", self.text)
            top = max(orders, default=0)
            is_highest = top > 0 and name + "'" * top not in self.text
            is_alone = not re.search(rf"{name}'+(?!'|[(\[][-0-9])", self.text)
            if has_value or (is_highest and (is_alone or (top > 2 and has_third_value))):
                self._replace(pattern, lambda m: self._primed(m, _number(m["order"])))


def stray_dots(text: str) -> str | None:
    """What to say of the first dots that stand on no unknown, as those in größe do."""
    text, marks = re.sub("#.*", "", text), "".join(_DOTS)
    letter, index = r"[^\W\d_₀-₉]", r"[\d_₀-₉]\w{0,39}"
    called = set(re.findall(rf"(?<!{letter}|[{marks}])({letter}++)(?:{index})? ?[(\[]", text))
    for word in re.findall(rf"[\w{marks}]{{1,40}}", text):
        check_budget()
        for place, character in enumerate(word):
            parts = unicodedata.normalize("NFD", character)
            stem, dots = word[:place] + parts[:-1], _DOTS.get(parts[-1], 0)
            if not (stem and dots):
                continue
            # In mẍ a factor comes before the unknown.
            if not any(stem[start:] in called for start in range(len(stem))):
                derivative = stem[-1] + "'" * dots
                return (
                    f"in {quoted(word)}, the dots are read as the derivative {derivative}, and "
                    f"{stem[-1]} has no initial value. Give it one; or if {word} is a name, spell "
                    "it without dots"
                )
    return None


def _number(order: str) -> int:
    return 4 if order.lower() == "iv" else int(order.translate(_FIGURES).strip("^*()") or 1)
