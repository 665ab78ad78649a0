"""A pointer's readings as a signal: as straight a function of its effect's probability as they can be."""

import math
from collections.abc import Callable
from functools import lru_cache, reduce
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
_FITTED_CHANCES = np.linspace(0, 1, 65)
# Several to each standard deviation of the marked copies, which is smallest near the ends.
_TESTED_CHANCES = np.sin(np.linspace(0, math.pi / 2, 513)) ** 2


class _Response(NamedTuple):
    # From outcomes to readings, whose mean is within `bend` of the chance that a copy is marked.
    read: Callable[[Integers], Floats]
    spread: float
    bend: float


def signal_of(
    pointer: Pointer, effect: int, uses: Weighted, damping: float, drift: float, flips: Flips
) -> Signal:
    """Of the pointer that reads the field of this number. `drift` bounds what earlier kicks add unknown."""
    read, _, bend = _response(pointer, flips)
    return Signal(
        0,
        ((effect, 1.0),),
        uses,
        lambda rows: 0.5 + (read(rows[:, effect]) - 0.5) / damping,
        _response(pointer, Flips()).spread / abs(damping),
        (bend + drift) / abs(damping),
        undoes_flips=True,
    )


@lru_cache(maxsize=1024)
def _response(pointer: Pointer, flips: Flips) -> _Response:
    """Flipped bits bend a register's response, which no gain and offset can mend. So they are undone here."""
    if pointer.tally:
        # Every qubit reads alike, and more copies than this no longer change the curve.
        qubit = pointer.from_sizes(min(pointer.copies, _TABULATED_COPIES), {"qubits": 1})
        return _Response(
            lambda ones: 2 * (ones / pointer.qubits - flips.p01) / flips.contrast - 0.5,
            2,
            _bend(2 * _distributions(qubit, _TESTED_CHANCES, Flips())[:, 1]),
        )
    if pointer.copies > _TABULATED_COPIES or pointer.outcomes > _TABULATED_OUTCOMES:
        return _as_decoded(pointer, flips)
    # A small counter wraps around, so its outcomes get the values that come nearest to a straight line.
    table = _distributions(pointer, _FITTED_CHANCES, flips)
    normal = table.T @ table / len(table) + _RIDGE * np.eye(pointer.outcomes) / pointer.outcomes
    values = np.linalg.solve(normal, table.T @ (_FITTED_CHANCES - 0.5) / len(table))
    curve = table @ values
    if (slope := curve[-1] - curve[0]) < 0.1:
        return _Response(values.__getitem__, 1, math.inf)
    values = 0.5 + (values - curve.mean()) / slope
    tested = _distributions(pointer, _TESTED_CHANCES, flips) @ values
    return _Response(values.__getitem__, float(np.ptp(values)), float(np.abs(tested - _TESTED_CHANCES).max()))


def _as_decoded(pointer: Pointer, flips: Flips) -> _Response:
    def read(outcomes: Integers) -> Floats:
        distinct, places = np.unique(outcomes, return_inverse=True)
        return np.array([pointer.estimate(outcome[None], np.ones(1), flips) for outcome in distinct])[places]

    grid = Grid.covering(pointer.copies, ENDLESS_SHOTS)
    bias = pointer.error_bound(Count(grid, 0 * grid.t, 0.0), Allowance(0.5, ENDLESS_SHOTS), Flips())
    return _Response(read, float(np.abs(np.diff(read(np.arange(3)))).min()) * pointer.outcomes, float(bias))


def _distributions(pointer: Pointer, chances: Floats, flips: Flips) -> Floats:
    """The distribution of the outcome as it is read, for each of these chances that a copy is marked."""
    from scipy.stats import binom

    (kicks, amplitudes), marked = pointer.kraus_table(), np.arange(pointer.copies + 1)
    given_marked = np.abs(np.exp(-1j * np.outer(marked, kicks)) @ amplitudes.T) ** 2
    one_bit = np.array([[1 - flips.p01, flips.p01], [flips.p10, 1 - flips.p10]])
    misread = reduce(np.kron, [one_bit] * pointer.qubits)
    return np.asarray(binom.pmf(marked, pointer.copies, chances[:, None]) @ given_marked @ misread)


def _bend(curve: Floats) -> float:
    return float(np.ptp(curve - _TESTED_CHANCES * (curve[-1] - curve[0]))) / 2
