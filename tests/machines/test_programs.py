"""Programs for machines, as text on the vendors' own tools, against exact laws."""

import json
import re

import pytest
from qiskit import QuantumCircuit, qasm3

import qasmshadow
from qasmshadow.formats.results.read import read_results
from qasmshadow.manifest.read import read_manifest
from qasmshadow.simulators.aer import aer_counts
from qasmshadow.simulators.braket_local import braket_result
from tests.helpers.laws import Case, law_of, unequal_cases
from tests.helpers.specs import SMALL
from tests.machines.descriptions import GRID, HEAVY_HEX, LINE, braket_document, ibm_documents, machine_file

# Two effects that do not commute: 6 qubits in read-once, and 8 in static.
SPEC = {**SMALL, "algorithm": "compact", "sums": "terms", "pointer": {"qubits": 2, "width": 1, "step": 1.3}}
NARROW = {**SMALL, "pointer": {"qubits": 1}}

pytestmark = pytest.mark.usefixtures("short_searches")


def follows_the_law(artifact, results, **options):
    design = artifact.manifest.design
    outcomes = read_results(results, artifact.manifest, **options)
    return Case("", design, law_of(design)).explains(outcomes)


def operations(circuit):
    return [(step.name, [circuit.find_bit(qubit).index for qubit in step.qubits]) for step in circuit.data]


def on_aer(circuit, shots=800):
    """Without the machine's idle qubits."""
    used = sorted({qubit for _, qubits in operations(circuit) for qubit in qubits})
    narrow = QuantumCircuit(len(used), circuit.num_clbits)
    for step, (_, qubits) in zip(circuit.data, operations(circuit), strict=True):
        bits = [circuit.find_bit(bit).index for bit in step.clbits]
        narrow.append(step.operation, [used.index(qubit) for qubit in qubits], bits)
    return aer_counts(narrow, shots, seed=1)


@pytest.mark.parametrize(
    ("edges", "gates", "layout", "more"),
    [
        (LINE, "rz sx x cz", "read-once", {}),
        (GRID, "rz sx x ecr", "sequential", {"directed": True}),
        (HEAVY_HEX, "rz sx x cx", "static", {"directed": True}),
        (GRID, "rz sx x cz rzz", "read-once", {}),
        (LINE, "rx rz cz", "static", {"quarter_turns": True}),
        (GRID, "r cz", "read-once", {}),
        (LINE, "gpi gpi2 zz", "static", {}),
        (GRID, "u cx", "static", {}),
    ],
)
@pytest.mark.thinned
def test_a_machine_files_program_is_native_on_edges_and_follows_the_law(edges, gates, layout, more, tmp_path):
    path = tmp_path / "out.qasm"
    artifact = qasmshadow.compile(SPEC, path, device=machine_file(edges, gates, **more), layout=layout)
    circuit = qasm3.loads(path.read_text())
    allowed = edges if more.get("directed") else edges + [edge[::-1] for edge in edges]
    for name, qubits in operations(circuit):
        assert name in [*gates.split(), "measure", "reset"] and (len(qubits) == 1 or qubits in allowed)
    assert follows_the_law(artifact, on_aer(circuit), first_bit="right")
    assert read_manifest(path).target == artifact.manifest.target and qasmshadow.validate(path).ok
    assert artifact.quote.two_qubit_gates == sum(len(qubits) == 2 for _, qubits in operations(circuit))


def test_one_missing_gate_is_noticed():
    artifact = qasmshadow.compile(SPEC, device=machine_file())
    wrong = "// cz".join(artifact.text().rsplit("cz", 1))
    assert not follows_the_law(artifact, on_aer(qasm3.loads(wrong)), first_bit="right")


def test_a_saved_ibm_backend_is_used_only_where_it_works():
    configuration, properties = ibm_documents("ecr")
    artifact = qasmshadow.compile(SPEC, device={"configuration": configuration, "properties": properties})
    circuit = qasm3.loads(artifact.text())
    pairs = {tuple(qubits) for _, qubits in operations(circuit) if len(qubits) == 2}
    assert pairs == {(q, q + 1) for q in range(3, 8)}
    assert follows_the_law(artifact, on_aer(circuit), first_bit="right")


@pytest.mark.parametrize("name", ["FakeKingston", "FakeMiami", "FakeFractionalBackend"])
def test_ibms_own_check_takes_the_program_unchanged(name):
    runtime = pytest.importorskip("qiskit_ibm_runtime")
    from qiskit_aer import AerSimulator
    from qiskit_ibm_runtime.utils.utils import is_isa_circuit

    backend = getattr(runtime.fake_provider, name)()
    artifact = qasmshadow.compile(SPEC if backend.num_qubits > 5 else NARROW, device=backend)
    circuit = qasm3.loads(artifact.text())
    assert is_isa_circuit(circuit, backend.target) == ""
    assert ("rzz" in circuit.count_ops()) == ("Fractional" in name)
    assert ("reset" in circuit.count_ops()) == (name != "FakeMiami")
    faultless = AerSimulator(n_qubits=backend.num_qubits, seed_simulator=1)
    assert follows_the_law(artifact, faultless.run(circuit, shots=800).result())


