"""The proof by pieces: each pointer's start and readout, what each copy undergoes, and how many there are."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from qasmshadow.formats.listing import Body
from qasmshadow.methods.pointers.start_state import Amplitudes, wanted_start
from qasmshadow.verify.bit_map import BitMap
from qasmshadow.verify.census import Census
from qasmshadow.verify.copies import Part
from qasmshadow.verify.expected import Expected
from qasmshadow.verify.frame import Reading, Virtuals, large_angles
from qasmshadow.verify.paulis import Qubits, Rotation, parted, support
from qasmshadow.verify.pointer import FoundPointer, Phase
from qasmshadow.verify.start import Start, final_state, start_of, wanted_final_state
from qasmshadow.verify.terms import Label, Parts, Term, parts_of
from qasmshadow.verify.total import total_qubits, without_total
from qasmshadow.verify.trace import Trace, trace_of
from qasmshadow.verify.untangle import untangled
from qasmshadow.verify.verdicts import Differs, DiffersInCouplings, NotProved, Unrecognised

# Distances between states, which bound how far any probability can move.
_START_TOLERANCE = 1e-8
_MAX_NEGLECTED = 1e-6
_MAX_ROUNDING = 1e-3
_MAX_LONE_QUBITS = 20


def prove_by_pieces(body: Body, expected: Expected, bits: BitMap, last_line: int) -> None:
    """Returns only if the listing has the expected law. Otherwise raises Differs or NotProved."""
    noise = min(1e-10, 1e-7 / max(copies for copies, _ in expected.copies), 1e-5 * expected.smallest_weight)
    large = large_angles(expected.weights if expected.pointers else ())

    def attempt(without_idle: bool, drops_idle_gates: bool) -> None:
        trace = trace_of(body, bits, Virtuals(noise, large, drops_idle_gates), without_idle)
        if trace.neglected > _MAX_NEGLECTED:
            raise NotProved(
                f"its angles below {noise:.0e} add up to {trace.neglected:.1e}, which is too much to ignore."
            )
        _Proof(trace, expected, bits.sorted(trace.readings, last_line), noise).run()

    ways = [(False, expected.has_total)]
    if expected.has_clifford_couplings:
        # An idle qubit in a reading is either all that shows of such a coupling, or an ancilla in the way.
        # And with a swap, such a coupling to a certain effect looks like a move into an empty wire.
        ways += [(True, False), (True, True)]
    faults = []
    for way in ways:
        try:
            return attempt(*way)
        except (Differs, NotProved) as fault:
            faults.append(fault)
    raise faults[0]


class _Proof:
    def __init__(
        self, trace: Trace, expected: Expected, readings: Sequence[Sequence[Reading]], noise: float
    ) -> None:
        self._trace, self._expected, self._readings, self._noise = trace, expected, readings, noise
        self._virtuals = trace.virtuals
        # The virtual qubits of a register that counts the marked copies.
        self._total: Qubits = frozenset()
        # Each under the label of its first qubit. The qubits of a tally are each taken as a pointer.
        self._pointers: dict[Label, FoundPointer] = {}
        # By number, the pointers that meet no copy, with their rotations.
        self._lone: dict[int, tuple[FoundPointer, list[Rotation]]] = {}
        self._is_qubit = dict.fromkeys(range(len(readings)), False)
        self._is_qubit |= {number: not pointer.tally for number, pointer in enumerate(expected.pointers)}
        # The phase that each label gains beside the parts: in the file, and by the manifest.
        self._gained: defaultdict[Label, Phase] = defaultdict(Phase)
        self._due: defaultdict[Label, Phase] = defaultdict(Phase)

    def run(self) -> None:
        terms = list(self._coupling_terms() if self._expected.pointers else self._reading_terms())
        if self._total:
            terms = list(without_total(terms, self._total, self._rounds))
        found = parts_of(terms, self._noise)
        for term, qubits in found.certain:
            for label, weight in term.weights.items():
                self._gained[label].add(0, weight, term.slack, self._rounds(qubits))
        starts = self._starts()
        self._renumber_counters(starts)
        census = Census(self._expected.names, self._trace.bound_lines)
        self._expect(census)
        for label, start in starts.items():
            self._settle_first_sign(label, start)
        flipped = self._count(found, census)
        census.require_all(self._readings[-1][-1].line)
        if not self._expected.pointers:
            self._require_certain_bits()
        for label, start in starts.items():
            self._require_start(label, start, flipped)
        for number, (pointer, rotations) in self._lone.items():
            self._require_outcomes(number, pointer, rotations)

    def _expect(self, census: Census) -> None:
        for copies, turns in self._expected.copies:
            wanted = parts_of(self._expected.terms(turns, self._noise), self._noise)
            own_phases = [weights for *_, weights in turns] if self._expected.pointers else []
            for weights in [*own_phases, *(term.weights for term, _ in wanted.certain)]:
                for label, weight in weights.items():
                    self._due[label].add(0, weight, 0.0, copies)
            for terms in wanted.parts:
                part = Part.of(terms, self._is_qubit, self._noise)
                census.expect(part, copies)
                for label in part.flipped:
                    self._due[label].add(2, 0.0, 0.0, copies)

    def _rounds(self, qubits: Qubits) -> int:
        return self._virtuals.rounds(self._virtuals.families_of(qubits))

    def _families(self, qubits: Qubits, line: int) -> frozenset[str]:
        kinds = {self._virtuals.families.get(qubit, frozenset()) for qubit in qubits - self._total}
        if len(kinds) > 1:
            raise NotProved(
                "this joins the qubits of a loop's round with others that are no pointer's.", line
            )
        return kinds.pop() if kinds else frozenset()

    def _require_one_each(self, reading: Reading, qubits: Qubits) -> None:
        if self._families(qubits, reading.line) != reading.loops.keys():
            raise NotProved("this measurement does not read another qubit in each round.", reading.line)

    def _reading_terms(self) -> Iterator[Term]:
        for rotation in self._trace.needed(self._trace.rotations):
            self._families(support(rotation.pauli), rotation.line)
            yield Term(rotation.pauli, rotation.angle, {}, rotation.slack, rotation.line)
        for number, readings in enumerate(self._readings):
            for reading in readings:
                self._require_one_each(reading, support(reading.rows[1]))
                yield Term(reading.rows[1], 0.0, {(number, 0): 1.0}, 0.0, reading.line)

    def _coupling_terms(self) -> Iterator[Term]:
        owners = self._find_pointers()
        if self._expected.has_total:
            self._total = total_qubits(self._trace, owners.keys())
        self._pass_over_idle_qubits(owners)
        holders = [
            (one.qubits, [reading.rows for reading in one.readings]) for one in self._pointers.values()
        ]
        rotations = untangled(
            self._trace.rotations, holders, [reading.rows for reading in self._trace.readings]
        )
        for pointer in self._pointers.values():
            pointer.require_separate()
            for reading in pointer.readings:
                self._require_one_each(reading, pointer.qubits)
        rotations = self._trace.needed(rotations)
        if self._virtuals.drops_idle_gates:
            rotations = self._without_lone_pointers(rotations)
        for rotation in rotations:
            labels = {owners[qubit] for qubit in support(rotation.pauli) if qubit in owners}
            if len(labels) > 1:
                raise Unrecognised("this joins two pointers.", rotation.line)
            if not labels:
                self._families(support(rotation.pauli), rotation.line)
                yield Term(rotation.pauli, rotation.angle, {}, rotation.slack, rotation.line)
                continue
            number, first = labels.pop()
            pointer = self._pointers[number, first]
            if coupled := pointer.take(rotation):
                families = self._families(support(coupled.on_copies), rotation.line)
                if not families.isdisjoint(pointer.readings[0].loops):
                    raise NotProved(
                        f"this couples each copy to only one qubit of {pointer.name}.", rotation.line
                    )
                weights = {(number, first + coupled.qubit): rotation.angle}
                yield Term(coupled.on_copies, 0.0, weights, rotation.slack, rotation.line)

    def _without_lone_pointers(self, rotations: list[Rotation]) -> list[Rotation]:
        """A pointer on a certain effect meets no copy, so nothing shows its basis. It is simulated whole."""
        for label, pointer in list(self._pointers.items()):
            if self._is_qubit[label[0]] and len(pointer.qubits) <= _MAX_LONE_QUBITS:
                alone = self._alone(pointer.qubits, rotations)
                if alone is not None:
                    self._lone[label[0]] = self._pointers.pop(label), alone
                    rotations = [each for each in rotations if pointer.qubits.isdisjoint(support(each.pauli))]
        return rotations

    def _alone(self, qubits: Qubits, rotations: list[Rotation]) -> list[Rotation] | None:
        """The rotations of these qubits, if they meet others only through Z on |0⟩."""
        excited: set[int] = set()
        alone = []
        for rotation in rotations:
            excited.update(rotation.pauli[0])
            if qubits.isdisjoint(support(rotation.pauli)):
                continue
            x, z, k = rotation.pauli
            others = support(rotation.pauli) - qubits
            if not excited.isdisjoint(others):
                return None
            alone.append(replace(rotation, pauli=(x, z - others, k)))
            alone[-1].repeated(self._rounds(others))
        return alone

    def _require_outcomes(self, number: int, pointer: FoundPointer, rotations: list[Rotation]) -> None:
        due = [self._due[number, qubit] for qubit in range(len(pointer.readings))]
        wanted = wanted_final_state(self._expected.pointers[number], [phase.angle for phase in due])
        distance = final_state(pointer, rotations).distance(wanted, pointer.signs, None)
        slack = sum(rotation.slack for rotation in rotations) + sum(phase.slack for phase in due)
        if distance > _START_TOLERANCE + min(slack, _MAX_ROUNDING):
            raise Differs(
                f"{pointer.name} ends at a distance of {distance:.2g} from its state.", pointer.line
            )

    def _pass_over_idle_qubits(self, owners: dict[int, Label]) -> None:
        """Take Z off the qubits that are still in |0⟩, such as spare ones that a parity has run through."""
        tangled = {
            qubit
            for pointer in self._pointers.values()
            for reading in pointer.readings
            for qubit in (support(reading.rows[0]) | support(reading.rows[1])) - pointer.qubits
        }
        tangled.update(self._virtuals.unknown, self._total)
        for rotation in self._trace.rotations:
            x, z, k = rotation.pauli
            tangled.update(x)
            idle = z - tangled
            own = {owners[qubit] for qubit in support(rotation.pauli) - idle if qubit in owners}
            own = own or {owners[qubit] for qubit in idle if qubit in owners}
            idle = frozenset(qubit for qubit in idle if owners.get(qubit) not in own)
            rotation.pauli, rotation.was_coupling = (x, z - idle, k), bool(idle)
            lost = self._virtuals.families_of(idle) - self._virtuals.families_of(support(rotation.pauli))
            rotation.repeated(copies := self._virtuals.rounds(lost))
            if len(own) == 1:
                pointer = self._pointers[own.pop()]
                inner, outer = parted(rotation.pauli, pointer.qubits)
                if idle or support(outer):
                    pointer.bare[inner] += copies * self._rounds(support(outer))

    def _find_pointers(self) -> dict[int, Label]:
        owners: dict[int, Label] = {}
        for number, readings in enumerate(self._readings):
            together = [readings] if self._is_qubit[number] else [[reading] for reading in readings]
            for first, some in enumerate(together):
                pointer = self._pointers[number, first] = FoundPointer(self._expected.names[number], some)
                if not pointer.qubits.isdisjoint(owners):
                    raise NotProved(
                        f"{pointer.name} is entangled with another as it is measured.", pointer.line
                    )
                owners |= dict.fromkeys(pointer.qubits, (number, first))
        return owners

    def _starts(self) -> dict[Label, Start]:
        """Each pointer's, in the basis that its readout shows."""
        known: dict[object, Start] = {}
        return {label: start_of(one, one.require_readout(), known) for label, one in self._pointers.items()}

    def _renumber_counters(self, starts: dict[Label, Start]) -> None:
        """Those whose starts then fit better."""

        def distance(number: int, renumbered: bool) -> float:
            wanted = wanted_start(self._expected.pointers[number], renumbered)
            signs = self._pointers[number, 0].signs[1:]
            return min(starts[number, 0].distance(wanted, [first, *signs], None) for first in (1, -1))

        counters = self._expected.counters.difference(self._lone)
        if better := [
            one for one in counters if distance(one, True) + _START_TOLERANCE < distance(one, False)
        ]:
            self._expected = self._expected.renumbering(frozenset(better))

    def _wanted_start(self, label: Label) -> Amplitudes:
        return wanted_start(self._expected.pointers[label[0]], label[0] in self._expected.renumbered)

    def _settle_first_sign(self, label: Label, start: Start) -> None:
        """The readout leaves it open."""
        pointer, wanted, distances = self._pointers[label], self._wanted_start(label), {}
        for pointer.signs[0] in (1, -1):
            phases = None if self._is_qubit[label[0]] else self._net_phases(label, Counter())[0]
            distances[pointer.signs[0]] = start.distance(wanted, pointer.signs, phases)
        pointer.signs[0] = min(distances, key=distances.__getitem__)

    def _net_phases(self, label: Label, flipped: Counter[Label]) -> tuple[list[float], float]:
        """What each qubit gains in the file beyond what it should, and how much of that may be rounding."""
        (number, first), pointer = label, self._pointers[label]
        phases, slack = [], 0.0
        for qubit, (own, sign) in enumerate(zip(pointer.phases, pointer.signs, strict=True)):
            gained, due = self._gained[number, first + qubit], self._due[number, qubit]
            phases.append(
                sign * (own.angle + gained.angle) + flipped[number, qubit] % 2 * math.pi - due.angle
            )
            slack += own.slack + gained.slack + due.slack
        return phases, slack

    def _count(self, found: Parts, census: Census) -> Counter[Label]:
        signs = {
            (number, first + qubit): sign
            for (number, first), pointer in self._pointers.items()
            for qubit, sign in enumerate(pointer.signs)
        }
        flipped: Counter[Label] = Counter()
        for terms in found.parts:
            for term in terms if signs else ():
                term.weights = self._gathered(term, signs)
            families = self._virtuals.families_of(support(terms[0].pauli))
            part, copies = Part.of(terms, self._is_qubit, self._noise), self._virtuals.rounds(families)
            census.count(part, copies, families)
            flipped.update(dict.fromkeys(part.flipped, copies))
        return flipped

    def _gathered(self, term: Term, signs: dict[Label, int]) -> dict[Label, float]:
        """The weights with their qubits' signs, and with one label for all the qubits of a tally."""
        weights: dict[Label, float] = {}
        tallies = defaultdict(list)
        for label, weight in term.weights.items():
            if self._is_qubit[label[0]]:
                weights[label] = weight * signs[label]
            else:
                tallies[label[0]].append(weight * signs[label])
        for number, alike in tallies.items():
            spread = max(alike) - min(alike)
            if (
                len(alike) < len(self._readings[number])
                or spread > 1e-10 * abs(alike[0]) + term.slack + self._noise
            ):
                name = self._expected.names[number]
                raise DiffersInCouplings(
                    f"this copy is not coupled alike to all qubits of {name}.", term.line
                )
            weights[number, 0] = alike[0]
        return weights

    def _require_certain_bits(self) -> None:
        for number, readings in enumerate(self._readings):
            if self._gained[number, 0].angle != self._due[number, 0].angle:
                raise DiffersInCouplings(
                    f"{self._expected.names[number]} reads other certain values than it should.",
                    readings[0].line,
                )

    def _require_start(self, label: Label, start: Start, flipped: Counter[Label]) -> None:
        pointer, wanted = self._pointers[label], self._wanted_start(label)
        phases, slack = self._net_phases(label, flipped)
        if slack > _MAX_ROUNDING:
            raise NotProved(f"over so many copies, rounding alone could turn {pointer.name} by {slack:.1g}.")
        line = pointer.start[0].line if pointer.start else pointer.line
        if (distance := start.distance(wanted, pointer.signs, None)) > _START_TOLERANCE:
            raise Differs(
                f"{pointer.name} starts at a distance of {distance:.2g} from its start state.", line
            )
        if (distance := start.distance(wanted, pointer.signs, phases)) > _START_TOLERANCE + slack:
            raise Differs(
                f"the phases that {pointer.name} gains from its start, couplings and readout leave it at "
                f"a distance of {distance:.2g} from the manifest's.",
                max(pointer.phases, key=lambda phase: phase.line).line or line,
            )
