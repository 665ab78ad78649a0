"""How many shots each setting gets."""

from collections.abc import Sequence
from itertools import accumulate, pairwise

import numpy as np

from qasmshadow.problem.weights import Weights
from qasmshadow.support.arrays import Floats
from qasmshadow.support.errors import InputError
from qasmshadow.support.units import counted

_ROUNDS = 200
# Shares are rounded to whole parts of this, so that they are the same on every computer.
_SHARE_STEPS = 10**6


class Allocation(tuple[int, ...]):
    """The shots of each setting.

    >>> Allocation([10, 30]).scaled_to(100)
    (25, 75)
    >>> Allocation.from_shares(10, np.array([0.7, 0.3]))
    (7, 3)
    """

    __slots__ = ()

    @classmethod
    def from_shares(cls, total: int, shares: Floats) -> "Allocation":
        """One shot for each setting, and the rest for those whose share is larger. The shares sum to 1."""
        beyond_one = np.maximum(shares - 1 / total, 0) if total > len(shares) else shares
        parts = [max(1, round(share)) for share in (beyond_one / beyond_one.sum() * _SHARE_STEPS).tolist()]
        return cls(1 + extra for extra in apportion(total - len(parts), parts))

    @property
    def total(self) -> int:
        return sum(self)

    def scaled_to(self, total: int, least: int = 1) -> "Allocation":
        """Another total in the same proportions, with at least `least` shots for each setting.

        If the total allows it, no setting gets fewer shots than it has now.
        """
        needed = least * len(self)
        if total < needed:
            programs = counted(len(self), "program")
            raise InputError(f"shots: found {total:,}, too few for {programs}. Use at least {needed:,}.")
        floors = [max(shots, least) for shots in self]
        if total < sum(floors):
            floors = [least] * len(self)
        extras = apportion(total - sum(floors), self)
        return Allocation(floor + extra for floor, extra in zip(floors, extras, strict=True))


def apportion(total: int, parts: Sequence[int]) -> list[int]:
    """Whole numbers in proportion to `parts` that add up to `total` exactly.

    >>> apportion(10, [1, 1, 1])
    [3, 3, 4]
    """
    whole = sum(parts)
    marks = [0, *(running * total // whole for running in accumulate(parts))]
    return [end - start for start, end in pairwise(marks)]


def cheapest_counts(loads: Weights, floors: Floats) -> Floats:
    """The least Σ n with n ≥ floors and Σ load/n ≤ 1 in every row, by raising the price of tight rows."""
    prices = loads.by_row(np.sqrt(loads.values)) ** 2
    best = counts = np.full(len(floors), np.inf)
    for _ in range(_ROUNDS):
        before = counts
        counts = np.maximum(np.sqrt(loads.by_column(prices[loads.rows] * loads.values)), floors)
        used = loads.by_row(loads.values / counts[loads.columns])
        feasible = counts * np.maximum(loads.most_by_column(used[loads.rows]), 1)
        if feasible.sum() < best.sum() * (1 - 1e-9):
            best = feasible
        # A slack row's price falls for ever, but soon moves no count.
        if used.max(initial=0) < 1 + 1e-12 and np.abs(before / counts - 1).max(initial=0) < 1e-12:
            break
        prices *= used
    return best
