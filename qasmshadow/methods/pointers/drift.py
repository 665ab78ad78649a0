"""What the pointers so far have done to the copies, as the next effects see it.

Effects are taken a block at a time, and equal pointers are counted together, so the work is in NumPy.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from qasmshadow.methods.pointers.base import Pointer
from qasmshadow.methods.pointers.chernoff import Count, Grid
from qasmshadow.methods.pointers.cliques import Covers, covers_of
from qasmshadow.methods.pointers.joint_drift import KickSums, largest_sum
from qasmshadow.problem.commutators import grouped
from qasmshadow.problem.problem import Problem
from qasmshadow.support.arrays import Floats, Integers

# Dividing by a smaller damping factor would only magnify rounding.
_LEAST_DAMPING = 1e-6
MAX_BLOCK = 128


def blocks(effects: int, size: int = MAX_BLOCK) -> Iterator[range]:
    """The effects in order, so many at a time."""
    return (range(start, min(start + size, effects)) for start in range(0, effects, size))


@dataclass(frozen=True, eq=False)
class _Harm:
    """For each effect of a block and each column of earlier kickbacks, sums over those kickbacks."""

    # Of 1, of [c > 0], of 2c, of (2c)², and of 2c where both effects are Paulis.
    earlier: Floats
    disturbing: Floats
    norms: Floats
    squares: Floats
    known: Floats


class Drift:
    """For each block in order: `open` it, ask for `counts` as often as needed, and `close` it."""

    def __init__(self, problem: Problem, copies: int, shots: int) -> None:
        self._commutators = problem.commutators
        self._is_pauli = np.array([effect.pauli is not None for effect in problem.effects])
        self._covers = _covers(problem)
        self.grid = Grid.covering(copies, shots)
        self._sampling = self.grid.t**2 / (8 * copies)
        # One column for each different pointer of the closed blocks.
        self._columns: dict[Pointer, int] = {}
        self._column_of: Integers = np.zeros(0, np.int64)
        self._tables = np.empty((0, 2 * len(self._sampling) + 2))
        self._blur = 0.0

    def open(self, block: range) -> None:
        """Count the kickbacks before the block by their pointer. Each within it has a column of its own."""
        self._block = slice(block.start, block.stop)
        norms = self._commutators.doubled_rows(block, block.stop)
        inside = np.tri(len(block), k=-1)

        def sums(terms: NDArray[Any]) -> Floats:
            before = grouped(terms[:, : block.start], self._column_of, len(self._columns))
            return np.hstack([before, terms[:, block.start :] * inside])

        tallies = np.bincount(self._column_of, minlength=len(self._columns))
        earlier = np.hstack([np.tile(tallies, (len(block), 1)), inside])
        every = sums(norms)
        disturbing, squares = (sums(norms > 0), sums(norms**2)) if norms.dtype == float else (every, every)
        known = every * self._is_pauli[self._block, None]
        if self._is_pauli[self._block].any() and not self._is_pauli.all():
            known = sums(norms * self._is_pauli[: block.stop]) * self._is_pauli[self._block, None]
        self._harm = _Harm(earlier, disturbing, every, squares, known)

    def counts(self, pointers: Sequence[Pointer] | None) -> tuple[Count, Floats]:
        """The block's counts, and the factors G by which their centres are damped towards 1/2.

        They are for these pointers within the block, or for no kickbacks there. An anticommuting Pauli damps
        a Pauli by exactly E cos φ. Any other pair's mean shift is unknown, and enters at its worst.
        """
        harm, t = self._harm, self.grid.t
        within_block, blur = np.zeros((len(harm.known), self._tables.shape[1])), np.zeros(len(harm.known))
        if pointers is not None:
            within_block = np.array([_kick_table(pointer, self.grid) for pointer in pointers])
            blur = np.cumsum([pointer.start_error for pointer in pointers])
        tables = np.vstack([self._tables, within_block])
        shrinks, proxies = tables[:, -2], tables[:, -1]

        damping = _damping(harm.known, shrinks)
        divided = np.abs(damping) >= _LEAST_DAMPING
        bias = (harm.norms - harm.known * divided[:, None]) @ shrinks / 2
        centred = harm.squares @ tables[:, : len(t)] + harm.norms @ tables[:, len(t) : -2]
        # With a clique for each kickback, the joint bound would say nothing new.
        joint = np.flatnonzero(self._covers.cliques[self._block] < harm.disturbing.sum(axis=1))
        if len(joint):
            centred[joint] = np.minimum(centred[joint], self._sums(joint, shrinks, proxies).exponent(t))
        shift = t * np.minimum(bias, 1)[:, None]
        # Whatever the drift, S/n lies in [0, 1], and Hoeffding's lemma applies to it.
        exponent = np.minimum(self._sampling + centred, t**2 / 8) + shift
        return Count(self.grid, exponent, self._blur + blur, centred + shift), np.where(divided, damping, 1.0)

    def close(self, pointers: Sequence[Pointer]) -> None:
        """Settle on these pointers for the block."""
        columns = [self._columns.setdefault(pointer, len(self._columns)) for pointer in pointers]
        new = list(self._columns)[len(self._tables) :]
        self._tables = np.vstack([self._tables, *(_kick_table(pointer, self.grid) for pointer in new)])
        self._column_of = np.append(self._column_of, columns)
        self._blur += sum(pointer.start_error for pointer in pointers)

    def _sums(self, rows: Integers, shrinks: Floats, proxies: Floats) -> KickSums:
        earlier, disturbing = self._harm.earlier[rows], self._harm.disturbing[rows]
        cliques, bystanders = (
            self._covers.cliques[self._block][rows],
            self._covers.bystanders[self._block][rows],
        )
        total = disturbing @ proxies
        both = np.where(cliques > 1, total, 0.0)
        sums = (
            largest_sum(disturbing, proxies, cliques),
            total,
            disturbing @ np.maximum(proxies / 2 - shrinks, 0),
            both + largest_sum(earlier - disturbing, proxies, bystanders),
            both,
            (np.where(bystanders[:, None] > 0, earlier, disturbing).clip(max=1) * proxies).max(axis=1),
        )
        return KickSums(*(column[:, None] for column in sums))


def disturbance_variances(problem: Problem, pointers: Sequence[Pointer]) -> Floats:
    """For each effect, a bound on the variance that earlier pointers add to it, to first order.

    A phase kickback φ moves the effect by at most c·sin φ, for the commutator bound c. All the members of a
    clique together move it no more than one of them can.
    """
    kick_variances = np.array([pointer.kicks.double_shrink / 2 for pointer in pointers])
    by_cliques = _covers(problem).cliques * np.maximum.accumulate(kick_variances)
    by_kicks = np.empty(len(pointers))
    for block in blocks(len(pointers)):
        doubled_bounds = np.tril(problem.commutators.doubled_rows(block, block.stop), block.start - 1)
        by_kicks[block.start : block.stop] = doubled_bounds**2 @ kick_variances[: block.stop]
    return np.asarray(np.minimum(by_cliques, by_kicks) / 4)


def _covers(problem: Problem) -> Covers:
    is_pauli = [effect.pauli is not None for effect in problem.effects]
    paulis = int.from_bytes(np.packbits(is_pauli, bitorder="little").tobytes(), "little")
    return covers_of(problem.commutators, paulis)


def _damping(kicks: Floats, shrinks: Floats) -> Floats:
    """Π (1 − shrink)^kickbacks for each row."""
    logs = np.log1p(np.maximum(np.where(shrinks > 1, shrinks - 2, -shrinks), -1 + 1e-15))
    return np.asarray(np.exp(kicks @ logs) * (1 - 2 * (np.rint(kicks @ (shrinks > 1)) % 2)))


@lru_cache(maxsize=2048)
def _kick_table(pointer: Pointer, grid: Grid) -> Floats:
    kicks = pointer.kicks
    return np.concatenate([*kicks.exponent(grid.t), [kicks.shrink, kicks.proxy]])
