"""Many Pauli strings at once, packed by qubit."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from qasmshadow.ir.pauli import Pauli
from qasmshadow.pauli.bit_sets import incidences
from qasmshadow.pauli.conjugation import Step as Step
from qasmshadow.pauli.conjugation import conjugated

_INVERSES = {"s": "sdg", "sdg": "s", "sx": "sxdg", "sxdg": "sx", "sy": "sydg", "sydg": "sy"}


@dataclass(eq=False)
class PauliTable:
    """Signed Pauli strings. Each column is a set of strings, so one integer operation acts on them all.

    >>> table = PauliTable.of([Pauli.from_label("X0 X1"), Pauli.from_label("Y0 Y1")])
    >>> rotated = table.after([("cx", (0, 1)), ("h", (0,))])
    >>> [pauli.label for pauli in rotated.paulis()], bin(rotated.negative)
    (['Z0', 'Z0 Z1'], '0b10')
    """

    size: int
    # For each qubit, the strings that have X or Y there, and those that have Z or Y. The keys are the same.
    xs: dict[int, int]
    zs: dict[int, int]
    # The strings whose sign is −1.
    negative: int = 0

    @classmethod
    def of(cls, paulis: Sequence[Pauli | None]) -> "PauliTable":
        """The strings in this order. None stands for the identity."""
        having: defaultdict[tuple[int, str], bytearray] = defaultdict(lambda: bytearray(len(paulis) // 8 + 1))
        for number, pauli in enumerate(paulis):
            place, bit = number >> 3, 1 << (number & 7)
            for factor in pauli.factors if pauli else ():
                having[factor][place] |= bit
        xs = dict.fromkeys(sorted({qubit for qubit, _ in having}), 0)
        zs = xs.copy()
        for (qubit, letter), flags in having.items():
            strings = int.from_bytes(flags, "little")
            if letter != "Z":
                xs[qubit] |= strings
            if letter != "X":
                zs[qubit] |= strings
        return cls(len(paulis), xs, zs)

    def paulis(self) -> list[Pauli]:
        """The strings, without their signs."""
        qubits = sorted(self.xs)
        columns = []
        for qubit in qubits:
            x, z = self.xs[qubit], self.zs[qubit]
            columns += [x & ~z, x & z, z & ~x]
        strings, places = incidences(columns, self.size)
        factors = [_factor(qubits[place // 3], "XYZ"[place % 3]) for place in places.tolist()]
        starts = np.searchsorted(strings, np.arange(self.size + 1)).tolist()
        return [Pauli(tuple(factors[starts[number] : starts[number + 1]])) for number in range(self.size)]

    def clashing(self, qubit: int, letter: str) -> int:
        """The strings that anticommute with one letter on one qubit."""
        x, z = self.xs.get(qubit, 0), self.zs.get(qubit, 0)
        return z if letter == "X" else x if letter == "Z" else x ^ z

    def anticommuting(self, pauli: Pauli) -> int:
        """The strings that anticommute with a Pauli."""
        odd = 0
        for qubit, letter in pauli.factors:
            odd ^= self.clashing(qubit, letter)
        return odd

    def clashing_on_a_qubit(self, pauli: Pauli) -> int:
        """The strings that do not commute with a Pauli qubit by qubit."""
        found = 0
        for qubit, letter in pauli.factors:
            found |= self.clashing(qubit, letter)
        return found

    def diagonal_on(self, qubits: Iterable[int]) -> int:
        """The strings that are products of Z on these qubits alone."""
        allowed, others = set(qubits), 0
        for qubit, x in self.xs.items():
            others |= x if qubit in allowed else x | self.zs[qubit]
        return (1 << self.size) - 1 & ~others

    def after(self, circuit: Iterable[Step]) -> "PauliTable":
        """U·P·U† for each string P."""
        table = PauliTable(self.size, self.xs.copy(), self.zs.copy(), self.negative)
        for step in circuit:
            table.apply(step)
        return table

    def before(self, circuit: Sequence[Step]) -> "PauliTable":
        """U†·P·U for each string P."""
        return self.after((_INVERSES.get(name, name), qubits) for name, qubits in reversed(circuit))

    def apply(self, step: Step) -> None:
        """Conjugate in place by cx, or by a one-qubit gate that `conjugated` knows."""
        name, qubits = step
        xs, zs, qubit = self.xs, self.zs, qubits[0]
        x, z = xs.setdefault(qubit, 0), zs.setdefault(qubit, 0)
        if name == "cx":
            target = qubits[1]
            target_x, target_z = xs.setdefault(target, 0), zs.setdefault(target, 0)
            self.negative ^= x & target_z & ~(target_x ^ z)
            xs[target], zs[qubit] = target_x ^ x, z ^ target_z
        else:
            xs[qubit], zs[qubit], self.negative = conjugated(name, x, z, self.negative)


# Thousands of strings are made of the same few factors, which this lets them share.
@lru_cache(maxsize=2**14)
def _factor(qubit: int, letter: str) -> tuple[int, str]:
    return qubit, letter
