"""A small program as text art, with each block as one box."""

from qasmshadow.ir.index import offset_of
from qasmshadow.ir.nodes import Call, Conditional, Idle, Measure, Program, Reset
from qasmshadow.ir.walk import expanded

WIDTH = 110


def drawing(program: Program) -> list[str]:
    from qiskit.circuit import ClassicalRegister, Gate, QuantumCircuit, QuantumRegister

    registers = [QuantumRegister(register.size, register.name) for register in program.registers]
    circuit = QuantumCircuit(*registers, ClassicalRegister(program.bits, "bits"))
    for leaf in expanded(program.body):
        qubits = [offset_of(qubit) for qubit in leaf.qubits]
        if isinstance(leaf, Measure):
            circuit.measure(qubits[0], offset_of(leaf.bit))
        elif isinstance(leaf, Reset):
            circuit.reset(qubits[0])
        else:
            assert not isinstance(leaf, Conditional | Idle), "these come with lowering"
            name = leaf.block.name if isinstance(leaf, Call) else leaf.name
            circuit.append(Gate("block", len(qubits), [], label=name), qubits)
    art = circuit.draw("text", fold=WIDTH, reverse_bits=False, idle_wires=True)
    return [line.rstrip() for line in art.lines()]
