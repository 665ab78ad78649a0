"""State preparations, read as their authors meant them."""

import math

import numpy as np
import pytest
import qiskit_qasm3_import
from braket.circuits import Circuit, Instruction
from braket.circuits import gates as braket_gates
from braket.circuits.serialization import IRType
from qiskit import QuantumCircuit, qasm2, qasm3
from qiskit.circuit import library
from qiskit.circuit.library import MCXGate, get_standard_gate_name_mapping
from qiskit.circuit.random import random_circuit
from qiskit.quantum_info import Statevector, random_clifford, random_statevector, random_unitary

from qasmshadow import InputError
from tests.helpers.specs import HEADER
from tests.helpers.values import distance_from, problem_of, values_of


def qiskit_state(circuit):
    return Statevector(circuit).reverse_qargs().data


def scrambled(qubits):
    circuit = QuantumCircuit(qubits)
    for qubit in range(qubits):
        circuit.u(0.7 + 0.3 * qubit, 0.2 + qubit, 0.5, qubit)
    return circuit


def bits_after(program, qubits):
    values = values_of({"qasm": HEADER + program}, [f"Z{qubit}" for qubit in range(qubits)])
    assert np.abs(values) == pytest.approx(1)
    return "".join("0" if value > 0 else "1" for value in values)


@pytest.mark.parametrize("export", [qasm2.dumps, qasm3.dumps])
@pytest.mark.parametrize("seed", range(15))
def test_random_qiskit_circuits(seed, export):
    circuit = random_circuit(5, 8, max_operands=4, seed=seed)
    assert distance_from({"qasm": export(circuit)}, qiskit_state(circuit)) < 1e-9


@pytest.mark.parametrize("export", [qasm2.dumps, qasm3.dumps])
def test_every_standard_qiskit_gate(export):
    for name, kind in get_standard_gate_name_mapping().items():
        if name not in ("delay", "measure", "reset", "global_phase"):
            circuit = scrambled(4)
            circuit.append(
                kind.base_class(*[0.4, 1.3, -2.1, 0.8][: len(kind.params)]), [2, 0, 3, 1][: kind.num_qubits]
            )
            assert distance_from({"qasm": export(circuit)}, qiskit_state(circuit)) < 1e-9, name


def test_every_braket_gate():
    names = (
        "H I X Y Z S Si T Ti V Vi Rx Ry Rz PhaseShift U CNot Swap ISwap PSwap XY CPhaseShift CPhaseShift00"
    )
    names += " CPhaseShift01 CPhaseShift10 CV CY CZ ECR XX YY ZZ CCNot CSwap GPi GPi2 PRx MS"
    for name in names.split():
        kind = getattr(braket_gates, name)
        angles = [0.4, 1.3, -2.1][: kind.__init__.__code__.co_argcount - 1]
        for modifiers in ({}, {"control": 3}, {"control": 3, "control_state": 0, "power": -2}):
            circuit = Circuit().add([Circuit().u(q, 0.7 + 0.3 * q, 0.2 + q, 0.5) for q in range(4)])
            circuit.add(Instruction(kind(*angles), [2, 0, 1][: kind.fixed_qubit_count()], **modifiers))
            text = circuit.to_ir(IRType.OPENQASM).source
            assert distance_from({"qasm": text}, circuit.to_unitary()[:, 0]) < 1e-9, text


def test_brakets_unitary_pragma():
    circuit = Circuit().h(0).ry(1, 0.4).rx(2, 0.9).unitary([2, 0], random_unitary(4, seed=1).data)
    assert distance_from({"qasm": circuit.to_ir(IRType.OPENQASM).source}, circuit.to_unitary()[:, 0]) < 1e-7


