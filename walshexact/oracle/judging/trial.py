"""One list of values against one solved problem: compare, then explain or qualify the verdict."""

from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from walshexact.arithmetic.counts import counted
from walshexact.exceptions import UndecidedError
from walshexact.oracle.judging import advice, caveats
from walshexact.oracle.judging.cell_arrays import largest
from walshexact.oracle.judging.claimed_precision import EXACT, FLOAT64, Precision
from walshexact.oracle.judging.comparison import Comparison, compare
from walshexact.oracle.judging.deviation import in_doubles, in_full
from walshexact.oracle.judging.diagnosis import Evidence, diagnose
from walshexact.oracle.judging.expected import DIGITS, Truth
from walshexact.oracle.judging.given import Printed
from walshexact.oracle.judging.leaks import suspected_leak, traced_leak
from walshexact.oracle.judging.stated import NEAREST_DOUBLES, NO_TOLERANCE, Stated, compare_stated
from walshexact.oracle.judging.suspects import THOROUGH_VALUES, Suspects
from walshexact.oracle.judging.verdict import Diagnosis, Report
from walshexact.oracle.judging.worst import worst_of


@dataclass(frozen=True)
class Trial:
    """`given` has a column for each unknown. Without a stated tolerance, it is derived."""

    given: Printed
    truth: Truth
    basis: str
    precision: Precision
    stated: Stated | None = None
    suspects: Suspects | None = None  # to share them between trials on one problem

    @property
    def tolerance(self) -> Stated | None:
        is_zero = self.stated is not None and self.stated.rtol == 0 == self.stated.atol
        if is_zero and self.precision is FLOAT64 and self.given.is_written_as_doubles:
            return NEAREST_DOUBLES
        return self.stated or (NO_TOLERANCE if self.precision is EXACT else None)

    @cached_property
    def comparison(self) -> Comparison:
        given, target, precision = self.given, self.truth.target, self.precision
        if self.tolerance:
            return compare_stated(given, self.truth, self.basis, self.tolerance)
        rough = in_doubles(given, target, self.basis)
        if not precision.is_beyond_doubles:
            return compare(rough, target, precision)
        if (result := compare(rough, target, FLOAT64)).verdict == "fails":
            # Doubles see more of a gross error. The tolerance shown must still be the claimed one.
            factor = 2.0 ** (FLOAT64.bits - precision.bits)
            return replace(result, tolerance=result.tolerance * factor)
        truth = self.truth.to_digits(precision.digits + DIGITS)
        return compare(in_full(given, truth, self.basis, precision), target, precision)

    def in_doubles(self, given: Printed) -> "Trial":
        """Other values, to a double's precision at the most."""
        precision = FLOAT64 if self.precision.is_beyond_doubles else self.precision
        return Trial(replace(given, numbers=None), self.truth, self.basis, precision)

    def report(self) -> Report:
        result, truth = self.comparison, self.truth
        digits = self._printed_digits()
        report = Report(
            result.verdict,
            result.reason + _to_digits(digits),
            truth.mesh if isinstance(truth.mesh, int) else None,
            self.basis,
            self.precision.name,
            len(self.given.values),
            truth.scheme,
            worst_of(result, truth, self.precision, self.tolerance),
            digits,
            caveats=tuple(caveats.on_the_problem(truth)),
        )
        if result.verdict == "fails":
            return self._explained(report)
        if result.is_ill_conditioned:
            return self._failed_if_explained(report)
        return self._qualified(report) if result.unseen is not None else report

    def _printed_digits(self) -> int | None:
        """The digits of the values, if the precision had more to give."""
        given = self.given
        if self.tolerance or given.digits is None:
            return None
        if self.precision.is_beyond_doubles:
            return given.digits if given.digits < self.precision.digits else None
        blur = largest((given.rounding / np.abs(given.values))[given.values != 0])
        return given.digits if blur > 4 * self.precision.unit else None

    def _evidence(self, *, is_strict: bool = False) -> Evidence:
        suspects = self.suspects or Suspects(self.truth)
        return Evidence(self.given, suspects, self.basis, self.precision, is_strict)

    def _diagnoses(self) -> list[Diagnosis]:
        deviation, target = self.comparison.deviation, self.truth.target
        if deviation.uncertainty is None:
            rough = compare(in_doubles(self.given, target, self.basis), target, FLOAT64)
            if rough.verdict != "fails":  # doubles cannot replay what they cannot see
                finest = self.precision if self.precision.is_beyond_doubles else FLOAT64
                leak = traced_leak(deviation, self.truth, finest)
                leak = leak or suspected_leak(deviation, self.truth)
                return [leak] if leak else []
        return diagnose(self._evidence())

    def _explained(self, report: Report) -> Report:
        result, target = self.comparison, self.truth.target
        try:
            found, note = self._diagnoses(), "None of the usual mistakes reproduces these values."
        except UndecidedError as error:
            found, note = [], f"The search for a mistake was cut short: {error}"
        if found and self._is_harmless(found[0]):
            reason = "the values match ȳₙ within rounding and a negligible error of quadrature"
            return replace(
                report,
                verdict="holds",
                reason=reason + _to_digits(report.printed_digits),
                caveats=(*report.caveats, f"The values show that {found[0].message}."),
            )
        report = _named(report, found) if found else replace(report, notes=(note,))
        report = advice.with_start(report, result, self.truth)
        return advice.with_way_forward(report, result, target, self.precision)

    def _is_harmless(self, diagnosis: Diagnosis) -> bool:
        """Quadrature is a correct way to the means, as long as it has all but converged."""
        if self.tolerance or self.precision.is_beyond_doubles:
            return False
        error, size = largest(self.comparison.deviation.cell_error), self.truth.target.size
        return diagnosis.mistake == "coarse-quadrature" and error <= FLOAT64.notable * size

    def _failed_if_explained(self, report: Report) -> Report:
        """Rounding could cause an error this large, but it would not imitate a mistake."""
        found = []
        with suppress(UndecidedError):
            found = diagnose(self._evidence(is_strict=True))
        if not found or found[0].mistake in ("float32", "wrong-eta"):
            return report
        reason = "the values differ from ȳₙ, and a mistake reproduces them to their rounding"
        report = _named(replace(report, verdict="fails", reason=reason), found)
        return advice.with_way_forward(report, self.comparison, self.truth.target, self.precision)

    def _qualified(self, report: Report) -> Report:
        """A pass with its caveats. An error within the tolerance can still betray a mistake."""
        result, target, precision = self.comparison, self.truth.target, self.precision
        found = [
            *caveats.on_a_pass(result, target, precision),
            *caveats.on_underflow(self.truth, precision),
        ]
        if report.printed_digits and precision.is_beyond_doubles:
            found.append(
                f"The values have {counted(report.printed_digits, 'digit')}, so no more of the "
                f"{precision.digits} that are claimed were judged."
            )
        if caveats.is_noticeable(result, target, precision) and target.y.size <= THOROUGH_VALUES:
            with suppress(UndecidedError):
                if not precision.is_beyond_doubles:
                    found += map(_suspicion, diagnose(self._evidence())[:1])
                elif leak := traced_leak(result.deviation, self.truth, precision):
                    reason = f"the values differ from ȳₙ by more than {precision.name} explains"
                    return _named(replace(report, verdict="fails", reason=reason), [leak])
                else:
                    found.append(
                        "The error is as large as a double's rounding, so a double that leaked "
                        "into the computation goes unseen: test at a lower level too."
                    )
        return replace(report, caveats=(*report.caveats, *found))


def _suspicion(found: Diagnosis) -> str:
    return (
        "The error is within the tolerance, but it looks like a mistake and not like rounding. "
        f"Test at a lower level or a higher precision whether {found.message}."
    )


def _named(report: Report, found: list[Diagnosis]) -> Report:
    return replace(report, diagnosis=found[0], other_diagnoses=tuple(found[1:]))


def _to_digits(digits: int | None) -> str:
    return f", judged to the {counted(digits, 'digit')} printed" if digits else ""
