"""The working precision, and the loop that raises it until the digits are there."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from math import ceil, log2
from threading import RLock
from typing import TypeVar

from flint import arb, ctx

from walshexact.arithmetic.balls import Number, accuracy
from walshexact.arithmetic.budget import check_budget
from walshexact.arithmetic.counts import counted
from walshexact.exceptions import UndecidedError

GUARD_BITS = 40
ZERO_BITS = 2400
Values = TypeVar("Values", bound=Sequence[Number | None])
Result = TypeVar("Result")

# FLINT's precision is one global, so threads take turns.
_lock = RLock()


class ImpreciseError(UndecidedError):
    """A comparison that this precision cannot decide, and a higher one may."""


@contextmanager
def working_precision(bits: int) -> Iterator[None]:
    """Set FLINT's precision for this block, and lift its cap on the length of series."""
    with _lock:
        saved = ctx.prec, ctx.cap
        ctx.prec, ctx.cap = bits, 2**30
        try:
            yield
        finally:
            ctx.prec, ctx.cap = saved


def current_bits() -> int:
    """The working precision."""
    return int(ctx.prec)


def bits_for(digits: int) -> int:
    """The relative accuracy, in bits, that gives this many significant digits and two more."""
    return ceil((digits + 2) * log2(10))


def decide(question: Callable[[], Result], bits: int = 128, most_bits: int = 8192) -> Result:
    """Answer a question that raises ImpreciseError, at a precision high enough for it."""
    while True:
        try:
            with working_precision(bits):
                return question()
        except ImpreciseError:
            if bits >= most_bits:
                raise
            bits *= 4


def certify(
    compute: Callable[[], Values],
    digits: int,
    *,
    extra_bits: int = 0,
    zero_bits: int = ZERO_BITS,
    most_bits: int | None = None,
) -> Values:
    """`certify_result` for a result that is a list of numbers."""
    return certify_result(
        compute,
        lambda values: values,
        digits,
        extra_bits=extra_bits,
        zero_bits=zero_bits,
        most_bits=most_bits,
    )


def certify_result(
    compute: Callable[[], Result],
    numbers_of: Callable[[Result], Sequence[Number | None]],
    digits: int,
    *,
    extra_bits: int = 0,
    zero_bits: int = ZERO_BITS,
    most_bits: int | None = None,
) -> Result:
    """Run `compute` at rising precision until each ball has `digits` significant digits.

    Zero has no significant digits. A ball that still holds zero at `zero_bits`, or at twice
    the first precision, is returned as it is once its radius is below 10^−digits.
    """
    wanted = bits_for(digits)
    bits = max(wanted, 64) + GUARD_BITS + extra_bits
    most_bits = most_bits or max(8 * bits, 2**14)
    zero_bits = min(max(zero_bits, 2 * bits), most_bits)
    near_zero: Result | None = None
    while True:
        reason, next_bits = f"{counted(digits, 'digit is', 'digits are')} out of reach", 2 * bits
        try:
            check_budget()
            with working_precision(bits):
                values = compute()
                wide = [
                    v for v in numbers_of(values) if isinstance(v, arb) and accuracy(v) < wanted
                ]
                if not wide:
                    return values
                tiny = arb(2) ** -wanted
                if all(v.contains(0) and v.rad() < tiny for v in wide):
                    if bits >= zero_bits:
                        return values
                    near_zero, next_bits = values, min(4 * bits, zero_bits)
                elif (reached := min(map(accuracy, wide))) > 0:
                    next_bits = bits + max(wanted - reached + GUARD_BITS, bits // 4)
                del values, wide
        except UndecidedError as error:
            if near_zero is not None:
                return near_zero
            if not isinstance(error, ImpreciseError):
                raise
            reason = str(error)
        if bits >= most_bits:
            raise UndecidedError(f"{reason}, even at {bits:,} bits of working precision")
        bits = min(next_bits, most_bits)


def zero_notes(values: Sequence[Number | None], what: str) -> tuple[str, ...]:
    """A note for the user if `certify` returned a ball round zero among these values."""
    if any(isinstance(v, arb) and not v.is_exact() and v.contains(0) for v in values):
        return (
            f"{what} cannot be told from zero, so it has no significant digits: "
            "its radius bounds its size. More digits look closer.",
        )
    return ()
