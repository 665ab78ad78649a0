"""Entries that stand for many sums of Paulis. A manifest holds the entry in place of the large ones."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, combinations_with_replacement, product
from typing import Literal

import numpy as np

from qasmshadow.fermions.encodings import EncodingName
from qasmshadow.ir.pauli import Pauli
from qasmshadow.pauli.decomposition import matrix_terms
from qasmshadow.spec.forms import PauliSum
from qasmshadow.spec.one_body import one_body_elements
from qasmshadow.spec.two_body import two_body_elements

Kind = Literal[
    "local_paulis", "one_body", "two_body", "reduced_density_matrix", "purity", "renyi_entropy", "connected"
]


@dataclass(frozen=True)
class Family:
    """Consecutive observables, its members. A non-linear family is reported as one function of them.

    >>> [member.name for member in Family("local_paulis", "", (4,), weight=1).members()]
    ['X4', 'Y4', 'Z4']
    """

    # The entry's key.
    kind: Kind
    name: str
    # In the user's numbering.
    qubits: tuple[int, ...]
    # The number of its first member among all observables.
    first: int = 0
    # The most factors in a string.
    weight: int = 0
    encoding: EncodingName = "jordan-wigner"
    # The labels of a connected correlator's two Paulis.
    factors: tuple[str, ...] = ()

    @property
    def is_nonlinear(self) -> bool:
        return self.kind in ("purity", "renyi_entropy", "connected")

    @property
    def size(self) -> int:
        """How many members it has."""
        count = len(self.qubits)
        match self.kind:
            case "one_body":
                return count**2
            case "two_body":
                return math.comb(count, 2) ** 2
            case "reduced_density_matrix":
                return 1 << 2 * count
            case "connected":
                return 3
        return sum(math.comb(count, weight) * 3**weight for weight in range(1, self.weight + 1))

    @property
    def rows(self) -> range:
        """The numbers of its members among all observables."""
        return range(self.first, self.first + self.size)

    @property
    def sensitivity(self) -> float:
        """The reported values are within ε ≤ 1 if each member is within ε/sensitivity.

        For an entropy that holds of its purity. docs/explanation/shadows.md has the proof.
        """
        if not self.is_nonlinear:
            return 1.0
        return 4.0 if self.kind == "connected" else (1 + math.sqrt(2)) * math.sqrt(2 ** len(self.qubits))

    def members(self) -> Iterator[PauliSum]:
        """Their order and their terms' order are a part of the manifest's format."""
        match self.kind:
            case "one_body":
                return one_body_elements(self.name, self.qubits, self.encoding)
            case "two_body":
                return two_body_elements(self.name, self.qubits, self.encoding)
            case "reduced_density_matrix":
                return _matrix_elements(self.name, self.qubits)
            case "connected":
                left, right = map(Pauli.from_label, self.factors)
                strings = iter([left, right, Pauli(tuple(sorted(left.factors + right.factors)))])
            case _:
                strings = _strings(self.qubits, self.weight)
        prefix = f"{self.name}: " if self.name else ""
        return (PauliSum(prefix + pauli.label, ((pauli, 1.0),)) for pauli in strings)


def _strings(qubits: Sequence[int], most: int) -> Iterator[Pauli]:
    choices = []
    for qubit in sorted(qubits):
        choices.append([(qubit, letter) for letter in "XYZ"])
    for weight in range(1, most + 1):
        for sites in combinations(choices, weight):
            yield from map(Pauli, product(*sites))


def _matrix_elements(name: str, qubits: Sequence[int]) -> Iterator[PauliSum]:
    """⟨i|ρ|j⟩ = Tr(ρ·|j⟩⟨i|) for i ≤ j, with the first qubit as the most significant bit."""
    size = 1 << len(qubits)
    for row, column in combinations_with_replacement(range(size), 2):
        element, parts = f"{name}[{row},{column}]", {"Re ": 0.5, "Im ": -0.5j}
        for part, factor in parts.items() if row < column else [("", 0.5)]:
            half = np.zeros((size, size), complex)
            half[column, row] = factor
            yield PauliSum(part + element, tuple(matrix_terms(half + half.conj().T, qubits)))
