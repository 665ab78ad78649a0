"""Local Pauli settings: a row for each setting, a column for each qubit, and 0, 1, 2 for Z, X, Y."""

from functools import lru_cache
from itertools import combinations, product

import numpy as np

from qasmshadow.support.arrays import Integers

LETTERS = "ZXY"
_ATTEMPTS = 30
_MAX_SWEEPS = 8
_GOOD_SWEEPS = 3


@lru_cache(maxsize=16)
def orthogonal_array(qubits: int, strength: int, rank: int) -> Integers | None:
    """3^rank settings in which every `strength` qubits show each choice of bases equally often.

    Each qubit gets a vector v over GF(3), and its basis in the setting u is u·v. A set of qubits is balanced
    if its vectors are independent. None if no such vectors are found.

    >>> array = orthogonal_array(13, 2, 3)
    >>> np.bincount(3 * array[:, 4] + array[:, 11]).tolist()
    [3, 3, 3, 3, 3, 3, 3, 3, 3]
    """
    vectors = np.array(list(product(range(3), repeat=rank)))
    lines = (len(vectors) - 1) // 2
    if strength > 1 and qubits > lines:
        return None
    rng = np.random.default_rng(0)
    for attempt in range(_ATTEMPTS):
        chosen = _independent_vectors(vectors, min(qubits, lines), strength, rng if attempt else None)
        if chosen is not None:
            return np.asarray(vectors @ vectors[np.resize(chosen, qubits)].T % 3)
    return None


def _independent_vectors(
    vectors: Integers, count: int, strength: int, rng: np.random.Generator | None
) -> Integers | None:
    """Greedily, so that any `strength` are independent.

    Without `rng`, neighbouring qubits are made independent too, and then as many small sets as possible. A
    leading 1 is preferred, which puts all-X and all-Y among the settings. All-Z is always the first.
    """
    rank = vectors.shape[1]
    digits = 3 ** np.arange(rank)[::-1]

    def plus_or_minus(counts: Integers, vector: Integers) -> Integers:
        return counts[..., (vectors + vector) % 3 @ digits] + counts[..., (vectors - vector) % 3 @ digits]

    # For each size and vector: in how many ways it is a combination of that many of those chosen.
    ways = np.zeros((strength + 2, len(vectors)), np.int64)
    ways[0, 0] = 1
    chosen: list[int] = []
    for _ in range(count):
        dependent = ways[: max(strength, 2)].sum(axis=0) > 0
        if rng is None:
            nearby = ways[0]
            for earlier in chosen[max(0, len(chosen) - rank + 1) :]:
                nearby = nearby + plus_or_minus(nearby, vectors[earlier])
            preferences = [*ways[:1:-1], vectors[:, 0] != 1, nearby > 0]
        else:
            preferences = [rng.random(len(vectors))]
        best = int(np.lexsort([*preferences, dependent])[0])
        if dependent[best]:
            return None
        ways[1:] += plus_or_minus(ways[:-1], vectors[best])
        chosen.append(best)
    return np.array(chosen)


@lru_cache(maxsize=4)
def covering_array(qubits: int, strength: int, settings: int) -> Integers | None:
    """Settings in which every `strength` qubits show each choice of bases, and about equally often.

    One entry at a time is changed to lower Σ 1/count over those choices, which is the sum of the variances.
    None if some choice stays uncovered.
    """
    if settings < 3**strength:
        return None
    rng = np.random.default_rng(0)
    array = np.tile(np.arange(settings)[:, None] % 3, qubits)
    # The first three rows stay all-Z, all-X and all-Y.
    array[3:] = rng.permuted(array[3:], axis=0)
    gains = coverage_gains(settings)
    for sweep in range(1, _MAX_SWEEPS + 1):
        uncovered = sum(_improve_column(array, qubit, strength, gains) for qubit in range(qubits))
        if not uncovered and sweep >= _GOOD_SWEEPS:
            return array
    return None


def coverage_gains(most: int) -> Integers:
    """For each count, what one more takes from 1/count. Whole numbers make every computer choose alike."""
    counts = np.arange(most + 1) + 0.1
    return np.asarray(np.round(1e8 / (counts * (counts + 1))), np.int64)


def _improve_column(array: Integers, qubit: int, strength: int, gains: Integers) -> int:
    """Returns how many choices that involve this qubit are still uncovered."""
    others = np.delete(np.arange(array.shape[1]), qubit)
    subsets = np.array(list(combinations(others, strength - 1)), np.int64)
    patterns = 3 ** (strength - 1)
    # For each setting and each set of other qubits: a number for that set and its bases.
    keys = array[:, subsets] @ 3 ** np.arange(strength - 1) + patterns * np.arange(len(subsets))
    size = patterns * len(subsets)
    counts = np.bincount((keys + size * array[:, [qubit]]).ravel(), minlength=3 * size).reshape(3, size)
    for row in range(3, len(array)):
        counts[array[row, qubit], keys[row]] -= 1
        array[row, qubit] = gains[counts[:, keys[row]]].sum(axis=1).argmax()
        counts[array[row, qubit], keys[row]] += 1
    return int((counts == 0).sum())
