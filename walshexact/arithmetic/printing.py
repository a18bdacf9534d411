"""Numbers as text. Whatever is printed for a ball still encloses it."""

from flint import arb, fmpq, fmpz

from walshexact.arithmetic.balls import Number
from walshexact.arithmetic.precision import bits_for, working_precision

_LONGEST_FRACTION_BITS = 150
_RADIUS_DIGITS = 3


def ball_text(ball: arb, digits: int) -> str:
    """`mid ± rad`, where mid has at most `digits` digits and rad covers its rounding too."""
    text = ball.str(digits).strip("[]").replace("+/-", "±")
    return f"0 {text}" if text.startswith("±") else text


def decimal_text(value: Number, digits: int) -> str:
    """The value rounded to at most `digits` digits, for a reader; it claims no enclosure."""
    with working_precision(bits_for(digits) + 64):
        return ball_text(arb(value), digits).partition(" ")[0]


def short_text(value: Number | None, digits: int = 15) -> str:
    """A number for a table or a message. A huge fraction is shortened, and says so."""
    if value is None:
        return "undefined"
    if isinstance(value, arb):
        return ball_text(value, digits)
    if value.p.bit_length() + value.q.bit_length() <= _LONGEST_FRACTION_BITS:
        return str(value)
    return f"≈{decimal_text(value, digits)} (shortened)"


def json_number(value: Number | None, digits: int = 30) -> str | dict[str, str] | None:
    """An exact number as a string, a ball as decimals that enclose it, undefined as None."""
    if value is None:
        return None
    if isinstance(value, fmpq):
        return str(value)
    mid, rad, exponent = value.mid_rad_10exp(digits + 3)
    unit = fmpz(10) ** max(len(str(abs(mid) + rad)) - digits - 3, 0)
    rounded = (2 * mid + unit) // (2 * unit) * unit
    mid, rad = rounded, rad + abs(mid - rounded)
    spare = max(len(str(rad)) - _RADIUS_DIGITS, 0)
    rounded_up = -(-rad // fmpz(10) ** spare)
    return {"mid": _decimal(mid, exponent), "rad": _decimal(rounded_up, exponent + spare)}


def _decimal(mantissa: fmpz, exponent: fmpz) -> str:
    """mantissa·10^exponent, exactly."""
    if mantissa == 0:
        return "0"
    sign, figures = "-" if mantissa < 0 else "", str(abs(mantissa))
    leading = exponent + len(figures) - 1
    figures = figures.rstrip("0")
    if not -5 <= leading < 16:
        return f"{sign}{figures[0]}.{figures[1:] or 0}e{leading}"
    point = int(leading) + 1
    whole = figures[: max(point, 0)].ljust(max(point, 1), "0")
    fraction = "0" * -point + figures[max(point, 0) :]
    return f"{sign}{whole}.{fraction}" if fraction else sign + whole
