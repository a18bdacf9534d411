"""`walshexact error`."""

import re
from typing import TYPE_CHECKING, Annotated

import typer

from walshexact import limits
from walshexact.cli import options
from walshexact.cli.console import emit
from walshexact.cli.options import Format
from walshexact.exceptions import InputError

if TYPE_CHECKING:
    from walshexact.analysis.errors import ErrorTable

_TABLE_DIGITS = 8


def error(
    levels: Annotated[
        str, typer.Option("-n", metavar="LEVELS", help="A level, a range 5..10 or a list 4,6,8.")
    ],
    ode: options.Ode = None,
    p: options.P = None,
    q: options.Q = None,
    xi: options.Xi = None,
    eta: options.Eta = None,
    start: options.From = None,
    end: options.To = None,
    variable: options.Variable = None,
    example: options.Example = None,
    parts: Annotated[
        int, typer.Option(metavar="COUNT", help="Into how many equal parts the interval is cut.")
    ] = 8,
    exact: Annotated[
        str | None, typer.Option(metavar="EXPR", help="The solution as you know it; it is checked.")
    ] = None,
    plot: options.Plot = None,
    output_format: options.FormatOption = Format.table,
    budget: options.Budget = None,
) -> None:
    """Enclose the supremum of |ȳₙ − y| on each part of the interval."""
    from walshexact.analysis.errors import error_table
    from walshexact.arithmetic.budget import time_budget
    from walshexact.output import plots

    if plot is not None:
        plots.require_figure_path(plot)
    with time_budget(budget):
        problem = options.problem_from(
            p, q, xi, eta, variable, example, ode=ode, start=start, end=end
        )
        table = error_table(problem, _levels(levels), parts=parts, exact=exact)
    if plot is not None:
        plots.save_figure(plots.convergence_figure(table), plot)
    _print(table, output_format)


def _levels(text: str) -> list[int]:
    levels: set[int] = set()
    for item in text.split(","):
        if not (match := re.fullmatch(r" *([0-9]{1,9})(?: *\.\. *([0-9]{1,9}))? *", item)):
            raise InputError("-n takes a level, a range such as 5..10, or a list such as 4,6,8")
        first, last = int(match[1]), int(match[2] or match[1])
        if first > last:
            raise InputError(f"the range {first}..{last} is empty: write {last}..{first}")
        limits.require_analysis_level(last)
        levels.update(range(first, last + 1))
    return sorted(levels)


def _print(table: "ErrorTable", form: Format) -> None:
    from walshexact.analysis.errors import ERROR_DIGITS
    from walshexact.arithmetic.enclosure import inner
    from walshexact.arithmetic.printing import json_number
    from walshexact.output import tables
    from walshexact.output.documents import json_lines, problem_fields
    from walshexact.output.latex_tables import latex_table
    from walshexact.problem.axis import Axis

    notes = options.report_notes(table.problem, table.notes)
    axis = Axis(table.parts, table.problem.unit.interval)
    norm = table.norm
    if form is Format.json:
        rows = (
            {
                "n": row.n,
                "errors": [json_number(inner(e), ERROR_DIGITS) for e in row.errors],
                "order": row.order,
            }
            for row in table.rows
        )
        fields = problem_fields(table.problem) | ({"norm": norm} if norm else {})
        fields |= {"parts": table.parts, "notes": notes}
        emit(json_lines("error", {**fields, "rows": rows}))
    elif form is Format.csv:
        lines = (
            [
                str(row.n),
                *map(axis.number, (k, k + 1)),
                *tables.csv_cells(inner(e), ERROR_DIGITS),
                "" if row.order is None else repr(row.order),
            ]
            for row in table.rows
            for k, e in enumerate(row.errors)
        )
        emit(tables.csv_lines(["n", "from", "to", "error", "radius", "order"], lines))
    else:
        headers = ["n", *map(axis.cell, range(table.parts)), "order"]
        body = [
            [
                str(row.n),
                *(tables.rounded_text(inner(e), _TABLE_DIGITS) for e in row.errors),
                "" if row.order is None else f"{row.order:.3f}",
            ]
            for row in table.rows
        ]
        if form is Format.latex:
            cells = [list(map(tables.latex_text, row)) for row in (headers, *body)]
            emit(latex_table(cells[0], cells[1:]))
        else:
            names = table.problem.unknowns
            what = "sup |ȳₙ − y|" + ("" if names == ("y",) else f" for {', '.join(names)}")
            what += f" in the {norm} norm" if norm else ""
            emit(f"{what}, rounded to {_TABLE_DIGITS} digits, and the observed order\n")
            emit(tables.text_table(headers, body, right=True))
