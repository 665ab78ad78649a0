"""A problem split into groups, and how to share shots among them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from qasmshadow.design.allocation import Allocation
from qasmshadow.design.direct import DirectMeasurement
from qasmshadow.methods.groups.bounds import PLANNED_SHARE, Bounds, Stakes
from qasmshadow.methods.groups.group import Group
from qasmshadow.methods.groups.parts import Moments, Parts
from qasmshadow.problem.one_copy import can_simulate
from qasmshadow.problem.problem import Problem
from qasmshadow.support.arrays import Floats
from qasmshadow.support.limits import MAX_COPIES
from qasmshadow.support.rounding import round_up

# Every group keeps this much of the share that it would get if nothing were known of the state.
_KEPT_SHARE = 0.15
# The share of the risk for the bound for every state, where the bets are expected to do better.
_SPARE_SHARE = 0.1
# Gates and terms times amplitudes that may be spent on simulating the state: a few seconds.
_SIMULATION_WORK = 2**28


@dataclass(frozen=True)
class Schedule:
    """The shots of each group, and how the risk is spent."""

    shots: tuple[int, ...]
    stakes: Stakes


class Grouping:
    """Groups that hold each effect once."""

    def __init__(self, problem: Problem, groups: Sequence[Group]) -> None:
        self.problem, self.groups = problem, tuple(groups)
        self.parts = Parts(problem, groups)
        self.bounds = Bounds(problem, self.parts, len(groups))

    @cached_property
    def measurements(self) -> tuple[DirectMeasurement, ...]:
        """What each group's program does."""
        qubits, preparation = self.problem.qubits, self.problem.preparation
        return tuple(DirectMeasurement(qubits, preparation, (group.batch,)) for group in self.groups)

    @cached_property
    def two_qubit_gates(self) -> int:
        """In the groups' Clifford circuits."""
        return sum(len(qubits) == 2 for group in self.groups for _, qubits in group.clifford)

    @cached_property
    def knows_state(self) -> bool:
        """Whether `expected` comes from simulating the spec's state."""
        if not can_simulate(self.problem):
            return False
        qubits, steps = self.problem.qubits, len(self.problem.preparation)
        steps += sum(group.batch.simulation_steps(qubits) + len(group.effects) for group in self.groups)
        # With readout errors, every string of bits can come.
        widest = max(len(group.batch.effects) for group in self.groups) if self.problem.readout_error else 0
        return steps << max(qubits, widest, 10) <= _SIMULATION_WORK

    @cached_property
    def expected(self) -> Moments:
        """A guess at the parts' moments. A poor one costs width, and never coverage."""
        if not self.knows_state:
            return self.parts.moments_of_noise()
        state, flips = self.measurements[0].state, self.problem.flips
        exact = self.parts.moments(group.batch.outcomes(state, 1, flips) for group in self.groups)
        return Moments(exact.means.round(10), exact.variances.round(12))

    def for_every_state(self, epsilon: float) -> Schedule | None:
        """The fewest shots that are proved to meet `epsilon`, or None if they are beyond the limit."""
        if self.parts.ranges.max() > epsilon * math.sqrt(MAX_COPIES) * 100:
            return None
        needed = self.bounds.shots_needed(epsilon).tolist()
        shots = np.array([int(n) if n == int(n) else math.ceil(round_up(n, 6)) for n in needed], object)
        if shots.sum() > MAX_COPIES:
            return None
        # Exact binomial tails do not fall with every further shot.
        while (failing := self.bounds.errors(shots.tolist(), Stakes()) > epsilon * (1 + 1e-12)).any():
            short = np.unique(self.parts.groups[failing[self.parts.rows]])
            shots[short] += 1 + shots[short] // 10**6
        return Schedule(tuple(shots.tolist()), Stakes())

    def for_copies(self, total: int) -> Schedule:
        """Shared so that the error that is proved for every state is least."""
        options = [Allocation.from_shares(total, self._blind_shares)]
        if (proved := self._proved) and sum(proved.shots) <= total:
            options.append(Allocation(proved.shots).scaled_to(total))
        return Schedule(min(options, key=lambda shots: self.bounds.errors(shots, Stakes()).max()), Stakes())

    def for_own_state(self, total: int) -> Schedule:
        """Shared by the expected variances, as far as the problem's ε stays proved where it can be."""
        shares, epsilon, proved = self._shares(total), self.problem.epsilon, self._proved
        if not epsilon or not proved or sum(proved.shots) > total:
            return self._for_shares(total, shares)
        cautious = np.array(proved.shots, float) / sum(proved.shots)
        for caution in np.linspace(0, 0.95, 20):
            shots = Allocation.from_shares(total, (1 - caution) * shares + caution * cautious)
            if self.bounds.errors(shots, Stakes()).max() <= epsilon:
                break
        else:
            shots = Allocation(proved.shots).scaled_to(total)
        return Schedule(shots, self.bounds.stakes_for(shots, PLANNED_SHARE, self.expected))

    def forecast(self, schedule: Schedule) -> float:
        """The farthest that any interval would reach from its estimate, with the expected moments."""
        return self.bounds.forecast(schedule.shots, schedule.stakes, self.expected)

    def scatter(self, schedule: Schedule) -> float:
        """The largest standard deviation to expect of an estimate."""
        return float(self.bounds.deviations(self._spreads(sum(schedule.shots)), schedule.shots).max())

    def expected_shots(self, epsilon: float, most: int) -> int:
        """About the fewest shots, up to `most`, whose `forecast` is at most `epsilon`."""
        failing, passing = len(self.groups) - 1, most
        while passing > max(failing + 1, failing * 1.02):
            middle = max(failing + 1, math.isqrt(failing * passing))
            meets = self.forecast(self._for_shares(middle, self._shares(middle))) <= epsilon
            failing, passing = (failing, middle) if meets else (middle, passing)
        return passing

    def _for_shares(self, total: int, shares: Floats) -> Schedule:
        shots = Allocation.from_shares(total, shares)
        options = (self.bounds.stakes_for(shots, one, self.expected) for one in (PLANNED_SHARE, _SPARE_SHARE))
        return min((Schedule(shots, stakes) for stakes in options), key=self.forecast)

    def _spreads(self, total: int) -> Floats:
        # One outcome in all the shots, half the range away, would add this to a variance.
        return self.parts.ranges * np.sqrt(self.expected.variances + 0.25 / total)

    def _shares(self, total: int) -> Floats:
        best = self.bounds.shares(self._spreads(total))
        floors, scale = _KEPT_SHARE * self._blind_shares, 1.0
        for _ in range(20):
            shares = np.maximum(scale * best, floors)
            scale /= shares.sum()
        return np.asarray(shares / shares.sum())

    @cached_property
    def _proved(self) -> Schedule | None:
        return self.for_every_state(self.problem.useful_epsilon) if self.problem.epsilon else None

    @cached_property
    def _blind_shares(self) -> Floats:
        return self.bounds.shares(self.parts.ranges)
