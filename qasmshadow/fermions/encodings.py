"""The Jordan–Wigner, parity and Bravyi–Kitaev encodings of fermionic modes in qubits.

In each, qubit j holds the parity of the occupations of the modes from some first mode up to j. They differ
only in that first mode.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from qasmshadow.ir.pauli import Pauli
from qasmshadow.ir.statevector import ComplexArray
from qasmshadow.support.arrays import Integers

Bits = NDArray[np.bool_]
EncodingName = Literal["jordan-wigner", "parity", "bravyi-kitaev"]

_FIRST_MODE: dict[EncodingName, Callable[[int], int]] = {
    "jordan-wigner": lambda qubit: qubit,
    "parity": lambda qubit: 0,
    # The ranges of a Fenwick tree.
    "bravyi-kitaev": lambda qubit: qubit & (qubit + 1),
}
_POWERS_OF_I = np.array([1, 1j, -1, -1j])


class PauliStrings(NamedTuple):
    """Row t is `phases[t]` times a Pauli with X where only `x` is set, Z where only `z` is, and Y at both."""

    x: Bits
    z: Bits
    phases: ComplexArray

    def paulis(self, qubits: Sequence[int] | None = None) -> list[Pauli]:
        """Without the phases, and with column j on `qubits[j]` if those are given."""
        numbers = np.arange(self.x.shape[1]) if qubits is None else np.array(qubits)
        order = np.argsort(numbers)
        letters = (self.x + np.uint8(2) * self.z)[:, order]
        # The Paulis share these pairs, which saves most of their memory.
        factors = np.empty((len(order), 4), object)
        for column, qubit in enumerate(numbers[order].tolist()):
            for code, letter in enumerate("IXZY"):
                factors[column, code] = (qubit, letter)
        rows, columns = np.nonzero(letters)
        listed = factors[columns, letters[rows, columns]].tolist()
        ends = np.count_nonzero(letters, axis=1).cumsum().tolist()
        return [Pauli(tuple(listed[start:end])) for start, end in zip([0, *ends], ends, strict=False)]


@dataclass(frozen=True)
class Encoding:
    """An encoding of so many modes in as many qubits.

    >>> encoding = Encoding("bravyi-kitaev", 4)
    >>> encoding.bits([1, 1, 1, 0]).astype(int).tolist()
    [1, 0, 1, 1]
    >>> [pauli.label for pauli in encoding.strings(np.array([[0], [5]])).paulis()]
    ['X0 X1 X3', 'Z1 Y2 X3']
    """

    name: EncodingName
    modes: int

    @cached_property
    def flips(self) -> Bits:
        """Row p has the qubits that flip when mode p is filled or emptied."""
        flips = np.zeros((self.modes, self.modes), bool)
        for qubit in range(self.modes):
            flips[_FIRST_MODE[self.name](qubit) : qubit + 1, qubit] = True
        return flips

    @cached_property
    def parities(self) -> Bits:
        """Row p has the qubits whose parity is that of the modes before p, for p from 0 to `modes`."""
        parities = np.zeros((self.modes + 1, self.modes), bool)
        for qubit in range(self.modes):
            parities[qubit + 1] = parities[_FIRST_MODE[self.name](qubit)]
            parities[qubit + 1, qubit] = True
        return parities

    def bits(self, occupations: ArrayLike) -> Bits:
        """The qubits' basis state for the modes' occupations, along the last axis."""
        return np.asarray(np.asarray(occupations, np.int64) @ self.flips % 2, bool)

    def occupations(self, bits: ArrayLike) -> Bits:
        """The inverse of `bits`."""
        return np.asarray(np.diff(np.asarray(bits, np.int64) @ self.parities.T) % 2, bool)

    def strings(self, products: Integers) -> PauliStrings:
        """The Pauli string of each row's product of Majorana operators. A negative entry is no factor.

        γ(2p) = X[flips[p]] Z[parities[p]], and γ(2p + 1) = i X[flips[p]] Z[parities[p + 1]].
        """
        x = np.zeros((len(products), self.modes), bool)
        z = np.zeros_like(x)
        powers = np.zeros(len(products), np.int64)
        for factors in products.T:
            rows = np.flatnonzero(factors >= 0)
            mode, is_odd = np.divmod(factors[rows], 2)
            # The new X's pass the Z's so far, at a sign for each qubit that they share.
            powers[rows] += is_odd + 2 * np.count_nonzero(z[rows] & self.flips[mode], axis=1)
            x[rows] ^= self.flips[mode]
            z[rows] ^= self.parities[mode + is_odd]
        # XZ = −iY
        powers -= np.count_nonzero(x & z, axis=1)
        return PauliStrings(x, z, _POWERS_OF_I[powers % 4])
