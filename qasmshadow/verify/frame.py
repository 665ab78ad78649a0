"""A circuit as rotations about Paulis, with its Clifford gates pushed to the end.

The state is C·R_K⋯R_1|0…0⟩. The rotations act on *virtual* qubits, each of which starts in |0⟩, and the
tableau holds C†·X·C and C†·Z·C for each qubit of the file. Swaps and changes of gate set vanish in C. A
reset gives its qubit a new virtual one, and a measurement copies its qubit onto a new one.
"""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import count
from typing import NamedTuple

from qasmshadow.ir.index import Index
from qasmshadow.verify.paulis import (
    NOWHERE,
    QUARTER,
    Clashes,
    Pauli,
    Qubits,
    Rotation,
    anticommute,
    negated,
    sign_of,
    times,
    turned,
    x_on,
    z_on,
)
from qasmshadow.verify.verdicts import Differs

# The images of X and of Z.
Rows = list[Pauli]
# A few units in the last place of an angle as it is written.
_ROUNDING = 1e-15
_FIXED = {
    **{letter: (letter, math.pi) for letter in "xyz"},
    **{name: ("z", QUARTER * part) for name, part in (("s", 1), ("sdg", -1), ("t", 0.5), ("tdg", -0.5))},
}


@dataclass(slots=True, eq=False)
class Reading:
    """A measurement, with its qubit's rows at that time. The bit is 1 where the image of Z is −1."""

    bit: Index
    rows: Rows
    # The rounds of each folded loop around it, by counter.
    loops: dict[str, int]
    line: int


class Blank(NamedTuple):
    """A qubit's known state: the virtual qubits in |0⟩ whose parity fixes it, and a Pauli that flips it."""

    zeros: Qubits
    flip: Pauli


@dataclass
class Virtuals:
    """What all frames of one trace share."""

    # Angles below this are taken for noise. What that costs is added up in `Frame.neglected`.
    noise: float
    # Couplings above an eighth of a turn, which are kept whole. See `large_angles`.
    large: dict[float, float] = field(default_factory=dict)
    # Whether a gate whose control is certain is taken out of the tableau even where it is no router's move.
    drops_idle_gates: bool = False
    # For a virtual qubit that stands for one in every round of some loops, the families of those loops.
    families: dict[int, frozenset[str]] = field(default_factory=dict)
    sizes: dict[str, int] = field(default_factory=dict)
    # Those in no known state, each with the line of the loop that left it so.
    unknown: dict[int, int] = field(default_factory=dict)
    # Those that hold a measurement's outcome.
    records: set[int] = field(default_factory=set)
    numbers: Callable[[], int] = field(default_factory=lambda: count().__next__)

    def new(self, families: frozenset[str] = frozenset()) -> int:
        """One more virtual qubit."""
        qubit = self.numbers()
        if families:
            self.families[qubit] = families
        return qubit

    def families_of(self, qubits: Qubits | set[int]) -> frozenset[str]:
        """Of all these qubits together."""
        if not self.families:
            return frozenset()
        return frozenset().union(*(self.families.get(qubit, ()) for qubit in qubits))

    def rounds(self, families: frozenset[str]) -> int:
        """How many things one thing in these families stands for."""
        return math.prod(self.sizes[family] for family in families)


