"""What the libraries' operators have in common: weighted products of Paulis on numbered qubits."""

from collections.abc import Iterable
from itertools import product
from numbers import Integral
from typing import Any

import numpy as np

from qasmshadow.support.errors import InputError
from qasmshadow.support.limits import MAX_QUBITS
from qasmshadow.support.text import excerpt

# (qubit, letter) pairs. A letter is a Pauli's, or a projector's as in spec/projectors.py.
Factors = Iterable[tuple[Any, str]]

_PAULIS = np.array([[[1, 0], [0, 1]], [[0, 1], [1, 0]], [[0, -1j], [1j, 0]], [[1, 0], [0, -1]]])


def sum_entry(terms: Iterable[tuple[Factors, Any]], place: str) -> dict[str, Any]:
    """The entry for products and their weights. One bare Pauli is named by its label."""
    listed = [(_numbered(factors, place), number_weight(weight, place)) for factors, weight in terms]
    if any(set(factors.values()) - set("XYZ") for factors, _ in listed):
        return {"terms": [("".join(factors.values()), list(factors), weight) for factors, weight in listed]}
    labelled = [(_label(factors), weight) for factors, weight in listed]
    return {"pauli": labelled[0][0]} if len(labelled) == 1 and labelled[0][1] == 1 else {"terms": labelled}


def circuit_width(qubits: Iterable[Any], place: str) -> int:
    """The qubits from 0 to the last of these."""
    width = 1 + max((qubit_number(qubit, place) for qubit in qubits), default=0)
    if width > MAX_QUBITS:
        raise InputError(f"{place}: the circuit has {width:,} qubits, above the limit of {MAX_QUBITS:,}.")
    return width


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


def _numbered(factors: Factors, place: str) -> dict[int, str]:
    return dict(sorted((qubit_number(qubit, place), letter) for qubit, letter in factors if letter != "I"))


def _label(factors: dict[int, str]) -> str:
    return " ".join(f"{letter}{qubit}" for qubit, letter in factors.items()) or "I"


def number_weight(weight: Any, place: str) -> complex:
    """Symbols are refused."""
    try:
        return complex(weight)
    except (TypeError, ValueError):
        raise InputError(f"{place}: the weight {excerpt(weight)} is not a number. Give it a value.") from None
