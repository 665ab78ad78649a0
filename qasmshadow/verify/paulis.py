"""Sparse Pauli operators with their phases, and the rotations about them that a program is reduced to."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

Qubits = frozenset[int]
# (x, z, k) stands for i^k · X^x · Z^z. These are plain tuples, since a flat file multiplies millions.
Pauli = tuple[Qubits, Qubits, int]

NOWHERE: Qubits = frozenset()
IDENTITY: Pauli = (NOWHERE, NOWHERE, 0)
QUARTER = math.pi / 2


def x_on(qubit: int) -> Pauli:
    """X on one qubit."""
    return frozenset((qubit,)), NOWHERE, 0


def z_on(qubit: int) -> Pauli:
    """Z on one qubit."""
    return NOWHERE, frozenset((qubit,)), 0


def times(left: Pauli, right: Pauli, power_of_i: int = 0) -> Pauli:
    """The product, times a power of i.

    >>> times(x_on(0), z_on(0), 1) == times(z_on(0), x_on(0), -1)
    True
    """
    swaps = len(left[1] & right[0])
    return left[0] ^ right[0], left[1] ^ right[1], (left[2] + right[2] + power_of_i + 2 * swaps) & 3


def negated(pauli: Pauli) -> Pauli:
    """−P."""
    return pauli[0], pauli[1], pauli[2] ^ 2


def anticommute(left: Pauli, right: Pauli) -> bool:
    """Whether PQ = −QP."""
    return bool((len(left[0] & right[1]) + len(left[1] & right[0])) & 1)


def support(pauli: Pauli) -> Qubits:
    """The qubits on which it acts."""
    return pauli[0] | pauli[1]


def product_of_letters(x: Qubits, z: Qubits) -> Pauli:
    """X, Y and Z on these qubits, with no sign."""
    return x, z, len(x & z) & 3


def sign_of(pauli: Pauli) -> int:
    """Of a Hermitian Pauli, against the plain product of its letters."""
    return -1 if (pauli[2] - len(pauli[0] & pauli[1])) & 2 else 1


def parted(pauli: Pauli, qubits: Qubits | set[int]) -> tuple[Pauli, Pauli]:
    """The letters on these qubits, and the rest, which keeps the sign."""
    x, z, k = pauli
    inside = product_of_letters(x & qubits, z & qubits)
    return inside, (x - inside[0], z - inside[1], (k - inside[2]) & 3)


def letters(pauli: Pauli) -> Iterator[tuple[int, int]]:
    """Each qubit with 1 for X, 2 for Z or 3 for Y."""
    x, z, _ = pauli
    for qubit in x:
        yield qubit, 3 if qubit in z else 1
    for qubit in z - x:
        yield qubit, 2


def turned(pauli: Pauli, axis: Pauli, quarters: int) -> Pauli:
    """R†·P·R, where R turns about `axis` by that many quarter turns."""
    quarters &= 3
    if not quarters or not anticommute(pauli, axis):
        return pauli
    return negated(pauli) if quarters == 2 else times(axis, pauli, quarters)


def substituted(pauli: Pauli, images: Mapping[int, Sequence[Pauli]]) -> Pauli:
    """With X and Z of some qubits replaced by their images."""
    x, z, k = pauli
    result = (x.difference(images), NOWHERE, k)
    for qubit in x - result[0]:
        result = times(result, images[qubit][0])
    kept = z.difference(images)
    for qubit in z - kept:
        result = times(result, images[qubit][1])
    return times(result, (NOWHERE, kept, 0))


@dataclass(slots=True, eq=False)
class Rotation:
    """exp(−i·θ·P/2), with θ in two parts so that whole quarter turns add up exactly."""

    pauli: Pauli
    quarters: int
    rest: float
    # How far rounding in the text can have moved θ.
    slack: float
    line: int
    # Whether it also had Z on other qubits, where that was certain to be 1.
    was_coupling: bool = False

    def repeated(self, times_over: int) -> None:
        """Multiply θ."""
        self.quarters *= times_over
        self.rest *= times_over
        self.slack *= times_over

    @property
    def angle(self) -> float:
        """θ, with its quarter turns taken modulo a full turn."""
        return ((self.quarters + 1) % 4 - 1) * QUARTER + self.rest


class Clashes:
    """A growing list of Paulis, indexed to tell quickly whether another anticommutes with any of them."""

    def __init__(self) -> None:
        self.paulis: list[Pauli | None] = []
        self._with_x: defaultdict[int, list[int]] = defaultdict(list)
        self._with_z: defaultdict[int, list[int]] = defaultdict(list)

    def add(self, pauli: Pauli) -> int:
        """Returns its number. Setting that entry of `paulis` to None takes it out again."""
        number = len(self.paulis)
        self.paulis.append(pauli)
        for qubit in pauli[0]:
            self._with_x[qubit].append(number)
        for qubit in pauli[1]:
            self._with_z[qubit].append(number)
        return number

    def any(self, pauli: Pauli, after: int = -1) -> bool:
        """Among the Paulis whose numbers are above `after`."""
        tried = set()
        sharing = [*map(self._with_z.get, pauli[0]), *map(self._with_x.get, pauli[1])]
        # A copy's few Paulis come before a pointer's many, which seldom clash.
        for numbers in sorted(filter(None, sharing), key=len):
            for number in reversed(numbers):
                if number <= after:
                    break
                if number not in tried:
                    tried.add(number)
                    if (other := self.paulis[number]) and anticommute(pauli, other):
                        return True
        return False


def light_cone(
    rotations: Sequence[Rotation],
    observed: Iterable[Pauli],
    must_stay: Callable[[Rotation], bool] = lambda _: False,
) -> list[Rotation]:
    """Without the rotations that commute with all that matters after them, and so change no outcome."""
    later, seen, kept = Clashes(), set(), []
    for pauli in observed:
        later.add(pauli)
    for rotation in reversed(rotations):
        key = rotation.pauli[:2]
        if must_stay(rotation) or later.any(rotation.pauli):
            kept.append(rotation)
            if key not in seen:
                seen.add(key)
                later.add(rotation.pauli)
    return kept[::-1]


class Groups:
    """Disjoint sets of numbers."""

    def __init__(self) -> None:
        self._parents: dict[int, int] = {}

    def of(self, member: int) -> int:
        """The member that stands for its set."""
        parents = self._parents
        while (parent := parents.get(member, member)) != member:
            parents[member] = parents.get(parent, parent)
            member = parent
        return member

    def join(self, members: Iterable[int]) -> None:
        """Make one set of theirs."""
        roots = {self.of(member) for member in members}
        self._parents.update(dict.fromkeys(roots, min(roots, default=0)))
