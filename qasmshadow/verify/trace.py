"""Following a listing through a `Frame`, with each loop taken once wherever its rounds commute.

A round of such a loop has qubits of its own (its lanes, and whatever it resets), and shares others with the
rounds around it. If it acts on each shared qubit through a single Pauli, one round stands for them all.
"""

from collections.abc import Iterator
from dataclasses import dataclass

from qasmshadow.formats.listing import MEASURE, RESET, Body, Loop, Step, length, operations_in, round_of
from qasmshadow.ir.index import Index, offset_of, stride_of
from qasmshadow.verify.bit_map import BitMap
from qasmshadow.verify.frame import Frame, Reading, Rows, Virtuals, rows_of
from qasmshadow.verify.lanes import in_families
from qasmshadow.verify.moves import Moves
from qasmshadow.verify.paulis import (
    IDENTITY,
    NOWHERE,
    Pauli,
    Qubits,
    Rotation,
    anticommute,
    letters,
    light_cone,
    substituted,
    support,
    times,
    turned,
    x_on,
    z_on,
)
from qasmshadow.verify.untangle import untangled
from qasmshadow.verify.verdicts import NotProved

# About a minute's work.
MAX_STEPS = 6 * 10**6
# A loop whose rounds do not commute is written out if it is short, or has as few rounds as a product formula.
_MAX_OPENED_STEPS = 30_000
_FEW_ROUNDS = 64
# After how many rounds a routed loop may bring its qubits back to their places.
_PERIODS = (1, 2, 3, 4, 6)


@dataclass(frozen=True)
class Trace:
    """A program as rotations of |0…0⟩ and then readings."""

    rotations: list[Rotation]
    readings: list[Reading]
    virtuals: Virtuals
    neglected: float
    # The line of the bound of each family's first loop.
    bound_lines: dict[str, int]

    def needed(self, rotations: list[Rotation]) -> list[Rotation]:
        """Without those that change no outcome. The rest may not use what a loop has left behind."""
        families, unknown = self.virtuals.families, self.virtuals.unknown

        def spans_families(rotation: Rotation) -> bool:
            # It may commute with another in the same round, and yet not in the next.
            return bool(families) and len({families.get(qubit) for qubit in support(rotation.pauli)}) > 1

        kept = light_cone(rotations, [reading.rows[1] for reading in self.readings], spans_families)
        uses = [*((one.pauli, one.line) for one in kept), *((one.rows[1], one.line) for one in self.readings)]
        for pauli, line in uses if unknown else ():
            if left := [qubit for qubit in support(pauli) if qubit in unknown]:
                raise NotProved(
                    f"this uses what the loop on line {unknown[min(left)]} left in a qubit.", line
                )
        return kept


def trace_of(body: Body, bits: BitMap, virtuals: Virtuals, without_idle: bool) -> Trace:
    """Raises NotProved for a listing that is too long or too entangled to follow.

    Z is 1 on a qubit that nothing flips. `without_idle` takes it off the readings for all, not just records.
    """
    families = in_families(body, bits.is_counted)

    def first_use(qubit: int) -> Rows:
        family = families.of_qubit.get(qubit)
        return rows_of(virtuals.new(frozenset((family,) if family else ())))

    frame, tracer = Frame(virtuals, first_use), _Tracer(bits, virtuals, set(families.of_qubit))
    tracer.run(families.body, frame)
    readings = frame.readings if bits.add_up else list({one.bit: one for one in frame.readings}.values())
    rotations = frame.settled()
    flipped = [*(one.pauli[0] for one in rotations), *(row[0] for one in readings for row in one.rows)]
    read = {qubit for one in readings for row in one.rows for qubit in row[1]} if without_idle else set()
    idle = (virtuals.records | read).difference(virtuals.unknown, *flipped)
    for reading in readings:
        reading.rows[:] = [(x, z - idle, k) for x, z, k in reading.rows]
    return Trace(rotations, readings, virtuals, frame.neglected, tracer.bound_lines)


