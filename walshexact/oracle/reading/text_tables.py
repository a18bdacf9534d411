"""Find the table of numbers in text, among titles, headers, comments and empty lines."""

import csv
import re

from walshexact.arithmetic.counts import counted
from walshexact.exceptions import InputError, LimitError
from walshexact.limits import BALL_LEVEL
from walshexact.oracle.reading.contents import LONGEST, TOO_MANY, Blanks, Table, require_size
from walshexact.oracle.reading.numerals import count_digits, is_missing, is_numeral, is_value

MAX_LINES = 3 * 2**BALL_LEVEL

_SAMPLE = 200
_COMMENT = re.compile(r"(?!#(?i:n/a|num!|div/0!))(?:#|%|!|//)+")
_TRAILING_COMMENT = re.compile(r"\s(?:#(?!(?i:n/a|num!|div/0!))|(?:%|!|//) ?[^\s\d,;]).*")
_RULE = re.compile(r"[-=+_|:\s\u2500-\u257f]{3,}")
_WORDS = re.compile(r"[^\s,;|\"']+")
_WITH_COMMA = re.compile(r"[+-]?\d+,\d+(?:[eEdD][+-]?\d+)?")
_NUMBER = re.compile(r"[-+]?\d[\d.]*(?:e[+-]?\d+)?")
_LONG = r"(?<![\w.])\d++\.\d{4,}+(?:[eEdD][+-]?\d+)?"
_DATA = re.compile(rf"{_LONG}[\s,;]++[+-]?{_LONG}")
_COMPLEX = re.compile(r"\d ?[+-] ?[\d.]+(?:e[+-]?\d+)?(?:[ij]|im|\*I)\b")


def require_lines(text: str) -> None:
    if text.count("\n") > MAX_LINES:
        raise LimitError(f"the file has more than {MAX_LINES:,} lines. {TOO_MANY}")


