"""Objects and printouts of libraries that the project does not need. The heavy ones may be absent."""

import math

import numpy as np
import pytest

from qasmshadow import InputError
from tests.helpers.values import distance_from, problem_of, values_of

# Qubit 1 is idle, and qubit 2 is used first.
STATE = {"qasm": "qubit[3] q; rx(0.4) q[2]; ry(1.1) q[0];"}
SUM = {"terms": {"X0 Y2": 0.5, "Z2": -0.25, "I": 1.5}}
VALUE = -0.5 * math.sin(1.1) * math.sin(0.4) - 0.25 * math.cos(0.4) + 1.5


def check(operator, *printouts, circuit=None):
    given = [operator, *({"terms": text} for text in printouts)]
    assert values_of(STATE, given) == pytest.approx([VALUE] * len(given))
    if circuit is not None:
        assert values_of(circuit, [SUM]) == pytest.approx([VALUE])


def test_pennylane():
    import pennylane as qml

    total = qml.Hamiltonian([0.5, -0.25, 1.5], [qml.X(0) @ qml.Y(2), qml.Z(2), qml.I(0)])
    tape = qml.tape.QuantumScript([qml.RX(0.4, 2), qml.RY(1.1, 0)], [qml.expval(qml.X(0) @ qml.Y(2))])
    check(total, str(total), repr(total), str(total.pauli_rep), str(total.terms()), circuit=tape)
    check(total.pauli_rep)
    matrix = qml.Hermitian(qml.matrix(total, wire_order=[2, 0]), wires=[2, 0])
    check(matrix)
    with pytest.raises(InputError, match="found the qubit 'a'"):
        values_of(STATE, [qml.X("a")])


def test_cirq():
    import cirq

    first, _, last = cirq.LineQubit.range(3)
    total = 0.5 * cirq.X(first) * cirq.Y(last) - 0.25 * cirq.Z(last) + 1.5
    circuit = cirq.Circuit(cirq.rx(0.4)(last), cirq.ry(1.1)(first), cirq.measure(last, invert_mask=(True,)))
    check(total, str(total), repr(total), cirq.to_json(total), circuit=circuit)
    products = [cirq.Z(last), cirq.DensePauliString("IIZ", coefficient=-2)]
    expected = [math.cos(0.4), -2 * math.cos(0.4)]
    assert values_of(STATE, [*products, *map(repr, products)]) == pytest.approx(expected * 2)


def test_openfermion():
    openfermion = pytest.importorskip("openfermion")
    total = openfermion.QubitOperator("0.5 [X0 Y2] - 0.25 [Z2] + 1.5 []")
    check(total, str(total), str(total.terms))
    check({"terms": total.terms})


def test_pytket():
    import pytket
    from pytket.pauli import Pauli, QubitPauliString
    from pytket.utils import QubitPauliOperator

    first, last = pytket.Qubit(0), pytket.Qubit(2)
    products = [{first: Pauli.X, last: Pauli.Y}, {last: Pauli.Z}, {}]
    total = QubitPauliOperator(dict(zip(map(QubitPauliString, products), [0.5, -0.25, 1.5], strict=True)))
    circuit = pytket.Circuit(3).Rx(0.4 / np.pi, 0).Ry(1.1 / np.pi, 2).SWAP(0, 2)
    circuit.replace_SWAPs()
    check(total, str(total), str(total.to_list()), circuit=circuit)


def test_pyquil():
    paulis = pytest.importorskip("pyquil.paulis")
    total = 0.5 * paulis.sX(0) * paulis.sY(2) - 0.25 * paulis.sZ(2) + 1.5
    check(total, str(total), total.compact_str())


@pytest.mark.filterwarnings("ignore::FutureWarning")
def test_cudaq():
    spin = pytest.importorskip("cudaq").spin
    total = 0.5 * spin.x(0) * spin.y(2) - 0.25 * spin.z(2) + 1.5
    check(total, str(total))


def test_stim():
    import stim

    assert values_of(STATE, [stim.PauliString("-X_Y")]) == pytest.approx([math.sin(1.1) * math.sin(0.4)])


def test_pandas():
    import pandas

    series = pandas.Series(SUM["terms"])
    table = series.rename_axis("label").reset_index(name="coeff")
    check({"terms": table}, str(table), table.to_csv(), table.to_json(), series.to_csv(), str(series))
    check({"terms": series}, table.to_json(orient="records"), table.to_json(orient="split"))


