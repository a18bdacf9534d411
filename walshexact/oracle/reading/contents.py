"""What every reader gives: the tables in a file, one for each variable, and limits on them."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from importlib.util import find_spec
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from walshexact.exceptions import InputError, LimitError
from walshexact.limits import BALL_LEVEL

MAX_BYTES = 2**28
MAX_FIELDS = 8 * 2**BALL_LEVEL
MAX_VARIABLES = 4096
LONGEST = 2**BALL_LEVEL + 2  # with room for a label and a stray delimiter
TOO_MANY = f"Check a level n ≤ {BALL_LEVEL}, and save only the values, best as .npy."

Entries: TypeAlias = list[str] | NDArray[np.generic]


class Blanks(NamedTuple):
    """How many empty lines stand just above the rows, and just below."""

    before: int = 0
    after: int = 0


NO_BLANKS = Blanks()


@dataclass
class Table:
    """Columns of text or of binary numbers, with each line above them that could be a header."""

    columns: Sequence[Entries] | NDArray[np.generic]
    headers: list[list[str]] = field(default_factory=list)
    name: str = ""
    noun: str = "variable"  # or sheet, or block
    lines: Sequence[int] = ()  # the line number of each row
    blanks: Blanks = NO_BLANKS
    skipped: list[int] = field(default_factory=list)  # lines of text that are no rows
    comments: dict[int, str] = field(default_factory=dict)  # by line number
    decimal: str | None = None
    dtype: str | None = None  # set where text says that it is single precision
    depth: int = 0  # how many structures enclose the variable
    is_array: bool = False  # either axis may run along the cells
    is_turned: bool = False  # its columns are rows in the file
    doubt: str | None = None  # why it may be misread; raised unless its values hold
    refusal: InputError | None = None  # why it has no values; raised if it is chosen

    @property
    def width(self) -> int:
        return len(self.columns)

    @property
    def height(self) -> int:
        return len(self.columns[0])


@dataclass(frozen=True)
class Contents:
    """The tables of a file, the options that it states, and notes on how it was read."""

    tables: list[Table]
    basis: str | None = None
    scheme: str | None = None
    notes: tuple[str, ...] = ()


def refused(name: str, error: InputError) -> Table:
    """A variable that cannot be judged. It stays, so that no other is judged in its place."""
    return Table([[]], name=name, refusal=error)


def require_size(length: int, width: int = 1) -> None:
    """Refuse a table that is too large to be a solution at a level within the limit."""
    if length > LONGEST or length * width > MAX_FIELDS:
        raise LimitError(
            f"the file is past the limit of 2^{BALL_LEVEL} values in a row or column, "
            f"or of {MAX_FIELDS:,} fields in all. {TOO_MANY}"
        )


def require_variables(count: int) -> None:
    if count > MAX_VARIABLES:
        raise LimitError(f"the file is past the limit of {MAX_VARIABLES:,} variables. {TOO_MANY}")


def require_library(module: str, kind: str) -> None:
    if find_spec(module) is None:
        raise InputError(
            f"this is {kind}, and {module} is needed to read it: pip install 'walshexact[files]'. "
            "Or save the values as CSV."
        )
