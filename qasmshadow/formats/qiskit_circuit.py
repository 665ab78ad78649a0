"""A program as a Qiskit circuit, with no text in between."""

from __future__ import annotations

import math
from collections.abc import Mapping
from functools import cache
from typing import TYPE_CHECKING, Any

from qasmshadow.ir.angles import OpenAngle
from qasmshadow.ir.index import offset_of
from qasmshadow.ir.nodes import Conditional, Gate, Idle, Leaf, Measure, Program
from qasmshadow.ir.walk import expanded, inlined

if TYPE_CHECKING:
    from qiskit import QuantumCircuit

_QISKIT_NAMES = {"prx": "r"}
# IonQ's gates, which Qiskit lacks, are its r gate with these angles.
_FIXED_PULSES = {"gpi": math.pi, "gpi2": math.pi / 2}


def qiskit_circuit(
    program: Program, parameters: Mapping[str, Any] | None = None, width: int | None = None
) -> QuantumCircuit:
    """The program in Qiskit's own gate classes, with its repeats and blocks written out.

    Qubit k is the program's address k, which in a physical program is the machine's label. The bits are one
    register, `c`.

    Args:
        program: open or bound, physical or not.
        parameters: the Qiskit `Parameter` for each name, so that several circuits can share them. Others
            are made here. A circuit holds only the parameters that its gates use.
        width: the number of qubits, if it is to be more than the program's.

    >>> from qasmshadow.ir.nodes import Register
    >>> body = (Gate("ry", (0,), 2 * OpenAngle.of("theta")), Measure(0, 0))
    >>> circuit = qiskit_circuit(Program((Register("q", 0, 1),), 1, body))
    >>> circuit.assign_parameters({"theta": 0.25}).data[0].params
    [0.5]
    """
    from qiskit import ClassicalRegister, QuantumCircuit, QuantumRegister
    from qiskit.circuit import CircuitInstruction

    circuit = QuantumCircuit(QuantumRegister(max(width or 0, program.qubits), "q"))
    circuit.add_register(ClassicalRegister(program.bits, "c"))
    qubits, bits = list(circuit.qubits), list(circuit.clbits)
    symbols = dict(parameters or {})
    instructions: dict[Leaf, Any] = {}
    for leaf in expanded(inlined(program.body)):
        if isinstance(leaf, Conditional):
            with circuit.if_test((bits[leaf.bit], 1)):
                for step in leaf.body:
                    circuit.append(_operation(step, symbols), list(map(offset_of, step.qubits)))
            continue
        if isinstance(leaf, Idle) and leaf.nanoseconds:
            circuit.delay(leaf.nanoseconds, list(map(offset_of, leaf.qubits)), "ns")
            continue
        if leaf not in instructions:
            on = [qubits[offset_of(qubit)] for qubit in leaf.qubits]
            into = [bits[offset_of(leaf.bit)]] if isinstance(leaf, Measure) else []
            instructions[leaf] = CircuitInstruction(_operation(leaf, symbols), on, into)
        # Qiskit's documented fast path, for operands that are known to be valid.
        circuit._append(instructions[leaf])
    return circuit


def _operation(leaf: Leaf, symbols: dict[str, Any]) -> Any:
    from qiskit.circuit import Barrier

    if isinstance(leaf, Idle):
        return Barrier(len(leaf.qubits))
    name = leaf.name if isinstance(leaf, Gate) else type(leaf).__name__.lower()
    angles = [_expression(angle, symbols) for angle in leaf.parameters] if isinstance(leaf, Gate) else []
    if name in _FIXED_PULSES:
        return _fixed_pulse(name, *angles)
    return _standard_gates()[_QISKIT_NAMES.get(name, name)].base_class(*angles)


@cache
def _standard_gates() -> dict[str, Any]:
    from qiskit.circuit.library import get_standard_gate_name_mapping

    return dict(get_standard_gate_name_mapping())


def _fixed_pulse(name: str, phase: Any) -> Any:
    from qiskit import QuantumCircuit
    from qiskit.circuit import Gate as QiskitGate

    pulse, definition = QiskitGate(name, 1, [phase]), QuantumCircuit(1)
    definition.r(_FIXED_PULSES[name], phase, 0)
    pulse.definition = definition
    return pulse


def _expression(angle: float, symbols: dict[str, Any]) -> Any:
    from qiskit.circuit import Parameter

    if not isinstance(angle, OpenAngle):
        return angle
    total: Any = angle.constant
    for name, coefficient in angle.terms:
        if name not in symbols:
            symbols[name] = Parameter(name)
        term = symbols[name] if coefficient == 1 else coefficient * symbols[name]
        total = term if isinstance(total, float) and total == 0 else total + term
    return total
