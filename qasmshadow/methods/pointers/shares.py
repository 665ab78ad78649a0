"""How the observables' ε is shared among the effects.

Any shares that add up are sound, because each is certified afterwards. Good ones come from a Gaussian
sketch of the certificate, in which n drops out: with x = n·σ² for each pointer, effect i has the variance
V_i/n, where V_i = 1/4 + x_i + Σ_{j<i} c_ij²/(4·x_j).
"""

import numpy as np

from qasmshadow.methods.pointers.drift import blocks
from qasmshadow.problem.commutators import grouped
from qasmshadow.problem.problem import Problem
from qasmshadow.problem.weights import Weights
from qasmshadow.support.arrays import Floats

_ROUNDS = 60
# The least x that the sketch gives a pointer. A sharper one would gain under 1% in copies.
_SHARPEST = 0.002
# An effect that no observable uses still needs a pointer.
_LOOSEST = 1e6
# Entries in a table of harm. Beyond it, effects of about the same weight share a column.
_ENTRIES = 2**21


def error_shares(problem: Problem, weights: Weights) -> Floats:
    """Each effect's error for an ε of 1, such that no observable's weighted total exceeds 1."""
    spreads = np.ones(len(problem.effects)) if weights.terms.max() == 1 else _best_spreads(problem, weights)
    tightest = weights.most_by_column(weights.totals(spreads)[weights.rows])
    return np.asarray(spreads / np.where(tightest > 0, tightest, tightest.max() / _LOOSEST))


def _best_spreads(problem: Problem, weights: Weights) -> Floats:
    """Minimise the largest Σ|w|·√V over the observables, by raising the price of those that are worst."""
    harm = _Harm(problem, weights)
    values = weights.values / weights.values.max()
    prices = np.ones(weights.shape[0])
    best = spreads = np.ones(weights.shape[1])
    least = np.inf
    for _ in range(_ROUNDS):
        urgency = np.maximum(weights.by_column(prices[weights.rows] * values) / spreads, 1e-30)
        noises = np.maximum(np.sqrt(harm.done(urgency) / urgency), _SHARPEST)
        spreads = np.sqrt(0.25 + noises + harm.suffered(1 / noises))
        totals = weights.by_row(values * spreads[weights.columns])
        if totals.max() < least * (1 - 1e-9):
            best, least = spreads, totals.max()
        prices *= (totals / totals.max()) ** 2
        prices /= prices.max()
    return best


class _Harm:
    """Sums of c_ij²/4 times a value, over the earlier or the later effects j."""

    def __init__(self, problem: Problem, weights: Weights) -> None:
        effects = len(problem.effects)
        columns = min(effects, _ENTRIES // effects)
        ranks = np.argsort(np.argsort(weights.most_by_column(weights.values), kind="stable"))
        self._labels = ranks * columns // effects
        self._earlier, self._later = np.empty((2, effects, columns))
        for block in blocks(effects):
            squares = problem.commutators.doubled_rows(block, effects) ** 2
            earlier = np.tril(squares, block.start - 1)
            self._earlier[block.start : block.stop] = grouped(earlier, self._labels, columns) / 16
            self._later[block.start : block.stop] = grouped(squares - earlier, self._labels, columns) / 16

    def suffered(self, values: Floats) -> Floats:
        return np.asarray(self._earlier @ self._means(values))

    def done(self, values: Floats) -> Floats:
        return np.asarray(self._later @ self._means(values))

    def _means(self, values: Floats) -> Floats:
        return np.asarray(np.bincount(self._labels, values) / np.bincount(self._labels))
