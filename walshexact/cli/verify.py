"""`walshexact verify`."""

import shutil
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, Any

import typer

from walshexact.arithmetic.counts import counted
from walshexact.claims.outcome import MAX_EXAMPLES, MAX_JOBS, MAX_LEVEL, Settings
from walshexact.cli import options
from walshexact.cli.console import EXIT_CODES, emit, note
from walshexact.cli.options import Format


def verify(
    claims: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[CLAIM…]",
            help="Check and explain only these: an id, or a number such as 5.13.",
        ),
    ] = None,
    kernel: Annotated[
        bool, typer.Option("--kernel", help="Also have Coq check the formal proofs.")
    ] = False,
    max_level: Annotated[
        int, typer.Option(metavar="LEVEL", help="Stop the finite checks at this level.")
    ] = MAX_LEVEL,
    examples: Annotated[
        int, typer.Option(metavar="COUNT", help="Random problems for each search.")
    ] = Settings.examples,
    seed: Annotated[
        int, typer.Option(metavar="NUMBER", help="The seed of the random problems.")
    ] = Settings.seed,
    report: Annotated[
        Path | None, typer.Option(metavar="FILE.html", help="Write the run as one offline page.")
    ] = None,
    errata: Annotated[
        Path | None, typer.Option(metavar="FILE.md", help="Write the errata in Markdown.")
    ] = None,
    export: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Write the z3 obligations as SMT-LIB.")
    ] = None,
    jobs: Annotated[
        int | None, typer.Option(metavar="COUNT", help="Processes. Default: the cores, up to 4.")
    ] = None,
    list_only: Annotated[
        bool, typer.Option("--list", help="Name the claims, and check none.")
    ] = False,
    output_format: options.FormatOption = Format.table,
) -> None:
    """Check the paper's claims: what is wrong, what stands, and what has checked it."""
    from walshexact import limits
    from walshexact.claims.reporting.document import run_data
    from walshexact.claims.reporting.errata import errata_page
    from walshexact.claims.reporting.export import export_obligations, prepare_folder
    from walshexact.claims.running import registry, runner
    from walshexact.claims.running.kernel import checking
    from walshexact.output.whole_files import require_writable, write_file

    settings = Settings(
        limits.require_level(max_level, MAX_LEVEL, "the finite checks", "The proofs cover all n."),
        limits.require_count(examples, MAX_EXAMPLES, "--examples"),
        seed,
    )
    jobs = runner.default_jobs() if jobs is None else limits.require_count(jobs, MAX_JOBS, "--jobs")
    ids = registry.select(claims or ())
    if list_only:
        known = registry.all_claims()
        rows = [{"id": i, "source": known[i].source, "statement": known[i].statement} for i in ids]
        _print("claims", {"claims": rows}, ("id", "source"), output_format)
        return
    for path in filter(None, (report, errata)):
        require_writable(path)
    if export:
        prepare_folder(export)
    theorems = None
    if kernel:
        # Coq goes first, so that its absence is known at once.
        with _progress("Coq", lines=20) as advance:
            theorems = checking.check_kernel(
                lambda step, done, total: advance(done, total, step), only=runner.theorems_of(ids)
            )
    with _progress("verify", lines=4) as advance:
        run = runner.run_claims(ids, settings, jobs=jobs, kernel=theorems, progress=advance)
    data = run_data(run)
    if export:
        note(f"wrote {counted(export_obligations(run, export), 'obligation')} to {export}")
    if errata:
        write_file(errata, errata_page(data))
        note(f"wrote {errata}")
    if report:
        from walshexact.claims.reporting.report import report_page

        write_file(report, report_page(data))
        note(f"wrote {report}")
    if output_format is Format.table:
        from walshexact.claims.reporting import terminal

        width = max(min(shutil.get_terminal_size((100, 24)).columns, 100), 40)
        emit((terminal.explanation if claims else terminal.overview)(data, width))
    else:
        _print("verify", data, ("id", "source", "verdict", "evidence", "range"), output_format)
    raise typer.Exit(EXIT_CODES[run.verdict])


def _print(kind: str, data: dict[str, Any], columns: tuple[str, ...], form: Format) -> None:
    from walshexact.output import tables
    from walshexact.output.documents import json_lines
    from walshexact.output.latex_tables import latex_table

    rows = [[claim[column] for column in columns] for claim in data["claims"]]
    if form is Format.json:
        emit(json_lines(kind, data))
    elif form is Format.csv:
        emit(tables.csv_lines(columns, rows))
    elif form is Format.latex:
        header, *body = ([_latex_words(cell) for cell in row] for row in (columns, *rows))
        emit(latex_table(header, body))
    else:
        emit(tables.text_table(columns, rows))


def _latex_words(text: str) -> str:
    return r"\mbox{" + text.replace("≤", r"$\le$").replace("–", "--") + "}"


@contextmanager
def _progress(name: str, lines: int) -> Iterator[Callable[[int, int, str], None]]:
    """A bar on a terminal; elsewhere so many lines."""
    from rich.console import Console
    from rich.progress import Progress

    def line(done: int, total: int, _: str) -> None:
        if done * lines // total > (done - 1) * lines // total:
            print(f"{name}: {done} of {counted(total, 'step')}", file=sys.stderr, flush=True)

    if not sys.stderr.isatty():
        yield line
        return
    with Progress(console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task(f"{name:<24}", total=None)
        yield lambda done, total, id_: bar.update(
            task, completed=done, total=total, description=f"{id_:<24}"
        )
