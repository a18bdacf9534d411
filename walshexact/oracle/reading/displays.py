"""What a console shows for a variable: MATLAB, Octave, Julia, pandas, and lines of `x = …`."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from walshexact.arithmetic.budget import check_budget
from walshexact.exceptions import InputError
from walshexact.oracle.reading.contents import Table, require_size, require_variables
from walshexact.oracle.reading.numerals import count_digits, is_missing, is_numeral, is_value
from walshexact.oracle.reading.text_tables import has_rows, parse_table
from walshexact.oracle.reading.trees import Tree, gathered

SHORTENED = (
    "the display is shortened, and leaves values out. Save them to a file instead: with "
    "np.savetxt, to_csv, write.csv, writematrix, writedlm or Export."
)

_HEAD = 2000
_OUR_TABLE = re.compile(
    r"^(\w+ +ȳₙ|k +c_k \(\w+\))$|^\[0, 1(/\d+)?\)  +[-\du≈]|^\\begin\{tabular", re.MULTILINE
)
_OMITTED = re.compile(
    r'reached (?:\'max\' / )?getOption\("max\.print"\)|\b\d[\d,]* (?:more|omitted) rows'
    r"|\b\d+ (?:rows|columns) omitted|\d:.*\n *---.*\n *\d+:"
)
_ELLIPSIS = re.compile(r"(?<![^\s,\[{|])(?:\.{2,3}|[…⋮⋯]|<<\d+>>|«\d+»)(?![^\s,\]}|])")
_NAME = r"(?<![\w.'])[^\W\d][\w.']*+"
_LABEL = re.compile(
    rf"^ *+(?:(?P<name>{_NAME})(?: *+[=:])? *+$"
    rf"|(?P<inline>{_NAME}) *+[=:](?= *+[-+.\d][^\s,]*+,? ++[-+.\d])"
    r"|\d++(?:-element|×\d++) .*:$)",
    re.MULTILINE,
)
_COLUMNS = re.compile(r"^ *Columns? \d+(?: (?:through|and) \d+)?:? *$", re.MULTILINE)
_FACTOR = re.compile(r"^ *1\.0*e([+-]\d{1,3}) *\* *$", re.MULTILINE)
_SINGLE = re.compile(r"\d single (?:row|column|matrix)|\{Float32\}|dtype: float32$", re.MULTILINE)
_ASSIGNMENT = re.compile(rf"({_NAME})(?:[\[(]([^\s\])]++)[\])])? *+[=:] *+([^\s,;]++)[\s,;]*+")


def require_whole(text: str) -> None:
    """Refuse a display that leaves values out."""
    if _OUR_TABLE.search(text, 0, _HEAD):
        raise InputError(
            "this table is for reading, and may be shortened: use solve --format json or csv"
        )
    if _OMITTED.search(text[:_HEAD] + "\n" + text[-_HEAD:]):
        raise InputError(SHORTENED)
    has_one = any(sign in text for sign in ("..", "…", "⋮", "⋯", "<<", "«"))
    for found in _ELLIPSIS.finditer(text) if has_one else ():
        check_budget()
        start = max(found.start() - 100, 0)
        before = text[start : found.start()].rpartition("\n")[2]
        after = text[found.end() : found.end() + 100].partition("\n")[0]
        if before.strip() and not after.strip() and re.search(r"= *\[", text[:_HEAD]):
            continue  # MATLAB continues a line so
        words = re.findall(r"[^\s,|\[\]{}()]+", _ELLIPSIS.sub("", f"{before} {after}"))
        numerals = sum(map(is_numeral, words))
        if not words or 2 * numerals > len(words) or (numerals > 1 and before[-2:-1].isdigit()):
            raise InputError(SHORTENED)


def display_tables(text: str, decimal: str | None) -> list[Table]:
    """The tables in text that has no lists in brackets: one, or one under each name."""
    if "┼" in text[:_HEAD] and re.search(r"^ *Row \|", text[:_HEAD], re.MULTILINE):
        text = text.replace("|", " ")  # a Julia DataFrame has one bar, and then spaces
    if (found := _assignments(text)) is not None:
        return [replace(table, decimal=decimal) for table in found]
    sections = [section for section in _sections(text) if has_rows(section.body)]
    # A short list after a name, beside a longer table, is a title or a footer.
    inline = sum(count_digits(body) for name, _, body in sections if name.endswith("="))
    others = sum(not name.endswith("=") for name, _, _ in sections)
    if others < 2 and (not inline or 2 * inline < count_digits(text)):
        return [_table(text, decimal, 1)]
    parts: list[tuple[str, Tree]] = []
    for name, line, body in sections:
        table = _table(body.replace("\n", " ") if name.endswith("=") else body, decimal, line)
        # A loop shows one value at a time, under the same name.
        is_single = table.width == table.height == 1
        parts.append((name.rstrip("="), str(table.columns[0][0]) if is_single else table))
    return gathered(parts)


class _Section(NamedTuple):
    """The text of one variable. "=" ends a name whose list follows it."""

    name: str
    first_line: int
    body: str


def _sections(text: str) -> Iterator[_Section]:
    name, line, start = "", 1, 0
    for label in _LABEL.finditer(text):
        check_budget()
        if label["name"] and is_value(label["name"]):
            continue
        if label["inline"] and not _is_list(text[label.end() : label.end() + _HEAD]):
            continue
        body = text[start : label.start()]
        yield _Section(name, line, body)
        if label["name"] or label["inline"]:
            name, end = label["name"] or f"{label['inline']}=", label.end()
        else:  # Julia states the type, below a name or none
            name, end = "" if body.strip() else name, label.start()
        line, start = line + body.count("\n"), end
    yield _Section(name, line, text[start:])


def _is_list(text: str) -> bool:
    """Whether only numbers follow, up to the next name."""
    line, _, rest = text.partition("\n")
    words, below = re.findall(r"[^\s,]+", line), re.findall(r"[^\s,]+", rest.partition("\n")[0])
    is_title = len(words) < 3 and not any("." in word[:-4] for word in words)
    return not is_title and all(map(is_value, words[:-1])) and len(below) <= len(words)


def _table(text: str, decimal: str | None, first_line: int) -> Table:
    """One variable. MATLAB shows a wide matrix in blocks of columns, and with a common factor."""
    dtype = "float32" if _SINGLE.search(text[:_HEAD] + "\n" + text[-_HEAD:]) else None
    if factor := _FACTOR.search(text, 0, _HEAD):
        text = text[: factor.start()] + text[factor.end() :]
    if _COLUMNS.search(text, 0, _HEAD):
        blocks = [block.strip().split("\n") for block in _COLUMNS.split(text)[1:]]
        if any(len(block) < len(blocks[0]) for block in blocks):
            raise InputError("the blocks of columns differ in their number of rows")
        text = "\n".join(map(" ".join, zip(*blocks, strict=False)))
    table = parse_table(text, decimal, first_line=first_line)
    if factor:
        scaled = [
            [
                entry if is_missing(entry) else _scaled(entry, factor[1])
                for entry in map(str, column)
            ]
            for column in table.columns
        ]
        table = replace(table, columns=scaled)
    if series := re.search(r"\nName: (.*?), (?:Length: \d+, )?dtype: \w+\s*$", text[-_HEAD:]):
        index = table.headers[-1] if table.headers else [""]
        table = replace(table, headers=[[*index[:1], series[1]]])
    return replace(table, dtype=dtype)


def _scaled(entry: str, exponent: str) -> str:
    return f"{entry}e{exponent}" if is_numeral(entry) else entry


class _Assigned(NamedTuple):
    subscript: str
    value: str
    line: int


def _assignments(text: str) -> list[Table] | None:
    """Lines such as `x = 0.5, y = 1.25` or `y[3] = 1.25`: a variable for each name."""
    if sum(map(text[: 10 * _HEAD].count, "=:")) < 2:
        return None
    require_size(1, sum(map(text.count, "=:")))
    found: dict[str, list[_Assigned]] = {}
    others = outside = 0  # the other lines, and their digits
    for number, line in enumerate(map(str.strip, text.split("\n")), 1):
        pairs = _ASSIGNMENT.findall(line) if len(line) < 10**6 and _ASSIGNMENT.match(line) else []
        if pairs and not _ASSIGNMENT.sub("", line):
            for name, subscript, value in pairs:
                found.setdefault(name, []).append(_Assigned(subscript, value, number))
        elif line:
            others, outside = others + 1, outside + count_digits(line)
            if others > 100 or outside > 1000:
                return None
    lists = {name: entries for name, entries in found.items() if len(entries) > 1}
    outside += sum(
        count_digits(entries[0].value) for entries in found.values() if len(entries) == 1
    )
    values_only = "".join(value for entries in lists.values() for _, value, _ in entries[:1000])
    if count_digits(values_only) < outside or max(map(len, lists.values()), default=0) < others:
        return None
    require_variables(len(lists))
    tables = []
    for name, entries in lists.items():
        require_size(len(entries))
        subscripts, values, lines = zip(*entries, strict=True)
        if all(subscripts):
            table = Table([list(subscripts), list(values)], [["index", name]], lines=lines)
        else:
            table = Table([list(values)], name=name, lines=lines)
        tables.append(table)
    return tables or None
