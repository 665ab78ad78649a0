"""An experiment in which sums have one pointer each, after the pointers of any single effects."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.methods.method import PROVED, Experiment, Formula, Intervals, Setting, Sizes, Stored
from qasmshadow.methods.pointers.experiment import PointerExperiment
from qasmshadow.methods.pointers.fourier import CompactPointer
from qasmshadow.methods.pointers.measurement import Probe, WeakMeasurement
from qasmshadow.methods.pointers.response import ENDLESS_SHOTS
from qasmshadow.methods.pointers.sums.certificate import Reading, formula_distance, kick_proxy
from qasmshadow.methods.pointers.sums.coupled import CoupledSum
from qasmshadow.methods.signals import Signal
from qasmshadow.problem.commutators import PauliCommutators
from qasmshadow.problem.flips import Flips
from qasmshadow.problem.problem import Effect, Problem
from qasmshadow.support.arrays import Floats, Integers
from qasmshadow.support.rounding import round_to

PROMISED = f"{PROVED} and the promised variance"
# The parts of its register that a small pointer may cross over a sum's range.
_FILLS = (0.05, 0.1, 0.15, 0.2, 0.27, 0.35, 0.45, 0.55, 0.65)
_STEPS = ("x = mean((v - window) % size + window) / scale", "p = 0.5 + (x - 0.5) / damping")


@dataclass(frozen=True, eq=False)
class Division:
    """A problem's observables, as sums that are coupled whole and the rest."""

    problem: Problem
    sums: tuple[CoupledSum, ...]

    @cached_property
    def others(self) -> list[int]:
        whole = {one.observable for one in self.sums}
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
        couplings = [*({effect: 1.0} for effect in self.single_effects), *(one.scales for one in self.sums)]
        return [
            list(map(one.commutator, couplings[:place]))
            for place, one in enumerate(self.sums, len(self.single_effects))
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
            sum(formula_distance(pointer, one.formula_error, count) for one, pointer, count in coupled),
            sum(pointer.start_error for pointer in pointers[:-1]),
            self.problem.flips,
        )


