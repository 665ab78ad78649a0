"""Qubit order is taken from the spec or from the library, and never guessed."""

import numpy as np
import pytest
from braket.circuits import Circuit, observables
from qiskit import QuantumCircuit, QuantumRegister
from qiskit.circuit import Parameter, Qubit
from qiskit.circuit.random import random_circuit
from qiskit.quantum_info import (
    Operator,
    Pauli,
    PauliList,
    SparsePauliOp,
    Statevector,
    random_density_matrix,
    random_hermitian,
    random_statevector,
    random_unitary,
)

from qasmshadow import InputError
from tests.helpers.values import values_of

FIRST_SET = {"qasm": "qubit[2] q; x q[0];"}
OPERATOR = SparsePauliOp(["XYZ", "ZII", "III", "IXX"], [0.3, -1.1, 0.5, 0.7])


@pytest.mark.parametrize(
    ("state", "observable", "left", "right"),
    [
        (FIRST_SET, "ZI", -1, 1),
        (FIRST_SET, {"terms": {"ZI": 2}}, -2, 2),
        (FIRST_SET, {"matrix": np.diag([0, 1, 2, 3])}, 2, 1),
        (FIRST_SET, {"overlap": {"amplitudes": [0, 0, 1, 0]}}, 1, 0),
        ({"amplitudes": [0, 0, 1, 0]}, "Z0", -1, 1),
        ({"density_matrix": np.diag([0.25, 0, 0.75, 0])}, "Z0", -0.5, 1),
    ],
)
def test_the_side_is_required_where_it_matters(state, observable, left, right):
    assert values_of(state, [observable], first_qubit="left") == pytest.approx([left])
    assert values_of(state, [observable], first_qubit="right") == pytest.approx([right])
    with pytest.raises(InputError, match="depends on which end is qubit 0"):
        values_of(state, [observable])


def test_the_side_is_not_required_where_it_changes_nothing():
    ghz = {"qasm": "qubit[4] q; h q[0]; cx q[0], q[1:3];"}
    assert values_of(ghz, ["XXXX", "IZIZ", "ZIZI"]) == pytest.approx([1, 1, 1])
    assert values_of({"amplitudes": [0, 0, 1, 0]}, ["ZI"]) == pytest.approx([-1])


def test_idle_qubits_and_identities_keep_their_places():
    bell = {"qasm": "qubit[3] q; h q[0]; cx q[0], q[2];"}
    assert values_of(bell, ["Z1 I0", "I0 Z1", "X2 X0", "Z0"]) == pytest.approx([1, 1, 1, 0])


@pytest.mark.parametrize(
    "state",
    [random_circuit(3, 5, seed=1), random_statevector(8, seed=2), random_density_matrix(8, seed=3)],
    ids=type,
)
def test_qiskit_objects(state):
    asked = [OPERATOR, Pauli("-XZI"), random_hermitian(8, seed=4)]
    reference = Statevector(state) if isinstance(state, QuantumCircuit) else state
    target = random_statevector(8, seed=5)
    expected = [
        reference.expectation_value(Operator(o)).real for o in [*asked, target.to_operator(), OPERATOR]
    ]
    given = [*asked, {"overlap": target}, {"name": "H", "terms": OPERATOR}]
    # The spec's own side must not reach into the objects.
    assert values_of(state, given, first_qubit="left") == pytest.approx(expected, abs=1e-9)


def test_an_operator_is_one_sum_and_a_pauli_list_is_a_value_each():
    assert values_of(FIRST_SET, SparsePauliOp(["IZ", "ZI"], [2, 1])) == pytest.approx([-1])
    assert values_of(FIRST_SET, PauliList(["IZ", "ZI"])) == pytest.approx([-1, 1])


def test_qiskit_circuits_with_loose_qubits_and_composite_instructions():
    circuit = QuantumCircuit(QuantumRegister(2, "a"), [Qubit()])
    circuit.initialize(random_statevector(4, seed=1), [2, 0])
    circuit.unitary(random_unitary(8, seed=2), [1, 2, 0])
    circuit.ry(np.pi / 2 + 1e-10, 1)
    expected = Statevector(circuit).expectation_value(OPERATOR).real
    assert values_of(circuit, [OPERATOR]) == pytest.approx([expected], abs=1e-9)
    circuit.rx(Parameter("theta"), 0)
    with pytest.raises(InputError, match="theta has no value"):
        values_of(circuit, [OPERATOR])
    bound = values_of({"qasm": circuit, "inputs": {"theta": 0}}, [OPERATOR])
    assert bound == pytest.approx([expected], abs=1e-9)


def test_braket_objects():
    circuit = Circuit().ry(2, 0.4).rx(0, 1.1).cnot(0, 2)
    vector = Circuit().add(circuit).i(1).to_unitary()[:, 0]
    x, y, z, h = observables.X, observables.Y, observables.Z, observables.H
    matrix = random_hermitian(2, seed=1).data
    pairs = [
        (z(2), observables.I() @ observables.I() @ z()),
        (2 * x(2) @ y(0), 2 * y() @ observables.I() @ x()),
        (y() @ z() @ x(), y() @ z() @ x()),
        (
            3 * observables.Hermitian(matrix, targets=[2]) @ h(0),
            3 * h() @ observables.I() @ observables.Hermitian(matrix),
        ),
    ]
    expected = [np.vdot(vector, dense.to_matrix() @ vector).real for _, dense in pairs]
    given = [*(observable for observable, _ in pairs), 0.5 * z(2) - 2 * x(2) @ y(0)]
    values = values_of(circuit, given, first_qubit="right")
    assert values == pytest.approx([*expected, expected[0] / 2 - expected[1]])


def test_numpy_arrays_follow_the_spec():
    vector, matrix = random_statevector(4, seed=1), random_hermitian(4, seed=2)
    values = values_of(vector.data, [matrix.data, "Z0"], first_qubit="right", epsilon=np.float32(0.5))
    assert values == pytest.approx([vector.expectation_value(o).real for o in (matrix, Pauli("IZ"))])


@pytest.mark.parametrize(
    ("state", "observable", "reason"),
    [
        (OPERATOR, "Z0", "SparsePauliOp is not a state"),
        (FIRST_SET, QuantumCircuit(2), "QuantumCircuit is not an observable"),
        (FIRST_SET, SparsePauliOp("ZZ", 1j), "not Hermitian"),
        (FIRST_SET, {"terms": SparsePauliOp("ZI", 2), "first_qubit": "left"}, 'sets "first_qubit"'),
        (FIRST_SET, {1, 2}, "cannot use a set"),
        (np.array([1, np.nan]), "Z0", "not a finite number"),
    ],
)
def test_unsuitable_objects_are_refused(state, observable, reason):
    with pytest.raises(InputError, match=reason):
        values_of(state, [observable])
