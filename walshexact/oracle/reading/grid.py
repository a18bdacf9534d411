"""Compare a file's x column with the cells, and find the row of each cell."""

import re
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from walshexact.oracle.judging.cell_arrays import Floats

Rows: TypeAlias = NDArray[np.intp]

_AXIS_NAME = re.compile(
    r"(?:(?:x|t|time|grid|nodes?|edges?|mid_?points?|cent(?:er|re)s?|left|right)"
    r"(?:s|_?(?:[ikn]|mids?|left|right|grid|vals|values|edges?|cent(?:er|re)s?|c|m))?)"
    r"(?: ?[\[(].*[\])])?",
    re.IGNORECASE,
)


class Points(NamedTuple):
    """Places on an axis, each off by at most `blur` from printing."""

    at: Floats
    blur: float

    @property
    def is_even(self) -> bool:
        """Whether there are three or more, evenly spaced and not all the same."""
        at = self.at
        if len(at) < 3 or not np.isfinite(at).all():
            return False
        with np.errstate(all="ignore"):
            span = abs(at[-1] - at[0])
            slack = min(2 * self.blur, span / 100) + 1e-6 * span
            return bool(span > 0 and _near(at, np.linspace(at[0], at[-1], len(at)), slack))

    def numbering(self) -> Rows | None:
        """If these number the rows from 0 or from 1, in any order: the rows in that order."""
        rows = np.argsort(self.at, kind="stable")
        is_index = any(_near(self.at[rows], np.arange(len(rows)) + first, 0) for first in (0, 1))
        return rows if is_index else None


class Arrangement(NamedTuple):
    """The row of each cell, and the rows that must repeat their values."""

    rows: Rows
    note: str = ""
    twins: tuple[Rows, Rows] | None = None


@dataclass(frozen=True)
class Layout:
    """What the problem and the options say that the file must hold."""

    start: float = 0.0
    end: float = 1.0
    unknowns: tuple[str, ...] = ("y",)
    variable: str = "x"
    cells: int | None = None
    has_cells: bool = True  # False for coefficients, which no x column describes

    @property
    def interval(self) -> str:
        return f"[{self.start:.10g}, {self.end:.10g}]"

    def fits(self, count: int) -> bool:
        """Whether there can be so many cells."""
        return count == self.cells if self.cells else count > 0 and count & (count - 1) == 0

    def names_axis(self, name: str) -> bool:
        is_usual = bool(_AXIS_NAME.fullmatch(name)) and name.lower() != "xi"
        return name not in self.unknowns and (name == self.variable or is_usual)

    def is_grid(self, points: Points) -> bool:
        """Whether these are the cells' left ends, midpoints, right ends or edges, in any form."""
        return self.one_each(points) is not None or any(self.repeating(points))

    def one_each(self, points: Points, *, roughly: bool = False) -> Arrangement | None:
        """A row for each cell, at its left end, midpoint or right end."""
        size = len(points.at)
        places, slack = self._on_unit(points, roughly)
        for rows, note in _orders(places):
            if any(_near(places[rows], (np.arange(size) + s) / size, slack) for s in (0, 0.5, 1)):
                return Arrangement(rows, note)
        return None

    def inside(self, points: Points) -> Arrangement | None:
        """A row for each cell, anywhere in it."""
        size = len(points.at)
        places, slack = self._on_unit(points, True)
        for rows, note in _orders(places):
            if _near(places[rows], (np.arange(size) + 0.5) / size, slack + 0.5 / size):
                return Arrangement(rows, note)
        return None

    def edges(self, points: Points) -> Arrangement | None:
        """The N + 1 edges. The rows are those of the N values that lie between them."""
        size = len(points.at) - 1
        places, slack = self._on_unit(points, False)
        for rows, note in _orders(places)[:2] if self.fits(size) else ():
            if _near(places[rows], np.arange(size + 1) / size, slack):
                return Arrangement(np.minimum(rows[:-1], rows[1:]), note)
        return None

    def repeating(self, points: Points) -> list[Arrangement]:
        """The ways in which data for a plot of steps repeat a value, as far as x agrees."""
        count, found = len(points.at), []
        places, slack = self._on_unit(points, False)
        for rows, note in _orders(places)[:2]:
            edges = (np.arange(count) + 1) // 2 / max(count // 2, 1)
            if count % 2 == 0 and self.fits(count // 2) and _near(places[rows], edges, slack):
                words = f"Each value stands at both edges of its cell, and is judged once. {note}"
                found.append(Arrangement(rows[::2], words.strip(), (rows[::2], rows[1::2])))
            edges = np.arange(count) / max(count - 1, 1)
            if count > 2 and self.fits(count - 1) and _near(places[rows], edges, slack):
                for end, kept, twins in (
                    ("last", rows[:-1], (rows[-2:-1], rows[-1:])),
                    ("first", rows[1:], (rows[1:2], rows[:1])),
                ):
                    words = f"The {end} row only closes the plot of steps, and is left out. {note}"
                    found.append(Arrangement(kept, words.strip(), twins))
        return found

    def _on_unit(self, points: Points, roughly: bool) -> tuple[Floats, float]:
        """The points moved to [0, 1], and how far printing and single precision can move them."""
        with np.errstate(all="ignore"):
            length = np.float64(self.end) - self.start
            single = 2e-7 * max(abs(self.start), abs(self.end), length)
            slack = min((points.blur + single) / length, 0.0501 if roughly else 0.01)
            return (points.at - self.start) / length, slack + roughly * 1e-3 / len(points.at)


def _orders(places: Floats) -> list[tuple[Rows, str]]:
    rows = np.arange(len(places))
    return [
        (rows, ""),
        (rows[::-1], "The rows run from right to left, and are judged in reverse."),
        (np.argsort(places, kind="stable"), "The rows are out of order, and are sorted by it."),
    ]


def _near(values: Floats, wanted: Floats | Rows, slack: float) -> bool:
    return bool((np.abs(values - wanted) <= slack).all())
