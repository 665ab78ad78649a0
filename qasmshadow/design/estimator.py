"""From outcomes to expectation values, with their intervals and their covariance."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from qasmshadow.design.signals import Signal, shot_deviations
from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.problem.problem import Problem
from qasmshadow.support.arrays import Floats
from qasmshadow.support.errors import InputError

PROVED = "proved for faultless gates"


@dataclass(frozen=True, eq=False)
class Intervals:
    """For each observable, an estimate and an interval. Neither is clipped to the observable's range."""

    centres: Floats
    lows: Floats
    highs: Floats
    notes: tuple[str, ...] = ()

    @classmethod
    def around(cls, centres: Floats, errors: Floats, notes: tuple[str, ...] = ()) -> "Intervals":
        return cls(centres, centres - errors, centres + errors, notes)

    @property
    def reach(self) -> Floats:
        """How far each interval's farther end lies from its estimate."""
        return np.maximum(self.highs - self.centres, self.centres - self.lows)


@dataclass(frozen=True)
class Formula:
    """How to reach the estimates by hand."""

    # Assignments in Python's syntax, to follow in order for each effect. `v` is the effect's outcome in
    # one shot, `mean` averages over the shots, and `%` is never negative. The last one gives `p`.
    steps: tuple[str, ...]
    # For each effect, the names that the steps use.
    constants: tuple[dict[str, int | float], ...]
    # For each observable, from its own offset, weights and range and the `p` of its effects.
    last_step: str = "value = min(max(offset + sum(weight * p), low), high)"
    # Where the fields are not the problem's effects: their names, and each observable's weights on them.
    names: tuple[str, ...] = ()
    weights: tuple[tuple[tuple[int, float], ...], ...] = ()


@dataclass(frozen=True, eq=False)
class Estimator(ABC):
    """Turns the outcomes of a design's settings into the problem's expectation values.

    Every choice that it holds was made before the data, which is what keeps its intervals valid.
    Wherever a method takes `outcomes` or `shots`, they have one entry for each setting.
    """

    problem: Problem

    @abstractmethod
    def errors(self, shots: Sequence[int]) -> Floats:
        """For each observable, the error that these shots meet in every state.

        All hold together with probability 1 − δ.
        """

    @abstractmethod
    def estimate(self, outcomes: Sequence[Outcomes]) -> Intervals:
        """The estimates, with intervals that hold together with probability 1 − δ."""

    def signals(self) -> Sequence[Signal]:
        """The numbers that each shot gives. Mitigations correct their means."""
        raise InputError('mitigation: this algorithm gives no readings that could be corrected. Use "none".')

    def covariance(self, outcomes: Sequence[Outcomes]) -> Floats:
        """The covariance matrix of the estimates: Σ over settings of Cov(one shot's values) / shots.

        This default suits an estimator that averages its `signals`, each of which is read from one bit.
        """
        size = len(self.problem.observables)
        total = np.zeros((size, size))
        for rows, deviations in shot_deviations(self.signals(), outcomes):
            total[np.ix_(rows, rows)] += deviations.T @ deviations
        return total / self.problem.flips.contrast**2

    def standard_errors(self, outcomes: Sequence[Outcomes]) -> Floats:
        """The roots of the diagonal of `covariance`. Override it where that matrix could be large."""
        return np.sqrt(np.diag(self.covariance(outcomes)))

    @property
    def rests_on(self) -> tuple[str, ...]:
        """For each observable, what its interval assumes."""
        return (PROVED,) * len(self.problem.observables)

    @property
    def keeping_all_shots(self) -> "Estimator":
        """Without any post-selection, for outcomes that are made up and obey no symmetry."""
        return self

    def formula(self) -> Formula | None:
        """The estimates of `estimate` in writing, for a data sheet."""
        return None
