"""Given values against ȳₙ, within the derived tolerance."""

from dataclasses import dataclass, replace

import numpy as np

from walshexact.arithmetic.counts import counted
from walshexact.oracle.judging.cell_arrays import Flags, Floats, Positions, largest, times
from walshexact.oracle.judging.change_of_basis import bound_from_cells
from walshexact.oracle.judging.claimed_precision import Precision
from walshexact.oracle.judging.deviation import Deviation
from walshexact.oracle.judging.tolerance import ROUNDINGS, Allowance, Target

# Printing that blurs more than this share of the solution's size leaves nothing to judge.
COARSEST_PRINTING = 0.01
# A tolerance above this share of it marks the problem as ill-conditioned.
WIDEST_TOLERANCE = 0.01
# The noise of a dense solver is in all steps, and none has this many times that of most others.
OUTLIER = 64
# Two neighbouring wrong values spoil three steps, and so five second differences of the steps.
_ROUGH_STEPS = 5


@dataclass(frozen=True)
class Comparison:
    """A verdict. `worst` counts row by row, and tolerances are magnified as the deviation is."""

    verdict: str
    reason: str
    deviation: Deviation
    worst: int
    tolerance: float
    wrong_cells: Positions | None = None  # on a failure: the cells that are out of tolerance
    strain: float = 0.0  # the largest share of an allowance that the values use
    unseen: Floats | None = None  # the error in each cell that could hold
    is_ill_conditioned: bool = False  # as the reason for an undecided verdict


def compare(deviation: Deviation, target: Target, precision: Precision) -> Comparison:
    """Judge by the derived tolerance."""
    if not target.size < precision.huge / 4:
        return _overflow(deviation, target, precision)
    precision, basis = precision.magnified(deviation.shift), deviation.basis
    equation, values, scale = target.equation, deviation.cells, target.scale
    allowance = target.allowance(precision)
    tolerance = equation.amplify(allowance.residual)
    is_wide = not (tolerance <= WIDEST_TOLERANCE * precision.share(0) * scale)[target.defined].all()
    finite = np.isfinite(values[target.defined]).all()
    if is_wide and finite:
        # A correct solver can stray far here, and it rounds the values that it really has.
        larger = np.where(abs(values) > abs(target.y), values, target.y)
        allowance = target.allowance(precision, larger)
        tolerance = equation.amplify(allowance.residual)
    tolerance = np.nan_to_num(tolerance, nan=np.inf, posinf=np.inf)
    in_basis = bound_from_cells(tolerance, basis)
    result = within(deviation, target, in_basis + deviation.blur, "what rounding explains")
    if finite:
        result = _with_residual(result, equation.residual(deviation.cell_error), target, allowance)
    if result.verdict == "fails":
        return result

    limit = (precision.strict_resolution if is_wide else precision.resolution) * scale
    if basis != "cells":  # coefficients cannot hold a small cell to more than this
        limit = limit + (len(scale).bit_length() + ROUNDINGS) * precision.unit * target.size
    limit = limit + len(scale) * precision.tiny
    if (np.abs(deviation.cell_error) > limit + deviation.cell_blur)[target.defined].any():
        return _far_off(result, target, precision)
    blurred = largest(deviation.given.rounding[target.defined]) > COARSEST_PRINTING * target.size
    if blurred and (np.abs(deviation.error) > in_basis).any():
        reason = "the values are given too coarsely to tell: print 17 significant digits"
        return replace(result, verdict="undecided", reason=reason)
    return replace(result, unseen=np.minimum(tolerance, limit))


def within(deviation: Deviation, target: Target, tolerance: Floats, name: str) -> Comparison:
    """Judge by this tolerance on each value, which has this name in a sentence."""
    ratios = _ratios(deviation.error, tolerance, target)
    broken = ~np.isfinite(deviation.given.values) & target.defined[:, None]
    return verdict_on(deviation, ratios, broken, tolerance, name)


def verdict_on(
    deviation: Deviation, ratios: Floats, broken: Flags, tolerance: Floats, name: str
) -> Comparison:
    """The verdict, from each error's share of its tolerance and the values that are missing."""
    unit = "cell" if deviation.basis == "cells" else "coefficient"
    wrong = broken if broken.any() else ratios > 1
    if not wrong.any():
        worst, reason = int(ratios.argmax()), f"every {unit} matches ȳₙ within {name}"
        return Comparison("holds", reason, deviation, worst, float(tolerance.flat[worst]))
    rows = np.flatnonzero(wrong.any(axis=1))
    if broken.any():
        worst = int(broken.argmax())
        reason = f"NaN, infinity or a blank stands in {counted(len(rows), 'defined ' + unit)}"
    else:
        # Tolerances vary little, so among wrong values the largest error is the one to look at.
        worst = int(np.where(wrong, np.abs(deviation.error), -1).argmax())
        reason = f"{counted(len(rows), unit)} of {len(wrong):,} off by more than {name}"
    where = rows if deviation.basis == "cells" else None
    return Comparison("fails", reason, deviation, worst, float(tolerance.flat[worst]), where)


def _overflow(deviation: Deviation, target: Target, precision: Precision) -> Comparison:
    reason = f"ȳₙ is too large for {precision.name}, so no such solver can be judged on it"
    if precision.is_beyond_doubles:
        reason = "ȳₙ is too large for the doubles in which the tolerance is derived: set rtol"
    result = Comparison("undecided", reason, deviation, int(np.nanargmax(abs(target.y))), np.inf)
    if (np.abs(deviation.cells[target.defined]) < precision.huge / 2**20).all():
        own = _far_off(result, target, precision)
        return own if own.verdict == "fails" else result
    return result


