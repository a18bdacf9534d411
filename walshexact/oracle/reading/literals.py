"""Lists in brackets, as Python, NumPy, R, MATLAB, Mathematica and Julia print them.

Nothing is evaluated: brackets nest, and a few names before a bracket say what it holds.
"""

import re
from dataclasses import dataclass, field, replace
from itertools import pairwise

from walshexact.arithmetic.counts import counted
from walshexact.exceptions import InputError
from walshexact.oracle.reading.contents import Table, require_size
from walshexact.oracle.reading.displays import SHORTENED
from walshexact.oracle.reading.numerals import count_digits, is_numeral, is_value
from walshexact.oracle.reading.trees import Tree, gathered, tables_of

_WORD = r"""(?:(?!->|=>|<-|<\||\|>)[^\s,;=:()\[\]{}"'#%]|(?<=\d):(?=-?\d)|(?<=\.)#)++"""
_TOKEN = re.compile(
    r"""(?P<numbers>(?:[-+]?\d[\d.]*+(?:[eE][-+]?\d++)?,\s*+){2,4096})"""  # only for speed
    rf"""|(?P<open>(?P<head>[A-Za-z][\w.]*+(?:\{{[\w{{}}, ]{{0,60}}\}}(?=[\[(]))?)?[\[({{]|<\|)"""
    r"""|(?P<close>[\])}]|\|>)|(?P<key>=>|->|<-|:=|[=:])|(?P<mark>[,;])"""
    rf"""|(?P<text>"[^"\n]*"|(?<![\])])'[^'\n]*')|[#%].*|(?P<word>{_WORD}'*)"""
)
_SUBSCRIPT = re.compile(r"(?<=\w)[\[(][\d.]+[\])](?= *[=:])")
_INNERMOST = re.compile(r"\([^()\[\]{}]*+\)|\[[^()\[\]{}]*+\]|\{[^()\[\]{}]*+\}")
_UNCLOSED = re.compile(r"^[^\n#%]{0,40}?[\[({]\s*[-+.\d][-+./\deE, ]*$", re.MULTILINE)
_BARE_NAME = re.compile(r"^ *([A-Za-z]\w*+'*) +(?=[\[({])", re.MULTILINE)
_CONTINUED = re.compile(r"(?<=[\d,;\[ ])\.\.\. *\n")
_ELLIPSIS = re.compile(r"\.{2,3}|[…⋮⋯]|<<\d+>>")
_R_RANGE = re.compile(r"(-?\d{1,9}):(-?\d{1,9})")
_R_INTEGER = re.compile(r"^(-?\d+)L$")
_LISTS = re.compile(
    r"|c|list|structure|(np\.|numpy\.)?(masked_)?array|tensor|\w*Matrix|\w*Array|matrix|vector"
    r"|List|(Ordered)?[Dd]ict(\{.*)?|Any|Real|(Big)?Float\d*|(Rational|Vector|Tuple|Union)\{.*"
    r"|dict_values|deque|data\.frame|\w*Form"
)
_ATTRIBUTES = {"dtype", "shape", "mask", "fill_value", "device", "requires_grad", "grad_fn"}
_SINGLE = re.compile(r"(?:\w+\.)?[Ff]loat(32|16)")
_DEEPEST = 50


@dataclass
class _Group:
    """An open bracket, with what has been read since."""

    opener: str
    head: str = ""
    items: list[Tree] = field(default_factory=list)
    keys: dict[int, str] = field(default_factory=dict)  # by the position of their item
    rows: list[int] = field(default_factory=list)  # where a semicolon ends a row
    commas: int = 0


def is_literal(text: str) -> bool:
    """Whether most digits stand in brackets, or a bracket opens the first list of numbers."""
    if not any(bracket in text for bracket in "([{"):
        return False
    outside = _SUBSCRIPT.sub("", text)
    total = count_digits(outside)
    for _ in range(8):
        outside = _INNERMOST.sub("", outside)
    is_unclosed = _UNCLOSED.search(outside, 0, 2000) and not re.search(r"[\])}]", outside)
    return 2 * count_digits(outside) < total or bool(is_unclosed)


def literal_tables(text: str) -> list[Table]:
    """The tables of every list in the text. A list is named by what stands before its `=`."""
    require_size(1, sum(map(text.count, ",;[({")))
    if re.search(r"\b(?:c|list|structure)\(", text):
        require_size(1, sum(abs(int(a) - int(b)) for a, b in _R_RANGE.findall(text)))
    if re.search(r"= *\[", text[:2000]):
        text = _CONTINUED.sub(" ", text)  # MATLAB's continued lines
    top = _parse(_BARE_NAME.sub(r"\1 = ", text))
    parts = [
        (top.keys.get(k, ""), item)
        for k, item in enumerate(top.items)
        if not isinstance(item, str) and _has_numbers(item)
    ]
    return gathered(parts)


