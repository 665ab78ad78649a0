"""A circuit reduced to few two-qubit blocks, with its swaps and one-qubit gates pushed to the end.

A *qubit* here is a logical one: it has the number of the wire on which it starts, and moves with the swaps.
Each new gate is multiplied into the last block on its two qubits, if one of them commutes with all that lies
between. Every step is an identity, but for rounding that is added up in `error`.
"""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import count

import numpy as np

from qasmshadow.ir.statevector import ComplexArray
from qasmshadow.verify.two_qubit import IDENTITY, STEP_TOLERANCE, SWAP, entangling_size, kron, split


@dataclass(eq=False)
class Block:
    """A unitary on two qubits."""

    qubits: tuple[int, int]
    matrix: ComplexArray
    # As in `Split`.
    controls: tuple[ComplexArray, ComplexArray] | None
    # Blocks act in the order of these numbers.
    time: int = 0

    def matrix_on(self, qubits: tuple[int, int]) -> ComplexArray:
        """With its qubits in this order."""
        return self.matrix if qubits == self.qubits else SWAP @ self.matrix @ SWAP

    def conjugate(self, qubit: int, gate: ComplexArray) -> None:
        """Let a one-qubit gate pass from before this block to after it."""
        gates = (gate, IDENTITY) if qubit == self.qubits[0] else (IDENTITY, gate)
        both = kron(*gates)
        self.matrix = both.conj().T @ self.matrix @ both
        if self.controls:
            self.controls = gates[0].conj().T @ self.controls[0], gates[1].conj().T @ self.controls[1]

    def commutator(self, other: "Block", qubit: int) -> float:
        """A bound on the norm of the commutator with a block that shares only this qubit."""
        if not self.controls or not other.controls:
            return 2.0
        p, q = self.controls[self.qubits.index(qubit)], other.controls[other.qubits.index(qubit)]
        return float(4 * abs(np.vdot(p, q)) * abs(p[0] * q[1] - p[1] * q[0]))


