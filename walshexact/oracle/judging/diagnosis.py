"""Name the mistake behind a failure, but only one that the given numbers single out."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain
from math import sqrt
from typing import NamedTuple

import numpy as np

from walshexact.arithmetic.budget import check_budget
from walshexact.exceptions import InputError, UndecidedError
from walshexact.oracle.judging import mistakes
from walshexact.oracle.judging.cell_arrays import Floats, Positions, largest
from walshexact.oracle.judging.change_of_basis import bound_to_cells, from_cells, to_cells
from walshexact.oracle.judging.claimed_precision import FLOAT32, FLOAT64, Precision
from walshexact.oracle.judging.comparison import compare
from walshexact.oracle.judging.deviation import in_doubles
from walshexact.oracle.judging.given import Printed
from walshexact.oracle.judging.suspects import THOROUGH_VALUES, Suspects
from walshexact.oracle.judging.tolerance import Target
from walshexact.oracle.judging.verdict import Diagnosis

# Above this, the cell means of y differ from ȳₙ by O(h²), which is less than rounding.
_MEANS_CELLS = 2**18
# A mistake must account for nearly all of the error, not merely come within tolerance.
UNEXPLAINED_SHARE = 1 / 8

_SCHEME_MISTAKES = {
    "means": ("cell-means", "p and q are averaged over each cell, as in the paper"),
    "midpoints": ("midpoint-sampling", "p and q are sampled at midpoints, as in Haar collocation"),
    "true-integral": ("true-integral", "S∫q stands for S∫Sq, as in the block-pulse method"),
}


class Fit(NamedTuple):
    """A mistake that reproduces the values, and the largest error that it leaves."""

    diagnosis: Diagnosis
    unexplained: float


@dataclass(frozen=True)
class Evidence:
    """Values in columns, with what they should have been. Doubles replay the mistakes."""

    given: Printed
    suspects: Suspects
    basis: str
    precision: Precision
    is_strict: bool = False  # where rounding could explain any error

    @property
    def target(self) -> Target:
        return self.suspects.truth.target

    @property
    def is_coarse(self) -> bool:
        """Whether the values have so few digits that a mistake can fit by accident."""
        return self.precision.bits < 40 or (self.given.digits or 17) < 12

    @cached_property
    def error(self) -> float:
        return largest(self.given.values - from_cells(self.target.y, self.basis))

    @cached_property
    def share(self) -> float:
        """The share of the values' size that rounding may take."""
        target, precision = self.target, self.precision
        share = 2 * largest(target.tolerance(precision)) / (target.size or 1)
        return float(np.fmin(share, precision.resolution))

    def in_cells(self) -> "Evidence":
        values = to_cells(self.given.values, self.basis)
        given = Printed(values, bound_to_cells(self.given.rounding, self.basis))
        return replace(self, given=given, basis="cells")

    def unexplained(
        self, replayed: Floats, rows: Positions | None = None, *, is_fitted: bool = False
    ) -> float | None:
        """What these values, for all rows or for some, leave of the error; None if too much."""
        check_budget()
        target, sizes = self.target, np.full_like(replayed, largest(replayed))
        if rows is None:
            rows = np.flatnonzero(target.defined)
            replayed, sizes = replayed[rows], sizes[rows]
        left = np.abs(self.given.values[rows] - replayed)
        rounding = self.given.rounding[rows] + self.share * sizes
        if not (left <= np.minimum(rounding, UNEXPLAINED_SHARE * self.error)).all():
            return None
        is_strict = is_fitted or self.is_strict
        return largest(left) if self._is_telling(left, rows, sizes, is_strict) else None

    def _is_telling(self, left: Floats, rows: Positions, sizes: Floats, is_strict: bool) -> bool:
        """Whether a fit leaves just the usual rounding or, if not strict, next to nothing.

        Each cell counts at its own scale: the end of a growing solution fits many a mistake.
        """
        given, target = self.given, self.target
        scale, error = sizes, np.full_like(sizes, self.error)
        if self.basis == "cells":
            reached = target.equation.outward(np.maximum, np.abs(given.values))
            scale = np.maximum(target.scale, reached.max(axis=1, keepdims=True))[rows]
            error = np.abs(given.values - target.y)[rows]
        remains, whole = (
            largest(np.maximum(left - given.rounding[rows], 0) / scale),
            largest(error / scale),
        )
        usual = 4 * (2 + sqrt(len(target.y))) * max(self.precision.unit, 1e-13)
        is_small = remains <= usual or (not is_strict and remains <= whole / 1000)
        return is_small and largest(left / scale) <= UNEXPLAINED_SHARE * whole


