"""A file that means the same passes, however it is written, and one that has lost a gate fails."""

import json
import re
import struct
from pathlib import Path

import pytest

import qasmshadow
from tests.helpers.specs import HEADER, SMALL
from tests.verify.files import checks_of, meaning_of, small, written

GHZ = Path(__file__).parents[2] / "templates" / "ghz.json"
THREE = {"state": SMALL["state"], "observables": ["Z0", "X0 Y1", "Y0"]}
BELL = {"state": {"qasm": f"{HEADER}qubit[2] q; h q[0]; cx q[0], q[1];"}, "observables": ["Z0 Z1", "X0"]}
_NUMBER = re.compile(r"(?<=double )-?\d+\.\d+(?:e[-+]\d+)?")


def through_cz(text):
    return re.sub(r"cx (\S+), (\S+);", r"h \2; cz \1, \2; h \2;", text)


def transpiled(artifact, level, basis=("rz", "sx", "x", "cz"), version=3):
    from qiskit import qasm2, qasm3, transpile
    from qiskit.transpiler import CouplingMap

    circuit = qasm2.loads(artifact.text())
    line = CouplingMap.from_line(circuit.num_qubits + 1)
    routed = transpile(
        circuit, basis_gates=basis, coupling_map=line, optimization_level=level, seed_transpiler=1
    )
    return (qasm3 if version == 3 else qasm2).dumps(routed)


