"""Judge a file: read it, choose its values, and let what it says fill in the options."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace

import numpy as np

from walshexact.arithmetic.counts import counted
from walshexact.arithmetic.mesh import mesh_of
from walshexact.exceptions import InputError, SingularSystemError
from walshexact.limits import BALL_LEVEL
from walshexact.oracle.judging.judge import judge
from walshexact.oracle.judging.settings import Settings
from walshexact.oracle.judging.verdict import Report
from walshexact.oracle.reading.choice import Choice, choose
from walshexact.oracle.reading.contents import Blanks, Table
from walshexact.oracle.reading.files import describe, read_bytes, read_contents
from walshexact.oracle.reading.grid import Layout
from walshexact.oracle.reading.shapes import parted
from walshexact.problem.problem import Problem
from walshexact.solvers.methods import defined_cells


def judge_file(
    path: str,
    problem: Problem,
    settings: Settings,
    *,
    column: str | None = None,
    decimal: str | None = None,
) -> Report:
    """The verdict on the values in a file, within the running budget."""
    data = [read_bytes(path)]  # popped, so that the reader alone holds the bytes
    with _about(path):
        contents = read_contents(data.pop(), decimal)
    settings = replace(
        settings, basis=settings.basis or contents.basis, scheme=settings.scheme or contents.scheme
    )
    start, end = map(float, problem.interval)
    layout = Layout(
        start,
        end,
        problem.unknowns,
        problem.unit.interval.variable,
        settings.cells,
        has_cells=settings.basis in (None, "cells"),
    )

    def judged(tables: Sequence[Table]) -> Report:
        with _about(path):
            choice = _with_undefined_cells(choose(tables, column, layout), problem, layout)
            _require_length(choice, layout)
        report = _judge_choice(choice, path, problem, settings)
        return replace(report, notes=(*report.notes, *contents.notes))

    # A list may only look like two variables, so it is whole if ȳₙ or a mistake explains all of it.
    try:
        report = judged(contents.tables)
    except InputError:
        if not (parts := parted(contents.tables, layout)):
            raise
    else:
        is_explained = report.verdict == "holds" or report.diagnosis is not None
        if is_explained or not (parts := parted(contents.tables, layout)):
            return report
    report = judged(parts)
    note = "The file holds several variables one after another, or in turns. They are not joined."
    return replace(report, notes=(*report.notes, note))


@contextmanager
def _about(path: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise type(error)(f"{describe(path)}: {error}") from None


def _judge_choice(choice: Choice, path: str, problem: Problem, settings: Settings) -> Report:
    if settings.dtype is None and settings.digits is None:
        stated = [dtype for column in choice.columns if (dtype := column.dtype)]
        settings = replace(settings, dtype=min(stated, default=None))
    report = judge(choice.printed, problem, settings)
    if choice.doubt and report.verdict != "holds":
        raise InputError(f"{describe(path)}: {choice.doubt}")
    return replace(report, column=choice.place, notes=(*report.notes, *choice.notes))


def _with_undefined_cells(choice: Choice, problem: Problem, layout: Layout) -> Choice:
    """Blanks at the ends count as values exactly where the problem has undefined cells."""
    first = choice.columns[0]
    count, (before, after) = len(first), first.table.blanks
    if first.rows is not None or len(choice.columns) < len(layout.unknowns):
        return choice
    sizes = [layout.cells] if layout.cells else [2**n for n in range(BALL_LEVEL + 1)]
    for size in (size for size in sizes if count < size <= count + before + after):
        with suppress(SingularSystemError):
            defined = defined_cells(problem, mesh_of(size), "multistep").cells
            gaps = Blanks(defined.start, size - defined.stop)
            if len(defined) == count and gaps.before <= before and gaps.after <= after:
                return choice.taken(np.pad(np.arange(count), gaps, constant_values=-1))
            if len(defined) > count:
                break
    return choice


def _require_length(choice: Choice, layout: Layout) -> None:
    count = len(choice.columns[0])
    if len(choice.columns) < len(layout.unknowns):
        if choice.doubt and count % len(layout.unknowns):
            raise InputError(choice.doubt)
        return  # the judge divides one list among the unknowns
    if layout.fits(count):
        return
    if choice.doubt:
        raise InputError(choice.doubt)
    below = 2 ** (count.bit_length() - 1)
    hints, first = list(choice.notes), choice.printed.values.flat[0]
    if layout.fits(count - 1):
        if first in (0, count - 1, below.bit_length() - 1):
            hints.append(f"If the first, {first:g}, is a header or a count, put # before it.")
        hints.append("Give one value for each cell, not for each edge.")
    elif layout.fits(count + 1):
        hints.append("Write NaN for an undefined cell.")
    if layout.cells:
        cause = f"and --cells asks for {layout.cells:,}."
    else:
        cause = f"which is not a power of two: the nearest are {below:,} and {2 * below:,}."
        hints.append(f"For {count:,} cells, give --cells {count}.")
    raise InputError(
        " ".join([f"{choice.columns[0].subject} has {counted(count, 'value')}, {cause}", *hints])
    )
