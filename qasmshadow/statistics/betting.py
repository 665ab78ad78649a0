"""Intervals for sums of means that follow the variance that was seen.

docs/explanation/groups.md has the proof.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from qasmshadow.support.arrays import Floats, Integers

# The most of its capital that a bet stakes on one shot.
_MOST_STAKED = 0.8
_BETS = 24
_NEWTON_STEPS = 12
# Bets times parts that are evaluated at once.
_CHUNK = 2**15


@dataclass(frozen=True, eq=False)
class Moments:
    """Of each part's draws, scaled to lie between 0 and 1. The variance is the mean squared deviation."""

    means: Floats
    variances: Floats


@dataclass(frozen=True, eq=False)
class Bets:
    """For each sum, bets of several sizes λ against its true value. Each size suits one variance."""

    # For each part: the number of its sum, counted from 0 without gaps, its range, and its shots.
    sums: Integers
    ranges: Floats
    shots: Floats
    # For one end of one interval.
    risk: float

    def reach(self, moments: Moments, favourites: Floats | None = None) -> Floats:
        """How far below and above its estimate each sum may lie. `favourites` get half of the capital."""
        sizes, capital = self._ladder, np.full(_BETS, 1 / _BETS)
        if favourites is not None:
            favoured = np.minimum(favourites * self._cautious, self._affordable)
            sizes, capital = np.vstack([sizes, favoured]), np.append(capital, 1) / 2
        debts = self._costs(sizes, moments) - np.log(capital * self.risk)[:, None]
        # Solve Σ exp(λ·t − debt) = 1. Its logarithm is convex, so Newton's steps stay on the safe side.
        reach = (debts / sizes).min(axis=1)
        for _ in range(_NEWTON_STEPS):
            wealth = np.exp(sizes * reach[:, None] - debts)
            total = wealth.sum(axis=1)
            reach -= np.log(total) * total / (sizes * wealth).sum(axis=1)
        return np.asarray(reach * self._scales)

    def favourites(self, moments: Moments) -> Floats:
        """Each sum's best bet if its parts had these moments, as a multiple of the cautious one.

        It must do well also if a tenth of the shots are lost, since a bet that is too bold fails abruptly.
        """
        sizes = np.minimum(np.geomspace(self._ladder[0], self._ladder[-1], 3 * _BETS), self._affordable)
        multiples, widths = sizes / self._cautious, np.zeros(sizes.shape)
        for bets in (self, replace(self, shots=np.ceil(0.9 * self.shots))):
            sizes = np.minimum(multiples * bets._cautious, bets._affordable)
            widths += (bets._costs(sizes, moments) - math.log(self.risk / 2)).sum(axis=0) / sizes
        return np.asarray(np.take_along_axis(multiples, widths.argmin(axis=0)[None], 0)[0])

    def _costs(self, sizes: Floats, moments: Moments) -> Floats:
        """What the spread takes from the logarithm of the wealth, for each end, size and sum."""
        from scipy.special import digamma

        shots, means = self.shots, moments.means
        # The squared distances of the shots from the running mean before them, averaged over all orders.
        harmonic = digamma(shots) + np.euler_gamma
        squares = moments.variances * (1 + shots + harmonic * shots / np.maximum(shots - 1, 1))
        squares += (means - 0.5) ** 2
        costs = np.empty((2, *sizes.shape))
        step = max(1, _CHUNK // len(shots))
        for first in range(0, len(sizes), step):
            some = sizes[first : first + step]
            wanted = some[:, self.sums] * self._widths / shots
            staked = np.minimum(wanted, _MOST_STAKED)
            spread = (-np.log1p(-staked) - staked) * squares
            places = (self.sums + sizes.shape[1] * np.arange(len(some))[:, None]).ravel()
            for end, distance in enumerate((means, 1 - means)):
                # What cannot be staked is charged as if the true mean lay at the end of its range.
                charges = spread + (wanted - staked) * shots * distance
                costs[end, first : first + step] = np.bincount(places, charges.ravel()).reshape(some.shape)
        return costs

    def _total(self, values: Floats) -> Floats:
        return np.bincount(self.sums, values).astype(float)

    @cached_property
    def _scales(self) -> Floats:
        return self._total(self.ranges)

    @cached_property
    def _widths(self) -> Floats:
        """The ranges in units of their sum's whole range."""
        return self.ranges / self._scales[self.sums]

    @cached_property
    def _cautious(self) -> Floats:
        """The size that suits the largest variance."""
        return np.sqrt(-8 * math.log(self.risk) / self._total(self._widths**2 / self.shots))

    @cached_property
    def _affordable(self) -> Floats:
        """The largest size that the widest part can stake in full. A favourite must survive lost shots."""
        order = np.lexsort((self._widths, self.sums))
        widest = order[np.cumsum(np.bincount(self.sums)) - 1]
        return np.asarray(_MOST_STAKED * self.shots[widest] / self._widths[widest])

    @cached_property
    def _ladder(self) -> Floats:
        boldest = _MOST_STAKED * self._total(self.shots)
        return np.asarray(np.geomspace(np.minimum(self._cautious, boldest), boldest, _BETS))
