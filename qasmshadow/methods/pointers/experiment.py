"""An experiment with one pointer for each effect."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.methods.method import Experiment, Formula, Intervals, Setting, Stored
from qasmshadow.methods.pointers.base import Pointer
from qasmshadow.methods.pointers.certificate import certify
from qasmshadow.methods.pointers.measurement import Probe, WeakMeasurement
from qasmshadow.methods.pointers.response import signal_of
from qasmshadow.methods.signals import Signal, uses_of_effects
from qasmshadow.support.arrays import Floats
from qasmshadow.support.rounding import round_to

# The parts of its register that a pointer may cross when every copy is marked.
_FILLS = (0.02, 0.04, 0.08, 0.14, 0.22, 0.33, 0.45, 0.6)
_REFINEMENTS = (1.25, 1.1)


@dataclass(frozen=True, eq=False)
class PointerExperiment(Experiment):
    pointers: tuple[Pointer, ...]

    @cached_property
    def settings(self) -> tuple[Setting, ...]:
        problem = self.problem
        probes = (
            Probe(pointer, ((effect, 1.0),), disturbs=problem.commutators.clashes[number] >> number > 0)
            for number, (pointer, effect) in enumerate(zip(self.pointers, problem.effects, strict=True))
        )
        return (Setting(WeakMeasurement(problem.qubits, problem.preparation, tuple(probes))),)

    @property
    def stored(self) -> Stored:
        return Stored(self.pointers[0].copies, tuple(pointer.sizes for pointer in self.pointers))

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
            signals.append(signal_of(pointer, effect, uses[effect], dampings[effect], drift))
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

    def tuned(self, shots: int) -> Experiment:
        """For small circuits, whose pointers are all alike: the step that gives the least error."""
        pointer = self.pointers[0]
        if "step" not in pointer.sizes:
            return self

        def with_step(step: float) -> Experiment:
            stepped = pointer.from_sizes(pointer.copies, {**pointer.sizes, "step": step})
            return replace(self, pointers=(stepped,) * len(self.pointers))

        def rated(step: float) -> tuple[float, float]:
            step = round_to(step, 3)
            # Rounded, so that every machine breaks a near tie alike.
            error = self.problem.worst_error(with_step(step).errors([shots]))
            return (round_to(error, 6) if math.isfinite(error) else error), step

        best = min(rated(fill * pointer.outcomes / pointer.copies) for fill in _FILLS)
        for factor in _REFINEMENTS:
            best = min(best, rated(best[1] * factor), rated(best[1] / factor))
        return with_step(best[1])
