"""Checks 3 and 4 catch a compiler that is wrong, though its files agree with its own reference."""

from dataclasses import replace

import pytest

import qasmshadow
from qasmshadow.compiler.passes import rebase
from qasmshadow.ir.nodes import Reset
from qasmshadow.methods import copy_circuits as copies
from qasmshadow.methods.pointers.circuits import split as split_pointers
from qasmshadow.methods.pointers.circuits.registers import _Counter, _Tally
from qasmshadow.problem import paulis
from tests.helpers.specs import HEADER, SMALL, SMALL_COMPACT
from tests.verify.edits import edits_of
from tests.verify.files import checks_of, small, small_case, written

HUGE = {**SMALL, "copies": 10**9, "pointer": {"qubits": 10**6}}


def statuses(path):
    return {name: check.status for name, check in checks_of(path).items()}


@pytest.mark.parametrize("layout", ["read-once", "sequential", "constant-memory", "static"])
def test_a_pass_that_loses_5_percent_of_a_tiny_angle_fails_the_couplings(layout, tmp_path, monkeypatch):
    right = rebase._one_step

    def wrong(step, gates):
        return right(replace(step, angle=0.95 * step.angle) if step.name == "crz" else step, gates)

    monkeypatch.setattr(rebase, "_one_step", wrong)
    monkeypatch.setattr("qasmshadow.verify.round_trip.SHOTS", (20,))
    checks = checks_of(written(qasmshadow.compile(HUGE, target="qir-looped", layout=layout), tmp_path))
    assert (checks["meaning"].status, checks["couplings"].status) == ("passed", "failed")
    assert "effect 0 (Z0)" in checks["couplings"].reason


@pytest.mark.parametrize("target", ["qasm2", "qir-looped"])
def test_a_layout_that_does_not_undo_its_markers_fails_the_couplings(target, tmp_path, monkeypatch):
    monkeypatch.setattr(copies, "inverse", lambda marker: ())
    found = statuses(written(small(target, algorithm="compact"), tmp_path))
    assert (found["meaning"], found["couplings"]) == ("passed", "failed")


def test_a_total_that_is_not_uncomputed_fails_the_couplings(tmp_path, monkeypatch):
    addition = split_pointers.fourier_addition
    monkeypatch.setattr(split_pointers, "fourier_addition", lambda size, step: addition(size, 1))
    found = statuses(written(small("qasm2", "log-memory"), tmp_path))
    assert (found["meaning"], found["couplings"]) == ("passed", "failed")


def test_a_coupling_to_the_wrong_copy_fails(tmp_path, monkeypatch):
    monkeypatch.setattr(copies.CopyCircuits, "each", lambda self, first: self.one(first))
    assert (
        "neither its copy nor" in checks_of(written(small("qasm2", "static"), tmp_path))["couplings"].reason
    )


@pytest.mark.parametrize("algorithm", ["rotation", "naive"])
def test_a_marker_of_another_pauli_fails_the_couplings(algorithm, tmp_path):
    case = small_case(algorithm)
    first, second = case.problem.effects
    other = paulis.pauli_effect(replace(second.pauli, factors=((0, "X"), (1, "X"))))
    problem = replace(case.problem, effects=(first, replace(second, marker=other.marker)))
    checks = checks_of(
        written(
            replace(case, experiment=replace(case.experiment, problem=problem)).compile("qasm2"), tmp_path
        )
    )
    assert (checks["meaning"].status, checks["couplings"].status) == ("passed", "failed")
    assert "effect 1" in checks["couplings"].reason


def test_the_couplings_are_those_of_the_file(tmp_path):
    artifact = qasmshadow.compile({**SMALL_COMPACT, "copies": 1000})
    lines = artifact.text().split("\n")
    adder = next(number for number, line in enumerate(lines, 1) if line.startswith("gate qs_add"))
    edit = next(edit for edit in edits_of(artifact.text()) if edit.kind == "angle" and edit.line > adder)
    assert list(statuses(written(artifact, tmp_path, edit.text)).values()) == [
        "passed",
        "failed",
        "failed",
        "not checked",
    ]


def test_effects_other_than_paulis_pass_even_with_an_empty_marker(tmp_path):
    observables = [
        {"circuit": {"qasm": HEADER + "qubit[2] q;"}, "qubit": 1},
        {"matrix": [[0.2, 0.1], [0.1, 0.7]], "qubits": [0]},
        {"circuit": {"qasm": HEADER + "qubit[2] q; h q[0]; h q[0];"}, "qubit": 0},
        {"overlap": SMALL["state"]},
    ]
    for layout in ("read-once", "log-memory"):
        artifact = qasmshadow.compile({**SMALL, "observables": observables}, target="qasm2", layout=layout)
        assert set(statuses(written(artifact, tmp_path)).values()) == {"passed"}


@pytest.mark.parametrize(
    ("spec", "ran"), [(SMALL_COMPACT, "the file itself"), ({**SMALL_COMPACT, "copies": 10**6}, "twin")]
)
@pytest.mark.parametrize("target", ["qasm3", "qasm3-indexed", "braket", "qir-looped"])
def test_a_pointer_read_in_the_wrong_basis_fails_the_round_trip(target, spec, ran, tmp_path, monkeypatch):
    monkeypatch.setattr("qasmshadow.verify.round_trip.SHOTS", (200,))
    for read, verdict in [(_Counter.read, "passed"), (lambda self: [], "failed")]:
        monkeypatch.setattr(_Counter, "read", read)
        checks = checks_of(written(qasmshadow.compile(spec, target=target), tmp_path))
        assert [check.status for check in checks.values()] == ["passed", "passed", "passed", verdict]
        assert ran in checks["round trip"].reason


def test_a_copy_that_is_never_reset_fails_the_round_trip(tmp_path, monkeypatch):
    renew = copies.CopyCircuits.renew
    monkeypatch.setattr(
        copies.CopyCircuits,
        "renew",
        lambda self, copy: [step for step in renew(self, copy) if not isinstance(step, Reset)],
    )
    assert statuses(written(qasmshadow.compile(HUGE), tmp_path))["round trip"] == "failed"


def test_a_pointer_that_is_never_reset_fails_the_round_trip(tmp_path, monkeypatch):
    monkeypatch.setattr(_Tally, "reset", lambda self: [])
    artifact = qasmshadow.compile(HUGE, target="qir-looped", layout="sequential")
    assert statuses(written(artifact, tmp_path))["round trip"] == "failed"
