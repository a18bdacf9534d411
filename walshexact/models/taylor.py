"""The model of a function on a piece where it is analytic: one polynomial in u ∈ [−1, 1]."""

from dataclasses import dataclass

from flint import arb, arb_poly, fmpq

from walshexact.arithmetic.balls import Number, sign_of
from walshexact.models import series
from walshexact.models.series import Blur


@dataclass(frozen=True, slots=True)
class Taylor:
    polynomial: arb_poly
    blur: Blur = Blur.SHARP

    def __add__(self, other: "Taylor") -> "Taylor":
        return Taylor(self.polynomial + other.polynomial, max(self.blur, other.blur))

    def __mul__(self, other: "Taylor") -> "Taylor":
        product = series.shortened(self.polynomial * other.polynomial)
        return Taylor(product, max(self.blur, other.blur))

    def scaled(self, factor: Number | int) -> "Taylor":
        return Taylor(self.polynomial * arb(factor), self.blur)

    def integral(self, scale: fmpq) -> "Taylor":
        """The integral from u = 0, where dx = scale·du."""
        return Taylor(self.polynomial.integral(), self.blur).scaled(scale)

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
        """The most that the function can differ from the midpoint polynomial."""
        return series.magnitude(series.radii(self.polynomial))

    def is_noise(self) -> bool:
        """Whether even a good model cannot tell the function from zero."""
        return self.blur != Blur.ROUGH and series.holds_zero(self.polynomial)
