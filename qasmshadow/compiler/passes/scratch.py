"""Extra measurements that some consumers need. They go to scratch bits after the last real one."""

from dataclasses import replace

from qasmshadow.ir.index import counter
from qasmshadow.ir.nodes import Leaf, Measure, Program, Repeat, Reset
from qasmshadow.ir.walk import leaves, rewritten


def measure_before_reset(program: Program) -> Program:
    """Braket's state-vector simulator resets an unmeasured qubit wrongly. One scratch bit serves all."""
    if not any(isinstance(leaf, Reset) for leaf, _ in leaves(program.body)):
        return program

    def guarded(leaf: Leaf) -> list[Leaf]:
        return [Measure(leaf.qubit, program.bits), leaf] if isinstance(leaf, Reset) else [leaf]

    return replace(program, bits=program.bits + 1, body=rewritten(program.body, guarded))


def measure_remaining_qubits(program: Program) -> Program:
    """For a program whose bit i is the reading of qubit i: read the other qubits likewise."""
    extra = []
    for register in program.registers:
        if register.start >= program.bits:
            address = register.start + counter("i")
            extra.append(Repeat("i", register.size, (Measure(address, address),)))
    return replace(program, bits=program.qubits, body=(*program.body, *extra))