class Frame:
    """The tableau and the rotations so far, of a whole program or of one round of a loop."""

    def __init__(
        self, virtuals: Virtuals, first_use: Callable[[int], Rows], families: frozenset[str] = frozenset()
    ) -> None:
        """`first_use` gives the rows that a qubit of the file has at the start."""
        self.virtuals, self.families = virtuals, families
        self.rows: dict[int, Rows] = {}
        self.readings: list[Reading] = []
        self.neglected = 0.0
        # The virtual qubits that may have left |0⟩.
        self.excited: set[int] = set()
        self._first_use = first_use
        # Turns about Z wait for the qubit's next gate that is not diagonal: (angle, slack, line). Phases
        # that a compiler carries from gate to gate then cancel before they are ever seen.
        self._waiting: dict[int, tuple[float, float, int]] = {}
        self._rotations: list[Rotation | None] = []
        self._clashes = Clashes()
        self._latest: dict[tuple[Qubits, Qubits], int] = {}

    def settled(self) -> list[Rotation]:
        """All rotations so far, in the order in which they act."""
        self.settle()
        return [rotation for rotation in self._rotations if rotation]

    def settle(self) -> None:
        """Let no turn wait."""
        for qubit in list(self._waiting):
            self.of(qubit)

    def of(self, qubit: int) -> Rows:
        """A qubit's rows after all its gates so far."""
        rows = self._rows(qubit)
        if qubit in self._waiting:
            _turn(rows, "z", self._merge(rows[1], *self._waiting.pop(qubit)))
        return rows

    def _rows(self, qubit: int) -> Rows:
        return self.rows.get(qubit) or self.rows.setdefault(qubit, self._first_use(qubit))

    def reset(self, qubit: int) -> None:
        """Whatever the qubit held is never touched again, which is the same as tracing it out."""
        self._waiting.pop(qubit, None)
        self.rows[qubit] = rows_of(self.virtuals.new(self.families))

    def measure(self, qubit: int) -> Rows:
        """A cx onto a new virtual qubit, which is read at the very end. Returns the rows of a `Reading`."""
        rows, record = self.of(qubit), self.virtuals.new(self.families)
        x, z = rows
        rows[0] = times(x, x_on(record))
        self.virtuals.records.add(record)
        return [x, times(z, z_on(record))]

    def gate(self, name: str, qubits: tuple[int, ...], angle: float | None, line: int) -> None:
        """Apply a gate of the IR."""
        if len(qubits) > 1:
            self._pair_gate(name, qubits, angle, line)
        elif name == "h":
            self.of(qubits[0]).reverse()
        elif angle is None:
            self._rotate(qubits[0], *_FIXED[name], line)
        else:
            self._rotate(qubits[0], name[1], angle, line)

    def append(self, rotation: Rotation) -> int:
        """Add a rotation as it is. Nothing is merged into it later, unless `_latest` names it."""
        self._rotations.append(rotation)
        self.excited.update(rotation.pauli[0])
        return self._clashes.add(rotation.pauli)

    def known_state(self, rows: Rows) -> tuple[str, Pauli] | None:
        """The letter of a qubit whose value is certain, and its image: Z on virtual qubits in |0⟩."""
        letter = "z" if not rows[1][0] else "x" if not rows[0][0] else "y" if rows[0][0] == rows[1][0] else ""
        if letter and self.excited.isdisjoint((image := _image(rows, letter))[1]):
            return letter, image
        return None

    def blank(self, qubit: int) -> Blank | None:
        """Its state, if it holds just one virtual qubit in |0⟩. With `drops_idle_gates`, any known state."""
        rows = self._rows(qubit)
        (x1, z1, _), (x2, z2, _) = rows
        if not self.virtuals.drops_idle_gates and (
            len(x1) + len(z1) + len(x2) + len(z2) > 3 or len(x1 | z1 | x2 | z2) > 1
        ):
            return None
        known = self.known_state(rows)
        return known and Blank(known[1][1], rows[known[0] == "x"])

    def vacate(self, source: int, destination: int, blank: Blank) -> None:
        """If `source` now has the state that one of the two had as `blank`, let it hold that and no more."""
        known = self.known_state(self.rows[source])
        if not known or known[1][1] != blank.zeros:
            return
        letter, image = known
        self.rows[source][:] = _rows_with(letter, image, blank.flip)
        self.rows[destination][:] = [
            times(row, (NOWHERE, blank.zeros, 0)) if anticommute(row, blank.flip) else row
            for row in self.rows[destination]
        ]

    def _rotate(self, qubit: int, letter: str, angle: float, line: int) -> None:
        """Whole quarter turns go into the tableau."""
        quarters, rest, slack = _split(angle)
        if letter == "z":
            if rest:
                earlier, earlier_slack, _ = self._waiting.get(qubit, (0.0, 0.0, 0))
                self._waiting[qubit] = rest + earlier, slack + earlier_slack, line
            _turn(self._rows(qubit), letter, quarters)
        elif not rest and not quarters & 1:
            if quarters & 2 and (waiting := self._waiting.get(qubit)):
                self._waiting[qubit] = -waiting[0], *waiting[1:]
            _turn(self._rows(qubit), letter, quarters)
        else:
            rows = self.of(qubit)
            _turn(
                rows, letter, quarters + (self._merge(_image(rows, letter), rest, slack, line) if rest else 0)
            )

    def _pair_gate(self, name: str, qubits: tuple[int, ...], angle: float | None, line: int) -> None:
        one, other = qubits
        if one == other:
            raise Differs("this gate names one qubit twice.", line)
        first, second = self._rows(one), self.of(other) if name == "cx" else self._rows(other)
        if name == "cx":
            first[0], second[1] = times(first[0], second[0]), times(first[1], second[1])
        elif angle is None:
            first[0], second[0] = times(first[0], second[1]), times(first[1], second[0])
        else:
            if name != "rzz":
                for qubit in qubits[name == "crz" :]:
                    self._rotate(qubit, "z", angle / 2, line)
                angle /= -2
            axis, (quarters, rest, slack) = times(first[1], second[1]), _split(angle)
            quarters += self._merge(axis, rest, slack, line) if rest else 0
            first[0], second[0] = turned(first[0], axis, quarters), turned(second[0], axis, quarters)

    def _merge(self, axis: Pauli, angle: float, slack: float, line: int) -> int:
        """Add a rotation, with the last about its axis if nothing is in the way. Returns quarter turns."""
        quarters, rest, _ = _split(angle)
        if self.virtuals.large and (whole := self.virtuals.large.get(round(rest, 9))):
            kept = round((whole - rest) / QUARTER)
            quarters, rest = quarters - kept, rest + kept * QUARTER
        number = self._latest.pop(axis[:2], None)
        earlier = None if number is None else self._rotations[number]
        if number is not None and earlier and not self._clashes.any(axis, number):
            self._rotations[number] = self._clashes.paulis[number] = None
            rest += earlier.rest * sign_of(axis) * sign_of(earlier.pauli)
            slack += earlier.slack
        # A sum goes into the tableau only as a whole, so that couplings which add up stay out of it.
        more, left, _ = _split(rest)
        if abs(left) <= slack + self.virtuals.noise:
            self.neglected += abs(left) * (abs(left) > slack)
            quarters += more
        elif axis[0] or axis[1]:
            self._latest[axis[:2]] = self.append(Rotation(axis, 0, rest, slack, line))
        return quarters


