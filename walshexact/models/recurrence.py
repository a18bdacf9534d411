"""The Taylor coefficients of z′ = A(v)·z + b(v), in fixed point: only a guess.

Whole numbers multiply faster than balls, and the late, small terms faster still.
"""

from collections.abc import Callable, Iterable, Sequence
from itertools import accumulate, zip_longest
from operator import itemgetter, le, mul
from typing import NamedTuple

from flint import arb, arb_poly, fmpz, fmpz_poly

from walshexact.arithmetic.balls import binary_size
from walshexact.arithmetic.budget import check_budget
from walshexact.arithmetic.precision import current_bits
from walshexact.models import series
from walshexact.models.model import UnresolvedError

# So many terms are computed at a go. Terms of A below this degree are summed one by one, and
# higher ones by products of polynomials.
_RUN = 8
_ZERO = fmpz(0)


class _Entry(NamedTuple):
    """A[row, column], which is at most 2^size, in fixed point."""

    row: int
    column: int
    size: int
    coefficients: list[fmpz]


class _Block(NamedTuple):
    """The terms of A[row, column] from the degree `length` to twice that."""

    row: int
    column: int
    length: int
    terms: fmpz_poly


class Recurrence:
    """(k + 1)·zₖ₊₁ = Σ Aₘ·zₖ₋ₘ + bₖ. A solution is one flat list, d numbers for each k."""

    def __init__(self, a: Sequence[Sequence[arb_poly]], most_terms: int) -> None:
        self.size, self.most_terms = len(a), most_terms
        # Each of N terms is rounded, and leaves up to N units in the residual.
        self.guard = 2 * most_terms.bit_length()
        self.bits = current_bits() + self.guard
        self.entries = [
            _Entry(i, j, size := binary_size(series.magnitude(f)), self._fixed(f, size))
            for i, row in enumerate(a)
            for j, f in enumerate(row)
            if len(f)
        ]
        lengths = (map(fmpz.bit_length, entry.coefficients) for entry in self.entries)
        longest = [max(terms) for terms in zip_longest(*lengths, fillvalue=0)]
        # For each zₖ₋ₘ from the last one back, the bits of the largest term of A still to meet it.
        self.envelope = [n for n in accumulate(longest[::-1], max) for _ in a][::-1]

    def solved(
        self, start: Sequence[arb], b: Sequence[arb_poly], bounds: Sequence[arb]
    ) -> list[arb_poly]:
        """Polynomials whose rest is negligible; UnresolvedError if that takes too many terms.

        Each unknown has a unit of its own, which comes from its bound.
        """
        d, bits = self.size, self.bits
        sizes = list(map(binary_size, bounds))
        entries = [
            _rescaled(entry, sizes[entry.column] - sizes[entry.row])
            for entry in self.entries
            if not bounds[entry.row].is_zero() and not bounds[entry.column].is_zero()
        ]
        near, far = [_near_terms(i, entries, d) for i in range(d)], _blocks(entries)
        z = [_ZERO] * (d * _RUN) + [self._whole(*pair) for pair in zip(start, sizes, strict=True)]
        ahead = [fmpz_poly(self._fixed(f, size - bits)) for f, size in zip(b, sizes, strict=True)]
        least = max(map(len, ahead))
        room = bits + self.guard - max((entry.size for entry in entries), default=0)
        allowed = [max(room - length, 0) for length in self.envelope]
        for k in range(0, max(self.most_terms, least + len(allowed) // d + 2 * d), _RUN):
            for i, j, length, terms in far:
                if k and k % length == 0:
                    check_budget()
                    ahead[i] += terms * fmpz_poly(z[j - d * (length + 1) : -d : d])
            rows = [(*row, known) for row, known in zip(near, ahead, strict=True)]
            for step in range(_RUN):
                half, divisor = (k + step + 1) // 2, k + step + 1
                for picked, factors, known in rows:
                    total = sum(map(mul, factors, picked(z)), known[step])
                    z.append(((total >> bits) + half) // divisor)
            if k + _RUN >= least and all(map(le, map(fmpz.bit_length, reversed(z)), allowed)):
                return [
                    arb_poly(fmpz_poly(z[d * _RUN + i :: d])) * arb(2) ** (size - bits)
                    for i, size in enumerate(sizes)
                ]
            ahead = [known.right_shift(_RUN) for known in ahead]
        raise UnresolvedError

    def _fixed(self, polynomial: arb_poly, size: int) -> list[fmpz]:
        return [self._whole(c, size) for c in polynomial.coeffs()]

    def _whole(self, value: arb, size: int) -> fmpz:
        """The value in units of 2^(size − bits)."""
        mantissa, exponent = value.mid().man_exp()
        return _shifted(mantissa, int(exponent) + self.bits - size) if mantissa else _ZERO


def _rescaled(entry: _Entry, gain: int) -> _Entry:
    """The entry times 2^gain, in units that no longer depend on its size."""
    if (size := entry.size + gain) > 2 * current_bits():
        raise UnresolvedError
    return _Entry(entry.row, entry.column, size, [_shifted(c, size) for c in entry.coefficients])


def _near_terms(
    row: int, entries: list[_Entry], unknowns: int
) -> tuple[Callable[[list[fmpz]], Iterable[fmpz]], list[fmpz]]:
    """What picks the last zₖ₋ₘ for this row from the end of the list, and their factors."""
    terms = {
        entry.column - row - unknowns * (m + 1): c
        for entry in entries
        if entry.row == row
        for m, c in enumerate(entry.coefficients[:_RUN])
        if c
    }
    return itemgetter(*terms, 0, 0), list(terms.values())


def _blocks(entries: list[_Entry]) -> list[_Block]:
    """Each meets the last `length` terms of z, whenever that many new ones are known."""
    return [
        _Block(row, column, length, fmpz_poly(coefficients[length : 2 * length]))
        for row, column, _, coefficients in entries
        for length in (_RUN << n for n in range(((len(coefficients) - 1) // _RUN).bit_length()))
    ]


def _shifted(number: fmpz, places: int) -> fmpz:
    if places >= 0:
        return number << places
    return number >> -places if number.bit_length() > -places else _ZERO
