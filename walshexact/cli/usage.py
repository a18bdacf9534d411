"""A command's help and its usage errors, without the notation of the libraries beneath."""

import re
from typing import Any

import typer
from typer.core import TyperArgument, TyperCommand

# Below this width a description goes under its option, and not beside it.
_NARROW = 70
_VALIDATOR_WORDS = re.compile(r"^Value error, |, unable to parse string as an? \w+$")


class Command(TyperCommand):
    """An argument is shown as its metavar, letter for letter."""

    def collect_usage_pieces(self, ctx: Any) -> list[str]:
        return ["[OPTIONS]", *(str(p.metavar) for p in self.params if isinstance(p, TyperArgument))]

    def format_options(self, ctx: Any, formatter: Any) -> None:
        sections: dict[str, list[tuple[str, str]]] = {}
        for parameter in self.get_params(ctx):
            if record := parameter.get_help_record(ctx):
                term, description = record
                if isinstance(parameter, TyperArgument):
                    section, term = "Arguments", str(parameter.metavar)
                else:
                    section, term = "Options", re.sub("[<>]", "", term)
                sections.setdefault(section, []).append((term, description))
        for section, rows in sorted(sections.items()):
            with formatter.section(section):
                formatter.write_dl(rows, col_max=2 if formatter.width < _NARROW else 22)

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        try:
            return super().parse_args(ctx, args)
        except typer.BadParameter as error:
            error.message = _VALIDATOR_WORDS.sub("", error.message)
            raise
