"""What gates do to state vectors. Qubit 0 is the most significant bit of a basis state's number."""

import cmath
import math
from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from qasmshadow.ir.index import offset_of
from qasmshadow.ir.nodes import Gate

ComplexArray = NDArray[np.complex128]

_FIXED: dict[str, ComplexArray] = {
    "h": np.array([[1, 1], [1, -1]], complex) / math.sqrt(2),
    "x": np.array([[0, 1], [1, 0]], complex),
    "y": np.array([[0, -1j], [1j, 0]]),
    "z": np.diag([1, -1 + 0j]),
    "s": np.diag([1, 1j]),
    "sdg": np.diag([1, -1j]),
    "t": np.diag([1, cmath.exp(0.25j * math.pi)]),
    "tdg": np.diag([1, cmath.exp(-0.25j * math.pi)]),
    "sx": np.array([[1 + 1j, 1 - 1j], [1 - 1j, 1 + 1j]]) / 2,
    "ecr": np.array([[0, 0, 1, 1j], [0, 0, 1j, 1], [1, -1j, 0, 0], [-1j, 1, 0, 0]]) / math.sqrt(2),
    "cx": np.eye(4, dtype=complex)[[0, 1, 3, 2]],
    "ccx": np.eye(8, dtype=complex)[[0, 1, 2, 3, 4, 5, 7, 6]],
    "cz": np.diag([1, 1, 1, -1 + 0j]),
}
# The phase of each basis state, in units of the angle.
_PHASES = {"rz": [-0.5, 0.5], "cp": [0, 0, 0, 1], "crz": [0, 0, -0.5, 0.5], "rzz": [-0.5, 0.5, 0.5, -0.5]}


def can_afford(gates: int, qubits: int) -> bool:
    """Whether simulating this many gates on 2^qubits amplitudes takes under a second or so."""
    return (gates + 64) << qubits <= 2**26


def matrix_of(gate: Gate) -> ComplexArray:
    if gate.phases:
        return _phased(gate)
    if gate.angle is None:
        return _FIXED[gate.name]
    if gate.name in _PHASES:
        return np.diag(np.exp(1j * gate.angle * np.array(_PHASES[gate.name])))
    half = gate.angle / 2
    axis = np.eye(4, dtype=complex)[::-1] if gate.name == "rxx" else _FIXED[gate.name[1]]
    return math.cos(half) * np.eye(len(axis), dtype=complex) - 1j * math.sin(half) * axis


def _phased(gate: Gate) -> ComplexArray:
    """A turn about X or Y, between two turns about Z."""
    after, before = gate.phases if gate.name == "u3" else (gate.phases[0], -gate.phases[0])
    angle = {"gpi": math.pi, "gpi2": math.pi / 2}.get(gate.name, gate.angle)
    turns = [("rz", after), ("ry" if gate.name == "u3" else "rx", angle), ("rz", before)]
    last, middle, first = (matrix_of(Gate(name, gate.qubits, by)) for name, by in turns)
    return last @ middle @ first


def evolve(vectors: ComplexArray, circuit: Iterable[Gate]) -> ComplexArray:
    """Apply a circuit to a vector of 2^w amplitudes, or to each column of a matrix of such vectors."""
    qubits = len(vectors).bit_length() - 1
    tensor = vectors.reshape((2,) * qubits + (-1,))
    for gate in circuit:
        axes = [offset_of(qubit) for qubit in gate.qubits]
        front = range(len(axes))
        moved = np.moveaxis(tensor, axes, front)
        product = matrix_of(gate) @ moved.reshape(2 ** len(axes), -1)
        tensor = np.moveaxis(product.reshape(moved.shape), front, axes)
    return tensor.reshape(vectors.shape)


def state_of(circuit: Iterable[Gate], qubits: int) -> ComplexArray:
    """The state that a circuit makes from |0…0⟩."""
    zero = np.zeros(2**qubits, complex)
    zero[0] = 1
    return evolve(zero, circuit)


def unitary_of(circuit: Iterable[Gate], qubits: int) -> ComplexArray:
    return evolve(np.eye(2**qubits, dtype=complex), circuit)
