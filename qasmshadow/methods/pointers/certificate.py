"""The errors that given sizes are proved to meet, all together with probability 1 − δ.

Nothing here depends on the state or on any outcome. docs/method.md has the derivation.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from qasmshadow.methods.pointers.base import Pointer
from qasmshadow.methods.pointers.chernoff import Allowance, Count
from qasmshadow.methods.pointers.drift import Drift
from qasmshadow.problem.flips import Flips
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
    weights, flips = Weights.of(problem), problem.flips
    allowance = allowance_of(problem, weights, type(pointers[0]), shots)
    drift = Drift(problem, pointers[0].copies, shots)
    damping, errors = np.empty((2, len(pointers)))
    for effect, pointer in enumerate(pointers):
        count, damping[effect] = drift.next_count()
        errors[effect] = effect_error(pointer, count, damping[effect], allowance, flips)
        drift.add(pointer)
    return Certificate(damping, weights.totals(errors))


def effect_error(pointer: Pointer, count: Count, damping: float, allowance: Allowance, flips: Flips) -> float:
    own = Count(count.grid, count.exponent, count.blur + pointer.start_error)
    return pointer.error_bound(own, allowance, flips) / abs(damping)


def allowance_of(problem: Problem, weights: Weights, kind: type[Pointer], shots: int) -> Allowance:
    """Share δ equally among the effects or, where there are far fewer, among the observables."""
    effects = len(problem.effects)
    if kind.linear and weights.events * _TAIL_GAIN < effects:
        return Allowance(
            (1 - _SPARE) * problem.delta / weights.events, shots, _SPARE * problem.delta / effects
        )
    return Allowance(problem.delta / effects, shots)


def readout_notes(problem: Problem, kind: type[Pointer]) -> tuple[str, ...]:
    if kind.corrects_readout or problem.flips == Flips():
        return ()
    return (
        f"The {kind.algorithm} algorithm cannot correct readout_error: one flipped bit can move a register's "
        "value by half its range. Estimates are not corrected for it, and error bounds do not cover it. The "
        "rotation and naive algorithms do both.",
    )
