import numpy as np

from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.simulators.aer import AER
from qasmshadow.simulators.goodness import law_p_value
from tests.helpers.laws import recorded_cases, unequal_cases


def drawn(law, shots, rng):
    counts = rng.multinomial(shots, law.ravel() / law.sum())
    return Outcomes(np.array(list(np.ndindex(law.shape))), counts.astype(float))


def test_right_outcomes_rarely_look_wrong():
    law, rng = recorded_cases()[2].law, np.random.default_rng(1)
    p_values = np.array([law_p_value(drawn(law, 500, rng), law) for _ in range(600)])
    assert (p_values < 0.05).mean() <= 0.065


def test_an_impossible_outcome_fails_at_once():
    law = np.array([0.5, 0.5, 0.0])
    assert law_p_value(Outcomes(np.array([[0], [1], [2]]), np.array([500.0, 500, 1])), law) == 0


def test_neighbouring_seeds_do_not_share_their_shots_on_aer():
    artifact = unequal_cases()[0].compile(layout="sequential")

    def counts(seed):
        outcomes = AER.execute(artifact.text().encode(), artifact.manifest, 2000, seed)
        return np.bincount(outcomes.values[:, 0], outcomes.weights)

    assert np.array_equal(counts(1), counts(1))
    assert np.abs(counts(1) - counts(2)).sum() > 4
