"""`walshexact check`."""

from enum import StrEnum
from typing import Annotated

import typer

from walshexact.cli import options
from walshexact.cli.console import EXIT_CODES, emit
from walshexact.cli.options import Basis, PlainFormat, Scheme


class Dtype(StrEnum):
    float64 = "float64"
    float32 = "float32"
    longdouble = "longdouble"
    exact = "exact"


class DecimalMark(StrEnum):
    point = "point"
    comma = "comma"


def check(
    file: Annotated[
        str,
        typer.Argument(
            metavar="FILE",
            help=".npy, .npz, .mat, .xlsx, JSON, CSV or printed text; - for standard input.",
        ),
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
    cells: Annotated[
        int | None, typer.Option(metavar="N", help="The number of cells, if it is no power of two.")
    ] = None,
    basis: Annotated[
        Basis | None, typer.Option(help="What the values are. Default: cells, or as the file says.")
    ] = None,
    scheme: Annotated[
        Scheme | None,
        typer.Option(
            help="The paper's cell means (the default); Haar collocation; or block pulses with S∫q."
        ),
    ] = None,
    dtype: Annotated[
        Dtype | None,
        typer.Option(help="The solver's precision. Default: float64, or float32 for such a file."),
    ] = None,
    digits: Annotated[
        int | None, typer.Option(metavar="D", help="Instead of --dtype: the solver has D digits.")
    ] = None,
    column: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NAME|NUMBER",
            help="The values: a heading, variable, sheet or number from 1. "
            "For a system, one for each unknown, with commas.",
        ),
    ] = None,
    decimal: Annotated[
        DecimalMark | None, typer.Option(help="The decimal mark, where it is unclear.")
    ] = None,
    rtol: Annotated[
        str | None,
        typer.Option(
            metavar="NUMBER", help="Allow atol + rtol·|ȳₙ| instead of the derived tolerance."
        ),
    ] = None,
    atol: Annotated[str | None, typer.Option(metavar="NUMBER", help="See --rtol.")] = None,
    output_format: options.PlainFormatOption = PlainFormat.table,
    budget: options.Budget = None,
) -> None:
    """Judge another solver's values against ȳₙ, and name the mistake if they are wrong."""
    import shlex
    from dataclasses import asdict, replace

    from walshexact.arithmetic.budget import time_budget
    from walshexact.oracle.judging.settings import Settings
    from walshexact.oracle.reading.saved import judge_file
    from walshexact.output.documents import json_lines, problem_fields

    mark = None if decimal is None else {"point": ".", "comma": ","}[decimal]
    columns = ",".join(column) if column else None
    settings = Settings(
        basis=basis and basis.value,
        dtype=dtype and dtype.value,
        digits=digits,
        scheme=scheme and scheme.value,
        cells=cells,
        rtol=rtol,
        atol=atol,
    )
    with time_budget(budget):
        problem = options.problem_from(
            p, q, xi, eta, variable, example, ode=ode, start=start, end=end, cells=cells
        )
        report = judge_file(file, problem, settings, column=columns, decimal=mark)
    words = ["walshexact", "check", f"./{file}" if file.startswith("-") and file != "-" else file]
    words += problem.arguments()
    chosen = asdict(settings) | {"column": columns, "decimal": decimal, "budget": budget}
    for name, value in chosen.items():
        words += [] if value is None or f"--{name}" in words[3:] else [f"--{name}", str(value)]
    report = replace(report, reproduce=shlex.join(words))
    if output_format is PlainFormat.json:
        emit(json_lines("check", {**problem_fields(problem), **report.to_json()}))
    else:
        unprinted = tuple(note for note in report.notes if note not in problem.notes)
        emit(f"{replace(report, notes=unprinted)}\n")
    raise typer.Exit(EXIT_CODES[report.verdict])
