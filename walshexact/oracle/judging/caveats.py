"""What a verdict could not see."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from walshexact.arithmetic.counts import counted
from walshexact.oracle.judging.cell_arrays import Floats, largest, times
from walshexact.oracle.judging.claimed_precision import FLOAT64, Precision
from walshexact.oracle.judging.comparison import Comparison
from walshexact.oracle.judging.expected import Truth
from walshexact.oracle.judging.tolerance import Target

# A first-order mistake can hide if its effect is less than the first of these multiples of the
# tolerance, and shows plainly from the second on.
HIDDEN, PLAIN = 4, 100
# Correct solvers seldom use more than this share of an allowance.
USUAL_STRAIN = 1 / 4


def on_the_problem(truth: Truth) -> Iterator[str]:
    if truth.problem.is_estimate:
        yield "p or q is a Python callable, so the expected values are estimates."
    defined = truth.target.defined
    if count := int((~defined).sum()):
        those = "that one is" if count == 1 else "those are"
        cells = counted(len(defined), "cell")
        yield f"ȳₙ is undefined on {count:,} of {cells}: {those} not judged."


def on_underflow(truth: Truth, precision: Precision) -> Iterator[str]:
    """Floats may lose a tail to underflow, but not the whole solution; other numbers neither."""
    target, least = truth.target, precision.tiny / FLOAT64.unit
    if precision.is_beyond_doubles or target.size < least:
        small = np.flatnonzero(np.abs(target.y) < least).tolist()
        if count := sum(bool(truth.numbers[index] != 0) for index in small):
            yield (
                f"{counted(count, 'value of ȳₙ is', 'values of ȳₙ are')} too small for the derived "
                f"tolerance, which ends at {least:.0e}. To judge each against its own size, "
                "set rtol."
            )


def on_a_pass(result: Comparison, target: Target, precision: Precision) -> Iterator[str]:
    """The limits of the derived tolerance, for values that are within it."""
    deviation = result.deviation
    precision = precision.magnified(deviation.shift)
    errors = np.abs(deviation.cell_error) - deviation.cell_blur
    share = largest(np.maximum(errors, 0) / target.scale)
    if deviation.basis != "cells":
        share = largest(np.maximum(np.abs(deviation.error) - deviation.blur, 0)) / (
            target.size or 1
        )
    is_unusual = result.strain > USUAL_STRAIN and is_noticeable(result, target, precision)
    if share > precision.notable or is_unusual:
        size = deviation.actual(share).str(1, radius=False)
        yield (
            f"The error is {size} of the solution's size. Some correct solvers lose that much "
            "here, so a mistake this small goes unseen: test a milder problem or a lower level too."
        )
    if deviation.basis == "cells" and (count := _unjudged_tail(errors, target, precision)):
        yield (
            f"In {count:,} of the cells ȳₙ is too small for the tolerance, and the given value has "
            "few digits right, or none. To judge each cell against its own size, set rtol."
        )
    if not deviation.shift:
        yield from _hidden_first_order(result, target, precision)


def is_noticeable(result: Comparison, target: Target, precision: Precision) -> bool:
    """Whether an error within the tolerance is large enough to be a mistake that matters."""
    deviation = result.deviation
    precision = precision.magnified(deviation.shift)
    # Beyond doubles the mistake to fear is a double's rounding, and otherwise one of the method.
    matters = precision.share(FLOAT64.bits + 5) if precision.is_beyond_doubles else FLOAT64.notable
    least = max(matters, 16 * precision.unit) * target.size
    return bool((np.abs(deviation.cell_error) - deviation.cell_blur > least).any())


def _unjudged_tail(errors: Floats, target: Target, precision: Precision) -> int:
    """The cells that are wrong for the size that an unknown has from there on.

    What drives an unknown counts as its size too, so that a zero is not taken for a tail.
    """
    equation, y = target.equation, np.nan_to_num(np.abs(target.y))
    p = np.abs(equation.p)
    own = np.einsum("...ii->...i", p)
    driven = (np.abs(equation.q) + times(p - own[..., None] * np.eye(y.shape[1]), y)) / (1 + own)
    sizes = np.fmax(y, driven)
    for side in equation.sides:
        sizes[side.cells] = np.maximum.accumulate(sizes[side.cells][::-1])[::-1]
    judged = sizes > precision.tiny / precision.resolution
    return int(((errors > precision.resolution * sizes) & judged).any(axis=1).sum())


def _hidden_first_order(result: Comparison, target: Target, precision: Precision) -> Iterator[str]:
    assert result.unseen is not None
    if _first_order(target, result.unseen + result.deviation.cell_blur) >= HIDDEN:
        return
    blur, levels = largest(result.deviation.cell_blur), {}
    for level in range(min((len(target.y) - 1).bit_length() - 1, 12), 1, -1):
        coarse = _coarsened(target, 2**level)
        if coarse.defined[coarse.equation.home]:
            levels[level] = _first_order(coarse, coarse.tolerance(precision) + blur)
            if levels[level] >= PLAIN:
                break
    best = max(levels, key=levels.__getitem__, default=None)
    cures = [f"Test at n = {best} too"] if best and levels[best] >= 2 * HIDDEN else []
    if _first_order(target, result.unseen) >= HIDDEN:
        cures.append("print more digits" if cures else "Print more digits")
    elif (
        not cures and precision.bits < 40 and _first_order(target, target.tolerance(FLOAT64)) > 1e6
    ):
        cures.append("Test a milder problem at n = 5 too")
    # With no cure the solution is all but constant, and a first-order mistake has no effect.
    if cures:
        yield (
            "The tolerance is so wide here that a first-order mistake, such as Euler's method or "
            f"h = 1/(N − 1), could pass. {', or '.join(cures)}: that would show it."
        )


def _first_order(target: Target, unseen: Floats) -> float:
    """How many tolerances a value moves by half a cell, or by steps too long by a share 1/N."""
    equation, y = target.equation, target.y
    effects = equation.jumps(y) / 2, equation.h * (y - y[equation.home])
    return min(largest(effect / unseen) for effect in effects)


def _coarsened(target: Target, size: int) -> Target:
    """The problem on fewer cells, as far as the sizes of its numbers go."""
    rows = (np.arange(size) * 2 + 1) * len(target.y) // (2 * size)
    equation = target.equation
    shift = None if equation.shift is None else equation.shift[rows]
    coarse = replace(equation, p=equation.p[rows], q=equation.q[rows], shift=shift)
    return replace(target, equation=coarse.started_at(equation.xi), y=target.y[rows])
