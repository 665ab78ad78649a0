"""States for the tests of shadows, with their true values from Qiskit."""

import numpy as np
from qiskit import QuantumCircuit, qasm2
from qiskit.quantum_info import SparsePauliOp, Statevector, partial_trace

from qasmshadow.data.dataset import Dataset
from qasmshadow.simulators.model import sample_model


def tangled(qubits, seed=0, on=None):
    """An entangled circuit with complex amplitudes and no symmetry, on all its qubits or on some."""
    rng, circuit, on = np.random.default_rng(seed), QuantumCircuit(qubits), on or range(qubits)
    for layer in range(2):
        for qubit in on:
            circuit.ry(rng.uniform(0.3, 1.3), qubit)
            circuit.rz(rng.uniform(0, 3), qubit)
        for control, target in zip(on[layer::2], on[layer + 1 :: 2], strict=False):
            circuit.cx(control, target)
    return circuit


def spec_of(circuit, observables, **keys):
    state = {"qasm": qasm2.dumps(circuit)}
    return {"state": state, "observables": observables, "algorithm": "shadows", **keys}


def pauli_value(circuit, label):
    words = label.split()
    term = "".join(word[0] for word in words), [int(word[1:]) for word in words], 1
    return (
        Statevector(circuit)
        .expectation_value(SparsePauliOp.from_sparse_list([term], circuit.num_qubits))
        .real
    )


def reduced(circuit, qubits):
    """With the lowest qubit as the least significant bit."""
    others = [qubit for qubit in range(circuit.num_qubits) if qubit not in qubits]
    return partial_trace(Statevector(circuit), others)


def sampled(design, seed):
    rng, runs = np.random.default_rng(seed), zip(design.settings, design.allocation, strict=True)
    flips = design.problem.flips
    return Dataset(
        design, tuple(sample_model(setting.measurement, shots, flips, rng) for setting, shots in runs)
    )


def values(result):
    return np.array([estimate.value for estimate in result.estimates])


def assert_covered(result, truths, deviations=4.5):
    for estimate, truth in zip(result.estimates, truths, strict=True):
        assert estimate.low - 1e-9 <= truth <= estimate.high + 1e-9, (estimate, truth)
        assert abs(estimate.value - truth) <= deviations * estimate.standard_error + 1e-3, (estimate, truth)
