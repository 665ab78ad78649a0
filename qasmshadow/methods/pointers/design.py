"""A design with one pointer for each effect."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

from qasmshadow.design.design import Design, Stored
from qasmshadow.design.estimator import Estimator
from qasmshadow.design.setting import Setting
from qasmshadow.methods.pointers.base import Pointer
from qasmshadow.methods.pointers.estimator import PointerEstimator
from qasmshadow.methods.pointers.measurement import Probe, WeakMeasurement
from qasmshadow.support.rounding import round_to

# The parts of its register that a pointer may cross when every copy is marked.
_FILLS = (0.02, 0.04, 0.08, 0.14, 0.22, 0.33, 0.45, 0.6)
_REFINEMENTS = (1.25, 1.1)


@dataclass(frozen=True, eq=False, repr=False)
class PointerDesign(Design):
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

    @cached_property
    def estimator(self) -> Estimator:
        return PointerEstimator(self.problem, self.pointers)

    def tuned(self, shots: int) -> Design:
        """For small circuits, whose pointers are all alike: the step that gives the least error."""
        pointer = self.pointers[0]
        if "step" not in pointer.sizes:
            return self

        def with_step(step: float) -> Design:
            stepped = pointer.from_sizes(pointer.copies, {**pointer.sizes, "step": step})
            return replace(self, pointers=(stepped,) * len(self.pointers))

        def rated(step: float) -> tuple[float, float]:
            step = round_to(step, 3)
            # Rounded, so that every machine breaks a near tie alike.
            error = self.problem.worst_error(with_step(step).estimator.errors([shots]))
            return (round_to(error, 6) if math.isfinite(error) else error), step

        best = min(rated(fill * pointer.outcomes / pointer.copies) for fill in _FILLS)
        for factor in _REFINEMENTS:
            best = min(best, rated(best[1] * factor), rated(best[1] / factor))
        return with_step(best[1])
