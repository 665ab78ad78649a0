"""Short decimals, so that a plan does not depend on the last bits of a machine's arithmetic."""

import math
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN, Context, Decimal


def round_to(value: float, digits: int) -> float:
    return float(f"{value:.{digits}g}")


def round_up(value: float, digits: int) -> float:
    return float(Context(digits, ROUND_CEILING).create_decimal(f"{value:.12g}"))


def shown_error(error: float, epsilon: float | None) -> float | None:
    """Three digits, which never understate the error nor hide that ε is met. None in place of infinity."""
    if math.isinf(error):
        return None
    met = epsilon is not None and error <= epsilon * (1 + 1e-12)
    return min(round_up(error, 3), epsilon if met and epsilon else math.inf)


def shown_interval(value: float, low: float, high: float, error: float) -> tuple[str, str, str, str]:
    """An estimate, its interval's ends and its standard error, to three digits of the interval's width.

    The ends are rounded outwards, so what is shown holds whenever the interval does.

    >>> shown_interval(1e12 + 0.5, 1e12 + 0.4004, 1e12 + 0.6004, 0.0312)
    ('1000000000000.500', '1000000000000.400', '1000000000000.601', '0.031')
    >>> shown_interval(2e-9, 1.234e-9, 3.001e-9, 4e-10)
    ('2.00e-9', '1.23e-9', '3.01e-9', '4.0e-10')
    """
    if not 0 < high - low < math.inf:
        return repr(value), repr(low), repr(high), f"{error:.2g}"
    last_digit = Decimal(1).scaleb(Decimal(high - low).adjusted() - 2)

    def text(number: float, rounding: str) -> str:
        rounded = Decimal(repr(number)).quantize(last_digit, context=Context(700, rounding))
        return f"{rounded:f}" if 1e-8 <= last_digit <= 1e6 else f"{rounded:e}"

    shown_error = text(error, ROUND_HALF_EVEN) if 2 * error >= float(last_digit) else f"{error:.2g}"
    return text(value, ROUND_HALF_EVEN), text(low, ROUND_FLOOR), text(high, ROUND_CEILING), shown_error
