"""A listing as events on logical qubits, free of its gate set and its routing.

One-qubit Clifford gates and swaps are pushed to the end. What is left are rotations of one qubit, and gates
that flip the sign where each of two or three Paulis is −1, as cx, cz and ccx do. Every step is an identity.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache
from itertools import count, takewhile
from operator import attrgetter
from typing import NamedTuple

from qasmshadow.formats.listing import (
    MEASURE,
    RESET,
    Body,
    Definition,
    Loop,
    Step,
    Use,
    length,
    operations_in,
    round_of,
)
from qasmshadow.formats.qasm.known_gates import known_gate
from qasmshadow.ir.index import offset_of, stride_of
from qasmshadow.verify.verdicts import Differs, NotProved

# A signed Pauli of one qubit: −X is −1.
Letter = int
X, Y, Z = 1, 2, 3
# A logical qubit and a letter. Each reset begins a new logical qubit, in |0⟩.
Operand = tuple[int, Letter]
# The letters of a logical qubit that a wire's X, Y and Z stand for.
Axes = tuple[Letter, Letter, Letter]

ROTATION, CONTROL = "rotation", "control"
# About a minute's work, and half a gigabyte.
MAX_EVENTS = 2_500_000
_STEPS_AN_EVENT = 4
_TOO_LONG = f"more than {MAX_EVENTS:,} gates would have to be followed one by one."

_QUARTER = math.pi / 2
_AXIS = {"x": 0, "y": 1, "z": 2}
_FIXED = {
    **{name: (axis, math.pi) for name, axis in _AXIS.items()},
    **{name: (2, _QUARTER * part) for name, part in (("s", 1), ("sdg", -1), ("t", 0.5), ("tdg", -0.5))},
}
# The axis of each operand.
_CONTROLLED = {"cx": (2, 0), "cz": (2, 2), "ccx": (2, 2, 0), "ccz": (2, 2, 2)}


class Event(NamedTuple):
    """A `ROTATION`, a `CONTROL`, a `MEASURE` into a bit, or the `RESET` that ends a logical qubit."""

    line: int
    kind: str
    operands: tuple[Operand, ...]
    angle: float = 0.0
    bit: int = 0
    # Its place in the program.
    time: int = 0


@dataclass
class Section:
    """A stretch of the program. One that `repeats` stands for all rounds of a loop but the first."""

    # The logical qubits below this number began in earlier sections.
    first_qubit: int
    repeats: int = 1
    events: list[Event] = field(default_factory=list)
    # What each wire holds at its end.
    wires: dict[int, tuple[int, Axes]] = field(default_factory=dict)


def cross(left: Letter, right: Letter) -> Letter:
    """The letter L with left·right = i·L, of two that anticommute.

    >>> cross(X, Y) == Z, cross(Z, -Y) == X
    (True, True)
    """
    third = 6 - abs(left) - abs(right)
    is_cyclic = (abs(right) - abs(left)) % 3 == 1
    return third if is_cyclic == (left * right > 0) else -third


def basis_change(first: tuple[Letter, Letter], second: tuple[Letter, Letter]) -> dict[Letter, Letter]:
    """Where each letter goes under the Clifford gate that takes one anticommuting pair to the other."""
    images = {first[0]: second[0], first[1]: second[1], cross(*first): cross(*second)}
    return images | {-letter: -image for letter, image in images.items()}


def sections_of(body: Body) -> list[Section]:
    """The whole listing, with each loop over batches cut to two rounds."""
    reader = _Reader()
    for line, node in body:
        start = _start_of_batch(node) if isinstance(node, Loop) else None
        if not isinstance(node, Loop) or start is None:
            reader.run(((line, node),))
            continue
        # A loop that was found in a flat file may begin in the middle of a batch.
        head, tail = node.body[:start], node.body[start:]
        reader.run(head + tail + head)
        reader.cut(repeats=node.rounds - 1 - bool(head))
        reader.run(tail + head)
        reader.cut()
        reader.run(tail if head else ())
    reader.cut(is_last=True)
    return reader.sections[:-1]


def _start_of_batch(loop: Loop) -> int | None:
    """The place of the first reset that does not end an uncomputation, if all rounds are the same."""
    addresses = [address for _, node in operations_in(loop.body) for address in node.operands]
    if loop.rounds < 4 or any(stride_of(address, loop.counter) for address in addresses):
        return None
    for place, entry in enumerate(loop.body):
        first = next(operations_in([entry]), (0, None))[1]
        before = loop.body[place - 1][1]
        follows_cz = isinstance(before, Use) and _toffoli(before.definition) == "ccz"
        if isinstance(first, Step) and first.name == RESET and not follows_cz:
            # Braket's programs measure each qubit before they reset it.
            return place - (place > 0 and isinstance(before, Step) and before.name == MEASURE)
    return None


def _toffoli(definition: Definition) -> str | None:
    """Its name, if it is the library's ccx or ccz."""
    for name in ("ccx", "ccz") if definition.qubits == 3 else ():
        known = known_gate(name, ())
        if isinstance(known, Use) and known.definition.body == definition.body:
            return name
    return None


