import json
import math
import re

import numpy as np
import pyqir
import pytest
from qiskit import transpile

import qasmshadow
from qasmshadow.compiler import artifact as artifact_module
from qasmshadow.compiler.artifact import FRAGILE_ANGLE
from qasmshadow.formats.targets import TARGETS
from qasmshadow.simulators.aer import load_in_qiskit
from qasmshadow.simulators.qir import QIR
from qasmshadow.support.errors import InputError
from tests.helpers.consumers import behaves_on
from tests.helpers.laws import Case, law_of, unequal_cases
from tests.helpers.specs import GHZ, HEADER, LAYOUTS, SMALL, anticommuting

HOSTILE_NAME = 'a\nreset q; */ "b" [red]\u2028/*'


def names_in(folder):
    return sorted(path.name for path in folder.iterdir())


@pytest.mark.parametrize("algorithm", ["compact", "rotation"])
def test_a_billion_copies_take_about_as_many_bytes_as_a_thousand(algorithm):
    pointer = {
        "compact": lambda n: {"qubits": 6, "width": 2, "step": 40 / n},
        "rotation": lambda n: {"qubits": n},
    }
    small, large = (
        qasmshadow.compile({**GHZ, "algorithm": algorithm, "copies": n, "pointer": pointer[algorithm](n)})
        for n in (10**3, 10**9)
    )
    assert large.counts.gates > 900_000 * small.counts.gates
    assert len(large.text()) < 1.1 * len(small.text())


@pytest.mark.parametrize(
    ("target", "algorithm", "layout"),
    [
        *(("qasm3-indexed", "rotation", layout) for layout in LAYOUTS),
        *(("qasm3-indexed", "compact", layout) for layout in ("read-once", "sequential", "static")),
        ("qir-looped", "rotation", "read-once"),
        ("qir-looped", "compact", "read-once"),
    ],
)
def test_looped_targets_stay_small_for_a_million_copies(target, algorithm, layout):
    spec = {**anticommuting(16), "copies": 10**6}
    assert len(qasmshadow.compile(spec, target=target, algorithm=algorithm, layout=layout).text()) < 200_000


@pytest.mark.parametrize("target", TARGETS)
@pytest.mark.parametrize("angle", [1e-9, math.pi / 2 + 1e-9])
def test_users_angles_are_written_unrounded(target, angle):
    spec = {**SMALL, "state": {"qasm": f"{HEADER}qubit[2] q; ry({angle!r}) q[0]; cx q[0], q[1];"}}
    numbers = re.findall(r"\d\.\d+(?:e-\d+)?", qasmshadow.compile(spec, target=target).text())
    # Native gates may make it up with a half turn.
    assert {angle, *[abs(angle - math.pi)] * TARGETS[target].native} & set(map(float, numbers))


@pytest.mark.parametrize("target", TARGETS)
def test_users_names_stay_in_comments(target):
    def code(name):
        observables = [{"name": name, "circuit": {"qasm": f"{HEADER}qubit[2] q; h q[0];"}, "qubit": 0}]
        text = qasmshadow.compile({**SMALL, "observables": observables}, target=target).text()
        assert text.isascii() and "*/" not in text
        return [line for line in text.splitlines() if not line.startswith(("//", ";"))]

    assert code(HOSTILE_NAME) == code("plain")


def test_the_warning_comes_before_qiskit_drops_an_angle():
    def compiled(angle):
        pointer = {"qubits": 2, "width": 1, "step": 2 * angle / math.pi}
        spec = {**SMALL, "observables": ["Z0"], "algorithm": "compact", "copies": 1, "pointer": pointer}
        return qasmshadow.compile(spec, layout="static")

    def survives(artifact):
        circuit = transpile(load_in_qiskit(artifact.text(), "qasm3"), basis_gates=["cx", "rz", "sx", "x"])
        links = {frozenset(circuit.find_bit(qubit).index for qubit in step.qubits) for step in circuit.data}
        return {1, 2} in links

    safe, fragile = compiled(1.01 * FRAGILE_ANGLE), compiled(1e-4)
    assert survives(safe) and not any("optimization_level" in note for note in safe.notes)
    assert not survives(fragile) and any("optimization_level" in note for note in fragile.notes)


