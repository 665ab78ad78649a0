"""The errors that given sizes are proved to meet, all together with probability 1 − δ.

Nothing here depends on the state or on any outcome. docs/method.md has the derivation.
"""

from dataclasses import dataclass

import numpy as np

from qasmshadow.methods.naive.trials import fresh_errors
from qasmshadow.methods.pointers.base import Meter, Pointer
from qasmshadow.methods.pointers.chernoff import Allowance, Count
from qasmshadow.methods.pointers.drift import Drift
from qasmshadow.methods.sizes import Sizes
from qasmshadow.problem.flips import Flips
from qasmshadow.problem.problem import Problem
from qasmshadow.problem.weights import Weights
from qasmshadow.support.arrays import Floats
from qasmshadow.support.rounding import round_up
from qasmshadow.support.units import counted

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


def certify(problem: Problem, sizes: Sizes, shots: int) -> Certificate:
    weights, flips = Weights.of(problem), flips_of(problem)
    pointers = [meter for meter in sizes.pointers if isinstance(meter, Pointer)]
    if not pointers:
        errors = fresh_errors(weights, [meter.copies * shots for meter in sizes.pointers], problem.delta)
        return Certificate(np.ones(len(sizes.pointers)), errors / flips.contrast)

    allowance = allowance_of(problem, weights, type(pointers[0]), shots)
    drift = Drift(problem, sizes.copies, shots)
    damping, errors = np.empty((2, len(pointers)))
    for effect, pointer in enumerate(pointers):
        count, damping[effect] = drift.next_count()
        errors[effect] = effect_error(pointer, count, damping[effect], allowance, flips)
        drift.add(pointer)
    return Certificate(damping, weights.totals(errors))


def worst_error(problem: Problem, errors: Floats) -> float | None:
    """The largest error of any observable, or None if none is smaller than its observable's range."""
    ranges = np.array([observable.high - observable.low for observable in problem.observables])
    return float(np.minimum(errors, ranges).max()) if (errors < ranges).any() else None


def accuracy(problem: Problem, sizes: Sizes, shots: int) -> float | None:
    """The largest error that this many shots are proved to meet. None if no better than the ranges."""
    return worst_error(problem, certify(problem, sizes, shots).errors)


def widest_range(problem: Problem) -> float:
    return max(observable.high - observable.low for observable in problem.observables)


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


def flips_of(problem: Problem) -> Flips:
    return Flips(problem.readout_error.p01, problem.readout_error.p10) if problem.readout_error else Flips()


def readout_notes(problem: Problem, kind: type[Meter]) -> tuple[str, ...]:
    if kind.corrects_readout or flips_of(problem) == Flips():
        return ()
    return (
        f"The {kind.algorithm} algorithm cannot correct readout_error: one flipped bit can move a register's "
        "value by half its range. Estimates are not corrected for it, and error bounds do not cover it. The "
        "rotation and naive algorithms do both.",
    )


def shortfall_notes(problem: Problem, error: float | None, shots: int) -> tuple[str, ...]:
    """A warning if the `worst_error` of this many shots is more than the problem asks for."""
    reached = widest_range(problem) if error is None else error
    if problem.epsilon is None or reached <= problem.epsilon * (1 + 1e-12):
        return ()
    proved = "nothing" if error is None else f"an error of {round_up(error, 3):g}"
    return (
        f"With {counted(shots, 'shot')} these sizes certify {proved}, where epsilon asks for "
        f"{problem.epsilon:g}. More shots or more copies would help.",
    )
