"""The paper's two figures and the convergence plot, in black and white for print."""

import io
import math
from pathlib import Path
from typing import TYPE_CHECKING

from flint import arb, fmpq

from walshexact.analysis.errors import ErrorTable
from walshexact.analysis.truth import TrueSolution
from walshexact.arithmetic.balls import Number
from walshexact.arithmetic.enclosure import inner
from walshexact.arithmetic.precision import certify, decide
from walshexact.exceptions import InputError, LimitError
from walshexact.output.latex_names import latex_name
from walshexact.output.whole_files import require_writable, write_file
from walshexact.problem.axis import Axis
from walshexact.problem.problem import Problem
from walshexact.solvers.solution import Solution

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

# Without a date, the same figure gives the same file.
_METADATA = {"pdf": {"CreationDate": None}, "svg": {"Date": None}, "png": {}}
_MOST_STEPS = 4096
_CURVE_POINTS, _REFERENCE_POINTS = 512, 2048
_PANELS_IN_A_COLUMN = 6
_MARKERS = "os^vD<>p"


def require_figure_path(path: Path) -> None:
    if path.suffix.lower()[1:] not in _METADATA:
        raise InputError(f"cannot draw {str(path)!r}: the name must end in .pdf, .svg or .png")
    require_writable(path)


def figure_bytes(figure: "Figure", kind: str) -> bytes:
    """The figure as pdf, svg or png."""
    import matplotlib

    page = io.BytesIO()
    with matplotlib.rc_context({"pdf.fonttype": 42, "svg.hashsalt": "walshexact"}):
        figure.savefig(page, format=kind, dpi=300, metadata=_METADATA[kind])
    return page.getvalue()


def save_figure(figure: "Figure", path: Path) -> None:
    write_file(path, figure_bytes(figure, path.suffix.lower()[1:]))


