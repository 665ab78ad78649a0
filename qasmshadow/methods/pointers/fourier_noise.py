"""Proved bounds on the readout error of a Fourier-basis pointer, in ticks of its register.

On an endless register the error d has amplitude C(2p, p+d)/√C(4p, 2p) and mean 0, whatever fraction was
added. A register of N values folds that amplitude modulo N. Wrap-around needs |d| ≥ margin, the room
between the ends of the window and the least and most that the copies can add.
"""

import math
from functools import cache, lru_cache

import numpy as np

from qasmshadow.methods.pointers.chernoff import USELESS, Grid, Noise, chords, normal_tail_exponent
from qasmshadow.methods.pointers.fourier_law import NARROW, position_laws, position_spread
from qasmshadow.methods.pointers.sampling import Tail
from qasmshadow.support.arrays import Floats

# The distances at which a narrow pointer's polynomial tail may be cut.
RADII = (1, 2, 3, 4, 5, 6, 8, 11, 16)
_CELLS = 128
# The envelope is summed this far, and bounded by an integral beyond.
_FAR = 40
# Folding only shrinks as the register grows, so this size stands for all larger ones.
_LARGE_QUBITS = 8
_SLOPES = np.append(0.0, Grid(-14, 4).t)
_TAIL_SLOPES = np.append(0.0, Grid(-2, 4).t)
# Bounds what a wide pointer's Gaussian envelope leaves out: the amplitude beyond |d| = p + 1.
_BEYOND_ENVELOPE = 1e-11
# Up to this width the error's tail is tabulated. A wide pointer's law is smooth, and needs fewer cells.
_WIDEST_TABULATED = 64
_WIDE_CELLS = 32


def narrow_noise(qubits: int, width: int, margin: float, slopes: Floats, tail_form: bool) -> Noise:
    """One row for each radius within the margin. `slopes` is t in units of inverse ticks."""
    qubits = min(qubits, _LARGE_QUBITS)
    rows = sum(radius <= margin for radius in RADII) if 1 << qubits > 2 * width else 0
    if not rows:
        return Noise(np.empty((0, len(slopes))), np.empty(0))
    points, table = (_TAIL_SLOPES, _tail_table) if tail_form else (_SLOPES, _exponent_table)
    return Noise(chords(points, table(qubits, width)[:rows], slopes), _cut_tails(qubits, width)[:rows])


def wide_noise(qubits: int, width: int, margin: float, slopes: Floats, tail_form: bool) -> Noise:
    spread = _envelope_spread(width)
    exponent = normal_tail_exponent(slopes, spread, 1.0) if tail_form else (slopes * spread) ** 2 / 2
    noise = Noise(exponent[None], np.array([_wide_aside(qubits, width, margin)]))
    if tail_form and width <= _WIDEST_TABULATED and (tail := error_tail(qubits, width, margin, 0.0)):
        tabulated = chords(_TAIL_SLOPES, _tail_exponents(tail), slopes)
        return Noise.joined([noise, Noise(tabulated[None], np.array([tail.aside]))])
    return noise


def _wide_aside(qubits: int, width: int, margin: float) -> float:
    """The chance of |d| ≥ margin on the endless register, and the most that folding changes any chance."""
    spread = _envelope_spread(width)
    wrapped = 2 * math.exp(-((max(margin, 0) / spread) ** 2) / 2)
    # The norm of what folds in from the l-th period on either side is at most √2·ratio^(2l−1).
    ratio = math.exp(-(((1 << qubits) / 2 / spread) ** 2) / 4)
    folded = math.sqrt(8) * ratio / max(1 - ratio**2, 1e-300) + _BEYOND_ENVELOPE
    return min(wrapped + 2 * folded, 1.0)


def unwrapped_noise(width: int, slopes: Floats) -> Noise:
    """The exact law of a narrow pointer that moves by whole ticks and cannot wrap."""
    errors = np.arange(-width, width + 1)
    law = np.array([math.comb(2 * width, width + x) ** 2 for x in errors]) / math.comb(4 * width, 2 * width)
    exponent = np.logaddexp.reduce(np.log(law) + np.outer(slopes, errors), axis=1)
    return Noise(exponent[None], np.zeros(1))


