"""From one Pauli's marker straight to the next.

No marker is undone. The next Pauli is taken as it looks in the present Clifford frame, and gathered on
one qubit by the cx gates that also shorten the Paulis to come. Among Paulis that commute with all that
they overtake, the shortest goes first. Neither choice changes what the couplings do to a copy.
"""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from qasmshadow.ir.nodes import Circuit
from qasmshadow.ir.pauli import Pauli
from qasmshadow.ir.walk import inverse
from qasmshadow.methods.pointers.circuits.clifford_frame import CliffordFrame
from qasmshadow.problem.paulis import pauli_effect

# How many places ahead a Pauli may come from, and how far the choice of gates looks.
WINDOW = 128
# A Pauli on more qubits than this is gathered along a plain ladder, which takes no search.
LONGEST_SEARCHED = 24
# So is every Pauli on more than four, once the search has looked at this many pairs of qubits.
MOST_SEARCHED = 150_000
# Ways of looking ahead. Each Pauli in the window counts once, and once more for each k if among the next k.
OUTLOOKS = ((1, 2, 4, 16), (1, 1, 1, 2, 2, 4), ())
# All of them are tried for this many Paulis. For more, only the first.
MOST_COMPARED = 200


class Hop(NamedTuple):
    """After `gates`, the qubit `flag` reads 1 exactly where the Pauli of this number is +1."""

    number: int
    gates: Circuit
    flag: int


class Walk(NamedTuple):
    """Every Pauli once. `way_back` then undoes all their gates, if that was asked for."""

    hops: tuple[Hop, ...]
    way_back: Circuit

    @property
    def two_qubit_gates(self) -> int:
        circuits = [*(hop.gates for hop in self.hops), self.way_back]
        return sum(len(step.qubits) == 2 for circuit in circuits for step in circuit)


@lru_cache(maxsize=16)
def walk(pools: tuple[tuple[Pauli, ...], ...], closed: bool) -> Walk:
    """The Paulis are numbered through all pools, and none leaves its pool. A `closed` walk has a way back.

    It never has more two-qubit gates than marking and unmarking each Pauli in turn.

    >>> paulis = tuple(map(Pauli.from_label, ["X0 X1 X2", "Z0 Z1", "X0 Y1 Y2", "Y0 Z2"]))
    >>> walk((paulis,), closed=False).two_qubit_gates
    4
    """
    paulis = [pauli for pool in pools for pauli in pool]
    rungs = [len(pauli.factors) - 1 for pauli in paulis]
    best, most = None, 2 * sum(rungs) - (0 if closed else rungs[-1])
    for outlook in OUTLOOKS if len(paulis) <= MOST_COMPARED else OUTLOOKS[:1]:
        if found := _Walker(pools, closed, outlook).within(most):
            best, most = found, found.two_qubit_gates - 1
    return best or _marked_and_unmarked(paulis, closed)


def _marked_and_unmarked(paulis: Sequence[Pauli], closed: bool) -> Walk:
    hops: list[Hop] = []
    undo: Circuit = ()
    for number, effect in enumerate(map(pauli_effect, paulis)):
        hops.append(Hop(number, undo + effect.marker, effect.flag))
        undo = inverse(effect.marker)
    return Walk(tuple(hops), undo if closed else ())