@dataclass(frozen=True, eq=False)
class SumsExperiment(Experiment):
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
            sums = tuple(replace(one, problem=self.problem) for one in division.sums)
            object.__setattr__(self, "division", Division(self.problem, sums))

    @cached_property
    def settings(self) -> tuple[Setting, ...]:
        problem, division = self.problem, self.division
        couplings: list[tuple[tuple[tuple[Effect, float], ...], int]]
        couplings = [(((problem.effects[effect], 1.0),), 1) for effect in division.single_effects]
        couplings += [(one.terms(steps), steps) for one, steps in zip(division.sums, self.steps, strict=True)]
        members = [*(1 << effect for effect in division.single_effects), *map(_members, division.sums)]
        probes, later = [], 0
        for pointer, (terms, steps), own in reversed(
            list(zip(self.pointers, couplings, members, strict=True))
        ):
            probes.append(Probe(pointer, terms, steps, disturbs=bool(own & later)))
            for effect in (number for number in range(own.bit_length()) if own >> number & 1):
                later |= problem.commutators.clashes[effect]
        return (Setting(WeakMeasurement(problem.qubits, problem.preparation, tuple(probes[::-1]))),)

    @property
    def stored(self) -> Stored:
        sums = [
            {key: getattr(one, key) for key in ("observable", "low", "span", "outer", "inner")}
            | {"steps": steps}
            for one, steps in zip(self.division.sums, self.steps, strict=True)
        ]
        details = {"pointers": [pointer.sizes for pointer in self.pointers], "sums": sums}
        return Stored(self.pointers[0].copies, ({},) * len(self.problem.effects), details)

    @property
    def pointer_sizes(self) -> tuple[Sizes, ...]:
        return tuple(pointer.sizes for pointer in self.pointers)

    @property
    def rests_on(self) -> tuple[str, ...]:
        promised = {one.observable for one in self.division.sums if one.variance is not None}
        return tuple(PROMISED if n in promised else PROVED for n in range(len(self.problem.observables)))

    def errors(self, shots: Sequence[int]) -> Floats:
        errors = np.zeros(len(self.problem.observables))
        if singles := self._singles:
            errors[self.division.others] = singles.errors(shots)
        for one, _, error, _ in self._certified(shots[0]):
            errors[one.observable] = error
        return errors

    def estimate(self, outcomes: Sequence[Outcomes]) -> Intervals:
        (seen,), first = outcomes, len(self.division.single_effects)
        offsets = np.array([observable.offset for observable in self.problem.observables])
        bounds, notes = np.tile(offsets, (3, 1)), list[str]()
        if singles := self._singles:
            found = singles.estimate([Outcomes(seen.values[:, :first], seen.weights)])
            bounds[:, self.division.others] = found.centres, found.lows, found.highs
            notes += found.notes
        for column, (one, pointer, error, by_median) in enumerate(self._certified(seen.shots), first):
            window = _window(one, pointer)
            ticks = (seen.values[:, column] - window % pointer.outcomes) % pointer.outcomes
            middle = (
                np.quantile(ticks, 0.5, weights=seen.weights, method="inverted_cdf")
                if by_median
                else np.average(ticks, weights=seen.weights)
            )
            value = offsets[one.observable] + one.span * (float(middle) + window) / pointer.scale
            bounds[:, one.observable] = value, value - error, value + error
        return Intervals(bounds[0], bounds[1], bounds[2], tuple(notes))

    def signals(self) -> Sequence[Signal]:
        def level(field: int, one: CoupledSum, rows: Integers) -> Floats:
            pointer = self.pointers[field]
            window = _window(one, pointer)
            ticks = (rows[:, field] - window % pointer.outcomes) % pointer.outcomes
            return np.asarray(one.span * (ticks + float(window)) / pointer.scale)

        division = self.division
        signals = [
            replace(one, terms=((effect, 1.0),), uses=tuple((division.others[n], w) for n, w in one.uses))
            for effect, one in zip(
                division.single_effects, self._singles.signals() if self._singles else (), strict=True
            )
        ]
        for field, one in enumerate(division.sums, len(signals)):
            reading = replace(division.reading(self.pointers[: field + 1], self.steps), flips=Flips())
            spread, bend = 2 * reading.reach - 1, reading.mean_error(division.risk, ENDLESS_SHOTS)
            terms, uses = self.problem.observables[one.observable].weights, ((one.observable, 1.0),)
            signals.append(
                Signal(0, terms, uses, partial(level, field, one), one.span * spread, one.span * bend)
            )
        return signals

    def formula(self) -> Formula | None:
        """Always with the mean, which `estimate` gives up for the median only where that is proved closer."""
        problem, division, first = self.problem, self.division, len(self.division.single_effects)
        singles = self._singles.formula() if self._singles else Formula(_STEPS, ())
        # Flipped bits would bias the mean far beyond the error that is certified for the median.
        if singles is None or singles.steps != _STEPS or problem.flips != Flips():
            return None
        weights = dict(zip(division.others, (one.weights for one in division.rest.observables), strict=True))
        constants = list(singles.constants)
        for one, pointer in zip(division.sums, self.pointers[first:], strict=True):
            weights[one.observable] = ((len(constants), one.span),)
            window = _window(one, pointer)
            constants.append(
                {"window": window, "size": pointer.outcomes, "scale": pointer.scale, "damping": 1}
            )
        names = [effect.name for effect in division.rest.effects]
        names += [problem.observables[one.observable].name for one in division.sums]
        return Formula(
            _STEPS,
            tuple(constants),
            names=tuple(names),
            weights=tuple(map(weights.__getitem__, sorted(weights))),
        )

    def tuned(self, shots: int) -> Experiment:
        """For small circuits, whose pointers are all alike."""
        pointer = self.pointers[0]
        steps = (round_to(fill * pointer.outcomes / pointer.copies, 3) for fill in _FILLS)
        options = [replace(self, pointers=(replace(pointer, step=s),) * len(self.pointers)) for s in steps]
        return min(options, key=lambda one: round_to(min(one.error(shots), 1e300), 6))

    @cached_property
    def _singles(self) -> PointerExperiment | None:
        first = len(self.division.single_effects)
        return PointerExperiment(self.method, self.division.rest, self.pointers[:first]) if first else None

    def _certified(self, shots: int) -> Iterator[tuple[CoupledSum, CompactPointer, float, bool]]:
        """Each sum's pointer and error, and whether that is the median's. Outcomes have no say in it."""
        division = self.division
        for end, one in enumerate(division.sums, len(division.single_effects) + 1):
            reading = division.reading(self.pointers[:end], self.steps)
            mean, median = (
                reading.mean_error(division.risk, shots),
                reading.median_error(division.risk, shots),
            )
            enclosed = all(each.is_enclosed for each in division.sums)
            error = min(mean, median) * one.span if enclosed and min(mean, median) < 1 else math.inf
            yield one, reading.pointer, error, median < mean


def _members(one: CoupledSum) -> int:
    return sum(1 << effect for effect in one.scales)


def _window(one: CoupledSum, pointer: CompactPointer) -> int:
    """The least value that the register is taken to hold. Its values are centred on the sum's range."""
    return math.ceil(pointer.scale * (one.lowest + 0.5)) - pointer.outcomes // 2
