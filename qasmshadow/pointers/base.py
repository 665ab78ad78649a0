"""What every pointer provides.

A pointer reads S, the number of copies on which a projector M holds. Its coupling is diagonal in
its qubits' computational basis, so each basis state turns every copy by exp(−iφM) for some kick φ.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar

import numpy as np
from numpy.typing import NDArray

from qasmshadow.ir.index import Index
from qasmshadow.ir.nodes import Operation
from qasmshadow.ir.statevector import ComplexArray


@dataclass(frozen=True)
class Meter(ABC):
    """Whatever turns `copies` copies into one integer outcome for one effect."""

    algorithm: ClassVar[str]
    # The outcome is the number of ones among the bits; otherwise their value, least significant first.
    tally: ClassVar[bool]

    copies: int

    @property
    @abstractmethod
    def bits(self) -> int: ...

    @property
    @abstractmethod
    def sizes(self) -> dict[str, int | float]:
        """The sizes under the names that specs, plans and manifests use."""


@dataclass(frozen=True)
class Pointer(Meter):
    """A meter that couples weakly to shared copies. Its register starts at the address `first`."""

    qubits: int

    @property
    def bits(self) -> int:
        return self.qubits

    @abstractmethod
    def start(self, first: int) -> list[Operation]:
        """From |0…0⟩ to the start state."""

    @abstractmethod
    def couple(self, flag: Index, first: int) -> list[Operation]:
        """Move the pointer by one copy if `flag` is 1."""

    @abstractmethod
    def read(self, first: int) -> list[Operation]:
        """Turn the pointer to the basis in which it is measured."""

    @abstractmethod
    def measure(self, first: int, first_bit: Index) -> list[Operation]: ...

    @abstractmethod
    def reset(self, first: int) -> list[Operation]: ...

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
