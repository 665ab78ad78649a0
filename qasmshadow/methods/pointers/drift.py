"""What the pointers so far have done to the copies, as the next effect sees it."""

from functools import lru_cache

import numpy as np

from qasmshadow.methods.pointers.base import Pointer
from qasmshadow.methods.pointers.chernoff import Count, Grid
from qasmshadow.problem.problem import Problem
from qasmshadow.support.arrays import Floats

# Dividing by a smaller damping factor would only magnify rounding.
_LEAST_DAMPING = 1e-6


class Drift:
    """Takes the pointers in the order of their effects."""

    def __init__(self, problem: Problem, copies: int, shots: int) -> None:
        self._commutators = problem.commutators
        self._is_pauli = np.array([effect.pauli is not None for effect in problem.effects])
        self._grid = Grid.covering(copies, shots)
        self._sampling = self._grid.t**2 / (8 * copies)
        # Equal pointers share a row of the tables, so the work for one effect is a few short sums.
        self._rows: dict[Pointer, int] = {}
        self._row_of = np.zeros(len(problem.effects), np.int64)
        self._parts = np.empty((2, len(problem.effects), len(self._sampling)))
        self._shrinks = np.empty(len(problem.effects))
        self._added = 0
        self._blur = 0.0

    def add(self, pointer: Pointer) -> None:
        if pointer not in self._rows:
            row = self._rows[pointer] = len(self._rows)
            self._parts[:, row], self._shrinks[row] = _kick_tables(pointer, self._grid)
        self._row_of[self._added] = self._rows[pointer]
        self._added += 1
        self._blur += pointer.start_error

    def next_count(self) -> tuple[Count, float]:
        """The next effect's count, and the factor G by which its centre is damped towards 1/2.

        An anticommuting Pauli damps a Pauli by exactly E cos φ. Any other pair's mean shift is unknown,
        and enters the exponent at its worst.
        """
        effect, rows, t = self._added, len(self._rows), self._grid.t
        norms = 2 * self._commutators[effect, :effect]
        shrinks = self._shrinks[:rows]
        every, squares = self._by_row(norms), self._by_row(norms**2)
        known = self._by_row(norms * self._is_pauli[:effect]) if self._is_pauli[effect] else 0 * every
        damping = float(np.prod((1 - shrinks) ** np.rint(known)))
        if abs(damping) < _LEAST_DAMPING:
            damping, known = 1.0, 0 * every
        bias = float((every - known) @ shrinks) / 2
        summed = self._sampling + squares @ self._parts[0, :rows] + every @ self._parts[1, :rows]
        # Whatever the drift, S/n lies in [0, 1], and Hoeffding's lemma applies to it.
        exponent = np.minimum(summed, t**2 / 8) + t * min(bias, 1)
        return Count(self._grid, exponent, self._blur), damping

    def _by_row(self, values: Floats) -> Floats:
        return np.asarray(np.bincount(self._row_of[: len(values)], values, len(self._rows)), float)


@lru_cache(maxsize=2048)
def _kick_tables(pointer: Pointer, grid: Grid) -> tuple[Floats, float]:
    kicks = pointer.kicks
    return np.array(kicks.exponent(grid.t)), kicks.shrink
