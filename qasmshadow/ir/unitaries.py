"""Gates for a unitary matrix, by the quantum Shannon decomposition. Nothing is approximated."""

import cmath
import math
from collections.abc import Sequence

import numpy as np

from qasmshadow.ir.nodes import Circuit, Gate
from qasmshadow.ir.statevector import ComplexArray, unitary_of
from qasmshadow.ir.synthesis import ROUNDING_NOISE, multiplexed_rotation
from qasmshadow.ir.walk import placed

_EXACT = 1e-13


def synthesise(matrix: ComplexArray, qubits: Sequence[int]) -> Circuit:
    """The unitary up to a global phase. `qubits[0]` is the most significant bit."""
    if len(qubits) == 1:
        return _one_qubit(matrix, qubits[0])
    if np.abs(matrix - matrix[0, 0] * np.eye(len(matrix))).max() < _EXACT:
        return ()
    if len(qubits) == 2 and (shortest := _two_qubit(matrix)) is not None:
        return placed(shortest, qubits)
    circuit, last_blocks = synthesise_up_to_blocks(matrix, qubits)
    return circuit + _chosen_by_first_qubit(*last_blocks, qubits)


def synthesise_up_to_blocks(
    matrix: ComplexArray, qubits: Sequence[int]
) -> tuple[Circuit, tuple[ComplexArray, ComplexArray]]:
    """All but a last factor, which keeps the first qubit's value: its blocks for 0 and for 1."""
    from scipy.linalg import cossin

    half = len(matrix) // 2
    last, angles, (on_zero, on_one) = cossin(matrix, p=half, q=half, separate=True)
    middle = multiplexed_rotation("ry", list(2 * angles), qubits[1:], qubits[0])
    return _chosen_by_first_qubit(on_zero, on_one, qubits) + middle, last


def eigenphases(unitary: ComplexArray) -> tuple[list[float], ComplexArray]:
    """Phases in (−π, π], and eigenvectors that are orthonormal even where phases coincide."""
    from scipy.linalg import schur

    triangle, vectors = schur(unitary, output="complex")
    phases = map(cmath.phase, np.diag(triangle))
    return [phase + math.tau if phase < 1e-12 - math.pi else phase for phase in phases], vectors


def _chosen_by_first_qubit(on_zero: ComplexArray, on_one: ComplexArray, qubits: Sequence[int]) -> Circuit:
    if np.abs(on_zero - on_one).max() < _EXACT:
        return synthesise(on_zero, qubits[1:])
    phases, after = eigenphases(on_zero @ on_one.conj().T)
    before = np.exp(0.5j * np.array(phases))[:, None] * (after.conj().T @ on_one)
    middle = multiplexed_rotation("rz", [-phase for phase in phases], qubits[1:], qubits[0])
    return synthesise(before, qubits[1:]) + middle + synthesise(after, qubits[1:])


def _one_qubit(matrix: ComplexArray, qubit: int) -> Circuit:
    (a, b), (c, d) = matrix
    root = cmath.sqrt(a * d - b * c)
    half_sum, half_difference = cmath.phase(d / root), cmath.phase(c / root)
    tilt = 2 * math.atan2(abs(c), abs(d))
    turns = [("rz", half_sum - half_difference), ("ry", tilt), ("rz", half_sum + half_difference)]
    if tilt <= ROUNDING_NOISE:
        turns = [("rz", 2 * half_sum)]
    return tuple(Gate(name, (qubit,), angle) for name, angle in turns if abs(angle) > ROUNDING_NOISE)


def _two_qubit(matrix: ComplexArray) -> Circuit | None:
    """Qiskit's circuit of at most three cx, unless it moved the matrix to a nearby simpler one."""
    from qiskit.exceptions import QiskitError
    from qiskit.synthesis import two_qubit_cnot_decompose

    try:
        found = two_qubit_cnot_decompose(matrix, approximate=False)
    except QiskitError:
        return None
    circuit: list[Gate] = []
    for step in found.data:
        qubits = tuple(1 - found.find_bit(qubit).index for qubit in step.qubits)
        circuit += [Gate("cx", qubits)] if step.name == "cx" else _one_qubit(step.matrix, qubits[0])
    built = unitary_of(circuit, 2)
    error = np.abs(built * cmath.exp(1j * cmath.phase(np.vdot(built, matrix))) - matrix).max()
    return tuple(circuit) if error < 10 * _EXACT else None
