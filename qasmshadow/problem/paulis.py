"""Paulis as effects: the projector (I + P)/2, with no extra qubit."""

import math
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from qasmshadow.ir.nodes import Gate
from qasmshadow.ir.pauli import Pauli
from qasmshadow.ir.walk import gate
from qasmshadow.problem.problem import Effect


def pauli_effect(pauli: Pauli) -> Effect:
    """Turn each factor into Z, gather the parity on the last qubit, and flip it so that +1 reads 1."""
    qubits = [qubit for qubit, _ in pauli.factors]
    turns = [
        gate("h", qubit) if letter == "X" else gate("rx", qubit, angle=math.pi / 2)
        for qubit, letter in pauli.factors
        if letter != "Z"
    ]
    ladder = [_rung(control, target) for control, target in pairwise(qubits)]
    return Effect(pauli.label, (*turns, *ladder, gate("x", qubits[-1])), qubits[-1], pauli)


@lru_cache(maxsize=2**14)
def _rung(control: int, target: int) -> Gate:
    # Long strings, such as Jordan–Wigner's, share nearly all their rungs.
    return gate("cx", control, target)


def pauli_commutators(paulis: Sequence[Pauli]) -> NDArray[np.float64]:
    """The commutator norms of the Paulis' projectors: 1/2 where they anticommute, else 0."""
    used = {qubit for pauli in paulis for qubit, _ in pauli.factors}
    column = {qubit: number for number, qubit in enumerate(used)}
    has_x, has_z = np.zeros((2, len(paulis), len(used)), np.float32)
    for row, pauli in enumerate(paulis):
        for qubit, letter in pauli.factors:
            has_x[row, column[qubit]] = letter != "Z"
            has_z[row, column[qubit]] = letter != "X"
    clashes = has_x @ has_z.T
    return np.asarray((clashes + clashes.T) % 2 / 2, np.float64)
