"""The distribution of one pointer whose qubits are depolarized.

Given which copies are marked, a coupling rotates each of the pointer's qubits by itself, and such rotations
commute with depolarizing them. So the disturbance of all rounds can be applied at once, to the start state.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from qasmshadow.ir.channels import depolarized, misread
from qasmshadow.ir.statevector import ComplexArray
from qasmshadow.methods.pointers.base import Pointer
from qasmshadow.methods.pointers.fourier import CompactPointer
from qasmshadow.methods.pointers.rotation import START_ANGLE, RotationPointer
from qasmshadow.support.arrays import Floats, Integers
from qasmshadow.support.rounding import round_to

# A larger counter is followed in this many of its most significant bits.
MOST_QUBITS = 7
# Of a wider tally, these stand for all.
_BITS_SEEN = 4096


class PointerDisturbance(NamedTuple):
    """Of each of a pointer's qubits."""

    in_all: float
    # What has come by the time of a typical coupling, and so widens its phase kickback.
    early: float


@dataclass(frozen=True, eq=False)
class NoisyTally:
    """Its qubits are independent and its estimate rests on their mean, so one qubit speaks for all."""

    pointer: RotationPointer
    disturbance: PointerDisturbance
    # For each bit, the chances of reading 1 for 0, and 0 for 1.
    flips: Floats

    @property
    def gain(self) -> float:
        """The part of its response that is left."""
        return math.exp(-self.disturbance.in_all) * float(1 - self._flip.sum())

    def coherence(self, scale: float) -> float:
        """E cos φ of the phase kickback φ on a term of this scale."""
        return 1 - self.pointer.kicks.shrink

    def distribution(self, chances: Floats, scales: Floats) -> tuple[Integers, Floats]:
        """Two outcomes whose mean is the true one, with their probabilities."""
        pointer, (p01, p10) = self.pointer, self._flip
        phase = np.exp(1j * START_ANGLE) * _phases(np.array([pointer.angle]), chances, scales, pointer.copies)
        excited = (1 - math.exp(-self.disturbance.in_all) * float(phase[0].real)) / 2
        whole, part = divmod(pointer.qubits * (p01 + excited * (1 - p01 - p10)), 1)
        return np.array([int(whole), min(int(whole) + 1, pointer.qubits)]), np.array([1 - part, part])

    @property
    def _flip(self) -> Floats:
        return np.asarray(self.flips[:_BITS_SEEN].mean(axis=0))


@dataclass(frozen=True, eq=False)
class NoisyCounter:
    """The same for a register that counts."""

    pointer: CompactPointer
    disturbance: PointerDisturbance
    flips: Floats

    @property
    def gain(self) -> float:
        """The part of its response that is left, taken as that of its slowest wave."""
        noisy, clean = (
            _start(self._small.qubits, self._small.width, w)[0] for w in (self._rounded_disturbance, 0.0)
        )
        slowest = self._small.outcomes
        return (
            float(noisy[slowest] / clean[slowest]) * float(1 - self.flips[-1].sum()) if clean[slowest] else 0
        )

    def coherence(self, scale: float) -> float:
        """E cos φ of the phase kickback φ on a term of this scale."""
        small = self._small
        populations = _start(small.qubits, small.width, round_to(self.disturbance.early, 2))[1]
        return float(populations @ np.cos(math.tau * small.step * scale * np.fft.fftfreq(small.outcomes)))

    def distribution(self, chances: Floats, scales: Floats) -> tuple[Integers, Floats]:
        """The outcomes and their probabilities, if terms of these scales are marked with these chances."""
        small, dropped = self._small, self.pointer.qubits - self._small.qubits
        size = small.outcomes
        angles = np.asarray(math.tau * small.step / size * np.arange(1 - size, size), np.float64)
        start = _start(small.qubits, small.width, self._rounded_disturbance)[0]
        waves = start * _phases(angles, chances, scales, small.copies)
        folded = waves[size - 1 :] + np.append(0, waves[: size - 1])
        distribution = misread(np.fft.fft(folded).real.clip(0), self.flips[dropped:])
        return np.arange(size) << dropped, distribution / distribution.sum()

    @property
    def _rounded_disturbance(self) -> float:
        return round_to(self.disturbance.in_all, 2)

    @cached_property
    def _small(self) -> CompactPointer:
        pointer = self.pointer
        if pointer.qubits <= MOST_QUBITS:
            return pointer
        shrink = 2.0 ** (MOST_QUBITS - pointer.qubits)
        width = max(round(pointer.width * shrink**2), min(pointer.width, 2))
        return replace(pointer, qubits=MOST_QUBITS, width=width, step=pointer.step * shrink)


def noisy_pointer(
    pointer: Pointer, disturbance: PointerDisturbance, flips: Floats
) -> NoisyTally | NoisyCounter:
    """The model that suits the pointer."""
    if isinstance(pointer, RotationPointer):
        return NoisyTally(pointer, disturbance, flips)
    if isinstance(pointer, CompactPointer):
        return NoisyCounter(pointer, disturbance, flips)
    raise TypeError(f"no noise model is known for {pointer}")


def _phases(angles: Floats, chances: Floats, scales: Floats, copies: int) -> ComplexArray:
    """E exp(i·angle·S) for the sum S of all copies' marks, with the terms taken as independent."""
    phases = np.outer(angles, scales)
    # By logarithms, which keep the tiny rotations of very many copies.
    shrinks = np.log1p(-(4 * chances * (1 - chances) * np.sin(phases / 2) ** 2).clip(0, 1 - 1e-16)) / 2
    arguments = np.angle(1 - chances + chances * np.exp(1j * phases))
    return np.asarray(np.exp(float(copies) * (shrinks + 1j * arguments).sum(axis=1)))


@lru_cache(maxsize=512)
def _start(qubits: int, width: int, disturbance: float) -> tuple[Floats, Floats]:
    """Of the noisy start state: the sum of its coherences at each distance, and its populations."""
    size = 1 << qubits
    frequencies = np.fft.fftfreq(size)
    amplitudes = np.cos(np.pi * frequencies).clip(0) ** (2 * width)
    density = np.outer(amplitudes, amplitudes) / (amplitudes @ amplitudes)
    for qubit in range(qubits):
        density = depolarized(density, [qubit], disturbance)
    distances = np.rint(np.subtract.outer(frequencies, frequencies) * size).astype(int) + size - 1
    return np.bincount(distances.ravel(), density.ravel(), 2 * size - 1).astype(float), density.diagonal()