@pytest.mark.parametrize(
    ("family", "layout"),
    [("rigetti", None), ("ionq", None), ("aqt", None), ("iqm", None), ("iqm", "read-once")],
)
def test_a_verbatim_box_follows_the_law_on_brakets_simulator(family, layout, tmp_path):
    path, stated = tmp_path / "out.qasm", braket_document(family)
    artifact = qasmshadow.compile(SPEC, path, device=stated, native=True, layout=layout, shots=100)
    box, after = path.read_text().split("#pragma braket verbatim\nbox {\n")[1].split("}\n")
    assert set(re.findall(r"^ +(\w+)", box, re.M)) <= set(map(str.lower, stated["paradigm"]["nativeGateSet"]))
    assert re.fullmatch(r"(c\[\d\] = measure \$\d;\n){4}", after)
    assert family in ("ionq", "aqt") or not re.search(r"\$4, \$5|\$5, \$4", box)
    assert ("measure_ff" in box) == any("experimental" in note for note in artifact.notes) == bool(layout)

    result = braket_result(path.read_text(), 800, seed=1)
    assert follows_the_law(artifact, result)
    # The service may list the qubits in any order.
    turned = {
        "measuredQubits": result["measuredQubits"][::-1],
        "measurements": [shot[::-1] for shot in result["measurements"]],
    }
    (tmp_path / "results.json").write_text(json.dumps(result | turned))
    assert (
        qasmshadow.decode(path, tmp_path / "results.json").estimates
        == qasmshadow.decode(path, result).estimates
    )


@pytest.mark.parametrize("family", ["rigetti", "ionq", "aqt", "iqm"])
def test_a_program_that_only_measures_has_a_verbatim_box_too(family, tmp_path):
    from braket.circuits import Circuit

    path, stated = tmp_path / "out.qasm", braket_document(family)
    spec = {"state": {"qasm": "qubit[2] q;"}, "observables": ["Z0", "Z1"], "algorithm": "groups", "copies": 9}
    artifact = qasmshadow.compile(spec, path, device=stated, native=True, shots=100)
    start, *gates, end = (
        step.operator.name.lower() for step in Circuit.from_ir(path.read_text()).instructions[:-2]
    )
    assert (start, end) == ("startverbatimbox", "endverbatimbox")
    assert len(gates) == artifact.counts.gates > 0
    assert set(gates) <= set(map(str.lower, stated["paradigm"]["nativeGateSet"]))
    decoded = qasmshadow.decode(path, braket_result(path.read_text(), 100, seed=1))
    assert [estimate.value for estimate in decoded.estimates] == [1, 1]
    assert qasmshadow.validate(path).ok


def in_quantinuums_instructions(artifact, number=0):
    qir_qis = pytest.importorskip("qir_qis")
    bitcode = qir_qis.qir_ll_to_bc(artifact.text(number))
    qir_qis.validate_qir(bitcode)
    return qir_qis.qir_to_qis(bitcode, target="native", opt_level=0)


@pytest.mark.parametrize("case", unequal_cases(), ids=str)
def test_quantinuums_compiler_takes_looped_qir_in_every_layout(case):
    for layout in case.design.method.layouts:
        artifact = case.compile("qir-looped", layout, pointer_batch=2)
        assert in_quantinuums_instructions(artifact)
        phis = re.findall(r"(\S+) = phi", artifact.text())
        assert set(re.findall(r"inttoptr i64 (\S+)", artifact.text())) <= set(phis)


@pytest.mark.parametrize("method", [{"algorithm": "groups"}, {"sums": "whole"}], ids=["groups", "whole sum"])
def test_quantinuums_compiler_takes_every_program_of_a_calibrated_set(method):
    energy = {"name": "energy", "terms": {"Z0": 0.5, "X0 Y1": -0.3, "Y0": 0.2}}
    spec = {"state": SMALL["state"], "observables": [energy], "epsilon": 0.3, "mitigation": "calibrate"}
    artifact = qasmshadow.compile(spec | method, target="qir-looped")
    assert len(artifact.programs) > 1
    assert all(in_quantinuums_instructions(artifact, number) for number in range(len(artifact.programs)))


@pytest.mark.parametrize(("spec", "layout"), [(SPEC, None), (SMALL, "static")])
def test_qir_for_helios_follows_the_law_on_selene(spec, layout, tmp_path):
    selene = pytest.importorskip("selene_sim")
    from selene_sim.build import BitcodeString

    artifact = qasmshadow.compile(spec, device="helios", layout=layout)
    runner = selene.build(BitcodeString(in_quantinuums_instructions(artifact)), build_dir=tmp_path)
    shots = runner.run_shots(selene.Quest(random_seed=1), n_qubits=artifact.counts.qubits, n_shots=800)
    assert follows_the_law(artifact, [list(shot) for shot in shots])
