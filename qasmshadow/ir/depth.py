"""The longest path through the gate graph, without expanding a repeat.

Operations start as early as their qubits allow. The rounds of a repeat start at a fixed interval,
the shortest that never has a qubit in two rounds at once. That is a valid schedule, so the result
is exact for a program without repeats and an upper bound otherwise.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cache

from qasmshadow.ir.index import Index, offset_of, stride_of, strides_of
from qasmshadow.ir.nodes import Block, Call, Circuit, Conditional, Idle, Measure, Operation, Program, Repeat
from qasmshadow.ir.walk import gates_of, leaves


@dataclass(slots=True)
class _Use:
    """When a wire is busy. A wire stands for all addresses that might be the same qubit."""

    start: int
    end: int
    # The longest that any single qubit of the wire is busy.
    dwell: int


_Schedule = dict[int, _Use]


def depth(program: Program, durations: Mapping[str, int] | None = None) -> int:
    """A block named in `durations` holds all its qubits for that many steps, whatever its body."""
    schedule = _Scheduler(program, durations or {}).schedule(program.body)
    return max((use.end for use in schedule.values()), default=0)


def circuit_depth(circuit: Circuit) -> int:
    ends: defaultdict[Index, int] = defaultdict(int)
    for step in circuit:
        first, last = step.qubits[0], step.qubits[-1]
        ends[first] = ends[last] = max(ends[first], ends[last]) + 1
    return max(ends.values(), default=0)


class _Scheduler:
    def __init__(self, program: Program, durations: Mapping[str, int]) -> None:
        self._program, self._durations = program, durations
        self._period: defaultdict[int, int] = defaultdict(int)
        for leaf, _ in leaves(program.body):
            for qubit in leaf.qubits:
                if strides := strides_of(qubit):
                    start = program.register_of(qubit).start
                    self._period[start] = math.gcd(self._period[start], *(step for _, step in strides))
        self._wire = cache(self._find_wire)
        self._operands = cache(_operands)

    def _find_wire(self, qubit: Index) -> int:
        start = self._program.register_of(qubit).start
        period = self._period[start]
        return start + (offset_of(qubit) - start) % period if period else offset_of(qubit)

    def schedule(self, body: Iterable[Operation]) -> _Schedule:
        busy: _Schedule = {}
        last_measured: list[int] = []
        for operation in body:
            if isinstance(operation, Repeat):
                _append(busy, self._rounds(operation))
                continue
            if isinstance(operation, Idle):
                continue
            steps = self._durations.get(operation.block.name) if isinstance(operation, Call) else None
            wires = [self._wire(qubit) for qubit in operation.qubits]
            if isinstance(operation, Conditional):
                for step in operation.body:
                    _append_step(busy, [*last_measured, *map(self._wire, step.qubits)])
            elif not isinstance(operation, Call):
                _append_step(busy, wires)
                last_measured = wires if isinstance(operation, Measure) else last_measured
            elif steps is None:
                for operands in self._operands(operation.block):
                    _append_step(busy, [wires[operand] for operand in operands])
            else:
                _append(busy, dict.fromkeys(wires, _Use(0, steps, steps)))
        return busy

    def _rounds(self, repeat: Repeat) -> _Schedule:
        first_round = self.schedule(repeat.body)
        addresses: defaultdict[int, set[Index]] = defaultdict(set)
        for leaf, _ in leaves(repeat.body):
            for qubit in leaf.qubits:
                addresses[self._wire(qubit)].add(qubit)

        # How long a round blocks the next one on each wire.
        blocking = {}
        for wire, use in first_round.items():
            moves = any(stride_of(qubit, repeat.counter) for qubit in addresses[wire])
            one_address = len(addresses[wire]) == 1 and all(len(strides_of(q)) == 1 for q in addresses[wire])
            blocking[wire] = use.dwell if not moves else 0 if one_address else use.end - use.start
        delay = max(blocking.values(), default=0) * (repeat.count - 1)
        return {
            wire: _Use(
                use.start, use.end + delay, use.end + delay - use.start if blocking[wire] else use.dwell
            )
            for wire, use in first_round.items()
        }


def _operands(block: Block) -> list[tuple[int, ...]]:
    """Of each gate behind a block."""
    gates = (gate for step in block.body for gate in gates_of(step))
    return [tuple(map(offset_of, gate.qubits)) for gate in gates]


def _append_step(busy: _Schedule, wires: list[int]) -> None:
    """`_append` for a single gate, which is most of the work."""
    end = 1
    for wire in wires:
        if wire in busy and busy[wire].end >= end:
            end = busy[wire].end + 1
    for wire in wires:
        use = busy.get(wire)
        if use:
            use.end, use.dwell = end, end - use.start
        else:
            busy[wire] = _Use(end - 1, end, 1)


def _append(busy: _Schedule, part: _Schedule) -> None:
    """Place a part, as one rigid piece, as early as it fits."""
    shift = max([0, *(busy[wire].end - use.start for wire, use in part.items() if wire in busy)])
    for wire, use in part.items():
        if wire in busy:
            so_far = busy[wire]
            so_far.end = use.end + shift
            so_far.dwell = so_far.end - so_far.start
        else:
            busy[wire] = _Use(use.start + shift, use.end + shift, use.dwell)
