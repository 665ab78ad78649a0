"""Intervals cover the truth, with outcomes drawn from exact laws."""

from dataclasses import replace

import numpy as np
import pytest

import qasmshadow
from qasmshadow.data.estimates import estimate
from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.problem.one_copy import exact_values
from qasmshadow.problem.problem import ReadoutError
from qasmshadow.simulators.readout import with_readout_error
from tests.helpers.laws import computed_case, recorded_cases, unequal_cases
from tests.helpers.specs import SMALL, TEMPLATES


def drawn(case, shots, seed=1):
    counts = np.random.default_rng(seed).multinomial(shots, case.law.ravel() / case.law.sum())
    values = np.array(list(np.ndindex(case.law.shape)))
    return Outcomes(values[counts > 0], counts[counts > 0].astype(float))


def covers(result, truths):
    return all(
        e.low - 1e-12 <= truth <= e.high + 1e-12 for e, truth in zip(result.estimates, truths, strict=True)
    )


@pytest.mark.parametrize("shots", [1, 100, 200_000])
@pytest.mark.parametrize("case", recorded_cases() + unequal_cases(), ids=str)
def test_intervals_cover_the_true_values(case, shots):
    truths = exact_values(case.problem)
    results = [estimate(case.design, [drawn(case, shots, seed)]) for seed in range(40)]
    assert sum(not covers(result, truths) for result in results) <= 2


@pytest.mark.parametrize("case", recorded_cases()[:2], ids=str)
def test_many_shots_make_rotation_intervals_narrow(case):
    result = estimate(case.design, [drawn(case, 200_000)])
    assert max(e.high - e.low for e in result.estimates) < 0.1
    backwards = drawn(case, 200_000)
    wrong = estimate(case.design, [Outcomes(backwards.values[:, ::-1], backwards.weights)])
    assert not covers(wrong, exact_values(case.problem))


def test_known_damping_is_removed_and_unknown_drift_is_covered():
    state = {"qasm": "qubit q; ry(0.3) q;"}
    pointers = [{"qubits": 6}] * 2
    paulis = computed_case("", {"state": state, "observables": ["X0", "Z0"]}, "rotation", 2, pointers)
    result = estimate(paulis.design, [drawn(paulis, 10**8)])
    assert result.estimates[1].value == pytest.approx(np.cos(0.3), abs=0.002)

    matrices = [{"matrix": [[0, 1], [1, 0]]}, {"matrix": [[1, 0], [0, -1]]}]
    unknown = computed_case("", {"state": state, "observables": matrices}, "rotation", 2, pointers)
    result = estimate(unknown.design, [drawn(unknown, 10**8)])
    assert result.estimates[1].value < np.cos(0.3) - 0.1
    assert covers(result, exact_values(unknown.problem))


@pytest.mark.parametrize("case", unequal_cases(), ids=str)
def test_a_known_readout_error_is_undone(case):
    noisy = replace(case.problem, readout_error=ReadoutError(0.03, 0.12))
    outcomes = with_readout_error(
        drawn(case, 200_000), case.measurement.fields, noisy.flips, np.random.default_rng(1)
    )
    assert covers(estimate(replace(case.design, problem=noisy), [outcomes]), exact_values(noisy))
    assert not covers(estimate(case.design, [outcomes]), exact_values(noisy))


@pytest.mark.parametrize("backend", ["model", "aer"])
def test_run_applies_and_corrects_the_readout_error(backend):
    spec = {**SMALL, "layout": "static", "readout_error": {"p01": 0.1, "p10": 0.2}}
    result = qasmshadow.run(spec, backend=backend, shots=100_000, seed=1)
    assert covers(result, result.exact)
    assert result.estimates[0].high - result.estimates[0].low < 0.1


@pytest.mark.parametrize("shots", [1, 2000])
@pytest.mark.parametrize("algorithm", ["compact", "rotation", "counter", "naive"])
def test_a_planned_sum_is_covered_and_narrows_with_shots(algorithm, shots):
    result = qasmshadow.run(TEMPLATES / "h2.json", algorithm=algorithm, shots=shots, seed=1)
    (energy,) = result.estimates
    assert result.exact[0] == pytest.approx(-1.13727, abs=1e-5)
    assert covers(result, result.exact)
    assert energy.high - energy.low <= (0.1 if shots == 1 else 0.02)


def test_too_few_shots_for_epsilon_get_a_warning():
    spec = {**SMALL, "epsilon": 0.1}
    few, many = (qasmshadow.run(spec, shots=shots, seed=1).notes for shots in (100, 10_000))
    assert any("100 shots these sizes certify an error of" in note for note in few)
    assert not any("certify" in note for note in many)
