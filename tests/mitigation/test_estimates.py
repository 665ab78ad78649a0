"""Mitigated values, standard errors and intervals, under noise whose distributions are known exactly."""

import json

import numpy as np
import pytest
from qiskit import QuantumCircuit, qasm2
from qiskit_aer import AerSimulator

import qasmshadow
from qasmshadow.data.estimates import estimate
from qasmshadow.problem.flips import Flips
from qasmshadow.simulators.model import sample_model
from scripts.stock_noise import ALL_THREE, Simulated, quench, spec_of, stock_backend, with_coherent_error

SMALL = quench(steps=2, sites=3)
PRODUCT = spec_of(3, ["ry(1.2) q[0]; ry(0.7) q[1]; ry(2.6) q[2];"], ["Z0 Z1 Z2", "Z1"])
TRUTHS = [np.cos([1.2, 0.7, 2.6]).prod(), np.cos(0.7)]


def modelled(spec, shots, flips_of):
    """Faultless gates, and the readout errors that `flips_of` gives for each fraction of the run."""
    design, rng = qasmshadow.compile(spec, shots=shots).manifest.design, np.random.default_rng(3)
    times = np.linspace(0, 1, len(design.settings))
    runs = zip(design.settings, design.allocate(shots), times, strict=True)
    return estimate(
        design, [sample_model(each.measurement, n, flips_of(time), rng) for each, n, time in runs]
    )


def machine(tmp_path, **errors):
    edges = [[0, 1], [1, 2], [2, 3]]
    line = {"name": "line", "qubits": 4, "gates": ["rz", "sx", "x", "cz"], "edges": edges, "errors": errors}
    (tmp_path / "line.json").write_text(json.dumps(line))
    return tmp_path / "line.json"


@pytest.fixture(scope="module")
def reference():
    return Simulated.of(quench() | {"mitigation": ALL_THREE}, "FakeManilaV2", 400_000)


def test_the_reference_quench_is_close_and_covered(reference):
    errors, half_widths, covered = reference.runs(10)
    assert np.sqrt(np.mean(errors**2)) <= 0.011 and half_widths.max() <= 0.07 and covered.all()
    result = estimate(reference.manifest.design, reference.outcomes(0))
    assert "proved" not in result[0].rests_on and result[0].rests_on.endswith("about the ideal state")
    for diagnosis in ("Gate noise left the signals at", "The two fits agree", "No drift was seen"):
        assert any(diagnosis in note for note in result.notes)


def test_standard_errors_are_the_scatter_of_runs():
    found = Simulated.of(SMALL | {"mitigation": ["readout", "extrapolate"]}, "FakeManilaV2", 50_000)
    results = [estimate(found.manifest.design, found.outcomes(seed)) for seed in range(400)]
    values, stated = np.array([[(row.value, row.standard_error) for row in r.estimates] for r in results]).T
    assert stated.mean(axis=1) == pytest.approx(values.std(axis=1), rel=0.1)
    assert np.diag(results[0].covariance) == pytest.approx(stated[:, 0] ** 2)
    assert results[0].covariance == pytest.approx(np.cov(values), abs=0.2 * stated.mean(axis=1).max() ** 2)


def test_twirling_lets_extrapolation_remove_a_coherent_error():
    def run(mitigation):
        artifact = qasmshadow.compile(
            SMALL | {"mitigation": mitigation}, target="qasm2", entangler="cz", shots=10**6
        )
        circuits = [qasm2.loads(artifact.text(number)) for number in range(len(artifact.programs))]
        chances = [with_coherent_error(circuit, 0.08) for circuit in circuits]
        return Simulated(artifact.manifest, chances)

    twirled = run(["twirl", "extrapolate"])
    (raw, _, _), (errors, _, covered) = run("none").runs(1), twirled.runs(3)
    assert np.abs(errors).max() < np.abs(raw).max() / 2 and covered.all()
    notes = estimate(twirled.manifest.design, twirled.outcomes(0)).notes
    assert any("sign of coherent errors" in note for note in notes)


def test_the_scatter_between_twirls_is_in_the_standard_error():
    design = qasmshadow.compile(PRODUCT | {"mitigation": ["twirl"]}, shots=10**6).manifest.design
    rng, blocks = np.random.default_rng(1), np.linspace(0, 0.1, 8)
    runs = zip(design.settings, design.allocation, np.repeat(blocks, 4), strict=True)
    result = estimate(design, [sample_model(each.measurement, n, Flips(p, p), rng) for each, n, p in runs])
    between = (TRUTHS[1] * (1 - 2 * blocks)).std(ddof=1) / np.sqrt(8)
    assert result["Z1"].standard_error == pytest.approx(between, rel=0.1)
    assert np.sqrt(np.diag(result.covariance)) == pytest.approx(
        [row.standard_error for row in result.estimates]
    )
    assert "about the noisy state" in result[0].rests_on


@pytest.mark.parametrize("algorithm", ["groups", "naive"])
@pytest.mark.parametrize(
    ("mitigation", "declared"), [(["readout"], False), (ALL_THREE, True), (["extrapolate"], True)]
)
def test_unequal_readout_errors_are_corrected_once(algorithm, mitigation, declared):
    spec = PRODUCT | {"algorithm": algorithm, "mitigation": mitigation, "epsilon": 0.5}
    spec |= {"readout_error": {"p01": 0.01, "p10": 0.12}} if declared else {}
    result = modelled(spec, 2_000_000 if algorithm == "groups" else 20_000, lambda _: Flips(0.01, 0.12))
    for row, truth in zip(result.estimates, TRUTHS, strict=True):
        assert abs(row.value - truth) < 3.5 * row.standard_error < 0.02


