"""The tail of sampling and readout together, which is smaller than Chernoff's bound on their sum.

By the inequality of Zubkov and Serov, S/n − p is stochastically at most 1/n + max(Z, 0)/2√n for a standard
normal Z, whatever p is. Whatever S is, the readout error is stochastically at most a variable with a
tabulated tail. So their sum is at most that of two independent variables, which are convolved here.
"""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np

from qasmshadow.methods.pointers.chernoff import USELESS, Noise, normal_tail
from qasmshadow.support.arrays import Floats

# Both variables are rounded up to a lattice with this many points to a standard deviation of their sum.
_POINTS = 80
# The normal tail is tabulated in steps of 1/_NORMAL_CELLS up to _NORMAL_REACH, and set aside from there.
_NORMAL_CELLS = 512
_NORMAL_REACH = 9
_BEYOND_NORMAL = 2 * normal_tail(_NORMAL_REACH)
# Readout errors below this many standard deviations are rounded up to there.
_LOWEST = -3.5
# The values of t, in inverse standard deviations of the sum, at which the bound can be of use.
_LEAST_T, _MOST_T = 1 / 8, 8


@dataclass(frozen=True, eq=False)
class Tail:
    """A falling bound on the chance that an error is at least x, in cells from `first` on, and then 0."""

    first: float
    cell: float
    chances: Floats
    # About the error's standard deviation. It only sets the lattice.
    spread: float
    # The chance of the event that is set aside, on which nothing is claimed.
    aside: float

    @classmethod
    def normal(cls, shift: float, spread: float, aside: float) -> "Tail":
        """For an error whose tail beyond `shift` is at most a normal one."""
        return cls(shift, spread / _NORMAL_CELLS, _normal_tails(), spread, aside + _BEYOND_NORMAL)


def with_sampling(tail: Tail, unit: float, copies: int, t: Floats) -> Noise:
    """ln sup exp(t·x)·P(sampling + readout ≥ x), for a readout whose `tail` counts in steps of `unit`."""
    sampling_spread = 0.5 / math.sqrt(copies)
    spread = math.sqrt(sampling_spread * sampling_spread + tail.spread * unit * tail.spread * unit)
    pitch = spread / _POINTS

    lowest = math.ceil(max(tail.first, _LOWEST * tail.spread) * unit / pitch)
    readout = _rounded_up(tail.chances, tail.first * unit, tail.cell * unit, lowest, pitch)
    sampling = _rounded_up(_normal_tails(), 0.0, sampling_spread / _NORMAL_CELLS, 0, pitch)
    beyond = np.cumsum(np.convolve(readout, sampling)[::-1])[::-1]
    points = (lowest + np.arange(len(beyond))) * pitch + 1 / copies

    exponent = np.full(len(t), USELESS)
    useful = (t * spread >= _LEAST_T) & (t * spread <= _MOST_T)
    exponent[useful] = (np.outer(t[useful], points) + np.log(np.maximum(beyond, 1e-300))).max(axis=1)
    return Noise(exponent[None], np.array([tail.aside + _BEYOND_NORMAL]))


def _rounded_up(chances: Floats, first: float, cell: float, lowest: int, pitch: float) -> Floats:
    """The distribution, on multiples of `pitch` from `lowest` on, of a variable above any with this tail."""
    steps = np.arange(lowest, (first + len(chances) * cell) / pitch)
    cells = np.floor((steps * pitch - first) / cell).astype(np.int64)
    return -np.diff(np.concatenate([[1.0], chances[cells.clip(0, len(chances) - 1)], [0.0]]))


@cache
def _normal_tails() -> Floats:
    return np.array([normal_tail(cell / _NORMAL_CELLS) for cell in range(_NORMAL_REACH * _NORMAL_CELLS)])