def _has_numbers(tree: Tree) -> bool:
    """A bracket in a title, such as [m] or (n = 3), is no list of values."""
    if isinstance(tree, dict):
        return any(isinstance(item, list | dict | Table) for item in tree.values()) or (
            len(tree) > 1 and _has_numbers(list(tree.values()))
        )
    if isinstance(tree, list):
        good = [is_value(t) if isinstance(t, str) else _has_numbers(t) for t in tree[:100]]
        return 2 * sum(good) > len(good)
    return isinstance(tree, Table)


def _parse(text: str) -> _Group:
    stack = [_Group("")]
    for count, token in enumerate(_TOKEN.finditer(text)):
        group, kind, word = stack[-1], token.lastgroup, token[0]
        if count % 4096 == 0:
            require_size(1, count // 3)
        if kind == "numbers":
            group.items += word.replace(",", " ").split()
            group.commas += word.count(",")
        elif kind == "word":
            _add_word(word, group)
        elif kind == "text":
            group.items.append(word[1:-1])
        elif kind == "mark":
            group.commas += word == ","
            group.rows += [len(group.items)] * (word == ";")
        elif kind == "key" and group.items and isinstance(group.items[-1], str):
            name = str(group.items.pop()).strip("`")
            group.keys[len(group.items)] = name
        elif kind == "open":
            stack.append(_Group(word[-1], token["head"] or ""))
            if len(stack) > _DEEPEST:
                raise InputError("the lists are nested too deeply to be values")
        elif kind == "close" and len(stack) > 1:
            stack.pop()
            stack[-1].items.append(_closed(group))
    if len(stack) > 1:
        raise InputError(f"a {stack[-1].opener} is never closed: the list is cut short")
    return stack[0]


def _add_word(word: str, group: _Group) -> None:
    if group.opener and _ELLIPSIS.fullmatch(word):
        raise InputError(SHORTENED)
    is_r = group.head in ("c", "list", "structure")
    if is_r and (ends := _R_RANGE.fullmatch(word)):
        first, last = int(ends[1]), int(ends[2])
        numbers: list[Tree] = [str(k) for k in range(min(first, last), max(first, last) + 1)]
        numbers = numbers if first <= last else numbers[::-1]
        group.items += numbers if group.head == "c" else [numbers]
    else:
        group.items.append(_R_INTEGER.sub(r"\1", word) if is_r else word)


def _closed(group: _Group) -> Tree:
    """What a bracket stands for."""
    head, items = group.head, group.items
    named = {key: items[k] for k, key in group.keys.items() if k < len(items)}
    plain = [item for k, item in enumerate(items) if k not in group.keys] if named else items
    if len(named) < sum(k < len(items) for k in group.keys) and head != "c":
        raise InputError("a key occurs twice in one list")
    if not _LISTS.fullmatch(head) and not any(isinstance(i, list | dict | Table) for i in items):
        return f"{head}{group.opener}…"  # such as Sqrt[2], which is no numeral
    is_spaced = len(items) > group.commas + 1 > 1 and not (group.rows or named)
    if group.opener == "{" and is_spaced:
        raise InputError(
            "a list in braces holds a formula, or exponents on a line of their own. "
            "Print N[values, 17] in InputForm."
        )
    if head == "structure" and plain:
        return _r_structure(plain[0], named)
    if head == "c" and not (named and all(map(is_numeral, named))):
        return items
    if head == "masked_array":
        plain = [named.get("data")]
    single = _SINGLE.fullmatch(str(named.get("dtype", head))[:20])
    named = {key: item for key, item in named.items() if key not in _ATTRIBUTES}
    if named and head != "masked_array":
        return named | ({"": plain} if plain else {})
    if head == "array" and plain[:1] in (["d"], ["f"]):
        plain = plain[1:]
    tree = plain[0] if head and group.opener == "(" and len(plain) == 1 else _rows(group, plain)
    if single and len(found := tables_of(tree)) == 1:
        return replace(found[0], dtype=f"float{single[1]}")
    return tree


def _rows(group: _Group, items: list[Tree]) -> Tree:
    """In MATLAB and Julia, semicolons end the rows of a matrix."""
    ends = sorted({0, *group.rows, len(items)})
    return [items[start:end] for start, end in pairwise(ends)] if len(ends) > 2 else items


def _r_structure(data: Tree, attributes: dict[str, Tree]) -> Tree:
    """R writes a matrix column by column, with its shape and headings as attributes."""
    shape = attributes.get("dim", attributes.get(".Dim"))
    if not isinstance(shape, list) or not isinstance(data, list) or len(shape) == 1:
        return data
    sizes = [int(size) for size in map(str, shape) if re.fullmatch("[0-9]{1,9}", size)]
    if len(shape) != 2 or len(sizes) != 2 or not 0 < sizes[0] * sizes[1] == len(data):
        values = counted(len(data), "value")
        raise InputError(f"R's array of {values} is no matrix of the stated shape")
    texts = list(map(str, data))
    columns = [texts[start : start + sizes[0]] for start in range(0, len(texts), sizes[0])]
    names = attributes.get("dimnames", attributes.get(".Dimnames"))
    header = names[-1] if isinstance(names, list) and names else None
    if isinstance(header, list):
        return Table(columns, [list(map(str, header))])
    return Table(columns, is_array=True)
