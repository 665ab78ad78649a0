"""The proof that a program with adders has the distribution of its manifest. No adder is built to compare.

1. The listing becomes events on logical qubits (`events`). The measured ones are the counters.
2. Each counter's own gates must make the binomial state, before anything is added to it (`counters`).
3. The other gates on counters and ancillas act on the copies only as controls. For all values of those and
   of the counters, they must add to the counters and restore the ancillas (`arithmetic`).
4. Adding M to a counter rotates the copy by exp(iθM) for each Fourier component θ. So each copy is a list
   of rotations (`copies`), which is compared with the manifest's as for any other pointer.

A loop is followed for two rounds. If both leave the wires alike, the second stands for all later ones.
"""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from qasmshadow.formats.listing import MEASURE, RESET, Body
from qasmshadow.methods.pointers.measurement import WeakMeasurement
from qasmshadow.verify.adders import counters
from qasmshadow.verify.adders.arithmetic import Arithmetic
from qasmshadow.verify.adders.copies import Copies
from qasmshadow.verify.adders.events import (
    CONTROL,
    Event,
    Letter,
    Operand,
    Section,
    X,
    Z,
    basis_change,
    sections_of,
)
from qasmshadow.verify.adders.qubit_states import expectation
from qasmshadow.verify.bit_map import BitMap
from qasmshadow.verify.census import Census
from qasmshadow.verify.copies import Part
from qasmshadow.verify.expected import Expected
from qasmshadow.verify.paulis import Rotation
from qasmshadow.verify.terms import Term, parts_of
from qasmshadow.verify.verdicts import Differs, NotProved

_MAX_NEGLECTED = 1e-6


class _Holding(NamedTuple):
    """What a wire holds between two sections."""

    # Whether it is a counter's qubit or an ancilla. No later gate may use any other.
    matters: bool
    # In the wire's own basis: a counter's qubit with its letters, or a Bloch vector. None if unknown.
    content: object


def prove_adders(
    body: Body, measurement: WeakMeasurement, expected: Expected, bits: BitMap, last_line: int
) -> None:
    """Returns only if the listing has the measurement's distribution. Else raises Differs or NotProved."""
    if any(probe.pointer.sizes.keys() != {"qubits", "width"} or probe.is_sum for probe in measurement.probes):
        raise NotProved("the manifest has adders for pointers that count no whole numbers.")
    sections = sections_of(body)
    proof = _Proof(sections, counters.measured_qubits(sections, bits, last_line), measurement, expected, bits)
    holdings: dict[int, _Holding] = {}
    for section in sections:
        proof.follow(section, last_line, is_last=section is sections[-1])
        before, holdings = holdings, proof.holdings(section)
        if section.repeats > 1:
            _require_alike(before, holdings, section)
    proof.require_starts()
    proof.require_copies(last_line)


def _require_alike(before: dict[int, _Holding], after: dict[int, _Holding], section: Section) -> None:
    """That a round leaves the counters and ancillas as it finds them, so that the next does the same."""
    for wire, found in before.items():
        left = after[wire]
        if (found.matters or left.matters) and (found.content is None or found.content != left.content):
            line = section.events[-1].line if section.events else None
            raise NotProved("the rounds of this loop do not leave the counters and ancillas alike.", line)


