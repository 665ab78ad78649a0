"""The command, the report, and files of any size."""

import json

import pytest

import qasmshadow
from tests.helpers.command_line import command
from tests.helpers.specs import HEADER, SMALL, anticommuting
from tests.verify.files import checks_of, small, written

NAMES = ["syntax", "meaning", "couplings", "round trip"]


def test_the_report_is_the_same_wherever_the_file_lies(tmp_path):
    documents = []
    for name in ("one", "other"):
        (tmp_path / name).mkdir()
        path = written(qasmshadow.compile({**SMALL, "copies": 500}), tmp_path / name)
        finished = command("validate", path, "--json")
        assert (finished.status, finished.err) == (0, "")
        documents.append(finished.json)
    assert documents[0] == documents[1] == qasmshadow.validate(str(path)).to_json()
    assert documents[0]["ok"] is True
    assert [(check["name"], check["status"]) for check in documents[0]["checks"]] == [
        (n, "passed") for n in NAMES
    ]


def test_a_failure_still_prints_one_json_document(tmp_path):
    artifact = small("qasm2")
    finished = command("validate", written(artifact, tmp_path, artifact.text() + "x copy[7];\n"), "--json")
    document = json.loads(finished.out)
    assert (finished.status, document["ok"]) == (1, False)
    assert document["checks"][1]["line"] == artifact.text().count("\n") + 1


@pytest.mark.parametrize("missing", ["program.qasm", "program.qasm.json"])
def test_a_missing_file_or_manifest_is_bad_input(missing, tmp_path):
    path = written(small("qasm3"), tmp_path)
    (tmp_path / missing).unlink()
    finished = command("validate", path)
    assert (finished.status, finished.out) == (2, "")
    assert f"{missing}: no such file" in finished.err


def test_a_folder_is_bad_input(tmp_path):
    assert command("validate", tmp_path).status == 2


@pytest.mark.parametrize(("key", "value"), [("copies", 3), ("target", "qir-base")])
def test_an_edited_manifest_is_bad_input(key, value, tmp_path):
    path = written(small("qasm3"), tmp_path)
    manifest = tmp_path / "program.qasm.json"
    manifest.write_text(json.dumps({**json.loads(manifest.read_text()), key: value}))
    assert command("validate", path).status == 2


def test_every_program_of_a_set_is_checked(tmp_path):
    spec = {
        "state": SMALL["state"],
        "observables": ["Z0 Z1", "X0", "Y0"],
        "epsilon": 0.2,
        "algorithm": "groups",
    }
    artifact = qasmshadow.compile(spec)
    path = written(artifact, tmp_path)
    assert qasmshadow.validate(path).ok
    last = artifact.manifest.paths(path)[-1]
    last.write_text(last.read_text().replace("ry(1.1)", "ry(1.2)"))
    finished = command("validate", path)
    assert (finished.status, f"{last.name}, line " in finished.err) == (1, True)
    last.unlink()
    assert command("validate", path).status == 2


@pytest.mark.parametrize(
    ("target", "algorithm", "layout"),
    [
        ("qasm3", "compact", "read-once"),
        ("qir-looped", "rotation", "read-once"),
        ("qasm3-indexed", "naive", "static"),
    ],
)
def test_sixteen_paulis_on_a_billion_copies_pass(target, algorithm, layout, tmp_path):
    spec = {**anticommuting(16), "copies": 10**9, "algorithm": algorithm, "layout": layout}
    checks = checks_of(written(qasmshadow.compile(spec, target=target), tmp_path))
    assert [check.status for check in checks.values()] == ["passed"] * 4
    assert "scaled-down twin" in checks["round trip"].reason


def test_a_copy_too_wide_to_simulate_is_proved_all_the_same(tmp_path):
    wide = " ".join(f"X{qubit}" for qubit in range(500))
    spec = {**SMALL, "state": {"qasm": HEADER + "qubit[500] q; ry(1) q;"}, "observables": ["Z3 Z39", wide]}
    report = qasmshadow.validate(written(qasmshadow.compile(spec, target="qasm2"), tmp_path))
    assert [check.status for check in report.checks] == ["passed", "passed", "passed", "not checked"]
    assert "500 qubits" in report.checks[3].reason
    assert report.ok
