"""`validate` shares nothing with the compiler, so it catches faults that show only at real sizes."""

import json
from dataclasses import replace

import pytest

import qasmshadow
from qasmshadow.compiler.passes import rebase
from qasmshadow.design.copy_circuits import CopyCircuits
from qasmshadow.ir.nodes import Call, Measure, Repeat
from qasmshadow.methods.pointers.circuits import registers, split, whole
from qasmshadow.problem import paulis
from qasmshadow.verify.expected import Expected
from qasmshadow.verify.verdicts import DiffersInCouplings
from tests.helpers.specs import SMALL
from tests.verify.files import checks_of, meaning_of, small, written

SPEC = {"state": SMALL["state"], "observables": ["Z0", "X0 Y1", "Y0"], "copies": 10**5}
COUNTERS = {**SPEC, "pointer": {"qubits": 9, "width": 3, "step": 0.004}}
TALLIES = {**SPEC, "algorithm": "rotation", "pointer": {"qubits": 10**4}}


def trimmed(calls, keep):
    return [
        Call(replace(call.block, body=tuple(filter(keep, call.block.body))), call.qubits) for call in calls
    ]


def not_smallest(step):
    return abs(step.angle or 1) > 0.02


# What is patched, its replacement in terms of the right function, the spec, and how it is compiled.
FAULTS = {
    "no start state": (registers._Counter, "start", lambda right, self: [], COUNTERS, {}),
    "the start of another width": (
        registers,
        "binomial_start",
        lambda right, qubits, width: right(qubits, width + 1),
        COUNTERS,
        {},
    ),
    "no inverse QFT": (registers._Counter, "read", lambda right, self: [], COUNTERS, {}),
    "an approximate QFT": (
        registers._Counter,
        "read",
        lambda right, self: trimmed(right(self), not_smallest),
        COUNTERS,
        {},
    ),
    "the last bits exchanged": (
        registers._Counter,
        "measure",
        lambda right, self, bit: [
            *right(self, bit),
            Measure(self.qubits[-1], bit + 7),
            Measure(self.qubits[-2], bit + 8),
        ],
        COUNTERS,
        {},
    ),
    "tiny couplings dropped": (
        registers._Counter,
        "couple",
        lambda right, *given: trimmed(right(*given), lambda step: abs(step.angle) > 1e-4),
        COUNTERS,
        {},
    ),
    "one copy too few": (
        whole,
        "for_copies",
        lambda right, copies, body: right(copies - 1, body),
        COUNTERS,
        {},
    ),
    "no reset of the copy": (
        CopyCircuits,
        "renew",
        lambda right, self, copy: self.prepare(copy),
        COUNTERS,
        {},
    ),
    "no reset of the pointer": (
        registers._Counter,
        "reset",
        lambda right, self: [],
        COUNTERS,
        {"layout": "sequential"},
    ),
    "one copy coupled again and again": (
        CopyCircuits,
        "each",
        lambda right, self, first: self.one(first),
        COUNTERS,
        {"layout": "static"},
    ),
    "a millionth of each angle lost": (
        rebase,
        "_one_step",
        lambda right, step, *rest: right(
            replace(step, angle=step.angle * (1 - 1e-6)) if step.name == "crz" else step, *rest
        ),
        TALLIES,
        {"entangler": "cz"},
    ),
    "one qubit of a tally uncoupled": (
        registers._Tally,
        "couple",
        lambda right, *given: [Repeat(one.counter, one.count - 1, one.body) for one in right(*given)],
        TALLIES,
        {},
    ),
    "a total that is not undone": (
        split,
        "fourier_addition",
        lambda right, size, step: right(size, 1),
        TALLIES,
        {"layout": "log-memory"},
    ),
}


@pytest.mark.parametrize("name", FAULTS)
def test_a_broken_compiler_is_caught(name, tmp_path, monkeypatch):
    owner, attribute, wrong, spec, options = FAULTS[name]
    options = {"target": "qasm3-indexed", **options}
    assert meaning_of(written(qasmshadow.compile(spec, **options), tmp_path)).status == "passed"
    right = getattr(owner, attribute)
    monkeypatch.setattr(owner, attribute, lambda *given: wrong(right, *given))
    assert meaning_of(written(qasmshadow.compile(spec, **options), tmp_path)).status == "failed"


@pytest.mark.parametrize("algorithm", ["rotation", "naive"])
def test_a_marker_of_another_pauli_fails(algorithm, tmp_path):
    artifact = small("qasm2", algorithm=algorithm)
    second = artifact.manifest.programs[0].measurement.effects[-1]
    other = paulis.pauli_effect(replace(second.pauli, factors=((0, "X"), (1, "X"))))
    expected = Expected.of(artifact.manifest.measurement, "read-once")
    expected.require_markers()
    wrong = replace(expected, copies=[(1, [(replace(second, marker=other.marker), 0.0, {})])])
    with pytest.raises(DiffersInCouplings, match="marks another Pauli"):
        wrong.require_markers()


@pytest.mark.parametrize(("factor", "status"), [(0.9, "failed"), (1.1, "passed")])
def test_the_certificate_is_computed_again(factor, status, tmp_path):
    path = written(qasmshadow.compile(COUNTERS), tmp_path)
    manifest = tmp_path / "program.qasm.json"
    document = json.loads(manifest.read_text())
    manifest.write_text(json.dumps({**document, "certified_epsilon": document["certified_epsilon"] * factor}))
    check = checks_of(path)["meaning"]
    assert (check.status, "certified_epsilon" in check.reason) == (status, status == "failed")


@pytest.mark.parametrize(("copies", "ran"), [(2, "the file itself"), (10**6, "twin")])
def test_the_round_trip_fails_by_itself(copies, ran, tmp_path, monkeypatch):
    spec = {
        **SMALL,
        "algorithm": "compact",
        "copies": copies,
        "pointer": {"qubits": 2, "width": 1, "step": 0.8},
    }
    right = qasmshadow.compile(spec, target="qasm3-indexed")
    monkeypatch.setattr(registers._Counter, "read", lambda self: [])
    # A small file is run as it is. For a large one the compiler makes a twin, which has the fault.
    wrong = qasmshadow.compile(spec, target="qasm3-indexed") if copies == 2 else right
    check = checks_of(written(wrong, tmp_path))["round trip"]
    assert check.status == "failed" and ran in check.reason and "do not follow" in check.reason
