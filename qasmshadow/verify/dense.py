"""Paulis as bit masks, for the few qubits that are simulated."""

import numpy as np

from qasmshadow.ir.statevector import ComplexArray
from qasmshadow.support.arrays import Integers

# (x, z, k) stands for i^k · X^x · Z^z, and bit q of a mask or a basis state is qubit q.
Masks = tuple[int, int, int]


def masks_times(left: Masks, right: Masks) -> Masks:
    """The product."""
    return (
        left[0] ^ right[0],
        left[1] ^ right[1],
        (left[2] + right[2] + 2 * (left[1] & right[0]).bit_count()) & 3,
    )


def phases_at(pauli: Masks, states: Integers) -> ComplexArray:
    """What the Pauli multiplies each basis state by as it flips it."""
    unit = (1, 1j, -1, -1j)[pauli[2]]
    return np.where(np.bitwise_count(states & pauli[1]) & 1, complex(-unit), complex(unit))
