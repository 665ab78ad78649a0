"""Cheap guesses at the ground state of a sum of Paulis."""

import numpy as np

from qasmshadow.problem.sparse_state import Bits, SparseState, Strings, keys_of, signs
from qasmshadow.support.arrays import Floats

# Matrix elements below this part of the largest coefficient are what rounding has left of a symmetry.
_FORBIDDEN = 1e-8
# The time grows as the square of the determinants. The most strongly coupled ones are kept.
_MOST_DETERMINANTS = 8_000
_STARTS = 8


def cisd(strings: Strings, coefficients: Floats, reference: Bits) -> SparseState:
    """The lowest state on a determinant and those that one term takes it to: its singles and doubles."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import breadth_first_order
    from scipy.sparse.linalg import eigsh

    weights = np.real_if_close(coefficients / np.abs(coefficients).max() * strings.phases)
    masks, firsts, mask_of = np.unique(keys_of(strings.x), return_index=True, return_inverse=True)
    couplings = np.zeros(len(masks), weights.dtype)
    np.add.at(couplings, mask_of, weights * signs(strings.z, reference[None])[:, 0])
    strongest = np.argsort(-np.abs(couplings), kind="stable")[:_MOST_DETERMINANTS]
    excitations = strings.x[firsts[strongest[masks[strongest] != 0]]]
    bits = np.vstack([reference, reference ^ excitations])
    keys = keys_of(bits)
    order = np.argsort(keys)
    ascending = keys[order]

    rows, columns, elements = [], [], []
    classes = np.split(np.argsort(mask_of, kind="stable"), np.cumsum(np.bincount(mask_of))[:-1])
    for mask, terms in zip(masks, classes, strict=True):
        places = np.searchsorted(ascending, ascending ^ mask).clip(max=len(keys) - 1)
        inside = np.flatnonzero(ascending[places] == ascending ^ mask)
        values = weights[terms] @ signs(strings.z[terms], bits[order[inside]])
        allowed = np.abs(values) > _FORBIDDEN
        rows.append(order[places[inside[allowed]]])
        columns.append(order[inside[allowed]])
        elements.append(values[allowed])
    entries = np.concatenate(elements), (np.concatenate(rows), np.concatenate(columns))
    matrix = coo_array(entries, shape=(len(keys), len(keys))).tocsr()

    # A determinant with another number of electrons may lie lower, but no element leads to it.
    sector = breadth_first_order(abs(matrix), 0, return_predecessors=False)
    matrix = matrix[sector][:, sector]
    if len(sector) <= 200:
        vector = np.linalg.eigh(matrix.toarray())[1][:, 0]
    else:
        vector = eigsh(matrix, 1, which="SA", v0=np.eye(1, len(sector))[0], tol=1e-9)[1][:, 0]
    return SparseState(bits[sector], vector.astype(complex))


def lowest_determinant(strings: Strings, coefficients: Floats) -> Bits:
    """A basis state of low energy, by steepest descent from a few starts.

    A step flips one qubit, two that share a diagonal term, or those that another term flips.
    """
    diagonal = ~strings.x.any(axis=1)
    z, weights, qubits = strings.z[diagonal], coefficients[diagonal], strings.x.shape[1]
    steps = np.vstack([np.eye(qubits, dtype=np.uint8), z[z.sum(axis=1) == 2], strings.x])
    steps = steps[np.unique(keys_of(steps), return_index=True)[1]]
    changes = signs(steps, z) - 1.0
    starts = np.random.default_rng(0).integers(0, 2, (_STARTS, qubits), np.uint8)
    starts[0] = 0
    for bits in starts:
        while True:
            gains = changes @ (weights * signs(z, bits[None])[:, 0])
            if gains.min() >= -_FORBIDDEN * np.abs(coefficients).max():
                break
            bits ^= steps[gains.argmin()]
    return np.asarray(starts[(signs(starts, z) @ weights).argmin()])
