"""The conform protocol: lines of `key value…` in, numbers out. docs/formats.md specifies it."""

import re

from walshexact.arithmetic.counts import counted
from walshexact.exceptions import InputError
from walshexact.oracle.conformance.vector_file import Vector
from walshexact.oracle.judging.given import Printed
from walshexact.oracle.reading.files import decode
from walshexact.oracle.reading.numerals import read_numerals

VERSION = 1
UNSUPPORTED = "unsupported"
_SIZES = ("n", "cells", "unknowns")


def request(vector: Vector) -> bytes:
    """What the program reads on standard input. Sizes come before the lists."""
    fields = {"protocol": VERSION, "kind": vector.kind, "id": vector.id}
    keys = sorted(vector.input, key=lambda key: key not in _SIZES)
    lines = [*fields.items(), *((key, vector.input[key]) for key in keys)]
    return "".join(f"{key} {_words(value)}\n" for key, value in lines).encode()


def fixed_rounding(output: bytes) -> float:
    """How much of a value is lost by a format such as %.17f; 0 for any other format.

    Fortran fills a field with stars if the value does not fit, which loses all of it.
    """
    words = _answer_words(output, 10_000)[:10_000]
    if words and all(re.fullmatch(r"\*+", word) for word in words):
        return float("inf")
    found = [re.fullmatch(r"[+-]?\d*\.(\d{10,300})", word) for word in words]
    places = {len(match[1]) if match else None for match in found}
    return 0.5 * 10.0**-count if len(places) == 1 and (count := places.pop()) else 0.0


def _answer_words(output: bytes, most: int) -> list[str]:
    lines = [line for line in decode(output).splitlines() if not line.lstrip().startswith("#")]
    return " ".join(lines).split(None, most)


def read_answer(output: bytes, count: int) -> Printed | None:
    """The numbers that the program printed, or None if it declined the case."""
    words = _answer_words(output, count + 1000)
    if words == [UNSUPPORTED]:
        return None
    answer = read_numerals(words[: count + 1], lambda index: f"word {index + 1} of the answer")
    if len(words) != count:
        seen = len(words) if len(words) <= count + 1000 else "many more"
        raise InputError(f"the answer must have {counted(count, 'number')}, and has {seen}")
    return answer


def _words(value: object) -> str:
    if isinstance(value, list):
        return " ".join(map(_words, value))
    return "nan" if value is None else str(value)
