"""A whole method in one file: one program for each effect, which marks one copy and measures its flag."""

import math
from dataclasses import dataclass

import numpy as np

from qasmshadow.design import one_copy_circuit
from qasmshadow.design.allocation import Allocation
from qasmshadow.design.design import Design, Stored
from qasmshadow.design.direct import Batch, DirectMeasurement
from qasmshadow.design.estimator import Estimator, Intervals
from qasmshadow.design.method import Method
from qasmshadow.design.setting import Setting
from qasmshadow.design.signals import Signal, uses_of_effects
from qasmshadow.problem.weights import Weights


class ToyEstimator(Estimator):
    def errors(self, shots):
        """Hoeffding's bound for each effect."""
        each = np.sqrt(math.log(2 * len(shots) / self.problem.delta) / 2 / np.array(shots, float))
        return Weights.of(self.problem).totals(each) / self.problem.flips.contrast

    def estimate(self, outcomes):
        frequencies = [np.average(seen.values[:, 0], weights=seen.weights) for seen in outcomes]
        values = self.problem.values_from([self.problem.flips.undo(ones) for ones in frequencies])
        return Intervals.around(values, self.errors([seen.shots for seen in outcomes]))

    def signals(self):
        return [
            Signal(effect, ((effect, 1.0),), uses, lambda rows: rows[:, 0] * 1.0, spread=1.0, parity_of=(0,))
            for effect, uses in enumerate(uses_of_effects(self.problem))
        ]


@dataclass(frozen=True, eq=False)
class ToyDesign(Design):
    shots_each: int

    @property
    def settings(self):
        copy = self.problem.qubits, self.problem.preparation
        return tuple(Setting(DirectMeasurement(*copy, (Batch(1, (e,)),))) for e in self.problem.effects)

    @property
    def allocation(self):
        return Allocation([self.shots_each] * len(self.problem.effects))

    @property
    def estimator(self):
        return ToyEstimator(self.problem)

    @property
    def stored(self):
        return Stored(self.copies, ({},) * len(self.problem.effects), {"shots_each": self.shots_each})


class ToyMethod(Method):
    name = "toy"
    build = staticmethod(one_copy_circuit.build)

    def plan(self, problem, request):
        effects = len(problem.effects)
        if request.copies:
            return ToyDesign(self, problem, max(request.copies // effects, 1))
        of_one_shot = (ToyEstimator(problem).errors([1] * effects) / problem.error_units).max()
        return ToyDesign(self, problem, math.ceil((of_one_shot / problem.useful_epsilon) ** 2))

    def restore(self, problem, stored):
        return ToyDesign(self, problem, stored.details["shots_each"])
