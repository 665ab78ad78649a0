"""Proved bounds on the error of the `rotation` pointer's estimators.

When a fraction x of the copies is marked, each of the k qubits reads 1 with probability (1 + sin θ)/2,
where θ = π(x − 1/2)/3 lies within ±π/6.
"""

import math
from functools import lru_cache

import numpy as np

from qasmshadow.methods.pointers.chernoff import (
    Allowance,
    Count,
    Grid,
    Noise,
    Readout,
    mean_bound,
    normal_tail_exponent,
)
from qasmshadow.problem.flips import Flips
from qasmshadow.support.arrays import Floats

_EDGE = math.pi / 6
_LEAST_SLOPE = _EDGE * math.cos(_EDGE)
# The probability strays from its tangent at μ by at most this, times the slope there, times (x − μ)².
_CURVATURE = _EDGE * math.tan(_EDGE)
# The largest |sin θ − 3θ/π|: how far the straight estimator can be off at any x.
_STRAIGHT_BIAS = math.sqrt(1 - (3 / math.pi) ** 2) - 3 / math.pi * math.acos(3 / math.pi)
# The arcsine's estimate lies in [−1, 2].
_ARCSINE_REACH = 2.0
# Where the readout's tail may be cut, in standard deviations.
_CUTS = np.array([4, 5, 6, 7.5, 10, 16])


def straight_readout(copies: int, qubits: int, grid: Grid, flips: Flips) -> Readout:
    """For the estimate 2F − 1/2 from the fraction F of ones, which is exact at x = 0, 1/2 and 1."""
    hoeffding = grid.t**2 / (2 * qubits * flips.contrast**2)
    bias = _STRAIGHT_BIAS if copies > 2 else 0.0
    reach = 1.5 + 2 * max(flips.p01, flips.p10) / flips.contrast + bias
    return Readout(Noise(hoeffding[None], np.zeros(1)), reach, bias)


def pooled_arcsine_bound(qubits: int, count: Count, allowance: Allowance, flips: Flips) -> Floats:
    """For the estimate of `arcsine_readout`, from the F of many shots together."""
    # F is linear in the shots and the estimate is not, so bound F against the tangent at the true value.
    t, shots = count.grid.t, allowance.shots
    hoeffding = t**2 / (8 * qubits * (flips.contrast * _LEAST_SLOPE) ** 2)
    noise = Noise(hoeffding[None], np.zeros(1))
    linear_reach = 1 + 1 / (flips.contrast * _LEAST_SLOPE)
    along = mean_bound(count, noise, Allowance(0.8 * allowance.risk, shots), linear_reach)
    stray = _CURVATURE * _mean_square_bound(count, 0.2 * allowance.risk, shots)
    sine = 0.5 + 2 * _LEAST_SLOPE * (along + stray)
    return np.where(sine < 1, 3 / math.pi * (np.arcsin(np.minimum(sine, 1)) - _EDGE), _ARCSINE_REACH)


def _mean_square_bound(count: Count, risk: float, shots: int) -> Floats:
    """A bound on the mean over the shots of (x − μ)², by Bernstein's inequality on its capped value."""
    t = count.grid.t
    cap = ((count.exponent + math.log(4 * shots / risk)) / t).min(axis=-1, initial=1.0) ** 2
    # E X² ≤ 2·(E cosh(tX) − 1)/t²
    mean = np.minimum(cap, (2 * np.expm1(np.minimum(count.exponent, 600)) / t**2).min(axis=-1))
    level = math.log(2 / risk) / shots
    return np.asarray(np.minimum(cap, mean + np.sqrt(2 * mean * cap * level) + 2 * cap * level / 3))


@lru_cache(maxsize=4096)
def arcsine_readout(qubits: int, grid: Grid, flips: Flips) -> Readout:
    """For the estimate 1/2 + (3/π)·arcsin(2F − 1) from one shot.

    Its tail exponents come from k·KL ≥ d²/(2·spread²), which holds for errors d up to each cut.
    """
    contrast = flips.contrast
    deviation = np.minimum(_CUTS / (contrast * math.sqrt(qubits)), 0.7)
    sine, cosine = np.sin(_EDGE + deviation), np.cos(_EDGE + deviation)
    # The Fisher information about θ in one bit, at whichever end of the range it is least.
    ends = [contrast * sine + skew for skew in (flips.p01 - flips.p10, flips.p10 - flips.p01)]
    information = (contrast * cosine) ** 2 / (1 - np.minimum(*np.square(ends)))
    information *= 1 - deviation * sine / cosine / 3 - deviation**2 / 12
    spread = 3 / math.pi / np.sqrt(qubits * information)
    # One more qubit reading 1 moves the estimate by at most this.
    shift = 1 / (qubits * contrast * _EDGE * cosine)
    exponents = normal_tail_exponent(grid.t, spread[:, None], shift[:, None])
    return Readout(Noise(exponents, 2 * np.exp(-qubits * information * deviation**2 / 2)), _ARCSINE_REACH)