def test_a_drifting_readout_is_reported_and_allowed_for():
    def rising_early(time):
        return Flips(*[0.01 + 0.05 * (time > 0.3)] * 2)

    result = modelled(PRODUCT | {"mitigation": ["readout"]}, 2_000_000, rising_early)
    assert any("drifted" in note for note in result.notes)
    for row, truth in zip(result.estimates, TRUTHS, strict=True):
        assert row.low < truth < row.high and abs(row.value - truth) > 10 * row.standard_error


def test_a_signal_that_gate_noise_has_erased_gets_no_interval(tmp_path):
    spec = quench(steps=8, sites=3) | {"mitigation": ["extrapolate"]}
    result = qasmshadow.run(spec, device=machine(tmp_path, two_qubit=0.2), shots=30_000, seed=1)
    assert {(row.low, row.high, row.standard_error) for row in result.estimates} == {(-1, 1, 1)}
    assert any("nothing can be extrapolated" in note for note in result.notes)


def test_post_selection_removes_most_of_the_error(tmp_path):
    number = {"name": "N", "terms": {"I0": 1.5, "Z0": -0.5, "Z1": -0.5, "Z2": -0.5}}
    spec = spec_of(3, ["ry(0.6) q[0]; x q[1]; cx q[0], q[1]; x q[2];"], ["Z0", "Z2", "X0 X1", number])
    options = {"device": machine(tmp_path, two_qubit=0.01, readout=0.04), "shots": 100_000, "seed": 1}
    spec |= {"grouping": "qubit-wise"}
    plain, selected = (
        qasmshadow.run(spec | {"mitigation": m}, **options) for m in ([], ["postselect N = 2"])
    )
    for number in (0, 1):
        errors = [abs(result[number].value - result.exact[number]) for result in (plain, selected)]
        assert errors[1] < errors[0] / 3
    assert any("do not read 'N'" in note for note in selected.notes)
    assert any("Post-selection kept 8" in note for note in selected.notes)
    assert any("about the noisy state" in note for note in plain.notes)
    spec |= {"mitigation": ["postselect N = 2"]}
    qasmshadow.compile(spec, target="qasm2").write(tmp_path / "out.qasm")
    assert qasmshadow.validate(tmp_path / "out.qasm", spec=spec).ok
    assert not qasmshadow.validate(tmp_path / "out.qasm", spec=spec | {"mitigation": "none"}).ok


def test_the_plan_shows_the_overhead_and_advises_against_a_needless_mitigation(tmp_path):
    def notes(shots, **errors):
        spec = SMALL | {"mitigation": ["readout", "extrapolate"]}
        return " ".join(qasmshadow.plan(spec, device=machine(tmp_path, **errors), shots=shots).notes)

    assert "Mitigation makes 20 programs of 1" in notes(2_000, two_qubit=1e-4, readout=1e-4)
    assert "with no mitigation" in notes(2_000, two_qubit=1e-4, readout=1e-4)
    assert "without extrapolate" in notes(50_000, two_qubit=1e-4, readout=0.05)
    assert "more error than it removes" not in notes(400_000, two_qubit=0.01, readout=0.05)


def test_open_parameters_are_bound_in_every_variant(tmp_path):
    state = {
        "qasm": "input float t; qubit[2] q; ry(t) q[0]; rzz(2 * t) q[0], q[1]; rx(t) q[1]; cx q[0], q[1];"
    }
    spec = SMALL | {"state": state, "observables": ["Z1"], "mitigation": ALL_THREE, "parameters": ["t"]}
    swept = qasmshadow.run(
        spec | {"sweep": {"t": [0.4, 1.0]}},
        device=machine(tmp_path, two_qubit=0.02, readout=0.05),
        shots=200_000,
        seed=1,
    )
    assert [point.estimates[0].value for point in swept.points] == pytest.approx(
        np.cos([0.4, 1.0]) ** 2, abs=0.02
    )


def test_the_estimator_corrects_on_request_and_else_says_what_it_estimates():
    circuit, backend = QuantumCircuit(2), AerSimulator.from_backend(stock_backend("FakeManilaV2"))
    circuit.ry(0.5, 0)
    circuit.cx(0, 1)
    plain, corrected = (
        qasmshadow.QiskitEstimator(backend, seed=1, mitigation=names)
        .run([(circuit, "ZZ")], precision=0.01)
        .result()[0]
        for names in (None, ["readout", "extrapolate"])
    )
    assert plain.metadata["high"] < 0.97 and any("noisy state" in note for note in plain.metadata["notes"])
    assert corrected.data.evs > 0.97 and corrected.metadata["high"] >= 1


def test_mitigated_shadows_answer_a_later_question():
    state = {"qasm": "qubit[2] q; ry(0.5) q[0]; cx q[0], q[1];"}
    spec = PRODUCT | {"state": state, "observables": [{"local_paulis": 2}], "algorithm": "shadows"}
    result = modelled(spec | {"mitigation": ["readout"]}, 1_000_000, lambda _: Flips(0.01, 0.12))
    (row,) = qasmshadow.decode(result.dataset, observables=[{"terms": {"X0 X1": 1, "Z1": -2}}]).estimates
    assert abs(row.value - np.sin(0.5) + 2 * np.cos(0.5)) < 3.5 * row.standard_error < 0.03
