"""Refuse, before any work is done, a request whose cost would explode."""

from flint import fmpq

from walshexact import limits
from walshexact.arithmetic.precision import bits_for
from walshexact.errors import LimitError
from walshexact.expressions.tree import ZERO
from walshexact.problem.coefficient import Formula
from walshexact.problem.problem import Problem

_USE_BALLS = "Ask for enclosures with --digits D (digits= in Python), or lower n."


def require_method_level(n: object, method: str) -> int:
    if method == "system":
        return limits.require_level(
            n, limits.SYSTEM_LEVEL, "the dense system", "Use the multistep method."
        )
    return limits.require_level(n, limits.BALL_LEVEL, "the multistep method", "Lower n.")


def require_exact_cost(problem: Problem, n: int, method: str) -> None:
    """Exact values grow by the length of a mean of p with each cell, so in all as N²."""
    limits.require_level(n, limits.EXACT_LEVEL, "exact arithmetic", _USE_BALLS)
    (p_bits, _), (q_bits, q_own_bits) = problem.p.mean_bits(n), problem.q.mean_bits(n)
    is_integral = isinstance(problem.p, Formula) and problem.p.node is ZERO
    xi_bits, eta_bits = (int((c.exact or fmpq(0)).height_bits()) for c in (problem.xi, problem.eta))
    step_bits, start_bits = q_own_bits + p_bits * (not is_integral), q_bits + xi_bits + eta_bits
    left, right = problem.home(n), 2**n - problem.home(n)
    longest = max(left, right) * step_bits + start_bits
    total = (left**2 + right**2) * step_bits + 2 * 2**n * start_bits
    if total > limits.EXACT_SOLUTION_BITS or longest > limits.EXACT_VALUE_BITS:
        raise LimitError(
            f"the exact solution would have {2**n:,} values of up to {longest:,} bits, past the "
            f"limit of {limits.EXACT_VALUE_BITS:,} bits each and "
            f"{limits.EXACT_SOLUTION_BITS // 2**23:,} MB in all. {_USE_BALLS}"
        )
    # All factors of the determinant meet in each coefficient, and ξ in each entry of a row.
    longest, entry_words = 2**n * step_bits + start_bits, 1 + (p_bits + xi_bits) // 64
    if method == "system" and 4**n * longest * entry_words > limits.EXACT_SYSTEM_WORK:
        raise LimitError(
            f"numbers of up to {longest:,} bits are past the limit of the exact dense system "
            f"at n = {n}. Use the multistep method. {_USE_BALLS}"
        )


def require_ball_cost(n: int, digits: int, method: str) -> None:
    numbers = 2**n if method == "multistep" else 4**n * 4
    if numbers * digits > limits.CELLS_TIMES_DIGITS:
        raise LimitError(
            f"{digits:,} digits are past the limit of {limits.CELLS_TIMES_DIGITS // numbers:,} "
            f"for the {method} method at n = {n}. Lower n or the digits."
        )


def most_bits(count: int, digits: int) -> int:
    """The highest working precision for this many balls, which memory caps."""
    return min(max(8 * bits_for(digits), 2**14), 8 * limits.CELLS_TIMES_DIGITS // count)
