"""Chernoff's bound, and the terms that the certificate and the pointers exchange.

An exponent K bounds ln E exp(±t·X) for an error X in effect units. It is held as its values on a grid
of t. Every t gives a valid bound, so the grid costs a little sharpness and no soundness.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from qasmshadow.support.arrays import Floats, Integers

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
    """What a pointer reads: the fraction S/n of marked copies, less the value it is known to centre on.

    It stands for one effect or, with a first axis more, for several.
    """

    grid: Grid
    exponent: Floats
    # The most by which inexact start states can change the chance of any event in one shot.
    blur: Floats | float
    # The exponent of the drift alone. Set only if S is binomial once the kickbacks are given.
    drift: Floats | None = None

    def of(self, effects: Integers) -> "Count":
        """The count of some of the effects."""
        blur = self.blur[effects] if isinstance(self.blur, np.ndarray) else self.blur
        return Count(
            self.grid, self.exponent[effects], blur, None if self.drift is None else self.drift[effects]
        )


@dataclass(frozen=True, eq=False)
class Noise:
    """Bounds on a pointer's readout error, at its worst over S. Each row sets a different tail aside."""

    exponents: Floats
    # For each row, the chance in one shot of the tail that it sets aside.
    tails: Floats

    @classmethod
    def joined(cls, bounds: Sequence["Noise"]) -> "Noise":
        """The rows of all these bounds, each of which holds."""
        return cls(
            np.vstack([bound.exponents for bound in bounds]), np.hstack([bound.tails for bound in bounds])
        )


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

    @property
    def negligible(self) -> float:
        """A tail so rare that setting it aside costs next to nothing."""
        return self.risk / 200

    def levels(self, tails: Floats) -> Floats:
        """ln(2/risk) for the risk left once each tail is paid for in every shot."""
        cost = self.shots * tails
        left = self.risk - cost if self.spare is None else np.where(cost <= self.spare, self.risk, 0.0)
        return np.where(left > 0, math.log(2) - np.log(np.maximum(left, 1e-320)), USELESS)


@dataclass(frozen=True, eq=False)
class Readout:
    """All that is proved of the step from S/n to a pointer's estimate."""

    noise: Noise
    # No shot's error exceeds this, and both that and the noise leave out a bias of at most `bias`.
    reach: float
    bias: float = 0.0
    # Tail exponents of the readout and the binomial's sampling together. They go with `Count.drift`.
    sampled: Noise | None = None
    # If the estimate of one shot is a multiple of this, and that shot's miss is an event by itself.
    tick: float = 0.0

    def costs(self, allowance: Allowance, blur: Floats | float) -> Floats:
        """What one shot adds to the count's exponent, and after that to its drift's, risk included."""

        def least(noise: Noise) -> Floats:
            levels = allowance.levels(np.add.outer(blur, noise.tails))
            return np.asarray((noise.exponents + levels[..., None]).min(axis=-2, initial=USELESS))

        plain = least(self.noise)
        sampled = least(self.sampled) if self.sampled else np.full_like(plain, USELESS)
        return np.concatenate([plain, sampled], axis=-1)

    def error(self, count: Count, allowance: Allowance) -> Floats:
        """How far the mean estimate can be from the centre of `count`, except with the allowed chance."""
        if allowance.shots > 1:
            return mean_bound(count, self.noise, allowance, self.reach) + self.bias
        error = one_shot_bound(count, self.costs(allowance, count.blur), self.tick)
        return np.minimum(error, self.reach) + self.bias


def one_shot_bound(count: Count, costs: Floats, tick: Floats | float) -> Floats:
    """The error of one shot, from `Readout.costs` and `Readout.tick`, which may differ between effects."""
    t = np.tile(count.grid.t, 2)
    drift = np.full_like(count.exponent, USELESS) if count.drift is None else count.drift
    errors = (np.concatenate([count.exponent, drift], axis=-1) + costs) / t
    # The nearest estimates that miss on either side are a whole number of ticks apart, so if one lies just
    # outside the interval, the other lies further out. With ticks too fine to count, that gains nothing.
    ticks = np.asarray(tick)[..., None]
    countable = errors < 1e6 * ticks
    ticks = np.where(ticks > 0, ticks, 1.0)
    half_gap = np.ceil(2 * errors / ticks) * ticks / 2
    uneven = half_gap - np.minimum(np.sqrt(2 * np.maximum(half_gap - errors, 0) / t), ticks * 0.499999)
    return np.asarray(np.where(countable, np.minimum(errors, uneven), errors).min(axis=-1))


def mean_bound(count: Count, noise: Noise, allowance: Allowance, reach: float) -> Floats:
    """A bound on the mean error over the shots, when no shot's error exceeds `reach`."""
    t, shots = count.grid.t, allowance.shots
    exponents = count.exponent[..., None, :] + noise.exponents
    tails = np.add.outer(count.blur, noise.tails)[..., None]
    errors = (exponents + allowance.levels(tails) / shots) / t
    if shots > 1:
        # Among many shots some do fall in the tail. Charge those the worst error, and count no failure.
        with np.errstate(divide="ignore"):
            in_tail = np.log(tails) + t * reach + np.log(-np.expm1(-2 * t * reach))
        charged = (np.logaddexp(exponents, in_tail) + math.log(2 / allowance.risk) / shots) / t
        errors = np.minimum(errors, charged)
    return np.asarray(errors.min(axis=(-2, -1), initial=reach))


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
