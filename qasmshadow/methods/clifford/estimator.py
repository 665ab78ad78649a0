"""The one linear estimator of Clifford settings."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property, partial

import numpy as np

from qasmshadow.design.estimator import PROVED, Estimator, Intervals
from qasmshadow.design.signals import Signal
from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.methods.clifford.parts import Parts
from qasmshadow.methods.clifford.split import Split, terms_of
from qasmshadow.problem.nonlinear import nonlinear_families
from qasmshadow.problem.problem import Problem
from qasmshadow.statistics.betting import Moments
from qasmshadow.statistics.bounds import Bounds, Stakes
from qasmshadow.support.arrays import Floats, Integers
from qasmshadow.support.units import counted

_PROMISED = f"{PROVED}, if the variance is at most what the spec promises"


class Scheme:
    """A split, with its parts and their bounds. It serves any shots, so a planner can try many."""

    def __init__(self, split: Split) -> None:
        self.split, self.problem, self.cliffords = split, split.readings.problem, split.readings.cliffords

    @cached_property
    def parts(self) -> Parts:
        return Parts(self.split)

    @cached_property
    def bounds(self) -> Bounds:
        parts, terms = self.parts, terms_of(self.problem)
        # Observables that are multiples of the same effect miss together.
        sources = np.zeros(len(terms.constants), np.int64)
        sources[terms.rows] = terms.effects
        # The members of a non-linear value leave it their part of the risk.
        for family in nonlinear_families(self.problem):
            sources[family.first : family.rows.stop] = -1 - np.array(family.rows)
        caps = _promised_spreads(self.problem, parts)
        return Bounds(parts.rows, parts.ranges, parts.two_valued, caps, sources, self.problem.delta)

    @cached_property
    def two_qubit_gates(self) -> int:
        """Of all settings together."""
        return sum(setting.two_qubit_gates for setting in self.cliffords)

    def errors(self, shots: Sequence[int], stakes: Stakes) -> Floats:
        """For each observable, what these shots of each setting meet in every state."""
        return self.bounds.errors(self.parts.counts(shots), stakes)


@dataclass(frozen=True, eq=False)
class CliffordEstimator(Estimator):
    """observable = constant + Σ over readings of weight × mean(sign × product of bits).

    An observable that is a single Pauli pools all the shots that came back from the settings that read it.
    """

    scheme: Scheme
    stakes: Stakes
    # The latest outcomes and their moments, since values and standard errors are asked for in turn.
    _latest: list[tuple[tuple[Outcomes, ...], Moments]] = field(default_factory=list, init=False, repr=False)

    def errors(self, shots: Sequence[int]) -> Floats:
        return self.scheme.errors(shots, self.stakes)

    def estimate(self, outcomes: Sequence[Outcomes]) -> Intervals:
        bounds, counts, moments = self.scheme.bounds, self._counts(outcomes), self._moments(outcomes)
        broken = bounds.belied_promises(counts, moments)
        promised = np.where(broken, np.inf, bounds.errors(counts, self.stakes))
        below, above = np.minimum(bounds.reach(counts, self.stakes, moments), promised)
        note = (
            f"The results vary more than the promised variance of {counted(int(broken.sum()), 'observable')} "
            "allows, so those intervals do not use the promise."
        )
        centres = self.scheme.parts.values(moments)
        return Intervals(centres, centres - below, centres + above, (note,) if broken.any() else ())

    def standard_errors(self, outcomes: Sequence[Outcomes]) -> Floats:
        """√Σ over parts of (sample variance / shots), of the values with readout errors undone."""
        moments, counts = self._moments(outcomes), self._counts(outcomes)
        squares = moments.variances + (moments.means - self._origins(moments, counts)) ** 2
        spreads = self.scheme.parts.ranges * np.sqrt(squares)
        return self.scheme.bounds.deviations(spreads, np.maximum(counts - 1, 1))

    def covariance(self, outcomes: Sequence[Outcomes]) -> Floats:
        parts, counts = self.scheme.parts, self._counts(outcomes)
        origins = self._origins(self._moments(outcomes), counts)
        totals = parts.counts([seen.weights.sum() for seen in outcomes])
        scales = parts.ranges / np.sqrt(totals * np.maximum(counts - 1, 1))
        covariance = np.zeros((len(parts.constants),) * 2)
        for setting, seen in enumerate(outcomes):
            for served, rows, values in parts.scaled_values(setting, seen):
                deviations = (
                    (values - origins[served, None]) * scales[served, None] * np.sqrt(seen.weights[rows])
                )
                covariance[np.ix_(parts.rows[served], parts.rows[served])] += deviations @ deviations.T
        return covariance

    def signals(self) -> Sequence[Signal]:
        """One for each reading that some observable uses."""
        split, readings = self.scheme.split, self.scheme.split.readings
        uses: defaultdict[int, list[tuple[int, float]]] = defaultdict(list)
        entries = zip(split.columns.tolist(), split.rows.tolist(), split.weights.tolist(), strict=True)
        for column, row, weight in entries:
            if weight:
                uses[column].append((row, 2 * weight))
        columns = np.array(sorted(uses), np.int64)
        bits, starts = readings.bits_of(columns)
        listed, signals = bits.tolist(), []
        facts = (
            columns,
            starts,
            readings.sizes[columns],
            readings.settings[columns],
            readings.effects[columns],
        )
        for column, start, size, setting, effect in np.column_stack(facts).tolist():
            parity = listed[start : start + size]
            read = partial(_holds, readings.signs[column], parity)
            signals.append(
                Signal(setting, ((effect, 1.0),), tuple(uses[column]), read, 1.0, parity_of=tuple(parity))
            )
        return signals

    @property
    def rests_on(self) -> tuple[str, ...]:
        return tuple(_PROMISED if promised else PROVED for promised in self.scheme.bounds.promised)

    def _counts(self, outcomes: Sequence[Outcomes]) -> Floats:
        return self.scheme.parts.counts([seen.shots for seen in outcomes])

    def _moments(self, outcomes: Sequence[Outcomes]) -> Moments:
        for earlier, moments in self._latest:
            if earlier == tuple(outcomes):
                return moments
        moments = self.scheme.parts.moments(outcomes)
        self._latest[:] = [(tuple(outcomes), moments)]
        return moments

    def _origins(self, moments: Moments, counts: Floats) -> Floats:
        """Where scatter is measured from. One shot shows none, so its distance from zero stands in for it."""
        parts = self.scheme.parts
        return np.where(counts > 1, moments.means, -parts.lows / parts.ranges)


def _holds(sign: float, bits: list[int], outcomes: Integers) -> Floats:
    zeros = (outcomes[:, bits] == 0).sum(axis=1)
    return np.asarray((1 + sign * (1 - 2 * (zeros & 1))) / 2)


def _promised_spreads(problem: Problem, parts: Parts) -> Floats:
    """A bound on each part's σ: it is the whole less the other parts, and σ obeys the triangle inequality.

    A promise is about the operator. It says nothing of a dilated effect's outcomes, or of misread bits.
    """
    promised = np.full(len(problem.observables), np.inf)
    for row, observable in enumerate(problem.observables if problem.flips.contrast == 1 else ()):
        if observable.variance is not None and all(problem.effects[n].pauli for n, _ in observable.weights):
            promised[row] = math.sqrt(observable.variance)
    others = (parts.by_row(parts.ranges)[parts.rows] - parts.ranges) / 2
    return np.asarray(np.minimum(parts.ranges / 2, promised[parts.rows] + others))
