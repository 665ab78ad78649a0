"""Undoing a known readout error on a register that is read as a number, and what that costs.

Any function of bits is linear in each one. Put (bit − p01)/(1 − p01 − p10) for each bit as it was read, and
the mean over the flips is the function of the true bits, because they flip independently.
"""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from qasmshadow.methods.pointers.chernoff import Noise, Readout
from qasmshadow.problem.flips import Flips
from qasmshadow.support.arrays import Floats, Integers

# Up to this many qubits the cost is found for every value of the register. Beyond, it is bounded.
_ENUMERATED_QUBITS = 12

# `unflipped` in writing, for one shot's outcome `v`.
STEPS = (
    "u = [((v >> i) % 2 - p01) / (1 - p01 - p10) for i in range(bits)]",
    "same = [u[i] if (window >> i) % 2 else 1 - u[i] for i in range(bits)]",
    "below = sum((1 - u[i]) * prod(same[i + 1:]) for i in range(bits) if (window >> i) % 2)",
    "y = sum(2**i * u[i] for i in range(bits)) + size * below - window % size",
)


def unflipped(values: Integers, qubits: int, start: int, flips: Flips) -> Floats:
    """For each value as read, an unbiased estimate of (true value − start) mod 2^qubits.

    >>> read_as_0_1 = unflipped(np.arange(2), 1, 0, Flips(0.1, 0.1))
    >>> round(float(read_as_0_1 @ [0.1, 0.9]), 12)
    1.0
    """
    # Over the bits so far: their value less that of the start's, and whether that is negative.
    difference, below = np.zeros((2, len(values)))
    for place in range(qubits):
        bit = ((values >> place & 1) - flips.p01) / flips.contrast
        start_bit = start >> place & 1
        difference += (bit - start_bit) * 2.0**place
        below = 1 - bit + bit * below if start_bit else (1 - bit) * below
    return np.asarray(difference + below * 2.0**qubits)


@dataclass(frozen=True)
class FlipError:
    """Bounds on `unflipped` less the true value, in ticks, for any true value. Its mean is 0."""

    variance: float
    reach: float
    # Its largest size if no bit flips, and the chance that one does.
    shift: float
    chance: float

    def added_to(self, plain: Readout, true_noise: Noise, tick: float, t: Floats) -> Readout:
        """The readout with flips, from the one without. `true_noise` holds no tail exponents.

        Either Bennett's bound covers the flips, or the shots that have any are set aside as a tail.
        """
        scaled = t * tick * self.reach
        curvature = np.expm1(np.minimum(scaled, 600)) - np.minimum(scaled, 600)
        bennett = np.log1p(self.variance / max(self.reach**2, 1e-300) * curvature)
        bennett = np.where(scaled < 600, np.minimum(bennett, scaled), scaled)

        def without_flips(noise: Noise) -> Noise:
            return Noise(noise.exponents + t * tick * self.shift, noise.tails + self.chance)

        covered = Noise(true_noise.exponents + bennett, true_noise.tails)
        return Readout(
            Noise.joined([covered, without_flips(plain.noise)]),
            plain.reach + tick * self.reach,
            sampled=plain.sampled and without_flips(plain.sampled),
        )


@lru_cache(maxsize=1024)
def flip_error(qubits: int, start: int, flips: Flips) -> FlipError:
    """What undoing these flips adds to the error of a register whose window begins at `start`."""
    size, worse = 2.0**qubits, max(flips.p01, flips.p10)
    chance = min(qubits * worse, 1.0)
    if qubits > _ENUMERATED_QUBITS:
        # The error is a sum over sets of bits: a difference of at most `size`, times each bit's own error.
        bit_variance = max(p * (1 - p) for p in (flips.p01, flips.p10)) / flips.contrast**2
        rates = (bit_variance, worse / flips.contrast, 2 * worse / flips.contrast)
        # From the cap on, no number of shots would certify anything.
        variance, shift, growth = (math.expm1(min(qubits * math.log1p(rate), 200)) for rate in rates)
        return FlipError(size**2 * variance, size * (1 + growth / 2), size * shift, chance)

    values = np.arange(1 << qubits)
    true, read = (
        (values - start) % (1 << qubits) - size / 2,
        unflipped(values, qubits, start, flips) - size / 2,
    )
    channel = np.array([[1 - flips.p01, flips.p01], [flips.p10, 1 - flips.p10]])
    squares = read**2
    for place in range(qubits):
        squares = (channel @ squares.reshape(-1, 2, 1 << place)).ravel()
    # The padding exceeds the rounding error of the difference.
    variance = float((squares - true**2).max()) + 1e-13 * float(squares.max())
    reach = max(read.max() - true.min(), true.max() - read.min())
    return FlipError(variance, float(reach), float(np.abs(read - true).max()), chance)
