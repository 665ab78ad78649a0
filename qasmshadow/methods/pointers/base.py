"""What every pointer provides.

A pointer reads S, the number of copies on which a projector M holds. Its coupling is diagonal in
its qubits' computational basis, so each basis state rotates every copy by exp(−iφM) for some phase
kickback φ. Names shorten that to "kick".
"""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, ClassVar, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from qasmshadow.ir.statevector import ComplexArray
from qasmshadow.methods.pointers.chernoff import Allowance, Count, Grid, Readout
from qasmshadow.methods.pointers.kicks import Kicks
from qasmshadow.problem.flips import Flips
from qasmshadow.support.arrays import Floats, Integers

# How far from the ideal state a circuit may start a wide pointer, whose far tails it cuts.
TRUNCATION_ERROR = 1e-10


class Shape(NamedTuple):
    """A variant that the planner tries for all effects at once. Only `compact` has more than one."""

    # The least width. And the register's least number of values to the effect's error, once that is
    # rounded up to a power of two.
    width: int = 1
    ticks: int = 0


@dataclass(frozen=True)
class Room:
    """What a pointer is asked for besides its noise."""

    # The most chance of a reading that wraps round the register.
    wrap_chance: float
    # The least width, and the least number of values of the register.
    width: int = 1
    values: float = 0.0
    # Whether to keep to start states that are made without truncation, where there is a choice.
    exact: bool = False


@dataclass(frozen=True)
class Recipe:
    """An estimator in writing: assignments that lead from one effect's outcomes `v` to its estimate `x`."""

    steps: tuple[str, ...]
    constants: dict[str, int | float]


@dataclass(frozen=True)
class Pointer(ABC):
    """A register of `qubits` qubits that couples weakly to `copies` copies, and gives one integer."""

    algorithm: ClassVar[str]
    # The outcome is the number of ones among the bits; otherwise their value, least significant first.
    tally: ClassVar[bool]
    # Whether the estimate is a mean over shots that `error_bound` bounds by `mean_bound` alone.
    # The terms of a sum can then miss as one event.
    linear: ClassVar[bool]
    # The keys of a spec's `pointer`.
    required_sizes: ClassVar[tuple[str, ...]]
    optional_sizes: ClassVar[tuple[str, ...]] = ()
    # The other keys of a spec that its method reads.
    options: ClassVar[tuple[str, ...]] = ()
    # Sizes at which a few of them on two copies can be simulated, and still show a wrong circuit.
    miniature_sizes: ClassVar[Mapping[str, int | float]]
    # From the one that takes the fewest qubits.
    shapes: ClassVar[tuple[Shape, ...]] = (Shape(),)

    copies: int
    qubits: int

    @classmethod
    def from_sizes(cls, copies: int, sizes: Mapping[str, Any]) -> Self:
        """The inverse of `sizes`."""
        return cls(copies=copies, **sizes)

    @classmethod
    @abstractmethod
    def with_noise(cls, copies: int, noise: float, room: Room) -> Self | None:
        """The smallest pointer whose readout has about this spread in effect units, if the room allows."""

    @classmethod
    def truncates(cls, exact: bool) -> bool:
        """Whether `with_noise` can give a pointer with a `start_error`, for this `Room.exact`."""
        return False

    @property
    @abstractmethod
    def sizes(self) -> dict[str, int | float]:
        """The sizes under the names that specs, plans and manifests use."""

    @abstractmethod
    def sample_outcomes(self, marked: Integers, flips: Flips, rng: np.random.Generator) -> Integers:
        """One outcome for each given number of marked copies."""

    @abstractmethod
    def estimate(self, outcomes: Integers, weights: Floats, flips: Flips) -> float:
        """The fraction of marked copies, from all shots together and not clipped. The weights sum to 1."""

    @abstractmethod
    def recipe(self, flips: Flips) -> Recipe:
        """`estimate` in writing."""

    @abstractmethod
    def qubit_phases(self, qubit: int) -> tuple[float, float]:
        """The phases that one marked copy gives to |0⟩ and |1⟩ of a pointer qubit."""

    @property
    @abstractmethod
    def outcomes(self) -> int:
        """How many different outcomes there are."""

    @abstractmethod
    def kraus_table(self) -> tuple[NDArray[np.float64], ComplexArray]:
        """Kicks φ and amplitudes K: outcome o applies Σ_a K[o, a]·exp(−iφ_a·S). For small pointers only."""

    @property
    def start_error(self) -> float:
        """A bound on the distance between the start state that the circuit makes and the ideal one."""
        return 0.0

    @property
    @abstractmethod
    def kicks(self) -> Kicks: ...

    @abstractmethod
    def sample_kicks(self, count: int, rng: np.random.Generator) -> Floats: ...

    @abstractmethod
    def readout(self, grid: Grid, allowance: Allowance, flips: Flips) -> Readout:
        """Bounds on the error of one shot's `estimate`, given S, in the form that suits the allowance."""

    def error_bound(self, count: Count, allowance: Allowance, flips: Flips) -> Floats:
        """How far `estimate` can be from the centre of `count`, except with the allowed chance.

        The count's blur must include this pointer's own `start_error`.
        """
        return self.readout(count.grid, allowance, flips).error(count, allowance)
