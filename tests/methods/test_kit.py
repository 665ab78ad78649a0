"""What every method must do. A method that is registered is tested here with no other change."""

import json
from dataclasses import replace

import numpy as np
import pytest

import qasmshadow
from qasmshadow.compiler.compile import compile_design
from qasmshadow.data.estimates import estimate
from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.formats.targets import TARGETS
from qasmshadow.manifest.read import manifest_from_json
from qasmshadow.manifest.write import manifest_to_json
from qasmshadow.methods.registry import METHODS
from qasmshadow.problem.one_copy import exact_values
from qasmshadow.simulators.aer import AER, aer_counts
from qasmshadow.simulators.goodness import law_p_value
from qasmshadow.simulators.model import sample_model
from tests.helpers.command_line import command
from tests.helpers.laws import SIGNIFICANCE, planned
from tests.helpers.values import problem_of
from tests.machines.descriptions import machine_file
from tests.methods.toy_method import ToyMethod

STATE = {"qasm": "qubit[2] q; ry(0.9) q[0]; rx(0.4) q[1]; cx q[0], q[1]; rz(1.1) q[1]; ry(0.5) q[0];"}
OBSERVABLES = [
    "Z0",
    {"terms": {"X0 Y1": 0.8, "Z0": -0.5, "I": 1}},
    {"overlap": {"amplitudes": [0.6, 0.8]}, "qubits": [1]},
]
SPEC = {"state": STATE, "observables": OBSERVABLES, "epsilon": 0.1}


@pytest.fixture(params=[*METHODS, "toy"])
def name(request, monkeypatch):
    monkeypatch.setitem(METHODS, "toy", ToyMethod())
    return request.param


