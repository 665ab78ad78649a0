"""Measuring on fresh copies: the error of given sample sizes, and the sizes for a given error.

An observable that is a single effect has exact binomial tails. A sum has Hoeffding's bound on all its
independent terms together, or the binomial tails of its pooled copies.
"""

import math
from statistics import NormalDist

import numpy as np

from qasmshadow.design.allocation import cheapest_counts
from qasmshadow.problem.weights import Weights
from qasmshadow.statistics.binomial_tails import frequency_error, shifted_normal_error, trials_needed
from qasmshadow.support.arrays import Floats
from qasmshadow.support.rounding import round_up

# The part of a sum's risk that pays for its copies not all having quite the same weight.
_UNEVEN_SHARE = 1e-3
_POOLING_ROUNDS = 8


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


def pooled_errors(weights: Weights, trials: list[int], delta: float) -> Floats:
    """`fresh_errors`, or less for a sum whose effects have copies in proportion to their weights.

    Each of its N copies then adds 0 or the same amount, so the estimate counts the successes of N independent
    trials. Such a count strays from its mean no more often than a binomial one with that mean does, for any
    distance of at least 1 (Hoeffding, 1956). What is left where the amounts differ has Hoeffding's bound.
    """
    errors, risk = fresh_errors(weights, trials, delta), delta / weights.events
    counts = np.array(trials, float)[weights.columns]
    totals, spans = weights.by_row(counts), weights.by_row(weights.values)
    unevenness = weights.values / counts - spans[weights.rows] / totals[weights.rows]
    uneven = np.sqrt(math.log(2 / (_UNEVEN_SHARE * risk)) / 2 * weights.by_row(counts * unevenness**2))
    for row in np.flatnonzero(weights.terms > 1):
        even = spans[row] * shifted_normal_error(int(totals[row]), (1 - _UNEVEN_SHARE) * risk)
        errors[row] = min(errors[row], even + uneven[row])
    return errors


def pooled_trials(weights: Weights, epsilon: float, delta: float) -> list[int]:
    """The copies for each effect with which `pooled_errors` meets ε."""
    savings = np.full(weights.shape[0], pooling_saving(delta / weights.events))
    for _ in range(_POOLING_ROUNDS):
        trials = fresh_trials(weights, epsilon, delta, savings)
        excess = pooled_errors(weights, trials, delta) / epsilon
        if excess.max() <= 1:
            return trials
        savings = np.where(excess > 1, np.minimum(savings * excess**2 * (1 + 1e-4), 1), savings)
    return fresh_trials(weights, epsilon, delta)


def pooling_saving(risk: float) -> float:
    """The copies that a normal tail needs, as a part of those that Hoeffding's bound needs."""
    return NormalDist().inv_cdf(risk / 2) ** 2 / (2 * math.log(2 / risk))


def fresh_trials(weights: Weights, epsilon: float, delta: float, savings: Floats | None = None) -> list[int]:
    """The fewest copies for each effect. With `savings`, each sum asks for that part of them."""
    risk = delta / weights.events
    alone = weights.terms[weights.rows] == 1
    heaviest = weights.most_by_column(weights.values * alone).tolist()
    floors = np.array(
        [trials_needed(min(epsilon / weight, 1), risk) if weight else 1 for weight in heaviest], float
    )
    loads = (weights.values[~alone] / epsilon) ** 2 * math.log(2 / risk) / 2 * (1 + 1e-9)
    if savings is not None:
        loads *= savings[weights.rows[~alone]]
    in_sums = Weights(weights.rows[~alone], weights.columns[~alone], loads, weights.shape)
    return [
        int(floor) if count <= floor else math.ceil(round_up(count, 5))
        for count, floor in zip(cheapest_counts(in_sums, floors), floors, strict=True)
    ]
