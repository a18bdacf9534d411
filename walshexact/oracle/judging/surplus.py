"""Values that carry more digits than the precision at which they were judged."""

from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from walshexact.arithmetic.counts import counted
from walshexact.exceptions import LimitError, UndecidedError
from walshexact.limits import DIGITS
from walshexact.oracle.judging.claimed_precision import EXACT, LONG_DOUBLE, Precision, with_digits
from walshexact.oracle.judging.given import Printed
from walshexact.oracle.judging.trial import Trial
from walshexact.oracle.judging.verdict import Report

# Beyond this many values, nothing is judged a second time unasked.
_MOST_VALUES = 2**12


def with_surplus_digits(report: Report, trial: Trial, is_claimed: bool) -> Report:
    """Say so on a pass. If no precision was claimed, it is a caveat unless all digits are right."""
    given = trial.given
    if report.verdict != "holds" or trial.tolerance or given.are_doubles():
        return report
    own, carried, option = _own_precision(given)
    if own.bits <= trial.precision.bits + 8:
        return report
    covered = counted(trial.precision.digits, "digit")
    said = f"The values {carried}, and the verdict covers about {covered}."
    if is_claimed:
        return replace(report, notes=(*report.notes, said))
    closer = None
    if given.values.size <= _MOST_VALUES and not trial.truth.problem.is_estimate:
        with suppress(UndecidedError, LimitError):
            closer = replace(trial, precision=own).report()
    if closer and closer.verdict == "holds":
        if closer.caveats == report.caveats:
            return replace(report, notes=(*report.notes, f"{said} They hold with {option} too."))
        return replace(report, caveats=tuple(dict.fromkeys((*report.caveats, *closer.caveats))))
    if closer and closer.agreeing_digits:
        said += f" They agree with ȳₙ to {counted(closer.agreeing_digits, 'digit')}"
        said += f": {closer.diagnosis.message}." if closer.diagnosis else "."
    return replace(report, caveats=(*report.caveats, f"{said} To judge all, give {option}."))


class _Suggested(NamedTuple):
    """The precision that the values suggest, words for it, and the option that claims it."""

    precision: Precision
    words: str
    option: str


def _own_precision(given: Printed) -> _Suggested:
    if given.kind == "longdouble":
        option = "--dtype longdouble (dtype='longdouble' in Python)"
        return _Suggested(LONG_DOUBLE, f"are long doubles with {LONG_DOUBLE.digits} digits", option)
    carried = given.digits or given.carried
    if given.kind == "fraction" or carried is None:
        return _Suggested(EXACT, "are exact fractions", "--dtype exact (dtype='exact' in Python)")
    digits = min(carried, DIGITS)
    option = f"--digits {digits} (digits={digits} in Python)"
    return _Suggested(with_digits(digits), f"carry {carried} digits", option)