class _Walker:
    def __init__(self, pools: Sequence[Sequence[Pauli]], closed: bool, outlook: tuple[int, ...]) -> None:
        self._pools, self._closed, self._outlook = pools, closed, outlook
        paulis = [pauli for pool in pools for pauli in pool]
        qubits = sorted({qubit for pauli in paulis for qubit, _ in pauli.factors}) if closed else []
        # The way back is known from what has become of each qubit's Z and X, which are the last rows.
        self._homes = {qubit: len(paulis) + 2 * number for number, qubit in enumerate(qubits)}
        rows = paulis + [Pauli(((qubit, letter),)) for qubit in qubits for letter in "ZX"]
        self._frame = CliffordFrame(rows)
        self._left = (1 << len(rows)) - 1
        self._searched = 0
        self._blockers = [self._clashes_before(row, pauli) for row, pauli in enumerate(paulis)]

    def _clashes_before(self, row: int, pauli: Pauli) -> int:
        """Which of the WINDOW rows before this one anticommute with it. The nearest is the highest bit."""
        clashes = 0
        for qubit, letter in pauli.factors:
            if letter != "Z":
                clashes ^= self._frame.z[qubit]
            if letter != "X":
                clashes ^= self._frame.x[qubit]
        return (clashes << WINDOW >> row) & ((1 << WINDOW) - 1)

    def within(self, most: int) -> Walk | None:
        """The walk, unless it takes more than `most` two-qubit gates."""
        frame, hops, end = self._frame, [], 0
        for pool in self._pools:
            end += len(pool)
            for _ in pool:
                row = self._next(end)
                flag = self._gather(row)
                if not frame.is_negative(row):
                    frame.rotate("x", flag)
                hops.append(Hop(row, frame.take([flag]), flag))
                if frame.cx_count > most:
                    return None
        found = Walk(tuple(hops), self._way_back(hops) if self._closed else ())
        return found if found.two_qubit_gates <= most else None

    def _window(self) -> tuple[int, int]:
        """The first row that is left, and the mask of those left in the window from it."""
        first = max(0, (self._left & -self._left).bit_length() - 1)
        return first, self._left >> first & ((1 << WINDOW) - 1)

    def _next(self, end: int) -> int:
        """The shortest Pauli below `end` that commutes with all the earlier ones that are left."""
        first, left = self._window()
        ready = sum(
            1 << place
            for place in range(min(WINDOW, end - first))
            if left >> place & 1 and not self._blockers[first + place] >> (WINDOW - place) & left
        )
        if ready > 1:
            # Each Pauli's length is counted in binary, with a mask for each digit.
            digits, wanted = [0] * len(self._frame.x).bit_length(), ready << first
            for x, z in zip(self._frame.x.values(), self._frame.z.values(), strict=True):
                carry, place = (x & wanted | z & wanted) >> first, 0
                while carry:
                    digits[place], carry, place = digits[place] ^ carry, digits[place] & carry, place + 1
            for digit in reversed(digits):
                ready = ready & ~digit or ready
        return first + (ready & -ready).bit_length() - 1

    def _gather(self, row: int, onto: int | None = None) -> int:
        """Turn a Pauli into Z on one qubit, up to sign, and return that qubit."""
        frame = self._frame
        self._left &= ~(1 << row)
        qubits = frame.support(row)
        for qubit in qubits:
            frame.rotate_to_z(row, qubit)
        if onto is not None and onto not in qubits:
            frame.cx(onto, qubits[0])
            qubits = sorted([onto, *qubits])
        if len(qubits) > (LONGEST_SEARCHED if self._searched < MOST_SEARCHED else 4):
            ladder = sorted(qubits, key=lambda qubit: qubit == onto)
            for control, target in pairwise(ladder):
                frame.cx(control, target)
            return ladder[-1]
        first, left = self._window()
        masks = [left, *(_lowest(left, count) for count in self._outlook)]
        while len(qubits) > 1:
            options = (option for option in self._options(qubits, first, masks) if option[-2] != onto)
            *_, twisted, control, target = min(options)
            if twisted:
                frame.rotate("s", target)
            frame.cx(control, target)
            qubits.remove(control)
        return qubits[0]

    def _options(self, qubits: list[int], first: int, masks: list[int]) -> Iterator[tuple[int, ...]]:
        """Each cx that takes a qubit out of a product of Zs, with or without an s on its target first.

        They sort by how much longer the coming Paulis get.
        """
        x = {qubit: self._frame.x[qubit] >> first & masks[0] for qubit in qubits}
        z = {qubit: self._frame.z[qubit] >> first & masks[0] for qubit in qubits}
        self._searched += len(qubits)
        # Only neighbours in the list: any pair saves a tenth more, which routing would lose again.
        for control, target in [*pairwise(qubits), *pairwise(qubits[::-1])]:
            on_control, on_target = x[control] | z[control], x[target] | z[target]
            for twisted, z_target in enumerate((z[target], z[target] ^ x[target])):
                new_control = x[control] | z[control] ^ z_target
                new_target = x[target] ^ x[control] | z_target
                longer = new_control & ~on_control | new_target & ~on_target
                shorter = on_control & ~new_control | on_target & ~new_target
                growth = sum((longer & mask).bit_count() - (shorter & mask).bit_count() for mask in masks)
                yield growth, abs(target - control), twisted, control, target

    def _way_back(self, hops: Sequence[Hop]) -> Circuit:
        """Bring each qubit's Z and X home, the shortest first, unless retracing the walk is shorter."""
        frame, walked = self._frame, self._frame.cx_count
        homes = dict(self._homes)
        while homes and frame.cx_count <= 2 * walked:
            qubit = min(list(homes)[:LONGEST_SEARCHED], key=self._way_home)
            z_row = homes.pop(qubit)
            self._gather(z_row, qubit)
            x_row = z_row + 1
            self._left &= ~(1 << x_row)
            frame.rotate("h", qubit)
            for other in frame.support(x_row):
                if other != qubit:
                    frame.rotate_to_z(x_row, other)
                    frame.cx(other, qubit)
            frame.rotate_to_z(x_row, qubit)
            frame.rotate("h", qubit)
            for row, name in [(z_row, "x"), (x_row, "z")]:
                if frame.is_negative(row):
                    frame.rotate(name, qubit)
        if frame.cx_count > 2 * walked:
            return inverse([step for hop in hops for step in hop.gates])
        return frame.take(self._homes)

    def _way_home(self, qubit: int) -> int:
        """About the cx gates that it takes to bring a qubit's Z and X home."""
        z_support, x_support = (self._frame.support(self._homes[qubit] + row) for row in (0, 1))
        return len(z_support) + len(x_support) + 2 * (qubit not in z_support)


def _lowest(mask: int, count: int) -> int:
    """The lowest `count` bits that are set."""
    rest = mask
    for _ in range(count):
        rest &= rest - 1
    return mask ^ rest
