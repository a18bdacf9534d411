"""What R's `print` shows: vectors with their positions, matrices in blocks, and named lists."""

import re
from typing import NamedTuple

from walshexact.exceptions import InputError
from walshexact.oracle.reading.contents import Table, require_size
from walshexact.oracle.reading.numerals import is_value
from walshexact.oracle.reading.trees import Tree, gathered

_ROW = re.compile(r"^ *\[(\d{1,9})(,?)\] (.*)", re.MULTILINE)


class _Matrix(NamedTuple):
    name: str
    header: list[str]
    rows: list[list[str]]


def is_r_print(text: str) -> bool:
    """Whether numbers follow positions that count from 1."""
    rows = (row for row in _ROW.finditer(text, 0, 2000) if all(map(is_value, _words(row[3])[:2])))
    return (first := next(rows, None)) is not None and first[1] == "1"


def r_tables(text: str) -> list[Table]:
    """A table for each printed object. Each starts again at [1], so none is joined to another."""
    require_size(1, text.count("."))
    parts: list[tuple[str, Tree]] = []
    vector: list[Tree] = []
    rows: list[list[str]] = []
    header: list[str] = []
    matrices: list[_Matrix] = []
    name, above = "", ""
    for number, line in enumerate(text.split("\n"), 1):
        if not (row := _ROW.match(line)):
            name = line[1:].strip("` ").replace("$", ".") if line.startswith("$") else name
            above = line
            continue
        position, words = int(row[1]), _words(row[3])
        if row[2]:
            if position == 1:
                # A wide matrix goes on, in a block that follows without a gap.
                if not rows or above.split()[:1] == ["[,1]"] or name != matrices[-1].name:
                    rows, header = [], []
                    matrices.append(_Matrix(name, header, rows))
                header += above.split()
            rows += [[]] * (position == len(rows) + 1)
            expected = min(position, len(rows)) or 1
        else:
            if position == 1:
                parts.append((name, vector := []))
            expected = len(vector) + 1
        if position != expected or (row[2] and not rows):
            raise InputError(f"line {number} starts at position {position}: lines are missing")
        (rows[position - 1] if row[2] else vector).extend(words)
    # A loop prints one value at a time; text between the values is a title.
    kept = [
        (key, v) for key, v in parts if isinstance(v, list) and is_value(str(v[0] if v else "?"))
    ]
    found = gathered([(key, v[0] if len(v) == 1 else v) for key, v in kept])
    return found + [_matrix(*matrix) for matrix in matrices]


def _words(text: str) -> list[str]:
    return re.findall(r'[^\s"]+', text)


def _matrix(name: str, header: list[str], rows: list[list[str]]) -> Table:
    if any(len(row) != len(rows[0]) or not row for row in rows):
        raise InputError("the rows of R's matrix differ in length")
    require_size(len(rows), len(rows[0]))
    headers = [] if header[:1] == ["[,1]"] else [header]
    columns = [list(column) for column in zip(*rows, strict=True)]
    return Table(columns, headers, name=name, is_array=not headers)
