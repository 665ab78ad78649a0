"""Sharing shots among sets of copies, when several sums each bound their own error."""

import numpy as np

from qasmshadow.problem.weights import Weights
from qasmshadow.support.arrays import Floats

_ROUNDS = 200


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
