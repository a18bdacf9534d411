"""Typed lists, in which a comma parts two items but could be meant as a decimal mark."""

import re
from collections.abc import Sequence
from itertools import accumulate
from typing import Any

from walshexact.exceptions import InputError
from walshexact.expressions.tokens import quoted

_COMMA_IN_NUMBER = re.compile(r"[^,./]*[0-9],[0-9][^,./]*")
_ARRAY_CALL = re.compile(r"(?:\w{1,9}\.)?(?:array|[Mm]atrix)\((.*)\)", re.DOTALL)
_EXPONENT_BEFORE_COMMA = re.compile(r"[0-9][eE][-+]?[0-9]+,")
_ZEROS_AFTER_COMMA = re.compile(r"[0-9],0[0-9]+")


def cell_items(text: str) -> tuple[list[str], list[str]] | None:
    """The items of `[1, 2/3, …]` and notes on them. Other square brackets are just brackets."""
    text = text.strip()
    inside = text[1:-1]
    if text[:1] + text[-1:] != "[]" or "," not in inside or set("([;") & set(inside):
        return None
    # [0,5] is a list of two, since a single value needs no list.
    doubtful = _number_with_comma(inside, least_groups=2)
    notes = [f"{doubtful} is read as two cell values; a decimal needs a point"] if doubtful else []
    return inside.split(","), notes


def listed(value: Any) -> Sequence[Any] | None:
    """The items of a list, the rows of an array or matrix, or the same of their text.

    >>> listed("[[0, -1], [min(x, 1), 1]]"), listed("[x] + [1]")
    (['[0, -1]', '[min(x, 1), 1]'], None)
    >>> listed("[0, -1; x, 1]"), listed("[1; x]")
    (['[0, -1]', '[x, 1]'], ['1', 'x'])
    """
    if isinstance(value, list | tuple):
        return value
    if not isinstance(value, str):
        if getattr(value, "ndim", 0) == 1:
            return list(value)
        is_matrix = getattr(value, "ndim", 0) > 1 or not hasattr(value, "ndim")
        return value.tolist() if is_matrix and hasattr(value, "tolist") else None
    text = value.strip()
    if call := _ARRAY_CALL.fullmatch(text):
        text = call[1].strip()
    if text[:1] + text[-1:] not in ("[]", "{}") or not _is_balanced(text[1:-1]):
        return None
    if len(rows := _split(text[1:-1], ";")) > 1:
        items = [f"[{row}]" if len(_split(row)) > 1 else row for row in map(str.strip, rows)]
    else:
        items = [item.strip() for item in _split(text[1:-1])]
    return items if items[-1] else items[:-1]


def _is_balanced(text: str) -> bool:
    depths = accumulate(1 if sign in "([{" else -1 for sign in re.findall(r"[][(){}]", text))
    return all(depth >= 0 for depth in depths)


def point_items(text: str) -> list[str]:
    """The points of `0,0.5,1` or `[0, log(3, 4)]`.

    >>> point_items("0,1/2,min(1, e)")
    ['0', '1/2', 'min(1, e)']
    """
    items, bare = _split(text), text.strip()
    if len(items) == 1 and bare[:1] + bare[-1:] in ("[]", "{}"):
        items = _split(bare[1:-1])
    if len(items) == 1:
        return [text]
    if doubtful := _number_with_comma(",".join(item.replace(",", ";") for item in items)):
        raise InputError(
            f"{doubtful} is ambiguous: write {doubtful.replace(',', '.')} for one point, or "
            f"{doubtful.replace(',', ', ')} with a space for two"
        )
    if not all(item.strip() for item in items):
        raise InputError(f"the list of points {quoted(text)} has an empty item")
    return [item.strip() for item in items]


def _split(text: str, separator: str = ",") -> list[str]:
    """The parts between the separators that lie outside all brackets."""
    items, start, depth = [], 0, 0
    for sign in re.finditer(r"[][(){},;]", text):
        depth += (sign[0] in "([{") - (sign[0] in ")]}")
        if depth < 0:
            return [text]
        if sign[0] == separator and depth == 0:
            items.append(text[start : sign.start()])
            start = sign.end()
    return [*items, text[start:]]


def _number_with_comma(text: str, least_groups: int = 1) -> str | None:
    """The first place that looks like 0,5 or 1,000, quoted. A comma with a space is never one."""
    if zeros := _ZEROS_AFTER_COMMA.search(text):
        return quoted(zeros[0])
    groups = [group.strip() for group in re.split(r",\s", text)]
    short = (group for group in groups if len(group) < 200 and len(groups) >= least_groups)
    # No decimal mark stands in an exponent, as it would in 1e-4,3e-4.
    doubtful = (group for group in short if not _EXPONENT_BEFORE_COMMA.search(group))
    return next(map(quoted, filter(_COMMA_IN_NUMBER.fullmatch, doubtful)), None)
