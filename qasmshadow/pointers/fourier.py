"""The `counter` pointer of Sinha's Algorithm 2, and `compact`, which adds a fraction for each copy."""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import NDArray

from qasmshadow.ir.index import Index
from qasmshadow.ir.nodes import Block, Call, Measure, Operation, Reset
from qasmshadow.ir.statevector import ComplexArray
from qasmshadow.ir.walk import gate
from qasmshadow.pointers.base import Pointer
from qasmshadow.pointers.binomial_state import binomial_start, inverse_fourier_block


@dataclass(frozen=True)
class CompactPointer(Pointer):
    """b qubits with amplitude ∝ C(2p, p+x) on x = −p..p, where p is `width`. A marked copy adds `step`.

    The register is held in the Fourier basis, with amplitude ∝ cos^2p(πy/2^b) on the signed y, so
    adding is the phase exp(2πi·step·y/2^b). A copy costs b controlled phases.
    """

    algorithm = "compact"
    tally = False

    width: int
    step: float

    @property
    def sizes(self) -> dict[str, int | float]:
        return {"qubits": self.qubits, "width": self.width, "step": self.step}

    def start(self, first: int) -> list[Operation]:
        return [Call(binomial_start(self.qubits, self.width).block, self._register(first))]

    def couple(self, flag: Index, first: int) -> list[Operation]:
        return [Call(_adder(self.qubits, self.step), (flag, *self._register(first)))]

    def read(self, first: int) -> list[Operation]:
        return [Call(inverse_fourier_block(self.qubits), self._register(first))]

    def measure(self, first: int, first_bit: Index) -> list[Operation]:
        return [Measure(first + qubit, first_bit + qubit) for qubit in range(self.qubits)]

    def reset(self, first: int) -> list[Operation]:
        return [Reset(qubit) for qubit in self._register(first)]

    def _register(self, first: int) -> tuple[int, ...]:
        return tuple(range(first, first + self.qubits))

    def qubit_phases(self, qubit: int) -> tuple[float, float]:
        return 0.0, _phase(qubit, self.step)

    @property
    def outcomes(self) -> int:
        return 1 << self.qubits

    def kraus_table(self) -> tuple[NDArray[np.float64], ComplexArray]:
        size = self.outcomes
        turns = np.arange(-size // 2, size // 2) / size
        start = np.cos(np.pi * turns) ** (2 * self.width)
        readout = np.exp(-2j * np.pi * np.outer(np.arange(size), turns)) / math.sqrt(size)
        return -2 * np.pi * self.step * turns, readout * start / np.linalg.norm(start)


@dataclass(frozen=True)
class CounterPointer(CompactPointer):
    """The compact pointer with a step of 1: it counts the marked copies exactly."""

    algorithm = "counter"

    step: float = 1.0

    @property
    def sizes(self) -> dict[str, int | float]:
        return {"qubits": self.qubits, "width": self.width}


def _phase(qubit: int, step: float) -> float:
    # Qubit 0 holds the sign bit of y, whose weight is negative.
    return math.pi * step / (1 << qubit) * (-1 if qubit == 0 else 1)


@cache
def _adder(qubits: int, step: float) -> Block:
    phases = tuple(gate("cp", 0, 1 + qubit, angle=_phase(qubit, step)) for qubit in range(qubits))
    return Block("add", qubits + 1, phases, f"add {step:g} to a pointer if the first qubit is 1")
