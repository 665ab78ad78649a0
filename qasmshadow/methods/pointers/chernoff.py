"""Chernoff's bound, and the terms that the certificate and the pointers exchange.

An exponent K bounds ln E exp(±t·X) for an error X in effect units. It is held as its values on a grid
of t. Every t gives a valid bound, so the grid costs a little sharpness and no soundness.
"""

import math
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from qasmshadow.support.arrays import Floats

POINTS_PER_OCTAVE = 8
# Stands for an exponent too large to be of use. Unlike infinity, it can be multiplied by zero.
USELESS = 1e200


@dataclass(frozen=True)
class Grid:
    """The values of t from 2^first to 2^last."""

    first: int
    last: int

    @classmethod
    def covering(cls, copies: int, shots: int) -> "Grid":
        """Wide enough to hold the best t, which is near √(2·ln(2/risk)/(shots·variance))."""
        return cls(-1 - shots.bit_length() // 2, 5 + copies.bit_length() // 2)

    @cached_property
    def t(self) -> Floats:
        steps = np.arange(self.first * POINTS_PER_OCTAVE, self.last * POINTS_PER_OCTAVE + 1)
        return np.exp2(steps / POINTS_PER_OCTAVE)


@dataclass(frozen=True, eq=False)
class Count:
    """What a pointer reads: the fraction S/n of marked copies, less the value it is known to centre on."""

    grid: Grid
    exponent: Floats
    # The most by which inexact start states can change the chance of any event in one shot.
    blur: float


@dataclass(frozen=True, eq=False)
class Noise:
    """Bounds on a pointer's readout error, at its worst over S. Each row sets a different tail aside."""

    exponents: Floats
    # For each row, the chance in one shot of the tail that it sets aside.
    tails: Floats


@dataclass(frozen=True)
class Allowance:
    """The chance with which one effect's estimate from `shots` shots may miss its bound."""

    risk: float
    shots: int
    # Set when the terms of a sum miss as one event. Then all must spend the same risk on Chernoff's bound,
    # whose exponents must be true ones, and each has this much more for the tails it sets aside.
    spare: float | None = None

    @property
    def takes_tail_exponents(self) -> bool:
        """Whether ln sup exp(t·x)·P(readout ≥ x), which is smaller, may stand for the readout's exponent."""
        return self.shots == 1 and self.spare is None

    def levels(self, tails: Floats) -> Floats:
        """ln(2/risk) for the risk left once each tail is paid for in every shot."""
        cost = self.shots * tails
        left = self.risk - cost if self.spare is None else np.where(cost <= self.spare, self.risk, 0.0)
        return np.where(left > 0, math.log(2) - np.log(np.maximum(left, 1e-320)), USELESS)


def mean_bound(count: Count, noise: Noise, allowance: Allowance, reach: float) -> float:
    """A bound on the mean error over the shots, when no shot's error exceeds `reach`."""
    t, shots = count.grid.t, allowance.shots
    exponents, tails = count.exponent + noise.exponents, noise.tails + count.blur
    best = ((exponents + allowance.levels(tails)[:, None] / shots) / t).min()
    if shots == 1:
        return min(float(best), reach)
    # Among many shots some do fall in the tail. Charge those the worst error instead of counting a failure.
    with np.errstate(divide="ignore"):
        in_tail = np.log(tails)[:, None] + t * reach + np.log(-np.expm1(-2 * t * reach))
    charged = (np.logaddexp(exponents, in_tail) + math.log(2 / allowance.risk) / shots) / t
    return min(float(best), float(charged.min()), reach)


def chords(points: Floats, values: Floats, at: Floats) -> Floats:
    """Upper bounds at `at` on convex functions, one a row, from their values at the ascending `points`."""
    right = np.searchsorted(points, at).clip(1, len(points) - 1)
    share = (at - points[right - 1]) / (points[right] - points[right - 1])
    return np.where(share <= 1, values[..., right - 1] * (1 - share) + values[..., right] * share, USELESS)


def normal_tail(z: float) -> float:
    return math.erfc(z / math.sqrt(2)) / 2


def normal_tail_exponent(t: Floats, spread: Floats | float, shift: Floats | float) -> Floats:
    """ln sup exp(t·x)·P(X ≥ x) for a sub-Gaussian X whose tail beyond `shift` is at most a normal one."""
    scaled = t * spread
    return np.minimum(scaled**2 / 2, t * shift + chords(*_normal_tail_table(), scaled))


@cache
def _normal_tail_table() -> tuple[Floats, Floats]:
    # τ·z + ln Q(z) is concave in z, so it peaks exactly where τ is the hazard rate at z.
    z = np.arange(0, 30, 0.125)
    log_tails = np.log([normal_tail(point) for point in z])
    hazards = np.exp(-(z**2) / 2 - log_tails) / math.sqrt(2 * math.pi)
    # The floor of 0 covers x below the shift, where the tail is only known to be at most 1.
    return np.append(0.0, hazards), np.append(0.0, np.maximum(hazards * z + log_tails, 0))
