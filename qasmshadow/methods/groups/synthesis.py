"""A short Clifford circuit that turns commuting Paulis into products of Z.

A Pauli of weight w that commutes with all of them takes w − 1 two-qubit gates to turn into Z on one qubit,
and then they all have Z or nothing there. So we look for the lightest such Pauli, again and again.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from qasmshadow.ir.pauli import Pauli
from qasmshadow.methods.groups.bit_sets import members
from qasmshadow.methods.groups.group import Step

Factors = list[tuple[int, str]]


def diagonalising(paulis: Sequence[Pauli], *, gather: bool = False) -> list[Step]:
    """Paulis that commute qubit by qubit get no two-qubit gate.

    `gather` adds gates that leave each Pauli on a single qubit, unless it is a product of earlier ones. A
    readout error then meets it once.

    >>> diagonalising([Pauli.from_label("X0 X1"), Pauli.from_label("Z0 Z1")])
    [('cx', (0, 1)), ('h', (0,))]
    """
    columns = _Columns(paulis)
    while True:
        for qubit in list(columns.xs):
            x, z = columns.xs[qubit], columns.zs[qubit]
            if not x or not z or x == z:
                columns.finish([(qubit, "Z" if not x else "Y" if z else "X")])
        if not columns.xs:
            return columns.steps + (list(_gathering(columns.zs, len(paulis))) if gather else [])
        for factors in columns.commuting_pairs() or [columns.lightest_commuting()]:
            columns.finish(factors)


def _gathering(zs: dict[int, int], paulis: int) -> Iterator[Step]:
    taken: set[int] = set()
    for number in range(paulis):
        qubits = [qubit for qubit, having in zs.items() if having >> number & 1]
        if free := [qubit for qubit in qubits if qubit not in taken]:
            taken.add(free[-1])
            for control, target in [*pairwise(free), *((one, free[-1]) for one in qubits if one not in free)]:
                zs[control] ^= zs[target]
                yield "cx", (control, target)


class _Columns:
    """For each qubit, the Paulis with Z or Y there. Until it is diagonal, also those with X or Y."""

    def __init__(self, paulis: Sequence[Pauli]) -> None:
        self.xs = dict.fromkeys(sorted({qubit for pauli in paulis for qubit, _ in pauli.factors}), 0)
        self.zs = self.xs.copy()
        self.steps: list[Step] = []
        for number, pauli in enumerate(paulis):
            for qubit, letter in pauli.factors:
                self.xs[qubit] |= (letter != "Z") << number
                self.zs[qubit] |= (letter != "X") << number

    def clashes(self, qubit: int) -> Iterator[tuple[str, int]]:
        """For each letter on this qubit, the Paulis that anticommute with it."""
        return zip("ZXY", (self.xs[qubit], self.zs[qubit], self.xs[qubit] ^ self.zs[qubit]), strict=True)

    def commuting_pairs(self) -> list[Factors]:
        """Two factors that clash with the same Paulis: the nearest such pairs, on different qubits."""
        latest: dict[int, tuple[int, str]] = {}
        pairs = []
        for qubit in self.xs:
            for letter, clashes in self.clashes(qubit):
                if clashes in latest:
                    pairs.append([latest[clashes], (qubit, letter)])
                latest[clashes] = qubit, letter
        nearest = min((high - low for (low, _), (high, _) in pairs), default=0)
        chosen, taken = [], set[int]()
        for pair in pairs:
            (low, _), (high, _) = pair
            if high - low == nearest and taken.isdisjoint((low, high)):
                chosen.append(pair)
                taken |= {low, high}
        return chosen

    def lightest_commuting(self) -> Factors:
        """By Gaussian elimination. Bits 2k and 2k + 1 of a product stand for Z and X on the k-th qubit."""
        qubits = list(self.xs)
        pivots: dict[int, tuple[int, int]] = {}
        products = []
        for place, clashes in enumerate(column[qubit] for qubit in qubits for column in (self.xs, self.zs)):
            product = 1 << place
            while pivot := pivots.get(clashes.bit_length()):
                clashes, product = clashes ^ pivot[0], product ^ pivot[1]
            if clashes:
                pivots[clashes.bit_length()] = clashes, product
            else:
                products.append(product)
        products += [one ^ other for one, other in pairwise(products)]
        evens = (4 ** len(qubits) - 1) // 3
        best = min(products, key=lambda product: ((product | product >> 1) & evens).bit_count())
        return [(qubits[bit // 2], "IZXY"[best >> bit & 3]) for bit in members((best | best >> 1) & evens)]

    def finish(self, factors: Factors) -> None:
        """Turn a product that commutes with all the Paulis into Z on its last qubit."""
        xs, zs = self.xs, self.zs
        for qubit, letter in factors:
            if letter == "X":
                xs[qubit], zs[qubit] = zs[qubit], xs[qubit]
            elif letter == "Y":
                xs[qubit] ^= zs[qubit]
            if letter != "Z":
                self.steps.append(("h" if letter == "X" else "sx", (qubit,)))
        for (control, _), (target, _) in pairwise(factors):
            xs[target] ^= xs[control]
            zs[control] ^= zs[target]
            self.steps.append(("cx", (control, target)))
        del xs[factors[-1][0]]