class _Proof:
    def __init__(
        self,
        sections: Sequence[Section],
        measured: Sequence[Sequence[Operand]],
        measurement: WeakMeasurement,
        expected: Expected,
        bits: BitMap,
    ) -> None:
        self._measurement, self._names, self._bits = measurement, expected.names, bits
        self._counters = [[qubit for qubit, _ in operands] for operands in measured]
        # Each qubit of a counter with the number of that, and its own bit.
        self._places: dict[int, tuple[int, int]] = {}
        for number, qubits in enumerate(self._counters):
            self._places |= {qubit: (number, bit) for bit, qubit in enumerate(qubits)}
        value_letters = dict(operand for operands in measured for operand in operands)
        self._ancillas, self._flip_letters = self._survey(sections, value_letters)
        # A counter's letters are renamed, so that its bits are along Z and additions flip them by X.
        self._bases: dict[int, dict[Letter, Letter]] = {}
        for qubit, letter in value_letters.items():
            flip = self._flip_letters.get(qubit, abs(letter) % 3 + 1)
            self._bases[qubit] = basis_change((flip, letter), (X, Z))
        self._starts = [counters.Start() for _ in measured]
        self._arithmetic = Arithmetic(self._counters)
        self._finished: set[int] = set()
        # The copies' qubits that have undergone anything.
        self._used: set[int] = set()

        self._noise = min(1e-10, 1e-7 / measurement.copies)
        self._is_qubit = dict.fromkeys(range(len(measured)), False)
        self._census = Census(expected.names, {})
        # For each counter, twice what it gains for certain in the file, less that of the manifest.
        self._excess = Counter(dict.fromkeys(range(len(measured)), -measurement.copies))
        couplings = [(effect, 0.0, {(number, 0): 1.0}) for number, effect in enumerate(measurement.effects)]
        for part in self._parts(expected.terms(couplings, self._noise), -measurement.copies):
            self._census.expect(part, measurement.copies)

    def _survey(
        self, sections: Sequence[Section], value_letters: dict[int, Letter]
    ) -> tuple[set[int], dict[int, Letter]]:
        """The ancillas, and the letter that first flips each bit of a counter.

        Ancillas depend on a counter's bit, reach its higher bits, or are measured and then used. All other
        qubits are taken for copies. A wrong guess can only keep a file from being proved.
        """
        ancillas: set[int] = set()
        measured: set[int] = set()
        flips: dict[int, Letter] = {}
        for section in sections:
            for event in section.events:
                if event.kind == MEASURE:
                    measured.add(event.operands[0][0])
                if event.kind != CONTROL or self._counter_within(event) is not None:
                    continue
                for qubit, letter in event.operands:
                    if qubit in self._places:
                        is_control = abs(letter) == abs(value_letters[qubit])
                        if not is_control:
                            flips.setdefault(qubit, letter)
                        if self._places[qubit][1] or (is_control and len(event.operands) == 2):
                            ancillas.update(other for other, _ in event.operands)
                    elif qubit in measured:
                        ancillas.add(qubit)
        return ancillas - self._places.keys(), flips

    def _counter_within(self, event: Event) -> int | None:
        """The counter that holds all the event's qubits, if there is one."""
        numbers = {self._places[qubit][0] if qubit in self._places else None for qubit, _ in event.operands}
        return numbers.pop() if len(numbers) == 1 else None

    def follow(self, section: Section, last_line: int, is_last: bool) -> None:
        """Prove a section's additions, and count its copies."""
        copies = Copies(self._noise)
        additions: list[tuple[Event, list[Rotation]]] = []
        for event in section.events:
            inside = [operand for operand in event.operands if self._is_arithmetic(operand[0])]
            outside = [operand for operand in event.operands if operand not in inside]
            if outside and not self._is_live(event, outside, section):
                continue
            number = self._counter_within(event)
            if not inside:
                copies.apply(event)
            elif number is not None:
                self._within_counter(event._replace(operands=self._renamed(inside)), number, section)
            else:
                event = event._replace(operands=self._renamed(inside))
                additions.append((event, [copies.read(operand, event.line) for operand in outside]))
                for qubit, letter in event.operands:
                    if qubit in self._places:
                        self._starts[self._places[qubit][0]].note_addition((qubit, letter))

        copies.find_flags()
        if copies.frame.neglected * section.repeats > _MAX_NEGLECTED:
            raise NotProved(f"its angles below {self._noise:.0e} add up to too much to ignore.")
        self._arithmetic.constants = [0] * len(self._counters)
        for event, readings in additions:
            self._arithmetic.apply(event, [copies.flags[reading] for reading in readings])
        self._arithmetic.require_ended(additions[-1][0].line if additions else last_line, is_last)

        terms = copies.terms()
        for number, constant in enumerate(self._arithmetic.constants):
            self._excess[number] += 2 * constant * section.repeats
        for term in terms:
            for (number, _), weight in term.weights.items():
                self._excess[number] -= round(weight) * section.repeats
        for part in self._parts(terms, section.repeats):
            self._census.count(part, section.repeats, frozenset())

    def _is_arithmetic(self, qubit: int) -> bool:
        return qubit in self._places or qubit in self._ancillas

    def _renamed(self, operands: Sequence[Operand]) -> tuple[Operand, ...]:
        return tuple(
            (qubit, self._bases[qubit][letter] if qubit in self._bases else letter)
            for qubit, letter in operands
        )

    def _is_live(self, event: Event, on_copies: Sequence[Operand], section: Section) -> bool:
        """Whether an event on copies can matter. A copy ends with its section, or when it is measured."""
        self._used.update(qubit for qubit, _ in on_copies)
        if event.kind in (MEASURE, RESET):
            self._finished.add(on_copies[0][0])
            return False
        if all(qubit >= section.first_qubit and qubit not in self._finished for qubit, _ in on_copies):
            return True
        if event.kind == CONTROL:
            raise NotProved(
                "this uses what an earlier copy has left, as if a reset were missing.", event.line
            )
        return False

    def _within_counter(self, event: Event, number: int, section: Section) -> None:
        qubit = event.operands[0][0]
        if event.kind == MEASURE and qubit not in self._finished and not self._bits.is_data(event.bit):
            raise NotProved("this measures a counter before its end.", event.line)
        if event.kind in (MEASURE, RESET):
            self._finished.add(qubit)
        elif qubit not in self._finished:
            if section.repeats > 1:
                raise NotProved("this acts on a counter between its additions.", event.line)
            self._starts[number].append(event)

    def _parts(self, terms: list[Term], repeats: int) -> list[Part]:
        """The independent parts of copies. Terms whose Pauli is certain go to the counters' excess."""
        found = parts_of(terms, self._noise)
        for term, _ in found.certain:
            for (number, _), weight in term.weights.items():
                self._excess[number] += round(weight) * repeats
        return [Part.of(part, self._is_qubit, self._noise) for part in found.parts]

    def holdings(self, section: Section) -> dict[int, _Holding]:
        """What each wire holds at the end of the section that has just been followed."""
        holdings = {}
        for wire, (qubit, axes) in section.wires.items():
            content: object = None
            if qubit in self._places:
                content = qubit, [self._bases[qubit][letter] for letter in axes]
            elif qubit in self._ancillas or (qubit >= section.first_qubit and qubit not in self._used):
                state = self._arithmetic.state_of(qubit)
                content = [expectation(state, letter) for letter in axes] if state else None
            holdings[wire] = _Holding(self._is_arithmetic(qubit), content)
        return holdings

    def require_starts(self) -> None:
        distances: dict[object, float] = {}
        for number, (qubits, start) in enumerate(zip(self._counters, self._starts, strict=True)):
            start.require_first()
            events = []
            for event in start.events:
                operands = tuple((self._places[qubit][1], letter) for qubit, letter in event.operands)
                events.append(event._replace(line=0, time=0, operands=operands))
            initial = tuple(self._bases[qubit][Z] for qubit in qubits)
            width = int(self._measurement.probes[number].pointer.sizes["width"])
            # A flag that may have either value flips every bit. Without one, no phase can show.
            with_phases = all(qubit in self._flip_letters for qubit in qubits)
            key = tuple(events), initial, width, with_phases
            if key not in distances:
                distances[key] = counters.distance_from_binomial(*key)
            if distances[key] > counters.START_TOLERANCE:
                raise Differs(
                    f"{self._names[number]} starts at a distance of {distances[key]:.2g} from its state.",
                    start.events[0].line if start.events else None,
                )

    def require_copies(self, last_line: int) -> None:
        self._census.require_all(last_line)
        for number, excess in self._excess.items():
            if excess % (2 << len(self._counters[number])):
                raise Differs(f"{self._names[number]} counts {excess / 2:+g} more than it should.", last_line)
