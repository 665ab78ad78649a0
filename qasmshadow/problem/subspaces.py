"""Projectors on a few qubits, each held as an orthonormal basis of its range."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from qasmshadow.ir.statevector import ComplexArray


@dataclass(frozen=True, eq=False)
class Subspace:
    """What an effect's projector acts on, as far as its commutators can tell."""

    qubits: tuple[int, ...]
    # None where it is too large to write out.
    basis: ComplexArray | None


def widened(matrices: ComplexArray, qubits: Sequence[int], onto: Sequence[int]) -> ComplexArray:
    """A stack of matrices, each times the identity on the other qubits of `onto`, with rows in that order."""
    order = [*qubits, *(qubit for qubit in onto if qubit not in qubits)]
    wide = np.kron(matrices, np.eye(2 ** (len(onto) - len(qubits))))
    tensor = wide.reshape(len(wide), *(2,) * len(onto), -1)
    axes = [0, *(1 + order.index(qubit) for qubit in onto), len(onto) + 1]
    return np.asarray(tensor.transpose(axes).reshape(wide.shape), complex)
