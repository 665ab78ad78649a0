"""Cancelling and merging neighbours in the gate graph, block by block.

An angle disappears only when it is exactly zero: the whole signal of a coupling is a small angle.
"""

from collections.abc import Iterable, Iterator
from itertools import islice

from qasmshadow.compiler.passes.blockwise import Body, rewrite_blocks
from qasmshadow.ir.gates import KINDS
from qasmshadow.ir.graph import GateGraph
from qasmshadow.ir.index import Index
from qasmshadow.ir.nodes import Call, Gate, Program

# How many commuting gates a gate may pass in search of a partner. It keeps the pass linear.
LOOK_BACK = 64
# A sum of angles further apart in size would round away digits of the smaller one.
MERGE_RATIO = 1e-6

# What a rotation becomes between two Hadamards.
_BETWEEN_HADAMARDS = {"rx": ("rz", 1), "ry": ("ry", -1), "rz": ("rx", 1)}


def simplify(program: Program) -> Program:
    return rewrite_blocks(program, _simplified)


def _simplified(body: Iterable[Gate | Call]) -> Body:
    graph = GateGraph()
    for step in body:
        _add(graph, step)
    return graph.operations()


def _add(graph: GateGraph, step: Gate | Call) -> None:
    if isinstance(step, Gate) and not step.pinned:
        absorbed = step.angle == 0 or _merge(graph, step) or _conjugate(graph, step)
        if absorbed:
            return
    graph.append(step)


def _merge(graph: GateGraph, step: Gate) -> bool:
    kind = KINDS[step.name]
    for node, earlier in _reachable(graph, step, step.qubits[0]):
        same_operands = earlier.qubits == step.qubits or (
            kind.symmetric and earlier.qubits == step.qubits[::-1]
        )
        if earlier.name != (kind.inverse or step.name) or not same_operands or earlier.pinned:
            continue
        if not all(node in dict(_reachable(graph, step, qubit)) for qubit in step.qubits[1:]):
            return False
        first, second = earlier.angle or 0.0, step.angle or 0.0
        if min(abs(first), abs(second)) < MERGE_RATIO * max(abs(first), abs(second)):
            continue
        if first + second:
            graph.replace(node, Gate(earlier.name, earlier.qubits, first + second))
        else:
            graph.remove(node)
        return True
    return False


def _reachable(graph: GateGraph, step: Gate, qubit: Index) -> Iterator[tuple[int, Gate]]:
    """The earlier gates on a qubit, up to and including the first that `step` cannot pass."""
    axis = _axis(step, qubit)
    for node, earlier in islice(graph.backwards(qubit), LOOK_BACK):
        if isinstance(earlier, Call):
            return
        yield node, earlier
        if axis == "-" or _axis(earlier, qubit) != axis:
            return


def _axis(step: Gate, qubit: Index) -> str:
    return KINDS[step.name].axes[step.qubits.index(qubit)]


def _conjugate(graph: GateGraph, step: Gate) -> bool:
    """Turn h, rotation, h into one rotation."""
    if step.name != "h":
        return False
    match list(islice(graph.backwards(step.qubits[0]), 2)):
        case [(middle, Gate(name, _, float(angle)) as turn), (opening, Gate("h"))] if (
            name in _BETWEEN_HADAMARDS
        ):
            graph.remove(middle)
            graph.remove(opening)
            new_name, sign = _BETWEEN_HADAMARDS[name]
            _add(graph, Gate(new_name, step.qubits, sign * angle, pinned=turn.pinned))
            return True
    return False
