"""`walshexact reference`."""

from typing import Annotated

import typer

from walshexact.cli import options
from walshexact.cli.console import emit, note
from walshexact.cli.options import Format
from walshexact.errors import InputError


def reference(
    p: options.P = None,
    q: options.Q = None,
    xi: options.Xi = None,
    eta: options.Eta = None,
    example: options.Example = None,
    at: Annotated[
        list[str] | None,
        typer.Option(metavar="X", help="A point of [0, 1]; give it again for more."),
    ] = None,
    means: Annotated[
        int | None,
        typer.Option(metavar="N", help="Instead of points: the means of y on the 2ⁿ cells."),
    ] = None,
    digits: Annotated[int, typer.Option(metavar="D", help="Significant digits.")] = 30,
    output_format: options.FormatOption = Format.table,
    budget: options.Budget = None,
) -> None:
    """Enclose the true solution (5.6)."""
    from walshexact.analysis.reference import reference as true_solution
    from walshexact.arithmetic.enclosure import inner
    from walshexact.arithmetic.precision import zero_notes
    from walshexact.arithmetic.printing import json_number
    from walshexact.output import listings
    from walshexact.output.documents import json_lines

    if (at is None) == (means is None):
        raise InputError("give either points with --at X, or a level with --means N")
    problem = options.problem_from(p, q, xi, eta, example)
    y = true_solution(problem, digits=digits, budget=budget)
    values = [inner(value) for value in (y.at(at or ()) if means is None else y.cell_means(means))]
    notes = y.notes * any(value is None for value in values) + zero_notes(values, "a value")
    note(*notes)
    if output_format is Format.json:
        where = {"at": at} if means is None else {"n": means}
        fields = {"problem": problem.texts(), **where, "digits": digits, "notes": notes}
        emit(
            json_lines("reference", {**fields, "values": (json_number(v, digits) for v in values)})
        )
    else:
        index = listings.cells(len(values)) if at is None else listings.points(at)
        name = ("mean of y", r"S_{2^n}y") if at is None else ("y(x)", "y(x)")
        emit(listings.listing(output_format.value, index, name, values, digits))
