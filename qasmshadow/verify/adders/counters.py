"""The counters of a program: which qubits they are, and whether they start in the binomial state."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

import numpy as np

from qasmshadow.formats.listing import MEASURE
from qasmshadow.ir.statevector import ComplexArray
from qasmshadow.support.arrays import Floats, Integers
from qasmshadow.verify.adders.events import CONTROL, ROTATION, Event, Letter, Operand, Section, X, Y, Z
from qasmshadow.verify.adders.qubit_states import eigenstate, vector_of
from qasmshadow.verify.bit_map import BitMap
from qasmshadow.verify.paulis import Pauli, anticommute, negated, product_of_letters, times
from qasmshadow.verify.verdicts import Differs, NotProved

# A distance between states, which bounds how far any probability can move.
START_TOLERANCE = 1e-8
_MAX_QUBITS = 23


def measured_qubits(sections: Sequence[Section], bits: BitMap, last_line: int) -> list[list[Operand]]:
    """For each field of the output, the qubit and the letter that each of its bits is read from."""
    read: dict[int, Operand] = {}
    finished: set[int] = set()
    for section in sections:
        for event in section.events:
            is_output = event.kind == MEASURE and bits.is_data(event.bit)
            if event.kind == CONTROL or is_output:
                for qubit, _ in event.operands:
                    if qubit in finished:
                        raise NotProved("this uses a counter's qubit after its measurement.", event.line)
            if is_output:
                if event.bit in read or section.repeats > 1:
                    raise NotProved("this measurement writes a bit that another one writes too.", event.line)
                read[event.bit] = event.operands[0]
                finished.add(event.operands[0][0])
    if len(read) < bits.data_bits:
        raise Differs(
            f"{len(read):,} bits are measured, where the manifest has {bits.data_bits:,}.", last_line
        )
    return [[read[bit] for bit in range(one.start, one.start + one.size)] for one in bits.fields]


@dataclass
class Start:
    """The gates that act within one counter. They must commute with the additions that they follow."""

    events: list[Event] = field(default_factory=list)
    # Each Pauli through which an addition has acted, and what the later gates of the start make of it.
    _passed: set[tuple[Pauli, Pauli]] = field(default_factory=set)
    _recent: set[Operand] = field(default_factory=set)

    def note_addition(self, operand: Operand) -> None:
        self._recent.add(operand)

    def append(self, event: Event) -> None:
        self.events.append(event)
        self._passed |= {(pauli, pauli) for pauli in map(_pauli, self._recent)}
        self._recent.clear()
        self._passed = {(pauli, _after(image, event)) for pauli, image in self._passed}

    def require_first(self) -> None:
        """That all its gates could stand before the first addition."""
        if any(pauli != image for pauli, image in self._passed):
            raise NotProved(_BETWEEN, self.events[-1].line)


_BETWEEN = "this acts on a counter between its additions."


def _pauli(operand: Operand) -> Pauli:
    qubit, letter = operand
    x, z = (frozenset([qubit] if abs(letter) in letters else []) for letters in ((X, Y), (Y, Z)))
    return product_of_letters(x, z) if letter > 0 else negated(product_of_letters(x, z))


def _after(pauli: Pauli, event: Event) -> Pauli:
    own = list(map(_pauli, event.operands))
    clashes = [anticommute(pauli, letter) for letter in own]
    if not any(clashes):
        return pauli
    if len(own) != 2:
        raise NotProved(_BETWEEN, event.line)
    for clash, other in zip(clashes, reversed(own), strict=True):
        pauli = times(pauli, other) if clash else pauli
    return negated(pauli) if all(clashes) else pauli


def distance_from_binomial(
    events: Sequence[Event], initial: Sequence[Letter], width: int, with_phases: bool
) -> float:
    """Of the state that the events make on the qubits 0 to b − 1, which begin with these letters at +1."""
    values, found = _simulated(events, initial)
    wanted_values, wanted = _binomial(len(initial), width)
    every = np.union1d(values, wanted_values)
    states = np.zeros((2, len(every)), complex)
    states[0, np.searchsorted(every, values)] = found if with_phases else np.abs(found)
    np.add.at(states[1], np.searchsorted(every, wanted_values), wanted)
    states[1] *= np.exp(1j * np.angle(np.vdot(states[1], states[0]))) / np.linalg.norm(states[1])
    return float(np.linalg.norm(states[0] - states[1]))


def _binomial(qubits: int, width: int) -> tuple[Integers, Floats]:
    """Values modulo 2^b, and amplitudes in proportion to C(2p, p+x), as far as those exceed 10⁻²⁰."""
    reach = min(width, math.ceil(7 * math.sqrt(width)) + 50)
    if reach > 1 << _MAX_QUBITS:
        raise NotProved(f"a counter's start of width {width:,} is too large to simulate.")
    steps = np.arange(reach, dtype=float)
    falling = np.exp(np.cumsum(np.log1p(-(2 * steps + 1) / (width + steps + 1))))
    return np.arange(-reach, reach + 1) % (1 << qubits), np.concatenate([falling[::-1], [1.0], falling])


def _simulated(events: Sequence[Event], initial: Sequence[Letter]) -> tuple[Integers, ComplexArray]:
    """Values and their amplitudes. A qubit that only copies another takes no room."""
    events, sources = _without_copying(events, initial)
    if len(initial) - len(sources) > _MAX_QUBITS:
        raise NotProved("a counter's start is too large to simulate.", events[0].line if events else None)
    state = _Dense(initial)
    for event in events:
        where = state.negative_part(event.operands)
        where *= np.exp(1j * event.angle) if event.kind == ROTATION else -1
    state.negative_part([(qubit, Z) for qubit in range(len(initial)) if qubit not in sources])
    positions = np.arange(len(state.amplitudes))
    values = np.zeros_like(positions)
    for place, qubit in enumerate(state.qubits):
        values |= (positions >> place & 1) << qubit
    for qubit, source in sources.items():
        values |= (values >> source & 1) << qubit
    return values, state.amplitudes


def _without_copying(
    events: Sequence[Event], initial: Sequence[Letter]
) -> tuple[list[Event], dict[int, int]]:
    """The events without each cx that is all that a qubit undergoes, and the qubits that those copy."""
    uses = [0] * len(initial)
    for event in events:
        for qubit, _ in event.operands:
            uses[qubit] += 1
    kept, sources, changed_later = [], {}, set[int]()
    for event in reversed(events):
        by_letter = {letter: qubit for qubit, letter in event.operands}
        if len(event.operands) == 2 and by_letter.keys() == {X, Z} and by_letter[Z] not in changed_later:
            target = by_letter[X]
            if uses[target] == 1 and initial[target] == Z:
                sources[target] = by_letter[Z]
                continue
        kept.append(event)
        changed_later.update(qubit for qubit, letter in event.operands if abs(letter) != Z)
    return kept[::-1], sources


class _Dense:
    """A state vector that grows as qubits are used. Each is held in the eigenbasis of its last letter."""

    def __init__(self, initial: Sequence[Letter]) -> None:
        # From the least significant bit of a position in `amplitudes`.
        self.qubits: list[int] = []
        self.amplitudes = np.ones(1, complex)
        self._letters = list(initial)

    def negative_part(self, operands: Iterable[Operand]) -> ComplexArray:
        """A view of the amplitudes where all these letters are −1."""
        places = [self._place(qubit, letter) for qubit, letter in operands]
        size = len(self.qubits)
        index = tuple(slice(1, 2) if place in places else slice(None) for place in reversed(range(size)))
        return self.amplitudes.reshape((2,) * size)[index]

    def _place(self, qubit: int, letter: Letter) -> int:
        if qubit not in self.qubits:
            self.qubits.append(qubit)
            self.amplitudes = np.concatenate([self.amplitudes, np.zeros_like(self.amplitudes)])
        place = self.qubits.index(qubit)
        if letter != self._letters[qubit]:
            change = _eigenbasis(letter).conj().T @ _eigenbasis(self._letters[qubit])
            halves = self.amplitudes.reshape(-1, 2, 1 << place)
            low = change[0, 0] * halves[:, 0] + change[0, 1] * halves[:, 1]
            halves[:, 1] = change[1, 0] * halves[:, 0] + change[1, 1] * halves[:, 1]
            halves[:, 0] = low
            self._letters[qubit] = letter
        return place


def _eigenbasis(letter: Letter) -> ComplexArray:
    return np.column_stack([vector_of(eigenstate(letter)), vector_of(eigenstate(-letter))])
