"""Open angles through the reader, the passes, routing and native gates, and binding them afterwards."""

import math
import pickle

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from qiskit import QuantumCircuit, qasm3
from qiskit.circuit import Parameter, ParameterVector
from qiskit.quantum_info import Operator, SparsePauliOp, Statevector

import qasmshadow
from qasmshadow import InputError
from qasmshadow.formats.qasm.open_inputs import OpenInputs
from qasmshadow.formats.qasm.read import read_circuit
from qasmshadow.formats.qiskit_circuit import qiskit_circuit
from qasmshadow.ir.angles import OpenAngle
from qasmshadow.ir.binding import Binder
from qasmshadow.ir.nodes import Gate, Measure
from qasmshadow.ir.statevector import unitary_of
from qasmshadow.ir.walk import leaves
from qasmshadow.manifest.read import read_manifest
from qasmshadow.problem.one_copy import exact_values
from tests.machines.test_native import SETS, circuits, distance, native, twice
from tests.parameters.cases import LINE, POINT, SPEC, true_values

A, B = OpenAngle.of("a"), OpenAngle.of("b")
POINTERS = {"compact": {"qubits": 2, "width": 1, "step": 0.5}}


def bound(root, point):
    return Binder([root]).at(point)[0]


def test_arithmetic_keeps_an_angle_open():
    angle = np.float64(2) * (1 - A) / 4 + B - 3 * A
    assert angle.at({"a": 2, "b": 5}) == -1.5
    assert pickle.loads(pickle.dumps(angle)) == angle != 0.5
    with pytest.raises(TypeError):
        A * B


@pytest.mark.parametrize(
    "statement",
    [
        "u3(a, b, a - b) q[0]; cu(a, 1, b, 2 * a) q[1], q[0];",
        "crx(a) q[0], q[1]; cp(-b / 3) q[1], q[2]; rzz(a + b) q[0], q[2]; ryy(b) q[0], q[1];",
        "ctrl(2) @ ry(a) q[0], q[1], q[2]; negctrl @ ctrl @ p(b) q[2], q[0], q[1];",
        "gate g(x) r { rx(x / 2) r; gphase(x); } inv @ ctrl @ g(a) q[0], q[1]; pow(3) @ g(b) q[2];",
        "float c = 2 * (a + pi); for int i in [0:2] { ry(i * c - b) q[i]; } rx(sin(a - a)) q[0];",
    ],
)
def test_reading_and_then_binding_is_reading_with_values(statement):
    text, point = f"input float a; input float b; qubit[3] q; {statement}", {"a": 7.3, "b": -0.4}
    opened = read_circuit(text, "text", {}, OpenInputs(["a", "b"]))
    first = unitary_of(bound(opened.gates, point), 3)
    second = unitary_of(read_circuit(text, "text", point).gates, 3)
    assert abs(np.vdot(first, second)) == pytest.approx(8, abs=1e-12)


@pytest.mark.parametrize(
    "statement",
    [
        "rx(sin(a)) q;",
        "rx(a * a) q;",
        "rx(1 / a) q;",
        "rx(a ** 2) q;",
        "rx(a % 2) q;",
        "if (a) { x q; }",
        "if (a > 0) { x q; }",
        "int n = a;",
        "pow(a) @ x q;",
        "pow(0.5) @ rx(a) q;",
        "gate g(x) r { rx(x * x) r; } g(a) q;",
    ],
)
def test_what_is_not_affine_is_refused_with_the_remedy(statement):
    with pytest.raises(InputError, match=r"line 1.*depends on the open.*input of its own"):
        read_circuit(f"input float a; qubit q; {statement}", "text", {}, OpenInputs(["a"]))


@settings(max_examples=12, deadline=None, derandomize=True)
@given(circuits(), st.sampled_from([0.0, math.pi / 2, math.pi, 1e-7, -5.1]))
def test_native_gates_are_right_at_every_point(body, value):
    angles = iter([A, B - A, -2 * B + 0.3] * 20)
    body = [Gate("ry", (0,), A), *body, Gate("rz", (0,), B)]
    body = [Gate(s.name, s.qubits, next(angles)) if s.name in ("rx", "ry", "rz") else s for s in body]
    program, point = twice(*body), {"a": value, "b": 0.7}
    for name in SETS:
        translated = bound(native(program, name), point)
        assert distance(translated, bound(program, point)) < 1e-11, name
        for step, _ in leaves(translated.body):
            assert step.name != "prx" or 0 <= step.angle <= math.pi
            assert not step.name.startswith(("prx", "gpi")) or 0 <= step.phases[0] <= math.tau


@pytest.mark.parametrize("name", SETS)
def test_a_qiskit_circuit_has_the_programs_unitary(name):
    body = [Gate("ry", (0,), A), Gate("cx", (0, 2)), Gate("rx", (2,), 1 - 2 * B), Gate("cp", (2, 1), 0.3)]
    program, point = native(twice(*body), name), {"a": 0.4, "b": -1.3}
    circuit = qiskit_circuit(program)
    assert set(circuit.count_ops()) <= {{"prx": "r"}.get(gate, gate) for gate in SETS[name].split()}
    wanted = unitary_of(bound(tuple(body * 2), point), 3)
    assert Operator(circuit.assign_parameters(point)).reverse_qargs().equiv(wanted)


