"""A piece of [0, 1] on which the functions are analytic."""

from collections.abc import Callable
from typing import Any

from flint import arb, arb_poly, fmpq, fmpq_poly

from walshexact.arithmetic.balls import Number
from walshexact.models import series
from walshexact.models.analytic import Analytic, positive_power
from walshexact.models.charts import Chart
from walshexact.models.sampling import interpolant
from walshexact.models.series import Blur
from walshexact.models.taylor import Taylor


class RegularChart(Chart):
    """[lo, hi] as u ∈ [−1, 1]."""

    def __init__(self, lo: fmpq, hi: fmpq, *, strict: bool = False) -> None:
        super().__init__(strict=strict)
        self.lo, self.hi, self.ends = lo, hi, (arb(-1), arb(1))
        self.centre, self.scale = (lo + hi) / 2, (hi - lo) / 2

    def local(self, x: Number) -> arb:
        return arb((x - self.centre) / self.scale)

    def of_series(self, polynomial: arb_poly, blur: Blur = Blur.SHARP) -> Taylor:
        return Taylor(series.shortened(polynomial), blur)

    def in_local_variable(self, polynomial: fmpq_poly) -> arb_poly:
        return arb_poly(polynomial(fmpq_poly([self.centre, self.scale])))

    def apply(self, model: Taylor, function: Analytic) -> Taylor:
        result, blur = series.compose(function, model.polynomial, series.most_terms())
        return Taylor(result, max(blur, model.blur))

    def power(self, model: Taylor, exponent: Number) -> Taylor:
        return self.apply(model, positive_power(exponent))

    def of_callable(self, callback: Callable[[Any], Any]) -> Taylor:
        return self.of_series(*interpolant(callback, self.centre, self.scale))