def solution_figure(solution: Solution) -> "Figure":
    """ȳₙ as steps beside the true solution, as in Figures 1 and 2. Each unknown has a panel."""
    problem, size, count = solution.problem, solution.cells, len(solution.unknowns)
    figure, panels = _panels(problem)
    cells = range(0, size, max(size // _MOST_STEPS, 1))
    cuts = [fmpq(i, size) for i in (*cells, size)]
    defined = [k for k, i in enumerate(cells) if solution.raw[i * count] is not None] or [0]
    lo, hi = cuts[defined[0]], cuts[defined[-1] + 1]
    try:
        truth = TrueSolution(problem)
    except LimitError:
        pass  # Too many given cell values to count as a function: there is only ȳₙ to draw.
    else:
        _draw_truth(truth, panels, _spaced(lo, hi, _CURVE_POINTS), "0.55")
    edges, level = (
        _positions(problem, cuts),
        "" if solution.n is None or problem.is_system else solution.n,
    )
    for unknown, (axes, name) in enumerate(zip(panels, problem.unknowns, strict=True)):
        heights = [_coordinate(solution.raw[i * count + unknown]) for i in cells]
        label = rf"$\overline{{{latex_name(name)}}}_{{{level}}}$"
        if size <= 128:
            axes.hlines(heights, edges[:-1], edges[1:], color="black", lw=1.6, label=label)
        else:
            axes.stairs(heights, edges, baseline=None, color="black", lw=1, label=label)
    _finish(problem, panels, lo, hi)
    return figure


def reference_figure(problem: Problem) -> "Figure":
    """The true solution on the whole interval."""
    figure, panels = _panels(problem)
    defined = _draw_truth(
        TrueSolution(problem), panels, _spaced(fmpq(0), fmpq(1), _REFERENCE_POINTS), "black"
    )
    _finish(problem, panels, min(defined, default=fmpq(0)), max(defined, default=fmpq(0)))
    return figure


def _spaced(lo: fmpq, hi: fmpq, steps: int) -> list[fmpq]:
    return [lo + (hi - lo) * fmpq(k, steps) for k in range(steps + 1)]


def _draw_truth(
    truth: TrueSolution, panels: list["Axes"], places: list[fmpq], color: str
) -> list[fmpq]:
    """Draw y through these points of [0, 1], and return those at which it has a value."""
    problem = truth.problem
    spare = truth.spare_bits(64)
    ys, count = certify(lambda: truth.values(places), 6, extra_bits=spare, zero_bits=0), len(panels)
    for i, (axes, name) in enumerate(zip(panels, problem.unknowns, strict=True)):
        curve = _positions(problem, places), list(map(_coordinate, ys[i::count]))
        axes.plot(*curve, color=color, lw=1, label=f"${latex_name(name)}$")
    return [s for s, y in zip(places, ys[::count], strict=True) if y is not None]


def _finish(problem: Problem, panels: list["Axes"], lo: fmpq, hi: fmpq) -> None:
    """Mark the initial values, shade what lies outside [lo, hi], and name the axes."""
    start, left, right, end = _positions(problem, [fmpq(0), lo, hi, fmpq(1)])
    gaps = [(a, b) for a, b in ((start, left), (right, end)) if a < b]
    for axes, eta in zip(panels, problem.unit.eta, strict=True):
        place, label = (float(problem.xi), float(eta)), r"$(\xi, \eta)$"
        axes.plot(*place, "o", color="black", mfc="white", ms=5, label=label, clip_on=False)
        for index, (a, b) in enumerate(gaps):
            axes.axvspan(a, b, color="0.9", lw=0, label=None if index else "undefined")
        axes.set(xlim=(start, end), xlabel=f"${latex_name(problem.unit.interval.variable)}$")
        if len(panels) > 1:
            axes.legend(frameon=False, loc="center left", bbox_to_anchor=(1, 0.5))
        else:
            axes.legend(frameon=False)
    for axes in panels[: -_columns(len(panels))]:
        axes.set_xlabel("")


def _panels(problem: Problem) -> tuple["Figure", list["Axes"]]:
    count = len(problem.unknowns)
    return _page(count, _columns(count))


def _columns(panels: int) -> int:
    return -(-panels // _PANELS_IN_A_COLUMN)


def _positions(problem: Problem, places: list[fmpq]) -> list[float]:
    """Points of [0, 1] in the user's variable."""
    start, end = (_coordinate(decide(end.value)) for end in problem.interval)
    if end - start <= 1e-12 * max(abs(start), abs(end)):
        raise LimitError("the interval is too short for the floats of a figure: leave out --plot")
    return [start + (end - start) * float(s) for s in places]


def convergence_figure(table: ErrorTable) -> "Figure":
    """The supremum of the error against the level: each part, or with many parts the largest."""
    from matplotlib.ticker import MaxNLocator

    figure, (axes,) = _page()
    levels = [row.n for row in table.rows]
    errors = [
        [_coordinate(inner(error), positive=True) for error in row.errors] for row in table.rows
    ]
    if table.parts <= len(_MARKERS):
        labels = map(Axis(table.parts, table.problem.unit.interval).cell, range(table.parts))
        curves = list(zip(labels, zip(*errors, strict=True), strict=True))
    else:
        worst = tuple(max((e for e in row if e > 0), default=math.nan) for row in errors)
        curves = [("largest", worst)]
    drawn = [(label, curve) for label, curve in curves if any(e > 0 for e in curve)]
    for (label, curve), marker in zip(drawn, _MARKERS, strict=False):
        axes.plot(
            levels, curve, marker=marker, color="black", mfc="white", ms=4, lw=0.7, label=label
        )
    if drawn:
        top, level = max(
            (e, n) for _, curve in drawn for e, n in zip(curve, levels, strict=True) if e > 0
        )
        guide = [2 * top * 2.0 ** (level - n) for n in levels]
        axes.plot(levels, guide, "--", color="0.55", lw=1, label="order 1")
        axes.set_yscale("log")
        figure.legend(loc="outside right center", frameon=False, fontsize="small")
    else:
        axes.text(0.5, 0.5, "no error is positive", ha="center", transform=axes.transAxes)
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    y = "y" if table.problem.is_system else latex_name(table.problem.unknowns[0])
    error = rf"\overline{{{y}}}_n - {y}"
    size = rf"\Vert {error}\Vert_\infty" if table.problem.is_system else f"|{error}|"
    axes.set(xlabel="$n$", ylabel=rf"$\sup\,{size}$")
    return figure


def _page(count: int = 1, columns: int = 1) -> tuple["Figure", list["Axes"]]:
    from matplotlib.figure import Figure

    rows = -(-count // columns)
    figure = Figure(figsize=(5.2 * columns, max(3.4, 1.7 * rows)), layout="constrained")
    panels = [figure.add_subplot(rows, columns, i + 1) for i in range(count)]
    for axes in panels:
        axes.spines[["top", "right"]].set_visible(False)
    return figure, panels


def _coordinate(value: Number | None, *, positive: bool = False) -> float:
    if value is None or (positive and not value > 0):
        return math.nan
    result = float(arb(value).mid())
    if abs(result) > 1e300:
        raise LimitError("a value is past the limit of 1e300 for a figure: leave out --plot")
    return result
