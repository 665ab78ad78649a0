"""A program as it is written: operations with their lines, and with calls and loops left folded.

The IR has no lines, and checks each node as it is built. A flat file has millions of nodes, which may
well be invalid, so these are plain tuples.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from qasmshadow.ir import nodes
from qasmshadow.ir.index import Index, bind, offset_of, stride_of
from qasmshadow.ir.walk import blocks_of

MEASURE = "measure"
RESET = "reset"


class Step(NamedTuple):
    """A gate under its name in the IR, a reset, or a measurement, whose operands are a qubit and a bit."""

    name: str
    operands: tuple[Index, ...]
    angle: float | None = None


@dataclass(frozen=True, eq=False)
class Definition:
    name: str
    qubits: int
    body: Body
    last_line: int = 0

    @cached_property
    def length(self) -> int:
        return sum(length(node) for _, node in self.body)


class Use(NamedTuple):
    definition: Definition
    operands: tuple[Index, ...]


class Loop(NamedTuple):
    """Runs `body` with `counter` = `first`, …, `stop` − 1."""

    counter: str
    first: int
    stop: int
    body: Body
    # The line that states how often it runs, and the line that closes it.
    bound_line: int = 0
    last_line: int = 0
    # One operation on slices of registers.
    broadcast: bool = False

    @property
    def rounds(self) -> int:
        return self.stop - self.first


Node = Step | Use | Loop
# A node and its line, which is 0 if it comes from no file.
Entry = tuple[int, Node]
Body = tuple[Entry, ...]


def length(node: Node) -> int:
    """How many steps run."""
    if isinstance(node, Step):
        return 1
    if isinstance(node, Use):
        return node.definition.length
    return node.rounds * sum(length(inner) for _, inner in node.body)


def mapped(body: Body, move: Callable[[Index], Index]) -> Body:
    """The same body with every operand moved."""
    entries: list[Entry] = []
    for line, node in body:
        if isinstance(node, Step):
            entries.append((line, Step(node.name, tuple(map(move, node.operands)), node.angle)))
        elif isinstance(node, Use):
            entries.append((line, Use(node.definition, tuple(map(move, node.operands)))))
        else:
            entries.append((line, node._replace(body=mapped(node.body, move))))
    return tuple(entries)


def opened(use: Use) -> Body:
    """The definition's body on the caller's qubits."""
    return mapped(use.definition.body, lambda operand: use.operands[offset_of(operand)])


def round_of(loop: Loop, value: Index) -> Body:
    return mapped(loop.body, lambda index: bind(index, {loop.counter: value}))


class Rounds:
    """`round_of` for many rounds of one loop: what the counter does not move is worked out only once."""

    def __init__(self, loop: Loop) -> None:
        self.body, self._loop = loop.body, loop
        self._nested = any(isinstance(node, Loop) for _, node in loop.body)
        # The entries that move, with each operand's address in round 0 and its stride.
        self._moving: list[tuple[int, int, Step | Use, list[tuple[Index, int]]]] = []
        start = {loop.counter: 0}
        for position, (line, node) in enumerate(loop.body):
            if not isinstance(node, Loop) and any(stride_of(index, loop.counter) for index in node.operands):
                operands = [(bind(at, start), stride_of(at, loop.counter)) for at in node.operands]
                self._moving.append((position, line, node, operands))

    def at(self, value: int) -> Sequence[Entry]:
        if self._nested:
            return round_of(self._loop, value)
        entries = list(self.body)
        for position, line, node, progressions in self._moving:
            operands = tuple([first + stride * value for first, stride in progressions])
            moved = Step(node[0], operands, node[2]) if isinstance(node, Step) else Use(node[0], operands)
            entries[position] = line, moved
        return entries


def steps_between(body: Iterable[Entry], start: int, stop: int) -> Iterator[tuple[int, Step]]:
    """The steps that run as numbers `start` to `stop` − 1. Only the rounds that hold them are opened."""
    for line, node in body:
        if stop <= 0:
            return
        size = length(node)
        if start < size and size:
            if isinstance(node, Step):
                yield line, node
            elif isinstance(node, Use):
                yield from steps_between(opened(node), start, stop)
            else:
                each = size // node.rounds
                for number in range(max(start, 0) // each, (min(stop, size) - 1) // each + 1):
                    passed = number * each
                    yield from steps_between(
                        round_of(node, node.first + number), start - passed, stop - passed
                    )
        start, stop = start - size, stop - size


def listing_of(body: Iterable[nodes.Operation], bit_of: Callable[[Index], Index] = lambda bit: bit) -> Body:
    """IR in this form. Definitions keep the names of their blocks."""
    definitions: dict[nodes.Block, Definition] = {}

    def convert(operation: nodes.Operation) -> Entry:
        match operation:
            case nodes.Gate(name, qubits, angle):
                return 0, Step(name, qubits, angle)
            case nodes.Call(block, qubits):
                return 0, Use(definitions[block], qubits)
            case nodes.Measure(qubit, bit):
                return 0, Step(MEASURE, (qubit, bit_of(bit)))
            case nodes.Reset(qubit):
                return 0, Step(RESET, (qubit,))
            case nodes.Repeat(counter, count, inner):
                return 0, Loop(counter, 0, count, tuple(map(convert, inner)))

    operations = tuple(body)
    for block in blocks_of(operations):
        definitions[block] = Definition(block.name, block.qubits, tuple(map(convert, block.body)))
    return tuple(map(convert, operations))
