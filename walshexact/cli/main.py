"""The `walshexact` command, and the exit code of each way in which it can end."""

import io
import sys
from importlib import import_module
from typing import Annotated

import typer

import walshexact
from walshexact.cli.console import CLOSED_PIPE, discard_output, emit
from walshexact.errors import InputError, UndecidedError

_COMMANDS = (
    "verify",
    "solve",
    "matrix",
    "error",
    "reference",
    "bound",
    "check",
    "vectors",
    "conform",
)

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
for _name in _COMMANDS:
    app.command(_name)(getattr(import_module(f"walshexact.cli.{_name}"), _name))


def _print_version(wanted: bool) -> None:
    if wanted:
        emit(f"walshexact {walshexact.__version__}\n")
        raise typer.Exit


@app.callback()
def _root(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Print the version.")
    ] = False,
) -> None:
    """Exact and certified arithmetic for y' + p(x)y = q(x), y(ξ) = η on [0, 1), solved with
    Walsh polynomials as in arXiv:2006.14549.

    Exit codes: 0 success; 1 a check fails; 2 bad input, a singular system or a limit; 3 undecided.
    """


def main() -> None:
    """Run the command line. No expected failure ends in a traceback."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        app(prog_name="walshexact")
    except InputError as error:
        _end(2, f"error: {error}")
    except UndecidedError as error:
        _end(3, f"undecided: {error}")
    except MemoryError:
        _end(2, "error: out of memory. Lower n or the digits.")
    except KeyboardInterrupt:
        sys.exit(130)
    except OSError as error:
        discard_output()
        if isinstance(error, BrokenPipeError):
            sys.exit(CLOSED_PIPE)
        _end(2, f"error: {error}")


def _end(code: int, message: str) -> None:
    print(message, file=sys.stderr)
    sys.exit(code)
