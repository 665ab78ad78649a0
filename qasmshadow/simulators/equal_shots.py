"""Unequal shots in a job that gives every circuit the same number: a circuit that needs more is repeated.

The shots of one run of a circuit are the job's *unit*.
"""

import math
from collections.abc import Sequence

import numpy as np

from qasmshadow.design.allocation import Allocation

# A further run of a circuit takes about as long as this many shots.
SHOTS_A_RUN = 300
# Further runs are not worth it once rounding raises the variance by less than this factor.
_FAIR_LOSS = 1.03
# A total that falls short of the one asked for counts as this much more variance.
_INEXACT = 1.15
_CANDIDATES = 24


def common_unit(shots: Sequence[int], most: int) -> int:
    """The unit, at most `most`, in which to run at least these shots.

    It divides them all if that takes few runs. Otherwise it weighs the runs against the surplus shots.

    >>> common_unit([600, 200, 400], 10_000), common_unit([5000, 998], 10_000)
    (200, 1250)
    """
    divisor = math.gcd(*shots)
    exact = next(unit for unit in range(min(divisor, most), 0, -1) if divisor % unit == 0)
    if sum(shots) // exact <= _counts_of_runs(len(shots), sum(shots), most)[-1]:
        return exact
    return cheapest_unit(shots, most)


def cheapest_unit(shots: Sequence[int], most: int, run_cost: int = SHOTS_A_RUN) -> int:
    """The unit at which rounding these shots up costs least, if a run counts as `run_cost` shots."""
    wanted, largest = np.array(shots), max(shots)
    parts = np.unique(np.geomspace(math.ceil(largest / most), largest, 4 * _CANDIDATES).round())
    units = np.ceil(largest / parts).astype(int).tolist()
    return int(min(units, key=lambda unit: np.ceil(wanted / unit).sum() * (unit + run_cost)))


def in_equal_runs(wanted: Sequence[int], most: int) -> tuple[int, ...]:
    """Multiples of one unit, close to `wanted` and with no more shots in all.

    If `wanted` gives the least variance, other shots give Σ wanted² / shots times as much.

    >>> in_equal_runs([7433, 2567], 10_000)
    (7000, 3000)
    """
    total, weights = sum(wanted), np.array(wanted, float)
    counts = _counts_of_runs(len(wanted), total, most)
    spread = np.geomspace(counts[0], counts[-1], _CANDIDATES).round().astype(int).tolist()
    best, least_loss = tuple(wanted), math.inf
    for count in sorted({*spread, *(count for count in counts if total % count == 0)}):
        shots = np.array(Allocation.from_shares(count, weights / total)) * (total // count)
        loss = float((weights**2 / shots).sum()) / total * (_INEXACT if total % count else 1)
        if loss * _FAIR_LOSS < least_loss:
            best, least_loss = tuple(shots.tolist()), loss
    return best


def _counts_of_runs(circuits: int, total: int, most: int) -> range:
    """From the fewest runs that hold the shots, to a few for each circuit."""
    fewest = max(circuits, math.ceil(total / most))
    return range(fewest, min(2 * fewest + max(2 * circuits, 32), total) + 1)
