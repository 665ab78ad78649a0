"""Numbers that each shot gives, and whose means follow the state. Mitigations correct these."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from qasmshadow.formats.outcomes import Outcomes
from qasmshadow.problem.problem import Problem
from qasmshadow.support.arrays import Floats, Integers

# (number, weight) pairs.
Weighted = tuple[tuple[int, float], ...]


@dataclass(frozen=True, eq=False)
class Signal:
    """With faultless gates and readout its mean is its value, Σ weight·P(effect) over `terms`.

    An observable is its offset plus Σ weight·value over the signals whose `uses` name it.
    """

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
    # If it is 0 or 1 by the parity of some one-bit fields: their numbers.
    parity_of: tuple[int, ...] = ()
    # Whether `read` undoes the declared readout error. If not, it is a parity or a fraction of ones.
    undoes_flips: bool = False


def uses_of_effects(problem: Problem) -> Sequence[Weighted]:
    """For each effect, the observables that hold it."""
    uses: list[list[tuple[int, float]]] = [[] for _ in problem.effects]
    for number, observable in enumerate(problem.observables):
        for effect, weight in observable.weights:
            uses[effect].append((number, weight))
    return [tuple(pairs) for pairs in uses]


def shot_deviations(
    signals: Sequence[Signal], outcomes: Sequence[Outcomes]
) -> Iterator[tuple[Integers, Floats]]:
    """For each setting: the observables that it serves, and a matrix D whose DᵀD is their covariance in it.

    One shot shows no scatter, so each of its signals then counts with the largest variance that it can have.
    """
    by_setting = defaultdict(list)
    for signal in signals:
        by_setting[signal.setting].append(signal)
    for setting, members in by_setting.items():
        seen = outcomes[setting]
        rows = np.unique([row for signal in members for row, _ in signal.uses]).astype(np.int64)
        uses = np.zeros((len(members), len(rows)))
        for number, signal in enumerate(members):
            for row, weight in signal.uses:
                uses[number, np.searchsorted(rows, row)] += weight
        if seen.shots < 2:
            yield rows, uses * np.array([[signal.spread / 2] for signal in members])
            continue
        values = np.column_stack([signal.read(seen.values) for signal in members]) @ uses
        frequencies = seen.weights / seen.weights.sum()
        yield rows, (values - frequencies @ values) * np.sqrt(frequencies / (seen.shots - 1))[:, None]
