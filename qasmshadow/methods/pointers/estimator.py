"""The estimator of one pointer for each effect."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from qasmshadow.design.estimator import Formula, Intervals
from qasmshadow.design.signals import Signal, uses_of_effects
from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.methods.pointers.base import Pointer
from qasmshadow.methods.pointers.certificate import Certificate, certify
from qasmshadow.methods.pointers.drift import disturbance_variances
from qasmshadow.methods.pointers.readers import EffectReader, Reader
from qasmshadow.methods.pointers.response import signal_of
from qasmshadow.methods.pointers.scatter import ReadingsEstimator
from qasmshadow.problem.weights import weight_matrix
from qasmshadow.support.arrays import Floats
from qasmshadow.support.rounding import round_to

if TYPE_CHECKING:
    from scipy.sparse import csr_array


@dataclass(frozen=True, eq=False)
class PointerEstimator(ReadingsEstimator):
    """Each pointer's reading, divided by the known damping from the pointers before it."""

    pointers: tuple[Pointer, ...]

    def errors(self, shots: Sequence[int]) -> Floats:
        return self._certificate(shots[0]).errors.copy()

    def estimate(self, outcomes: Sequence[Outcomes]) -> Intervals:
        """The half-widths depend on the sizes and the number of shots, and never on the outcomes."""
        (seen,) = outcomes
        centres = self.problem.values_from(self.reader_estimates(seen).tolist())
        return Intervals.around(centres, self.errors([seen.shots]))

    def readers(self, shots: int) -> Sequence[Reader]:
        dampings = self._certificate(shots).damping.tolist()
        return [
            EffectReader(pointer, ((effect, 1.0),), self.problem.flips, dampings[effect])
            for effect, pointer in enumerate(self.pointers)
        ]

    @cached_property
    def reader_weights(self) -> "csr_array":
        return weight_matrix(self.problem)

    @cached_property
    def largest_disturbances(self) -> Floats:
        return disturbance_variances(self.problem, self.pointers)

    def signals(self) -> Sequence[Signal]:
        problem, signals = self.problem, []
        dampings, uses = certify(problem, self.pointers, 1).damping.tolist(), uses_of_effects(problem)
        shrinks = np.array([pointer.kicks.shrink for pointer in self.pointers])
        others = np.array([effect.pauli is None for effect in problem.effects])
        for effect, pointer in enumerate(self.pointers):
            # What a Pauli's kickback does to a Pauli is known, and is in the damping.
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

    def _certificate(self, shots: int) -> Certificate:
        if shots not in self._certificates:
            self._certificates[shots] = certify(self.problem, self.pointers, shots)
        return self._certificates[shots]

    @cached_property
    def _certificates(self) -> dict[int, Certificate]:
        return {}
