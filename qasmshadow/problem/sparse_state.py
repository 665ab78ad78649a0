"""States as a few basis states with their amplitudes, on any number of qubits."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from qasmshadow.ir.index import offset_of
from qasmshadow.ir.nodes import Circuit
from qasmshadow.ir.pauli import Pauli
from qasmshadow.ir.statevector import ComplexArray, matrix_of
from qasmshadow.pauli.bit_sets import unpacked
from qasmshadow.pauli.table import PauliTable
from qasmshadow.support.arrays import Floats

if TYPE_CHECKING:
    from scipy.sparse import csr_array

# One row for each basis state or Pauli string, and one column for each qubit.
Bits = NDArray[np.uint8]

# An amplitude below this is what rounding has left of a zero.
_ZERO = 1e-9


@dataclass(frozen=True, eq=False)
class Strings:
    """Pauli strings as P = phase·Xˣ·Zᶻ, so that P|b⟩ = phase·(−1)^(z·b)·|b ⊕ x⟩."""

    x: Bits
    z: Bits
    phases: ComplexArray

    @classmethod
    def of(cls, paulis: Sequence[Pauli | None], qubits: int) -> "Strings":
        table = PauliTable.of(paulis)
        x = unpacked([table.xs.get(qubit, 0) for qubit in range(qubits)], table.size).T
        z = unpacked([table.zs.get(qubit, 0) for qubit in range(qubits)], table.size).T
        return cls(x, z, np.array([1, 1j, -1, -1j])[(x & z).sum(axis=1) % 4])


@dataclass(frozen=True, eq=False)
class SparseState:
    """Σ amplitude·|bits⟩. Qubits that no observable touches purify a mixed state.

    >>> bell = SparseState.of_vector(np.array([0.6, 0, 0, 0.8]))
    >>> bell.bits.tolist(), bell.largest(1)[0].amplitudes.tolist()
    ([[0, 0], [1, 1]], [1.0])
    """

    bits: Bits
    amplitudes: ComplexArray

    @classmethod
    def of_vector(cls, vector: ComplexArray) -> "SparseState":
        numbers = np.flatnonzero(np.abs(vector) > _ZERO)
        qubits = len(vector).bit_length() - 1
        bits = np.unpackbits(numbers.astype(">u4").view(np.uint8).reshape(-1, 4), axis=1)
        return cls(bits[:, 32 - qubits :], vector[numbers])

    @classmethod
    def of_circuit(cls, circuit: Circuit, qubits: int, work: int) -> "SparseState | None":
        """The state that a circuit prepares. None if it takes more than `work` steps on single amplitudes."""
        bits, amplitudes = np.zeros((1, qubits), np.uint8), np.ones(1, complex)
        keys = keys_of(bits)
        for step in circuit:
            operands = [offset_of(qubit) for qubit in step.qubits]
            shifts = np.arange(len(operands))[::-1]
            before = bits[:, operands] @ (1 << shifts)
            images = matrix_of(step)[:, before] * amplitudes
            after, sources = np.nonzero(np.abs(images) > _ZERO)
            flipped = ((after ^ before[sources])[:, None] >> shifts & 1).astype(np.uint8)
            moved = keys[sources] ^ np.bitwise_xor.reduce(flipped * _qubit_keys(qubits)[operands], axis=1)
            keys, firsts, places = np.unique(moved, return_index=True, return_inverse=True)
            amplitudes = np.zeros(len(keys), complex)
            np.add.at(amplitudes, places, images[after, sources])
            kept = np.abs(amplitudes) > _ZERO
            keys, amplitudes, bits = keys[kept], amplitudes[kept], bits[sources[firsts[kept]]]
            bits[:, operands] ^= flipped[firsts[kept]]
            work -= (len(keys) + 200) * (1 + qubits // 64)
            if work < 0:
                return None
        return cls(bits, amplitudes)

    @property
    def qubits(self) -> int:
        return int(self.bits.shape[1])

    def vector(self) -> ComplexArray:
        vector = np.zeros(1 << self.qubits, complex)
        vector[self.bits @ (1 << np.arange(self.qubits)[::-1])] = self.amplitudes
        return vector

    def largest(self, count: int, negligible: float = 0.0) -> tuple["SparseState", float]:
        """The state on its largest amplitudes, and the weight of the others.

        It keeps at most `count`, and fewer if the others weigh no more than `negligible` in all.
        """
        weights = np.abs(self.amplitudes) ** 2
        order = np.argsort(-weights.round(14), kind="stable")
        lost = 1 - np.cumsum(weights[order]) / weights.sum()
        kept = order[: min(count, 1 + np.count_nonzero(lost > negligible))]
        amplitudes = self.amplitudes[kept] / np.sqrt(weights[kept].sum())
        return SparseState(self.bits[kept], amplitudes), float(lost[len(kept) - 1])

    def images(self, strings: Strings) -> "csr_array":
        """P|ψ⟩ for each string P, as a row over the basis states that any of them reaches."""
        from scipy.sparse import csr_array

        masks, mask_of = np.unique(keys_of(strings.x), return_inverse=True)
        reached, columns = np.unique(masks[:, None] ^ keys_of(self.bits), return_inverse=True)
        # Without its overall phase the state of a molecule is real, which halves the memory.
        amplitudes = self.amplitudes * np.exp(-1j * np.angle(self.amplitudes[0]))
        values = signs(strings.z, self.bits) * np.real_if_close(amplitudes, 1e-7)
        values = values * np.real_if_close(strings.phases)[:, None]
        indices = columns.reshape(len(masks), -1).astype(np.int32)[mask_of]
        starts = np.arange(0, values.size + 1, len(amplitudes), dtype=np.int32)
        return csr_array((values.ravel(), indices.ravel(), starts), shape=(len(values), len(reached)))


def keys_of(bits: Bits) -> NDArray[np.uint64]:
    """A number for each row, such that key(a ⊕ b) = key(a) ⊕ key(b). Beyond 64 qubits it is a hash."""
    keys = np.zeros(len(bits), np.uint64)
    for column, key in zip(bits.T, _qubit_keys(bits.shape[1]), strict=True):
        keys ^= column * key
    return keys


def signs(z: Bits, bits: Bits) -> Floats:
    """(−1)^(z·b) for each row of `z` and each row of `bits`."""
    overlaps = (z.astype(np.float32) @ bits.T.astype(np.float32)).astype(np.int16)
    return np.asarray(1 - 2 * (overlaps & 1))


@cache
def _qubit_keys(qubits: int) -> NDArray[np.uint64]:
    hashed = np.random.default_rng(0).integers(0, 2**64, max(qubits - 64, 0), np.uint64)
    return np.concatenate([np.uint64(1) << np.arange(min(qubits, 64), dtype=np.uint64), hashed])
