"""Readout error: measured bits that flip independently of each other."""

from dataclasses import dataclass

import numpy as np

from qasmshadow.support.arrays import Integers


@dataclass(frozen=True)
class Flips:
    """The chances of reading 1 for 0, and 0 for 1."""

    p01: float = 0.0
    p10: float = 0.0

    @property
    def contrast(self) -> float:
        return 1 - self.p01 - self.p10

    def undo(self, fraction_of_ones: float) -> float:
        return (fraction_of_ones - self.p01) / self.contrast

    def on_tally(self, ones: Integers, bits: int, rng: np.random.Generator) -> Integers:
        if self.contrast == 1:
            return ones
        return np.asarray(ones - rng.binomial(ones, self.p10) + rng.binomial(bits - ones, self.p01))

    def on_register(self, values: Integers, bits: int, rng: np.random.Generator) -> Integers:
        if self.contrast == 1:
            return values
        for bit in range(bits):
            chances = np.where(values >> bit & 1, self.p10, self.p01)
            values = values ^ (rng.random(values.shape) < chances).astype(np.int64) << bit
        return values
