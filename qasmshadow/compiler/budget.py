"""The planner's question turned round: the best accuracy among the sizes that fit."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import takewhile

from qasmshadow.methods.pointers.base import Meter, Pointer
from qasmshadow.methods.pointers.certificate import widest_range
from qasmshadow.methods.pointers.grading import Grader
from qasmshadow.methods.pointers.planner import SLACK, certified, fewest_copies, naive_trials
from qasmshadow.methods.pointers.search import least_value
from qasmshadow.methods.pointers.small_circuits import ladder, pointer_shapes, sizes_of, tuned
from qasmshadow.methods.registry import ALGORITHMS
from qasmshadow.methods.sizes import Sizes
from qasmshadow.problem.problem import Problem
from qasmshadow.support.errors import InputError
from qasmshadow.support.progress import progress
from qasmshadow.support.rounding import round_up

# More copies drift and scatter less, which leaves room for smaller pointers.
_COPY_FACTORS = (1, SLACK, 1.2, 1.5, 2, 4, 16)
_PRECISION = 1.02
_MOST_SMALL_COPIES = 32
_MANY_SHOTS = 10_000


def best_sizes_within(
    problem: Problem, planned: Sizes, max_qubits: int, qubits_of: Callable[[Sizes], int]
) -> Sizes:
    """The planned sizes if they fit. Else more copies, else a larger error, else a circuit for many shots."""

    def fits(sizes: Sizes) -> bool:
        return qubits_of(sizes) <= max_qubits

    if max_qubits < 1:
        raise InputError(f"max-qubits: found {max_qubits}. Use a whole number from 1 up.")
    if fits(planned):
        return planned
    epsilon = problem.epsilon or planned.certified_epsilon
    with progress("Planning", None):
        found = _for_one_shot(problem, planned.algorithm, epsilon, fits) if epsilon else None
        found = found or _for_many_shots(problem, planned.algorithm, max_qubits, fits)
    if found is None:
        raise InputError(
            f"max-qubits: no {planned.algorithm} circuit in this layout certifies anything on {max_qubits:,} "
            "qubits. Allow more, ask for fewer observables, or use the naive algorithm in the read-once "
            f"layout, which needs {problem.qubits:,}."
        )
    return found


def _for_one_shot(
    problem: Problem, algorithm: str, epsilon: float, fits: Callable[[Sizes], bool]
) -> Sizes | None:
    def attempt(error: float) -> Sequence[Meter] | None:
        options = _options(problem, ALGORITHMS[algorithm], error)
        return next((meters for meters in options if fits(Sizes.of(meters))), None)

    if meters := attempt(epsilon):
        return certified(problem, meters)
    found = least_value(attempt, epsilon, widest_range(problem) / 2, _PRECISION)
    note = f"Nothing that fits certifies an error of {epsilon:g}. This is the most accurate plan that fits."
    return _noted(problem, found[1], note) if found else None


def _for_many_shots(
    problem: Problem, algorithm: str, qubits: int, fits: Callable[[Sizes], bool]
) -> Sizes | None:
    effects, rated = len(problem.effects), []
    for shape in pointer_shapes(algorithm, qubits):
        counts = ladder(1, _MOST_SMALL_COPIES) if shape else ladder(effects, effects * _MOST_SMALL_COPIES)
        fitting = takewhile(fits, (sizes_of(problem, algorithm, copies, shape) for copies in counts))
        rated += [tuned(problem, sizes, _MANY_SHOTS) for sizes in fitting]
    error, best = min(rated, key=lambda pair: pair[0], default=(math.inf, None))
    if best is None or math.isinf(error):
        return None
    proved = round_up(error, 3)
    note = f"What fits is a small circuit for many shots: {_MANY_SHOTS:,} certify an error of {proved:g}."
    return _noted(problem, best.pointers, note)


def _noted(problem: Problem, meters: Sequence[Meter], note: str) -> Sizes:
    sizes = certified(problem, meters)
    return replace(sizes, notes=(*sizes.notes, note))


def _options(problem: Problem, kind: type[Meter], epsilon: float) -> Iterator[Sequence[Meter]]:
    """Plans that meet ε, by rising copies."""
    if not issubclass(kind, Pointer):
        if trials := naive_trials(problem, epsilon):
            yield [kind(count) for count in trials]
    elif found := fewest_copies(Grader(problem, kind), epsilon):
        search, least, _ = found
        for factor in _COPY_FACTORS:
            yield from filter(
                None, (search.attempt(math.ceil(least * factor), shape) for shape in kind.shapes)
            )
