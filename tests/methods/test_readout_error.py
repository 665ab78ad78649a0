"""A known readout error on `compact` and `counter` is undone, and covered by every interval."""

import math
import re

import numpy as np
import pytest

import qasmshadow
from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.methods.pointers import register_flips
from qasmshadow.methods.pointers.fourier import CompactPointer
from qasmshadow.problem.flips import Flips
from qasmshadow.problem.one_copy import exact_values
from tests.helpers.laws import planned
from tests.helpers.specs import SMALL
from tests.helpers.values import problem_of

STATE, OBSERVABLES = SMALL["state"], ["Z0", "X0 X1", "Z0 Z1"]
FLIPS = [Flips(0.03, 0.03), Flips(0.0, 0.2), Flips(0.3, 0.01), Flips(1e-6, 1e-7)]


def channel(qubits, flips):
    """Rows are true values, and columns values as read."""
    matrix = np.ones((1, 1))
    for _ in range(qubits):
        matrix = np.kron(matrix, [[1 - flips.p01, flips.p01], [flips.p10, 1 - flips.p10]])
    return matrix


@pytest.mark.parametrize("enumerated", [12, 0])
@pytest.mark.parametrize("flips", FLIPS, ids=str)
@pytest.mark.parametrize(("qubits", "start"), [(1, 1), (3, 0), (4, 13), (6, 21), (7, 127)])
def test_the_correction_is_unbiased_and_within_its_bounds(qubits, start, flips, enumerated, monkeypatch):
    monkeypatch.setattr(register_flips, "_ENUMERATED_QUBITS", enumerated)
    values, chances = np.arange(2**qubits), channel(qubits, flips)
    errors = register_flips.unflipped(values, qubits, start, flips) - ((values - start) % 2**qubits)[:, None]
    bounds = register_flips.flip_error.__wrapped__(qubits, start, flips)
    assert (chances * errors).sum(axis=1) == pytest.approx(0, abs=1e-9)
    assert (chances * errors**2).sum(axis=1).max() <= bounds.variance * (1 + 1e-9)
    assert np.abs(errors).max() <= bounds.reach * (1 + 1e-9)
    assert np.abs(errors.diagonal()).max() <= bounds.shift * (1 + 1e-9)
    assert 1 - chances.diagonal().min() <= bounds.chance * (1 + 1e-9)


def test_the_written_steps_give_the_estimate():
    pointer, flips = CompactPointer(50, 5, 2, 0.41), Flips(0.02, 0.07)
    recipe = pointer.recipe(flips)
    for value in range(32):
        names = {**recipe.constants, "v": value, "prod": math.prod, "mean": float}
        exec("\n".join(recipe.steps), names)
        assert names["x"] == pytest.approx(pointer.estimate(np.array([value]), np.ones(1), flips))


def runs_that_miss(design, judged_as, shots):
    """Of 300."""
    problem, rng = design.problem, np.random.default_rng(1)
    values = np.column_stack([*design.settings[0].measurement.sample(300 * shots, problem.flips, rng)])
    found = (judged_as.estimator.estimate([Outcomes(run, np.ones(shots))]) for run in np.split(values, 300))
    truths = exact_values(problem)
    return sum(((one.lows > truths) | (one.highs < truths)).any() for one in found)


@pytest.mark.parametrize("algorithm", ["compact", "counter"])
def test_three_percent_takes_the_shots_that_the_plan_names(algorithm):
    problem = problem_of(STATE, OBSERVABLES, epsilon=0.3, readout_error={"p01": 0.03, "p10": 0.03})
    design = planned(problem, algorithm)
    assert design.certified_epsilon is None and "rotation" in design.notes[0]
    shots = int(re.search(r"([\d,]+) shots certify an error of 0.3", design.notes[0])[1].replace(",", ""))
    assert design.error(shots) <= 0.3 < design.error(shots * 3 // 4)
    assert runs_that_miss(design, design, 1) == 0
    assert runs_that_miss(design, design, shots) <= 15
    unaware = planned(problem_of(STATE, OBSERVABLES, epsilon=0.3), algorithm)
    assert runs_that_miss(design, unaware, shots) > 150


@pytest.mark.parametrize("algorithm", ["compact", "counter"])
def test_a_rare_readout_error_is_covered_in_one_shot(algorithm):
    problem = problem_of(STATE, OBSERVABLES, epsilon=0.3, readout_error={"p01": 3e-4, "p10": 1e-3})
    design = planned(problem, algorithm)
    assert design.certified_epsilon <= 0.3 and not design.notes
    assert design.copies > planned(problem_of(STATE, OBSERVABLES, epsilon=0.3), algorithm).copies
    assert runs_that_miss(design, design, 1) <= 15


def test_one_shot_of_a_run_shows_the_whole_range():
    spec = {"state": STATE, "observables": OBSERVABLES, "epsilon": 0.3}
    result = qasmshadow.run({**spec, "readout_error": {"p01": 0.03, "p10": 0.03}}, seed=1)
    assert all((one.low, one.high) == (-1, 1) for one in result.estimates)
    assert any("shots certify an error of 0.3" in note for note in result.notes)
