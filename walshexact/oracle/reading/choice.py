"""Choose the columns that hold the solution. What is unclear is asked, never guessed."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import islice

import numpy as np
from flint import fmpq

from walshexact.exceptions import InputError
from walshexact.oracle.judging.given import Printed
from walshexact.oracle.reading.columns import Column
from walshexact.oracle.reading.contents import Table, require_size
from walshexact.oracle.reading.grid import Layout, Rows
from walshexact.oracle.reading.headings import header_of, names_unknown, names_values
from walshexact.oracle.reading.numerals import ExactNumbers
from walshexact.oracle.reading.ordering import in_cell_order
from walshexact.oracle.reading.shapes import as_columns

_KINDS = ("float", "longdouble", "fraction", "decimal")
_LISTED = 12


@dataclass(frozen=True)
class Choice:
    """A column for each unknown, or one list of them all, in the order of the cells."""

    columns: tuple[Column, ...]
    radii: tuple[Column | None, ...]
    place: str
    notes: tuple[str, ...] = ()
    doubt: str | None = None  # why these may not be the values; raised unless they hold

    def taken(self, rows: Rows) -> "Choice":
        columns = tuple(column.taken(rows) for column in self.columns)
        radii = tuple(None if radius is None else radius.taken(rows) for radius in self.radii)
        return replace(self, columns=columns, radii=radii)

    @property
    def printed(self) -> Printed:
        parts = [
            column.printed
            if radius is None
            else replace(
                column.printed, rounding=np.abs(np.nan_to_num(radius.printed.values)), digits=None
            )
            for column, radius in zip(self.columns, self.radii, strict=True)
        ]
        return parts[0] if len(parts) == 1 else _side_by_side(parts)


def choose(tables: Sequence[Table], wanted: str | None, layout: Layout) -> Choice:
    """The values in these tables. `wanted` is the text of --column."""
    size = len(layout.unknowns)
    asked = [] if wanted is None else [wanted] if size == 1 else re.split(" *, *", wanted)
    columns = _columns(tables, asked, layout)
    chosen, doubt = _asked(columns, asked, layout) if asked else _likely(columns, layout)
    for column in chosen:
        if column.table.refusal is None and len(column) != len(chosen[0]):
            raise InputError(f"{column.subject} and {chosen[0].subject} differ in length")
        if np.isnan(column.printed.values).all() and not any(map(str, column.entries)):
            hint = " A formula has no value until Excel has saved it."
            raise InputError(f"{column.subject} is empty.{hint * (column.table.noun == 'sheet')}")
    require_size(len(chosen[0]), len(chosen))
    if len(chosen) < size and chosen[0].name in layout.unknowns:
        doubt = (
            f"only {chosen[0].subject} was found: give a column for each of {_unknowns(layout)}."
        )
    radii = tuple(_radius(column, columns, layout) for column in chosen)
    others = [column for column in columns if column not in (*chosen, *radii)]
    rows, notes = in_cell_order(chosen, others, layout)
    if any(radius is not None for radius in radii):
        notes.append("Each value is judged to within the radius that stands beside it.")
    table = chosen[0].table
    if table.skipped:
        listed = ", ".join(map(str, table.skipped[:8])) + ", …" * (len(table.skipped) > 8)
        notes.append(f"Lines read as titles or headers: {listed}.")
    places = [_place(column, columns) for column in chosen]
    if len(chosen) > 1:
        places = [f"{name} in {place}" for name, place in zip(layout.unknowns, places, strict=True)]
    choice = Choice(tuple(chosen), radii, "; ".join(places), tuple(notes), doubt or table.doubt)
    return choice if rows is None else choice.taken(rows)


def _columns(tables: Sequence[Table], asked: list[str], layout: Layout) -> list[Column]:
    """All columns, in the order that --column counts. Beside lists, scalars are parameters."""
    lists = [t for t in tables if t.refusal or t.width * t.height > 1 or t.name in asked]
    columns = []
    for table in lists or tables:
        shaped = as_columns(table, layout, bool(asked) and len(lists) == 1)
        header = header_of(shaped, asked, layout)
        columns += [Column(shaped, k, heading) for k, heading in enumerate(header)]
    return columns


def _asked(
    columns: list[Column], asked: list[str], layout: Layout
) -> tuple[list[Column], str | None]:
    found = [_called(word, columns) for word in asked]
    if len(asked) == 1 and len(found[0]) > 1:  # a matrix, a structure or a sheet
        return _likely(found[0], layout, columns)
    if len(asked) not in (1, len(layout.unknowns)) or any(len(hits) > 1 for hits in found):
        raise InputError(
            f"--column must give one column for each of {_unknowns(layout)}. {_choices(columns)}"
        )
    return [hits[0] for hits in found], None


def _called(word: str, columns: list[Column]) -> list[Column]:
    """The column of this name or number, or those of the variable or sheet of this name."""
    is_number = bool(re.fullmatch(r"[0-9]{1,9}", word))
    for fold in (str, str.casefold):
        hits = [c for c in columns if fold(c.heading) == fold(word)]
        if len(hits) == 1:
            return hits
        if is_number:
            break
        if hits := [c for c in columns if fold(word) in map(fold, (c.table.name, c.name))]:
            if len({id(c.table) for c in hits}) == 1 and hits[0].heading != word:
                return hits
            if exact := [c for c in hits if c.table.name == word]:
                return exact
        elif hits := [c for c in columns if fold(c.table.name).startswith(f"{fold(word)}.")]:
            return hits
    if is_number and 1 <= int(word) <= len(columns):
        return [columns[int(word) - 1]]
    raise InputError(f"there is no single column {word!r}. {_choices(columns)}")


def _likely(
    columns: list[Column], layout: Layout, every: list[Column] | None = None
) -> tuple[list[Column], str | None]:
    """The columns that are named as the solution, or else the only ones that can be it."""
    size = len(layout.unknowns)

    def is_axis(column: Column) -> bool:
        if column.table.refusal:
            return False
        points = column.points
        is_x = layout.names_axis(column.name) and points.is_even
        return is_x or layout.is_grid(points) or points.numbering() is not None

    def candidates(among: list[Column]) -> list[Column]:
        radii = [_radius(column, among, layout) for column in among[: 4 * size + 4]]
        usable = (c for c in among if c not in radii and c.is_numeric and not is_axis(c))
        return list(islice(usable, size + _LISTED))

    # What lies deeper in a structure than some solution is taken for its metadata.
    depth = min((column.table.depth for column in candidates(columns)), default=np.inf)
    level = [column for column in columns if column.table.depth <= depth]
    hits = [[c for c in level if names_unknown(c.name, u, layout)] for u in layout.unknowns]
    if layout.unknowns != ("y",) and all(len(found) == 1 for found in hits):
        return [found[0] for found in hits], None
    named = [c for c in level if names_values(c.name, layout)]
    # A name such as "mid" or "values" may head the grid, or be a word of a title.
    is_plausible = len(named) == 1 and named[0].is_numeric and not is_axis(named[0])
    if size == len(named) == 1 and (is_plausible or len(candidates(level)) != 1):
        return named, None
    matrices = [c for c in level if c.table.width > 1 and names_values(c.table.name, layout)]
    found = candidates(matrices if matrices and not named else level)
    is_default = layout.unknowns == tuple(f"y{k + 1}" for k in range(size))
    agree = all(not hit or found[k : k + 1] == hit for k, hit in enumerate(hits)) or is_default
    if len(found) == size and (agree or size == 1):
        return found, None
    numeric = [column for column in level if column.is_numeric]
    beside = [
        c for c in numeric if found and len(c) == len(found[0]) and c.points.numbering() is None
    ]
    if len(found) == 1 and len(beside) < max(size, 2):
        return found, None  # one list holds all unknowns
    if len(columns) == 1 or (len(found) < size <= len(numeric)):
        # A solution such as y = x looks like the grid.
        last = (numeric or columns)[-size:]
        return last, _only_grid(last, found, layout)
    advice = _choices(every or columns, layout)
    if found and not found[0].table.refusal and found[0].points.is_even:
        advice += (
            f" If {found[0].subject} is x, it is not the grid of {layout.interval}: "
            "state the solver's interval with --from and --to."
        )
    raise InputError(f"it is unclear which column holds the values. {advice}")


def _only_grid(last: list[Column], found: list[Column], layout: Layout) -> str | None:
    if len(last) > 1:
        return f"there is no column for each of {_unknowns(layout)}, apart from the grid."
    (column,) = last
    if found or not column.is_numeric or column.table.refusal:
        return None
    looks_so = len(column) >= 4 and layout.is_grid(column.points)
    if column.table.width == 1 and not (looks_so or layout.names_axis(column.name)):
        return None
    only = "the only column" if column.table.width == 1 else "each column"
    return (
        f"{only} is the grid or numbers the cells, so the file holds no solution. "
        "If these are the values, say so with --column."
    )


def _radius(column: Column, columns: list[Column], layout: Layout) -> Column | None:
    """The column of radii that `solve` writes beside its values."""
    following = columns[columns.index(column) + 1 :][:1]
    names = ("rad", "radius", f"{column.heading}_radius", f"{column.heading} radius")
    found = [c for c in following if c.table is column.table and c.heading in names]
    return found[0] if found and names_values(column.heading, layout) else None


def _side_by_side(parts: list[Printed]) -> Printed:
    width = len(parts)

    def exact(index: int) -> fmpq | None:
        return parts[index % width].number(index // width)

    has_numbers = any(part.numbers is not None for part in parts)
    kind = max((part.kind for part in parts), key=_KINDS.index)
    digits = max((part.digits for part in parts if part.digits), default=None)
    roundings = [part.rounding for part in parts]
    return Printed(
        np.column_stack([part.values for part in parts]),
        np.column_stack(roundings),
        digits,
        ExactNumbers(range(width * len(parts[0].values)), exact) if has_numbers else None,
        kind,
    )


def _place(column: Column, columns: list[Column]) -> str:
    """Where the column stands. A list that has no name is known by its number."""
    if column.table.name or len(columns) == column.table.width:
        return str(column)
    return (
        f"list {columns.index(column) + 1} of {len(columns)}"
        + f", {column.name!r}" * column.is_named
    )


def _unknowns(layout: Layout) -> str:
    return ", ".join(layout.unknowns)


def _choices(columns: list[Column], layout: Layout | None = None) -> str:
    names = dict.fromkeys(c.heading or c.table.name for c in columns[:_LISTED])
    listed = ", ".join(repr(name[:30]) for name in names if name and not name.isdigit())
    advice = f"Give --column a number from 1 to {len(columns)}"
    advice += f" or one of {listed}" if listed else ""
    if layout and len(layout.unknowns) > 1:
        advice += f", for each of {_unknowns(layout)}, with commas between"
    return f"{advice}."
