"""Numbers that each shot gives, and whose means follow the state. Calibration corrects these."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from qasmshadow.problem.problem import Problem
from qasmshadow.support.arrays import Floats, Integers

# (number, weight) pairs.
Weighted = tuple[tuple[int, float], ...]


@dataclass(frozen=True, eq=False)
class Signal:
    """With faultless gates its mean is its value, Σ weight·P(effect) over `terms`."""

    # The setting whose shots give it.
    setting: int
    terms: Weighted
    # The observables that its value is a part of.
    uses: Weighted
    # From rows of outcomes to one reading for each.
    read: Callable[[Integers], Floats]
    # How far two readings can differ.
    spread: float
    # How far the mean can be from a straight line through the values, in any state.
    bend: float = 0.0


def uses_of_effects(problem: Problem) -> Sequence[Weighted]:
    """For each effect, the observables that hold it."""
    uses: list[list[tuple[int, float]]] = [[] for _ in problem.effects]
    for number, observable in enumerate(problem.observables):
        for effect, weight in observable.weights:
            uses[effect].append((number, weight))
    return [tuple(pairs) for pairs in uses]