def large_angles(angles: Iterable[float]) -> dict[float, float]:
    """Those above an eighth of a turn, of either sign, by their rests where these tell them apart."""
    by_rest: dict[float, set[float]] = {}
    for angle in {sign * angle for angle in angles for sign in (1, -1)}:
        by_rest.setdefault(round(_split(angle)[1], 9), set()).add(round(angle, 9))
    return {
        rest: min(own)
        for rest, own in by_rest.items()
        if len(own) == 1 and own != {rest} and abs(rest) < QUARTER / 2 - 1e-6
    }


def rows_of(virtual: int, letter: str = "z", power_of_i: int = 0) -> Rows:
    """Of a qubit that holds this virtual one, with its Z, or the opposite, as the image of this letter."""
    return _rows_with(letter, (NOWHERE, frozenset((virtual,)), power_of_i), x_on(virtual))


def _rows_with(letter: str, image: Pauli, flip: Pauli) -> Rows:
    return (
        [flip, image] if letter == "z" else [image, flip] if letter == "x" else [flip, times(image, flip, 1)]
    )


@lru_cache(maxsize=2**14)
def _split(angle: float) -> tuple[int, float, float]:
    """Quarter turns, a rest of at most an eighth, and the slack. Ties go to half turns."""
    quarters, slack = round(round(angle / QUARTER, 11)), abs(angle) * _ROUNDING
    rest = angle - quarters * QUARTER
    return quarters, rest if abs(rest) > slack else 0.0, slack


def _image(rows: Rows, letter: str) -> Pauli:
    return rows[0] if letter == "x" else rows[1] if letter == "z" else times(rows[0], rows[1], 1)


def _turn(rows: Rows, letter: str, quarters: int) -> None:
    quarters &= 3
    if quarters:
        axis = _image(rows, letter)
        for which, own in enumerate("xz"):
            if letter != own:
                rows[which] = negated(rows[which]) if quarters == 2 else times(axis, rows[which], quarters)
