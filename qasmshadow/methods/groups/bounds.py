"""Each observable's error: beforehand for every state, and afterwards from what was seen.

An observable that is one two-valued part has binomial tails. Any other is called a sum here.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from statistics import NormalDist

import numpy as np
from numpy.typing import NDArray

from qasmshadow.design.allocation import cheapest_counts
from qasmshadow.methods.groups.betting import Bets
from qasmshadow.methods.groups.parts import Moments, Parts
from qasmshadow.problem.problem import Problem
from qasmshadow.problem.weights import Weights
from qasmshadow.statistics.binomial_tails import frequency_error, spare_risk, trials_needed
from qasmshadow.support.arrays import Floats

# The share of a sum's risk that the bound for every state gets in a plan that rests on that bound.
PLANNED_SHARE = 0.75


@dataclass(frozen=True)
class Stakes:
    """How a sum's risk is spent. Any choice is sound if it is made before the outcomes are known."""

    # The rest goes to the bets.
    fixed_share: float = PLANNED_SHARE
    # For each sum, the bet that suits the variance that is expected. Empty if none is.
    favourites: tuple[float, ...] = ()


class Bounds:
    """The errors of one way to group a problem, for any shots of each group."""

    def __init__(self, problem: Problem, parts: Parts, groups: int) -> None:
        self.problem, self.parts, self._groups = problem, parts, groups
        self._caps = _promised_spreads(problem, parts)
        alone = parts.by_row(np.ones(len(parts.rows)))[parts.rows] == 1
        # A strong promise is worth more than exact tails.
        self._binomial = alone & parts.two_valued & (self._caps > parts.ranges / 4)
        self._pooled = ~self._binomial
        self._helped = self._pooled & (self._caps < parts.ranges / 2)
        # The observables that are sums, and each pooled part's place among them.
        self.sums, self._sum_of = np.unique(parts.rows[self._pooled], return_inverse=True)
        # Observables that are the same effect miss together.
        counted = {_effects_of(problem, row) for row in parts.rows[self._binomial].tolist()}
        self._risk = problem.delta / (len(counted) + len(self.sums))

    def errors(self, shots: Sequence[int], stakes: Stakes) -> Floats:
        """Whatever the state, if it keeps the promises."""
        return np.minimum(self._unpromised(shots, stakes), self._promised(shots, stakes))

    @property
    def promised(self) -> list[bool]:
        """For each observable, whether a promise of its variance enters its `errors`."""
        return list((self.parts.by_row(self._helped.astype(float)) > 0).tolist())

    def belied_promises(self, shots: Sequence[int], moments: Moments) -> NDArray[np.bool_]:
        """For each observable, whether a part varies clearly more than its promise allows."""
        seen = self.parts.ranges * (np.sqrt(moments.variances) - 2 / np.sqrt(self._counts(shots)))
        return self.parts.by_row((self._helped & (seen > self._caps)).astype(float)) > 0

    def reach(self, shots: Sequence[int], stakes: Stakes, moments: Moments) -> Floats:
        """How far below and above its estimate each observable may lie. No promise is used."""
        counts = self._counts(shots)[self._binomial]
        risks = np.array([spare_risk(int(count), self._risk) for count in counts])
        return np.minimum(self._adaptive(shots, stakes, moments, risks), self._unpromised(shots, stakes))

    def forecast(self, shots: Sequence[int], stakes: Stakes, moments: Moments) -> float:
        """About the widest `reach` that these moments would give, and quicker to find."""
        adaptive = self._adaptive(shots, stakes, moments, np.array(self._risk / 2))
        adaptive[:, self.sums] = np.minimum(adaptive[:, self.sums], self._every_state(shots, stakes))
        return float(adaptive.max())

    def stakes_for(self, shots: Sequence[int], fixed_share: float, moments: Moments) -> Stakes:
        """With the bets that these moments would favour."""
        if not self.sums.size:
            return Stakes(fixed_share)
        favourites = self._bets(shots, fixed_share).favourites(self._of_sums(moments))
        return Stakes(fixed_share, tuple(float(f"{size:.2g}") for size in favourites))

    def shots_needed(self, epsilon: float) -> Floats:
        """The fewest shots of each group, not yet rounded, whose `errors` are at most `epsilon`."""
        parts, stakes = self.parts, Stakes()
        relative = parts.ranges / epsilon
        floors = [trials_needed(min(1 / one, 1), self._risk) for one in relative[self._binomial].tolist()]
        loads = (self._quantile(stakes) * relative / 2) ** 2
        # Bernstein's bound is met if Σ 2·ln(1/risk)·(σ² + range·ε/3)/shots ≤ ε², where the range counts
        # only for a part whose σ is below half of it.
        kept = (self._caps / epsilon) ** 2 + relative / 3 * self._helped
        kept *= -2 * math.log(self._fixed_risk(stakes))
        cheaper = parts.by_row(np.sqrt(kept)) < parts.by_row(np.sqrt(loads))
        return self._cheapest(np.where(cheaper[parts.rows], kept, loads) * (1 + 1e-9), np.array(floors))

    def shares(self, spreads: Floats) -> Floats:
        """The groups' shares of the shots that make the largest error least, if each part has this σ."""
        relative = spreads / spreads.max()
        floors = (NormalDist().inv_cdf(self._risk / 2) * relative[self._binomial]) ** 2
        counts = self._cheapest((self._quantile(Stakes()) * relative) ** 2, floors)
        return np.asarray(counts / counts.sum())

    def deviations(self, spreads: Floats, shots: Sequence[int]) -> Floats:
        """Of each observable's estimate, if each part has this σ. No square overflows or vanishes."""
        relative = spreads / self._totals[self.parts.rows]
        return np.asarray(self._totals * np.sqrt(self.parts.by_row(relative**2 / self._counts(shots))))

    def _cheapest(self, loads: Floats, floors: Floats) -> Floats:
        least = np.full(self._groups, 1e-12)
        np.maximum.at(least, self.parts.groups[self._binomial], floors)
        shape = len(self.sums), self._groups
        table = Weights(self._sum_of, self.parts.groups[self._pooled], loads[self._pooled], shape)
        return cheapest_counts(table, least)

    def _unpromised(self, shots: Sequence[int], stakes: Stakes) -> Floats:
        errors = np.zeros(len(self.problem.observables))
        errors[self.sums] = self._every_state(shots, stakes)
        frequencies = [frequency_error(int(n), self._risk) for n in self._counts(shots)[self._binomial]]
        errors[self.parts.rows[self._binomial]] = self.parts.ranges[self._binomial] * frequencies
        return errors

    def _every_state(self, shots: Sequence[int], stakes: Stakes) -> Floats:
        return np.asarray(self._quantile(stakes) * self.deviations(self.parts.ranges / 2, shots)[self.sums])

    def _promised(self, shots: Sequence[int], stakes: Stakes) -> Floats:
        """Bernstein's bound. A part that the promise does not help has Hoeffding's lemma in its place."""
        errors = np.full(len(self.problem.observables), np.inf)
        steps = np.zeros(len(errors))
        np.maximum.at(steps, self.parts.rows, self._helped * self.parts.ranges / self._counts(shots))
        exponent = -math.log(self._fixed_risk(stakes))
        linear = steps[self.sums] * exponent / 3
        normal = math.sqrt(2 * exponent) * self.deviations(self._caps, shots)[self.sums]
        errors[self.sums] = np.where(linear > 0, linear + np.hypot(linear, normal), np.inf)
        return errors

    def _adaptive(self, shots: Sequence[int], stakes: Stakes, moments: Moments, risks: Floats) -> Floats:
        from scipy.special import betainccinv, betaincinv

        reach = np.zeros((2, len(self.problem.observables)))
        if self.sums.size:
            favourites = np.array(stakes.favourites) if stakes.favourites else None
            reach[:, self.sums] = self._bets(shots, stakes.fixed_share).reach(
                self._of_sums(moments), favourites
            )
        # Clopper and Pearson's ends. Where there is none, because all shots agree, SciPy gives NaN.
        counts, means = self._counts(shots)[self._binomial], moments.means[self._binomial]
        ones = counts * means
        below = means - np.nan_to_num(betaincinv(ones, counts - ones + 1, risks), nan=0)
        above = np.nan_to_num(betainccinv(ones + 1, counts - ones, risks), nan=1) - means
        reach[:, self.parts.rows[self._binomial]] = (
            np.maximum([below, above], 0) * self.parts.ranges[self._binomial]
        )
        return reach

    def _bets(self, shots: Sequence[int], fixed_share: float) -> Bets:
        ranges, counts = self.parts.ranges[self._pooled], self._counts(shots)[self._pooled]
        return Bets(self._sum_of, ranges, counts, (1 - fixed_share) * self._risk / 2)

    def _of_sums(self, moments: Moments) -> Moments:
        return Moments(moments.means[self._pooled], moments.variances[self._pooled])

    @cached_property
    def _totals(self) -> Floats:
        return self.parts.by_row(self.parts.ranges)

    def _counts(self, shots: Sequence[int]) -> Floats:
        return np.array(shots, float)[self.parts.groups]

    def _fixed_risk(self, stakes: Stakes) -> float:
        return stakes.fixed_share * self._risk / 2

    def _quantile(self, stakes: Stakes) -> float:
        return bounded_quantile(self._fixed_risk(stakes))


