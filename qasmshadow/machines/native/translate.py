"""From any gates to a machine's own. Two-qubit gates stay on their qubits, and repeats stay repeats."""

import math
from collections.abc import Collection, Iterable
from dataclasses import replace
from itertools import groupby

from qasmshadow.ir.gates import NATIVE_ENTANGLERS
from qasmshadow.ir.index import Affine, Index, offset_of, strides_of
from qasmshadow.ir.nodes import Gate, Leaf, Measure, Operation, Program, Register, Repeat, Reset
from qasmshadow.ir.walk import inlined, leaves
from qasmshadow.machines.native.euler import QUARTER, Angle, Euler, euler_of
from qasmshadow.machines.native.pulses import Pulses, pulse_gate

_NOTHING = Euler()
_H, _X, _SXDG = Euler(Angle(1), Angle(1), Angle(1)), Euler(tilt=Angle(2)), Euler(tilt=Angle(3))


def is_universal(gates: Collection[str]) -> bool:
    """Whether every program can be written in these gates exactly.

    >>> is_universal({"prx", "cz"}), is_universal({"h", "t", "cx"})
    (True, False)
    """
    return pulse_gate(gates) is not None and any(name in gates for name in NATIVE_ENTANGLERS)


def to_native(
    program: Program,
    gates: Collection[str],
    *,
    quarter_turns: bool = False,
    one_way: Collection[tuple[int, int]] = (),
) -> Program:
    """The program in `gates`, with the same outcome law and no calls.

    Each run of one-qubit gates takes the fewest pulses. What no measurement can see is left out: a turn
    about Z before a measurement, and one-qubit gates before a reset or the end. Angles of `rzz` and `rxx`
    lie in (0, π/2]. `quarter_turns` holds `rx` to ±π/2 and π, and `one_way` lists the pairs (control,
    target) whose gates go in that direction only.
    """
    if not is_universal(gates):
        raise ValueError(f"the gates {sorted(gates)} are not enough")
    translator = _Translator(program, gates, Pulses(gates, quarter_turns), one_way)
    return replace(program, body=translator.translated(inlined(program.body)))


def with_some_gate(program: Program, gates: Collection[str]) -> Program:
    """The program, led by an identity in `gates` if it only measures, so that no verbatim box is empty."""
    if not all(map(_only_measures, program.body)):
        return program
    first_measurement, _ = next(leaves(program.body))
    qubits = (offset_of(first_measurement.qubits[0]),)
    if "rz" in gates:
        identity = [Gate("rz", qubits, 0.0)]
    elif "prx" in gates:
        identity = [Gate("prx", qubits, 0.0, (0.0,))]
    else:
        identity = [Gate("gpi2", qubits, phases=(phase,)) for phase in (0.0, math.pi)]
    return replace(program, body=(*identity, *program.body))


def _only_measures(operation: Operation) -> bool:
    return all(isinstance(leaf, Measure) for leaf, _ in leaves([operation]))


