"""Put the chosen columns in the order of the cells, as the file's x or index column says."""

from collections.abc import Sequence

import numpy as np

from walshexact.arithmetic.counts import counted
from walshexact.exceptions import InputError
from walshexact.oracle.reading.columns import Column
from walshexact.oracle.reading.grid import Arrangement, Layout, Rows


def in_cell_order(
    chosen: Sequence[Column], others: Sequence[Column], layout: Layout
) -> tuple[Rows | None, list[str]]:
    """The row of each cell, or None if the rows are the cells; and notes on what was done."""
    own = [column for column in others if column.table is chosen[0].table]
    axes = _axes(chosen, [*own, *(c for c in others if c.table is not chosen[0].table)], layout)
    found: list[Arrangement] = []
    errors: list[tuple[Column, InputError]] = []
    notes = []
    for axis in axes if layout.has_cells else ():
        try:
            arrangement = _arrange(axis, chosen, layout)
        except InputError as error:
            errors.append((axis, error))
            continue
        if arrangement is None:
            values = counted(len(axis), "value")
            notes.append(f"{_title(axis)} has {values}, and is not taken for the grid.")
        else:
            found.append(arrangement)
    for axis, contradiction in errors:
        # Without the name, or beside a true grid, it may be some other straight line.
        if layout.names_axis(axis.name) and not found:
            raise contradiction
        notes.append(f"{_title(axis)} is not the grid of {layout.interval}, and is not used.")
    if any(not np.array_equal(other.rows, found[0].rows) for other in found[1:]):
        notes.append("The columns that look like the grid disagree: the first of them is used.")
    arrangement = found[0] if found else _by_index(own, layout)
    if arrangement is None:
        return None, notes
    is_same = np.array_equal(arrangement.rows, np.arange(len(chosen[0])))
    return None if is_same else arrangement.rows, [*filter(None, [arrangement.note]), *notes]


def _axes(chosen: Sequence[Column], others: Sequence[Column], layout: Layout) -> list[Column]:
    """The columns that are named like x; failing those, a first column that looks like it."""

    def is_usable(column: Column) -> bool:
        is_index = column.points.numbering() is not None and not layout.is_grid(column.points)
        return column.is_numeric and not column.table.refusal and not is_index

    parent = chosen[0].table.name.rpartition(".")[0]
    near = [c for c in others if c.table.name.rpartition(".")[0] in (parent, "")]
    near = [c for c in near if c.table is chosen[0].table or c.table.noun != "sheet"]
    if named := [c for c in near if layout.names_axis(c.name) and is_usable(c)]:
        return named
    for column in near[:3]:
        is_before = column.table is chosen[0].table and column.index < chosen[0].index
        is_solution = column.name.lower() in ("p", "q", "exact", "true", *layout.unknowns)
        if (is_before or not column.is_named) and not is_solution and is_usable(column):
            looks_so = layout.is_grid(column.points) or column.points.is_even
            return [column] if looks_so or column.name == "index" else []
    return []


def _arrange(axis: Column, chosen: Sequence[Column], layout: Layout) -> Arrangement | None:
    """None if the axis belongs to another variable. A contradiction is an error."""
    points, count = axis.points, len(chosen[0])
    if len(chosen) < len(layout.unknowns) and len(axis) != count:
        return _beside_one_list(axis, count, layout)
    if len(axis) == count + 1:
        if arrangement := layout.edges(points):
            return _named(arrangement, axis)
        if layout.fits(count):
            raise _contradiction(axis, layout)
    if len(axis) != count:
        return None
    repeating = layout.repeating(points)
    for arrangement in repeating:
        if all(_repeats(column, arrangement) for column in chosen):
            return arrangement
    if arrangement := layout.one_each(points, roughly=True):
        return _named(arrangement, axis)
    if repeating and count > 2:
        raise InputError(
            f"{axis.subject} holds the edges of the cells, but the values beside it are not "
            "those of steps. Give one value for each cell, not for each edge."
        )
    if not layout.fits(count) and not (layout.cells or len(layout.unknowns) > 1):
        return Arrangement(np.arange(count))  # the count is what is wrong, and is reported
    if arrangement := layout.inside(points):
        note = (
            f"{_title(axis)} holds neither the ends nor the midpoints of "
            f"{counted(count, 'equal cell')} of {layout.interval}. Each of its points lies in its "
            "own cell, so the values are judged as those of the cells: make sure that the "
            "solver's grid is the same."
        )
        return Arrangement(arrangement.rows, f"{note} {arrangement.note}".strip())
    raise _contradiction(axis, layout)


def _beside_one_list(axis: Column, count: int, layout: Layout) -> Arrangement | None:
    """One list holds all unknowns, so its rows cannot be moved."""
    size = count / len(layout.unknowns)
    if len(axis) not in (size, size + 1):
        return None
    arrangement = (layout.inside if len(axis) == size else layout.edges)(axis.points)
    if arrangement is None:
        raise _contradiction(axis, layout)
    if arrangement.note:
        raise InputError(f"{axis.subject} does not ascend: give each unknown a column of its own")
    return Arrangement(np.arange(count))


def _repeats(column: Column, arrangement: Arrangement) -> bool:
    assert arrangement.twins is not None
    first, second = (column.taken(rows) for rows in arrangement.twins)
    if len(arrangement.rows) + 1 == len(column) > 2 and np.isnan(second.printed.values).all():
        return True  # the spare row is left blank
    if isinstance(first.entries, list):
        return first.entries == second.entries
    return np.array_equal(first.entries, second.entries, equal_nan=True)


def _by_index(own: Sequence[Column], layout: Layout) -> Arrangement | None:
    """The order that a first column of row numbers gives."""
    if not own or own[0].index or (rows := own[0].points.numbering()) is None:
        return None
    if (np.diff(rows) == 1).all():
        return None
    # pandas keeps the old labels when rows are sorted, and a coefficient has several numberings.
    is_label = bool(own[0].table.headers) and not own[0].name
    if is_label or not (layout.has_cells or own[0].name in ("k", "index")):
        note = f"{_title(own[0])} numbers the rows in another order. They are judged as they stand."
        return Arrangement(np.arange(len(rows)), note)
    return Arrangement(rows, f"The rows are sorted by their numbers in {own[0]}.")


def _named(arrangement: Arrangement, axis: Column) -> Arrangement:
    note = arrangement.note and f"{_title(axis)} is the grid. {arrangement.note}"
    return arrangement._replace(note=note)


def _contradiction(axis: Column, layout: Layout) -> InputError:
    at = axis.points.at
    shown = [f"{x:.6g}" for x in (at if len(at) <= 4 else (*at[:3], at[-1]))]
    listed = ", ".join(shown if len(at) <= 4 else [*shown[:3], "…", shown[3]])
    _ = axis.printed  # an entry that is no number has its own message
    return InputError(
        f"{axis.subject} contradicts the grid: {listed} are not points of equal cells of "
        f"{layout.interval}, one in each. State the solver's interval with --from and --to, or "
        "save the values without this column."
    )


def _title(column: Column) -> str:
    return column.subject[0].upper() + column.subject[1:]
