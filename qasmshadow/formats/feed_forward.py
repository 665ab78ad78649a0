"""Reading the one use of feed-forward that our programs make: a cz that depends on the last measurement.

A measured qubit holds its outcome, so the cz is listed as a ccz whose third qubit is the measured one.
Whatever follows a listing then needs no classical bits.
"""

from collections.abc import Iterable, Iterator
from functools import lru_cache

import numpy as np

from qasmshadow.formats.listing import MEASURE, Body, Definition, Entry, Loop, Step, Use, steps_of
from qasmshadow.formats.qasm.known_gates import known_gate
from qasmshadow.formats.qasm.syntax import Fault
from qasmshadow.ir.gates import GATES
from qasmshadow.ir.index import Index
from qasmshadow.ir.nodes import Gate
from qasmshadow.ir.statevector import unitary_of

# Its operands are a bit and two qubits. Only readers make it, and `with_controls` takes it out again.
_CONDITIONAL_CZ = Definition("if", 3, ())
_ONLY_CZ = "a program that can be checked has no condition but on a cz, right after its bit is measured."


def conditional_cz(bit: Index, body: Body) -> Use:
    """For gates that run if `bit` is 1. They may spell a cz in any way."""
    steps = [step for _, step in steps_of(body)]
    qubits = list(dict.fromkeys(qubit for step in steps for qubit in step.operands))
    renumbered = [step._replace(operands=tuple(map(qubits.index, step.operands))) for step in steps]
    if len(qubits) != 2 or not _is_cz(tuple(renumbered)):
        raise Fault(_ONLY_CZ)
    return Use(_CONDITIONAL_CZ, (bit, *qubits))


@lru_cache(maxsize=16)
def _is_cz(steps: tuple[Step, ...]) -> bool:
    for step in steps:
        if step.name not in GATES or len(set(step.operands)) < len(step.operands):
            return False
    matrix = unitary_of([Gate(*step) for step in steps], 2)
    return bool(np.abs(matrix - matrix[0, 0] * np.diag([1, 1, 1, -1])).max() < 1e-14)


def with_controls(entries: Iterable[Entry]) -> Iterator[Entry]:
    """The same entries, with each `conditional_cz` controlled by the qubit that was measured just before."""
    previous = None
    for line, node in entries:
        if isinstance(node, Loop):
            node = node._replace(body=tuple(with_controls(node.body)))
        elif isinstance(node, Use) and node.definition is _CONDITIONAL_CZ:
            bit, *qubits = node.operands
            if not isinstance(previous, Step) or previous.name != MEASURE:
                raise Fault(_ONLY_CZ, line)
            measured, written = previous.operands
            if written != bit or measured in qubits:
                raise Fault(_ONLY_CZ, line)
            node = known_gate("ccz", ())._replace(operands=(*qubits, measured))
        previous = node
        yield line, node