@cache
def _rotated(axes: Axes, axis: int, quarters: int) -> Axes:
    """After so many quarter turns about the wire's X, Y or Z."""
    letters = list(axes)
    for _ in range(quarters % 4):
        letters = [letter if own == axis else cross(letter, axes[axis]) for own, letter in enumerate(letters)]
    return letters[0], letters[1], letters[2]


def _split(angle: float, size: float = 0.0) -> tuple[int, float]:
    """Quarter turns, and a rest of at most an eighth that is 0 if it is only rounding.

    `size` is the sum of the sizes of the angles that were added up to this one.
    """
    quarters = round(round(angle / _QUARTER, 11))
    rest = angle - quarters * _QUARTER
    return quarters, rest if abs(rest) > 1e-15 * max(abs(angle), size) else 0.0


@dataclass(slots=True)
class _Wire:
    qubit: int
    axes: Axes = (X, Y, Z)
    # Gates between this wire and `partner` that wait to show whether they hold a swap. Both share the list.
    waiting: list[Event] | None = None
    partner: "_Wire | None" = None
    # Rotations about Z wait for a gate that is not diagonal, since compilers carry phases from gate to gate.
    phase: float = 0.0
    phase_size: float = 0.0
    phase_line: int = 0


class _Reader:
    def __init__(self) -> None:
        self.sections = [Section(0)]
        self._events = self.sections[0].events
        self._wires: dict[int, _Wire] = {}
        self._numbers = count()
        self._now = count().__next__
        # The logical qubits that are known to be in |0⟩.
        self._blank: set[int] = set()
        self._opened: dict[Definition, list[tuple[int, Step]]] = {}

    def run(self, body: Body) -> None:
        for line, node in body:
            if isinstance(node, Loop):
                if length(node) > _STEPS_AN_EVENT * MAX_EVENTS:
                    raise NotProved(_TOO_LONG, line)
                for value in range(node.first, node.stop):
                    self.run(round_of(node, value))
            elif isinstance(node, Step):
                self._step(line, node.name, list(map(offset_of, node.operands)), node.angle)
            else:
                wires = list(map(offset_of, node.operands))
                for inner_line, (name, places, angle) in self._steps_of(node.definition):
                    self._step(inner_line or line, name, [wires[offset_of(place)] for place in places], angle)

    def cut(self, repeats: int = 1, is_last: bool = False) -> None:
        """End the section. The next one takes no qubit of this one to be in |0⟩."""
        for wire in self._wires.values():
            if not is_last:
                self._release_phase(wire)
            self._settle(wire)
        self._events.sort(key=attrgetter("time"))
        self.sections[-1].wires = {label: (wire.qubit, wire.axes) for label, wire in self._wires.items()}
        self._blank.clear()
        self.sections.append(Section(next(self._numbers), repeats))
        self._events = self.sections[-1].events

    def _steps_of(self, definition: Definition) -> list[tuple[int, Step]]:
        """With the definitions that it uses opened, but for Toffoli gates."""
        if definition not in self._opened:
            name = _toffoli(definition)
            self._opened[definition] = [(0, Step(name, (0, 1, 2)))] if name else list(self._open(definition))
        return self._opened[definition]

    def _open(self, definition: Definition) -> Iterator[tuple[int, Step]]:
        for line, node in operations_in(definition.body):
            if isinstance(node, Step):
                yield line, node
                continue
            for inner_line, step in self._steps_of(node.definition):
                operands = tuple(node.operands[offset_of(place)] for place in step.operands)
                yield inner_line or line, step._replace(operands=operands)

    def _wire(self, label: int) -> _Wire:
        if label not in self._wires:
            self._wires[label] = _Wire(next(self._numbers))
            self._blank.add(self._wires[label].qubit)
        return self._wires[label]

    def _step(self, line: int, name: str, operands: list[int], angle: float | None) -> None:
        wire = self._wire(operands[0])
        if name == "h":
            self._release_phase(wire)
            wire.axes = (wire.axes[2], -wire.axes[1], wire.axes[0])
        elif name in (MEASURE, RESET):
            self._settle(wire)
            self._emit(Event(line, name, ((wire.qubit, wire.axes[2]),), bit=operands[-1], time=self._now()))
            if name == RESET:
                del self._wires[operands[0]]
                self._wire(operands[0])
        elif len(operands) == 1:
            self._rotate(line, wire, *(_FIXED[name] if angle is None else (_AXIS[name[1]], angle)))
        elif len(set(operands)) < len(operands):
            raise Differs("this gate names one qubit twice.", line)
        elif angle is None:
            self._control(line, list(map(self._wire, operands)), _CONTROLLED[name])
        else:
            self._phase(line, name, wire, self._wire(operands[1]), angle)

    def _phase(self, line: int, name: str, first: _Wire, second: _Wire, angle: float) -> None:
        """A cp, crz or rzz."""
        if name != "rzz":
            for wire in [first, second] if name == "cp" else [second]:
                self._rotate(line, wire, 2, angle / 2)
            angle /= -2
        quarters, rest = _split(angle)
        if rest:
            self._control(line, [first, second], _CONTROLLED["cx"])
            self._rotate(line, second, 2, angle)
            self._control(line, [first, second], _CONTROLLED["cx"])
            return
        if quarters % 2:
            self._control(line, [first, second], _CONTROLLED["cz"])
        for wire in (first, second):
            wire.axes = _rotated(wire.axes, 2, quarters)

    def _rotate(self, line: int, wire: _Wire, axis: int, angle: float) -> None:
        quarters, rest = _split(angle)
        if axis == 2:
            if rest:
                wire.phase += rest
                wire.phase_size += abs(angle)
                wire.phase_line = line
        elif rest or quarters % 2:
            self._release_phase(wire)
            self._write_rotation(line, wire, axis, rest)
        elif quarters % 4:
            wire.phase = -wire.phase
        wire.axes = _rotated(wire.axes, axis, quarters)

    def _release_phase(self, wire: _Wire) -> None:
        if wire.phase_size:
            quarters, rest = _split(wire.phase, math.tau + wire.phase_size)
            self._write_rotation(wire.phase_line, wire, 2, rest)
            wire.axes = _rotated(wire.axes, 2, quarters)
            wire.phase = wire.phase_size = 0.0

    def _write_rotation(self, line: int, wire: _Wire, axis: int, angle: float) -> None:
        """It goes before the waiting gates that it commutes with, which may be the start of a swap."""
        if not angle:
            return
        commuting = {(wire.qubit, wire.axes[axis]), (wire.qubit, -wire.axes[axis])}
        gates = wire.waiting or []
        keep = len(list(takewhile(lambda gate: commuting.intersection(gate.operands), reversed(gates))))
        if 0 < keep < len(gates) and _are_crossed(gates[-keep - 1], gates[-keep]):
            keep -= 1
        self._settle(wire, keep)
        self._emit(Event(line, ROTATION, ((wire.qubit, wire.axes[axis]),), angle, time=self._now()))

    def _control(self, line: int, wires: list[_Wire], axes: tuple[int, ...]) -> None:
        first, second = wires[:2]
        if axes[-1] != 2:
            self._release_phase(wires[-1])
        if len(wires) > 2 or first.partner is not second:
            for wire in wires:
                self._settle(wire)
        operands = [(wire.qubit, wire.axes[axis]) for wire, axis in zip(wires, axes, strict=True)]
        gate = Event(line, CONTROL, tuple(sorted(operands)), time=self._now())
        if len(wires) > 2:
            self._emit(gate)
        elif first.waiting:
            first.waiting.append(gate)
        else:
            first.waiting = second.waiting = [gate]
            first.partner, second.partner = second, first

    def _settle(self, wire: _Wire, keep: int = 0) -> None:
        """Write all but the last `keep` gates that wait on a wire, without the swaps among them."""
        gates, partner = wire.waiting, wire.partner
        if not gates or not partner or keep == len(gates):
            return
        if not keep:
            wire.waiting = wire.partner = partner.waiting = partner.partner = None
        time = gates[-1 - keep].time
        while len(gates) > keep:
            due = gates[: len(gates) - keep]
            gate = gates.pop(0)
            # A gate that comes before a whole swap is no part of it.
            is_alone = len(due) == 1 or (_starts_with_swap(due[1:]) and not _starts_with_swap(due))
            if len(due) > 1 and due[1].operands == gate.operands:
                del gates[0]
            elif not is_alone and _are_crossed(gate, due[1]):
                # Two crossed gates, as cx a, b and cx b, a, are the second alone and then a swap.
                gates[1:] = _swapped(gate, due[1], gates[1:], [wire, partner])
            else:
                self._emit(gate if gate.time == time else gate._replace(time=time))

    def _emit(self, event: Event) -> None:
        for qubit, letter in event.operands:
            if qubit in self._blank and event.kind == CONTROL and letter == Z:
                return
        for qubit, letter in event.operands:
            if abs(letter) != Z:
                self._blank.discard(qubit)
        self._events.append(event)
        if len(self._events) > MAX_EVENTS:
            raise NotProved(_TOO_LONG, event.line)


def _are_crossed(first: Event, second: Event) -> bool:
    pairs = zip(first.operands, second.operands, strict=True)
    return all(abs(letter) != abs(other) for (_, letter), (_, other) in pairs)


def _starts_with_swap(gates: list[Event]) -> bool:
    return len(gates) > 2 and gates[0].operands == gates[2].operands and _are_crossed(gates[0], gates[1])


def _swapped(first: Event, second: Event, later: list[Event], wires: list[_Wire]) -> list[Event]:
    """Push the swap that two crossed gates hold past the `later` gates, and into the wires."""
    (left, left_first), (right, right_first) = first.operands
    (_, left_second), (_, right_second) = second.operands
    moves = {
        left: (right, basis_change((left_first, left_second), (right_second, right_first))),
        right: (left, basis_change((right_second, right_first), (left_first, left_second))),
    }
    for wire in wires:
        wire.qubit, images = moves[wire.qubit]
        wire.axes = (images[wire.axes[0]], images[wire.axes[1]], images[wire.axes[2]])
    gates = []
    for gate in later:
        operands = [(moves[qubit][0], moves[qubit][1][letter]) for qubit, letter in gate.operands]
        gates.append(gate._replace(operands=tuple(sorted(operands))))
    return gates