class Reduction:
    """The gates so far equal the blocks, then `last_gate` on each qubit, then a permutation onto wires."""

    def __init__(self, only_controlled: bool = False) -> None:
        """With `only_controlled`, gates are merged only where the product is a controlled phase again."""
        self.only_controlled = only_controlled
        self.error = 0.0
        # For each qubit, its blocks in the order in which they act.
        self.blocks_on: defaultdict[int, list[Block]] = defaultdict(list)
        self.last_gate: defaultdict[int, ComplexArray] = defaultdict(lambda: IDENTITY)
        self._qubit_on: dict[int, int] = {}
        self._wire_of: dict[int, int] = {}
        self._clock = count()

    @property
    def blocks(self) -> list[Block]:
        """All, in the order in which they act."""
        found: set[Block] = set().union(*self.blocks_on.values())
        return sorted(found, key=lambda block: block.time)

    def qubit_on(self, wire: int) -> int:
        """The qubit that this wire now holds."""
        return self._qubit_on.get(wire, wire)

    def rotate(self, wire: int, gate: ComplexArray) -> None:
        """Apply a one-qubit gate."""
        qubit = self.qubit_on(wire)
        self.last_gate[qubit] = gate @ self.last_gate[qubit]

    def as_block(self, wires: tuple[int, int], matrix: ComplexArray) -> Block:
        """What a gate on these wires is when it is moved before the one-qubit gates."""
        qubits = self.qubit_on(wires[0]), self.qubit_on(wires[1])
        last = kron(self.last_gate[qubits[0]], self.last_gate[qubits[1]])
        return Block(qubits, last.conj().T @ matrix @ last, None)

    def apply(self, wires: tuple[int, int], matrix: ComplexArray) -> None:
        """Apply a two-qubit gate."""
        block = self.as_block(wires, matrix)
        self._append(block)
        remains = self._simplify(block)
        while remains and (found := self._partner(block)):
            partner, moves_back, error = found
            product = block.matrix @ partner.matrix_on(block.qubits)
            if self.only_controlled and split(product).is_general:
                return
            self.error += error
            self._remove(block if moves_back else partner)
            if moves_back:
                partner.qubits, block = block.qubits, partner
            block.matrix = product
            remains = self._simplify(block)

    def last_on(self, qubits: tuple[int, int], before: Block | None = None) -> Block | None:
        """The last block on both these qubits."""
        for block in reversed(self.blocks_on[qubits[0]]):
            if qubits[1] in block.qubits and (before is None or block.time < before.time):
                return block
        return None

    def size_after(self, wires: tuple[int, int], matrix: ComplexArray) -> float:
        """The `entangling_size` of a gate times the last block on its qubits."""
        block = self.as_block(wires, matrix)
        partner = self.last_on(block.qubits)
        return entangling_size(block.matrix @ partner.matrix_on(block.qubits) if partner else matrix)

    def is_exposed(self, block: Block) -> bool:
        """Whether it commutes with all later blocks."""
        later: list[tuple[Block, int]] = []
        for qubit in block.qubits:
            later += [(other, qubit) for other in self.blocks_on[qubit][self._place(block, qubit) + 1 :]]
        return _error_of_passing(block, later) is not None

    def _append(self, block: Block) -> None:
        block.time = next(self._clock)
        for qubit in block.qubits:
            self.blocks_on[qubit].append(block)

    def _remove(self, block: Block) -> None:
        for qubit in block.qubits:
            self.blocks_on[qubit].pop(self._place(block, qubit))

    def _place(self, block: Block, qubit: int) -> int:
        blocks = self.blocks_on[qubit]
        return next(place for place in reversed(range(len(blocks))) if blocks[place] is block)

    def _partner(self, block: Block) -> tuple[Block, bool, float] | None:
        """An earlier block to merge with, whether this one moves back to it, and the error of the move."""
        partner = self.last_on(block.qubits, before=block)
        if partner is None:
            return None
        between: list[tuple[Block, int]] = []
        for qubit in block.qubits:
            others = self.blocks_on[qubit][self._place(partner, qubit) + 1 : self._place(block, qubit)]
            between += [(other, qubit) for other in others]
        for moving in (block, partner):
            if (error := _error_of_passing(moving, between)) is not None:
                return partner, moving is block, error
        return None

    def _simplify(self, block: Block) -> bool:
        """Push the block's swap and one-qubit gates to the end. Returns whether anything remains of it."""
        parts = split(block.matrix)
        self.error += parts.error
        starts = [self._place(block, qubit) + 1 for qubit in block.qubits]
        for qubit, start, gate in zip(block.qubits, starts, parts.after, strict=True):
            for later in self.blocks_on[qubit][start:]:
                later.conjugate(qubit, gate)
            self.last_gate[qubit] = self.last_gate[qubit] @ gate
        if parts.swaps:
            self._exchange(block.qubits, starts)
        if parts.core is None:
            self._remove(block)
            return False
        block.matrix, block.controls = parts.core, parts.controls
        return True

    def _exchange(self, qubits: tuple[int, int], starts: list[int]) -> None:
        """Let two qubits take over each other's blocks from these places on, and all that follows those."""
        first, second = qubits
        renamed = {first: second, second: first}
        on_first, on_second = self.blocks_on[first], self.blocks_on[second]
        on_first[starts[0] :], on_second[starts[1] :] = on_second[starts[1] :], on_first[starts[0] :]
        for block in {*on_first[starts[0] :], *on_second[starts[1] :]}:
            left, right = block.qubits
            block.qubits = renamed.get(left, left), renamed.get(right, right)
        self.last_gate[first], self.last_gate[second] = self.last_gate[second], self.last_gate[first]
        wires = self._wire_of.get(first, first), self._wire_of.get(second, second)
        for wire, qubit in zip(wires, (second, first), strict=True):
            self._qubit_on[wire], self._wire_of[qubit] = qubit, wire

    def without_idle_control(
        self, wires: tuple[int, int], matrix: ComplexArray, only_moves: bool
    ) -> ComplexArray | None:
        """A gate that does the same to the state and entangles nothing, if a control is still in |0⟩.

        A router's move into an empty wire, which takes two cx, so becomes the swap that it stands for.
        The caller must apply the gate that is returned.
        """
        block = self.as_block(wires, matrix)
        unused = [place for place, qubit in enumerate(block.qubits) if not self.blocks_on[qubit]]
        parts = split(block.matrix) if unused else None
        if parts is None or parts.core is None or not parts.controls or (only_moves and not parts.swaps):
            return None
        for place in unused:
            core = parts.core if place == 0 else SWAP @ parts.core @ SWAP
            leak = float(np.linalg.norm(core[2:, :2]))
            if leak <= STEP_TOLERANCE:
                self.error += leak
                # The control's own phase is free. This choice is the same in any basis, up to a Z,
                # and it is none for a cx.
                ratio = np.linalg.det(core[2:, 2:]) / np.linalg.det(core[:2, :2])
                phase = IDENTITY if abs(ratio + 1) < 1e-6 else np.diag([1, np.sqrt(ratio)])
                effect = kron(phase, core[:2, :2]) if place == 0 else kron(core[:2, :2], phase)
                last = kron(self.last_gate[block.qubits[0]], self.last_gate[block.qubits[1]])
                return np.asarray(matrix @ last @ parts.core.conj().T @ effect @ last.conj().T)
        return None


def _error_of_passing(block: Block, others: Iterable[tuple[Block, int]]) -> float | None:
    """None unless it commutes with them all. Each comes with the qubit that it shares."""
    error = 0.0
    for other, qubit in others:
        commutator = block.commutator(other, qubit)
        if commutator > 4 * STEP_TOLERANCE:
            return None
        error += commutator
    return error