def diagnose(evidence: Evidence) -> list[Diagnosis]:
    """The mistakes that reproduce the values, the likeliest first."""
    given, target = evidence.given, evidence.target
    if not np.isfinite(given.values[target.defined]).all():
        return []
    if evidence.precision.is_beyond_doubles:
        evidence = replace(evidence, precision=FLOAT64)
    if evidence.precision.bits > 40 and _is_single_precision(evidence):
        message = (
            "the values have float32 precision, and match ȳₙ as such: if that is meant, "
            "give --dtype float32 (dtype='float32' in Python)"
        )
        return [Diagnosis("float32", message)]
    fits: list[Fit] = []
    start = _other_start(evidence)
    try:
        for fit in _search(evidence, is_at_start=start is not None):
            fits.append(fit)
            if not evidence.suspects.is_thorough:
                break
    except UndecidedError:
        if not fits:
            raise
    return _singled_out(fits, start, evidence)


def _search(evidence: Evidence, *, is_at_start: bool) -> Iterator[Fit]:
    suspects, basis = evidence.suspects, evidence.basis
    is_short = is_at_start and not suspects.is_thorough
    for replay in suspects.at_start(basis) if is_short else suspects.replays(basis):
        if (left := evidence.unexplained(replay.values)) is not None:
            is_scheme = replay.mistake == "midpoint-sampling"
            scheme = _accepting(evidence, "midpoints") if is_scheme else None
            yield Fit(Diagnosis(replay.mistake, replay.message, scheme), left)
    if is_short:
        return
    yield from _other_schemes(evidence)
    with suppress(InputError):  # some problems have a ȳₙ but no y
        # The true solution is known at any point, so it is compared on cells whatever the basis.
        yield from _true_solution(evidence.in_cells())


def _under(evidence: Evidence, scheme: str) -> Target | None:
    target = None if scheme == evidence.suspects.truth.scheme else evidence.suspects.under(scheme)
    return target if target and (evidence.basis == "cells" or target.defined.all()) else None


def _holds(evidence: Evidence, target: Target, precision: Precision) -> bool:
    deviation = in_doubles(evidence.given, target, evidence.basis)
    return compare(deviation, target, precision).verdict == "holds"


def _accepting(evidence: Evidence, scheme: str) -> str | None:
    """The scheme, if the values hold under it."""
    target = _under(evidence, scheme)
    return scheme if target and _holds(evidence, target, evidence.precision) else None


def _other_schemes(evidence: Evidence) -> Iterator[Fit]:
    """Another discretisation, which may come with another basis or scale as well."""
    basis, length = evidence.basis, evidence.suspects.extent.length
    for scheme, (mistake, message) in _SCHEME_MISTAKES.items():
        if (target := _under(evidence, scheme)) is None:
            continue
        if (left := evidence.unexplained(from_cells(target.y, basis))) is not None:
            yield Fit(Diagnosis(mistake, message, _accepting(evidence, scheme)), left)
            continue
        slopes = mistakes.derivative(target.equation, target.y, length)
        for replay in chain(
            mistakes.misplaced_values(target.y, basis, length),
            (replace(slope, values=from_cells(slope.values, basis)) for slope in slopes),
        ):
            if (left := evidence.unexplained(replay.values)) is not None:
                both = f"{replay.message}. Also, {message} (--scheme {scheme})"
                yield Fit(Diagnosis(replay.mistake, both), left)


