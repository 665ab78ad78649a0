"""A program as it is written: operations with their lines, and with calls and loops left folded.

The IR has no lines, and checks each node as it is built. A flat file has millions of nodes, which may
well be invalid, so these are plain tuples.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from qasmshadow.ir.index import Index, bind, offset_of

MEASURE = "measure"
RESET = "reset"


class Step(NamedTuple):
    """A gate under its name in the IR, a reset, or a measurement, whose operands are a qubit and a bit."""

    name: str
    operands: tuple[Index, ...]
    angle: float | None = None


@dataclass(frozen=True, eq=False)
class Definition:
    """A named run of gates on the qubits 0, 1, …"""

    name: str
    qubits: int
    body: Body
    last_line: int = 0

    @cached_property
    def length(self) -> int:
        """How many steps one use runs."""
        return sum(length(node) for _, node in self.body)

    @cached_property
    def steps(self) -> tuple[tuple[int, Step], ...]:
        """The body with the definitions that it uses opened."""
        return tuple(steps_of(self.body))


class Use(NamedTuple):
    """A definition applied to qubits."""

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
        """How often the body runs."""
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


def round_of(loop: Loop, value: Index) -> Body:
    """The loop's body for one value of its counter."""
    return mapped(loop.body, lambda index: bind(index, {loop.counter: value}))


def steps_of(body: Iterable[Entry]) -> Iterator[tuple[int, Step]]:
    """Every step in the order in which it runs. Those of a built-in gate have the line of its call."""
    for line, node in body:
        if isinstance(node, Step):
            yield line, node
        elif isinstance(node, Use):
            for own_line, step in node.definition.steps:
                qubits = tuple([node.operands[offset_of(place)] for place in step.operands])
                yield own_line or line, Step(step.name, qubits, step.angle)
        else:
            for value in range(node.first, node.stop):
                yield from steps_of(round_of(node, value))


def operations_in(body: Iterable[Entry]) -> Iterator[tuple[int, Step | Use]]:
    """Every operation as it is written, and so once even if it stands in a loop."""
    for line, node in body:
        if isinstance(node, Loop):
            yield from operations_in(node.body)
        else:
            yield line, node
