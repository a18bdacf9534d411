"""The model of a function on a piece without a singular point."""

from dataclasses import dataclass

from flint import arb, arb_poly, fmpq

from walshexact.arithmetic.balls import Number, sign_of
from walshexact.arithmetic.precision import current_bits
from walshexact.models import series
from walshexact.models.analytic import Analytic


@dataclass(frozen=True, slots=True)
class Taylor:
    """For each u in [−1, 1], some coefficients in the polynomial's balls give f(u)."""

    polynomial: arb_poly
    rough: bool = False

    def __add__(self, other: "Taylor") -> "Taylor":
        rough = self._is_rough_beside(other) or other._is_rough_beside(self)
        return Taylor(self.polynomial + other.polynomial, rough)

    def __mul__(self, other: "Taylor") -> "Taylor":
        product = self.polynomial * other.polynomial
        if len(product) > max(len(self.polynomial), len(other.polynomial)):
            product = series.shortened(product)
        return Taylor(product, (self.rough or other.rough) and len(product) > 0)

    def scaled(self, factor: Number | int) -> "Taylor":
        return Taylor(self.polynomial * arb(factor), self.rough)

    def composed(self, function: Analytic) -> "Taylor":
        result = series.compose(function, self.polynomial, series.most_terms())
        return Taylor(result.polynomial, result.rough or self.rough)

    def integral(self, scale: fmpq) -> "Taylor":
        """The integral from u = 0, where dx = scale·du."""
        return Taylor(self.polynomial.integral(), self.rough).scaled(scale)

    def at(self, u: arb) -> arb:
        return self.polynomial(u)

    def on_grid(self, start: arb, step: arb, count: int) -> list[arb]:
        return series.on_grid(self.polynomial, start, step, count)

    def range(self) -> arb:
        return series.value_range(self.polynomial)

    def sign(self) -> int | None:
        """The sign on the whole closed piece, if it is certain."""
        return sign_of(self.range())

    def uncertainty(self) -> arb:
        return series.magnitude(series.radii(self.polynomial))

    def is_noise(self) -> bool:
        """Whether rounding hides the function, so that a smaller piece would not show it."""
        size = series.magnitude(series.midpoints(self.polynomial))
        return not self.rough and not 8 * self.uncertainty() < size

    def _is_rough_beside(self, other: "Taylor") -> bool:
        """Whether its roughness exceeds the rounding of the other term of a sum."""
        return self.rough and not (
            self.uncertainty() < series.magnitude(other.polynomial) * arb(2) ** -current_bits()
        )
