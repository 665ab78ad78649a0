"""Open programs as text: on other people's simulators, under `validate`, and with their results decoded."""

import json
import re
from collections import Counter

import numpy as np
import pytest
from qiskit import qasm3
from qiskit.primitives import StatevectorSampler

import qasmshadow
from qasmshadow import InputError
from qasmshadow.simulators.braket_local import braket_result
from qasmshadow.simulators.qir import qirrunner_log
from tests.helpers.command_line import command
from tests.parameters.cases import LINE, POINT, SPEC, STATE, covers

GROUPS = SPEC | {"algorithm": "groups", "epsilon": 0.15}
POINTERS = SPEC | {
    "algorithm": "rotation",
    "observables": ["Z0", "Y1"],
    "copies": 2,
    "pointer": {"qubits": 1},
}
OTHER = {"theta": 2.6, "phi": 0.5}


def on_qiskit(text, shots):
    circuit = qasm3.loads(text).assign_parameters(POINT, strict=False)
    return StatevectorSampler(seed=1).run([circuit], shots=shots).result()[0]


def on_qdk(text, shots):
    import qdk
    from qdk import openqasm

    qdk.init()
    openqasm.import_openqasm(text, name="Open", program_type=openqasm.ProgramType.File)
    # One seed would give every shot of a callable the same outcome.
    program = qdk.code.qasm_import.Open
    results = [openqasm.run(program, 1, *POINT.values(), seed=seed)[0] for seed in range(shots)]
    return Counter("".join(str(int(str(bit) == "One")) for bit in shot) for shot in results)


def on_qirrunner(text, shots):
    """It takes no arguments, so a new entry point calls ours, which does its own arithmetic."""
    values = ", ".join(f"double {value}" for value in POINT.values())
    caller = f"define i64 @caller() #0 {{\n  %status = call i64 @main({values})\n  ret i64 %status\n}}\n"
    return qirrunner_log((text.replace(") #0 {", ") {") + caller).encode(), shots, 1)


@pytest.mark.parametrize(
    ("target", "consumer"),
    [
        ("qasm3", on_qiskit),
        ("ibm", on_qiskit),
        ("qasm3", on_qdk),
        ("braket", lambda text, shots: braket_result(text, shots, 1, POINT)),
        ("qir-base", on_qirrunner),
        ("qir-looped", on_qirrunner),
    ],
)
def test_consumers_bind_the_text(target, consumer):
    artifact = qasmshadow.compile(GROUPS, target=target)
    results = [consumer(artifact.text(n), part.shots) for n, part in enumerate(artifact.manifest.programs)]
    decoded = qasmshadow.decode(artifact, results, first_bit="left" if consumer is on_qdk else None)
    assert covers(decoded, POINT)
    assert not covers(decoded, OTHER)


def test_names_that_a_language_reserves_are_changed():
    names = ["c", "θ", "p0", "entry"]
    state = {
        "qasm": "".join(f"input float {name};" for name in names) + "qubit r; rx(c + θ - p0 * 2 + entry) r;"
    }
    spec = GROUPS | {"state": state, "parameters": names, "observables": ["Z0"]}
    assert re.findall(r"input float (.*);", qasmshadow.compile(spec).text()) == ["_c", "θ", "_p0", "entry"]
    (circuit,) = qasmshadow.qiskit_circuits(qasmshadow.compile(spec))
    assert {parameter.name for parameter in circuit.parameters} == set(names)
    assert (
        'double %"θ", double %_p0, double %input.entry' in qasmshadow.compile(spec, target="qir-base").text()
    )
    with pytest.raises(InputError, match="OpenQASM 2 has no inputs"):
        qasmshadow.compile(spec, target="qasm2").text()


@pytest.mark.parametrize(
    ("spec", "name", "options"),
    [
        (GROUPS, "out.qasm", {"target": "braket"}),
        (GROUPS, "out.ll", {"target": "qir-base"}),
        (GROUPS | {"mitigation": "calibrate", "observables": ["Y1"]}, "out.qasm", {"device": LINE}),
        (POINTERS | {"epsilon": None}, "out.qasm", {"layout": "static"}),
        (POINTERS | {"epsilon": None}, "out.qasm", {"device": LINE}),
        (POINTERS | {"epsilon": None}, "out.bc", {"target": "qir-looped"}),
    ],
)
def test_open_programs_validate(spec, name, options, tmp_path):
    qasmshadow.compile(spec, tmp_path / name, **options)
    checks = {check.name: check for check in qasmshadow.validate(tmp_path / name, spec=spec).checks}
    assert [checks[name].status for name in ("syntax", "meaning", "round trip", "spec")] == ["passed"] * 4
    assert "seeded random points" in checks["meaning"].reason