@pytest.mark.filterwarnings("ignore:.*annotated:DeprecationWarning")
@pytest.mark.parametrize(
    "statement",
    [
        "ctrl @ own(0.3) q[3], q[0], q[2];",
        "negctrl(2) @ inv @ own(1.2) q[1], q[3], q[2], q[0];",
        "ctrl @ negctrl @ sx q[0], q[2], q[1];",
        "pow(3) @ own(0.3) q[1], q[0];",
        "pow(0.5) @ own(0.3) q[1], q[0];",
        "ctrl @ pow(0.25) @ h q[1], q[0];",
        "ctrl @ gphase(0.7) q[2];",
        "ctrl(3) @ y q[3], q[1], q[0], q[2];",
    ],
)
def test_modifiers(statement):
    text = qasm3.dumps(scrambled(4)) + "gate own(a) l, r { ry(a) l; cx l, r; t r; gphase(a); }\n" + statement
    assert distance_from({"qasm": text}, qiskit_state(qiskit_qasm3_import.parse(text))) < 1e-9


def test_many_controls():
    circuit = scrambled(10)
    text = qasm3.dumps(circuit) + f"ctrl(9) @ x {', '.join(f'q[{q}]' for q in range(10))};"
    circuit.append(MCXGate(9), range(10))
    assert distance_from({"qasm": text}, qiskit_state(circuit)) < 1e-9


@pytest.mark.parametrize(
    ("program", "bits"),
    [
        ("qubit[3] a; qubit[3] b; x a[0]; x a[2]; cx a, b;", "101101"),
        ("qubit a; qubit[3] b; x a; cx a, b;", "1111"),
        ("qubit[5] q; x q[1:2];", "01100"),
        ("qubit[5] q; x q[0:2:4];", "10101"),
        ("qubit[5] q; x q[3:];", "00011"),
        ("qubit[5] q; x q[-1]; x q[{0, 2}];", "10101"),
        ("qubit[4] q; x q[0]; cx q[0:1], q[3:-1:2];", "1001"),
        ("qubit[2] a; qubit[2] b; let ends = b[1:1] ++ a[0:0]; x ends[0];", "0001"),
        ("x $2; cx $2, $0;", "101"),
        ("const int n = 2 + 1; qubit[n] q; for int i in [n - 1:-1:1] { x q[i]; }", "011"),
        ("qubit[4] q; uint[4] v = 5; for uint i in [0:3] { if (bool(v[i])) x q[i]; }", "1010"),
        ("qubit[3] q; int i = 0; while (i < 2) { x q[i]; i += 1; }", "110"),
        ("qubit[2] q; def flip(qubit a, float t) { rx(t) a; } flip(q[1], pi);", "01"),
        ("qubit[2] q; bit[2] c; reset q; x q[0]; c[0] = measure q[0]; barrier q; x q[1]; measure q;", "11"),
        ("qubit[2] q; gate sx a { x a; } sx q[1];", "01"),
    ],
)
def test_operands_and_control_flow(program, bits):
    assert bits_after(program, len(bits)) == bits


@pytest.mark.parametrize("angle", [4, -4, 7, 13, 1e-9])
def test_angles_of_any_size(angle):
    assert values_of({"qasm": f"qubit[2] q; ry({angle}) q[1];"}, ["X1"]) == pytest.approx([math.sin(angle)])


def test_a_half_is_read_by_the_files_version():
    old = 'OPENQASM 2.0; include "qelib1.inc"; qreg q[1]; ry(1/2) q[0];'
    assert values_of({"qasm": old}, ["X0"]) == pytest.approx([math.sin(0.5)])
    new = {"qasm": HEADER + "qubit q; ry(1/2) q;"}
    assert values_of(new, ["X0"]) == pytest.approx([0])
    assert "1/2 is 0" in problem_of(new, ["X0"]).notes[0]


def test_inputs_are_bound_by_name():
    text = "input float b; input angle a; qubit[2] q; ry(a) q[0]; ry(b) q[1];"
    values = values_of({"qasm": text, "inputs": {"a": 0.3, "b": 1}}, ["X0", "X1"])
    assert values == pytest.approx([math.sin(0.3), math.sin(1)])