def enumerated_noise(qubits: int, width: int, added: Floats, window: int, slopes: Floats) -> Noise:
    """The exact law for every amount that can be added, wrap-around included. For small pointers."""
    size = 1 << qubits
    # The padding exceeds the rounding error of the transform, which large slopes would magnify.
    laws = np.roll(position_laws(size, width, added), -window, axis=1) * (1 + 1e-14) + 1e-28
    readings = window + np.arange(size)
    usable = slopes[slopes * max(size, added[-1]) < 600]
    exponent = np.full(len(slopes), USELESS)
    centre = added[-1] / 2
    both = np.append(usable, -usable)
    exponents = np.log(laws @ np.exp(np.outer(readings - centre, both))) - np.outer(added - centre, both)
    exponent[: len(usable)] = exponents.reshape(2 * len(added), -1).max(axis=0) if len(usable) else ()
    return Noise(exponent[None], np.zeros(1))


def error_tail(qubits: int, width: int, margin: float, negligible: float) -> Tail | None:
    """Bounds on P(d ≥ x) in ticks, at its worst over the fraction added, if any are proved."""
    if margin < 1 or (width <= NARROW and 1 << qubits <= 2 * width):
        return None
    if width > _WIDEST_TABULATED:
        return Tail.normal(1.0, _envelope_spread(width), _wide_aside(qubits, width, margin))
    if width > NARROW:
        radius = min(math.floor(margin), width, math.ceil(10 * _envelope_spread(width)))
        return _tail_within(None, width, radius, _wide_aside(qubits, width, radius))
    # Further out, a polynomial tail would weigh more in the exponent than it costs to set aside.
    qubits = min(qubits, _LARGE_QUBITS)
    cuts = [cut for cut in zip(RADII, _cut_tails(qubits, width).tolist(), strict=True) if cut[0] <= margin]
    return _tail_within(qubits, width, *next((cut for cut in cuts if cut[1] <= negligible), cuts[-1]))


@lru_cache(maxsize=512)
def _tail_within(qubits: int | None, width: int, radius: int, aside: float) -> Tail:
    """Sums the bounds on P(d) over the ticks from x up to the radius. No qubits mean an endless register."""
    half = (_wide_probabilities(width) if qubits is None else _probabilities(qubits, width))[:radius]
    both = np.vstack([half[::-1, ::-1], half])
    beyond = np.cumsum(both[::-1], axis=0)[::-1].ravel()
    # The first tick from x on can lie in any later cell.
    chances = np.minimum(np.maximum.accumulate(beyond[::-1])[::-1], 1)
    return Tail(-radius, 1 / half.shape[1], chances, position_spread(width), aside)


@lru_cache(maxsize=512)
def _tail_exponents(tail: Tail) -> Floats:
    """ln sup exp(τ·x)·P(d ≥ x) at each of the tabulated slopes τ."""
    edges = tail.first + tail.cell * np.arange(1, len(tail.chances) + 1)
    return np.asarray((np.outer(_TAIL_SLOPES, edges) + np.log(np.maximum(tail.chances, 1e-300))).max(axis=1))


@cache
def _wide_probabilities(width: int) -> Floats:
    """P(d) on the endless register, at the inner edge of each cell of |d| < p, where it is largest."""
    d = (np.arange(width * _WIDE_CELLS) / _WIDE_CELLS).tolist()
    logs = np.array([math.lgamma(width + 1 + x) + math.lgamma(width + 1 - x) for x in d])
    scale = 2 * math.lgamma(2 * width + 1) - math.log(math.comb(4 * width, 2 * width))
    return np.asarray(np.exp(scale - 2 * logs + 1e-9)).reshape(width, _WIDE_CELLS)


def safe_margin(width: int, chance: float) -> float | None:
    """A margin beyond which the error falls with at most this chance, if one is proved."""
    if width > NARROW:
        return _envelope_spread(width) * math.sqrt(2 * math.log(2 / chance))
    tails = _cut_tails(_LARGE_QUBITS, width)
    return next((radius for radius, tail in zip(RADII, tails, strict=True) if tail <= chance), None)


def _envelope_spread(width: int) -> float:
    return math.sqrt(width + 1) / 2