@cache
def bounded_quantile(risk: float) -> float:
    """A z that a sum of independent bounded terms exceeds with at most this chance, in any of their laws.

    The unit is √Σ(range/2)². Pinelis (2006) shows E(S − t)₊⁵ ≤ E(Z − t)₊⁵ for a normal Z, and Markov's
    inequality does the rest. Hoeffding's bound has 2.72 here:

    >>> round(bounded_quantile(0.025), 2)
    2.55
    """
    from scipy.special import ndtr

    t = np.linspace(-4, 8, 241)
    before, moment = ndtr(-t), np.exp(-(t**2) / 2) / math.sqrt(2 * math.pi) - t * ndtr(-t)
    for power in range(2, 6):
        before, moment = moment, (power - 1) * before - t * moment
    return min(math.ceil(1e4 * (t + moment**0.2 / risk**0.2).min()) / 1e4, math.sqrt(-2 * math.log(risk)))


def _effects_of(problem: Problem, row: int) -> tuple[int, ...]:
    return tuple(effect for effect, weight in problem.observables[row].weights if weight)


def _promised_spreads(problem: Problem, parts: Parts) -> Floats:
    """A bound on each part's σ: it is the whole less the other parts, and σ obeys the triangle inequality.

    A promise is about the operator. It says nothing of a dilated effect's outcomes, or of misread bits.
    """
    usable = [
        one.variance is not None and all(problem.effects[effect].pauli for effect, _ in one.weights)
        for one in problem.observables
    ]
    if problem.flips.contrast < 1 or not any(usable):
        return parts.ranges / 2
    promised = np.where(usable, [math.sqrt(one.variance or 0) for one in problem.observables], np.inf)
    others = (parts.by_row(parts.ranges)[parts.rows] - parts.ranges) / 2
    return np.minimum(parts.ranges / 2, promised[parts.rows] + others)
