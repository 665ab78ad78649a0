"""Searches along one number, for a property that holds from some value on or up to some value."""

import math
from bisect import bisect_left
from collections.abc import Callable, Iterator
from typing import TypeVar

from qasmshadow.support.rounding import round_to

Found = TypeVar("Found")

# Searches stop when their ends are this close, as a ratio.
PRECISION = 1.004


def least_value(
    attempt: Callable[[float], Found | None], low: float, high: float, precision: float = PRECISION
) -> tuple[float, Found] | None:
    """The least value from `low` to `high` at which `attempt` succeeds. Quickest if that is near `low`."""
    ratio = 2.0
    while (found := attempt(value := min(low * ratio, high))) is None:
        if value >= high:
            return None
        low, ratio = value, ratio**2
    return narrow(attempt, low, value, found, precision)


def narrow(
    attempt: Callable[[float], Found | None],
    low: float,
    high: float,
    found: Found,
    precision: float = PRECISION,
) -> tuple[float, Found]:
    """Bisect between a value taken to fail and one that gave `found`."""
    while high > low * precision:
        middle = round_to(math.sqrt(low) * math.sqrt(high), 4)
        if (better := attempt(middle)) is None:
            low = middle
        else:
            high, found = middle, better
    return high, found


def most_that_fit(counts: range, fits: Callable[[int], bool], guess: int) -> int:
    """The largest count that fits, or one below them all. A right guess is confirmed in two tries."""
    if guess in counts and fits(guess):
        counts = range(guess + 1, counts.stop)
    if not counts or not fits(counts.start):
        return counts.start - 1
    return counts.start + bisect_left(counts[1:], True, key=lambda count: not fits(count))


def ladder(least: int, most: int) -> Iterator[int]:
    """From `least` to `most`, by steps of about a third."""
    rung = least
    while rung < most:
        yield rung
        rung += max(1, math.floor(rung / 3))
    if least <= most:
        yield most
