"""Writing a common gate once, as a block, for targets that have definitions but lack the gate."""

from collections.abc import Iterable

from qasmshadow.compiler.passes.blockwise import Body, rewrite_blocks
from qasmshadow.ir.nodes import Block, Call, Gate, Program
from qasmshadow.ir.walk import gate

_CX = Block("cnot", 2, (gate("cx", 0, 1),), "flip the second qubit if the first is 1")


def outline_cx(program: Program) -> Program:
    """Every cx inside a block becomes a call of one shared block."""

    def outlined(body: Iterable[Gate | Call]) -> Body:
        return tuple(
            Call(_CX, step.qubits) if isinstance(step, Gate) and step.name == "cx" else step for step in body
        )

    return rewrite_blocks(program, outlined)
