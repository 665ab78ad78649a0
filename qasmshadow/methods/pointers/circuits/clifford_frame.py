"""Paulis as they look after the Clifford gates so far, and those gates, kept short."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cache, lru_cache
from itertools import product

from qasmshadow.ir.nodes import Circuit, Gate
from qasmshadow.ir.pauli import Pauli

# One-qubit gates, by the names used here.
_TURNS: dict[str, tuple[str, float | None]] = {
    **{name: (name, None) for name in ("h", "x", "z", "y", "s", "sdg")},
    "v": ("rx", math.pi / 2),
    "vdg": ("rx", -math.pi / 2),
    "w": ("ry", math.pi / 2),
    "wdg": ("ry", -math.pi / 2),
}
# What a gate makes of some Paulis on its qubit: their X bits, their Z bits, and which of them change sign.
_Image = tuple[int, int, int]
# The Paulis X and Z, as bits 0 and 1. Their image names a one-qubit Clifford.
_UNTURNED: _Image = (0b01, 0b10, 0)


def _turned(name: str, x: int, z: int, signs: int) -> _Image:
    match name:
        case "h":
            return z, x, signs ^ (x & z)
        case "s" | "sdg":
            return x, z ^ x, signs ^ (x & z) ^ (x if name == "sdg" else 0)
        case "v" | "vdg":
            return x ^ z, z, signs ^ (x & z) ^ (z if name == "v" else 0)
        case "w" | "wdg":
            return z, x, signs ^ (x & z) ^ (x if name == "w" else z)
        case _:
            return x, z, signs ^ (z if name != "z" else 0) ^ (x if name != "x" else 0)


@cache
def _shortest_words() -> dict[_Image, tuple[str, ...]]:
    """Two gates are enough for each of the 24 one-qubit Cliffords."""
    words: dict[_Image, tuple[str, ...]] = {}
    for word in (word for length in range(3) for word in product(_TURNS, repeat=length)):
        image = _UNTURNED
        for name in word:
            image = _turned(name, *image)
        words.setdefault(image, word)
    return words


# Long strings share nearly all their gates.
@lru_cache(maxsize=2**14)
def _gates(image: _Image, qubit: int) -> Circuit:
    return tuple(Gate(_TURNS[name][0], (qubit,), _TURNS[name][1]) for name in _shortest_words()[image])


@lru_cache(maxsize=2**14)
def _cx(control: int, target: int) -> Gate:
    return Gate("cx", (control, target))


class CliffordFrame:
    """Holds numbered Paulis by columns: bit j of `x[q]` and `z[q]` is the factor of Pauli j on qubit q.

    A gate then updates all of them in a few operations on integers.
    """

    def __init__(self, paulis: Sequence[Pauli]) -> None:
        qubits = sorted({qubit for pauli in paulis for qubit, _ in pauli.factors})
        self.x, self.z = dict.fromkeys(qubits, 0), dict.fromkeys(qubits, 0)
        self.signs = 0
        for row, pauli in enumerate(paulis):
            bit = 1 << row
            for qubit, letter in pauli.factors:
                if letter != "Z":
                    self.x[qubit] |= bit
                if letter != "X":
                    self.z[qubit] |= bit
        self.cx_count = 0
        self._written: list[Gate] = []
        # One-qubit gates are multiplied together until their qubit is next used.
        self._waiting: defaultdict[int, _Image] = defaultdict(lambda: _UNTURNED)

    def support(self, row: int) -> list[int]:
        """The qubits on which a Pauli now acts, in ascending order."""
        bit = 1 << row
        return [qubit for qubit, x in self.x.items() if x & bit or self.z[qubit] & bit]

    def turn(self, name: str, qubit: int) -> None:
        """Apply one of h, s, x and z, or v for rx(π/2)."""
        self.x[qubit], self.z[qubit], self.signs = _turned(name, self.x[qubit], self.z[qubit], self.signs)
        self._waiting[qubit] = _turned(name, *self._waiting[qubit])

    def turn_to_z(self, row: int, qubit: int) -> None:
        """Make a Pauli's factor on one qubit Z."""
        bit = 1 << row
        if self.x[qubit] & bit:
            self.turn("v" if self.z[qubit] & bit else "h", qubit)

    def cx(self, control: int, target: int) -> None:
        x, z = self.x, self.z
        both = x[control] & z[target]
        self.signs ^= both ^ (both & (x[target] ^ z[control]))
        x[target] ^= x[control]
        z[control] ^= z[target]
        self._write((control, target))
        self._written.append(_cx(control, target))
        self.cx_count += 1

    def is_negative(self, row: int) -> bool:
        return bool(self.signs >> row & 1)

    def take(self, qubits: Iterable[int]) -> Circuit:
        """The gates since the last call, as far as these qubits need them."""
        self._write(qubits)
        circuit, self._written = tuple(self._written), []
        return circuit

    def _write(self, qubits: Iterable[int]) -> None:
        for qubit in qubits:
            if qubit in self._waiting:
                self._written += _gates(self._waiting.pop(qubit), qubit)
