"""`validate --spec` passes another wording of the compiled spec, and fails another question."""

import json
import re
import shlex
import shutil

import numpy as np
import pytest
from qiskit import QuantumCircuit, transpile
from qiskit.quantum_info import DensityMatrix, SparsePauliOp, Statevector, partial_trace, random_clifford

import qasmshadow
from qasmshadow.ir.gates import GATES
from qasmshadow.ir.statevector import state_of
from qasmshadow.ir.walk import gate
from qasmshadow.problem.problem import Effect, ReadoutError
from qasmshadow.spec.load import load_spec
from qasmshadow.verify.against_spec import simulation
from qasmshadow.verify.against_spec.check import check_spec
from qasmshadow.verify.against_spec.commutation import require_commuting
from qasmshadow.verify.against_spec.parities import with_means
from qasmshadow.verify.against_spec.pauli_frame import PauliFrame
from qasmshadow.verify.verdicts import Differs
from tests.helpers.command_line import command
from tests.helpers.specs import HEADER, ROOT, TEMPLATES


def circuit(qubits, gates):
    return {"qasm": f"{HEADER}qubit[{qubits}] q; {gates}"}


def state(angle=1.1):
    return circuit(2, f"ry({angle}) q[0]; rx(0.4) q[1]; cx q[0], q[1]; rz(0.7) q[1];")


def energy(weight=-0.25, constant=2.0, **more):
    return {"name": "energy", "terms": {"Z0": 0.5, "I": constant, "X0 Y1": weight, "Z0 Z1": 0.3}, **more}


def pairs(array):
    return np.stack([array.real, array.imag], axis=-1).tolist()


def verdict(artifact, spec):
    return check_spec(artifact.manifest, load_spec(spec))


SPEC = {"state": state(), "observables": [energy(), "Y0"], "epsilon": 0.4}
# The same state from other gates, and the energy as a matrix in Qiskit's order.
OTHER_GATES = circuit(
    2, "h q[1]; rz(0.4) q[1]; ry(0.5) q[0]; ry(0.6) q[0]; cz q[0], q[1]; h q[1]; p(0.7) q[1];"
)
MATRIX = SparsePauliOp(["IZ", "II", "YX", "ZZ"], [0.5, 2, -0.25, 0.3]).to_matrix()
REWORDED = [
    {"state": OTHER_GATES, "observables": ["Y0", {"matrix": pairs(MATRIX)}], "first_qubit": "right"},
    {"observables": [{"name": "y", "pauli": "Y0"}, "0.3 Z1 Z0 + 1.5 + 0.2 Z0 - 0.25 X0 Y1 + 0.3 Z0 + 0.5"]},
]
CHANGED = {
    "the weight of 'X0 Y1'": {"observables": [energy(weight=-0.2501), "Y0"]},
    "the constant": {"observables": [energy(constant=2.0001), "Y0"]},
    "state that is prepared": {"state": state(1.1001)},
}
METHODS = {
    "compact": {"sums": "terms"},
    "whole sum": {"sums": "whole"},
    "rotation": {"algorithm": "rotation"},
    "counter": {"algorithm": "counter"},
    "naive": {"algorithm": "naive"},
    "groups": {"algorithm": "groups"},
    "auto": {"algorithm": "auto"},
}


@pytest.mark.parametrize("mitigation", ["none", "calibrate"])
@pytest.mark.parametrize("method", METHODS)
def test_every_method_passes_a_rewording_and_fails_a_change(method, mitigation):
    artifact = qasmshadow.compile({**SPEC, **METHODS[method], "mitigation": mitigation})
    for wording in REWORDED:
        check = verdict(artifact, SPEC | wording)
        assert check.status == "passed", check.reason
    for reason, change in CHANGED.items():
        check = verdict(artifact, SPEC | change)
        assert check.status == "failed" and reason in check.reason


@pytest.mark.parametrize("algorithm", ["groups", "compact"])
def test_routed_programs_and_readout_errors(algorithm, tmp_path):
    sizes = {"qubits": 2, "width": 1, "step": 0.8} if algorithm == "compact" else None
    asked = {"state": state(), "observables": [energy(), "Y0"], "readout_error": {"p01": 0.01, "p10": 0.04}}
    fixed = {"algorithm": algorithm, "copies": 2 if sizes else 4, **({"pointer": sizes} if sizes else {})}
    path = tmp_path / "routed.qasm"
    artifact = qasmshadow.compile(
        asked | fixed, path, device=line_of_qubits(tmp_path), native=True, shots=4000
    )
    report = qasmshadow.validate(path, spec=asked | fixed | REWORDED[0])
    assert report.ok and (report.checks[-1].name, report.checks[-1].status) == ("spec", "passed")
    for change in CHANGED.values():
        assert verdict(artifact, asked | fixed | change).status == "failed"


