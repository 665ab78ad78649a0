"""A single-copy design as weighted parities of its bits, and the variances that follow."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from typing import Any, cast

import numpy as np

from qasmshadow.design.allocation import cheapest_counts
from qasmshadow.design.design import Design
from qasmshadow.design.direct import Batch, DirectMeasurement
from qasmshadow.design.signals import Signal
from qasmshadow.ir.statevector import ComplexArray
from qasmshadow.problem.flips import Flips
from qasmshadow.problem.weights import Weights
from qasmshadow.support.arrays import Floats
from qasmshadow.support.errors import InputError

# Gates and parities times amplitudes that one state's variances may take: under a second.
_MAX_WORK = 2**26


@dataclass(frozen=True, eq=False)
class SettingParities:
    """What one setting adds to the observables: `weights` @ parities, where a parity is Π (1 − 2·bit)."""

    batch: Batch
    # A row for each parity, with 1 for the bits in it.
    masks: np.ndarray
    # A sparse matrix with a row for each observable and a column for each parity.
    weights: Any

    def moments(self, state: ComplexArray) -> tuple[Floats, Floats]:
        """The mean and the variance of one shot's contribution to each observable."""
        exact = self.batch.outcomes(state, 1, Flips())
        ones = self.masks.astype(np.float32) @ exact.values.T.astype(np.float32)
        values = self.weights @ (1.0 - 2 * (ones.astype(np.int8) & 1))
        means = values @ exact.weights
        return means, np.maximum(values**2 @ exact.weights - means**2, 0)


class Parities:
    """observables = `constants` + Σ over settings of the mean contribution.

    Tables here have a row for each observable and a column for each setting.
    """

    def __init__(self, design: Design) -> None:
        problem = design.problem
        self._qubits, self._gates = problem.qubits, len(problem.preparation)
        self.constants = problem.values_from([0.5] * len(problem.effects))
        self.planned_shares = np.array(design.allocation) / design.shots
        signals = defaultdict(list)
        for signal in design.estimator.signals():
            signals[signal.setting].append(signal)
        _require_every_term(design, chain.from_iterable(signals.values()))
        self.settings = []
        for number, setting in enumerate(design.settings):
            (batch,) = cast(DirectMeasurement, setting.measurement).batches
            self.settings.append(_parities_of(batch, signals[number], len(self.constants)))

    @cached_property
    def ranges(self) -> Floats:
        """How far one shot's contribution can move."""
        return np.column_stack([2 * abs(setting.weights).sum(axis=1) for setting in self.settings])

    @cached_property
    def mixed_variances(self) -> Floats:
        """Of one shot's contribution in the maximally mixed state, where parities are uncorrelated."""
        return np.column_stack([setting.weights.power(2).sum(axis=1) for setting in self.settings])

    @cached_property
    def is_small(self) -> bool:
        """Whether a state vector and its `variances` are quick to compute."""
        steps = self._gates
        for setting in self.settings:
            steps += setting.batch.simulation_steps(self._qubits) + len(setting.masks) + len(self.constants)
        return steps << self._qubits <= _MAX_WORK

    def variances(self, state: ComplexArray, noise: float = 0.0) -> Floats:
        """Of one shot's contribution, if the chance is `noise` that the shot is of the maximally mixed state.

        That is (1 − noise)·variance + noise·mixed variance + noise·(1 − noise)·mean².
        """
        moments = [setting.moments(state) for setting in self.settings]
        means, variances = np.transpose(moments, (1, 2, 0))
        return np.asarray((1 - noise) * (variances + noise * means**2) + noise * self.mixed_variances)


def fewest_shots(loads: Floats, floors: Floats) -> Floats:
    """The least Σ shots with shots ≥ floors, and Σ load/shots ≤ 1 in each row of the table.

    >>> fewest_shots(np.array([[1.0, 4.0]]), np.ones(2)).round(6)
    array([3., 6.])
    """
    rows, columns = np.nonzero(loads)
    if not len(rows):
        return floors
    return cheapest_counts(Weights(rows, columns, loads[rows, columns], loads.shape), floors)


def _require_every_term(design: Design, signals: Iterable[Signal]) -> None:
    """Groups that are drawn at random would be drawn once, and every call would have the same error."""
    read = {signal.terms for signal in signals}
    if len(read) < len(np.unique(Weights.of(design.problem).columns)):
        raise InputError(
            f"max_circuits: {len(design.settings):,} cannot measure every term, and no number of shots "
            "makes up for that. Allow more circuits."
        )


def _parities_of(batch: Batch, signals: list[Signal], observables: int) -> SettingParities:
    from scipy.sparse import csr_array

    masks = np.zeros((len(signals), len(batch.effects)), np.uint8)
    zeros = np.zeros((1, len(batch.effects)), np.int64)
    rows, columns, weights = [], [], []
    for column, signal in enumerate(signals):
        masks[column, list(signal.parity_of)] = 1
        # The signal is (1 + sign·parity)/2, and every parity of zeros is 1.
        sign = 2 * signal.read(zeros)[0] - 1
        for row, weight in signal.uses:
            rows.append(row)
            columns.append(column)
            weights.append(sign * weight / 2)
    return SettingParities(batch, masks, csr_array((weights, (rows, columns)), (observables, len(signals))))
