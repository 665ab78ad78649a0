"""Products of a setting's bits, for many readings and many shots at once."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from qasmshadow.methods.clifford.ranges import bit_values
from qasmshadow.problem.flips import Flips
from qasmshadow.support.arrays import Floats, Integers

# Row b has the eight bits of the byte b.
_BITS_OF_BYTE = np.unpackbits(np.arange(256, dtype=np.uint8)[:, None], axis=1).astype(float)


@dataclass(frozen=True, eq=False)
class Products:
    """Sets of bits, as `Readings.bits_of` gives them. A 1 counts as +1 and a 0 as −1."""

    bits: Integers
    starts: Integers

    def values(self, outcomes: NDArray[np.integer], flips: Flips) -> Floats:
        """For each set and each row of outcomes: the product, with readout errors undone on average."""
        sizes = np.diff(self.starts, append=len(self.bits))[:, None]
        if_zero, if_one = bit_values(flips)
        if flips.p01 == flips.p10:
            odd = np.unpackbits(self._negative(outcomes), axis=1, count=len(outcomes))
            return np.asarray((1 - 2 * odd.view(np.int8)) * if_one**sizes)
        from scipy.sparse import csr_array

        shape = len(self.starts), outcomes.shape[1]
        entries = np.ones(len(self.bits), np.int16), self.bits, np.append(self.starts, len(self.bits))
        zeros = csr_array(entries, shape=shape) @ np.ascontiguousarray(outcomes.T == 0, np.int16)
        return np.asarray(((if_zero / if_one) ** np.arange(sizes.max() + 1))[zeros] * if_one**sizes)

    def chances_of_plus(self, outcomes: NDArray[np.integer], chances: Floats) -> Floats:
        """For each set, the total chance of the rows in which its product is positive."""
        negative = self._negative(outcomes)
        padded = np.zeros(8 * negative.shape[1])
        padded[: len(chances)] = chances
        # For each eight rows, the total chance of each subset of them.
        totals = padded.reshape(-1, 8) @ _BITS_OF_BYTE.T
        places = ~negative + np.arange(0, totals.size, 256)
        return np.asarray(totals.ravel().take(places).sum(axis=1))

    def _negative(self, outcomes: NDArray[np.integer]) -> NDArray[np.uint8]:
        """For each set, one bit for each row: whether an odd number of its bits are 0."""
        zeros = np.zeros((outcomes.shape[1], -(-len(outcomes) // 64) * 64), bool)
        zeros[:, : len(outcomes)] = outcomes.T == 0
        words = np.packbits(zeros, axis=1).view(np.uint64)
        return np.bitwise_xor.reduceat(words[self.bits], self.starts).view(np.uint8)
