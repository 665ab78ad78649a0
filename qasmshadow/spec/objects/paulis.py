"""What the libraries' operators have in common: weighted products of Paulis on numbered qubits."""

from collections.abc import Iterable
from itertools import product
from numbers import Integral
from typing import Any

import numpy as np

from qasmshadow.support.errors import InputError
from qasmshadow.support.text import excerpt

# (qubit, letter) pairs.
Factors = Iterable[tuple[Any, str]]

_PAULIS = np.array([[[1, 0], [0, 1]], [[0, 1], [1, 0]], [[0, -1j], [1j, 0]], [[1, 0], [0, -1]]])


def sum_entry(terms: Iterable[tuple[Factors, Any]], place: str) -> dict[str, Any]:
    """The entry for products and their weights. One bare Pauli is named by its label."""
    listed = [(_label(factors, place), _weight(weight, place)) for factors, weight in terms]
    return {"pauli": listed[0][0]} if len(listed) == 1 and listed[0][1] == 1 else {"terms": listed}


def qubit_number(qubit: Any, place: str) -> int:
    """Names and grid places are refused: nothing says which of the state's qubits they are."""
    if not isinstance(qubit, Integral) or isinstance(qubit, bool) or int(qubit) < 0:
        raise InputError(f"{place}: found the qubit {excerpt(qubit)}. Map the qubits to 0, 1, … first.")
    return int(qubit)


def decomposed(matrix: Any, qubits: Iterable[Any]) -> list[tuple[Factors, complex]]:
    """A matrix as Paulis. The first qubit is its most significant."""
    named = list(qubits)
    weights = np.asarray(matrix).reshape((2,) * 2 * len(named))
    for left in range(len(named), 0, -1):
        weights = np.tensordot(weights, _PAULIS / 2, ([0, left], [2, 1]))
    words = product("IXYZ", repeat=len(named))
    floor = 1e-14 * np.abs(weights).max()
    return [
        (list(zip(named, word, strict=True)), weight)
        for word, weight in zip(words, weights.ravel().tolist(), strict=True)
        if abs(weight) > floor
    ]


def _label(factors: Factors, place: str) -> str:
    numbered = sorted((qubit_number(qubit, place), letter) for qubit, letter in factors if letter != "I")
    return " ".join(f"{letter}{qubit}" for qubit, letter in numbered) or "I"


def _weight(weight: Any, place: str) -> complex:
    try:
        return complex(weight)
    except (TypeError, ValueError):
        raise InputError(f"{place}: the weight {excerpt(weight)} is not a number. Give it a value.") from None
