"""Standard output for results, standard error for notes."""

import os
import signal
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress

import typer

from walshexact.claims.interrupts import has_default_handler
from walshexact.exceptions import InputError

EXIT_CODES = {"holds": 0, "fails": 1, "undecided": 3}
CLOSED_PIPE = 141


def emit(text: str | Iterable[str]) -> None:
    """Print a result. A reader that has left ends the command quietly."""
    try:
        sys.stdout.writelines([text] if isinstance(text, str) else text)
        sys.stdout.flush()
    except OSError as error:
        discard_output()
        if isinstance(error, BrokenPipeError):
            raise typer.Exit(CLOSED_PIPE) from None
        raise InputError(f"cannot write to standard output: {error.strerror}") from None


def discard_output() -> None:
    """Keep Python from failing once more when it flushes standard output at exit."""
    with suppress(OSError):
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def note(*messages: str) -> None:
    for message in messages:
        print(f"note: {message}", file=sys.stderr)


@contextmanager
def interruptible() -> Iterator[None]:
    """Let Ctrl-C end the process at once: Python would wait for one long call into FLINT."""
    if not has_default_handler():
        yield
        return
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)
