"""Finding each effect's coupling to the last copy in a file, which may have no names to go by.

The reference program says only where a coupling stands, in steps from the start of a shot. The gates
themselves are taken from the file.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from qasmshadow.compiler.artifact import Artifact
from qasmshadow.compiler.compile import compile_experiment
from qasmshadow.formats.listing import Entry, Step, Use, length, steps_between
from qasmshadow.ir.index import offset_of
from qasmshadow.ir.nodes import Block, Call, Leaf, Measure, Operation, Program, Repeat
from qasmshadow.ir.walk import blocks_of, gate

_MARKER = re.compile(r"(un)?mark(\d+)")
_ALL_QUBITS_UP_TO = 8


class Span(NamedTuple):
    start: int
    stop: int
    effect: int


def sampled_qubits(count: int) -> Sequence[int]:
    """The qubits of a `rotation` pointer are all alike, so those at its ends stand for a large one."""
    return range(count) if count <= _ALL_QUBITS_UP_TO else (0, 1, count - 2, count - 1)


def coupling_spans(reference: Artifact) -> list[Span]:
    """In running order. Of a pointer that is read in batches, they cover the first batch."""
    program, stand_ins = _with_every_marker(reference)
    has_pointers = hasattr(reference.manifest.measurement, "probes")
    data_bits = reference.manifest.data_bits
    spans: list[Span] = []
    effect: int | None = None
    batch_done = False
    for start, stop, leaf in _Walk(program, stand_ins).one_copy(program.body, 0):
        if isinstance(leaf, Measure) and offset_of(leaf.bit) < data_bits:
            batch_done = True
        if not isinstance(leaf, Call):
            continue
        name = leaf.block.name
        marker = _MARKER.fullmatch(name)
        if marker and not marker[1]:
            effect, batch_done = int(marker[2]), False
        belongs = name not in ("start", "read") and not (batch_done and name.startswith("turn"))
        if effect is not None and belongs and start < stop:
            spans.append(Span(start, stop, effect))
        if marker and (marker[1] or not has_pointers):
            effect = None
    return spans


def _with_every_marker(reference: Artifact) -> tuple[Program, set[str]]:
    """Markers delimit the couplings. An empty one leaves no call, so it gets a stand-in of no length."""
    manifest = reference.manifest
    names = {block.name for block in blocks_of(reference.program.body)}
    absent = {number for number in range(len(manifest.problem.effects)) if f"mark{number}" not in names}
    if not absent:
        return reference.program, set()
    effects = tuple(
        replace(effect, marker=(gate("x", effect.flag),)) if number in absent else effect
        for number, effect in enumerate(manifest.problem.effects)
    )
    problem = replace(manifest.problem, effects=effects)
    outline = compile_experiment(
        replace(manifest.experiment, problem=problem),
        manifest.target,
        manifest.layout,
        manifest.pointer_batch,
    )
    return outline.program, {f"{undo}mark{number}" for number in absent for undo in ("", "un")} - names


class _Walk:
    def __init__(self, program: Program, stand_ins: set[str]) -> None:
        self._lengths: dict[Block, int] = {}
        for block in blocks_of(program.body):
            self._lengths[block] = 0 if block.name in stand_ins else sum(map(self._length, block.body))

    def one_copy(self, body: Iterable[Operation], position: int) -> Iterator[tuple[int, int, Leaf]]:
        for operation in body:
            size = self._length(operation)
            if isinstance(operation, Repeat):
                count = operation.count
                rounds = {"i": [count - 1], "k": sampled_qubits(count)}.get(operation.counter, [0])
                for number in rounds:
                    yield from self.one_copy(operation.body, position + number * (size // count))
            else:
                yield position, position + size, operation
            position += size

    def _length(self, operation: Operation) -> int:
        if isinstance(operation, Repeat):
            return operation.count * sum(map(self._length, operation.body))
        return self._lengths[operation.block] if isinstance(operation, Call) else 1


class Excerpts:
    """Collects the steps of the spans while a file streams past."""

    def __init__(self, spans: Sequence[Span], effects: int) -> None:
        self._spans = spans
        self._holders: list[tuple[Span, int, Entry]] = []
        self._effects = effects

    def watch(self, entries: Iterable[Entry]) -> Iterator[Entry]:
        due, position = list(reversed(self._spans)), 0
        for entry in entries:
            # `length`, without the cost of a call for each line of a flat file.
            node = entry[1]
            end = position + (
                1 if type(node) is Step else node[0].length if type(node) is Use else length(node)
            )
            while due and due[-1].start < end:
                self._holders.append((due[-1], position, entry))
                if due[-1].stop > end:
                    break
                due.pop()
            position = end
            yield entry

    def by_effect(self) -> list[list[tuple[int, Step]]]:
        steps: list[list[tuple[int, Step]]] = [[] for _ in range(self._effects)]
        for span, position, entry in self._holders:
            steps[span.effect] += steps_between([entry], span.start - position, span.stop - position)
        return steps
