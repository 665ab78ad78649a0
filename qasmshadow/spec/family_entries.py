"""Reading the entries that stand for families of observables."""

import math
from collections.abc import Sequence
from dataclasses import replace

from qasmshadow.spec import document
from qasmshadow.spec.families import Family
from qasmshadow.spec.operators.labels import Width, is_label, read_label, require_qubits
from qasmshadow.spec.order import QubitOrder
from qasmshadow.support.errors import InputError
from qasmshadow.support.limits import (
    MAX_EFFECTS,
    MAX_PURITY_QUBITS,
    MAX_REDUCED_QUBITS,
    MAX_TWO_BODY_MODES,
)
from qasmshadow.support.text import excerpt

_LINEAR = document.LocalPaulisEntry | document.OneBodyEntry | document.TwoBodyEntry | document.ReducedEntry
_FEWER = 'Choose fewer with "qubits".'


def read_family(
    entry: document.FamilyEntry, width: Width, order: QubitOrder, side: str | None, place: str
) -> Family:
    """What is too large is refused before any member is made."""

    if entry.variance is not None and not isinstance(entry, _LINEAR):
        raise InputError(f'{place}: this is no expectation value of one operator. Remove "variance".')

    def checked(
        qubits: Sequence[int] | None, most: float = math.inf, advice: str = _FEWER
    ) -> tuple[int, ...]:
        listed = list(qubits or range(width.qubits))
        require_qubits(listed, width, f"{place}: the list of qubits")
        if len(listed) > most:
            raise InputError(f"{place}: found {len(listed):,} qubits, and the limit is {most}. {advice}")
        return tuple(listed)

    if isinstance(entry, document.ConnectedEntry):
        return _connected(entry, width, order, entry.first_qubit or side, place)
    order.anchor()
    if isinstance(entry, document.LocalPaulisEntry):
        qubits = checked(entry.qubits)
        family = Family("local_paulis", entry.name or "", qubits, weight=min(entry.local_paulis, len(qubits)))
        if 3**family.weight > MAX_EFFECTS or family.size > MAX_EFFECTS:
            raise InputError(
                f"{place}: {len(qubits):,} qubits have more strings of up to {family.weight} factors than "
                f"the limit of {MAX_EFFECTS:,}. {_FEWER}"
            )
        return family
    if isinstance(entry, document.OneBodyEntry):
        qubits = checked(entry.qubits)
        if len(qubits) * (2 * len(qubits) - 1) > MAX_EFFECTS:
            raise InputError(
                f"{place}: {len(qubits)} modes have more Paulis than the limit of {MAX_EFFECTS:,}. {_FEWER}"
            )
        return Family("one_body", entry.name or "D", qubits, encoding=entry.one_body)
    if isinstance(entry, document.TwoBodyEntry):
        qubits = checked(entry.qubits, MAX_TWO_BODY_MODES)
        if len(qubits) < 2:
            raise InputError(f"{place}: a two-body matrix needs at least two modes, and this has one.")
        return Family("two_body", entry.name or "D2", qubits, encoding=entry.two_body)
    advice = "Choose a smaller subsystem."
    if isinstance(entry, document.ReducedEntry):
        qubits = checked(entry.reduced_density_matrix, MAX_REDUCED_QUBITS, advice)
        family = Family("reduced_density_matrix", entry.name or _called("rho", qubits), qubits)
        return replace(family, qubits=qubits[::-1]) if (entry.first_qubit or side) == "right" else family
    if isinstance(entry, document.PurityEntry):
        qubits = checked(entry.purity, MAX_PURITY_QUBITS, advice)
        return Family("purity", entry.name or _called("purity", qubits), qubits, weight=len(qubits))
    assert isinstance(entry, document.EntropyEntry)
    qubits = checked(entry.renyi_entropy, MAX_PURITY_QUBITS, advice)
    return Family("renyi_entropy", entry.name or _called("S2", qubits), qubits, weight=len(qubits))


def _connected(
    entry: document.ConnectedEntry, width: Width, order: QubitOrder, side: str | None, place: str
) -> Family:
    paulis, qubits = [], []
    for text in entry.connected:
        pauli, sign = read_label(text, width, order, side, place) if is_label(text) else (None, 1)
        if pauli is None or sign < 0 or not pauli.factors:
            raise InputError(f'{place}: found {excerpt(text)}. Give two Paulis without signs, as in "Z0".')
        paulis.append(pauli)
        qubits += [qubit for qubit, _ in pauli.factors]
    if len(set(qubits)) < len(qubits):
        raise InputError(f"{place}: the two Paulis share a qubit. Give Paulis on different qubits.")
    name = entry.name or _called("C", [text.strip() for text in entry.connected])
    labels = sorted(pauli.label for pauli in paulis)
    return Family("connected", name, tuple(sorted(qubits)), factors=tuple(labels))


def _called(function: str, arguments: Sequence[object]) -> str:
    return f"{function}({','.join(map(str, arguments))})"
