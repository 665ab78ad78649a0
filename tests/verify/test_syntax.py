"""Check 1, and files that are damaged or belong to another manifest."""

import pytest

from qasmshadow.formats.qir import llvm
from qasmshadow.verify import syntax
from tests.verify.files import ROWS, checks_of, small, written


@pytest.fixture(autouse=True)
def _few_shots(monkeypatch):
    monkeypatch.setattr("qasmshadow.simulators.round_trip.SHOTS", (20,))


@pytest.mark.parametrize("target", ROWS)
def test_a_file_cut_short_anywhere_fails_with_a_line(target, tmp_path):
    artifact = small(target)
    text = artifact.text()
    for length in (0, 5, len(text) // 2, len(text) - 3):
        failed = [
            check for check in checks_of(written(artifact, tmp_path, text[:length])).values() if check.line
        ]
        assert failed and all(check.status == "failed" for check in failed), length


@pytest.mark.parametrize("target", ["qasm3", "braket", "qasm3-indexed", "qir-base", "qir-looped"])
def test_nonsense_fails_in_the_other_parser_and_in_ours_at_its_line(target, tmp_path):
    artifact = small(target)
    lines = artifact.text().split("\n")
    number = next(number for number, line in enumerate(lines) if "0.4" in line)
    lines[number] = lines[number].replace("0.4", "0.4 )(")
    checks = checks_of(written(artifact, tmp_path, "\n".join(lines)))
    assert [(checks[name].status, checks[name].line) for name in ("syntax", "meaning")] == [
        ("failed", number + 1)
    ] * 2


@pytest.mark.parametrize(
    ("target", "old", "new", "tool"),
    [
        ("qasm3", "bit[5] c;", "const int five = 5; bit[five] c;", "qiskit-qasm3-import"),
        ("qasm3", "pointer1", "input", "openqasm3"),
        ("qasm2", "pointer1", "Pointer1", "qiskit.qasm2"),
    ],
)
def test_the_right_meaning_in_a_form_that_a_consumer_refuses_fails(target, old, new, tool, tmp_path):
    artifact = small(target)
    checks = checks_of(written(artifact, tmp_path, artifact.text().replace(old, new)))
    assert checks["meaning"].status == "passed"
    assert checks["syntax"].status == "failed"
    assert tool in checks["syntax"].reason
    assert checks["syntax"].line


INITIALIZE = "  call void @__quantum__rt__initialize(i8* null)\n"
BROKEN_RULES = [
    ("qir-base", '"entry_point" ', "", "lacks the attribute entry_point"),
    ("qir-base", '"base_profile"', '"adaptive_profile"', "qir_profiles"),
    ("qir-base", '"required_num_qubits"="9"', '"required_num_qubits"="8"', "required_num_qubits"),
    ("qir-base", "ret i64 0", "ret i64 1", "return i64 0"),
    ("qir-base", INITIALIZE, "", "initialize first"),
    ("qir-base", "  br label %measurements\n\nmeasurements:\n", "", "four blocks"),
    ("qir-base", "%Result* writeonly", "%Result*", "writeonly"),
    ("qir-base", "writeonly) #1", "writeonly)", "irreversible"),
    ("qir-adaptive", 'major_version", i32 1', 'major_version", i32 2', "qir_major_version"),
    ("qir-adaptive", 'qubit_management", i1 false', 'qubit_management", i1 true', "dynamic_qubit"),
    ("qir-looped", "i2 1", "i2 0", "backwards_branching"),
    ("qir-looped", '"ir_functions"', '"other"', "ir_functions"),
    ("qir-looped", '!"i64"', '!"i32"', "int_computations"),
]


@pytest.mark.parametrize(("target", "old", "new", "reason"), BROKEN_RULES)
def test_a_broken_rule_of_the_profile_fails(target, old, new, reason, tmp_path):
    artifact = small(target)
    check = checks_of(written(artifact, tmp_path, artifact.text().replace(old, new)))["syntax"]
    assert check.status == "failed"
    assert reason in check.reason
    assert check.line


@pytest.mark.parametrize(("added", "reason"), [("h__body", "allows no gate"), ("mz__body", "measured qubit")])
def test_the_base_profile_forbids_using_a_measured_qubit(added, reason, tmp_path):
    artifact = small("qir-base")
    call = next(line for line in artifact.text().splitlines(keepends=True) if added in line)
    text = artifact.text().replace("  br label %output", f"{call}  br label %output")
    assert reason in checks_of(written(artifact, tmp_path, text))["syntax"].reason


@pytest.mark.parametrize(
    ("target", "module", "limit"),
    [
        ("qasm3", syntax, "MAX_QASM3_STATEMENTS"),
        ("qasm3-flat", syntax, "MAX_QASM3_BYTES"),
        ("qasm2", syntax, "MAX_QASM2_BYTES"),
        ("qir-base", llvm, "MAX_TEXT_BYTES"),
    ],
)
def test_a_file_too_large_for_a_parser_is_not_checked_by_it(target, module, limit, tmp_path, monkeypatch):
    monkeypatch.setattr(module, limit, 10)
    checks = checks_of(written(small(target), tmp_path))
    assert (checks["syntax"].status, checks["meaning"].status) == ("not checked", "passed")
    assert "too slow" in checks["syntax"].reason


def test_the_profile_is_checked_even_without_pyqir(tmp_path, monkeypatch):
    monkeypatch.setattr(llvm, "MAX_TEXT_BYTES", 10)
    artifact = small("qir-base")
    text = artifact.text().replace("declare void @__quantum__qis__h__body(%Qubit*)\n", "")
    assert "not declared" in checks_of(written(artifact, tmp_path, text))["syntax"].reason


@pytest.mark.parametrize("keep", [4, 100, -40])
def test_damaged_bitcode_fails(keep, tmp_path):
    path = written(small("qir-base"), tmp_path, suffix=".bc")
    path.write_bytes(path.read_bytes()[:keep])
    assert [check.status for check in checks_of(path).values()] == ["failed"] * 2 + ["not checked"] * 2


def test_bitcode_that_makes_llvm_abort_fails(tmp_path, monkeypatch):
    monkeypatch.setattr(llvm, "_DISASSEMBLE", "import os, signal; os.kill(os.getpid(), signal.SIGTERM)")
    check = checks_of(written(small("qir-base"), tmp_path, suffix=".bc"))["syntax"]
    assert (check.status, "LLVM aborts" in check.reason) == ("failed", True)


@pytest.mark.parametrize("target", ["qasm3", "qasm2", "qir-adaptive"])
def test_binary_data_fails(target, tmp_path):
    path = written(small(target), tmp_path)
    path.write_bytes(bytes(range(256)) * 4)
    assert checks_of(path)["meaning"].status == "failed"


@pytest.mark.parametrize(
    ("target", "other"), [("qasm3", "qasm3"), ("qir-looped", "qir-looped"), ("qasm3", "qir-base")]
)
def test_another_program_fails_with_or_without_its_header(target, other, tmp_path):
    text = small(other, algorithm="compact").text()
    check = checks_of(written(small(target), tmp_path, text))["meaning"]
    assert check.status == "failed"
    assert "this is the program" in check.reason

    check = checks_of(written(small(target), tmp_path, text.replace("qasmshadow", "x" * 10)))["meaning"]
    assert check.status == "failed"
    assert check.line