@pytest.mark.parametrize(
    ("algorithm", "device"), [("groups", LINE), ("naive", LINE), ("compact", None), ("auto", None)]
)
def test_a_bound_artifact_is_an_ordinary_one(algorithm, device, tmp_path):
    sizes = {"copies": 3} if algorithm in ("naive", "compact") else {}
    sizes |= {"pointer": POINTERS[algorithm]} if algorithm in POINTERS else {}
    artifact = qasmshadow.compile(
        SPEC | sizes, algorithm=algorithm, device=device, shots=200, accept_fit=bool(device)
    )
    assert artifact.parameters == ("theta", "phi")
    at_point = artifact.bind(POINT)
    assert (type(at_point), at_point.parameters) == (type(artifact), ())
    assert at_point.manifest.program_id != artifact.bind([0, 0]).manifest.program_id
    at_point.write(tmp_path / "out.qasm")
    assert qasmshadow.validate(tmp_path / "out.qasm").ok
    problem = read_manifest(tmp_path / "out.qasm").problem
    assert exact_values(problem) == pytest.approx(true_values(POINT))


def test_calibration_programs_keep_the_gates_of_an_open_state(tmp_path):
    spec = SPEC | {"mitigation": "calibrate", "observables": ["X0 Z1"]}
    artifact = qasmshadow.compile(spec, algorithm="groups", device=LINE, shots=900).bind(POINT)
    shapes = {"data": set(), "calibration": set()}
    for program, part in zip(artifact.programs, artifact.manifest.programs, strict=True):
        steps = [(getattr(leaf, "name", ""), leaf.qubits) for leaf, _ in leaves(program.body)]
        shapes[part.role].add(tuple(steps))
    assert shapes["data"] == shapes["calibration"]
    artifact.write(tmp_path / "out.qasm")
    assert qasmshadow.validate(tmp_path / "out.qasm").ok


def test_a_qiskit_circuits_parameters_keep_their_names():
    weights, time, unused = ParameterVector("θ", 11), Parameter("t"), Parameter("a b")
    circuit = QuantumCircuit(1, global_phase=unused)
    for number, weight in enumerate(weights):
        (circuit.rx if number % 2 else circuit.ry)(weight + time / 2, 0)
    spec = {"state": circuit, "observables": [SparsePauliOp("Z")], "epsilon": 0.1, "algorithm": "groups"}
    artifact = qasmshadow.compile(spec | {"parameters": circuit.parameters})
    assert artifact.parameters == tuple(parameter.name for parameter in circuit.parameters)
    assert qasmshadow.compile(spec | {"parameters": [weights, "t", unused]}).parameters[2] == "θ[2]"
    point = {weights: np.linspace(0, 1, 11), time: 0.3, unused: 1.0}
    wanted = Statevector(circuit.assign_parameters(point)).probabilities()
    ours = artifact.bind(point)
    assert isinstance(ours.program.body[-1], Measure)
    for loaded in (qasm3.loads(ours.text()), qiskit_circuit(ours.program)):
        found = Statevector(loaded.remove_final_measurements(inplace=False)).probabilities()
        assert sorted(found) == pytest.approx(sorted(wanted))


def test_arrays_and_exported_vectors_stay_open():
    text = "input array[float, 2] w; input float _v_0_; input float c; qubit q; rx(w[1] * c + _v_0_) q;"
    spec = SPEC | {"state": {"qasm": text, "inputs": {"c": 3}}, "observables": ["Z0"]}
    artifact = qasmshadow.compile(spec | {"parameters": ["v", "w"]})
    assert artifact.parameters == ("v[0]", "w[0]", "w[1]")
    assert "rx(7.0)" in artifact.bind({"v": [1], "w": [5, 2]}).text()


def test_a_guess_steers_the_plan_and_is_not_compiled_in():
    spec = SPEC | {"algorithm": "groups", "epsilon": 0.01}
    guessed = spec | {"state": SPEC["state"] | {"inputs": {"theta": 0.0, "phi": 0.0}}}
    assert qasmshadow.compile(spec).manifest.design.expected_copies is None
    assert qasmshadow.compile(guessed).manifest.design.expected_copies
    problem = qasmshadow.compile(guessed).bind(POINT).manifest.problem
    assert exact_values(problem) == pytest.approx(true_values(POINT))
    assert "no guess" in qasmshadow.compile(spec, device=LINE).forecast.notes[0]


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"theta": 1}, "no value for .phi."),
        (POINT | {"thetta": 1}, "thetta. is not an open parameter. Did you mean 'theta'"),
        (POINT | {"phi": math.nan}, "phi. is .* must be a finite real number"),
        (POINT | {"phi": np.inf}, "finite"),
        (POINT | {"phi": "1"}, "finite"),
        (POINT | {"phi": 1j}, "finite"),
        (POINT | {"phi": True}, "finite"),
        (POINT | {"phi": [1]}, "finite"),
        ([1, 2, 3], "a list with one for each"),
        (None, "a list with one for each"),
    ],
)
def test_bad_values_are_refused(values, message):
    with pytest.raises(InputError, match=message):
        qasmshadow.compile(SPEC, algorithm="groups").bind(values)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"parameters": ["theta"]}, "the input phi has no value"),
        ({"parameters": ["theta", "phi", "psi"]}, "psi. is no input of the circuit"),
        ({"parameters": ["theta", "theta"]}, "listed twice"),
        ({"state": {"amplitudes": [1, 0, 0, 0]}}, "this state has no inputs"),
        ({"state": {"qasm": "input int theta; qubit[2] q;"}}, "Only a float or an angle"),
        ({"sweep": {"theta": [1, 2], "phi": [1]}}, "equal length"),
        ({"sweep": {"theta": [1]}}, "sweep, point 0: no value for .phi."),
        ({"sweep": {"theta": [1, None], "phi": [1, 2]}}, "sweep, point 1: .theta. is"),
        ({"sweep": {"theta": []}}, "at least one"),
    ],
)
def test_bad_specs_are_refused(change, message):
    with pytest.raises(InputError, match=message):
        qasmshadow.compile(SPEC | change)
