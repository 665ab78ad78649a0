"""Labels in the alphabet of Qiskit's SparseObservable, where 0 1 + - r l project onto Pauli eigenstates."""

import math
import re
from itertools import product
from typing import Any, NamedTuple

from qasmshadow.ir.pauli import Pauli
from qasmshadow.ir.walk import gate
from qasmshadow.spec.forms import Overlap, PauliSum, UserCircuit
from qasmshadow.spec.operators.labels import Width, dense_factors, is_label, require_qubits
from qasmshadow.spec.operators.structures import weight_of
from qasmshadow.spec.order import QubitOrder
from qasmshadow.spec.sums import hermitian_sum
from qasmshadow.support.errors import InputError
from qasmshadow.support.limits import MAX_TERMS
from qasmshadow.support.text import excerpt


class _Eigenstate(NamedTuple):
    pauli: str
    eigenvalue: int
    # The gates that prepare it from |0⟩. Z leaves |0⟩ as it is, and marks the qubit as measured.
    gates: tuple[str, ...]


_EIGENSTATES = {
    "0": _Eigenstate("Z", 1, ("z",)),
    "1": _Eigenstate("Z", -1, ("x",)),
    "+": _Eigenstate("X", 1, ("h",)),
    "-": _Eigenstate("X", -1, ("x", "h")),
    "r": _Eigenstate("Y", 1, ("h", "s")),
    "l": _Eigenstate("Y", -1, ("h", "sdg")),
}
_LETTERS = re.compile(r"[IXYZ01+\-rl]*")
_SUM_OF_PAULIS = re.compile(r"(?=.*[IXYZ])(?=.*[-+])[-+IXYZ01]*[IXYZ01]")
# A projector on k qubits is 2^k Paulis. A wider one that stands alone is measured as one yes-or-no question.
_MOST_EXPANDED = 8


class ProjectorTerm(NamedTuple):
    """A letter for each of `qubits`, or for each of the state's qubits if that is None."""

    letters: str
    qubits: list[int] | None
    weight: Any
    place: str

    @property
    def name(self) -> str:
        """What the term is called as a value of its own."""
        weight = "" if self.weight == 1 else f"{self.weight} "
        return f"{weight}{self.letters}" + ("" if self.qubits is None else f" on {self.qubits}")


def projector_terms(content: Any, width: Width, place: str) -> list[ProjectorTerm] | None:
    """The terms, if all are in this alphabet.

    `content` is a label, an object from label to weight, or a list of [label, weight] or of
    [letters, qubits, weight].

    >>> projector_terms({"Z0": 0.5}, Width(2), "h")
    [ProjectorTerm(letters='Z0', qubits=None, weight=0.5, place='h[0]')]
    >>> projector_terms({"Z0": 0.5}, Width(3), "h") is None
    True
    """
    if isinstance(content, str):
        content = {content: 1}
    entries = list(content.items()) if isinstance(content, dict) else content
    terms = []
    for index, entry in enumerate(entries if isinstance(entries, list) else ()):
        match entry:
            case [str(letters), list(qubits), weight] if len(letters) == len(qubits):
                if not all(type(qubit) is int and qubit >= 0 for qubit in qubits):
                    return None
                terms.append(ProjectorTerm(letters, qubits, weight, f"{place}[{index}]"))
            case [str(letters), weight] if width.fits(len(letters)):
                terms.append(ProjectorTerm(letters, None, weight, f"{place}[{index}]"))
            case _:
                return None
        if not _LETTERS.fullmatch(letters):
            return None
    return terms or None


def doubtful_label(terms: list[ProjectorTerm]) -> str | None:
    """A label that may be meant as Paulis, such as "X1" or "X0-Z1", unless another can only be Qiskit's."""
    with_projectors = [term for term in terms if term.letters.strip("IXYZ")]
    for term in with_projectors:
        may_be_paulis = is_label(term.letters) or _SUM_OF_PAULIS.fullmatch(term.letters)
        if term.qubits is not None or not may_be_paulis:
            return None
    return with_projectors[0].letters


def projector_sum(
    name: str, terms: list[ProjectorTerm], width: Width, order: QubitOrder, side: str | None
) -> PauliSum | Overlap:
    """The sum in Paulis, by |ψ⟩⟨ψ| = (I ± P)/2 on each qubit, or one wide projector as an overlap."""
    products = [_factors(term, width, order, side) for term in terms]
    weights = [weight_of(term.weight, term.place) for term in terms]
    counts = [sum(letter in _EIGENSTATES for letter in factors.values()) for factors in products]
    if weights == [1] and counts[0] == len(products[0]) > _MOST_EXPANDED:
        return _overlap(name, products[0])
    if sum(2**count for count in counts) > MAX_TERMS:
        raise InputError(
            f"{terms[counts.index(max(counts))].place}: with projectors on {max(counts)} qubits, the sum has "
            f"more Paulis than the limit of {MAX_TERMS:,}. Make each wide projector an observable of its "
            "own, with the weight 1 and no X, Y or Z."
        )
    expanded = []
    for term, factors, weight in zip(terms, products, weights, strict=True):
        expanded += [(pauli, weight * part, term.letters, term.place) for pauli, part in _expanded(factors)]
    return hermitian_sum(name, expanded)


def _factors(term: ProjectorTerm, width: Width, order: QubitOrder, side: str | None) -> dict[int, str]:
    if term.qubits is None:
        return dict(dense_factors(term.letters, width, order, side, term.place))
    order.anchor()
    require_qubits(term.qubits, width, f"{term.place}: {excerpt(term.letters)}")
    return {
        qubit: letter
        for qubit, letter in sorted(zip(term.qubits, term.letters, strict=True))
        if letter != "I"
    }


def _expanded(factors: dict[int, str]) -> list[tuple[Pauli, float]]:
    choices = []
    for qubit, letter in factors.items():
        if state := _EIGENSTATES.get(letter):
            choices.append([(qubit, "I", 0.5), (qubit, state.pauli, state.eigenvalue / 2)])
        else:
            choices.append([(qubit, letter, 1.0)])
    terms = []
    for choice in product(*choices):
        pauli = Pauli(tuple((qubit, letter) for qubit, letter, _ in choice if letter != "I"))
        terms.append((pauli, math.prod(part for _, _, part in choice)))
    return terms


def _overlap(name: str, factors: dict[int, str]) -> Overlap:
    gates = []
    for position, letter in enumerate(factors.values()):
        gates += [gate(step, position) for step in _EIGENSTATES[letter].gates]
    return Overlap(name, UserCircuit(len(factors), tuple(gates)), tuple(factors))
