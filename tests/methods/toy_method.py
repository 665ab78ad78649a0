"""A whole method in one file: one program for each effect, which marks one copy and measures its flag."""

import math
from dataclasses import dataclass

import numpy as np

from qasmshadow.ir.nodes import Measure, Program, Register
from qasmshadow.methods.direct import Batch, DirectMeasurement
from qasmshadow.methods.method import Experiment, Intervals, Method, Setting, Stored
from qasmshadow.problem.weights import Weights


@dataclass(frozen=True, eq=False)
class ToyExperiment(Experiment):
    shots_each: int

    @property
    def settings(self):
        problem = self.problem
        return tuple(
            Setting(
                DirectMeasurement(problem.qubits, problem.preparation, (Batch(1, (effect,)),)),
                self.shots_each,
            )
            for effect in problem.effects
        )

    @property
    def stored(self):
        return Stored(self.copies, ({},) * len(self.problem.effects), {"shots_each": self.shots_each})

    def errors(self, shots):
        """Hoeffding's bound for each effect."""
        level = math.log(2 * len(shots) / self.problem.delta)
        return (
            Weights.of(self.problem).totals(np.sqrt(level / 2 / np.array(shots)))
            / self.problem.flips.contrast
        )

    def estimate(self, outcomes):
        chances = [
            self.problem.flips.undo(np.average(one.values[:, 0], weights=one.weights)) for one in outcomes
        ]
        return Intervals.around(
            self.problem.values_from(chances), self.errors([one.shots for one in outcomes])
        )


class ToyMethod(Method):
    name = "toy"

    def plan(self, problem, request):
        effects = len(problem.effects)
        if request.copies:
            return ToyExperiment(self, problem, max(request.copies // effects, 1))
        of_one_shot = ToyExperiment(self, problem, 1).errors([1] * effects).max()
        return ToyExperiment(self, problem, math.ceil((of_one_shot / problem.useful_epsilon) ** 2))

    def restore(self, problem, stored):
        return ToyExperiment(self, problem, stored.details["shots_each"])

    def build(self, measurement, style):
        (effect,) = measurement.effects
        body = (*measurement.preparation, *effect.marker, Measure(effect.flag, 0))
        return Program((Register("copy", 0, measurement.copy_qubits),), 1, body, measurement.fields)