@cache
def _envelope(width: int) -> Floats:
    """A decreasing bound on the endless register's |amplitude|, at d = row + column/_CELLS."""
    d = np.arange(_FAR * _CELLS) / _CELLS
    # C(2p, p+d) = (2p)!·sin(πd)/(π·d·Π(k² − d²)). Near a whole d the sine cancels one factor.
    gaps = np.abs(d[:, None] - np.arange(-width, width + 1))
    inside = d <= width + 0.5
    nearest = np.rint(d[inside]).clip(0, width)
    gaps[np.flatnonzero(inside), nearest.astype(int) + width] = 1 / (np.pi * np.sinc(d[inside] - nearest))
    scale = math.factorial(2 * width) / math.pi / math.sqrt(math.comb(4 * width, 2 * width))
    return np.asarray(scale / gaps.prod(axis=1)).reshape(_FAR, _CELLS)


def _far_sum(width: int, start: int, stride: int, power: int) -> float:
    """A bound on Σ envelope(start + j·stride)^power over j ≥ 0, for a start beyond the width."""
    # From the last tabulated whole d on, the envelope falls at least as fast as (d + p)^−(2p+1).
    decay = power * (2 * width + 1)
    if start < _FAR - 1:
        return float(_envelope(width)[start, 0]) ** power + _far_sum(width, start + stride, stride, power)
    first = float(_envelope(width)[-1, 0]) ** power * ((_FAR - 1 + width) / (start + width)) ** decay
    return float(first * (1 + (start + width) / (stride * (decay - 1))))


@cache
def _folded(qubits: int, width: int) -> Floats:
    """For each whole distance up to half the register, a bound on the amplitude folded onto that tick."""
    size = 1 << qubits
    return np.array(
        [
            _far_sum(width, size - tick - 1, size, 1) + _far_sum(width, size + tick, size, 1)
            for tick in range(size // 2)
        ]
    )


@cache
def _probabilities(qubits: int, width: int) -> Floats:
    """Bounds on P(d) over each cell of |d|, up to the widest radius. No error exceeds half the register."""
    ticks = min(RADII[-1], 1 << (qubits - 1))
    bounds = np.zeros((RADII[-1], _CELLS))
    bounds[:ticks] = (_envelope(width)[:ticks] + _folded(qubits, width)[:ticks, None]) ** 2
    return bounds


@cache
def _cut_tails(qubits: int, width: int) -> Floats:
    """Bounds on P(|d| ≥ radius): Minkowski's inequality adds the endless tail and what folds in."""
    folded = math.sqrt(2 * float(np.sum(_folded(qubits, width) ** 2)))
    return np.array([(math.sqrt(2 * _far_sum(width, radius, 1, 2)) + folded) ** 2 for radius in RADII])


@cache
def _tail_table(qubits: int, width: int) -> Floats:
    """ln sup exp(τ·x)·P(x ≤ d < radius), at its worst over the fraction added."""
    bounds = _probabilities(qubits, width)
    rows = []
    for radius in RADII:
        beyond = np.cumsum(bounds[radius - 1 :: -1], axis=0)[::-1].ravel()
        edges = np.arange(1, len(beyond) + 1) / _CELLS
        terms = np.outer(_TAIL_SLOPES, edges) + np.log(np.clip(beyond, 1e-300, 1))
        rows.append(np.maximum(terms.max(axis=1), 0))
    return np.array(rows)


@cache
def _exponent_table(qubits: int, width: int) -> Floats:
    """ln E exp(τ·d), with d taken as 0 beyond the radius, at its worst over the fraction added."""
    bounds = _probabilities(qubits, width)
    edges = np.arange(1, bounds.size + 1).reshape(bounds.shape) / _CELLS
    # E exp(τd) = 1 + τ·E d + E[exp(τd) − 1 − τd], whose last term grows with |d| and is never negative.
    scaled = _SLOPES[:, None, None] * edges
    above, below = (bounds * (np.expm1(sign * scaled) - sign * scaled) for sign in (1, -1))
    curvature = np.cumsum(above + below[..., ::-1], axis=1).max(axis=2)

    # The endless register's mean is 0, so a mean comes only from the cut and from folding.
    envelope = _envelope(width)
    moved = (edges * np.abs(bounds - envelope[: len(bounds)] ** 2)).max(axis=1)
    near = np.arange(1, _FAR + 1) * envelope[:, 0] ** 2
    far = near[-1] * (_FAR + width) / (4 * width)
    means = [2 * moved[:radius].sum() + near[radius:].sum() + far for radius in RADII]
    return np.asarray(np.log1p(np.outer(means, _SLOPES) + curvature[:, np.array(RADII) - 1].T))
