"""The IR's nodes. All are frozen, and check themselves when built.

Qubits share one address space, of which registers are named stretches. Inside a block, the
addresses 0, 1, … stand for its operands.
"""

from __future__ import annotations

import math
from bisect import bisect_right
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property

from qasmshadow.ir.angles import OpenAngle, as_angle
from qasmshadow.ir.gates import KINDS
from qasmshadow.ir.index import Index, offset_of, strides_of


@dataclass(frozen=True, slots=True)
class Gate:
    name: str
    qubits: tuple[Index, ...]
    angle: float | None = None
    # The parameters after the angle, which only some native gates have.
    phases: tuple[float, ...] = ()
    # Marks a one-qubit rotation whose value no pass may use, not even 0. Programs that differ only in
    # pinned angles therefore come out with the same gates on the same qubits, as calibration needs.
    # A gate with an `OpenAngle` is always pinned, which is why one compilation serves every point.
    pinned: bool = False

    def __post_init__(self) -> None:
        kind = KINDS[self.name]
        _require_operands(self.name, self.qubits, kind.qubits)
        if kind.is_rotation != (self.angle is not None):
            raise ValueError(f"{self.name} takes {'an' if kind.is_rotation else 'no'} angle")
        if self.angle is not None:
            if not math.isfinite(self.angle):
                raise ValueError(f"{self.name} needs a finite angle, not {self.angle}")
            object.__setattr__(self, "angle", as_angle(self.angle))
        if len(self.phases) != kind.phases:
            raise ValueError(f"{self.name} takes {kind.phases} phases, not {self.phases}")
        if isinstance(self.angle, OpenAngle) or OpenAngle in map(type, self.phases):
            object.__setattr__(self, "pinned", True)
        if self.pinned and (not self.parameters or kind.qubits > 1):
            raise ValueError(f"only a one-qubit rotation can be pinned, and {self.name} is none")

    @property
    def parameters(self) -> tuple[float, ...]:
        """As they are written: the angle if there is one, and then the phases."""
        return self.phases if self.angle is None else (self.angle, *self.phases)


# A straight run of gates on constant qubits: a state preparation or a marker.
Circuit = tuple[Gate, ...]


@dataclass(frozen=True, slots=True, eq=False)
class Block:
    """A named unitary. Calls of one and the same Block object share one definition when printed."""

    name: str
    qubits: int
    body: tuple[Gate | Call, ...]
    note: str = ""

    def __post_init__(self) -> None:
        for operation in self.body:
            if not all(isinstance(qubit, int) and 0 <= qubit < self.qubits for qubit in operation.qubits):
                raise ValueError(f"block {self.name} has {self.qubits} qubits, but holds {operation}")


@dataclass(frozen=True, slots=True)
class Call:
    block: Block
    qubits: tuple[Index, ...]

    def __post_init__(self) -> None:
        _require_operands(self.block.name, self.qubits, self.block.qubits)


@dataclass(frozen=True, slots=True)
class Measure:
    qubit: Index
    bit: Index

    @property
    def qubits(self) -> tuple[Index, ...]:
        return (self.qubit,)


@dataclass(frozen=True, slots=True)
class Reset:
    qubit: Index

    @property
    def qubits(self) -> tuple[Index, ...]:
        return (self.qubit,)


@dataclass(frozen=True, slots=True)
class Idle:
    """A barrier, across which no compiler may merge gates, or with `nanoseconds` a delay.

    Mitigations add these after routing and every other pass.
    """

    qubits: tuple[Index, ...]
    nanoseconds: float = 0.0


@dataclass(frozen=True, slots=True)
class Conditional:
    """Gates that run only if `bit` has read 1. They appear in lowering, for targets with feed-forward."""

    bit: int
    body: tuple[Gate, ...]

    @property
    def qubits(self) -> tuple[Index, ...]:
        return tuple(dict.fromkeys(qubit for step in self.body for qubit in step.qubits))


@dataclass(frozen=True, slots=True)
class Repeat:
    """Runs `body` with `counter` = 0, 1, …, `count` − 1."""

    counter: str
    count: int
    body: tuple[Operation, ...]

    def __post_init__(self) -> None:
        if self.count < 1:
            raise ValueError(f"a repeat runs at least once, not {self.count} times")


Leaf = Gate | Call | Measure | Reset | Idle | Conditional
Operation = Leaf | Repeat


@dataclass(frozen=True, slots=True)
class Register:
    name: str
    start: int
    size: int
    note: str = ""


@dataclass(frozen=True, slots=True)
class Field:
    """Output bits that belong together. Of a `tally`, only the number of ones matters."""

    start: int
    size: int
    tally: bool = False


def adjacent_fields(shapes: Iterable[tuple[int, bool]]) -> tuple[Field, ...]:
    """Fields of these sizes, each a tally or not, from bit 0 on."""
    fields, start = [], 0
    for size, tally in shapes:
        fields.append(Field(start, size, tally))
        start += size
    return tuple(fields)


@dataclass(frozen=True)
class Program:
    """Registers, one bit register and a body. Bits beyond the last field are scratch."""

    registers: tuple[Register, ...]
    bits: int
    body: tuple[Operation, ...]
    fields: tuple[Field, ...] = ()
    # Whether the addresses are a machine's own labels, not all of which need be in use.
    physical: bool = False

    def __post_init__(self) -> None:
        _require_adjacent("registers", self.registers)
        _require_adjacent("fields", self.fields)
        self._check(self.body, {})

    @cached_property
    def qubits(self) -> int:
        return sum(register.size for register in self.registers)

    def register_of(self, qubit: Index) -> Register:
        return self.registers[bisect_right(self._starts, offset_of(qubit)) - 1]

    @cached_property
    def _starts(self) -> list[int]:
        return [register.start for register in self.registers]

    def _check(self, body: Iterable[Operation], counts: Mapping[str, int]) -> None:
        for operation in body:
            if isinstance(operation, Repeat):
                if operation.counter in counts:
                    raise ValueError(f"the counter {operation.counter} is already in use")
                self._check(operation.body, {**counts, operation.counter: operation.count})
                continue
            for qubit in operation.qubits:
                # Most addresses are constants, and the registers leave no gap.
                if not (isinstance(qubit, int) and 0 <= qubit < self.qubits):
                    register = self.register_of(qubit)
                    _require_within(qubit, counts, register.start, register.size)
            if isinstance(operation, Measure | Conditional):
                _require_within(operation.bit, counts, 0, self.bits)


def _require_operands(name: str, qubits: tuple[Index, ...], expected: int) -> None:
    if len(qubits) != expected or len(set(qubits)) != expected:
        raise ValueError(f"{name} acts on {expected} different qubits, not on {qubits}")


def _require_adjacent(what: str, stretches: Iterable[Register | Field]) -> None:
    end = 0
    for stretch in stretches:
        if stretch.start != end or stretch.size < 1:
            raise ValueError(f"{what} must follow each other from 0 without gaps, unlike {stretch}")
        end += stretch.size


def _require_within(index: Index, counts: Mapping[str, int], start: int, size: int) -> None:
    first = last = offset_of(index)
    for name, stride in strides_of(index):
        if name not in counts or stride < 0:
            raise ValueError(f"{index} needs an enclosing repeat over {name}, and a positive stride")
        last += stride * (counts[name] - 1)
    if first < start or last >= start + size:
        raise ValueError(f"{index} leaves the addresses {start} to {start + size - 1}")
