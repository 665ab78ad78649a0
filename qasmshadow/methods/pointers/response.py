"""A pointer's readings as a signal: as straight a function of its effect's probability as they can be."""

import math
from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from qasmshadow.design.signals import Signal, Weighted
from qasmshadow.methods.pointers.base import Pointer
from qasmshadow.methods.pointers.chernoff import Allowance, Count, Grid
from qasmshadow.problem.flips import Flips
from qasmshadow.support.arrays import Floats, Integers
from qasmshadow.support.limits import ENDLESS_SHOTS

_TABULATED_COPIES = 1024
_TABULATED_OUTCOMES = 256
# What a reading's variance weighs against its squared bias: about one over the shots of a program.
_RIDGE = 1e-4
_CHANCES = np.linspace(0, 1, 65)


class _Response(NamedTuple):
    # From outcomes to readings, whose mean is within `bend` of the chance that a copy is marked.
    read: Callable[[Integers], Floats]
    spread: float
    bend: float


def signal_of(pointer: Pointer, effect: int, uses: Weighted, damping: float, drift: float) -> Signal:
    """Of the pointer that reads the field of this number. `drift` bounds what earlier kicks add unknown."""
    read, spread, bend = _response(pointer)
    return Signal(
        0,
        ((effect, 1.0),),
        uses,
        lambda rows: 0.5 + (read(rows[:, effect]) - 0.5) / damping,
        spread / abs(damping),
        (bend + drift) / abs(damping),
    )


@lru_cache(maxsize=1024)
def _response(pointer: Pointer) -> _Response:
    if pointer.tally:
        # Every qubit reads alike, and more copies than this no longer change the curve.
        one = pointer.from_sizes(min(pointer.copies, _TABULATED_COPIES), {"qubits": 1})
        return _Response(lambda ones: 2 * ones / pointer.qubits - 0.5, 2, _bend(2 * _laws(one)[:, 1]))
    if pointer.copies > _TABULATED_COPIES or pointer.outcomes > _TABULATED_OUTCOMES:
        return _as_decoded(pointer)
    # A small counter wraps around, so its outcomes get the values that come nearest to a straight line.
    laws = _laws(pointer)
    normal = laws.T @ laws / len(laws) + _RIDGE * np.eye(pointer.outcomes) / pointer.outcomes
    values = np.linalg.solve(normal, laws.T @ (_CHANCES - 0.5) / len(laws))
    curve = laws @ values
    if (slope := curve[-1] - curve[0]) < 0.1:
        return _Response(values.__getitem__, 1, math.inf)
    values = 0.5 + (values - curve.mean()) / slope
    return _Response(values.__getitem__, float(np.ptp(values)), _bend(curve / slope))


def _as_decoded(pointer: Pointer) -> _Response:
    def read(outcomes: Integers) -> Floats:
        distinct, places = np.unique(outcomes, return_inverse=True)
        return np.array([pointer.estimate(one[None], np.ones(1), Flips()) for one in distinct])[places]

    grid = Grid.covering(pointer.copies, ENDLESS_SHOTS)
    bias = pointer.error_bound(Count(grid, 0 * grid.t, 0.0), Allowance(0.5, ENDLESS_SHOTS), Flips())
    return _Response(read, float(np.abs(np.diff(read(np.arange(3)))).min()) * pointer.outcomes, float(bias))


def _laws(pointer: Pointer) -> Floats:
    """The law of the outcome, for each of some chances that a copy is marked."""
    from scipy.stats import binom

    (kicks, amplitudes), marked = pointer.kraus_table(), np.arange(pointer.copies + 1)
    given_marked = np.abs(np.exp(-1j * np.outer(marked, kicks)) @ amplitudes.T) ** 2
    return np.asarray(binom.pmf(marked, pointer.copies, _CHANCES[:, None]) @ given_marked)


def _bend(curve: Floats) -> float:
    return float(np.ptp(curve - _CHANCES * (curve[-1] - curve[0]))) / 2
