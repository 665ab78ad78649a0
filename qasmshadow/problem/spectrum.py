"""Proved bounds on the lowest and highest level of a sum of Paulis.

The bounds of any parts add up to a bound for the whole. Several ways to cut the sum are tried.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import lru_cache

import numpy as np

from qasmshadow.ir.pauli import Pauli
from qasmshadow.problem.commutators import PauliCommutators
from qasmshadow.problem.one_copy import signed_permutation

Terms = tuple[tuple[Pauli, float], ...]
Range = tuple[float, float]

# Entries of a sparse matrix that is built, and the sum of the cubes of the blocks that are diagonalised.
_MOST_ENTRIES = 2**26
_MOST_WORK = 2**31
_MOST_QUBITS = 16
# Of the sum of the absolute weights: far above the rounding errors of building and diagonalising.
_ROUNDING = 1e-10


@lru_cache(maxsize=256)
def level_range(terms: Terms) -> Range:
    """No eigenvalue of Σ weight·Pauli lies outside.

    >>> terms = ((Pauli.from_label("X0"), 3.0), (Pauli.from_label("Z0"), 4.0))
    >>> [round(level, 6) for level in level_range(terms)]
    [-5.0, 5.0]
    """
    exact = _diagonalised(terms, _MOST_WORK)
    bounds = [exact] if exact else list(_by_parts(terms))
    slack = _ROUNDING * sum(abs(weight) for _, weight in terms)
    return max(low for low, _ in bounds) - slack, min(high for _, high in bounds) + slack


def _by_parts(terms: Terms) -> Iterator[Range]:
    yield _by_anticommuting_sets(terms)
    for qubits in (11, 8, 4):
        blocks, rest = local_parts(terms, qubits)
        work = _MOST_WORK // max(len(blocks), 1)
        if len(blocks) << qubits <= 2**15:
            bounds = [_diagonalised(block, work) or _by_anticommuting_sets(block) for block in blocks]
            yield _added([*bounds, _by_anticommuting_sets(rest)])
    # In chemistry most of the weight is on the diagonal, whose range is exact at twice the width.
    diagonal = tuple(term for term in terms if all(letter == "Z" for _, letter in term[0].factors))
    exact = _diagonal_range(diagonal)
    if exact:
        rest = tuple(term for term in terms if any(letter != "Z" for _, letter in term[0].factors))
        yield _added([exact, _by_anticommuting_sets(rest)])


def _added(bounds: Sequence[Range]) -> Range:
    return math.fsum(low for low, _ in bounds), math.fsum(high for _, high in bounds)


def _support(terms: Terms) -> list[int]:
    return sorted({qubit for pauli, _ in terms for qubit, _ in pauli.factors})


def local_parts(terms: Terms, qubits: int) -> tuple[list[Terms], Terms]:
    """Parts on at most this many qubits each, filled from the lowest qubit up; and the wider terms."""
    parts: list[tuple[set[int], list[tuple[Pauli, float]]]] = []
    narrow = [term for term in terms if len(term[0].factors) <= qubits]
    for term in sorted(narrow, key=lambda term: [qubit for qubit, _ in reversed(term[0].factors)]):
        touched = {qubit for qubit, _ in term[0].factors}
        home = next((part for part in parts[-64:] if len(part[0] | touched) <= qubits), None)
        if home is None:
            home = (touched, [])
            parts.append(home)
        home[0].update(touched)
        home[1].append(term)
    return [tuple(members) for _, members in parts], tuple(t for t in terms if len(t[0].factors) > qubits)


def _by_anticommuting_sets(terms: Terms) -> Range:
    """The square of a sum of anticommuting Paulis is the sum of their squared weights."""
    ranked = sorted(terms, key=lambda term: -abs(term[1]))
    clashes = PauliCommutators([pauli for pauli, _ in ranked]).clashes
    left, total = (1 << len(ranked)) - 1, 0.0
    while left:
        candidates, weights = left, []
        while candidates:
            heaviest = (candidates & -candidates).bit_length() - 1
            weights.append(ranked[heaviest][1])
            left, candidates = left ^ 1 << heaviest, candidates & clashes[heaviest]
        total += math.hypot(*weights)
    return -total, total


def _diagonal_range(terms: Terms) -> Range | None:
    place = {qubit: number for number, qubit in enumerate(_support(terms))}
    if len(place) > 22:
        return None
    levels = np.zeros(1 << len(place))
    for pauli, weight in terms:
        levels[sum(1 << place[qubit] for qubit, _ in pauli.factors)] += weight
    for bit in range(len(place)):
        pairs = levels.reshape(-1, 2, 1 << bit)
        levels = np.stack([pairs[:, 0] + pairs[:, 1], pairs[:, 0] - pairs[:, 1]], axis=1).ravel()
    return float(levels.min()), float(levels.max())


def _diagonalised(terms: Terms, most_work: int) -> Range | None:
    """Exact, if the matrix falls into blocks that are small enough, as conserved quantities make it."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import connected_components

    place = {qubit: number for number, qubit in enumerate(_support(terms))}
    size = 1 << len(place)
    if len(place) > _MOST_QUBITS or size * len(terms) > _MOST_ENTRIES:
        return None
    bands: defaultdict[int, np.ndarray] = defaultdict(lambda: np.zeros(size, complex))
    for pauli, weight in terms:
        columns, phases = signed_permutation(Pauli(tuple((place[q], a) for q, a in pauli.factors)), size)
        bands[int(columns[0])] += weight * phases
    values = np.array(list(bands.values()))
    # Terms that cancel but for rounding must not join blocks. No row loses more than `dropped`.
    tiny = np.abs(values) <= 1e-9 * max(abs(weight) for _, weight in terms)
    dropped = float((np.abs(values) * tiny).sum(axis=0).max())
    band, rows = np.nonzero(~tiny)
    entries = values[band, rows] if values.imag.any() else values.real[band, rows]
    matrix = csr_array((entries, (rows, rows ^ np.array(list(bands))[band])), shape=(size, size))

    labels = connected_components(abs(matrix), directed=False)[1]
    sizes = np.bincount(labels)
    if (sizes.astype(float) ** 3).sum() > most_work:
        return None
    levels = [matrix.diagonal().real]
    order = np.argsort(labels, kind="stable")
    position = np.empty(size, np.int64)
    position[order] = np.arange(size) - np.repeat(sizes.cumsum() - sizes, sizes)
    sparse = matrix.tocoo()
    for width in np.unique(sizes[sizes > 1]).tolist():
        chosen = sizes[labels[sparse.row]] == width
        row, column = sparse.row[chosen], sparse.col[chosen]
        stack = np.zeros(((sizes == width).sum(), width, width), entries.dtype)
        stack[np.cumsum(sizes == width)[labels[row]] - 1, position[row], position[column]] = sparse.data[
            chosen
        ]
        levels.append(np.linalg.eigvalsh(stack).ravel())
    every = np.concatenate(levels)
    return float(every.min()) - dropped, float(every.max()) + dropped
