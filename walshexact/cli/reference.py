"""`walshexact reference`."""

from functools import cache
from typing import Annotated, Any

import typer

from walshexact.cli import options
from walshexact.cli.console import emit
from walshexact.cli.options import Format
from walshexact.exceptions import InputError


def reference(
    ode: options.Ode = None,
    p: options.P = None,
    q: options.Q = None,
    xi: options.Xi = None,
    eta: options.Eta = None,
    start: options.From = None,
    end: options.To = None,
    variable: options.Variable = None,
    example: options.Example = None,
    at: Annotated[
        list[str] | None,
        typer.Option(
            metavar="X",
            help='A point, a list 0,0.5,1, or a range: 0..5 (11 points), "0..5 by 1/4" or '
            '"linspace(0, 5, 21)". Repeatable.',
        ),
    ] = None,
    means: Annotated[
        int | None,
        typer.Option(
            metavar="LEVEL", help="Instead of points: the means of y on this level's cells."
        ),
    ] = None,
    cells: Annotated[
        int | None, typer.Option(metavar="N", help="Or the means on any number of cells.")
    ] = None,
    digits: Annotated[int, typer.Option(metavar="D", help="Significant digits.")] = 30,
    plot: options.Plot = None,
    output_format: options.FormatOption = Format.table,
    budget: options.Budget = None,
) -> None:
    """Enclose the true solution, at points or as its cell means."""
    from walshexact.analysis.reference import reference as true_solution
    from walshexact.arithmetic.budget import time_budget
    from walshexact.arithmetic.enclosure import inner
    from walshexact.arithmetic.precision import zero_notes
    from walshexact.output import listings, plots
    from walshexact.output.documents import json_lines, json_values, problem_fields
    from walshexact.output.latex_names import latex_name
    from walshexact.problem.constant import Constant
    from walshexact.problem.domain import Span
    from walshexact.problem.problem import notes_about
    from walshexact.problem.ranges import read_points
    from walshexact.problem.scope import Scope

    @cache
    def points_in(scope: Scope) -> list[Constant]:
        return [place for text in at or () for place in read_points(text, "--at", scope)]

    asked = [option for option in (at, means, cells) if option is not None]
    if len(asked) > 1 or not (asked or plot):
        raise InputError(
            "give either points with --at X, or a level with --means LEVEL, or --cells N"
        )
    if plot is not None:
        plots.require_figure_path(plot)
    with time_budget(budget):
        problem = options.problem_from(
            p,
            q,
            xi,
            eta,
            variable,
            example,
            ode=ode,
            start=start,
            end=end,
            cells=cells,
            span=Span(points_in),
        )
        points = points_in(problem.scope)
        y = true_solution(problem, digits=digits)
        found: Any = y.cell_means(means, cells=cells) if asked and not points else y.at(points)
        if problem.is_system:
            found = [v for row in found for v in row or [None] * len(problem.unknowns)]
        values = list(map(inner, found))
        if plot is not None:
            plots.save_figure(plots.reference_figure(problem), plot)
    name = problem.unit.interval.variable
    notes = y.notes * any(value is None for value in values) + zero_notes(values, "a value")
    notes += tuple(note for place in points for note in notes_about(name, place.notes))
    notes = options.report_notes(problem, notes)
    if output_format is Format.json:
        where: dict[str, object] = {"n": means} if cells is None else {"cells": cells}
        if points or not asked:
            where = {"at": [place.text for place in points]}
        fields = {**problem_fields(problem), **where, "digits": digits, "notes": notes}
        emit(json_lines("reference", {**fields, "values": json_values(problem, values, digits)}))
    elif values:
        if points:
            index = listings.points(problem, points)
            columns = listings.headings(problem, f"#({name})", f"#({latex_name(name)})")
        else:
            index = listings.cells(problem, len(values) // len(problem.unknowns))
            columns = listings.headings(problem, "mean of #", "S_{2^n}#" if cells is None else "S#")
        emit(listings.listing(output_format.value, index, columns, values, digits))
