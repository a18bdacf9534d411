"""Read vector files. A file of version 1 must open in every later release: never narrow this."""

import json
import re
from collections.abc import Callable
from dataclasses import dataclass
from math import isfinite
from typing import Any

import numpy as np

from walshexact.exceptions import InputError
from walshexact.oracle.judging.cell_arrays import Floats
from walshexact.oracle.reading.files import decode, describe, read_bytes
from walshexact.oracle.reading.repeated_keys import RepeatedKeys

SCHEMA = "walshexact/vectors/1"
_WORD = re.compile(r"[a-z][a-z0-9_]*")
_ID = re.compile(r"[a-z0-9][a-z0-9./-]*")


@dataclass(frozen=True)
class Vector:
    """One case. NaN in `expected` marks a value that is undefined and not judged.

    `optional` is "size" or "range" if a program may decline the case for that reason.
    """

    id: str
    kind: str
    catches: str
    input: dict[str, Any]
    expected: Floats
    tolerance: dict[str, Floats]
    optional: str = ""


def load_vectors(path: str, note: Callable[[str], None] = lambda _: None) -> list[Vector]:
    """The cases of a stored vector file. `note` is told if the file has another reading."""
    data, repeated = read_bytes(path), RepeatedKeys()
    try:
        document = json.loads(decode(data), object_pairs_hook=repeated)
        for text in repeated.notes:
            note(f"{describe(path)}: {text}")
        return parse_vectors(document)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{describe(path)} is not a usable vector file: {error}") from None


def parse_vectors(document: Any) -> list[Vector]:
    """The cases of a vector document. Keys that this release does not know are ignored."""
    schema = document.get("schema") if isinstance(document, dict) else None
    if schema != SCHEMA:
        raise InputError(
            f"its schema is {str(schema)[:40]!r}, and this release reads {SCHEMA!r}. "
            "Write one with `walshexact vectors`, or upgrade walshexact for a newer one."
        )
    cases = document.get("cases")
    if not isinstance(cases, list) or not cases:
        raise InputError("it has no cases")
    vectors: dict[str, Vector] = {}
    for number, case in enumerate(cases, 1):
        try:
            vector = _vector(case)
        except KeyError as error:
            raise InputError(f"case {number} lacks the key {error}") from None
        except (TypeError, AttributeError, ValueError, OverflowError) as error:
            raise InputError(f"case {number} is malformed: {error}") from None
        if vectors.setdefault(vector.id, vector) is not vector:
            raise InputError(f"the id {vector.id} occurs twice")
    return list(vectors.values())


def _vector(case: dict[str, Any]) -> Vector:
    if not (_ID.fullmatch(case["id"]) and _WORD.fullmatch(case["kind"])):
        raise ValueError("its id or kind has characters that the schema does not allow")
    for key, value in case["input"].items():
        if not _WORD.fullmatch(key) or (isinstance(value, str) and not value.isprintable()):
            raise ValueError(f"the input {key[:40]!r} is not one line of text")
        if not isinstance(value, str):
            _numbers(value if isinstance(value, list) else [value], key)
    expected = _numbers(case["expected"], "expected")
    defined = ~np.isnan(expected)
    if not defined.any():
        raise ValueError("it expects no value")
    tolerance = {name: _numbers(values, name) for name, values in case["tolerance"].items()}
    for name, values in tolerance.items():
        if len(values) != len(expected) or not (values[defined] >= 0).all():
            raise ValueError(f"{name[:40]!r} needs a tolerance ≥ 0 for each expected value")
    catches = str(case["catches"]["mistake"])
    optional = str(case.get("optional") or "")
    return Vector(case["id"], case["kind"], catches, case["input"], expected, tolerance, optional)


def _numbers(items: Any, name: str) -> Floats:
    if not isinstance(items, list) or not all(
        item is None or (type(item) in (int, float) and isfinite(item)) for item in items
    ):
        raise ValueError(f"{name[:40]!r} must hold finite numbers or null")
    return np.array([np.nan if item is None else item for item in items], dtype=np.float64)
