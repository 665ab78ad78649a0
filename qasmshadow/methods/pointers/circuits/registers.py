"""Each kind of pointer as gates: how it starts, couples, and is read."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cache

from qasmshadow.ir.index import Index, counter
from qasmshadow.ir.nodes import Block, Call, Circuit, Measure, Operation, Repeat, Reset
from qasmshadow.ir.synthesis import fourier_addition
from qasmshadow.ir.walk import gate, inverse
from qasmshadow.methods.pointers.base import Pointer
from qasmshadow.methods.pointers.circuits.binomial_state import binomial_start, inverse_fourier_block
from qasmshadow.methods.pointers.fourier import CompactPointer
from qasmshadow.methods.pointers.measurement import Probe
from qasmshadow.methods.pointers.rotation import RotationPointer

# A block on differences names every qubit, so wider pointers keep their repeats of controlled turns.
MOST_DIFFERENCES = 256

# For each qubit of a pointer, the phases that one marked copy gives to its |0⟩ and |1⟩.
Phases = tuple[tuple[float, float], ...]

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
    """The gates of a pointer whose qubits start at the address `first`."""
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


def merged(probe: Probe, first: int) -> PointerRegister:
    """A register of b qubits whose couplings take b + 1 rotations, where controlled phases would take 3b."""
    return _Merged(register_of(probe.pointer, first), probe.pointer, first, _travel(probe))


def _travel(probe: Probe) -> float:
    """The sum of the scales of all couplings in a shot."""
    return probe.pointer.copies * probe.steps * math.fsum(scale for _, scale in probe.terms)


@dataclass(frozen=True)
class _Wrapped(PointerRegister):
    """Another way to couple a plain register."""

    plain: PointerRegister

    def read(self) -> list[Operation]:
        return self.plain.read()

    def measure(self, first_bit: Index) -> list[Operation]:
        return self.plain.measure(first_bit)

    def reset(self) -> list[Operation]:
        return self.plain.reset()


@dataclass(frozen=True)
class _Merged(_Wrapped):
    """A controlled phase is an rzz, and an rz on each of its qubits.

    The flag's are summed over the pointer's qubits. The pointer's are given once, for all copies.
    """

    pointer: Pointer
    first: int
    travel: float

    def start(self) -> list[Operation]:
        return [*self.plain.start(), *self._on_pointer(_shares(self._phases, self.travel))]

    def couple(self, flag: Index, scale: float = 1) -> list[Operation]:
        return self._on_pointer(_zz_adder(self._phases, scale), flag)

    @property
    def _phases(self) -> Phases:
        """The qubits of a tally are alike, so one stands for all."""
        return tuple(map(self.pointer.qubit_phases, range(1 if self.pointer.tally else self.pointer.qubits)))

    def _on_pointer(self, block: Block, *others: Index) -> list[Operation]:
        if self.pointer.tally:
            return [Repeat("k", self.pointer.qubits, (Call(block, (*others, self.first + _EACH)),))]
        return [Call(block, (*others, *range(self.first, self.first + self.pointer.qubits)))]


def with_spare(probe: Probe, first: int, spare: int) -> PointerRegister:
    """A register of b qubits whose couplings take b + 1 cx, where controlled phases would take 2b."""
    qubits = (*range(first, first + probe.pointer.qubits), spare)
    phases = tuple(map(probe.pointer.qubit_phases, range(probe.pointer.qubits)))
    return _Differences(register_of(probe.pointer, first), qubits, phases, _travel(probe))


def spare_saving(probe: Probe) -> int:
    """The cx gates of one shot that `with_spare` saves, after the 2b that its differences take."""
    qubits, couplings = probe.pointer.qubits, probe.pointer.copies * probe.steps * len(probe.terms)
    return couplings * (qubits - 1) - 2 * qubits if qubits <= MOST_DIFFERENCES else 0


@dataclass(frozen=True)
class _Differences(_Wrapped):
    """While it couples, the pointer is held as p₁, p₁⊕p₂, …, with its last bit again on a spare qubit.

    Adding these to a flag one by one takes it through every flag⊕pᵢ, where rz acts, and back to itself.
    A controlled phase also turns its two qubits alone. The pointer's share is given once, for all copies.
    """

    qubits: tuple[int, ...]
    phases: Phases
    travel: float

    def start(self) -> list[Operation]:
        return [*self.plain.start(), Call(_encoder(self.phases, self.travel), self.qubits)]

    def couple(self, flag: Index, scale: float = 1) -> list[Operation]:
        return [Call(_parity_adder(self.phases, scale), (flag, *self.qubits))]

    def read(self) -> list[Operation]:
        return [Call(_decoder(len(self.phases)), self.qubits), *self.plain.read()]


def _differences(size: int) -> Circuit:
    return tuple(gate("cx", qubit, qubit + 1) for qubit in reversed(range(size)))


@cache
def _shares(phases: Phases, travel: float) -> Block:
    body = [gate("rz", qubit, angle=travel * (one - zero) / 2) for qubit, (zero, one) in enumerate(phases)]
    return Block("shares", len(phases), tuple(body), "give a pointer half of all its phases")


@cache
def _zz_adder(phases: Phases, scale: float) -> Block:
    body = [gate("rz", 0, angle=scale * math.fsum(zero + one for zero, one in phases) / 2)]
    body += [
        gate("rzz", 0, qubit, angle=scale * (zero - one) / 2) for qubit, (zero, one) in enumerate(phases, 1)
    ]
    return Block(
        "add", len(phases) + 1, tuple(body), "move a pointer that has its shares if the first qubit is 1"
    )


@cache
def _encoder(phases: Phases, travel: float) -> Block:
    note = "give a pointer half of all its phases, and hold it as differences of neighbours"
    return Block("encode", len(phases) + 1, (*_shares(phases, travel).body, *_differences(len(phases))), note)


@cache
def _decoder(size: int) -> Block:
    return Block("decode", size + 1, inverse(_differences(size)), "from differences back to a pointer")


@cache
def _parity_adder(phases: Phases, scale: float) -> Block:
    body = [gate("rz", 0, angle=scale * math.fsum(zero + one for zero, one in phases) / 2)]
    for qubit, (zero, one) in enumerate(phases, 1):
        body += [gate("cx", qubit, 0), gate("rz", 0, angle=scale * (zero - one) / 2)]
    body.append(gate("cx", len(phases) + 1, 0))
    return Block("add", len(phases) + 2, tuple(body), "move a pointer of differences if the first qubit is 1")


@cache
def _adder(qubits: int, step: float) -> Block:
    phases = fourier_addition(qubits, step)
    return Block("add", qubits + 1, phases, f"add {step:g} to a pointer if the first qubit is 1")


@cache
def _turn(angle: float, weight: float) -> Block:
    copies = "one copy" if weight == 1 else f"{weight:.12g} copies"
    return Block("turn", 2, (gate("crz", 0, 1, angle=angle * weight),), f"turn a pointer qubit for {copies}")