class _Tracer:
    def __init__(self, bits: BitMap, virtuals: Virtuals, all_lanes: set[int]) -> None:
        self.bound_lines: dict[str, int] = {}
        self._bits, self._virtuals, self._all_lanes = bits, virtuals, all_lanes
        self._steps = 0

    def run(self, body: Body, frame: Frame) -> None:
        moves = Moves(frame)
        gate, in_loop = moves.gate, bool(frame.families)
        for line, node in body:
            if isinstance(node, Loop):
                moves.finish_all()
                self._loop(node, frame, line)
                continue
            qubits: tuple[int, ...] = tuple(map(offset_of, node.operands)) if in_loop else node.operands  # type: ignore[assignment]
            self._spend(length(node), line)
            if not isinstance(node, Step):
                for own_line, (name, places, angle) in node.definition.steps:
                    gate(name, tuple([qubits[offset_of(place)] for place in places]), angle, own_line or line)
            elif node.name == RESET:
                moves.finish(qubits[0])
                frame.reset(qubits[0])
            elif node.name != MEASURE:
                gate(node.name, qubits, node.angle, line)
            else:
                moves.finish(qubits[0])
                rows = frame.measure(qubits[0])
                if self._bits.is_data(node.operands[1]):
                    frame.readings.append(Reading(node.operands[1], rows, {}, line))
        moves.finish_all()

    def _spend(self, steps: int, line: int) -> None:
        self._steps += steps
        if self._steps > MAX_STEPS:
            raise NotProved(f"more than {MAX_STEPS:,} operations would have to be followed one by one.", line)

    def _loop(self, loop: Loop, frame: Frame, line: int) -> None:
        moving = [
            (address, is_bit) for address, is_bit in _addresses(loop.body) if stride_of(address, loop.counter)
        ]
        lanes = {offset_of(address) for address, is_bit in moving if not is_bit}
        unpacking = tuple((line, step) for step in self._unpacking(loop, frame))
        if unpacking:
            self.run(unpacking, frame)
            loop = loop._replace(body=(*unpacking[::-1], *loop.body, *unpacking))
        self._rounds(loop, frame, line, lanes, bool(moving))
        self.run(unpacking[::-1], frame)

    def _unpacking(self, loop: Loop, frame: Frame) -> Iterator[Step]:
        """Gates that bring each certain parity of the loop's qubits onto one qubit, for a round to know.

        A pointer that is held as differences, with a spare qubit, has such a parity.
        """
        addresses = {address for address, is_bit in _addresses(loop.body) if not is_bit}
        echelon: dict[tuple[int, int], tuple[Qubits, Qubits, Qubits]] = {}
        for qubit in sorted(one for one in addresses if isinstance(one, int) and one in frame.rows):
            x, z, _ = frame.of(qubit)[1]
            z, qubits = z & frame.excited, frozenset((qubit,))
            while (pivot := (0, min(x)) if x else (1, min(z)) if z else None) in echelon:
                x, z, qubits = (
                    one ^ other for one, other in zip((x, z, qubits), echelon[pivot], strict=True)
                )
            if pivot:
                echelon[pivot] = x, z, qubits
            else:
                yield from (Step("cx", (other, qubit)) for other in sorted(qubits - {qubit}))

    def _rounds(self, loop: Loop, frame: Frame, line: int, lanes: set[int], moving: bool) -> None:
        obstacle = None
        for period in _PERIODS[:1] if moving else [each for each in _PERIODS if each < loop.rounds]:
            family = loop.counter if period == 1 else f"{loop.counter} by {period}"
            self._virtuals.sizes[family] = loop.rounds // period
            one_round = self._round(loop.body * period, frame, family, lanes)
            try:
                one_round.close(loop.counter, self._bits.add_up)
            except NotProved as found:
                obstacle = obstacle or found
                if not one_round.permutes:
                    break
                continue
            self.run(loop.body * (loop.rounds % period), frame)
            one_round.repeat(family, line)
            self.bound_lines.setdefault(family, loop.bound_line or line)
            return
        if obstacle and (lanes or (loop.rounds > _FEW_ROUNDS and length(loop) > _MAX_OPENED_STEPS)):
            raise NotProved(f"the rounds of the loop on line {line} {obstacle}", obstacle.line or line)
        for number in range(loop.rounds):
            self.run(round_of(loop, number) if moving else loop.body, frame)

    def _round(self, body: Body, outer: Frame, family: str, lanes: set[int]) -> "_Round":
        """A qubit whose state is known before the loop is taken to keep it, until a round shows otherwise."""
        changing = set(self._all_lanes)
        while True:
            one_round = _Round(outer, family, lanes, changing)
            self.run(body, one_round.frame)
            if not (changed := one_round.changed()):
                return one_round
            changing |= changed


