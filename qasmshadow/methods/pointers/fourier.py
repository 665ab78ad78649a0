"""The `counter` pointer of Sinha's Algorithm 2, and `compact`, which adds a fraction for each copy."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any, ClassVar, Self

import numpy as np
from numpy.typing import NDArray

from qasmshadow.ir.statevector import ComplexArray
from qasmshadow.ir.synthesis import addition_phase
from qasmshadow.methods.pointers import fourier_law, fourier_noise, register_flips
from qasmshadow.methods.pointers.base import TRUNCATION_ERROR, Pointer, Recipe, Room, Shape
from qasmshadow.methods.pointers.chernoff import Allowance, Grid, Noise, Readout
from qasmshadow.methods.pointers.kicks import Kicks
from qasmshadow.methods.pointers.sampling import with_sampling
from qasmshadow.problem.flips import Flips
from qasmshadow.support.arrays import Floats, Integers
from qasmshadow.support.rounding import round_to

# The readout is enumerated when the values of S times those of the register are no more than this.
_ENUMERATED_OUTCOMES = 2**15
# One shot of more copies than this is bounded as well without enumeration, and the planner tries many.
_ENUMERATED_ONE_SHOT_COPIES = 32
# What "does not wrap" means for a counter so wide that its far tails would need many more qubits.
_NEVER = 1e-12
# The most by which rounding to three digits lengthens a step.
_STEP_ROUNDING = 1.005
# The widths that the planner chooses from. Each takes tables of its own.
_WIDTHS = (1, 2, 3, 5, 7, 11, 15, 20, 25, 31, 36, 41, 47, 55, 63)


@dataclass(frozen=True)
class CompactPointer(Pointer):
    """b qubits with amplitude ∝ C(2p, p+x) on x = −p..p, where p is `width`. A marked copy adds `step`.

    The register is held in the Fourier basis, with amplitude ∝ cos^2p(πy/2^b) on the signed y, so
    adding is the phase exp(2πi·step·y/2^b). A copy costs b controlled phases.
    """

    algorithm = "compact"
    options: ClassVar[tuple[str, ...]] = ("sums",)
    tally = False
    linear = True
    required_sizes: ClassVar[tuple[str, ...]] = ("qubits", "width", "step")
    miniature_sizes: ClassVar[Mapping[str, int | float]] = {"qubits": 2, "width": 1, "step": 0.8}
    shapes: ClassVar[tuple[Shape, ...]] = (Shape(1), Shape(2), Shape(3), Shape(2, 16))

    width: int
    step: float

    @classmethod
    def with_noise(cls, copies: int, noise: float, room: Room) -> Self | None:
        """Of the widths that fit that register, the largest: it reads in finer ticks, and kicks no harder."""
        needs = {
            width: _qubits_for(max(spread / noise * _STEP_ROUNDING + 2 * margin, 2 * width + 1, room.values))
            for width, spread, margin in _widths_in(room)
        }
        if not needs:
            return None
        qubits = min(needs.values())
        width = max(width for width, need in needs.items() if need == qubits)
        return cls(copies, qubits, width, round_to(fourier_law.position_spread(width) / (noise * copies), 3))

    @classmethod
    def truncates(cls, exact: bool) -> bool:
        return not exact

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
        half, start = self.outcomes // 2, self.window % self.outcomes
        centred: Integers | Floats = (outcomes - start) % self.outcomes - half
        if flips != Flips():
            centred = register_flips.unflipped(outcomes, self.qubits, start, flips) - half
        return (float(weights @ centred) + (self.window + half)) / self.scale

    def recipe(self, flips: Flips) -> Recipe:
        constants = {"window": self.window, "size": self.outcomes, "scale": self.scale}
        if flips == Flips():
            return Recipe(("x = mean((v - window) % size + window) / scale",), constants)
        return Recipe(
            (*register_flips.STEPS, "x = mean(y + window) / scale"),
            {**constants, "bits": self.qubits, "p01": flips.p01, "p10": flips.p10},
        )

    @property
    def margin(self) -> float:
        """The room between the ends of the window and the least and most that the copies can add."""
        return (self.outcomes - self.scale) / 2

    def readout(self, grid: Grid, allowance: Allowance, flips: Flips) -> Readout:
        tick, tail_form = 1 / self.scale, allowance.takes_tail_exponents
        plain = Readout(_noise(self, grid, tail_form), 0.5 + self.outcomes * tick / 2)
        if tail_form:
            tail = fourier_noise.error_tail(self.qubits, self.width, self.margin, allowance.negligible)
            sampled = with_sampling(tail, tick, self.copies, grid.t) if tail else None
            plain = replace(plain, sampled=sampled, tick=tick)
        if flips == Flips():
            return plain
        error = register_flips.flip_error(self.qubits, self.window % self.outcomes, flips)
        return error.added_to(plain, _noise(self, grid, False), tick, grid.t)


@dataclass(frozen=True)
class CounterPointer(CompactPointer):
    """The compact pointer with a step of 1: it counts the marked copies exactly."""

    algorithm = "counter"
    options = ("coupling", "copy_batch")
    required_sizes = ("width",)
    optional_sizes = ("qubits",)
    miniature_sizes: ClassVar[Mapping[str, int | float]] = {"qubits": 2, "width": 1}
    shapes = (Shape(),)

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
    def with_noise(cls, copies: int, noise: float, room: Room) -> Self:
        width = max(1, round(round_to(4 * (noise * copies) ** 2, 3)))
        return cls.from_sizes(copies, {"width": width})

    @classmethod
    def truncates(cls, exact: bool) -> bool:
        return True

    @property
    def sizes(self) -> dict[str, int | float]:
        return {"qubits": self.qubits, "width": self.width}


def _qubits_for(values: float) -> int:
    return (math.ceil(values) - 1).bit_length()


@lru_cache(maxsize=256)
def _widths_in(room: Room) -> list[tuple[int, float, float]]:
    """Each width that the room allows, with its spread and the margin that it needs."""
    widths = [p for p in _WIDTHS if p >= room.width and not (room.exact and p > fourier_law.NARROW)]
    margins = [(width, fourier_noise.safe_margin(width, room.wrap_chance)) for width in widths]
    return [(width, fourier_law.position_spread(width), margin) for width, margin in margins if margin]


@lru_cache(maxsize=2048)
def _noise(pointer: CompactPointer, grid: Grid, tail_form: bool) -> Noise:
    """Every bound that applies. The certificate takes whichever serves it best."""
    qubits, width, slopes = pointer.qubits, pointer.width, grid.t / pointer.scale
    margin, narrow = pointer.margin, width <= fourier_law.NARROW
    general = fourier_noise.narrow_noise if narrow else fourier_noise.wide_noise
    bounds = [general(qubits, width, margin, slopes, tail_form)]
    if narrow and pointer.step % 1 == 0 and width < margin:
        bounds.append(fourier_noise.unwrapped_noise(width, slopes))
    elif (pointer.copies + 1) << qubits <= _ENUMERATED_OUTCOMES and (
        not tail_form or pointer.copies <= _ENUMERATED_ONE_SHOT_COPIES
    ):
        added = np.arange(pointer.copies + 1.0) * pointer.step
        bounds.append(fourier_noise.enumerated_noise(qubits, width, added, pointer.window, slopes))
    return Noise.joined(bounds)
