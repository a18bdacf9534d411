"""`walshexact conform`."""

import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from enum import StrEnum
from typing import Annotated

import typer

from walshexact.arithmetic.counts import counted
from walshexact.cli import options
from walshexact.cli.console import EXIT_CODES, emit, note
from walshexact.cli.options import PlainFormat
from walshexact.cli.vectors import With
from walshexact.exceptions import InputError


class Dtype(StrEnum):
    float64 = "float64"
    float32 = "float32"


def conform(
    command: Annotated[
        list[str], typer.Argument(metavar="-- COMMAND…", help="The program and its arguments.")
    ],
    only: Annotated[
        list[str] | None,
        typer.Option(
            metavar="KIND|ID", help="Run only these cases; * matches anything. Repeatable."
        ),
    ] = None,
    further: With = None,
    vectors: Annotated[
        str | None, typer.Option(metavar="FILE", help="Use a stored vector file.")
    ] = None,
    strict: Annotated[
        bool, typer.Option("--strict", help="Let the program skip no case, however large.")
    ] = False,
    dtype: Annotated[Dtype, typer.Option(help="The program's precision.")] = Dtype.float64,
    timeout: Annotated[float, typer.Option(metavar="SECONDS", help="Time for one case.")] = 10,
    output_format: options.PlainFormatOption = PlainFormat.table,
) -> None:
    """Run a program on each test vector: lines of `key value…` in, numbers out."""
    import shlex
    from collections import Counter
    from dataclasses import asdict, replace

    from walshexact.oracle.conformance.cases import run_case, select
    from walshexact.oracle.conformance.vector_file import load_vectors, parse_vectors
    from walshexact.oracle.conformance.vectors import vector_document
    from walshexact.output.documents import json_lines

    if not 0 < timeout < float("inf"):
        raise InputError(f"--timeout must be a positive number of seconds, not {timeout}")
    if vectors is None:
        # A kind that --only spells out is asked for. A pattern such as * asks for none.
        kinds = [*(further or ()), *(pattern.partition("/")[0] for pattern in only or ())]
        available = parse_vectors(vector_document(kinds))
    elif further:
        raise InputError("--with adds no case to a stored file: write one with `vectors --with`")
    else:
        available = load_vectors(vectors, note)
    chosen = select(available, only or [])
    width = max(len(vector.id) for vector in chosen)
    again = ["walshexact", "conform", "--dtype", dtype.value, "--timeout", f"{timeout:g}"]
    again += [] if vectors is None else ["--vectors", vectors]
    cases = []
    with _signals_unwind():
        for vector in chosen:
            is_required = strict or vector.id in (only or [])
            asked = replace(vector, optional="") if is_required else vector
            outcome = run_case(command, asked, dtype.value, timeout)
            line = shlex.join([*again, "--only", vector.id, "--", *command])
            cases.append(asdict(outcome) | {"catches": vector.catches, "reproduce": line})
            if output_format is PlainFormat.table:
                detail = "" if outcome.verdict == "holds" else outcome.reason
                if found := outcome.diagnosis:
                    detail += f"\n  diagnosis [{found.mistake}]: {found.message}"
                emit(f"{vector.id:{width}}  {outcome.verdict:5}  {detail}".rstrip() + "\n")
    skipped = [case for case in cases if case["verdict"] == "skipped"]
    cases = [case for case in cases if case["verdict"] != "skipped"]
    counts = Counter(case["verdict"] for case in cases)
    verdict = next((name for name in ("fails", "undecided", "holds") if counts[name]), "undecided")
    if output_format is PlainFormat.json:
        fields = {"verdict": verdict, "dtype": dtype.value, "cases": cases, "skipped": skipped}
        emit(json_lines("conform", fields))
    else:
        emit(
            f"{verdict}: of {counted(len(cases), 'case')}, "
            f"{counted(counts['holds'], 'holds', 'hold')}, "
            f"{counted(counts['fails'], 'fails', 'fail')} and "
            f"{counted(counts['undecided'], 'is', 'are')} undecided\n"
        )
        if skipped:
            names = ", ".join(case["id"] for case in skipped)
            them = "it" if len(skipped) == 1 else "them"
            emit(f"not tested, as the program declined {them}: {names}. ")
            emit(f"--strict requires {them}.\n")
        if verdict != "holds":
            first = next((case for case in cases if case["verdict"] == verdict), None) or skipped[0]
            emit(f"reproduce: {first['reproduce']}\n")
    raise typer.Exit(EXIT_CODES[verdict])


@contextmanager
def _signals_unwind() -> Iterator[None]:
    """The program has its own session, so a signal to us must unwind the stack to end it too."""
    names = (
        ("SIGTERM", "SIGHUP", "SIGQUIT")
        if threading.current_thread() is threading.main_thread()
        else ()
    )
    numbers = [getattr(signal, name) for name in names if hasattr(signal, name)]
    numbers = [number for number in numbers if signal.getsignal(number) == signal.SIG_DFL]
    for number in numbers:
        signal.signal(number, lambda received, _: sys.exit(128 + received))
    try:
        yield
    finally:
        for number in numbers:
            signal.signal(number, signal.SIG_DFL)
