"""One pointer in a trace: which Paulis are its qubits, how it starts, and how it is read."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from qasmshadow.verify.frame import Reading, Rows
from qasmshadow.verify.paulis import (
    IDENTITY,
    QUARTER,
    Pauli,
    Qubits,
    Rotation,
    anticommute,
    letters,
    parted,
    sign_of,
    support,
    times,
)
from qasmshadow.verify.verdicts import Differs, NotProved, Unrecognised

_READOUT_TOLERANCE = 1e-11


class Phase:
    """A sum of angles that keeps its quarter turns exact, however many copies add to it."""

    def __init__(self) -> None:
        self.quarters, self.slack, self.line = 0, 0.0, 0
        self._rests: list[float] = []

    def add(self, quarters: int, rest: float, slack: float = 0.0, repeats: int = 1) -> None:
        """`repeats` may be negative."""
        self.quarters += quarters * repeats
        self._rests.append(rest * repeats)
        self.slack += (slack + 4e-16 * abs(rest)) * abs(repeats)

    @property
    def angle(self) -> float:
        """Not reduced to one turn."""
        return self.quarters % 4 * QUARTER + math.fsum(self._rests)


class Coupled(NamedTuple):
    """A rotation about one of a pointer's qubits times a Pauli of the copies."""

    qubit: int
    on_copies: Pauli


def virtual_qubits(all_rows: Sequence[Rows]) -> Qubits:
    """Those that the qubits with these rows hold. On any other, their rows have at most one letter."""
    seen: dict[int, int] = {}
    return frozenset(
        qubit
        for rows in all_rows
        for row in rows
        for qubit, letter in letters(row)
        if seen.setdefault(qubit, letter) != letter
    )


