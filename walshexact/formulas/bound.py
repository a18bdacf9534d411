"""The error bound of Theorem 5.2, with the absolute value that (5.9) lacks as printed."""

from collections.abc import Callable

from walshexact.formulas.operands import Scalar


def defect_terms(
    omega1_p: Scalar, omega1_q: Scalar, omega_y: Scalar, sup_y: Scalar, max_hp: Scalar
) -> tuple[Scalar, Scalar, Scalar]:
    """The bounds on |m¹ₙ|, |m²ₙ| and |m³ₙ|, where max_hp is the largest h·|p̃ᵢ|."""
    return omega1_q, sup_y * omega1_p, 2 * max_hp * omega_y


def defect_bound(
    omega1_p: Scalar, omega1_q: Scalar, omega_y: Scalar, sup_y: Scalar, max_hp: Scalar
) -> Scalar:
    """Mₙ of (5.9)."""
    return sum(defect_terms(omega1_p, omega1_q, omega_y, sup_y, max_hp))  # type: ignore[return-value]


def paper_bound(defect: Scalar, integral_abs_p: Scalar, exp: Callable[[Scalar], Scalar]) -> Scalar:
    """The right side of (5.21): Mₙ·(4·exp(2∫|p|) + 4/3)."""
    return 4 * defect * exp(2 * integral_abs_p) + 4 * defect / 3


def sharper_bound(
    defect: Scalar, integral_abs_p: Scalar, exp: Callable[[Scalar], Scalar]
) -> Scalar:
    """(20/9)·Mₙ·exp((4/3)∫|p|): the proof of (5.21) with each of its constants kept sharp."""
    return 20 * defect * exp(4 * integral_abs_p / 3) / 9


def four_thirds_bound(
    defect: Scalar, integral_abs_p: Scalar, exp: Callable[[Scalar], Scalar]
) -> Scalar:
    """(4/3)·Mₙ·exp((4/3)∫|p|), by a discrete Grönwall inequality in place of (5.11) to (5.20)."""
    return 4 * defect * exp(4 * integral_abs_p / 3) / 3


def total_bound(omega_y: Scalar, z_bound: Scalar) -> Scalar:
    """The bound on |y − ȳₙ| through (5.5) and (5.7)."""
    return omega_y + z_bound
