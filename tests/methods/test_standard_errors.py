"""Standard errors and covariances, against exact distributions and against the scatter of seeded runs."""

from dataclasses import replace

import numpy as np
import pytest

import qasmshadow
from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.methods.pointers import scatter
from qasmshadow.methods.pointers.copula import binomial_quantiles, level_totals
from qasmshadow.methods.pointers.fourier import CompactPointer
from qasmshadow.methods.registry import METHODS
from qasmshadow.planning.job import Job
from qasmshadow.problem.flips import Flips
from scripts.standard_errors import STATE, Case, aer_cases, agreement, model_cases, runs_of

POINTER_METHODS = [name for name, method in METHODS.items() if "pointer" in method.options]


def case_of(algorithm, title, repeats):
    return next(c for c in model_cases(algorithm) if (c.title, c.repeats) == (title, repeats))


@pytest.mark.parametrize(
    "case",
    [
        *(case_of(algorithm, "sums", 1) for algorithm in (*POINTER_METHODS, "naive")),
        case_of("compact", "disturbed", 1),
        case_of("compact", "whole sums", 1),
        case_of("compact", "sums, flips", 15),
        replace(case_of("compact", "whole sums, flips", 50), repeats=20),
        replace(case_of("rotation", "sums, flips", 50), repeats=20),
        next(aer_cases("counter")),
    ],
    ids=lambda case: f"{case.spec['algorithm']} {case.title} {case.backend} {case.repeats}",
)
def test_standard_errors_agree_with_the_scatter_of_runs(case):
    # 500 runs know a ratio to 3%.
    assert agreement(*runs_of(case, 500, seed=1)).worst < 0.1


def sharp_design(observables, **keys):
    """Few enough outcomes for the exact joint distribution, and so many copies that it is nearly normal."""
    pointer = {"qubits": 5, "width": 2, "step": 0.55}
    spec = {"state": STATE, "observables": observables, "copies": 40, "pointer": pointer, **keys}
    return Job.load(spec).design


def covariance_of(design, values, weights):
    rows = [design.estimator.estimate([Outcomes(row[None], np.ones(1))]).centres for row in values]
    return np.cov(np.transpose(rows), aweights=weights, ddof=0)


@pytest.mark.parametrize(
    ("observables", "keys"),
    [
        (["Z0", "Z1"], {}),
        (["Z0", "X0 X1"], {}),
        ([{"name": str(w), "terms": {"Z0": 1, "Z1": w}} for w in (0.5, 2)], {"sums": "whole"}),
    ],
)
def test_the_model_and_one_shots_covariance_have_the_circuits_correlations(observables, keys):
    design = sharp_design(observables, **keys)
    measurement = design.settings[0].measurement
    joint = measurement.exact_distribution()
    exact = covariance_of(design, np.argwhere(joint > 1e-9), joint[joint > 1e-9])
    assert abs(exact[0, 1]) > 0.1 * np.sqrt(exact[0, 0] * exact[1, 1])

    drawn = np.column_stack([*measurement.sample_by_kicks(20_000, Flips(), np.random.default_rng(1))])
    likeliest = Outcomes(np.argwhere(joint == joint.max())[:1], np.ones(1))
    scale = np.sqrt(np.outer(np.diag(exact), np.diag(exact)))
    assert covariance_of(design, *np.unique(drawn, axis=0, return_counts=True)) / scale == pytest.approx(
        exact / scale, abs=0.03
    )
    assert design.estimator.covariance([likeliest]) / scale == pytest.approx(exact / scale, abs=0.04)


@pytest.mark.parametrize("title", ["sums", "whole sums", "disturbed"])
def test_a_state_too_large_to_simulate_gets_no_smaller_errors(title, monkeypatch):
    """The disturbed state is nearly the worst that there is, so the bound is tight there."""
    design, runs = runs_of(case_of("compact", title, 1), 20, seed=2)
    known = np.mean([design.estimator.standard_errors(run) for run in runs], axis=0)
    monkeypatch.setattr(scatter, "_MAX_STORED_AMPLITUDES", 0)
    estimator = replace(design.estimator)
    ratios = np.mean([estimator.standard_errors(run) for run in runs], axis=0) / known
    assert ratios.min() > 0.99 and 1.01 < ratios.max() < 3
    assert np.diag(estimator.covariance(runs[0])) == pytest.approx(estimator.standard_errors(runs[0]) ** 2)


def test_the_specs_state_is_not_trusted_where_the_estimates_contradict_it():
    spec = {"state": {"qasm": "qubit[1] q;"}, "observables": ["Z0"], "copies": 400}
    spec["pointer"] = {"qubits": 9, "width": 2, "step": 1}
    assert qasmshadow.run(spec, seed=1)["Z0"].standard_error < 0.005
    _, (run,) = runs_of(Case("", spec | {"state": {"qasm": "qubit[1] q; h q[0];"}}), 1, seed=1)
    assert Job.load(spec).design.estimator.standard_errors(run) == pytest.approx([400**-0.5], rel=0.02)


def test_one_shot_of_thousands_of_effects_needs_no_matrix():
    labels = [f"{letter}{qubit}" for qubit in range(1000) for letter in "XZ"]
    sizes = {"qubits": 7, "width": 20, "step": 0.01}
    spec = {"state": {"qasm": "qubit[1000] q; h q;"}, "observables": labels, "copies": 9000, "pointer": sizes}
    errors = Job.load(spec).design.estimator.standard_errors([Outcomes(np.full((1, 2000), 45), np.ones(1))])
    # The pointer's noise and the sampling of a fair coin. Each Z is also disturbed by its X.
    undisturbed = 2 * np.sqrt(400 / 79 / 90**2 + 1 / 36_000)
    kickback = CompactPointer(9000, **sizes).kicks.proxy
    assert errors[::2] == pytest.approx(undisturbed)
    assert errors[1::2] ** 2 - errors[::2] ** 2 == pytest.approx(kickback, rel=0.05)


@pytest.mark.parametrize(
    ("trials", "chance"), [(1, 0.3), (7, 0.999), (40, 1e-3), (3000, 0.4), (9, 0), (9, 1)]
)
def test_binomial_quantiles_are_exact(trials, chance):
    from scipy.stats import binom, norm

    normals = np.random.default_rng(1).normal(0, 2, 2000).clip(-6, 6)
    expected = binom.ppf(norm.cdf(normals), trials, chance)
    assert (binomial_quantiles(trials, np.array([chance]), normals) == expected).all()


def test_totals_of_levels_have_their_moments_and_follow_their_normal():
    rng = np.random.default_rng(1)
    levels, chances, normals = np.array([-1, 0.2, 3]), np.array([0.5, 0.3, 0.2]), rng.standard_normal(20_000)
    totals = level_totals(200, levels[None], chances[None], normals, rng)
    mean = chances @ levels
    assert totals.mean() == pytest.approx(200 * mean, abs=0.5)
    assert totals.var() == pytest.approx(200 * chances @ (levels - mean) ** 2, rel=0.04)
    assert np.corrcoef(totals, normals)[0, 1] > 0.99
