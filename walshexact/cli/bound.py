"""`walshexact bound`."""

from typing import TYPE_CHECKING, Annotated, Any

import typer

from walshexact.cli import options
from walshexact.cli.console import EXIT_CODES, emit
from walshexact.cli.options import Format
from walshexact.exceptions import InputError

if TYPE_CHECKING:
    from walshexact.analysis.bound import ErrorBound
    from walshexact.analysis.guarantee import Guarantee

_MEANINGS = {
    "n": "the level",
    "norm": "in which vectors and matrices are measured",
    "n_star": "n*: (3.8) holds from here on",
    "omega1_p": "ωₙ⁽¹⁾p",
    "omega1_q": "ωₙ⁽¹⁾q",
    "omega_y": "ωₙy",
    "sup_y": "‖y‖∞",
    "max_hp": "max h·|p̃|",
    "M": "Mₙ of (5.9), corrected",
    "integral_abs_p": "∫|p|",
    "bound": "(5.21), which bounds max_z",
    "sharper_bound": "(20/9)·Mₙ·exp((4/3)∫|p|), which does too",
    "best_bound": "the least bound on max_z that a proved theorem gives",
    "best_bound_theorem": "that theorem, as verify calls it",
    "max_z": "max |zₙ|: ȳₙ against the cell means of y",
    "total_bound": "ωₙy + (5.21), which bounds sup_error",
    "best_n": "the first level that any proved theorem guarantees",
    "best_total_bound": "the least bound on sup_error that a proved theorem gives",
    "best_total_bound_theorem": "that theorem, as verify calls it",
    "sup_error": "sup |ȳₙ − y|",
    "verdict": "",
}


def bound(
    n: options.OptionalLevel = None,
    ode: options.Ode = None,
    p: options.P = None,
    q: options.Q = None,
    xi: options.Xi = None,
    eta: options.Eta = None,
    start: options.From = None,
    end: options.To = None,
    variable: options.Variable = None,
    example: options.Example = None,
    tolerance: Annotated[
        str | None,
        typer.Option(
            metavar="T", help="Instead of -n: find the first level that is guaranteed to reach T."
        ),
    ] = None,
    output_format: options.FormatOption = Format.table,
    budget: options.Budget = None,
) -> None:
    """Compare the paper's error bound (Theorem 5.2) with the actual error."""
    from walshexact.analysis.bound import error_bound
    from walshexact.analysis.guarantee import guaranteed_level
    from walshexact.arithmetic.budget import time_budget

    if (n is None) == (tolerance is None):
        raise InputError("give either a level with -n LEVEL, or --tolerance T")
    with time_budget(budget):
        problem = options.problem_from(
            p, q, xi, eta, variable, example, ode=ode, start=start, end=end
        )
        result = guaranteed_level(problem, tolerance) if n is None else error_bound(problem, n)
    _print(result, output_format)
    raise typer.Exit(EXIT_CODES.get(getattr(result, "verdict", ""), 0))


def _print(result: "ErrorBound | Guarantee", form: Format) -> None:
    from walshexact.analysis.errors import ERROR_DIGITS
    from walshexact.arithmetic.display import shown
    from walshexact.arithmetic.enclosure import inner
    from walshexact.arithmetic.printing import json_number
    from walshexact.output import tables
    from walshexact.output.documents import json_lines, problem_fields
    from walshexact.output.latex_tables import latex_table

    terms = vars(result.terms) if hasattr(result, "terms") else {}
    known = vars(result) | terms | ({"norm": result.norm} if result.norm else {})
    values = {name: known[name] for name in _MEANINGS if name in known}

    def written(as_number: Any, as_plain: Any) -> dict[str, Any]:
        return {
            name: as_plain(v) if isinstance(v, int | str) else as_number(inner(v), ERROR_DIGITS)
            for name, v in values.items()
        }

    notes = options.report_notes(result.problem, result.notes)
    if form in (Format.table, Format.latex):
        # Where no theorem applies there is no bound or level, and nothing is undefined.
        absent = (
            k for k, v in values.items() if v is None and (k.startswith("best_") or not terms)
        )
        values |= dict.fromkeys(absent, "none")
    if form is Format.json:
        fields = written(json_number, lambda plain: plain)
        if terms:
            fields["terms"] = {name: fields.pop(name) for name in terms}
        fields = {**problem_fields(result.problem), **fields, "notes": notes}
        emit(json_lines("bound" if terms else "guarantee", fields))
    elif form is Format.csv:
        cells = written(tables.csv_cells, lambda plain: [plain, ""])
        emit(tables.csv_lines(["name", "value", "radius"], ([k, *v] for k, v in cells.items())))
    elif form is Format.latex:
        cells = written(tables.latex_number, lambda plain: tables.latex_text(str(plain)))
        emit(
            latex_table(
                [r"\mbox{name}", r"\mbox{value}"],
                ([tables.latex_text(k), v] for k, v in cells.items()),
            )
        )
    else:
        emit(tables.text_table(None, ([k, shown(v), _MEANINGS[k]] for k, v in values.items())))
