"""The qubits of a copy beyond the state and its purification. Each is added when first needed."""

import numpy as np

from qasmshadow.ir.statevector import ComplexArray
from qasmshadow.problem.elements import Element
from qasmshadow.problem.subspaces import widened

# Each spares copies where matrices commute, and makes every copy wider.
MAX_DILATION_QUBITS = 6
_MAX_COMPARED_QUBITS = 8


class WorkQubits:
    def __init__(self, state_qubits: int, prepared_qubits: int) -> None:
        self.width = prepared_qubits
        self._state_qubits = state_qubits
        self._named: dict[int | None, int] = {}
        # Each dilation qubit's latest user, the most recently used last.
        self._dilations: dict[int, Element] = {}

    def for_circuit(self, qubit: int) -> int:
        """Where a marker circuit's qubit lives. Circuits share their work qubits by number."""
        return qubit if qubit < self._state_qubits else self._shared(qubit)

    def for_projector(self) -> int:
        """A qubit that markers only flip. Their projectors commute with its Z, so it stays in |0⟩."""
        return self._shared(None)

    def for_dilation(self, element: Element) -> int:
        """Sharing would keep the dilations of commuting matrices from commuting, so they avoid it."""
        users = self._dilations
        qubit = next((qubit for qubit, user in users.items() if not _commute(user, element)), None)
        if qubit is None:
            qubit = self._new() if len(users) < MAX_DILATION_QUBITS else next(iter(users))
        users.pop(qubit, None)
        users[qubit] = element
        return qubit

    def _shared(self, name: int | None) -> int:
        if name not in self._named:
            self._named[name] = self._new()
        return self._named[name]

    def _new(self) -> int:
        self.width += 1
        return self.width - 1


def _commute(first: Element, second: Element) -> bool:
    qubits = sorted({*first.qubits, *second.qubits})
    if len(qubits) == len(first.qubits) + len(second.qubits):
        return True
    if len(qubits) > _MAX_COMPARED_QUBITS:
        return False
    one, other = _on(qubits, first), _on(qubits, second)
    return bool(np.abs(one @ other - other @ one).max() <= 1e-12 * np.abs(one).max() * np.abs(other).max())


def _on(qubits: list[int], element: Element) -> ComplexArray:
    # Widening puts only the rows in order. The widened identity does the same for the columns.
    wide, order = widened(np.array([element.matrix, np.eye(len(element.matrix))]), element.qubits, qubits)
    return np.asarray(wide @ order.T)
