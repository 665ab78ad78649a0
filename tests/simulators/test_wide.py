"""States too wide for a state vector."""

import numpy as np
import pytest
from qiskit import QuantumCircuit
from qiskit.quantum_info import Pauli, Statevector
from qiskit_aer import AerSimulator

import qasmshadow


def brickwork(sites, offset=0):
    """Sites `offset` and on of one endless chain."""
    circuit = QuantumCircuit(sites)
    for layer in range(2):
        for site in range(sites):
            circuit.ry(0.5 + 0.4 * np.sin(site + offset + layer), site)
        for site in range(sites - 1):
            if (site + offset + layer) % 2 == 0:
                circuit.cx(site, site + 1)
    return circuit


def spec_of(state, observables):
    return {"state": state, "observables": observables, "algorithm": "groups", "epsilon": 0.1}


def test_a_shallow_chain_of_100_sites_runs_as_a_matrix_product_state():
    observables = [f"Z{site}" for site in range(100)] + [f"Z{site} Z{site + 1}" for site in range(99)]
    result = qasmshadow.run(spec_of(brickwork(100), observables), seed=1)
    assert result.backend == "aer" and any("matrix_product_state" in note for note in result.notes)
    assert all(
        each.low <= true <= each.high for each, true in zip(result.estimates, result.exact, strict=True)
    )
    # Sites 46 to 55 hold the light cone of sites 50 and 51.
    window = Statevector(brickwork(10, offset=46))
    assert result.exact[50] == pytest.approx(window.expectation_value(Pauli("Z"), [4]).real)
    assert result.exact[150] == pytest.approx(window.expectation_value(Pauli("ZZ"), [4, 5]).real)


def scrambler(qubits):
    circuit, rng = QuantumCircuit(qubits), np.random.default_rng(1)
    for _ in range(3 * qubits):
        control, target = rng.choice(qubits, 2, replace=False).tolist()
        circuit.rx(np.pi / 2, control)
        circuit.cx(control, target)
    return circuit


def test_an_entangled_clifford_circuit_runs_as_a_stabiliser_state():
    circuit = scrambler(40)
    stabiliser = Pauli("I" * 39 + "Z").evolve(circuit, frame="s")
    result = qasmshadow.run(spec_of(circuit, [stabiliser, "X3"]), shots=200, seed=1)
    assert any("stabilizer" in note for note in result.notes)
    assert result.exact == pytest.approx([1, 0]) and result[0].value == 1


def test_true_values_follow_the_order_of_qubits_and_cover_other_effects():
    circuit = QuantumCircuit(30)
    circuit.rx(0.7, 0)
    circuit.ry(0.3, range(1, 30))
    overlap = {"overlap": {"qasm": "qubit q; h q;"}, "qubits": [5]}
    result = qasmshadow.run(spec_of(circuit, ["Y0 Z1", overlap]), seed=1)
    assert result.exact == pytest.approx([-np.sin(0.7) * np.cos(0.3), (1 + np.sin(0.3)) / 2])
    assert [each.value for each in result.estimates] == pytest.approx(result.exact, abs=0.1)


def test_a_state_that_would_have_to_be_truncated_is_refused():
    circuit = scrambler(40)
    circuit.t(0)
    circuit.h(0)
    with pytest.raises(qasmshadow.InputError, match=r"40 qubits.*Clifford circuits, and shallow ones"):
        qasmshadow.run(spec_of(circuit, ["Z0"]))


def test_a_backend_object_keeps_its_own_method_and_warns_if_that_truncates():
    spec = spec_of(brickwork(70), ["Z50"])
    backend = AerSimulator(method="matrix_product_state", matrix_product_state_max_bond_dimension=4)
    result = qasmshadow.run(spec, backend=backend, seed=1)
    assert result[0].low <= result.exact[0] <= result[0].high
    assert any("may truncate" in note for note in result.notes)
    with pytest.raises(qasmshadow.InputError, match='Use method="matrix_product_state"'):
        qasmshadow.run(spec, backend=AerSimulator())
