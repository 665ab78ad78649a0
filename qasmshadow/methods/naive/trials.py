"""Measuring on fresh copies: the error of given sample sizes, and the sizes for a given error.

An observable that is a single effect has exact binomial tails. A sum has Hoeffding's bound on all its
independent terms together.
"""

import math

import numpy as np

from qasmshadow.design.allocation import cheapest_counts
from qasmshadow.problem.problem import Problem
from qasmshadow.problem.weights import Weights
from qasmshadow.statistics.binomial_tails import frequency_error, trials_needed
from qasmshadow.support.arrays import Floats
from qasmshadow.support.limits import MAX_COPIES
from qasmshadow.support.rounding import round_up


def naive_trials(problem: Problem, epsilon: float) -> list[int] | None:
    """The copies that each effect needs for itself, or None if they are beyond the limit."""
    weights = Weights.in_error_units(problem)
    epsilon *= problem.flips.contrast
    if epsilon * MAX_COPIES < weights.values.max():
        return None
    trials = fresh_trials(weights, epsilon, problem.delta)
    return trials if sum(trials) <= MAX_COPIES else None


def fresh_errors(weights: Weights, trials: list[int], delta: float) -> Floats:
    """Each observable's error when effect i is measured `trials[i]` times."""
    risk = delta / weights.events
    variances = weights.by_row(weights.values**2 / (4 * np.array(trials, float)[weights.columns]))
    errors = np.sqrt(2 * math.log(2 / risk) * variances)
    alone = weights.terms[weights.rows] == 1
    for row, column, weight in zip(
        weights.rows[alone], weights.columns[alone], weights.values[alone], strict=True
    ):
        errors[row] = weight * frequency_error(trials[column], risk)
    return errors


def fresh_trials(weights: Weights, epsilon: float, delta: float) -> list[int]:
    """The fewest copies for each effect."""
    risk = delta / weights.events
    alone = weights.terms[weights.rows] == 1
    heaviest = weights.most_by_column(weights.values * alone).tolist()
    floors = np.array(
        [trials_needed(min(epsilon / weight, 1), risk) if weight else 1 for weight in heaviest], float
    )
    loads = (weights.values[~alone] / epsilon) ** 2 * math.log(2 / risk) / 2 * (1 + 1e-9)
    in_sums = Weights(weights.rows[~alone], weights.columns[~alone], loads, weights.shape)
    return [
        int(floor) if count <= floor else math.ceil(round_up(count, 5))
        for count, floor in zip(cheapest_counts(in_sums, floors), floors, strict=True)
    ]
