"""`validate` on programs with adders. The proof must pass no edit that changes the distribution."""

import json
import random
import re

import numpy as np
import pytest

import qasmshadow
from qasmshadow.formats.listing import steps_of
from qasmshadow.formats.qasm.syntax import Fault
from qasmshadow.formats.targets import TARGETS, with_entangler
from qasmshadow.ir.walk import gate
from qasmshadow.manifest.read import read_manifest
from qasmshadow.methods.pointers.circuits import adder, batches
from qasmshadow.verify.adders.proof import prove_adders
from qasmshadow.verify.bit_map import BitMap
from qasmshadow.verify.exact_law import exact_law
from qasmshadow.verify.expected import Expected
from qasmshadow.verify.program_file import ProgramFile
from tests.adders.cases import MATRIX, ghz, paulis, small_case
from tests.machines.descriptions import machine_file
from tests.verify.files import checks_of, meaning_of, written

# Too large for the exact distribution, with a loop of batches and a rest.
SIZES = {"copies": 29, "copy_batch": 3, "pointer": {"qubits": 7, "width": 20}}
EDITS = 30
GRID = [[q, q + 1] for q in range(36) if q % 6 < 5] + [[q, q + 6] for q in range(30)]


def read(path):
    return ProgramFile.read(path, read_manifest(path).programs[0])


def fault_of(file):
    """Of the proof for adders alone, with no simulation to fall back on."""
    measurement = file.part.measurement
    expected, bits = Expected.of(measurement, file.part.layout), BitMap(measurement.fields, False)
    try:
        return file.fault or prove_adders(file.listing.rolled(), measurement, expected, bits, file.last_line)
    except Fault as fault:
        return fault


def test_a_full_size_program_passes_and_fails_with_one_ccx_changed(tmp_path):
    artifact = qasmshadow.compile(ghz())
    assert {check.status for check in checks_of(written(artifact, tmp_path)).values()} == {"passed"}
    text = artifact.text()
    toffolis = list(re.finditer(r"ccx (a\d+), (a\d+), (a\d+);", text))
    for found in toffolis[0], toffolis[-1]:
        for changed in (r"ccx \1, \3, \2;", r"cx \1, \3;"):
            edited = text[: found.start()] + found.expand(changed) + text[found.end() :]
            assert meaning_of(written(artifact, tmp_path, edited)).status == "failed"


@pytest.mark.parametrize(
    "target", [*TARGETS.values(), with_entangler(TARGETS["qir-looped"], "rzz")], ids=[*TARGETS, "rzz"]
)
def test_every_target_is_proved(target, tmp_path):
    entangler = None if target is TARGETS[target.name] else "rzz"
    artifact = qasmshadow.compile(paulis(2, **SIZES), target=target.name, entangler=entangler)
    assert fault_of(read(written(artifact, tmp_path))) is None


@pytest.mark.parametrize("layout", ["read-once", "sequential", "static"])
@pytest.mark.parametrize("target", ["qasm3", "ibm"])
def test_certain_effects_and_work_qubits_are_proved_in_every_layout(layout, target, tmp_path):
    observables = ["Z1", "Z2", "X0 Z1", MATRIX, "X3"]
    spec = paulis(2, layout=layout, **SIZES) | {"observables": observables}
    spec["state"] = {"qasm": "qubit[4] q; ry(0.7) q[0]; x q[1]; h q[3];"}
    assert fault_of(read(written(qasmshadow.compile(spec, target=target), tmp_path))) is None