@pytest.mark.parametrize(
    ("line", "reason"),
    [
        ("h q[0]", "expected ';'"),
        ("hh q[0];", "unknown gate 'hh'"),
        ("h r[0];", "'r' is not declared"),
        ("h q[2];", "no index 2"),
        ("cx q[0], q[0];", "same qubit twice"),
        ("cx q[0];", "acts on 2 qubit"),
        ("rx q[0];", "takes 1 parameter"),
        ("rx(1.0/0) q[0];", "no finite real value"),
        ("qubit[3] r; cx q, r;", "must be equal"),
        ("c[0] = measure q[0]; h q[0];", "which is measured on line 4"),
        ("c[0] = measure q[0]; if (c[0]) x q[1];", "Feedback is not a state preparation"),
        ("h q[0]; reset q[0];", "resets qubit 0 after it was used"),
        ("input float theta;", "the input theta has no value"),
        ('include "mine.inc";', "cannot include 'mine.inc'"),
        ("#pragma braket noise bit_flip(0.1) q[0]", "is not a gate"),
        ("for int i in [0:1000000000000] { h q[0]; }", "passes the limit"),
        ("while (true) { }", "passes the limit"),
        (
            "gate g0 a { h a; }"
            + "".join(f"gate g{n + 1} a {{ g{n} a; g{n} a; }}" for n in range(60))
            + "g60 q;",
            "limit",
        ),
        ("pow(1000000000000) @ h q[0];", "passes the limit"),
        ("rx(" + "(" * 5000 + "1" + ")" * 5000 + ") q[0];", "nested deeper"),
        ("qubit[100000000] r;", "larger than the limit"),
    ],
    ids=lambda text: text[:30],
)
def test_refusals_name_the_line(line, reason):
    with pytest.raises(InputError, match=f"line 4: .*{reason}"):
        problem_of({"qasm": f"{HEADER}qubit[2] q; bit[2] c;\n{line}\n\nh q[1];"}, ["Z0"])


def test_any_damage_to_a_circuit_is_refused_or_read():
    text = (
        HEADER
        + "const int n = 2; qubit[n] q; gate g(a) b { rx(a / 2) b; } for int i in [0:1] { inv @ g(pi) q[i]; }"
    )
    rng = np.random.default_rng(1)
    refused = 0
    for _ in range(1500):
        start = rng.integers(len(text))
        damaged = text[:start] + rng.choice(list("(){}[];:,@$-1.q ")) + text[start + rng.integers(3) :]
        try:
            problem_of({"qasm": damaged}, ["Z0"])
        except InputError:
            refused += 1
    assert 1000 < refused < 1500


LIBRARY_GATES = [
    library.UnitaryGate(random_unitary(2, seed=1)).control(2),
    library.HGate().control(1, annotated=True),
    library.DiagonalGate(np.exp(1j * np.arange(4))),
    library.UCRYGate([0.1, 0.2, 0.3, 0.9]),
    library.PauliGate("XYZ"),
    library.HamiltonianGate(np.diag([1, 2, 4, 8]), 0.4),
    library.LinearFunction([[1, 1], [0, 1]]),
    library.MCXGate(3, ctrl_state=2),
    random_clifford(3, seed=1),
]


@pytest.mark.parametrize("operation", LIBRARY_GATES, ids=lambda operation: operation.name)
def test_qiskits_library_gates_as_objects(operation):
    circuit = scrambled(5)
    circuit.append(operation, [2, 0, 3, 1][: operation.num_qubits])
    assert distance_from(circuit, qiskit_state(circuit)) < 1e-9


@pytest.mark.parametrize("export", [qasm2.dumps, qasm3.dumps])
def test_arguments_that_are_no_angles_pass_only_while_unread(export):
    circuit = QuantumCircuit(3)
    circuit.prepare_state(random_statevector(8, seed=1))
    circuit.pauli("XYZ", [2, 0, 1])
    assert distance_from({"qasm": export(circuit)}, qiskit_state(circuit)) < 1e-9
    for argument, reason in [("0.5j", "imaginary number"), ("XYZ", "'XYZ' is not declared")]:
        with pytest.raises(InputError, match=f"line 3: .*{reason}"):
            problem_of({"qasm": f"qubit q;\ngate g(a) b {{ rx(a) b; }}\ng({argument}) q;"}, ["Z0"])
