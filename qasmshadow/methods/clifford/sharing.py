"""How to share shots among the settings of a scheme, and what to expect of them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from qasmshadow.design.allocation import Allocation, cheapest_counts
from qasmshadow.methods.clifford.estimator import Scheme
from qasmshadow.methods.clifford.knowledge import Knowledge
from qasmshadow.problem.weights import Weights
from qasmshadow.statistics.betting import Moments
from qasmshadow.statistics.bounds import PLANNED_SHARE, Stakes
from qasmshadow.support.arrays import Floats
from qasmshadow.support.limits import MAX_COPIES
from qasmshadow.support.rounding import round_up

# Every setting keeps this much of the share that it would get if nothing were known of the state.
_KEPT_SHARE = 0.15
# Few shots of a wide range widen the intervals. So it keeps this much if that lets them meet ε, or if it
# narrows them clearly at a slight loss in the standard error.
_KEPT_FOR_INTERVALS, _CLEAR_GAIN, _SLIGHT_LOSS = 0.45, 0.9, 1.04
# The share of the risk for the bound for every state, where the bets are expected to do better.
_SPARE_SHARE = 0.1


@dataclass(frozen=True)
class Schedule:
    """The shots of each setting, and how the risk is spent."""

    shots: tuple[int, ...]
    stakes: Stakes


class Sharing:
    """The allocations of one scheme, given what is known of the state."""

    def __init__(self, scheme: Scheme, knowledge: Knowledge | None = None) -> None:
        self.scheme, self.problem, self.knowledge = scheme, scheme.problem, knowledge or Knowledge()
        self.parts, self.bounds, self._units = scheme.parts, scheme.bounds, scheme.problem.error_units

    @property
    def knows_state(self) -> bool:
        return self._known is not None

    @cached_property
    def expected(self) -> Moments:
        """A guess at the parts' moments. A poor one costs width, and never coverage."""
        return self._known or self.parts.moments_of_noise()

    def for_every_state(self, epsilon: float) -> Schedule | None:
        """The fewest shots that are proved to meet `epsilon`, or None if they are beyond the limit."""
        parts, wanted = self.parts, epsilon * self._units
        if (parts.ranges > wanted[parts.rows] * math.sqrt(MAX_COPIES) * 100).any():
            return None
        needed = self._cheapest(self.bounds.loads(wanted)).tolist()
        shots = np.array([int(n) if n == int(n) else math.ceil(round_up(n, 6)) for n in needed], object)
        if shots.sum() > MAX_COPIES:
            return None
        # Exact binomial tails do not fall with every further shot.
        while True:
            failing = self.scheme.errors(shots.tolist(), Stakes()) > wanted * (1 + 1e-12)
            if not failing.any():
                return Schedule(tuple(shots.tolist()), Stakes())
            short = np.unique(parts.piece_settings[failing[parts.rows[parts.piece_parts]]])
            shots[short] += 1 + shots[short] // 10**6

    def for_copies(self, total: int) -> Schedule:
        """Shared so that the error that is proved for every state is least."""
        options = [Allocation.from_shares(total, self._blind_shares)]
        if self._proved and sum(self._proved.shots) <= total:
            options.append(Allocation(self._proved.shots).scaled_to(total))
        return Schedule(min(options, key=self.proved_error), Stakes())

    def for_expected_state(self, total: int) -> Schedule:
        """Shared by the expected variances, as far as the problem's ε stays proved where it can be."""
        epsilon, proved = self.problem.epsilon or 0.0, self._proved
        if not proved or sum(proved.shots) > total:
            return self._balanced(total, epsilon)
        shares = self.shares(total)
        cautious = np.array(proved.shots, float) / sum(proved.shots)
        for caution in np.linspace(0, 0.95, 20):
            shots = Allocation.from_shares(total, (1 - caution) * shares + caution * cautious)
            if self.proved_error(shots) <= epsilon:
                break
        else:
            shots = Allocation(proved.shots).scaled_to(total)
        return self._staked(shots, PLANNED_SHARE)

    def proved_error(self, shots: Sequence[int]) -> float:
        """The largest error that these shots meet in every state."""
        return self._worst(self.scheme.errors(shots, Stakes()))

    def forecast(self, schedule: Schedule) -> float:
        """The farthest that any interval would reach from its estimate, with the expected moments."""
        counts = self.parts.counts(schedule.shots)
        return self._worst(self.bounds.forecast(counts, schedule.stakes, self.expected))

    def standard_errors(self, shots: Sequence[int]) -> Floats:
        """What to expect of each observable's estimate from these shots of each setting."""
        spreads = self.parts.ranges * np.sqrt(self.expected.variances)
        return self.bounds.deviations(spreads, self.parts.counts(shots))

    def scatter(self, shots: Sequence[int] | Floats) -> float:
        """The largest standard error to expect, with room for outcomes too rare to be foreseen."""
        return self._worst(self.bounds.deviations(self._spreads(sum(shots)), self.parts.counts(shots)))

    def expected_shots(self, epsilon: float, most: int) -> int:
        """About the fewest shots, up to `most`, whose `forecast` is at most `epsilon`."""
        failing, passing = len(self.scheme.cliffords) - 1, most
        while passing > max(failing + 1, failing * 1.02):
            middle = max(failing + 1, math.isqrt(failing * passing))
            meets = self.forecast(self._balanced(middle, epsilon)) <= epsilon
            failing, passing = (failing, middle) if meets else (middle, passing)
        return passing

    def _balanced(self, total: int, epsilon: float) -> Schedule:
        """The schedule of least variance, unless narrower intervals meet `epsilon` or cost little."""
        shares, evener = self.shares(total), self.shares(total, _KEPT_FOR_INTERVALS)
        best = self._for_shares(total, shares)
        if np.allclose(shares, evener):
            return best
        narrow = self._for_shares(total, evener)
        reach, narrow_reach = self.forecast(best), self.forecast(narrow)
        costs_little = self.scatter(narrow.shots) < _SLIGHT_LOSS * self.scatter(best.shots)
        if narrow_reach <= epsilon < reach or (costs_little and narrow_reach < _CLEAR_GAIN * reach):
            return narrow
        return best

    def _worst(self, errors: Floats) -> float:
        return float((errors / self._units).max())

    def _for_shares(self, total: int, shares: Floats) -> Schedule:
        shots = Allocation.from_shares(total, shares)
        return min((self._staked(shots, share) for share in (PLANNED_SHARE, _SPARE_SHARE)), key=self.forecast)

    def _staked(self, shots: Allocation, fixed_share: float) -> Schedule:
        return Schedule(shots, self.bounds.stakes_for(self.parts.counts(shots), fixed_share, self.expected))

    def _spreads(self, total: float) -> Floats:
        # One outcome in all the shots, half the range away, would add this to a variance.
        return self.parts.ranges * np.sqrt(self.expected.variances + 0.25 / total)

    def shares(self, total: int, kept: float = _KEPT_SHARE) -> Floats:
        """Of so many shots, by the expected variances."""
        best = self._best_shares(self._spreads(total))
        floors, scale = kept * self._blind_shares, 1.0
        for _ in range(20):
            shares = np.maximum(scale * best, floors)
            scale /= shares.sum()
        return np.asarray(shares / shares.sum())

    def _best_shares(self, spreads: Floats) -> Floats:
        """The shares that make the largest error least, if each part has this standard deviation."""
        relative = spreads / self._units[self.parts.rows]
        counts = self._cheapest(self.bounds.rough_loads(relative / relative.max()))
        return np.asarray(counts / counts.sum())

    def _cheapest(self, loads: Floats) -> Floats:
        """The fewest shots with Σ load/count ≤ 1 for each observable. Pooled parts keep their proportions."""
        parts, settings = self.parts, len(self.scheme.cliffords)
        binomial, asked = self.bounds.binomial[parts.piece_parts], loads[parts.piece_parts] * parts.fractions
        least = np.full(settings, 1e-12)
        np.maximum.at(least, parts.piece_settings[binomial], asked[binomial])
        sums = np.searchsorted(self.bounds.sums, parts.rows[parts.piece_parts[~binomial]])
        shape = len(self.bounds.sums), settings
        table = Weights(sums, parts.piece_settings[~binomial], (asked * parts.fractions)[~binomial], shape)
        return cheapest_counts(table, least)

    @cached_property
    def _known(self) -> Moments | None:
        return self.knowledge.moments(self.scheme)

    @cached_property
    def _proved(self) -> Schedule | None:
        return self.for_every_state(self.problem.useful_epsilon) if self.problem.epsilon else None

    @cached_property
    def _blind_shares(self) -> Floats:
        return self._best_shares(self.parts.ranges)
