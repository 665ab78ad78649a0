"""The circuits that act on copies of the state: preparation, markers and their undoing."""

from collections.abc import Sequence
from dataclasses import dataclass

from qasmshadow.design.measurement import Measurement
from qasmshadow.ir.index import Index, counter
from qasmshadow.ir.nodes import Block, Call, Circuit, Operation, Repeat, Reset
from qasmshadow.ir.walk import gate, inverse, light_cone, placed, support
from qasmshadow.problem.problem import Effect

# Where each qubit of one copy lives.
Places = Sequence[Index]

COPY = counter("i")
# The name of the block that prepares a copy.
PREPARATION = "prepare"
# Enough that couplings on different flags mostly still run side by side.
OUTLINE_QUBITS = 4


@dataclass(frozen=True, slots=True, eq=False)
class StandIn(Block):
    """One gate that stands for a circuit on a copy, in a program that is only counted."""

    circuit: Circuit = ()


class CopyCircuits:
    """Makes a block of each circuit on a copy, over just the qubits that it touches."""

    def __init__(self, measurement: Measurement, outline: bool = False) -> None:
        """In an `outline` a copy is folded onto a few qubits, and each block is a `StandIn`."""
        self.width = min(measurement.copy_qubits, OUTLINE_QUBITS) if outline else measurement.copy_qubits
        self._outline = outline
        # By identity, because hashing an effect or a circuit walks through all its gates.
        effects = {id(effect): effect for effect in measurement.effects}
        self._numbers = {key: number for number, key in enumerate(effects)}
        self._blocks: dict[tuple[str, int], tuple[Circuit, Block, tuple[int, ...]]] = {}
        self._used: set[Index] = set()
        for effect in effects.values():
            if len(self._used) < measurement.copy_qubits:
                self._used.update([effect.flag, *support(effect.marker)])
        self._preparation = light_cone(measurement.preparation, self._used)

    def prepare(self, copy: Places) -> list[Operation]:
        """The preparation, without the gates that cannot reach an effect."""
        return self.call(PREPARATION, self._preparation, "prepare one copy of the state", copy)

    def renew(self, copy: Places) -> list[Operation]:
        """Reset the qubits that are ever used, and prepare them."""
        used = [place for qubit, place in enumerate(copy) if qubit in self._used or self._outline]
        return [*map(Reset, used), *self.prepare(copy)]

    def mark(self, effect: Effect, copy: Places) -> list[Operation]:
        number = self._numbers[id(effect)]
        return self.call(f"mark{number}", effect.marker, f"mark effect {number}: {effect.name}", copy)

    def unmark(self, effect: Effect, copy: Places) -> list[Operation]:
        number = self._numbers[id(effect)]
        return self.call(
            f"unmark{number}", inverse(effect.marker), f"undo the marker of effect {number}", copy
        )

    def call(self, name: str, circuit: Circuit, note: str, copy: Places) -> list[Operation]:
        """Apply a circuit to one copy. The same name and circuit object share one block."""
        if not circuit:
            return []
        key = name, id(circuit)
        if key not in self._blocks:
            touched = tuple(sorted({qubit % self.width for qubit in support(circuit)}))
            if self._outline:
                block: Block = StandIn(
                    f"stand_in{len(self._blocks)}", len(touched), (gate("x", 0),), circuit=circuit
                )
            else:
                operands = {qubit: operand for operand, qubit in enumerate(touched)}
                block = Block(name, len(touched), placed(circuit, operands), note)
            # Holding the circuit keeps its identity from being used again.
            self._blocks[key] = circuit, block, touched
        _, block, touched = self._blocks[key]
        return [Call(block, tuple(copy[qubit] for qubit in touched))]

    def qubit(self, number: int, copy: Places) -> Index:
        """Where one qubit of a copy lives."""
        return copy[number % self.width]

    def one(self, first: int) -> Places:
        return range(first, first + self.width)

    def each(self, first: int) -> Places:
        """The copy that a surrounding `for_copies` has reached, in a register of whole copies."""
        return [first + COPY * self.width + qubit for qubit in range(self.width)]


def for_copies(copies: int, body: Sequence[Operation]) -> list[Operation]:
    """One repeat over the copies, or nothing if there is nothing to repeat."""
    return [Repeat("i", copies, tuple(body))] if body else []


def each_for_copies(copies: int, steps: Sequence[Operation]) -> list[Operation]:
    """One repeat for each step, for copies that are all live. A printer can then broadcast every step."""
    return [Repeat("i", copies, (step,)) for step in steps]
