"""Qubits and parameters that a tool has moved or renamed, qubits that are idle, and ordinary objects."""

import math
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from braket.circuits import observables
from qiskit import QuantumCircuit, qasm2, qasm3, transpile
from qiskit.circuit import Parameter, ParameterVector
from qiskit.circuit.library import PauliEvolutionGate
from qiskit.quantum_info import SparsePauliOp, Statevector, random_hermitian
from qiskit.transpiler import CouplingMap
from scipy.sparse import csr_array

from qasmshadow import InputError
from tests.helpers.values import problem_of, values_of

STATE = {"qasm": "qubit[2] q; ry(0.4) q[0]; ry(1.3) q[1];"}


def notes_of(state, observables=("Z0",)):
    return " ".join(problem_of(state, observables).notes)


@pytest.mark.parametrize("export", [lambda circuit: circuit, qasm2.dumps, qasm3.dumps])
def test_a_transpiled_circuit_costs_only_the_qubits_that_it_uses(export):
    circuit = QuantumCircuit(3)
    circuit.ry(0.7, 0)
    circuit.cx(0, 2)
    circuit.rx(0.3, 1)
    operator = SparsePauliOp(["XIX", "IYZ"], [0.5, -1])
    line = {"coupling_map": CouplingMap.from_line(60), "basis_gates": ["rz", "sx", "cz"]}
    placed = transpile(circuit, initial_layout=[40, 41, 42], seed_transpiler=1, **line)
    state, moved = {"qasm": export(placed)}, [operator.apply_layout(placed.layout)]
    assert values_of(state, moved) == pytest.approx([Statevector(circuit).expectation_value(operator).real])
    assert problem_of(state, moved).qubits == 3
    assert "apply_layout" in notes_of(state, moved)


def test_every_form_of_observable_follows_the_qubits_that_are_kept():
    def spec_on(width, a, b, c):
        circuit = f"qubit[{width}] q; ry(0.4) q[{a}]; rx(1.3) q[{b}]; cx q[{a}], q[{b}];"
        marker = f"qubit[{width + 1}] q; cx q[{b}], q[{width}]; cry(1.0) q[{a}], q[{width}];"
        return {"qasm": circuit}, [
            f"Y{b} Z{c}",
            {"matrix": random_hermitian(4, seed=1).data, "qubits": [b, a], "first_qubit": "left"},
            {"circuit": {"qasm": marker}, "qubit": width},
            {"overlap": {"qasm": f"qubit[{width}] q; h q[{a}]; ry(0.3) q[{c}];"}},
            {"overlap": {"qasm": "qubit[3] q; h q[2];"}, "qubits": [c, a, b]},
        ]

    wide, narrow = spec_on(50, 7, 31, 20), spec_on(3, 0, 2, 1)
    assert values_of(*wide) == pytest.approx(values_of(*narrow))
    assert problem_of(*wide).qubits == problem_of(*narrow).qubits
    assert problem_of(*wide).observables[0].name == "Y31 Z20"
    assert "47 of the state's 50 qubits" in notes_of(*wide)


def test_a_label_may_pass_the_physical_qubits_only_with_identities():
    state = {"qasm": "x $1;"}
    assert values_of(state, ["IIZI"], first_qubit="right") == pytest.approx([-1])
    with pytest.raises(InputError, match="label for 4 qubit"):
        values_of(state, ["ZIZI"], first_qubit="right")
    with pytest.raises(InputError, match="first_qubit"):
        values_of(state, ["IIZI"])


def test_hints_come_only_where_something_may_have_moved():
    cirq = "// Qubits: [{}]\nqubit[2] q; h q;"
    assert not notes_of({"qasm": cirq.format("q(0), q(1)")})
    assert "Cirq has renumbered" in notes_of({"qasm": cirq.format("q(0, 0), q(0, 1)")})
    with pytest.raises(InputError, match=r"needs 4 qubits.*Cirq has renumbered"):
        problem_of({"qasm": cirq.format("q(1), q(3)")}, ["Z3"])
    measured = "qubit[2] q; bit[2] c; h q; "
    assert "order" not in notes_of({"qasm": measured + "c = measure q;"})
    assert "qubit 1 to c[0]" in notes_of({"qasm": measured + "c = measure q[{1, 0}];"})


