"""How one pointer's outcomes become an estimate, and how much that estimate scatters.

Values here are those of the coupled operator A = Σ scale·M, whose range is 1. For a single effect, A is its
projector and the value is its probability.
"""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cache
from statistics import NormalDist

import numpy as np

from qasmshadow.design.signals import Weighted
from qasmshadow.methods.pointers import fourier_law, register_flips
from qasmshadow.methods.pointers.base import Pointer
from qasmshadow.methods.pointers.fourier import CompactPointer
from qasmshadow.methods.pointers.rotation import START_ANGLE, STRAIGHT_COPIES
from qasmshadow.problem.flips import Flips
from qasmshadow.support.arrays import Floats, Integers

# A normal distribution is stood in for by this many values of equal weight.
_QUANTILES = 256


@dataclass(frozen=True, eq=False)
class Reader(ABC):
    """Reads one field. Wherever a method takes `outcomes`, `counts` has the shots behind each."""

    pointer: Pointer
    # The effects that the pointer is coupled to, with their scales.
    terms: Weighted
    flips: Flips

    @abstractmethod
    def estimate(self, outcomes: Integers, counts: Floats) -> float:
        """⟨A⟩, not clipped."""

    @abstractmethod
    def influences(self, outcomes: Integers, counts: Floats) -> Floats:
        """A number for each outcome, whose mean over the shots scatters as `estimate` does."""

    @abstractmethod
    def added_variance(self, value: float, copies_variance: float, shots: int) -> float:
        """What is added to the variance of `estimate` by noise that no other pointer shares.

        Args:
            value: ⟨A⟩.
            copies_variance: the variance of A's mean over the copies of one shot.
            shots: that are pooled.
        """

    @abstractmethod
    def largest_variance(self, value: float) -> float:
        """Of A on one copy, in any state with this ⟨A⟩."""


@dataclass(frozen=True, eq=False)
class EffectReader(Reader):
    """A single effect: the pointer's reading, divided by the known damping from the pointers before it."""

    damping: float

    def estimate(self, outcomes: Integers, counts: Floats) -> float:
        reading = self.pointer.estimate(outcomes, counts / counts.sum(), self.flips)
        return 0.5 + (reading - 0.5) / self.damping

    def influences(self, outcomes: Integers, counts: Floats) -> Floats:
        pointer = self.pointer
        if isinstance(pointer, CompactPointer):
            ticks = corrected_ticks(pointer, pointer.window, outcomes, self.flips)
            return ticks / (pointer.scale * self.damping)
        fractions = outcomes / pointer.qubits
        pooled = self.flips.undo(float(np.average(fractions, weights=counts)))
        return fractions * self._slope(pooled) / self.damping

    def added_variance(self, value: float, copies_variance: float, shots: int) -> float:
        pointer, squared_damping = self.pointer, self.damping**2
        damped = min(max(0.5 + (value - 0.5) * self.damping, 0.0), 1.0)
        if isinstance(pointer, CompactPointer):
            noise = _register_noise(pointer)
            if self.flips != Flips():
                ticks = _likely_ticks(pointer, pointer.window, damped, copies_variance)
                noise += _unflipping_variance(pointer, ticks, self.flips)
        else:
            fraction = math.sin(START_ANGLE * (1 + damped) / 2) ** 2
            as_read = self.flips.p01 + self.flips.contrast * fraction
            noise = self._slope(fraction) ** 2 * as_read * (1 - as_read) / pointer.qubits
        # Damping moves the probability towards 1/2, where the copies scatter more.
        noise += (1 - squared_damping) / (4 * pointer.copies)
        return noise / (squared_damping * shots)

    def largest_variance(self, value: float) -> float:
        return max(value * (1 - value), 0.0)

    def _slope(self, fraction: float) -> float:
        """Of a rotation pointer's estimate against its fraction of ones as read (the delta method)."""
        if self.pointer.copies <= STRAIGHT_COPIES:
            return 2 / self.flips.contrast
        # Every state has a fraction from 1/4 to 3/4. Beyond, only noise would steepen the arcsine.
        fraction = min(max(fraction, 0.25), 0.75)
        return 3 / (math.pi * math.sqrt(fraction * (1 - fraction)) * self.flips.contrast)