class FoundPointer:
    """The qubits that are read together: all of a Fourier pointer, or one of a `rotation` pointer.

    Qubit k's Z is the Pauli through which it is coupled, and its X is what is measured in the end.
    """

    def __init__(self, name: str, readings: Sequence[Reading]) -> None:
        self.name, self.readings, self.line = name, readings, readings[0].line
        self.qubits = virtual_qubits([reading.rows for reading in readings])
        self.axes: dict[int, Pauli] = {}
        # What comes before the couplings, and the phase that each qubit gains apart from them.
        self.start: list[Rotation] = []
        self.phases = [Phase() for _ in readings]
        # −1 where the qubit's Z is the opposite of its axis. The first qubit's shows only in the start.
        self.signs = [1] * len(readings)
        # Couplings to a Pauli that is certain to be 1 look like phases. The candidates, with their copies.
        self.bare: Counter[Pauli] = Counter()
        self._readout: list[Rotation] = []
        self._numbers: dict[tuple[Qubits, Qubits], int] = {}

    @property
    def observed(self) -> list[Pauli]:
        """For each bit, the Pauli that is −1 when it reads 1."""
        return [reading.rows[1] for reading in self.readings]

    def require_separate(self) -> None:
        """That it is as many qubits as bits, and that the bits read nothing else."""
        for reading in self.readings:
            if len(self.qubits) != len(self.readings) or not support(reading.rows[1]) <= self.qubits:
                raise NotProved(
                    f"{self.name} is entangled with other qubits as it is measured.", reading.line
                )

    def take(self, rotation: Rotation) -> Coupled | None:
        """The next rotation that acts on it. A coupling is handed back."""
        inner, outer = parted(rotation.pauli, self.qubits)
        blocked = next((one for one in self._readout if anticommute(inner, one.pauli)), None)
        if outer[0] or outer[1]:
            if blocked:
                raise Unrecognised(f"this turns {self.name} between its couplings.", blocked.line)
            return Coupled(self._number_of(inner, rotation.line), outer)
        if rotation.was_coupling and not blocked and inner in self._likely_axes:
            self._number_of(inner, rotation.line)
        if blocked or any(anticommute(inner, axis) for axis in self.axes.values()):
            self._readout.append(rotation)
        elif (number := self._numbers.get(inner[:2])) is not None:
            self.phases[number].add(rotation.quarters, rotation.rest, rotation.slack, sign_of(outer))
            self.phases[number].line = rotation.line
        else:
            self.start.append(rotation)
        return None

    @cached_property
    def _likely_axes(self) -> set[Pauli]:
        """For each bit the commonest of `bare`. The others have only passed over an idle qubit."""
        return set({self._first_bit_moved(one): one for one, _ in reversed(self.bare.most_common())}.values())

    def _first_bit_moved(self, pauli: Pauli) -> int | None:
        return next((bit for bit, one in enumerate(self.readings) if anticommute(pauli, one.rows[1])), None)

    def _number_of(self, axis: Pauli, line: int) -> int:
        if axis[:2] not in self._numbers:
            number = self._first_bit_moved(axis)
            if (
                number is None
                or number in self.axes
                or any(anticommute(axis, one) for one in self.axes.values())
            ):
                raise Unrecognised(f"this coupling does not fit the way in which {self.name} is read.", line)
            self.axes[number], self._numbers[axis[:2]] = axis, number
        return self._numbers[axis[:2]]

    def require_readout(self) -> list[Pauli]:
        """That it is the inverse Fourier transform. Returns each qubit's X.

        That measures X of each qubit in turn, after a phase of −π/2^(k−l) for each lower bit l that read 1.
        """
        size, observed = len(self.readings), self.observed
        for number in range(size):
            if number not in self.axes:
                raise Differs(
                    f"bit {number} of {self.name} is coupled to no copy.", self.readings[number].line
                )
        turns = [[0.0] * number for number in range(size)]
        lines = [[reading.line] * number for number, reading in enumerate(self.readings)]
        for number, lower, angle, rotation in self._corrections():
            self.phases[number].add(0, angle, rotation.slack)
            if lower is not None:
                turns[number][lower] -= 2 * angle
                lines[number][lower] = rotation.line
        xs = []
        for number, x in enumerate(observed):
            for lower in reversed(range(number)):
                if anticommute(x, self.axes[lower]):
                    x = times(x, observed[lower])
                    turns[number][lower] += math.pi
            xs.append(x)
            if number and math.sin(turns[number][-1]) > 0:
                self.signs[number] = -1
            for lower, turn in enumerate(turns[number]):
                wanted = -math.pi / 2 ** (number - lower)
                if abs(math.remainder(self.signs[number] * turn - wanted, math.tau)) > _READOUT_TOLERANCE:
                    raise Differs(
                        f"{self.name} is not read by an inverse Fourier transform: the phase between bits "
                        f"{lower} and {number} is {abs(math.remainder(turn, math.tau)):.12g}, where "
                        f"{-wanted:.12g} belongs.",
                        lines[number][lower],
                    )
        return xs

    def _corrections(self) -> Iterator[tuple[int, int | None, float, Rotation]]:
        """Each rotation of the readout as a phase on one qubit, perhaps signed by a lower bit."""
        observed = self.observed
        controls: dict[tuple[Qubits, Qubits], tuple[int | None, Pauli]] = {IDENTITY[:2]: (None, IDENTITY)}
        controls |= {one[:2]: (bit, one) for bit, one in enumerate(observed)}
        used: set[Pauli] = set()
        for rotation in self._readout:
            number = self._first_bit_moved(rotation.pauli)
            axis = self.axes[number or 0]
            lower, control = controls.get(times(axis, rotation.pauli)[:2], (len(observed), IDENTITY))
            if (
                number is None
                or (lower is not None and lower >= number)
                or any(anticommute(axis, one) for one in used)
            ):
                raise Unrecognised(
                    f"this is no part of the inverse Fourier transform that reads {self.name}.", rotation.line
                )
            used.add(control)
            sign = 1 if times(axis, control) == rotation.pauli else -1
            yield number, lower, sign * rotation.angle, rotation
