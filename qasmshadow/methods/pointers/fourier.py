"""The `counter` pointer of Sinha's Algorithm 2, and `compact`, which adds a fraction for each copy."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, ClassVar, Self

import numpy as np
from numpy.typing import NDArray

from qasmshadow.ir.statevector import ComplexArray
from qasmshadow.ir.synthesis import addition_phase
from qasmshadow.methods.pointers import fourier_law, fourier_noise
from qasmshadow.methods.pointers.base import Pointer, Recipe
from qasmshadow.methods.pointers.chernoff import Allowance, Count, Grid, Noise, mean_bound
from qasmshadow.methods.pointers.kicks import Kicks
from qasmshadow.problem.flips import Flips
from qasmshadow.support.arrays import Floats, Integers
from qasmshadow.support.rounding import round_to

# The readout is enumerated when the values of S times those of the register are no more than this.
_ENUMERATED_OUTCOMES = 2**15
# One shot of more copies than this is bounded as well without enumeration, and the planner tries many.
_ENUMERATED_ONE_SHOT_COPIES = 32
# What "does not wrap" means for a counter so wide that its far tails would need many more qubits.
_NEVER = 1e-12
# How far from the ideal state a circuit may start a wide pointer, whose far tails it cuts.
TRUNCATION_ERROR = 1e-10


@dataclass(frozen=True)
class CompactPointer(Pointer):
    """b qubits with amplitude ∝ C(2p, p+x) on x = −p..p, where p is `width`. A marked copy adds `step`.

    The register is held in the Fourier basis, with amplitude ∝ cos^2p(πy/2^b) on the signed y, so
    adding is the phase exp(2πi·step·y/2^b). A copy costs b controlled phases.
    """

    algorithm = "compact"
    tally = False
    corrects_readout = False
    linear = True
    required_sizes: ClassVar[tuple[str, ...]] = ("qubits", "width", "step")
    miniature_sizes: ClassVar[Mapping[str, int | float]] = {"qubits": 2, "width": 1, "step": 0.8}
    # Widths. Wider pointers take more qubits, and have lighter tails.
    shapes: ClassVar[tuple[int, ...]] = (1, 2, 3, 5, 8, 16)

    width: int
    step: float

    @classmethod
    def with_noise(cls, copies: int, noise: float, shape: int, wrap_chance: float) -> Self | None:
        margin = fourier_noise.safe_margin(shape, wrap_chance)
        if margin is None:
            return None
        step = round_to(fourier_law.position_spread(shape) / (noise * copies), 3)
        return cls(copies, _qubits_for(max(copies * step + 2 * margin, 2 * shape + 1)), shape, step)

    @property
    def sizes(self) -> dict[str, int | float]:
        return {"qubits": self.qubits, "width": self.width, "step": self.step}

    def qubit_phases(self, qubit: int) -> tuple[float, float]:
        return 0.0, addition_phase(qubit, self.step)

    @property
    def outcomes(self) -> int:
        return 1 << self.qubits

    def kraus_table(self) -> tuple[NDArray[np.float64], ComplexArray]:
        size = self.outcomes
        turns = np.arange(-size // 2, size // 2) / size
        start = np.cos(np.pi * turns) ** (2 * self.width)
        readout = np.exp(-2j * np.pi * np.outer(np.arange(size), turns)) / math.sqrt(size)
        return -2 * np.pi * self.step * turns, readout * start / np.linalg.norm(start)

    @property
    def scale(self) -> float:
        """What the pointer gains when every copy is marked."""
        return self.copies * self.step

    @property
    def window(self) -> int:
        """The least of the 2^b values that the register is taken to hold. They are centred on scale/2."""
        return math.ceil(self.scale / 2) - self.outcomes // 2

    @property
    def start_error(self) -> float:
        # Only wide start states are ever truncated.
        return TRUNCATION_ERROR if self.width > fourier_law.NARROW else 0.0

    @property
    def kicks(self) -> Kicks:
        return fourier_law.kick_law(self.qubits, self.width, self.step)

    def sample_kicks(self, count: int, rng: np.random.Generator) -> Floats:
        return 2 * np.pi * self.step * fourier_law.sample_turns(self.qubits, self.width, count, rng)

    def sample_outcomes(self, marked: Integers, flips: Flips, rng: np.random.Generator) -> Integers:
        added = self.step * marked.astype(float)
        values = fourier_law.sample_positions(self.qubits, self.width, added, rng)
        return flips.on_register(values, self.qubits, rng)

    def estimate(self, outcomes: Integers, weights: Floats, flips: Flips) -> float:
        # Counted from the window's centre, where the integers are small enough for floats.
        half = self.outcomes // 2
        centred = (outcomes - self.window % self.outcomes) % self.outcomes - half
        return (float(weights @ centred) + (self.window + half)) / self.scale

    def recipe(self, flips: Flips) -> Recipe:
        return Recipe(
            ("x = mean((v - window) % size + window) / scale",),
            {"window": self.window, "size": self.outcomes, "scale": self.scale},
        )

    def error_bound(self, count: Count, allowance: Allowance, flips: Flips) -> float:
        noise = _noise(self, count.grid, allowance.takes_tail_exponents)
        reach = 0.5 + self.outcomes / (2 * self.scale)
        return mean_bound(count, noise, allowance, reach) if len(noise.tails) else reach


@dataclass(frozen=True)
class CounterPointer(CompactPointer):
    """The compact pointer with a step of 1: it counts the marked copies exactly."""

    algorithm = "counter"
    required_sizes = ("width",)
    optional_sizes = ("qubits",)
    miniature_sizes: ClassVar[Mapping[str, int | float]] = {"qubits": 2, "width": 1}
    shapes = (0,)

    step: float = 1.0

    @classmethod
    def from_sizes(cls, copies: int, sizes: Mapping[str, Any]) -> Self:
        """Without `qubits`, the smallest register that does not wrap."""
        width = sizes["width"]
        margin = width + 0.5
        if width > fourier_law.NARROW:
            margin = min(margin, fourier_noise.safe_margin(width, _NEVER) or margin)
        return super().from_sizes(copies, {"qubits": _qubits_for(copies + 2 * margin), **sizes})

    @classmethod
    def with_noise(cls, copies: int, noise: float, shape: int, wrap_chance: float) -> Self:
        width = max(1, round(round_to(4 * (noise * copies) ** 2, 3)))
        return cls.from_sizes(copies, {"width": width})

    @property
    def sizes(self) -> dict[str, int | float]:
        return {"qubits": self.qubits, "width": self.width}


def _qubits_for(values: float) -> int:
    return (math.ceil(values) - 1).bit_length()


@lru_cache(maxsize=2048)
def _noise(pointer: CompactPointer, grid: Grid, tail_form: bool) -> Noise:
    """Every bound that applies. The certificate takes whichever serves it best."""
    qubits, width, slopes = pointer.qubits, pointer.width, grid.t / pointer.scale
    margin = (pointer.outcomes - pointer.scale) / 2
    narrow = width <= fourier_law.NARROW
    general = fourier_noise.narrow_noise if narrow else fourier_noise.wide_noise
    bounds = [general(qubits, width, margin, slopes, tail_form)]
    if narrow and pointer.step % 1 == 0 and width < margin:
        bounds.append(fourier_noise.unwrapped_noise(width, slopes))
    elif (pointer.copies + 1) << qubits <= _ENUMERATED_OUTCOMES and (
        not tail_form or pointer.copies <= _ENUMERATED_ONE_SHOT_COPIES
    ):
        added = np.arange(pointer.copies + 1.0) * pointer.step
        bounds.append(fourier_noise.enumerated_noise(qubits, width, added, pointer.window, slopes))
    return Noise(
        np.vstack([bound.exponents for bound in bounds]), np.hstack([bound.tails for bound in bounds])
    )
