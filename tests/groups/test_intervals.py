"""The intervals of `groups` hold for every state and any shots, and follow the variance."""

import itertools
import json
import math

import numpy as np
import pytest
from scipy.stats import binom

import qasmshadow
from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.planning.job import Job
from qasmshadow.statistics.betting import Bets, Moments
from qasmshadow.statistics.bounds import bounded_quantile
from scripts.coverage_groups import CASES, study
from scripts.derive_molecules import template_files
from tests.helpers.specs import HEADER, TEMPLATES


def spec_of(gates, observables, **keys):
    state = {"qasm": f"{HEADER}qubit[2] q; {gates}"}
    return {"state": state, "observables": observables, "algorithm": "groups", "epsilon": 0.1, **keys}


def width(result):
    return max(estimate.high - estimate.low for estimate in result.estimates)


@pytest.mark.parametrize("shots", [(1, 1), (2, 9), (40, 3), (60, 60)])
def test_the_exact_chance_that_a_bet_misses_is_within_its_risk(shots):
    """For two parts of two values each, every pair of counts is a sum of its own."""
    ones = np.array(list(itertools.product(*(range(count + 1) for count in shots))))
    means, ranges = ones / shots, np.array([1.0, 0.3])
    bets = Bets(
        np.repeat(np.arange(len(ones)), 2), np.tile(ranges, len(ones)), np.tile(shots, len(ones)) * 1.0, 0.2
    )
    below, above = bets.reach(Moments(means.ravel(), (means * (1 - means)).ravel()), np.full(len(ones), 2.0))
    chances = np.array([0.0, 0.003, 0.02, 0.06, 0.2, 0.5, 0.9, 0.99])

    def worst_miss(factor):
        misses = []
        for truth in itertools.product(chances, repeat=2):
            law, errors = binom.pmf(ones, shots, truth).prod(axis=1), (means - truth) @ ranges
            misses += [law[errors > factor * below].sum(), law[-errors > factor * above].sum()]
        return max(misses)

    assert worst_miss(1) <= 0.2 < worst_miss(0.25)


@pytest.mark.parametrize("risk", [0.3, 0.025, 1e-4, 1e-30])
def test_the_quantile_for_bounded_terms_lies_above_the_binomials_and_below_hoeffdings(risk):
    z, shots, chances = bounded_quantile(risk), np.arange(1, 400)[:, None], np.linspace(0, 1, 101)
    assert binom.sf(np.ceil(shots * chances + z * np.sqrt(shots) / 2) - 1, shots, chances).max() <= risk
    assert z <= math.sqrt(-2 * math.log(risk))


@pytest.mark.parametrize("shots", [1, 3, 10, 57, 150])
def test_a_single_paulis_interval_covers_every_probability(shots):
    design = Job.load(spec_of("", ["Z0"])).design
    seen = (
        Outcomes(np.array([[0], [1]]), np.array([shots - ones, ones], float)) for ones in range(shots + 1)
    )
    lows, highs = np.array(
        [(one.lows[0], one.highs[0]) for one in (design.estimator.estimate([each]) for each in seen)]
    ).T
    truths = np.concatenate([lows - 1e-9, highs + 1e-9]).clip(-1, 1)[:, None]
    law = binom.pmf(np.arange(shots + 1), shots, (1 + truths) / 2)
    assert (law * ((truths < lows) | (truths > highs))).sum(axis=1).max() <= 0.05
    assert (highs - lows).max() <= 2 * design.estimator.errors([shots])[0] + 1e-12
    assert shots < 57 or highs[0] - lows[0] < (highs - lows).max() / 2


@pytest.mark.parametrize("name", ["eigenstate", "rare outcome", "two shots", "other shots come back"])
def test_coverage_over_2000_runs(name):
    assert study(CASES[name], 2000).misses <= 0.05 * 2000


def test_the_variance_that_was_seen_would_not_cover_the_rare_outcome():
    assert study(CASES["rare outcome"], 200).normal_misses > 0.2 * 200


def test_covariances_narrow_and_widen_the_interval():
    bell = "h q[0]; cx q[0], q[1];"
    cancelling, adding = (
        width(qasmshadow.run(spec_of(bell, [{"terms": {"Z0": 1, "Z1": sign}}]), shots=10_000, seed=1))
        for sign in (-1, 1)
    )
    assert cancelling < 0.01 and 0.09 < adding < 0.11


