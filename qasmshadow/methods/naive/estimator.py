"""The estimator for fresh copies: each effect's probability is its frequency among its own copies."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from qasmshadow.design.estimator import Estimator, Formula, Intervals
from qasmshadow.design.signals import Signal, uses_of_effects
from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.problem.weights import Weights, weight_matrix
from qasmshadow.support.arrays import Floats, Integers

# From the weights, each effect's copies in all, and δ, to each observable's error.
Bound = Callable[[Weights, list[int], float], Floats]


@dataclass(frozen=True, eq=False)
class FrequencyEstimator(Estimator):
    # For each effect, its copies in one shot.
    trials: tuple[int, ...]
    bound: Bound

    def errors(self, shots: Sequence[int]) -> Floats:
        trials = [count * shots[0] for count in self.trials]
        return self.bound(Weights.of(self.problem), trials, self.problem.delta) / self.problem.flips.contrast

    def estimate(self, outcomes: Sequence[Outcomes]) -> Intervals:
        (seen,) = outcomes
        centres = self.problem.values_from([self.problem.flips.undo(ones) for ones in self._fractions(seen)])
        return Intervals.around(centres, self.errors([seen.shots]))

    def signals(self) -> Sequence[Signal]:
        def fraction(effect: int, rows: Integers) -> Floats:
            return np.asarray(rows[:, effect] / self.trials[effect])

        uses = uses_of_effects(self.problem)
        return [Signal(0, ((n, 1.0),), used, partial(fraction, n), 1.0) for n, used in enumerate(uses)]

    def formula(self) -> Formula:
        flips = self.problem.flips
        return Formula(
            ("p = (mean(v) / bits - p01) / (1 - p01 - p10)",),
            tuple({"bits": count, "p01": flips.p01, "p10": flips.p10} for count in self.trials),
        )

    def covariance(self, outcomes: Sequence[Outcomes]) -> Floats:
        """The effects share no copy, so their frequencies are independent."""
        weights = weight_matrix(self.problem)
        return np.asarray(((weights * self._variances(outcomes[0])) @ weights.T).toarray())

    def standard_errors(self, outcomes: Sequence[Outcomes]) -> Floats:
        return np.asarray(np.sqrt(weight_matrix(self.problem).power(2) @ self._variances(outcomes[0])))

    def _fractions(self, seen: Outcomes) -> Floats:
        return np.asarray(seen.weights @ seen.values / seen.weights.sum() / np.array(self.trials, float))

    def _variances(self, seen: Outcomes) -> Floats:
        """Of each effect's estimate: f(1 − f)/(n − 1) for the frequency f among n copies, or 1/4 for one."""
        fractions = self._fractions(seen).clip(0, 1)
        copies = np.array(self.trials, float) * seen.shots
        variances = np.where(copies > 1, fractions * (1 - fractions) / np.maximum(copies - 1, 1), 0.25)
        return variances / self.problem.flips.contrast**2
