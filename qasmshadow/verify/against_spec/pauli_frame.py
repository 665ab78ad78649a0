"""A circuit of any width as rotations about Paulis, followed by a Clifford circuit."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cache
from typing import TYPE_CHECKING

from qasmshadow.ir.index import offset_of
from qasmshadow.ir.nodes import Circuit
from qasmshadow.verify.verdicts import NotProved

if TYPE_CHECKING:
    import stim

# A product of X, Y and Z with no sign: the qubits that have X or Y, and those that have Z or Y, as bit sets.
Word = tuple[int, int]
Terms = dict[Word, float]
IDENTITY: Word = (0, 0)

_CLIFFORDS = {"h": "H", "x": "X", "y": "Y", "z": "Z", "s": "S", "sdg": "S_DAG", "cx": "CX", "cz": "CZ"}
_QUARTER = math.pi / 2
_ROUNDING = 1e-13
# Products of two Paulis that one frame may take: a second or two.
_MAX_WORK = 2_000_000
_MAX_TERMS = 2_000


def word_of(factors: Iterable[tuple[int, str]]) -> Word:
    """From (qubit, letter) pairs."""
    x = z = 0
    for qubit, letter in factors:
        x |= (letter in "XY") << qubit
        z |= (letter in "ZY") << qubit
    return x, z


def members(bit_set: int) -> Iterator[int]:
    """In ascending order."""
    while bit_set:
        lowest = bit_set & -bit_set
        yield lowest.bit_length() - 1
        bit_set ^= lowest


def factors_of(word: Word) -> list[tuple[int, str]]:
    """The inverse of `word_of`."""
    x, z = word
    return [(qubit, "IXZY"[(x >> qubit & 1) + 2 * (z >> qubit & 1)]) for qubit in members(x | z)]


def anticommute(left: Word, right: Word) -> bool:
    """Whether PQ = −QP."""
    return bool(((left[0] & right[1]) ^ (left[1] & right[0])).bit_count() & 1)


def product(left: Word, right: Word) -> tuple[Word, int]:
    """The word W and the power k for which left·right = iᵏ·W.

    >>> product(word_of([(0, "X")]), word_of([(0, "Y")])) == (word_of([(0, "Z")]), 1)
    True
    """
    x, z = left[0] ^ right[0], left[1] ^ right[1]
    power = (left[0] & left[1]).bit_count() + (right[0] & right[1]).bit_count() - (x & z).bit_count()
    return (x, z), (power + 2 * (left[1] & right[0]).bit_count()) % 4


class PauliFrame:
    """U = C·R_K⋯R_1. Rotations that meet are merged, so that a circuit and its inverse leave nothing."""

    def __init__(self, circuit: Circuit, width: int) -> None:
        import stim

        # It takes P to C†PC.
        self._tableau = stim.Tableau(width)
        self._rotations: list[tuple[Word, float]] = []
        self._work = 0
        for gate in circuit:
            self._apply(gate.name, [offset_of(qubit) for qubit in gate.qubits], gate.angle or 0.0)

    def pulled_back(self, word: Word) -> Terms:
        """U†PU. Raises NotProved if it has too many terms."""
        start, sign = self._image(factors_of(word))
        terms = {start: float(sign)}
        for axis, angle in reversed(self._rotations):
            self._spend(len(terms) if len(terms) <= _MAX_TERMS else _MAX_WORK)
            rotated: Terms = defaultdict(float)
            for term, weight in terms.items():
                if anticommute(axis, term):
                    other, power = product(axis, term)
                    rotated[other] += weight * math.sin(angle) * (power - 2)
                    rotated[term] += weight * math.cos(angle)
                else:
                    rotated[term] += weight
            terms = {term: weight for term, weight in rotated.items() if abs(weight) > 1e-16}
        return terms

    def expectation(self, word: Word) -> float:
        """⟨0|U†PU|0⟩."""
        return math.fsum(weight for (x, _), weight in self.pulled_back(word).items() if not x)

    def _apply(self, name: str, qubits: list[int], angle: float) -> None:
        if name in _CLIFFORDS:
            self._tableau.prepend(_inverse_of(_CLIFFORDS[name]), qubits)
        elif name in ("t", "tdg"):
            self._rotate("Z", qubits[0], _QUARTER / 2 if name == "t" else -_QUARTER / 2)
        elif name in ("rx", "ry", "rz"):
            self._rotate(name[1].upper(), qubits[0], angle)
        elif name == "rzz":
            self._apply("cx", qubits, 0.0)
            self._rotate("Z", qubits[1], angle)
            self._apply("cx", qubits, 0.0)
        elif name in ("cp", "crz"):
            for qubit in qubits if name == "cp" else qubits[1:]:
                self._rotate("Z", qubit, angle / 2)
            self._apply("rzz", qubits, -angle / 2)
        else:
            raise NotProved(f"the gate {name} is not known to this check.")

    def _rotate(self, letter: str, qubit: int, angle: float) -> None:
        axis, sign = self._image([(qubit, letter)])
        if abs(math.remainder(angle, _QUARTER)) > _ROUNDING:
            angle += sign * self._take_back(axis)
        quarters = round(round(angle / _QUARTER, 9))
        rest = angle - quarters * _QUARTER
        if abs(rest) > _ROUNDING:
            self._rotations.append((axis, sign * rest))
        for _ in range(quarters % 4):
            self._tableau.prepend(_inverse_of(f"SQRT_{letter}"), [qubit])

    def _take_back(self, axis: Word) -> float:
        """Remove the last rotation about this axis, if nothing is in its way, and return its angle."""
        for number in reversed(range(len(self._rotations))):
            self._spend(1)
            earlier = self._rotations[number][0]
            if earlier == axis:
                return self._rotations.pop(number)[1]
            if anticommute(earlier, axis):
                break
        return 0.0

    def _image(self, factors: list[tuple[int, str]]) -> tuple[Word, int]:
        import stim

        tableau = self._tableau
        outputs = {"X": tableau.x_output, "Y": tableau.y_output, "Z": tableau.z_output}
        image = stim.PauliString(len(tableau))
        for qubit, letter in factors:
            image *= outputs[letter](qubit)
        x, z = (int.from_bytes(bits.tobytes(), "little") for bits in image.to_numpy(bit_packed=True))
        return (x, z), int(image.sign.real)

    def _spend(self, products: int) -> None:
        self._work += products
        if self._work > _MAX_WORK:
            raise NotProved("a circuit has too many rotations that do not cancel.")


@cache
def _inverse_of(name: str) -> "stim.Tableau":
    import stim

    return stim.Tableau.from_named_gate(name).inverse()
