"""The `walshexact` command, and the exit code of each way in which it can end."""

import io
import sys
from importlib import import_module
from typing import Annotated

import typer

import walshexact
from walshexact.cli.console import CLOSED_PIPE, discard_output, emit
from walshexact.cli.usage import Command
from walshexact.exceptions import InputError, UndecidedError

# Each command, with an example for its help.
_COMMANDS = {
    "verify": "lemma-4.1 5.13",
    "solve": """--ode "y'' + y = t; y(0) = 1; y'(0) = 0" --to 2 -n 3""",
    "matrix": "system -n 2 --p x --xi 1/3",
    "error": "--example 1 -n 5..7",
    "reference": """--ode "u' = -2t u + t^3; u(-3) = 1" --at -3..0""",
    "bound": "--example 1 -n 5",
    "check": "y.csv --p x --q 1 --eta 2",
    "vectors": "--output vectors.json",
    "conform": "-- python my_solver.py",
}

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    epilog="\b\nExamples:\n  walshexact solve --p x --q 1 --eta 2 -n 3\n"
    "  walshexact reference --p x --eta 2 --at 1\n  walshexact verify table-1\n\n"
    "`walshexact COMMAND --help` lists a command's options.",
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
for _name, _example in _COMMANDS.items():
    _command = getattr(import_module(f"walshexact.cli.{_name}"), _name)
    app.command(
        _name,
        cls=Command,
        # Left to itself, the list of commands cuts a description off at the end of the line.
        short_help=" ".join((_command.__doc__ or "").partition("\n\n")[0].split()),
        epilog=f"\b\nExample:\n  walshexact {_name} {_example}",
    )(_command)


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
    """Exact and certified arithmetic for linear differential equations and systems,
    y' + p(x)y = q(x) with y(ξ) = η, solved with Walsh polynomials as in arXiv:2006.14549.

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
