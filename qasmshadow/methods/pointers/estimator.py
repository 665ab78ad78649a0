"""The estimator of one pointer for each effect."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from qasmshadow.design.estimator import Estimator, Formula, Intervals
from qasmshadow.design.signals import Signal, uses_of_effects
from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.methods.pointers.base import Pointer
from qasmshadow.methods.pointers.certificate import certify
from qasmshadow.methods.pointers.response import signal_of
from qasmshadow.support.arrays import Floats
from qasmshadow.support.rounding import round_to


@dataclass(frozen=True, eq=False)
class PointerEstimator(Estimator):
    """Each pointer's reading, divided by the known damping from the pointers before it."""

    pointers: tuple[Pointer, ...]

    def errors(self, shots: Sequence[int]) -> Floats:
        return certify(self.problem, self.pointers, shots[0]).errors

    def estimate(self, outcomes: Sequence[Outcomes]) -> Intervals:
        """The half-widths depend on the sizes and the number of shots, and never on the outcomes."""
        (seen,), problem = outcomes, self.problem
        certificate, weights = certify(problem, self.pointers, seen.shots), seen.weights / seen.weights.sum()
        probabilities = [
            0.5 + (pointer.estimate(column, weights, problem.flips) - 0.5) / damping
            for pointer, column, damping in zip(
                self.pointers, seen.values.T, certificate.damping.tolist(), strict=True
            )
        ]
        return Intervals.around(problem.values_from(probabilities), certificate.errors)

    def signals(self) -> Sequence[Signal]:
        problem, signals = self.problem, []
        dampings, uses = certify(problem, self.pointers, 1).damping.tolist(), uses_of_effects(problem)
        shrinks = np.array([pointer.kicks.shrink for pointer in self.pointers])
        others = np.array([effect.pauli is None for effect in problem.effects])
        for effect, pointer in enumerate(self.pointers):
            # What a Pauli's kick does to a Pauli is known, and is in the damping.
            drift = float(
                problem.commutators[effect, :effect] @ (shrinks * (others | others[effect]))[:effect]
            )
            signals.append(signal_of(pointer, effect, uses[effect], dampings[effect], drift, problem.flips))
        return signals

    def formula(self) -> Formula:
        recipes = [pointer.recipe(self.problem.flips) for pointer in self.pointers]
        dampings = certify(self.problem, self.pointers, 1).damping.tolist()
        return Formula(
            (*recipes[0].steps, "p = 0.5 + (x - 0.5) / damping"),
            # Twelve digits are the same on every machine.
            tuple(
                {**recipe.constants, "damping": round_to(damping, 12)}
                for recipe, damping in zip(recipes, dampings, strict=True)
            ),
        )
