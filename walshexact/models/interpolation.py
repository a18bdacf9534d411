"""A Python callable as a Chebyshev interpolant. A heuristic: what rests on it is an estimate."""

from functools import lru_cache

from flint import arb, arb_mat, arb_poly, fmpq, fmpz_poly

from walshexact.arithmetic.balls import plus_minus
from walshexact.arithmetic.precision import current_bits
from walshexact.expressions.tree import Callback
from walshexact.expressions.values import sample
from walshexact.models import series
from walshexact.models.model import UnresolvedError

_FLOAT_NOISE_BITS = 44


def interpolant(callback: Callback, centre: fmpq, scale: fmpq) -> tuple[arb_poly, bool]:
    """The callable at centre + scale·u, as a polynomial in u ∈ [−1, 1], and if that is rough."""
    count = min(series.most_terms() // 8 * 8, 256)
    nodes, analysis = _chebyshev(count, current_bits())
    samples = [sample(callback, centre + scale * node.mid().fmpq()) for node in nodes]
    if not all(value.is_finite() for value, _ in samples):
        raise UnresolvedError
    coefficients = [c.mid() for c in (analysis * arb_mat([[v] for v, _ in samples])).entries()]
    sizes = [abs(c) for c in coefficients]
    tail, before_tail = max(sizes[-count // 8 :]), max(sizes[count // 2 : -count // 8])
    noise = max(sizes) * arb(2) ** (12 - min(bits for _, bits in samples))
    # A tail that is small and no longer falls is the rounding of floats inside the callable.
    if tail < max(sizes) * arb(2) ** -_FLOAT_NOISE_BITS and before_tail < 16 * tail:
        noise = noise.max(16 * tail)
    if tail > noise:
        return arb_poly([coefficients[0] + plus_minus(sum(sizes[1:], arb(0)))]), True
    terms = (arb_poly(fmpz_poly.chebyshev_t(k)) * c for k, c in enumerate(coefficients))
    kept = (term for term, size in zip(terms, sizes, strict=True) if 64 * size > noise)
    return sum(kept, arb_poly()), False


@lru_cache(maxsize=4)
def _chebyshev(count: int, bits: int) -> tuple[list[arb], arb_mat]:
    """The nodes, and the matrix that takes values there to Chebyshev coefficients."""
    cosines = [arb.cos_pi_fmpq(fmpq(k, 2 * count)) for k in range(4 * count)]
    rows = [
        [cosines[k * (2 * j + 1) % (4 * count)] * (2 if k else 1) / count for j in range(count)]
        for k in range(count)
    ]
    return cosines[1 : 2 * count : 2], arb_mat(rows)
