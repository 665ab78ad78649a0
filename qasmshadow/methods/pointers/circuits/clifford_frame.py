"""Paulis as they look after the Clifford gates so far, and those gates, kept short."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cache, lru_cache
from itertools import product

from qasmshadow.ir.nodes import Circuit, Gate
from qasmshadow.ir.pauli import Pauli
from qasmshadow.pauli.conjugation import conjugated
from qasmshadow.pauli.table import PauliTable

# One-qubit gates, by the names used here.
_GATES: dict[str, tuple[str, float | None]] = {
    **{name: (name, None) for name in ("h", "x", "z", "y", "s", "sdg")},
    "sx": ("rx", math.pi / 2),
    "sxdg": ("rx", -math.pi / 2),
    "sy": ("ry", math.pi / 2),
    "sydg": ("ry", -math.pi / 2),
}
# What a gate makes of some Paulis on its qubit: their X bits, their Z bits, and which of them change sign.
_Image = tuple[int, int, int]
# The Paulis X and Z, as bits 0 and 1. Their image names a one-qubit Clifford.
_IDENTITY: _Image = (0b01, 0b10, 0)


@cache
def _shortest_words() -> dict[_Image, tuple[str, ...]]:
    """Two gates are enough for each of the 24 one-qubit Cliffords."""
    words: dict[_Image, tuple[str, ...]] = {}
    for word in (word for length in range(3) for word in product(_GATES, repeat=length)):
        image = _IDENTITY
        for name in word:
            image = conjugated(name, *image)
        words.setdefault(image, word)
    return words


# Long strings share nearly all their gates.
@lru_cache(maxsize=2**14)
def _gates(image: _Image, qubit: int) -> Circuit:
    return tuple(Gate(_GATES[name][0], (qubit,), _GATES[name][1]) for name in _shortest_words()[image])


@lru_cache(maxsize=2**14)
def _cx(control: int, target: int) -> Gate:
    return Gate("cx", (control, target))


class CliffordFrame:
    """Holds numbered Paulis by columns: bit j of `x[q]` and `z[q]` is the factor of Pauli j on qubit q.

    A gate then updates all of them in a few operations on integers.
    """

    def __init__(self, paulis: Sequence[Pauli]) -> None:
        self._table = PauliTable.of(paulis)
        self.x, self.z = self._table.xs, self._table.zs
        self.cx_count = 0
        self._written: list[Gate] = []
        # One-qubit gates are multiplied together until their qubit is next used.
        self._waiting: defaultdict[int, _Image] = defaultdict(lambda: _IDENTITY)

    def support(self, row: int) -> list[int]:
        """The qubits on which a Pauli now acts, in ascending order."""
        bit = 1 << row
        return [qubit for qubit, x in self.x.items() if x & bit or self.z[qubit] & bit]

    def rotate(self, name: str, qubit: int) -> None:
        """Apply one of h, s, x and z, or sx for rx(π/2)."""
        self._table.apply((name, (qubit,)))
        self._waiting[qubit] = conjugated(name, *self._waiting[qubit])

    def rotate_to_z(self, row: int, qubit: int) -> None:
        """Make a Pauli's factor on one qubit Z."""
        bit = 1 << row
        if self.x[qubit] & bit:
            self.rotate("sx" if self.z[qubit] & bit else "h", qubit)

    def cx(self, control: int, target: int) -> None:
        self._table.apply(("cx", (control, target)))
        self._write((control, target))
        self._written.append(_cx(control, target))
        self.cx_count += 1

    def is_negative(self, row: int) -> bool:
        return bool(self._table.negative >> row & 1)

    def take(self, qubits: Iterable[int]) -> Circuit:
        """The gates since the last call, as far as these qubits need them."""
        self._write(qubits)
        circuit, self._written = tuple(self._written), []
        return circuit

    def _write(self, qubits: Iterable[int]) -> None:
        for qubit in qubits:
            if qubit in self._waiting:
                self._written += _gates(self._waiting.pop(qubit), qubit)
