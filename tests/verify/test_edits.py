"""Any one edit that changes a program's meaning fails, and the failure names its line."""

import re
from collections import Counter

import pyqir
import pytest

import qasmshadow
from tests.helpers.command_line import command
from tests.helpers.specs import SMALL_COMPACT
from tests.verify.edits import edits_of, lines_named
from tests.verify.files import ROWS, checks_of, layouts_of, reading_of, small, written

KINDS = {"angle", "dropped gate", "swapped operands", "swapped bits", "dropped reset", "loop bound"}
# The others repeat the same few lines, so this many of a kind, evenly spread, stand for them.
MOST_OF_A_KIND = 12
_NO_OPERATION = re.compile(r"\s*($|\}|br |%\S+ = |\w+:$)")


def spread(edits):
    totals, seen = Counter(edit.kind for edit in edits), Counter()
    for edit in edits:
        seen[edit.kind] += 1
        if (totals[edit.kind] - seen[edit.kind]) % -(-totals[edit.kind] // MOST_OF_A_KIND) == 0:
            yield edit


def is_placed(edit, named):
    """A dropped line shows at the next operation, where its block or the file ends, or at an emptied loop."""
    if not edit.kind.startswith("dropped"):
        return edit.line in named
    lines = edit.text.splitlines()
    end = edit.line
    while end <= len(lines) and _NO_OPERATION.match(lines[end - 1]):
        end += 1
    emptied = lines[edit.line - 2].endswith("{") and end > edit.line
    return any(min(edit.line - emptied, len(lines)) <= line <= end for line in named)


@pytest.mark.parametrize("algorithm", ["rotation", "compact", "naive"])
@pytest.mark.parametrize("target", ROWS)
def test_single_edits_are_found_at_their_lines(target, algorithm, tmp_path):
    kinds = set()
    for layout in layouts_of(target, algorithm):
        artifact = small(target, layout, algorithm)
        for edit in spread(list(edits_of(artifact.text()))):
            fault = reading_of(artifact, tmp_path, edit.text).fault
            context = layout, edit.kind, edit.line, fault and (fault.line, str(fault))
            if edit.kind == "symmetric swap":
                assert fault is None, context
            else:
                assert fault and is_placed(edit, {fault.line, *lines_named(str(fault))}), context
            kinds.add(edit.kind)

    row = ROWS[target]
    assert {"angle", "dropped gate", "swapped bits"} <= kinds
    assert ("dropped reset" in kinds) == bool(row.features)
    assert ("swapped records" in kinds) == row.is_qir
    assert "loop bound" in kinds or row.loops == "none" or algorithm == "naive"
    assert {"swapped operands", "symmetric swap"} & kinds


@pytest.mark.parametrize("target", ["qasm3", "qir-looped"])
def test_the_command_exits_1_and_names_the_line(target, tmp_path):
    artifact = qasmshadow.compile({**SMALL_COMPACT, "copies": 1000}, target=target)
    last_of_each = {edit.kind: edit for edit in edits_of(artifact.text())}
    for kind in sorted(KINDS | ({"swapped records"} & last_of_each.keys())):
        edit = last_of_each[kind]
        finished = command("validate", written(artifact, tmp_path, edit.text))
        assert finished.status == 1, kind
        assert is_placed(edit, lines_named(finished.out)), (kind, finished.out)
        assert re.match(r"error: .*program\.(qasm|ll), line \d+: ", finished.err)


@pytest.mark.parametrize("target", ["qasm3", "qir-looped"])
def test_edits_of_tiny_angles_and_huge_bounds_are_found(target, tmp_path):
    spec = {**SMALL_COMPACT, "algorithm": "rotation", "copies": 10**15, "pointer": {"qubits": 10**9}}
    artifact = qasmshadow.compile(spec, target=target)
    assert artifact.counts.smallest_angle < 2e-15
    edits = [edit for edit in edits_of(artifact.text()) if edit.kind in ("angle", "loop bound")]
    assert len(edits) > 5
    for edit in edits:
        fault = reading_of(artifact, tmp_path, edit.text).fault
        assert edit.line in {fault.line, *lines_named(str(fault))}


def test_an_edit_deep_in_a_flat_file_is_found_among_lines_that_repeat(tmp_path):
    for target in ("qasm2", "qir-base"):
        artifact = qasmshadow.compile({**SMALL_COMPACT, "copies": 300}, target=target, layout="static")
        lines = artifact.text().split("\n")
        middle = next(
            number for number in range(len(lines) // 2, len(lines)) if re.search(r"\d\.\d", lines[number])
        )
        lines[middle] = re.sub(r"\d\.\d", r"1\g<0>", lines[middle])
        assert reading_of(artifact, tmp_path, "\n".join(lines)).fault.line == middle + 1


def test_edited_bitcode_fails_at_a_line_of_its_disassembly(tmp_path):
    artifact = small("qir-looped", algorithm="compact")
    path = written(artifact, tmp_path, suffix=".bc")
    text = str(pyqir.Module.from_bitcode(pyqir.Context(), path.read_bytes()))
    edited = re.sub(r"(icmp slt i64 \S+) 2", r"\1 3", text)
    path.write_bytes(pyqir.Module.from_ir(pyqir.Context(), edited).bitcode)

    check = checks_of(path)["meaning"]
    disassembly = str(pyqir.Module.from_bitcode(pyqir.Context(), path.read_bytes(), "file"))
    assert check.status == "failed"
    assert "of the disassembly: the loop" in check.reason
    assert "icmp slt" in disassembly.split("\n")[check.line - 1]


@pytest.mark.parametrize(
    ("target", "old", "new", "reason"),
    [
        ("qasm3", "bit[5] c;", "bit[6] c;", "declares 6 bits"),
        ("qasm3", "bit[5] c;", "bit[5] c; bit[1] d;", "second bit register"),
        ("qasm3", 'include "stdgates.inc";', "", "neither defined nor included"),
        ("qasm3", "gate qs_read ", "gate h ", "declared twice"),
        ("qasm3", "qs_read pointer0;", "inv @ qs_read pointer0;", "no statement of this kind"),
        ("qasm3", "c[3:4] = measure pointer1;", "c[3:4] = measure pointer1;\nx copy[0];", "ends the program"),
        ("qasm3", "OPENQASM 3.0;", "OPENQASM 2.0;", "must start with OPENQASM 3.0;"),
        ("qasm3-flat", "h pointer1[0];", "h pointer0[3];", "pointer0 has the size 3"),
        (
            "qasm3-flat",
            "reset copy[0];",
            "for int i in [0:0] { reset copy[0]; }",
            "no statement of this kind",
        ),
        ("device", "rx(0.4) ", "h ", "where the manifest has"),
        ("qir-base", 'c"r1\\00"', 'c"r7\\00"', "the label 'r7'"),
        ("qir-base", "record_output(i64 5", "record_output(i64 4", "must hold 5 values"),
        ("qir-base", "br label %body", "br label %measurements", "does not end in a branch to it"),
        ("qir-looped", "phi i64 [ 0, %entry ]", "phi i64 [ 1, %entry ]", "where the manifest has"),
        ("qir-looped", ".next = add i64 %k0, 1", ".next = add i64 %k0, 2", "where the manifest has"),
        ("qir-looped", "= add i64 %ones0", "= sub i64 %ones0", "not the number of ones"),
    ],
)
def test_other_changes_of_meaning_fail_with_their_reason(target, old, new, reason, tmp_path):
    artifact = small(target)
    assert old in artifact.text()
    fault = reading_of(artifact, tmp_path, artifact.text().replace(old, new, 1)).fault
    assert reason in str(fault)
    assert fault.line
