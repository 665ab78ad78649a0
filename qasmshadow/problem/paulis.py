"""Paulis as effects: the projector (I + P)/2, with no extra qubit."""

import math
from functools import lru_cache
from itertools import pairwise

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