def parse_table(
    text: str, decimal: str | None = None, delimiter: str | None = None, first_line: int = 1
) -> Table:
    """The table in this text. `decimal` and `delimiter` are given only where they are known."""
    require_size(1, sum(map(text.count, ",;\t")))
    require_lines(text)
    lines = [line.strip(" ") for line in text.removesuffix("\n").split("\n")]
    del text
    comments = {}
    for index, line in enumerate(lines):
        if marker := _COMMENT.match(line):
            comments[index], lines[index] = line[marker.end() :].strip(), ""
        elif not (line.strip(",;- \t") or line == "-") or _RULE.fullmatch(line):
            lines[index] = ""
        else:
            lines[index] = _TRAILING_COMMENT.sub("", line).rstrip(" ")
    filled = [index for index, line in enumerate(lines) if line]
    sample = _numeric_lines([lines[i] for i in filled[:_SAMPLE] + filled[_SAMPLE:][-_SAMPLE:]])
    above = [lines[i] for i in filled[:_SAMPLE] if lines[i] not in sample]
    if delimiter is None:
        delimiter, decimal = _delimiter(sample, above, decimal)
    model = _split(sample[len(sample) // 2], delimiter)

    require_size(len(model))

    # Among rows that are labelled and numbered, as `y3 = …` is, `n = 3` is no row.
    is_numbered = delimiter == " " and not is_value(model[0]) and len(model) > 1
    is_numbered = is_numbered and any(_NUMBER.search(w) for w in model[:2] if not is_value(w))
    label = [_NUMBER.sub("", model[0])] * is_numbered

    def is_row(index: int) -> bool:
        fields = _split(lines[index], delimiter)
        if len(fields) > 1 and fields == ["", *map(str, range(len(fields) - 1))] != model:
            return False  # the header that pandas writes for unnamed columns
        if label and _NUMBER.sub("", fields[0]) != label[0]:
            return False
        pairs = zip(fields, model, strict=False)
        return all(map(is_value, fields)) or (
            len(fields) == len(model) and all(is_value(a) for a, b in pairs if is_numeral(b))
        )

    # The rows begin below the last line of text that precedes the first number.
    first = 0
    for k, index in enumerate(filled):
        if not is_row(index):
            first = k + 1
        elif not all(map(is_missing, _split(lines[index], delimiter))):
            break
    if first == len(filled):
        raise InputError(
            f"no row of numbers was found; the last line is {lines[filled[-1]][:40]!r}"
        )
    last = next(k for k in reversed(range(len(filled))) if is_row(filled[k]))
    if len(model) > 1 and lines[filled[first]] == str(last - first):
        first += 1  # a line that counts the rows
    rows, start, end = filled[first : last + 1], filled[first], filled[last]
    titles = [comments.get(i) or lines[i] for i in range(max(0, start - _SAMPLE), start)]
    skipped = filled[:first] + filled[last + 1 :]
    doubts = (
        f"line {index + first_line} holds numbers, but is no row like the others: "
        f"{lines[index][:60]!r}. If it is a title, put # before it."
        for index in skipped
        if _DATA.search(lines[index], 0, 2000)
    )
    return Table(
        _columns(lines, rows, delimiter, first_line),
        [_split(title, delimiter) for title in titles if title],
        lines=[index + first_line for index in rows],
        blanks=Blanks(start - (filled[first - 1] + 1 if first else 0), len(lines) - 1 - end),
        skipped=[index + first_line for index in skipped],
        comments={index + first_line: comment for index, comment in comments.items()},
        decimal=decimal,
        doubt=next(doubts, None),
    )


def has_rows(text: str) -> bool:
    """Whether a line near the start is mostly numbers."""
    lines = (_WORDS.findall(line) for line in text[:20_000].split("\n") if not _COMMENT.match(line))
    return any(2 * sum(map(is_numeral, words)) > len(words) for words in lines)


def _numeric_lines(lines: list[str]) -> list[str]:
    """The lines that are likeliest to be rows: mostly numbers or, failing that, with a number."""
    words = [[match[0] for match in _WORDS.finditer(line, 0, 2000)] for line in lines]
    counts = [(sum(map(is_numeral, line)), sum(map(is_value, line)), len(line)) for line in words]
    for share in (0.5, 0):
        pairs = zip(lines, counts, strict=True)
        chosen = [line for line, (some, good, total) in pairs if some and good > share * total]
        # One short line of numbers among many labelled ones is a title.
        is_title = share and 4 * count_digits("".join(chosen)) < count_digits("".join(lines))
        if chosen and not (is_title and 2 * len(chosen) < sum(some == 1 for some, _, _ in counts)):
            return chosen
    if chosen := [line for line in lines if all(map(is_value, _WORDS.findall(line[:2000])))]:
        return chosen
    if found := next((line for line in lines if _COMPLEX.search(line, 0, 2000)), None):
        raise InputError(f"{found[:60]!r} is complex, not a real number: save the real parts")
    raise InputError("no numbers were found" + (f" in {lines[0][:40]!r}" if lines else ""))


def _delimiter(sample: list[str], above: list[str], decimal: str | None) -> tuple[str, str | None]:
    """The delimiter (" " for any white space), and the decimal mark if it follows from that."""
    bare = [re.sub(r'"[^"]*"', '""', line[:2000]) for line in sample]
    for delimiter in ";\t|":
        if 2 * sum(delimiter in line for line in bare) > len(bare) - 1:
            only_commas = delimiter == ";" and not any("." in line for line in sample)
            return delimiter, decimal or ("," if only_commas else None)
    words = [word for line in bare for word in line.split()[:50]]
    with_commas = [word for word in words if "," in word]
    if not with_commas or decimal == ",":
        return " ", decimal
    if (
        decimal
        or any("." in word for word in words)
        or not all(map(_WITH_COMMA.fullmatch, with_commas))
    ):
        return ",", decimal
    # Every comma stands between two whole numbers: "1,25" is one value, or two.
    if len(words) > len(bare):
        return " ", ","
    if above and above[-1].count(",") == 1 and " " not in above[-1].replace(", ", ","):
        return ",", None
    wholes = [word.split(",")[0] for word in words]
    if any(wholes == [str(i + start) for i in range(len(wholes))] for start in (0, 1)):
        raise InputError(
            f"{with_commas[0]!r} may be one number with a decimal comma, or two columns. "
            "Say which with --decimal comma or --decimal point."
        )
    return " ", ","


def _split(line: str, delimiter: str) -> list[str]:
    if delimiter == "|":
        line = line.removeprefix("|").removesuffix("|")
    if '"' in line:
        try:
            fields = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
            return [text.strip() for text in fields]
        except csv.Error:  # a field too long for the csv module is a fraction, with no delimiter
            line = line.replace('"', "")
    if delimiter == " ":
        return line.split(None, LONGEST)
    return [text.strip() for text in line.split(delimiter, LONGEST)]


def _columns(lines: list[str], rows: list[int], delimiter: str, first_line: int) -> list[list[str]]:
    """Short rows are filled with blanks."""
    require_size(len(rows))
    fields: list[str] = []
    width = 0
    for count, index in enumerate(rows):
        row = _split(lines[index], delimiter)
        if count == 1 and len(row) > width and all(map(is_value, row)):
            fields += [""] * (len(row) - width)  # the first cell is often the undefined one
            width = len(row)
        width = width or len(row)
        if not all(map(is_missing, row[width:])):
            raise InputError(
                f"line {index + first_line} has {counted(len(row), 'field')} where the lines above "
                f"have {width}: {lines[index][:40]!r}"
            )
        fields += row[:width] + [""] * (width - len(row))
        require_size(width, count + 1)
    return [fields[k::width] for k in range(width)]
