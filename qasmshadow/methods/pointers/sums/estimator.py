"""The estimator of sums that have one pointer each."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import TYPE_CHECKING

import numpy as np

from qasmshadow.design.estimator import PROVED, Formula, Intervals
from qasmshadow.design.signals import Signal, Weighted
from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.methods.pointers.estimator import PointerEstimator
from qasmshadow.methods.pointers.fourier import CompactPointer
from qasmshadow.methods.pointers.readers import Reader, SumReader, corrected_ticks
from qasmshadow.methods.pointers.scatter import ReadingsEstimator
from qasmshadow.methods.pointers.sums.division import Division
from qasmshadow.problem.flips import Flips
from qasmshadow.support.arrays import Floats, Integers
from qasmshadow.support.limits import ENDLESS_SHOTS

if TYPE_CHECKING:
    from scipy.sparse import csr_array

PROMISED = f"{PROVED} and the promised variance"
_STEPS = ("x = mean((v - window) % size + window) / scale", "p = 0.5 + (x - 0.5) / damping")


@dataclass(frozen=True, eq=False)
class SumsEstimator(ReadingsEstimator):
    """A sum is its pointer's mean or median reading, whichever is proved to be closer."""

    division: Division
    # Those of the single effects, then those of the sums.
    pointers: tuple[CompactPointer, ...]
    # For each sum, the steps of its product formula.
    steps: tuple[int, ...]

    @property
    def rests_on(self) -> tuple[str, ...]:
        promised = {whole.observable for whole in self.division.sums if whole.variance is not None}
        return tuple(PROMISED if n in promised else PROVED for n in range(len(self.problem.observables)))

    def errors(self, shots: Sequence[int]) -> Floats:
        errors = np.zeros(len(self.problem.observables))
        if self._singles:
            errors[self.division.others] = self._singles.errors(shots)
        for whole, (error, _) in zip(self.division.sums, self._certified(shots[0]), strict=True):
            errors[whole.observable] = error
        return errors

    def estimate(self, outcomes: Sequence[Outcomes]) -> Intervals:
        (seen,) = outcomes
        offsets = np.array([observable.offset for observable in self.problem.observables])
        centres = offsets + self.reader_weights @ self.reader_estimates(seen)
        return Intervals.around(centres, self.errors([seen.shots]))

    def readers(self, shots: int) -> Sequence[Reader]:
        singles = zip(
            self._singles.readers(shots) if self._singles else (), self.division.single_effects, strict=True
        )
        readers = [replace(reader, terms=((effect, 1.0),)) for reader, effect in singles]
        by_medians = [by_median for _, by_median in self._certified(shots)]
        return readers + [self._sum_reader(number, by_median) for number, by_median in enumerate(by_medians)]

    @cached_property
    def reader_weights(self) -> "csr_array":
        from scipy.sparse import csr_array

        entries = []
        for row, weights in enumerate(self._weights):
            entries += [(row, field, weight) for field, weight in weights]
        rows, fields, values = zip(*entries, strict=True)
        return csr_array((values, (rows, fields)), shape=(len(self._weights), len(self.pointers)))

    @cached_property
    def largest_disturbances(self) -> Floats:
        kick_variances = np.array([pointer.kicks.proxy for pointer in self.pointers])
        of_sums = [np.square(bounds) @ kick_variances[: len(bounds)] for bounds in self.division.commutators]
        return np.concatenate([self._singles.largest_disturbances if self._singles else [], of_sums])

    def signals(self) -> Sequence[Signal]:
        def level(field: int, reader: SumReader, span: float, rows: Integers) -> Floats:
            ticks = corrected_ticks(reader.pointer, reader.window, rows[:, field], reader.flips) + float(
                reader.window
            )
            return np.asarray(span * ticks / reader.pointer.scale)

        division, signals = self.division, []
        singles = self._singles.signals() if self._singles else ()
        for effect, signal in zip(division.single_effects, singles, strict=True):
            uses = tuple((division.others[number], weight) for number, weight in signal.uses)
            signals.append(replace(signal, terms=((effect, 1.0),), uses=uses))
        for number, whole in enumerate(division.sums):
            field = len(signals)
            reading = replace(division.reading(self.pointers[: field + 1], self.steps), flips=Flips())
            spread, bend = 2 * reading.reach - 1, reading.mean_error(division.risk, ENDLESS_SHOTS)
            terms, uses = self.problem.observables[whole.observable].weights, ((whole.observable, 1.0),)
            read = partial(level, field, self._sum_reader(number), whole.span)
            signals.append(
                Signal(0, terms, uses, read, whole.span * spread, whole.span * bend, undoes_flips=True)
            )
        return signals

    def formula(self) -> Formula | None:
        """Always with the mean, which `estimate` gives up for the median only where that is proved closer."""
        problem, division = self.problem, self.division
        singles = self._singles.formula() if self._singles else Formula(_STEPS, ())
        # Flipped bits would bias the mean far beyond the error that is certified for the median.
        if singles.steps != _STEPS or problem.flips != Flips():
            return None
        constants = list(singles.constants)
        for reader in map(self._sum_reader, range(len(division.sums))):
            size, scale = reader.pointer.outcomes, reader.pointer.scale
            constants.append({"window": reader.window, "size": size, "scale": scale, "damping": 1})
        names = [effect.name for effect in division.rest.effects]
        names += [problem.observables[whole.observable].name for whole in division.sums]
        return Formula(_STEPS, tuple(constants), names=tuple(names), weights=self._weights)

    @cached_property
    def _singles(self) -> PointerEstimator | None:
        first = len(self.division.single_effects)
        return PointerEstimator(self.division.rest, self.pointers[:first]) if first else None

    @cached_property
    def _weights(self) -> tuple[Weighted, ...]:
        """Each observable's weights on the pointers."""
        division = self.division
        others = zip(division.others, division.rest.observables, strict=True)
        weights = {number: observable.weights for number, observable in others}
        for field, whole in enumerate(division.sums, len(division.single_effects)):
            weights[whole.observable] = ((field, whole.span),)
        return tuple(weights[number] for number in sorted(weights))

    def _sum_reader(self, number: int, by_median: bool = False) -> SumReader:
        whole = self.division.sums[number]
        pointer = self.pointers[len(self.division.single_effects) + number]
        terms = tuple(whole.scales.items())
        return SumReader(pointer, terms, self.problem.flips, whole.lowest, whole.variance, by_median)

    def _certified(self, shots: int) -> list[tuple[float, bool]]:
        """Each sum's error, and whether that is the median's. Outcomes have no say in it."""
        if shots in self._certificates:
            return self._certificates[shots]
        division, certified = self.division, []
        enclosed = all(whole.is_enclosed for whole in division.sums)
        for end, whole in enumerate(division.sums, len(division.single_effects) + 1):
            reading = division.reading(self.pointers[:end], self.steps)
            of_mean = reading.mean_error(division.risk, shots)
            of_median = reading.median_error(division.risk, shots)
            error = min(of_mean, of_median)
            certified.append(
                (error * whole.span if enclosed and error < 1 else math.inf, of_median < of_mean)
            )
        self._certificates[shots] = certified
        return certified

    @cached_property
    def _certificates(self) -> dict[int, list[tuple[float, bool]]]:
        return {}
