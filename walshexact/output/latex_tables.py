"""Tables and matrices in LaTeX, in blocks that each fit a page of a plain article.

A tabular cannot break, and what can (longtable, adjustbox) would need a package.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice, zip_longest
from typing import NamedTuple

from walshexact.output.latex_widths import are_words, width, wrapped

Row = Sequence[str]

# The article class, in points.
_PAGE, _INDENT, _PADDING, _BRACKETS = 345, 15, 12, 18
_LINES = 40
_NARROWEST_WORDS, _WIDEST_INDEX = 70, 150
_ROWS_AT_ONCE = 25 * _LINES
# Only a new display can start a new page. Within a line of text, a break is enough.
NEW_DISPLAY = "\\ifinner\\hfil\\break\\else$$$$\\fi\n"


class _Block(NamedTuple):
    alignment: str
    head: list[Row]
    body: list[Row]


def latex_table(headers: Row, rows: Iterable[Row]) -> Iterator[str]:
    """One tabular of cells that are already math-mode LaTeX, or as many as the page needs."""

    def lines(part: Iterable[Row]) -> str:
        return _lines([f"${cell}$" if cell else "" for cell in row] for row in part)

    def tabular(block: _Block) -> str:
        return (
            f"\\begin{{tabular}}{{{block.alignment}}}\n\\hline\n{lines(block.head)}\\hline\n"
            f"{lines(block.body)}\\hline\n\\end{{tabular}}\n"
        )

    # A name such as é is a letter only in text mode.
    headers = [re.sub(r"[^\x00-\x7f]+", r"\\mbox{\g<0>}", header) for header in headers]
    rest = iter(rows)
    body = list(islice(rest, _ROWS_AT_ONCE))
    if len(body) <= _LINES and _total(_widths([headers, *body])) <= _PAGE - _INDENT:
        yield tabular(_Block("r" * len(headers), [headers], body))
        return
    while body:
        for block in _blocks(headers, body):
            yield f"\\par\\noindent\n{tabular(block)}\\par\\medskip\n"
        body = list(islice(rest, _ROWS_AT_ONCE))


def latex_matrix(rows: Sequence[Row]) -> Iterator[str]:
    """For math mode. A large matrix comes in blocks, with its rows and columns numbered from 0."""
    size = len(rows[0])
    # An array pads its columns by 2 pt less than a tabular.
    if len(rows) <= _LINES and _total(_widths(rows)) - 2 * size <= _PAGE - _BRACKETS:
        yield f"\\left(\\begin{{array}}{{{'r' * size}}}\n{_lines(rows)}\\end{{array}}\\right)\n"
        return
    numbered = [[str(i), *row] for i, row in enumerate(rows)]
    for i, block in enumerate(_blocks(["", *map(str, range(size))], numbered)):
        yield (
            f"{NEW_DISPLAY * (i > 0)}\\begin{{array}}{{r|{block.alignment[1:]}}}\n"
            f"{_lines(block.head)}\\hline\n{_lines(block.body)}\\end{{array}}\n"
        )


def _blocks(headers: Row, rows: Sequence[Row]) -> Iterator[_Block]:
    """Each block repeats the headers and the first column. A cell may take several lines."""
    columns = list(zip(*rows, strict=True))
    is_words = [all(map(are_words, filter(None, column))) for column in columns]
    natural = _widths([headers, *rows])
    allowed = _allowed(natural, is_words)
    # Words, and the lines of a long number, are read from the left.
    sides = ["l" if is_words[k] or allowed[k] < natural[k] else "r" for k in range(len(columns))]
    for group in _groups(allowed):

        def lines(row: Row, group: list[int] = group) -> list[Row]:
            cells = (
                wrapped(row[k], allowed[k]) if allowed[k] < natural[k] else [row[k]] for k in group
            )
            return list(zip_longest(*cells, fillvalue=""))

        for page in _pages(map(lines, rows)):
            yield _Block("".join(sides[k] for k in group), lines(headers), page)


def _allowed(natural: list[float], is_words: list[bool]) -> list[float]:
    """Words wrap to keep a table whole. A number wraps only if it is too wide by itself."""
    if all(is_words):
        for most in range(_PAGE, _NARROWEST_WORDS - 1, -5):
            if _total(narrowed := [min(size, most) for size in natural]) <= _PAGE:
                return narrowed
    index = min(natural[0], _WIDEST_INDEX)
    return [index, *(min(size, _PAGE - index - 2 * _PADDING) for size in natural[1:])]


def _groups(widths: list[float]) -> list[list[int]]:
    groups = [[0, 1]]
    for k in range(2, len(widths)):
        if _total([widths[j] for j in (*groups[-1], k)]) > _PAGE:
            groups.append([0])
        groups[-1].append(k)
    return groups


def _pages(rows: Iterable[list[Row]]) -> Iterator[list[Row]]:
    """The lines of a row stay together, unless they fill more than a page."""
    page: list[Row] = []
    for lines in rows:
        if page and len(page) + len(lines) > _LINES:
            yield page
            page = []
        page += lines
        while len(page) > _LINES:
            yield page[:_LINES]
            page = page[_LINES:]
    yield page


def _widths(rows: Sequence[Row]) -> list[float]:
    return [max(map(width, set(column))) for column in zip(*rows, strict=True)]


def _total(widths: Sequence[float]) -> float:
    return sum(widths) + _PADDING * len(widths)


def _lines(rows: Iterable[Row]) -> str:
    return "".join(" & ".join(row) + " \\\\\n" for row in rows)
