"""The options that several commands share."""

from collections.abc import Iterable
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from walshexact.cli.console import note
from walshexact.exceptions import InputError

if TYPE_CHECKING:
    from walshexact.problem.domain import Span
    from walshexact.problem.problem import Problem


class Format(StrEnum):
    table = "table"
    json = "json"
    csv = "csv"
    latex = "latex"


class PlainFormat(StrEnum):
    table = "table"
    json = "json"


class Basis(StrEnum):
    cells = "cells"
    paley = "paley"
    sequency = "sequency"
    hadamard = "hadamard"
    haar = "haar"


class Scheme(StrEnum):
    means = "means"
    midpoints = "midpoints"
    true_integral = "true-integral"


Ode = Annotated[
    str | None,
    typer.Option(
        "--ode",
        metavar="TEXT",
        help="Linear equations with initial values: \"y'' + y = t; y(0) = 1; y'(0) = 0\".",
    ),
]
P = Annotated[
    str | None,
    typer.Option(
        "--p",
        metavar="EXPR",
        help="p(x), cell values [a, b, …], or a system's [[a, b], [c, d]]. Default 0.",
    ),
]
Q = Annotated[
    str | None,
    typer.Option(
        "--q", metavar="EXPR", help="q(x), cell values [a, b, …], or a system's [a, b]. Default 0."
    ),
]
Xi = Annotated[
    str | None,
    typer.Option("--xi", metavar="NUMBER", help="ξ in the interval. Default: its start."),
]
Eta = Annotated[
    str | None, typer.Option("--eta", metavar="NUMBER", help="η = y(ξ). A list marks a system.")
]
From = Annotated[
    str | None, typer.Option("--from", metavar="A", help="The start of the interval. Default 0.")
]
To = Annotated[
    str | None, typer.Option("--to", metavar="B", help="The end of the interval. Default 1.")
]
Variable = Annotated[
    str | None,
    typer.Option("--var", metavar="NAME", help="The variable of the formulas. Default x, or t."),
]
Example = Annotated[
    int | None, typer.Option("--example", metavar="1|2", help="One of the paper's examples.")
]
Level = Annotated[int, typer.Option("-n", metavar="LEVEL", help="The level n: there are 2ⁿ cells.")]
OptionalLevel = Annotated[
    int | None, typer.Option("-n", metavar="LEVEL", help="The level n: there are 2ⁿ cells.")
]
Cells = Annotated[
    int | None, typer.Option("--cells", metavar="N", help="Instead of -n: any number of cells.")
]
SchemeOption = Annotated[
    Scheme,
    typer.Option(
        "--scheme", help="The paper's cell means; Haar collocation; or block pulses, with S∫q."
    ),
]
Digits = Annotated[
    int | None,
    typer.Option(
        "--digits", metavar="D", help="Enclose to D significant digits. Default: exact, or else 30."
    ),
]
FormatOption = Annotated[Format, typer.Option("--format", help="How to print the result.")]
PlainFormatOption = Annotated[
    PlainFormat, typer.Option("--format", help="How to print the result.")
]
Budget = Annotated[
    float | None,
    typer.Option(
        "--budget",
        metavar="SECONDS",
        help="Processor time before giving up as undecided. Default 60.",
    ),
]
Plot = Annotated[
    Path | None, typer.Option("--plot", metavar="FILE", help="Draw a figure: .pdf, .svg or .png.")
]


def problem_from(
    p: str | None,
    q: str | None,
    xi: str | None,
    eta: str | None,
    variable: str | None,
    example: int | None,
    *,
    ode: str | None = None,
    start: str | None = None,
    end: str | None = None,
    cells: int | None = None,
    span: "Span | None" = None,
) -> "Problem":
    """The problem that the PROBLEM options state. Its notes are printed at once.

    `span` stands in for the interval if neither of its ends is given.
    """
    from walshexact.problem.problem import EXAMPLES, Problem

    parts = {"--p": p, "--q": q, "--xi": xi, "--eta": eta}
    interval = span if start is None and end is None else (start, end)
    if example is not None:
        refuse_beside(
            "--example states the whole problem", parts | {"--var": variable, "--ode": ode}
        )
        Problem.example(example)
        stated = EXAMPLES[example]
        p, q, xi, eta = stated.p, stated.q, stated.xi, stated.eta
    if ode is not None:
        refuse_beside("--ode states the equations and their initial values", parts)
        problem = Problem.from_ode(ode, interval=interval, variable=variable)
    else:
        p, q = ("0" if text is None else text for text in (p, q))
        problem = Problem(p, q, xi, eta, interval=interval, variable=variable, cells=cells)
    note(*problem.notes)
    return problem


def refuse_beside(reason: str, options: dict[str, str | None]) -> None:
    if given := [flag for flag, text in options.items() if text is not None]:
        raise InputError(f"{reason}: leave out {given[0]}")


def report_notes(problem: "Problem", notes: Iterable[str]) -> tuple[str, ...]:
    """Print the notes that `problem_from` has not, and return them all for a JSON document."""
    further = [text for text in dict.fromkeys(notes) if text not in problem.notes]
    note(*further)
    return (*further, *problem.notes)
