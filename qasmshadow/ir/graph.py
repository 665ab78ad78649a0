"""The gate graph of a block: its operations, joined by the qubits that they share."""

from collections import defaultdict
from collections.abc import Iterator

from qasmshadow.ir.index import Index
from qasmshadow.ir.nodes import Call, Gate


class GateGraph:
    """Grows at its end. A node is known by the number that `append` gave it."""

    def __init__(self) -> None:
        self._nodes: dict[int, Gate | Call] = {}
        # For each qubit, its nodes in order: a dict, because it also forgets quickly.
        self._wires: defaultdict[Index, dict[int, None]] = defaultdict(dict)
        self._appended = 0

    def append(self, operation: Gate | Call) -> None:
        self._nodes[self._appended] = operation
        for qubit in operation.qubits:
            self._wires[qubit][self._appended] = None
        self._appended += 1

    def remove(self, node: int) -> None:
        for qubit in self._nodes.pop(node).qubits:
            del self._wires[qubit][node]

    def replace(self, node: int, operation: Gate) -> None:
        """Put another gate on the same qubits in a node's place."""
        self._nodes[node] = operation

    def backwards(self, qubit: Index) -> Iterator[tuple[int, Gate | Call]]:
        """The operations on a qubit, latest first."""
        return ((node, self._nodes[node]) for node in reversed(self._wires[qubit]))

    def operations(self) -> tuple[Gate | Call, ...]:
        return tuple(self._nodes.values())
