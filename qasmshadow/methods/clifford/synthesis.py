"""A short Clifford circuit that rotates commuting Paulis into products of Z.

A Pauli of weight w that commutes with all of them takes w − 1 two-qubit gates to rotate into Z on one qubit,
and then they all have Z or nothing there. So we look for the lightest such Pauli, again and again.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from qasmshadow.ir.pauli import Pauli
from qasmshadow.methods.clifford.setting import INTO_Z
from qasmshadow.pauli.bit_sets import members
from qasmshadow.pauli.gf2 import null_space
from qasmshadow.pauli.table import PauliTable, Step

Factors = list[tuple[int, str]]


def diagonalising(paulis: Sequence[Pauli], *, gather: bool = False) -> list[Step]:
    """Paulis that commute qubit by qubit get no two-qubit gate.

    `gather` adds gates that leave each Pauli on a single qubit, unless it is a product of earlier ones. A
    readout error then meets it once.

    >>> diagonalising([Pauli.from_label("X0 X1"), Pauli.from_label("Z0 Z1")])
    [('cx', (0, 1)), ('h', (0,))]
    """
    circuit = _Circuit(PauliTable.of(paulis))
    while True:
        for qubit in list(circuit.open):
            free = [letter for letter in "ZXY" if not circuit.table.clashing(qubit, letter)]
            if free:
                circuit.finish([(qubit, free[0])])
        if not circuit.open:
            break
        for factors in circuit.commuting_pairs() or [circuit.lightest_commuting()]:
            circuit.finish(factors)
    return circuit.steps + (list(_gathering(circuit.table)) if gather else [])


def _gathering(table: PauliTable) -> Iterator[Step]:
    taken: set[int] = set()
    for number in range(table.size):
        qubits = [qubit for qubit, having in table.zs.items() if having >> number & 1]
        free = [qubit for qubit in qubits if qubit not in taken]
        if free:
            pairs = [*pairwise(free), *((qubit, free[-1]) for qubit in qubits if qubit in taken)]
            taken.add(free[-1])
            for pair in pairs:
                table.apply(("cx", pair))
                yield "cx", pair


class _Circuit:
    """The gates so far, the Paulis after them, and the qubits on which those are not yet diagonal."""

    def __init__(self, table: PauliTable) -> None:
        self.table, self.open = table, dict.fromkeys(table.xs)
        self.steps: list[Step] = []

    def commuting_pairs(self) -> list[Factors]:
        """Two factors that clash with the same Paulis: the nearest such pairs, on different qubits."""
        latest: dict[int, tuple[int, str]] = {}
        pairs = []
        for qubit in self.open:
            for letter in "ZXY":
                clashes = self.table.clashing(qubit, letter)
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
        qubits, clashes = list(self.open), []
        for qubit in qubits:
            clashes += [self.table.clashing(qubit, "Z"), self.table.clashing(qubit, "X")]
        products = null_space(clashes)
        products += [first ^ second for first, second in pairwise(products)]
        evens = (4 ** len(qubits) - 1) // 3
        best = min(products, key=lambda product: ((product | product >> 1) & evens).bit_count())
        return [(qubits[bit // 2], "IZXY"[best >> bit & 3]) for bit in members((best | best >> 1) & evens)]

    def finish(self, factors: Factors) -> None:
        """Rotate a product that commutes with all the Paulis into Z on its last qubit."""
        steps: list[Step] = [(INTO_Z[letter], (qubit,)) for qubit, letter in factors if letter != "Z"]
        steps += [("cx", pair) for pair in pairwise(qubit for qubit, _ in factors)]
        for step in steps:
            self.table.apply(step)
        self.steps += steps
        del self.open[factors[-1][0]]