@dataclass(frozen=True, eq=False)
class SumReader(Reader):
    """A whole sum: the mean or the median reading. Readout errors are not corrected."""

    pointer: CompactPointer
    # A's levels lie from here to 1 more.
    lowest: float
    promised_variance: float | None
    by_median: bool

    @property
    def window(self) -> int:
        """The least value that the register is taken to hold. Its values are centred on the sum's range."""
        return math.ceil(self.pointer.scale * (self.lowest + 0.5)) - self.pointer.outcomes // 2

    def ticks(self, outcomes: Integers) -> Integers:
        """The register's values, counted from the start of the window."""
        return (outcomes - self.window % self.pointer.outcomes) % self.pointer.outcomes

    def estimate(self, outcomes: Integers, counts: Floats) -> float:
        return (self._middle(self.ticks(outcomes), counts) + self.window) / self.pointer.scale

    def influences(self, outcomes: Integers, counts: Floats) -> Floats:
        ticks = self.ticks(outcomes)
        if not self.by_median:
            return ticks / self.pointer.scale
        # A shot moves the median by its side alone.
        sides, shots = np.sign(ticks - self._middle(ticks, counts)), round(float(counts.sum()))
        variance_of_mean = _variance(sides, counts) / (shots - 1)
        if not variance_of_mean:
            return np.zeros(len(ticks))
        size = math.sqrt(_median_variance(ticks, counts, shots) / variance_of_mean)
        return np.asarray(sides * size / self.pointer.scale)

    def added_variance(self, value: float, copies_variance: float, shots: int) -> float:
        pointer = self.pointer
        by_median = self.by_median and shots > 1
        if not by_median and self.flips == Flips():
            return _register_noise(pointer) / shots
        ticks = _likely_ticks(pointer, self.window, value, copies_variance)
        flipped, is_one = _single_flips(pointer, self.window, ticks)
        rates = np.where(is_one, self.flips.p10, self.flips.p01)
        # Shots with several flips count as shots with one of them.
        as_read = np.column_stack([ticks, flipped]).ravel()
        faultless = (1 - rates).prod(axis=1, keepdims=True)
        shares = rates / np.maximum(rates.sum(axis=1, keepdims=True), 1e-300)
        chances = np.hstack([faultless, (1 - faultless) * shares]).ravel()
        total = (
            _median_variance(as_read, chances, shots) if by_median else _variance(as_read, chances) / shots
        )
        return max(total / pointer.scale**2 - copies_variance / shots, 0.0)

    def largest_variance(self, value: float) -> float:
        place = value - self.lowest
        by_range = max(place * (1 - place), 0.0)
        return by_range if self.promised_variance is None else min(by_range, self.promised_variance)

    def _middle(self, ticks: Integers, counts: Floats) -> float:
        if self.by_median:
            return float(np.quantile(ticks, 0.5, weights=counts, method="inverted_cdf"))
        return float(np.average(ticks, weights=counts))


def corrected_ticks(pointer: CompactPointer, window: int, outcomes: Integers, flips: Flips) -> Floats:
    """For each outcome, an unbiased estimate of the register's value, counted from the window's start."""
    start = window % pointer.outcomes
    if flips == Flips():
        return ((outcomes - start) % pointer.outcomes).astype(float)
    return register_flips.unflipped(outcomes, pointer.qubits, start, flips)


def _register_noise(pointer: CompactPointer) -> float:
    """The variance of a counter's reading, given what the copies added."""
    return (fourier_law.position_spread(pointer.width) / pointer.scale) ** 2


def _likely_ticks(pointer: CompactPointer, window: int, value: float, copies_variance: float) -> Integers:
    """Equally likely values of the register before any bit flips, counted from the start of its window."""
    spread = pointer.scale * math.sqrt(_register_noise(pointer) + copies_variance)
    # Rounding to whole ticks adds a variance of 1/12.
    offsets = math.sqrt(max(spread**2 - 1 / 12, 0.0)) * _normal_quantiles()
    return np.rint(value * pointer.scale - window + offsets).astype(np.int64) % pointer.outcomes


def _single_flips(pointer: CompactPointer, window: int, ticks: Integers) -> tuple[Integers, Integers]:
    """For each value (rows) and bit (columns): the value with that bit flipped, and the bit before."""
    start, places = window % pointer.outcomes, np.arange(pointer.qubits)
    registers = ((ticks + start) % pointer.outcomes)[:, None]
    return ((registers ^ 1 << places) - start) % pointer.outcomes, registers >> places & 1


def _unflipping_variance(pointer: CompactPointer, ticks: Integers, flips: Flips) -> float:
    """What corrected readout errors add to a reading's variance, to first order in their rates."""
    flipped, is_one = _single_flips(pointer, pointer.window, ticks)
    rates = np.where(is_one, flips.p10, flips.p01)
    jumps = (flipped - ticks[:, None]) / (pointer.scale * flips.contrast)
    return float((rates * (1 - rates) * jumps**2).sum(axis=1).mean())


def _variance(values: Integers | Floats, weights: Floats) -> float:
    return float(np.average((values - np.average(values, weights=weights)) ** 2, weights=weights))


def _median_variance(values: Integers, weights: Floats, shots: int) -> float:
    """Of the lower median of so many draws from a distribution, which is the exact bootstrap for data."""
    from scipy.special import betainc

    distinct, places = np.unique(values, return_inverse=True)
    at_most = (np.bincount(places, weights).cumsum() / weights.sum()).clip(0, 1)
    rank = (shots + 1) // 2
    median_at_most = betainc(rank, shots + 1 - rank, at_most)
    return _variance(distinct, np.diff(median_at_most, prepend=0))


@cache
def _normal_quantiles() -> Floats:
    quantiles = np.array([NormalDist().inv_cdf((step + 0.5) / _QUANTILES) for step in range(_QUANTILES)])
    return np.asarray(quantiles / quantiles.std())