def _addresses(body: Body) -> Iterator[tuple[Index, bool]]:
    for _, node in operations_in(body):
        measures = isinstance(node, Step) and node.name == MEASURE
        yield from ((address, measures and number == 1) for number, address in enumerate(node.operands))


class _Round:
    """One round, on virtual qubits that stand for whatever the file's qubits hold as it begins."""

    def __init__(self, outer: Frame, family: str, lanes: set[int], changing: set[int]) -> None:
        self.frame = Frame(outer.virtuals, self._first_use, outer.families | {family})
        # Whether a shared qubit's state has ended up in another qubit.
        self.permutes = False
        self._outer, self._virtuals, self._lanes, self._changing = outer, outer.virtuals, lanes, changing
        self._inputs: dict[int, int] = {}
        # The qubits that every round finds in one known state: its letter and its sign.
        self._known: dict[int, tuple[str, int]] = {}
        self._stand_ins: dict[int, int] = {}
        self._shared: dict[int, Pauli] = {}
        self._rotations: list[Rotation] = []

    def _first_use(self, qubit: int) -> Rows:
        if qubit not in self._changing and (state := _state_of(self._outer, qubit)):
            self._known[qubit] = state
            virtual = self._stand_ins[qubit] = self._virtuals.new(self.frame.families)
            return rows_of(virtual, *state)
        virtual = self._inputs[qubit] = self._virtuals.new()
        self.frame.excited.add(virtual)
        return rows_of(virtual)

    def changed(self) -> set[int]:
        """The qubits that the round does not leave in the known state in which it found them."""
        self.frame.settle()
        return {qubit for qubit, state in self._known.items() if _state_of(self.frame, qubit) != state}

    def close(self, counter: str, add_up: bool) -> None:
        """Show that the rounds commute, or raise NotProved with the end of a sentence about them."""
        frame = self.frame
        all_rows = [*frame.rows.values(), *(reading.rows for reading in frame.readings)]
        rotations = frame.settled()
        for qubit, virtual in self._inputs.items():
            if qubit not in self._lanes and (axis := _kept_letter(frame.rows[qubit], virtual)):
                self._shared[qubit] = axis
        holders = [(frozenset((self._inputs[qubit],)), [frame.rows[qubit]]) for qubit in self._shared]
        self._rotations = untangled(rotations, holders, all_rows)
        for qubit, axis in self._shared.items():
            self._restore(frame.rows[qubit], axis, all_rows)

        fixed = {virtual for qubit, virtual in self._inputs.items() if qubit not in self._lanes}
        shared = {self._inputs[qubit] for qubit in self._shared}
        seen: dict[int, int] = {}
        for rotation in self._rotations:
            for virtual, letter in letters(rotation.pauli):
                if virtual in fixed and (virtual not in shared or seen.setdefault(virtual, letter) != letter):
                    self.permutes = virtual not in shared
                    raise NotProved(_DEPENDENT, rotation.line)
        own = [(rows, 0) for qubit, rows in frame.rows.items() if qubit in self._lanes]
        for rows, line in [*own, *((reading.rows, reading.line) for reading in frame.readings)]:
            if not fixed.isdisjoint(support(rows[0]) | support(rows[1])):
                raise NotProved(_DEPENDENT, line)
        for reading in frame.readings:
            if not add_up and not stride_of(reading.bit, counter):
                raise NotProved("write the same bit again and again.", reading.line)

    def _restore(self, rows: Rows, axis: Pauli, all_rows: list[Rows]) -> None:
        """Make rotations of what the tableau still does to a shared qubit."""
        (virtual,) = support(axis)
        which, wanted = (1, z_on(virtual)) if not axis[1] else (0, x_on(virtual))
        while rows[which] != wanted:
            turn = times(wanted, rows[which], 1) if anticommute(wanted, rows[which]) else axis
            if not anticommute(turn, rows[which]) or anticommute(turn, axis):
                raise NotProved(_DEPENDENT)
            self._rotations.append(Rotation(turn, 1, 0.0, 0.0, 0))
            for others in all_rows:
                others[:] = [turned(row, turn, -1) for row in others]

    def _known_controls(self) -> dict[int, Rows]:
        """The known qubits that act through their Z alone, each with the Z that it has around the loop.

        Both are 1, but only that tells apart the bits of a pointer whose start has made them equal.
        """
        rows = [self.frame.rows[qubit] for qubit in self._lanes if qubit in self.frame.rows]
        rows += [reading.rows for reading in self.frame.readings]
        flipped = self.frame.excited.union(
            *(one.pauli[0] for one in self._rotations), *(row[0] for pair in rows for row in pair)
        )
        return {
            virtual: [IDENTITY, (NOWHERE, known[1][1], 0)]
            for qubit, virtual in self._stand_ins.items()
            if virtual not in flipped and (known := self._outer.known_state(self._outer.of(qubit)))
        }

    def repeat(self, family: str, line: int) -> None:
        """Add all rounds to the frame around the loop."""
        frame, outer, virtuals = self.frame, self._outer, self._virtuals
        outer.settle()
        rounds = virtuals.sizes[family]
        images = {virtual: list(outer.of(qubit)) for qubit, virtual in self._inputs.items()}
        images |= (controls := self._known_controls())
        shared = {self._inputs[qubit] for qubit in self._shared} | controls.keys()
        for rotation in self._rotations:
            rotation.repeated(rounds if support(rotation.pauli) <= shared else 1)
            rotation.pauli, rotation.line = substituted(rotation.pauli, images), rotation.line or line
            outer.append(rotation)
        for reading in frame.readings:
            rows = [substituted(row, images) for row in reading.rows]
            outer.readings.append(Reading(reading.bit, rows, {**reading.loops, family: rounds}, reading.line))
        outer.neglected += frame.neglected * rounds
        for qubit, rows in frame.rows.items():
            if qubit in self._lanes:
                outer.rows[qubit] = [substituted(row, images) for row in rows]
            elif qubit not in self._shared and qubit not in self._known:
                outer.reset(qubit)
                (unknown,) = outer.rows[qubit][0][0]
                virtuals.unknown[unknown] = line
                outer.excited.add(unknown)


_DEPENDENT = (
    "do not commute: one acts on what another has left, as if a reset were missing or a pointer turned."
)


def _state_of(frame: Frame, qubit: int) -> tuple[str, int] | None:
    known = frame.known_state(frame.of(qubit))
    return known and (known[0], known[1][2])


def _kept_letter(rows: Rows, virtual: int) -> Pauli | None:
    """A Pauli of one qubit that the round's Clifford gates leave as it is."""
    x, z = x_on(virtual), z_on(virtual)
    for image, letter in ((rows[1], z), (rows[0], x), (times(rows[0], rows[1], 1), times(x, z, 1))):
        if image == letter:
            return letter
    return None