def test_a_layout_is_chosen_for_the_target_but_never_against_the_user():
    chosen = qasmshadow.compile(SMALL, target="qir-base")
    assert chosen.manifest.layout == "static"
    assert any("Using the layout static" in note for note in chosen.notes)
    with pytest.raises(InputError, match=r"no reset.*Use the layout static, or the target qir-adaptive"):
        qasmshadow.compile(SMALL, target="qir-base", layout="read-once")


@pytest.mark.parametrize("target", ["qir-base", "qir-adaptive", "qir-looped"])
def test_bitcode_says_that_it_is_qir_2_and_runs(target, tmp_path):
    case = unequal_cases()[3]
    artifact = case.compile(target)
    artifact.write(tmp_path / "out.bc")
    bitcode = (tmp_path / "out.bc").read_bytes()
    module = pyqir.Module.from_bitcode(pyqir.Context(), bitcode)
    assert "%Qubit*" not in str(module) and pyqir.qir_major_version(module) == 2
    assert "%Qubit*" in artifact.text() and '"qir_major_version", i32 1' in artifact.text()
    assert case.explains(QIR.execute(bitcode, artifact.manifest, 2000, 1))


def test_a_huge_file_is_refused_before_writing(tmp_path):
    with pytest.raises(
        InputError, match=r"about \d+ GB, above the limit of 4 GB.*qasm3-indexed.*--allow-large"
    ):
        qasmshadow.compile({**SMALL, "copies": 10**9}, tmp_path / "out.qasm", target="qasm3-flat")
    assert names_in(tmp_path) == []


def test_the_limit_can_be_lifted(tmp_path, monkeypatch):
    monkeypatch.setattr(artifact_module, "MAX_FILE_BYTES", 100)
    with pytest.raises(InputError, match="qir-looped"):
        qasmshadow.compile(SMALL, tmp_path / "out.ll")
    artifact = qasmshadow.compile(SMALL, tmp_path / "out.ll", allow_large=True)
    assert (tmp_path / "out.ll").read_text() == artifact.text()


@pytest.mark.parametrize("failure", [KeyboardInterrupt(), OSError(28, "No space left on device")])
def test_an_interrupted_compile_leaves_earlier_files_whole(tmp_path, monkeypatch, failure):
    qasmshadow.compile(SMALL, tmp_path / "out.qasm")
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}

    def cut_short(text):
        yield b"OPENQASM"
        raise failure

    monkeypatch.setattr(artifact_module, "stream", cut_short)
    with pytest.raises((KeyboardInterrupt, InputError)):
        qasmshadow.compile({**SMALL, "copies": 3}, tmp_path / "out.qasm")
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


@pytest.mark.parametrize("output", ["state.qasm", "spec.json", "spec"])
def test_inputs_are_never_overwritten(tmp_path, output):
    (tmp_path / "state.qasm").write_text(SMALL["state"]["qasm"])
    (tmp_path / "spec.json").write_text(json.dumps({**SMALL, "state": {"file": "state.qasm"}}))
    with pytest.raises(InputError, match="one of the inputs"):
        qasmshadow.compile(tmp_path / "spec.json", tmp_path / output)
    assert names_in(tmp_path) == ["spec.json", "state.qasm"]


def test_the_program_id_follows_the_circuit():
    case = unequal_cases()[0]
    turned = case.with_problem(preparation=case.problem.preparation[1:])
    artifacts = [case.compile(), turned.compile(), case.compile(layout="static"), case.compile("qasm2")]
    assert len({artifact.manifest.program_id for artifact in artifacts}) == 4
    assert case.compile().manifest.program_id == artifacts[0].manifest.program_id


def test_every_form_of_input_works_in_every_target():
    rho = np.array([[0.7, 0.2 - 0.15j], [0.2 + 0.15j, 0.3]])
    marker = {"circuit": {"qasm": f"{HEADER}qubit[2] q; ry(0.8) q[1]; cx q[0], q[1];"}, "qubit": 1}
    observables = [{"matrix": [[0.6, 0.3], [0.3, -2]]}, {"overlap": {"amplitudes": [0.6, "0.8j"]}}, marker]
    spec = {**SMALL, "state": {"density_matrix": rho}, "observables": observables, "pointer": {"qubits": 1}}
    manifest = qasmshadow.compile(spec).manifest
    case = Case("forms", manifest.design, law_of(manifest.design))
    readers = {"qasm3-indexed": "QDK", "braket": "Braket"}
    for name, row in TARGETS.items():
        assert behaves_on(readers.get(name, "qirrunner" if row.is_qir else "Aer"), case, name, None)