@pytest.mark.parametrize(
    ("gates", "dynamic"),
    [("rz sx x ecr", True), ("prx cz", False), ("prx rz rxx", True)],
)
def test_routed_programs_are_proved_and_fail_without_one_gate(gates, dynamic, tmp_path):
    (tmp_path / "machine.json").write_text(json.dumps(machine_file(GRID, gates, dynamic=dynamic)))
    spec = paulis(2, copies=19 if dynamic else 5, copy_batch=2, pointer={"qubits": 5, "width": 3})
    artifact = qasmshadow.compile(spec, device=tmp_path / "machine.json")
    assert artifact.manifest.target.physical
    assert fault_of(read(written(artifact, tmp_path))) is None
    lines = artifact.text().split("\n")
    pairs = [number for number, line in enumerate(lines) if line.count("$") == 2]
    del lines[pairs[len(pairs) // 2]]
    assert fault_of(read(written(artifact, tmp_path, "\n".join(lines)))) is not None


def test_a_billion_copies_are_proved(tmp_path):
    spec = paulis(2, copies=10**9 + 1, copy_batch=4, pointer={"width": 10**5})
    artifact = qasmshadow.compile(spec)
    assert meaning_of(written(artifact, tmp_path)).status == "passed"
    one_more = artifact.text().replace("[0:249999999]", "[0:250000000]")
    assert "1,000,000,005 copies reach" in meaning_of(written(artifact, tmp_path, one_more)).reason


def edits_of(line):
    """Dropped, doubled, with other operands, as another gate, or after a stray gate."""
    yield ""
    yield line + line
    operands = re.findall(r"(?:\w+\[\d+\]|a\d+)(?=[,;])", line)
    if len(operands) > 1:
        yield (
            line.replace(operands[-1] + ";", "#")
            .replace(operands[-2], operands[-1])
            .replace("#", operands[-2] + ";")
        )
    yield re.sub(
        r"\b(cx|cz|x|h)\b", lambda found: {"cx": "cz", "cz": "cx", "x": "y", "h": "s"}[found[1]], line
    )
    for name in ("z", "s", "t", "x") if operands else ():
        yield f"{name} {operands[-1]};{line}"


@pytest.mark.parametrize(("target", "copies", "batch"), [("qasm3", 4, 1), ("qasm3", 3, 2), ("ibm", 2, 2)])
def test_whatever_edit_is_proved_has_the_same_distribution(target, copies, batch, tmp_path):
    case = small_case(copies)
    artifact = case.compile(target, coupling="adder", copy_batch=batch)
    lines = artifact.text().split("\n")
    edits = [
        (number, edit)
        for number, line in enumerate(lines)
        if line.endswith((";", "; }")) and not line.startswith(("OPENQASM", "include", "bit", "qubit"))
        for edit in edits_of(line)
        if edit != line
    ]
    path = written(artifact, tmp_path)
    part, passed = read(path).part, 0
    for number, edit in random.Random(1).sample(edits, EDITS):
        path.write_text("\n".join([*lines[:number], edit, *lines[number + 1 :]]))
        file = ProgramFile.read(path, part)
        if fault_of(file) is None:
            passed += 1
            steps = [step for _, step in steps_of(file.listing.written())]
            assert np.abs(exact_law(steps, BitMap(part.fields, False)) - case.law).max() < 1e-10, edit
    assert 0 < passed < EDITS / 2


def _without_last_carry(flags, bits):
    """Wrong for one counter value in 2^(b−1), which no sampling would find."""
    block = adder.adder(flags, bits)
    top = flags + bits - 1
    return type(block)(block.name, block.qubits, tuple(step for step in block.body if step.qubits[-1] != top))


def _with_a_phase(flags, bits):
    """Right on every basis state."""
    block = adder.adder(flags, bits)
    return type(block)(block.name, block.qubits, (gate("cz", 0, 1), *block.body))


def _adding_one_more(flags, bits):
    block, one = adder.adder(flags, bits), gate("x", flags + bits - 1)
    return type(block)(block.name, block.qubits, (*block.body, one))


@pytest.mark.parametrize("wrong", [_without_last_carry, _with_a_phase, _adding_one_more])
def test_a_wrong_adder_in_the_compiler_is_found(wrong, monkeypatch, tmp_path):
    monkeypatch.setattr(batches, "adder", wrong)
    spec = paulis(2, copies=4 * 1001, copy_batch=4, pointer={"qubits": 40, "width": 20})
    assert meaning_of(written(qasmshadow.compile(spec), tmp_path)).status == "failed"


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (r"if \(c\[\d+\]\)", "if (c[0])"),
        (r"\{ cz", "{ cx"),
        (r"(if \(.*\n)(.*\n)", r"\2\1"),
        (r" *reset copies.*\n", ""),
        (r"ry\(0\.3\)", "ry(0.3000001)"),
        (r"c\[0\] = (.*)\nc\[1\] = ", r"c[1] = \1\nc[0] = "),
    ],
)
def test_other_faults_are_found(old, new, tmp_path):
    artifact = qasmshadow.compile(paulis(2, **SIZES))
    edited = re.sub(old, new, artifact.text(), count=1)
    assert meaning_of(written(artifact, tmp_path, edited)).status == "failed"
