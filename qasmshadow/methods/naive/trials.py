"""Measuring on fresh copies: the error of given sample sizes, and the sizes for a given error.

A column of the weights is a set of copies of its own, for one effect or one group that commutes. An
observable with a single column has exact binomial tails, which need it to be a single effect. A sum has
Hoeffding's bound on all its independent terms together.
"""

import math

import numpy as np

from qasmshadow.methods.binomial_tails import frequency_error, trials_needed
from qasmshadow.problem.problem import Problem
from qasmshadow.problem.weights import Weights
from qasmshadow.support.arrays import Floats, Integers
from qasmshadow.support.limits import MAX_COPIES
from qasmshadow.support.rounding import round_up

_ROUNDS = 200


def naive_trials(problem: Problem, epsilon: float) -> list[int] | None:
    """The copies that each effect needs for itself, or None if they are beyond the limit."""
    weights = Weights.of(problem)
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


def fresh_trials(
    weights: Weights, epsilon: float, delta: float, grouping: tuple[Integers, Weights] | None = None
) -> list[int]:
    """The fewest copies for each effect, or for each group, given the groups and their ranges in sums."""
    risk = delta / weights.events
    alone = weights.terms[weights.rows] == 1
    heaviest = weights.most_by_column(weights.values * alone).tolist()
    floors = np.array(
        [trials_needed(min(epsilon / weight, 1), risk) if weight else 1 for weight in heaviest], float
    )
    in_sums = Weights(weights.rows[~alone], weights.columns[~alone], weights.values[~alone], weights.shape)
    if grouping:
        groups, in_sums = grouping
        by_effect, floors = floors, np.ones(in_sums.shape[1])
        np.maximum.at(floors, groups, by_effect)
    loads = (in_sums.values / epsilon) ** 2 * math.log(2 / risk) / 2 * (1 + 1e-9)
    for_sums = _cheapest(in_sums, loads, floors)
    return [
        int(floor) if count <= floor else math.ceil(round_up(count, 5))
        for count, floor in zip(for_sums, floors, strict=True)
    ]


def _cheapest(weights: Weights, loads: Floats, floors: Floats) -> Floats:
    """The least Σ n with n ≥ floors and Σ load/n ≤ 1 in every row, by raising the price of tight rows."""
    prices = weights.by_row(np.sqrt(loads)) ** 2
    best = np.full(len(floors), np.inf)
    for _ in range(_ROUNDS):
        counts = np.maximum(np.sqrt(weights.by_column(prices[weights.rows] * loads)), floors)
        used = weights.by_row(loads / counts[weights.columns])
        feasible = counts * np.maximum(weights.most_by_column(used[weights.rows]), 1)
        if feasible.sum() < best.sum() * (1 - 1e-9):
            best = feasible
        prices *= used
    return best
