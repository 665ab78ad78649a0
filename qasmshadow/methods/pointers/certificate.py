"""The errors that given sizes are proved to meet, all together with probability 1 − δ.

Nothing here depends on the state or on any outcome. docs/explanation/pointers.md has the derivation.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

from qasmshadow.methods.pointers.base import Pointer
from qasmshadow.methods.pointers.chernoff import Allowance
from qasmshadow.methods.pointers.drift import Drift, blocks
from qasmshadow.problem.problem import Problem
from qasmshadow.problem.weights import Weights
from qasmshadow.support.arrays import Floats

# Missing as one event forgoes tail exponents, which are worth about this factor in risk.
_TAIL_GAIN = 4
# The part of δ that then pays for the tails that are set aside.
_SPARE = 0.05


@dataclass(frozen=True, eq=False)
class Certificate:
    # For each effect, the known factor by which earlier pointers pull it towards 1/2.
    damping: Floats
    # For each observable, in its own units.
    errors: Floats


def certify(problem: Problem, pointers: Sequence[Pointer], shots: int) -> Certificate:
    """For one pointer on each of the problem's effects, and so many shots."""
    weights = Weights.of(problem)
    allowance = allowance_of(problem, weights, type(pointers[0]), shots)
    drift = Drift(problem, pointers[0].copies, shots)
    damping, errors = np.empty((2, len(pointers)))
    for block in blocks(len(pointers)):
        own = pointers[block.start : block.stop]
        drift.open(block)
        count, damping[block.start : block.stop] = drift.counts(own)
        drift.close(own)
        alike = defaultdict(list)
        for place, pointer in enumerate(own):
            alike[pointer].append(place)
        for pointer, places in alike.items():
            effects = np.array(places)
            errors[block.start + effects] = pointer.error_bound(count.of(effects), allowance, problem.flips)
    return Certificate(damping, weights.totals(errors / np.abs(damping)))


def allowance_of(problem: Problem, weights: Weights, kind: type[Pointer], shots: int) -> Allowance:
    """Share δ equally among the effects or, where there are far fewer, among the observables."""
    effects = len(problem.effects)
    if kind.linear and weights.events * _TAIL_GAIN < effects:
        return Allowance(
            (1 - _SPARE) * problem.delta / weights.events, shots, _SPARE * problem.delta / effects
        )
    return Allowance(problem.delta / effects, shots)


def sampling_copies(risk: float, error: float) -> float:
    """No fewer copies certify this error of an effect: every bound has at least sampling's normal tail."""
    spreads = -NormalDist().inv_cdf(min(risk, 0.45)) / 2 / error
    return spreads * spreads
