"""The errors of sums of means of independent bounded numbers: beforehand, and from what was seen.

Each quantity is a sum of *parts*, and each part is the mean of its own draws. A quantity that is one
two-valued part has binomial tails. Any other is called a sum here. docs/explanation/groups.md has the proofs.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, cached_property
from statistics import NormalDist

import numpy as np
from numpy.typing import NDArray

from qasmshadow.statistics.betting import Bets, Moments
from qasmshadow.statistics.binomial_tails import frequency_error, spare_risk, trials_needed
from qasmshadow.support.arrays import Floats, Integers

# The share of a sum's risk that the bound for every distribution gets in a plan that rests on that bound.
PLANNED_SHARE = 0.75


@dataclass(frozen=True)
class Stakes:
    """How a sum's risk is spent. Any choice is sound if it is made before the outcomes are known."""

    # The rest goes to the bets.
    fixed_share: float = PLANNED_SHARE
    # For each sum, the bet that suits the variance that is expected. Empty if none is.
    favourites: tuple[float, ...] = ()


class Bounds:
    """Errors that hold together with probability 1 − δ. `counts` are always the draws of each part."""

    def __init__(
        self,
        rows: Integers,
        ranges: Floats,
        two_valued: NDArray[np.bool_],
        caps: Floats,
        sources: Integers,
        delta: float,
    ) -> None:
        """The bounds for one way to divide some quantities into parts.

        Args:
            rows: for each part, the number of its quantity.
            ranges: for each part, how far two draws can differ.
            two_valued: for each part, whether every draw lies at an end of its range.
            caps: for each part, a promised bound on its standard deviation, or else half its range.
            sources: a label for each quantity. Binomial ones with the same label count the same events.
            delta: the chance that any interval misses.
        """
        self._rows, self._ranges, self._caps, self._size = rows, ranges, caps, len(sources)
        alone = np.bincount(rows, minlength=self._size)[rows] == 1
        # A strong promise is worth more than exact tails.
        self.binomial = alone & two_valued & (caps > ranges / 4)
        self._summed = ~self.binomial
        self._helped = self._summed & (caps < ranges / 2)
        # The quantities that are sums, and each of their parts' place among them.
        self.sums, self._sum_of = np.unique(rows[self._summed], return_inverse=True)
        self._risk = delta / max(len(np.unique(sources[rows[self.binomial]])) + len(self.sums), 1)

    def errors(self, counts: Floats, stakes: Stakes) -> Floats:
        """Whatever the distributions, if they keep the promises."""
        return np.minimum(self._unpromised(counts, stakes), self._promised(counts, stakes))

    @property
    def promised(self) -> list[bool]:
        """For each quantity, whether a promise enters its `errors`."""
        return list((self._by_row(self._helped) > 0).tolist())

    def belied_promises(self, counts: Floats, moments: Moments) -> NDArray[np.bool_]:
        """For each quantity, whether a part varies clearly more than its promise allows."""
        seen = self._ranges * (np.sqrt(moments.variances) - 2 / np.sqrt(counts))
        return self._by_row(self._helped & (seen > self._caps)) > 0

    def reach(self, counts: Floats, stakes: Stakes, moments: Moments) -> Floats:
        """How far below and above its estimate each quantity may lie. No promise is used."""
        risks = _each(lambda count: spare_risk(int(count), self._risk), counts[self.binomial])
        return np.minimum(self._adaptive(counts, stakes, moments, risks), self._unpromised(counts, stakes))

    def forecast(self, counts: Floats, stakes: Stakes, moments: Moments) -> Floats:
        """For each quantity, about the farther `reach` that these moments would give, and quicker to find."""
        adaptive = self._adaptive(counts, stakes, moments, np.array(self._risk / 2)).max(axis=0)
        adaptive[self.sums] = np.minimum(adaptive[self.sums], self._worst_case(counts, stakes))
        return np.asarray(adaptive)

    def stakes_for(self, counts: Floats, fixed_share: float, moments: Moments) -> Stakes:
        """With the bets that these moments would favour."""
        if not self.sums.size:
            return Stakes(fixed_share)
        favourites = self._bets(counts, fixed_share).favourites(self._of_sums(moments))
        return Stakes(fixed_share, tuple(float(f"{size:.3g}") for size in favourites))

    def loads(self, epsilons: Floats) -> Floats:
        """For each part, a load such that a quantity's `errors` meet its epsilon if Σ load/count ≤ 1."""
        stakes, wanted = Stakes(), epsilons[self._rows]
        relative = self._ranges / wanted
        loads = (self._quantile(stakes) * relative / 2) ** 2
        # Bernstein's bound is met if Σ 2·ln(1/risk)·(σ² + range·ε/3)/count ≤ ε², where the range counts
        # only for a part whose σ is below half of it.
        kept = (self._caps / wanted) ** 2 + relative / 3 * self._helped
        kept *= -2 * math.log(self._fixed_risk(stakes))
        cheaper = self._by_row(np.sqrt(kept)) < self._by_row(np.sqrt(loads))
        loads = np.where(cheaper[self._rows], kept, loads) * (1 + 1e-9)
        loads[self.binomial] = _each(
            lambda ratio: trials_needed(min(1 / ratio, 1), self._risk), relative[self.binomial]
        )
        return loads

    def rough_loads(self, spreads: Floats) -> Floats:
        """`loads` for an epsilon of 1 and many draws, if each part has this standard deviation."""
        quantiles = np.where(self.binomial, NormalDist().inv_cdf(self._risk / 2), self._quantile(Stakes()))
        return np.asarray((quantiles * spreads) ** 2)

    def deviations(self, spreads: Floats, counts: Floats) -> Floats:
        """Of each quantity's estimate, if each part has this σ. No square overflows or vanishes."""
        relative = spreads / self._totals[self._rows]
        return np.asarray(self._totals * np.sqrt(self._by_row(relative**2 / counts)))

    def _unpromised(self, counts: Floats, stakes: Stakes) -> Floats:
        errors = np.zeros(self._size)
        errors[self.sums] = self._worst_case(counts, stakes)
        frequencies = _each(lambda count: frequency_error(int(count), self._risk), counts[self.binomial])
        errors[self._rows[self.binomial]] = self._ranges[self.binomial] * frequencies
        return errors

    def _worst_case(self, counts: Floats, stakes: Stakes) -> Floats:
        return np.asarray(self._quantile(stakes) * self.deviations(self._ranges / 2, counts)[self.sums])

    def _promised(self, counts: Floats, stakes: Stakes) -> Floats:
        """Bernstein's bound. A part that the promise does not help has Hoeffding's lemma in its place."""
        errors, steps = np.full(self._size, np.inf), np.zeros(self._size)
        np.maximum.at(steps, self._rows, self._helped * self._ranges / counts)
        exponent = -math.log(self._fixed_risk(stakes))
        linear = steps[self.sums] * exponent / 3
        normal = math.sqrt(2 * exponent) * self.deviations(self._caps, counts)[self.sums]
        errors[self.sums] = np.where(linear > 0, linear + np.hypot(linear, normal), np.inf)
        return errors

    def _adaptive(self, counts: Floats, stakes: Stakes, moments: Moments, risks: Floats) -> Floats:
        from scipy.special import betainccinv, betaincinv

        reach = np.zeros((2, self._size))
        if self.sums.size:
            favourites = np.array(stakes.favourites) if stakes.favourites else None
            bets = self._bets(counts, stakes.fixed_share)
            reach[:, self.sums] = bets.reach(self._of_sums(moments), favourites)
        # Clopper and Pearson's ends. Where there is none, because all draws agree, SciPy gives NaN.
        trials, means = counts[self.binomial], moments.means[self.binomial]
        ones = trials * means
        below = means - np.nan_to_num(betaincinv(ones, trials - ones + 1, risks), nan=0)
        above = np.nan_to_num(betainccinv(ones + 1, trials - ones, risks), nan=1) - means
        reach[:, self._rows[self.binomial]] = np.maximum([below, above], 0) * self._ranges[self.binomial]
        return reach

    def _bets(self, counts: Floats, fixed_share: float) -> Bets:
        risk = (1 - fixed_share) * self._risk / 2
        return Bets(self._sum_of, self._ranges[self._summed], counts[self._summed], risk)

    def _of_sums(self, moments: Moments) -> Moments:
        return Moments(moments.means[self._summed], moments.variances[self._summed])

    def _by_row(self, values: Floats | NDArray[np.bool_]) -> Floats:
        return np.bincount(self._rows, values, self._size).astype(float)

    @cached_property
    def _totals(self) -> Floats:
        return self._by_row(self._ranges)

    def _fixed_risk(self, stakes: Stakes) -> float:
        return stakes.fixed_share * self._risk / 2

    def _quantile(self, stakes: Stakes) -> float:
        return bounded_quantile(self._fixed_risk(stakes))


@cache
def bounded_quantile(risk: float) -> float:
    """A z that a sum of independent bounded terms exceeds with at most this chance, in any distribution.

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


def _each(function: Callable[[float], float], values: Floats) -> Floats:
    """A slow function of each value, called once for each different one."""
    different, places = np.unique(values, return_inverse=True)
    return np.array([function(value) for value in different.tolist()], float)[places]