def _with_residual(
    result: Comparison, residual: Floats, target: Target, allowance: Allowance
) -> Comparison:
    """Add the sharper tests, which expose one wrong cell however wide the tolerance is."""
    equation, blur = target.equation, result.deviation.cell_blur
    blurred_terms = equation.h * times(np.abs(equation.p), blur)
    in_all = allowance.residual + blur + equation.outward(np.add, blurred_terms)
    step = residual - equation.previous(residual)
    noise = OUTLIER * np.quantile(np.abs(step[target.defined]), 0.9)
    in_step = allowance.step + 2 * np.clip(noise, allowance.mixing, allowance.dense)
    in_step += blur + blurred_terms + equation.previous(blur + blurred_terms)
    excess, step_excess = _ratios(residual, in_all, target), _ratios(step, in_step, target)
    strain = max(excess.max(), step_excess.max())
    if strain <= 1:
        return replace(result, strain=strain)
    wrong = np.flatnonzero((np.maximum(excess, step_excess) > 1).any(axis=1))
    if result.verdict == "fails":
        return replace(result, wrong_cells=wrong)
    reason = "the values leave a larger residual in (1.4) than rounding explains"
    if excess.max() <= 1:
        # One wrong value spoils two steps, and the first of them leads to it.
        near = np.flatnonzero((step_excess >= max(strain / 2, 1)).any(axis=1))
        cell = int(near[np.abs(near - equation.home).argmin()])
        reason = f"the step to cell {cell} is off by more than its own rounding explains"
        excess, in_all = np.zeros_like(excess), in_step
        excess[cell] = step_excess[cell]
    if result.deviation.basis == "cells":
        worst = int(excess.argmax())
        result = replace(result, worst=worst, tolerance=float(in_all.flat[worst]))
    return replace(result, verdict="fails", reason=reason, wrong_cells=wrong)


def _far_off(result: Comparison, target: Target, precision: Precision) -> Comparison:
    """Even a solver that has lost all its digits solves (1.4) to the size of its own values."""
    if not precision.is_beyond_doubles:
        equation, values = target.equation, result.deviation.cells
        residual = equation.residual(values) - equation.right_side()
        allowance = target.allowance(precision, values)
        if _is_unmixed(result.deviation, residual, allowance, target, precision):
            allowance = allowance._replace(mixing=0.0)
        if (own := _with_residual(result, residual, target, allowance)).verdict == "fails":
            return own
    reason = (
        f"the problem is too ill-conditioned for {precision.name} at this level: the values "
        "differ from ȳₙ, yet rounding in a correct solver could take them as far. "
        "Try a milder problem, or set the tolerance yourself"
    )
    return replace(result, verdict="undecided", reason=reason, is_ill_conditioned=True)


def _is_unmixed(
    deviation: Deviation,
    residual: Floats,
    allowance: Allowance,
    target: Target,
    precision: Precision,
) -> bool:
    """Whether the small values are far too smooth to be sums of the large coefficients.

    A Walsh basis leaves noise in every step, and a Haar basis at least between its blocks.
    """
    if deviation.basis != "cells":
        return False
    values, equation = deviation.cells, target.equation
    noise = precision.unit * np.abs(values).mean(axis=0).min()
    faint = noise / (1024 * len(values))
    own = allowance.step + 2 * (deviation.blur + equation.previous(deviation.blur))
    step = residual - equation.previous(residual)
    bends, allowed = np.full((2, *values.shape), np.nan)
    for cells, *_ in equation.sides:
        bends[cells][1:-1] = np.abs(np.diff(step[cells], 2, axis=0))
        allowed[cells][1:-1] = faint + own[cells][:-2] + 2 * own[cells][1:-1] + own[cells][2:]
    # A local mistake is rough too, but not where those bases leave their largest noise.
    jumps = _beside_jumps_over_the_peak(values)
    is_rough = ~(bends <= allowed) & ~np.isnan(allowed)
    if is_rough.any(axis=1).sum() > (_ROUGH_STEPS if jumps.size else 0):
        return False
    if jumps.size:
        # The allowance will not do here: it has room for a homogeneous solution that may be absent.
        is_quiet = bends[jumps] < noise / 4096
        is_noisy = ~is_quiet & (bends[jumps] > precision.resolution * np.abs(values[jumps]))
        if is_noisy.any() or not is_quiet.all(axis=(1, 2)).any():
            return False
    # Sums of large coefficients can also come out as one constant, such as 0.
    small = values[(own < faint).all(axis=1), 0]
    return len(np.unique(small)) >= max(4, len(small) / 2)


def _beside_jumps_over_the_peak(values: Floats) -> Positions:
    """The two cells at the middle of each Haar function whose support holds the largest value."""
    size, peak = len(values), int(np.abs(values).max(axis=1).argmax())
    widths = 2 ** np.arange(1, 1 if size & (size - 1) else size.bit_length())
    return np.add.outer(peak // widths * widths + widths // 2, [-1, 0])


def _ratios(error: Floats, tolerance: Floats, target: Target) -> Floats:
    """|error|/tolerance, in which an overflow counts as too large and an undefined cell as −1."""
    ratios = np.where(error == 0, 0, np.abs(error) / tolerance)
    return np.where(target.defined[:, None], np.where(np.isnan(ratios), np.inf, ratios), -1)
