"""A formula as LaTeX, with the brackets that its tree needs."""

import re
from itertools import pairwise
from typing import NamedTuple

from walshexact.claims.proving.formula import (
    RELATIONS,
    Application,
    Formula,
    Function,
    Number,
    Operation,
    Variable,
    conjuncts,
)

# From the loosest to the tightest. OPEN ends in a Σ, a Π or an ∫, which would take in a factor.
_CONNECTIVE, _RELATION, _SUM, _OPEN, _PRODUCT = range(5)
_SIGNS = {"≠": r"\neq", "≤": r"\leq", "≥": r"\geq", "−": "-"}
_ARROWS = {"⇒": r"\Rightarrow", "⇔": r"\Leftrightarrow"}


class _Text(NamedTuple):
    """LaTeX, and how tightly it binds."""

    text: str
    level: int


def latex(formula: Formula) -> str:
    """For example `|\\sigma| \\leq \\frac{2}{3}`."""
    return _set(formula).text.replace("_{}", "")


def is_tall(text: str) -> bool:
    return re.search(r"\\(frac|sum|prod|int)", text) is not None


def _set(formula: Formula) -> _Text:
    if isinstance(formula, Number):
        return _Text(str(formula.value), _SUM if formula.value < 0 else _PRODUCT)
    if isinstance(formula, Variable):
        return _Text(formula.latex, _PRODUCT)
    if isinstance(formula, Function):
        return _set(formula.parts[0])
    if isinstance(formula, Application):
        template = formula.symbol.latex

        def argument(place: re.Match[str]) -> str:
            least = _OPEN if place[1] == "@" else _CONNECTIVE
            return _within(formula.parts[int(place[2]) - 1], least)

        is_open = re.search(r"@\d$", template)
        return _Text(re.sub(r"([#@])(\d)", argument, template), _OPEN if is_open else _PRODUCT)
    assert isinstance(formula, Operation)
    return _operation(formula)


def _operation(formula: Operation) -> _Text:
    sign, first, last = formula.sign, formula.parts[0], formula.parts[-1]
    if sign == "and":
        return _Text(_chains(conjuncts(formula)), _RELATION)
    if sign in _ARROWS:
        left, right = (_within(part, _RELATION) for part in formula.parts)
        # After a premise, an equivalence needs no brackets.
        if sign == "⇒" and isinstance(last, Operation) and last.sign == "⇔":
            return _Text(rf"{left}: \quad {_set(last).text}", _CONNECTIVE)
        return _Text(rf"{left} \quad {_ARROWS[sign]} \quad {right}", _CONNECTIVE)
    if sign in RELATIONS:
        return _Text(f"{_set(first).text} {_SIGNS.get(sign, sign)} {_set(last).text}", _RELATION)
    if sign in ("+", "−"):
        return _Text(f"{_set(first).text} {_SIGNS.get(sign, sign)} {_within(last, _OPEN)}", _SUM)
    if sign == "minus":
        return _Text(f"-{_within(first, _OPEN)}", _SUM)
    if sign == "abs":
        return _Text(_fenced("|", _set(first).text, "|"), _PRODUCT)
    if sign == "·":
        right = _within(last, _OPEN)
        space = r" \cdot " if right[0].isdigit() else r"\, "
        level = _OPEN if _set(last).level == _OPEN else _PRODUCT
        return _Text(_within(first, _PRODUCT) + space + right, level)
    template = {"/": r"\frac{{{0}}}{{{1}}}", "at": "{0}_{{{1}}}"}[sign]
    return _Text(template.format(_set(first).text, _set(last).text), _PRODUCT)


def _chains(facts: list[Formula]) -> str:
    """Facts in a row. a ≤ b and b < c, with the very same b, read a ≤ b < c."""
    text = _within(facts[0], _RELATION)
    for before, fact in pairwise(facts):
        if _is_relation(before) and _is_relation(fact) and before.parts[1] is fact.parts[0]:
            text += _set(fact).text.removeprefix(_set(fact.parts[0]).text)
        else:
            text += rf", \;\; {_within(fact, _RELATION)}"
    return text


def _is_relation(formula: Formula) -> bool:
    return isinstance(formula, Operation) and formula.sign in RELATIONS


def _within(formula: Formula, least: int) -> str:
    text, level = _set(formula)
    return text if level >= least else _fenced("(", text, ")")


def _fenced(left: str, text: str, right: str) -> str:
    """Brackets grow only round what is tall: matplotlib would also shrink them, out of sight."""
    return rf"\left{left}{text}\right{right}" if is_tall(text) else left + text + right
