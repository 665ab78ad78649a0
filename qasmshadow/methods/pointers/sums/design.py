"""A design in which sums have one pointer each, after the pointers of any single effects."""

from dataclasses import dataclass, replace
from functools import cached_property

from qasmshadow.design.design import Design, Sizes, Stored
from qasmshadow.design.estimator import Estimator
from qasmshadow.design.setting import Setting
from qasmshadow.methods.pointers.fourier import CompactPointer
from qasmshadow.methods.pointers.measurement import Probe, WeakMeasurement
from qasmshadow.methods.pointers.sums.coupled import CoupledSum
from qasmshadow.methods.pointers.sums.division import Division
from qasmshadow.methods.pointers.sums.estimator import SumsEstimator
from qasmshadow.problem.problem import Effect
from qasmshadow.support.rounding import round_to

# The parts of its register that a small pointer may cross over a sum's range.
_FILLS = (0.05, 0.1, 0.15, 0.2, 0.27, 0.35, 0.45, 0.55, 0.65)


@dataclass(frozen=True, eq=False, repr=False)
class SumsDesign(Design):
    division: Division
    # Those of the single effects, then those of the sums.
    pointers: tuple[CompactPointer, ...]
    # For each sum, the steps of its product formula.
    steps: tuple[int, ...]

    def __post_init__(self) -> None:
        division = self.division
        if len(self.pointers) != len(division.single_effects) + len(division.sums) or min(self.steps) < 1:
            raise ValueError("the pointers do not match the sums")
        if division.problem is not self.problem:
            sums = tuple(replace(coupled, problem=self.problem) for coupled in division.sums)
            object.__setattr__(self, "division", Division(self.problem, sums))

    @cached_property
    def settings(self) -> tuple[Setting, ...]:
        problem, division = self.problem, self.division
        couplings: list[tuple[tuple[tuple[Effect, float], ...], int]]
        couplings = [(((problem.effects[effect], 1.0),), 1) for effect in division.single_effects]
        couplings += [
            (coupled.terms(steps), steps) for coupled, steps in zip(division.sums, self.steps, strict=True)
        ]
        members = [*(1 << effect for effect in division.single_effects), *map(_members, division.sums)]
        probes, later = [], 0
        for pointer, (terms, steps), effects in reversed(
            list(zip(self.pointers, couplings, members, strict=True))
        ):
            probes.append(Probe(pointer, terms, steps, disturbs=bool(effects & later)))
            for effect in (number for number in range(effects.bit_length()) if effects >> number & 1):
                later |= problem.commutators.clashes[effect]
        return (Setting(WeakMeasurement(problem.qubits, problem.preparation, tuple(probes[::-1]))),)

    @property
    def stored(self) -> Stored:
        sums = [
            {key: getattr(coupled, key) for key in ("observable", "low", "span", "outer", "inner")}
            | {"steps": steps}
            for coupled, steps in zip(self.division.sums, self.steps, strict=True)
        ]
        details = {"pointers": [pointer.sizes for pointer in self.pointers], "sums": sums}
        return Stored(self.pointers[0].copies, ({},) * len(self.problem.effects), details)

    @property
    def pointer_sizes(self) -> tuple[Sizes, ...]:
        return tuple(pointer.sizes for pointer in self.pointers)

    @cached_property
    def estimator(self) -> Estimator:
        return SumsEstimator(self.problem, self.division, self.pointers, self.steps)

    def tuned(self, shots: int) -> Design:
        """For small circuits, whose pointers are all alike."""
        pointer = self.pointers[0]
        steps = (round_to(fill * pointer.outcomes / pointer.copies, 3) for fill in _FILLS)
        options = [replace(self, pointers=(replace(pointer, step=s),) * len(self.pointers)) for s in steps]
        return min(options, key=lambda design: round_to(min(design.error(shots), 1e300), 6))


def _members(coupled: CoupledSum) -> int:
    return sum(1 << effect for effect in coupled.scales)