def line_of_qubits(folder):
    path = folder / "line.json"
    edges = [[qubit, qubit + 1] for qubit in range(11)]
    path.write_text(
        json.dumps({"name": "line", "qubits": 12, "edges": edges, "gates": ["rz", "sx", "x", "cz"]})
    )
    return path


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"epsilon": 0.5, "delta": 0.1}, None),
        ({"observables": [energy(variance=0.2), "Y0", "Y0"]}, None),
        ({"epsilon": 0.3}, "epsilon is 0.3"),
        ({"delta": 0.01}, "delta is 0.01"),
        ({"readout_error": {"p01": 0.01, "p10": 0.0}}, "readout errors"),
        ({"observables": [energy(), "Y0"]}, "does not promise"),
        ({"observables": [energy(variance=0.4), "Y0"]}, "does not promise"),
        ({"observables": [energy(variance=0.3)]}, "also reports 'Y0'"),
        ({"observables": [energy(variance=0.3), "Y0", "X1"]}, "'X1' is not measured"),
        (
            {"observables": [energy(variance=0.3, name="Y0"), {"name": "energy", "pauli": "Y0"}]},
            "not measured",
        ),
    ],
)
def test_accuracy_promises_and_names(change, reason):
    spec = {**SPEC, "observables": [energy(variance=0.3), "Y0"], "algorithm": "groups"}
    check = verdict(qasmshadow.compile(spec), spec | change)
    assert check.status == ("failed" if reason else "passed") and (reason or "") in check.reason


@pytest.mark.parametrize("algorithm", ["groups", "compact"])
def test_arrays_circuits_and_sums_stand_for_each_other(algorithm):
    purified = QuantumCircuit(3)
    purified.ry(0.9, 0)
    purified.rx(0.5, 2)
    purified.cx(0, 1)
    purified.crx(1.2, 2, 1)
    mixed = partial_trace(DensityMatrix(purified), [2]).data
    bell = circuit(2, "h q[0]; cx q[0], q[1];")
    both = circuit(3, "ccx q[0], q[1], q[2];")
    compiled = {
        "state": {"density_matrix": pairs(mixed)},
        "observables": [{"overlap": bell}, {"circuit": both, "qubit": 2}, {"matrix": pairs(MATRIX)}, "Z0"],
        "first_qubit": "right",
        "algorithm": algorithm,
        "epsilon": 0.5,
    }
    sums = [
        "0.25 + 0.25 X0 X1 - 0.25 Y0 Y1 + 0.25 Z0 Z1",
        "0.25 - 0.25 Z0 - 0.25 Z1 + 0.25 Z0 Z1",
        energy(),
        "Z0",
    ]
    artifact = qasmshadow.compile(compiled)
    assert verdict(artifact, compiled | {"observables": sums}).status == "passed"
    assert verdict(artifact, compiled | {"state": {"density_matrix": pairs(mixed.conj())}}).status == "failed"
    assert verdict(artifact, compiled | {"first_qubit": "left"}).status == "failed"
    from_sums = qasmshadow.compile(compiled | {"observables": sums, "state": purified})
    assert verdict(from_sums, compiled).status == "passed"


def test_idle_qubits_may_be_touched_by_one_wording_only():
    gates = "ry(0.8) q[1]; cx q[1], q[3]; rx(0.3) q[4];"
    plain = {
        "state": circuit(5, gates),
        "observables": ["X1 X3", "Z4"],
        "algorithm": "groups",
        "epsilon": 0.5,
    }
    reference = QuantumCircuit(5)
    reference.ry(0.8, 1)
    reference.cx(1, 3)
    reference.rx(0.3, 4)
    wordings = [
        plain,
        plain | {"state": circuit(5, gates + "z q[0];")},
        plain | {"state": circuit(5, gates + "cx q[2], q[1];")},
        plain | {"state": {"amplitudes": pairs(Statevector(reference).data), "first_qubit": "right"}},
    ]
    for compiled in wordings:
        artifact = qasmshadow.compile(compiled)
        assert [verdict(artifact, wording).status for wording in wordings] == ["passed"] * 4
        assert verdict(artifact, plain | {"observables": ["X1 X3", "Z3"]}).status == "failed"
        assert verdict(artifact, plain | {"state": circuit(5, gates + "x q[0];")}).status == "failed"


def brickwork(qubits, layers, nudge=0.0):
    built, rng = QuantumCircuit(qubits), np.random.default_rng(1)
    for layer in range(layers):
        for qubit in range(qubits):
            built.ry(rng.uniform(0, 3) + nudge * (qubit == 7 and layer == 1), qubit)
            built.rz(rng.uniform(0, 3), qubit)
        for qubit in range(layer % 2, qubits - 1, 2):
            built.rzz(0.6, qubit, qubit + 1)
    return built


def ghz(qubits, from_middle=False, tilt=np.pi / 2):
    built, first = QuantumCircuit(qubits), qubits // 2 if from_middle else 0
    built.ry(tilt, first)
    for qubit in range(first, qubits - 1):
        built.cx(qubit, qubit + 1)
    for qubit in range(first):
        built.cx(first, qubit)
    return built


def rewritten(built, level=1):
    return transpile(built, basis_gates=["rz", "sx", "cz"], optimization_level=level, seed_transpiler=1)


def scrambled(angle):
    built = QuantumCircuit(30)
    built.ry(angle, range(30))
    return built.compose(random_clifford(30, seed=1).to_circuit())


