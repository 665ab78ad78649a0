"""Pauli strings."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Pauli:
    """A product of X, Y and Z on different qubits, as (qubit, letter) in ascending order of qubit."""

    factors: tuple[tuple[int, str], ...]

    @classmethod
    def from_label(cls, label: str) -> "Pauli":
        """The inverse of `label`. Users' freer spellings are read elsewhere."""
        return cls(tuple(sorted((int(word[1:]), word[0]) for word in label.split() if word[0] != "I")))

    @property
    def label(self) -> str:
        return " ".join(f"{letter}{qubit}" for qubit, letter in self.factors) or "I"
