"""One column of a table: its name, where it stands, and its numbers."""

import re
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from flint import fmpq

from walshexact.exceptions import InputError
from walshexact.oracle.judging.given import Printed, exactly
from walshexact.oracle.reading.contents import Entries, Table
from walshexact.oracle.reading.grid import Points, Rows
from walshexact.oracle.reading.numerals import ExactNumbers, decimal_mark, is_value, read_numerals

_SAMPLE = 100
# What pandas, R, MATLAB and NumPy call a column or a variable that has no name.
_NO_NAME = re.compile(r"|\d+|(V|Var|Column|arr_|Unnamed: )\d+|ans|index")


@dataclass(eq=False)
class Column:
    """Column `index` of a table. `heading` is empty if it has none."""

    table: Table
    index: int
    heading: str = ""
    rows: Rows | None = None  # those that are used, in this order; −1 is a blank

    @cached_property
    def entries(self) -> Entries:
        entries = self.table.columns[self.index]
        if isinstance(entries, np.ndarray) and entries.dtype.kind in "OU":
            entries = [str(entry).strip() for entry in entries]
        if self.rows is None:
            return entries
        if isinstance(entries, list):
            return [entries[row] if row >= 0 else "" for row in self.rows.tolist()]
        return entries[self.rows]

    def __len__(self) -> int:
        return len(self.entries)

    def taken(self, rows: Rows) -> "Column":
        return replace(self, rows=rows if self.rows is None else np.append(self.rows, -1)[rows])

    @property
    def name(self) -> str:
        """Its heading, or else the name of its variable, without the structures round it."""
        is_variable = self.table.width == 1 and self.table.noun != "sheet"
        return self.heading or (self.table.name.rpartition(".")[2] if is_variable else "")

    @property
    def is_named(self) -> bool:
        return not _NO_NAME.fullmatch(self.name)

    def __str__(self) -> str:
        table, line = self.table, "row" if self.table.is_turned else "column"
        words = [f"{table.noun} {table.name[:40]!r}"] if table.name else []
        if table.width > 1:
            words.append(f"{line} {self.index + 1} of {table.width}")
        elif not table.name:
            words.append(f"the only {line}")
        return ", ".join(words + [repr(self.heading[:40])] * bool(self.heading))

    @property
    def subject(self) -> str:
        """The same words, for a sentence that goes on."""
        return f"{self}," if ", " in str(self) else str(self)

    @property
    def dtype(self) -> str | None:
        """The precision that the file states, if it is less than a double's."""
        stored = "" if isinstance(self.entries, list) else self.entries.dtype.name
        return stored if stored in ("float16", "float32") else self.table.dtype

    @cached_property
    def is_numeric(self) -> bool:
        """Whether it is meant to hold numbers, so that a damaged one is reported."""
        entries = self.entries
        if self.table.refusal or not isinstance(entries, list):
            return True
        sample = entries[:_SAMPLE]
        return 2 * sum(map(is_value, sample)) >= len(sample) and not np.isnan(self.points.at).all()

    @cached_property
    def printed(self) -> Printed:
        if refusal := self.table.refusal:
            raise type(refusal)(f"{self}: {refusal}")
        if isinstance(self.entries, list):
            return self._read(self.entries)
        array = self.entries
        with np.errstate(all="ignore"):
            values = array.astype(np.float64)
        doubles = Printed(values, np.zeros(len(array)))
        if array.dtype.kind == "f" and array.dtype.itemsize > 8:
            numbers = ExactNumbers(range(len(array)), lambda i: exactly(array[i]))
            return replace(doubles, numbers=numbers, kind="longdouble")
        if array.dtype.kind != "f" and np.abs(values).max() > 2**53:
            return replace(doubles, numbers=ExactNumbers(array.tolist(), fmpq), kind="fraction")
        return doubles

    @cached_property
    def points(self) -> Points:
        """The numbers as places on an axis, read quickly. What is no number is NaN."""
        entries = self.entries
        try:
            if isinstance(entries, list) and len(entries) > 2 * _SAMPLE:
                sample = entries[:_SAMPLE] + entries[-_SAMPLE:]
                if "," not in "".join(sample) and self.table.decimal != ",":
                    with_blur = self._read(sample).rounding.max()
                    return Points(np.array(entries, np.float64), float(with_blur))
        except ValueError:  # fractions, blanks or Fortran's exponents: read them one by one
            pass
        try:
            return Points(self.printed.values, float(self.printed.rounding.max()))
        except InputError:
            return Points(np.full(max(len(entries), 1), np.inf), 0.0)

    def _read(self, texts: list[str]) -> Printed:
        def place(index: int) -> str:
            row = index if self.rows is None else int(self.rows[index])
            return f"line {self.table.lines[row]}" if self.table.lines else f"value {row + 1}"

        return read_numerals(texts, place, self.table.decimal or decimal_mark(texts, place))
