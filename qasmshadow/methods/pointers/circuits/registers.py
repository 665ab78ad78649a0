"""Each kind of pointer as gates: how it starts, couples, and is read."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cache

from qasmshadow.ir.index import Index, counter
from qasmshadow.ir.nodes import Block, Call, Measure, Operation, Repeat, Reset
from qasmshadow.ir.synthesis import fourier_addition
from qasmshadow.ir.walk import gate
from qasmshadow.methods.pointers.base import Pointer
from qasmshadow.methods.pointers.circuits.binomial_state import binomial_start, inverse_fourier_block
from qasmshadow.methods.pointers.fourier import CompactPointer
from qasmshadow.methods.pointers.rotation import RotationPointer

_START = Block("start", 1, (gate("rx", 0, angle=math.pi / 3), gate("h", 0)), "start one pointer qubit")
_READ = Block("read", 1, (gate("h", 0),), "turn one pointer qubit for measurement")
_EACH = counter("k")


class PointerRegister(ABC):
    """A pointer on the qubits from the address `first` on."""

    @abstractmethod
    def start(self) -> list[Operation]:
        """From |0…0⟩ to the start state."""

    @abstractmethod
    def couple(self, flag: Index, scale: float = 1) -> list[Operation]:
        """Move the pointer by `scale` copies if `flag` is 1."""

    @abstractmethod
    def read(self) -> list[Operation]:
        """Turn the pointer to the basis in which it is measured."""

    @abstractmethod
    def measure(self, first_bit: Index) -> list[Operation]: ...

    @abstractmethod
    def reset(self) -> list[Operation]: ...


def register_of(pointer: Pointer, first: int) -> PointerRegister:
    if isinstance(pointer, CompactPointer):
        return _Counter(pointer, tuple(range(first, first + pointer.qubits)))
    if isinstance(pointer, RotationPointer):
        return _Tally(pointer, first)
    raise TypeError(f"no circuit is known for {pointer}")


@dataclass(frozen=True)
class _Counter(PointerRegister):
    pointer: CompactPointer
    qubits: tuple[int, ...]

    def start(self) -> list[Operation]:
        return [Call(binomial_start(len(self.qubits), self.pointer.width), self.qubits)]

    def couple(self, flag: Index, scale: float = 1) -> list[Operation]:
        return [Call(_adder(len(self.qubits), self.pointer.step * scale), (flag, *self.qubits))]

    def read(self) -> list[Operation]:
        return [Call(inverse_fourier_block(len(self.qubits)), self.qubits)]

    def measure(self, first_bit: Index) -> list[Operation]:
        return [Measure(qubit, first_bit + place) for place, qubit in enumerate(self.qubits)]

    def reset(self) -> list[Operation]:
        return [Reset(qubit) for qubit in self.qubits]


@dataclass(frozen=True)
class _Tally(PointerRegister):
    pointer: RotationPointer
    first: int

    def start(self) -> list[Operation]:
        return self._on_each(Call(_START, (self.first + _EACH,)))

    def couple(self, flag: Index, scale: float = 1) -> list[Operation]:
        return self._on_each(Call(_turn(self.pointer.angle, scale), (flag, self.first + _EACH)))

    def read(self) -> list[Operation]:
        return self._on_each(Call(_READ, (self.first + _EACH,)))

    def measure(self, first_bit: Index) -> list[Operation]:
        return self._on_each(Measure(self.first + _EACH, first_bit + _EACH))

    def reset(self) -> list[Operation]:
        return self._on_each(Reset(self.first + _EACH))

    def _on_each(self, operation: Operation) -> list[Operation]:
        return [Repeat("k", self.pointer.qubits, (operation,))]


@cache
def _adder(qubits: int, step: float) -> Block:
    phases = fourier_addition(qubits, step)
    return Block("add", qubits + 1, phases, f"add {step:g} to a pointer if the first qubit is 1")


@cache
def _turn(angle: float, weight: float) -> Block:
    name, copies = ("turn", "one copy") if weight == 1 else (f"turn_{weight:.0f}", f"{weight:.0f} copies")
    return Block(name, 2, (gate("crz", 0, 1, angle=angle * weight),), f"turn a pointer qubit for {copies}")
