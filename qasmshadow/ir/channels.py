"""The two noise channels of the models: depolarizing qubits, and flipping measured bits."""

from collections.abc import Iterable

import numpy as np

from qasmshadow.ir.statevector import ComplexArray
from qasmshadow.support.arrays import Floats


def depolarized(density: ComplexArray, qubits: Iterable[int], disturbance: float) -> ComplexArray:
    """After these qubits suffer this disturbance together. Qubit 0 is the most significant."""
    mixed = density
    for qubit in qubits:
        rest = len(density) >> qubit + 1
        blocks = mixed.reshape(1 << qubit, 2, rest, 1 << qubit, 2, rest)
        mixed = np.zeros_like(blocks)
        mixed[:, 0, :, :, 0] = mixed[:, 1, :, :, 1] = (blocks[:, 0, :, :, 0] + blocks[:, 1, :, :, 1]) / 2
    kept = np.exp(-disturbance)
    return np.asarray(kept * density + (1 - kept) * mixed.reshape(density.shape))


def misread(distribution: Floats, flips: Floats) -> Floats:
    """A register's distribution after its bits flip. Bit i of an outcome flips as row i of `flips` says."""
    for bit, (p01, p10) in enumerate(flips.tolist()):
        distribution = np.array([[1 - p01, p10], [p01, 1 - p10]]) @ distribution.reshape(-1, 2, 1 << bit)
    return distribution.ravel()
