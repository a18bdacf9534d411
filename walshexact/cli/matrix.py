"""`walshexact matrix`."""

from collections.abc import Callable
from enum import StrEnum
from functools import partial
from typing import TYPE_CHECKING, Annotated, Any

import typer

from walshexact import limits
from walshexact.cli import options
from walshexact.cli.console import emit, interruptible, note
from walshexact.cli.options import Format

if TYPE_CHECKING:
    from walshexact.solvers.matrices import Matrix

# Each matrix, after the ends of its cell if ξ is a symbol.
Pieces = list[tuple[list[str], "Matrix"]]


class Kind(StrEnum):
    jhat = "jhat"
    lemma = "lemma"
    walsh = "walsh"
    circulant = "circulant"
    system = "system"


def matrix(
    kind: Annotated[
        Kind,
        typer.Argument(
            metavar="MATRIX",
            help="jhat (Ĵ^ξ, which integrates), lemma (W⁻¹ĴᵀW by Lemma 4.1), walsh (W), "
            "circulant (P, which multiplies by p) or system (I + ĴᵀP, with its determinant).",
        ),
    ],
    n: options.Level,
    ode: options.Ode = None,
    xi: Annotated[
        str | None,
        typer.Option(
            "--xi", metavar="NUMBER", help="ξ in the interval, or the word xi for a symbol."
        ),
    ] = None,
    p: options.P = None,
    start: options.From = None,
    end: options.To = None,
    variable: options.Variable = None,
    digits: options.Digits = None,
    output_format: options.FormatOption = Format.table,
    budget: options.Budget = None,
) -> None:
    """Print one of the paper's matrices; for a symbolic ξ, one for each cell."""
    from walshexact.arithmetic.budget import time_budget
    from walshexact.problem.axis import Axis
    from walshexact.solvers import matrices

    is_symbolic = xi is not None and xi.strip() in matrices.SYMBOLS
    place, interval = None if is_symbolic else xi, (start, end)
    pieces: Pieces
    with time_budget(budget), interruptible():
        if ode is None:
            p = "0" if p is None else p
            problem = matrices.stated_problem(kind.value, p, place, interval, variable)
            note(*problem.notes)
        else:
            problem = options.problem_from(
                p, None, place, None, variable, None, ode=ode, start=start, end=end
            )
        build = partial(matrices.matrix, kind.value, n, problem=problem, digits=digits)
        if is_symbolic and kind.value in matrices.KINDS_WITH_XI:
            axis = Axis(2 ** matrices.require_symbolic_level(n), problem.unit.interval)
            cells = range(axis.size)
            pieces = [([axis.number(i), axis.number(i + 1)], build(xi=xi, cell=i)) for i in cells]
        else:
            pieces = [([], build())]
    digits = digits or limits.DEFAULT_DIGITS
    if output_format is Format.json:
        _print_json(pieces, digits)
    elif output_format is Format.csv:
        _print_csv(pieces, digits)
    else:
        _print_tables(pieces, digits, latex=output_format is Format.latex)


def _written(
    result: "Matrix", as_number: Callable[[Any], Any], as_symbol: Callable[[Any], str] = str
) -> dict[str, Any]:
    """The rows, and the determinant if there is one, as they are printed."""
    from walshexact.arithmetic.enclosure import inner

    def write(entry: Any) -> Any:
        return as_symbol(entry) if hasattr(entry, "free_symbols") else as_number(inner(entry))

    rows = {"rows": [list(map(write, row)) for row in result.rows]}
    return (
        rows if result.determinant is None else {**rows, "determinant": write(result.determinant)}
    )


def _print_json(pieces: Pieces, digits: int) -> None:
    from walshexact.arithmetic.printing import json_number
    from walshexact.output.documents import json_lines

    number, (cell, first) = partial(json_number, digits=digits), pieces[0]
    if cell:
        fields = {"pieces": ({"xi": ends, **_written(piece, number)} for ends, piece in pieces)}
    else:
        fields = _written(first, number)
        fields["rows"] = iter(fields["rows"])
    head = {"matrix": first.kind, "n": first.n, "notes": first.notes}
    head |= {"unknowns": first.unknowns} if first.unknowns else {}
    emit(json_lines("matrix", {**head, **fields}))


def _print_csv(pieces: Pieces, digits: int) -> None:
    from walshexact.output import tables

    def number(entry: Any) -> str:
        value, radius = tables.csv_cells(entry, digits)
        return value if radius == "0" else f"{value} +/- {radius}"

    rows = (ends + row for ends, piece in pieces for row in _written(piece, number)["rows"])
    emit(tables.csv_lines(None, rows))


def _print_tables(pieces: Pieces, digits: int, *, latex: bool) -> None:
    from walshexact.arithmetic.printing import short_text
    from walshexact.output import tables
    from walshexact.output.latex_tables import NEW_DISPLAY, latex_matrix

    def symbol(entry: Any) -> str:
        import sympy

        return str(sympy.latex(entry) if latex else entry)

    number = partial(tables.latex_number if latex else short_text, digits=digits)
    remark, gap = ("% ", NEW_DISPLAY) if latex else ("", "\n")
    for index, (ends, piece) in enumerate(pieces):
        written = _written(piece, number, symbol)
        if ends:
            emit(gap * (index > 0) + f"{remark}{ends[0]} <= xi < {ends[1]}\n")
        rows = written["rows"]
        emit(latex_matrix(rows) if latex else tables.text_table(None, rows, right=True))
        if "determinant" in written:
            emit(f"{remark}determinant = {written['determinant']}\n")
