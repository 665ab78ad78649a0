"""Wide programs on one copy pass whatever a compiler has made of their gates, and no wrong one does."""

import math
import random
import re
from collections import Counter, defaultdict

import numpy as np
import pytest

import qasmshadow
from qasmshadow.formats.listing import steps_of
from qasmshadow.verify.bit_map import BitMap
from qasmshadow.verify.exact_law import exact_law
from qasmshadow.verify.program_file import ProgramFile
from qasmshadow.verify.single_copy import distance_bound
from scripts.check_transpiled import meaning_of, spec_of, transpiled, without_one_cz
from tests.helpers.specs import HEADER
from tests.machines.descriptions import HEAVY_HEX, machine_file
from tests.verify.edits import edits_of
from tests.verify.files import checks_of, written


@pytest.mark.parametrize(
    ("qubits", "state", "paulis", "level"),
    [
        (24, "uniform ladder", "chain", 0),
        (24, "brickwork", "chain", 1),
        (24, "Heisenberg steps", "chain", 2),
        (50, "uniform ladder", "scrambled", 3),
    ],
)
def test_groups_pass_after_qiskit_and_are_not_proved_with_a_cz_removed(
    qubits, state, paulis, level, tmp_path
):
    artifact = qasmshadow.compile(spec_of(qubits, state, paulis), target="qasm2")
    text, part = transpiled(artifact.text(), level), artifact.manifest.programs[0]
    assert meaning_of(text, part, tmp_path).status == "passed"
    damaged = meaning_of(without_one_cz(text), part, tmp_path)
    assert (damaged.status, "not proved" in damaged.reason) == ("failed", True)


def mitigated(text, folds):
    """Each cz folded and twirled, with barriers and idle gates, and each run of one-qubit gates as one U."""
    from qiskit.circuit.library import RZGate, SXGate, XGate, ZGate
    from qiskit.synthesis import OneQubitEulerDecomposer

    x, z = XGate().to_matrix(), ZGate().to_matrix()
    rng, lines, pending = random.Random(folds), [], defaultdict(lambda: np.eye(2))

    def flush(qubit):
        angles = OneQubitEulerDecomposer("U").angles(pending.pop(qubit, np.eye(2)))
        lines.append(f"U({', '.join(map(str, angles))}) {qubit};")

    for line in text.split("\n"):
        qubits = re.findall(r"\$\d+", line)
        if line.startswith(("rz", "sx", "x ")):
            angle = line.startswith("rz") and eval(line[2 : line.index(")") + 1], {"pi": math.pi})
            gate = {"r": RZGate(angle), "s": SXGate(), "x": XGate()}[line[0]]
            pending[qubits[0]] = gate.to_matrix() @ pending[qubits[0]]
        elif line.startswith("cz"):
            for _ in range(folds):
                twirl = [(rng.randrange(2), rng.randrange(2)) for _ in qubits]
                paulis = [(x if flip else np.eye(2)) @ (z if phase else np.eye(2)) for flip, phase in twirl]
                for qubit, pauli in zip(qubits, paulis, strict=True):
                    pending[qubit] = pauli @ pending[qubit]
                    flush(qubit)
                lines += [line, f"barrier {', '.join(qubits)};"]
                for qubit, pauli, (other_flip, _) in zip(qubits, paulis, twirl[::-1], strict=True):
                    pending[qubit] = z @ pauli if other_flip else pauli
            lines += [f"x {qubits[0]};", f"delay[40ns] {qubits[0]};", f"x {qubits[0]};"]
        else:
            for qubit in qubits:
                flush(qubit)
            lines.append(line)
    return "\n".join(lines)


@pytest.mark.parametrize(("state", "folds"), [("brickwork", 3), ("uniform ladder", 5)])
@pytest.mark.thinned
def test_a_routed_program_passes_folded_twirled_and_decoupled(state, folds, tmp_path):
    grid = [[q, q + 1] for q in range(25) if q % 5 < 4] + [[q, q + 5] for q in range(20)]
    artifact = qasmshadow.compile(
        spec_of(21, state, "chain" if folds == 5 else "scrambled"), device=machine_file(grid)
    )
    text, part = mitigated(artifact.text(), folds), artifact.manifest.programs[0]
    assert meaning_of(text, part, tmp_path).status == "passed"
    assert meaning_of(re.sub(r"cz .*", "", text, count=1), part, tmp_path).status == "failed"


@pytest.mark.parametrize("router", ["qiskit", "ours"])
def test_cancellation_passes_no_edit_that_changes_the_distribution(router, tmp_path):
    spec = spec_of(4, "uniform ladder", "scrambled")
    if router == "qiskit":
        artifact = qasmshadow.compile(spec, target="qasm2")
        text = transpiled(artifact.text(), 3)
    else:
        artifact = qasmshadow.compile(spec, device=machine_file(HEAVY_HEX, "u cx"))
        text = artifact.text()
    part, path, proved = artifact.manifest.programs[0], tmp_path / "edited.qasm", Counter()
    bits = BitMap(part.fields, add_up=False)
    for variant in [text, *(edit.text for edit in edits_of(text))]:
        path.write_text(variant)
        steps = [step for _, step in steps_of(ProgramFile.read(path, part).listing.written())]
        bound = distance_bound(steps, part.measurement, bits)
        proved[bound is not None] += 1
        assert bound is not None or variant != text
        if bound is not None:
            assert (
                np.abs(exact_law(steps, bits) - part.measurement.exact_distribution()).sum() / 2
                <= bound + 1e-14
            )
    assert proved[False] > proved[True]


def test_a_program_whose_twin_has_no_observables_validates(tmp_path):
    spec = {
        "state": {"qasm": f"{HEADER} qubit[23] q; ry(0.4) q;"},
        "observables": [f"Z{qubit}" for qubit in range(23)],
        "epsilon": 0.1,
        "algorithm": "groups",
    }
    checks = checks_of(written(qasmshadow.compile(spec), tmp_path))
    assert [check.status for check in checks.values()] == ["passed"] * 4
    assert "twin" in checks["round trip"].reason
