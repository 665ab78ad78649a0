"""The exact kick and readout laws of a Fourier-basis pointer of b qubits and width p.

The kick is 2·step·u, where u = πy/2^b has weight cos^4p(u). When the copies have added a to the pointer,
it reads x with probability |A(x − a)|², where A is the Fourier transform of the start state.
"""

import math
from functools import cache, lru_cache

import numpy as np

from qasmshadow.methods.pointers.kicks import Kicks
from qasmshadow.support.arrays import Floats, Integers

# Up to this width the laws are tabulated. Beyond it Gaussian envelopes are nearly as sharp.
NARROW = 16
# A register of this many values has the laws of any larger one, to 1e-8 for p = 1 and 1e-13 for p = 2.
_ENOUGH_VALUES = 256
_PROXY_QUBITS = 12
_LISTED_REACH = 2048
# Beyond this width the kick's proxy 1/4p is within 1% of its variance.
_WIDEST_PROXY = 64


def position_spread(width: int) -> float:
    """The standard deviation of x − a in a large register."""
    return width / math.sqrt(4 * width - 1)


def kick_law(qubits: int, width: int, step: float) -> Kicks:
    angle_proxy = 1 / (4 * width)
    if width <= _WIDEST_PROXY:
        angle_proxy = min(angle_proxy, _angle_proxy(min(qubits, _PROXY_QUBITS + 1), width))
    shrinks = (_shrink(qubits, width, multiple * step) for multiple in (1, 2))
    return Kicks(4 * step**2 * angle_proxy, *shrinks)


def sample_turns(qubits: int, width: int, count: int, rng: np.random.Generator) -> Floats:
    """Draws of y/2^b from the values that carry any weight: by rejection if those are too many to list."""
    size = 1 << qubits
    reach = _frequency_reach(size, width)
    if reach <= _LISTED_REACH:
        return (rng.choice(2 * reach + 1, count, p=_angle_law(size, width)[1]) - reach) / size
    kept = np.empty(0)
    while len(kept) < count:
        turns = rng.integers(-reach, reach + 1, 8 * count) / size
        kept = np.append(kept, turns[rng.random(len(turns)) < _amplitudes(turns, width) ** 2])
    return kept[:count]


def position_laws(size: int, width: int, added: Floats) -> Floats:
    """For each amount added, the probability of every value of a register with `size` values."""
    turns = np.asarray(np.fft.fftfreq(size), float)
    start = _amplitudes(turns, width)
    amplitudes = np.fft.fft(start * np.exp(2j * np.pi * np.outer(added % size, turns)))
    return np.asarray((amplitudes.real**2 + amplitudes.imag**2) / (size * start @ start))


def sample_positions(qubits: int, width: int, added: Floats, rng: np.random.Generator) -> Integers:
    """The register's value for each amount added. Only the values near that amount are ever built."""
    size = _working_size(qubits, width)
    whole, fractions = np.divmod(added, 1)
    if size <= _ENOUGH_VALUES:
        distinct, rows = np.unique(fractions, return_inverse=True)
        cumulative = position_laws(size, width, distinct).cumsum(axis=1)[rows]
        offsets = (cumulative[:, :-1] < rng.random((len(added), 1))).sum(axis=1)
    else:
        offsets = _sample_wide_offsets(size, width, fractions, rng)
    signed = (offsets + size // 2) % size - size // 2
    return np.asarray(((whole % (1 << qubits)).astype(np.int64) + signed) % (1 << qubits))


def _sample_wide_offsets(size: int, width: int, fractions: Floats, rng: np.random.Generator) -> Integers:
    # Few y carry weight here, so A is a short cosine series, which peaks at 0.
    series = _amplitudes(np.arange(_frequency_reach(size, width) + 1) / size, width)
    series[1:] *= 2
    offsets = np.zeros(len(fractions), np.int64)
    waiting = np.arange(len(fractions))
    while len(waiting):
        tried = rng.integers(0, size, (len(waiting), 8))
        cosines = np.cos(2 * np.pi * (tried - fractions[waiting, None]) / size)
        heights = np.polynomial.chebyshev.chebval(cosines, series) / series.sum()
        accepted = rng.random(tried.shape) < heights**2
        offsets[waiting] = tried[np.arange(len(waiting)), accepted.argmax(axis=1)]
        waiting = waiting[~accepted.any(axis=1)]
    return offsets


def _working_size(qubits: int, width: int) -> int:
    """The register itself, or a smaller one that still holds twelve standard deviations on each side."""
    needed = max(_ENOUGH_VALUES, math.ceil(24 * position_spread(width)))
    return 1 << min(qubits, (needed - 1).bit_length())


def _frequency_reach(size: int, width: int) -> int:
    """The largest |y| whose weight cos^4p(u) ≤ exp(−2p·u²) can exceed exp(−80). Half a turn has none."""
    return min(size // 2 - 1, math.floor(size / math.pi * math.sqrt(40 / width)))


def _amplitudes(turns: Floats, width: int) -> Floats:
    # By logarithms, which stays accurate for any p.
    with np.errstate(divide="ignore"):
        return np.asarray(np.exp(float(width) * np.log1p(-(np.sin(np.pi * turns) ** 2))))


@lru_cache(maxsize=1024)
def _angle_law(size: int, width: int) -> tuple[Floats, Floats]:
    reach = _frequency_reach(size, width)
    turns = np.arange(-reach, reach + 1) / size
    weights = _amplitudes(turns, width) ** 2
    return np.pi * turns, weights / weights.sum()


def _shrink(qubits: int, width: int, step: float) -> float:
    size = _working_size(qubits, width)
    step = math.remainder(step, 1 << qubits)
    if abs(step) > size / 2:
        # The start state does not overlap itself moved this far.
        return 1.0
    angles, weights = _angle_law(size, width)
    return float(2 * weights @ np.sin(step * angles) ** 2)


@cache
def _angle_proxy(qubits: int, width: int) -> float:
    """The least s² with E u^2k ≤ (2k − 1)!!·s^2k for every k, which makes u sub-Gaussian."""
    size = 1 << min(qubits, _PROXY_QUBITS)
    turns = np.arange(1 - size // 2, size // 2) / size
    angles, weights = np.pi * turns, _amplitudes(turns, width) ** 2
    weights /= weights.sum()
    if qubits > _PROXY_QUBITS:
        # Any larger register: give each cell the weight of its inner edge and the angle of its outer one.
        angles = np.minimum(np.abs(angles) + np.pi / size, np.pi / 2)
        weights = np.where(angles == np.pi / size, 2 * weights, weights)
    # In units of 1/4p, high moments do not underflow.
    squares, proxy, moments, order = 4 * width * angles**2, 0.0, weights, 1
    while True:
        moments = moments * squares / (2 * order - 1)
        proxy = max(proxy, float(moments.sum()) ** (1 / order))
        # From here on the Gaussian's moments grow faster than those of a bounded angle can.
        if (2 * order + 1) * proxy >= float(squares.max()):
            return proxy / (4 * width)
        order += 1
