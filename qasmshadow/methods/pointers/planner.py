"""Copies and pointers for a problem: the fewest copies for its ε, or the best ε for given copies."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any

import numpy as np

from qasmshadow.methods.naive.trials import fresh_trials
from qasmshadow.methods.pointers.base import Meter, Pointer
from qasmshadow.methods.pointers.certificate import (
    certify,
    flips_of,
    readout_notes,
    shortfall_notes,
    widest_range,
    worst_error,
)
from qasmshadow.methods.pointers.grading import Grader, Pointers
from qasmshadow.methods.pointers.search import Search, least_value
from qasmshadow.methods.registry import ALGORITHMS
from qasmshadow.methods.sizes import Sizes
from qasmshadow.problem.problem import Problem
from qasmshadow.problem.weights import Weights
from qasmshadow.support.errors import InputError, unknown_name
from qasmshadow.support.limits import MAX_COPIES
from qasmshadow.support.rounding import round_up

# The plan may take this many times the fewest copies, if that saves pointer qubits.
SLACK = 1.05


def choose_sizes(
    problem: Problem,
    algorithm: str = "compact",
    *,
    copies: int | None = None,
    pointer: Mapping[str, Any] | None = None,
) -> Sizes:
    """Sizes that meet the problem's ε in one shot. Sizes given by hand are kept, whatever they certify."""
    if algorithm not in ALGORITHMS:
        raise unknown_name("algorithm", algorithm, ALGORITHMS)
    kind = ALGORITHMS[algorithm]
    _check_request(problem, kind, copies, pointer)
    if copies is None:
        return _for_accuracy(problem, kind)

    meters: Sequence[Meter]
    if not issubclass(kind, Pointer):
        meters = [kind(count) for count in _split_copies(problem, copies)]
    elif pointer is None:
        meters = _best_for_copies(Grader(problem, kind), copies)
    else:
        meters = [kind.from_sizes(copies, pointer)] * len(problem.effects)
    sizes = certified(problem, meters)
    return replace(sizes, notes=(*sizes.notes, *shortfall_notes(problem, sizes.certified_epsilon, 1)))


def certified(problem: Problem, meters: Sequence[Meter]) -> Sizes:
    """These meters, with the error that one shot of them is proved to meet."""
    sizes = Sizes.of(meters)
    error = worst_error(problem, certify(problem, sizes, 1).errors)
    if error is not None:
        # Three digits are the same on every machine. They must not hide that the problem's ε is met.
        met = problem.epsilon is not None and error <= problem.epsilon * (1 + 1e-12)
        error = min(round_up(error, 3), problem.epsilon if met and problem.epsilon else math.inf)
    return replace(sizes, certified_epsilon=error, notes=readout_notes(problem, type(meters[0])))


def fewest_copies(grader: Grader, epsilon: float) -> tuple[Search, float, Pointers] | None:
    """The search over copies at this ε, the least value that it finds, and the pointers there."""
    search = Search(
        lambda copies, shape: grader.pointers(max(1, math.floor(copies)), epsilon, shape), grader.kind.shapes
    )
    least = grader.least_copies(epsilon)
    best = search.best(max(least, 1), MAX_COPIES / SLACK) if least < MAX_COPIES else None
    return (search, *best) if best else None


def naive_trials(problem: Problem, epsilon: float) -> list[int] | None:
    """The copies that each effect needs for itself, or None if they are beyond the limit."""
    weights = Weights.of(problem)
    epsilon *= flips_of(problem).contrast
    if epsilon * MAX_COPIES < weights.values.max():
        return None
    trials = fresh_trials(weights, epsilon, problem.delta)
    return trials if sum(trials) <= MAX_COPIES else None


def _check_request(
    problem: Problem, kind: type[Meter], copies: int | None, pointer: Mapping[str, Any] | None
) -> None:
    if not any(weight for observable in problem.observables for _, weight in observable.weights):
        raise InputError(
            "observables: all are constants, so there is nothing to measure. Add one that is not."
        )
    if copies is not None and not 1 <= copies <= MAX_COPIES:
        raise InputError(f"copies: found {copies}. Use a whole number from 1 to {MAX_COPIES:.0e}.")
    if pointer is not None and copies is None:
        raise InputError('"pointer" needs "copies" too. Add it, or leave both to the planner.')
    if pointer is not None and not issubclass(kind, Pointer):
        raise InputError(f'the {kind.algorithm} algorithm has no pointers. Remove "pointer".')


def _for_accuracy(problem: Problem, kind: type[Meter]) -> Sizes:
    if problem.epsilon is None:
        raise InputError('the plan needs an accuracy or a size. Give "epsilon" or "copies".')
    # Half the widest range is met by guessing, and a plan for more than that would certify nothing.
    epsilon = min(problem.epsilon, widest_range(problem) / 2)
    if not issubclass(kind, Pointer):
        if trials := naive_trials(problem, epsilon):
            return certified(problem, [kind(count) for count in trials])
    elif found := fewest_copies(Grader(problem, kind), epsilon):
        search, least, pointers = found
        return certified(problem, search.smallest(least, pointers, SLACK))
    raise InputError(
        f"epsilon {problem.epsilon:g} with delta {problem.delta:g} is out of reach: no {kind.algorithm} plan "
        f"with up to {MAX_COPIES:.0e} copies certifies it. Use a larger epsilon or delta, or another "
        "algorithm."
    )


def _best_for_copies(grader: Grader, copies: int) -> Pointers:
    search = Search(
        lambda square, shape: grader.pointers(copies, math.sqrt(square), shape), grader.kind.shapes
    )
    widest = widest_range(grader.problem)
    best = search.best(widest**2 * grader.least_copies(widest) / copies, widest**2 / SLACK**2)
    return search.smallest(*best, SLACK) if best else grader.equal_pointers(copies)


def _split_copies(problem: Problem, copies: int) -> list[int]:
    effects = len(problem.effects)
    if copies < effects:
        raise InputError(
            f"copies: found {copies}, but the naive algorithm measures each of the {effects} effects on "
            f"copies of its own. Give at least {effects}."
        )
    weights = Weights.of(problem)

    def affordable(epsilon: float) -> list[int] | None:
        trials = fresh_trials(weights, epsilon, problem.delta)
        return trials if sum(trials) <= copies else None

    widest = widest_range(problem)
    found = least_value(affordable, widest / (100 * math.sqrt(copies)), widest)
    trials = found[1] if found else [1] * effects
    # Hand out what is left in proportion, in whole numbers that add up exactly.
    marks = [0, *(running * copies // sum(trials) for running in np.cumsum(trials).tolist())]
    return [end - start for start, end in pairwise(marks)]
