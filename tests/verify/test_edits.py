"""Any one edit that changes a program's law fails."""

import re
from collections import Counter

import numpy as np
import pyqir
import pytest

import qasmshadow
from qasmshadow.formats.listing import steps_of
from qasmshadow.verify.bit_map import BitMap
from qasmshadow.verify.exact_law import exact_law
from qasmshadow.verify.meaning import check_meaning
from qasmshadow.verify.program_file import ProgramFile
from tests.helpers.command_line import command
from tests.helpers.specs import SMALL, SMALL_COMPACT
from tests.machines.descriptions import HEAVY_HEX, LINE, machine_file
from tests.verify.edits import edits_of
from tests.verify.files import layouts_of, meaning_of, small, written

# The others repeat the same few lines, so this many of a kind, evenly spread, stand for them.
MOST_OF_A_KIND = 5


def spread(edits):
    totals, seen = Counter(edit.kind for edit in edits), Counter()
    for edit in edits:
        seen[edit.kind] += 1
        if (totals[edit.kind] - seen[edit.kind]) % -(-totals[edit.kind] // MOST_OF_A_KIND) == 0:
            yield edit


@pytest.fixture
def pieces_alone(monkeypatch):
    monkeypatch.setattr("qasmshadow.verify.exact_law.MAX_STEPS", 0)


def verdicts_on(edits, artifact, folder):
    """Whatever passes is held to the file's exact law, gate by gate."""
    verdicts = Counter()
    path, part = written(artifact, folder), artifact.manifest.programs[0]
    assert check_meaning(ProgramFile.read(path, part))[0].status == "passed", part.layout
    for edit in edits:
        path.write_text(edit.text)
        file, place = ProgramFile.read(path, part), (part.layout, edit.kind, edit.line)
        check = check_meaning(file)[0]
        verdicts[check.status] += 1
        assert check.status == "passed" or (check.line and edit.kind != "symmetric swap"), place
        if check.status == "passed":
            steps = [step for _, step in steps_of(file.listing.written())]
            law = exact_law(steps, BitMap(part.fields, part.records == "counts"))
            assert np.abs(law - part.measurement.exact_distribution()).max() < 1e-12, place
    return verdicts


@pytest.mark.usefixtures("pieces_alone")
@pytest.mark.parametrize("algorithm", ["rotation", "compact", "counter", "naive"])
@pytest.mark.parametrize("target", ["qasm3-indexed", "qasm2", "braket", "qir-looped"])
@pytest.mark.thinned
def test_the_pieces_pass_no_edit_that_changes_the_law(target, algorithm, tmp_path):
    verdicts = Counter()
    for layout in layouts_of(target, algorithm):
        artifact = small(target, layout, algorithm)
        verdicts += verdicts_on(spread(list(edits_of(artifact.text()))), artifact, tmp_path)
    assert verdicts["failed"] > verdicts["passed"]


@pytest.mark.usefixtures("pieces_alone")
@pytest.mark.parametrize(
    ("spec", "edges", "layout"),
    [
        (SMALL_COMPACT, HEAVY_HEX, "static"),
        (SMALL_COMPACT, HEAVY_HEX, "read-once"),
        ({**SMALL, "algorithm": "counter", "pointer": {"qubits": 3, "width": 1}}, LINE, "read-once"),
    ],
)
@pytest.mark.thinned
def test_no_wrong_gate_is_taken_for_a_routers_work(spec, edges, layout, tmp_path):
    artifact = qasmshadow.compile(spec, device=machine_file(edges, "u cx"), layout=layout)
    edits = [edit for edit in edits_of(artifact.text()) if edit.kind in ("dropped gate", "swapped operands")]
    verdicts = verdicts_on(edits, artifact, tmp_path)
    assert verdicts["failed"] > verdicts["passed"]


@pytest.mark.parametrize("target", ["qasm3", "qir-looped"])
def test_a_loop_bound_or_a_coupling_fails_at_its_line(target, tmp_path):
    spec = {**SMALL_COMPACT, "algorithm": "rotation", "copies": 10**15, "pointer": {"qubits": 10**9}}
    artifact = qasmshadow.compile(spec, target=target)
    assert artifact.counts.smallest_angle < 2e-15
    assert meaning_of(written(artifact, tmp_path)).status == "passed"
    lines, placed = artifact.text().split("\n"), set()
    for edit in edits_of(artifact.text()):
        if re.search(r"e-1[56]|9{15}|10{15}", lines[edit.line - 1]) and edit.kind in ("angle", "loop bound"):
            check = meaning_of(written(artifact, tmp_path, edit.text))
            assert check.status == "failed"
            placed |= {edit.kind} if check.line == edit.line else set()
    assert placed == {"angle", "loop bound"}


def test_the_command_exits_1_and_shows_a_parse_error_with_a_caret(tmp_path):
    artifact = small("qasm3")
    finished = command("validate", written(artifact, tmp_path, artifact.text() + "cx copy[0] copy[1];\n"))
    assert finished.status == 1
    line = artifact.text().count("\n") + 1
    assert re.match(
        rf"error: .*program.qasm, line {line}: .*\n    cx copy\[0\] copy\[1\];\n {{15}}\^", finished.err
    )


@pytest.mark.parametrize(("target", "layout"), [("qasm2", "read-once"), ("qir-base", "static")])
def test_an_edit_deep_in_a_flat_file_is_found_among_lines_that_repeat(target, layout, tmp_path):
    spec = {**SMALL_COMPACT, "copies": 100, "pointer": {"qubits": 7, "width": 2, "step": 0.3}}
    artifact = qasmshadow.compile(spec, target=target, layout=layout)
    assert meaning_of(written(artifact, tmp_path)).status == "passed"
    lines = artifact.text().split("\n")
    middle = next(n for n in range(len(lines) // 2, len(lines)) if re.search(r"(cu1|rzz).*\d\.\d", lines[n]))
    lines[middle] = re.sub(r"\d\.\d+", lambda angle: repr(float(angle[0]) * (1 + 1e-6)), lines[middle])
    assert meaning_of(written(artifact, tmp_path, "\n".join(lines))).line == middle + 1


def test_edited_bitcode_fails_at_a_line_of_its_disassembly(tmp_path):
    path = written(small("qir-looped", algorithm="compact"), tmp_path, suffix=".bc")
    text = str(pyqir.Module.from_bitcode(pyqir.Context(), path.read_bytes()))
    path.write_bytes(
        pyqir.Module.from_ir(pyqir.Context(), re.sub(r"(icmp slt i64 \S+) 2", r"\1 3", text)).bitcode
    )

    check = meaning_of(path)
    disassembly = str(pyqir.Module.from_bitcode(pyqir.Context(), path.read_bytes(), "file"))
    assert "of the disassembly: 3 copies" in check.reason
    assert "icmp slt" in disassembly.split("\n")[check.line - 1]


@pytest.mark.parametrize(
    ("old", "new", "reason"),
    [
        ("bit[5] c;", "bit[6] c;", "declares 6 bits"),
        ("bit[5] c;", "bit[5] c; bit[1] d;", "second bit register"),
        ('include "stdgates.inc";', "", "neither defined nor included"),
        ("gate qs_read ", "gate h ", "declared twice"),
        ("qs_read", "sxdg", "another gate than other tools know"),
        ("qs_read pointer0;", "inv @ qs_read pointer0;", "no statement of this kind"),
        ("bit[5] c;", "bit[5] c;\n#pragma braket noise bit_flip(0.1) copy[0]\n", "no statement of this kind"),
        ("bit[5] c;", "bit[5] c; x $0;", "also declares qubits"),
        ("bit[5] c;", "bit[5] c; cx copy[0], copy[0];", "one qubit twice"),
        ("bit[5] c;", "bit[5] c; measure_ff(0) copy[0]; cc_prx(pi, 0, 0) copy[1];", "on its qubit"),
    ],
)
def test_what_no_tool_would_read_alike_fails(old, new, reason, tmp_path):
    artifact = small("qasm3")
    assert reason in meaning_of(written(artifact, tmp_path, artifact.text().replace(old, new))).reason
