"""Every form of observable becomes the right projector, with a true bound on its commutators."""

import numpy as np
import pytest
from qiskit import QuantumCircuit
from qiskit.circuit.random import random_circuit
from qiskit.quantum_info import (
    DensityMatrix,
    Operator,
    Statevector,
    random_density_matrix,
    random_hermitian,
    random_statevector,
    random_unitary,
)

from qasmshadow.problem import commutator_norms
from qasmshadow.problem.one_copy import project
from tests.helpers.values import problem_of, values_of


def with_spectrum(spectrum, seed=1):
    unitary = random_unitary(len(spectrum), seed=seed).data
    return Operator(unitary * spectrum @ unitary.conj().T)


MATRICES = {
    "one qubit": (random_hermitian(2, seed=1), [1]),
    "full": (random_hermitian(8, seed=2), [2, 0, 1]),
    "povm": (with_spectrum([0.1, 0.4, 0.45, 0.9]), [2, 0]),
    "rank one": (with_spectrum([0, 0, 0, 1]), [0, 1]),
    "half rank": (with_spectrum([-2, -2, -2, -2, 3, 3, 3, 3]), [1, 2, 0]),
    "other rank": (with_spectrum([0, 1, 1, 1]), [1, 2]),
    "diagonal": (Operator(np.diag([0.3, 0.1, 0.9, 0.3])), [2, 1]),
    "diagonal projector": (Operator(np.diag([1, 0, 0, 1])), [0, 2]),
    "far from zero": (Operator(1e6 * np.eye(2) + [[0, 1], [1, 0]]), [0]),
    "tiny": (1e-12 * random_hermitian(4, seed=3), [0, 1]),
}


def mixture_of_forms():
    return [
        "X0 Z1",
        *({"matrix": matrix, "qubits": qubits} for matrix, qubits in MATRICES.values()),
        {"overlap": random_statevector(8, seed=1)},
        {"overlap": random_circuit(2, 3, seed=1), "qubits": [2, 0]},
        {"circuit": random_circuit(4, 3, seed=2), "qubit": 3},
        {"circuit": random_circuit(2, 3, seed=3), "qubit": 0},
        "Y2",
    ]


@pytest.mark.parametrize("rank", [1, 3, 8])
@pytest.mark.parametrize("name", MATRICES)
def test_matrices_on_mixed_states(name, rank):
    matrix, qubits = MATRICES[name]
    state = random_density_matrix(8, rank, seed=rank)
    expected = state.expectation_value(matrix, qubits).real
    spread = np.ptp(np.linalg.eigvalsh(matrix.data))
    assert values_of(state, [{"matrix": matrix, "qubits": qubits}]) == pytest.approx(
        [expected], abs=1e-9 * spread
    )


@pytest.mark.parametrize("qubits", [[1], [2, 0], [1, 2, 0]])
def test_overlaps(qubits):
    state, circuit = random_density_matrix(8, 2, seed=1), random_circuit(len(qubits), 4, seed=1)
    expected = state.expectation_value(Statevector(circuit).to_operator(), qubits).real
    given = [{"overlap": target, "qubits": qubits} for target in (circuit, Statevector(circuit))]
    assert values_of(state, given) == pytest.approx([expected] * 2)


@pytest.mark.parametrize("flag", range(4))
def test_work_qubits_of_a_marker_are_not_the_purification(flag):
    state, marker = random_density_matrix(4, seed=1), random_circuit(4, 5, seed=2)
    expected = state.expand(DensityMatrix.from_label("00")).evolve(marker).probabilities([flag])[1]
    assert values_of(state, [{"circuit": marker, "qubit": flag}]) == pytest.approx([expected])


def test_a_multiple_of_the_identity_needs_no_effect():
    problem = problem_of(QuantumCircuit(1), [{"matrix": [[2, 0], [0, 2]]}, {"terms": {"I": 3}}, "Z0"])
    assert len(problem.effects) == 1
    assert [(o.low, o.high) for o in problem.observables] == [(2, 2), (3, 3), (-1, 1)]


def true_commutators(problem):
    projectors = [project(effect, np.eye(2**problem.qubits, dtype=complex)) for effect in problem.effects]
    return np.array(
        [[np.abs(np.linalg.eigvalsh(1j * (a @ b - b @ a))).max() for a in projectors] for b in projectors]
    )


def test_commutator_bounds_are_those_of_the_markers(monkeypatch):
    problem = problem_of(QuantumCircuit(3), mixture_of_forms())
    excess = problem.commutators.table - true_commutators(problem)
    assert excess.min() > -1e-12 and excess.max() <= 1e-4

    monkeypatch.setattr(commutator_norms, "_BUDGET", 0)
    unknown = problem_of(QuantumCircuit(3), mixture_of_forms()).commutators.table
    assert set(unknown.ravel()) == {0, 0.5} and (unknown >= problem.commutators.table).all()


def test_paulis_have_the_commutators_of_their_markers():
    labels = ["X0", "Y0 Z2", "Z0 Z1", "X0 X1 X2", "Y1", "Y0 Y1", "Z2", "X1 Y2", "Z0 X1 Z2"]
    problem = problem_of(QuantumCircuit(3), labels)
    bounds, true = problem.commutators, true_commutators(problem)
    assert np.allclose([bounds[row] for row in range(len(labels))], true)
    assert np.allclose(bounds.among([5, 0, 4]).table, true[np.ix_([5, 0, 4], [5, 0, 4])])
    assert bounds.among(range(len(labels))).clashes == bounds.clashes and bounds.worst_pair() == (0, 1)


def test_commuting_effects_of_any_form_have_no_drift():
    bell = QuantumCircuit(2)
    bell.h(0)
    bell.cx(0, 1)
    basis = Operator(bell).data
    spectra = [[0.1, 0.4, 0.45, 0.9], [3, 1, 0, 2], [0.5, 0.2, 0.7, 0.1]]
    matrices = [Operator(basis * spectrum @ basis.T) for spectrum in spectra]
    assert not problem_of(
        QuantumCircuit(2), [*matrices, {"overlap": bell}, "X0 X1", "Z0 Z1"]
    ).commutators.table.any()


def test_matrices_that_do_not_commute_share_one_work_qubit():
    assert problem_of(QuantumCircuit(2), [random_hermitian(4, seed=seed) for seed in range(9)]).qubits == 3
