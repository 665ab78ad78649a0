"""Short decimals, so that a plan does not depend on the last bits of a machine's arithmetic."""

from decimal import ROUND_CEILING, Context


def round_to(value: float, digits: int) -> float:
    return float(f"{value:.{digits}g}")


def round_up(value: float, digits: int) -> float:
    return float(Context(digits, ROUND_CEILING).create_decimal(f"{value:.12g}"))
