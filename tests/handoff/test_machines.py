"""Bundles for machines and for sets of programs, run as a hardware team would run them."""

import json
import re
from collections import Counter

import pytest

import qasmshadow
from qasmshadow.simulators.aer import aer_counts, load_in_qiskit
from qasmshadow.simulators.braket_local import braket_result
from tests.helpers.command_line import command
from tests.helpers.specs import HEADER, SMALL_COMPACT

# Z0 and X0 X1 in the state of SMALL: cos(1.1) and sin(1.1)·cos(0.7).
TRUTH = [0.4535961, 0.6816330]
GROUPS = {key: SMALL_COMPACT[key] for key in ("state", "observables")} | {
    "algorithm": "groups",
    "epsilon": 0.1,
}


def line(qubits):
    edges = [[qubit, qubit + 1] for qubit in range(qubits - 1)]
    return {
        "name": "a_line",
        "qubits": qubits,
        "gates": ["rz", "sx", "x", "cz"],
        "edges": edges,
        "dynamic": True,
    }


def on_aer(program, shots, seed=1):
    return aer_counts(load_in_qiskit(program.read_text(), "qasm3"), shots, seed)


def covers(decoded):
    return all(
        one.low <= truth <= one.high and one.low > 0
        for one, truth in zip(decoded.estimates, TRUTH, strict=False)
    )


@pytest.mark.parametrize("qubits", [3, 5, 9])
def test_the_acceptance_program_fits_the_machine_and_passes(qubits, tmp_path):
    state = {"qasm": HEADER + "qubit[1] q; ry(0.7) q[0];"}
    spec = {
        **SMALL_COMPACT,
        "state": state,
        "observables": ["X0"],
        "pointer": {"qubits": 2, "width": 1, "step": 0.5},
    }
    (tmp_path / "spec.json").write_text(json.dumps(spec))
    (tmp_path / "line.json").write_text(json.dumps(line(qubits)))
    assert (
        command(
            "bundle", tmp_path / "spec.json", "-o", tmp_path / "out", "--device", tmp_path / "line.json"
        ).status
        == 0
    )
    (program,) = tmp_path.glob("out/*/acceptance.qasm")
    pairs = [sorted(map(int, pair)) for pair in re.findall(r"cz \$(\d+), \$(\d+);", program.read_text())]
    assert pairs and all(pair in line(qubits)["edges"] for pair in pairs)
    counts = on_aer(program, 1000)
    assert qasmshadow.accept(program, counts, first_bit="right").passed
    assert not qasmshadow.accept(program, counts, first_bit="left").passed
    assert r"placed and routed for the machine a\_line" in (tmp_path / "out" / "README.md").read_text("utf-8")


def test_a_set_is_run_from_its_data_sheet(tmp_path):
    folder = qasmshadow.bundle(GROUPS, tmp_path, device=line(2), shots=3000).folder
    sheet = (folder / "README.md").read_text("utf-8")
    rows = re.findall(r"^\| \d+ \| `(.*?)` \| data \| ([\d,]+) \|", sheet, re.M)
    shots = [int(count.replace(",", "")) for _, count in rows]
    assert len(rows) == 2 and sum(shots) == 3000
    results = [on_aer(folder / name, count, count) for (name, _), count in zip(rows, shots, strict=True)]
    assert covers(qasmshadow.decode(folder / rows[0][0], results, first_bit="right"))
    assert "proved for faultless gates" in sheet and "There is none" in sheet


def test_results_by_qubit_are_right_for_a_verbatim_bundle(tmp_path):
    folder = qasmshadow.bundle(GROUPS, tmp_path, device="ionq", native=True, shots=3000).folder / "braket"
    acceptance = folder / "acceptance.qasm"
    assert qasmshadow.accept(acceptance, braket_result(acceptance.read_text(), 1000, 1)).passed

    results = [
        braket_result((folder / name).read_text(), 1500, 1) for name in ("program.qasm", "program.1.qasm")
    ]
    assert covers(qasmshadow.decode(folder / "program.qasm", results))
    as_ionq = [
        Counter(
            str(sum(int(bit) << q for bit, q in zip(shot, one["measuredQubits"], strict=True)))
            for shot in one["measurements"]
        )
        for one in results
    ]
    assert covers(qasmshadow.decode(folder / "program.qasm", as_ionq, format="ionq"))
