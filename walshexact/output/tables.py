"""Tables for the terminal and for CSV, and the cells of any table."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence

from flint import arb

from walshexact.arithmetic.balls import Number
from walshexact.arithmetic.printing import decimal_text, json_number, short_text


def text_table(
    headers: Sequence[str] | None, rows: Iterable[Sequence[str]], *, right: bool = False
) -> str:
    """Aligned columns. No cell is wrapped, cut or read as markup."""
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    table = Table(box=None, show_header=headers is not None, pad_edge=False)
    body = list(rows)
    for header in headers or [""] * len(body[0]):
        table.add_column(Text(header), justify="right" if right else "left", no_wrap=True)
    for row in body:
        table.add_row(*map(Text, row))
    page = io.StringIO()
    Console(file=page, width=2**30, color_system=None, force_jupyter=False).print(table)
    return "".join(f"{line.rstrip()}\n" for line in page.getvalue().splitlines())


def csv_lines(headers: Sequence[str] | None, rows: Iterable[Sequence[str]]) -> Iterator[str]:
    class Echo:
        def write(self, line: str) -> str:
            return line

    writer = csv.writer(Echo(), lineterminator="\n")
    if headers is not None:
        yield writer.writerow(headers)
    yield from map(writer.writerow, rows)


def csv_cells(value: Number | None, digits: int) -> list[str]:
    """The value and its radius. An exact value has the radius 0, and an undefined one is nan."""
    written = json_number(value, digits)
    if isinstance(written, dict):
        return [written["mid"], written["rad"]]
    return ["nan", "nan"] if written is None else [written, "0"]


def rounded_text(value: Number | None, digits: int) -> str:
    """A decimal without its radius, unless the radius is all that is known."""
    if value is None or (isinstance(value, arb) and value.contains(0)):
        return short_text(value, digits)
    return decimal_text(value, digits)


def latex_number(value: Number | None, digits: int) -> str:
    """A number for math mode."""
    text = short_text(value, digits).removesuffix(" (shortened)")
    return latex_text(re.sub(r"\b(\d+)/(\d+)", r"\\frac{\1}{\2}", text))


def latex_text(text: str) -> str:
    """One of our own words, intervals or decimals for math mode. Never give it typed text."""
    if text[:1].isalpha() and len(text) > 1:
        return r"\mbox{" + text.replace("_", r"\_") + "}"
    text = re.sub(r"e\+?(-?\d+)", r" \\cdot 10^{\1}", text)
    return text.replace("±", r"\pm").replace("≈", r"\approx ")
