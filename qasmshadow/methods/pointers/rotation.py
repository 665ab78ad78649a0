"""The pointer of Sinha's Algorithm 1."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import ClassVar, Self

import numpy as np
from numpy.typing import NDArray

from qasmshadow.ir.statevector import ComplexArray
from qasmshadow.methods.pointers.base import Pointer, Recipe, Room
from qasmshadow.methods.pointers.chernoff import Allowance, Count, Grid, Readout
from qasmshadow.methods.pointers.kicks import Kicks
from qasmshadow.methods.pointers.rotation_noise import arcsine_readout, pooled_arcsine_bound, straight_readout
from qasmshadow.problem.flips import Flips
from qasmshadow.support.arrays import Floats, Integers
from qasmshadow.support.rounding import round_up

START_ANGLE = math.pi / 3
# Up to this many copies S/n scatters so widely that a straight line is less biased than the arcsine.
STRAIGHT_COPIES = 16


@dataclass(frozen=True)
class RotationPointer(Pointer):
    """k independent qubits. Each starts in RX(π/3)|0⟩ and rotates by RX(π/3n) for every marked copy.

    The qubits are held in the Hadamard basis while they couple, where that rotation is `crz`: one `rzz`
    on hardware that has it. A copy costs k controlled rotations.
    """

    algorithm = "rotation"
    options = ("pointer_batch",)
    tally = True
    linear = False
    required_sizes = ("qubits",)
    miniature_sizes: ClassVar[Mapping[str, int | float]] = {"qubits": 2}

    @classmethod
    def with_noise(cls, copies: int, noise: float, room: Room) -> Self:
        return cls(copies, math.ceil(round_up((3 / (math.pi * noise)) ** 2, 3)))

    @property
    def sizes(self) -> dict[str, int | float]:
        return {"qubits": self.qubits}

    @property
    def angle(self) -> float:
        return math.pi / (3 * self.copies)

    def qubit_phases(self, qubit: int) -> tuple[float, float]:
        return -self.angle / 2, self.angle / 2

    @property
    def outcomes(self) -> int:
        return self.qubits + 1

    def kraus_table(self) -> tuple[NDArray[np.float64], ComplexArray]:
        # In the symmetric subspace: a is the number of qubits in |1⟩ while they couple.
        k = self.qubits
        excess = np.arange(k + 1) - k / 2
        rows = [math.sqrt(math.comb(k, ones)) / 2**k * _krawtchouk(k, ones) for ones in range(k + 1)]
        return -self.angle * excess, np.array(rows) * np.exp(1j * START_ANGLE * excess)

    @property
    def kicks(self) -> Kicks:
        # The kickback is a sum of k terms ±angle/2, so E cos φ = cos^k(angle/2).
        shrinks = (
            -math.expm1(self.qubits * math.log1p(-2 * math.sin(angle / 2) ** 2))
            for angle in (self.angle / 2, self.angle)
        )
        return Kicks(self.qubits * self.angle**2 / 4, *shrinks)

    def sample_kicks(self, count: int, rng: np.random.Generator) -> Floats:
        return self.angle * (rng.binomial(self.qubits, 0.5, count) - self.qubits / 2)

    def sample_outcomes(self, marked: Integers, flips: Flips, rng: np.random.Generator) -> Integers:
        ones = rng.binomial(self.qubits, np.sin((START_ANGLE + self.angle * marked) / 2) ** 2)
        return flips.on_tally(np.asarray(ones), self.qubits, rng)

    def estimate(self, outcomes: Integers, weights: Floats, flips: Flips) -> float:
        fraction = flips.undo(float(weights @ outcomes) / self.qubits)
        if self.copies <= STRAIGHT_COPIES:
            return 2 * fraction - 0.5
        return 6 / math.pi * math.asin(math.sqrt(min(max(fraction, 0), 1))) - 1

    def recipe(self, flips: Flips) -> Recipe:
        straight = self.copies <= STRAIGHT_COPIES
        return Recipe(
            (
                "f = (mean(v) / bits - p01) / (1 - p01 - p10)",
                "x = 2 * f - 0.5" if straight else "x = 6 / pi * asin(sqrt(min(max(f, 0), 1))) - 1",
            ),
            {"bits": self.qubits, "p01": flips.p01, "p10": flips.p10},
        )

    def readout(self, grid: Grid, allowance: Allowance, flips: Flips) -> Readout:
        if self.copies <= STRAIGHT_COPIES:
            return straight_readout(self.copies, self.qubits, grid, flips)
        return arcsine_readout(self.qubits, grid, flips)

    def error_bound(self, count: Count, allowance: Allowance, flips: Flips) -> Floats:
        if self.copies > STRAIGHT_COPIES and allowance.shots > 1:
            return pooled_arcsine_bound(self.qubits, count, allowance, flips)
        return super().error_bound(count, allowance, flips)


def _krawtchouk(k: int, ones: int) -> NDArray[np.float64]:
    """The coefficients of (1 − z)^ones · (1 + z)^(k − ones), summed as integers because they cancel."""
    falling = np.array([(-1) ** i * math.comb(ones, i) for i in range(ones + 1)], object)
    rising = np.array([math.comb(k - ones, i) for i in range(k - ones + 1)], object)
    return np.convolve(falling, rising).astype(float)