def test_parameters_bind_by_their_own_names():
    circuit, vector, named_like_a_gate = QuantumCircuit(3), ParameterVector("θ", 2), Parameter("t")
    for qubit, parameter in enumerate([named_like_a_gate, *vector]):
        circuit.ry(parameter, qubit)
    labels, expected = ["X0", "X1", "X2"], pytest.approx(np.sin([0.1, 0.2, 0.3]))
    for inputs in (
        {"t": 0.1, "θ[0]": 0.2, "θ[1]": 0.3},
        {"t_0": 0.1, "_θ_0_": 0.2, "_θ_1_": 0.3},
        {named_like_a_gate: 0.1, vector: np.array([0.2, 0.3])},
        np.array([0.1, 0.2, 0.3]),
    ):
        assert values_of({"qasm": circuit, "inputs": inputs}, labels) == expected
    assert (
        values_of({"qasm": qasm3.dumps(circuit), "inputs": {"t_0": 0.1, "θ": [0.2, 0.3]}}, labels) == expected
    )
    with pytest.raises(InputError, match=r"θ\[1\] has no value"):
        values_of({"qasm": circuit, "inputs": {"t": 0.1, "θ[0]": 0.2}}, labels)


@pytest.mark.parametrize("name", ["x", "u", "measure", "qft"])
def test_a_subcircuit_is_not_taken_for_the_gate_of_its_name(name):
    part, circuit = QuantumCircuit(1, name=name), QuantumCircuit(2)
    part.ry(0.9, 0)
    circuit.append(part, [0])
    circuit.append(part.to_gate().control(1, annotated=True), [0, 1])
    expected = [math.cos(0.9), 1 - math.sin(0.45) ** 2 * (1 - math.cos(0.9))]
    assert values_of(circuit, ["Z0", "Z1"]) == pytest.approx(expected)


def test_an_evolution_is_named_where_it_is_split():
    def evolved(*labels):
        inner, circuit = QuantumCircuit(2), QuantumCircuit(2)
        inner.append(PauliEvolutionGate(SparsePauliOp(labels), 0.7), [0, 1])
        circuit.append(inner.to_gate(), [0, 1])
        return circuit

    assert "Trotter" in notes_of(evolved("XX", "ZI"))
    assert "Trotter" not in notes_of(evolved("XX", "ZZ"))
    for export in (qasm2.dumps, qasm3.dumps):
        assert "Trotter" in notes_of({"qasm": export(evolved("XX", "ZI"))})


def test_a_reset_in_a_gate_is_harmless_only_at_the_start():
    start = "qubit[2] q; gate fresh a { reset a; x a; } "
    assert values_of({"qasm": start + "fresh q[0];"}, ["Z0"]) == pytest.approx([-1])
    for use, reason in [("h q[0]; fresh q[0];", "after it was used"), ("inv @ fresh q[0];", "no modifier")]:
        with pytest.raises(InputError, match=reason):
            values_of({"qasm": start + use}, ["Z0"])


def test_a_braket_sum_of_any_factors():
    matrix = random_hermitian(4, seed=1).data
    state = {"qasm": "qubit[3] q; ry(0.4) q[0]; rx(1.3) q[1]; ry(2) q[2]; cx q[0], q[2];"}
    parts = [2 * observables.Hermitian(matrix, targets=[2, 1]) @ observables.X(0), -0.5 * observables.H(1)]
    assert values_of(state, [parts[0] + parts[1]]) == pytest.approx([sum(values_of(state, parts))])


def test_ordinary_python_objects(tmp_path):
    (tmp_path / "state.qasm").write_text(STATE["qasm"])
    z0 = math.cos(0.4)
    for state in (STATE["qasm"], tmp_path / "state.qasm"):
        assert values_of(state, (f"Z{qubit}" for qubit in range(1))) == pytest.approx([z0])
    given = [
        {"terms": zip(["Z0", "I"], [Fraction(1, 2), Decimal("0.25")], strict=True)},
        {"terms": {((0, "Z"),): 2, (): 1}},
        {"matrix": csr_array(np.diag([1, -1])), "qubits": range(1)},
    ]
    assert values_of(STATE, given) == pytest.approx([z0 / 2 + 0.25, 2 * z0 + 1, z0])


def test_a_fault_in_a_circuit_or_a_spec_shows_its_place_with_a_caret(tmp_path):
    def shown(state):
        with pytest.raises(InputError) as refusal:
            problem_of(state, ["Z0"])
        return [line[4:] for line in str(refusal.value).split("\n")[1:]]

    assert shown({"qasm": "qubit q; hh q;"}) == ["qubit q; hh q;", "         ^"]
    assert shown({"qasm": "qubit q;\n\th q\nx q;"}) == ["h q", "   ^"]
    line, mark = shown({"qasm": "qubit q;" + " h q;" * 1000 + " rx(,) q;" + " h q;" * 1000})
    assert len(line) < 110 and line[len(mark) - 1] == ","
