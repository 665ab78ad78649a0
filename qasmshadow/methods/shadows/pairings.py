"""Settings for fermions. Each pairs up the Majorana operators, and measures iγ(a)γ(b) for every pair.

It reads each of its pairs and every product of them. A pairing is an array that gives each one's partner.
"""

import math
from collections.abc import Sequence
from functools import lru_cache
from itertools import combinations, permutations
from typing import Any

import numpy as np

from qasmshadow.fermions.encodings import Encoding
from qasmshadow.methods.clifford.setting import CliffordSetting
from qasmshadow.methods.clifford.synthesis import diagonalising
from qasmshadow.methods.shadows.arrays import coverage_gains
from qasmshadow.support.arrays import Integers

_GOOD_SWEEPS = 2
_MAX_SWEEPS = 8
# Of a product on four, three and two modes. An element of a two-body matrix on three modes has few terms, so
# each matters more. The first pairing reads those on two, and in any other they correlate an element's terms.
_WEIGHTS = np.array([1, 2, -4], np.int8)
_ORDERS = np.array(list(permutations(range(4))))


def round_robin(modes: int) -> Integers:
    """2·modes − 1 pairings that hold each pair once. The first measures the occupations.

    >>> round_robin(2).tolist()
    [[1, 0, 3, 2], [2, 3, 0, 1], [3, 2, 1, 0]]
    """
    last = 2 * modes - 1
    rounds = np.arange(last)
    pairings = np.column_stack([(2 * rounds[:, None] - rounds) % last, rounds])
    pairings[rounds, rounds] = last
    # Renumber the operators so that the first round pairs 2p with 2p + 1.
    order = _pairs_of(pairings[0]).ravel()
    return np.unique(np.argsort(order)[pairings[:, order]], axis=0)


def variance_factor(modes: int) -> float:
    """One random pairing in this many reads a given product of four. No design covers them all with fewer.

    >>> variance_factor(8), variance_factor(12)
    (65.0, 161.0)
    """
    return math.comb(2 * modes, 4) / math.comb(modes, 2)


@lru_cache(maxsize=4)
def covering_pairings(modes: int, settings: int) -> Integers | None:
    """Pairings that read every product of four Majorana operators, each about equally often.

    One pairing at a time exchanges partners to lower Σ 1/count over the products. The first measures the
    occupations. None if some product stays unread.
    """
    if settings < variance_factor(modes):
        return None
    coverage, rng = _Coverage(2 * modes, settings), np.random.default_rng(0)
    occupations = np.arange(2 * modes) ^ 1
    pairings = [occupations]
    coverage.add(occupations, 1)
    for _ in range(1, settings):
        order = rng.permutation(2 * modes)
        pairings.append(coverage.improved(order[occupations][np.argsort(order)]))
        coverage.add(pairings[-1], 1)
    for sweep in range(1, _MAX_SWEEPS + 1):
        for number in range(1, settings):
            coverage.add(pairings[number], -1)
            pairings[number] = coverage.improved(pairings[number])
            coverage.add(pairings[number], 1)
        if sweep >= _GOOD_SWEEPS and coverage.is_complete:
            return np.unique(pairings, axis=0)
    return None


def pairing_setting(
    pairing: Integers, encoding: Encoding, qubits: Sequence[int], *, gather: bool = False
) -> CliffordSetting:
    """A circuit that reads the pairs. It measures what a matchgate circuit would, with fewer gates."""
    paulis = encoding.strings(_pairs_of(pairing)).paulis(qubits)
    return CliffordSetting.reading(paulis, diagonalising(paulis, gather=gather))


def _pairs_of(pairing: Integers) -> Integers:
    firsts = np.flatnonzero(np.arange(len(pairing)) < pairing)
    return np.column_stack([firsts, pairing[firsts]])


class _Coverage:
    """How often each product of four is read, and what reading it again gains. Both are symmetric arrays."""

    def __init__(self, operators: int, settings: int) -> None:
        self._gain_of_count = coverage_gains(settings)
        self._two_pairs = np.triu_indices(operators // 2, 1)
        self._counts = np.zeros((operators,) * 4, np.int16)
        a, b, c, d = np.indices(self._counts.shape, sparse=True)
        different = (a != b) & (a != c) & (a != d) & (b != c) & (b != d) & (c != d)
        same_mode = sum(first // 2 == second // 2 for first, second in combinations((a, b, c, d), 2))
        self._weights = different * _WEIGHTS[np.minimum(same_mode, 2)]
        self._gains = self._gains_at(...)

    @property
    def is_complete(self) -> bool:
        return bool(self._counts[self._weights > 0].all())

    def add(self, pairing: Integers, times: int) -> None:
        pairs = _pairs_of(pairing)
        products = np.hstack([pairs[self._two_pairs[0]], pairs[self._two_pairs[1]]])
        entries = tuple(products[:, _ORDERS].reshape(-1, 4).T)
        self._counts[entries] += times
        self._gains[entries] = self._gains_at(entries)

    def _gains_at(self, entries: Any) -> Integers:
        weights = self._weights[entries]
        return np.asarray(weights * self._gain_of_count[np.where(weights > 0, self._counts[entries], 1)])

    def improved(self, pairing: Integers) -> Integers:
        """After every exchange of (a, b), (c, d) for (a, c), (b, d) that gains something."""
        pairing, every = pairing.copy(), np.arange(len(pairing))
        while True:
            # What each possible pair would gain together with the present ones.
            worth = self._gains[every, pairing].sum(axis=0) // 2
            present = worth[every, pairing]
            changes = worth + worth[pairing][:, pairing] - present - present[:, None]
            changes += 2 * self._gains[every[:, None], pairing[:, None], every, pairing]
            changes[every, every] = changes[every, pairing] = 0
            a, c = divmod(int(changes.argmax()), len(pairing))
            if changes[a, c] <= 0:
                return pairing
            b, d = pairing[a], pairing[c]
            pairing[[a, c, b, d]] = c, a, d, b
