"""The planner's question turned round: the best accuracy among the sizes that fit."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from qasmshadow.effects.problem import Problem
from qasmshadow.planning.certificate import widest_range
from qasmshadow.planning.grading import Grader
from qasmshadow.planning.planner import SLACK, certified, fewest_copies, naive_trials
from qasmshadow.planning.search import least_value
from qasmshadow.planning.sizes import Sizes
from qasmshadow.pointers.base import Meter, Pointer
from qasmshadow.pointers.registry import ALGORITHMS
from qasmshadow.support.progress import progress

# More copies drift and scatter less, which leaves room for smaller pointers.
_COPY_FACTORS = (1, SLACK, 1.2, 1.5, 2, 4, 16)
_PRECISION = 1.02


def best_sizes_within(
    problem: Problem, algorithm: str, epsilon: float, fits: Callable[[Sizes], bool]
) -> Sizes | None:
    """Sizes that fit and meet `epsilon` in one shot, or else the least larger error."""

    def attempt(error: float) -> Sequence[Meter] | None:
        options = _options(problem, ALGORITHMS[algorithm], error)
        return next((meters for meters in options if fits(Sizes.of(meters))), None)

    with progress("Planning", None):
        if meters := attempt(epsilon):
            return certified(problem, meters)
        found = least_value(attempt, epsilon, widest_range(problem) / 2, _PRECISION)
    if found is None:
        return None
    sizes = certified(problem, found[1])
    note = f"Nothing that fits certifies an error of {epsilon:g}. This is the most accurate plan that fits."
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