def test_objects_as_labels_keep_their_own_order():
    from qiskit.quantum_info import Pauli

    given = [
        {"terms": {Pauli("YIX"): 0.5, Pauli("-ZII"): 0.25, Pauli("III"): 1.5}},
        {Pauli("YIX"): 0.5, "IIZ": -0.25, "I": 1.5},
        {"terms": [(0.5, Pauli("YIX")), (Pauli("ZII"), -0.25), ("I", 1.5)]},
    ]
    assert values_of(STATE, given, first_qubit="left") == pytest.approx([VALUE] * 3)
    with pytest.raises(InputError, match="label for 2 qubit"):
        values_of(STATE, [{Pauli("IZ"): 1}])


def test_nested_observables_are_read_row_by_row():
    from qiskit.primitives import ObservablesArray
    from qiskit.quantum_info import SparsePauliOp

    labels = [["IIZ", "ZII"], ["IIX", "YII"]]
    expected = [math.cos(1.1), math.cos(0.4), math.sin(1.1), -math.sin(0.4)]
    for nested in ([list(map(SparsePauliOp, row)) for row in labels], ObservablesArray(labels), labels):
        assert values_of(STATE, nested, first_qubit="right") == pytest.approx(expected)
    with pytest.raises(InputError, match="cannot use a SparsePauliOp here"):
        values_of(STATE, [{"matrix": [SparsePauliOp("Z" * 50)]}])


def pennylane_values(gates, observables):
    import pennylane as qml

    tape = qml.tape.QuantumScript(gates, [qml.expval(observable) for observable in observables])
    return values_of(tape, observables), np.array(qml.execute([tape], qml.device("default.qubit"))[0])


def test_a_wide_pennylane_operator_is_read_term_by_term():
    import pennylane as qml

    gates = [qml.Rot(0.2, 0.4 + 0.3 * wire, 0.5, wire) for wire in range(9)]
    matrix = qml.Hermitian(np.kron([[1, 2j], [-2j, 0]], [[0.5, 1], [1, 3]]), wires=[8, 1])
    total = qml.sum(*(qml.Y(wire) for wire in range(9)), 0.3 * (matrix @ qml.Projector([1, 0], [5, 2])))
    bits = qml.Projector([0, 0, 0, 0, 1, 1, 0, 1, 1], range(9))
    found, expected = pennylane_values(gates, [total, bits])
    assert found == pytest.approx(expected)


def test_pennylanes_evolutions_are_exact():
    import pennylane as qml

    mixed = qml.Y(2) @ qml.X(0) - 0.7 * qml.Z(2) + 0.2 * qml.X(1) @ qml.Z(0)
    commuting = qml.sum(*(0.1 * wire * qml.X(wire) @ qml.X(wire + 1) for wire in range(8)))
    gates = [qml.RY(0.3, 0), qml.evolve(mixed, 0.9), qml.adjoint(qml.evolve(qml.X(1) + qml.Z(1), 0.3))]
    gates += [qml.ctrl(qml.evolve(qml.X(1) + qml.Y(1), 0.6), 2), qml.evolve(commuting, 1.3)]
    found, expected = pennylane_values(gates, [qml.Z(0), qml.Y(1), qml.X(0) @ qml.Y(2), qml.Z(7)])
    assert found == pytest.approx(expected, abs=1e-10)
    with pytest.raises(InputError, match="TrotterProduct"):
        values_of(qml.tape.QuantumScript([qml.evolve(commuting + qml.Z(1), 1)]), ["Z0"])


def test_pytkets_gates_beyond_qelib():
    from pytket import Circuit

    circuit = Circuit(3).TK1(0.1, 0.7, 0.3, 2).PhasedX(0.4, 0.9, 0).ZZMax(0, 2).TK2(0.3, -0.1, 0.7, 2, 1)
    circuit.ISWAP(0.3, 0, 1).FSim(0.2, 0.6, 1, 2).GPI2(0.3, 1).AAMS(0.2, 0.1, 0.4, 0, 2).ECR(1, 0)
    assert distance_from(circuit, circuit.get_statevector()) < 1e-9


def test_qubits_that_a_circuit_cannot_declare_are_in_zero():
    import cirq
    import pennylane as qml
    from braket.circuits import Circuit

    states = [
        cirq.Circuit(cirq.ry(1.1)(cirq.LineQubit(1))),
        qml.tape.QuantumScript([qml.RY(1.1, 1)]),
        Circuit().ry(1, 1.1),
    ]
    for state in states:
        given = [qml.X(1) @ qml.Z(4), "0.5 Z5 + X2"]
        assert values_of(state, given) == pytest.approx([math.sin(1.1), 0.5])
        assert "without gates are in |0⟩" in problem_of(state, given).notes[0]