def without_middle(text, word):
    lines = text.split("\n")
    numbers = [number for number, line in enumerate(lines) if line.lstrip().startswith(word)]
    del lines[numbers[len(numbers) // 2]]
    return "\n".join(lines)


def with_pointers(copies, qubits, step, layout="read-once"):
    spec = {**THREE, "copies": copies, "pointer": {"qubits": qubits, "width": 1, "step": step}}
    return qasmshadow.compile(spec, target="qasm2", layout=layout)


def test_the_ghz_program_with_each_cx_as_h_cz_h(tmp_path):
    artifact = qasmshadow.compile(GHZ)
    text = through_cz(artifact.text())
    assert meaning_of(written(artifact, tmp_path, text)).status == "passed"
    in_preparation = re.sub(r"(gate qs_prepare[^}]*?)cz \S+, \S+;", r"\1", text, count=1)
    assert meaning_of(written(artifact, tmp_path, in_preparation)).status == "failed"


def test_a_small_program_that_qiskit_has_routed_passes_every_check(tmp_path):
    artifact = with_pointers(2, 2, 0.8, "static")
    text = transpiled(artifact, 1)
    assert {check.status for check in checks_of(written(artifact, tmp_path, text)).values()} == {"passed"}
    assert meaning_of(written(artifact, tmp_path, without_middle(text, "cz"))).status == "failed"


@pytest.mark.parametrize(
    ("level", "basis", "version"),
    [(0, ["rz", "sx", "x", "cz"], 3), (1, ["u", "cx"], 3), (1, ["rz", "sx", "x", "ecr"], 2)],
)
def test_so_does_one_too_large_for_its_exact_law(level, basis, version, tmp_path):
    artifact = with_pointers(12, 5, 0.3)
    text = transpiled(artifact, level, basis, version)
    assert "start 3 pointers" in meaning_of(written(artifact, tmp_path, text)).reason
    assert meaning_of(written(artifact, tmp_path, without_middle(text, basis[-1]))).status == "failed"


def test_a_resynthesised_small_program_passes_by_its_exact_law(tmp_path):
    artifact = qasmshadow.compile(
        {**THREE, "algorithm": "rotation", "copies": 3, "pointer": {"qubits": 1}}, target="qasm2"
    )
    # A cx between two pointers in the state |+⟩ does nothing, though no piece can tell.
    text = re.sub(r"(creg .*\n)", r"\1ry(0.3) copy[0];\nch pointer0[0], pointer1[0];\n", artifact.text())
    assert "exact distribution" in meaning_of(written(artifact, tmp_path, text)).reason


@pytest.mark.parametrize("step", [1e-4, 1e-7])
def test_couplings_that_level_2_has_dropped_fail(step, tmp_path):
    artifact = with_pointers(2, 2, step, "static")
    assert meaning_of(written(artifact, tmp_path, transpiled(artifact, 1))).status == "passed"
    assert meaning_of(written(artifact, tmp_path, transpiled(artifact, 2))).status == "failed"


@pytest.mark.parametrize(
    "gates", ["rz sx x cz", "rz sx x ecr", "rz sx x cx rzz", "rx rz cz", "prx cz", "gpi gpi2 zz"]
)
def test_routed_native_programs_pass_by_their_pieces(gates, tmp_path):
    layout, copies = ("static", 2) if "zz" in gates else ("read-once", 40)
    machine, edges = tmp_path / "line.json", [[qubit, qubit + 1] for qubit in range(20)]
    machine.write_text(
        json.dumps({"name": "line", "qubits": 21, "gates": gates.split(), "edges": edges, "dynamic": True})
    )
    spec = {**THREE, "copies": copies, "pointer": {"qubits": 5, "width": 2, "step": 0.7}}
    artifact = qasmshadow.compile(spec, device=machine, layout=layout, shots=10)
    assert meaning_of(written(artifact, tmp_path)).status == "passed"
    damaged = without_middle(artifact.text(), ("cz", "ecr", "cx", "rzz", "zz"))
    assert meaning_of(written(artifact, tmp_path, damaged)).status == "failed"


def line_of(qubits, folder):
    edges = [[qubit, qubit + 1] for qubit in range(qubits - 1)]
    machine = {"name": "line", "qubits": qubits, "gates": ["rz", "sx", "x", "cz"], "edges": edges}
    (path := folder / "line.json").write_text(json.dumps({**machine, "dynamic": True}))
    return path


@pytest.mark.parametrize(
    ("algorithm", "pointer", "layout"),
    [
        ("rotation", {"qubits": 3}, "sequential"),
        ("rotation", {"qubits": 3}, "static"),
        ("rotation", {"qubits": 3}, "constant-memory"),
        ("compact", {"qubits": 5, "width": 4, "step": 0.21}, "sequential"),
    ],
)
@pytest.mark.thinned
def test_a_routed_program_passes_where_an_effect_is_certain(algorithm, pointer, layout, tmp_path):
    spec = {**BELL, "algorithm": algorithm, "copies": 6, "pointer": pointer}
    artifact = qasmshadow.compile(spec, device=line_of(24, tmp_path), layout=layout)
    assert "start 2 pointers" in meaning_of(written(artifact, tmp_path)).reason
    assert meaning_of(written(artifact, tmp_path, without_middle(artifact.text(), "cz"))).status == "failed"


@pytest.mark.parametrize("entangler", [None, "cx"])
def test_a_counter_passes_whose_start_makes_its_top_bits_equal(entangler, tmp_path):
    spec = {**THREE, "algorithm": "counter", "copies": 101, "pointer": {"qubits": 8, "width": 166}}
    artifact = qasmshadow.compile(spec, entangler=entangler)
    assert meaning_of(written(artifact, tmp_path)).status == "passed"
    miscounted = artifact.text().replace("[0:100]", "[0:99]")
    assert meaning_of(written(artifact, tmp_path, miscounted)).status == "failed"


@pytest.mark.parametrize("copies", [3, 40])
def test_a_routed_counter_passes_whose_quarter_turns_have_merged(copies, tmp_path):
    spec = {**THREE, "algorithm": "counter", "copies": copies, "pointer": {"qubits": 5, "width": 2}}
    artifact = qasmshadow.compile(spec, device=line_of(30, tmp_path), layout="read-once")
    assert f"couple {copies} copies" in meaning_of(written(artifact, tmp_path)).reason
    assert meaning_of(written(artifact, tmp_path, without_middle(artifact.text(), "cz"))).status == "failed"


ONE = {"state": {"qasm": f"{HEADER}qubit[1] q; h q[0];"}, "observables": ["X0", "Y0", "Z0"]}
TALLIES = {"algorithm": "rotation", "copies": 4, "pointer": {"qubits": 1}}
COUNTERS = {"algorithm": "counter", "copies": 3, "pointer": {"qubits": 3, "width": 2}}


@pytest.mark.parametrize(
    ("spec", "layout"),
    [
        ({**BELL, **TALLIES}, "log-memory"),
        ({**BELL, **COUNTERS}, "static"),
        ({**ONE, **COUNTERS, "copies": 2}, "read-once"),
    ],
)
def test_a_routed_program_passes_whose_couplings_are_clifford_gates(spec, layout, tmp_path, monkeypatch):
    monkeypatch.setattr("qasmshadow.verify.exact_law.MAX_STEPS", 0)
    artifact = qasmshadow.compile(spec, device=line_of(16, tmp_path), layout=layout)
    assert f"couple {spec['copies']} copies" in meaning_of(written(artifact, tmp_path)).reason
    assert meaning_of(written(artifact, tmp_path, without_middle(artifact.text(), "cz"))).status == "failed"


@pytest.mark.parametrize(("copies", "has_witness"), [(2, True), (12, False)])
def test_a_file_is_said_to_differ_only_with_a_witness(copies, has_witness, tmp_path):
    artifact = with_pointers(copies, 2 if has_witness else 5, 0.3)
    reason = meaning_of(written(artifact, tmp_path, artifact.text().replace("ry(1.1)", "ry(1.2)"))).reason
    assert ("differs: the outcome (" in reason, "not proved" in reason) == (has_witness, not has_witness)


def through_cirq(text):
    from cirq.contrib.qasm_import import circuit_from_qasm

    return circuit_from_qasm(text).to_qasm()


def through_pytket(text):
    from pytket import OpType, passes, qasm

    circuit = qasm.circuit_from_qasm_str(text)
    passes.AutoRebase({OpType.PhasedX, OpType.Rz, OpType.ZZPhase, OpType.ZZMax}).apply(circuit)
    return qasm.circuit_to_qasm_str(circuit, header="hqslib1")


@pytest.mark.parametrize(("export", "entangler"), [(through_cirq, "cx"), (through_pytket, "RZZ")])
def test_other_compilers_exports_pass(export, entangler, tmp_path):
    artifact = small("qasm2", algorithm="compact")
    text = export(artifact.text())
    checks = checks_of(written(artifact, tmp_path, text))
    assert checks["meaning"].status == checks["round trip"].status == "passed"
    assert checks["syntax"].status != "failed"
    assert meaning_of(written(artifact, tmp_path, without_middle(text, entangler))).status == "failed"


@pytest.mark.parametrize(
    ("old", "new", "status"),
    [
        ("creg m_c_0[1];\ncreg m_c_1[1];", "creg m_c_1[1];\ncreg m_c_0[1];", "passed"),
        ("m_c_0", "c_1", "failed"),
        ("m_c_0", "m_c_4", "failed"),
        ("m_c_0", "first", "failed"),
    ],
)
def test_registers_of_one_bit_go_by_their_names(old, new, status, tmp_path):
    artifact = small("qasm2", algorithm="compact")
    text = through_cirq(artifact.text())
    assert old in text
    assert qasmshadow.validate(written(artifact, tmp_path, text.replace(old, new))).ok == (status == "passed")


def test_a_wide_copy_is_compared_whatever_the_order_of_its_gates(tmp_path):
    turns = "".join(f"ry({0.1 + qubit % 3}) q[{qubit}];" for qubit in range(60))
    ladder = "".join(f"cx q[{qubit}], q[{qubit + 1}];" for qubit in range(59))
    observables = [" ".join(f"{letter}{qubit}" for qubit in range(60)) for letter in "XZ"] + ["Y59"]
    spec = {
        "state": {"qasm": f"{HEADER}qubit[60] q;{turns}{ladder}{turns}"},
        "observables": observables,
        "epsilon": 0.3,
    }
    artifact = qasmshadow.compile(spec)
    text = re.sub(
        r"(?:  ry\(.*\n){60}", lambda run: "".join(run[0].splitlines(True)[::-1]), artifact.text(), count=1
    )
    assert meaning_of(written(artifact, tmp_path, through_cz(text))).status == "passed"
    check = meaning_of(written(artifact, tmp_path, text.replace("ry(1.1)", "ry(1.1000001)", 1)))
    assert (check.status, "not proved" in check.reason) == ("failed", True)


def one_line(text):
    return re.sub(r"//.*", "", text).replace("\n", " ")


def loop_written_out(text):
    return re.sub(r"for int i in \[0:1\] \{(.*?)\n\}", r"\1\1", text, flags=re.DOTALL)


def loop_split(text):
    halves = r"for int j in [5:5] {\1\n}\nfor int j in [9:-2:8] {\1\n}"
    return re.sub(r"for int i in \[0:1\] \{(.*?)\n\}", halves, text, flags=re.DOTALL)


def in_hexadecimal(text):
    return _NUMBER.sub(lambda number: "0x" + struct.pack(">d", float(number[0])).hex().upper(), text)


def functions_last(text):
    functions = re.findall(r"define void.*?\n\}\n", text, flags=re.DOTALL)
    return re.sub(r"define void.*?\n\}\n", "", text, flags=re.DOTALL) + "".join(functions)


RESPELLINGS = {
    "one line": ("qasm3", one_line),
    "a token a line": ("qasm2", lambda text: one_line(text).replace(" ", "\n")),
    "block comments": ("qasm3-flat", lambda text: text.replace("h p", "/* {;\nx copy[0];\n*/ h /**/ p")),
    "a box and a global phase": (
        "qasm3-flat",
        lambda text: re.sub(r"(reset .*;)", r"box { \1 gphase(1); }", text),
    ),
    "a loop written out": ("qasm3", loop_written_out),
    "a loop split": ("qasm3", loop_split),
    "an index rearranged": ("qasm3-indexed", lambda text: text.replace("c[k + 3]", "c[5 - (2 - k)]")),
    "hexadecimal angles": ("qir-adaptive", in_hexadecimal),
    "calls over two lines": ("qir-adaptive", lambda text: text.replace(", %Qubit* int", ",\n%Qubit* int")),
    "functions last": ("qir-looped", functions_last),
    "another comparison": ("qir-looped", lambda text: text.replace("icmp slt", "icmp ne")),
}


@pytest.mark.parametrize("name", RESPELLINGS)
def test_other_spellings_pass(name, tmp_path):
    target, respell = RESPELLINGS[name]
    artifact = small(target)
    assert meaning_of(written(artifact, tmp_path, respell(artifact.text()))).status == "passed"