def test_the_planned_shots_meet_epsilon_in_the_state_of_greatest_variance():
    result = qasmshadow.run(spec_of("h q[0]; s q[0];", [{"terms": {"X0": 1, "Z0": 2}}]), seed=1)
    assert 0.19 < width(result) <= 0.2


def test_shots_beyond_the_plan_keep_epsilon_proved_for_every_state():
    planned = qasmshadow.plan(TEMPLATES / "h2.json", algorithm="groups").copies
    for shots in (planned, planned + 1, planned * 5 // 4, 3 * planned):
        assert Job.load(TEMPLATES / "h2.json", "groups", shots=shots).design.error() <= 0.05


def test_a_group_with_no_variance_in_the_specs_state_keeps_shots():
    job = Job.load(spec_of("", [{"terms": {"X0": 1, "Z0": 1}}], epsilon=1e-4), shots=10**6)
    assert 0.07 * 10**6 < min(job.design.allocation) < 0.08 * 10**6


def test_a_few_lost_shots_cost_little_width():
    design = Job.load(TEMPLATES / "lih.json", "groups", shots=20_000).design
    planned = design.allocate(20_000)
    fewer = [math.ceil(0.9 * shots) for shots in planned]
    assert design.expected_error(fewer) < 1.15 * design.expected_error(planned)


def test_a_promise_bounds_a_group_only_together_with_the_others():
    def copies(terms, **promise):
        return qasmshadow.plan(spec_of("", [{"terms": terms, **promise}], epsilon=0.01)).copies

    # An eigenstate of X + Z has no variance, and each of its terms has plenty.
    assert copies({"X0": 1, "Z0": 1}, variance=1e-6) == copies({"X0": 1, "Z0": 1})
    assert copies({"X0": 0.05, "Z0": 1}, variance=0.01) < copies({"X0": 0.05, "Z0": 1}) / 10


def test_an_interval_says_that_it_rests_on_a_promise_and_drops_one_that_is_plainly_false():
    spec = spec_of("ry(0.1) q[0];", [{"terms": {"Z0": 1, "Z1": 1}, "variance": 0.01}], epsilon=0.02)
    result = qasmshadow.run(spec, seed=1)
    assert "promise" in result.estimates[0].rests_on and width(result) <= 0.04
    noisy = Outcomes(np.array([[0, 0], [1, 1]]), np.array([result.shots // 2] * 2, float))
    found = Job.load(spec).design.estimator.estimate([noisy])
    assert found.highs[0] - found.lows[0] > 0.3 and "promise" in found.notes[0]


@pytest.mark.parametrize("scale", [1e-99, 1e90])
def test_the_units_do_not_matter(scale):
    def relative_width(unit):
        observables = [{"terms": {"X0": unit, "Z0": 2 * unit, "Z1": 1e-20 * unit}}]
        return (
            width(
                qasmshadow.run(spec_of("ry(0.2) q[0];", observables, epsilon=0.1 * unit), shots=999, seed=1)
            )
            / unit
        )

    assert relative_width(scale) == pytest.approx(relative_width(1))


def test_lithium_hydride_reaches_chemical_accuracy_from_two_million_shots():
    result = qasmshadow.run(TEMPLATES / "lih.json", algorithm="groups", shots=2_000_000, seed=1)
    (energy,) = result.estimates
    # The Hartree-Fock energy in this basis and at this length.
    assert result.exact[0] == pytest.approx(-7.862027, abs=1e-6) and result.shots == 2_000_000
    assert energy.value - 0.0016 <= energy.low <= result.exact[0] <= energy.high <= energy.value + 0.0016


def test_the_molecules_are_what_their_script_derives():
    for name, text in template_files().items():
        kept = (TEMPLATES / name).read_text()
        if name.endswith(".json"):
            derived, kept = json.loads(text), json.loads(kept)
            terms = [spec.pop("observables")[0]["terms"] for spec in (derived, kept)]
            assert derived == kept and terms[0] == pytest.approx(terms[1], abs=2e-9)
        else:
            assert kept == text