@pytest.mark.parametrize(
    ("name", "before", "after", "reason"),
    [
        ("out.qasm", "(theta", "(phi", ""),
        ("out.qasm", "(theta", "(0.0", ""),
        ("out.qasm", "(theta", "(1.0001*theta", ""),
        ("out.qasm", "(theta", "(theta + floor(theta*theta/100)", "depends on the open"),
        ("out.qasm", "(p0)", "(p0 % 100)", "depends on the open"),
        ("out.qasm", "input float phi;", "input float phi; input float psi;", "no open parameter"),
        ("out.ll", "double %theta, double %phi)", "double %phi, double %theta)", ""),
        ("out.ll", "double %phi)", "double %phi, double %psi)", "must take 2"),
        ("out.ll", "fmul double %phi, -0.5", "fmul double %phi, %phi", "affine"),
    ],
)
def test_wrong_open_programs_fail(name, before, after, reason, tmp_path):
    path = tmp_path / name
    qasmshadow.compile(GROUPS | {"observables": ["X0 Z1"]}, path)
    assert before in path.read_text()
    path.write_text(path.read_text().replace(before, after, 1))
    (meaning,) = [check for check in qasmshadow.validate(path).checks if check.name == "meaning"]
    assert meaning.status == "failed"
    assert reason in meaning.reason


def test_a_spec_must_have_the_same_open_state(tmp_path):
    spec, path = GROUPS | {"observables": ["X0 Z1"]}, tmp_path / "out.ll"
    closed = spec | {"parameters": None, "state": {"qasm": STATE, "inputs": POINT}}
    # It is the same state at the guess, and nowhere else.
    guessed = spec | {
        "state": {"qasm": STATE.replace("2 * phi", "3 * phi"), "inputs": {"theta": 1, "phi": 0}}
    }

    def verdicts(artifact):
        artifact.write(path)
        return [qasmshadow.validate(path, spec=each).ok for each in (spec, closed, guessed)]

    artifact = qasmshadow.compile(spec, target="qir-base")
    assert verdicts(artifact) == [True, False, False]
    assert verdicts(artifact.bind(POINT)) == [True, True, False]
    assert verdicts(qasmshadow.compile(closed, target="qir-base")) == [False, True, False]


def test_points_are_never_pooled(tmp_path):
    artifact = qasmshadow.compile(GROUPS | {"observables": ["Z0"]}, tmp_path / "out.qasm")
    runs = [{"0": 700, "1": 300}, {"0": 400, "1": 600}]
    with pytest.raises(InputError, match="only runs at one point"):
        qasmshadow.decode(artifact, runs, first_bit="left")

    def dataset(run, inputs):
        return qasmshadow.decode(artifact, run, first_bit="left", inputs=inputs).dataset

    dataset(runs[0], POINT).save(tmp_path / "first.npz")
    first = qasmshadow.Dataset.open(tmp_path / "first.npz")
    assert (first + dataset(runs[1], POINT)).estimate().inputs == POINT
    with pytest.raises(InputError, match="different points"):
        first + dataset(runs[1], OTHER)
    with pytest.raises(InputError, match="not known"):
        dataset(runs[0], None) + dataset(runs[1], None)
    (tmp_path / "counts.json").write_text(json.dumps(runs[0]))
    line = f"decode {tmp_path}/out.qasm {tmp_path}/counts.json --first-bit left --input theta=1"
    assert command(line).fails(2, "no value for")
    assert command(line, "--input", "phi=nan").fails(2, "finite")
    assert command(line, "--input", "phi=2", "--json").json["shots"] == 1000


def test_results_of_a_sweep_decode_by_point(tmp_path):
    artifact, points = qasmshadow.compile(GROUPS, target="braket"), [POINT, OTHER]
    results = []
    for number, part in enumerate(artifact.manifest.programs):
        results += [braket_result(artifact.text(number), part.shots, 1, point) for point in points]
    decoded = qasmshadow.decode(artifact, results, csv=tmp_path / "out.csv", plot=tmp_path / "out.png")
    assert [point.inputs for point in decoded.points] == points
    assert all(map(covers, decoded.points, points))
    assert (tmp_path / "out.csv").read_text().startswith("point,input theta,input phi,name,value")
    with pytest.raises(InputError, match=r"none is of program .* at the point"):
        qasmshadow.decode(artifact, results[1:])

    artifact = qasmshadow.compile(GROUPS)
    values = {("theta", "phi"): np.array([list(point.values()) for point in points])}
    pubs = [(circuit, values) for circuit in qasmshadow.qiskit_circuits(artifact)]
    results = StatevectorSampler(seed=np.random.default_rng(1)).run(pubs, shots=500).result()
    assert all(map(covers, qasmshadow.decode(artifact, results, inputs=points).points, points))


def test_a_bundle_lists_the_points(tmp_path):
    spec = GROUPS | {"observables": ["X0 Z1"], "sweep": {"theta": [0.25, 0.5], "phi": [1, 2]}}
    assert qasmshadow.bundle(spec, tmp_path / "out", targets="qir-base").validation["qir-base"].ok
    assert "| 1 | 0.5 | 2.0 |" in (tmp_path / "out/README.md").read_text()
