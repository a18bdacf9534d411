"""Formulas and figures as images inside the page, so that it needs no script, font or network."""

import base64
import io
import re
from html import escape
from typing import TYPE_CHECKING

from walshexact.output.plots import figure_bytes

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def formula_image(latex: str) -> str:
    """LaTeX, set by matplotlib. Its source is the image's text."""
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
        math_to_image(f"$\\ {source}\\ $", page, prop=font, format="svg")
    return _image(page.getvalue(), latex, "formula")


def figure_image(figure: "Figure", description: str) -> str:
    """A matplotlib figure."""
    return _image(figure_bytes(figure, "svg"), description, "figure")


def _image(svg: bytes, description: str, style: str) -> str:
    # The metadata holds the date, which would make two equal runs differ.
    svg = re.sub(rb"\s+", b" ", re.sub(rb"<metadata>.*?</metadata>", b"", svg, flags=re.DOTALL))
    source = f"data:image/svg+xml;base64,{base64.b64encode(svg).decode()}"
    return f'<img class="{style}" alt="{escape(description)}" src="{source}">'
