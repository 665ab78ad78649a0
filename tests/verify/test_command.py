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
    finished = command("validate", written(artifact, tmp_path, artifact.text() + "x copy[0];\n"), "--json")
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


@pytest.mark.parametrize(
    ("key", "value", "status"),
    [("copies", 3, 1), ("layout", "static", 1), ("bits_follow_qubits", False, 1), ("target", "qir-base", 2)],
)
def test_an_edited_manifest_does_not_pass(key, value, status, tmp_path):
    path = written(small("qasm3"), tmp_path)
    manifest = tmp_path / "program.qasm.json"
    manifest.write_text(json.dumps({**json.loads(manifest.read_text()), key: value}))
    assert command("validate", path).status == status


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


def test_a_copy_too_wide_to_simulate_is_reported_as_not_checked(tmp_path):
    wide = " ".join(f"X{qubit}" for qubit in range(40))
    spec = {**SMALL, "state": {"qasm": HEADER + "qubit[40] q; h q;"}, "observables": ["Z3 Z39", wide]}
    report = qasmshadow.validate(written(qasmshadow.compile(spec), tmp_path))
    assert [check.status for check in report.checks] == ["passed", "passed", "not checked", "not checked"]
    assert "1 of 2 couplings" in report.checks[2].reason
    assert "40 qubits" in report.checks[3].reason
    assert report.ok
