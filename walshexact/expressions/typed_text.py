"""Typed text as a tree, with a note wherever it could have been read otherwise."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from flint import fmpq

from walshexact.arithmetic.counts import counted
from walshexact.arithmetic.exact import read_fraction
from walshexact.exceptions import InputError
from walshexact.expressions import foreign_doubts, tree
from walshexact.expressions.doubts import RULES, Doubt, variable_spellings
from walshexact.expressions.from_latex import from_latex, is_latex
from walshexact.expressions.heads import without_head
from walshexact.expressions.interval import UNIT, Interval
from walshexact.expressions.languages import ANY, languages_of
from walshexact.expressions.parser import Parser
from walshexact.expressions.syntax import Syntax
from walshexact.expressions.tokens import require_short, variable_name
from walshexact.expressions.tree import Node

_MOST_NOTES = 8
_LEADING_ZERO = re.compile(r"\b0[0-9]")


class Reading(NamedTuple):
    """`spellings` are the names that the variable was typed by.

    `is_outdated` marks stored text that would be refused or read otherwise if it were typed now.
    """

    node: Node
    notes: tuple[str, ...] = ()
    spellings: frozenset[str] = frozenset()
    is_outdated: bool = False
    doubts: tuple[Doubt, ...] = ()

    def notes_on(self, interval: Interval) -> tuple[str, ...]:
        """`notes` are those for [0, 1]."""
        return self.notes if interval.is_unit else notes_on(self.doubts, interval)


def read(text: str, variable: str | None = None, *, stored: bool = False) -> Reading:
    """Read the text. If it was `stored` by release 0.1.0, it keeps the meaning that it had there.

    >>> read("log(2, 2+x)").notes
    ('log(2, 2+x) is read as the logarithm to the base 2+x; Julia and Mathematica put the base first',)
    """  # noqa: E501
    if len(text) < 1000 and (number := plain_fraction(text)) is not None:
        return Reading(tree.number(number))
    require_short(text)
    plain = from_latex(text) if is_latex(text) else text
    languages = ANY if stored else languages_of(plain)
    body, parameter = without_head(plain)
    named = variable_name(parameter) or variable
    parser = Parser(body, named, languages=languages, base_always_last=stored)
    node, syntax = parser.expression(), parser.syntax
    found = doubts_about(syntax)
    if stored and any(map(parser.has_base_first, syntax.calls)):
        found.append(Doubt("Log[u, b] had its base last", refuses=True))
    refusals = [doubt.message for doubt in found if doubt.refuses]
    if refusals and not stored:
        raise InputError(refusals[0])
    kept = (f"this stored text keeps the reading of release 0.1.0 ({why})" for why in refusals[:1])
    noted = (*map(Doubt, kept), *(doubt for doubt in found if not doubt.refuses))
    spellings = variable_spellings(syntax)
    if spellings and parameter and (variable or parameter not in ("x", "t")):
        # A function's parameter is its own, and cannot clash with a name elsewhere.
        spellings = frozenset({variable or "x"})
    return Reading(node, notes_on(noted, UNIT), spellings, bool(refusals), noted)


def plain_fraction(text: str) -> fmpq | None:
    """The value of text such as -3/8, which needs no parser and can have no note."""
    return None if _LEADING_ZERO.search(text) else read_fraction(text)


def doubts_about(syntax: Syntax) -> list[Doubt]:
    return [doubt for rule in (*RULES, *foreign_doubts.RULES) for doubt in rule(syntax)]


def notes_on(noted: Iterable[Doubt], interval: Interval) -> tuple[str, ...]:
    return first_notes([d.message for d in noted if d.arises_on is None or d.arises_on(interval)])


def first_notes(notes: list[str]) -> tuple[str, ...]:
    """The distinct notes, and of very many only the first."""
    distinct = tuple(dict.fromkeys(notes))
    if len(distinct) <= _MOST_NOTES:
        return distinct
    more = counted(len(distinct) - _MOST_NOTES, "more place is", "more places are")
    return (*distinct[:_MOST_NOTES], f"{more} in doubt")
