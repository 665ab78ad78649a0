"""Observables on a few qubits as matrices on the state, with no purification or work qubits."""

from dataclasses import dataclass

import numpy as np

from qasmshadow.ir.statevector import ComplexArray, can_afford, evolve
from qasmshadow.ir.walk import placed, support
from qasmshadow.spec.forms import Hermitian, MarkerCircuit, Overlap, vector_of
from qasmshadow.support.limits import MAX_MATRIX_QUBITS


@dataclass(frozen=True, eq=False)
class Element:
    qubits: tuple[int, ...]
    matrix: ComplexArray


def element_of(form: Hermitian | MarkerCircuit | Overlap, state_qubits: int) -> Element | None:
    """None if it is too large to write out."""
    if isinstance(form, Hermitian):
        return Element(form.qubits, form.matrix)
    if isinstance(form, Overlap):
        vector = vector_of(form.state) if len(form.qubits) <= MAX_MATRIX_QUBITS else None
        return None if vector is None else Element(form.qubits, np.outer(vector, vector.conj()))
    touched = sorted({form.flag, *support(form.gates)})
    own = tuple(qubit for qubit in touched if qubit < state_qubits)
    if len(own) > MAX_MATRIX_QUBITS or not can_afford(len(form.gates), len(touched) + len(own)):
        return None
    # Work qubits are the least significant, and start in |0⟩.
    starts = np.kron(np.eye(2 ** len(own)), np.eye(2 ** (len(touched) - len(own)), 1))
    ends = evolve(
        np.asarray(starts, complex), placed(form.gates, {qubit: n for n, qubit in enumerate(touched)})
    )
    marked = ends.reshape(2 ** touched.index(form.flag), 2, -1, 2 ** len(own))[:, 1].reshape(
        -1, 2 ** len(own)
    )
    return Element(own, marked.conj().T @ marked)
