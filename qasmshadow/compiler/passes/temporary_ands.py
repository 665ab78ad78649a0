"""Writing a temporary AND and its uncomputation in what the target offers.

`and` sets an ancilla from |0⟩ to the product of two bits, and `unand` takes it back. Knowing the ancilla's
state makes both cheaper than a Toffoli gate on arbitrary qubits (Gidney, arXiv:1709.06648).
"""

import math
from collections.abc import Iterable
from dataclasses import replace

from qasmshadow.compiler.passes.blockwise import Body, rewrite_blocks
from qasmshadow.ir.index import offset_of
from qasmshadow.ir.nodes import Block, Call, Conditional, Gate, Leaf, Measure, Program, Reset
from qasmshadow.ir.walk import blocks_of, gate, inverse, placed, rewritten, support


def uncompute_by_measurement(program: Program) -> Program:
    """Replace each `unand` by a measurement in the X basis, and a cz on its inputs if that reads 1.

    This takes no T gate. A definition cannot hold a measurement, so each block with an `unand` is cut into
    the blocks between them. One scratch bit serves all.
    """
    pieces: dict[tuple[Gate, ...], Block] = {}
    cut_blocks = {
        block: _cut(block, program.bits, pieces)
        for block in blocks_of(program.body)
        if any(isinstance(step, Gate) and step.name == "unand" for step in block.body)
    }
    if not cut_blocks:
        return program

    def opened(leaf: Leaf) -> Iterable[Leaf]:
        if isinstance(leaf, Call) and leaf.block in cut_blocks:
            return placed(cut_blocks[leaf.block], leaf.qubits)
        return [leaf]

    return replace(program, bits=program.bits + 1, body=rewritten(program.body, opened))


def _cut(block: Block, bit: int, pieces: dict[tuple[Gate, ...], Block]) -> list[Leaf]:
    """The block's operations on its own operands. `pieces` lets equal runs of gates share a definition."""
    operations: list[Leaf] = []
    run: list[Gate] = []

    def end_run() -> None:
        qubits = list(dict.fromkeys(offset_of(qubit) for step in run for qubit in step.qubits))
        body = placed(run, {qubit: operand for operand, qubit in enumerate(qubits)})
        if body not in pieces:
            pieces[body] = Block(block.name, len(support(body)), body, "part of an adder")
        operations.append(Call(pieces[body], tuple(qubits)))
        run.clear()

    for step in block.body:
        if isinstance(step, Call):
            raise ValueError(f"the block {block.name} holds both a call and an unand")
        if step.name != "unand":
            run.append(step)
            continue
        first, second, ancilla = step.qubits
        run.append(gate("h", ancilla))
        end_run()
        operations += [Measure(ancilla, bit), Conditional(bit, (gate("cz", first, second),)), Reset(ancilla)]
    if run:
        end_run()
    return operations


def write_ands(program: Program, has_toffoli: bool) -> Program:
    """Each `and` and `unand` in a block as a ccx, or else as three cz and four rotations by π/4."""

    def written(body: Iterable[Gate | Call]) -> Body:
        steps: list[Gate | Call] = []
        for step in body:
            if isinstance(step, Call) or step.name not in ("and", "unand"):
                steps.append(step)
            elif has_toffoli:
                steps.append(Gate("ccx", step.qubits))
            else:
                steps += placed(_AND if step.name == "and" else inverse(_AND), step.qubits)
        return tuple(steps)

    return rewrite_blocks(program, written)


# Margolus's gate. A cz reverses the rotations after it, so they cancel unless both inputs are 1.
_AND = (
    gate("ry", 2, angle=-math.pi / 4),
    gate("cz", 1, 2),
    gate("ry", 2, angle=math.pi / 4),
    gate("cz", 0, 2),
    gate("ry", 2, angle=-math.pi / 4),
    gate("cz", 1, 2),
    gate("ry", 2, angle=math.pi / 4),
)
