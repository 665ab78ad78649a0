"""An observable's *part* in a group: the terms that the group holds, which give one number a shot."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.methods.groups.group import Group
from qasmshadow.methods.groups.ranges import Term, bit_values, value_range
from qasmshadow.problem.commutators import unpacked
from qasmshadow.problem.problem import Problem
from qasmshadow.support.arrays import Floats, Integers

# Kinds of shot times terms that are evaluated at once.
_CHUNK = 2**21


@dataclass(frozen=True, eq=False)
class Moments:
    """Of each part's value, scaled to lie between 0 and 1. The variance is the mean squared deviation."""

    means: Floats
    variances: Floats


class Parts:
    """All parts, group by group. An observable is its constant plus the means of its parts."""

    def __init__(self, problem: Problem, groups: Sequence[Group]) -> None:
        self._flips = flips = problem.flips
        homes = {
            effect: (number, sign, mask)
            for number, group in enumerate(groups)
            for effect, sign, mask in zip(group.effects, group.signs, group.masks, strict=True)
        }
        self._terms: list[defaultdict[int, list[Term]]] = [defaultdict(list) for _ in groups]
        for row, observable in enumerate(problem.observables):
            for effect, weight in observable.weights:
                number, sign, mask = homes[effect]
                if weight:
                    self._terms[number][row].append((mask, sign * weight / 2))
        self.constants: Floats = problem.values_from([0.5] * len(problem.effects))
        # For each part: its group, its observable, its least value in a shot, and how far it ranges.
        self.groups: Integers = np.repeat(np.arange(len(groups)), [len(parts) for parts in self._terms])
        self.rows: Integers = np.array([row for parts in self._terms for row in parts], np.int64)
        every = [terms for parts in self._terms for terms in parts.values()]
        lows, highs = np.array([value_range(terms, flips) for terms in every]).reshape(-1, 2).T
        self.lows: Floats = lows
        self.ranges: Floats = np.maximum(highs - lows, np.finfo(float).tiny)
        # Whether it takes two values only, so that its count is binomial.
        self.two_valued = np.array(
            [len(terms) == 1 and (flips.p01 == flips.p10 or terms[0][0].bit_count() == 1) for terms in every],
            dtype=bool,
        )

    def by_row(self, values: Floats) -> Floats:
        """The sum over each observable's parts."""
        return np.bincount(self.rows, values, len(self.constants)).astype(float)

    def values(self, moments: Moments) -> Floats:
        """The estimates of the observables."""
        return self.constants + self.by_row(self.lows + self.ranges * moments.means)

    def moments(self, outcomes: Iterable[Outcomes]) -> Moments:
        """From each group's outcomes. The covariances of a part's terms are in its variance."""
        means, variances = np.zeros((2, len(self.rows)))
        first = 0
        for parts, seen in zip(self._terms, outcomes, strict=True):
            own = slice(first, first := first + len(parts))
            if parts:
                means[own], variances[own] = self._moments_in(list(parts.values()), own, seen)
        return Moments(means, variances)

    def moments_of_noise(self) -> Moments:
        """If every bit were a fair coin: a guess for a state of which nothing is known."""
        size = max(map(abs, bit_values(self._flips)))
        every = (terms for parts in self._terms for terms in parts.values())
        variances = [
            sum((weight * size ** mask.bit_count() / width) ** 2 for mask, weight in terms)
            for terms, width in zip(every, self.ranges.tolist(), strict=True)
        ]
        return Moments((-self.lows / self.ranges).clip(0, 1), np.minimum(variances, 0.25))

    def _moments_in(self, parts: list[list[Term]], own: slice, seen: Outcomes) -> tuple[Floats, Floats]:
        masks, weights = zip(*(term for terms in parts for term in terms), strict=True)
        starts = np.cumsum([0, *map(len, parts[:-1])])
        selected = unpacked(masks, seen.values.shape[1]).astype(np.float32)
        sizes = selected.sum(axis=1).astype(np.int64)
        zero, one = bit_values(self._flips)
        zero_powers, one_powers = np.array([[zero], [one]]) ** np.arange(sizes.max() + 1)
        chances = seen.weights / seen.weights.sum()
        mean, square = np.zeros((2, len(parts)))
        step = max(1, _CHUNK // len(masks))
        for start in range(0, len(chances), step):
            ones = (seen.values[start : start + step].astype(np.float32) @ selected.T).astype(np.int64)
            values = np.add.reduceat(one_powers[ones] * zero_powers[sizes - ones] * weights, starts, axis=1)
            scaled = ((values - self.lows[own]) / self.ranges[own]).clip(0, 1)
            mean += chances[start : start + step] @ scaled
            square += chances[start : start + step] @ scaled**2
        return mean.clip(0, 1), np.maximum(square - mean**2, 0)
