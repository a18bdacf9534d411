"""`walshexact matrix`."""

from enum import StrEnum
from typing import TYPE_CHECKING, Annotated, Any

import typer

from walshexact.cli import options
from walshexact.cli.console import emit, interruptible
from walshexact.cli.options import Format

if TYPE_CHECKING:
    from walshexact.solvers.matrices import MatrixPiece


class Kind(StrEnum):
    jhat = "jhat"
    lemma = "lemma"
    walsh = "walsh"
    circulant = "circulant"
    system = "system"


def matrix(
    kind: Annotated[
        Kind,
        typer.Argument(help="Ĵ^ξ; W⁻¹ĴᵀW by Lemma 4.1; W; P; or I + ĴᵀP with its determinant."),
    ],
    n: options.Level,
    xi: Annotated[
        str,
        typer.Option("--xi", metavar="NUMBER", help="ξ in [0, 1), or the word xi for a symbol."),
    ] = "0",
    p: options.P = None,
    digits: Annotated[
        int | None,
        typer.Option(
            metavar="D", help="Enclose to D significant digits. Default: exact, or else 30."
        ),
    ] = None,
    output_format: options.FormatOption = Format.table,
    budget: options.Budget = None,
) -> None:
    """Print one of the paper's matrices; for a symbolic ξ, one for each cell."""
    from walshexact.arithmetic.budget import time_budget
    from walshexact.solvers.matrices import matrix_pieces

    with time_budget(budget), interruptible():
        pieces = matrix_pieces(kind.value, n, xi=xi, p="0" if p is None else p, digits=digits)
    if output_format is Format.json:
        _print_json(kind, n, pieces, digits or 30)
    elif output_format is Format.csv:
        _print_csv(pieces, digits or 30)
    else:
        for piece in pieces:
            _print_piece(piece, digits or 30, latex=output_format is Format.latex)


def _is_symbolic(entry: Any) -> bool:
    return hasattr(entry, "free_symbols")


def _print_json(kind: Kind, n: int, pieces: "list[MatrixPiece]", digits: int) -> None:
    from walshexact.arithmetic.printing import json_number
    from walshexact.output.documents import json_lines

    def written(entry: Any) -> Any:
        return str(entry) if _is_symbolic(entry) else json_number(entry, digits)

    def content(piece: "MatrixPiece") -> dict[str, Any]:
        fields: dict[str, Any] = {"rows": [[written(a) for a in row] for row in piece.rows]}
        if piece.determinant is not None:
            fields["determinant"] = written(piece.determinant)
        return fields

    if pieces[0].cell is None:
        fields = content(pieces[0])
        fields["rows"] = iter(fields["rows"])
    else:
        fields = {"pieces": ({"xi": list(map(str, s.cell or ())), **content(s)} for s in pieces)}
    emit(json_lines("matrix", {"matrix": kind.value, "n": n, **fields}))


def _print_csv(pieces: "list[MatrixPiece]", digits: int) -> None:
    from walshexact.output import tables

    def written(entry: Any) -> str:
        if _is_symbolic(entry):
            return str(entry)
        value, radius = tables.csv_cells(entry, digits)
        return value if radius == "0" else f"{value} +/- {radius}"

    rows = (
        [*map(str, piece.cell or ()), *map(written, row)] for piece in pieces for row in piece.rows
    )
    emit(tables.csv_lines(None, rows))


def _print_piece(piece: "MatrixPiece", digits: int, *, latex: bool) -> None:
    from walshexact.arithmetic.printing import short_text
    from walshexact.output import tables

    def written(entry: Any) -> str:
        if not _is_symbolic(entry):
            return tables.latex_number(entry, digits) if latex else short_text(entry, digits)
        import sympy

        return str(sympy.latex(entry) if latex else entry)

    rows = [[written(entry) for entry in row] for row in piece.rows]
    remark = "% " if latex else ""
    if piece.cell is not None:
        emit(f"{remark}{piece.cell[0]} <= xi < {piece.cell[1]}\n")
    emit(tables.latex_table(None, rows) if latex else tables.text_table(None, rows, right=True))
    if piece.determinant is not None:
        emit(f"{remark}determinant = {written(piece.determinant)}\n")
    if piece.cell is not None:
        emit("\n")
