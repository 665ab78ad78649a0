"""Groups of effects as Clifford settings, and what the spec's state is expected to give in them."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from qasmshadow.ir.pauli import Pauli
from qasmshadow.methods.clifford.design import marked_effects
from qasmshadow.methods.clifford.estimator import Scheme
from qasmshadow.methods.clifford.readings import Readings
from qasmshadow.methods.clifford.setting import CliffordSetting, qubits_of
from qasmshadow.methods.clifford.sharing import Sharing
from qasmshadow.methods.clifford.split import Split
from qasmshadow.methods.clifford.synthesis import diagonalising
from qasmshadow.pauli.table import Step
from qasmshadow.problem.one_copy import can_simulate, copy_state
from qasmshadow.problem.problem import Problem
from qasmshadow.statistics.betting import Moments

# The numbers of the effects in each group.
Partition = tuple[tuple[int, ...], ...]

# Gates and terms times amplitudes that may be spent on simulating the state: a few seconds.
_SIMULATION_WORK = 2**28


class Grouping(Sharing):
    """A scheme, and the spec's state as the guess at its moments."""

    def __init__(self, scheme: Scheme, partition: Partition) -> None:
        super().__init__(scheme)
        self.partition = partition

    @classmethod
    def disjoint(
        cls, problem: Problem, partition: Partition, cliffords: Sequence[CliffordSetting]
    ) -> "Grouping":
        """Each effect is read in its own group alone."""
        readings = Readings.of(problem, cliffords, only=partition)
        return cls(Scheme(Split.in_proportion(readings, np.ones(len(partition)))), partition)

    @cached_property
    def two_qubit_gates(self) -> int:
        return sum(setting.two_qubit_gates for setting in self.scheme.cliffords)

    @cached_property
    def knows_state(self) -> bool:
        """Whether `expected` comes from simulating the spec's state."""
        if not can_simulate(self.problem):
            return False
        qubits, cliffords = self.problem.qubits, self.scheme.cliffords
        steps = len(self.problem.preparation) + len(self.scheme.split.weights)
        steps += sum(setting.batch.simulation_steps(qubits) for setting in cliffords)
        # With readout errors, every string of bits can come.
        widest = max(setting.bits for setting in cliffords) if self.problem.readout_error else 0
        return steps << max(qubits, widest, 10) <= _SIMULATION_WORK

    @cached_property
    def expected(self) -> Moments:
        if not self.knows_state:
            return self.parts.moments_of_noise()
        state, flips = copy_state(self.problem), self.problem.flips
        exact = self.parts.moments(
            setting.batch.outcomes(state, 1, flips) for setting in self.scheme.cliffords
        )
        return Moments(exact.means.round(10), exact.variances.round(12))


def setting_for(
    problem: Problem, effects: Sequence[int], gates: Sequence[Step] | None = None, *, gather: bool = False
) -> CliffordSetting:
    """The setting that measures commuting effects, by these gates or by new ones. See `diagonalising`."""
    paulis = _joint_paulis(problem, effects)
    marked = marked_effects(problem, [number for number in effects if number not in paulis])
    strings = list(paulis.values())
    return CliffordSetting.reading(
        strings, diagonalising(strings, gather=gather) if gates is None else gates, marked
    )


def _joint_paulis(problem: Problem, effects: Sequence[int]) -> dict[int, Pauli]:
    """The Paulis that one Clifford circuit serves. None, if another kind of effect shares their qubits."""
    paulis, taken = {}, set()
    for number in effects:
        effect = problem.effects[number]
        if effect.pauli:
            paulis[number] = effect.pauli
        else:
            taken.update(qubits_of(effect))
    if taken and any(taken.intersection(qubits_of(problem.effects[number])) for number in paulis):
        return {}
    return paulis
