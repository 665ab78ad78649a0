"""The estimator of sums that have one pointer each."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from qasmshadow.design.estimator import PROVED, Estimator, Formula, Intervals
from qasmshadow.design.signals import Signal
from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.methods.pointers.estimator import PointerEstimator
from qasmshadow.methods.pointers.fourier import CompactPointer
from qasmshadow.methods.pointers.register_flips import unflipped
from qasmshadow.methods.pointers.sums.coupled import CoupledSum
from qasmshadow.methods.pointers.sums.division import Division
from qasmshadow.problem.flips import Flips
from qasmshadow.support.arrays import Floats, Integers
from qasmshadow.support.limits import ENDLESS_SHOTS

PROMISED = f"{PROVED} and the promised variance"
_STEPS = ("x = mean((v - window) % size + window) / scale", "p = 0.5 + (x - 0.5) / damping")


@dataclass(frozen=True, eq=False)
class SumsEstimator(Estimator):
    """A sum is its pointer's mean or median reading, whichever is proved to be closer."""

    division: Division
    # Those of the single effects, then those of the sums.
    pointers: tuple[CompactPointer, ...]
    # For each sum, the steps of its product formula.
    steps: tuple[int, ...]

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
            start, flips = window % pointer.outcomes, self.problem.flips
            ticks = (rows[:, field] - start) % pointer.outcomes
            if flips != Flips():
                ticks = unflipped(rows[:, field], pointer.qubits, start, flips)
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
            read = partial(level, field, one)
            signals.append(
                Signal(0, terms, uses, read, one.span * spread, one.span * bend, undoes_flips=True)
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

    @cached_property
    def _singles(self) -> PointerEstimator | None:
        first = len(self.division.single_effects)
        return PointerEstimator(self.division.rest, self.pointers[:first]) if first else None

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


def _window(one: CoupledSum, pointer: CompactPointer) -> int:
    """The least value that the register is taken to hold. Its values are centred on the sum's range."""
    return math.ceil(pointer.scale * (one.lowest + 0.5)) - pointer.outcomes // 2
