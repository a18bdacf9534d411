"""Bring a table into one shape: a row for each cell. And part what only looks like one list."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from walshexact.oracle.reading.columns import Column
from walshexact.oracle.reading.contents import NO_BLANKS, Blanks, Entries, Table
from walshexact.oracle.reading.grid import Layout, Points
from walshexact.oracle.reading.headings import header_of, names_values
from walshexact.oracle.reading.numerals import is_value

_MOST_PARTS = 64


def as_columns(table: Table, layout: Layout, is_chosen: bool) -> Table:
    """The table with a row for each cell. `is_chosen` says whether the user names a column."""
    if table.refusal:
        return table
    table = _without_numbered_header(table, layout)
    width, height = table.width, table.height
    if width == 1 or any(names_values(name, layout) for name in header_of(table, [], layout)):
        return table
    if height == 1 and (table.is_array or table.name or not is_chosen):
        return _one_list(table, _turned(table).columns[0], layout)
    if height <= len(layout.unknowns) + 3 and width >= height > 1:
        turned = _turned(table)
        if _runs_along_rows(table, turned, layout):
            return turned
    if table.is_array and width > height and not layout.fits(height):
        return _turned(table)
    return table if is_chosen or table.is_array else _unwrapped(table, layout)


def _without_numbered_header(table: Table, layout: Layout) -> Table:
    """pandas heads columns that have no names with 0, 1, 2 and so on."""
    if table.is_array or not table.lines or table.height < 2:
        return table
    filled = [column for column in table.columns if any(map(str, column[:100]))]
    if any(str(column[0]) != str(k) for k, column in enumerate(filled)):
        return table
    if layout.fits(table.height) or not layout.fits(table.height - 1):
        return table
    if len(filled) > 1 and Column(table, 0).points.is_even:
        return table  # x = 0 and y = 1, in a table of the edges
    return replace(
        table,
        columns=[column[1:] for column in table.columns],
        lines=table.lines[1:],
        skipped=sorted([*table.skipped, table.lines[0]]),
        blanks=Blanks(after=table.blanks.after),
    )


def _runs_along_rows(table: Table, turned: Table, layout: Layout) -> bool:
    def is_axis(points: Points) -> bool:
        return layout.is_grid(points) or points.numbering() is not None

    across, down = Column(turned, 0).points, Column(table, 0).points
    is_wide = table.width >= 2 * table.height
    if is_wide and (turned.headers or is_axis(across) or across.is_even):
        return True
    if is_axis(down) or is_axis(across):
        return not is_axis(down)
    if 1 < len(layout.unknowns) == table.height < table.width:
        return True
    return table.is_array and table.width > table.height and len(layout.unknowns) != table.width


def _turned(table: Table) -> Table:
    """Rows as columns. Words at the start of the rows become headings."""
    table = replace(table, lines=(), blanks=NO_BLANKS, is_turned=True)
    if isinstance(table.columns, np.ndarray):
        return replace(table, columns=table.columns.T)
    rows = [[str(column[i]) for column in table.columns] for i in range(table.height)]
    # R and pandas leave the heading of the row labels empty.
    has_labels = any(len(header) == table.width and not header[0] for header in table.headers[-1:])
    is_word = rows[0][0][:1].isalpha() and not is_value(rows[0][0])
    labels = [[row.pop(0) for row in rows]] if has_labels or is_word else []
    return replace(table, columns=rows, headers=labels)


def _one_list(table: Table, entries: Entries, layout: Layout) -> Table:
    """One column from a row. Blanks at its ends may be stray delimiters."""
    label = _turned(table).headers if table.height == 1 and not table.is_array else []
    table = replace(table, headers=label, lines=(), blanks=NO_BLANKS, is_turned=True)
    filled = [i for i, text in enumerate(entries) if text] if isinstance(entries, list) else []
    if not filled or layout.fits(len(entries)):
        return replace(table, columns=[entries])
    blanks = Blanks(filled[0], len(entries) - 1 - filled[-1])
    return replace(table, columns=[entries[filled[0] : filled[-1] + 1]], blanks=blanks)


def _unwrapped(table: Table, layout: Layout) -> Table:
    """Fortran and R wrap a long list over lines of equal length and a shorter last one."""
    if not table.lines or table.headers or table.columns[-1][-1] != "":
        return table
    texts = [str(text) for row in zip(*table.columns, strict=True) for text in row]
    count, part = divmod(len(texts) - texts[-table.width :].count(""), len(layout.unknowns))
    if part or not layout.fits(count) or "" in table.columns[-1][:-1]:
        return table
    first = Column(table, 0).points
    if layout.is_grid(first) or first.numbering() is not None:
        return table
    return _one_list(table, texts, layout)


def parted(tables: Sequence[Table], layout: Layout) -> list[Table] | None:
    """The variables that one table may consist of, if there are signs of several."""
    if len(tables) != 1 or tables[0].refusal:
        return None
    parts = _blocks(tables[0], layout)
    if not parts and (table := as_columns(tables[0], layout, False)).width == 1:
        parts = _beside_grid(table, layout)
    return parts or None


def _blocks(table: Table, layout: Layout) -> list[Table]:
    """Runs of rows between empty lines or comments, if each has the length of a variable."""
    lines = table.lines
    starts = [0, *(np.flatnonzero(np.diff(lines) > 1) + 1).tolist(), len(lines)]
    sizes = np.diff(starts).tolist()
    if not 1 < len(sizes) <= _MOST_PARTS:
        return []
    if not all(size > 1 and (layout.fits(size) or layout.fits(size - 1)) for size in sizes):
        return []
    blocks = []
    for number, (start, end) in enumerate(pairwise(starts), 1):
        comment = table.comments.get(lines[start] - 1, "").strip(" :=")
        words = comment.replace(",", " ").split()
        is_header = table.width > 1 and len(words) == table.width
        block = replace(
            table,
            columns=[column[start:end] for column in table.columns],
            headers=[words] if is_header else table.headers * (table.width > 1 and not comment),
            name=comment if comment and not is_header else str(number),
            noun="block",
            lines=lines[start:end],
            blanks=NO_BLANKS,
        )
        blocks.append(block)
    return blocks


def _beside_grid(table: Table, layout: Layout) -> list[Table]:
    """One list that holds the grid too, as `save -ascii x y` and `fprintf` write them."""
    whole = Column(table, 0)
    (at, blur), entries = whole.points, whole.entries
    plain = replace(table, headers=[], lines=(), blanks=NO_BLANKS, noun="block")

    def runs(*ends: int) -> list[Table]:
        pairs = enumerate(pairwise(ends), 1)
        return [replace(plain, columns=[entries[a:b]], name=str(k)) for k, (a, b) in pairs]

    for count in range(2, len(layout.unknowns) + 3):
        size, spare = divmod(len(at), count)
        if size < 2 or spare > 1 or not layout.fits(size):
            continue
        if layout.is_grid(Points(at[: size + spare], blur)):
            return runs(0, *range(size + spare, len(at) + 1, size))
        if layout.is_grid(Points(at[-size - spare :], blur)):
            return runs(*range(0, count * size, size), len(at))
        if not spare and layout.is_grid(Points(at[::count], blur)):
            return [replace(plain, columns=[entries[k::count] for k in range(count)])]
    return []