WIDE = {
    "ghz": lambda: (ghz(100, tilt=1), ghz(100, from_middle=True, tilt=1), ghz(100, tilt=1.001)),
    "brickwork": lambda: (brickwork(30, 16), rewritten(brickwork(30, 16), 3), brickwork(30, 16, 1e-3)),
    "scrambled": lambda: (scrambled(0.4), rewritten(scrambled(0.4), 0), scrambled(0.401)),
}


@pytest.mark.parametrize("name", WIDE)
def test_wide_states(name):
    compiled, same, other = WIDE[name]()
    every = range(compiled.num_qubits)
    observables = [" ".join(f"X{qubit}" for qubit in every), " + ".join(f"Z{q} Z{q + 1}" for q in every[:-1])]
    spec = {"state": compiled, "observables": observables, "algorithm": "groups", "copies": 1000}
    artifact = qasmshadow.compile(spec)
    check = verdict(artifact, spec | {"state": same})
    assert check.status == "passed", check.reason
    check = verdict(artifact, spec | {"state": other})
    assert check.status == "failed" and "is not the spec's" in check.reason


def test_what_cannot_be_settled_is_not_proved():
    deep, other = (scrambled(0.4).compose(scrambled(angle)) for angle in (0.3, 0.31))
    spec = {"state": deep, "observables": ["Z0"], "algorithm": "groups", "copies": 10}
    check = verdict(qasmshadow.compile(spec), spec | {"state": other})
    assert check.status == "failed" and check.reason.startswith("not proved")


def test_a_fidelity_and_a_circuit_too_wide_to_write_out():
    marker = brickwork(10, 10)
    observables = [{"overlap": ghz(10)}, {"circuit": marker, "qubit": 5}]
    spec = {"state": ghz(10), "observables": observables, "algorithm": "naive", "copies": 10}
    artifact = qasmshadow.compile(spec)
    same = [{"circuit": rewritten(marker, 0), "qubit": 5}, {"overlap": ghz(10, from_middle=True)}]
    assert verdict(artifact, spec | {"observables": same}).status == "passed"
    for other in ([same[0], {"overlap": ghz(10, tilt=1.57)}], [{"circuit": marker, "qubit": 4}, same[1]]):
        assert verdict(artifact, spec | {"observables": other}).status == "failed"


def test_the_three_simulations_agree():
    rng = np.random.default_rng(3)
    gates = []
    for name in [*GATES, *GATES]:
        qubits = rng.permutation(5)[: GATES[name].qubits].tolist()
        gates.append(gate(name, *qubits, angle=rng.uniform(-4, 4) if GATES[name].is_rotation else None))
    gates = (*(gate("ry", qubit, angle=0.3 + qubit) for qubit in range(5)), *gates, *reversed(gates[:9]))
    exact = simulation.vector_chances(state_of(gates, 5), range(5))
    frame, chain = PauliFrame(gates, 5), simulation._MatrixProductState(5)
    for block in simulation._fused(gates):
        chain.apply(*block)
    assert [(1 - frame.expectation((0, 1 << qubit))) / 2 for qubit in range(5)] == pytest.approx(exact)
    assert [chain.chance_of_one(qubit) for qubit in range(5)] == pytest.approx(exact)


@pytest.mark.parametrize("bits", [3, 14])
def test_made_up_outcomes_have_certain_and_rare_values(bits):
    means, flips = {0b011: -1.0, 0b001: 0.0, 0b100: -0.999}, ReadoutError(0.001, 0.03)
    made = with_means(bits, means, flips, np.random.default_rng(0))
    unflipped = 2 * (made.rows - flips.p01) / (1 - flips.p01 - flips.p10) - 1
    assert made.chances.min() >= 0
    assert made.chances @ (unflipped[:, 0] * unflipped[:, 1]) == pytest.approx(-1)
    assert made.chances @ unflipped[:, 2] == pytest.approx(-0.999)


def test_effects_on_one_copy_must_commute():
    z, tilted = Effect("z", (), 0), Effect("tilted", (gate("ry", 0, angle=0.01),), 0)
    require_commuting([z, Effect("parity", (gate("cx", 0, 1),), 1)], ())
    with pytest.raises(Differs, match="do not commute"):
        require_commuting([z, tilted], ())


def test_the_readme_compiles_a_spec_that_validates(tmp_path, monkeypatch):
    shutil.copytree(TEMPLATES, tmp_path / "templates")
    monkeypatch.chdir(tmp_path)
    words = shlex.split(re.search(r"qasmshadow (compile [^&\n]*)", (ROOT / "README.md").read_text())[1])
    spec, output = words[1], words[words.index("-o") + 1]
    assert command(*words).status == 0
    finished = command("validate", output, "--spec", spec)
    assert finished.status == 0 and re.search(r"^spec +passed", finished.out, re.MULTILINE)
    finished = command("validate", output, "--spec", "templates/qubit.json", "--json")
    assert finished.status == 1 and json.loads(finished.out)["checks"][-1]["status"] == "failed"
    assert command("validate", output, "--spec", "missing.json").status == 2
