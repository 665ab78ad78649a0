"""The error that a sum's pointer is proved to meet, in units of the sum's range."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from qasmshadow.methods.pointers import fourier_law, fourier_noise
from qasmshadow.methods.pointers.chernoff import (
    POINTS_PER_OCTAVE,
    USELESS,
    Allowance,
    Count,
    Grid,
    Noise,
    mean_bound,
)
from qasmshadow.methods.pointers.fourier import CompactPointer
from qasmshadow.problem.flips import Flips
from qasmshadow.support.arrays import Floats

# E φ⁶ of a sub-Gaussian kickback is at most this times the cube of its proxy.
_SIXTH_MOMENT = 2 * (6 / math.e) ** 3
# The part of the risk, over all shots, for kickbacks so large that they void a promised variance.
_LARGE_KICKS = 0.01


@lru_cache(maxsize=4096)
def kick_proxy(pointer: CompactPointer) -> float:
    return pointer.kicks.proxy


def formula_distance(pointer: CompactPointer, formula_error: float, steps: int) -> float:
    """η: how far the product formula can take the final state from that of exact rotations."""
    return pointer.copies * formula_error * math.sqrt(_SIXTH_MOMENT * kick_proxy(pointer) ** 3) / steps**2


@dataclass(frozen=True)
class Reading:
    """All that bears on one sum's estimate."""

    pointer: CompactPointer
    # As promised, in units of the range squared.
    variance: float | None
    # For each earlier pointer that disturbs the sum: a bound on their commutator, and its kickback's proxy.
    kicks: Sequence[tuple[float, float]]
    # η of this pointer and the earlier ones together.
    distance: float
    # The chance that an earlier pointer's start makes any difference.
    blur: float
    flips: Flips

    @property
    def reach(self) -> float:
        """No shot's error exceeds this."""
        return 0.5 + self.pointer.outcomes / (2 * self.pointer.scale)

    def mean_error(self, risk: float, shots: int) -> float:
        """Of the mean of the shots, except with this chance."""
        # All shots together are one state, within η·√shots of the ideal one.
        together = self._ideal_error(math.sqrt(risk) - self.distance * math.sqrt(shots), shots)
        return min(together, self._biased_error(risk, shots)) if shots > 1 and self.distance else together

    def median_error(self, risk: float, shots: int) -> float:
        """Of the median, which rare wild shots cannot move."""
        # Half the shots lie beyond a point with a chance of at most (4q(1 − q))^(shots/2), if each has q.
        beyond = (1 - math.sqrt(-math.expm1(2 * math.log(risk / 2) / shots))) / 2
        return self._ideal_error(math.sqrt(2) * (math.sqrt(beyond) - self.distance), 1, sides_apart=True)

    def _ideal_error(self, root_of_risk: float, shots: int, sides_apart: bool = False) -> float:
        if root_of_risk <= 0:
            return self.reach
        allowance = Allowance(root_of_risk**2, shots)
        # Chernoff's bound gives each side half of what the tails leave, and a tail may fall on one side.
        bounds = (_scaled_tails(count, noise, 1 + sides_apart) for count, noise in self._bounds(allowance))
        return min((float(mean_bound(*bound, allowance, self.reach)) for bound in bounds), default=self.reach)

    def _biased_error(self, risk: float, shots: int) -> float:
        """However many shots there are: η moves E g by at most 2η·√(E g²) + η²·max|g|, for g = e^tX − 1."""
        eta, best = self.distance, self.reach
        for count, noise in self._bounds(Allowance(risk, shots)):
            t = count.grid.t[count.grid.t * self.reach < 200]
            tails = (noise.tails + count.blur)[:, None]
            exponents = np.minimum(count.exponent + noise.exponents, 500)[:, : len(t)]
            ideal = np.expm1(exponents) + 2 * tails * np.sinh(t * self.reach)
            doubled, ideal, t = (
                ideal[:, POINTS_PER_OCTAVE:],
                ideal[:, :-POINTS_PER_OCTAVE],
                t[:-POINTS_PER_OCTAVE],
            )
            real = ideal + 2 * eta * np.sqrt(2 * doubled) + eta**2 * np.expm1(t * self.reach)
            best = float(((np.log1p(real) + math.log(2 / risk) / shots) / t).min(initial=best))
        return best

    def _bounds(self, allowance: Allowance) -> list[tuple[Count, Noise]]:
        """With exact rotations: one bound for any state, and one for a state that keeps the promise."""
        pointer, copies = self.pointer, self.pointer.copies
        grid = Grid(-4 - allowance.shots.bit_length() // 2, 5 + math.ceil(pointer.scale).bit_length())
        t, margin = grid.t, (pointer.outcomes - pointer.scale) / 2
        general = (
            fourier_noise.narrow_noise if pointer.width <= fourier_law.NARROW else fourier_noise.wide_noise
        )
        noise = general(pointer.qubits, pointer.width, margin, t / pointer.scale, allowance.shots == 1)
        # A shot in which any bit flips may read anything.
        blur = self.blur + pointer.start_error + pointer.qubits * max(self.flips.p01, self.flips.p10)
        drift = self._drift(t)
        counts = [Count(grid, t**2 / (8 * copies) + drift, blur)]
        if self.variance is not None:
            rare = _LARGE_KICKS * allowance.risk / allowance.shots if self.kicks else 0.0
            spread = math.sqrt(self.variance) + (self._widening(rare) if self.kicks else 0.0)
            counts.append(Count(grid, copies * _bennett(spread**2, t / copies) + drift, blur + rare))
        return [(count, noise) for count in counts if len(noise.tails)]

    def _drift(self, t: Floats) -> Floats:
        """A kickback φ moves the sum by φ·q + φ²·r/2, with |q| and |r| at most the commutator's norm."""
        norms, proxies = np.array(self.kicks).reshape(-1, 2, 1).transpose(1, 0, 2)
        load = t * norms * proxies
        room = np.maximum(1 - load, 1e-12)
        return np.asarray(
            np.where(load < 1, (t * norms * load / room - np.log(room)) / 2, USELESS).sum(axis=0)
        )

    def _widening(self, chance: float) -> float:
        """What the kickbacks add to the standard deviation in one copy, except with this chance."""
        proxy = sum(norm**2 * proxy for norm, proxy in self.kicks)
        return math.sqrt(2 * proxy * (len(self.kicks) * math.log(2) - math.log(chance)))


def _scaled_tails(count: Count, noise: Noise, factor: int) -> tuple[Count, Noise]:
    return Count(count.grid, count.exponent, factor * count.blur), Noise(
        noise.exponents, factor * noise.tails
    )


def _bennett(variance: float, t: Floats) -> Floats:
    """ln E exp(±tX) for X of mean 0 and this variance within ±1. Two points are the worst case."""
    variance = max(variance, 1e-300)
    small = np.log1p((variance * np.expm1(np.minimum(t, 600)) + np.expm1(-variance * t)) / (1 + variance))
    return np.where(t < 600, np.maximum(small, 0), t)
