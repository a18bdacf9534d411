"""A list of values beside their cells, points or indices, as a table, CSV or LaTeX."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from flint import fmpq

from walshexact.arithmetic.balls import Number
from walshexact.arithmetic.precision import decide
from walshexact.arithmetic.printing import decimal_text, short_text
from walshexact.output import tables
from walshexact.output.latex_names import latex_name
from walshexact.output.latex_tables import latex_table
from walshexact.problem.axis import Axis
from walshexact.problem.constant import Constant
from walshexact.problem.problem import Problem

_MOST_TABLE_ROWS = 1024
_KEPT_ROWS = 16


class Heading(NamedTuple):
    """What stands above a column in a table, in LaTeX and in CSV."""

    text: str
    latex: str
    csv: str = "value"


class Index(NamedTuple):
    """The first column: its heading, and row i of it for a reader and as a plain number."""

    heading: Heading
    label: Callable[[int], str]
    number: Callable[[int], str]


COEFFICIENTS = Index(Heading("k", "k", "k"), str, str)


def cells(problem: Problem, size: int) -> Index:
    axis = Axis(size, problem.unit.interval)
    return Index(_variable(problem), axis.cell, axis.number)


def points(problem: Problem, places: Sequence[Constant]) -> Index:
    """The points by their values, so that no typed text reaches LaTeX or a spreadsheet."""

    def number(i: int) -> str:
        value = decide(places[i].value)
        return str(value) if isinstance(value, fmpq) else f"≈{decimal_text(value, 20)}"

    in_csv = number if _is_plain(problem) else lambda i: number(i).lstrip("≈")
    return Index(_variable(problem), number, in_csv)


def headings(problem: Problem, text: str, latex: str) -> list[Heading]:
    """A heading for each unknown, whose name stands in place of # in the two patterns."""
    return [
        Heading(
            text.replace("#", name),
            latex.replace("#", latex_name(name)),
            name if problem.is_system else "value",
        )
        for name in problem.unknowns
    ]


def _is_plain(problem: Problem) -> bool:
    """Programs know the CSV of one equation on [0, 1], and its column x even where t was typed."""
    return not (problem.variable or problem.is_system) and problem.unit.interval.is_unit


def _variable(problem: Problem) -> Heading:
    name = problem.unit.interval.variable
    return Heading(name, latex_name(name), "x" if _is_plain(problem) else name)


def listing(
    form: str,
    index: Index,
    columns: Sequence[Heading],
    values: Sequence[Number | None],
    digits: int | None,
) -> Iterator[str]:
    """`values` fill the columns row by row. `digits` is None for exact values."""
    width, digits = (1, 15) if digits is None else (2, digits)
    size = len(values) // len(columns)

    def row(i: int) -> Sequence[Number | None]:
        return values[i * len(columns) : (i + 1) * len(columns)]

    if form == "csv":
        pairs = ([c.csv, "radius" if len(columns) == 1 else f"{c.csv}_radius"] for c in columns)
        rows = (
            [index.number(i), *(t for v in row(i) for t in tables.csv_cells(v, digits)[:width])]
            for i in range(size)
        )
        yield from tables.csv_lines(
            [index.heading.csv, *(t for p in pairs for t in p[:width])], rows
        )
    elif form == "latex":
        rows = (
            [tables.latex_text(index.label(i)), *(tables.latex_number(v, digits) for v in row(i))]
            for i in range(size)
        )
        yield from latex_table([c.latex for c in (index.heading, *columns)], rows)
    else:
        shown: Sequence[int] = range(size)
        if size > _MOST_TABLE_ROWS:
            shown = [*shown[:_KEPT_ROWS], *shown[-_KEPT_ROWS:]]
        body = [[index.label(i), *(short_text(v, digits) for v in row(i))] for i in shown]
        if len(body) < size:
            omitted = f"{size - len(body):,} more rows: --format csv or json prints all"
            body.insert(_KEPT_ROWS, ["…", omitted])
        yield tables.text_table([c.text for c in (index.heading, *columns)], body)
