"""A pointer's ideal start state in the basis in which it is coupled, as a formula and not a circuit."""

import math
from collections.abc import Callable

import numpy as np

from qasmshadow.ir.statevector import ComplexArray
from qasmshadow.methods.pointers.base import Pointer
from qasmshadow.methods.pointers.fourier import CompactPointer
from qasmshadow.methods.pointers.rotation import START_ANGLE, RotationPointer
from qasmshadow.support.arrays import Integers

# From basis states, in which bit k is qubit k, to their amplitudes.
Amplitudes = Callable[[Integers], ComplexArray]


def wanted_start(pointer: Pointer, renumbered: bool) -> Amplitudes:
    """Of the qubits that are read together. A `renumbered` counter counts from a quarter of its range."""
    if isinstance(pointer, RotationPointer):
        return lambda states: np.asarray(np.exp(1j * START_ANGLE * (states - 0.5)) / math.sqrt(2), complex)
    if not isinstance(pointer, CompactPointer):
        raise TypeError(f"no start state is known for {pointer}")
    size, width, shift = pointer.qubits, pointer.width, renumbered / 4

    def unscaled(states: Integers) -> ComplexArray:
        fraction = sum(
            (states >> qubit & 1) * (0.5 ** (qubit + 1) if qubit else -0.5) for qubit in range(size)
        )
        with np.errstate(divide="ignore"):
            return np.asarray(np.exp(width * np.log1p(-(np.sin(np.pi * (fraction + shift)) ** 2))), complex)

    if size <= 16:
        norm = float(np.linalg.norm(unscaled(np.arange(1 << size))))
    else:
        from scipy.special import poch

        # The mean of cos^4p. A pointer so wide that 2^b points miss it would be of no use, and fails here.
        norm = math.sqrt(2.0**size * poch(2 * width + 1, -0.5) / math.sqrt(math.pi))
    return lambda states: unscaled(states) / norm
