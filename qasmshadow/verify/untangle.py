"""Taking couplings back out of the tableau.

A coupling by a large angle holds whole quarter turns, and a counter's first qubit is coupled by nothing
else. Those went into the tableau with the swaps, and show there as rows of the pointer that act on a copy.
Each is made a rotation again and moved back to its place. Every step here is an identity, so a poor guess
can only keep a file from being proved.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import combinations

from qasmshadow.verify.frame import Rows
from qasmshadow.verify.paulis import (
    IDENTITY,
    Clashes,
    Groups,
    Pauli,
    Qubits,
    Rotation,
    anticommute,
    parted,
    product_of_letters,
    support,
    times,
    turned,
)

# Some virtual qubits, and the rows of the file's qubits that should hold them and nothing else.
Holder = tuple[Qubits, Sequence[Rows]]


def untangled(
    rotations: list[Rotation], holders: Sequence[Holder], all_rows: Iterable[Rows]
) -> list[Rotation]:
    """The rotations with the couplings restored. `all_rows`, among them the holders', change to match."""
    waiting = [holder for holder in holders if _outside(holder)]
    if not waiting:
        return rotations
    held = frozenset().union(*(qubits for qubits, _ in holders))
    coupled = _coupled_axes(rotations, waiting, held)
    factors = {holder[0]: _factors(holder, coupled[holder[0]]) for holder in waiting}
    own_axes = [{axis for axes in own.values() for axis in axes} for own in factors.values()]
    if any(anticommute(*pair) for axes in own_axes for pair in combinations(axes, 2)):
        return rotations
    moves = _Moves(rotations, held, set().union(*own_axes), all_rows)
    # The first pointer's couplings leave their mark on the later ones', so those have to wait.
    while ready := [holder for holder in waiting if _outside(holder).isdisjoint(held)]:
        for holder in ready:
            waiting.remove(holder)
            moves.restore(holder, factors[holder[0]])
    return moves.rotations()


def _outside(holder: Holder) -> Qubits:
    qubits, rows = holder
    return frozenset().union(*(support(row) for pair in rows for row in pair)) - qubits


def _axes(holder: Holder) -> dict[int, Pauli]:
    """For each foreign qubit in the rows, the pointer's Pauli that must have been coupled to it."""
    qubits, rows = holder
    axes: dict[int, Pauli] = {}
    for pair in rows:
        for row, partner in (pair, pair[::-1]):
            inner = parted(partner, qubits)[0]
            for qubit in support(row) - qubits:
                axes[qubit] = product_of_letters(*times(axes.get(qubit, IDENTITY), inner)[:2])
    return axes


def _coupled_axes(
    rotations: Iterable[Rotation], holders: Sequence[Holder], held: Qubits
) -> dict[Qubits, dict[Pauli, None]]:
    """For each holder, its part of every rotation that also acts on a copy, in the order of first use."""
    holder_of = {qubit: qubits for qubits, _ in holders for qubit in qubits}
    axes: dict[Qubits, dict[Pauli, None]] = {qubits: {} for qubits, _ in holders}
    for rotation in rotations:
        touched = support(rotation.pauli)
        if not touched <= held:
            for qubits in {holder_of[qubit] for qubit in touched if qubit in holder_of}:
                axes[qubits].setdefault(parted(rotation.pauli, qubits)[0])
    return axes


def _factors(holder: Holder, seen: Iterable[Pauli]) -> dict[Pauli, list[Pauli]]:
    """Each of `_axes` as a product of the axes of single qubits, which the pointer's first couplings show."""
    products = list(dict.fromkeys(_axes(holder).values()))
    singles = [axis for axis in seen if not any(anticommute(axis, one) for one in products)]
    echelon: dict[tuple[int, int], tuple[Pauli, frozenset[Pauli]]] = {}
    factors = {}
    for axis in [*singles, *products]:
        rest, used = axis, frozenset[Pauli]()
        while (pivot := (0, min(rest[0])) if rest[0] else (1, min(rest[1])) if rest[1] else None) in echelon:
            rest, used = times(rest, echelon[pivot][0]), used ^ echelon[pivot][1]
        if pivot:
            echelon[pivot] = rest, used | {axis}
        factors[axis] = [axis] if pivot else sorted(used, key=[*singles, *products].index)
    return {product: factors[product] for product in products}


def _from_first_coupling(rotations: Iterable[Rotation], held: Qubits) -> Iterator[Rotation]:
    """The pointers' rotations that are no part of their starts."""
    late = Clashes()
    for rotation in rotations:
        inner, outer = parted(rotation.pauli, held)
        if support(inner) and (support(outer) or late.any(inner)):
            late.add(inner)
            yield rotation


class _Moves:
    def __init__(
        self, rotations: list[Rotation], held: Qubits, axes: set[Pauli], all_rows: Iterable[Rows]
    ) -> None:
        self._places = {rotation: Fraction(number) for number, rotation in enumerate(rotations)}
        self._rows = list(all_rows)
        # A tangled pointer's readout acts on every copy. The other rotations tell the copies apart.
        clashes = Clashes()
        for axis in axes:
            clashes.add(axis)
        self._off_axis = [rotation for rotation in rotations if clashes.any(rotation.pauli)]
        off_axis = set(self._off_axis)
        self._readouts = off_axis.intersection(_from_first_coupling(rotations, held))
        others = [(one, support(one.pauli) - held) for one in rotations if one not in off_axis]
        self._copies = Groups()
        for _, qubits in others:
            self._copies.join(qubits)
        self._on_copy: defaultdict[int, list[Rotation]] = defaultdict(list)
        for rotation, qubits in others:
            if qubits:
                self._on_copy[self._copies.of(min(qubits))].append(rotation)

    def rotations(self) -> list[Rotation]:
        return sorted(self._places, key=self._places.__getitem__)

    def restore(self, holder: Holder, factors: dict[Pauli, list[Pauli]]) -> None:
        qubits, rows = holder
        parts: defaultdict[tuple[Pauli, int], set[int]] = defaultdict(set)
        for qubit, axis in _axes(holder).items():
            if axis in factors:
                parts[axis, self._copies.of(qubit)].add(qubit)
        for (product, copy), part in parts.items():
            touching = [row for pair in rows for row in pair if not part.isdisjoint(support(row))]
            for axis in factors[product] if touching else ():
                self._move_back(axis, parted(touching[0], part)[0], qubits, copy)

    def _move_back(self, axis: Pauli, on_copy: Pauli, pointer: Qubits, copy: int) -> None:
        """Split a quarter turn about axis·on_copy off the tableau, and carry it past what it has marked."""
        turn = times(axis, on_copy)
        for rows in self._rows:
            rows[:] = [turned(row, turn, -1) for row in rows]

        def is_later(rotation: Rotation) -> bool:
            marked = not pointer.isdisjoint(support(rotation.pauli)) and not anticommute(rotation.pauli, axis)
            return marked or rotation in self._readouts

        low, high, line = Fraction(-1), Fraction(len(self._places)), 0
        marked = [rotation for rotation in self._off_axis if anticommute(rotation.pauli, turn)]
        for rotation in sorted([*self._on_copy[copy], *marked], key=self._places.__getitem__)[::-1]:
            if anticommute(rotation.pauli, turn) and not is_later(rotation):
                low = self._places[rotation]
                break
            high, line = self._places[rotation], rotation.line
            rotation.pauli = turned(rotation.pauli, turn, -1)
        restored = Rotation(turn, 1, 0.0, 0.0, line)
        self._places[restored] = (low + high) / 2
        self._on_copy[copy].append(restored)
