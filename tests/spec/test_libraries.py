"""Objects and printouts of libraries that the project does not need. Each test runs where its library is."""

import math

import numpy as np
import pytest

from qasmshadow import InputError
from tests.helpers.values import values_of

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
    qml = pytest.importorskip("pennylane")
    total = qml.Hamiltonian([0.5, -0.25, 1.5], [qml.X(0) @ qml.Y(2), qml.Z(2), qml.I(0)])
    tape = qml.tape.QuantumScript([qml.RX(0.4, 2), qml.RY(1.1, 0)], [qml.expval(qml.X(0) @ qml.Y(2))])
    check(total, str(total), repr(total), str(total.pauli_rep), str(total.terms()), circuit=tape)
    check(total.pauli_rep)
    matrix = qml.Hermitian(qml.matrix(total, wire_order=[2, 0]), wires=[2, 0])
    check(matrix)
    with pytest.raises(InputError, match="found the qubit 'a'"):
        values_of(STATE, [qml.X("a")])


def test_cirq():
    cirq = pytest.importorskip("cirq")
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
    with pytest.raises(InputError, match="jordan_wigner"):
        values_of(STATE, [openfermion.FermionOperator("0^ 0")])


def test_pytket():
    pytket = pytest.importorskip("pytket")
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
    stim = pytest.importorskip("stim")
    assert values_of(STATE, [stim.PauliString("-X_Y")]) == pytest.approx([math.sin(1.1) * math.sin(0.4)])


def test_pandas():
    pandas = pytest.importorskip("pandas")
    series = pandas.Series(SUM["terms"])
    table = series.rename_axis("label").reset_index(name="coeff")
    check({"terms": table}, str(table), table.to_csv(), table.to_json(), series.to_csv(), str(series))
    check({"terms": series}, table.to_json(orient="records"), table.to_json(orient="split"))
