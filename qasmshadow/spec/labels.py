"""Pauli labels as people spell them: "X0 Z2", "x0*z2", "X(0) @ Z(2)", "[X0 Z2]", "XIZ", "-X_Z"."""

import re

from qasmshadow.ir.pauli import Pauli
from qasmshadow.spec.order import QubitOrder
from qasmshadow.support.errors import InputError
from qasmshadow.support.text import excerpt

_FACTOR = re.compile(r"([IXYZ])(?:_?([0-9]{1,9})|\(([0-9]{1,9})\))")
_SPARSE = re.compile(rf"{_FACTOR.pattern}(?:[\s*@⊗]*+{_FACTOR.pattern})*+")
_DENSE = re.compile(r"[IXYZ_](?:[\s⊗]*+[IXYZ_])*+")


def _sign_and_letters(text: str) -> tuple[int, str]:
    body = text.strip().upper().replace("\u2212", "-")
    sign = -1 if body.startswith("-") else 1
    body = body[1:].lstrip() if body.startswith(("+", "-")) else body
    if body.startswith("[") and body.endswith("]"):
        return sign, body[1:-1].strip() or "I"
    return sign, body


def is_label(text: str) -> bool:
    letters = _sign_and_letters(text)[1]
    return bool(_SPARSE.fullmatch(letters) or _DENSE.fullmatch(letters))


def read_label(text: str, width: int, order: QubitOrder, side: str | None, place: str) -> tuple[Pauli, int]:
    """The Pauli that a label names on a state of `width` qubits, and the label's sign."""
    sign, letters = _sign_and_letters(text)
    if letters == "I":
        return Pauli(()), sign
    if _SPARSE.fullmatch(letters):
        order.anchor()
        factors = [(int(bare or wrapped), letter) for letter, bare, wrapped in _FACTOR.findall(letters)]
        require_qubits([qubit for qubit, _ in factors], width, f"{place}: {excerpt(text)}")
    elif _DENSE.fullmatch(letters):
        letters = re.sub(r"[\s⊗]", "", letters).replace("_", "I")
        if len(letters) != width:
            raise InputError(
                f"{place}: {excerpt(text)} is a label for {len(letters)} qubit(s), but the state has "
                f"{width}. "
                'Give a letter for each qubit, or number them as in "X0 Z2".'
            )
        factors = list(enumerate(order.label(letters, side, place)))
    else:
        raise InputError(
            f'{place}: {excerpt(text)} is not a Pauli label. Write I, X, Y and Z as in "X0 Z2" or "XIZ"; '
            'weights go in {"terms": [["X0 Z2", 0.5]]}.'
        )
    return Pauli(tuple(sorted(factor for factor in factors if factor[1] != "I"))), sign


def require_qubits(qubits: list[int], width: int, what: str) -> None:
    if len(set(qubits)) < len(qubits):
        raise InputError(f"{what} names a qubit twice. Name each once.")
    if (last := max(qubits, default=0)) >= width:
        raise InputError(
            f"{what} acts on qubit {last} and so needs {last + 1} qubits, but the state has {width}, "
            "numbered from 0."
        )
