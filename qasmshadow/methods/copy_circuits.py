"""The circuits that act on copies of the state: preparation, markers and their undoing."""

from collections.abc import Callable, Sequence

from qasmshadow.ir.index import Index, counter
from qasmshadow.ir.nodes import Block, Call, Circuit, Operation, Repeat, Reset
from qasmshadow.ir.walk import inverse, placed, support
from qasmshadow.methods.measurement import Measurement
from qasmshadow.problem.problem import Effect

# Where each qubit of one copy lives.
Places = Sequence[Index]

COPY = counter("i")
PREPARE = "prepare"


def marker_names(effect: int) -> tuple[str, str]:
    """The names of the blocks that mark an effect and undo that."""
    return f"mark{effect}", f"unmark{effect}"


class _Piece:
    """A circuit on a copy, as a block over just the qubits that it touches."""

    def __init__(self, name: str, circuit: Circuit, note: str) -> None:
        self._touched = support(circuit)
        operands = {qubit: operand for operand, qubit in enumerate(self._touched)}
        self._block = Block(name, len(operands), placed(circuit, operands), note)

    def __call__(self, copy: Places) -> list[Operation]:
        return [Call(self._block, tuple(copy[qubit] for qubit in self._touched))] if self._touched else []


class CopyCircuits:
    def __init__(self, measurement: Measurement) -> None:
        self.width = measurement.copy_qubits
        self.prepare: Callable[[Places], list[Operation]]
        self.prepare = _Piece(PREPARE, measurement.preparation, "prepare one copy of the state")
        # By identity, because hashing an effect walks through all its gates.
        self._numbers = {key: n for n, key in enumerate(dict.fromkeys(map(id, measurement.effects)))}
        self._pieces: dict[int, tuple[_Piece, _Piece]] = {}

    def mark(self, effect: Effect, copy: Places) -> list[Operation]:
        return self._pieces_of(effect)[0](copy)

    def unmark(self, effect: Effect, copy: Places) -> list[Operation]:
        return self._pieces_of(effect)[1](copy)

    def _pieces_of(self, effect: Effect) -> tuple[_Piece, _Piece]:
        number = self._numbers[id(effect)]
        if number not in self._pieces:
            mark, unmark = marker_names(number)
            self._pieces[number] = (
                _Piece(mark, effect.marker, f"mark effect {number}: {effect.name}"),
                _Piece(unmark, inverse(effect.marker), f"undo the marker of effect {number}"),
            )
        return self._pieces[number]

    def one(self, first: int) -> Places:
        return range(first, first + self.width)

    def each(self, first: int) -> Places:
        """The copy that a surrounding `for_copies` has reached, in a register of whole copies."""
        return [first + COPY * self.width + qubit for qubit in range(self.width)]

    def renew(self, copy: Places) -> list[Operation]:
        return [*(Reset(qubit) for qubit in copy), *self.prepare(copy)]


def for_copies(copies: int, body: Sequence[Operation]) -> list[Operation]:
    return [Repeat("i", copies, tuple(body))] if body else []


def each_for_copies(copies: int, steps: Sequence[Operation]) -> list[Operation]:
    """One repeat for each step, for copies that are all live. A printer can then broadcast every step."""
    return [Repeat("i", copies, (step,)) for step in steps]
