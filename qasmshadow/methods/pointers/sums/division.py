"""Which observables are coupled whole, and which term by term."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from qasmshadow.methods.pointers.fourier import CompactPointer
from qasmshadow.methods.pointers.sums.certificate import Reading, formula_distance, kick_proxy
from qasmshadow.methods.pointers.sums.coupled import CoupledSum
from qasmshadow.problem.commutators import PauliCommutators
from qasmshadow.problem.problem import Problem


@dataclass(frozen=True, eq=False)
class Division:
    """A problem's observables, as sums that are coupled whole and the rest."""

    problem: Problem
    sums: tuple[CoupledSum, ...]

    @cached_property
    def others(self) -> list[int]:
        whole = {coupled.observable for coupled in self.sums}
        return [number for number in range(len(self.problem.observables)) if number not in whole]

    @cached_property
    def single_effects(self) -> list[int]:
        return sorted({effect for n in self.others for effect, _ in self.problem.observables[n].weights})

    @cached_property
    def rest(self) -> Problem:
        """The other observables, with half of δ. They come first, so no sum disturbs them."""
        problem, kept = self.problem, self.single_effects
        place = {effect: number for number, effect in enumerate(kept)}
        effects = tuple(problem.effects[effect] for effect in kept)
        paulis = [effect.pauli for effect in effects if effect.pauli]
        observables = (problem.observables[number] for number in self.others)
        return replace(
            problem,
            effects=effects,
            observables=tuple(
                replace(o, weights=tuple((place[e], w) for e, w in o.weights)) for o in observables
            ),
            commutators=PauliCommutators(paulis)
            if len(paulis) == len(kept)
            else problem.commutators.among(kept),
            delta=problem.delta / 2,
            forms=(),
        )

    @property
    def risk(self) -> float:
        """Each sum's part of δ."""
        return self.problem.delta / (2 if self.single_effects else 1) / len(self.sums)

    @cached_property
    def commutators(self) -> list[list[float]]:
        """For each sum, the bounds for every pointer before it."""
        couplings = [
            *({effect: 1.0} for effect in self.single_effects),
            *(coupled.scales for coupled in self.sums),
        ]
        return [
            list(map(coupled.commutator, couplings[:place]))
            for place, coupled in enumerate(self.sums, len(self.single_effects))
        ]

    def reading(self, pointers: Sequence[CompactPointer], steps: Sequence[int]) -> Reading:
        """For the sum that the last of these pointers reads. The single effects' pointers come first."""
        number = len(pointers) - len(self.single_effects) - 1
        coupled = zip(self.sums, pointers[len(self.single_effects) :], steps, strict=False)
        norms = zip(self.commutators[number], pointers, strict=False)
        return Reading(
            pointers[-1],
            self.sums[number].variance,
            [(norm, kick_proxy(pointer)) for norm, pointer in norms if norm],
            sum(formula_distance(pointer, whole.formula_error, count) for whole, pointer, count in coupled),
            sum(pointer.start_error for pointer in pointers[:-1]),
            self.problem.flips,
        )
