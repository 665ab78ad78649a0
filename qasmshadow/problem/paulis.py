"""Paulis as effects: the projector (I + P)/2, with no extra qubit."""

import math
from functools import lru_cache
from itertools import pairwise

from qasmshadow.ir.nodes import Gate
from qasmshadow.ir.pauli import Pauli
from qasmshadow.ir.walk import gate
from qasmshadow.problem.problem import Effect


def pauli_effect(pauli: Pauli) -> Effect:
    """Rotate each factor into Z, gather the parity on the last qubit, and flip it so that +1 reads 1."""
    qubits = [qubit for qubit, _ in pauli.factors]
    rotations = [_on_one_qubit(qubit, letter) for qubit, letter in pauli.factors if letter != "Z"]
    ladder = [_rung(control, target) for control, target in pairwise(qubits)]
    return Effect(pauli.label, (*rotations, *ladder, _on_one_qubit(qubits[-1], "flip")), qubits[-1], pauli)


@lru_cache(maxsize=2**14)
def _on_one_qubit(qubit: int, step: str) -> Gate:
    return gate("rx", qubit, angle=math.pi / 2) if step == "Y" else gate("h" if step == "X" else "x", qubit)


@lru_cache(maxsize=2**14)
def _rung(control: int, target: int) -> Gate:
    # Long strings, such as Jordan–Wigner's, share nearly all their rungs.
    return gate("cx", control, target)
