"""Formulas and figures as images inside the page, so that it needs no script, font or network."""

import base64
import io
import re
from html import escape
from typing import TYPE_CHECKING

from walshexact.claims.proving.latex import is_tall
from walshexact.claims.reporting.formula_breaks import is_balanced, parts
from walshexact.output.plots import figure_bytes

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# In points: what a claim has on a phone.
_WIDEST_PART = 230


def formula_image(latex: str) -> str:
    """LaTeX, set by matplotlib in parts between which a line can break. Its source is its text."""
    images = _in_parts(legible(latex))
    return f'<div class="formula" role="img" aria-label="{escape(latex)}">{images}</div>'


def legible(latex: str) -> str:
    r"""The same formula, without what matplotlib sets too small.

    That is a tall exponent, and brackets that fit themselves to something low.

    >>> print(legible(r"y{\left(x \right)} e^{\int p}"))
    y(x ) \, \exp\left(\int p\right)
    """
    while power := re.search(r"(?<![A-Za-z])e\^\{(?=-? ?\\(int|frac))", latex):
        exponent, after = _closed(latex[power.end() :], "}")
        latex = rf"{latex[: power.start()]}\, \exp\left({exponent}\right){after}"
    before, bracket, rest = latex.partition(r"\left(")
    if not bracket:
        return latex
    inside, after = _closed(rest, r"\right)")
    if before.endswith("{") and after.startswith("}") and before[-2:-1].isalpha():
        # sympy's braces round an argument.
        before, after = before[:-1], after[1:]
    inside = legible(inside)
    return (
        before + (rf"\left({inside}\right)" if is_tall(inside) else f"({inside})") + legible(after)
    )


def _closed(rest: str, closing: str) -> tuple[str, str]:
    """What stands in a bracket that has just been opened, and what follows it."""
    end = next(m for m in re.finditer(re.escape(closing), rest) if is_balanced(rest[: m.start()]))
    return rest[: end.start()], rest[end.end() :]


def _in_parts(latex: str) -> str:
    svg, width, depth = _set(latex)
    if width > _WIDEST_PART and len(pieces := parts(latex)) > 1:
        return f"<span>{''.join(map(_in_parts, pieces))}</span>"
    return f'<img alt="" style="vertical-align: {-depth:g}pt" src="{_source(svg)}">'


def _set(latex: str) -> tuple[bytes, float, float]:
    """An SVG image, its width, and its depth below the baseline, in points."""
    import matplotlib
    from matplotlib.font_manager import FontProperties
    from matplotlib.mathtext import math_to_image

    page = io.BytesIO()
    source = latex.replace(r"\frac", r"\dfrac").replace(r"\limits", "")
    # matplotlib spaces a star as it does a product, and sets it too small in an index.
    source = source.replace("^*", r"^{\!\star\!}")
    with matplotlib.rc_context(matplotlib.rcParamsDefault):
        matplotlib.rcParams.update({"svg.hashsalt": "walshexact", "savefig.transparent": True})
        font = FontProperties(size=13, math_fontfamily="cm")
        depth = math_to_image(rf"$\, {source}\, $", page, prop=font, format="svg")
    svg = page.getvalue()
    return svg, float(re.findall(rb'width="([0-9.]+)pt"', svg)[0]), depth


def figure_image(figure: "Figure", description: str) -> str:
    """A matplotlib figure."""
    source = _source(figure_bytes(figure, "svg"))
    return f'<img class="figure" alt="{escape(description)}" src="{source}">'


def _source(svg: bytes) -> str:
    # The metadata holds the date, which would make two equal runs differ.
    svg = re.sub(rb"\s+", b" ", re.sub(rb"<metadata>.*?</metadata>", b"", svg, flags=re.DOTALL))
    return f"data:image/svg+xml;base64,{base64.b64encode(svg).decode()}"
