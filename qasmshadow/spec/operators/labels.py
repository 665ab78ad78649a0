"""Pauli labels: numbered, as in "X0 Z2", "x0*z2", "X(0) @ Z(2)" and "X 0 Z 2", or dense, as in "XIZ"."""

import re
from dataclasses import dataclass

from qasmshadow.ir.pauli import Pauli
from qasmshadow.spec.order import QubitOrder
from qasmshadow.support.errors import InputError
from qasmshadow.support.text import excerpt

_NUMBER = r"[0-9]{1,9}+"
_FACTOR = rf"[IXYZixyz](?:_?{_NUMBER}|\({_NUMBER}\)|_\{{{_NUMBER}\}}|q?\[{_NUMBER}\]|\(q\({_NUMBER}\)\))"
_SPACED = rf"[IXYZixyz] ++{_NUMBER}(?![\w.,])"
NUMBERED = rf"{_FACTOR}(?:[ \t*@⊗]*+{_FACTOR})*+(?![\w.])|{_SPACED}(?: ++{_SPACED})*+"
# Qiskit's "iXZ" is i times XZ, so a small i before capitals is no identity.
DENSE = r"(?!i[IXYZ])[IXYZixyz_]++(?:[ ⊗]++[IXYZixyz_]++(?![\w.(\[]))*+(?![\w.(\[])"

_IS_NUMBERED = re.compile(NUMBERED).fullmatch
_IS_DENSE = re.compile(DENSE).fullmatch
_PARTS = re.compile(r"([IXYZ])[^0-9]*([0-9]+)")
_LIKE_PROJECTORS = re.compile(r"(?=.*[IXYZ]0[01])[-+IXYZ01]+").fullmatch
_DENSE_LETTERS = str.maketrans({"_": "I", " ": None, "⊗": None})


@dataclass(frozen=True)
class Width:
    """The qubits that labels may name."""

    qubits: int
    # A circuit on physical qubits names only those that it uses, so labels may go on with identities.
    is_open: bool = False
    # Added to a refusal: why the user's numbers may not be the circuit's.
    hint: str = ""

    def fits(self, letters: int) -> bool:
        """Whether a dense label may have this length."""
        return letters == self.qubits or (self.is_open and letters > self.qubits)


def sign_and_letters(text: str) -> tuple[int, str]:
    """A label's sign, and the rest of it without brackets."""
    body = text.strip()
    sign = -1 if body.startswith(("-", "\u2212")) else 1
    body = body[1:].lstrip() if body.startswith(("+", "-", "\u2212")) else body
    if body.startswith("[") and body.endswith("]"):
        return sign, body[1:-1].strip() or "I"
    return sign, body


def is_label(text: str) -> bool:
    """Whether a text is one Pauli, perhaps with a sign or in OpenFermion's brackets."""
    letters = sign_and_letters(text)[1]
    return bool(_IS_NUMBERED(letters) or _IS_DENSE(letters))


def is_numbered(label: str) -> bool:
    """Whether a label names its qubits."""
    return any(map(str.isdigit, label))


def read_label(text: str, width: Width, order: QubitOrder, side: str | None, place: str) -> tuple[Pauli, int]:
    """The Pauli that a label names, and the label's sign."""
    sign, letters = sign_and_letters(text)
    letters = letters.upper()
    if letters == "I":
        return Pauli(()), sign
    if named := _PARTS.findall(letters):
        if _LIKE_PROJECTORS(text) and width.fits(len(text)):
            raise InputError(
                f"{place}: {excerpt(text)} may number its qubits, or hold Qiskit's projectors 0 and 1. Leave "
                'out the leading zeros, or give it in "terms" with "first_qubit".'
            )
        order.anchor()
        factors = sorted((int(qubit), letter) for letter, qubit in named if letter != "I")
        qubits = [qubit for qubit, _ in factors]
        padding = set() if width.is_open else {int(qubit) for letter, qubit in named if letter == "I"}
        require_qubits([*qubits, *padding.difference(qubits)], width, f"{place}: {excerpt(text)}")
        return Pauli(tuple(factors)), sign
    return Pauli(dense_factors(letters.translate(_DENSE_LETTERS), width, order, side, place)), sign


def dense_factors(
    label: str, width: Width, order: QubitOrder, side: str | None, place: str
) -> tuple[tuple[int, str], ...]:
    """(qubit, letter) for each letter but I, of a label that has one for each qubit."""
    letters = order.label(label, side, place)
    if len(letters) > width.qubits and width.is_open and side is None:
        order.refuse(f"{place}: {excerpt(label)}")
    if not width.fits(len(letters)) or letters[width.qubits :].strip("I"):
        raise InputError(
            f"{place}: {excerpt(label)} is a label for {len(letters)} qubit(s), but the state has "
            f'{width.qubits}. Give a letter for each qubit, or number them as in "X0 Z2".{width.hint}'
        )
    return tuple(factor for factor in enumerate(letters) if factor[1] != "I")


def require_qubits(qubits: list[int], width: Width, what: str) -> None:
    """Refuse a qubit that is named twice, or that the state does not have."""
    if len(set(qubits)) < len(qubits):
        raise InputError(f"{what} names a qubit twice. Name each once.")
    if (last := max(qubits, default=0)) >= width.qubits:
        raise InputError(
            f"{what} acts on qubit {last} and so needs {last + 1} qubits, but the state has {width.qubits}, "
            f"numbered from 0.{width.hint}"
        )
