"""Markers for the observables that are not Paulis: circuits, overlaps and Hermitian matrices."""

import math
from dataclasses import dataclass

import numpy as np

from qasmshadow.ir.statevector import ComplexArray, can_afford, evolve
from qasmshadow.ir.steps import controlled_rotation
from qasmshadow.ir.synthesis import multiplexed_rotation
from qasmshadow.ir.unitaries import synthesise, synthesise_up_to_blocks
from qasmshadow.ir.walk import gate, inverse, light_cone, placed, support
from qasmshadow.problem.elements import Element
from qasmshadow.problem.preparation import preparation_of
from qasmshadow.problem.problem import Effect
from qasmshadow.problem.subspaces import Subspace
from qasmshadow.problem.work_qubits import WorkQubits
from qasmshadow.spec.arrays import NOISE
from qasmshadow.spec.forms import Hermitian, MarkerCircuit, Overlap, StateArray, vector_of


@dataclass(frozen=True, eq=False)
class Marked:
    """An observable whose value is `low` off its projector, and `high` on it. A constant has none."""

    low: float
    high: float
    projector: tuple[Effect, Subspace] | None = None


def marked(form: MarkerCircuit | Overlap | Hermitian, work: WorkQubits) -> Marked:
    if isinstance(form, MarkerCircuit):
        return Marked(0.0, 1.0, _circuit(form, work))
    if isinstance(form, Overlap):
        return Marked(0.0, 1.0, _overlap(form, work))
    return _matrix(form, work)


def _circuit(form: MarkerCircuit, work: WorkQubits) -> tuple[Effect, Subspace]:
    # Gates that cannot reach the flag would cancel against their undoing.
    gates = light_cone(form.gates, {form.flag})
    touched = sorted({form.flag, *support(gates)})
    places = {qubit: work.for_circuit(qubit) for qubit in touched}
    basis = None
    if can_afford(len(gates), 2 * len(touched)):
        ones = np.eye(2 ** len(touched), dtype=complex)
        ones = ones[:, np.arange(len(ones)) >> touched[::-1].index(form.flag) & 1 == 1]
        basis = evolve(ones, placed(inverse(gates), {qubit: n for n, qubit in enumerate(touched)}))
    return Effect(form.name, placed(gates, places), places[form.flag]), Subspace(
        tuple(places.values()), basis
    )


def _overlap(form: Overlap, work: WorkQubits) -> tuple[Effect, Subspace]:
    """Undo the state's preparation, and ask whether every qubit is 0."""
    qubits, flag = form.qubits, form.qubits[0]
    marker = placed(inverse(preparation_of(form.state)[0]), qubits) + tuple(gate("x", q) for q in qubits)
    if len(qubits) > 1:
        flag = work.for_projector()
        marker += tuple(controlled_rotation("ry", math.pi, qubits, flag))
    vector = vector_of(form.state)
    return Effect(form.name, marker, flag), Subspace(qubits, None if vector is None else vector[:, None])


def _matrix(form: Hermitian, work: WorkQubits) -> Marked:
    """Scale the spectrum onto [0, 1]. Where that leaves no projector, dilate (Naimark)."""
    qubits, size = form.qubits, len(form.matrix)
    # Without its first entry on the diagonal, a large multiple of the identity costs no digits.
    shift = float(form.matrix[0, 0].real)
    spectrum, vectors = _eigensystem(form.matrix - shift * np.eye(size))
    low, high = shift + float(spectrum.min()), shift + float(spectrum.max())
    if low == high:
        return Marked(low, high)
    chances = (spectrum - spectrum.min()) / np.ptp(spectrum)
    chances = np.where(np.abs(chances - chances.round()) < 10 * NOISE, chances.round(), chances)
    on, off = vectors[:, chances == 1], vectors[:, chances == 0]
    is_projector = on.shape[1] + off.shape[1] == size

    if is_projector and on.shape[1] == 1:
        return Marked(low, high, _overlap(Overlap(form.name, StateArray(on), qubits), work))
    if is_projector and on.shape[1] == size // 2:
        marker, _ = synthesise_up_to_blocks(np.hstack([off, on]).conj().T, qubits)
        return Marked(low, high, (Effect(form.name, marker, qubits[0]), Subspace(qubits, on)))

    if is_projector:
        flag, subspace = work.for_projector(), Subspace(qubits, on)
    else:
        flag = work.for_dilation(Element(qubits, vectors * chances @ vectors.conj().T))
        halves = [vectors * np.sqrt(chances), vectors * np.sqrt(1 - chances)]
        subspace = Subspace((flag, *qubits), np.vstack(halves))
    angles = [2 * math.asin(math.sqrt(chance)) for chance in chances]
    marker = synthesise(vectors.conj().T, qubits) + multiplexed_rotation("ry", angles, qubits, flag)
    return Marked(low, high, (Effect(form.name, marker, flag), subspace))


def _eigensystem(matrix: ComplexArray) -> tuple[np.ndarray, ComplexArray]:
    diagonal = np.diag(matrix)
    if np.count_nonzero(matrix) == np.count_nonzero(diagonal):
        # Sorting a diagonal would cost a permutation of the basis, and so gates.
        return diagonal.real, np.eye(len(matrix), dtype=complex)
    return np.linalg.eigh(matrix)
