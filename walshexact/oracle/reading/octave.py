"""The text that Octave's `save` writes by default: a header and the numbers of each variable."""

import re
from collections.abc import Iterator
from dataclasses import replace
from math import prod
from typing import NamedTuple

import numpy as np

from walshexact.exceptions import InputError
from walshexact.oracle.reading.contents import Table, refused, require_size, require_variables

_START = re.compile(r"^[#%] name: (\S+)\n[#%] type: (?:global )?(.*)\n", re.MULTILINE)
_KEY = re.compile(r"^[#%] (?:(\w+): (.*)|.*)\n?", re.MULTILINE)
_NUMERIC = re.compile(r"(float |u?int\d+ )?(scalar|matrix)|(double_)?range")


def is_octave(text: str) -> bool:
    return bool(_START.search(text, 0, 2000))


def octave_tables(text: str) -> list[Table]:
    """A table for each numeric variable, those inside structures too."""
    require_variables(text.count(" name: "))
    found = []
    for name, depth, kind, body in _variables(text):
        try:
            if "complex" in kind or kind.startswith("sparse"):
                raise InputError(f"it is a {kind}: save full(real(…)) if that is what you mean")
            if _NUMERIC.fullmatch(kind) and (table := _table(kind, body)):
                dtype = "float32" if kind.startswith("float") else None
                found.append(replace(table, name=name, depth=depth, dtype=dtype))
        except InputError as error:
            found.append(refused(name, error))
    if not found:
        raise InputError("Octave's file holds no numeric variable")
    return found


class _Variable(NamedTuple):
    name: str
    depth: int
    kind: str
    body: str


class _Structure(NamedTuple):
    name: str
    fields_to_come: int


def _variables(text: str) -> Iterator[_Variable]:
    """Fields follow their structure."""
    _, *parts = _START.split(text)
    parents: list[_Structure] = []
    for name, kind, body in zip(parts[::3], parts[1::3], parts[2::3], strict=True):
        while parents and parents[-1].fields_to_come <= 0:
            parents.pop()
        if parents:
            parent, left = parents.pop()
            parents.append(_Structure(parent, left - 1))
            name = parent if name == "<cell-element>" else f"{parent}.{name}"
        yield _Variable(name, len(parents), kind, body)
        keys = dict(_KEY.findall(body)) if kind == "cell" or kind.endswith("struct") else {}
        counts = [keys.get(key, "1") for key in ("length", "rows", "columns")]
        if keys and all(re.fullmatch("[0-9]{1,9}", count) for count in counts):
            parents.append(_Structure(name, prod(map(int, counts))))


def _table(kind: str, body: str) -> Table | None:
    require_size(1, body.count(" "))
    keys, words = dict(_KEY.findall(body)), _KEY.sub("", body).split()
    try:
        if kind.endswith("range"):
            base, limit, step = map(float, words[:3])
            count = int((limit - base) / step + 1e-9) + 1
            require_size(count)
            return Table([base + step * np.arange(count)]) if count > 0 else None
        axes = int(keys.get("ndims", 0))
        shape = [
            int(size) for size in words[:axes] or (keys.get("rows", 1), keys.get("columns", 1))
        ]
        if not (words := words[axes:]) and 0 in shape:
            return None
        array = np.array(words, object).reshape(shape, order="F" if axes else "C").squeeze()
    except InputError:
        raise
    except (ValueError, ArithmeticError):
        raise InputError("it is cut short or damaged: its numbers do not fit its header") from None
    if array.ndim > 2:
        raise InputError(f"it has the shape {array.shape}: save a row, a column or a table")
    require_size(max(array.shape, default=1))
    return Table(np.atleast_2d(array.T), is_array=True)
