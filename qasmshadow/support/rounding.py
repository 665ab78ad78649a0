"""Short decimals, so that a plan does not depend on the last bits of a machine's arithmetic."""

import math
from decimal import ROUND_CEILING, Context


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
