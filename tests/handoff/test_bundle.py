import hashlib
import json
import subprocess
import sys
from pathlib import Path

import pytest

import qasmshadow
from qasmshadow import Check, InputError, TaskError, ValidationReport
from qasmshadow.formats.targets import TARGETS
from qasmshadow.handoff import bundle as bundling
from qasmshadow.simulators.aer import aer_counts, load_in_qiskit
from qasmshadow.simulators.braket_local import braket_result
from qasmshadow.simulators.qir import qirrunner_log
from tests.helpers.command_line import command
from tests.helpers.specs import SMALL, SMALL_COMPACT, TEMPLATES

SHOTS = 1000


def on_aer(program, text=None, shots=SHOTS):
    return aer_counts(load_in_qiskit(text or program.read_text(), program.parent.name), shots, 1)


def isolated(script, *arguments):
    """-I and -S leave only the standard library."""
    line = [sys.executable, "-I", "-S", script, *arguments]
    return subprocess.run(line, capture_output=True, text=True, check=False)


@pytest.fixture(scope="module")
def every_target(tmp_path_factory):
    return qasmshadow.bundle(SMALL, tmp_path_factory.mktemp("all"), targets=list(TARGETS)).folder


def test_a_bundle_stands_alone(tmp_path):
    folder = tmp_path / "out"
    assert command("bundle", TEMPLATES / "ghz.json", "-o", folder, "--target", "qasm3,qir-looped").status == 0
    listed = dict(line.split("  ")[::-1] for line in (folder / "SHA256SUMS").read_text().splitlines())
    present = {path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file()}
    assert present == {*listed, "SHA256SUMS"}
    assert all(hashlib.sha256((folder / name).read_bytes()).hexdigest() == listed[name] for name in listed)
    assert not any(str(tmp_path) in (folder / name).read_text(encoding="utf-8") for name in listed)

    qasmshadow.compile(folder / "spec.json", tmp_path / "again.qasm")
    for ending in ("qasm", "qasm.json"):
        assert (tmp_path / f"again.{ending}").read_bytes() == (
            folder / f"qasm3/program.{ending}"
        ).read_bytes()
    assert json.loads((folder / "qir-looped/validation.json").read_text())["ok"]


@pytest.mark.parametrize(
    "spec",
    [
        {**SMALL, "readout_error": {"p01": 0.01, "p10": 0.04}},
        {**SMALL, "copies": 17},
        SMALL_COMPACT,
        {**SMALL_COMPACT, "copies": 1, "readout_error": {"p01": 0.01, "p10": 0.04}},
        {**SMALL_COMPACT, "copies": 3, "sums": "whole"},
        {**SMALL, "algorithm": "counter", "pointer": {"width": 1}},
        {**SMALL, "algorithm": "naive", "pointer": None, "copies": 5},
    ],
    ids=lambda spec: f"{spec['algorithm']}{spec['copies']}",
)
@pytest.mark.thinned
def test_the_data_sheet_is_enough_to_decode(spec, tmp_path):
    program = qasmshadow.bundle(spec, tmp_path / "out").folder / "qasm3" / "program.qasm"
    (tmp_path / "counts.json").write_text(json.dumps(on_aer(program, shots=100)))
    script = Path(__file__).with_name("decode_from_sheet.py")
    theirs = isolated(script, tmp_path / "out" / "README.md", tmp_path / "counts.json")
    ours = qasmshadow.decode(program, tmp_path / "counts.json", first_bit="right").estimates
    assert list(map(float, theirs.stdout.split())) == pytest.approx([e.value for e in ours], abs=1e-9)


@pytest.mark.parametrize("target", TARGETS)
def test_acceptance_passes_in_every_target(every_target, target, tmp_path):
    program = every_target / target / f"acceptance{TARGETS[target].suffix}"
    if target == "qasm3-indexed":
        from qdk import openqasm

        shots = [
            "".join("01"[str(bit) == "One"] for bit in shot)[::-1]
            for shot in openqasm.run(program.read_text(), shots=SHOTS, seed=1)
        ]
        results = {shot: shots.count(shot) for shot in set(shots)}
    elif TARGETS[target].is_qir:
        results = tmp_path / "log.txt"
        results.write_text(qirrunner_log(program.read_bytes(), SHOTS, 1))
    else:
        results = braket_result(program.read_text(), SHOTS, 1) if target == "braket" else on_aer(program)
    is_counts = target.startswith(("qasm", "ibm"))
    assert qasmshadow.accept(program, results, first_bit="right" if is_counts else None).passed


def test_both_judges_agree_on_the_exit_status(every_target, tmp_path):
    program, path = every_target / "qasm3" / "acceptance.qasm", tmp_path / "counts.json"
    counts = on_aer(program)
    few = dict.fromkeys(counts, 1)
    for content, side, status in [
        (counts, "right", 0),
        (counts, "left", 1),
        (few, "right", 2),
        ({"01": 900}, "right", 2),
    ]:
        path.write_text(json.dumps(content))
        theirs = isolated(every_target / "judge.py", program, path, "--first-bit", side)
        ours = command("accept", program, path, "--first-bit", side)
        assert (theirs.returncode, theirs.stdout) == (status, ours.out) and ours.status == status


def test_users_names_stay_text_on_the_sheet(tmp_path):
    name = "a|b\n# [x](http://y) <img> `z`"
    spec = {**SMALL, "description": name, "observables": [{"name": name, "pauli": "X0"}]}
    sheet = (qasmshadow.bundle(spec, tmp_path).folder / "README.md").read_text(encoding="utf-8")
    assert sheet.count(r"a\|b\\n\# \[x\](http\://y) \<img\> \`z\`") == 2 and "<img>" not in sheet


def test_a_bundle_appears_whole_or_not_at_all(tmp_path, monkeypatch):
    (tmp_path / "mine.txt").write_text("keep")
    with pytest.raises(InputError, match="not an empty folder"):
        qasmshadow.bundle(SMALL, tmp_path)
    with pytest.raises(InputError, match="cannot run here"):
        qasmshadow.bundle(SMALL, tmp_path / "out", targets=["qasm3", "qir-base"], layout="read-once")
    failed = ValidationReport("", "", "", (Check("meaning", "failed", "line 3: wrong"),))
    monkeypatch.setattr(bundling, "validate_file", lambda _: failed)
    with pytest.raises(TaskError, match="line 3: wrong"):
        qasmshadow.bundle(SMALL, tmp_path / "out")
    assert [path.name for path in tmp_path.iterdir()] == ["mine.txt"]
