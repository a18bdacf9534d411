"""How wide math-mode LaTeX is in a 10 pt article, and how to cut it into narrower lines."""

import re
from collections.abc import Iterator

_TOKEN = re.compile(r"\\[A-Za-z]+|\\.|[0-9]+|.")
_WORDS = re.compile(r"\\mbox\{(.*)\}")
_SCRIPT = 0.8
# Points in Computer Modern, with the space round a sign. Other letters have about 5.4.
_WIDTHS = {
    **dict.fromkeys(["$", r"\mathit", r"\mathrm", r"\overline", r"\left", r"\right"], 0.0),
    **dict.fromkeys("ijl.[]'", 2.8),
    **dict.fromkeys("frst()", 3.9),
    **dict.fromkeys("cez,", 4.5),
    **dict.fromkeys([*"ABCDEFGHKLNOPQRSTUVXYZw", r"\cdot"], 7.5),
    **dict.fromkeys("mMW", 9.5),
    **dict.fromkeys(["+", r"\pm", r"\approx", r"\le"], 12.3),
}


def width(latex: str, *, is_text: bool = False) -> float:
    r"""An estimate in points.

    >>> width("0.25"), width(r"\frac{1}{1000}")
    (17.8, 18.4)
    """
    total, parts = 0.0, _parts(latex)
    for part in parts:
        if part[0] in "0123456789":
            total += 5 * len(part)
        elif part[0] == "{":
            total += width(part[1:-1], is_text=is_text)
        elif part == r"\frac":
            total += _SCRIPT * max(width(next(parts)), width(next(parts))) + 2.4
        elif part == r"\mbox":
            total += width(next(parts), is_text=True)
        elif part in "^_":
            total += _SCRIPT * width(next(parts)) + 0.5
        elif part == " ":
            total += 3.4 * is_text
        elif part == "-":
            total += 3.4 if is_text else 12.3 if total else 7.8
        else:
            total += _WIDTHS.get(part, 5.4)
    return total


def are_words(latex: str) -> bool:
    return latex.startswith(r"\mbox{") and len(list(_parts(latex))) == 2


def wrapped(latex: str, most: float) -> list[str]:
    r"""Lines of at most this width, where it can be done. Each is LaTeX by itself.

    >>> wrapped(r"3.14159265358979 \pm 1 \cdot 10^{-8}", 55)
    ['3.141592653', '58979', '\\pm 1 \\cdot 10^{-8}']
    """
    if width(latex) <= most:
        return [latex]
    is_text = are_words(latex)
    # An inequality such as 5 ≤ n ≤ 10 stays whole.
    gap = r"(?<=[^$] )(?!\$)|(?<=\w-)(?=\w)"
    pieces = re.split(gap, _WORDS.sub(r"\1", latex)) if is_text else _pieces(latex, most)
    lines, used = [""], 0.0
    for piece in pieces:
        size = width(piece, is_text=is_text) + 4.5 * piece.startswith("-")
        if lines[-1] and used + size > most:
            lines.append("")
            used = 0
        lines[-1] += piece
        used += size
    return [rf"\mbox{{{line.strip()}}}" if is_text else line.strip() for line in lines]


def _pieces(latex: str, most: float) -> Iterator[str]:
    """The terms of a sum. One that is too wide comes sign by sign and digit by digit."""
    terms: list[list[str]] = [[]]
    for atom in _atoms(re.sub(r"\\(left|right)\b", "", latex)):
        if atom in ("+", "-", r"\pm"):
            terms.append([])
        terms[-1].append(atom)
    for atoms in terms:
        if width(term := "".join(atoms)) <= most:
            yield term
            continue
        for atom in atoms:
            if atom.startswith(r"\frac") and width(atom) > most:
                sides = (part[1:-1] for part in list(_parts(atom))[1:])
                yield from _pieces("/".join(s if s.isdigit() else f"({s})" for s in sides), most)
            else:
                yield from atom if atom.isdigit() else [atom]


def _atoms(latex: str) -> list[str]:
    """The parts, each with its arguments and indices."""
    atoms: list[str] = []
    for part in _parts(latex):
        if atoms and (part[0] in "{^_'" or atoms[-1][-1] in "^_"):
            atoms[-1] += part
        else:
            atoms.append(part)
    return atoms


def _parts(latex: str) -> Iterator[str]:
    """Commands, runs of digits, single signs, and whole groups in braces."""
    depth = start = 0
    for token in _TOKEN.finditer(latex):
        depth += (token[0] == "{") - (token[0] == "}")
        if not depth:
            yield latex[start : token.end()]
            start = token.end()
