"""`walshexact solve`."""

from contextlib import nullcontext
from enum import StrEnum
from typing import Annotated

import typer

from walshexact.cli import options
from walshexact.cli.console import emit, interruptible
from walshexact.cli.options import Basis, Format


class Method(StrEnum):
    multistep = "multistep"
    system = "system"


def solve(
    n: options.OptionalLevel = None,
    cells: options.Cells = None,
    ode: options.Ode = None,
    p: options.P = None,
    q: options.Q = None,
    xi: options.Xi = None,
    eta: options.Eta = None,
    start: options.From = None,
    end: options.To = None,
    variable: options.Variable = None,
    example: options.Example = None,
    method: Annotated[
        Method,
        typer.Option(help="Cell by cell, or by the dense system for the Walsh coefficients."),
    ] = Method.multistep,
    scheme: options.SchemeOption = options.Scheme.means,
    basis: Annotated[
        Basis, typer.Option(help="Cell values, Walsh coefficients in this order, or Haar's.")
    ] = Basis.cells,
    digits: options.Digits = None,
    plot: options.Plot = None,
    output_format: options.FormatOption = Format.table,
    budget: options.Budget = None,
) -> None:
    """Compute the method's step function ȳₙ, which approximates y, exactly or enclosed."""
    from walshexact.arithmetic.budget import time_budget
    from walshexact.arithmetic.precision import zero_notes
    from walshexact.output import listings, plots
    from walshexact.output.documents import json_lines, json_values, problem_fields
    from walshexact.solvers import solution as solver

    if plot is not None:
        plots.require_figure_path(plot)
    with time_budget(budget):
        with interruptible() if method is Method.system else nullcontext():
            problem = options.problem_from(
                p, q, xi, eta, variable, example, ode=ode, start=start, end=end, cells=cells
            )
            solution = solver.solve(
                problem, n, cells=cells, method=method.value, scheme=scheme.value, digits=digits
            )
            values, notes = solution.raw, solution.notes
            if basis is not Basis.cells:
                values = tuple(solution.raw_coefficients(basis.value))
                notes = zero_notes(values, "a coefficient")
        if plot is not None:
            plots.save_figure(plots.solution_figure(solution), plot)
    notes = options.report_notes(problem, notes)
    if output_format is Format.json:
        fields = {
            **problem_fields(problem),
            "n": solution.n,
            **({} if cells is None else {"cells": cells}),
            "method": solution.method,
            **({} if scheme is options.Scheme.means else {"scheme": scheme.value}),
            "basis": basis.value,
            "kind": solution.kind,
            "digits": solution.digits,
            "notes": notes,
            "values": json_values(problem, values, solution.digits or 0),
        }
        emit(json_lines("solve", fields))
        return
    if basis is Basis.cells:
        index, level = (
            listings.cells(problem, solution.cells),
            "" if solution.n is None or problem.is_system else solution.n,
        )
        text = "ȳₙ" if problem.unknowns == ("y",) else "#"
        columns = listings.headings(problem, text, rf"\overline{{#}}_{{{level}}}")
    else:
        text, latex = ("c_k of #", "c_k(#)") if problem.is_system else ("c_k", "c_k")
        index = listings.COEFFICIENTS
        columns = listings.headings(problem, f"{text} ({basis.value})", latex)
    emit(listings.listing(output_format.value, index, columns, values, solution.digits))