def _true_solution(evidence: Evidence) -> Iterator[Fit]:
    suspects, target = evidence.suspects, evidence.target
    cells, compared = np.flatnonzero(target.defined), ""
    error = np.abs(evidence.given.values - target.y).max(axis=1)
    if len(cells) > THOROUGH_VALUES:
        # The roughest cells are kept, so that a stray value is not overlooked.
        rough = np.argsort(np.abs(np.diff(error[cells], 2)))[-64:] + 1
        cells = np.union1d(cells[rough], cells[:: len(cells) // THOROUGH_VALUES])
        compared = f" (compared on {len(cells):,} cells)"
    few = cells[[0, int(error[cells].argmax()), -1]]

    def fit(where: str, left: float) -> Fit:
        message = f"the values are the true solution y {where}, not the method's ȳₙ{compared}"
        return Fit(Diagnosis("true-solution", message), left)

    for where, halves in (("at midpoints", 1), ("at left ends", 0), ("at right ends", 2)):
        if evidence.unexplained(suspects.true_values(few, halves), few) is None:
            continue
        if (left := evidence.unexplained(suspects.true_values(cells, halves), cells)) is not None:
            yield fit(where, left)
            return
    if mistakes.has_transforms(target.y) and len(target.y) <= _MEANS_CELLS:
        left = evidence.unexplained(suspects.true_means[cells], cells)
        yield from () if left is None else [fit("averaged over each cell", left)]


def _other_start(evidence: Evidence) -> Fit | None:
    """The initial value that fits best. Most mistakes at ξ have the same effect as some η."""
    target, equation = evidence.target, evidence.target.equation
    if target.defined.sum() < 4:  # a few values fit any such story
        return None
    unknowns, rows = len(equation.eta), target.defined
    modes = np.stack([equation.respond(np.zeros_like(target.y) + e) for e in np.eye(unknowns)], 2)
    error = to_cells(evidence.given.values, evidence.basis) - target.y
    matrix = modes[rows].reshape(-1, unknowns)
    if not (np.isfinite(matrix).all() and np.isfinite(error[rows]).all()):
        return None
    change = np.linalg.lstsq(matrix, error[rows].ravel(), rcond=None)[0].astype(np.float64)
    left = evidence.unexplained(
        from_cells(target.y + modes @ change, evidence.basis), is_fitted=True
    )
    if left is None or left > evidence.error / 64:  # a fitted mistake needs more evidence
        return None
    change[np.abs(change) < 1e-6 * largest(change)] = 0
    # Enough digits to show three of the change.
    digits = min(int(np.log10(max(largest(equation.eta) / (largest(change) or 1), 1))) + 3, 17)

    def text(eta: Floats) -> str:
        listed = ", ".join(f"{value:.{digits}g}" for value in eta)
        return f"[{listed}]" if unknowns > 1 else listed

    message = (
        f"the values solve the equation for η = {text(equation.eta + change)}, "
        f"not {text(equation.eta)}: η is wrong, or the first step from ξ is"
    )
    return Fit(Diagnosis("wrong-eta", message), left)


def _singled_out(fits: list[Fit], start: Fit | None, evidence: Evidence) -> list[Diagnosis]:
    """Those that fit about as well as the best. A mistake that needs no fitting comes first."""
    if not fits:
        return [] if start is None else [start.diagnosis]
    best = min(fit.unexplained for fit in [*fits, start or fits[0]])
    given, defined = evidence.given, evidence.target.defined
    noise = 16 * evidence.precision.unit * largest(given.values[defined])
    noise += largest(given.rounding[defined])
    if not evidence.is_coarse:  # a fit to so many digits is no accident
        noise += 1e-4 * evidence.error
    found: dict[str, Diagnosis] = {}
    for diagnosis, unexplained in fits:
        if unexplained <= 4 * best + noise:
            found.setdefault(diagnosis.mistake, diagnosis)
    if found and start and evidence.is_coarse and evidence.error < 1000 * (4 * best + noise):
        found["wrong-eta"] = start.diagnosis  # the other fit may be an accident
    return list(found.values())


def _is_single_precision(evidence: Evidence) -> bool:
    """Whether every value is a float32, and a float32 solver's tolerance passes them all."""
    given, target = evidence.given, evidence.target
    values, rounding = given.values[target.defined], given.rounding[target.defined]
    single = values.astype(np.float32)
    if given.digits is not None and given.digits < 8:
        return False  # any short decimal is the print of some float32
    printed_in_full = (np.abs(values - single) <= rounding).all()
    shortest = given.digits in (8, 9) and (single.astype(str).astype(np.float64) == values).all()
    return bool(printed_in_full or shortest) and _holds(evidence, target, FLOAT32)
