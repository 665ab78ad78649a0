"""Fermionic operators as sums of products of Majorana operators, which no encoding has touched yet.

Mode p has γ(2p) = a†ₚ + aₚ and γ(2p + 1) = i(a†ₚ − aₚ). Different ones anticommute, and each squares to 1.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from qasmshadow.ir.statevector import ComplexArray
from qasmshadow.support.arrays import Integers

# Stands for the identity in a product that has fewer factors than others.
NO_FACTOR = -1
# Relative to the largest weight; what rounding leaves of terms that cancel.
_NOISE = 1e-13


class LadderTerms(NamedTuple):
    """Weighted products of ladder operators, with a row of `modes` for each product.

    `creates` says which factors are a†. So a†₀ a₂ has the row [0, 2], and `creates` (True, False).
    """

    creates: tuple[bool, ...]
    modes: Integers
    weights: ComplexArray | NDArray[np.float64]


@dataclass(frozen=True, eq=False)
class MajoranaSum:
    """Σ weights[t] · Π γ(products[t]). Rows differ, and each ascends after its leading NO_FACTORs."""

    products: Integers
    weights: ComplexArray


def majorana_sum(blocks: Iterable[LadderTerms]) -> MajoranaSum:
    """Expand aₚ = (γ(2p) + iγ(2p + 1))/2 and its adjoint, and add up equal products.

    The number operator a†₀ a₀ is 1/2 + (i/2) γ(0) γ(1):

    >>> number = majorana_sum([LadderTerms((True, False), np.array([[0, 0]]), np.ones(1))])
    >>> number.products.tolist(), number.weights.tolist()
    ([[-1, -1], [0, 1]], [(0.5+0j), 0.5j])
    """
    blocks = list(blocks)
    degree = max(1, *(len(block.creates) for block in blocks))
    all_products, all_weights = [], []
    for creates, modes, weights in blocks:
        for parities in product((0, 1), repeat=len(creates)):
            odd = [creation for creation, parity in zip(creates, parities, strict=True) if parity]
            factor = (-1) ** sum(odd) * 1j ** (len(odd) % 4) / 2 ** len(creates)
            products, signs = sorted_products(2 * modes + np.array(parities, np.int64))
            padding = ((0, 0), (degree - len(creates), 0))
            all_products.append(np.pad(products, padding, constant_values=NO_FACTOR))
            all_weights.append(factor * signs * weights)
    products, totals = added_up(np.concatenate(all_products), np.concatenate(all_weights))
    is_constant = products[:, -1] == NO_FACTOR
    floor = _NOISE * np.abs(totals[~is_constant]).max(initial=0)
    kept = np.abs(totals) > floor
    return MajoranaSum(products[kept], totals[kept])


def sorted_products(products: Integers) -> tuple[Integers, Integers]:
    """Each row in ascending order with γ² = 1 applied, and the sign that the reordering gives it.

    >>> [part.tolist() for part in sorted_products(np.array([[3, 1, 3]]))]
    [[[-1, -1, 1]], [-1]]
    """
    inversions = np.zeros(len(products), np.int64)
    for column in range(1, products.shape[1]):
        inversions += (products[:, :column] > products[:, column, None]).sum(axis=1)
    products = np.sort(products, axis=1)
    for column in range(1, products.shape[1]):
        is_square = products[:, column - 1] == products[:, column]
        products[is_square, column - 1 : column + 1] = NO_FACTOR
    return np.sort(products, axis=1), 1 - 2 * (inversions % 2)


def added_up(rows: Integers, weights: ComplexArray) -> tuple[Integers, ComplexArray]:
    """The different rows in lexicographic order, with the sum of each one's weights."""
    if not len(rows):
        return rows, weights
    order = np.lexsort(rows.T[::-1])
    rows = rows[order]
    starts = np.flatnonzero(np.append(True, (rows[1:] != rows[:-1]).any(axis=1)))
    return rows[starts], np.add.reduceat(weights[order], starts)
