"""Matrices and pure states as weighted sums of Pauli strings. The first qubit is the most significant bit."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from qasmshadow.ir.pauli import Pauli
from qasmshadow.ir.statevector import ComplexArray
from qasmshadow.support.arrays import Integers

# Relative to the largest entry on a diagonal; what rounding leaves of a zero.
_NOISE = 1e-12
_ENTRIES_AT_ONCE = 2**16
_POWERS_OF_I = np.array([1, 1j, -1, -1j])


def matrix_terms(matrix: ComplexArray, qubits: Sequence[int]) -> Iterator[tuple[Pauli, float]]:
    """Each string P whose weight Tr(M·P)/2ᵏ in a Hermitian matrix M is not zero.

    >>> [(pauli.label, weight) for pauli, weight in matrix_terms(np.array([[1, -2j], [2j, 0]]), [3])]
    [('I', 0.5), ('Z3', 0.5), ('Y3', 2.0)]
    """
    rows, columns = np.nonzero(np.abs(matrix) > _NOISE * np.abs(matrix).max())
    return _terms(lambda row, column: matrix[row, column], np.unique(rows ^ columns), qubits)


def projector_terms(vector: ComplexArray, qubits: Sequence[int]) -> Iterator[tuple[Pauli, float]]:
    """`matrix_terms` of |ψ⟩⟨ψ|, which is never formed."""
    occupied = (np.abs(vector) > _NOISE).astype(complex)[None]
    # The X parts that take one basis state of ψ to another.
    flips = np.flatnonzero(_walsh(_walsh(occupied) ** 2).real > len(vector) / 2)
    return _terms(lambda row, column: vector[row] * vector[column].conj(), flips, qubits)


def _terms(
    entries: Callable[[Integers, Integers], ComplexArray], flips: Integers, qubits: Sequence[int]
) -> Iterator[tuple[Pauli, float]]:
    """For each X part x, the weights of all Z parts are a Walsh transform of the diagonal M[i, i ⊕ x]."""
    size = 1 << len(qubits)
    states, step = np.arange(size), max(1, _ENTRIES_AT_ONCE // size)
    shifts = sorted(zip(qubits, range(len(qubits) - 1, -1, -1), strict=True))
    for start in range(0, len(flips), step):
        xs = flips[start : start + step, None]
        diagonals = entries(states, states ^ xs)
        traces = (_walsh(diagonals) * _POWERS_OF_I[np.bitwise_count(states & xs) % 4]).real
        kept = np.abs(traces) > _NOISE * np.abs(diagonals).sum(axis=1, keepdims=True)
        for row, z in np.argwhere(kept).tolist():
            x = int(xs[row, 0])
            letters = [(qubit, "IZXY"[(z >> shift & 1) + 2 * (x >> shift & 1)]) for qubit, shift in shifts]
            yield Pauli(tuple(factor for factor in letters if factor[1] != "I")), float(traces[row, z]) / size


def _walsh(rows: ComplexArray) -> ComplexArray:
    from scipy.linalg import hadamard

    outer = 1 << (rows.shape[1].bit_length() - 1) // 2
    blocks = rows.reshape(len(rows), outer, -1)
    return np.asarray(hadamard(outer) @ blocks @ hadamard(blocks.shape[2])).reshape(rows.shape)
