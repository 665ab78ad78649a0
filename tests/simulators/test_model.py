import numpy as np
import pytest

import qasmshadow
from qasmshadow import InputError
from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.problem.flips import Flips
from qasmshadow.simulators.goodness import law_p_value
from tests.helpers.laws import SIGNIFICANCE, law_of, recorded_cases, unequal_cases
from tests.helpers.specs import GHZ, TEMPLATES


def by_kicks(measurement, shots):
    """Pointers as small as these would otherwise be drawn from the exact joint distribution."""
    sample = getattr(measurement, "sample_by_kicks", measurement.sample)
    values = np.column_stack([*sample(shots, Flips(), np.random.default_rng(1))])
    rows, counts = np.unique(values, axis=0, return_counts=True)
    return Outcomes(rows, counts.astype(float))


def worst_marginal(outcomes, law):
    return min(
        law_p_value(Outcomes(outcomes.values[:, [n]], outcomes.weights), np.einsum(law, range(law.ndim), [n]))
        for n in range(law.ndim)
    )


@pytest.mark.parametrize("case", recorded_cases() + unequal_cases(), ids=str)
def test_each_effect_has_its_exact_law(case):
    outcomes = by_kicks(case.measurement, 30_000)
    assert worst_marginal(outcomes, case.law) > SIGNIFICANCE


@pytest.mark.parametrize("case", recorded_cases(), ids=str)
def test_a_model_without_kicks_is_noticed(case, monkeypatch):
    monkeypatch.setattr(type(case.design.pointers[0]), "sample_kicks", lambda _, count, rng: np.zeros(count))
    outcomes = by_kicks(case.measurement, 30_000)
    assert worst_marginal(outcomes, law_of(case.design)) < SIGNIFICANCE


@pytest.mark.parametrize("algorithm", ["compact", "rotation", "counter", "naive"])
def test_a_trillion_copies_are_sampled(algorithm):
    result = qasmshadow.run({**GHZ, "epsilon": 1e-5}, algorithm=algorithm, seed=1)
    assert [e.value for e in result.estimates] == pytest.approx([1, 1, -1, 0], abs=1e-5)


def test_a_seed_repeats_a_run():
    first = qasmshadow.run(GHZ, shots=3)
    assert qasmshadow.run(GHZ, shots=3, seed=first.seed) == first


def test_one_shot_of_a_planned_circuit_on_aer_is_within_epsilon():
    result = qasmshadow.run(TEMPLATES / "qubit.json", backend="aer", seed=1, max_qubits=16)
    assert min(result.exact) > 0.3 and not result.notes
    assert [e.value for e in result.estimates] == pytest.approx(result.exact, abs=0.3)


@pytest.mark.parametrize("backend", ["aer", "qir", "braket-local"])
def test_a_circuit_too_large_is_refused_with_what_would_fit(backend):
    with pytest.raises(InputError, match=r"takes at most \d+\. Use --backend model"):
        qasmshadow.run(TEMPLATES / "ghz.json", backend=backend)
