"""Purities, entropies and connected correlators."""

import numpy as np
import pytest

import qasmshadow
from qasmshadow.data import nonlinear
from tests.shadows.states import assert_covered, pauli_value, reduced, sampled, spec_of, tangled, values

CIRCUIT = tangled(3, seed=2)
ASKED = [{"purity": [0, 1]}, "Y2", {"connected": ["Z0", "Z1"]}, {"renyi_entropy": [1]}]
TRUTHS = [
    reduced(CIRCUIT, [0, 1]).purity().real,
    pauli_value(CIRCUIT, "Y2"),
    pauli_value(CIRCUIT, "Z0 Z1") - pauli_value(CIRCUIT, "Z0") * pauli_value(CIRCUIT, "Z1"),
    -np.log2(reduced(CIRCUIT, [1]).purity().real),
]


def test_purity_at_200_shots_is_unbiased_and_its_errors_hold():
    rho = 0.5 * reduced(CIRCUIT, [0, 1]).data + np.eye(4) / 8
    state = {"density_matrix": rho, "first_qubit": "right"}
    spec = {"state": state, "observables": [{"purity": [0, 1]}], "algorithm": "shadows", "copies": 200}
    design, truth = qasmshadow.compile(spec).manifest.design, np.trace(rho @ rho).real
    found = [sampled(design, seed).estimate()[0] for seed in range(150)]
    purities = np.array([estimate.value for estimate in found])
    # Squared means would be too large by 0.1, which is over twenty of these standard errors.
    assert abs(purities.mean() - truth) < 3 * purities.std() / np.sqrt(150) < 0.025
    assert np.sqrt(np.mean([estimate.standard_error**2 for estimate in found])) == pytest.approx(
        purities.std(), rel=0.2
    )
    assert sum(estimate.low <= truth <= estimate.high for estimate in found) >= 147


@pytest.mark.parametrize("algorithm", ["shadows", "groups", "naive", "compact"])
def test_every_method_meets_epsilon_for_values_that_are_named_at_compile_time(algorithm):
    result = qasmshadow.run(spec_of(CIRCUIT, ASKED, epsilon=0.2), algorithm=algorithm, seed=1)
    assert [estimate.name for estimate in result.estimates] == ["purity(0,1)", "Y2", "C(Z0,Z1)", "S2(1)"]
    assert result.exact == pytest.approx(TRUTHS)
    for estimate, truth in zip(result.estimates, TRUTHS, strict=True):
        assert estimate.low <= truth <= estimate.high
    assert max(estimate.high - estimate.low for estimate in result.estimates[:3]) <= 0.4 + 1e-9
    assert "normal approximation" in result[0].rests_on and "proved" in result[1].rests_on


def test_declared_readout_errors_are_undone_before_squaring():
    spec = spec_of(CIRCUIT, ASKED, readout_error={"p01": 0.03, "p10": 0.1})
    assert_covered(qasmshadow.run(spec, shots=100_000, seed=1), TRUTHS)


def test_many_values_are_estimated_a_few_at_a_time(monkeypatch):
    data = qasmshadow.run(spec_of(CIRCUIT, ASKED), shots=20_000, seed=1).dataset
    whole = data.estimate()
    monkeypatch.setattr(nonlinear, "_ROWS_AT_ONCE", 6)
    assert values(data.estimate()) == pytest.approx(values(whole))


def test_a_pauli_that_was_read_once_is_warned_of():
    result = qasmshadow.run(spec_of(tangled(2), [{"purity": [0, 1]}]), shots=9, seed=1)
    assert any("is biased" in note for note in result.notes)
    assert result[0].low <= 0.25 and result[0].high >= 1