class _Translator:
    def __init__(
        self, program: Program, gates: Collection[str], pulses: Pulses, one_way: Collection[tuple[int, int]]
    ) -> None:
        self._register_of = program.register_of
        self._gates, self._pulses, self._one_way = gates, pulses, one_way
        self._written: list[Operation] = []
        # For each qubit, the one-qubit gates that have been read and not yet written.
        self._owed: dict[Index, Euler] = {}
        # The registers in which two addresses may differ and yet meet.
        strides: dict[Register, set[tuple[tuple[str, int], ...]]] = {}
        for qubit in {qubit for leaf, _ in leaves(program.body) for qubit in leaf.qubits}:
            strides.setdefault(program.register_of(qubit), set()).add(strides_of(qubit))
        self._mixed = [range(one.start, one.start + one.size) for one in strides if len(strides[one]) > 1]

    def translated(self, body: Iterable[Operation]) -> tuple[Operation, ...]:
        for measures, run in groupby(body, _only_measures):
            if measures:
                self._measurements(list(run))
                continue
            for operation in run:
                if isinstance(operation, Repeat):
                    self._repeat(operation)
                else:
                    self._leaf(operation)
        return tuple(self._written)

    def _measurements(self, run: list[Operation]) -> None:
        """All their pulses come first, so that final measurements stay last."""
        for leaf, _ in leaves(run):
            for qubit in self._held_for(leaf):
                self._settle_up_to_z(qubit)
            self._owed.pop(leaf.qubits[0], None)
        self._written += run

    def _held_for(self, leaf: Leaf) -> list[Index]:
        """The addresses with gates owed that may be one of this operation's qubits."""
        same = [qubit for qubit in leaf.qubits if qubit in self._owed]
        return same + self._aliases(leaf)

    def _aliases(self, leaf: Leaf) -> list[Index]:
        """Other addresses that meet this operation's in some round, as far as can be told."""
        return [
            held
            for register in self._mixed
            for qubit in leaf.qubits
            if offset_of(qubit) in register
            for held in self._owed
            if offset_of(held) in register and strides_of(held) != strides_of(qubit)
        ]

    def _repeat(self, repeat: Repeat) -> None:
        inside = [leaf for leaf, _ in leaves(repeat.body)]
        renewed = self._reset_first(inside)
        for qubit in [held for leaf in inside for held in self._held_for(leaf) if held not in renewed]:
            self._settle(qubit)
        outside, owed_outside = self._written, self._owed
        self._written, self._owed = [], {}
        self.translated(repeat.body)
        # What a round owes on a qubit that the next one resets matters after the last round alone.
        for qubit in [held for held in self._owed if held not in renewed]:
            self._settle(qubit)
        if self._written:
            outside.append(replace(repeat, body=tuple(self._written)))
        kept = {qubit: owed for qubit, owed in owed_outside.items() if qubit not in renewed}
        self._written, self._owed = outside, kept | self._owed

    def _reset_first(self, inside: list[Leaf]) -> set[Index]:
        """The qubits that every round resets before it uses them."""
        first: dict[Index, Leaf] = {}
        for leaf in inside:
            for qubit in leaf.qubits:
                first.setdefault(qubit, leaf)
        moving = {self._register_of(qubit) for qubit in (*first, *self._owed) if isinstance(qubit, Affine)}
        return {
            qubit
            for qubit, leaf in first.items()
            if isinstance(leaf, Reset) and self._register_of(qubit) not in moving
        }

    def _leaf(self, leaf: Leaf) -> None:
        for alias in self._aliases(leaf):
            self._settle(alias)
        if isinstance(leaf, Reset):
            self._owed.pop(leaf.qubit, None)
            self._written.append(leaf)
        elif not isinstance(leaf, Gate):
            raise ValueError("inline the program first")
        elif len(leaf.qubits) == 1:
            self._apply(leaf.qubits[0], euler_of(leaf))
        elif leaf.name in ("cx", "cz"):
            (self._cx if leaf.name == "cx" else self._cz)(*leaf.qubits)
        else:
            self._diagonal(leaf.name, leaf.angle or 0.0, *leaf.qubits)

    # One-qubit gates are only gathered, until something needs the qubit.

    def _apply(self, qubit: Index, unitary: Euler) -> None:
        merged = self._owed.get(qubit, _NOTHING).then(unitary)
        if merged is None:
            self._settle_up_to_z(qubit)
            self._apply(qubit, unitary)
        else:
            self._owed[qubit] = merged

    def _turn(self, qubit: Index, angle: Angle | int) -> None:
        self._owed[qubit] = self._owed.get(qubit, _NOTHING).turned(angle)

    def _settle(self, qubit: Index) -> None:
        self._written += self._pulses.exactly(self._owed.pop(qubit, _NOTHING), qubit)

    def _settle_up_to_z(self, qubit: Index) -> None:
        gates, rest = self._pulses.up_to_z(self._owed.get(qubit, _NOTHING), qubit)
        self._written += gates
        self._owed[qubit] = Euler(after=rest)

    def _added_pulses(self, qubit: Index, unitary: Euler, quarters: int | None = None) -> int:
        """What applying `unitary` would cost, with `quarters` in place of the last turn about Z if given."""
        owed = self._owed.get(qubit, _NOTHING)
        start = owed if quarters is None else Euler(owed.before, owed.tilt, Angle(quarters))
        merged = start.then(unitary)
        return 2 if merged is None else self._pulses.count(merged) - self._pulses.count(owed)

    # Each two-qubit gate is written as it is, or through the next one down that the machine has.

    def _native(self, step: Gate, diagonal_on: Collection[Index] = ()) -> None:
        for qubit in step.qubits:
            (self._settle_up_to_z if qubit in diagonal_on else self._settle)(qubit)
        if len(step.qubits) == 2 and not self._allowed(*step.qubits):
            # Only symmetric gates come the wrong way, and a Qiskit target takes even those only as listed.
            step = replace(step, qubits=step.qubits[::-1])
        self._written.append(step)

    def _allowed(self, control: Index, target: Index) -> bool:
        return (offset_of(target), offset_of(control)) not in self._one_way

    def _cx(self, control: Index, target: Index) -> None:
        if "cx" in self._gates and self._allowed(control, target):
            self._native(Gate("cx", (control, target)), [control])
        elif "ecr" in self._gates and "cx" not in self._gates and self._allowed(control, target):
            self._turn(control, -1)
            self._apply(target, _SXDG)
            self._native(Gate("ecr", (control, target)))
            self._apply(control, _X)
        else:
            self._apply(target, _H)
            self._cz(control, target)
            self._apply(target, _H)

    def _cz(self, a: Index, b: Index) -> None:
        if "cz" in self._gates:
            self._native(Gate("cz", (a, b)), [a, b])
        elif "cx" in self._gates or "ecr" in self._gates:
            control, target = self._cheaper_target(a, b)
            self._apply(target, _H)
            self._cx(control, target)
            self._apply(target, _H)
        else:
            self._turn(a, -1)
            self._turn(b, -1)
            self._native_zz(QUARTER, a, b)

    def _cheaper_target(self, a: Index, b: Index) -> tuple[Index, Index]:
        ways = [way for way in ((b, a), (a, b)) if self._allowed(*way)]
        return min(ways, key=lambda way: self._added_pulses(way[1], _H))

    def _diagonal(self, name: str, angle: float, a: Index, b: Index) -> None:
        if name == "cp":
            self._turn(a, Angle.of(angle / 2))
        if name != "rzz":
            self._turn(b, Angle.of(angle / 2))
            angle = -angle / 2
        # rzz(π) is Z on both qubits.
        half_turns = round(angle / math.pi)
        self._turn(a, 2 * half_turns)
        self._turn(b, 2 * half_turns)
        rest = Angle.computed(angle - half_turns * math.pi) if half_turns else Angle.of(angle)
        if rest.sign:
            self._turn(a, rest.sign)
            self._turn(b, rest.sign)
            self._cz(a, b)
        elif rest.parts and ("rzz" in self._gates or "rxx" in self._gates):
            self._native_zz(rest.parts[0], a, b)
        elif rest.parts:
            self._zz_by_two_gates(rest, a, b)

    def _native_zz(self, angle: float, a: Index, b: Index) -> None:
        # Machines are calibrated for positive angles. Flipping one qubit changes the sign.
        flipped = [min((a, b), key=lambda qubit: self._added_pulses(qubit, _X))] if angle < 0 else []
        turned = [] if "rzz" in self._gates else [a, b]
        change = [(qubit, _X) for qubit in flipped] + [(qubit, _H) for qubit in turned]
        for qubit, unitary in change:
            self._apply(qubit, unitary)
        self._native(Gate("rxx" if turned else "rzz", (a, b), abs(angle)), [] if turned else [a, b])
        for qubit, unitary in reversed(change):
            self._apply(qubit, unitary)

    def _zz_by_two_gates(self, angle: Angle, a: Index, b: Index) -> None:
        control, target, kept = *self._cheaper_target(a, b), 0
        if "cz" in self._gates and "cx" not in self._gates:
            # Turns about Z commute with the whole, so keep just the one that lets the Hadamards cancel.
            ways = [(one, other, quarters) for one, other in ((b, a), (a, b)) for quarters in (0, 1, 3)]
            control, target, kept = min(ways, key=lambda way: self._added_pulses(way[1], _H, way[2]))
        owed = self._owed.get(target, _NOTHING)
        self._owed[target] = Euler(owed.before, owed.tilt, Angle(kept))
        self._cx(control, target)
        self._turn(target, angle)
        self._cx(control, target)
        self._turn(target, owed.after + -kept)
