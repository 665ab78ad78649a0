"""From OpenQASM text to a circuit in the IR's gate set."""

from collections.abc import Mapping
from typing import Any

from qasmshadow.formats.qasm.interpreter import Interpreter
from qasmshadow.formats.qasm.parser import Parser
from qasmshadow.formats.qasm.syntax import Fault
from qasmshadow.spec.forms import UserCircuit
from qasmshadow.support.errors import InputError
from qasmshadow.support.text import excerpt, plain_lines


def read_circuit(text: str, place: str, inputs: Mapping[str, Any]) -> UserCircuit:
    text = plain_lines(text)
    try:
        parser = Parser(text)
        interpreter = Interpreter(parser.version, inputs)
        interpreter.run(parser.statements())
        _complete(interpreter, inputs)
    except Fault as fault:
        if fault.line is None:
            raise InputError(f"{place}: {fault}") from None
        source = text.split("\n", fault.line)[fault.line - 1].strip()
        raise InputError(f"{place}, line {fault.line}: {fault} The line is {excerpt(source, 80)}.") from None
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