def test_a_plan_meets_epsilon_and_covers_the_truth_in_the_model(name):
    problem = problem_of(STATE, OBSERVABLES)
    design, truth, rng = planned(problem, name), exact_values(problem), np.random.default_rng(1)
    assert design.certified_epsilon <= 0.1 < planned(problem, name, copies=design.copies // 3).error()
    assert design.error(20 * design.shots) < 0.7 * design.error()
    misses = 0
    for _ in range(30):
        outcomes = [
            sample_model(s.measurement, n, problem.flips, rng)
            for s, n in zip(design.settings, design.allocation, strict=True)
        ]
        found = estimate(design, outcomes).estimates
        assert max(one.high - one.low for one in found) <= 0.2 + 1e-9
        misses += any(not one.low <= value <= one.high for one, value in zip(found, truth, strict=True))
    assert misses <= 3


def test_a_manifest_gives_the_design_back(name):
    manifest = qasmshadow.compile(SPEC, algorithm=name).manifest
    document = json.loads(json.dumps(manifest_to_json(manifest)))
    read = manifest_from_json(document, "manifest")
    assert json.loads(json.dumps(manifest_to_json(read))) == document
    assert read.design.certified_epsilon == manifest.certified_epsilon
    assert [part.fields for part in read.programs] == [part.fields for part in manifest.programs]


def test_every_layout_of_a_miniature_follows_its_exact_law_on_aer_and_in_the_model(name):
    method, problem = METHODS[name], problem_of(STATE, ["X0 Y1", "Z0"])
    design = method.miniature(problem, 2)
    wrong = method.miniature(replace(problem, preparation=problem.preparation[1:]), 2)
    laws = [[setting.measurement.exact_distribution() for setting in one.settings] for one in (design, wrong)]
    for layout in method.layouts:
        artifact = compile_design(design, TARGETS["qasm2"], layout)
        seen = [
            AER.execute(artifact.text(n).encode(), part, 1500, 1)
            for n, part in enumerate(artifact.manifest.programs)
        ]
        assert min(map(law_p_value, seen, laws[0])) > SIGNIFICANCE > min(map(law_p_value, seen, laws[1]))
    for setting, law in zip(design.settings, laws[0], strict=True):
        drawn = sample_model(setting.measurement, 5000, problem.flips, np.random.default_rng(1))
        for field in range(law.ndim):
            marginal = np.einsum(law, range(law.ndim), [field])
            assert law_p_value(Outcomes(drawn.values[:, [field]], drawn.weights), marginal) > SIGNIFICANCE


def test_the_planned_programs_validate(name, tmp_path):
    qasmshadow.compile(SPEC, tmp_path / "out.qasm", algorithm=name, target="qasm3-indexed")
    report = qasmshadow.validate(tmp_path / "out.qasm")
    assert report.ok and {check.name: check.status for check in report.checks}["meaning"] == "passed"


LINE = machine_file(errors={"one_qubit": 2e-4, "two_qubit": 3e-3, "readout": 0.02})


def test_it_compiles_for_a_noisy_line_and_its_text_validates_runs_and_decodes(name, tmp_path):
    mitigation = "calibrate" if name == "toy" else "none"
    spec = {**SPEC, "observables": ["Z0", "X0 Y1"], "algorithm": name, "mitigation": mitigation}
    path, truth = tmp_path / "out.qasm", exact_values(problem_of(STATE, spec["observables"]))
    options = {"device": LINE, "limits": qasmshadow.Limits(max_qubits=6), "shots": 6000, "accept_fit": True}
    # A method that meets epsilon in one long shot gets a short one, which Aer can repeat.
    short = {"copies": 2} if planned(problem_of(STATE, ["Z0"]), name).shots == 1 else {}
    artifact = qasmshadow.compile(spec | short, path, **options)
    assert artifact.quote.algorithm == name and artifact.forecast.error < 2
    assert qasmshadow.validate(path).ok
    circuits = zip(qasmshadow.qiskit_circuits(path), artifact.manifest.programs, strict=True)
    counts = [aer_counts(circuit, part.shots, seed) for seed, (circuit, part) in enumerate(circuits)]
    decoded = qasmshadow.decode(path, counts, first_bit="right").estimates
    assert all(row.low <= value <= row.high for row, value in zip(decoded, truth, strict=True))
    assert min(row.high - row.low for row in decoded) < 1.5


def test_each_observable_gets_the_accuracy_that_it_asks(name):
    def spec(tight, loose):
        observables = [{"pauli": "Z0", "epsilon": tight}, {"terms": {"X0 Y1": 3, "Y0": 4}, "epsilon": loose}]
        return {"state": STATE, "observables": observables, "algorithm": name}

    result = qasmshadow.run(spec(0.05, 1.5), seed=1)
    for row, exact, epsilon in zip(result.estimates, result.exact, (0.05, 1.5), strict=True):
        assert row.low <= exact <= row.high and row.high - row.low <= 2 * epsilon * (1 + 1e-9)
    assert not any("epsilon asks for" in note for note in result.notes)
    assert 10 * result.dataset.copies < qasmshadow.run(spec(0.05, 0.05), seed=1).dataset.copies


def test_the_toy_method_is_calibrated_on_a_noisy_line(tmp_path, monkeypatch):
    monkeypatch.setitem(METHODS, "toy", ToyMethod())
    monkeypatch.chdir(tmp_path)
    (tmp_path / "line.json").write_text(json.dumps(machine_file(errors={"two_qubit": 0.02, "readout": 0.06})))

    def misses(mitigation):
        spec = {**SPEC, "observables": ["Z0", "X0 Y1"], "algorithm": "toy", "mitigation": mitigation}
        (tmp_path / "spec.json").write_text(json.dumps(spec))
        assert command("plan spec.json --device line.json --json").json["algorithm"] == "toy"
        rows = command("run spec.json --device line.json --shots 400000 --seed 1 --json").json["estimates"]
        return sum(not row["low"] <= row["exact"] <= row["high"] for row in rows)

    assert (misses("none"), misses("calibrate")) == (2, 0)
