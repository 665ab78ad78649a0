"""From OpenQASM text to a circuit in the IR's gate set."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from qasmshadow.formats.qasm.interpreter import Interpreter
from qasmshadow.formats.qasm.parser import Parser
from qasmshadow.formats.qasm.syntax import Fault
from qasmshadow.ir.nodes import Circuit
from qasmshadow.support.carets import caret, caret_at
from qasmshadow.support.errors import InputError
from qasmshadow.support.text import excerpt, plain_lines


@dataclass(frozen=True, eq=False)
class UserCircuit:
    """A circuit that a user wrote, as gates on qubits numbered in order of declaration."""

    qubits: int
    gates: Circuit
    notes: tuple[str, ...] = ()
    # The line at which a qubit is reset before its first gate. Harmless only where it starts in |0⟩.
    resets: Mapping[int, int] = field(default_factory=dict)


def read_circuit(text: str, place: str, inputs: Mapping[str, Any]) -> UserCircuit:
    """Read OpenQASM 2 or 3, with values for its `input` declarations."""
    text = plain_lines(text)
    try:
        parser = Parser(text)
        interpreter = Interpreter(parser.version, inputs)
        interpreter.run(parser.statements())
        _complete(interpreter, inputs)
    except Fault as fault:
        if fault.line is None:
            raise InputError(f"{place}: {fault}") from None
        if fault.position is None:
            shown = caret(text.split("\n", fault.line)[fault.line - 1])
        else:
            shown = caret_at(text, fault.position)
        raise InputError(f"{place}, line {fault.line}: {fault}{shown}") from None
    recorder = interpreter.recorder
    notes = tuple(f"{place}, line {line}: {note}" for note, line in interpreter.notes.items())
    return UserCircuit(recorder.width, tuple(recorder.gates), notes, recorder.resets)


def _complete(interpreter: Interpreter, inputs: Mapping[str, Any]) -> None:
    recorder = interpreter.recorder
    if physical := interpreter.evaluator.physical_qubits:
        if recorder.width:
            raise Fault("the circuit has both declared qubits and physical ones such as $0. Use one kind.")
        recorder.allocate(max(physical) + 1)
    if not recorder.width:
        raise Fault("the circuit has no qubits. Declare them, as in 'qubit[2] q;'.")
    for name in inputs:
        if name not in interpreter.declared_inputs:
            declared = ", ".join(interpreter.declared_inputs) or "none"
            raise Fault(
                f'"inputs" gives {excerpt(name)}, which the circuit does not declare. It has: {declared}.'
            )
